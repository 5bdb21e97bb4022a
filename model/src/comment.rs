//! Comments.

use crate::{Block, Inline, Name, Paragraph, Run, Timestamp};

/// A remark in the margin. It is about the text from the [`Inline::CommentStart`] with its id up to itself, or else
/// about the place where it stands.
///
/// ```
/// # use wordwright_model::*;
/// let question = Comment::new(1, "Legal", "Is this net or gross?");
/// let answer = Comment::new(2, "Sales", "Net.").reply_to(1);
/// let price = Paragraph::from("The price is ").comment("€90", question).run(answer);
/// assert_eq!(price.runs.len(), 5);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Comment {
    /// A number that no other comment of the document has. Saving numbers them anew.
    pub id: u32,
    /// Its author.
    pub author: Name,
    /// The author's initials.
    pub initials: Name,
    /// The author's local time.
    pub time: Option<Timestamp>,
    /// The id of the comment that it answers.
    pub reply_to: Option<u32>,
    /// It is marked as done.
    pub resolved: bool,
    /// Its text.
    pub blocks: Vec<Block>,
}

impl Comment {
    /// A comment of one paragraph, in the usual style.
    pub fn new(id: u32, author: impl Into<Name>, text: impl Into<Paragraph>) -> Self {
        let (author, mut text): (Name, Paragraph) = (author.into(), text.into());
        text.format.style.get_or_insert_with(|| "Comment Text".into());
        let initials: String = author.split_whitespace().filter_map(|word| word.chars().next()).take(4).collect();
        Self { id, author, initials: initials.into(), blocks: vec![text.into()], ..Self::default() }
    }

    /// Sets when it was made.
    pub fn time(self, time: Timestamp) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Makes it an answer to the comment with this id.
    pub fn reply_to(self, id: u32) -> Self {
        Self { reply_to: Some(id), ..self }
    }
}

impl From<Comment> for Run {
    fn from(comment: Comment) -> Self {
        Self::from(Inline::Comment(Box::new(comment))).style("Comment Reference")
    }
}

impl Paragraph {
    /// Appends a run with a comment about it.
    pub fn comment(self, about: impl Into<Run>, comment: Comment) -> Self {
        self.run(Inline::CommentStart(comment.id)).run(about).run(comment)
    }
}
