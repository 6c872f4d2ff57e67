//! All that a family asks of the sizes and the number of its blocks.

use std::sync::Arc;

use super::{Bounds, Classes, Groups};

/// Tightened bounds, with a shape or named groups where those say more.
#[derive(Clone, Debug)]
pub struct AllowedSizes {
    pub bounds: Bounds,
    /// Block sizes, largest first.
    pub shape: Option<Arc<[usize]>>,
    pub groups: Option<Arc<Groups>>,
}

impl AllowedSizes {
    pub fn within(bounds: Bounds) -> Self {
        Self { bounds, shape: None, groups: None }
    }

    /// Takes the sizes largest first.
    pub fn of_shape(shape: &[usize]) -> Self {
        Self { bounds: Bounds::of_shape(shape), shape: Some(shape.into()), groups: None }
    }

    pub fn of_groups(n: usize, groups: Groups) -> Self {
        Self { bounds: groups.bounds(n), shape: None, groups: Some(Arc::new(groups)) }
    }

    /// With a shape if the bounds leave only one, as that is counted and dealt most quickly.
    pub fn with_only_shape(&self) -> Self {
        let only = || self.bounds.only_shape().filter(|_| self.groups.is_none()).map(Arc::from);
        Self { shape: self.shape.clone().or_else(only), ..self.clone() }
    }

    pub fn group_count(&self) -> Option<usize> {
        self.groups.as_ref().map(|groups| groups.len())
    }

    pub fn max_blocks(&self) -> usize {
        self.group_count().unwrap_or(self.bounds.most.min(self.bounds.n))
    }

    /// The size of each block, if that is fixed.
    pub fn only_sizes(&self) -> Option<Vec<usize>> {
        match &self.groups {
            Some(groups) => groups.only_sizes(self.bounds.n),
            None => self.shape.as_deref().map(<[usize]>::to_vec),
        }
    }

    /// Where nothing but their sizes tells groups apart.
    pub fn classes(&self) -> Classes {
        Classes::new(&self.bounds, self.groups.as_deref(), |_| ())
    }
}
