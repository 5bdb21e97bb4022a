//! What a document keeps for its macros beside their project: their names, and its variables.

use model::Result;

use super::plc::Sttb;
use crate::record::{Cursor, Put, Wire, narrow, saturated};

/// The name of the storage with the project.
pub const STORAGE: &str = "Macros";
/// The kinds of structure in a [MS-DOC] Tcg255.
const MACRO_COMMANDS: u8 = 0x01;
const COMMANDS: u8 = 0x02;
const KEYS: u8 = 0x03;
const MORE_KEYS: u8 = 0x04;
const STRINGS: u8 = 0x10;
const MACRO_NAMES: u8 = 0x11;
const END: u8 = 0x40;
/// The bytes of an allocated command, and of the assignment of a key.
const COMMAND_SIZE: usize = 4;
const KEY_SIZE: usize = 14;

record! {
    /// A macro. [MS-DOC] Mcd.
    pub struct Mcd {
        marker: u16,
        ibst: u16,
        ibst_name: u16,
        none: u16,
        reserved: [u32; 4],
    }
}

/// The names of the macros in a Tcg, and whether it also changes keys, menus or toolbars.
pub fn decode_names(tcg: &[u8]) -> Result<(Vec<String>, bool)> {
    let mut cursor = Cursor::at("Tcg", tcg, 1);
    let mut commands = Vec::<Mcd>::new();
    let mut strings = Sttb::default();
    let mut has_more = false;
    while !cursor.rest().is_empty() {
        match cursor.read::<u8>()? {
            MACRO_COMMANDS => commands = cursor.read::<u32>().and_then(|count| cursor.many(saturated(count)))?,
            kind @ (COMMANDS | KEYS | MORE_KEYS) => {
                let count: usize = saturated(cursor.read::<u32>()?);
                has_more |= !cursor
                    .take(count.saturating_mul(if kind == COMMANDS { COMMAND_SIZE } else { KEY_SIZE }))?
                    .is_empty();
            }
            STRINGS => strings = Sttb::read(&mut cursor)?,
            // Each name again, between its index and a terminator.
            MACRO_NAMES => {
                for _ in 0..cursor.read::<u16>()? {
                    cursor.take(2)?;
                    cursor.xst()?;
                    cursor.take(2)?;
                }
            }
            kind => {
                has_more |= kind != END;
                break;
            }
        }
    }
    Ok((
        commands.iter().filter_map(|command| strings.get(command.ibst_name.into())).map(Into::into).collect(),
        has_more,
    ))
}

/// Whether a Tcg may change toolbars. Such a change has the offset in the table stream of a control within the Tcg, and
/// can't be found without reading every control before it. So a full save leaves the whole Tcg at its offset.
pub fn has_toolbars(tcg: &[u8]) -> bool {
    // The first byte of a CTBWRAPPER, and the fixed values that follow it.
    const TOOLBARS: [u8; 4] = [0x12, 0, 0, 7];
    tcg.windows(TOOLBARS.len()).any(|bytes| bytes == TOOLBARS)
}

/// A Tcg that lists these macros.
pub fn encode_names(names: &[String]) -> Vec<u8> {
    if names.is_empty() {
        return Vec::new();
    }
    let mut out = vec![0xFF, MACRO_COMMANDS];
    out.put(narrow::<u32>(names.len()));
    for ibst in 0..narrow(names.len()) {
        out.put(Mcd { marker: 0x56, ibst, ibst_name: ibst, none: u16::MAX, reserved: [0; 4] });
    }
    out.push(STRINGS);
    out.extend(Sttb(names.iter().map(|name| (name.clone(), vec![1, 0])).collect()).encode());
    out.push(MACRO_NAMES);
    out.put(narrow::<u16>(names.len()));
    for (ibst, name) in (0_u16..).zip(names) {
        out.put(ibst);
        out.put_xst(&name.to_ascii_uppercase());
        out.put(0_u16);
    }
    out.push(END);
    out
}

/// The names and values in a [MS-DOC] StwUser.
pub fn decode_variables(bytes: &[u8]) -> Result<Vec<(String, String)>> {
    let mut cursor = Cursor::new("StwUser", bytes);
    Sttb::read(&mut cursor)?.0.into_iter().map(|(name, _)| Ok((name, cursor.xst()?))).collect()
}

/// The inverse of [`decode_variables`].
pub fn encode_variables(variables: &[(String, String)]) -> Vec<u8> {
    let mut out = Sttb(variables.iter().map(|variable| (variable.0.clone(), 0_u32.to_bytes())).collect()).encode();
    for variable in variables.iter() {
        out.put_xst(&variable.1);
    }
    out
}
