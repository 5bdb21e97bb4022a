//! The pieces, the bin tables and the pages of formatting.

use std::ops::Range;

use model::Result;
use wire::record::{Wire, fitted};
use wire::winword::Fc;
use wire::winword::characters::{CELL_MARK, PARAGRAPH_MARK};
use wire::winword::fib::{Part, Table};
use wire::winword::fkp::PAGE;
use wire::winword::grpprl::Prls;
use wire::winword::piece::Clx;
use wire::winword::plc::Plc;

use super::fib::Streams;
use super::{Findings, Rule};

/// A piece's bytes in the main stream, and the width of its characters.
type Piece = (Range<usize>, usize);

pub fn check(streams: &Streams<'_>, findings: &mut Findings) -> Result<()> {
    let pieces = pieces(streams, findings)?;
    let characters = runs(streams, Table::PlcfBteChpx, findings);
    let paragraphs = runs(streams, Table::PlcfBtePapx, findings);
    let covers = |runs: &[Range<usize>], offset: usize| {
        runs.get(runs.partition_point(|run| run.end <= offset)).filter(|run| run.start <= offset).cloned()
    };
    let mut budget = 16 * streams.main.len();
    for (bytes, width) in pieces.into_iter().filter(|piece| !piece.0.is_empty()) {
        let Some(left) = budget.checked_sub(bytes.len()) else { break };
        budget = left;
        let mut offset = bytes.start;
        while let Some(run) = covers(&characters, offset).filter(|_| offset < bytes.end) {
            offset = run.end;
        }
        // LibreOffice leaves out the closing marks, which have no formatting that matters.
        let rest = streams.main.get(offset..bytes.end).unwrap_or_default();
        findings.expect(
            rest.iter().all(|byte| matches!(byte, 0 | 0x0D)),
            Rule::PageCoverage,
            ("ChpxFkp", offset),
            "No page gives the formatting of the text here.",
        );
        for (offset, unit) in bytes.clone().step_by(width).zip(streams.main[bytes].chunks_exact(width)) {
            if [PARAGRAPH_MARK, CELL_MARK].contains(&u16::from(unit[0])) && unit.get(1).is_none_or(|&high| high == 0) {
                let ends_run = covers(&paragraphs, offset).is_some_and(|run| run.end == offset + width);
                findings.expect(
                    ends_run,
                    Rule::PageCoverage,
                    ("PapxFkp", offset),
                    "The paragraph mark here doesn't end a run.",
                );
            }
        }
    }
    Ok(())
}

fn pieces(streams: &Streams<'_>, findings: &mut Findings) -> Result<Vec<Piece>> {
    let (bytes, at) = streams.table(Table::Clx);
    let (clx, mut found) = (Clx::decode(bytes)?, Vec::new());
    for (index, pcd) in clx.pieces.items.iter().enumerate() {
        let length = clx.pieces.range(index).map_or(0, |range| range.end - range.start);
        let range = pcd.start().0..pcd.start().0.saturating_add(length.saturating_mul(pcd.width()));
        let has_modifiers = pcd.prm & 1 == 0 || usize::from(pcd.prm >> 1) < clx.grpprls.len();
        findings.expect(
            has_modifiers,
            Rule::PieceRange,
            at,
            format_args!("Piece {index} names modifiers that aren't there."),
        );
        if findings.expect(
            range.end <= streams.main.len(),
            Rule::PieceRange,
            at,
            format_args!("Piece {index} leaves the main stream."),
        ) {
            found.push((range, pcd.width()));
        }
    }
    for grpprl in clx.grpprls {
        expect_whole(grpprl, at, findings);
    }
    let lengths = Part::ALL.map(|part| u64::from(streams.fib.longs[part.length_index()]));
    // A last mark follows the other parts, if there are any.
    let stated = lengths.iter().sum::<u64>() + u64::from(lengths[1..] != [0; 7]);
    let held: u64 = clx.pieces.positions.last().map_or(0, |end| fitted(end.0));
    findings.expect(
        held == stated,
        Rule::PieceTotal,
        at,
        format_args!("The pieces hold {held} characters, and the FIB states {stated}."),
    );
    Ok(found)
}

/// Checks that a list of modifiers ends with a whole one. A byte of padding may follow.
pub fn expect_whole(grpprl: &[u8], at: super::At<'_>, findings: &mut Findings) {
    let mut prls = Prls(grpprl);
    prls.by_ref().count();
    findings.expect(matches!(prls.0, [] | [0]), Rule::ModifierLength, at, "A list of modifiers ends within one.");
}

/// The runs of all pages of a bin table, in order.
fn runs(streams: &Streams<'_>, table: Table, findings: &mut Findings) -> Vec<Range<usize>> {
    let (bytes, table_at) = streams.table(table);
    let (bins, mut runs) = (Plc::<u32, Fc>::decode(bytes), Vec::<Range<usize>>::new());
    findings.expect(!bins.items.is_empty(), Rule::BinTable, table_at, "It lists no page.");
    let (name, entry, most) = if table == Table::PlcfBteChpx { ("ChpxFkp", 1, 0x65) } else { ("PapxFkp", 13, 0x1D) };
    for (index, number) in bins.items.iter().map(|number| fitted::<usize>(number & 0x003F_FFFF)).enumerate() {
        let Some(page) = streams.main.get(number * PAGE..).and_then(|rest| rest.get(..PAGE)).filter(|_| number >= 2)
        else {
            findings.add(
                Rule::BinTable,
                table_at,
                format_args!("Page {number} lies within the FIB or beyond the main stream."),
            );
            continue;
        };
        let (count, at) = (usize::from(page[PAGE - 1]), (name, number * PAGE));
        let bounds: Vec<usize> = Fc::all(page).take(count + 1).map(|fc| fc.0).collect();
        let follows = runs.last().is_none_or(|last| last.end <= bounds[0]);
        let ascends = (1..=most).contains(&count) && follows && bounds.is_sorted_by(|one, next| one < next);
        if !findings.expect(
            ascends,
            Rule::PageRuns,
            at,
            format_args!("Its {count} runs are too many or too few, or don't ascend."),
        ) {
            continue;
        }
        let is_listed = bins.range(index) == Some(Fc(bounds[0])..Fc(bounds[count]));
        findings.expect(
            is_listed,
            Rule::BinTable,
            table_at,
            format_args!("Page {number} covers other offsets than those listed."),
        );
        let entries = page[Fc::SIZE * (count + 1)..].iter().step_by(entry).take(count);
        for offset in entries.map(|&word| 2 * usize::from(word)).filter(|&offset| offset > 0) {
            let (first, second) = (usize::from(page[offset]), usize::from(page[offset + 1]));
            // A paragraph's properties are counted in words, and start with the index of its style.
            let grpprl = match (entry, first) {
                (1, _) => offset + 1..offset + 1 + first,
                (_, 0) => offset + 4..offset + 2 + 2 * second,
                _ => offset + 3..offset + 2 * first,
            };
            let fits =
                offset >= Fc::SIZE * (count + 1) + entry * count && grpprl.start <= grpprl.end && grpprl.end < PAGE;
            if findings.expect(
                fits,
                Rule::PageRuns,
                at,
                format_args!("The properties at {offset} overlap its index or leave it."),
            ) {
                expect_whole(&page[grpprl], (name, at.1 + offset), findings);
            }
        }
        runs.extend(bounds.windows(2).map(|run| run[0]..run[1]));
    }
    runs
}
