//! Reads the table of fonts.

use model::kept::EmbeddedFont;
use model::*;
use wire::codes::Coded;
use wire::docx::package::FONT_SIGNATURE;
use wire::record::saturated;

use super::package::{Package, Part};

const UNKNOWN: Cause =
    Cause::metadata(LossKind::Content, "{n} unknown {detail|details} in the list of fonts {was|were} not read");
const MISSING: Cause = Cause::appearance(LossKind::Damage, "{n} embedded {font is|fonts are} missing from the file");

pub fn read(part: &Part, package: &mut Package<'_>, document: &mut Document, report: &mut Report) -> Result<()> {
    let mut xml = part.xml();
    let root = xml.root()?;
    while let Some(parent) = xml.child(&root)? {
        // A font without a name is one that no text can use.
        let Some(name) = parent.get("name") else { continue };
        xml.budget.spend(2 * size_of::<Font>())?;
        let mut font = make!(Font { name: name.as_ref().into() });
        let mut faces = Vec::new();
        while let Some(element) = xml.child(&parent)? {
            let value = element.value().unwrap_or_default();
            let hex =
                |digits: Option<&str>| digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()).unwrap_or(0);
            match element.word() {
                "altName" => font.alternative = Some(value.as_ref().into()),
                "panose1" => {
                    font.panose = std::array::from_fn(|index| saturated(hex(value.get(2 * index..2 * index + 2))))
                }
                "charset" => font.character_set = saturated(hex(Some(&value))),
                "family" => font.family = FontFamily::from_name(&value).unwrap_or_default(),
                "pitch" => font.pitch = FontPitch::from_name(&value).unwrap_or_default(),
                "sig" => font.signature = FONT_SIGNATURE.map(|name| hex(element.get(name).as_deref())),
                "embedRegular" | "embedBold" | "embedItalic" | "embedBoldItalic" => {
                    let face = package.keep(&mut xml, &element, &part.relationships)?;
                    if face.links().is_empty() { report.lose(MISSING.named(&name), None) } else { faces.push(face) }
                }
                // Noise: what kind of font the author's machine had under this name.
                "notTrueType" => {}
                _ => report.lose(UNKNOWN.named(&name), None),
            }
        }
        if !faces.is_empty() {
            document.kept.fonts.push(EmbeddedFont { name: font.name.clone(), faces });
        }
        document.fonts.push(font);
    }
    Ok(())
}
