//! Leaves a paragraph only left and decimal tab stops, as Write has them.
//!
//! Text without a decimal point ends at a decimal stop, so that serves as a right one. Other text that was centred or
//! flush right gets a left stop where it would start.

use model::field::{OpenFields, Role};
use model::*;

use crate::fit::Fit;
use crate::measure::{text_width, width};

const IMITATED: Cause =
    Cause::appearance(LossKind::Value, "centred and right tab stops were imitated in {n} {paragraph|paragraphs}")
        .because("{format} has only left and decimal ones");

/// What a left stop keeps free after the text before it.
const LEAST_GAP: Twips = Twips(40);

/// The text before the first tab, or after one.
#[derive(Clone, Copy, Default)]
struct Piece {
    width: Twips,
    has_decimal_point: bool,
}

fn pieces(runs: &[Run]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut current = Piece::default();
    let mut fields = OpenFields::new();
    for run in runs {
        if fields.step(&run.content) != Role::Content || fields.in_instruction() {
            continue;
        }
        let Some(text) = run.text() else {
            current.width += width([run]);
            continue;
        };
        for (index, text) in text.split('\t').enumerate() {
            if index > 0 {
                pieces.push(std::mem::take(&mut current));
            }
            current.width += text_width(text, &run.format);
            current.has_decimal_point |= text.contains(['.', ',']);
        }
    }
    pieces.push(current);
    pieces
}

pub fn fit(paragraph: &mut Paragraph, fit: &mut Fit<'_>) {
    let format = &paragraph.format;
    if format.tabs.as_slice().iter().all(|stop| matches!(stop.kind, TabKind::Left | TabKind::Decimal)) {
        return;
    }
    fit.lose(IMITATED);
    let pieces = pieces(&paragraph.runs);
    let mut stops: Vec<TabStop> =
        format.tabs.as_slice().iter().filter(|stop| stop.kind != TabKind::Bar).copied().collect();
    // Where the text has come to, and the index of the next stop.
    let mut end =
        format.indent_left.unwrap_or_default() + format.indent_first_line.unwrap_or_default() + pieces[0].width;
    let mut next = 0;
    for (index, piece) in pieces.iter().enumerate().skip(1) {
        // The estimate is generous, so a stop is passed over only if there is one to spare.
        while stops.len() - next > pieces.len() - index && stops[next].position <= end {
            next += 1;
        }
        let Some(stop) = stops.get_mut(next) else { break };
        let start = match stop.kind {
            TabKind::Center => stop.position - piece.width / 2,
            TabKind::Right | TabKind::Decimal => stop.position - piece.width,
            _ => stop.position,
        };
        if stop.kind == TabKind::Right && !piece.has_decimal_point {
            stop.kind = TabKind::Decimal;
        } else if matches!(stop.kind, TabKind::Center | TabKind::Right) {
            stop.kind = TabKind::Left;
            stop.position = start.max(end + LEAST_GAP).min(stop.position);
        }
        end = start.max(end) + piece.width;
        next += 1;
    }
    paragraph.format.tabs = stops.into_iter().collect();
}
