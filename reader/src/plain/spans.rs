//! Turns what stands within a Markdown block into runs: text, emphasis, links, pictures, notes and HTML.

use model::*;
use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::html::{self, Token};
use super::inlines::Effect;
use super::markdown::Reader;
use super::pictures;

const NOTE_IN_NOTE: Cause =
    Cause::appearance(LossKind::Note, "{n} {reference|references} from one footnote to another stayed plain text")
        .because("only the body can have footnotes");
const NO_ANCHOR: Cause = Cause::appearance(LossKind::Field, "{n} {link|links} stayed plain text")
    .because("no heading has {its anchor|their anchors}");
const NO_PICTURE: Cause = Cause::content(LossKind::Picture, "{n} {picture was|pictures were} not read");
const TAG: Cause = Cause::appearance(LossKind::Content, "{n} HTML {tag|tags} <{it}> {was|were} skipped")
    .because("only a few tags are read within Markdown; the text inside stays");
const EMBEDDING_TAG: Cause = Cause::content(LossKind::Content, "{n} HTML {tag|tags} <{it}> {was|were} skipped")
    .because("media and controls within Markdown are not read");

/// The HTML elements that show something other than the text within them.
const EMBEDDING: [&str; 10] =
    ["audio", "canvas", "embed", "iframe", "input", "math", "object", "select", "svg", "video"];
/// The HTML elements that begin and end a paragraph.
const BLOCKS: [&str; 14] =
    ["p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "li", "tr", "dt", "dd", "summary", "blockquote"];

/// The text up to the end of a picture.
fn description<'e>(events: &mut impl Iterator<Item = Event<'e>>) -> String {
    let mut text = String::new();
    let mut depth = 0_usize;
    for event in events {
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) if depth == 0 => break,
            Event::End(_) => depth -= 1,
            Event::Text(part) | Event::Code(part) => text.push_str(&part),
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            _ => {}
        }
    }
    text
}

impl Reader<'_> {
    pub fn span<'e>(&mut self, event: Event<'e>, events: &mut impl Iterator<Item = Event<'e>>) -> Result<()> {
        let starts = matches!(event, Event::Start(_));
        match event {
            Event::Text(text) => self.inlines.text(&text),
            Event::Code(text) => {
                self.inlines.set(Effect::Code, true);
                self.inlines.text(&text);
                self.inlines.set(Effect::Code, false);
            }
            Event::SoftBreak => self.inlines.text(" "),
            Event::HardBreak => self.inlines.push(Break::Line),
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => self.inlines.set(Effect::Bold, starts),
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => self.inlines.set(Effect::Italic, starts),
            Event::Start(Tag::Strikethrough) | Event::End(TagEnd::Strikethrough) => {
                self.inlines.set(Effect::Strike, starts)
            }
            Event::Start(Tag::Link { link_type: LinkType::Email, dest_url, .. }) => {
                self.link(&format!("mailto:{dest_url}"), "")
            }
            Event::Start(Tag::Link { dest_url, title, .. }) => self.link(&dest_url, &title),
            Event::End(TagEnd::Link) => self.inlines.end_link(),
            Event::Start(Tag::Image { dest_url, .. }) => self.picture(&dest_url, &description(events), None)?,
            Event::FootnoteReference(label) if self.is_in_note() => {
                self.lose(NOTE_IN_NOTE);
                self.inlines.text(&format!("[^{label}]"));
            }
            Event::FootnoteReference(label) => {
                for run in self.notes.reference(&label) {
                    self.inlines.push(run);
                }
            }
            Event::InlineHtml(markup) => self.html(&markup, false)?,
            _ => {}
        }
        Ok(())
    }

    fn link(&mut self, address: &str, tip: &str) {
        let instruction = match address.split_once('#').unwrap_or((address, "")) {
            ("", "") => None,
            ("", fragment) => {
                let known = self.anchors.of_fragment(fragment).map(|name| Field::link_instruction("", name));
                if known.is_none() {
                    self.lose(NO_ANCHOR.named(address));
                }
                known
            }
            (target, fragment) => Some(Field::link_instruction(target, fragment)),
        };
        let tip = if tip.is_empty() { String::new() } else { format!(" \\o {}", Field::quote(tip)) };
        self.inlines.start_link(instruction.map(|instruction| instruction + &tip));
    }

    /// Appends a picture, or else what describes it.
    fn picture(&mut self, address: &str, description: &str, wanted: Option<Twips>) -> Result<()> {
        match self.pictures.load(address, self.input)? {
            Ok(image) => {
                let page = &self.document.section().format;
                let height = (page.page_height - page.margin_top - page.margin_bottom - inch(0.75)).max(inch(1));
                let width = match i32::try_from(self.columns.len()) {
                    Ok(0) | Err(_) => self.width(),
                    Ok(columns) => (self.width() / columns - pt(12)).clamp(pt(12), inch(1.8)),
                };
                let mut picture = Picture::new(image);
                if let Some(wanted) = wanted {
                    picture = picture.scale_to_width(wanted);
                }
                self.inlines.push(pictures::within(picture, width, height).alt_text(description));
            }
            Err(reason) => {
                let name: String = address.chars().take(100).collect();
                self.lose(NO_PICTURE.because(reason).named(&name));
                self.inlines.start_link(pictures::is_remote(address).then(|| Field::link_instruction(address, "")));
                self.inlines.text(if description.is_empty() { &name } else { description });
                self.inlines.end_link();
            }
        }
        Ok(())
    }

    /// Keeps the text of HTML, with the few tags that Markdown's writers commonly need.
    pub fn html(&mut self, markup: &str, is_block: bool) -> Result<()> {
        for token in html::tokens(markup) {
            let (name, closes, attributes) = match token {
                Token::Tag { name, closes, attributes } => (name, closes, attributes),
                Token::Text(text) => {
                    for (index, word) in text.split(|next: char| next.is_ascii_whitespace()).enumerate() {
                        if index > 0 {
                            self.inlines.space();
                        }
                        self.inlines.text(word);
                    }
                    continue;
                }
            };
            let attribute = |name: &str| html::attribute(attributes, name).unwrap_or_default();
            match (name.as_str(), Effect::of_tag(&name)) {
                (_, Some(effect)) => self.inlines.set(effect, !closes),
                ("br", _) => self.inlines.push(Break::Line),
                ("hr", _) if is_block => self.rule(),
                ("a", _) if closes => self.inlines.end_link(),
                ("a", _) => self.link(&attribute("href"), &attribute("title")),
                ("img", _) if !closes => {
                    let pixels = attribute("width").trim_end_matches("px").parse::<u16>().ok();
                    let width = pixels.filter(|&pixels| pixels > 0).map(|pixels| Twips(15) * pixels.into());
                    self.picture(&attribute("src"), &attribute("alt"), width)?;
                }
                (other, _) => {
                    if is_block && BLOCKS.contains(&other) {
                        self.flush();
                    } else if matches!(other, "td" | "th") {
                        self.inlines.space();
                    }
                    if !closes && (other != "p" || !attributes.trim().is_empty()) {
                        let cause = if EMBEDDING.contains(&other) { EMBEDDING_TAG } else { TAG };
                        self.lose(cause.about(other));
                    }
                }
            }
        }
        Ok(())
    }
}
