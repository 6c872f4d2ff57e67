//! Min-cost flow for choices.
//!
//! Where a score depends only on who is in which group, and only ranges of sizes and pins restrict
//! that, it is a transportation problem. Its solution is then best, and its dual prices prove so.
//! Under other restrictions it still bounds the score, and they are good prices to start from.

use crate::enumerate::Partition;
use crate::problem::{Constraint, Family, Unit};
use crate::solve::transport::{self, ANYWHERE, BYTES_A_ROUTE};
use crate::support::lists::Lists;
use crate::support::run::{NotDone, Work};

/// The best partition by sizes and pins alone, and a price for each element.
pub fn solve(family: &Family, work: &mut Work) -> Result<(Partition, Vec<i128>), NotDone> {
    let (Some(groups), Some(terms)) = (&family.sizes.groups, family.terms()) else {
        return Err(NotDone::Inapplicable);
    };
    if terms.in_groups.is_empty() {
        return Err(NotDone::Inapplicable);
    }
    let (pins, mut routes, mut own) = (&family.constraints.pins, Lists::default(), Vec::new());
    for element in 0..family.elements() {
        own.clear();
        if pins.is_empty() || pins.choices(element) == groups.len() {
            own.extend(terms.in_groups.get(element).iter().map(|&(group, _)| group));
            own.push(ANYWHERE);
        } else {
            own.extend(pins.groups_of(element));
        }
        routes.push(&Vec::from_iter(own.iter().map(|&to| (to, -terms.in_group(element, to)))));
        // Only pins can make the routes many more than the choices.
        let by_pins = routes.entries().len().saturating_sub(terms.in_groups.entries().len());
        if by_pins.saturating_sub(family.elements()) * BYTES_A_ROUTE > family.settings.budget.bytes
        {
            return Err(NotDone::OutOfMemory);
        }
    }
    let sizes = Vec::from_iter(groups.sizes.iter().map(|sizes| sizes.lo..=sizes.hi));
    let mut duals = vec![0; groups.len()];
    let labels = transport::solve(&routes, &sizes, &mut duals, work)?;
    let least_dual = duals.iter().min().copied().unwrap_or(0);
    let price = |(element, &group): (usize, &usize)| {
        i128::from(terms.in_group(element, group) + least_dual - duals[group]) * Unit::PER_WHOLE
    };
    let prices = labels.iter().enumerate().map(price).collect();
    Ok((family.with_labels(labels.into_iter().map(|group| group as u32).collect()), prices))
}
