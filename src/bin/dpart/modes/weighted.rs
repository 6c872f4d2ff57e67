//! `--count` and `--by` under `--weighted`: the logarithm of the total weight, and probabilities.

use std::f64::consts::LN_10;

use anyhow::Result;
use dpart::Weighted;

use super::count::{Key, write_rows};
use crate::output::Output;
use crate::request::{By, Request};

/// A few more than are promised. The last ones depend on the order of the sums.
const DIGITS: usize = 12;
/// The most digits that a float has.
const FLOAT_DIGITS: usize = 15;

pub fn total(weighted: &Weighted, request: &Request, output: &Output) -> Result<()> {
    output.progress.start("adding up the weights");
    let log = weighted.log_weight()?;
    if log == f64::NEG_INFINITY {
        super::count::explain_no_count(true, request, output);
    }
    output.write(format!("{}\n", logarithm(log)).as_bytes(), 0)
}

pub fn by_key(key: By, weighted: &Weighted, request: &Request, output: &Output) -> Result<()> {
    output.progress.start("adding up the weights");
    let rows: Box<dyn Iterator<Item = Result<_, dpart::Error>>> = match key {
        By::Blocks => Box::new(
            weighted.by_blocks()?.into_iter().map(|(blocks, log)| Ok((Key::Blocks(blocks), log))),
        ),
        By::Shape => Box::new(
            weighted.by_shape()?.map(|row| row.map(|(shape, log)| (Key::Shape(shape), log))),
        ),
        By::Pairs => Box::new(weighted.by_pairs()?.map(|(pair, log)| Ok((Key::Pair(pair), log)))),
    };
    write_rows(rows, |&log| probability(log), request, output)
}

/// Its decimals are what fix the weight's digits.
fn logarithm(log: f64) -> String {
    let whole_digits = (log.abs() as u64).checked_ilog10().map_or(0, |power| power as usize + 1);
    match without_zeros(&format!("{log:.*}", DIGITS.min(FLOAT_DIGITS.saturating_sub(whole_digits))))
    {
        "-0" => "0".into(),
        text => text.into(),
    }
}

/// From its logarithm. One that is too small for a float still has its digits.
fn probability(log: f64) -> String {
    if log == f64::NEG_INFINITY {
        return "0".into();
    }
    let power = (log / LN_10).floor();
    let text = format!("{:.*e}", DIGITS - 1, libm::exp(log - power * LN_10));
    let (digits, more) = text.split_once('e').expect("the format has an exponent");
    let power = power as i64 + more.parse::<i64>().expect("the exponent is a number");
    match power {
        ..-4 => format!("{}e{power}", without_zeros(digits)),
        0.. => without_zeros(digits).into(),
        _ => format!(
            "0.{}{}",
            "0".repeat((-power - 1) as usize),
            without_zeros(digits).replace('.', "")
        ),
    }
}

fn without_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

#[test]
fn numbers_have_their_digits_at_any_size() {
    let logs = [0.0, -1e-17, 0.5f64.ln(), 0.001f64.ln(), 2.5e-7f64.ln(), f64::NEG_INFINITY];
    assert_eq!(logs.map(probability), ["1", "1", "0.5", "0.001", "2.5e-7", "0"]);
    assert!(probability(-1e4).starts_with("1.135483865") && probability(-1e4).ends_with("e-4343"));
    let logs = [0.0, -1e-17, 52f64.ln(), -220_003.25, f64::NEG_INFINITY];
    assert_eq!(logs.map(logarithm), ["0", "0", "3.951243718581", "-220003.25", "-inf"]);
}
