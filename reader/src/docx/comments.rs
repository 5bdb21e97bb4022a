//! Finds the comments, and what they answer.

use model::{Comment, Result, make};
use rustc_hash::FxHashMap;
use wire::docx::values::is_on;
use wire::record::saturated;

use super::package::Part;
use super::properties::timestamp;
use super::story::Cursor;
use super::xml::Element;

/// A comment whose text has not been read yet.
pub struct UnreadComment<'a> {
    pub comment: Comment,
    pub text: Cursor<'a>,
}

/// The comments by their ids. The second part is that of Word 2013, which knows a comment by the id of a paragraph.
pub fn list<'a>(part: &'a Part, extended: Option<&Part>) -> Result<FxHashMap<u32, UnreadComment<'a>>> {
    let mut comments = FxHashMap::default();
    let mut by_paragraph = FxHashMap::default();
    let mut xml = part.xml();
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        let markup = xml.skip(&element)?;
        let Some(id) = element.number("id").map(saturated::<u32>) else { continue };
        let name = |attribute: &str| element.get(attribute).unwrap_or_default().as_ref().into();
        let comment = make!(Comment {
            id,
            author: name("author"),
            initials: name("initials"),
            time: element.get("date").and_then(|time| timestamp(&time))
        });
        let mut blocks = xml.fragment(markup);
        while let Some(block) = blocks.child(&Element::TOP)? {
            if let Some(paragraph) = block.get("paraId") {
                by_paragraph.insert(paragraph, id);
            }
        }
        let text = Cursor { xml: xml.fragment(markup), relationships: &part.relationships };
        comments.insert(id, UnreadComment { comment, text });
    }
    if let Some(mut xml) = extended.map(Part::xml) {
        let root = xml.root()?;
        while let Some(element) = xml.child(&root)? {
            let comment_id = |attribute: &str| by_paragraph.get(element.get(attribute)?.as_ref()).copied();
            if let Some(UnreadComment { comment, .. }) = comment_id("paraId").and_then(|id| comments.get_mut(&id)) {
                comment.reply_to = comment_id("paraIdParent");
                comment.resolved = element.get("done").is_some_and(|done| is_on(&done));
            }
        }
    }
    Ok(comments)
}
