//! Finds the comments, and what they answer.

use model::{Comment, Result, make};
use rustc_hash::FxHashMap;
use wire::docx::values::is_on;
use wire::record::fitted;

use super::package::Part;
use super::properties::timestamp;
use super::story::Cursor;
use super::xml::Element;

/// The comments by their ids, each without its text, and where that is. The second part is that of Word 2013.
pub fn list<'a>(part: &'a Part, extended: Option<&Part>) -> Result<FxHashMap<u32, (Comment, Cursor<'a>)>> {
    let (mut xml, mut comments, mut by_paragraph) = (part.xml(), FxHashMap::default(), FxHashMap::default());
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        let (Some(id), markup) = (element.number("id").map(fitted::<u32>), xml.skip(&element)?) else { continue };
        let name = |attribute: &str| element.get(attribute).unwrap_or_default().as_ref().into();
        let comment = make!(Comment {
            id,
            author: name("author"),
            initials: name("initials"),
            time: element.get("date").and_then(|time| timestamp(&time))
        });
        let mut blocks = xml.fragment(markup);
        while let Some(block) = blocks.child(&Element::TOP)? {
            by_paragraph.extend(block.get("paraId").map(|paragraph| (paragraph, id)));
        }
        comments.insert(id, (comment, Cursor { xml: xml.fragment(markup), relationships: &part.relationships }));
    }
    if let Some(mut xml) = extended.map(Part::xml) {
        let root = xml.root()?;
        while let Some(element) = xml.child(&root)? {
            let [own, parent] =
                ["paraId", "paraIdParent"].map(|name| by_paragraph.get(element.get(name)?.as_ref()).copied());
            if let Some((comment, _)) = own.and_then(|id| comments.get_mut(&id)) {
                (comment.reply_to, comment.resolved) = (parent, element.get("done").is_some_and(|done| is_on(&done)));
            }
        }
    }
    Ok(comments)
}
