//! From floats to whole numbers in the same proportions, so that sums of squares can be exact.

use crate::support::integers::gcd;

/// No column is spread over more units than this, which keeps a block's sums within a `u128`.
fn most_units(n: usize) -> i128 {
    8_000_000_000_000_000_000 / n.max(2_000) as i128
}

/// Each value is taken as the shortest decimal that gives it, so that 0.1 + 0.2 is 0.3.
fn whole_numbers(values: &[f64]) -> Vec<u64> {
    // The digits of an `i128` that can be used, with room for a difference.
    const DIGITS: i32 = 36;
    // Writing a float out is slow, and most columns come here as whole numbers.
    if values.iter().all(|&value| value.abs() < 9e15 && value as i64 as f64 == value) {
        return fitted(values.iter().map(|&value| i128::from(value as i64)).collect());
    }
    let decimals = Vec::from_iter(values.iter().map(|&value| shortest_decimal(value)));
    let nonzero = || decimals.iter().filter(|(digits, _)| *digits != 0);
    let finest = nonzero().map(|&(_, power)| power).min().unwrap_or(0);
    let largest = nonzero().map(|&(digits, power)| power + digits.abs().ilog10() as i32).max();
    let unit = finest.max(largest.unwrap_or(0) - DIGITS);
    let in_units = |&(digits, power): &(i128, i32)| {
        let factor = 10i128.saturating_pow(power.abs_diff(unit));
        if power >= unit { digits * factor } else { digits / factor }
    };
    fitted(decimals.iter().map(in_units).collect())
}

/// Each blank, whose places ascend, counts as the mean of the other values.
pub fn whole_numbers_with_blanks(values: &[f64], blanks: &[usize]) -> Vec<u64> {
    if blanks.is_empty() {
        return whole_numbers(values);
    }
    let is_filled = |place: &usize| blanks.binary_search(place).is_err();
    let filled = Vec::from_iter((0..values.len()).filter(is_filled));
    let whole = whole_numbers(&Vec::from_iter(filled.iter().map(|&place| values[place])));
    // Times their number, the mean is a whole number too.
    let mut units = vec![whole.iter().map(|&value| i128::from(value)).sum(); values.len()];
    for (&place, &value) in filled.iter().zip(&whole) {
        units[place] = i128::from(value) * filled.len() as i128;
    }
    fitted(units)
}

/// In proportion to the squared distances of some [`whole_numbers`] from their mean.
pub fn squared_deviations(values: &[u64]) -> Vec<u64> {
    let (n, sum) =
        (values.len() as i128, values.iter().map(|&value| i128::from(value)).sum::<i128>());
    // This is (n·x − sum)² / n, but for a constant. It is a whole number, and far smaller.
    let moved = |x: i128| x * (n * x - 2 * sum);
    fitted(values.iter().map(|&value| moved(value.into())).collect())
}

/// Moved and scaled alike, which changes no aim, and rounded if they still do not fit. They then start
/// at 0, and have no common factor.
fn fitted(units: Vec<i128>) -> Vec<u64> {
    let least = units.iter().copied().min().unwrap_or(0);
    let widest = units.iter().map(|units| units - least).max().unwrap_or(0);
    let mut coarser = 1;
    while widest / coarser > most_units(units.len()) {
        coarser *= 10;
    }
    let rounded = |x: i128| if coarser == 1 { x } else { (x + coarser / 2) / coarser };
    let whole = Vec::from_iter(units.iter().map(|x| rounded(x - least) as u64));
    match whole.iter().fold(0, |factor, &value| if factor == 1 { 1 } else { gcd(factor, value) }) {
        0 | 1 => whole,
        factor => whole.iter().map(|value| value / factor).collect(),
    }
}

/// The digits, and the power of ten that they are multiplied by.
fn shortest_decimal(value: f64) -> (i128, i32) {
    let text = format!("{value:e}");
    let (mantissa, power) = text.split_once('e').expect("the format has an exponent");
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}").parse().expect("a finite number has digits");
    (digits, power.parse::<i32>().expect("the exponent is a number") - fraction.len() as i32)
}

#[test]
fn values_become_whole_numbers_in_the_same_proportions() {
    assert_eq!(whole_numbers(&[0.1, 0.2, 0.3, -0.1]), [2, 3, 4, 0]);
    assert_eq!(whole_numbers(&[1e15 + 4.0, 1e15, 1e15 + 6.0]), [2, 0, 3]);
    assert_eq!(whole_numbers(&[3e150, 0.0, 1e150, 1e-150]), [3, 0, 1, 0]);
    assert_eq!(whole_numbers(&[7.5, 7.5]), [0, 0]);
}

#[test]
fn squared_deviations_keep_their_proportions() {
    // The mean is 2.5, and the squares are 6.25, 2.25, 0.25 and 12.25.
    assert_eq!(squared_deviations(&[0, 1, 3, 6]), [3, 1, 0, 6]);
    assert_eq!(squared_deviations(&[0, 1]), [0, 0]);
}
