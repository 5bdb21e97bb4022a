//! The command `info`.

use serde_json::{Map, Value, json};
use wordwright::{Opened, Properties, PropertyValue, Statistics};

use crate::arguments::Info;
use crate::failure::{Failure, Outcome};
use crate::{losses, reporting, settings, streams, terminal};

pub fn run(input: &Info) -> Outcome {
    let options = settings::for_input(&input.source.options()?, &input.file);
    let read = input.source.reading.read(&input.file).and_then(|bytes| {
        let deleted = |all: Vec<String>| all.iter().map(|stretch| stretch.chars().count()).sum();
        let opened = options.from_bytes(&bytes)?;
        Ok((facts(&opened, deleted(options.deleted_text(&bytes)?)), opened))
    });
    let read = read.map_err(Failure::in_file(&input.file));
    if input.json {
        let facts = read
            .iter()
            .flat_map(|(facts, opened)| [facts.clone(), json!({ "losses": losses::as_json(&opened.report) })]);
        reporting::print(&reporting::line(&input.file, read.as_ref().err(), facts))?;
        return read.map(drop);
    }
    let (mut facts, opened) = read?;
    losses::warn(&input.file, &opened.report);
    facts["format"] = format!("{} ({})", opened.format.name(), opened.format).into();
    Ok(streams::print(lines(&facts, true).as_bytes())?)
}

fn facts(opened: &Opened, deleted: usize) -> Value {
    let counts = Statistics::of(&opened.document);
    let custom = opened.document.properties.custom.iter().map(|(name, value)| (name.clone(), custom_value(value)));
    json!({
        "format": opened.format.name(),
        "fast_saved": opened.fast_saved,
        "deleted_characters": deleted,
        "encrypted": opened.encrypted,
        "sections": counts.sections,
        "paragraphs": counts.paragraphs,
        "tables": counts.tables,
        "pictures": counts.pictures,
        "notes": counts.notes,
        "fields": counts.fields,
        "bookmarks": counts.bookmarks,
        "properties": properties(&opened.document.properties),
        "custom_properties": custom.collect::<Map<_, _>>(),
    })
}

fn properties(properties: &Properties) -> Map<String, Value> {
    let texts = [
        ("title", &properties.title),
        ("subject", &properties.subject),
        ("author", &properties.author),
        ("keywords", &properties.keywords),
        ("description", &properties.description),
        ("category", &properties.category),
        ("status", &properties.status),
        ("company", &properties.company),
        ("manager", &properties.manager),
        ("last_saved_by", &properties.last_saved_by),
        ("revision", &properties.revision),
    ];
    let times = [
        ("created", properties.created),
        ("last_saved", properties.last_saved),
        ("last_printed", properties.last_printed),
    ];
    let texts = texts.into_iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| (name, text.clone()));
    let times = times.into_iter().filter_map(|(name, time)| Some((name, time?.to_string())));
    texts.chain(times).map(|(name, text)| (name.into(), text.into())).collect()
}

fn custom_value(value: &PropertyValue) -> Value {
    match value {
        PropertyValue::Text(text) => text.as_str().into(),
        PropertyValue::Integer(number) => (*number).into(),
        PropertyValue::Number(number) => (*number).into(),
        PropertyValue::Boolean(on) => (*on).into(),
        PropertyValue::Time(time) => time.to_string().into(),
        _ => Value::Null,
    }
}

/// A line for each fact. Our own names get spaces for their underscores.
fn lines(facts: &Value, are_ours: bool) -> String {
    let each = facts.as_object().into_iter().flatten().map(|(name, value)| {
        let text = match value {
            Value::Object(_) => return lines(value, name != "custom_properties"),
            Value::String(text) => text.clone(),
            Value::Bool(on) => if *on { "yes" } else { "no" }.into(),
            other => other.to_string(),
        };
        let name = if are_ours { name.replace('_', " ") } else { format!("custom {name}") };
        terminal::one_line(&format!("{name}: {text}")) + "\n"
    });
    each.collect()
}
