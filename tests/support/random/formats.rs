//! Random formatting.

use super::*;

pub fn border() -> BoxedStrategy<Border> {
    any_of!(Border {
        style: choice::<BorderStyle>(),
        width: any::<u8>().prop_map(Eighths),
        color: color(),
        space: length(),
        shadow: any::<bool>()
    })
}

pub fn borders() -> BoxedStrategy<Borders> {
    any_of!(Borders {
        top: rarely(border()),
        left: rarely(border()),
        bottom: rarely(border()),
        right: rarely(border()),
        inside_horizontal: rarely(border()),
        inside_vertical: rarely(border()),
        diagonal_up: rarely(border()),
    })
}

pub fn shading() -> BoxedStrategy<Shading> {
    any_of!(Shading {
        fill: color(),
        pattern_color: color(),
        pattern: prop_oneof![choice::<Pattern>(), any::<u16>().prop_map(Pattern::Tint)]
    })
}

pub fn margins() -> BoxedStrategy<Margins> {
    any_of!(Margins {
        top: rarely(length()),
        left: rarely(length()),
        bottom: rarely(length()),
        right: rarely(length())
    })
}

pub fn height() -> impl Strategy<Value = Height> {
    prop_oneof![Just(Height::Auto), length().prop_map(Height::AtLeast), length().prop_map(Height::Exact)]
}

pub fn width() -> impl Strategy<Value = Width> {
    prop_oneof![Just(Width::Auto), length().prop_map(Width::Fixed), any::<u16>().prop_map(Width::Share)]
}

pub fn position() -> impl Strategy<Value = Position> {
    prop_oneof![
        select(&[Position::InLine, Position::Start, Position::End, Position::Outside][..]),
        length().prop_map(Position::At)
    ]
}

pub fn character() -> BoxedStrategy<CharFormat> {
    any_of!(CharFormat {
        style: rarely(style()),
        font: rarely(font()),
        font_non_ascii: rarely(font()),
        font_east_asian: rarely(font()),
        font_complex: rarely(font()),
        script_hint: rarely(choice::<Script>()),
        size: rarely(length()),
        size_complex: rarely(length()),
        bold: flag(),
        bold_complex: flag(),
        italic: flag(),
        italic_complex: flag(),
        caps: flag(),
        small_caps: flag(),
        strike: flag(),
        outline: flag(),
        shadow: flag(),
        emboss: flag(),
        imprint: flag(),
        hidden: flag(),
        double_strike: flag(),
        web_hidden: flag(),
        style_separator: flag(),
        no_proofing: flag(),
        snap_to_grid: flag(),
        right_to_left: flag(),
        complex_script: flag(),
        color: rarely(color()),
        highlight: rarely(choice::<Highlight>()),
        underline: rarely(choice::<Underline>()),
        underline_color: rarely(color()),
        baseline: rarely(choice::<Baseline>()),
        raise: rarely(length()),
        spacing: rarely(length()),
        scale: rarely(any::<u16>()),
        kerning: rarely(length()),
        emphasis: rarely(choice::<Emphasis>()),
        animation: rarely(choice::<Animation>()),
        border: rarely(border()),
        shading: rarely(shading()),
        fit_text: rarely(any_of!(FitText { width: length(), group: any::<i32>() })),
        east_asian_layout: rarely(any_of!(EastAsianLayout {
            two_lines: any::<bool>(),
            brackets: choice::<Brackets>(),
            rotated: any::<bool>()
        })),
        language: rarely(name(&["en-GB", "DE-ch", "de-XX", "tlh", ""])),
        language_complex: rarely(name(&["he-IL"])),
    })
}

pub fn paragraph_format() -> BoxedStrategy<ParagraphFormat> {
    let tab = (length(), choice::<TabKind>(), choice::<TabLeader>())
        .prop_map(|(position, kind, leader)| TabStop { position, kind, leader })
        .boxed();
    let spacing = prop_oneof![
        any::<u16>().prop_map(LineSpacing::Multiple),
        length().prop_map(LineSpacing::AtLeast),
        length().prop_map(LineSpacing::Exact)
    ];
    any_of!(ParagraphFormat {
        style: rarely(style()), alignment: rarely(choice::<Alignment>()), indent_left: rarely(length()), indent_right: rarely(length()),
        indent_first_line: rarely(length()), indent_left_chars: rarely(any::<i16>()), indent_first_line_chars: rarely(any::<i16>()),
        mirror_indents: flag(), space_before: rarely(length()), space_after: rarely(length()), space_after_lines: rarely(any::<i16>()),
        auto_space_before: flag(), contextual_spacing: flag(), line_spacing: rarely(spacing), keep_with_next: flag(),
        keep_together: flag(), page_break_before: flag(), widow_control: flag(), list: rarely((0..4_usize).prop_map(ListId)),
        list_level: rarely(0..12_u8), outline_level: rarely(0..12_u8), right_to_left: flag(), no_hyphenation: flag(), word_wrap: flag(),
        tabs: prop_oneof![9 => Just(0..2), 1 => Just(60..70)].prop_flat_map(move |count| vec(tab.clone(), count)).prop_map(TabStops::from_iter),
        borders: borders(), shading: rarely(shading()), character_alignment: rarely(choice::<CharacterAlignment>()),
        frame.x: rarely(position()), frame.y: rarely(position()), frame.y_anchor: rarely(choice::<Anchor>()), frame.height: rarely(height()),
        frame.wrap: rarely(choice::<Wrap>()), frame.text_flow: rarely(choice::<TextFlow>()), frame.no_overlap: flag(),
        frame.drop_cap: rarely(any::<u8>().prop_map(DropCap::Dropped)),
    })
}

pub fn table_format() -> BoxedStrategy<TableFormat> {
    let floating = any_of!(TablePosition {
        x: position(),
        y: position(),
        x_anchor: choice::<Anchor>(),
        gaps: margins(),
        no_overlap: any::<bool>()
    });
    any_of!(TableFormat {
        style: weighted(0.4, style()),
        look: rarely(any::<u16>().prop_map(wire::codes::table_look)),
        width: rarely(width()),
        alignment: rarely(choice::<Alignment>()),
        indent: rarely(length()),
        fixed_layout: flag(),
        borders: borders(),
        shading: rarely(shading()),
        cell_margins: margins(),
        cell_spacing: rarely(length()),
        right_to_left: flag(),
        position: rarely(floating),
        rows_per_band: rarely(0..5_u8),
    })
}

pub fn cell_format() -> BoxedStrategy<CellFormat> {
    any_of!(CellFormat {
        width: rarely(width()),
        borders: borders(),
        shading: rarely(shading()),
        margins: margins(),
        no_wrap: flag(),
        fit_text: flag(),
        vertical_alignment: rarely(choice::<VerticalAlignment>()),
        text_flow: rarely(choice::<TextFlow>()),
        hide_mark: flag(),
    })
}

pub fn row_format() -> BoxedStrategy<RowFormat> {
    any_of!(RowFormat { height: rarely(height()), header: flag(), keep_together: flag() })
}

pub fn revision() -> BoxedStrategy<Revision> {
    any_of!(Revision {
        author: name(&["Ann", "Unknown", "", "B\u{1}"]),
        time: weighted(0.7, time()),
        moved: rarely(name(&["one", "two", ""]))
    })
}

pub fn time() -> impl Strategy<Value = Timestamp> {
    (-3_000_000_000..3_000_000_000_i64).prop_map(|seconds| Timestamp::from_unix(seconds).unwrap())
}

macro_rules! tracked {
    ($($name:ident $plain:ident $type:ty: $($mark:ident)*;)*) => {$(
        /// Now and then with a tracked change.
        pub fn $name() -> BoxedStrategy<$type> {
            ($plain(), rarely((revision(), sometimes($plain()))), $(rarely(revision()).prop_map(|$mark| $mark),)*).prop_map(|(mut format, change, $($mark,)*)| {
                format.changed = change.map(|(revision, before)| FormatChange { revision, before: before.into() });
                $(format.$mark = $mark;)*
                format
            }).boxed()
        }
    )*};
}

tracked! {
    of_run character CharFormat: inserted deleted;
    of_paragraph paragraph_format ParagraphFormat: ;
    of_table table_format TableFormat: ;
    of_row row_format RowFormat: inserted deleted;
    of_cell cell_format CellFormat: inserted deleted;
}
