//! Writes XML.
//!
//! ```
//! # use wordwright_wire::docx::xml::Xml;
//! let mut xml = Xml::default();
//! xml.open("r").group("rPr", |_| {}).open("a:off").attribute(":x", 1).end().value("sz", 24).close("r");
//! assert_eq!(xml.finish(), r#"<w:r><a:off x="1"/><w:sz w:val="24"/></w:r>"#);
//! ```

use std::fmt::{Display, Write};

/// XML under construction. A name without a prefix is one of WordprocessingML; one that starts with `:` has none.
#[derive(Debug, Default)]
pub struct Xml {
    text: String,
    /// The last start tag still takes attributes.
    in_tag: bool,
}

impl Xml {
    /// Starts a part.
    pub fn part() -> Self {
        Self { text: "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\r\n".into(), in_tag: false }
    }

    /// What has been written.
    pub fn finish(self) -> String {
        self.text
    }

    fn name(&mut self, name: &str) {
        if !name.bytes().any(|byte| byte == b':') {
            self.text.push_str("w:");
        }
        self.text.push_str(name.strip_prefix(':').unwrap_or(name));
    }

    /// Appends markup as it is.
    pub fn raw(&mut self, markup: &str) -> &mut Self {
        if std::mem::take(&mut self.in_tag) {
            self.text.push('>');
        }
        self.text.push_str(markup);
        self
    }

    /// Opens an element.
    pub fn open(&mut self, name: &str) -> &mut Self {
        self.raw("<").name(name);
        self.in_tag = true;
        self
    }

    /// Gives the element that was just opened an attribute.
    pub fn attribute(&mut self, name: &str, value: impl Display) -> &mut Self {
        self.text.push(' ');
        self.name(name);
        self.text.push_str("=\"");
        _ = write!(Escaped(&mut self.text), "{value}");
        self.text.push('"');
        self
    }

    /// Gives it an attribute if there is a value.
    pub fn optional(&mut self, name: &str, value: Option<impl Display>) -> &mut Self {
        match value {
            Some(value) => self.attribute(name, value),
            None => self,
        }
    }

    /// Appends text.
    pub fn text(&mut self, text: &str) -> &mut Self {
        _ = Escaped(&mut self.raw("").text).write_str(text);
        self
    }

    /// Closes an element.
    pub fn close(&mut self, name: &str) -> &mut Self {
        if std::mem::take(&mut self.in_tag) {
            self.text.push_str("/>");
        } else {
            self.raw("</").name(name);
            self.text.push('>');
        }
        self
    }

    /// Closes the element that was just opened.
    pub fn end(&mut self) -> &mut Self {
        self.close("")
    }

    /// Appends an element with nothing but a `val`.
    pub fn value(&mut self, name: &str, value: impl Display) -> &mut Self {
        self.open(name).attribute("val", value).end()
    }

    /// Appends such an element if there is a value.
    pub fn optional_value(&mut self, name: &str, value: Option<impl Display>) -> &mut Self {
        match value {
            Some(value) => self.value(name, value),
            None => self,
        }
    }

    /// Appends an element with nothing in it.
    pub fn empty(&mut self, name: &str) -> &mut Self {
        self.open(name).end()
    }

    /// Appends an empty element if `on`.
    pub fn flag(&mut self, name: &str, on: bool) -> &mut Self {
        if on { self.empty(name) } else { self }
    }

    /// Appends an element with this content, unless the content comes to nothing.
    pub fn group(&mut self, name: &str, content: impl FnOnce(&mut Self)) -> &mut Self {
        let start = self.text.len();
        let was_in_tag = self.in_tag;
        let opened = self.open(name).text.len();
        content(self);
        if self.text.len() == opened {
            self.text.truncate(start);
            self.in_tag = was_in_tag;
            return self;
        }
        self.close(name)
    }
}

/// Escapes what is written through it, for text and attributes alike.
struct Escaped<'a>(&'a mut String);

impl Write for Escaped<'_> {
    fn write_str(&mut self, mut text: &str) -> std::fmt::Result {
        while let Some(index) = text.bytes().position(|byte| matches!(byte, b'<' | b'>' | b'&' | b'"' | ..b' ')) {
            self.0.push_str(&text[..index]);
            match text.as_bytes()[index] {
                b'<' => self.0.push_str("&lt;"),
                b'>' => self.0.push_str("&gt;"),
                b'&' => self.0.push_str("&amp;"),
                b'"' => self.0.push_str("&quot;"),
                control => write!(self.0, "&#{control};")?,
            }
            text = &text[index + 1..];
        }
        self.0.push_str(text);
        Ok(())
    }
}
