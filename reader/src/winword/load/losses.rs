//! What loading says about the parts of a file that it can't read.

use model::{Cause, LossKind};
use wire::winword::fib::Table;
use wire::winword::links::Attachment;

const DAMAGED: &str = "the file is damaged there";

pub const UNKNOWN_FORMATTING: Cause =
    Cause::appearance(LossKind::Damage, "some formatting of {n} {passage|passages} was not read")
        .because("it is cut off or of an unknown kind");
pub const MISPLACED_FORMATTING: Cause =
    Cause::appearance(LossKind::Damage, "{n} {paragraph|paragraphs} may have the wrong formatting")
        .because("the file's record of the formatting doesn't fit its text");
pub const PARAGRAPH_FORMATTING: Cause = Cause::appearance(
    LossKind::Damage,
    "the formatting of {n} {paragraph or table row|paragraphs or table rows} was not read",
)
.because(DAMAGED);
pub const EMPTY_SECTION: Cause = Cause::appearance(
    LossKind::Damage,
    "{n} {section|sections} without text {was|were} skipped, so later headers may be misplaced",
)
.because(DAMAGED);
pub const PAGE_SETUP: Cause =
    Cause::appearance(LossKind::Damage, "the page set-up of {n} {section|sections} was not read").because(DAMAGED);
pub const AUTOTEXT: Cause = Cause::content(LossKind::Damage, "the AutoText entries were not read").because(DAMAGED);
pub const PICTURE: Cause =
    Cause::content(LossKind::Damage, "{n} {picture was|pictures were} not read").because(DAMAGED);
pub const PICTURE_CHANGE: Cause = Cause::appearance(
    LossKind::Formatting,
    "the last change to the size or border of {n} {picture|pictures} was not read",
)
.because("a fast save stored it apart from the picture");

/// The loss of something that a table refers to.
pub fn of_attachment(attachment: Attachment) -> Cause<'static> {
    let cause = match attachment {
        Attachment::Picture(_) => PICTURE,
        Attachment::Drawing(_) => Cause::content(LossKind::Damage, "{n} {drawing was|drawings were} not read"),
        Attachment::Macro(..) => Cause::content(LossKind::Damage, "{n} {macro was|macros were} not read"),
        Attachment::Font(_) => Cause::appearance(LossKind::Damage, "{n} embedded {font was|fonts were} not read"),
        Attachment::InputData(..) => {
            Cause::metadata(LossKind::Damage, "a record of handwriting or speech was not read")
        }
    };
    cause.because(DAMAGED)
}

/// The loss of a table that lies outside its stream. One that isn't listed may hold anything, and so is content.
pub fn of_table(table: Table) -> Cause<'static> {
    const WHAT: &str = "{it} could not be read";
    let content = Cause::content(LossKind::Damage, WHAT);
    let appearance = Cause::appearance(LossKind::Damage, WHAT);
    let metadata = Cause::metadata(LossKind::Damage, WHAT);
    let cause = match table {
        Table::PlcffndRef | Table::PlcffndTxt => content.about("the footnotes"),
        Table::PlcfendRef | Table::PlcfendTxt => content.about("the endnotes"),
        Table::PlcfandRef | Table::PlcfandTxt => content.about("the comments"),
        Table::PlcfHdd => content.about("the headers and footers"),
        Table::PlcftxbxTxt | Table::PlcfHdrtxbxTxt => content.about("the text boxes"),
        Table::DggInfo | Table::PlcSpaMom | Table::PlcSpaHdr | Table::PlcfDoaMom | Table::PlcfDoaHdr => {
            content.about("the drawings and floating pictures")
        }
        Table::PlfLst | Table::PlfLfo => content.about("the numbers and bullets of the lists"),
        Table::SttbfGlsy | Table::PlcfGlsy => content.about("the AutoText entries"),
        Table::StwUser => content.about("the document's variables"),
        Table::SttbfFfn | Table::SttbTtmbd => appearance.about("the fonts"),
        Table::Dop => appearance.about("the document's settings"),
        Table::SttbfBkmk | Table::PlcfBkf | Table::PlcfBkl => appearance.about("the bookmarks"),
        Table::SttbfAtnBkmk | Table::PlcfAtnBkf | Table::PlcfAtnBkl => appearance.about("the ranges of the comments"),
        Table::Cmds => appearance.about("the keys, menus and toolbars"),
        Table::PlcfFldMom
        | Table::PlcfFldHdr
        | Table::PlcfFldFtn
        | Table::PlcfFldEdn
        | Table::PlcfFldAtn
        | Table::PlcfFldTxbx
        | Table::PlcffldHdrTxbx => appearance.about("the list of the fields"),
        Table::GrpXstAtnOwners | Table::SttbfRMark | Table::AtrdExtra | Table::RmdThreading => {
            metadata.about("the authors and times of comments and changes")
        }
        Table::SttbfAssoc => metadata.about("the document's properties"),
        Table::PrDrvr | Table::PrEnvPort | Table::PrEnvLand => metadata.about("the printer settings"),
        Table::Wss
        | Table::SttbSavedBy
        | Table::Plrsid
        | Table::PlcfSpl
        | Table::PlcfGram
        | Table::PlcfLad
        | Table::PlcfTch
        | Table::Plcffactoid => metadata.about("Word's notes on the editing"),
        _ => content.about("a part of the document"),
    };
    cause.because("the file is cut off or damaged")
}
