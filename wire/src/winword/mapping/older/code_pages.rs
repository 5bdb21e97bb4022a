//! Tells the code page of each run of text.

use model::Font;
use rustc_hash::FxHashMap;

use crate::winword::older::languages::{MAC_ROMAN, MACINTOSH, page_of_edition, page_of_file, page_of_language};

use crate::code_page::CodePage;
use crate::font_pages::{page_of_set, unmarked};
use crate::record::bits;
use crate::winword::fib::FibBase;
use crate::winword::grpprl::find;
use crate::winword::stored::{Stored, split_papx};
use crate::winword::stsh::Stsh;
use crate::winword::{Cp, sprm};

/// What decides the page of a run, in this order: the user, its font, the edition, its language, and the file.
pub struct CodePages<'a> {
    named: Option<CodePage>,
    of_fonts: Vec<Option<CodePage>>,
    of_edition: Option<CodePage>,
    is_mac: bool,
    of_file: CodePage,
    sheet: &'a Stsh,
}

/// The page that a font stands for, if it does for any.
pub fn page_of_font(font: &Font) -> Option<CodePage> {
    page_of_set(font.character_set).or(unmarked(&font.name).1)
}

impl<'a> CodePages<'a> {
    /// Takes a file's FIB, fonts and styles, and the page that the user has named.
    pub fn new(base: &FibBase, fonts: &[Font], sheet: &'a Stsh, named: Option<CodePage>) -> Self {
        let of_file = Some(page_of_file(base)).filter(|&page| page != MAC_ROMAN).unwrap_or(CodePage::WESTERN);
        let of_fonts = fonts.iter().map(page_of_font).collect();
        Self { named, of_fonts, of_edition: page_of_edition(base), is_mac: base.chs == MACINTOSH, of_file, sheet }
    }

    /// The page of the label of a numbered paragraph, which may have a font of its own.
    pub fn of_label(&self, ftc: Option<u16>) -> CodePage {
        self.choose(ftc, self.is_mac, None)
    }

    fn choose(&self, ftc: Option<u16>, is_mac: bool, lid: Option<u16>) -> CodePage {
        let of_font = ftc.and_then(|ftc| *self.of_fonts.get(usize::from(ftc))?);
        let symbol = of_font.filter(|&page| page == CodePage::SYMBOL);
        let stated = symbol.or(self.named).or(of_font).or(self.of_edition).or(is_mac.then_some(MAC_ROMAN));
        stated.or(lid.and_then(page_of_language)).unwrap_or(self.of_file)
    }

    fn of_run(&self, chpx: &[u8], istd: u16) -> CodePage {
        let own = find(chpx, sprm::CIstd).map(|prl| bits(prl.unsigned(), 0, 16));
        let of_characters = own.map(|istd| self.sheet.inherited(istd)).unwrap_or_default();
        let all = [&self.sheet.inherited(istd).chpx, &of_characters.chpx, chpx].concat();
        let number = |sprm| find(&all, sprm).map(|prl| bits(prl.unsigned(), 0, 16));
        let is_bidi = number(sprm::CFBiDi) == Some(1);
        let ftc = number(sprm::CFtcBi).filter(|_| is_bidi).or(number(sprm::CRgFtc0)).or(number(sprm::CFtc));
        let set = find(&all, sprm::CChs).filter(|prl| prl.operand[0] != 0).and_then(|prl| prl.at::<u16>(1));
        let is_mac = set.map_or(self.is_mac, |set| set == MACINTOSH);
        self.choose(ftc.or(Some(self.sheet.fonts[0])), is_mac, number(if is_bidi { sprm::CLidBi } else { sprm::CLid }))
    }

    /// The end of each stretch of text that has one paragraph and one set of modifiers, with those and its page.
    pub fn runs<'s>(&self, stored: &'s Stored) -> impl Iterator<Item = (Cp, &'s [u8], CodePage)> {
        let mut characters = stored.characters.iter().peekable();
        let mut paragraphs = stored.paragraphs.iter().peekable();
        let mut known = FxHashMap::default();
        std::iter::from_fn(move || {
            let span = **characters.peek()?;
            let paragraph = paragraphs.peek().copied();
            let (end, istd) =
                paragraph.map_or((span.end, 0), |own| (own.end.min(span.end), split_papx(stored.pool.get(own.set)).0));
            characters.next_if(|span| span.end <= end);
            paragraphs.next_if(|span| span.end <= end);
            let chpx = stored.pool.get(span.set);
            Some((end, chpx, *known.entry((span.set, istd)).or_insert_with(|| self.of_run(chpx, istd))))
        })
    }
}
