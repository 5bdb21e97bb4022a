//! The properties whose loss isn't reported by name when formatting is rounded to an older format's records.

/// They have given their value to another property, or only matter with one that is reported.
#[rustfmt::skip]
const IN_EVERY_FORMAT: [&str; 16] = [
    // The lengths beside them say the same.
    "indent_left_chars", "indent_right_chars", "indent_first_line_chars", "space_before_lines", "space_after_lines",
    // Spelling has chosen one font, size and weight for each run.
    "font_non_ascii", "font_east_asian", "font_complex", "script_hint", "size_complex", "bold_complex", "italic_complex",
    "complex_script", "language_east_asian", "language_complex",
    // It has become the spacing itself.
    "contextual_spacing",
];

/// Whether Word 95, 6, 2 and 1 lose nothing with a property.
pub fn in_winword(name: &str) -> bool {
    // These concern only East Asian layout, which the versions lack, or have become the spacing itself.
    const OWN: [&str; 6] = [
        "snap_to_grid",
        "adjust_right_indent",
        "space_around_latin",
        "space_around_digits",
        "auto_space_before",
        "auto_space_after",
    ];
    IN_EVERY_FORMAT.contains(&name) || OWN.contains(&name)
}

/// Whether Write and Word for DOS lose nothing with a property. They report a font when they choose it.
pub fn in_write_dos(name: &str) -> bool {
    IN_EVERY_FORMAT.contains(&name) || name == "font"
}
