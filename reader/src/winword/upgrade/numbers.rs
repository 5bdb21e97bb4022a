//! Gives each numbered paragraph and style of Word 6 the index of an item, in place of a list.

use model::{Font, Name};
use rustc_hash::FxHashMap;
use wire::record::{Wire, saturated};
use wire::winword::Cp;
use wire::winword::grpprl::{Grpprl, find};
use wire::winword::mapping::older::numbering::Item;
use wire::winword::older::Version;
use wire::winword::older::anld::{Anld, kind};

use wire::winword::mapping::Indexes;
use wire::winword::sprm;
use wire::winword::stored::{Stored, span_at, split_papx};
use wire::winword::stsh::Stsh;

use wire::winword::mapping::older::code_pages::CodePages;

/// The most items that a modifier can name.
const MOST_ITEMS: usize = 0x7FFF;
/// The index that stands for no list in Word 97.
const RESERVED: usize = 0x07FF;

pub struct Numbers<'a> {
    version: &'a Version,
    indexes: Indexes,
    pages: &'a CodePages<'a>,
    pub items: Vec<Item>,
    known: FxHashMap<String, usize>,
}

impl<'a> Numbers<'a> {
    pub fn new(version: &'a Version, fonts: &[Font], pages: &'a CodePages<'a>) -> Self {
        let indexes = Indexes::new(fonts.iter().map(|font| font.name.clone()).collect(), Vec::new(), 0);
        Self { version, indexes, pages, items: Vec::new(), known: FxHashMap::default() }
    }

    /// The modifier for a paragraph or style that has these of its own, over those of a style, in a section.
    fn modifier(&mut self, own: &[u8], sheet: &Stsh, istd: u16, sepx: &[u8]) -> Vec<u8> {
        let mut out = Vec::new();
        if find(own, sprm::PNLvlAnm).or(find(own, sprm::PAnld60)).is_none() {
            return out;
        }
        let all = [&sheet.inherited(istd).papx, own].concat();
        let kind = find(&all, sprm::PNLvlAnm).map_or(0, |prl| prl.operand[0]);
        let of_section = || Anld::of_outline(find(sepx, sprm::SOlstAnm60)?.operand, kind, self.version.width);
        let stated = find(&all, sprm::PAnld60).map(|prl| Anld::decode(&[prl.operand, &[0; Anld::SIZE]].concat()));
        let item = stated.or_else(of_section).unwrap_or_default().to_item(
            kind,
            self.version.width,
            &self.indexes,
            |font: Option<&Name>| self.pages.of_label(font.map(|font| self.indexes.ftc(font))),
        );
        let is_numbered = (1..=kind::PAUSE).contains(&kind) && self.items.len() < MOST_ITEMS;
        let index = is_numbered.then(|| {
            *self.known.entry(format!("{item:?}")).or_insert_with(|| {
                self.items.extend(vec![item; if self.items.len() + 1 == RESERVED { 2 } else { 1 }]);
                self.items.len()
            })
        });
        out.number(sprm::PIlfo, index.unwrap_or(0));
        out
    }

    pub fn paragraphs(&mut self, stored: &mut Stored, sheet: &Stsh) {
        let mut known = FxHashMap::default();
        for span in &mut stored.paragraphs {
            let section = stored
                .sections
                .get(span_at(&stored.sections, Cp(span.end.0 - 1)))
                .map(|section| section.set)
                .unwrap_or_default();
            span.set = *known.entry((span.set, section)).or_insert_with(|| {
                let papx = stored.pool.get(span.set);
                let (istd, own) = split_papx(papx);
                stored.pool.add(&[papx, &self.modifier(own, sheet, istd, stored.pool.get(section))].concat())
            });
        }
    }

    /// The modifier of each slot.
    pub fn styles(&mut self, sheet: &Stsh) -> Vec<Vec<u8>> {
        let slots = sheet.styles.iter().enumerate();
        slots
            .map(|(istd, std)| {
                std.as_ref().map(|std| self.modifier(&std.papx, sheet, saturated(istd), &[])).unwrap_or_default()
            })
            .collect()
    }
}
