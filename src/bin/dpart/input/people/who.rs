//! WHO: a list of elements by name, by number, by span (`1-12`) or by row (`COLUMN=VALUE`).

use anyhow::{Result, anyhow, bail};

use super::elements::{Elements, Member};
use crate::failure::{listed, quoted, typed};
use crate::input::doubts::Report;
use crate::input::syntax::{self, Word};
use crate::input::text::{is_number, trim};
use crate::input::values::categories;
use crate::input::values::columns::TableColumn;

/// The most commas in a name that is found without quotes around it.
const UNQUOTED_COMMAS: usize = 3;

#[derive(Default)]
pub struct Who {
    /// Ascending, each once.
    pub elements: Vec<usize>,
    /// The entries of the roster that it names, but `--exclude` has left out.
    pub excluded: Vec<usize>,
    /// The elements that it gives by their places.
    pub numbered: Vec<usize>,
    /// The column and the value of each of its words that selects rows.
    pub selections: Vec<(usize, String)>,
}

/// What one word stands for.
enum Term {
    Name(Member),
    Number(Member),
    Span(Vec<Member>),
    /// With the column, and the key of the value.
    Rows(Vec<Member>, (usize, String)),
}

impl Who {
    /// Where one element is enough. Then all of `text` may be one name, whatever it holds.
    pub fn any(text: &str, elements: &Elements) -> Result<Self> {
        if exact_name(text, elements) {
            Self::of_terms(vec![term(text, elements)?], elements)
        } else {
            Self::of_terms(terms(text, elements)?, elements)
        }
    }

    /// For `--together` and `--apart`.
    pub fn rule(text: &str, elements: &Elements) -> Result<Self> {
        let who = Self::of_terms(terms(text, elements)?, elements)?;
        if who.elements.len() + who.excluded.len() < 2 && who.selections.is_empty() {
            bail!("a rule needs two or more elements, separated by commas");
        }
        Ok(who)
    }

    /// Raises a doubt for each value that is nearly one that it selects.
    pub fn doubt_spellings(&self, elements: &Elements, report: &Report) -> Result<()> {
        for (column, key) in &self.selections {
            let column = TableColumn::at(*column, elements)?;
            let (_, values) = column.classes();
            let is_selected = |at: usize| categories::key(values[at].text) == *key;
            categories::doubt_spellings(&values, is_selected, report);
        }
        Ok(())
    }

    fn of_terms(terms: Vec<Term>, elements: &Elements) -> Result<Self> {
        let mut who = Self::default();
        let mut singles = Vec::new();
        for term in terms {
            let is_numbered =
                matches!(term, Term::Number(_) | Term::Span(_)) && elements.takes_numbers();
            let is_row = matches!(term, Term::Rows(..));
            let members = match term {
                Term::Name(member) | Term::Number(member) => {
                    singles.push(member);
                    vec![member]
                }
                Term::Span(members) => members,
                Term::Rows(members, selection) => {
                    who.selections.push(selection);
                    members
                }
            };
            for member in members {
                match member {
                    Member::Element(element) if is_numbered => who.numbered.push(element),
                    Member::Element(element) if is_row => who.elements.push(element),
                    Member::Element(element) => who.elements.extend(elements.copies_of(element)),
                    Member::Excluded(entry) => who.excluded.push(entry),
                }
            }
        }
        // Spans and rows may overlap, but to give one element twice is a slip for another.
        singles.sort_unstable();
        for pair in singles.windows(2).filter(|pair| pair[0] == pair[1]) {
            if let Member::Element(element) = pair[0] {
                bail!("it names {} twice", elements.mention(element));
            }
        }
        who.elements.extend(&who.numbered);
        for list in [&mut who.elements, &mut who.excluded, &mut who.numbered] {
            list.sort_unstable();
            list.dedup();
        }
        Ok(who)
    }
}

fn exact_name(text: &str, elements: &Elements) -> bool {
    elements.roster.as_ref().is_some_and(|roster| !roster.names.places(text).is_empty())
}

fn terms(text: &str, elements: &Elements) -> Result<Vec<Term>> {
    let words = syntax::list(text)?;
    let one_by_one: Result<Vec<Term>> =
        words.iter().map(|word| term(&word.text, elements)).collect();
    match one_by_one {
        Err(_) if elements.roster.is_some() => rejoined(text, &words, elements),
        terms => terms,
    }
}

/// A shell turns `"Lee, Ann","Ray, Bob"` into four words between commas. This joins them up
/// again, if that can be done in just one way.
fn rejoined(text: &str, words: &[Word], elements: &Elements) -> Result<Vec<Term>> {
    let joined = |from: usize, to: usize| match &words[from..to] {
        [word] => term(&word.text, elements),
        _ => term(&text[words[from].place.start..words[to - 1].place.end], elements),
    };
    // For the first so many words: the ways to read them, up to 2, and where the last term starts.
    let mut readings = vec![(1, 0)];
    for to in 1..=words.len() {
        let mut reading = (0, 0);
        for (from, &(ways, _)) in
            readings.iter().enumerate().skip(to.saturating_sub(UNQUOTED_COMMAS + 1))
        {
            if ways > 0 && joined(from, to).is_ok() {
                reading = (2.min(reading.0 + ways), from);
            }
        }
        readings.push(reading);
    }
    let read = readings.iter().rposition(|&(ways, _)| ways > 0).unwrap_or(0);
    if read < words.len() {
        // The next word is at fault, and its own error says how.
        joined(read, read + 1)?;
    }
    if readings[words.len()].0 != 1 {
        bail!("its commas can be read in several ways; quote the names, as in '\"Lee, Ann\",Bob'");
    }
    let mut terms = Vec::new();
    let mut to = words.len();
    while to > 0 {
        terms.push(joined(readings[to].1, to)?);
        to = readings[to].1;
    }
    Ok(terms)
}

fn term(word: &str, elements: &Elements) -> Result<Term> {
    if let Some(member) = elements.lookup(word)? {
        return Ok(if is_number(word) { Term::Number(member) } else { Term::Name(member) });
    }
    if let Some((first, last)) = word.split_once(['-', '–'])
        && is_number(first.trim())
        && is_number(last.trim())
    {
        return span(first.trim(), last.trim(), elements).map(Term::Span);
    }
    let Some(table) = elements.table() else {
        let error = elements.unknown(word);
        return Err(if word.contains('=') {
            anyhow!("{error}; COLUMN=VALUE needs a table, read with --items and --column")
        } else {
            error
        });
    };
    // A header may itself hold an equals sign.
    for (at, _) in word.match_indices('=') {
        if let Some(column) = table.column(word[..at].trim())? {
            return rows(column, &word[at + 1..], elements);
        }
    }
    if let Some((header, _)) = word.split_once('=') {
        bail!("{}", table.lacks(header));
    }
    let (Some(column), false) = (table.column(word)?, is_number(word)) else {
        return Err(elements.unknown(word));
    };
    let example = format!("{word}={}", table.cell(0, column));
    bail!("{} is a column; add a value, as in {}", quoted(word), typed(&example))
}

/// Each number in it means what it would alone.
fn span(first: &str, last: &str, elements: &Elements) -> Result<Vec<Member>> {
    let number = |word: &str| word.parse::<usize>().map_err(|_| elements.unknown(word));
    let member = |word: &str| elements.lookup(word)?.ok_or_else(|| elements.unknown(word));
    if number(first)? > number(last)? {
        bail!("the span runs backwards; did you mean {last}-{first}?");
    }
    member(last)?;
    // Names such as 01 to 12 keep their zeros.
    let width = first.len();
    (number(first)?..=number(last)?).map(|number| member(&format!("{number:0width$}"))).collect()
}

fn rows(column: usize, value: &str, elements: &Elements) -> Result<Term> {
    let table = elements.table().expect("the column is in it");
    let unquoted = serde_json::from_str::<String>(value).ok();
    let value = trim(unquoted.as_deref().unwrap_or(value));
    let (key, entries) = (categories::key(value), 0..table.rows().len());
    let matching = entries.filter(|&entry| categories::key(&table.cell(entry, column)) == key);
    let members = Vec::from_iter(matching.map(|entry| elements.member(entry)));
    if members.is_empty() {
        let column = TableColumn::at(column, elements)?;
        let values = listed(column.classes().1.iter().map(|value| quoted(value.text)));
        bail!("no row has {} in that column; it has {values}", quoted(value));
    }
    Ok(Term::Rows(members, (column, key)))
}
