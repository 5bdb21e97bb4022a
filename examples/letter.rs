//! Builds a letter and saves it in the format that the name's extension tells: `cargo run --example letter letter.doc`.

use wordwright::*;

fn letter() -> Document {
    let mut doc = Document::new();
    doc.properties.title = "Order 1042".into();
    doc.section().format = SectionFormat::a4();
    doc.section().set_footer(Paragraph::from("Page ").page_number().align(Alignment::Center));

    doc.push(Paragraph::heading(1, "Order 1042"));
    let due = Paragraph::from("Your order has left the harbour. The total of ").run(Run::new("€90").bold());
    doc.push(
        due.text(" is due in 30 days.").run(Run::footnote("Counted from the day of delivery.")).spacing(pt(0), pt(12)),
    );

    let heads =
        ["Item", "Quantity", "Price"].map(|head| Cell::from(Run::new(head).bold()).shading(Color::hex(0xDDE6F0)));
    let items = [["Rope, 20 m", "3", "€54"], ["Shackle", "12", "€36"]].map(|item| item.map(Cell::from));
    doc.push(Table::from_rows([heads].into_iter().chain(items)).header_row().column_widths([cm(9), cm(3), cm(3)]));

    doc.push(Paragraph::heading(2, "On delivery"));
    let steps = doc.lists.add(ListDefinition::numbered());
    doc.push(Paragraph::from("Count the parcels.").list(steps, 0));
    doc.push(
        Paragraph::from("Report any damage at ")
            .link("https://example.org/claims", "example.org")
            .text(".")
            .list(steps, 0),
    );
    doc
}

fn main() -> Result<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "letter.doc".into());
    let report = save(&letter(), &path, Format::for_path(&path).unwrap_or(Format::Word97))?;
    println!("{path}: {report}");
    Ok(())
}
