//! Reads the drawing objects of Word 6.

use model::{Drawing, Limit, LossKind, Result, Story};
use wire::record::{Wire, saturated};
use wire::winword::Cp;
use wire::winword::fib::{Part, Table};
use wire::winword::mapping::older::primitives;

use super::text::Text;

impl Text<'_> {
    /// The drawing that is anchored at a position.
    pub fn primitive(&mut self, cp: Cp) -> Result<Option<Drawing>> {
        let anchor = self.anchors.primitives.remove(&cp);
        let bytes = anchor.and_then(|anchor| self.stored.attachments.get(saturated::<usize>(anchor.0.fc)));
        let (Some((_, mut index, in_header)), Some(Ok(mut drawing))) =
            (anchor, bytes.map(|bytes| primitives::decode(bytes)))
        else {
            self.lose(LossKind::Damage, "the shape of an anchor is missing");
            return Ok(None);
        };
        self.made += 16 * bytes.map_or(0, Vec::len);
        let mut outcome = self.limits.check(Limit::InflatedSize, self.made);
        let (part, table) = if in_header {
            (Part::HeaderTextBoxes, Table::PlcfHdrtxbxTxt)
        } else {
            (Part::TextBoxes, Table::PlcftxbxTxt)
        };
        primitives::visit_mut(&mut drawing.shape, &mut |shape| {
            let Some(text) = shape.text.as_mut().filter(|_| outcome.is_ok()) else { return };
            let [start, end] = <[Cp; 2]>::at(self.stored.table(table), index * Cp::SIZE).unwrap_or_default();
            index += 1;
            // Its last mark is no part of it.
            outcome = self
                .inner_story(part, start..Cp(end.0.saturating_sub(1)), Story::TextBox)
                .map(|blocks| text.blocks = blocks);
        });
        outcome.map(|()| Some(drawing))
    }
}
