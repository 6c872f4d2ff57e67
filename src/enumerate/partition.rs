//! One set partition, held as the label of each element.

use crate::support::error::{Error, Reason, Result, several};
use crate::support::limits;

/// Numbers for one partition's elements or blocks. A small set's need no allocation.
pub type Scratch = smallvec::SmallVec<[u32; 32]>;

/// So many labels need no allocation.
pub const INLINE_LABELS: usize = 16;
pub type Labels = smallvec::SmallVec<[u32; INLINE_LABELS]>;

/// A partition of the elements `0..n`.
///
/// It is stored as a restricted growth string: each element's label is the number
/// of its block, and blocks are numbered from 0 in order of their first elements.
/// With [named groups](crate::Builder::groups), a label is instead the number of a group.
/// Partitions compare in the order in which they are listed.
///
/// ```
/// let partition = dpart::Partition::from_blocks(4, [[3, 1], [0, 2]])?;
/// assert_eq!(partition.labels(), [0, 1, 0, 1]);
/// assert_eq!(partition.blocks(), [[0, 2], [1, 3]]);
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Partition {
    pub(crate) labels: Labels,
    /// How many named groups there are. Without them the labels are a restricted growth string.
    pub(crate) groups: Option<usize>,
}

impl Partition {
    /// Takes a restricted growth string.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a label is more than one above all labels before it.
    #[inline]
    pub fn from_labels(labels: impl Into<Vec<u32>>) -> Result<Self> {
        let labels = labels.into();
        let mut open = 0;
        for (element, &label) in labels.iter().enumerate() {
            if label > open {
                let text = "not a restricted growth string: the label of @ skips an unused label";
                return Err(Error::Invalid(Reason::about(&[element], text)));
            }
            open += u32::from(label == open);
        }
        Ok(Self { labels: labels.into(), groups: None })
    }

    /// Takes the group of each element, of so many [named groups](crate::Builder::groups).
    ///
    /// ```
    /// let partition = dpart::Partition::in_groups(3, [2, 0, 2])?;
    /// assert_eq!(partition.blocks(), [vec![1], vec![], vec![0, 2]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no group, or a label is not below `groups`.
    /// [`Error::Limit`] if no family can have so many.
    pub fn in_groups(groups: usize, labels: impl Into<Vec<u32>>) -> Result<Self> {
        limits::check_groups(groups)?;
        let labels = labels.into();
        match labels.iter().position(|&label| label as usize >= groups) {
            Some(element) => {
                let text =
                    format!("the label of @ lies past the last of {}", several(groups, "group"));
                Err(Error::Invalid(Reason::about(&[element], text)))
            }
            None => Ok(Self { labels: labels.into(), groups: Some(groups) }),
        }
    }

    /// Takes the blocks of a partition of `0..n`, with blocks and members in any order.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a block is empty, or an element is missing, repeated or
    /// not below `n`. [`Error::Limit`] if no family can have `n` elements.
    pub fn from_blocks<B: AsRef<[usize]>>(
        n: usize,
        blocks: impl IntoIterator<Item = B>,
    ) -> Result<Self> {
        limits::check_elements("partitioning", n, limits::ELEMENTS)?;
        let invalid = |element, text| Err(Error::Invalid(Reason::about(&[element], text)));
        let mut block_of = vec![UNSET; n];
        for (block, members) in (0..).zip(blocks) {
            if members.as_ref().is_empty() {
                return Err(Error::invalid("a block is empty"));
            }
            for &element in members.as_ref() {
                match block_of.get_mut(element) {
                    None => return invalid(element, "@ is not in the set"),
                    Some(slot) if *slot != UNSET => return invalid(element, "@ appears twice"),
                    Some(slot) => *slot = block,
                }
            }
        }
        match block_of.iter().position(|&block| block == UNSET) {
            Some(element) => invalid(element, "@ is in no block"),
            None => Ok(Self::renumbered(block_of, n)),
        }
    }

    /// Takes the members of each [named group](crate::Builder::groups), which may be empty.
    ///
    /// ```
    /// let partition = dpart::Partition::from_groups(3, &[vec![1], vec![], vec![2, 0]])?;
    /// assert_eq!(partition.labels(), [2, 0, 2]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`from_blocks`](Self::from_blocks) and [`in_groups`](Self::in_groups).
    pub fn from_groups<B: AsRef<[usize]>>(n: usize, groups: &[B]) -> Result<Self> {
        Self::from_blocks(n, groups.iter().filter(|members| !members.as_ref().is_empty()))?;
        let mut labels = vec![0; n];
        for (group, members) in (0..).zip(groups) {
            members.as_ref().iter().for_each(|&member| labels[member] = group);
        }
        Self::in_groups(groups.len(), labels)
    }

    /// Puts blocks that are numbered below `blocks`, in any order, in order of first elements.
    pub(crate) fn renumbered(mut labels: Vec<u32>, blocks: usize) -> Self {
        let mut new_label = Scratch::from_elem(UNSET, blocks);
        let mut open = 0;
        for label in &mut labels {
            let new = &mut new_label[*label as usize];
            *new = open.min(*new);
            open += u32::from(*new == open);
            *label = *new;
        }
        Self { labels: labels.into(), groups: None }
    }

    /// The block of each element.
    #[inline]
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The blocks in order of their first elements, with members ascending. Named groups come in
    /// their own order, and may be empty.
    pub fn blocks(&self) -> Vec<Vec<usize>> {
        let mut sizes = Scratch::from_elem(0, self.block_count());
        self.labels.iter().for_each(|&label| sizes[label as usize] += 1);
        let mut blocks =
            Vec::from_iter(sizes.iter().map(|&size| Vec::with_capacity(size as usize)));
        for (element, &label) in self.labels.iter().enumerate() {
            blocks[label as usize].push(element);
        }
        blocks
    }

    /// The number of its [blocks](Self::blocks), empty groups included.
    pub fn block_count(&self) -> usize {
        let in_use = || self.labels.iter().max().map_or(0, |&last| last as usize + 1);
        self.groups.unwrap_or_else(in_use)
    }
}

const UNSET: u32 = u32::MAX;
