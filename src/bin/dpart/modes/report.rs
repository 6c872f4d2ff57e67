//! What goes with the partitions that were printed: who got no wish or choice, the blocks in a
//! summary, and a small table for a terminal.

use std::io::{self, IsTerminal};

use anyhow::Result;
use dpart::Partition;

use super::standing;
use super::teams::Teams;
use crate::failure::listed_up_to;
use crate::output::{Output, json};
use crate::request::{Document, Mode, Request};

/// A note names so many of those who got nothing. The summary has them all.
const MOST_NAMED: usize = 30;

fn wants_small_table(request: &Request, output: &Output) -> bool {
    (!request.goals.is_empty() || !request.figures.is_empty())
        && !matches!(request.document, Some(Document::Teams))
        && !output.progress.is_quiet()
        && io::stderr().is_terminal()
}

/// For a mode that has written lines, and can make the first one's partition again.
pub fn of_lines(
    request: &Request,
    output: &Output,
    first: impl FnOnce() -> Result<Option<Partition>>,
) -> Result<()> {
    let has_answers = request.goals.iter().any(|goal| goal.answers() > 0);
    let is_only = output.lines() == 1;
    let has_more_to_say = is_only && (has_answers || wants_small_table(request, output));
    if (has_more_to_say || output.lines() > 0 && request.summary.is_some())
        && let Some(first) = first()?
    {
        of_first(&first, &request.group_names, is_only, request, output);
    }
    Ok(())
}

pub fn of_partitions(partitions: &[Partition], request: &Request, output: &Output) {
    if let Mode::Find { rounds: 2.., .. } = request.mode {
        let of_round = |round: &Partition| Teams::new(round, request).json();
        request.summarise("rounds", || json::array(partitions.iter().map(of_round)));
    }
    if let Some(first) = partitions.first() {
        of_first(first, &request.group_names, partitions.len() == 1, request, output);
    }
}

/// `names` are those of its blocks, if they have any.
pub fn of_first(
    first: &Partition,
    names: &[String],
    is_only: bool,
    request: &Request,
    output: &Output,
) {
    let teams = || Teams::named(first, names, request);
    request.summarise("blocks", || teams().json());
    if matches!(request.mode, Mode::List | Mode::Sample { .. } | Mode::Unrank)
        && !request.problem.is_weighted
    {
        standing::summarise_best(first, request);
    }
    for goal in request.goals.iter().filter(|goal| goal.answers() > 0) {
        let (unserved, lack) = goal.unserved(first);
        request.summarise("unserved", || request.json_of_elements(&unserved));
        if is_only && !unserved.is_empty() {
            let names = unserved.iter().map(|&element| request.elements.mention(element));
            output.progress.note(&format!("{lack} {}", listed_up_to(MOST_NAMED, names)));
        }
    }
    if is_only && wants_small_table(request, output) {
        output.progress.show(&teams().small_table());
    }
}
