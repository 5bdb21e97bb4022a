//! Holds the tokeniser of the DOCX reader to quick-xml. Its input is XML, and not a whole file.

#![no_main]

#[path = "../../../reader/src/docx/tokens.rs"]
mod tokens;
#[path = "../../../reader/src/docx/tokens_reference.rs"]
mod tokens_reference;

libfuzzer_sys::fuzz_target!(|text: &str| {
    tokens_reference::compare(text);
});
