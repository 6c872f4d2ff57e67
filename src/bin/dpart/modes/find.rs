//! `--find` and `--rounds`. The search has a thread of its own, so that this one can print the best
//! result so far if it is interrupted.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Sender};
use std::thread;

use anyhow::Result;
use dpart::{Error, Found, Search};

use super::document::Gathered;
use super::{report, standing};
use crate::output::Output;
use crate::request::Request;

enum Event {
    Better(Found),
    Ended(thread::Result<Result<Found, Error>>),
    Interrupted,
}

pub fn find(rounds: usize, seed: Option<u64>, request: &Request, output: &Output) -> Result<()> {
    let seed = super::prepare::seed(seed, request)?;
    let search = super::prepare::problem(request, output).search().rounds(rounds).seed(seed);
    let (sender, events) = mpsc::channel();
    let interrupter = sender.clone();
    output.winds_up_with(move || _ = interrupter.send(Event::Interrupted));
    output.progress.start("searching");
    start(search, sender);

    let mut best = None;
    for event in events {
        match event {
            Event::Better(found) => {
                output.progress.set_best(standing::in_short(&found, request));
                best = Some(found);
            }
            Event::Ended(Ok(found)) => {
                // The advice on a failure takes a while, and an interrupt need not wait for that.
                return write(found.inspect_err(|_| output.ends_at_once())?, request, output);
            }
            Event::Ended(Err(panic)) => panic::resume_unwind(panic),
            Event::Interrupted => break,
        }
    }
    let Some(best) = best else {
        output.progress.say("interrupted before the search had a valid result");
        return Ok(());
    };
    write(best, request, output)?;
    output.progress.say("interrupted; the output is the best result so far");
    Ok(())
}

fn start(search: Search, events: Sender<Event>) {
    let better = events.clone();
    let search = search.on_better(move |found| _ = better.send(Event::Better(found.clone())));
    let run = move || {
        _ = events.send(Event::Ended(panic::catch_unwind(AssertUnwindSafe(|| search.run()))));
    };
    // If the system refuses a thread, only an interrupt is the worse for it.
    if thread::Builder::new().stack_size(8 << 20).spawn(run.clone()).is_err() {
        run();
    }
}

fn write(found: Found, request: &Request, output: &Output) -> Result<()> {
    for sentence in standing::sentences(&found, request) {
        output.progress.note(&sentence);
    }
    standing::summarise_found(&found, request);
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
    output.write(&lines, found.partitions.len())?;
    report::of_partitions(&found.partitions, request, output);
    Ok(())
}
