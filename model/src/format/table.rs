//! The formatting of tables, rows and cells.

use crate::markup::{KeptProperties, MergeChange, Wrappers};
use crate::units::nearest;
use crate::{
    Alignment, Borders, FormatChange, Height, Margins, Name, Revision, Shading, TablePosition, TextFlow, Twips,
};

sparse! {
    /// The formatting of a table. A property that is `None` comes from its style.
    pub struct TableFormat {
        /// The table style.
        style: Option<Name>,
        /// Which of the style's regions apply.
        look: Option<TableLook>,
        /// The width that the table asks for when it is laid out anew.
        width: Option<Width>,
        /// Left, centre or right.
        alignment: Option<Alignment>,
        /// The distance from the margin to the text of the first column; from
        /// [`compatibility_mode`](crate::Settings::compatibility_mode) 15 on, to its edge.
        indent: Option<Twips>,
        /// The columns keep their widths whatever the cells hold.
        fixed_layout: Option<bool>,
        /// The lines around and between the cells.
        borders: Borders,
        /// The background.
        shading: Option<Shading>,
        /// The distances from each cell's edges to its text.
        cell_margins: Margins,
        /// Half the gap between cells.
        cell_spacing: Option<Twips>,
        /// The columns run from right to left.
        right_to_left: Option<bool>,
        /// Takes the table out of the flow of text.
        position: Option<TablePosition>,
        /// In a style: the rows in each band.
        rows_per_band: Option<u8>,
        /// In a style: the columns in each band.
        columns_per_band: Option<u8>,
        /// A tracked change of this formatting.
        changed: Option<FormatChange<TableFormat>>,
        /// The content controls and tags that it stands in.
        #[doc(hidden)]
        wrappers: Wrappers,
        /// The properties of DOCX that the model doesn't describe.
        #[doc(hidden)]
        kept: KeptProperties,
    }
}

sparse! {
    /// The formatting of a table row.
    pub struct RowFormat {
        /// The height.
        height: Option<Height>,
        /// The row is repeated at the top of each page.
        header: Option<bool>,
        /// The row is not split over pages.
        keep_together: Option<bool>,
        /// The row is a tracked insertion.
        inserted: Option<Revision>,
        /// The row is a tracked deletion.
        deleted: Option<Revision>,
        /// A tracked change of this formatting.
        changed: Option<FormatChange<RowFormat>>,
        /// The content controls and tags that it stands in.
        #[doc(hidden)]
        wrappers: Wrappers,
        /// The properties of DOCX that the model doesn't describe.
        #[doc(hidden)]
        kept: KeptProperties,
    }
}

sparse! {
    /// The formatting of a table cell. A property that is `None` comes from the table.
    pub struct CellFormat {
        /// The width that the cell asks for when the table is laid out anew.
        width: Option<Width>,
        /// The lines around and across it.
        borders: Borders,
        /// The background.
        shading: Option<Shading>,
        /// The distances from its edges to its text.
        margins: Margins,
        /// Where the text stands between top and bottom.
        vertical_alignment: Option<VerticalAlignment>,
        /// The direction of its text.
        text_flow: Option<TextFlow>,
        /// The column widens so that the text need not wrap.
        no_wrap: Option<bool>,
        /// The text is stretched or squeezed to its width.
        fit_text: Option<bool>,
        /// When empty, it adds nothing to the row's height.
        hide_mark: Option<bool>,
        /// The cell is a tracked insertion.
        inserted: Option<Revision>,
        /// The cell is a tracked deletion.
        deleted: Option<Revision>,
        /// A tracked change of this formatting.
        changed: Option<FormatChange<CellFormat>>,
        /// The content controls and tags that it stands in.
        #[doc(hidden)]
        wrappers: Wrappers,
        /// The properties of DOCX that the model doesn't describe.
        #[doc(hidden)]
        kept: KeptProperties,
        /// A tracked change of its merge with the cells above and below.
        #[doc(hidden)]
        merged: Option<Box<MergeChange>>,
    }
}

/// The width that a table or cell asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    /// What the content needs.
    Auto,
    /// This much.
    Fixed(Twips),
    /// A share of the available width, in fiftieths of a percent.
    Share(u16),
}

impl Width {
    /// A share of the available width.
    pub fn percent(percent: impl Into<f64>) -> Self {
        Self::Share(u16::try_from(nearest(percent.into() * 50.0).max(0)).unwrap_or(u16::MAX))
    }
}

choice! {
    /// Where text stands between the top and bottom of a cell or page.
    #[derive(Default)]
    pub enum VerticalAlignment {
        /// At the top.
        #[default]
        Top,
        /// In the middle.
        Center,
        /// At the bottom.
        Bottom,
        /// Spread over a page.
        Justify,
    }
}

/// Which regions of its style a table uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TableLook {
    /// The first row has its own look.
    pub first_row: bool,
    /// The last row has its own look.
    pub last_row: bool,
    /// The first column has its own look.
    pub first_column: bool,
    /// The last column has its own look.
    pub last_column: bool,
    /// Odd and even rows differ.
    pub banded_rows: bool,
    /// Odd and even columns differ.
    pub banded_columns: bool,
}
