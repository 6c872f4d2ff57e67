//! `--find` and `--rounds`.

use std::sync::Arc;

use anyhow::Result;
use dpart::Found;

use super::document::Gathered;
use super::summary;
use crate::input::numbers::Numbers;
use crate::output::Output;
use crate::request::{Extreme, FigureKind, Goal, Request};

pub fn find(
    rounds: usize,
    repeats: bool,
    seed: Option<u64>,
    request: &Request,
    output: &Output,
) -> Result<()> {
    let mut search = super::restrictions(request, output)
        .search()
        .rounds(rounds)
        .seed(super::seed_or_fresh(seed)?);
    search = match request.extreme {
        Some(Extreme::Fewest) => search.fewest_blocks(),
        Some(Extreme::Most) => search.most_blocks(),
        None => search,
    };
    if repeats {
        search = search.repeats();
    }
    if let Some(goal) = &request.goal {
        search = search.aim(&goal.aim);
    }
    let standing = Arc::new(Standing::new(request));
    let (watched, progress) = (Arc::clone(&standing), Arc::clone(&output.progress));
    let found = search.on_better(move |found| progress.set_best(watched.in_short(found))).run()?;
    standing.sentences(&found)?.iter().for_each(|sentence| output.progress.note(sentence));
    if request.document.is_some() {
        let mut document = Gathered::new(request);
        for partition in found.partitions {
            document.push(partition)?;
        }
        return document.write_all(output);
    }
    // One write, so that an interrupt never leaves some of the rounds.
    let mut lines = Vec::new();
    for partition in &found.partitions {
        request.style.write(partition, &mut lines)?;
    }
    output.write(&lines, rounds)?;
    summary::of_only(&found.partitions, request, output)
}

/// What it takes to say how good a result is.
struct Standing {
    extreme: Option<Extreme>,
    goal: Option<Goal>,
    balanced: Option<Numbers>,
}

impl Standing {
    fn new(request: &Request) -> Self {
        let balanced = request.figures.iter().find(|figure| figure.kind == FigureKind::BalancedSum);
        Self {
            extreme: request.extreme,
            goal: request.goal.clone(),
            balanced: balanced.map(|figure| figure.values.clone()),
        }
    }

    fn in_short(&self, found: &Found) -> String {
        let first = &found.partitions[0];
        let score =
            self.goal.as_ref().and_then(|goal| Some(goal.in_short(goal.aim.score(first).ok()?)));
        let gap = self
            .balanced
            .as_ref()
            .map(|weights| format!("gap {}", weights.widest_gap(&found.partitions)));
        let blocks = self.extreme.map(|_| format!("{} blocks", first.blocks().len()));
        let cost = (!found.meetings.is_empty()).then(|| format!("cost {}", cost(&found.meetings)));
        Vec::from_iter([blocks, score, gap, cost].into_iter().flatten()).join(", ")
    }

    fn sentences(&self, found: &Found) -> Result<Vec<String>> {
        let sentence = |text: String, best: &str, is_proved: bool| match is_proved {
            true => format!("{text}, which is proved {best}"),
            false => format!("{text}, the {best} found, but not proved {best}"),
        };
        let (first, mut sentences) = (&found.partitions[0], Vec::new());
        if let Some(extreme) = self.extreme {
            let best = if matches!(extreme, Extreme::Fewest) { "least" } else { "greatest" };
            sentences.push(sentence(
                format!("the number of blocks is {}", first.blocks().len()),
                best,
                found.is_block_count_best,
            ));
        }
        if let Some(goal) = &self.goal {
            sentences.push(sentence(goal.sentence(goal.aim.score(first)?), "best", found.is_best));
        }
        if let Some(weights) = &self.balanced {
            let gap = weights.widest_gap(&found.partitions);
            sentences.push(sentence(
                format!("the gap between the heaviest and the lightest block is {gap}"),
                "least",
                found.is_gap_least,
            ));
        }
        if !found.meetings.is_empty() {
            let text =
                format!("{}: a cost of {}", how_often(&found.meetings), cost(&found.meetings));
            sentences.push(sentence(text, "least", found.is_best));
        }
        Ok(sentences)
    }
}

/// Takes the pairs that meet never, once and so on.
fn cost(meetings: &[usize]) -> u64 {
    (0u64..)
        .zip(meetings)
        .map(|(times, &pairs)| times * times.saturating_sub(1) / 2 * pairs as u64)
        .sum()
}

fn how_often(meetings: &[usize]) -> String {
    let mut parts = Vec::new();
    for (times, &pairs) in meetings
        .iter()
        .enumerate()
        .filter(|&(times, &pairs)| pairs > 0 || times == 0 && meetings.len() == 1)
    {
        let subject = match (parts.is_empty(), pairs) {
            (true, 1) => " pair meets",
            (true, _) => " pairs meet",
            (false, 1) if times > 2 => " meets",
            (false, _) if times > 2 => " meet",
            _ => "",
        };
        let times = ["never", "once", "twice"]
            .get(times)
            .map_or(format!("{times} times"), |word| word.to_string());
        parts.push(format!("{pairs}{subject} {times}"));
    }
    match parts.split_last() {
        Some((last, others @ [_, ..])) => format!("{}, and {last}", others.join(", ")),
        _ => parts.concat(),
    }
}
