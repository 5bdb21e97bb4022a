//! Resolves the formatting of characters that is relative to their paragraph's style, from Word 97 on.

use model::Result;
use rustc_hash::FxHashMap;
use wire::winword::Cp;
use wire::winword::fib::Table;
use wire::winword::links::data_location;
use wire::winword::stored::{SetId, Span, extend_to, span_at, split_papx};
use wire::winword::stsh::{Inherited, Stsh};

use super::Loader;
use super::resolve::characters::{Context, is_relative, scale_picture, times_new_roman};

/// The style sheet, which is read when the first modifier needs it.
#[derive(Default)]
pub struct Styles(Option<Stsh>);

impl Styles {
    /// A sheet that can't be read has no styles here. Reading the document says what is wrong with it.
    pub fn sheet(&mut self, table: &[u8]) -> &Stsh {
        self.0.get_or_insert_with(|| Stsh::decode(table).unwrap_or_default())
    }

    pub fn inherited(&mut self, table: &[u8], istd: u16) -> Inherited {
        self.sheet(table).inherited(istd)
    }
}

impl Loader<'_> {
    /// A run is split where the paragraph's style changes its result.
    pub(super) fn resolve_characters(&mut self) -> Result<()> {
        let times_new_roman = times_new_roman(self.stored.table(Table::SttbfFfn));
        let mut known = FxHashMap::<(SetId, u16), SetId>::default();
        let mut start = Cp(0);
        for mut span in std::mem::take(&mut self.stored.characters) {
            if !self.relative_sets.contains(&span.set) {
                self.stored.characters.push(span);
                start = span.end;
                continue;
            }
            let chpx = self.stored.pool.get(span.set);
            let location = data_location(&self.stored.text[start.0..span.end.0], chpx);
            let mut made = chpx.len();
            let data_size = self.data.len();
            if let Some(scaled) = scale_picture(chpx, location, self.data) {
                span.set = self.stored.pool.add(&scaled);
                made += self.data.len() - data_size;
            }
            self.count(made)?;
            let first = start;
            while start < span.end {
                let paragraph = self.stored.paragraphs.get(span_at(&self.stored.paragraphs, start)).copied();
                let istd = paragraph.map_or(0, |paragraph| split_papx(self.stored.pool.get(paragraph.set)).0);
                let set = match known.get(&(span.set, istd)) {
                    Some(&set) => set,
                    None => self.resolved(span.set, istd, times_new_roman)?,
                };
                known.insert((span.set, istd), set);
                let end = paragraph.map_or(span.end, |paragraph| paragraph.end.min(span.end));
                if start == first {
                    self.stored.characters.push(Span { end, set });
                } else {
                    extend_to(&mut self.stored.characters, end, set);
                }
                start = end;
            }
        }
        Ok(())
    }

    fn resolved(&mut self, set: SetId, istd: u16, times_new_roman: Option<u32>) -> Result<SetId> {
        let chpx = self.stored.pool.get(set).to_vec();
        if !is_relative(&chpx) {
            return Ok(set);
        }
        let style = self.styles.inherited(self.stored.table(Table::Stshf), istd).chpx;
        // Each modifier is worked out from those before it, so a long list counts many times.
        self.count(chpx.len().saturating_mul(chpx.len() + style.len()))?;
        let sheet = self.styles.sheet(self.stored.table(Table::Stshf));
        let resolved = Context { sheet, style: &style, times_new_roman }.resolve(&chpx);
        Ok(self.stored.pool.add(&resolved))
    }
}
