//! `--top`.

use anyhow::Result;
use dpart::{Family, Partition, Score};

use super::document::Gathered;
use super::lines::explain_empty_output;
use super::{report, standing};
use crate::failure::counted;
use crate::output::{Output, json};
use crate::request::{Goal, Request, at_most};

/// Past so many, the note has only the first scores and the last.
const NOTED_SCORES: usize = 100;

/// The family must not have been narrowed.
pub fn top(
    places: usize,
    counts: bool,
    request: &Request,
    family: &Family,
    output: &Output,
) -> Result<()> {
    let goal = request.goals.first().expect("--top needs an aim");
    output.progress.start("proving the best scores");
    let all = family.top(&goal.aim, places)?;
    let (start, lines) = request.window.select(Some(&all.len().into()));
    let shown =
        &all[all.len().min(at_most(Some(&start)) as usize)..][..at_most(lines.as_ref()) as usize];
    let score =
        |one: &Partition| goal.aim.score(one).map_or("null".into(), |score| goal.json(score));
    request.summarise("scores", || json::array(shown.iter().map(score)));
    if let Some(first) = shown.first() {
        standing::summarise_score(first, request);
        request.summarise("proved", || "true".into());
    }
    if counts {
        return output.write(format!("{}\n", shown.len()).as_bytes(), 0);
    } else if shown.is_empty() {
        explain_empty_output(request, family, output);
        return Ok(());
    }
    let fewer = if all.len() < places {
        format!("; there are only {}", counted(all.len(), "partition"))
    } else {
        String::new()
    };
    output.progress.note(&(scores(shown, goal)? + &fewer));
    if request.document.is_some() {
        let mut document = Gathered::new(request);
        shown.iter().try_for_each(|partition| document.push(partition.clone()))?;
        return document.write_all(output);
    }
    output.line_by_line(|lines| {
        shown.iter().try_for_each(|partition| {
            lines.push(|line| Ok(request.style.write(partition, line)?))
        })
    })?;
    report::of_partitions(shown, request, output);
    Ok(())
}

fn scores(partitions: &[Partition], goal: &Goal) -> Result<String> {
    let (last, others) = partitions.split_last().expect("there is some partition");
    if others.is_empty() {
        return Ok(goal.sentence(last)?);
    }
    let last = goal.aim.score(last)?;
    let mut texts = Vec::new();
    for partition in others.iter().take(NOTED_SCORES - 1) {
        texts.push(goal.in_short(goal.aim.score(partition)?));
    }
    if others.len() >= NOTED_SCORES {
        texts.push("and so on".into());
    }
    texts.push(goal.in_short(last));
    let between = if matches!(last, Score::Total(_) | Score::Squares(_)) { ", " } else { "; " };
    Ok(format!("the scores, best first, are {}", texts.join(between)))
}
