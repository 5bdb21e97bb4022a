//! Word 95, 6, 2 and 1: their code pages, their limits, and the variants that are only read.

mod support;

use support::fast_save::load;
use support::{OLDER, assert_law, checked, dump, fitted, read, text, write};
use wire::record::{Put, Wire};
use wire::winword::Cp;
use wire::winword::fib::{self, long};
use wire::winword::grpprl::Grpprl;
use wire::winword::older::macros::Project;
use wire::winword::sprm;
use wire::winword::stored::{MAIN_STREAM, Stored};
use wordwright::*;

fn of(blocks: impl IntoIterator<Item: Into<Block>>) -> Document {
    let mut document = Document::new();
    for block in blocks {
        document.push(block);
    }
    document
}

fn main_stream(bytes: &[u8]) -> Vec<u8> {
    let storage = wire::compound::Storage::decode(bytes, &Limits::default(), &mut Report::default());
    storage.unwrap().take(MAIN_STREAM).unwrap()
}

/// A file whose one paragraph has these units, once it has been changed.
fn with_units(format: Format, units: &[u16], change: impl FnOnce(&mut Stored)) -> Vec<u8> {
    let mut stored = load(&write(&of(["x".repeat(units.len())]), format));
    stored.text[..units.len()].copy_from_slice(units);
    change(&mut stored);
    writer::save(stored, None).unwrap()
}

fn format_all(stored: &mut Stored, modifiers: impl FnOnce(&mut Vec<u8>)) {
    let mut chpx = Vec::new();
    modifiers(&mut chpx);
    stored.characters[0].set = stored.pool.add(&chpx);
}

#[test]
fn each_version_is_known_by_its_bytes() {
    for format in OLDER {
        assert_eq!(Options::new().from_bytes(&write(&of(["a"]), format)).unwrap().format, format);
    }
}

#[test]
fn russian_czech_greek_and_japanese_share_one_file() {
    let document = of(["Привет", "příliš žluťoučký", "γειά σου", "déjà vu", "日本語"]);
    for format in OLDER {
        assert_eq!(fitted(&document, format).1.count(LossKind::Spelling), 0, "{format}");
        assert_eq!(text(&read(&write(&document, format))), text(&document), "{format}");
    }
    let fonts = read(&write(&document, Format::Word95)).fonts;
    assert!([204, 238, 161, 128].iter().all(|&set| fonts.iter().any(|font| font.character_set == set)));
}

#[test]
fn western_text_in_a_russian_paragraph_stays_western() {
    let mut run = Run::new("déjà");
    run.format.language = Some("ru-RU".into());
    assert_eq!(text(&read(&write(&of([run]), Format::Word6))), "déjà\n");
}

#[test]
fn the_user_the_font_the_language_and_the_file_decide_the_page_in_this_order() {
    let shown = |options: Options, file: u16, language: Option<u16>, font: Option<u16>| {
        let bytes = with_units(Format::Word6, &[0xE1], |stored| {
            let version = stored.fib.older.unwrap();
            let mut greek = Font::new("Greek");
            greek.character_set = 161;
            let page = wire::code_page::CodePage::WESTERN;
            stored.set_table(fib::Table::SttbfFfn, version.font.encode(&[Font::new("Plain"), greek], page));
            stored.fib.base.lid = file;
            format_all(stored, |chpx| {
                if let Some(lid) = language {
                    chpx.number(sprm::CLid, lid);
                }
                if let Some(ftc) = font {
                    chpx.number(sprm::CFtc, ftc);
                }
            });
        });
        text(&options.from_bytes(&bytes).unwrap().document)
    };
    let (russian, hebrew) = (0x0419, Some(0x040D));
    assert_eq!(shown(Options::new(), russian, None, None), "б\n");
    assert_eq!(shown(Options::new(), russian, hebrew, None), "ב\n");
    assert_eq!(shown(Options::new(), russian, hebrew, Some(1)), "α\n");
    assert_eq!(shown(Options::new().code_page(1252), russian, hebrew, Some(1)), "á\n");
}

#[test]
fn the_macintosh_edition_has_its_own_characters_unless_a_run_says_otherwise() {
    let shown = |set: Option<[u8; 3]>| {
        text(&read(&with_units(Format::Word6, &[0x8E], |stored| {
            stored.fib.base.chs = 256;
            format_all(stored, |chpx| {
                if let Some(set) = set {
                    chpx.prl(sprm::CChs, &set);
                }
            });
        })))
    };
    assert_eq!([shown(None), shown(Some([1, 0, 0]))], ["é\n", "Ž\n"]);
}

#[test]
fn an_east_asian_edition_has_two_bytes_for_a_character() {
    let narrow = with_units(Format::Word95, &[0xC7, 0xD1, 0x41], |stored| stored.fib.base.ident = 0xA698);
    let wide = with_units(Format::Word95, &[0xC7D1, 0x41], |stored| {
        stored.fib.base.ident = 0xA698;
        stored.fib.base.flags |= fib::flag::EXTENDED_CHARACTERS;
        stored.fib.older = wire::winword::older::Version::detect(&stored.fib.base);
    });
    assert_eq!([narrow, wide].map(|bytes| text(&read(&bytes))), ["한A\n"; 2]);
}

#[test]
fn the_bidi_edition_of_word_2_has_runs_from_right_to_left() {
    let bytes = with_units(Format::WinWord2, &[0xE0], |stored| {
        stored.fib.base.n_fib = 46;
        stored.fib.older = wire::winword::older::Version::detect(&stored.fib.base);
        format_all(stored, |chpx| {
            chpx.number(sprm::CFBiDi, 1);
            chpx.number(sprm::CLidBi, 0x040D);
        });
    });
    let document = read(&bytes);
    let Block::Paragraph(paragraph) = &document.sections[0].blocks[0] else { panic!() };
    assert_eq!((paragraph.runs[0].text(), paragraph.runs[0].format.right_to_left), (Some("א"), Some(true)));
}

#[test]
fn word_6_outside_a_compound_file_is_read_and_normalised_into_one() {
    let whole = write(&of(["Bare"]), Format::Word6);
    let bare = main_stream(&whole);
    assert_eq!(text(&read(&bare)), "Bare\n");
    let normalized = checked(Options::new().normalize_bytes(&bare).unwrap().bytes);
    assert!(main_stream(&normalized) == bare);
}

#[test]
fn an_incomplete_bin_table_is_completed() {
    let document = of((0..300).map(|index| Paragraph::from("a").indent(pt(index), pt(1))));
    let whole = write(&document, Format::WinWord2);
    let (mut bytes, mut fib) = (whole.clone(), fib::Fib::decode(&whole).unwrap());
    let [offset, size] = fib.pairs[fib::Table::PlcfBtePapx.0].map(|number| usize::try_from(number).unwrap());
    let count = (size - 4) / 6;
    assert!(count > 2 && fib.longs[long::PAGES[3]] == u32::try_from(count).unwrap());
    bytes.set(offset + 8, u16::decode(&whole[offset + 4 * count + 4..]));
    fib.pairs[fib::Table::PlcfBtePapx.0][1] = 10;
    bytes[..fib.encode().len()].copy_from_slice(&fib.encode());
    assert!(read(&bytes) == read(&whole));
    assert!(Options::new().normalize_bytes(&bytes).unwrap().bytes == whole);
}

#[test]
fn an_autosave_file_loses_only_the_name_of_its_source() {
    let whole = write(&of(["Saved"]), Format::Word6);
    let mut stored = load(&whole);
    stored.set_table(fib::Table::AutosaveSource, b"C:\\SOURCE.DOC".into());
    let bytes = support::fast_save::fast_save(&writer::save(stored, None).unwrap(), 1);
    assert!(read(&bytes) == read(&whole));
}

#[test]
fn numbered_paragraphs_stay_numbered_in_word_6() {
    let mut document = Document::new();
    let [steps, points] = [ListDefinition::numbered(), ListDefinition::bullets()].map(|list| document.lists.add(list));
    for (list, level) in [(steps, 0), (steps, 1), (steps, 0), (points, 0), (steps, 0)] {
        document.push(Paragraph::from("item").list(list, level));
    }
    assert_law(&document);
    let (kept, report) = fitted(&document, Format::Word6);
    assert_eq!((text(&kept), report.count(LossKind::List)), (text(&document), 0));
    assert_eq!(dump(&write(&document, Format::Word6)).matches("sprmPAnld60").count(), 5);
    let (typed, report) = fitted(&document, Format::WinWord2);
    assert!(typed.lists.lists.is_empty() && text(&typed).starts_with("1.\titem\na.\titem\n2.\t"));
    assert_eq!(report.count(LossKind::List), 2);
}

#[test]
fn numbered_headings_count_through_the_document_in_word_6() {
    let mut document = of([Paragraph::heading(1, "One"), "text".into(), Paragraph::heading(1, "Two")]);
    let list = document.lists.add(ListDefinition::numbered());
    document.styles.define(Style::new(StyleKind::Paragraph, "Heading 1").paragraph(|format| format.list = Some(list)));
    assert_law(&document);
    let back = read(&write(&document, Format::Word6));
    assert!(back.styles.get("Heading 1").unwrap().paragraph.list.is_some());
    assert_eq!(text(&back), text(&document));
}

#[test]
fn tables_lose_their_nesting_their_merges_and_their_33rd_cell_with_a_report() {
    let inner = Cell::new().block(Table::from_rows([["in", "side"]]));
    let merged = [VerticalMerge::Start, VerticalMerge::Continue].map(|merge| [Cell::from("").merge(merge)]);
    for table in [Table::from_rows([[inner]]), Table::from_rows(merged), Table::from_rows([["x"; 33]])] {
        let document = of([table]);
        assert_law(&document);
        for format in OLDER {
            let (kept, report) = fitted(&document, format);
            assert!(report.count(LossKind::Table) > 0, "{format}");
            assert!(text(&kept).split_whitespace().eq(text(&document).split_whitespace()), "{format}");
        }
    }
}

#[test]
fn a_full_row_with_all_its_formatting_fits_a_page() {
    let table = Table::from_rows([(0..32).map(|_| Cell::from("x").shading(Color::hex(0xFF0000)))]);
    assert_law(&of([table
        .header_row()
        .align(Alignment::Center)
        .with(|format| format.position = Some(Default::default()))]));
}

#[test]
fn a_light_colour_becomes_a_tint_of_the_palette() {
    let (kept, report) = fitted(&of([Paragraph::from("a").shading(Color::hex(0xCCCCFF))]), Format::Word6);
    let Block::Paragraph(paragraph) = &kept.sections[0].blocks[0] else { panic!() };
    let shading = paragraph.format.shading.unwrap();
    assert_eq!((shading.pattern, shading.pattern_color), (Pattern::Tint(200), Color::hex(0x0000FF)));
    assert_eq!(report.count(LossKind::Value), 1);
}

#[test]
fn styles_without_a_slot_become_direct_formatting() {
    let mut document = Document::new();
    for index in 0..220 {
        let name = format!("Own {index}");
        document
            .styles
            .define(Style::new(StyleKind::Paragraph, name.as_str()).character(|format| format.bold = Some(true)));
        document.push(Paragraph::from("a").style(name));
    }
    assert_law(&document);
    let (kept, report) = fitted(&document, Format::WinWord2);
    let Some(Block::Paragraph(last)) = kept.sections[0].blocks.last() else { panic!() };
    assert_eq!((&last.format.style, last.runs[0].format.bold, report.count(LossKind::Style)), (&None, Some(true), 8));
}

#[test]
fn tables_that_would_outgrow_16_bits_are_cut_with_a_report() {
    let each = |index: usize| Paragraph::new().bookmark(format!("bookmark_no_{index:08}"), "a").page_number();
    let document = of((0..4000).map(each));
    for format in [Format::Word6, Format::WinWord2] {
        support::law(&document, format).unwrap();
        let report = fitted(&document, format).1;
        assert_eq!(report.count(LossKind::Bookmark), 4000 - 0xFFFD / 21);
        assert_eq!(report.count(LossKind::Field), if format == Format::Word6 { 0 } else { 1000 });
    }
}

#[test]
fn too_many_sections_are_an_error_and_never_wrap_around() {
    let mut document = Document::new();
    for _ in 0..7000 {
        document.start_section(SectionFormat::default());
    }
    assert!(matches!(Options::new().to_bytes(&document, Format::WinWord2), Err(Error::TooLarge { .. })));
}

#[test]
fn macros_stay_only_in_their_own_version() {
    let mut stored = load(&write(&Document::new(), Format::Word6));
    stored.attachments = vec![b"tokens".into()];
    let mut commands = [vec![0xFF, 1, 1, 0], vec![0; 24]].concat();
    commands.set(16, 6_u32);
    stored.set_table(fib::Table::Cmds, commands);
    let document = read(&writer::save(stored, None).unwrap());
    assert_law(&document);
    assert_eq!(load(&write(&document, Format::Word6)).attachments, [b"tokens"]);
    for format in [Format::Word97, Format::Docx, Format::WinWord2] {
        assert_eq!(fitted(&document, format).1.count(LossKind::Macros), 1, "{format}");
    }
}

#[test]
fn the_macros_of_word_2_are_a_part_of_the_text() {
    let mut project = Project::default();
    project.text = b"\x01\r\x07tokens\r\n".map(u16::from).into();
    let (mut document, mut macros) = (of(["Body"]), Macros::default());
    (macros.project, macros.word_basic) = (project.encode().into(), Some(Format::WinWord2));
    document.macros = Some(macros);
    assert_law(&document);
    let stored = load(&write(&document, Format::WinWord2));
    assert_eq!(stored.part(fib::Part::Macros), Cp(6)..Cp(17));
}

#[test]
fn a_glossary_is_sorted_and_word_2_adds_the_date_and_the_time() {
    let (mut document, mut glossary) = (Document::new(), Glossary::default());
    for name in ["Yours", "address"] {
        glossary.push(name, ["Entry"]);
    }
    (document.template, document.glossary) = (true, Some(Box::new(glossary)));
    assert_law(&document);
    let bytes = write(&document, Format::WinWord2);
    assert_eq!(
        load(&bytes).glossary.unwrap().table(fib::Table::SttbfGlsy),
        b"\x1A\0\x07address\x04date\x04time\x05Yours"
    );
    assert_eq!(read(&bytes).glossary.unwrap().names, ["address", "Yours"]);
}

#[test]
fn scrubbing_removes_the_people() {
    let mut run = Run::new("new");
    run.format.inserted = Some(Revision::new("Revising Person", None));
    let mut document = of([Paragraph::new().comment(run, Comment::new(0, "Quite Zealous Xylophonist", "Remark"))]);
    document.properties.author = "Writing Person".into();
    let holds = |bytes: &[u8], part: &str| bytes.windows(part.len()).any(|window| window == part.as_bytes());
    for format in OLDER {
        let bytes = write(&document, format);
        let scrubbed = checked(Options::new().scrub(true).normalize_bytes(&bytes).unwrap().bytes);
        assert!(holds(&bytes, "QZX") && holds(&bytes, "Writing Person"), "{format}");
        assert!(["QZX", "Person", "Zealous"].iter().all(|part| !holds(&scrubbed, part)), "{format}");
    }
}

#[test]
fn a_password_opens_a_file_and_normalising_keeps_it() {
    use wire::encryption::binary::{Lock, Scheme};
    for format in OLDER {
        let plain = write(&of(["Secret words"]), format);
        let fast = support::fast_save::fast_save(&plain, 1);
        let mut storage = wire::compound::Storage::default();
        let is_compound = matches!(format, Format::Word95 | Format::Word6);
        storage.streams.insert(MAIN_STREAM.into(), if is_compound { main_stream(&fast) } else { fast });
        Lock::new(Scheme::Xor, "key").unwrap().encrypt(&mut storage);
        let bytes = storage.take(MAIN_STREAM).unwrap();
        let normalized = Options::new().password("key").normalize_bytes(&bytes).unwrap().bytes;
        for bytes in [bytes, normalized] {
            assert!(matches!(Options::new().from_bytes(&bytes), Err(Error::NeedsPassword)), "{format}");
            assert!(matches!(Options::new().password("other").from_bytes(&bytes), Err(Error::WrongPassword)));
            assert_eq!(text(&Options::new().password("key").from_bytes(&bytes).unwrap().document), "Secret words\n");
        }
    }
}

#[test]
fn bookmarks_with_shortened_names_stay_apart_and_their_fields_follow() {
    let name = |index: usize| format!("Quarterly_results_table_{index}");
    let document =
        of((0..2).map(|index| Paragraph::new().bookmark(name(index), "a").field(&format!("REF {}", name(index)), "a")));
    assert_law(&document);
    let records = dump(&write(&document, Format::WinWord2));
    assert!(
        records.contains(r#"["Quarterly_results_ta", "Quarterly_results__1"]"#)
            && records.contains("REF Quarterly_results__1")
    );
}

#[test]
fn a_style_with_more_than_nine_ancestors_becomes_direct_formatting() {
    let mut document = of([Paragraph::from("a").style("Own 9")]);
    for index in 0..10 {
        let base = if index == 0 { Style::NORMAL.into() } else { format!("Own {}", index - 1) };
        document.styles.define(Style::new(StyleKind::Paragraph, format!("Own {index}")).based_on(base));
    }
    let (kept, report) = fitted(&document, Format::Word6);
    assert!(kept.styles.get("Own 8").is_some() && kept.styles.get("Own 9").is_none());
    assert_eq!(report.count(LossKind::Style), 1);
}

#[test]
fn a_paragraph_and_its_style_share_fifty_tab_stops() {
    let stops = |first: i32| (first..first + 30).map(|index| TabStop::new(pt(index), TabKind::Left)).collect();
    let mut document = of([Paragraph::from("a").style("Own").with(|format| format.tabs = stops(100))]);
    document.styles.define(Style::new(StyleKind::Paragraph, "Own").paragraph(|format| format.tabs = stops(1)));
    assert_law(&document);
    let (kept, report) = fitted(&document, Format::Word6);
    let Block::Paragraph(paragraph) = &kept.sections[0].blocks[0] else { panic!() };
    assert_eq!((paragraph.format.tabs.as_slice().len(), report.count(LossKind::Value)), (20, 1));
}

#[test]
fn word_2_allows_widows_in_the_whole_document() {
    let mut document = Document::new();
    document.styles.get_mut(Style::NORMAL).unwrap().paragraph.widow_control = Some(false);
    assert_law(&document);
    assert_eq!(load(&write(&document, Format::WinWord2)).table(fib::Table::Dop)[0] & 2, 0);
}

#[test]
fn the_summary_of_word_6_is_in_the_page_of_the_file() {
    let mut document = of(["Привет"]);
    document.properties.title = "Письмо ő".into();
    let bytes = write(&document, Format::Word6);
    assert_eq!(read(&bytes).properties.title, "Письмо o");
    assert_eq!(bytes.windows(6).filter(|window| window == b"\xCF\xE8\xF1\xFC\xEC\xEE").count(), 2);
}

#[test]
fn the_summary_takes_another_page_if_that_holds_it() {
    let mut document = of(["Café"]);
    document.properties.title = "Письмо".into();
    let bytes = write(&document, Format::Word6);
    assert_eq!(read(&bytes).properties.title, "Письмо");
    assert!(bytes.windows(6).any(|window| window == b"\xCF\xE8\xF1\xFC\xEC\xEE"));
}

#[test]
fn a_symbol_field_shows_in_plain_text() {
    let field =
        [Inline::FieldStart(Field::default()), Inline::Text("SYMBOL 183 \\f \"Symbol\"".into()), Inline::FieldEnd];
    assert_eq!(text(&of([field.into_iter().fold(Paragraph::new(), Paragraph::run)])), "•\n");
}

#[test]
fn the_relative_modifiers_of_a_piece_add_up() {
    let version = wire::winword::older::Version::of(Format::Word6).unwrap();
    let (mut chpx, mut papx) = (Vec::new(), Vec::new());
    for _ in 0..3 {
        chpx.number(sprm::CHpsInc, 1);
    }
    for _ in 0..2 {
        papx.number(sprm::PNest80, 360);
    }
    let value = wire::winword::mapping::older::resolve::value;
    assert_eq!(value(&version.resolve_chpx(&chpx, &[]), sprm::CHps), 32);
    assert_eq!(value(&version.resolve_papx(&papx, &[]), sprm::PDxaLeft80), 720);
}

#[test]
fn a_round_bullet_of_word_6_comes_from_the_font_symbol() {
    let mut document = Document::new();
    let list = document.lists.add(ListDefinition::new([ListLevel::bullet(0, '•')]));
    document.push(Paragraph::from("One").list(list, 0));
    let result = read(&write(&document, Format::Word6));
    assert_eq!(result.lists.definitions[0].levels[0].character.font.as_deref(), Some("Symbol"));
    assert_eq!(text(&result), "•\tOne\n");
}
