//! The public interface, as `cargo doc` shows it. What is in the snapshot is kept working.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The traits that users can rely on. The others are the compiler's own, or those of the inner crates.
const PROMISED: &str = "Add AddAssign AsRef Borrow Clone Copy Debug Default Deref DerefMut Display Div Eq Error Extend From \
                        FromIterator FromStr Hash IntoIterator Iterator Mul Neg Ord PartialEq PartialOrd Send Sub \
                        SubAssign Sum Sync TryFrom";

/// The text of each element that starts and ends so.
fn elements<'a>(html: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = String> {
    html.split(start).skip(1).map(move |rest| {
        let inner = rest.split(end).next().unwrap_or_default();
        // A long declaration is folded, under a label that is no part of it.
        let unfolded: String =
            inner.split("<summary").map(|part| part.rsplit("</summary>").next().unwrap_or(part)).collect();
        let text: String = unfolded
            .replace("<div", " <div")
            .split('<')
            .map(|part| part.split_once('>').map_or(part, |tag| tag.1))
            .collect();
        let text = text
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&#39;", "'")
            .replace("&quot;", "\"")
            .replace('ⓘ', "");
        text.replace("&amp;", "&").split_whitespace().collect::<Vec<_>>().join(" ")
    })
}

/// A line for the declaration, each of its members and methods, and one for the traits that need no more than a name.
fn describe(name: &str, page: &str) -> String {
    let page = page.split("id=\"blanket-implementations\"").next().unwrap_or_default();
    let own = page.split("<h2 id=\"deref-methods").next().unwrap_or_default();
    let own = own.split("id=\"trait-implementations\"").next().unwrap_or_default();
    let declaration: String = elements(page, "<pre class=\"rust item-decl\">", "</pre>").collect();
    let mut lines = vec![declaration.replace(", pub ", ",\n    pub ").replace("{ pub ", "{\n    pub ")];
    let members = elements(own, "<h4 class=\"code-header\">", "</h4>");
    lines.extend(members.map(|member| format!("    {member}")));
    let (mut traits, suffix) = (Vec::new(), format!(" for {name}"));
    for header in elements(page, "<h3 class=\"code-header\">", "</h3>")
        .filter(|own| own.starts_with("impl") && own.contains(" for "))
    {
        let mut words = header.split(" for ").next().unwrap_or_default().split(|next: char| !next.is_alphanumeric());
        let is_promised = words.any(|word| PROMISED.split(' ').any(|promised| promised == word));
        match header.strip_prefix("impl ").and_then(|rest| rest.strip_suffix(&suffix)) {
            _ if !is_promised => {}
            Some(simple) => traits.push(simple.to_owned()),
            None => lines.push(format!("    {header}")),
        }
    }
    traits.sort();
    lines.extend((!traits.is_empty()).then(|| format!("    impl {}", traits.join(", "))));
    lines.join("\n") + "\n"
}

#[test]
#[ignore = "builds the documentation"]
fn the_public_interface_is_as_recorded() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let folder = target.join("doc/wordwright");
    _ = fs::remove_dir_all(&folder);
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["doc", "--no-deps", "--package", "wordwright", "--target-dir"]).arg(target);
    assert!(cargo.current_dir(env!("CARGO_MANIFEST_DIR")).status().unwrap().success());

    let files = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut items: Vec<(String, String)> =
        files.filter_map(|file| Some((file.strip_suffix(".html")?.split_once('.')?.1.into(), file))).collect();
    items.sort();
    let described = items.iter().map(|(name, file)| describe(name, &fs::read_to_string(folder.join(file)).unwrap()));
    let interface: String = described.collect();
    assert!(interface.contains("pub fn save(") && interface.contains("Send, Sync"), "rustdoc's pages have changed");
    assert!(!interface.contains("!Send") && !interface.contains("!Sync"));
    insta::with_settings!({ snapshot_path => "../golden", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("interface", interface);
    });
}
