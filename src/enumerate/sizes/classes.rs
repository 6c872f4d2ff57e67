//! Which blocks are alike.

use super::{Bounds, Groups, SizeSet};

/// A *class* is the groups that no restriction can tell apart. Blocks without names are one class.
#[derive(Clone, Debug)]
pub struct Classes {
    /// By class.
    pub sizes: Vec<SizeSet>,
    /// By named group. Classes are numbered in order of their first groups.
    pub of_groups: Vec<usize>,
}

impl Classes {
    /// Two groups are alike if they have the same sizes and the same marks.
    pub fn new<M: PartialEq>(
        bounds: &Bounds,
        groups: Option<&Groups>,
        mut marks_of: impl FnMut(usize) -> M,
    ) -> Self {
        let Some(groups) = groups else {
            return Self { sizes: vec![bounds.sizes()], of_groups: Vec::new() };
        };
        let mut classes = Self { sizes: Vec::new(), of_groups: Vec::new() };
        let mut marks_of_class = Vec::new();
        for (group, sizes) in groups.sizes.iter().enumerate() {
            let marks = marks_of(group);
            let is_alike =
                |&class: &usize| marks_of_class[class] == marks && classes.sizes[class] == *sizes;
            let known = (0..classes.len()).find(is_alike);
            classes.of_groups.push(known.unwrap_or(classes.len()));
            if known.is_none() {
                marks_of_class.push(marks);
                classes.sizes.push(sizes.clone());
            }
        }
        classes
    }

    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    pub fn has_groups(&self) -> bool {
        !self.of_groups.is_empty()
    }

    /// The class of the block with this label.
    #[inline]
    pub fn of(&self, label: usize) -> usize {
        self.of_groups.get(label).copied().unwrap_or(0)
    }

    #[inline]
    pub fn sizes_of(&self, label: usize) -> &SizeSet {
        &self.sizes[self.of(label)]
    }

    /// The group that stands for its class, or 0 if blocks have no names.
    pub fn first_group(&self, class: usize) -> usize {
        self.of_groups.iter().position(|&own| own == class).unwrap_or(0)
    }

    pub fn have_gaps(&self) -> bool {
        self.sizes.iter().any(|sizes| sizes.gaps.is_some())
    }

    /// By class.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.len()];
        for (group, &class) in self.of_groups.iter().enumerate() {
            groups[class].push(group);
        }
        groups
    }
}
