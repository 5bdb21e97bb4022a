//! The namespaces, and the kinds of part in a package.

#![allow(missing_docs)]

pub const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
pub const RELATIONSHIP: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
pub const DRAWING: &str = "http://schemas.openxmlformats.org/drawingml/2006/main";
pub const PICTURE: &str = "http://schemas.openxmlformats.org/drawingml/2006/picture";
pub const WORD_DRAWING: &str = "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing";
pub const MATH: &str = "http://schemas.openxmlformats.org/officeDocument/2006/math";
pub const COMPATIBILITY: &str = "http://schemas.openxmlformats.org/markup-compatibility/2006";
pub const VML: &str = "urn:schemas-microsoft-com:vml";
pub const CHART: &str = "http://schemas.openxmlformats.org/drawingml/2006/chart";
pub const DIAGRAM: &str = "http://schemas.openxmlformats.org/drawingml/2006/diagram";
/// What the namespaces of the shapes, groups and canvases of Word 2010 start with.
pub const SHAPES: &str = "http://schemas.microsoft.com/office/word/2010/wordprocessing";
pub const RELATIONSHIPS_PART: &str = "http://schemas.openxmlformats.org/package/2006/relationships";
pub const CONTENT_TYPES_PART: &str = "http://schemas.openxmlformats.org/package/2006/content-types";
pub const CORE_PROPERTIES: &str = "http://schemas.openxmlformats.org/package/2006/metadata/core-properties";
pub const APP_PROPERTIES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/extended-properties";
pub const CUSTOM_PROPERTIES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/custom-properties";
pub const VARIANT_TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/docPropsVTypes";

use model::{Properties, SectionFormat, Settings, Style, TextFlow, Timestamp, Twips, VerticalAlignment, Wrap};

/// The name of an element or attribute, with the field of the model that it states.
pub type Slot<Owner, T> = (&'static str, fn(&mut Owner) -> &mut T);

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

pub const CORE_TIMES: [Slot<Properties, Option<Timestamp>>; 3] = [
    ("cp:lastPrinted", |properties| &mut properties.last_printed),
    ("dcterms:created", |properties| &mut properties.created),
    ("dcterms:modified", |properties| &mut properties.last_saved),
];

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

/// The attributes of a font's signature, in the model's order.
pub const FONT_SIGNATURE: [&str; 6] = ["usb0", "usb1", "usb2", "usb3", "csb0", "csb1"];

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

/// The place of the hindmost drawing. VML has those behind the text twice this much lower.
pub const FIRST_HEIGHT: i64 = 251_658_240;
/// The attributes by which a diagram names its parts.
pub const DIAGRAM_LINKS: [&str; 4] = ["dm", "lo", "qs", "cs"];
/// What stands for the id of a diagram's drawing.
pub const DIAGRAM_DRAWING: &str = "drawing";
pub const BOX_ANCHORS: [(VerticalAlignment, &str); 3] =
    [(VerticalAlignment::Top, "t"), (VerticalAlignment::Center, "ctr"), (VerticalAlignment::Bottom, "b")];
pub const BOX_FLOWS: [(TextFlow, &str); 4] = [
    (TextFlow::Horizontal, "horz"),
    (TextFlow::Down, "vert"),
    (TextFlow::Up, "vert270"),
    (TextFlow::DownUpright, "eaVert"),
];
pub const VML_WRAPS: [(Wrap, &str); 4] =
    [(Wrap::Around, "square"), (Wrap::Tight, "tight"), (Wrap::Through, "through"), (Wrap::NotBeside, "topAndBottom")];
/// The attributes of a protection that hold the hash of its password, with its parameters.
#[rustfmt::skip]
pub const HASH_ATTRIBUTES: [&str; 12] = [
    "algorithmName", "hashValue", "saltValue", "spinCount", "cryptProviderType", "cryptAlgorithmClass", "cryptAlgorithmType",
    "cryptAlgorithmSid", "cryptSpinCount", "cryptProvider", "hash", "salt",
];
/// What stands for the id of the theme, which a package has once.
pub const THEME: &str = "theme";
