//! What tells named groups apart, besides their sizes. Nothing else decides that.

use crate::enumerate::{AllowedSizes, Classes};
use crate::problem::{Constraint, Constraints, Terms};

pub fn classes_of(sizes: &AllowedSizes, constraints: &Constraints, aim: Option<&Terms>) -> Classes {
    let mut choosers = vec![Vec::new(); sizes.group_count().unwrap_or(0)];
    for (element, chosen) in aim.iter().flat_map(|terms| terms.in_groups.iter().enumerate()) {
        for &(group, score) in chosen.iter().filter(|_| sizes.groups.is_some()) {
            choosers[group].push((element, score));
        }
    }
    Classes::new(&sizes.bounds, sizes.groups.as_deref(), |group| {
        let mut marks = Vec::new();
        constraints.mark_group(group, &mut marks);
        (marks, std::mem::take(&mut choosers[group]))
    })
}
