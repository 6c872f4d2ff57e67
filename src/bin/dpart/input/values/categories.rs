//! Which cells have one value, and which values are likely one thing that is spelled in two ways.

use rustc_hash::FxHashMap;

use crate::failure::quoted;
use crate::input::doubts::Report;
use crate::input::text::{self, decimal, folded};

/// Among more values only punctuation is looked at, as comparing them all would be slow.
const MOST_COMPARED: usize = 200;

/// Equal for cells that differ only as [`folded`] allows, or as `7` and `7.0` do.
pub fn key(cell: &str) -> String {
    // 007 and 7E1 are codes, and 1,200 may be either of two numbers.
    let is_float = cell.contains(['.', ',', '+', '%'])
        && cell.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    match is_float.then(|| (decimal(cell, '.'), decimal(cell, ','))) {
        Some((Some(number), None) | (None, Some(number))) if number.places < 40 => {
            number.to_string()
        }
        Some((Some(one), Some(other))) if one == other && one.places < 40 => one.to_string(),
        _ => text::key(cell),
    }
}

/// The places of each value, in order of first mention. An empty cell has no value.
pub fn same_values<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<Vec<usize>> {
    same_by(cells, key)
}

pub fn same_by<'a>(
    cells: impl Iterator<Item = &'a str>,
    key: impl Fn(&str) -> String,
) -> Vec<Vec<usize>> {
    let (mut by_text, mut by_key) = (FxHashMap::default(), FxHashMap::default());
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for (place, cell) in cells.enumerate().filter(|(_, cell)| !cell.is_empty()) {
        let class = *by_text
            .entry(cell)
            .or_insert_with(|| *by_key.entry(key(cell)).or_insert(classes.len()));
        classes.resize(classes.len().max(class + 1), Vec::new());
        classes[class].push(place);
    }
    classes
}

/// One value of a column.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub text: &'a str,
    /// The first line that has it, and how many do.
    pub line: u32,
    pub rows: usize,
}

/// Raises a doubt for each two values that are nearly the same, if `matters` holds for one.
pub fn doubt_spellings(values: &[Value], matters: impl Fn(usize) -> bool, report: &Report) {
    let spellings = Vec::from_iter(values.iter().map(|value| letters(value.text)));
    let pairs = if values.len() <= MOST_COMPARED {
        let all = (0..values.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        all.filter(|&[a, b]| are_near([values[a], values[b]], [&spellings[a], &spellings[b]]))
            .collect()
    } else {
        same_letters(&spellings)
    };
    for [a, b] in pairs.into_iter().filter(|pair| pair.iter().any(|&one| matters(one))) {
        doubt_two(values[a], values[b], report);
    }
}

/// For names, among which Ann and Anna are two.
pub fn doubt_punctuation(names: &[Value], report: &Report) {
    for [a, b] in same_letters(&Vec::from_iter(names.iter().map(|name| letters(name.text)))) {
        if !text::is_alike(names[a].text, names[b].text) {
            doubt_two(names[a], names[b], report);
        }
    }
}

fn same_letters(spellings: &[String]) -> Vec<[usize; 2]> {
    let mut first = FxHashMap::default();
    let pairs = spellings.iter().enumerate().map(|(at, own)| [*first.entry(own).or_insert(at), at]);
    pairs.filter(|&[a, b]| a != b && !spellings[a].is_empty()).collect()
}

fn doubt_two(one: Value, other: Value, report: &Report) {
    report.doubt(|| {
        let [one, other] =
            [one, other].map(|value| format!("{} on line {}", quoted(value.text), value.line));
        format!("{one} and {other} may mean the same; if they do, spell them alike")
    });
}

/// Without accents, spaces, punctuation and leading zeros. What tells A+ from A-, C from C# or 1.5
/// from 15 stays.
fn letters(text: &str) -> String {
    let all = Vec::from_iter(folded(text.trim_start_matches(['#', '0'])));
    let is_digit =
        |at: Option<usize>| at.and_then(|at| all.get(at)).is_some_and(char::is_ascii_digit);
    let is_kept = |&(at, c): &(usize, &char)| match c {
        '-' | '\'' if at == 0 || at + 1 == all.len() => true,
        ' ' | '.' | ',' | '-' | '_' | '\'' | '!' => {
            is_digit(Some(at + 1)) && (at == 0 || is_digit(at.checked_sub(1)))
        }
        _ => !('\u{300}'..='\u{36f}').contains(c),
    };
    all.iter().enumerate().filter(is_kept).map(|(_, c)| c).collect()
}

/// As `F` and `Female`, `Femal` and `Female`, or `Year 7` and `Year7`.
fn are_near(mut values: [Value; 2], mut spellings: [&str; 2]) -> bool {
    if spellings[0].len() > spellings[1].len() {
        values.reverse();
        spellings.reverse();
    }
    let ([short, long], [least, most]) = (spellings, spellings.map(|text| text.chars().count()));
    if short == long || least == 0 || most > 64 {
        return short == long && least > 0;
    }
    // Class A and Class B differ by a letter, and are meant to.
    let has_label = |value: &Value| {
        value.text.rsplit_once([' ', '-', '_']).is_some_and(|(_, last)| last.len() <= 4)
    };
    if !long.chars().chain(short.chars()).all(char::is_alphabetic) || values.iter().any(has_label) {
        return false;
    }
    // Blood groups, points of the compass and Roman numerals are no words.
    let is_word = values[1].text.contains(char::is_lowercase) && most > 2
        || most > 3 && !long.chars().all(|c| "IVXL".contains(c))
        || ["NO", "YES"].contains(&long);
    let is_one_word = !values[1].text.contains([' ', ',', ';', '/', '-']);
    let is_cut =
        least <= 3 || values[0].text.ends_with('.') || long.strip_prefix(short) == Some("S");
    let is_abbreviation = long.starts_with(short) && is_cut && is_one_word;
    // Iceland and Ireland differ in one letter too, so a wrong letter must be in the odd one out.
    let rows = [values[0].rows, values[1].rows];
    let is_odd_one_out = rows.contains(&1) && rows[0] + rows[1] > 3;
    let has_wrong_letter = least == most && strsim::levenshtein(short, long) == 1;
    let is_slip = most > 3
        && strsim::osa_distance(short, long) == 1
        && (!has_wrong_letter || is_odd_one_out && most > 4);
    is_word && (is_abbreviation || is_slip)
}

#[test]
fn spellings_of_one_thing_are_near_and_labels_are_not() {
    let near = "F/Female,fem./female,Femal/Female,Femlae/Female,Y/yes,N/no,Year 7/Year7,art/art.,\
        non-binary/nonbinary,Zoë/Zoe,Math/Maths,M/MALE,07/7";
    let far = "F/M,Male/Female,A/A+,A/A-,A/AB,A/AAA,N/NNE,7A/7B,Year 1/Year 10,1.5/15,-1/1,I/III,V/VIII,\
        Class A/Class B,C/C#,Group I/Group III,-/?,north/south,art/art music,Iceland/Ireland,\
        Niger/Nigeria,North/Northeast,Java/JavaScript,L/XL,<18/>18";
    for (pairs, expected) in [(near, true), (far, false)] {
        for (a, b) in pairs.split(',').filter_map(|pair| pair.split_once('/')) {
            for texts in [[a, b], [b, a]] {
                let (values, [one, other]) =
                    (texts.map(|text| Value { text, line: 1, rows: 2 }), texts.map(letters));
                assert_eq!(are_near(values, [&one, &other]), expected, "{a} and {b}");
            }
        }
    }
}
