//! What becomes of each stream and storage beside the text, its tables and its pictures. [MS-DOC] 2.1.

use model::{Cause, LossKind, Report};
use wire::compound::Storage;
use wire::property_set::{DOCUMENT_SUMMARY, SUMMARY};
use wire::winword::macros;
use wire::winword::stored::OBJECT_POOL;

use crate::winword::kept::DATA_STORE;

/// What is read. An object that the text doesn't refer to has been deleted.
const READ: [&str; 6] = [SUMMARY, DATA_STORE, DOCUMENT_SUMMARY, OBJECT_POOL, macros::STORAGE, "encryption"];
/// How the names of editing noise start: what names the program, and what a container caches of an embedded document.
const NOISE: [&str; 7] =
    ["\u{1}CompObj", "\u{1}Ole", "\u{2}OlePres", "\u{3}ObjInfo", "\u{3}PRINT", "\u{3}EPRINT", "\u{3}PIC"];
const SIGNATURES: [&str; 3] = ["_signatures", "_xmlsignatures", "\u{5}DigitalSignature"];
const RESTRICTED: [&str; 3] = ["\tDRMContent", "\tDRMViewerContent", "\u{6}DataSpaces"];
/// WPS Office gives every file this stream, and it is no longer than this while it lists nothing.
const WPS_DATA: (&str, usize) = ("WpsCustomData", 68);

pub const SIGNATURE: Cause = Cause::metadata(LossKind::Signature, "the digital signature was not kept")
    .because("it holds only for the very bytes that were signed");
const RESTRICTED_TEXT: Cause =
    Cause::content(LossKind::Encryption, "only a notice was read, and not the document itself")
        .because("that is encrypted by Information Rights Management");
const UNKNOWN: Cause = Cause::content(LossKind::Content, "{n} {part|parts} of the file {was|were} not read")
    .because("Word doesn't document what {it holds|they hold}");

fn is_among(name: &str, known: &[&str]) -> bool {
    known.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether the file has a digital signature.
pub fn is_signed(root: &Storage) -> bool {
    root.storages.keys().chain(root.streams.keys()).any(|name| is_among(name, &SIGNATURES))
}

/// Reports what is left in the root of a compound file once the document has been loaded from it.
pub fn report(root: &Storage, report: &mut Report) {
    if is_signed(root) {
        report.lose(SIGNATURE, None);
    }
    for (name, bytes) in &root.streams {
        let is_empty = is_blank(bytes) || name == WPS_DATA.0 && bytes.len() <= WPS_DATA.1;
        if !is_empty {
            report_part(name, report);
        }
    }
    for (name, storage) in &root.storages {
        if has_data(storage) {
            report_part(name, report);
        }
    }
}

fn report_part(name: &str, report: &mut Report) {
    if name == RESTRICTED[0] {
        report.lose(RESTRICTED_TEXT, None);
    }
    let is_listed = [&READ[..], &SIGNATURES, &RESTRICTED].iter().any(|known| is_among(name, known));
    let is_noise = NOISE.iter().any(|start| name.starts_with(start)) && !name.contains("Native");
    if !is_listed && !is_noise {
        report.lose(UNKNOWN.named(&name.replace(char::is_control, "")), None);
    }
}

fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

fn has_data(storage: &Storage) -> bool {
    storage.streams.values().any(|bytes| !is_blank(bytes)) || storage.storages.values().any(has_data)
}
