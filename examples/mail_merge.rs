//! A letter for each customer, and one file of all to print: `cargo run --example mail_merge` writes `reminder*.doc`.
//!
//! The template is Markdown here. A `.doc` or `.docx` made in Word is opened and filled in the same way.

use wordwright::{Format, Record, Result, Template};

fn invoice(number: u32, due: &str, amount: &str) -> Record {
    Record::new().with("number", number).with("due", due).with("amount", amount)
}

fn main() -> Result<()> {
    let opened = wordwright::open(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/reminder.md"))?;
    let template = Template::new(opened.document)?;

    let customers = [
        Record::from([("account", "A-17"), ("name", "Northern Ferries"), ("street", "2 Example Road")])
            .with("town", "Port Sample")
            .with("invoices", [invoice(1042, "2 April", "€203.00"), invoice(1057, "18 April", "€64.50")])
            .with("final", false),
        Record::from([("account", "B-04"), ("name", "Quayside Café"), ("street", "9 Example Quay")])
            .with("town", "Port Sample")
            .with("invoices", [invoice(988, "11 February", "€31.20")])
            .with("final", true),
    ];
    for (number, customer) in (1..).zip(&customers) {
        let path = format!("reminder-{number}.doc");
        println!("{path}: {}", wordwright::save(&template.fill(customer)?, &path, Format::Word97)?);
    }
    println!("reminders.doc: {}", wordwright::save(&template.fill_all(&customers)?, "reminders.doc", Format::Word97)?);
    Ok(())
}
