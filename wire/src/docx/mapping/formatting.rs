//! The elements that state formatting, in the schema's order. Each is declared once, for reading and writing.
//!
//! The reference to a style comes first among the properties, and is left to the reader and the writer.

use model::markup::KeptProperties;
use model::{Borders, CellFormat, CharFormat, Margins, ParagraphFormat, RowFormat, TableFormat};

use super::codecs::{self, Codec, Source};
use crate::codes::Coded;
use crate::docx::xml::Xml;

/// Formatting that is stored as a sequence of elements.
pub trait Elements {
    /// Takes in an element without children. Returns whether it is one of this kind of formatting.
    fn read(&mut self, element: &str, source: &dyn Source) -> bool;
    /// Appends the elements for what is stated.
    fn write(&self, xml: &mut Xml);
}

/// Each entry is an element, with other names that it is read by. Then come either its attributes, each with its
/// codec and field, or the function that writes its children, which the reader takes in by itself. After `where`
/// stands the field with the properties that are carried unread.
macro_rules! elements {
    ($($type:ty $(where $kept:ident)? {
        $($element:literal $(| $alias:literal)* $({ $($attribute:literal $codec:ident $($field:ident).+),* })? $(=> $children:expr)?,)*
    })*) => {$(
        impl Elements for $type {
            fn read(&mut self, element: &str, source: &dyn Source) -> bool {
                match element {
                    $($element $(| $alias)* => {
                        $($(if let Some(value) = <codecs::$codec as Codec<_>>::read(source, $attribute) {
                            self.$($field).+ = Some(value);
                        })*)?
                    })*
                    _ => return false,
                }
                true
            }

            fn write(&self, xml: &mut Xml) {
                $(
                    $(if $(self.$($field).+.is_some())||* {
                        xml.open($element);
                        $(if let Some(value) = &self.$($field).+ {
                            <codecs::$codec as Codec<_>>::write(value, $attribute, xml);
                        })*
                        xml.end();
                    })?
                    $(let children: fn(&Self, &mut Xml) = $children;
                    xml.group($element, |xml| children(self, xml));)?
                )*
                $(write_kept(&self.$kept, xml);)?
            }
        }
    )*};
}

/// Appends properties that name no relationships.
fn write_kept(kept: &KeptProperties, xml: &mut Xml) {
    for property in kept.as_slice() {
        xml.raw(property.markup());
    }
}

fn numbering(format: &ParagraphFormat, xml: &mut Xml) {
    xml.optional_value("ilvl", format.list_level).optional_value("numId", format.list.map(|list| list.0));
}

fn tabs(format: &ParagraphFormat, xml: &mut Xml) {
    for stop in format.tabs.as_slice() {
        let leader = Some(stop.leader).filter(|&leader| leader != model::TabLeader::None).map(Coded::name);
        xml.open("tab").attribute("val", stop.kind.name()).optional("leader", leader);
        xml.attribute("pos", stop.position.0).end();
    }
}

fn paragraph_borders(format: &ParagraphFormat, xml: &mut Xml) {
    let mut borders = format.borders.clone();
    let between = borders.inside_horizontal.take();
    borders.write(xml);
    if let Some(border) = between {
        codecs::Line::write(&border, "val", xml.open("between"));
        xml.end();
    }
}

fn overlap(format: &TableFormat, xml: &mut Xml) {
    xml.optional("val", format.position.as_ref().filter(|position| position.no_overlap).map(|_| "never"));
}

elements! {
    CharFormat where kept {
        "rFonts" {
            "hint" Choice script_hint, "ascii" FontName font, "eastAsia" FontName font_east_asian,
            "hAnsi" FontName font_non_ascii, "cs" FontName font_complex
        },
        "b" { "val" Flag bold },
        "bCs" { "val" Flag bold_complex },
        "i" { "val" Flag italic },
        "iCs" { "val" Flag italic_complex },
        "caps" { "val" Flag caps },
        "smallCaps" { "val" Flag small_caps },
        "strike" { "val" Flag strike },
        "dstrike" { "val" Flag double_strike },
        "outline" { "val" Flag outline },
        "shadow" { "val" Flag shadow },
        "emboss" { "val" Flag emboss },
        "imprint" { "val" Flag imprint },
        "noProof" { "val" Flag no_proofing },
        "snapToGrid" { "val" Flag snap_to_grid },
        "vanish" { "val" Flag hidden },
        "webHidden" { "val" Flag web_hidden },
        "color" { "val" Colour color },
        "spacing" { "val" Length spacing },
        "w" { "val" Number scale },
        "kern" { "val" HalfPoints kerning },
        "position" { "val" HalfPoints raise },
        "sz" { "val" HalfPoints size },
        "szCs" { "val" HalfPoints size_complex },
        "highlight" { "val" Choice highlight },
        "u" { "val" Choice underline, "color" Colour underline_color },
        "effect" { "val" Choice animation },
        "bdr" { "val" Line border },
        "shd" { "val" Background shading },
        "fitText" { "val" Fit fit_text },
        "vertAlign" { "val" Choice baseline },
        "rtl" { "val" Flag right_to_left },
        "cs" { "val" Flag complex_script },
        "em" { "val" Choice emphasis },
        "lang" { "val" Text language, "eastAsia" Text language_east_asian, "bidi" Text language_complex },
        "eastAsianLayout" { "id" Layout east_asian_layout },
        "specVanish" { "val" Flag style_separator },
    }
    ParagraphFormat where kept {
        "keepNext" { "val" Flag keep_with_next },
        "keepLines" { "val" Flag keep_together },
        "pageBreakBefore" { "val" Flag page_break_before },
        "framePr" {
            "dropCap" Initial frame.drop_cap, "w" Length frame.width, "h" RuledHeight frame.height,
            "vSpace" Length frame.vertical_gap, "hSpace" Length frame.horizontal_gap, "wrap" Choice frame.wrap,
            "hAnchor" Choice frame.x_anchor, "vAnchor" Choice frame.y_anchor, "x" X frame.x, "y" Y frame.y,
            "anchorLock" Switch frame.locked
        },
        "widowControl" { "val" Flag widow_control },
        "numPr" => numbering,
        "suppressLineNumbers" { "val" Flag no_line_numbers },
        "pBdr" => paragraph_borders,
        "shd" { "val" Background shading },
        "tabs" => tabs,
        "suppressAutoHyphens" { "val" Flag no_hyphenation },
        "kinsoku" { "val" Flag east_asian_line_breaks },
        "wordWrap" { "val" Flag word_wrap },
        "overflowPunct" { "val" Flag hanging_punctuation },
        "topLinePunct" { "val" Flag compress_initial_punctuation },
        "autoSpaceDE" { "val" Flag space_around_latin },
        "autoSpaceDN" { "val" Flag space_around_digits },
        "bidi" { "val" Flag right_to_left },
        "adjustRightInd" { "val" Flag adjust_right_indent },
        "snapToGrid" { "val" Flag snap_to_grid },
        "spacing" {
            "before" Length space_before, "beforeLines" Number space_before_lines,
            "beforeAutospacing" Switch auto_space_before, "after" Length space_after,
            "afterLines" Number space_after_lines, "afterAutospacing" Switch auto_space_after, "line" Spacing line_spacing
        },
        "ind" {
            "left" Length indent_left, "leftChars" Characters indent_left_chars, "right" Length indent_right,
            "rightChars" Characters indent_right_chars, "firstLine" FirstLine indent_first_line,
            "firstLineChars" FirstLineCharacters indent_first_line_chars
        },
        "contextualSpacing" { "val" Flag contextual_spacing },
        "mirrorIndents" { "val" Flag mirror_indents },
        "suppressOverlap" { "val" Flag frame.no_overlap },
        "jc" { "val" Choice alignment },
        "textDirection" { "val" Choice frame.text_flow },
        "textAlignment" { "val" Choice character_alignment },
        "textboxTightWrap" { "val" Text tight_wrap },
        "outlineLvl" { "val" Number outline_level },
    }
    Borders {
        "top" { "val" Line top },
        "left" | "start" { "val" Line left },
        "bottom" { "val" Line bottom },
        "right" | "end" { "val" Line right },
        "insideH" | "between" { "val" Line inside_horizontal },
        "insideV" { "val" Line inside_vertical },
        "tl2br" { "val" Line diagonal_down },
        "tr2bl" { "val" Line diagonal_up },
    }
    Margins {
        "top" { "w" Fixed top },
        "left" | "start" { "w" Fixed left },
        "bottom" { "w" Fixed bottom },
        "right" | "end" { "w" Fixed right },
    }
    TableFormat where kept {
        "tblpPr" { "" Floating position },
        "tblOverlap" => overlap,
        "bidiVisual" { "val" WordFlag right_to_left },
        "tblStyleRowBandSize" { "val" Number rows_per_band },
        "tblStyleColBandSize" { "val" Number columns_per_band },
        "tblW" { "w" Preferred width },
        "jc" { "val" Choice alignment },
        "tblCellSpacing" { "w" Fixed cell_spacing },
        "tblInd" { "w" Fixed indent },
        "tblBorders" => |format, xml| format.borders.write(xml),
        "shd" { "val" Background shading },
        "tblLayout" { "type" FixedLayout fixed_layout },
        "tblCellMar" => |format, xml| format.cell_margins.write(xml),
        "tblLook" { "val" Look look },
    }
    RowFormat where kept {
        "cantSplit" { "val" WordFlag keep_together },
        "trHeight" { "val" RuledHeight height },
        "tblHeader" { "val" WordFlag header },
    }
    // The width comes before the cell's span and merge, so it is written with those.
    CellFormat where kept {
        "tcBorders" => |format, xml| format.borders.write(xml),
        "shd" { "val" Background shading },
        "noWrap" { "val" WordFlag no_wrap },
        "tcMar" => |format, xml| format.margins.write(xml),
        "textDirection" { "val" Choice text_flow },
        "tcFitText" { "val" WordFlag fit_text },
        "vAlign" { "val" Choice vertical_alignment },
        "hideMark" { "val" WordFlag hide_mark },
    }
}
