//! Exact decimal numbers, as people and spreadsheets write them.

use super::text::is_number;

/// `digits` divided by ten to the power of `places`, with no zero to spare.
#[derive(Clone, Copy, PartialEq)]
pub struct Decimal {
    /// `u128::MAX` stands for anything too long to be a weight.
    digits: u128,
    pub places: u32,
}

/// What groups the digits of a large number, besides the other of point and comma.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

impl Decimal {
    /// Such as `12`, `.5`, `1,234.5` or `1.5E+3`, with `point` as the decimal mark. Not negative.
    pub fn parse(text: &str, point: char) -> Option<Self> {
        let text = text.strip_prefix('+').unwrap_or(text);
        let (text, exponent) = match text.split_once(['e', 'E']) {
            Some((text, exponent)) => (text, i64::from(exponent.parse::<i16>().ok()?)),
            None => (text, 0),
        };
        let (whole, fraction) = text.split_once(point).unwrap_or((text, ""));
        let digits = ungrouped(whole, if point == '.' { ',' } else { '.' })? + fraction;
        if !is_number(&digits) {
            return None;
        }
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Some(Self { digits: 0, places: 0 });
        }
        let places = fraction.len() as i64 - (digits.len() - significant.len()) as i64 - exponent;
        let zeros = u32::try_from(-places).unwrap_or(0);
        let digits =
            significant.parse().unwrap_or(u128::MAX).saturating_mul(10u128.saturating_pow(zeros));
        Some(Self { digits, places: u32::try_from(places).unwrap_or(0) })
    }

    /// In units of ten to the power of minus `places`, rounded down and up.
    pub fn in_units(self, places: u32) -> (u128, u128) {
        match places.checked_sub(self.places) {
            Some(more) => [self.digits.saturating_mul(10u128.saturating_pow(more)); 2].into(),
            None => {
                let unit = 10u128.saturating_pow(self.places - places);
                (self.digits / unit, self.digits.div_ceil(unit))
            }
        }
    }

    pub fn is_below(self, other: Self) -> bool {
        let places = self.places.max(other.places);
        self.in_units(places) < other.in_units(places)
    }
}

/// The digits before the decimal mark, if any groups among them are threes.
fn ungrouped(whole: &str, mark: char) -> Option<String> {
    let mut groups = whole.split(|c| c == mark || GROUP_MARKS.contains(&c));
    let mut digits = groups.next()?.to_owned();
    let may_lead = (1..=3).contains(&digits.len()) && !digits.starts_with('0');
    for group in groups {
        if !may_lead || group.len() != 3 {
            return None;
        }
        digits += group;
    }
    Some(digits)
}
