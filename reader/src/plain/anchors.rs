//! Finds the headings that links within a Markdown document lead to.

use model::Name;
use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::FxHashMap;

/// The bookmarks of the headings that are linked to.
#[derive(Default)]
pub struct Anchors {
    by_fragment: FxHashMap<String, Name>,
    by_heading: FxHashMap<usize, Name>,
}

impl Anchors {
    pub fn new<'a>(events: impl Iterator<Item = Event<'a>>) -> Self {
        let mut headings = FxHashMap::default();
        let mut repeats = FxHashMap::<String, usize>::default();
        let mut title = None::<String>;
        let mut count = 0;
        let mut fragments = Vec::new();
        for event in events {
            match event {
                Event::Start(Tag::Heading { .. }) => title = Some(String::new()),
                Event::Text(text) | Event::Code(text) => {
                    if let Some(title) = &mut title {
                        title.push_str(&text);
                    }
                }
                Event::End(TagEnd::Heading(_)) => {
                    let slug = slug(&title.take().unwrap_or_default());
                    let earlier = repeats.entry(slug.clone()).or_default();
                    headings.entry(if *earlier == 0 { slug } else { format!("{slug}-{earlier}") }).or_insert(count);
                    *earlier += 1;
                    count += 1;
                }
                Event::Start(Tag::Link { dest_url, .. }) => {
                    fragments.extend(dest_url.strip_prefix('#').map(String::from))
                }
                _ => {}
            }
        }
        let mut anchors = Self::default();
        for fragment in fragments {
            if let Some(&index) = headings.get(&percent_decode_str(&fragment).decode_utf8_lossy().to_lowercase()) {
                // Word hides a bookmark whose name starts with an underscore.
                let name = anchors.by_heading.entry(index).or_insert_with(|| format!("_Heading{}", index + 1).into());
                anchors.by_fragment.insert(fragment, name.clone());
            }
        }
        anchors
    }

    /// The bookmark that the part of an address after `#` stands for.
    pub fn of_fragment(&self, fragment: &str) -> Option<&Name> {
        self.by_fragment.get(fragment)
    }

    /// The bookmark of the heading with this index.
    pub fn of_heading(&self, index: usize) -> Option<&Name> {
        self.by_heading.get(&index)
    }
}

/// A heading's anchor as code hosts make it: lower case, hyphens for spaces, and no punctuation.
fn slug(title: &str) -> String {
    let kept = title.trim().chars().filter(|&next| next.is_alphanumeric() || matches!(next, ' ' | '-' | '_'));
    kept.flat_map(char::to_lowercase).map(|next| if next == ' ' { '-' } else { next }).collect()
}
