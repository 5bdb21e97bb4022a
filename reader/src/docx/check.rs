//! Checks a package for the faults that make Word refuse it and that a schema doesn't show.

use model::{Report, Result};

use super::package::{Package, Part};
use super::xml::Xml;
use crate::check::{Findings, Rule};

const CONTENT_TYPES: &str = "[Content_Types].xml";

pub fn check(mut package: Package<'_>, findings: &mut Findings) -> Result<()> {
    package.archive.check_directory()?;
    let roots = package.relationships("")?;
    let Some(main) = package.part(roots.find("officeDocument"))? else {
        return super::read_sound(&mut package, &mut Report::default()).map(drop);
    };
    let types = package.text(CONTENT_TYPES)?;
    findings.expect(types.is_some(), Rule::PackagePart, (CONTENT_TYPES, 0), "It is missing.");
    if let Some(types) = &types {
        let mut xml = Xml::new(CONTENT_TYPES, types, &package.budget);
        let root = xml.root()?;
        while let Some(element) = xml.child(&root)? {
            if let Some(name) = element.get("PartName").filter(|name| !package.has(name)) {
                findings.add(
                    Rule::PackagePart,
                    (CONTENT_TYPES, xml.offset()),
                    format_args!("It declares {name}, which is missing."),
                );
            }
        }
    }
    for link in roots.0.values().chain(main.relationships.0.values()).filter(|link| !link.is_external) {
        findings.expect(
            package.has(&link.target),
            Rule::PackagePart,
            (&link.target, 0),
            "A relationship leads to it, but it is missing.",
        );
        if matches!(link.kind.as_str(), "officeDocument" | "header" | "footer" | "footnotes" | "endnotes" | "comments")
            && let Some(part) = package.part(Some(&link.target))?
        {
            check_cells(&part, findings)?;
        }
    }
    super::read_sound(&mut package, &mut Report::default()).map(drop)
}

fn check_cells(part: &Part, findings: &mut Findings) -> Result<()> {
    let mut xml = part.xml();
    let mut open = vec![xml.root()?];
    // For each open cell, whether its last block is a paragraph.
    let mut cells: Vec<bool> = Vec::new();
    while let Some(parent) = open.last().copied() {
        let Some(element) = xml.child(&parent)? else {
            if open.pop().is_some_and(|closed| closed.word() == "tc") {
                findings.expect(
                    cells.pop() == Some(true),
                    Rule::PackageCell,
                    (&part.name, xml.offset()),
                    "A cell doesn't end with a paragraph.",
                );
            }
            continue;
        };
        match (element.word(), cells.last_mut()) {
            ("tc", _) => cells.push(false),
            (block @ ("p" | "tbl"), Some(last)) => *last = block == "p",
            _ => {}
        }
        if element.word() != "p" {
            open.push(element);
        }
    }
    Ok(())
}
