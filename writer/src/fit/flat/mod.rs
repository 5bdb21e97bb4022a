//! Flattens a document for Windows Write and Word for DOS, which have only paragraphs with direct formatting.

mod lines;
mod pages;
mod properties;

use model::walk::{NodeMut, walk_mut};
use model::*;
use wire::code_page::CodePage;
use wire::write_dos::summary::{Summary, TEXTS};
use wire::write_dos::text::{own_code, settle_lines};
use wire::write_dos::{Dialect, beside, heads};

use super::alphabet::spelled;
use super::pictures::Pictures;
use super::tabbed::{self, Means};
use super::{Fit, bookmarks, direct, runs, spelling};
use properties::Rounding;

pub fn fit(document: &mut Document, dialect: Dialect, pictures: &mut Pictures, fit: &mut Fit<'_>) -> Result<()> {
    direct::fit(document, fit);
    pages::fit(document, dialect, fit);
    // For each paragraph of each section, whether it stands side by side with its neighbours.
    let mut besides: Vec<Vec<bool>> = Vec::new();
    let (formats, mut is_body) =
        (document.sections.iter().map(|section| section.format.clone()).collect::<Vec<_>>(), false);
    walk_mut(document, &mut |node, place| {
        let NodeMut::Blocks(blocks) = node else { return };
        (fit.place, is_body) = (Some(place), place.story == Story::Body);
        let page = &formats[place.section];
        let mut lines = paragraphs(
            std::mem::take(blocks),
            page.text_width(),
            Means { tabs: dialect.tabs(), beside: is_body && dialect == Dialect::Dos },
            fit,
        );
        lines::fit(&mut lines, dialect, page, fit);
        besides.extend(is_body.then(|| lines.iter().map(|line| line.1).collect()));
        *blocks = lines.into_iter().map(|line| line.0.into()).collect();
    });
    let page = spelling::fit(document, fit);
    bookmarks::respell(document, page, fit);
    let mut stored = Rounding::new(document, dialect).finish(document, fit)?;
    runs::fit(document, pictures, fit);
    if own_code('\u{2011}', dialect, page).is_some() {
        walk_mut(document, &mut |node, _| {
            let NodeMut::Paragraph(paragraph) = node else { return };
            paragraph.runs.iter_mut().for_each(|run| {
                if let Inline::Text(text) = &mut run.content {
                    settle_lines(text)
                }
            });
        });
    }
    fit.place = None;
    let heads: Vec<heads::Heads<Vec<Block>>> = heads::raise(document)
        .into_iter()
        .map(|heads| heads.into_iter().map(|(code, blocks)| (code, blocks.into())).collect())
        .collect();
    for (section, besides) in std::mem::take(&mut document.sections).into_iter().zip(besides) {
        let paragraphs = beside::raise(section.blocks, Twips::ZERO).into_iter().map(|line| line.0);
        let blocks = beside::lower(paragraphs.zip(besides).collect(), section.format.text_width(), |paragraph| {
            (*paragraph.format).clone()
        });
        stored.start_section(section.format).blocks = blocks;
    }
    heads::lower(&mut stored, &heads);
    properties::settle_fonts(&mut stored, dialect);
    settings(document, &mut stored, dialect, page, fit);
    *document = stored;
    Ok(())
}

/// The paragraphs of a story, which has no tables any more.
fn paragraphs(blocks: Vec<Block>, width: Twips, means: Means, fit: &mut Fit<'_>) -> Vec<beside::Line> {
    let mut lines = Vec::with_capacity(blocks.len());
    for (index, block) in blocks.into_iter().enumerate() {
        match block {
            Block::Paragraph(paragraph) => lines.push((paragraph, false)),
            Block::Table(ref table) if means.beside && beside::is_plain(table) => {
                lines.extend(beside::raise(vec![block], width))
            }
            table => {
                let place = fit.place.map(|place| {
                    if place.story == Story::Body { Place::new(place.story, place.section, index) } else { place }
                });
                fit.report.add(LossKind::Table, "it became tabbed lines", place);
                lines.extend(tabbed::lines(vec![table], width, means));
            }
        }
    }
    lines
}

/// Gives the stored document the settings and properties that it can have.
fn settings(old: &mut Document, stored: &mut Document, dialect: Dialect, page: CodePage, fit: &mut Fit<'_>) {
    let (before, after) = (&old.settings, &mut stored.settings);
    if dialect == Dialect::Dos {
        (after.code_page, after.default_tab, after.track_changes) =
            (Some(page.0), before.default_tab, before.track_changes);
        (after.mirror_margins, after.endnotes_after_section) = (before.mirror_margins, before.endnotes_after_section);
        let mut properties = old.properties.clone();
        TEXTS.iter().for_each(|(slot, most)| *slot(&mut properties) = spelled(slot(&mut properties), page, *most));
        stored.properties = Summary::raise(properties, page).lower(page);
    }
    let lost = [
        (before.default_tab != after.default_tab, "default tab stop"),
        (before.track_changes != after.track_changes, "tracking of changes"),
        (before.mirror_margins != after.mirror_margins, "mirrored margins"),
        (before.hyphenate, "hyphenation"),
    ];
    lost.into_iter().filter(|setting| setting.0).for_each(|setting| fit.lose(LossKind::Setting, setting.1));
    if stored.properties != old.properties {
        fit.lose(LossKind::Property, "");
    }
}
