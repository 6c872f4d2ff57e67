//! Small files of pairs, in which the layouts are hardest to tell apart, are read as they were
//! written or not at all.

use std::collections::BTreeMap;

use anyhow::Result;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::ordinary::Dice;
use crate::input::doubts::{Doubts, Report};
use crate::input::files::file::Content;
use crate::input::pairs::{Meaning, PairFile, PairRequest};
use crate::input::people::elements::Elements;
use crate::input::people::roster::Roster;

const NAMES: [&str; 6] = ["Ann", "Bob", "Cy", "Di", "Ed", "Flo"];

/// By pair, with the smaller first.
type Scores = BTreeMap<[usize; 2], i64>;
type SheetCells = Vec<Vec<String>>;

/// Every element is in some pair. Small scores look most like elements.
fn graph(n: usize, has_scores: bool, dice: &mut Dice) -> Scores {
    let mut scores = Scores::new();
    for own in (0..n).chain(0..dice.below(n)) {
        let other = (own + 1 + dice.below(n - 1)) % n;
        scores.insert(
            [own.min(other), own.max(other)],
            1 + i64::from(has_scores) * dice.below(5) as i64,
        );
    }
    scores
}

/// Each way to write a graph, with its name. `label` gives an element's word.
fn layouts(
    n: usize,
    scores: &Scores,
    has_scores: bool,
    label: &dyn Fn(usize) -> String,
    dice: &mut Dice,
) -> Vec<(&'static str, SheetCells)> {
    let mut list = SheetCells::new();
    for (&[a, b], score) in scores {
        let ends = if dice.one_in(2) { [a, b] } else { [b, a] };
        let row =
            ends.map(label).into_iter().chain(has_scores.then(|| score.to_string())).collect();
        list.insert(dice.below(list.len() + 1), row);
    }
    let cell = |a: usize, b: usize| scores.get(&[a.min(b), a.max(b)]).unwrap_or(&0).to_string();
    let matrix = Vec::from_iter((0..n).map(|a| Vec::from_iter((0..n).map(|b| cell(a, b)))));
    let words = |text: &str| Vec::from_iter(text.split(',').map(String::from));
    let under = |top: Vec<String>, rows: &SheetCells| [&[top][..], rows].concat();
    let beside = |first: &dyn Fn(usize) -> String, rows: &SheetCells| {
        Vec::from_iter(rows.iter().enumerate().map(|(at, row)| [&[first(at)][..], row].concat()))
    };
    let (header, labels) =
        (if has_scores { "from,to,score" } else { "from,to" }, Vec::from_iter((0..n).map(label)));
    let sizes = words(&format!("{n},{}", list.len()));
    vec![
        ("header", under(words(header), &list)),
        ("index", under(words(&format!("No,{header}")), &beside(&|at| at.to_string(), &list))),
        ("both edges", under([words("Who"), labels.clone()].concat(), &beside(label, &matrix))),
        ("top edge", under(labels, &matrix)),
        ("side edge", beside(label, &matrix)),
        ("lower", matrix.iter().enumerate().map(|(at, row)| row[..=at].to_vec()).collect()),
        ("matrix", matrix),
        ("sizes", under(sizes, &list)),
        ("list", list),
    ]
}

/// The pairs, by the names or numbers of their ends.
fn read(text: &str, set: Option<&Elements>) -> Result<BTreeMap<[String; 2], i64>> {
    let doubts = Doubts::default();
    let report = Report::new(&doubts, &|_| ());
    let unknown = PairRequest { meaning: Meaning::Scores, set: None, count: None, base: 1 };
    let wanted = set.map_or(unknown, |set| PairRequest::against(set, Meaning::Scores));
    let file = PairFile::read(Content::Text(text.into()), "", wanted, &report)?;
    let own = if set.is_none() { Some(file.set(1, &report)?) } else { None };
    let set = set.or(own.as_ref()).unwrap();
    let mut named =
        |name: &str, _, member: Option<_>| member.map(drop).ok_or_else(|| set.unknown(name));
    let pairs = doubts.settle(file.into_pairs(set, &mut named, &report), false)?;
    let word = |end: u32| set.name(end as usize).map_or((end + 1).to_string(), String::from);
    Ok(pairs.pairs.iter().map(|pair| (sorted(pair.ends.map(word)), pair.units)).collect())
}

fn sorted(mut ends: [String; 2]) -> [String; 2] {
    ends.sort();
    ends
}

fn text_of(rows: &SheetCells, separator: &str) -> String {
    rows.iter().map(|row| row.join(separator) + "\n").collect()
}

#[test]
fn a_small_file_is_never_misread_and_seldom_refused() {
    let mut dice = Dice(ChaCha8Rng::seed_from_u64(2));
    let (mut refused, mut misread) = (BTreeMap::new(), Vec::new());
    const GRAPHS: usize = 1_500;
    for _ in 0..GRAPHS {
        let (n, has_scores, has_names) = (3 + dice.below(4), dice.one_in(2), dice.one_in(2));
        let scores = graph(n, has_scores, &mut dice);
        let label = |at: usize| if has_names { NAMES[at].into() } else { (at + 1).to_string() };
        let set = if has_names {
            Elements::named(Roster::of_names(&NAMES[..n]), 1)
        } else {
            Elements::numbered(n, 1)
        };
        let expected = BTreeMap::from_iter(
            scores.iter().map(|(ends, &score)| (sorted(ends.map(label)), score)),
        );
        for (layout, rows) in layouts(n, &scores, has_scores, &label, &mut dice) {
            // These have no names of their own, or none at all.
            let goes_by_place = has_names && ["matrix", "lower"].contains(&layout);
            let text = text_of(&rows, dice.pick([" ", ",", ";", "\t"]));
            for set in [Some(&set), None]
                .into_iter()
                .take(2 - usize::from(goes_by_place))
                .filter(|_| !has_names || layout != "sizes")
            {
                match read(&text, set) {
                    Ok(found) if found == expected => {}
                    Ok(_) => misread.push(format!("{layout}, set {}: {text:?}", set.is_some())),
                    Err(error) => {
                        refused
                            .entry((layout, set.is_some()))
                            .or_insert((0, format!("{text:?} {error}")))
                            .0 += 1
                    }
                }
            }
        }
    }
    assert!(misread.is_empty(), "{}: {:#?}", misread.len(), &misread[..misread.len().min(20)]);
    // Without the set, a line of sizes is mostly a pair too, and three short lines may be a matrix.
    refused.retain(|&(layout, _), (count, _)| {
        layout != "sizes" && (layout != "list" || *count * 10 > GRAPHS)
    });
    assert!(refused.is_empty(), "{refused:#?}");
}

#[test]
fn a_slip_in_a_score_is_an_error_on_any_line() {
    let mut dice = Dice(ChaCha8Rng::seed_from_u64(3));
    for _ in 0..500 {
        let n = 4 + dice.below(3);
        let scores = graph(n, true, &mut dice);
        let has_names = dice.one_in(2);
        let label = |at: usize| if has_names { NAMES[at].into() } else { (at + 1).to_string() };
        for (layout, mut rows) in layouts(n, &scores, true, &label, &mut dice) {
            if ["list", "header", "matrix"].contains(&layout) && rows.len() > 2 {
                let line = usize::from(layout == "header") + dice.below(2);
                *rows[line].last_mut().unwrap() = dice.pick(["1O", "l", "5..", "?", "abs"]).into();
                let text = text_of(&rows, dice.pick([" ", ",", ";"]));
                assert!(read(&text, None).is_err(), "{text}");
            }
        }
    }
}
