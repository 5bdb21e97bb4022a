//! What each format can hold.

use model::{Format, ImageFormat, Story};

use wire::winword::older;

/// The changes that a format tracks. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tracking {
    None,
    Text,
    Formatting,
    Moves,
}

/// The notes of a format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notes {
    None,
    /// Either footnotes or endnotes.
    OneKind,
    BothKinds,
}

/// The pictures of a format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Images {
    None,
    /// Windows metafiles, whose bitmaps may take so many bytes in all.
    Metafiles {
        room: u32,
    },
    Any,
}

/// How a format stores text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    OnePage,
    /// Each font has a code page.
    ByFont,
    Unicode,
}

/// What a format can hold, where the formats differ.
pub struct Capabilities {
    pub format: Format,
    pub tracking: Tracking,
    pub comments: bool,
    pub drawings: bool,
    /// Floating shapes stay as far as they are lines, boxes, ellipses and polygons.
    pub primitives: bool,
    pub frames: bool,
    pub fields: bool,
    /// Whether a story can have the field with a keyword, unless all can have any.
    pub only_fields: Option<fn(&str, Story) -> bool>,
    /// Fields past so many keep only their results, where not all can be had.
    pub most_fields: usize,
    pub hidden_text: bool,
    pub notes: Notes,
    pub pictures: Images,
    pub encoding: Encoding,
    pub forms: bool,
    pub objects: bool,
    /// Charts, SmartArt, equations and readings above text stay what they are.
    pub originals: bool,
    /// Macros, variables, a glossary, a background and protection.
    pub extras: bool,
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
    /// The longest name of a bookmark.
    pub bookmark_name: usize,
    /// The bytes of the names of all bookmarks, each with its length.
    pub bookmark_bytes: usize,
    pub cells_in_row: usize,
}

impl Capabilities {
    /// Whether it is one of the binary formats of Word for Windows.
    pub fn is_binary(&self) -> bool {
        !matches!(self.format, Format::Docx | Format::Text | Format::Write | Format::WordDos)
    }
}

const DOCX: Capabilities = Capabilities {
    format: Format::Docx,
    tracking: Tracking::Moves,
    comments: true,
    drawings: true,
    primitives: false,
    frames: true,
    fields: true,
    only_fields: None,
    most_fields: usize::MAX,
    hidden_text: true,
    notes: Notes::BothKinds,
    pictures: Images::Any,
    encoding: Encoding::Unicode,
    forms: true,
    objects: true,
    originals: true,
    extras: true,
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
    bookmark_name: 40,
    bookmark_bytes: usize::MAX,
    cells_in_row: 63,
};

const WORD_97: Capabilities = Capabilities {
    format: Format::Word97,
    tracking: Tracking::Formatting,
    originals: false,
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
    bookmarks: 0x3FFA,
    ..DOCX
};

const WORD_95: Capabilities = Capabilities {
    format: Format::Word95,
    tracking: Tracking::Text,
    drawings: false,
    primitives: true,
    only_fields: Some(|keyword, _| older::WORD_95.knows_field(keyword)),
    pictures: Images::Metafiles { room: 24 << 20 },
    encoding: Encoding::ByFont,
    forms: false,
    // Those that find no slot become direct formatting, and the lists are made anew.
    styles: usize::MAX,
    lists: usize::MAX,
    bookmark_bytes: 0xFFFD,
    cells_in_row: older::modifiers::MOST_CELLS,
    ..WORD_97
};

const WORD_6: Capabilities = Capabilities {
    format: Format::Word6,
    only_fields: Some(|keyword, _| older::WORD_6.knows_field(keyword)),
    ..WORD_95
};

const WORD_2: Capabilities = Capabilities {
    format: Format::WinWord2,
    primitives: false,
    only_fields: Some(|keyword, _| older::WORD_2.knows_field(keyword)),
    // A table has less than 64 KiB, and a field takes 18 bytes of it.
    most_fields: 3000,
    notes: Notes::OneKind,
    pictures: Images::Metafiles { room: 12 << 20 },
    bookmarks: 10_000,
    bookmark_name: 20,
    ..WORD_95
};

const WORD_1: Capabilities = Capabilities {
    format: Format::WinWord1,
    only_fields: Some(|keyword, _| older::WORD_1.knows_field(keyword)),
    objects: false,
    ..WORD_2
};

/// Plain text takes what it needs from a document that is as rich as any.
const TEXT: Capabilities = Capabilities {
    format: Format::Text,
    tracking: Tracking::None,
    comments: false,
    drawings: false,
    fields: false,
    // It has no result to show.
    only_fields: Some(|keyword, _| keyword != "SYMBOL"),
    forms: false,
    objects: false,
    originals: false,
    extras: false,
    fine_tints: true,
    cells_in_row: usize::MAX,
    ..DOCX
};

const WORD_DOS: Capabilities = Capabilities {
    format: Format::WordDos,
    tracking: Tracking::Text,
    frames: false,
    only_fields: Some(|keyword, _| matches!(keyword, "PAGE" | "DATE" | "TIME")),
    notes: Notes::OneKind,
    pictures: Images::None,
    encoding: Encoding::OnePage,
    table_styles_apply: false,
    compatibility_mode: 11,
    bookmarks: 0x3FFA,
    bookmark_name: 31,
    ..TEXT
};

const WRITE: Capabilities = Capabilities {
    format: Format::Write,
    tracking: Tracking::None,
    only_fields: Some(|keyword, story| keyword == "PAGE" && matches!(story, Story::Header | Story::Footer)),
    hidden_text: false,
    notes: Notes::None,
    pictures: Images::Metafiles { room: 6 << 20 },
    encoding: Encoding::ByFont,
    objects: true,
    font_name: 31,
    bookmarks: 0,
    ..WORD_DOS
};

pub fn of(format: Format) -> &'static Capabilities {
    match format {
        Format::Word97 => &WORD_97,
        Format::Word95 => &WORD_95,
        Format::Word6 => &WORD_6,
        Format::WinWord2 => &WORD_2,
        Format::WinWord1 => &WORD_1,
        Format::WordDos => &WORD_DOS,
        Format::Write => &WRITE,
        Format::Docx => &DOCX,
        _ => &TEXT,
    }
}

#[cfg(test)]
mod tests {
    use wire::winword::older::Version;

    use super::*;

    type Cell = fn(&Capabilities) -> String;

    fn either(is_kept: bool, otherwise: &str) -> String {
        if is_kept { "kept" } else { otherwise }.into()
    }

    fn is_flat(can: &Capabilities) -> bool {
        wire::write_dos::Dialect::of(can.format).is_some()
    }

    const ROWS: [(&str, Cell); 16] =
        [
            ("Text", |can| ["one code page", "a code page for each font", "Unicode"][can.encoding as usize].into()),
            ("Styles", |can| match Version::of(can.format) {
                Some(version) => {
                    if version.chp.is_some() { "of paragraphs" } else { "of paragraphs and characters" }.into()
                }
                None => either(!is_flat(can), "direct"),
            }),
            ("Lists", |can| match Version::of(can.format) {
                Some(version) if version.has(wire::winword::sprm::PAnld60) => "numbered or typed".into(),
                older => either(older.is_none() && !is_flat(can), "typed"),
            }),
            ("Tables", |can| {
                if is_flat(can) { "tabbed lines".into() } else { format!("{} cells to a row", can.cells_in_row) }
            }),
            ("Frames", |can| either(can.frames, "in the flow")),
            ("Notes", |can| ["typed", "one kind", "kept"][can.notes as usize].into()),
            ("Fields", |can| either(can.only_fields.is_none(), if is_flat(can) { "results" } else { "its own types" })),
            ("Bookmarks", |can| {
                if can.bookmarks == 0 { "dropped".into() } else { format!("names of {}", can.bookmark_name) }
            }),
            ("Hidden text", |can| either(can.hidden_text, "dropped")),
            ("Comments", |can| either(can.comments, "dropped")),
            ("Tracked changes", |can| {
                ["accepted", "of text", "of text and formatting", "kept"][can.tracking as usize].into()
            }),
            ("Pictures", |can| match can.pictures {
                Images::Metafiles { room } => format!("metafiles, {} MiB", room >> 20),
                other => either(other == Images::Any, "dropped"),
            }),
            ("Shapes", |can| either(can.drawings, if can.primitives { "simple ones" } else { "text and pictures" })),
            ("Embedded objects", |can| {
                either(can.objects, if can.pictures == Images::None { "dropped" } else { "their pictures" })
            }),
            ("Form fields", |can| either(can.forms, "text")),
            ("Glossary", |can| either(can.extras, "dropped")),
        ];

    #[test]
    fn the_manual_has_the_table_of_capabilities() {
        use Format::*;
        let formats = [Docx, Word97, Word95, Word6, WinWord2, WinWord1, WordDos, Write];
        let line =
            |name: &str, cell: &dyn Fn(Format) -> String| format!("| {name} | {} |\n", formats.map(cell).join(" | "));
        let head = [line("Feature", &|format| format!("`{}`", format.name())), line("---", &|_| "---".into())];
        let table: String =
            head.into_iter().chain(ROWS.map(|(name, cell)| line(name, &|format| cell(of(format))))).collect();
        let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/formats.md")).unwrap();
        assert!(manual.contains(&table), "docs/formats.md lacks this table:\n{table}");
    }
}
