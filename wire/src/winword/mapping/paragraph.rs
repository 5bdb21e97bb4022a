//! The formatting of paragraphs.

use model::{Alignment, Border, DropCap, ListId, ParagraphFormat, TabKind, TabLeader, TabStop, TabStops, Twips};

use super::older::borders::Kind;
use super::{Indexes, codecs};
use crate::codes::Coded;
use crate::record::{Cursor, Put, bits, narrow, saturated};
use crate::winword::grpprl::{Grpprl, Prl, Prls, find};
use crate::winword::sprm;

properties!(ParagraphFormat {
    PFKeep Flag keep_together,
    PFKeepFollow Flag keep_with_next,
    PFPageBreakBefore Flag page_break_before,
    PFNoLineNumb Flag no_line_numbers,
    PDxaLeft180 Length indent_first_line,
    PDyaLine Lspd line_spacing,
    PDyaBefore Distance space_before,
    PDyaAfter Distance space_after,
    PDxaAbs X frame.x,
    PDyaAbs Y frame.y,
    PDxaWidth Distance frame.width,
    PWr Code frame.wrap,
    PBrcTop80 OldBorder borders.top,
    PBrcLeft80 OldBorder borders.left,
    PBrcBottom80 OldBorder borders.bottom,
    PBrcRight80 OldBorder borders.right,
    PBrcBetween80 OldBorder borders.inside_horizontal,
    PFNoAutoHyph Flag no_hyphenation,
    PWHeightAbs FrameHeight frame.height,
    PShd80 OldShading shading,
    PDyaFromText Distance frame.vertical_gap,
    PDxaFromText Distance frame.horizontal_gap,
    PFLocked Flag frame.locked,
    PFWidowControl Flag widow_control,
    PFKinsoku Flag east_asian_line_breaks,
    PFWordWrap Flag word_wrap,
    PFOverflowPunct Flag hanging_punctuation,
    PFTopLinePunct Flag compress_initial_punctuation,
    PFAutoSpaceDE Flag space_around_latin,
    PFAutoSpaceDN Flag space_around_digits,
    PWAlignFont Code character_alignment,
    PFrameTextFlow Code frame.text_flow,
    POutLvl Number outline_level,
    PFBiDi Flag right_to_left,
    PFUsePgsuSettings Flag snap_to_grid,
    PFAdjustRight Flag adjust_right_indent,
    PShd NewShading shading,
    PBrcTop NewBorder borders.top,
    PBrcLeft NewBorder borders.left,
    PBrcBottom NewBorder borders.bottom,
    PBrcRight NewBorder borders.right,
    PBrcBetween NewBorder borders.inside_horizontal,
    PDxcRight Number indent_right_chars,
    PDxcLeft Number indent_left_chars,
    PDxcLeft1 Number indent_first_line_chars,
    PDylBefore Number space_before_lines,
    PDylAfter Number space_after_lines,
    PFDyaBeforeAuto Flag auto_space_before,
    PFDyaAfterAuto Flag auto_space_after,
    PDxaRight Length indent_right,
    PDxaLeft Length indent_left,
    PDxaLeft1 Length indent_first_line,
    PJc Code alignment,
    PFNoAllowOverlap Flag frame.no_overlap,
    PFContextualSpacing Flag contextual_spacing,
    PFMirrorIndents Flag mirror_indents,
});

/// Between the alignment by reading order and that of Word 97, which is by the sides of the page.
pub(super) fn mirrored(alignment: Alignment, right_to_left: bool) -> Alignment {
    match alignment {
        Alignment::Left if right_to_left => Alignment::Right,
        Alignment::Right if right_to_left => Alignment::Left,
        _ => alignment,
    }
}

/// Reads paragraph modifiers over what a style gives. Those that state no formatting of the model go to `other`.
pub fn decode<'a>(
    grpprl: &'a [u8],
    indexes: &Indexes,
    inherited: &ParagraphFormat,
    mut other: impl FnMut(Prl<'a>),
) -> ParagraphFormat {
    let stated = find(grpprl, sprm::PFBiDi).map(|prl| prl.unsigned() != 0);
    let right_to_left = stated.or(inherited.right_to_left) == Some(true);
    let mut format = ParagraphFormat::default();
    for prl in Prls(grpprl) {
        let length = Twips(prl.signed());
        match prl.sprm {
            sprm::PJc80 => {
                format.alignment = Alignment::from_code(prl.unsigned()).map(|to| mirrored(to, right_to_left))
            }
            sprm::PDxaLeft80 | sprm::PDxaRight80 if (prl.sprm == sprm::PDxaLeft80) != right_to_left => {
                format.indent_left = Some(length);
            }
            sprm::PDxaLeft80 | sprm::PDxaRight80 => format.indent_right = Some(length),
            sprm::PNest80 | sprm::PNest => {
                let before = format.indent_left.or(inherited.indent_left).unwrap_or_default();
                format.indent_left = Some((before + length).max(Twips::ZERO));
            }
            sprm::PIlvl => format.list_level = <codecs::Ilvl as codecs::Codec<_>>::decode(prl, indexes),
            sprm::PIlfo => {
                let index = saturated(prl.signed().abs());
                format.list = Some(if index <= indexes.lists { ListId(index) } else { ListId::NONE });
            }
            sprm::PChgTabsPapx | sprm::PChgTabs => {
                if apply_tabs(&mut format.tabs, prl).is_err() {
                    other(prl);
                }
            }
            // Word 97 leaves these in the styles of a document that began in Word 1.
            sprm::PBrcTop10 => format.borders.top = oldest_border(prl),
            sprm::PBrcLeft10 => format.borders.left = oldest_border(prl),
            sprm::PBrcBottom10 => format.borders.bottom = oldest_border(prl),
            sprm::PBrcRight10 => format.borders.right = oldest_border(prl),
            sprm::PBrcBetween10 => format.borders.inside_horizontal = oldest_border(prl),
            sprm::PPc => {
                let (x, y) = codecs::anchors(prl.unsigned());
                format.frame.x_anchor = x.or(format.frame.x_anchor);
                format.frame.y_anchor = y.or(format.frame.y_anchor);
            }
            sprm::PDcs => {
                let lines = saturated(bits(prl.unsigned(), 3, 5));
                format.frame.drop_cap = match bits(prl.unsigned(), 0, 3) {
                    1 => Some(DropCap::Dropped(lines)),
                    2 => Some(DropCap::InMargin(lines)),
                    _ => None,
                };
            }
            _ if apply_plain(&mut format, prl, indexes) => {}
            _ => other(prl),
        }
    }
    if format.alignment == turned_alignment(&format, inherited) && find(grpprl, sprm::PJc).is_none() {
        format.alignment = None;
    }
    format
}

fn oldest_border(prl: Prl<'_>) -> Option<Border> {
    Some(Kind::Plain.decode(bits(prl.unsigned(), 0, 16)).unwrap_or_default())
}

/// The inherited alignment, if a format changes the direction.
fn turned_alignment(format: &ParagraphFormat, inherited: &ParagraphFormat) -> Option<Alignment> {
    let turns = format.right_to_left.is_some_and(|on| on != (inherited.right_to_left == Some(true)));
    turns.then(|| inherited.alignment.unwrap_or_default().min(Alignment::Justify))
}

fn apply_tabs(tabs: &mut TabStops, prl: Prl<'_>) -> model::Result<()> {
    let mut cursor = Cursor::new("PChgTabsOperand", prl.operand);
    let deleted = usize::from(cursor.read::<u8>()?);
    for position in cursor.many::<i16>(deleted)? {
        tabs.set(TabStop::new(Twips(position.into()), TabKind::Clear));
    }
    if prl.sprm == sprm::PChgTabs {
        cursor.many::<i16>(deleted)?;
    }
    let added = usize::from(cursor.read::<u8>()?);
    for (position, &tbd) in cursor.many::<i16>(added)?.into_iter().zip(cursor.take(added)?) {
        let stop = TabStop::new(Twips(position.into()), TabKind::from_code(bits(tbd, 0, 3)).unwrap_or_default());
        tabs.set(stop.leader(TabLeader::from_code(bits(tbd, 3, 3)).unwrap_or_default()));
    }
    Ok(())
}

/// Appends the modifiers of a paragraph, style or list level. The style itself is not among them.
pub fn encode(format: &ParagraphFormat, inherited: &ParagraphFormat, indexes: &Indexes, out: &mut Vec<u8>) {
    let right_to_left = format.right_to_left.or(inherited.right_to_left) == Some(true);
    // In Word 97 a change of direction doesn't move the text to the other side.
    if let Some(alignment) = format.alignment.or(turned_alignment(format, inherited)) {
        out.fitted(sprm::PJc80, mirrored(alignment, right_to_left).code().min(Alignment::Justify.code()));
    }
    // A list sets the indents of its level, so it comes before those of the paragraph.
    if let Some(level) = format.list_level {
        out.fitted(sprm::PIlvl, level);
    }
    if let Some(list) = format.list {
        out.fitted(sprm::PIlfo, list.0);
    }
    encode_tabs(format.tabs.as_slice(), out);
    let start = format.indent_left;
    let end = format.indent_right;
    let (left, right) = if right_to_left { (end, start) } else { (start, end) };
    if let Some(indent) = right {
        out.fitted(sprm::PDxaRight80, indent.0);
    }
    if let Some(indent) = left {
        out.fitted(sprm::PDxaLeft80, indent.0);
    }
    let frame = &format.frame;
    if frame.x_anchor.is_some() || frame.y_anchor.is_some() {
        out.fitted(sprm::PPc, codecs::position_code(frame.x_anchor, frame.y_anchor));
    }
    match frame.drop_cap {
        Some(DropCap::Dropped(lines)) => out.fitted(sprm::PDcs, lines << 3 | 1),
        Some(DropCap::InMargin(lines)) => out.fitted(sprm::PDcs, lines << 3 | 2),
        None => {}
    }
    encode_plain(format, indexes, out);
}

fn encode_tabs(tabs: &[TabStop], out: &mut Vec<u8>) {
    if tabs.is_empty() {
        return;
    }
    let (deleted, added): (Vec<TabStop>, Vec<TabStop>) = tabs.iter().partition(|stop| stop.kind == TabKind::Clear);
    let mut operand = Vec::new();
    for stops in [&deleted, &added] {
        operand.push(narrow(stops.len()));
        for stop in stops.iter() {
            operand.put(narrow::<i16>(stop.position.0));
        }
    }
    operand.extend(added.iter().map(|stop| narrow::<u8>(stop.kind.code() | stop.leader.code() << 3)));
    out.prl(sprm::PChgTabsPapx, &operand);
}

#[cfg(test)]
mod tests {
    use model::defaults;
    use model::sparse::Shareable;

    use super::*;

    #[test]
    fn each_property_of_the_table_has_a_neutral_value() {
        let known = defaults::PARAGRAPH.stated();
        // A paragraph that states nothing of a frame is in none.
        for (_, field) in TABLE.iter().filter(|&&(_, field)| field != "frame") {
            assert!(known.contains(field), "add {field} to model::defaults");
        }
    }

    #[test]
    fn each_property_with_a_neutral_value_is_written_and_read() {
        let mut papx = Vec::new();
        encode(&defaults::PARAGRAPH, ParagraphFormat::empty(), &Indexes::default(), &mut papx);
        let read = decode(&papx, &Indexes::default(), ParagraphFormat::empty(), |prl| panic!("{}", prl.sprm));
        assert_eq!(read, *defaults::PARAGRAPH);
    }
}
