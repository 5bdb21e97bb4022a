//! Reads content controls, tags and stretches with a direction of their own, and notes them on what they hold.

use std::sync::Arc;

use model::markup::*;
use model::*;
use wire::record::saturated;

use super::kept_xml::keep;
use super::story::{Cursor, Stories};
use super::tree::Node;
use super::unexpected::{change_formats, holds_content, is_content};
use super::xml::{Element, Namespace, OpenMark, Xml};

/// The properties of a control that it may have before its kind, in their order.
const PROPERTIES: [&str; 9] =
    ["alias", "tag", "lock", "placeholder", "temporary", "showingPlcHdr", "dataBinding", "label", "tabIndex"];
/// The kinds of control, of which it has at most one.
const KINDS: [&str; 12] = [
    "equation",
    "comboBox",
    "date",
    "docPartObj",
    "docPartList",
    "dropDownList",
    "picture",
    "richText",
    "text",
    "citation",
    "group",
    "bibliography",
];
/// More than all versions of Word together define.
const MOST_PROPERTIES: usize = 64;

const EMPTY: Cause =
    Cause::metadata(LossKind::ContentControl, "{n} content {control or tag was|controls or tags were} skipped")
        .because("{it holds|they hold} not even an empty paragraph");
const PROPERTY: Cause =
    Cause::metadata(LossKind::ContentControl, "{n} {setting|settings} of a content control or tag {was|were} skipped")
        .because("Word doesn't allow {it|them} there");

/// The wrappers that are open around the blocks of a story or cell, the rows of a table or the cells of a row.
#[derive(Default)]
pub struct Enclosing(Vec<OpenWrapper>);

struct OpenWrapper {
    mark: OpenMark,
    wrapper: Wrapper,
    is_used: bool,
}

impl Enclosing {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

fn is_properties(element: &Element<'_>) -> bool {
    matches!(element.word(), "sdtPr" | "sdtEndPr" | "customXmlPr" | "smartTagPr")
}

impl Stories<'_, '_> {
    /// The next child of an element that holds blocks, rows or cells. Wrappers are entered on the way.
    #[inline]
    pub fn next_item<'a>(
        &mut self,
        at: &mut Cursor<'a>,
        parent: &Element<'a>,
        enclosing: &mut Enclosing,
    ) -> Result<Option<Element<'a>>> {
        loop {
            let element = at.xml.content(parent)?;
            while let Some(closed) = enclosing.0.pop_if(|open| !at.xml.is_open(open.mark)) {
                if !closed.is_used {
                    self.report(EMPTY);
                }
            }
            let Some(element) = element else { return Ok(None) };
            match (element.word(), enclosing.0.last_mut()) {
                ("sdt" | "customXml", _) => {
                    if let Some(mark) = at.xml.mark(&element) {
                        self.package.budget.limits.check(Limit::NestingDepth, enclosing.0.len())?;
                        enclosing.0.push(OpenWrapper { mark, wrapper: self.new_wrapper(&element)?, is_used: false });
                        at.xml.enter(&element);
                    }
                }
                ("sdtContent", _) => at.xml.enter(&element),
                (_, Some(open)) if is_properties(&element) && !open.is_used => {
                    let misplaced = self.wrapper_properties(at, &element, &mut open.wrapper)?;
                    self.rescue_between_blocks(at, misplaced)?;
                }
                _ => return Ok(Some(element)),
            }
        }
    }

    /// Puts blocks, rows, cells or runs within the wrappers that are open.
    #[inline]
    pub fn enclose<'i, T: Wrapped + 'i>(
        &self,
        enclosing: &mut Enclosing,
        items: impl IntoIterator<Item = &'i mut T>,
    ) -> Result<()> {
        if enclosing.is_empty() {
            return Ok(());
        }
        let wrappers: Vec<Wrapper> = enclosing.0.iter().map(|open| open.wrapper.clone()).collect();
        for item in items {
            self.put_within(item.wrappers_mut(), &wrappers)?;
            for open in &mut enclosing.0 {
                open.is_used = true;
            }
        }
        Ok(())
    }

    fn put_within(&self, own: &mut Wrappers, outer: &[Wrapper]) -> Result<()> {
        own.enclose(outer);
        // What stands in a wrapper has formatting of its own.
        self.package.budget.spend(2 * size_of::<CharFormat>() + size_of_val(&**own))
    }

    /// Takes in a wrapper that stands among runs.
    pub fn wrapped_runs<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>, runs: &mut Vec<Run>) -> Result<()> {
        self.descend()?;
        let mut wrapper = self.new_wrapper(parent)?;
        let mut own = Vec::new();
        while let Some(element) = at.xml.content(parent)? {
            if !is_properties(&element) {
                self.inline(at, &element, &mut own)?;
            } else if let Some(misplaced) = self.wrapper_properties(at, &element, &mut wrapper)? {
                self.rescue(at, misplaced, runs)?;
            }
        }
        self.nesting -= 1;
        let mut outcome = Ok(());
        let mut is_used = false;
        change_formats(&mut own, &mut |format| {
            is_used = true;
            if outcome.is_ok() {
                outcome = self.put_within(&mut format.wrappers, std::slice::from_ref(&wrapper));
            }
        });
        if !is_used {
            own.push(Run { content: Inline::Text(String::new()), format: only_wrappers(&vec![wrapper].into()) });
        }
        runs.append(&mut own);
        outcome
    }

    fn new_wrapper(&mut self, element: &Element<'_>) -> Result<Wrapper> {
        self.package.budget.spend(2 * size_of::<Control>())?;
        let printable = |name: &str| element.get(name).map(|value| Name::from(value.replace(char::is_control, "")));
        let kind = match element.name {
            "sdt" => WrapperKind::Control(Box::default()),
            "bdo" | "dir" => WrapperKind::Direction {
                right_to_left: element.value().is_some_and(|direction| direction == "rtl"),
                overrides: element.name == "bdo",
            },
            _ => WrapperKind::Tag(Tag {
                is_smart: element.name == "smartTag",
                uri: printable("uri"),
                name: printable("element").filter(|name| !name.is_empty()).unwrap_or_else(|| "tag".into()),
                properties: None,
            }),
        };
        self.wrapper_count += 1;
        Ok(Wrapper { number: self.wrapper_count, kind: kind.into() })
    }

    /// Reads the properties of a wrapper. Returns their markup if text stands in it.
    fn wrapper_properties<'a>(
        &mut self,
        at: &mut Cursor<'a>,
        element: &Element<'a>,
        wrapper: &mut Wrapper,
    ) -> Result<Option<&'a str>> {
        let mut again = at.xml.clone();
        let markup = at.xml.skip(element)?;
        let mut xml = at.xml.fragment(markup);
        let misplaced = Some(markup).filter(|markup| holds_content(markup));
        match (Arc::make_mut(&mut wrapper.kind), element.name) {
            (WrapperKind::Control(control), "sdtPr") => {
                while let Some(property) = xml.child(&Element::TOP)? {
                    self.control_property(&mut xml, &property, control)?;
                }
                let place = |name: &str| PROPERTIES.iter().chain(&KINDS).position(|known| *known == name);
                control.properties.sort_by_key(|property| place(property.name()).unwrap_or(usize::MAX));
            }
            (WrapperKind::Control(control), "sdtEndPr") => {
                while let Some(property) = xml.child(&Element::TOP)? {
                    if property.word() == "rPr" {
                        control.end_format = self.formatting.untracked_character(&mut xml, &property)?;
                    }
                }
            }
            (WrapperKind::Tag(tag), name)
                if misplaced.is_none() && name == if tag.is_smart { "smartTagPr" } else { "customXmlPr" } =>
            {
                tag.properties = Some(keep(&mut again, element)?);
            }
            _ => self.report(PROPERTY),
        }
        Ok(misplaced)
    }

    fn control_property<'a>(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, control: &mut Control) -> Result<()> {
        let is_kind = KINDS.contains(&element.word());
        let is_repeated = control.properties.iter().any(|known| {
            element.namespace == Namespace::Word && known.name() == element.name
                || is_kind && KINDS.contains(&known.name())
        });
        match element.word() {
            "rPr" => control.format = self.formatting.untracked_character(xml, element)?,
            "id" => control.id = element.number("val").map(saturated),
            _ if is_content(element) => {}
            _ if is_repeated || control.properties.len() >= MOST_PROPERTIES => self.report(PROPERTY),
            "" if element.name == "checkbox" => control.input = check_box(&Node::read(xml, element)?),
            name if name.is_empty() || is_kind || PROPERTIES.contains(&name) => {
                describe(control, &Node::read(&mut xml.clone(), element)?);
                control.properties.push(keep(xml, element)?);
            }
            _ => self.report(PROPERTY),
        }
        Ok(())
    }
}

/// Notes what a property means for the text of its control.
fn describe(control: &mut Control, property: &Node<'_>) {
    let value = property.string("val");
    let inner = |path: &str| String::from(property.value(path).unwrap_or_default());
    match property.name() {
        "tag" if !value.is_empty() => control.name = value,
        "alias" if control.name.is_empty() => control.name = value,
        "lock" => control.is_locked = value.ends_with("ontentLocked"),
        "dataBinding" => {
            control.binding = Some(Binding {
                store: property.string("storeItemID"),
                path: property.string("xpath"),
                prefixes: property.string("prefixMappings"),
            })
        }
        _ if control.input != ControlInput::RichText => {}
        "text" => control.input = ControlInput::Text,
        "dropDownList" | "comboBox" => {
            control.input = ControlInput::List(property.all("listItem").map(list_entry).collect())
        }
        "date" => control.input = ControlInput::Date { pattern: inner("dateFormat"), language: inner("lid") },
        "picture" => control.input = ControlInput::Picture,
        "repeatingSection" => control.input = ControlInput::Repeating,
        "repeatingSectionItem" => control.input = ControlInput::RepeatedItem,
        "docPartObj" | "citation" | "bibliography" | "equation" => control.input = ControlInput::Generated,
        _ => {}
    }
}

fn list_entry(item: &Node<'_>) -> ListEntry {
    let either = |first: &str, second: &str| item.get(first).or(item.get(second)).unwrap_or_default().into();
    ListEntry { text: either("displayText", "value"), value: either("value", "displayText") }
}

fn check_box(node: &Node<'_>) -> ControlInput {
    let mark = |state: &str, usual: char| {
        let code = node.value(state).and_then(|code| u32::from_str_radix(&code, 16).ok());
        let font = node.at(state).and_then(|state| state.get("font")).map(|font| font.replace(char::is_control, ""));
        CheckMark {
            character: code.and_then(char::from_u32).filter(|character| !character.is_control()).unwrap_or(usual),
            font: font.filter(|font| !font.is_empty()).map(Name::from),
        }
    };
    ControlInput::CheckBox {
        checked: node.is_on("checked"),
        on: mark("checkedState", '☒'),
        off: mark("uncheckedState", '☐'),
    }
}
