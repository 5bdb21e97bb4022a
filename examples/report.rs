//! A report with a table of contents, notes and a landscape section: `cargo run --example report` writes `report.doc`.

use wordwright::*;

const NAVY: Color = Color::hex(0x1F3864);

const CALLS: [(&str, [u32; 6]); 3] = [
    ("North Quay", [41, 38, 52, 67, 80, 94]),
    ("South Quay", [22, 25, 31, 40, 47, 55]),
    ("Ferry Terminal", [62, 56, 62, 90, 124, 150]),
];

fn body(text: impl Into<Paragraph>) -> Paragraph {
    text.into().style("Body Text")
}

fn main() -> Result<()> {
    let mut doc = Document::new();
    doc.properties.title = "Harbour traffic".into();
    doc.styles.change("Normal", |style| style.font("Arial").size(pt(10.5)));
    doc.styles.change("Title", |style| style.size(pt(30)).color(NAVY).spacing(pt(120), pt(8)));
    doc.styles.change("Subtitle", |style| style.size(pt(14)).spacing(pt(0), pt(90)));
    doc.styles.change("Heading 1", |style| style.size(pt(18)).color(NAVY).spacing(pt(20), pt(8)));
    doc.styles.change("Heading 2", |style| style.size(pt(13)).color(NAVY).spacing(pt(14), pt(6)));
    doc.styles.change("TOC 1", |style| style.bold().spacing(pt(8), pt(2)));
    doc.styles.change("Footnote Text", |style| style.size(pt(9)));

    doc.section().format = SectionFormat::a4();
    doc.push(Paragraph::from("Harbour traffic").style("Title"));
    doc.push(Paragraph::from("January to June, with sample figures").style("Subtitle"));
    doc.push(Paragraph::table_of_contents(2));

    doc.start_section(SectionFormat::a4()).set_footer(Paragraph::new().page_number().align(Alignment::Center));
    let total: u32 = CALLS.iter().flat_map(|&(_, calls)| calls).sum();
    doc.push(Paragraph::heading(1, "Summary"));
    doc.push(
        body("The harbour had ")
            .run(Run::new(format!("{total} calls")).bold())
            .run(Run::footnote("A call is one vessel that moors for at least an hour."))
            .text(" in the first half of the year. Traffic more than doubled from January to June at every berth."),
    );
    doc.push(Paragraph::heading(1, "Findings"));
    doc.push(Paragraph::heading(2, "Ferries lead the growth"));
    doc.push(
        body("The summer timetable")
            .run(Run::footnote("It runs from April to September."))
            .text(" brought five ferries a day in June, against two in winter. The ")
            .link("#calls", "appendix")
            .text(" has the figures for each month."),
    );
    doc.push(Paragraph::heading(2, "What to do next"));
    let steps = doc.lists.add(ListDefinition::numbered());
    for step in ["Dredge the South Quay before the autumn.", "Open a second ramp for ferries.", "Review the dues."] {
        doc.push(body(step).list(steps, 0));
    }

    doc.start_section(SectionFormat::a4().landscape());
    doc.push(Paragraph::new().style("Heading 1").bookmark("calls", "Appendix: calls by month"));
    let heads = ["Berth", "January", "February", "March", "April", "May", "June"];
    let table = Table::new()
        .row(Row::new(heads).bold().shading(Color::hex(0xDDE6F0)))
        .rows(CALLS.map(|(berth, calls)| [berth.to_string()].into_iter().chain(calls.map(|count| count.to_string()))))
        .header_row()
        .cell_margins(pt(5), pt(5))
        .borders(Borders::below(Border::single(pt(0.5)).color(Color::hex(0xBFC5CE))));
    doc.push((1..heads.len()).fold(table, |table, column| table.align_column(column, Alignment::Right)));

    doc.fill_table_of_contents();
    println!("report.doc: {}", save(&doc, "report.doc", Format::Word97)?);
    Ok(())
}
