//! What each format can hold.

use model::{Format, ImageFormat};

/// What a format can hold, where the formats differ.
pub struct Capabilities {
    pub format: Format,
    /// There is formatting beneath all styles. Otherwise there are only default fonts.
    pub document_defaults: bool,
    /// Every reader applies table styles. Otherwise their formatting is also stated directly.
    pub table_styles_apply: bool,
    /// Tables have a grid. Otherwise each row states its own edges and formatting.
    pub table_grid: bool,
    /// Styles are known by number: the built-in ones have fixed slots, and a style can't state what is preserved when
    /// it is applied.
    pub numbered_styles: bool,
    /// A list's label stores its numbers apart from its text, and a bullet is one character.
    pub binary_labels: bool,
    /// Languages are Windows ids, not tags.
    pub language_ids: bool,
    /// The shading patterns in steps of 2.5 percent.
    pub fine_tints: bool,
    /// Images are stored without their file headers.
    pub headerless_images: bool,
    /// The image formats that are stored as they are.
    pub images: &'static [ImageFormat],
    /// The longest name of a font, in UTF-16 units.
    pub font_name: usize,
    /// The latest version of Word whose layout rules it can ask for.
    pub compatibility_mode: u8,
    pub styles: usize,
    pub lists: usize,
    pub bookmarks: usize,
    pub cells_in_row: usize,
}

const DOCX: Capabilities = Capabilities {
    format: Format::Docx,
    document_defaults: true,
    table_styles_apply: true,
    table_grid: true,
    numbered_styles: false,
    binary_labels: false,
    language_ids: false,
    fine_tints: false,
    headerless_images: false,
    images: {
        use ImageFormat::*;
        &[Png, Jpeg, Bmp, Gif, Tiff, Wmf, Emf, Pict]
    },
    font_name: 255,
    compatibility_mode: 15,
    styles: usize::MAX,
    lists: usize::MAX,
    bookmarks: usize::MAX,
    cells_in_row: 63,
};

const WORD_97: Capabilities = Capabilities {
    format: Format::Word97,
    document_defaults: false,
    table_styles_apply: false,
    table_grid: false,
    numbered_styles: true,
    binary_labels: true,
    language_ids: true,
    fine_tints: true,
    headerless_images: true,
    images: {
        use ImageFormat::*;
        &[Png, Jpeg, Bmp, Wmf, Emf, Pict]
    },
    font_name: 31,
    compatibility_mode: 11,
    styles: 0x0FFD - 15,
    lists: 0x07FE,
    bookmarks: 0x3FFB,
    cells_in_row: 63,
};

/// Plain text takes what it needs from a document that is as rich as any.
const TEXT: Capabilities = Capabilities { format: Format::Text, fine_tints: true, cells_in_row: usize::MAX, ..DOCX };

pub fn of(format: Format) -> &'static Capabilities {
    match format {
        Format::Word97 => &WORD_97,
        Format::Docx => &DOCX,
        _ => &TEXT,
    }
}
