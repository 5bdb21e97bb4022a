//! Fits what paragraphs hold beside text: breaks, comments and pictures.

use model::walk::{NodeMut, walk_mut};
use model::*;
use rustc_hash::FxHashMap;
use wire::ole;
use wire::winword::fib::Table;
use wire::winword::older::Version;
use wire::winword::older::picture::{decode_object, encode_object, held_picture};
use wire::winword::picture;

use super::Target;
use crate::fit::Fit;

pub fn fit(document: &mut Document, Target { version, .. }: Target, fit: &mut Fit<'_>) {
    let has_ranges = version.has_table(Table::PlcfAtnBkf);
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        fit.place = Some(place);
        let count =
            paragraph.runs.extract_if(.., |run| !has_ranges && matches!(run.content, Inline::CommentStart(_))).count();
        fit.report.add_many(LossKind::Comment, "its range", fit.place, count);
        for run in &mut paragraph.runs {
            match &mut run.content {
                Inline::Break(Break::Page | Break::Column) => {}
                Inline::Break(kind) => fit.change(kind, Break::Line, "break that clears a drawing"),
                Inline::Comment(comment) => {
                    let author = if has_ranges { comment.author.clone() } else { comment.initials.clone() };
                    let is_other = std::mem::replace(&mut comment.author, author) != comment.author;
                    if comment.time.take().is_some() | comment.reply_to.take().is_some() | is_other {
                        fit.lose(LossKind::Comment, "its author, its time or what it answers");
                    }
                }
                _ => {}
            }
        }
    });
}

/// Gives each picture, which is a metafile by now, the form that its record gives back.
pub fn fit_pictures(document: &mut Document, Target { version, .. }: Target, fit: &mut Fit<'_>) {
    // The last picture that showed each image, before and after.
    let mut known: FxHashMap<usize, [Picture; 2]> = FxHashMap::default();
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        fit.place = Some(place);
        for run in &mut paragraph.runs {
            let Inline::Picture(picture) = &mut run.content else { continue };
            let key = picture.image.bytes().as_ptr().addr();
            let stored = known
                .get(&key)
                .filter(|known| known[0] == **picture)
                .map_or_else(|| stored(picture, version), |known| known[1].clone());
            let is_cut = |picture: &Picture| picture.crop != Crop::default();
            let lost = [
                (LossKind::Object, "", picture.object.is_some() && stored.object.is_none()),
                (LossKind::Formatting, "crop of a picture", is_cut(picture) && !is_cut(&stored)),
                (LossKind::Formatting, "tone of a picture", picture.tone != stored.tone),
                (LossKind::Content, "description of a picture", picture.alt_text != stored.alt_text),
            ];
            lost.into_iter().filter(|lost| lost.2).for_each(|lost| fit.lose(lost.0, lost.1));
            known.insert(key, [std::mem::replace(&mut **picture, stored.clone()), stored]);
        }
    });
}

fn stored(picture: &Picture, version: &Version) -> Picture {
    if let Some(held) = held_picture(picture).filter(|_| version.is_compound()) {
        return held;
    }
    let (mut old, mut new) = (Vec::new(), Vec::new());
    version.encode_picture(picture, &mut old);
    version.modernize_picture(&old, &mut new);
    let Ok(Some(Inline::Picture(mut stored))) = picture::decode(&new, 0, &Limits::default(), &mut 0) else {
        return picture.clone();
    };
    let of_word_2 = |object: &Object| {
        ole::from_storage(&ole::to_storage(&decode_object(&encode_object(picture)?)?)?, &object.program).ok()
    };
    stored.object = picture
        .object
        .as_ref()
        .and_then(|object| if version.is_compound() { Some(object.clone()) } else { of_word_2(object) });
    *stored
}
