//! Writes ruby: text with its reading above it.

use model::{CharFormat, Ruby, make};
use wire::codes::Coded;
use wire::docx::mapping::formatting::Elements;
use wire::docx::xml::Xml;

const TWIPS_IN_A_HALF_POINT: i32 = 10;

/// Appends `ruby`. `base_properties` is the `rPr` of the text below.
pub fn encode(ruby: &Ruby, base_properties: &str, xml: &mut Xml) {
    xml.open("ruby").open("rubyPr").value("rubyAlign", ruby.alignment.name());
    xml.value("hps", ruby.size.0 / TWIPS_IN_A_HALF_POINT).value("hpsRaise", ruby.raise.0 / TWIPS_IN_A_HALF_POINT);
    // The text below is taken to be twice the size of its reading.
    xml.value("hpsBaseText", ruby.size.0 / (TWIPS_IN_A_HALF_POINT / 2)).value("lid", "ja-JP").close("rubyPr");

    let reading =
        make!(CharFormat { font: ruby.font.clone(), font_east_asian: ruby.font.clone(), size: Some(ruby.size) });
    xml.open("rt").open("r").group("rPr", |xml| reading.write(xml));
    text(&ruby.reading, xml);
    xml.close("r").close("rt");

    xml.open("rubyBase").open("r").raw(base_properties);
    text(&ruby.base, xml);
    xml.close("r").close("rubyBase").close("ruby");
}

fn text(text: &str, xml: &mut Xml) {
    xml.open("t").attribute("xml:space", "preserve").text(text).close("t");
}
