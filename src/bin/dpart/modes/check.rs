//! `--check`: a line for each restriction that the given partitions break.

use anyhow::Result;
use dpart::{Breach, Restriction};

use super::teams::{Teams, write_tables};
use super::{report, standing};
use crate::failure::{Broken, counted, harmless, listed};
use crate::input::splits::Split;
use crate::output::{Output, json};
use crate::request::Request;

/// What is said of one broken restriction.
struct Finding {
    /// Counted from 0. `None` if it is about all the partitions.
    split: Option<usize>,
    source: String,
    message: String,
    elements: Vec<usize>,
}

pub fn check(rounds: Option<usize>, request: &Request, output: &Output) -> Result<()> {
    output.progress.start("checking");
    let splits = &request.splits;
    let partitions = splits.iter().map(|split| split.partition.clone());
    let mut breaches = if rounds.is_some() {
        let absent = splits.iter().map(|split| split.absent.clone());
        request.problem.check_attended(&Vec::from_iter(partitions.zip(absent)))?
    } else {
        request.problem.check(&Vec::from_iter(partitions))?
    };
    if request.problem.allows_repeats {
        let is_repeat = |breach: &mut Breach| {
            matches!(breach.restriction, Restriction::Avoid(_) | Restriction::Rounds)
        };
        let count = breaches.extract_if(.., is_repeat).count();
        output.progress.note(&format!("--repeats allows {}", counted(count, "repeated meeting")));
    }
    let mut findings = Vec::from_iter(breaches.into_iter().map(|one| finding(one, request)));
    if let Some(wanted) = rounds.filter(|&wanted| wanted != splits.len()) {
        let message = format!("the schedule has {}, not {wanted}", counted(splits.len(), "round"));
        findings.push(Finding::of_schedule(message, Vec::new()));
    }

    let teams = || splits.iter().map(|split| Teams::of_split(split, request));
    let mut text = String::new();
    if request.document.is_some() {
        write_tables(teams(), output)?;
        text.extend((!findings.is_empty()).then_some('\n'));
    }
    let place = |split: Option<usize>| match split {
        Some(split) if splits.len() > 1 => format!("{}: ", splits[split].place),
        _ => String::new(),
    };
    for Finding { split, source, message, .. } in &findings {
        text += &(harmless(&format!("{}{source}: {message}", place(*split))) + "\n");
    }
    output.write(text.as_bytes(), 0)?;

    for (number, split) in splits.iter().enumerate() {
        let absent = split.absent.iter().map(|&element| request.elements.mention(element));
        let sentences = match split.absent.is_empty() {
            true => standing::of_given(&split.partition, request),
            false => vec![format!("checked without {}", listed(absent))],
        };
        for sentence in sentences {
            output.progress.note(&(place(Some(number)) + &sentence));
        }
    }
    if rounds.is_some() {
        request.summarise("rounds", || json::array(teams().map(|teams| teams.json())));
    }
    request.summarise("blocks", || Teams::of_split(&splits[0], request).json());
    if let Split { partition, names, absent, .. } = &splits[0]
        && absent.is_empty()
    {
        standing::summarise_score(partition, request);
        report::of_first(partition, names, splits.len() == 1, request, output);
    }
    request.summarise("broken", || json::array(findings.iter().map(|one| one.json(request))));
    if findings.is_empty() {
        output.progress.remark("no restriction is broken");
        return Ok(());
    }
    Err(Broken.into())
}

fn finding(breach: Breach, request: &Request) -> Finding {
    let names = &request.splits[breach.round].names;
    let message = request.in_words_with(&breach.reason, names);
    if breach.restriction == Restriction::Rounds {
        return Finding::of_schedule(message, breach.elements);
    }
    let source = request.in_words(&request.problem.name_of(breach.restriction));
    Finding { split: Some(breach.round), source, message, elements: breach.elements }
}

impl Finding {
    fn of_schedule(message: String, elements: Vec<usize>) -> Self {
        Self { split: None, source: "--rounds".into(), message, elements }
    }

    fn json(&self, request: &Request) -> String {
        json::object([
            ("restriction", json::string(&self.source)),
            ("message", json::string(&self.message)),
            ("members", request.json_of_elements(&self.elements)),
            ("partition", self.split.map_or("null".into(), |split| split.to_string())),
        ])
    }
}
