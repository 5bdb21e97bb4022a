//! An invoice with a logo, a table and page numbers: `cargo run --example invoice` writes `invoice.doc`.

use wordwright::*;

const NAVY: Color = Color::hex(0x1F3864);
const GREY: Color = Color::hex(0x667085);

/// What was sold, how many, and the price of one in cents.
const ITEMS: [(&str, u32, u32); 4] = [
    ("Mooring rope, 20 m", 3, 1800),
    ("Bow shackle, stainless steel", 12, 300),
    ("Fender, 60 cm", 4, 2450),
    ("Delivery to the quay", 1, 1500),
];

fn euros(cents: u32) -> String {
    format!("€{}.{:02}", cents / 100, cents % 100)
}

fn main() -> Result<()> {
    let mut doc = Document::new();
    doc.properties.title = "Invoice 1042".into();
    doc.styles.change("Normal", |style| style.font("Arial").size(pt(10)));
    doc.styles.change("Heading 1", |style| style.size(pt(22)).color(NAVY).spacing(pt(36), pt(12)));
    doc.styles.change("Body Text", |style| style.spacing(pt(0), pt(14)));
    doc.styles.change("Footer", |style| style.size(pt(8)).color(GREY).align(Alignment::Center));
    doc.section().format = SectionFormat::a4().margins(cm(2), cm(2.5));
    let footer = Paragraph::from("Harbour Supplies · Invoice 1042 · Page ").page_number().text(" of ").page_count();
    doc.section().set_footer(footer.style("Footer"));

    let logo = Image::new(include_bytes!("logo.png").as_slice())?;
    let logo = Picture::new(logo).scale_to_width(cm(2)).alt_text("A sailing boat");
    let sender = Paragraph::from(Run::new("Harbour Supplies\n").bold().size(pt(14)).color(NAVY))
        .run(Run::new("1 Example Quay\nPort Sample\naccounts@example.org").color(GREY));
    doc.push(Table::new().rows([[Paragraph::from(logo), sender]]).align_column(1, Alignment::Right));

    doc.push(Paragraph::heading(1, "Invoice 1042"));
    doc.push(Paragraph::from("Northern Ferries\n2 Example Road\nPort Sample").style("Body Text"));
    doc.push(Paragraph::from("Date: 3 March 2025\nYour order: 77-310").style("Body Text"));

    let lines = ITEMS.map(|(item, count, price)| [item.into(), count.to_string(), euros(price), euros(count * price)]);
    let total = euros(ITEMS.iter().map(|(_, count, price)| count * price).sum());
    let table = Table::new()
        .row(Row::new(["Item", "Quantity", "Price", "Amount"]).bold().shading(Color::hex(0xDDE6F0)))
        .rows(lines)
        .row(Row::new([Cell::from("Total").span(3), Cell::from(total.as_str())]).bold())
        .header_row()
        .column_widths([cm(8.5), cm(2.5), cm(2.5), cm(2.5)])
        .cell_margins(pt(5), pt(5))
        .borders(Borders::below(Border::single(pt(0.5)).color(Color::hex(0xBFC5CE))));
    doc.push((1..=3).fold(table, |table, column| table.align_column(column, Alignment::Right)));

    let terms = Paragraph::from("Please pay ").run(Run::new(total).bold()).text(" within 30 days, quoting 1042. ");
    doc.push(terms.text("Thank you for your order.").spacing(pt(24), pt(0)));

    println!("invoice.doc: {}", save(&doc, "invoice.doc", Format::Word97)?);
    Ok(())
}
