//! Every place that can hold text, as steps that nest. They follow the groups of `wml.xsd` and `shared-math.xsd`.
//!
//! In the XML of a step, `@` stands for what it holds, `{id}` for a number of its own, `{word}` for the marked word,
//! `{t}` for the element that holds text there, and `{instr}` for the one that holds an instruction. Of the steps between
//! two levels, the plainest comes first.

use Level::*;

use crate::sight::{Effect, RunLook};

/// What the schema allows at some point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// The start of every path.
    Package,
    /// `EG_BlockLevelElts`.
    Story,
    /// `EG_ContentBlockContent`, which lacks imported chunks.
    Blocks,
    /// `EG_ContentRowContent`.
    Rows,
    /// `EG_ContentCellContent`.
    Cells,
    /// `EG_PContent`.
    Inlines,
    /// `EG_ContentRunContent`, which lacks links and simple fields.
    Tracked,
    /// `EG_RubyContent`.
    Ruby,
    /// `EG_RunInnerContent`.
    Run,
    /// `EG_OMathElements`.
    Math,
    /// `EG_OMathMathElements`, within a tracked change.
    TrackedMath,
    /// The content of `m:r`.
    MathRun,
    /// The content of `a:graphic`.
    Graphic,
    /// The members of a DrawingML group.
    Group,
    /// The shapes of VML.
    Vml,
    /// The end of every path.
    Word,
}

/// Where a step puts what it holds, if not within its own XML.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Footnotes,
    Endnotes,
    Comments,
    Header,
    Footer,
    Glossary,
    DocxChunk,
    TextChunk,
    Numbering,
}

#[derive(Debug)]
pub struct Step {
    pub name: &'static str,
    /// Where it may stand.
    pub from: &'static [Level],
    /// What it holds. `None` if that is the same as where it stands.
    pub to: Option<Level>,
    pub xml: &'static str,
    pub effect: Effect,
    pub part: Option<Part>,
}

const fn step(name: &'static str, from: &'static [Level], to: Level, xml: &'static str) -> Step {
    Step { name, from, to: Some(to), xml, effect: Effect::None, part: None }
}

const fn wrapper(name: &'static str, from: &'static [Level], xml: &'static str) -> Step {
    Step { name, from, to: None, xml, effect: Effect::None, part: None }
}

impl Step {
    const fn with(mut self, effect: Effect) -> Self {
        self.effect = effect;
        self
    }

    const fn hiding(self) -> Self {
        self.with(Effect::Hides)
    }

    const fn in_part(mut self, part: Part) -> Self {
        self.part = Some(part);
        self
    }
}

pub const FAMILIES: &[&[Step]] =
    &[ROOTS, BLOCKS, TABLES, RUNS, INLINES, FIELDS, EQUATIONS, ANCHORS, SHAPES, ALTERNATIVES];

pub fn all() -> impl Iterator<Item = &'static Step> {
    FAMILIES.iter().copied().flatten()
}

const ANY_BLOCKS: &[Level] = &[Story, Blocks];
const ANY_INLINES: &[Level] = &[Inlines, Tracked];
const ANY_RUNS: &[Level] = &[Inlines, Tracked, Ruby];
const ANY_MATH: &[Level] = &[Math, TrackedMath];
const IN_RUN: &[Level] = &[Run, MathRun];
/// Where `EG_RunLevelElts` may stand, other than in an equation. That is also between paragraphs, rows and cells.
const RUN_LEVEL: &[Level] = &[Inlines, Tracked, Ruby, Story, Blocks, Rows, Cells];

/// The XML of a header or footer is what the section says about it.
#[rustfmt::skip]
const ROOTS: &[Step] = &[
    step("body", &[Package], Story, "@"),
    step("body hidden by the defaults", &[Package], Story, "@").with(Effect::DefaultsHide),
    step("header", &[Package], Story, "<w:headerReference w:type='default' r:id='part{id}'/>").in_part(Part::Header),
    step("footer", &[Package], Story, "<w:footerReference w:type='default' r:id='part{id}'/>").in_part(Part::Footer),
    step("first header", &[Package], Story, "<w:headerReference w:type='first' r:id='part{id}'/><w:titlePg/>")
        .in_part(Part::Header),
    step("first footer of no page", &[Package], Story, "<w:footerReference w:type='first' r:id='part{id}'/>")
        .in_part(Part::Footer).hiding(),
    step("even footer", &[Package], Story, "<w:footerReference w:type='even' r:id='part{id}'/>")
        .in_part(Part::Footer).with(Effect::EvenPages),
    step("even header of no page", &[Package], Story, "<w:headerReference w:type='even' r:id='part{id}'/>")
        .in_part(Part::Header).hiding(),
    step("glossary of a template", &[Package], Story, "").in_part(Part::Glossary).with(Effect::Glossary { is_template: true }),
    step("glossary of a document", &[Package], Story, "").in_part(Part::Glossary).with(Effect::Glossary { is_template: false }),
];

#[rustfmt::skip]
const BLOCKS: &[Step] = &[
    step("paragraph", ANY_BLOCKS, Inlines, "<w:p>@</w:p>"),
    step("paragraph in a hiding style", ANY_BLOCKS, Inlines, "<w:p><w:pPr><w:pStyle w:val='Hiding'/></w:pPr>@</w:p>")
        .with(Effect::ParagraphHides),
    step("paragraph in the heir of a hiding style", ANY_BLOCKS, Inlines,
        "<w:p><w:pPr><w:pStyle w:val='Heir'/></w:pPr>@</w:p>").with(Effect::ParagraphHides),
    step("paragraph in a style that undoes its base", ANY_BLOCKS, Inlines,
        "<w:p><w:pPr><w:pStyle w:val='Undoing'/></w:pPr>@</w:p>").with(Effect::ParagraphUndoes),
    step("paragraph with a hidden mark", ANY_BLOCKS, Inlines, "<w:p><w:pPr><w:rPr><w:vanish/></w:rPr></w:pPr>@</w:p>"),
    step("paragraph with a deleted mark", ANY_BLOCKS, Inlines,
        "<w:p><w:pPr><w:rPr><w:del w:id='{id}' w:author='A'/></w:rPr></w:pPr>@</w:p>"),
    step("frame", ANY_BLOCKS, Inlines,
        "<w:p><w:pPr><w:framePr w:w='3000' w:hAnchor='page' w:vAnchor='page' w:x='900' w:y='900'/></w:pPr>@</w:p>"),
    step("list label", ANY_BLOCKS, Word,
        "<w:p><w:pPr><w:numPr><w:ilvl w:val='0'/><w:numId w:val='1'/></w:numPr></w:pPr></w:p>")
        .in_part(Part::Numbering).with(Effect::Run(RunLook::Plain)),
    step("block control", ANY_BLOCKS, Blocks,
        "<w:sdt><w:sdtPr><w:id w:val='{id}'/></w:sdtPr><w:sdtContent>@</w:sdtContent></w:sdt>"),
    step("block custom XML", ANY_BLOCKS, Blocks, "<w:customXml w:element='block'>@</w:customXml>"),
    step("DOCX chunk", &[Story], Story, "<w:altChunk r:id='part{id}'/>").in_part(Part::DocxChunk).with(Effect::Imports),
    step("text chunk", &[Story], Word, "<w:altChunk r:id='part{id}'/>").in_part(Part::TextChunk).with(Effect::Imports),
];

macro_rules! table {
    ($properties:literal) => {
        concat!(
            "<w:tbl><w:tblPr>",
            $properties,
            "</w:tblPr><w:tblGrid><w:gridCol w:w='3000'/><w:gridCol w:w='3000'/></w:tblGrid>",
            "@<w:tr><w:tc><w:p/></w:tc><w:tc><w:p/></w:tc></w:tr></w:tbl>"
        )
    };
}

#[rustfmt::skip]
const TABLES: &[Step] = &[
    step("table", ANY_BLOCKS, Rows, table!("")).with(Effect::Table { hides: false }),
    step("table in a hiding style", ANY_BLOCKS, Rows, table!("<w:tblStyle w:val='HidingTable'/>"))
        .with(Effect::Table { hides: true }),
    step("table whose style hides the first row", ANY_BLOCKS, Rows,
        table!("<w:tblStyle w:val='HidingFirstRow'/><w:tblLook w:val='0020' w:firstRow='1'/>"))
        .with(Effect::Table { hides: true }),
    step("table that turns its hiding first row off", ANY_BLOCKS, Rows,
        table!("<w:tblStyle w:val='HidingFirstRow'/><w:tblLook w:val='0000' w:firstRow='0'/>"))
        .with(Effect::Table { hides: false }),
    step("row", &[Rows], Cells, "<w:tr>@<w:tc><w:p/></w:tc></w:tr>"),
    step("inserted row", &[Rows], Cells,
        "<w:tr><w:trPr><w:ins w:id='{id}' w:author='A'/></w:trPr>@<w:tc><w:p/></w:tc></w:tr>"),
    step("deleted row", &[Rows], Cells,
        "<w:tr><w:trPr><w:del w:id='{id}' w:author='A'/></w:trPr>@<w:tc><w:p/></w:tc></w:tr>").hiding(),
    wrapper("row control", &[Rows], "<w:sdt><w:sdtPr><w:id w:val='{id}'/></w:sdtPr><w:sdtContent>@</w:sdtContent></w:sdt>"),
    wrapper("row custom XML", &[Rows], "<w:customXml w:element='row'>@</w:customXml>"),
    step("cell", &[Cells], Story, "<w:tc>@</w:tc>").with(Effect::Cell),
    step("inserted cell", &[Cells], Story, "<w:tc><w:tcPr><w:cellIns w:id='{id}' w:author='A'/></w:tcPr>@</w:tc>")
        .with(Effect::Cell),
    step("deleted cell", &[Cells], Story, "<w:tc><w:tcPr><w:cellDel w:id='{id}' w:author='A'/></w:tcPr>@</w:tc>").hiding(),
    wrapper("cell control", &[Cells], "<w:sdt><w:sdtPr><w:id w:val='{id}'/></w:sdtPr><w:sdtContent>@</w:sdtContent></w:sdt>"),
    wrapper("cell custom XML", &[Cells], "<w:customXml w:element='cell'>@</w:customXml>"),
];

#[rustfmt::skip]
const RUNS: &[Step] = &[
    step("run", ANY_RUNS, Run, "<w:r>@</w:r>").with(Effect::Run(RunLook::Plain)),
    step("hidden run", ANY_RUNS, Run, "<w:r><w:rPr><w:vanish/></w:rPr>@</w:r>").with(Effect::Run(RunLook::Hidden)),
    step("unhidden run", ANY_RUNS, Run, "<w:r><w:rPr><w:vanish w:val='0'/></w:rPr>@</w:r>")
        .with(Effect::Run(RunLook::Unhidden)),
    step("run in a hiding style", ANY_RUNS, Run, "<w:r><w:rPr><w:rStyle w:val='HidingRun'/></w:rPr>@</w:r>")
        .with(Effect::Run(RunLook::HidingStyle)),
    step("unhidden run in a hiding style", ANY_RUNS, Run,
        "<w:r><w:rPr><w:rStyle w:val='HidingRun'/><w:vanish w:val='false'/></w:rPr>@</w:r>")
        .with(Effect::Run(RunLook::Unhidden)),
    step("run that was hidden before a tracked change", ANY_RUNS, Run,
        "<w:r><w:rPr><w:rPrChange w:id='{id}' w:author='A'><w:rPr><w:vanish/></w:rPr></w:rPrChange></w:rPr>@</w:r>")
        .with(Effect::Run(RunLook::Plain)),
    step("text", &[Run], Word, "<{t}>{word}</{t}>"),
    step("text after a tab and a break", &[Run], Word, "<w:tab/><w:br/><{t}>{word}</{t}>"),
];

macro_rules! ruby {
    ($content:literal) => {
        concat!(
            "<w:ruby><w:rubyPr><w:rubyAlign w:val='center'/><w:hps w:val='10'/><w:hpsRaise w:val='18'/>",
            "<w:hpsBaseText w:val='20'/><w:lid w:val='ja-JP'/></w:rubyPr>",
            $content,
            "</w:ruby>"
        )
    };
}

#[rustfmt::skip]
const INLINES: &[Step] = &[
    step("control", &[Inlines, Tracked, Math], Inlines,
        "<w:sdt><w:sdtPr><w:id w:val='{id}'/></w:sdtPr><w:sdtContent>@</w:sdtContent></w:sdt>"),
    step("custom XML", &[Inlines, Tracked, Math], Inlines, "<w:customXml w:element='inline'>@</w:customXml>"),
    step("smart tag", &[Inlines, Tracked, Math], Inlines, "<w:smartTag w:uri='urn:tags' w:element='place'>@</w:smartTag>"),
    step("link", &[Inlines, Math], Inlines, "<w:hyperlink w:anchor='_top'>@</w:hyperlink>"),
    step("direction override", ANY_INLINES, Inlines, "<w:bdo w:val='ltr'>@</w:bdo>"),
    step("direction embedding", ANY_INLINES, Inlines, "<w:dir w:val='rtl'>@</w:dir>"),
    wrapper("bookmark", ANY_INLINES, "<w:bookmarkStart w:id='{id}' w:name='mark{id}'/>@<w:bookmarkEnd w:id='{id}'/>"),
    step("insertion", RUN_LEVEL, Tracked, "<w:ins w:id='{id}' w:author='A'>@</w:ins>"),
    step("deletion", RUN_LEVEL, Tracked, "<w:del w:id='{id}' w:author='B'>@</w:del>").with(Effect::Deletes),
    step("target of a move", RUN_LEVEL, Tracked, "<w:moveTo w:id='{id}' w:author='A'>@</w:moveTo>"),
    step("source of a move", RUN_LEVEL, Tracked, "<w:moveFrom w:id='{id}' w:author='A'>@</w:moveFrom>").hiding(),
    step("ruby base", IN_RUN, Ruby, ruby!("<w:rt><w:r><{t}>x</{t}></w:r></w:rt><w:rubyBase>@</w:rubyBase>")),
    step("ruby reading", IN_RUN, Ruby, ruby!("<w:rt>@</w:rt><w:rubyBase><w:r><{t}>x</{t}></w:r></w:rubyBase>")),
    step("choice that a control doesn't show", ANY_INLINES, Word,
        "<w:sdt><w:sdtPr><w:dropDownList><w:listItem w:value='{word}'/><w:listItem w:value='x'/></w:dropDownList>\
         </w:sdtPr><w:sdtContent><w:r><{t}>x</{t}></w:r></w:sdtContent></w:sdt>").hiding(),
];

macro_rules! drop_down {
    ($chosen:literal) => {
        concat!(
            "<w:r><w:fldChar w:fldCharType='begin'><w:ffData><w:ddList><w:result w:val='",
            $chosen,
            "'/><w:listEntry w:val='x'/><w:listEntry w:val='{word}'/></w:ddList></w:ffData></w:fldChar></w:r>",
            "<w:r><{instr}>FORMDROPDOWN</{instr}></w:r>{end}"
        )
    };
}

/// `{begin}`, `{separate}` and `{end}` are runs with the characters of a field.
#[rustfmt::skip]
const FIELDS: &[Step] = &[
    step("result of a simple field", &[Inlines, Math], Inlines, "<w:fldSimple w:instr='AUTHOR'>@</w:fldSimple>"),
    step("instruction of a simple field", &[Inlines, Math], Word,
        "<w:fldSimple w:instr='IF 1 = 2 {word} x'><w:r><{t}>x</{t}></w:r></w:fldSimple>").hiding(),
    wrapper("result of a field", ANY_RUNS, "{begin}<w:r><{instr}>AUTHOR</{instr}></w:r>{separate}@{end}"),
    wrapper("instruction of a field", ANY_RUNS,
        "{begin}<w:r><{instr}>IF 1 = 2 \"</{instr}></w:r>@<w:r><{instr}>\" x</{instr}></w:r>\
         {separate}<w:r><{t}>x</{t}></w:r>{end}").with(Effect::Instruction),
    wrapper("instruction of a field without a result", ANY_RUNS,
        "{begin}<w:r><{instr}>SET name \"</{instr}></w:r>@<w:r><{instr}>\"</{instr}></w:r>{end}").with(Effect::Instruction),
    wrapper("result across paragraphs", ANY_BLOCKS,
        "<w:p>{begin}<w:r><{instr}>INCLUDETEXT other</{instr}></w:r>{separate}</w:p>@<w:p>{end}</w:p>"),
    wrapper("instruction across paragraphs", ANY_BLOCKS,
        "<w:p>{begin}<w:r><{instr}>IF 1 = 2 \"</{instr}></w:r></w:p>@<w:p><w:r><{instr}>\" x</{instr}></w:r>\
         {separate}<w:r><{t}>x</{t}></w:r>{end}</w:p>").with(Effect::Instruction),
    wrapper("text form field", ANY_INLINES,
        "<w:r><w:fldChar w:fldCharType='begin'><w:ffData><w:textInput/></w:ffData></w:fldChar></w:r>\
         <w:r><{instr}>FORMTEXT</{instr}></w:r>{separate}@{end}"),
    step("chosen entry of a drop-down", ANY_INLINES, Word, drop_down!("1")).with(Effect::Run(RunLook::Plain)),
    step("other entry of a drop-down", ANY_INLINES, Word, drop_down!("0")).hiding(),
];

#[rustfmt::skip]
const EQUATIONS: &[Step] = &[
    step("equation", RUN_LEVEL, Math, "<m:oMath>@</m:oMath>"),
    step("display equation", RUN_LEVEL, Math, "<m:oMathPara><m:oMath>@</m:oMath></m:oMathPara>"),
    step("math run", ANY_MATH, MathRun, "<m:r>@</m:r>").with(Effect::Run(RunLook::Plain)),
    step("hidden math run", ANY_MATH, MathRun, "<m:r><w:rPr><w:vanish/></w:rPr>@</m:r>").with(Effect::Run(RunLook::Hidden)),
    step("math run in a hiding style", ANY_MATH, MathRun, "<m:r><w:rPr><w:rStyle w:val='HidingRun'/></w:rPr>@</m:r>")
        .with(Effect::Run(RunLook::HidingStyle)),
    step("math text", &[MathRun], Word, "<m:t>{word}</m:t>"),
    step("plain text in a math run", &[MathRun], Word, "<{t}>{word}</{t}>"),
    step("inserted math", &[Math], TrackedMath, "<w:ins w:id='{id}' w:author='A'>@</w:ins>"),
    step("deleted math", &[Math], TrackedMath, "<w:del w:id='{id}' w:author='B'>@</w:del>").with(Effect::Deletes),
    step("equation in an equation", &[Math], Math, "<m:oMath>@</m:oMath>"),
    step("accent", ANY_MATH, Math, "<m:acc><m:e>@</m:e></m:acc>"),
    step("bar", ANY_MATH, Math, "<m:bar><m:e>@</m:e></m:bar>"),
    step("box", ANY_MATH, Math, "<m:box><m:e>@</m:e></m:box>"),
    step("border box", ANY_MATH, Math, "<m:borderBox><m:e>@</m:e></m:borderBox>"),
    step("delimiters", ANY_MATH, Math, "<m:d><m:e/><m:e>@</m:e></m:d>"),
    step("array", ANY_MATH, Math, "<m:eqArr><m:e/><m:e>@</m:e></m:eqArr>"),
    step("numerator", ANY_MATH, Math, "<m:f><m:num>@</m:num><m:den/></m:f>"),
    step("denominator", ANY_MATH, Math, "<m:f><m:num/><m:den>@</m:den></m:f>"),
    step("name of a function", ANY_MATH, Math, "<m:func><m:fName>@</m:fName><m:e/></m:func>"),
    step("argument of a function", ANY_MATH, Math, "<m:func><m:fName/><m:e>@</m:e></m:func>"),
    step("grouping character", ANY_MATH, Math, "<m:groupChr><m:e>@</m:e></m:groupChr>"),
    step("base of a lower limit", ANY_MATH, Math, "<m:limLow><m:e>@</m:e><m:lim/></m:limLow>"),
    step("lower limit", ANY_MATH, Math, "<m:limLow><m:e/><m:lim>@</m:lim></m:limLow>"),
    step("base of an upper limit", ANY_MATH, Math, "<m:limUpp><m:e>@</m:e><m:lim/></m:limUpp>"),
    step("upper limit", ANY_MATH, Math, "<m:limUpp><m:e/><m:lim>@</m:lim></m:limUpp>"),
    step("matrix", ANY_MATH, Math, "<m:m><m:mr><m:e/><m:e/></m:mr><m:mr><m:e/><m:e>@</m:e></m:mr></m:m>"),
    step("start of a sum", ANY_MATH, Math, "<m:nary><m:sub>@</m:sub><m:sup/><m:e/></m:nary>"),
    step("end of a sum", ANY_MATH, Math, "<m:nary><m:sub/><m:sup>@</m:sup><m:e/></m:nary>"),
    step("body of a sum", ANY_MATH, Math, "<m:nary><m:sub/><m:sup/><m:e>@</m:e></m:nary>"),
    step("hidden start of a sum", ANY_MATH, Math,
        "<m:nary><m:naryPr><m:subHide m:val='1'/></m:naryPr><m:sub>@</m:sub><m:sup/><m:e/></m:nary>").hiding(),
    step("hidden end of a sum", ANY_MATH, Math,
        "<m:nary><m:naryPr><m:supHide m:val='on'/></m:naryPr><m:sub/><m:sup>@</m:sup><m:e/></m:nary>").hiding(),
    step("phantom", ANY_MATH, Math, "<m:phant><m:phantPr><m:show m:val='0'/></m:phantPr><m:e>@</m:e></m:phant>").hiding(),
    step("phantom that shows", ANY_MATH, Math, "<m:phant><m:phantPr><m:zeroWid/></m:phantPr><m:e>@</m:e></m:phant>"),
    step("degree", ANY_MATH, Math, "<m:rad><m:deg>@</m:deg><m:e/></m:rad>"),
    step("hidden degree", ANY_MATH, Math, "<m:rad><m:radPr><m:degHide/></m:radPr><m:deg>@</m:deg><m:e/></m:rad>").hiding(),
    step("radicand", ANY_MATH, Math, "<m:rad><m:deg/><m:e>@</m:e></m:rad>"),
    step("subscript before", ANY_MATH, Math, "<m:sPre><m:sub>@</m:sub><m:sup/><m:e/></m:sPre>"),
    step("superscript before", ANY_MATH, Math, "<m:sPre><m:sub/><m:sup>@</m:sup><m:e/></m:sPre>"),
    step("base after scripts", ANY_MATH, Math, "<m:sPre><m:sub/><m:sup/><m:e>@</m:e></m:sPre>"),
    step("base of a subscript", ANY_MATH, Math, "<m:sSub><m:e>@</m:e><m:sub/></m:sSub>"),
    step("subscript", ANY_MATH, Math, "<m:sSub><m:e/><m:sub>@</m:sub></m:sSub>"),
    step("base of a superscript", ANY_MATH, Math, "<m:sSup><m:e>@</m:e><m:sup/></m:sSup>"),
    step("superscript", ANY_MATH, Math, "<m:sSup><m:e/><m:sup>@</m:sup></m:sSup>"),
    step("base of two scripts", ANY_MATH, Math, "<m:sSubSup><m:e>@</m:e><m:sub/><m:sup/></m:sSubSup>"),
    step("lower of two scripts", ANY_MATH, Math, "<m:sSubSup><m:e/><m:sub>@</m:sub><m:sup/></m:sSubSup>"),
    step("upper of two scripts", ANY_MATH, Math, "<m:sSubSup><m:e/><m:sub/><m:sup>@</m:sup></m:sSubSup>"),
];

#[rustfmt::skip]
const ANCHORS: &[Step] = &[
    step("footnote", IN_RUN, Story, "<w:footnoteReference w:id='{id}'/>").in_part(Part::Footnotes).with(Effect::Anchors),
    step("endnote", IN_RUN, Story, "<w:endnoteReference w:id='{id}'/>").in_part(Part::Endnotes).with(Effect::Anchors),
    step("comment", IN_RUN, Story, "<w:commentReference w:id='{id}'/>").in_part(Part::Comments).with(Effect::Aside),
];

macro_rules! floating {
    ($attributes:literal) => {
        concat!(
            "<w:drawing><wp:anchor simplePos='0' relativeHeight='1' behindDoc='0' locked='0' layoutInCell='1' ",
            "allowOverlap='1'><wp:simplePos x='0' y='0'/>",
            "<wp:positionH relativeFrom='column'><wp:posOffset>0</wp:posOffset></wp:positionH>",
            "<wp:positionV relativeFrom='paragraph'><wp:posOffset>0</wp:posOffset></wp:positionV>",
            "<wp:extent cx='2000000' cy='900000'/><wp:wrapNone/><wp:docPr id='{id}' name='Shape'",
            $attributes,
            "/><a:graphic>@</a:graphic></wp:anchor></w:drawing>"
        )
    };
}

macro_rules! text_box {
    ($attributes:literal) => {
        concat!(
            "<wps:wsp><wps:cNvPr id='{id}' name='Box'",
            $attributes,
            "/><wps:cNvSpPr txBox='1'/><wps:spPr><a:xfrm><a:off x='0' y='0'/><a:ext cx='2000000' cy='900000'/></a:xfrm>",
            "<a:prstGeom prst='rect'/></wps:spPr><wps:txbx><w:txbxContent>@</w:txbxContent></wps:txbx><wps:bodyPr/></wps:wsp>"
        )
    };
}

macro_rules! group {
    ($element:literal, $attributes:literal) => {
        concat!(
            "<", $element, "><wpg:cNvPr id='{id}' name='Group'", $attributes, "/><wpg:cNvGrpSpPr/><wpg:grpSpPr><a:xfrm>",
            "<a:off x='0' y='0'/><a:ext cx='2000000' cy='900000'/><a:chOff x='0' y='0'/><a:chExt cx='2000000' cy='900000'/>",
            "</a:xfrm></wpg:grpSpPr>@</", $element, ">"
        )
    };
}

macro_rules! graphic {
    ($kind:literal, $($content:tt)*) => {
        concat!(
            "<a:graphicData uri='http://schemas.microsoft.com/office/word/2010/wordprocessing", $kind, "'>",
            $($content)*,
            "</a:graphicData>"
        )
    };
}

#[rustfmt::skip]
const SHAPES: &[Step] = &[
    step("floating drawing", IN_RUN, Graphic, floating!("")),
    step("hidden drawing", IN_RUN, Graphic, floating!(" hidden='1'")).hiding(),
    step("drawing in the line", IN_RUN, Graphic,
        "<w:drawing><wp:inline><wp:extent cx='2000000' cy='900000'/><wp:docPr id='{id}' name='Shape'/>\
         <a:graphic>@</a:graphic></wp:inline></w:drawing>"),
    step("text box", &[Graphic], Story, graphic!("Shape", text_box!(""))).with(Effect::Anchors),
    step("group", &[Graphic], Group, graphic!("Group", group!("wpg:wgp", ""))),
    step("text box on a canvas", &[Graphic], Story, graphic!("Canvas", "<wpc:wpc>", text_box!(""), "</wpc:wpc>"))
        .with(Effect::Anchors),
    step("group on a canvas", &[Graphic], Group, graphic!("Canvas", "<wpc:wpc>", group!("wpg:wgp", ""), "</wpc:wpc>")),
    step("text box in a group", &[Group], Story, text_box!("")).with(Effect::Anchors),
    step("hidden text box in a group", &[Group], Story, text_box!(" hidden='1'")).with(Effect::AnchorsHidden),
    wrapper("inner group", &[Group], group!("wpg:grpSp", "")),
    wrapper("hidden inner group", &[Group], group!("wpg:grpSp", " hidden='1'")).hiding(),
    step("VML", IN_RUN, Vml, "<w:pict>@</w:pict>"),
    step("VML of an object", IN_RUN, Vml, "<w:object>@</w:object>"),
    step("VML text box", &[Vml], Story,
        "<v:rect style='position:absolute;width:150pt;height:70pt'><v:textbox><w:txbxContent>@</w:txbxContent>\
         </v:textbox></v:rect>").with(Effect::Anchors),
    step("VML text box in the line", &[Vml], Story,
        "<v:oval style='width:150pt;height:70pt'><v:textbox><w:txbxContent>@</w:txbxContent></v:textbox></v:oval>")
        .with(Effect::Anchors),
    step("hidden VML text box", &[Vml], Story,
        "<v:rect style='position:absolute;width:150pt;height:70pt;visibility:hidden'><v:textbox><w:txbxContent>@\
         </w:txbxContent></v:textbox></v:rect>").with(Effect::AnchorsHidden),
    wrapper("VML group", &[Vml], "<v:group style='position:absolute;width:150pt;height:70pt' coordsize='150,70'>@</v:group>"),
    wrapper("hidden VML group", &[Vml],
        "<v:group style='position:absolute;width:150pt;height:70pt;visibility:hidden' coordsize='150,70'>@</v:group>").hiding(),
    step("WordArt", &[Vml], Word,
        "<v:shape o:spt='136' type='#_x0000_t136' style='position:absolute;width:150pt;height:70pt'>\
         <v:textpath on='t' string='{word}'/></v:shape>"),
];

const ALTERNATING: &[Level] = &[Story, Blocks, Rows, Cells, Inlines, Run];

/// Word knows the namespace `w14`, and nobody knows `unknown`.
#[rustfmt::skip]
const ALTERNATIVES: &[Step] = &[
    wrapper("choice and fallback", ALTERNATING,
        "<mc:AlternateContent><mc:Choice Requires='w14'>@</mc:Choice><mc:Fallback>@</mc:Fallback></mc:AlternateContent>"),
    wrapper("choice alone", ALTERNATING, "<mc:AlternateContent><mc:Choice Requires='w14'>@</mc:Choice></mc:AlternateContent>"),
    wrapper("fallback of an unknown choice", ALTERNATING,
        "<mc:AlternateContent><mc:Choice Requires='unknown'><unknown:thing/></mc:Choice><mc:Fallback>@</mc:Fallback>\
         </mc:AlternateContent>"),
    wrapper("unknown choice beside a fallback", &[Inlines],
        "<mc:AlternateContent><mc:Choice Requires='unknown'>@</mc:Choice><mc:Fallback><w:r><{t}>x</{t}></w:r></mc:Fallback>\
         </mc:AlternateContent>").hiding(),
];
