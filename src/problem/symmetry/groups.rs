//! What tells named groups apart, besides their sizes. Nothing else decides that.

use crate::enumerate::{AllowedSizes, Classes};
use crate::problem::{Constraints, Terms};

pub fn classes_of(sizes: &AllowedSizes, constraints: &Constraints, aims: &[&Terms]) -> Classes {
    let mut choosers = vec![Vec::new(); sizes.group_count().unwrap_or(0)];
    for (aim, terms) in aims.iter().enumerate().filter(|_| sizes.groups.is_some()) {
        for (element, chosen) in terms.in_groups.iter().enumerate() {
            chosen.iter().for_each(|&(group, score)| choosers[group].push((aim, element, score)));
        }
    }
    Classes::new(&sizes.bounds, sizes.groups.as_deref(), |group| {
        let ranges =
            constraints.measures.0.iter().filter_map(|one| one.by_group.get(group).copied());
        let pins = constraints.pins.marks_of_group(group);
        (pins, Vec::from_iter(ranges), std::mem::take(&mut choosers[group]))
    })
}
