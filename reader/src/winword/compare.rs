//! Tells whether two stored documents say the same, wherever their files keep it.

use rustc_hash::FxHashSet;
use wire::winword::Cp;
use wire::winword::grpprl::{Prl, Prls};
use wire::winword::links::{MOST_LINKS, data_location, is_link, linked, sized};
use wire::winword::sprm;
use wire::winword::stored::{SetId, Span, Stored, split_papx};

/// The first thing in which the text and its formatting differ, with the pictures and properties that they refer to.
pub fn text_difference(one: &Stored, other: &Stored) -> Option<&'static str> {
    let data = [one.data.as_slice(), &other.data];
    let glossaries = match (&one.glossary, &other.glossary) {
        (Some(one), Some(other)) => difference(one, other, data),
        (None, None) => None,
        _ => Some("the AutoText entries"),
    };
    difference(one, other, data).or(glossaries)
}

/// The first thing beside the text and its formatting in which two documents differ.
pub fn other_difference(one: &Stored, other: &Stored) -> Option<&'static str> {
    let lengths = |stored: &Stored| wire::winword::fib::Part::ALL.map(|part| stored.fib.longs[part.length_index()]);
    let glossaries = one.glossary.as_ref().zip(other.glossary.as_ref());
    let checks = [
        (
            one.fib.n_fib() == other.fib.n_fib() && lengths(one) == lengths(other),
            "the version or the lengths of the parts",
        ),
        (one.tables == other.tables, "the tables"),
        (one.attachments == other.attachments, "the pictures of the drawings"),
        (one.print_records == other.print_records, "the printer settings"),
        (one.storage == other.storage, "the other streams"),
    ];
    let own = checks.into_iter().find(|&(is_same, _)| !is_same).map(|(_, what)| what);
    own.or_else(|| glossaries.and_then(|(one, other)| other_difference(one, other)))
}

fn difference(one: &Stored, other: &Stored, data: [&[u8]; 2]) -> Option<&'static str> {
    if one.text != other.text {
        return Some("the text");
    }
    let sets = |ids: [SetId; 2]| [one.pool.get(ids[0]), other.pool.get(ids[1])];
    let mut blocks = FxHashSet::default();
    let characters = agree([&one.characters, &other.characters], |ids, text| {
        let chpxs = sets(ids);
        let [location, other_location] = chpxs.map(|chpx| data_location(&one.text[text.clone()], chpx));
        let block = |data, location: Option<usize>| sized(data, location?);
        let is_object = |prl: Prl<'_>| prl.sprm == sprm::CFOle2 && prl.unsigned() & 1 == 1;
        let without_location =
            |chpx| Prls(chpx).filter(move |prl| prl.sprm != sprm::CPicLocation || Prls(chpx).any(is_object));
        (!blocks.insert((location, other_location)) || block(data[0], location) == block(data[1], other_location))
            && without_location(chpxs[0]).eq(without_location(chpxs[1]))
    });
    let ends = |spans: &[Span]| spans.iter().map(|span| span.end).collect::<Vec<_>>();
    let mut compared = FxHashSet::default();
    let paragraphs = agree([&one.paragraphs, &other.paragraphs], |ids, _| {
        let [(istd, grpprl), (other_istd, other_grpprl)] = sets(ids).map(split_papx);
        !compared.insert(ids) || istd == other_istd && same_modifiers([grpprl, other_grpprl], data, 0)
    });
    let sections = agree([&one.sections, &other.sections], |ids, _| sets(ids)[0] == sets(ids)[1]);
    let checks = [
        (characters, "the formatting of characters, or a picture"),
        (paragraphs && ends(&one.paragraphs) == ends(&other.paragraphs), "the formatting of paragraphs or tables"),
        (sections && ends(&one.sections) == ends(&other.sections), "the sections"),
    ];
    checks.into_iter().find(|&(is_same, _)| !is_same).map(|(_, what)| what)
}

/// Whether two lists of spans cover the same text, and their sets agree on each stretch of it.
fn agree(spans: [&[Span]; 2], mut same: impl FnMut([SetId; 2], std::ops::Range<usize>) -> bool) -> bool {
    let [mut one, mut other] = spans;
    let mut start = Cp(0);
    while let (Some(first), Some(other_first)) = (one.first(), other.first()) {
        let end = first.end.min(other_first.end);
        if !same([first.set, other_first.set], start.0..end.0) {
            return false;
        }
        one = &one[usize::from(first.end == end)..];
        other = &other[usize::from(other_first.end == end)..];
        start = end;
    }
    one.is_empty() && other.is_empty()
}

fn same_modifiers(grpprls: [&[u8]; 2], data: [&[u8]; 2], depth: usize) -> bool {
    let same = |(one, other): (Prl<'_>, Prl<'_>)| match (linked(one, data[0]), linked(other, data[1])) {
        _ if !is_link(&one) || one.sprm != other.sprm => one == other,
        (Some(one), Some(other)) => depth < MOST_LINKS && same_modifiers([one, other], data, depth + 1),
        (one, other) => one == other,
    };
    if grpprls[0] == grpprls[1] && !Prls(grpprls[0]).any(|prl| is_link(&prl)) {
        return true;
    }
    Prls(grpprls[0]).count() == Prls(grpprls[1]).count() && Prls(grpprls[0]).zip(Prls(grpprls[1])).all(same)
}
