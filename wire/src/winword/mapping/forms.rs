//! The data of a form field. [MS-DOC] FFData, within a NilPICFAndBinData.

use model::{FormField, FormInput, Result, TextInput, Twips};

use crate::codes::Coded;
use crate::record::{Cursor, Put, Wire, bits, narrow};
use crate::winword::picture::Picf;
use crate::winword::plc::Sttb;

const VERSION: u32 = u32::MAX;
/// The state of a box or list that is still its default one.
const UNDEFINED: u16 = 25;
/// The most entries of a list.
pub const MOST_ENTRIES: usize = 25;

/// Reads the form field at an offset of the Data stream.
pub fn decode(data: &[u8], offset: usize) -> Result<FormField> {
    let mut cursor = Cursor::at("FFData", crate::winword::links::sized(data, offset).unwrap_or_default(), Picf::SIZE);
    // Word 6 and 95 have no version, and strings of bytes.
    let is_wide = u32::at(cursor.rest(), 0) == Some(VERSION);
    cursor.take(if is_wide { 4 } else { 0 })?;
    let string = |cursor: &mut Cursor<'_>| -> Result<String> {
        let text =
            if is_wide { cursor.xst()? } else { encoding_rs::WINDOWS_1252.decode(cursor.counted::<u8>()?).0.into() };
        cursor.take(1 + usize::from(is_wide)).map(|_| text)
    };
    let [flags, max_length, size] = cursor.read::<[u16; 3]>()?;
    let kind = bits(flags, 0, 2);
    let name = string(&mut cursor)?;
    let (text, default) = if kind == 0 { (string(&mut cursor)?, 0) } else { (String::new(), cursor.read::<u16>()?) };
    let [format, help, status, entry_macro, exit_macro] = [(); 5].map(|()| string(&mut cursor));
    let state = Some(bits(flags, 2, 5)).filter(|&state| state != UNDEFINED).unwrap_or(default);
    let input = match kind {
        0 => FormInput::Text {
            kind: TextInput::from_code(bits(flags, 11, 3)).unwrap_or_default(),
            default: text,
            format: format?,
            max_length,
        },
        1 => FormInput::CheckBox {
            checked: state == 1,
            default: default == 1,
            size: (bits(flags, 10, 1) == 1).then_some(Twips(i32::from(size) * 10)),
        },
        _ => {
            let entries = Sttb::decode("hsttbDropList", cursor.rest())?.0.into_iter().map(|entry| entry.0).collect();
            FormInput::DropDown { entries, selected: state.into(), default: default.into() }
        }
    };
    let mut form = FormField::new(name, input);
    form.disabled = bits(flags, 9, 1) == 1;
    form.recalculate = bits(flags, 14, 1) == 1;
    form.help = help?;
    form.status = status?;
    form.entry_macro = entry_macro?;
    form.exit_macro = exit_macro?;
    Ok(form)
}

/// Appends a form field to the Data stream.
pub fn encode(form: &FormField, data: &mut Vec<u8>) {
    let string = |text: &str, data: &mut Vec<u8>| {
        data.put_xst(text);
        data.put(0_u16);
    };
    let switches =
        [(!form.help.is_empty(), 7), (!form.status.is_empty(), 8), (form.disabled, 9), (form.recalculate, 14)];
    let flags: u16 = switches.into_iter().map(|(on, bit)| u16::from(on) << bit).sum();
    let mut default_bytes = Vec::new();
    let mut list = Vec::new();
    let mut text_format = "";
    let header: [u16; 3] = match &form.input {
        FormInput::CheckBox { checked, default, size } => {
            default_bytes.put(u16::from(*default));
            [
                flags | 1 | u16::from(*checked) << 2 | u16::from(size.is_some()) << 10,
                0,
                size.map_or(20, |size| narrow(size.0 / 10)),
            ]
        }
        FormInput::DropDown { entries, selected, default } => {
            default_bytes.put(narrow::<u16>(*default));
            list = if entries.is_empty() { [u16::MAX, 0, 0].to_bytes() } else { Sttb::of(entries).encode() };
            [flags | 2 | narrow::<u16>(*selected) << 2 | 1 << 15, 0, 0]
        }
        FormInput::Text { kind, default, format, max_length } => {
            string(default, &mut default_bytes);
            text_format = format;
            [flags | kind.code() << 11, *max_length, 0]
        }
        other => return debug_assert!(false, "FFData has no form for {other:?}"),
    };
    let start = data.len();
    data.put(Picf { cb_header: narrow(Picf::SIZE), ..Picf::default() });
    data.put(VERSION);
    data.put(header);
    string(&form.name, data);
    data.extend(default_bytes);
    for text in [text_format, &form.help, &form.status, &form.entry_macro, &form.exit_macro] {
        string(text, data);
    }
    data.extend(list);
    data.set(start, narrow::<u32>(data.len() - start));
}
