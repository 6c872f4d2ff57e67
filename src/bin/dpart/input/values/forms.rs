//! Wishes and choices, as forms lay them out. What cannot be read is passed over with a note.

use anyhow::{Result, bail};
use rustc_hash::FxHashMap;

use super::columns::Column;
use crate::failure::quoted;
use crate::input::Note;
use crate::input::people::elements::{Elements, Member};
use crate::input::people::mentions;
use crate::input::text::{is_alike, is_number, words};

const MOST_NOTES: usize = 10;
const YES: [&str; 7] = ["yes", "y", "x", "1", "true", "✓", "✔"];
const NO: [&str; 3] = ["n", "0", "false"];
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// The entries that name nothing known: the line of each, and why.
#[derive(Default)]
struct PassedOver(Vec<(u32, anyhow::Error)>);

impl PassedOver {
    fn keep<T>(&mut self, line: u32, found: Vec<Result<T>>) -> Vec<T> {
        found
            .into_iter()
            .filter_map(|one| one.map_err(|why| self.0.push((line, why))).ok())
            .collect()
    }

    fn tell(mut self, note: Note) {
        self.0.sort_by_key(|(line, _)| *line);
        self.0
            .iter()
            .take(MOST_NOTES)
            .for_each(|(line, why)| note(&format!("passed over on line {line}: {why}")));
        if let more @ 1.. = self.0.len().saturating_sub(MOST_NOTES) {
            note(&format!("passed over {more} more"));
        }
    }
}

/// For each element, those whom it wishes for. A cell names them, or says yes under someone's name.
pub fn wishes(columns: &[Column], elements: &Elements, note: Note) -> Vec<Vec<usize>> {
    let (mut wishes, mut passed_over) = (vec![Vec::new(); elements.count], PassedOver::default());
    for column in columns {
        let mut names = column.options().filter(|option| !is_number(option));
        let headed = names.find_map(|name| elements.lookup(name).ok()?);
        let passed_before = passed_over.0.len();
        for (element, (cell, &line)) in column.cells.iter().zip(&column.lines).enumerate() {
            let says = |answers: &[&str]| {
                headed.is_some() && answers.iter().any(|answer| is_alike(cell, answer))
            };
            if says(&YES) {
                wishes[element].extend(headed.and_then(Member::element));
            } else if !says(&NO) {
                let may_be_told = passed_over.0.len() < passed_before + MOST_NOTES;
                wishes[element]
                    .extend(passed_over.keep(line, mentions::people(cell, elements, may_be_told)));
            }
            wishes[element].retain(|&other| other != element);
        }
    }
    passed_over.tell(note);
    wishes
}

/// For each element, the groups that it chose, with their ranks. There is a column for each group,
/// whose cells are ranks, or else one for each rank, whose cells name groups.
pub fn choices(
    columns: &[Column],
    group_names: &[String],
    note: Note,
) -> Result<Vec<Vec<(usize, u16)>>> {
    let group_of = |column: &Column| {
        // `Choice (1)` is a rank, even where the groups have numbers.
        let mut options = column
            .options()
            .enumerate()
            .filter(|&(place, option)| place == 0 || !is_number(option));
        options.find_map(|(_, option)| mentions::group(option, group_names))
    };
    let cells = || columns.iter().flat_map(|column| &column.cells);
    let (mut named, mut ranks) = (mentions::Groups::new(group_names), FxHashMap::default());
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
    let (mut choices, mut passed_over) =
        (vec![Vec::new(); columns[0].cells.len()], PassedOver::default());
    for (place, column) in (1..).zip(columns) {
        let own = if is_by_group { group_of(column) } else { None };
        for (chosen, (cell, &line)) in
            choices.iter_mut().zip(column.cells.iter().zip(&column.lines))
        {
            match (own, ranks[cell]) {
                (Some(group), Some(rank)) => chosen.push((group, rank)),
                (Some(_), None) if mentions::is_nothing(cell) => {}
                (Some(_), None) => passed_over
                    .0
                    .push((line, anyhow::anyhow!("{} is no rank from 1", quoted(cell)))),
                (None, _) => chosen.extend(
                    passed_over
                        .keep(line, named.in_cell(cell))
                        .into_iter()
                        .map(|group| (group, place)),
                ),
            }
        }
    }
    passed_over.tell(note);
    if columns.len() == 1 && choices.iter().any(|chosen| chosen.len() > 1) {
        note("groups in one cell count as equal; to rank them, give each rank a column");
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
    let mut others = words(cell.strip_suffix(".0").unwrap_or(cell))
        .filter(|word| !["choice", "rank", "preference"].contains(&word.as_str()));
    let rank = number(&others.next()?)?;
    (rank > 0 && others.next().is_none() && !cell.starts_with('-')).then_some(rank)
}
