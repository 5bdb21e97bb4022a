//! The file formats.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::Error;

choice! {
    /// A file format.
    pub enum Format {
        /// Word 97 to 2003: `.doc`.
        Word97,
        /// Word 95.
        Word95,
        /// Word 6.0.
        Word6,
        /// Word for Windows 2.0.
        WinWord2,
        /// Word for Windows 1.x.
        WinWord1,
        /// Word for DOS 3 to 5.5: `.doc`.
        WordDos,
        /// Windows Write 3.0 and 3.1: `.wri`.
        Write,
        /// Word 2007 and later: `.docx`.
        Docx,
        /// Plain text. It is written in UTF-8.
        Text,
        /// CommonMark, with tables, footnotes, strikethrough and task lists. It is read, not written.
        Markdown,
    }
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Word97,
        Self::Word95,
        Self::Word6,
        Self::WinWord2,
        Self::WinWord1,
        Self::WordDos,
        Self::Write,
        Self::Docx,
        Self::Text,
        Self::Markdown,
    ];

    /// The name that the command and [`FromStr`] take, such as `word97`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Word97 => "word97",
            Self::Word95 => "word95",
            Self::Word6 => "word6",
            Self::WinWord2 => "winword2",
            Self::WinWord1 => "winword1",
            Self::WordDos => "worddos",
            Self::Write => "write",
            Self::Docx => "docx",
            Self::Text => "text",
            Self::Markdown => "markdown",
        }
    }

    /// The usual extension of a file's name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Word97 | Self::Word95 | Self::Word6 | Self::WinWord2 | Self::WinWord1 | Self::WordDos => "doc",
            Self::Write => "wri",
            Self::Docx => "docx",
            Self::Text => "txt",
            Self::Markdown => "md",
        }
    }

    /// The format of a file of this name, if its extension tells.
    pub fn for_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
        let extension = match extension.as_str() {
            "dot" => "doc",
            "markdown" => "md",
            "dotx" | "docm" | "dotm" => "docx",
            other => other,
        };
        Self::ALL.iter().copied().find(|format| format.extension() == extension)
    }
}

impl fmt::Display for Format {
    /// Writes the name that people know, such as `Word 97-2003`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Word97 => "Word 97-2003",
            Self::Word95 => "Word 95",
            Self::Word6 => "Word 6",
            Self::WinWord2 => "Word for Windows 2",
            Self::WinWord1 => "Word for Windows 1",
            Self::WordDos => "Word for DOS",
            Self::Write => "Windows Write",
            Self::Docx => "DOCX",
            Self::Text => "plain text",
            Self::Markdown => "Markdown",
        })
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::UnsupportedFormat { found: format!("no format is called {name:?}") })
    }
}
