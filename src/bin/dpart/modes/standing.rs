//! How good the result of a search is, in words.

use anyhow::Result;
use dpart::Found;

use crate::request::{Extreme, FigureKind, Request};

/// For a line of progress.
pub fn in_short(found: &Found, request: &Request) -> String {
    let first = &found.partitions[0];
    let blocks = request.extreme.map(|_| format!("{} blocks", first.blocks().len()));
    let score =
        request.goal.as_ref().and_then(|goal| Some(goal.in_short(goal.aim.score(first).ok()?)));
    let gap = gap(found, request).map(|gap| format!("gap {gap}"));
    let cost = (!found.meetings.is_empty()).then(|| format!("cost {}", cost(&found.meetings)));
    Vec::from_iter([blocks, score, gap, cost].into_iter().flatten()).join(", ")
}

pub fn sentences(found: &Found, request: &Request) -> Result<Vec<String>> {
    let sentence = |text: String, best: &str, is_proved: bool| {
        if is_proved {
            format!("{text}, which is proved {best}")
        } else {
            format!("{text}, the {best} found, but not proved {best}")
        }
    };
    let (first, mut sentences) = (&found.partitions[0], Vec::new());
    if let Some(extreme) = request.extreme {
        let best = if matches!(extreme, Extreme::Fewest) { "least" } else { "greatest" };
        let text = format!("the number of blocks is {}", first.blocks().len());
        sentences.push(sentence(text, best, found.is_block_count_best));
    }
    if let Some(goal) = &request.goal {
        sentences.push(sentence(goal.sentence(goal.aim.score(first)?), "best", found.is_best));
    }
    if let Some(gap) = gap(found, request) {
        let text = format!("the gap between the heaviest and the lightest block is {gap}");
        sentences.push(sentence(text, "least", found.is_gap_least));
    }
    if !found.meetings.is_empty() {
        let text = format!("{}: a cost of {}", how_often(&found.meetings), cost(&found.meetings));
        sentences.push(sentence(text, "least", found.is_best));
    }
    Ok(sentences)
}

fn gap(found: &Found, request: &Request) -> Option<String> {
    let weights = request.figures.iter().find(|figure| figure.kind == FigureKind::BalancedSum)?;
    Some(weights.values.widest_gap(&found.partitions).to_string())
}

/// Takes the pairs that meet never, once and so on.
fn cost(meetings: &[usize]) -> u64 {
    (0u64..)
        .zip(meetings)
        .map(|(times, &pairs)| times * times.saturating_sub(1) / 2 * pairs as u64)
        .sum()
}

/// With more different numbers of meetings than this, a note gives only their range.
const MOST_LISTED: usize = 4;

fn how_often(meetings: &[usize]) -> String {
    let occurring = Vec::from_iter((0..meetings.len()).filter(|&times| meetings[times] > 0));
    if let [fewest, .., most] = occurring[..]
        && occurring.len() > MOST_LISTED
    {
        return format!("pairs meet from {fewest} to {most} times");
    }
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
