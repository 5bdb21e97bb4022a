//! The elements and attributes that each state one plain field of the model.

use model::{Properties, SectionFormat, Settings, Style, Timestamp, Twips};

/// The name of an element or attribute, with the field of the model that it states.
pub type Slot<Owner, T> = (&'static str, fn(&mut Owner) -> &mut T);

/// The core properties that are text.
pub const CORE_TEXTS: [Slot<Properties, String>; 9] = [
    ("dc:title", |properties| &mut properties.title),
    ("dc:subject", |properties| &mut properties.subject),
    ("dc:creator", |properties| &mut properties.author),
    ("cp:keywords", |properties| &mut properties.keywords),
    ("dc:description", |properties| &mut properties.description),
    ("cp:lastModifiedBy", |properties| &mut properties.last_saved_by),
    ("cp:revision", |properties| &mut properties.revision),
    ("cp:category", |properties| &mut properties.category),
    ("cp:contentStatus", |properties| &mut properties.status),
];

/// The core properties that are moments.
pub const CORE_TIMES: [Slot<Properties, Option<Timestamp>>; 3] = [
    ("cp:lastPrinted", |properties| &mut properties.last_printed),
    ("dcterms:created", |properties| &mut properties.created),
    ("dcterms:modified", |properties| &mut properties.last_saved),
];

/// The extended properties that are kept.
pub const APP_TEXTS: [Slot<Properties, String>; 2] =
    [("Manager", |properties| &mut properties.manager), ("Company", |properties| &mut properties.company)];

/// The switches of a style, in the schema's order. Its priority stands after the first two.
pub const STYLE_SWITCHES: [Slot<Style, bool>; 6] = [
    ("autoRedefine", |style| &mut style.auto_update),
    ("hidden", |style| &mut style.hidden),
    ("semiHidden", |style| &mut style.semi_hidden),
    ("unhideWhenUsed", |style| &mut style.unhide_when_used),
    ("qFormat", |style| &mut style.in_gallery),
    ("locked", |style| &mut style.locked),
];

/// The switches of the settings, in the schema's order. Each element gives the opposite of the default.
pub const SETTING_SWITCHES: [Slot<Settings, bool>; 10] = [
    ("displayBackgroundShape", |settings| &mut settings.show_background),
    ("mirrorMargins", |settings| &mut settings.mirror_margins),
    ("bordersDoNotSurroundHeader", |settings| &mut settings.border_surrounds_header),
    ("bordersDoNotSurroundFooter", |settings| &mut settings.border_surrounds_footer),
    ("gutterAtTop", |settings| &mut settings.gutter_at_top),
    ("trackRevisions", |settings| &mut settings.track_changes),
    ("autoHyphenation", |settings| &mut settings.hyphenate),
    ("doNotHyphenateCaps", |settings| &mut settings.hyphenate_capitals),
    ("evenAndOddHeaders", |settings| &mut settings.even_and_odd_headers),
    ("noPunctuationKerning", |settings| &mut settings.kern_punctuation),
];

/// The attributes of `pgMar`.
pub const PAGE_MARGINS: [Slot<SectionFormat, Twips>; 7] = [
    ("top", |format| &mut format.margin_top),
    ("right", |format| &mut format.margin_right),
    ("bottom", |format| &mut format.margin_bottom),
    ("left", |format| &mut format.margin_left),
    ("header", |format| &mut format.header_distance),
    ("footer", |format| &mut format.footer_distance),
    ("gutter", |format| &mut format.gutter),
];
