//! The range of a mean, in the whole numbers that the library takes.
//!
//! An end may have far more decimals than the values have room for. But a mean is a total over a
//! size, so there are gaps between the means that can occur, and any end in the same gap will do.

use std::ops::RangeInclusive;

use num_bigint::{BigInt, Sign};

use super::decimal::Decimal;
use super::numbers::{Ends, Numbers, Unfit, finest_places};

/// The values in one unit, and the range in the same.
pub fn scaled_with_means(
    values: &[Decimal],
    [least, most]: Ends,
) -> Result<(Numbers, RangeInclusive<i64>), Unfit> {
    let own = finest_places(values);
    // An upper end is a lower end of the values' opposites.
    let ends = [least, most.map(|most| Decimal { digits: -most.digits, ..most })];
    let gaps = ends.map(|end| Some(Gap::below(end?, own, values.len())));
    let suits =
        |places: &u32| gaps.iter().flatten().all(|gap| gap.end_with(places - own).is_some());
    let wanted = (own..).find(suits).expect("a gap has some decimal in it");
    let numbers = Numbers::scaled_for_means(values, wanted)?;
    let [least, most] = match numbers.places {
        // The values have been rounded, and so the ends are too.
        places if places < own => ends.map(|end| end.map(|end| end.rounded(places).into())),
        places if places < wanted => {
            let text = "the range of means has more decimals than these numbers have room for";
            return Err(Unfit(text.into()));
        }
        places => gaps.map(|gap| gap?.end_with(places - own)),
    };
    let least = least.map_or(i64::MIN, narrow);
    let most = most.map_or(i64::MAX, |most| narrow(-most));
    // A range between two means holds none, and no more does one above them all.
    Ok((numbers, if least <= most { least..=most } else { i64::MAX..=i64::MAX }))
}

fn narrow(units: BigInt) -> i64 {
    i64::try_from(&units).unwrap_or(if units.sign() == Sign::Minus { i64::MIN } else { i64::MAX })
}

/// The greatest mean below a lower end, and the least that is not. Each is a total and a size.
struct Gap {
    below: (BigInt, usize),
    above: (BigInt, usize),
}

impl Gap {
    /// For blocks of up to n values that have so many `places`.
    fn below(end: Decimal, places: u32, n: usize) -> Self {
        let ten = BigInt::from(10);
        let (top, bottom) = (end.digits * ten.pow(places), ten.pow(end.places));
        let least_total = |size: usize| -floor(-&top * size, &bottom);
        let order = |a: &(BigInt, usize), b: &(BigInt, usize)| (&a.0 * b.1).cmp(&(&b.0 * a.1));
        // An end that is a whole number of units is a mean itself, and the one below it is nearest
        // in the largest block. That is the usual case, and spares a large set a million divisions.
        let sizes = if end.places <= places { n.max(1)..=n.max(1) } else { 1..=n.max(1) };
        let totals = Vec::from_iter(sizes.map(|size| (least_total(size), size)));
        let below = totals.iter().map(|(total, size)| (total - 1, *size)).max_by(order);
        let both = below.zip(totals.into_iter().min_by(order));
        let (below, above) = both.expect("there is some size");
        Self { below, above }
    }

    /// An end in this gap that has `more` places than the values, in its units, if there is one.
    fn end_with(&self, more: u32) -> Option<BigInt> {
        let scale = BigInt::from(10).pow(more);
        let end = floor(&self.above.0 * &scale, &self.above.1.into());
        (&end * self.below.1 > &self.below.0 * &scale).then_some(end)
    }
}

/// `bottom` must be above 0.
fn floor(top: BigInt, bottom: &BigInt) -> BigInt {
    if top.sign() == Sign::Minus { (top - bottom + 1) / bottom } else { top / bottom }
}
