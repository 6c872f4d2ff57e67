//! The table that a caller gives, checked once and then shared.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::BlockList;
use crate::support::error::{Error, Reason, Result, ordinal};
use crate::support::{bits, limits};

/// A value for each block of `0..n` that is allowed. A block without one is ruled out.
///
/// [`Aim::values`](crate::Aim::values) makes the total of a partition's blocks its score, and
/// [`Builder::among`](crate::Builder::among) only rules the other blocks out. Give decimals in their
/// smallest unit, such as tenths. Clones share one table.
///
/// ```
/// use dpart::{Aim, BlockValues, Family};
///
/// let values = BlockValues::list(3, [(&[0, 1][..], 4), (&[2], 1), (&[0], 1), (&[1, 2], 3)])?;
/// let best = Family::builder(3).build()?.best(&Aim::values(&values))?;
/// assert_eq!(best.iter().next().unwrap().blocks(), [vec![0, 1], vec![2]]);
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone)]
pub struct BlockValues(Arc<ValueTable>);

struct ValueTable {
    n: usize,
    /// `None` for a column, whose places are the bits of its blocks.
    list: Option<BlockList>,
    /// By place.
    values: Vec<i64>,
    allowed: usize,
    /// The least and the greatest value, and the greatest for each member of its block.
    least: i64,
    greatest: i64,
    greatest_share: f64,
    /// The first element that is in no block.
    left_out: Option<usize>,
    /// For a list, by element: the set of those with which it is in some block.
    partners: OnceLock<Vec<Vec<u32>>>,
}

impl BlockValues {
    /// In a [column](Self::by_bits), the value of a block that is not allowed.
    pub const RULED_OUT: i64 = i64::MIN;

    /// Takes the members of each block, in any order, with its value.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an empty block, a block that is listed twice, and an element that is
    /// repeated or not in the set. [`Error::Limit`] past 2,000 elements or 10,000,000 blocks, or if
    /// some value times n passes 4·10¹⁸ either way.
    pub fn list<B: AsRef<[usize]>>(
        n: usize,
        blocks: impl IntoIterator<Item = (B, i64)>,
    ) -> Result<Self> {
        let (mut list, mut values) = (BlockList::default(), Vec::new());
        for (members, value) in blocks {
            Self::check_block(n, members.as_ref(), values.len())?;
            list.push(members.as_ref()).map_err(|first| Self::repeated([first, values.len()]))?;
            values.push(value);
        }
        Self::of_list(n, list, values)
    }

    /// For a block that has so many before it in a list.
    pub(crate) fn check_block(n: usize, members: &[usize], earlier: usize) -> Result<()> {
        limits::check_elements("a list of blocks", n, limits::TABLED_ELEMENTS)?;
        if earlier == limits::LISTED_BLOCKS {
            return Err(Error::limit(format!("a list has a limit of {earlier} blocks")));
        } else if members.is_empty() {
            return Err(Error::invalid("a block is empty"));
        }
        limits::check_members("a block", n, members)
    }

    /// The error for a list that has one block in both of these places, from 0.
    pub(crate) fn repeated(places: [usize; 2]) -> Error {
        let [first, second] = places.map(|place| ordinal(place + 1));
        Error::invalid(format!("the {first} and the {second} block are the same"))
    }

    pub(crate) fn of_list(n: usize, list: BlockList, values: Vec<i64>) -> Result<Self> {
        limits::check_elements("a list of blocks", n, limits::TABLED_ELEMENTS)?;
        let mut is_listed = vec![false; n];
        (0..list.len()).flat_map(|place| list.get(place)).for_each(|one| is_listed[one] = true);
        let left_out = is_listed.iter().position(|is_listed| !is_listed);
        let sized = values.iter().enumerate().map(|(place, &value)| (list.get(place).len(), value));
        let table = ValueTable::empty(n).with_figures(sized)?;
        Ok(Self(Arc::new(ValueTable { list: Some(list), values, left_out, ..table })))
    }

    /// Takes 2ⁿ values. Number m is for the block that has element i if m has bit i, and may be
    /// [`Self::RULED_OUT`]. The first is for the empty set, and is passed over.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless their number is a power of two. [`Error::Limit`] past 26 elements,
    /// or if some value times n passes 4·10¹⁸ either way.
    pub fn by_bits(values: impl Into<Vec<i64>>) -> Result<Self> {
        let mut values = values.into();
        if !values.len().is_power_of_two() {
            let text = format!("a column by bits has 2ⁿ values, and this has {}", values.len());
            return Err(Error::invalid(text));
        }
        let n = values.len().ilog2() as usize;
        limits::check_elements("a column of values", n, limits::SUBSET_ELEMENTS)?;
        values[0] = Self::RULED_OUT;
        let mut listed = 0;
        let allowed = values.iter().enumerate().filter(|(_, value)| **value != Self::RULED_OUT);
        let table = ValueTable::empty(n).with_figures(allowed.map(|(bits, &value)| {
            listed |= bits;
            (bits.count_ones() as usize, value)
        }))?;
        let left_out = (0..n).find(|element| listed >> element & 1 == 0);
        Ok(Self(Arc::new(ValueTable { values, left_out, ..table })))
    }

    pub(crate) fn elements(&self) -> usize {
        self.0.n
    }

    /// `None` for a column.
    pub(crate) fn as_list(&self) -> Option<&BlockList> {
        self.0.list.as_ref()
    }

    /// For a list, by place. For a column, by bits.
    pub(crate) fn by_place(&self) -> &[i64] {
        &self.0.values
    }

    /// The members must differ. An empty group has the value 0.
    #[inline]
    pub(crate) fn get(&self, members: impl Iterator<Item = usize> + Clone) -> Option<i64> {
        if members.clone().next().is_none() {
            return Some(0);
        }
        let place = match &self.0.list {
            Some(list) => list.place_of(members)?,
            None => members.map(|member| 1 << member).sum(),
        };
        Some(self.0.values[place]).filter(|&value| value != Self::RULED_OUT)
    }

    /// False only if no block has both.
    pub(crate) fn may_meet(&self, a: usize, b: usize) -> bool {
        let ValueTable { n, list: Some(list), partners, .. } = &*self.0 else { return true };
        let partners = partners.get_or_init(|| {
            let mut partners = vec![bits::empty(*n); *n];
            for place in 0..list.len() {
                let block = bits::of(*n, list.get(place));
                for member in list.get(place) {
                    partners[member].iter_mut().zip(&block).for_each(|(word, more)| *word |= more);
                }
            }
            partners
        });
        bits::contains(&partners[a], b)
    }

    /// The blocks that have a value.
    pub(crate) fn allowed(&self) -> usize {
        self.0.allowed
    }

    pub(crate) fn allows_all(&self) -> bool {
        self.0.list.is_none() && self.0.allowed + 1 == self.0.values.len()
    }

    pub(crate) fn range(&self) -> [i64; 2] {
        [self.0.least, self.0.greatest]
    }

    /// No partition has a greater total.
    pub(crate) fn ceiling(&self) -> i64 {
        let total = self.0.greatest_share * self.0.n as f64;
        (total + total.abs() * 1e-14).floor() as i64
    }

    pub(crate) fn check_cover(&self) -> Option<Reason> {
        Some(Reason::about(&[self.0.left_out?], "@ is in none of the blocks that are allowed"))
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl ValueTable {
    fn empty(n: usize) -> Self {
        let (list, values, allowed, least, greatest, greatest_share, left_out, partners) =
            Default::default();
        Self { n, list, values, allowed, least, greatest, greatest_share, left_out, partners }
    }

    /// Takes the size and the value of each block.
    fn with_figures(mut self, blocks: impl Iterator<Item = (usize, i64)>) -> Result<Self> {
        let (mut least, mut by_size) = (i64::MAX, vec![i64::MIN; self.n + 1]);
        for (size, value) in blocks {
            (least, by_size[size]) = (least.min(value), by_size[size].max(value));
            self.allowed += 1;
        }
        if self.allowed == 0 {
            return Ok(self);
        }
        let greatest = by_size.iter().copied().fold(least, i64::max);
        let largest = least.unsigned_abs().max(greatest.unsigned_abs());
        if largest > limits::TOTAL_WEIGHT / self.n as u64 {
            return Err(Error::limit(format!(
                "a value times the number of elements passes the limit of {:e}",
                limits::TOTAL_WEIGHT
            )));
        }
        let occurring = by_size.iter().enumerate().filter(|(_, most)| **most >= least);
        let shares = occurring.map(|(size, &most)| most as f64 / size as f64);
        Ok(Self { least, greatest, greatest_share: shares.fold(f64::MIN, f64::max), ..self })
    }
}

impl fmt::Debug for BlockValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BlockValues")
            .field("elements", &self.0.n)
            .field("blocks", &self.0.allowed)
            .finish_non_exhaustive()
    }
}
