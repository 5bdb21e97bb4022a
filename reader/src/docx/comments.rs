//! Finds the comments and what they answer, and reads each at its place in the text.

use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use wire::docx::values::{integer, is_on};
use wire::record::saturated;

use super::package::Part;
use super::properties::timestamp;
use super::story::{Cursor, Stories};
use super::tokens::{self, Token};
use super::unexpected::holds_words;
use super::xml::{Element, tokens_of};

const MISSING: Cause =
    Cause::content(LossKind::Comment, "the {mark|marks} of {n} {comment|comments} {was|were} skipped")
        .because("{its|their} text is missing");
const UNUSED: Cause = Cause::content(LossKind::Comment, "{n} {comment was|comments were} not read")
    .because("nothing in the text refers to {it|them}");

/// The elements at which a comment may stand, from the best.
const ANCHORS: [&str; 3] = ["commentReference", "commentRangeEnd", "commentRangeStart"];

/// A comment whose text has not been read yet.
struct UnreadComment<'a> {
    comment: Comment,
    text: Cursor<'a>,
    markup: &'a str,
}

/// The comments of a document while its text is read.
#[derive(Default)]
pub struct Comments<'a> {
    unread: FxHashMap<u32, UnreadComment<'a>>,
    read: FxHashSet<u32>,
    /// By the name of a part, the index of the best anchor that each comment has in it.
    anchors: FxHashMap<String, FxHashMap<u32, usize>>,
}

impl Comments<'_> {
    /// Reports those with words that nothing has referred to.
    pub fn report_unused(&self, report: &mut Report) {
        report.lose_many(UNUSED, None, self.unread.values().filter(|unread| holds_words(unread.markup)).count());
    }
}

/// The index of the best anchor of each comment in some markup.
fn best_anchors(markup: &str) -> FxHashMap<u32, usize> {
    let mut best = FxHashMap::default();
    for found in memchr::memmem::find_iter(markup.as_bytes(), b"commentR") {
        // No prefix is longer.
        let tag = markup.as_bytes()[..found].iter().rev().take(32).position(|&byte| byte == b'<');
        let Some(Token::Start { name, attributes, .. }) =
            tag.and_then(|back| tokens_of(&markup[found - back - 1..]).next())
        else {
            continue;
        };
        let id = tokens::attributes(attributes).find(|(name, _)| name.rsplit(':').next() == Some("id"));
        if let Some(rank) = ANCHORS.iter().position(|anchor| name.ends_with(anchor))
            && let Some(id) = id.and_then(|(_, id)| integer(id))
        {
            let known = best.entry(saturated(id)).or_insert(rank);
            *known = rank.min(*known);
        }
    }
    best
}

impl<'s> Stories<'s, '_> {
    pub fn list_comments(&mut self, part: &'s Part, extended: Option<&Part>) -> Result<()> {
        self.comments.unread = list(part, extended, self.formatting.report)?;
        Ok(())
    }

    /// The comment that stands at a reference, or at an end of its range if it has no better place.
    pub fn comment<'a>(&mut self, at: &Cursor<'a>, anchor: &Element<'a>) -> Result<Option<Inline>> {
        let id = anchor.number("id").map(saturated::<u32>);
        let is_reference = anchor.name == ANCHORS[0];
        if !is_reference {
            let (name, markup) = at.xml.whole_part();
            let anchors = self.comments.anchors.entry(name.into()).or_insert_with(|| best_anchors(markup));
            if id.and_then(|id| anchors.get(&id)).is_none_or(|&best| ANCHORS[best] != anchor.name) {
                return Ok(None);
            }
        }
        let Some(UnreadComment { mut comment, mut text, .. }) = id.and_then(|id| self.comments.unread.remove(&id))
        else {
            if is_reference && id.is_none_or(|id| !self.comments.read.contains(&id)) {
                self.report(MISSING);
            }
            return Ok(None);
        };
        self.comments.read.insert(comment.id);
        comment.blocks = self.inner_story(&mut text, Story::Comment)?;
        Ok(Some(Inline::Comment(Box::new(comment))))
    }
}

/// The comments by their ids. The second part is that of Word 2013, which knows a comment by the id of a paragraph.
fn list<'a>(part: &'a Part, extended: Option<&Part>, report: &mut Report) -> Result<FxHashMap<u32, UnreadComment<'a>>> {
    let mut comments = FxHashMap::default();
    let mut by_paragraph = FxHashMap::default();
    let mut xml = part.xml();
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        let markup = xml.skip(&element)?;
        let Some(id) = element.number("id").map(saturated::<u32>) else {
            report.lose_many(UNUSED, None, holds_words(markup).into());
            continue;
        };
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
            } else if matches!(block.word(), "sdt" | "sdtContent" | "customXml") {
                blocks.enter(&block);
            }
        }
        let text = Cursor { xml: xml.fragment(markup), relationships: &part.relationships };
        if let Some(earlier) = comments.insert(id, UnreadComment { comment, text, markup }) {
            report.lose_many(UNUSED, None, holds_words(earlier.markup).into());
        }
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
