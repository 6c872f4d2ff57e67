//! How good a result is: in words, and for the summary.

use std::slice::from_ref;

use dpart::{Extreme, Found, Partition, Score};

use crate::output::json;
use crate::request::{FigureKind, Goal, Request};

/// How some partitions do by one criterion of the objective.
struct Outcome<'a> {
    /// `None` for a balance.
    goal: Option<&'a Goal>,
    sentence: String,
    in_short: String,
    json: String,
}

/// In the order of the objective. One is `None` if a block has no value.
fn outcomes<'a>(partitions: &[Partition], request: &'a Request) -> Vec<Option<Outcome<'a>>> {
    let mut goals = request.goals.iter();
    let of_goal = |goal: &'a Goal| {
        let (score, sentence) =
            (goal.aim.score(&partitions[0]).ok()?, goal.sentence(&partitions[0]).ok()?);
        Some(Outcome {
            goal: Some(goal),
            sentence,
            in_short: goal.in_short(score),
            json: goal.json(score),
        })
    };
    let of_balance = || {
        let weights = request.figures.iter().find(|one| one.kind == FigureKind::BalancedSum)?;
        let gap = weights.values.widest_gap(partitions).to_string();
        let sentence = format!("the gap between the heaviest and the lightest block is {gap}");
        Some(Outcome { goal: None, sentence, in_short: format!("gap {gap}"), json: gap })
    };
    let outcome = |is_aim| if is_aim { of_goal(goals.next()?) } else { of_balance() };
    request.problem.objective.iter().map(|one| one.aim().is_some()).map(outcome).collect()
}

impl Outcome<'_> {
    fn judged(&self, is_proved: bool, bound: Option<Score>) -> String {
        let sentence = judged(&self.sentence, self.goal.map_or("least", |_| "best"), is_proved);
        match self.goal.zip(bound).filter(|_| !is_proved) {
            Some((goal, bound)) => format!("{sentence}; {}", goal.bound_in_words(bound)),
            None => sentence,
        }
    }
}

fn judged(text: &str, best: &str, is_proved: bool) -> String {
    if is_proved {
        format!("{text}, which is proved {best}")
    } else {
        format!("{text}, the {best} found, but not proved {best}")
    }
}

/// For a line of progress.
pub fn in_short(found: &Found, request: &Request) -> String {
    let blocks =
        request.problem.extreme.map(|_| format!("{} blocks", found.partitions[0].block_count()));
    let cost = (!found.meetings.is_empty()).then(|| format!("cost {}", cost(&found.meetings)));
    let scores = outcomes(&found.partitions, request).into_iter().flatten().map(|one| one.in_short);
    Vec::from_iter(blocks.into_iter().chain(cost).chain(scores)).join(", ")
}

pub fn sentences(found: &Found, request: &Request) -> Vec<String> {
    let mut sentences = Vec::new();
    if let Some(extreme) = request.problem.extreme {
        let best = if matches!(extreme, Extreme::Fewest) { "least" } else { "greatest" };
        let text = format!("the number of blocks is {}", found.partitions[0].block_count());
        sentences.push(judged(&text, best, found.is_block_count_best));
    }
    if !found.meetings.is_empty() {
        let text = format!("{}: a cost of {}", how_often(&found.meetings), cost(&found.meetings));
        sentences.push(judged(
            &text,
            "least",
            found.are_repeats_least && found.is_block_count_best,
        ));
    }
    for (outcome, standing) in outcomes(&found.partitions, request).iter().zip(&found.standings) {
        sentences.extend(outcome.iter().map(|one| one.judged(standing.is_proved, standing.bound)));
    }
    sentences
}

/// For a partition that no search has made.
pub fn of_given(partition: &Partition, request: &Request) -> Vec<String> {
    outcomes(from_ref(partition), request).into_iter().flatten().map(|one| one.sentence).collect()
}

/// For a partition of a family that has been narrowed exactly.
pub fn of_best(partition: &Partition, request: &Request) -> Vec<String> {
    outcomes(from_ref(partition), request)
        .iter()
        .flatten()
        .map(|one| one.judged(true, None))
        .collect()
}

/// Whether a score is proved best, and otherwise perhaps a bound. `None` where nothing was sought.
type Proof = Option<(bool, Option<Score>)>;

fn entries(score: &str, proof: Proof, goal: Option<&Goal>) -> Vec<(&'static str, String)> {
    let bound = match proof {
        Some((true, _)) => Some(score.to_owned()),
        _ => goal.zip(proof.and_then(|(_, bound)| bound)).map(|(goal, bound)| goal.json(bound)),
    };
    let proved = proof.map(|(is_proved, _)| ("proved", is_proved.to_string()));
    [Some(("score", score.to_owned())), bound.map(|bound| ("bound", bound)), proved]
        .into_iter()
        .flatten()
        .collect()
}

/// The summary's own score is that of the first criterion, or else the `other` score. `proof` takes the place
/// of a criterion, or `None` for the other.
fn summarise(
    partitions: &[Partition],
    other: Option<String>,
    request: &Request,
    proof: impl Fn(Option<usize>) -> Proof,
) {
    let Some(summary) = &request.summary else { return };
    let (mut aims, mut first) = (Vec::new(), None);
    for (place, outcome) in outcomes(partitions, request).into_iter().enumerate() {
        let Some(Outcome { goal, json: score, .. }) = outcome else { continue };
        let own = entries(&score, proof(Some(place)), goal);
        first.get_or_insert_with(|| own.clone());
        let name = ("aim", json::string(goal.map_or("balance", |goal| &goal.name)));
        aims.push(json::object([name].into_iter().chain(own)));
    }
    if !aims.is_empty() {
        summary.set("aims", json::array(aims));
    }
    let blocks = request.problem.extreme.map(|_| partitions[0].block_count().to_string());
    let of_other = || Some(entries(&blocks.or(other)?, proof(None), None));
    first.or_else(of_other).into_iter().flatten().for_each(|(key, json)| summary.set(key, json));
}

pub fn summarise_score(partition: &Partition, request: &Request) {
    summarise(from_ref(partition), None, request, |_| None);
}

/// For a partition of a family that has been narrowed exactly.
pub fn summarise_best(partition: &Partition, request: &Request) {
    summarise(from_ref(partition), None, request, |_| Some((true, None)));
}

pub fn summarise_found(found: &Found, request: &Request) {
    let repeats = (!found.meetings.is_empty()).then(|| cost(&found.meetings).to_string());
    summarise(&found.partitions, repeats, request, |place| match place {
        Some(place) => found.standings.get(place).map(|one| (one.is_proved, one.bound)),
        None => Some((found.are_repeats_least && found.is_block_count_best, None)),
    });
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
