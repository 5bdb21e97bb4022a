//! What formatting comes to once inheritance is followed.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::sparse::Sparse;
use crate::{CharFormat, Name, ParagraphFormat, Style, StyleKind, StyleSheet};

/// The toggle properties, which a character style reverses where others replace.
pub const TOGGLES: [fn(&mut CharFormat) -> &mut Option<bool>; 12] = [
    |format| &mut format.bold,
    |format| &mut format.bold_complex,
    |format| &mut format.italic,
    |format| &mut format.italic_complex,
    |format| &mut format.caps,
    |format| &mut format.small_caps,
    |format| &mut format.strike,
    |format| &mut format.outline,
    |format| &mut format.shadow,
    |format| &mut format.emboss,
    |format| &mut format.imprint,
    |format| &mut format.hidden,
];

/// A style sheet in which each style holds what it inherits from other styles.
pub struct Cascade {
    styles: FxHashMap<Name, Style>,
    /// The sheet's default character formatting.
    pub default_character: CharFormat,
    /// The sheet's default paragraph formatting.
    pub default_paragraph: ParagraphFormat,
}

impl Cascade {
    /// Follows the inheritance of every style. A loop is cut where it closes.
    pub fn new(sheet: &StyleSheet) -> Self {
        let stated: FxHashMap<&Name, &Style> = sheet.styles.iter().rev().map(|style| (&style.name, style)).collect();
        let mut styles = FxHashMap::<Name, Style>::with_capacity_and_hasher(stated.len(), FxBuildHasher);
        let mut met = FxHashSet::default();
        for style in &sheet.styles {
            let mut unresolved = Vec::new();
            let mut next = Some(style);
            while let Some(style) = next.filter(|style| met.insert(&style.name)) {
                unresolved.push(style);
                next = style.based_on.as_ref().and_then(|base| stated.get(base).copied());
            }
            for style in unresolved.into_iter().rev() {
                let base =
                    style.based_on.as_ref().and_then(|base| styles.get(base).or_else(|| stated.get(base).copied()));
                styles.insert(style.name.clone(), base.map_or_else(|| style.clone(), |base| inherit(base, style)));
            }
        }
        Self {
            styles,
            default_character: sheet.default_character.clone(),
            default_paragraph: sheet.default_paragraph.clone(),
        }
    }

    /// The style of this name, or the default one of its kind, with all that it inherits from other styles.
    pub fn style(&self, name: Option<&Name>, kind: StyleKind) -> Option<&Style> {
        self.styles.get(name.map_or(kind.default_style(), Name::as_str)).filter(|style| style.kind == kind)
    }

    /// All that holds for a paragraph, apart from what its list level and table style add.
    pub fn paragraph(&self, direct: &ParagraphFormat) -> ParagraphFormat {
        let mut format = self.default_paragraph.clone();
        if let Some(style) = self.style(direct.style.as_ref(), StyleKind::Paragraph) {
            format.overlay(&style.paragraph);
        }
        format.overlay(direct);
        format
    }

    /// All that holds for a run in a paragraph of this style, apart from what a table style adds.
    pub fn character(&self, paragraph_style: Option<&Name>, direct: &CharFormat) -> CharFormat {
        let mut format = self.default_character.clone();
        if let Some(style) = self.style(paragraph_style, StyleKind::Paragraph) {
            format.overlay(&style.character);
        }
        if let Some(style) = self.style(direct.style.as_ref(), StyleKind::Character) {
            let mut above = style.character.clone();
            for toggle in TOGGLES {
                if toggle(&mut above).take() == Some(true) {
                    *toggle(&mut format) = Some(*toggle(&mut format) != Some(true));
                }
            }
            format.overlay(&above);
        }
        format.overlay(direct);
        format
    }
}

fn inherit(base: &Style, style: &Style) -> Style {
    let mut whole = Style {
        name: style.name.clone(),
        aliases: style.aliases.clone(),
        based_on: style.based_on.clone(),
        next: style.next.clone(),
        linked: style.linked.clone(),
        character: base.character.overlaid(&style.character),
        paragraph: base.paragraph.overlaid(&style.paragraph),
        table: base.table.overlaid(&style.table),
        row: base.row.overlaid(&style.row),
        cell: base.cell.overlaid(&style.cell),
        regions: base.regions.clone(),
        ..*style
    };
    for (region, format) in &style.regions {
        whole.regions.entry(*region).or_default().overlay(format);
    }
    whole
}
