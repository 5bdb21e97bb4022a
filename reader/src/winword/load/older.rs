//! What loading has left to do before Word 97, once the pieces are merged in.

use model::{Limit, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use wire::code_page::CodePage;
use wire::record::{Wire, saturated};
use wire::winword::fib::Table;
use wire::winword::grpprl::Prls;
use wire::winword::links::{BEYOND, sized};
use wire::winword::older::Version;
use wire::winword::sprm::Group;
use wire::winword::stored::SetId;

use super::{Loader, losses};

/// About how many bytes of its styles a modifier may have to be compared with.
const OF_STYLES: usize = 4096;

impl Loader<'_> {
    /// Works out what a fast save has left in the terms of pieces.
    pub(super) fn resolve(&mut self, version: &Version) -> Result<()> {
        if self.stored.fib.is_fast_saved() {
            let sheet = version.decode_styles(self.stored.table(Table::Stshf), CodePage::WESTERN, |_| true)?;
            let sets = self.stored.characters.iter().map(|span| span.set).collect::<FxHashSet<_>>();
            let changes_picture =
                |set: &SetId| Prls(self.stored.pool.get(*set)).any(|prl| prl.sprm.group() == Group::Picture);
            let count = sets.iter().filter(|set| changes_picture(set)).count();
            self.report.lose_many(losses::PICTURE_CHANGE, None, count);
            // Each modifier is worked out from those before it, so a long list counts many times.
            for set in self.stored.paragraphs.iter().map(|span| span.set).chain(sets).collect::<FxHashSet<_>>() {
                let size = self.stored.pool.get(set).len();
                self.count(size.saturating_mul(size + OF_STYLES) / 16)?;
            }
            version.resolve(&mut self.stored, &sheet);
        }
        Ok(())
    }

    /// Keeps the print record that Word 6 for the Macintosh may give the next section.
    pub(super) fn print_record(&mut self, offset: usize) {
        /// It starts with this size and one more word. The 120 bytes of a Macintosh's TPrint follow.
        const SIZE: usize = 124;
        match self.main.get(offset..).and_then(|rest| rest.get(..SIZE)) {
            Some(record) if usize::from(u16::decode(record)) == SIZE => {
                self.usage.used_in_main.push(offset..offset + SIZE);
                self.stored.print_records.insert(self.stored.sections.len(), record.into());
            }
            _ => self.usage.unfollowed.push(offset),
        }
    }

    /// Moves the pictures from the main stream to where later versions have them.
    pub(super) fn pictures(&mut self) -> Result<()> {
        let mut moved = FxHashMap::default();
        self.stored.relocate(|location, _| {
            let Some(block) = sized(self.main, location).filter(|_| location > 0) else {
                self.report.lose_many(losses::PICTURE, None, (location > 0).into());
                self.usage.unfollowed.push(location);
                return Ok(BEYOND);
            };
            let new = *moved.entry(location).or_insert_with(|| {
                self.usage.used_in_main.push(location..location + block.len());
                self.data.extend_from_slice(block);
                saturated(self.data.len() - block.len())
            });
            self.input.limits.check(Limit::InflatedSize, self.data.len()).map(|()| new)
        })
    }
}
