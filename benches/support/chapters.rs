//! A long document, of which each chapter is about a page.

use wordwright::{Color, Document, Paragraph, Run, Table};

const WORDS: [&str; 11] =
    ["account", "balance", "carrier", "débit", "freight", "größe", "harbour", "keel", "ledger", "tariff", "voyage"];

pub fn chapters(count: usize) -> Document {
    let mut state = 1_usize;
    let mut words = |count: usize| -> String {
        let mut word = || {
            state = state.wrapping_mul(1_103_515_245).wrapping_add(12_345);
            format!("{} ", WORDS[(state >> 16) % WORDS.len()])
        };
        (0..count).map(|_| word()).collect()
    };
    let looks: [fn(Run) -> Run; 4] = [|run| run, Run::bold, Run::italic, |run| run.color(Color::hex(0xFF0000))];
    let mut document = Document::new();
    for chapter in 0..count {
        document.push(Paragraph::new().style("Heading 1").bookmark(format!("c{chapter}"), words(4)));
        for _ in 0..6 {
            document.push(
                looks.iter().cycle().take(8).fold(Paragraph::new(), |text, look| text.run(look(words(6).into()))),
            );
        }
        document.push(Table::from_rows([(); 5].map(|()| [(); 4].map(|()| words(2)))));
        document.push(Paragraph::from(words(18)).run(Run::footnote(words(8))));
    }
    document
}
