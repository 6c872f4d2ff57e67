//! Wishes and choices, as forms lay them out. What names nothing known is a doubt.

use anyhow::{Result, bail};
use rustc_hash::FxHashMap;

use super::columns::TableColumn;
use crate::failure::quoted;
use crate::input::doubts::Report;
use crate::input::people::elements::{Elements, Member};
use crate::input::people::mentions;
use crate::input::text::{is_alike, is_number, is_one_of, words};

const YES: [&str; 7] = ["yes", "y", "x", "1", "true", "✓", "✔"];
const NO: [&str; 3] = ["n", "0", "false"];
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

pub struct WishLists {
    /// By element: those in the set whom it wishes for, ascending.
    pub wished: Vec<Vec<usize>>,
    /// The elements that wish only for people who are not in the set.
    pub in_vain: Vec<usize>,
}

/// A cell names people, or says yes under someone's name.
pub fn wishes(columns: &[TableColumn], elements: &Elements, report: &Report) -> WishLists {
    let headed = Vec::from_iter(columns.iter().map(|column| {
        let mut names = column.options().filter(|option| !is_number(option));
        names.find_map(|name| elements.lookup(name).ok()?)
    }));
    let mut wishes = WishLists { wished: Vec::new(), in_vain: Vec::new() };
    for element in 0..elements.count {
        // `None` for someone who is not in the set.
        let mut named = Vec::new();
        for (column, headed) in columns.iter().zip(&headed) {
            let (cell, line) = (&*column.cells[element], column.lines[element]);
            let says = |answers: &[&str]| {
                headed.is_some() && answers.iter().any(|answer| is_alike(cell, answer))
            };
            if says(&YES) {
                named.push(headed.and_then(Member::element));
            } else if !says(&NO) {
                for found in mentions::people(cell, elements) {
                    let doubt = |word: &&str| {
                        report.doubt(|| {
                            format!("line {line}: {}", mentions::why_nobody(word, elements))
                        })
                    };
                    named.push(found.inspect_err(doubt).ok().and_then(Member::element));
                }
            }
        }
        named.retain(|&other| other != Some(element));
        let wished = wishes.wished.push_mut(named.iter().flatten().copied().collect());
        wished.sort_unstable();
        wished.dedup();
        if wished.is_empty() && !named.is_empty() {
            wishes.in_vain.push(element);
        }
    }
    wishes
}

/// For each element, the groups that it chose, with their ranks. There is a column for each group,
/// whose cells are ranks, or else one for each rank, whose cells name groups.
pub fn choices(
    columns: &[TableColumn],
    group_names: &[String],
    report: &Report,
) -> Result<Vec<Vec<(usize, u16)>>> {
    let group_of = |column: &TableColumn| {
        // `Choice (1)` is a rank, even where the groups have numbers.
        let mut options = column
            .options()
            .enumerate()
            .filter(|&(place, option)| place == 0 || !is_number(option));
        options.find_map(|(_, option)| mentions::group(option, group_names))
    };
    let cells = || columns.iter().flat_map(|column| column.iter().map(|(_, cell)| cell));
    let (mut named, mut ranks) = (mentions::GroupLookup::new(group_names), FxHashMap::default());
    let naming = cells().filter(|cell| named.in_cell(cell).iter().any(Result::is_ok)).count();
    let ranking =
        cells().filter(|&cell| ranks.entry(cell).or_insert_with(|| rank(cell)).is_some()).count();
    let lacking = columns.iter().find(|column| group_of(column).is_none());
    let is_by_group = ranking > naming || lacking.is_none() && ranking == naming;
    if is_by_group && let Some(column) = lacking {
        bail!(
            "the cells are ranks, so each column should be a group's, but {}",
            mentions::unknown_group(&column.heading, group_names)
        );
    }
    let mut choices = vec![Vec::new(); columns[0].cells.len()];
    for (place, column) in (1..).zip(columns) {
        let own = if is_by_group { group_of(column) } else { None };
        for (chosen, (line, cell)) in choices.iter_mut().zip(column.iter()) {
            match (own, ranks[cell]) {
                (Some(group), Some(rank)) => chosen.push((group, rank)),
                (Some(_), None) if mentions::is_nothing(cell) => {}
                (Some(_), None) => {
                    report.doubt(|| format!("line {line}: {} is no rank from 1", quoted(cell)))
                }
                (None, _) => {
                    for &found in named.in_cell(cell) {
                        match found {
                            Ok(group) => chosen.push((group, place)),
                            Err(word) => report.doubt(|| {
                                format!(
                                    "line {line}: {}",
                                    mentions::unknown_group(word, group_names)
                                )
                            }),
                        }
                    }
                }
            }
        }
    }
    if columns.len() == 1 && choices.iter().any(|chosen| chosen.len() > 1) {
        report.note("the groups in one cell have one rank");
    }
    Ok(choices)
}

/// As in `2`, `2.0`, `2nd choice` or `Second`.
fn rank(cell: &str) -> Option<u16> {
    let number = |word: &str| {
        let digits =
            ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
        digits
            .parse()
            .ok()
            .or_else(|| Some(1 + ORDINALS.iter().position(|&ordinal| ordinal == word)? as u16))
    };
    let bare = cell.strip_suffix(".0").unwrap_or(cell);
    let mut others = words(bare).filter(|word| !is_one_of(word, "choice rank preference"));
    let rank = number(&others.next()?.to_lowercase())?;
    (rank > 0 && others.next().is_none() && !cell.starts_with('-')).then_some(rank)
}
