//! Shows a number by the format code of a spreadsheet, as far as that is a date, a percentage or a count of decimals.
//!
//! | Code | Number | Shown |
//! |---|---|---|
//! | `General` | 0.30000000000000004 | 0.3 |
//! | `0%` | 0.25 | 25% |
//! | `$#,##0.00` | -1234.5 | -$1,234.50 |
//! | `d/m/yyyy` | 45292 | 1/1/2024 |

use crate::{Timestamp, nearest};

/// The day on which Unix time starts. A spreadsheet counts the days from the end of 1899.
const UNIX_EPOCH_DAY: i64 = 25_569;
const SECONDS_IN_A_DAY: i64 = 86_400;
/// A spreadsheet keeps no more digits.
const MOST_DECIMALS: usize = 15;
const DATE_SEPARATORS: [char; 3] = ['/', '.', '-'];

/// A number as a spreadsheet shows it under a format code.
pub fn format_number(number: f64, code: &str) -> String {
    // The sections after the first are for negative numbers, zero and text.
    let code = code.split(';').next().unwrap_or_default();
    if code.contains("yy") || code.contains("mmm") {
        return format_date(number, code);
    }
    if code.contains('%') { format_decimal(number * 100.0, code) + "%" } else { format_decimal(number, code) }
}

fn format_decimal(number: f64, code: &str) -> String {
    if !code.contains('0') || code.contains('E') {
        // Ten digits hide the errors of binary fractions, and adding zero takes the sign from -0.
        let rounded = format!("{number:.9e}").parse().unwrap_or(number);
        return (rounded + 0.0).to_string();
    }
    let fraction = code.split_once('.').map_or("", |(_, fraction)| fraction);
    let decimals = fraction.bytes().take_while(|&byte| byte == b'0').count();
    let mut digits = format!("{:.*}", decimals.min(MOST_DECIMALS), number.abs());
    if code.contains("#,#") {
        let whole_digits = digits.find('.').unwrap_or(digits.len());
        for from_the_right in (3..whole_digits).step_by(3) {
            digits.insert(whole_digits - from_the_right, ',');
        }
    }
    // `[$` only opens a locale, as in `[$€-407]`.
    if let Some(currency) = code.replace("[$", "").chars().find(|sign| "$£¥€".contains(*sign)) {
        digits.insert(0, currency);
    }
    if number < 0.0 {
        digits.insert(0, '-');
    }
    digits
}

/// A date in a format that has only numbers. Any other format gives `2024-01-31`.
fn format_date(day: f64, code: &str) -> String {
    let seconds = (i64::from(nearest(day)) - UNIX_EPOCH_DAY) * SECONDS_IN_A_DAY;
    let Some(time) = Timestamp::from_unix(seconds) else { return day.to_string() };
    let time = time.to_string();
    let date = &time[.."yyyy-mm-dd".len()];
    let mut shown = String::new();
    for field in code.split_inclusive(DATE_SEPARATORS) {
        let name = field.trim_end_matches(DATE_SEPARATORS);
        shown += match name.trim_end_matches('\\') {
            "yyyy" => &date[..4],
            "yy" => &date[2..4],
            "mm" => &date[5..7],
            "m" => date[5..7].trim_start_matches('0'),
            "dd" => &date[8..],
            "d" => date[8..].trim_start_matches('0'),
            _ => return date.into(),
        };
        shown += &field[name.len()..];
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::format_number;

    #[test]
    fn numbers_follow_their_code() {
        assert_eq!(format_number(0.1 + 0.2, "General"), "0.3");
        assert_eq!(format_number(0.25, "0%"), "25%");
        assert_eq!(format_number(-1234.5, "$#,##0.00"), "-$1,234.50");
        assert_eq!(format_number(1_234_567.0, "#,##0 [$€-407];(0)"), "€1,234,567");
    }

    #[test]
    fn a_date_with_names_in_its_code_has_the_year_first() {
        assert_eq!(format_number(45_292.0, "d/m/yyyy"), "1/1/2024");
        assert_eq!(format_number(45_292.0, "d mmm yy"), "2024-01-01");
    }
}
