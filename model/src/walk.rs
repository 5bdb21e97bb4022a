//! Visits every part of a document in reading order.
//!
//! The body comes first, as one story over all sections; then each header, footer and note separator. The notes,
//! comments and text boxes of a paragraph are stories of their own, visited directly after it. A body of
//! one paragraph with a footnote, and then a table of one cell, is visited so:
//!
//! ```text
//! StoryStart, Blocks,
//!     Paragraph, StoryStart, Blocks, Paragraph, StoryEnd,
//!     Table, CellStart, Blocks, Paragraph, CellEnd,
//! StoryEnd
//! ```
//!
//! One macro declares both [`walk`] and [`walk_mut`], so that their order can't differ.

use crate::{Block, Document, Figure, Inline, NoteKind, Paragraph, Place, Story, Table};

macro_rules! walker {
    ($(#[$doc:meta])* $walk:ident, $blocks:ident, $story:ident, $node:ident, $iter:ident, $visit:ident $(, $mut:tt)?) => {
        /// What a walk meets. A container comes before its content, so a change to it decides what is visited.
        pub enum $node<'a> {
            /// A story begins. Its kind is in the place.
            StoryStart,
            /// The innermost open story ends.
            StoryEnd,
            /// The content of a section, cell, or story other than the body.
            Blocks(&'a $($mut)? Vec<Block>),
            /// A table.
            Table(&'a $($mut)? Table),
            /// A cell begins.
            CellStart,
            /// The innermost open cell ends.
            CellEnd,
            /// A paragraph.
            Paragraph(&'a $($mut)? Paragraph),
        }

        $(#[$doc])*
        pub fn $walk(document: &$($mut)? Document, visit: &mut impl FnMut($node<'_>, Place)) {
            let mut place = Place::default();
            visit($node::StoryStart, place);
            for (index, section) in document.sections.$iter().enumerate() {
                place.section = index;
                $blocks(&$($mut)? section.blocks, place, true, visit);
            }
            visit($node::StoryEnd, place);
            for (index, section) in document.sections.$iter().enumerate() {
                for (story, text) in [(Story::Header, &$($mut)? section.headers), (Story::Footer, &$($mut)? section.footers)] {
                    for blocks in [&$($mut)? text.odd, &$($mut)? text.even, &$($mut)? text.first].into_iter().flatten() {
                        $story(blocks, Place::new(story, index, 0), true, visit);
                    }
                }
            }
            for set in [&$($mut)? document.footnote_separators, &$($mut)? document.endnote_separators] {
                let all = [&$($mut)? set.separator, &$($mut)? set.continuation, &$($mut)? set.continuation_notice];
                for blocks in all.into_iter().flatten() {
                    $story(blocks, Place::new(Story::NoteSeparator, 0, 0), true, visit);
                }
            }
        }

        fn $story(blocks: &$($mut)? Vec<Block>, place: Place, counted: bool, visit: &mut impl FnMut($node<'_>, Place)) {
            visit($node::StoryStart, place);
            $blocks(blocks, place, counted, visit);
            visit($node::StoryEnd, place);
        }

        /// Visits these blocks and all within them. If `counted`, each has its own index in the place.
        pub fn $blocks(blocks: &$($mut)? Vec<Block>, mut place: Place, counted: bool, visit: &mut impl FnMut($node<'_>, Place)) {
            visit($node::Blocks(blocks), place);
            for (index, block) in blocks.$iter().enumerate() {
                if counted {
                    place.block = index;
                }
                match block {
                    Block::Paragraph(paragraph) => {
                        visit($node::Paragraph(paragraph), place);
                        for run in paragraph.runs.$iter() {
                            let (story, blocks) = match &$($mut)? run.content {
                                Inline::Note(note) if note.kind == NoteKind::Footnote => (Story::Footnote, &$($mut)? note.blocks),
                                Inline::Note(note) => (Story::Endnote, &$($mut)? note.blocks),
                                Inline::Comment(comment) => (Story::Comment, &$($mut)? comment.blocks),
                                Inline::Drawing(drawing) => {
                                    // The shapes of a diagram only picture what its own parts hold.
                                    if !matches!(drawing.shape.figure, Figure::Diagram(_)) {
                                        drawing.shape.$visit(&mut |shape| {
                                            let texts = shape.text.$iter();
                                            // A box that continues a chain has no story, unless it was given text after all.
                                            for text in texts.filter(|text| text.chain.is_none_or(|link| link.index == 0) || !text.blocks.is_empty()) {
                                                let place = Place { story: Story::TextBox, ..place };
                                                $story(&$($mut)? text.blocks, place, false, visit);
                                            }
                                        });
                                    }
                                    continue;
                                }
                                Inline::Text(_)
                                | Inline::Break(_)
                                | Inline::Symbol(_)
                                | Inline::Picture(_)
                                | Inline::NoteNumber
                                | Inline::NoteSeparator
                                | Inline::NoteContinuation
                                | Inline::CommentStart(_)
                                | Inline::Equation(_)
                                | Inline::Ruby(_)
                                | Inline::FieldStart(_)
                                | Inline::FieldSeparator
                                | Inline::FieldEnd
                                | Inline::BookmarkStart(_)
                                | Inline::BookmarkEnd(_)
                                | Inline::Import(_) => continue,
                            };
                            $story(blocks, Place { story, ..place }, false, visit);
                        }
                    }
                    Block::Table(table) => {
                        visit($node::Table(table), place);
                        for cell in table.rows.$iter().flat_map(|row| row.cells.$iter()) {
                            visit($node::CellStart, place);
                            $blocks(&$($mut)? cell.blocks, place, false, visit);
                            visit($node::CellEnd, place);
                        }
                    }
                }
            }
        }
    };
}

walker!(
    /// Visits a document.
    walk, walk_blocks, walk_story, Node, iter, visit
);
walker!(
    /// Visits a document to change it.
    walk_mut, walk_blocks_mut, walk_story_mut, NodeMut, iter_mut, visit_mut, mut
);
