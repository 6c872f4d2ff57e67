//! Each block must be one of those that have a value, so a partition is an *exact cover*.
//!
//! A block that is not fails by one. Everything about an open block matters later.

use super::Constraint;
use crate::enumerate::Bounds;
use crate::problem::{BlockList, BlockValues};
use crate::support::error::Reason;

/// The default asks nothing of a block.
#[derive(Clone, Debug, Default)]
pub struct Listed(pub Option<BlockValues>);

impl Listed {
    pub fn new(values: Option<&BlockValues>) -> Self {
        Self(values.filter(|values| !values.allows_all()).cloned())
    }

    /// `None` unless the blocks were given one by one.
    pub fn list(&self) -> Option<&BlockList> {
        self.0.as_ref()?.as_list()
    }

    #[inline]
    pub fn has(&self, members: impl Iterator<Item = usize> + Clone) -> bool {
        self.0.as_ref().is_none_or(|values| values.get(members).is_some())
    }
}

impl Constraint for Listed {
    fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn conflict(&self, _: &Bounds) -> Option<Reason> {
        self.0.as_ref()?.check_cover()
    }

    fn hold_in(&self, labels: &[u32], blocks: usize) -> bool {
        let is_listed = |block: &Vec<usize>| self.has(block.iter().copied());
        self.is_empty() || super::blocks_of(labels, blocks).iter().all(is_listed)
    }
}
