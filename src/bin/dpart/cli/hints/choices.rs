//! `--choices` without `--groups`. The cells show most of the groups, but not their sizes, nor one that
//! nobody chose.

use std::collections::BTreeSet;

use anyhow::Error;

use crate::failure::Refusal;
use crate::input::people::elements::Elements;
use crate::input::people::mentions;
use crate::input::text::is_number;
use crate::input::values::columns::TableColumn;

/// More would not be typed, but put in a file.
const MOST_SHOWN: usize = 40;

pub fn without_groups(words: &[String], elements: &Elements) -> Error {
    let columns = match TableColumn::find_all(words, elements) {
        Ok(columns) => columns,
        Err(error) => return error.context(format!("--choices {}", words.join(","))),
    };
    let cells = columns.iter().flat_map(|column| column.iter().map(|(_, cell)| cell));
    let parts = cells.flat_map(|cell| mentions::split(cell, |_| None::<()>));
    let mut names = BTreeSet::from_iter(
        parts.filter_map(Result::err).filter(|name| !mentions::is_nothing(name)),
    );
    // Ranks stand under the names of the groups, and numbered groups under words such as First.
    let is_of_places = |column: &TableColumn| {
        ["choice", "first", "pref"].iter().any(|word| column.heading.to_lowercase().contains(word))
    };
    if columns.len() > 1 && names.iter().all(|name| is_number(name)) && !is_of_places(&columns[0]) {
        names = columns
            .iter()
            .map(|column| column.options().last().unwrap_or(&column.heading))
            .collect();
    }
    let advice = match names.len() {
        0 => String::new(),
        1..=MOST_SHOWN => {
            let list = Vec::from_iter(names).join(",");
            let is_plain = list.chars().all(|c| c.is_alphanumeric() || ",._-".contains(c));
            let list = if is_plain { list } else { format!("'{}'", list.replace('\'', r"'\''")) };
            format!("; for those that it names, add --groups {list}, with sizes or --equal")
        }
        many => format!("; it names {many}, which --groups-file can give with their sizes"),
    };
    Refusal(format!("--choices does nothing without --groups{advice}")).into()
}
