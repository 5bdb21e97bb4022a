//! The pieces, the bin tables and the pages of formatting.
//!
//! The pieces say where the text is, and the pages give formatting to offsets, so the two have to agree: each byte of
//! text lies in a run of characters, and each paragraph mark ends a run of paragraphs.

use std::ops::Range;

use model::Result;
use wire::record::{Wire, saturated};
use wire::winword::Fc;
use wire::winword::characters::{CELL_MARK, LINE_FEED, PARAGRAPH_MARK};
use wire::winword::fib::{Part, Table};
use wire::winword::fkp::{Geometry, PAGE, decode_bins, geometry};
use wire::winword::grpprl::Prls;
use wire::winword::piece::Clx;

use super::fib::Streams;
use super::{At, Findings, Rule, older};

/// Pieces may overlap. Their text is checked until it is this many times as long as the main stream.
const MOST_REPEATS: usize = 16;
/// The FIB of Word 97 and later takes the pages before this one.
const FIRST_FORMATTING_PAGE: usize = 2;

struct Piece {
    /// Where it is in the main stream.
    bytes: Range<usize>,
    /// The bytes of a character.
    width: usize,
}

pub fn check(streams: &Streams<'_>, findings: &mut Findings) -> Result<()> {
    let pieces = pieces(streams, findings)?;
    let characters = runs(streams, Table::PlcfBteChpx, findings);
    let paragraphs = runs(streams, Table::PlcfBtePapx, findings);
    let covers = |runs: &[Range<usize>], offset: usize| {
        runs.get(runs.partition_point(|run| run.end <= offset)).filter(|run| run.start <= offset).cloned()
    };
    let has_paired_marks = streams.fib.older.is_some_and(|version| version.has_paired_marks());
    let marks = [if has_paired_marks { LINE_FEED } else { PARAGRAPH_MARK }, CELL_MARK];
    // The macros of Word 1 and 2 may hold any bytes, and after a fast save their marks may lie in two pieces.
    let is_plain = streams.fib.longs[Part::Macros.length_index()] == 0
        && (streams.fib.older.is_none() || !streams.fib.is_fast_saved());
    let is_text = |offset: usize| is_plain && (!has_paired_marks || streams.main[offset.saturating_sub(1)] == b'\r');
    let mut budget = MOST_REPEATS * streams.main.len();
    for Piece { bytes, width } in pieces.into_iter().filter(|piece| !piece.bytes.is_empty()) {
        let Some(left) = budget.checked_sub(bytes.len()) else { break };
        budget = left;
        let mut offset = bytes.start;
        while let Some(run) = covers(&characters, offset).filter(|_| offset < bytes.end) {
            offset = run.end;
        }
        // LibreOffice leaves out the closing marks, which have no formatting that matters.
        let rest = streams.main.get(offset..bytes.end).unwrap_or_default();
        findings.expect(
            rest.iter().all(|byte| matches!(byte, 0 | b'\r')),
            Rule::PageCoverage,
            ("ChpxFkp", offset),
            "No page gives the formatting of the text here.",
        );
        for (offset, unit) in bytes.clone().step_by(width).zip(streams.main[bytes].chunks_exact(width)) {
            if marks.contains(&u16::from(unit[0])) && is_text(offset) && unit.get(1).is_none_or(|&high| high == 0) {
                let ends_run = covers(&paragraphs, offset).is_some_and(|run| run.end == offset + width);
                findings.expect(
                    ends_run,
                    Rule::PageCoverage,
                    ("PapxFkp", offset),
                    "The paragraph mark here doesn't end a run.",
                );
            }
        }
    }
    Ok(())
}

fn pieces(streams: &Streams<'_>, findings: &mut Findings) -> Result<Vec<Piece>> {
    let (bytes, at) = streams.table(Table::Clx);
    let clx = Clx::decode(bytes, &streams.fib)?;
    findings.expect(!clx.has_stray_bytes, Rule::TableForm, at, "The table of pieces is no whole number of entries.");
    let mut found = Vec::new();
    for (index, pcd) in clx.pieces.items.iter().enumerate() {
        let length = clx.pieces.range(index).map_or(0, |range| range.end - range.start);
        let (start, width) = pcd.place(streams.fib.older);
        let range = start.0..start.0.saturating_add(length.saturating_mul(width));
        let has_modifiers = pcd.prm & 1 == 0 || usize::from(pcd.prm >> 1) < clx.grpprls.len();
        findings.expect(
            has_modifiers,
            Rule::PieceRange,
            at,
            format_args!("Piece {index} names modifiers that aren't there."),
        );
        if findings.expect(
            range.end <= streams.main.len(),
            Rule::PieceRange,
            at,
            format_args!("Piece {index} leaves the main stream."),
        ) {
            found.push(Piece { bytes: range, width });
        }
    }
    for grpprl in clx.grpprls {
        match streams.fib.older {
            Some(version) => older::expect_known(version.widen(grpprl, &mut Vec::new()), at, findings),
            None => expect_whole(grpprl, at, findings),
        }
    }
    let lengths = Part::ALL.map(|part| u64::from(streams.fib.longs[part.length_index()]));
    // A last mark follows the other parts, if there are any.
    let stated = lengths.iter().sum::<u64>()
        + u64::from(lengths[1..] != [0; 7]) * streams.fib.older.map_or(1, |version| saturated(version.mark));
    let held: u64 = clx.pieces.positions.last().map_or(0, |end| saturated(end.0));
    findings.expect(
        held == stated,
        Rule::PieceTotal,
        at,
        format_args!("The pieces hold {held} characters, and the FIB states {stated}."),
    );
    Ok(found)
}

/// Checks that a list of modifiers ends with a whole one. A byte of padding may follow.
pub fn expect_whole(grpprl: &[u8], at: At<'_>, findings: &mut Findings) {
    let mut prls = Prls(grpprl);
    prls.by_ref().count();
    findings.expect(matches!(prls.0, [] | [0]), Rule::ModifierLength, at, "A list of modifiers ends within one.");
}

/// The runs of all pages of a bin table, in order.
fn runs(streams: &Streams<'_>, table: Table, findings: &mut Findings) -> Vec<Range<usize>> {
    let (bytes, table_at) = streams.table(table);
    let bins = decode_bins(table, bytes, &streams.fib);
    let mut runs = Vec::<Range<usize>>::new();
    findings.expect(!bins.items.is_empty(), Rule::BinTable, table_at, "It lists no page.");
    let version = streams.fib.older;
    let is_chpx = table == Table::PlcfBteChpx;
    let Geometry { name, entry, most, .. } = geometry(table, version);
    for (index, &number) in bins.items.iter().enumerate() {
        let Some(page) = streams
            .main
            .get(number * PAGE..)
            .and_then(|rest| rest.get(..PAGE))
            .filter(|_| number >= version.map_or(FIRST_FORMATTING_PAGE, |version| version.first_formatting_page))
        else {
            findings.add(
                Rule::BinTable,
                table_at,
                format_args!("Page {number} lies within the FIB or beyond the main stream."),
            );
            continue;
        };
        let count = usize::from(page[PAGE - 1]);
        let at = (name, number * PAGE);
        let bounds: Vec<usize> = Fc::all(page).take(count + 1).map(|fc| fc.0).collect();
        let follows = runs.last().is_none_or(|last| last.end <= bounds[0]);
        let ascends = (1..=most).contains(&count) && follows && bounds.is_sorted_by(|one, next| one < next);
        if !findings.expect(
            ascends,
            Rule::PageRuns,
            at,
            format_args!("Its {count} runs are too many or too few, or don't ascend."),
        ) {
            continue;
        }
        let listed = bins.range(index);
        // Before Word 97 only the starts count, and a full save may leave the last pages out.
        let is_listed = match version {
            Some(_) => streams.fib.is_fast_saved() || listed.is_none_or(|listed| listed.start.0 == bounds[0]),
            None => listed == Some(Fc(bounds[0])..Fc(bounds[count])),
        };
        findings.expect(
            is_listed,
            Rule::BinTable,
            table_at,
            format_args!("Page {number} covers other offsets than those listed."),
        );
        let entries = page[Fc::SIZE * (count + 1)..].iter().step_by(entry).take(count);
        // Before Word 97, what a page says about anything after the text means nothing.
        let end_of_text = if version.is_some() && !streams.fib.is_fast_saved() {
            saturated(streams.fib.base.fc_mac)
        } else {
            usize::MAX
        };
        let entries = entries.take(bounds.partition_point(|&start| start < end_of_text));
        for offset in entries.map(|&word| 2 * usize::from(word)).filter(|&offset| offset > 0) {
            let first = usize::from(page[offset]);
            let second = usize::from(page[offset + 1]);
            // A paragraph's properties are counted in words, and start with the index of its style.
            let grpprl = match (is_chpx, first) {
                (true, _) => offset + 1..offset + 1 + first,
                // The last byte of a page counts its runs, and Word lets the padding of a set lie there.
                _ if version.is_some() => offset + 1..(offset + 1 + 2 * first).min(PAGE - 1),
                (_, 0) => offset + 4..offset + 2 + 2 * second,
                _ => offset + 3..offset + 2 * first,
            };
            let fits =
                offset >= Fc::SIZE * (count + 1) + entry * count && grpprl.start <= grpprl.end && grpprl.end < PAGE;
            if findings.expect(
                fits,
                Rule::PageRuns,
                at,
                format_args!("The properties at {offset} overlap its index or leave it."),
            ) {
                let at = (name, number * PAGE + offset);
                match version {
                    Some(version) => older::check_set(version, &page[grpprl], is_chpx, at, findings),
                    None => expect_whole(&page[grpprl], at, findings),
                }
            }
        }
        runs.extend(bounds.windows(2).map(|run| run[0]..run[1]));
    }
    runs
}
