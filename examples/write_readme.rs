//! A read-me that Windows 3.1 opens in Write: `cargo run --example write_readme` writes `README.WRI`.
//!
//! Write has no styles, lists or tables. The report says what became of them.

use wordwright::*;

fn main() -> Result<()> {
    let mut doc = Document::new();
    doc.styles.change("Title", |style| style.size(pt(18)));
    doc.styles.change("Heading 1", |style| style.size(pt(13)).spacing(pt(14), pt(0)));
    doc.section().set_footer(Paragraph::from("Page ").page_number().align(Alignment::Center));

    doc.push(Paragraph::from("Tide Tables 2.0 for Windows").style("Title"));
    doc.push(Paragraph::from(Run::new("Please read this before you install.").italic()).align(Alignment::Center));

    doc.push(Paragraph::heading(1, "Installing"));
    let steps = doc.lists.add(ListDefinition::numbered());
    doc.push(Paragraph::from("Put disk 1 in drive A.").list(steps, 0));
    doc.push(Paragraph::from("In Program Manager, choose Run from the File menu.").list(steps, 0));
    doc.push(
        Paragraph::from("Type ")
            .run(Run::new("A:\\SETUP").font("Courier New"))
            .text(" and press Enter.")
            .list(steps, 0),
    );

    doc.push(Paragraph::heading(1, "What is on the disks"));
    let files = [["TIDES.EXE", "The program"], ["TIDES.HLP", "Its help"], ["PORTS.DAT", "The constants of each port"]];
    doc.push(Table::new().row(Row::new(["File", "Purpose"]).bold()).rows(files).column_widths([inch(1.5), inch(4)]));

    doc.push(Paragraph::heading(1, "A word of caution"));
    doc.push("Wind and air pressure can move the water well away from any prediction. Don't navigate by it alone.");

    for loss in save(&doc, "README.WRI", Format::Write)?.losses() {
        println!("README.WRI: {loss}");
    }
    Ok(())
}
