//! Reads the drawing objects of Word 6.

use model::{Drawing, Limit, Result, Story};
use wire::record::{Wire, saturated};
use wire::winword::Cp;
use wire::winword::fib::{Part, Table};
use wire::winword::mapping::older::primitives;

use super::drawings::MISSING;
use super::text::Text;

/// About how many times larger a drawing is in the model than in the file.
const GROWTH: usize = 16;

impl Text<'_> {
    /// The drawing that is anchored at a position.
    pub fn primitive(&mut self, cp: Cp) -> Result<Option<Drawing>> {
        let found = self.anchors.primitives.remove(&cp).and_then(|anchor| {
            let bytes = self.stored.attachments.get(saturated::<usize>(anchor.fdoa.fc))?;
            Some((
                anchor,
                bytes.len(),
                primitives::decode_with_losses(bytes, &mut |cause| self.report.lose(cause, self.place)).ok()?,
            ))
        });
        let Some((anchor, size, mut drawing)) = found else {
            self.lose(MISSING);
            return Ok(None);
        };
        self.made += GROWTH * size;
        self.limits.check(Limit::InflatedSize, self.made)?;
        let (part, table) = if anchor.in_header {
            (Part::HeaderTextBoxes, Table::PlcfHdrtxbxTxt)
        } else {
            (Part::TextBoxes, Table::PlcftxbxTxt)
        };
        let mut index = anchor.first_text;
        let mut outcome = Ok(());
        primitives::visit_mut(&mut drawing.shape, &mut |shape| {
            let Some(text) = shape.text.as_mut().filter(|_| outcome.is_ok()) else { return };
            let [start, end] = <[Cp; 2]>::at(self.stored.table(table), index * Cp::SIZE).unwrap_or_default();
            index += 1;
            // Its last mark is no part of it.
            match self.inner_story(part, start..Cp(end.0.saturating_sub(1)), Story::TextBox) {
                Ok(blocks) => text.blocks = blocks,
                Err(error) => outcome = Err(error),
            }
        });
        outcome.map(|()| Some(drawing))
    }
}
