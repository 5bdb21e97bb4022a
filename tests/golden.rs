//! For each feature: the records of each binary file, the markup of the DOCX, and the model that is read back.

mod support;

use support::features::{self, ALL};
use wordwright::{Document, Format};

/// The sections of a dump, without the lines that an empty document's dump has in the same section.
fn beyond_empty(dump: &str, empty: &str) -> String {
    fn sections(dump: &str) -> Vec<(&str, Vec<&str>)> {
        let mut sections: Vec<(&str, Vec<&str>)> = Vec::new();
        for line in dump.lines() {
            match sections.last_mut().filter(|_| line.starts_with(' ')) {
                Some(section) => section.1.push(line),
                None => sections.push((line, Vec::new())),
            }
        }
        sections
    }
    let (usual, mut out) = (sections(empty), String::new());
    for (heading, mut lines) in sections(dump) {
        let usual = usual.iter().find(|section| section.0 == heading).map_or(&[][..], |section| &section.1);
        lines.retain(|line| !usual.contains(line) && !line.contains("xmlns:w="));
        let is_layout = ["Streams", "Fib", "PlcfBte", "[Content_Types]"].iter().any(|name| heading.starts_with(name));
        if !lines.is_empty() && !is_layout {
            out += &format!("{heading}\n{}\n", lines.join("\n"));
        }
    }
    out
}

/// A line for each block, style and list, and for each other part that differs from an empty document's.
fn outline(document: &Document) -> String {
    let lines = |document: &Document| {
        let mut lines = Vec::new();
        for section in &document.sections {
            lines.extend(section.blocks.iter().map(|block| format!("{block:?}")));
            lines.extend([format!("{:?}", section.format), format!("{:?} {:?}", section.headers, section.footers)]);
        }
        lines.extend(document.styles.styles.iter().map(|style| format!("{style:?}")));
        lines.extend(
            document
                .lists
                .definitions
                .iter()
                .flat_map(|list| list.levels.iter().take(2))
                .map(|level| format!("{level:?}")),
        );
        lines.extend(document.lists.lists.iter().map(|list| format!("{list:?}")));
        lines.extend([format!("{:?}", document.settings), format!("{:?}", document.properties)]);
        lines
    };
    let usual = lines(&support::fitted(&Document::new(), Format::Word97).0);
    let own = lines(document).into_iter().filter(|line| !usual.contains(line));
    own.map(|line| line.replace(", format: {}", "").replace(", mark: {}", "").replace("Run { content: ", "{ ") + "\n")
        .collect()
}

#[test]
fn each_feature_is_written_and_read_back_as_recorded() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../golden");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    for (name, feature) in ALL {
        let document = features::build(feature);
        for format in support::FORMATS {
            let [dump, empty] =
                [&document, &Document::new()].map(|document| support::dump(&support::write(document, format)));
            let shown = if name == "empty" { dump } else { beyond_empty(&dump, &empty) };
            insta::assert_snapshot!(format!("{name}.{}", format.name()), shown);
        }
        if name != "empty" {
            insta::assert_snapshot!(
                format!("{name}.model"),
                outline(&support::read(&support::write(&document, Format::Word97)))
            );
        }
    }
}

#[test]
fn each_feature_obeys_the_law_and_loses_nothing() {
    for (name, feature) in ALL {
        let document = features::build(feature);
        support::assert_law(&document);
        for format in support::RICH {
            assert_eq!(support::fitted(&document, format).1.to_string(), "no losses", "{name} as {format}");
        }
    }
}
