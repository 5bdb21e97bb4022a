//! Works out from the steps of a path whether its word shows. It asks nothing of the library.

/// What a step does to the sight of what it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    /// Nothing within it shows, whatever that says.
    Hides,
    Deletes,
    Instruction,
    DefaultsHide,
    /// The document tells even pages from odd ones.
    EvenPages,
    Table {
        hides: bool,
    },
    Cell,
    ParagraphHides,
    /// The paragraph's style turns off the hiding of the style that it is based on.
    ParagraphUndoes,
    Run(RunLook),
    /// It holds a story of its own, which shows if its anchor does.
    Anchors,
    AnchorsHidden,
    /// It holds a story that is on no page.
    Aside,
    /// It holds a building block, which Word offers only in a template.
    Glossary {
        is_template: bool,
    },
    /// It holds another file.
    Imports,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunLook {
    Plain,
    Hidden,
    Unhidden,
    HidingStyle,
}

/// Where a word is to be seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Seen {
    Nowhere,
    /// In a comment or a building block.
    Aside,
    OnPage,
}

#[derive(Clone, Copy, Default)]
pub struct Sight {
    /// Something further out hides it for good.
    is_unseen: bool,
    is_aside: bool,
    /// It is in a comment whose anchor doesn't show, or in a building block that isn't offered. It may stay or go.
    is_dispensable: bool,
    pub is_template: bool,
    /// Text is spelled as deleted.
    pub is_deleted: bool,
    /// Text is spelled as an instruction.
    pub is_instruction: bool,
    pub defaults_hide: bool,
    table_hides: bool,
    /// It is in a table, but not yet in a cell.
    is_between_cells: bool,
    paragraph_hides: bool,
    paragraph_undoes: bool,
    /// It is in a run whose formatting hides it, as the runs of ruby may be.
    is_in_hidden_run: bool,
    /// The standard leaves the answer open, or programs differ on it. No such document is made.
    pub is_in_doubt: bool,
}

impl Sight {
    pub fn after(mut self, effect: Effect) -> Self {
        match effect {
            Effect::None | Effect::EvenPages => {}
            Effect::Hides => self.is_unseen = true,
            Effect::Deletes => self.is_deleted = true,
            Effect::Instruction => self.is_instruction = true,
            Effect::DefaultsHide => self.defaults_hide = true,
            Effect::Table { hides } => {
                // What stands between cells may or may not count as being in the outer table's cell.
                self.is_between_cells = hides || self.table_hides;
                self.table_hides = hides;
            }
            Effect::Cell => self.is_between_cells = false,
            Effect::ParagraphHides => self.paragraph_hides = true,
            Effect::ParagraphUndoes => self.paragraph_undoes = true,
            Effect::Run(look) => self.enter_run(look),
            Effect::Anchors => self = self.in_story(),
            Effect::AnchorsHidden => self = Self { is_unseen: true, ..self.in_story() },
            Effect::Aside => {
                let is_dispensable = self.is_dispensable || !self.shows();
                self = Self { is_aside: true, is_dispensable, is_unseen: false, ..self.in_story() };
            }
            Effect::Glossary { is_template } => {
                self = Self { is_aside: true, is_dispensable: !is_template, is_template, ..self };
            }
            // Whose defaults and table styles hold for an imported file is up to the program.
            Effect::Imports => {
                self.is_in_doubt |= self.defaults_hide || self.table_hides;
                self = self.in_story();
            }
        }
        self
    }

    fn shows(&self) -> bool {
        !(self.is_unseen || self.is_deleted || self.is_instruction)
    }

    fn in_story(self) -> Self {
        let Self { is_aside, is_dispensable, is_template, defaults_hide, is_in_doubt, .. } = self;
        Self {
            is_unseen: !self.shows(),
            is_aside,
            is_dispensable,
            is_template,
            defaults_hide,
            is_in_doubt,
            ..Self::default()
        }
    }

    /// Direct formatting decides. Otherwise hiding is a toggle: a character style reverses a paragraph style. How the
    /// defaults and a table style toggle with the others is in doubt.
    fn enter_run(&mut self, look: RunLook) {
        let is_hidden = match look {
            RunLook::Hidden => true,
            RunLook::Unhidden => false,
            RunLook::Plain | RunLook::HidingStyle => {
                let style_hides = look == RunLook::HidingStyle;
                let is_stated_above = self.paragraph_hides || self.paragraph_undoes || style_hides;
                let is_stated_beneath = self.defaults_hide || self.table_hides;
                self.is_in_doubt |= is_stated_above && is_stated_beneath || self.defaults_hide && self.table_hides;
                self.is_in_doubt |= self.is_between_cells;
                is_stated_beneath || self.paragraph_hides != style_hides
            }
        };
        self.is_in_doubt |= self.is_in_hidden_run && !is_hidden && look != RunLook::Plain;
        self.is_in_hidden_run |= is_hidden;
        self.is_unseen |= is_hidden;
    }

    /// Where the word is seen in the document, and so the most that a conversion may show it.
    pub fn seen(&self) -> Seen {
        match (self.shows(), self.is_aside) {
            (false, _) => Seen::Nowhere,
            (true, true) => Seen::Aside,
            (true, false) => Seen::OnPage,
        }
    }

    /// Whether a conversion must keep the word or report a loss of content.
    pub fn must_be_kept(&self) -> bool {
        self.shows() && !self.is_dispensable
    }
}
