//! The formatting of characters.

use crate::kept::KeptXml;
use crate::markup::{KeptProperties, Wrappers};
use crate::{Border, Color, FormatChange, Name, Revision, Shading, Twips};

sparse! {
    /// The formatting of characters. A property that is `None` comes from the styles.
    ///
    /// The switches from `bold` to `hidden` are toggles: on a run they hold as stated, but a character style that
    /// turns one on reverses what the paragraph's style says.
    pub struct CharFormat {
        /// The character style.
        style: Option<Name>,
        /// The font of ASCII characters.
        font: Option<Name>,
        /// The font of other characters that are neither East Asian nor of a complex script.
        font_non_ascii: Option<Name>,
        /// The font of East Asian characters.
        font_east_asian: Option<Name>,
        /// The font of complex scripts, such as Arabic, Hebrew and Thai.
        font_complex: Option<Name>,
        /// Which font serves characters that several scripts share.
        script_hint: Option<Script>,
        /// The font size. Formats keep it to the half point.
        size: Option<Twips>,
        /// The font size of complex scripts.
        size_complex: Option<Twips>,
        /// Bold.
        bold: Option<bool>,
        /// Bold, for complex scripts.
        bold_complex: Option<bool>,
        /// Italic.
        italic: Option<bool>,
        /// Italic, for complex scripts.
        italic_complex: Option<bool>,
        /// Shown in capitals.
        caps: Option<bool>,
        /// Shown in small capitals.
        small_caps: Option<bool>,
        /// Struck through.
        strike: Option<bool>,
        /// Only the contours are drawn.
        outline: Option<bool>,
        /// Casts a shadow.
        shadow: Option<bool>,
        /// Seems raised from the page.
        emboss: Option<bool>,
        /// Seems pressed into the page.
        imprint: Option<bool>,
        /// Neither shown nor printed.
        hidden: Option<bool>,
        /// Struck through twice.
        double_strike: Option<bool>,
        /// Hidden only when the document is shown as a web page.
        web_hidden: Option<bool>,
        /// On a hidden paragraph mark: the next paragraph continues on the same line.
        style_separator: Option<bool>,
        /// Left out of spelling and grammar checks.
        no_proofing: Option<bool>,
        /// Follows the section's character grid.
        snap_to_grid: Option<bool>,
        /// Runs from right to left.
        right_to_left: Option<bool>,
        /// Uses the complex-script properties whatever the characters are.
        complex_script: Option<bool>,
        /// The colour of the characters.
        color: Option<Color>,
        /// A marker-pen background.
        highlight: Option<Highlight>,
        /// The underline.
        underline: Option<Underline>,
        /// The colour of the underline.
        underline_color: Option<Color>,
        /// Superscript or subscript.
        baseline: Option<Baseline>,
        /// How far the characters are raised, at their own size. Negative lowers them.
        raise: Option<Twips>,
        /// Extra space after each character. Negative condenses.
        spacing: Option<Twips>,
        /// The width of the characters, in percent.
        scale: Option<u16>,
        /// The smallest font size that is kerned. Zero turns kerning off.
        kerning: Option<Twips>,
        /// The East Asian emphasis mark.
        emphasis: Option<Emphasis>,
        /// An effect shown on screen.
        animation: Option<Animation>,
        /// A box around the characters.
        border: Option<Border>,
        /// The background.
        shading: Option<Shading>,
        /// A width that the text is stretched or squeezed to.
        fit_text: Option<FitText>,
        /// Two lines in one, or horizontal text within vertical text.
        east_asian_layout: Option<EastAsianLayout>,
        /// The language, as a tag such as `en-GB`.
        language: Option<Name>,
        /// The language of East Asian text.
        language_east_asian: Option<Name>,
        /// The language of complex scripts.
        language_complex: Option<Name>,
        /// The text is a tracked insertion.
        inserted: Option<Revision>,
        /// The text is a tracked deletion.
        deleted: Option<Revision>,
        /// A tracked change of this formatting.
        changed: Option<FormatChange<CharFormat>>,
        /// The content controls and tags that it stands in.
        #[doc(hidden)]
        wrappers: Wrappers,
        /// The properties of DOCX that the model doesn't describe.
        #[doc(hidden)]
        kept: KeptProperties,
        /// Its tabs align with the margins, and not with tab stops.
        #[doc(hidden)]
        alignment_tab: Option<KeptXml>,
    }
}

choice! {
    /// A group of scripts that has a font of its own.
    pub enum Script {
        /// Latin, Greek, Cyrillic and the like.
        Default,
        /// Chinese, Japanese and Korean.
        EastAsian,
        /// Arabic, Hebrew, Thai and the Indic scripts.
        Complex,
    }
}

choice! {
    /// The colour of a marker pen.
    #[allow(missing_docs)]
    pub enum Highlight {
        None, Black, Blue, Cyan, Green, Magenta, Red, Yellow, White,
        DarkBlue, DarkCyan, DarkGreen, DarkMagenta, DarkRed, DarkYellow, DarkGray, LightGray,
    }
}

choice! {
    /// A kind of underline.
    #[allow(missing_docs)]
    pub enum Underline {
        None, Single,
        /// Single, but not under spaces.
        Words,
        Double, Thick, Dotted, DottedHeavy, Dash, DashHeavy, DashLong, DashLongHeavy, DotDash, DotDashHeavy,
        DotDotDash, DotDotDashHeavy, Wave, WaveHeavy, WaveDouble,
    }
}

choice! {
    /// Where characters stand on the line.
    pub enum Baseline {
        /// On the line.
        Normal,
        /// Raised and smaller.
        Superscript,
        /// Lowered and smaller.
        Subscript,
    }
}

choice! {
    /// A mark beside each East Asian character.
    #[allow(missing_docs)]
    pub enum Emphasis { None, Dot, Comma, Circle, DotBelow, }
}

choice! {
    /// An effect that Word 97 to 2003 show on screen.
    #[allow(missing_docs)]
    pub enum Animation { None, Lights, BlinkingBackground, Sparkle, BlackAnts, RedAnts, Shimmer, }
}

choice! {
    /// The brackets around two lines in one.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum Brackets { #[default] None, Round, Square, Angle, Curly, }
}

/// Text made to fill a width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FitText {
    /// The width to fill.
    pub width: Twips,
    /// Neighbouring runs with the same number fill the width together.
    pub group: i32,
}

/// East Asian ways to set text within a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct EastAsianLayout {
    /// The text is set as two small lines.
    pub two_lines: bool,
    /// The brackets around the two lines.
    pub brackets: Brackets,
    /// The text is turned against the direction of its line.
    pub rotated: bool,
    /// Turned text is squeezed to the height of the line.
    pub squeezed: bool,
    /// Neighbouring runs with the same number are set together.
    pub group: i32,
}

impl CharFormat {
    /// Sets the font of all scripts.
    pub fn set_font(&mut self, name: impl Into<Name>) {
        let name = Some(name.into());
        self.font_non_ascii = name.clone();
        self.font_east_asian = name.clone();
        self.font_complex = name.clone();
        self.font = name;
    }

    /// Sets the font size for every script.
    pub fn set_size(&mut self, size: Twips) {
        self.size = Some(size);
        self.size_complex = Some(size);
    }

    /// Turns bold on or off for every script.
    pub fn set_bold(&mut self, bold: bool) {
        self.bold = Some(bold);
        self.bold_complex = Some(bold);
    }

    /// Turns italic on or off for every script.
    pub fn set_italic(&mut self, italic: bool) {
        self.italic = Some(italic);
        self.italic_complex = Some(italic);
    }
}
