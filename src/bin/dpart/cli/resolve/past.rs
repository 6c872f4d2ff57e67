//! `--avoid` and `--avoid-column`.

use std::collections::HashMap;

use anyhow::Result;
use dpart::{Builder, Restriction, Tag};

use super::restrictions::Scope;
use crate::failure::{quoted, refuse};
use crate::input::files::file::{ending_of, name_of};
use crate::input::files::grid::Grid;
use crate::input::files::limits::Limits;
use crate::input::history::{Columns, History, HistoryReader, PastRound};
use crate::input::text::is_alike;
use crate::request::LargestBlock;

/// The meetings that the numbers in files of pairs may add up to.
const MOST_MEETINGS: i64 = 5_000_000;

/// For each heading, the block that each element had in the first column of that name.
#[derive(Default)]
struct SeenRounds(HashMap<String, HashMap<usize, usize>>);

impl SeenRounds {
    /// A table that was made from last week's still has last week's column, less whoever has left.
    fn is_copy(&mut self, round: &PastRound) -> bool {
        let Some(heading) = &round.heading else {
            return false;
        };
        if let Some(earlier) = self.0.get(heading) {
            let was_together = |block: &Vec<usize>| {
                block.iter().all(|member| {
                    earlier.contains_key(member) && earlier.get(member) == earlier.get(&block[0])
                })
            };
            return round.may_be_copy && round.blocks.iter().all(was_together);
        }
        let blocks = round.blocks.iter().enumerate();
        self.0.insert(
            heading.clone(),
            blocks
                .flat_map(|(block, members)| members.iter().map(move |&member| (member, block)))
                .collect(),
        );
        false
    }
}

impl Scope<'_> {
    pub fn add_past(&self, mut family: Builder) -> Result<(Builder, Option<LargestBlock>)> {
        let mut largest: Option<LargestBlock> = None;
        let (mut seen, mut meetings) = (SeenRounds::default(), 0);
        for (file, history) in self.histories()? {
            let source =
                if self.args.avoid.is_empty() { file.clone() } else { format!("--avoid {file}") };
            let mut last_heading = None;
            for round in history.rounds.iter().filter(|round| !seen.is_copy(round)) {
                if last_heading.replace(&round.heading) != Some(&round.heading) {
                    let column =
                        round.heading.iter().map(|heading| format!(", column {}", quoted(heading)));
                    family = family.tag_next(
                        Restriction::Avoid,
                        Tag::new(source.clone() + &String::from_iter(column)),
                    );
                }
                family = round.blocks.iter().fold(family, Builder::avoid);
            }
            family = family.tag_next(Restriction::Avoid, Tag::new(source));
            for pair in &history.pairs.pairs {
                let times = if self.args.repeats { pair.units } else { 1 };
                meetings += times - 1;
                if meetings > MOST_MEETINGS {
                    refuse!("{file}: its numbers pass the limit of {MOST_MEETINGS} meetings");
                }
                family = (0..times)
                    .fold(family, |family, _| family.avoid(pair.ends.map(|end| end as usize)));
            }
            let (size, place) = history.largest;
            if size > largest.as_ref().map_or(0, |block| block.size) {
                largest = Some(LargestBlock { size, place: format!("{file}, {place}") });
            }
        }
        Ok((family, largest))
    }

    /// With what messages call their files.
    fn histories(&self) -> Result<Vec<(String, History)>> {
        let Self { args, elements, group_names, files, .. } = *self;
        let columns = Columns { names: &args.column, rounds: &args.avoid_column };
        let reader = HistoryReader { elements, group_names, columns, report: &files.report };
        if let (Some(path), Some(table)) = (&args.items, elements.table())
            && args.avoid.is_empty()
            && !columns.rounds.is_empty()
        {
            let history = files
                .about(path, |report| HistoryReader { report, ..reader }.of_own_table(table))?;
            return Ok(vec![(name_of(path), history)]);
        }
        let mut histories = Vec::new();
        for path in &args.avoid {
            let suits =
                |grid: &Grid| !columns.headers(grid).is_empty() || files.is_other_sheet(path, grid);
            let history =
                files.read(files.source(path, Limits::OF_PAIRS), &suits, |content, report| {
                    HistoryReader { report, ..reader }.read(content, &ending_of(path))
                })?;
            histories.push((name_of(path), history));
        }
        let headings = || {
            histories
                .iter()
                .flat_map(|(_, history)| &history.rounds)
                .flat_map(|round| &round.heading)
        };
        if let Some(word) =
            columns.rounds.iter().find(|word| !headings().any(|heading| is_alike(heading, word)))
        {
            refuse!("--avoid-column {}: no table of --avoid has that header", quoted(word));
        }
        Ok(histories)
    }
}
