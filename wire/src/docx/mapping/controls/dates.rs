//! Reads the date in a control's data, and shows it by the control's pattern.

use model::Timestamp;

/// The names of the months and of the days from Monday, by language.
const NAMES: [(&str, &str, &str); 7] = [
    (
        "en",
        "January February March April May June July August September October November December",
        "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
    ),
    (
        "de",
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
        "Montag Dienstag Mittwoch Donnerstag Freitag Samstag Sonntag",
    ),
    (
        "es",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "lunes martes miércoles jueves viernes sábado domingo",
    ),
    (
        "fr",
        "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
    ),
    (
        "it",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "lunedì martedì mercoledì giovedì venerdì sabato domenica",
    ),
    (
        "nl",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    ),
    (
        "pt",
        "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
        "segunda-feira terça-feira quarta-feira quinta-feira sexta-feira sábado domingo",
    ),
];

/// The pattern for a control that has none, or one with names in a language that we don't know.
const PLAIN_PATTERN: &str = "yyyy-MM-dd";
/// The first of January 1970 was a Thursday.
const FIRST_WEEKDAY: i64 = 3;
const SECONDS_IN_A_DAY: i64 = 86_400;

/// A date as XML Schema spells it, with or without a time.
pub fn parse(text: &str) -> Option<Timestamp> {
    let text = text.trim();
    let number = |start: usize| text.get(start..start + 2)?.parse::<u8>().ok();
    let is_date = text.get(4..5) == Some("-") && text.get(7..8) == Some("-");
    let has_time = text.get(10..11) == Some("T");
    let [hour, minute, second] = [11, 14, 17].map(|start| number(start).filter(|_| has_time).unwrap_or(0));
    Timestamp::new(text.get(..4).filter(|_| is_date)?.parse().ok()?, number(5)?, number(8)?, hour, minute, second)
}

/// A date by a pattern such as `d MMMM yyyy`.
pub fn show(date: Timestamp, pattern: &str, language: &str) -> String {
    let language = language.split('-').next().filter(|code| !code.is_empty()).unwrap_or("en");
    let names = NAMES.iter().find(|(code, ..)| code.eq_ignore_ascii_case(language));
    let lacks_names = names.is_none() && (pattern.contains("MMM") || pattern.contains("ddd"));
    let &(_, months, days) = names.unwrap_or(&NAMES[0]);
    let (year, month, day) = date.date();
    let (hour, minute, second) = date.time();
    let weekday = (date.unix().div_euclid(SECONDS_IN_A_DAY) + FIRST_WEEKDAY).rem_euclid(7);

    let mut shown = String::new();
    let mut rest = if pattern.is_empty() || lacks_names { PLAIN_PATTERN } else { pattern };
    while let Some(code) = rest.chars().next() {
        if let Some(quoted) = rest.strip_prefix('\'') {
            let (literal, after) = quoted.split_once('\'').unwrap_or((quoted, ""));
            shown.push_str(literal);
            rest = after;
            continue;
        }
        if let Some(after) = rest.strip_prefix("am/pm").or(rest.strip_prefix("AM/PM")) {
            shown.push_str(if hour < 12 { "AM" } else { "PM" });
            rest = after;
            continue;
        }
        let (same, after) = rest.split_at(rest.len() - rest.trim_start_matches(code).len());
        let number = |number: u8| format!("{number:0width$}", width = same.len().min(2));
        let name = |names: &str, index: usize| -> String {
            names
                .split(' ')
                .nth(index)
                .unwrap_or_default()
                .chars()
                .take(if same.len() == 3 { 3 } else { usize::MAX })
                .collect()
        };
        shown += &match (code, same.len()) {
            ('d' | 'D', ..=2) => number(day),
            ('d' | 'D', _) => name(days, weekday.try_into().unwrap_or(0)),
            ('M', ..=2) => number(month),
            ('M', _) => name(months, usize::from(month) - 1),
            ('y' | 'Y', ..=2) => format!("{:02}", year % 100),
            ('y' | 'Y', _) => year.to_string(),
            ('H', _) => number(hour),
            ('h', _) => number((hour + 11) % 12 + 1),
            ('m', _) => number(minute),
            ('s' | 'S', _) => number(second),
            _ => same.into(),
        };
        rest = after;
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_is_shown_in_its_language_or_else_in_figures() {
        let date = parse("2024-03-05T17:04:00Z").unwrap();
        assert_eq!(show(date, "dddd, MMM d, yyyy h:mm am/pm", "en-US"), "Tuesday, Mar 5, 2024 5:04 PM");
        assert_eq!(show(date, "d 'de' MMMM 'de' yy", "es-ES"), "5 de marzo de 24");
        assert_eq!(show(date, "d MMMM yyyy", "fi-FI"), "2024-03-05");
        assert_eq!(parse("next week"), None);
    }
}
