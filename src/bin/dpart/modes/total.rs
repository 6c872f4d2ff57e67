//! `--count` and `--by blocks` under `--factors` and `--size-factors`.

use anyhow::Result;
use dpart::{BigInt, BigUint, Factors, Family, Fraction};

use super::count::{Key, write_rows};
use crate::output::Output;
use crate::request::Request;

pub fn total(factors: &Factors, family: &Family, output: &Output) -> Result<()> {
    output.progress.start("adding up the weights");
    output.write(format!("{}\n", exactly(&family.total(factors)?)).as_bytes(), 0)
}

pub fn by_blocks(
    factors: &Factors,
    request: &Request,
    family: &Family,
    output: &Output,
) -> Result<()> {
    output.progress.start("adding up the weights");
    let rows = family.total_by_blocks(factors)?.into_iter();
    write_rows(
        rows.map(|(blocks, total)| Ok((Key::Blocks(blocks), exactly(&total)))),
        String::clone,
        request,
        output,
    )
}

/// A decimal where that ends, and otherwise a fraction. It must be in lowest terms.
pub fn exactly(number: &Fraction) -> String {
    let (above, below) = (number.numer(), number.denom().magnitude());
    let twos = below.trailing_zeros().unwrap_or(0) as u32;
    // No two powers of five have as many bits.
    let fives = ((below.bits() - u64::from(twos) - 1) as f64 / 5f64.log2()).ceil() as u32;
    let (five, places) = (BigUint::from(5u32), twos.max(fives));
    if places == 0 || five.pow(fives) << twos != *below {
        return number.to_string();
    }
    let digits = ((above.magnitude() * five.pow(places - fives)) << (places - twos)).to_string();
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    format!("{}{whole}.{fraction}", if *above < BigInt::ZERO { "-" } else { "" })
}

#[test]
fn a_decimal_is_written_where_it_ends() {
    let text = |above: i32, below: i32| exactly(&Fraction::new(above.into(), below.into()));
    let texts = [
        text(0, 1),
        text(-7, 1),
        text(1, 8),
        text(-3, 125),
        text(2469, 20),
        text(-2, 3),
        text(1, 30),
    ];
    assert_eq!(texts, ["0", "-7", "0.125", "-0.024", "123.45", "-2/3", "1/30"]);
    for fives in 1..400 {
        let text = exactly(&Fraction::new(1.into(), BigInt::from(5).pow(fives)));
        assert_eq!(text.trim_start_matches(['0', '.']), BigInt::from(2).pow(fives).to_string());
        assert_eq!(text.len(), 2 + fives as usize);
    }
}
