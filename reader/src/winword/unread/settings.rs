//! The settings that the model has no place for: flags of the FIB and of the DOP, and associated strings.
//!
//! The rest of the DOP is read by `wire::winword::mapping::settings`, or is editing noise: the view and zoom, which
//! marks show on screen, the drawing grid, the state of proofing, statistics, and the options for saving as a web page,
//! as text or as XML.

use model::{Cause, LossKind, Report};
use wire::winword::dop::{self, Bits};
use wire::winword::fib::Table;
use wire::winword::plc::{Sttb, associated};
use wire::winword::stored::Stored;

const fn behaviour(what: &'static str) -> Cause<'static> {
    Cause::appearance(LossKind::Setting, what)
}

const fn unseen(what: &'static str) -> Cause<'static> {
    Cause::metadata(LossKind::Setting, what)
}

pub const MAIL_MERGE: Cause = behaviour("the link to the data of a mail merge was not read");
const TEMPLATE: Cause = unseen("the link to the attached template was not read");
const PASSWORD: Cause = behaviour("the password to modify the document was not kept");
const READ_ONLY: Cause = behaviour("the recommendation to open the document read-only was not kept");
const VERSIONS: Cause =
    Cause::content(LossKind::Content, "the earlier versions that are saved in the document were not read");
const LINE_BREAKING: Cause = behaviour("the document's own rules for breaking East Asian lines were not read");
const OPTION: Cause = behaviour("the option \"{it}\" was not read");
const UNSEEN_OPTION: Cause = unseen("the option \"{it}\" was not read");

/// [MS-DOC] FibBase.fReadOnlyRecommended and fWriteReservation.
const FIB_FLAGS: [(u16, Cause); 2] = [(0x0400, READ_ONLY), (0x0800, PASSWORD)];

/// The fields of the DOP that are reported unless they are zero.
const DOP_FIELDS: [(Bits, Cause); 11] = [
    (dop::F_PMH_MAIN_DOC, MAIL_MERGE),
    (dop::F_LINK_STYLES, OPTION.about("Automatically update document styles")),
    (dop::F_PRINT_FORM_DATA, OPTION.about("Print data only for forms")),
    (dop::F_SAVE_FORM_DATA, OPTION.about("Save data only for forms")),
    (dop::F_2_ON_1, OPTION.about("2 pages per sheet")),
    (dop::CCH_FOLLOWING_PUNCT, LINE_BREAKING),
    (dop::CCH_LEADING_PUNCT, LINE_BREAKING),
    (dop::F_SNAP_BORDER, OPTION.about("Align paragraph borders and table edges with page border")),
    (dop::F_FILTER_PRIVACY, UNSEEN_OPTION.about("Remove personal information from file properties on save")),
    (dop::F_FOLIO_PRINT, OPTION.about("Book fold")),
    (dop::F_STYLE_LOCK_ENFORCED, OPTION.about("Limit formatting to a selection of styles")),
];

/// The indexes of the associated strings that name the data and the header of a mail merge.
const MERGE_SOURCES: [usize; 2] = [8, 9];
/// The index of the one that is the password to modify.
const WRITE_RESERVATION: usize = 17;

/// `summarized` is the template that the summary names.
pub fn report(stored: &Stored, summarized: &str, report: &mut Report) {
    // Word 1 and 2 have these bits spare.
    let has_flags = stored.fib.older.is_none_or(|version| version.has_summary_streams);
    let strings = Sttb::decode("SttbfAssoc", stored.table(Table::SttbfAssoc)).unwrap_or_default();
    let string = |index: usize| strings.get(index).unwrap_or_default().trim();
    let mut causes: Vec<Cause<'_>> = Vec::new();
    for (flag, cause) in FIB_FLAGS {
        if has_flags && stored.fib.has(flag) {
            causes.push(cause);
        }
    }
    for (field, cause) in DOP_FIELDS {
        if is_on(stored, field) && (cause != LINE_BREAKING || has_own_line_breaking(stored)) {
            causes.push(cause);
        }
    }
    // Only Word 97 to 2003 keep versions, and they keep them with what to undo.
    let has_history = stored.fib.pairs.get(Table::DocUndoWord9.0..=Table::PlcupcUsp.0);
    if is_on(stored, dop::F_HAVE_VERSIONS) && has_history.is_some_and(|all| all.iter().any(|&[_, size]| size > 0)) {
        causes.push(VERSIONS);
    }
    if MERGE_SOURCES.iter().any(|&index| !string(index).is_empty()) {
        causes.push(MAIL_MERGE);
    }
    if has_flags && !string(WRITE_RESERVATION).is_empty() {
        causes.push(PASSWORD);
    }
    let stated = string(associated::TEMPLATE);
    if let Some(name) = own_template(if stated.is_empty() { summarized } else { stated }) {
        causes.push(TEMPLATE.named(name));
    }
    for (index, &cause) in causes.iter().enumerate() {
        if !causes[..index].contains(&cause) {
            report.lose(cause, None);
        }
    }
}

fn is_on(stored: &Stored, field: Bits) -> bool {
    field.read(stored.table(Table::Dop)).is_some_and(|value| value != 0)
}

/// Whether the characters that may not start or end a line are the document's own. Word lists its usual ones too.
fn has_own_line_breaking(stored: &Stored) -> bool {
    const CUSTOM: u16 = 2;
    dop::I_LEVEL_OF_KINSOKU.read(stored.table(Table::Dop)) == Some(CUSTOM)
}

/// The name of the file at this path, unless that is the template which every document has.
fn own_template(path: &str) -> Option<&str> {
    let name = path.trim().rsplit(['\\', '/', ':']).next()?;
    let stem = name.split('.').next()?;
    (!stem.is_empty() && !stem.eq_ignore_ascii_case("Normal")).then_some(name)
}
