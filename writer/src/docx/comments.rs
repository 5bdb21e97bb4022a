//! Writes the comments, and for Word 2013 and later which of them are replies or resolved.

use model::Comment;
use wire::docx::xml::Xml;

use super::package::word_root;
use super::revisions::LastMoves;
use super::story::Stories;
use super::wrappers::{OpenWrappers, leave};

const WORD_2013: &str = "http://schemas.microsoft.com/office/word/2012/wordml";
const FIRST_PARAGRAPH_ID: u32 = 0x1000_0000;

/// The id of the last paragraph of a comment, by which the part of Word 2013 knows it.
fn paragraph_id(comment_id: u32) -> String {
    format!("{:08X}", FIRST_PARAGRAPH_ID + comment_id)
}

impl Stories<'_> {
    /// Adds the parts for the comments that have been referred to.
    pub fn comments(&mut self) {
        let comments = std::mem::take(&mut self.comments);
        if comments.is_empty() {
            return;
        }
        let is_extended = comments.iter().any(|comment| comment.reply_to.is_some() || comment.resolved);
        self.part = "comments".into();
        let mut xml = word_root("comments");
        for comment in &comments {
            xml.open("comment").attribute("id", comment.id).attribute("author", &comment.author);
            xml.optional("date", comment.time).attribute("initials", &comment.initials);
            let (others, last) = comment.blocks.split_at(comment.blocks.len().saturating_sub(1));
            self.starts_comment = true;
            self.last_moves = LastMoves::default();
            let mut open = OpenWrappers::default();
            for block in others {
                self.block(block, "", &mut open, &mut xml);
            }
            self.paragraph_id = is_extended.then(|| paragraph_id(comment.id));
            for block in last {
                self.block(block, "", &mut open, &mut xml);
            }
            leave(&mut open, &[], &mut xml);
            xml.close("comment");
        }
        xml.close("comments");
        self.package.word_part("comments", "comments", xml);
        if is_extended {
            self.package.word_part("commentsExtended", "commentsExtended", extended(&comments));
        }
    }
}

fn extended(comments: &[&Comment]) -> Xml {
    let mut xml = Xml::part();
    xml.open("w15:commentsEx").attribute("xmlns:w15", WORD_2013);
    for comment in comments {
        xml.open("w15:commentEx").attribute("w15:paraId", paragraph_id(comment.id));
        xml.optional("w15:paraIdParent", comment.reply_to.map(paragraph_id));
        xml.attribute("w15:done", u8::from(comment.resolved)).end();
    }
    xml.close("w15:commentsEx");
    xml
}
