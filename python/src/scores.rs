//! A score for each of some pairs.

use dpart::Aim;
use dpart::decimals::{Joined, PairList};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::calls::{about, exception, item_name};
use crate::cells::Cells;
use crate::memory;
use crate::numbers::{Scale, past_limit};

/// One end of all the pairs of a run, or that of each.
#[derive(FromPyObject)]
pub enum PairEnds {
    Same(u32),
    Each(Vec<u32>),
}

impl PairEnds {
    fn get(&self, place: usize) -> u32 {
        match self {
            Self::Same(element) => *element,
            Self::Each(elements) => elements[place],
        }
    }
}

/// The first ends of some pairs, their second ends, and their scores.
pub type Run<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>, Cells<'py>);

pub fn aim(items: &Bound<PyTuple>, runs: &[Run]) -> PyResult<(Aim, Scale)> {
    let (py, mut scale, mut list) = (items.py(), Scale::default(), PairList::default());
    runs.iter().try_for_each(|(_, _, scores)| scores.admit_to(&mut scale))?;
    let entries: usize = runs.iter().map(|(_, _, scores)| scores.len()).sum();
    memory::require(entries * memory::TO_READ_A_NUMBER)?;
    for (firsts, seconds, scores) in runs {
        py.check_signals()?;
        let ends: [PairEnds; 2] = [firsts.extract()?, seconds.extract()?];
        for place in 0..scores.len() {
            let pair = ends.each_ref().map(|ends| ends.get(place));
            // A diagonal may hold anything.
            if pair[0] != pair[1] {
                let score = scores.number(place).and_then(|number| scale.term(number));
                let score = score.map_err(|error| {
                    let [first, second] = pair.map(|end| item_name(items, end as usize));
                    about(py, &format!("the pair of {first} and {second}"), error)
                })?;
                list.push(pair, score).map_err(past_limit)?;
            }
        }
    }
    let (pairs, joined) = list.finish().map_err(past_limit)?;
    scale.check(pairs.places)?;
    if scale.is_exact() && matches!(joined, Joined::Averaged) {
        let text = "the scores differ from their mirrors in the last digits; make them equal";
        return Err(PyValueError::new_err(text));
    }
    let aim = pairs.aim(items.len()).map_err(|error| exception(&error, items))?;
    Ok((aim.with_denominator(scale.denominator), scale))
}
