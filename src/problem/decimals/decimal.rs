//! Exact decimal numbers, as people and spreadsheets write them.

use std::borrow::Cow;

/// `digits` divided by ten to the power of `places`, with no zero to spare.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decimal {
    /// `i128::MAX` stands for anything too large to be of use.
    pub digits: i128,
    /// The decimal places.
    pub places: u32,
}

/// Further digits only count for whether they are all 0. No sum can keep half as many.
const MOST_DIGITS: i128 = 10i128.pow(36);

/// What groups the digits of a large number, besides the other of point and comma.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The parts of a decimal's text.
pub struct Spelling<'a> {
    pub sign: i64,
    whole: Cow<'a, str>,
    fraction: &'a str,
    /// How many of its digits come after the point, once the exponent has moved that.
    pub places: i64,
}

impl<'a> Spelling<'a> {
    pub fn of(text: &'a str, point: char) -> Option<Self> {
        let (sign, text) = match text.strip_prefix(['-', '−']) {
            Some(text) => (-1, text),
            None => (1, text.strip_prefix('+').unwrap_or(text)),
        };
        let (text, exponent) = match text.bytes().position(|byte| matches!(byte, b'e' | b'E')) {
            Some(at) => (&text[..at], i64::from(text[at + 1..].parse::<i16>().ok()?)),
            None => (text, 0),
        };
        let (whole, fraction) = text.split_once([point]).unwrap_or((text, ""));
        let whole = ungrouped(whole, if point == '.' { ',' } else { '.' })?;
        let is_number = whole.len() + fraction.len() > 0
            && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        let fraction = fraction.trim_end_matches('0');
        is_number.then(|| Self { sign, whole, fraction, places: fraction.len() as i64 - exponent })
    }

    pub fn digits(&self) -> impl Iterator<Item = u8> {
        self.whole.bytes().chain(self.fraction.bytes()).map(|byte| byte - b'0')
    }
}

impl Decimal {
    /// The number 1.
    pub const ONE: Self = Self { digits: 1, places: 0 };

    /// Such as `12`, `-.5`, `1,234.5` or `1.5E+3`, with `point` as the decimal mark.
    pub fn parse(text: &str, point: char) -> Option<Self> {
        let spelling = Spelling::of(text, point)?;
        let (sign, mut digits, mut places) = (i128::from(spelling.sign), 0, spelling.places);
        for digit in spelling.digits().map(i128::from) {
            if digits < MOST_DIGITS {
                digits = 10 * digits + digit;
            } else {
                digits += i128::from(digit > 0 && digits % 10 == 0);
                places -= 1;
            }
        }
        while places > 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        if places < 0 {
            digits = digits.saturating_mul(power_of_ten(-places as u32));
        }
        Some(Self { digits: sign * digits, places: places.max(0) as u32 })
    }

    /// In units of ten to the power of minus `places`, rounded down and up.
    pub fn in_units(self, places: u32) -> (i128, i128) {
        match places.checked_sub(self.places) {
            Some(more) => [self.digits.saturating_mul(power_of_ten(more)); 2].into(),
            None => {
                let unit = power_of_ten(self.places - places);
                (self.digits.div_euclid(unit), -(-self.digits).div_euclid(unit))
            }
        }
    }

    /// In units of ten to the power of minus `places`, rounded to the nearest, and from a half away
    /// from 0.
    pub fn rounded(self, places: u32) -> i128 {
        match self.places.checked_sub(places) {
            None | Some(0) => self.in_units(places).0,
            Some(fewer) => {
                let unit = power_of_ten(fewer);
                self.digits.signum() * (self.digits.abs().saturating_add(unit / 2) / unit)
            }
        }
    }

    /// Whether it is less than another.
    pub fn is_below(self, other: Self) -> bool {
        let places = self.places.max(other.places);
        self.in_units(places) < other.in_units(places)
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (digits, places) = (self.digits.unsigned_abs().to_string(), self.places as usize);
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if self.digits < 0 { "-" } else { "" };
        let text = format!("{sign}{whole}.{}", fraction.trim_end_matches('0'));
        f.pad(text.trim_end_matches('.'))
    }
}

fn power_of_ten(exponent: u32) -> i128 {
    10i128.saturating_pow(exponent)
}

/// The most decimal places, up to `wanted`, at which the numbers' sizes add up to `limit` at most.
pub fn fitting_places(
    numbers: impl Iterator<Item = Decimal> + Clone,
    wanted: u32,
    limit: i128,
) -> Option<u32> {
    let total = |places| {
        numbers
            .clone()
            .map(|number| number.rounded(places).saturating_abs())
            .fold(0, i128::saturating_add)
    };
    let mut places = wanted;
    loop {
        // One place fewer is a tenth, give or take the rounding.
        match total(places) {
            total if total <= limit => return Some(places),
            total => {
                places = places.checked_sub((total / limit).ilog10().max(1).min(places.max(1)))?
            }
        }
    }
}

/// The digits before the decimal mark, if any groups among them are threes.
fn ungrouped(whole: &str, mark: char) -> Option<Cow<'_, str>> {
    if whole.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(whole.into());
    }
    let mut groups = whole.split(|c| c == mark || GROUP_MARKS.contains(&c));
    let mut digits = groups.next()?.to_owned();
    let may_lead = (1..=3).contains(&digits.len()) && !digits.starts_with('0');
    for group in groups {
        if !may_lead || group.len() != 3 {
            return None;
        }
        digits += group;
    }
    Some(digits.into())
}
