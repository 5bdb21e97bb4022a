//! What a file says about its links beside the instructions of their fields. Nearly always it only repeats them.

use model::field::words;
use model::{Cause, LossKind, Report};
use rustc_hash::FxHashSet;
use wire::art::options::{Options, id};
use wire::art::{self, hyperlink, kind};
use wire::property_set::Summary;
use wire::winword::characters::FIELD_START;
use wire::winword::fib::Table;
use wire::winword::links;
use wire::winword::stored::Stored;

const BASE: Cause = Cause::appearance(LossKind::Property, "the address that relative links start from was not read");
const LISTED: Cause = Cause::metadata(
    LossKind::Property,
    "an address that only the document's properties list, and no link has, was not read",
);
pub const SECOND_ADDRESS: Cause =
    Cause::appearance(LossKind::Field, "{n} {hyperlink has|hyperlinks have} a second address, which was not read")
        .because("only that in the field's code is kept");

/// How many addresses are compared with every link, once they are found to equal none.
const MOST_SEARCHES: usize = 100;

/// The letters and digits of an address. The copies of one differ in case, in their slashes and in what is escaped.
fn key(address: &str) -> String {
    let mut key = String::new();
    let mut escaped = 0;
    for character in address.chars() {
        if character == '%' {
            escaped = 2;
        } else if escaped > 0 && character.is_ascii_hexdigit() {
            escaped -= 1;
        } else {
            escaped = 0;
            if character.is_ascii_alphanumeric() {
                key.push(character.to_ascii_lowercase());
            }
        }
    }
    key
}

/// Whether two keys are those of one address, which may be relative in one of them.
fn is_same(one: &str, other: &str) -> bool {
    !one.is_empty() && !other.is_empty() && (one.ends_with(other) || other.ends_with(one))
}

/// The keys of the words of an instruction. A place within a file has its own.
fn keys_of(instruction: &str) -> Vec<String> {
    words(instruction)
        .iter()
        .skip(1)
        .filter(|word| word.len() > 2 || !word.starts_with('\\'))
        .flat_map(|word| word.split('#'))
        .map(key)
        .collect()
}

/// Whether the instruction of a field states this address too.
pub fn states(instruction: &str, address: &str) -> bool {
    let stated = keys_of(instruction);
    let mut parts = address.split('#').map(key).filter(|part| !part.is_empty());
    parts.all(|part| stated.iter().any(|word| is_same(word, &part)))
}

pub fn report(stored: &Stored, summary: &Summary, report: &mut Report) {
    // A link is a field, so without any the base is unused.
    if !summary.link_base.is_empty() && stored.text.contains(&FIELD_START) {
        report.lose(BASE.named(&summary.link_base), None);
    }
    if summary.links.iter().all(String::is_empty) {
        return;
    }
    let mut known = FxHashSet::default();
    for field in stored.text.split(|&unit| unit == FIELD_START).skip(1) {
        let length = field.iter().take_while(|&&unit| unit >= u16::from(b' ')).count();
        known.extend(keys_of(&String::from_utf16_lossy(&field[..length])));
    }
    for (_, drawing) in links::drawings(stored.table(Table::DggInfo)) {
        for shape in art::descendants(drawing.body).filter(|record| record.kind == kind::SP_CONTAINER) {
            let options = Options::decode(art::records(shape.body));
            let link = hyperlink::decode(options.bytes(id::HYPERLINK)).unwrap_or_default();
            known.extend(link.split('#').map(key));
        }
    }
    let listed = summary.links.iter().map(|address| (address, key(address.split('#').next().unwrap_or_default())));
    let unequal = listed.filter(|(_, key)| !key.is_empty() && !known.contains(key));
    for (searches, (address, key)) in unequal.enumerate() {
        if searches >= MOST_SEARCHES || !known.iter().any(|other| is_same(other, &key)) {
            return report.lose(LISTED.named(address), None);
        }
    }
}
