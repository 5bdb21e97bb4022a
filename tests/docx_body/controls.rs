//! Content controls and tags stay in DOCX, show their data, and keep what is filled in.

use super::support::text;
use super::*;

const DATA: &str = r#"<o:order xmlns:o="urn:order" paid="true"><o:item>Rope</o:item><o:item>Tar &amp; pitch</o:item>
    <o:due>2031-07-09T00:00:00Z</o:due><o:port>OSL</o:port><o:note/></o:order>"#;
const CHECK_BOX: &str = r#"<w14:checkbox><w14:checked w14:val="0"/></w14:checkbox>"#;
const LIST: &str = r#"<w:dropDownList><w:listItem w:displayText="Bergen" w:value="BGO"/>
    <w:listItem w:displayText="Oslo" w:value="OSL"/></w:dropDownList>"#;
const DATE: &str = r#"<w:date><w:dateFormat w:val="d MMMM yyyy"/></w:date>"#;

fn control(properties: &str, content: &str) -> String {
    format!("<w:sdt><w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>")
}

/// A control with the tag `value` that is bound to a place in the order.
fn bound(path: &str, kind: &str, shown: &str) -> String {
    let binding = format!(r#"<w:dataBinding w:prefixMappings="xmlns:n='urn:order'" w:xpath="/n:order[1]/{path}"/>"#);
    control(&format!(r#"<w:tag w:val="value"/><w:id w:val="7"/><w:showingPlcHdr/>{binding}{kind}"#), &run(shown))
}

fn with_data(body: &str) -> Document {
    open_with(body, &[("customXml", "item.xml", DATA.as_bytes())]).document
}

fn filled(document: Document, value: &str) -> Document {
    Template::new(document).unwrap().fill(&Record::from([("value", value)])).unwrap()
}

#[test]
fn controls_and_tags_of_every_level_go_back_as_they_were() {
    let named = |name: &str, content: &str| control(&format!(r#"<w:alias w:val="{name}"/>"#), content);
    let tagged = format!(r#"<w:smartTag w:uri="urn:a" w:element="place">{}</w:smartTag>"#, run("b"));
    let runs = paragraph(&[named("run", &(run("a") + &tagged)), named("empty", ""), named("empty", "")].concat());
    let row = format!("<w:tr>{}{}</w:tr>", named("cell", &cell("c")), cell("d"));
    let table = format!("<w:tbl>{}</w:tbl>", named("row", &row));
    let body = named("block", &format!(r#"<w:customXml w:element="part">{runs}</w:customXml>{table}<w:p/>"#));
    let opened = open_with(&body, &[]);
    assert!(opened.report.is_empty() && worst(&opened.document, Format::Docx).is_none());
    assert_eq!(opened.document.sections[0].blocks.len(), 3);
    let all = saved(&opened.document).replace("<w:pPr></w:pPr>", "");
    assert!(
        all.contains(
            &format!(r#"<w:customXml w:element="part">{runs}</w:customXml><w:tbl>"#)
                .replace("<w:sdtContent></w:sdtContent>", "<w:sdtContent/>")
        ),
        "{all}"
    );
    for (name, first) in [("block", "customXml"), ("row", "tr"), ("cell", "tc")] {
        assert_eq!(all.matches(&format!(r#""{name}"/></w:sdtPr><w:sdtContent><w:{first}"#)).count(), 1, "{name}");
    }
    assert_eq!(worst(&opened.document, Format::Word97), Some(Impact::Metadata));
}

#[test]
fn a_control_that_only_groups_its_content_is_no_loss() {
    for properties in ["", "<w:docPartObj/>", "<w:citation/>", r#"<w:tag w:val="goog_rdk_3"/>"#] {
        assert_eq!(worst(&open_with(&control(properties, &paragraph(&run("a"))), &[]).document, Format::Word97), None);
    }
}

#[test]
fn a_bound_control_shows_its_data() {
    for (path, kind, expected) in [
        ("n:item[2]", "<w:text/>", "Tar & pitch"),
        ("n:due[1]", DATE, "9 July 2031"),
        ("n:port[1]", LIST, "Oslo"),
        ("@paid", CHECK_BOX, "[x]"),
        ("n:note[1]", "<w:text/>", "stale"),
        ("n:absent[1]", "<w:text/>", "stale"),
    ] {
        let document = with_data(&paragraph(&bound(path, kind, "stale")));
        support::assert_law(&document);
        assert_eq!(text(&document).trim_end(), expected, "{path}");
    }
}

#[test]
fn what_a_template_fills_in_goes_back_as_the_control_and_into_its_data() {
    for (path, kind, value, shown, data) in [
        ("n:item[1]", "<w:text/>", "a < b", "a &lt; b", "<o:item>a &lt; b</o:item>"),
        ("n:note[1]", "<w:text/>", "new", "new", "<o:note>new</o:note>"),
        ("n:port[1]", LIST, "Bergen", "Bergen", "<o:port>BGO</o:port>"),
        ("@paid", CHECK_BOX, "no", "☐", r#"paid="false""#),
    ] {
        let all = saved(&filled(with_data(&paragraph(&bound(path, kind, "stale"))), value));
        assert!(
            all.contains(&format!("<w:t>{shown}</w:t></w:r></w:sdtContent>")) && all.contains(data),
            "{path}: {all}"
        );
        assert!(all.contains("<w:dataBinding") && !all.contains("fldChar") && !all.contains("showingPlcHdr"), "{path}");
    }
}

#[test]
fn a_change_that_the_data_cannot_hold_unbinds_the_control() {
    let mut document = with_data(&paragraph(&bound("n:due[1]", DATE, "stale")));
    assert_eq!(document.replace("9 July 2031", "soon"), 1);
    let all = saved(&document);
    assert!(all.contains("soon") && !all.contains("dataBinding") && !all.contains("fullDate"));
    assert_eq!(worst(&document, Format::Docx), Some(Impact::Metadata));
}

#[test]
fn a_control_and_the_title_that_it_is_bound_to_follow_each_other() {
    let binding = r#"<w:dataBinding w:xpath="/ns1:coreProperties[1]/ns0:title[1]"
        w:storeItemID="{6C3C8BC8-F283-45AE-878A-BAB7291924A1}"/><w:text/>"#;
    let mut document = open_with(&control(binding, &paragraph(&run("Old"))), &[]).document;
    let mut retitled = document.clone();
    retitled.properties.title = "New".into();
    assert!(saved(&retitled).contains("<w:t>New</w:t>"));
    document.replace("Old", "Typed");
    assert!(saved(&document).contains("<dc:title>Typed</dc:title>"));
}

#[test]
fn the_copies_of_a_control_get_ids_and_values_of_their_own() {
    let copy = bound("n:note[1]", "<w:text/>", "stale");
    let body = [paragraph(&run("{{#all}}")), paragraph(&copy), paragraph(&run("{{/all}}"))].concat();
    let record = Record::new().with("all", ["one", "two"].map(|value| Record::from([("value", value)])));
    let document = Template::new(with_data(&body)).unwrap().fill(&record).unwrap();
    let all = saved(&document);
    assert_eq!((all.matches("<w:sdt>").count(), all.matches(r#"<w:id w:val="7"/>"#).count()), (2, 1));
    assert!(!all.contains("dataBinding"));
    assert_eq!(text(&document), "one\ntwo\n");
}

#[test]
fn a_control_stays_when_its_text_is_replaced_by_nothing_or_its_formatting_is_rejected() {
    let changed = format!("<w:r><w:rPr><w:b/><w:rPrChange {BY}><w:rPr/></w:rPrChange></w:rPr><w:t>a</w:t></w:r>");
    let mut document = open_with(&paragraph(&control("", &changed)), &[]).document;
    assert!(saved(&settled(&document, Verdict::Reject)).contains("<w:sdt>"));
    document.replace("a", "");
    assert!(saved(&document).contains("<w:sdt>"));
}

#[test]
fn a_direction_stays_in_docx_and_becomes_characters_elsewhere() {
    let content = format!(r#"<w:bdo w:val="rtl">{}</w:bdo><w:dir w:val="ltr">{}</w:dir>"#, run("a"), run("b"));
    let document = open_with(&paragraph(&content), &[]).document;
    assert!(saved(&document).contains(&content));
    assert_eq!(text(&support::fitted(&document, Format::Word97).0), "\u{202E}a\u{202C}\u{202A}b\u{202C}\n");
    assert_eq!((worst(&document, Format::Word97), worst(&document, Format::Word6)), (None, Some(Impact::Content)));
}

/// A control that is bound to a place in the order, and holds no prompt.
fn holding(path: &str, properties: &str, content: &str) -> String {
    let binding = format!(r#"<w:dataBinding w:prefixMappings="xmlns:n='urn:order'" w:xpath="/n:order[1]/{path}"/>"#);
    control(&format!("{binding}{properties}"), content)
}

fn text_with_tag(tag: &str) -> String {
    format!(r#"<w:tag w:val="{tag}"/><w:text/>"#)
}

fn hidden_run(text: &str) -> String {
    format!("<w:r><w:rPr><w:vanish/></w:rPr><w:t>{text}</w:t></w:r>")
}

fn text_after_saving(document: &Document) -> String {
    text(&support::read(&support::write(document, Format::Docx)))
}

#[test]
fn a_control_that_is_filled_with_the_text_it_had_keeps_that() {
    let item = |tag: &str| paragraph(&holding("n:item[1]", &text_with_tag(tag), &run("Rope")));
    let records = ["Rope", "Oar"].map(|value| Record::from([("a", value)]));
    let letters = Template::new(with_data(&item("a"))).unwrap().fill_all(records).unwrap();
    assert_eq!(text_after_saving(&letters).split_whitespace().collect::<Vec<_>>(), ["Rope", "Oar"]);

    let template = Template::new(with_data(&(item("a") + &item("b")))).unwrap();
    let both = template.fill(&Record::from([("a", "Rope"), ("b", "Oar")])).unwrap();
    assert_eq!(text_after_saving(&both), "Rope\nOar\n");
    assert_eq!(worst(&both, Format::Docx), Some(Impact::Metadata));
}

#[test]
fn a_tag_in_a_bound_control_is_filled() {
    let document = with_data(&paragraph(&holding("n:item[1]", "<w:text/>", &run("{{value}}"))));
    support::assert_law(&document);
    assert!(saved(&filled(document, "Oar")).contains("<o:item>Oar</o:item>"));
}

#[test]
fn words_beside_a_check_box_stay() {
    let free = with_data(&paragraph(&control(CHECK_BOX, &run("☐ Paid"))));
    assert_eq!(text(&support::fitted(&free, Format::Word97).0), "☐ Paid\n");
    assert_eq!(text_after_saving(&with_data(&paragraph(&holding("@paid", CHECK_BOX, &run("☐ Paid"))))), "☒ Paid\n");
}

#[test]
fn hidden_text_of_a_bound_control_neither_shows_nor_goes_into_the_data() {
    let stale = with_data(&paragraph(&holding("n:item[2]", "<w:text/>", &(run("Wax") + &hidden_run("pitch")))));
    assert_eq!(text_after_saving(&stale), "Wax\n");

    let tagged = holding("n:note[1]", "", &(run("{{value}}") + &hidden_run("secret")));
    assert!(saved(&filled(with_data(&paragraph(&tagged)), "Oar")).contains("<o:note/>"));

    let styles = format!(
        r#"<w:styles xmlns:w="{WORD}"><w:style w:type="character" w:styleId="H"><w:name w:val="H"/>
        <w:rPr><w:vanish/></w:rPr></w:style></w:styles>"#
    );
    let prompt = r#"<w:r><w:rPr><w:rStyle w:val="H"/></w:rPr><w:t>Type here</w:t></w:r>"#;
    let body = paragraph(&(run("a") + &holding("n:item[1]", "<w:showingPlcHdr/><w:text/>", prompt)));
    let parts = [("customXml", "item.xml", DATA.as_bytes()), ("styles", "styles.xml", styles.as_bytes())];
    assert_eq!(text_after_saving(&open_with(&body, &parts).document), "a\n");
}

#[test]
fn a_control_from_another_document_keeps_its_text() {
    let mut other = open_with(&paragraph(&holding("n:item[1]", "<w:text/>", &run("Own"))), &[]).document;
    let bytes = support::write(&other, Format::Docx);
    let parts = [("customXml", "item.xml", DATA.as_bytes()), ("aFChunk", "inner.docx", &bytes[..])];
    let host = open_with(r#"<w:altChunk r:id="aFChunk"/><w:p/>"#, &parts).document;
    assert_eq!(text_after_saving(&host).trim(), "Own");

    other.sections[0].headers.odd = Some(other.sections[0].blocks.clone());
    let mut restyled = with_data("<w:p/>");
    restyled.restyle(&other);
    assert!(saved(&restyled).contains("<w:t>Own</w:t>"));
}

#[test]
fn data_that_a_control_does_not_show_is_reported_where_it_is_left_behind() {
    let item = control("<w15:repeatingSectionItem/>", &(paragraph(&run("Rope")) + "<w:p/>"));
    let repeating = |items: &str| holding("n:item", "<w15:repeatingSection/>", items);
    for (body, impact) in [
        (holding("n:item[1]", "<w:text/>", &(paragraph(&run("a")) + &paragraph(&run("b")))), Impact::Content),
        (paragraph(&holding("n:port[.='OSL']", "<w:text/>", &run("old"))), Impact::Content),
        (paragraph(&holding("n:port[.='OSL']", "<w:text/>", &run("OSL"))), Impact::Appearance),
        (repeating(&item), Impact::Content),
        (repeating(&item.repeat(2)), Impact::Appearance),
    ] {
        let document = with_data(&body);
        assert_eq!((worst(&document, Format::Word97), worst(&document, Format::Docx)), (Some(impact), None), "{body}");
    }
}

#[test]
fn controls_whose_paragraphs_are_joined_become_no_form_fields() {
    let joined = paragraph(&format!("<w:pPr><w:rPr><w:del {BY}/></w:rPr></w:pPr>{}", run("a")));
    let body = control(&text_with_tag("one"), &joined) + &control(&text_with_tag("two"), &paragraph(&run("b")));
    let all = saved(&settled(&with_data(&body), Verdict::Accept));
    assert!(all.contains("<w:t>ab</w:t>") && all.contains("<w:sdt>") && !all.contains("FORMTEXT"), "{all}");
}

#[test]
fn formatting_within_a_combo_box_stays() {
    let content = run("a") + "<w:r><w:rPr><w:i/></w:rPr><w:t>b</w:t></w:r>";
    assert!(saved(&with_data(&paragraph(&control("<w:comboBox/>", &content)))).contains(&content));
}
