//! The iterator over partitions as Python objects.
//!
//! Making the objects is nearly all of the cost. So each block is kept by its mask: as a tuple,
//! which partitions can share, or as a list, which is far quicker to copy than to fill.

use dpart::{Partition, Partitions};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use smallvec::SmallVec;

use crate::calls::served;
use crate::cursor::Cursor;
use crate::family::{Family, as_tuples};

/// The masks or labels that are read at a time. They stay in the processor's cache.
const BATCH_WORDS: usize = 1 << 14;
/// At most 2 to the power of this many blocks are kept.
const CACHE_BITS: u32 = 16;

#[pyclass(module = "dpartition._native")]
pub struct Objects {
    cursor: Cursor<Partitions>,
    /// Fresh lists, in place of shared tuples.
    as_lists: bool,
    items: Vec<Py<PyAny>>,
    has_groups: bool,
    /// The partitions that have been read: as rows of so many masks, or whole if the set is too
    /// large for masks.
    width: usize,
    masks: Vec<u64>,
    partitions: Vec<Partition>,
    /// Those of them that are still to come.
    rows: std::ops::Range<usize>,
    cache: Cache,
}

/// Each mask has one place. A later one that has the same place takes it over.
#[derive(Default)]
struct Cache(Vec<Option<(u64, Py<PyAny>)>>);

impl Cache {
    #[inline(always)]
    fn place(&self, mask: u64) -> usize {
        // A small set has a place for every mask. In a larger one, the high bits stir the low.
        let stirred = (mask >> CACHE_BITS).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHE_BITS);
        (mask ^ stirred) as usize & (self.0.len() - 1)
    }

    #[inline(always)]
    fn get(&self, mask: u64) -> Option<&Py<PyAny>> {
        self.0[self.place(mask)].as_ref().filter(|(own, _)| *own == mask).map(|(_, block)| block)
    }
}

/// The elements of a mask, in order.
struct Members(u64);

impl Iterator for Members {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let first = (self.0 != 0).then(|| self.0.trailing_zeros() as usize);
        self.0 &= self.0.wrapping_sub(1);
        first
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.0.count_ones() as usize;
        (count, Some(count))
    }
}

impl ExactSizeIterator for Members {}

impl Objects {
    fn has_masks(&self) -> bool {
        self.items.len() <= u64::BITS as usize
    }

    #[cold]
    fn refill(&mut self, py: Python) -> PyResult<()> {
        if self.rows.end == 0 {
            let family = self.cursor.family.get();
            self.width = served(family.items.bind(py), || Ok(family.narrowed()?.max_blocks()))?;
        }
        let words = if self.has_masks() { self.width } else { self.items.len() };
        // Batches double from one partition, so that an early exit wastes little.
        let wanted = (2 * self.rows.end).min(BATCH_WORDS / words.max(1)).max(1);
        let count = if self.has_masks() {
            let (masks, width) = (&mut self.masks, self.width);
            masks.resize(wanted * width, 0);
            self.cursor
                .read(py, wanted, |source, count| source.read_masks(&mut masks[..count * width]))?
        } else {
            let partitions = &mut self.partitions;
            self.cursor.read(py, wanted, |source, count| {
                *partitions = source.take(count).collect();
                Ok(partitions.len())
            })?
        };
        // The cache grows with the batches too, and a full batch of words fills it.
        let places = (8 * wanted * words)
            .next_power_of_two()
            .min(1 << CACHE_BITS.min(self.items.len() as u32));
        if self.has_masks() && places > self.cache.0.len() {
            self.cache.0.resize_with(places, || None);
        }
        self.rows = 0..count;
        Ok(())
    }

    fn of_masks<'py>(&mut self, py: Python<'py>, row: usize) -> PyResult<Bound<'py, PyAny>> {
        let masks = &self.masks[row * self.width..][..self.width];
        let mut blocks = SmallVec::<[&Py<PyAny>; 16]>::new();
        for &mask in masks.iter().take_while(|&&mask| mask != 0 || self.has_groups) {
            match self.cache.get(mask) {
                Some(block) => blocks.push(block),
                None => {
                    drop(blocks);
                    return self.with_new_blocks(py, row);
                }
            }
        }
        joined(py, &blocks, self.as_lists)
    }

    /// Two blocks of one partition may have the same place in the cache, so each is held here too.
    #[cold]
    fn with_new_blocks<'py>(&mut self, py: Python<'py>, row: usize) -> PyResult<Bound<'py, PyAny>> {
        let masks = &self.masks[row * self.width..][..self.width];
        let mut blocks = SmallVec::<[Py<PyAny>; 16]>::new();
        for &mask in masks.iter().take_while(|&&mask| mask != 0 || self.has_groups) {
            if let Some(block) = self.cache.get(mask) {
                blocks.push(block.clone_ref(py));
                continue;
            }
            let members = Members(mask).map(|member| &self.items[member]);
            let block = match self.as_lists {
                true => PyList::new(py, members)?.into_any().unbind(),
                false => PyTuple::new(py, members)?.into_any().unbind(),
            };
            let place = self.cache.place(mask);
            self.cache.0[place] = Some((mask, block.clone_ref(py)));
            blocks.push(block);
        }
        joined(py, &SmallVec::<[_; 16]>::from_iter(&blocks), self.as_lists)
    }

    fn of_labels<'py>(&self, py: Python<'py>, row: usize) -> PyResult<Bound<'py, PyAny>> {
        let blocks = as_tuples(self.cursor.family.get().items.bind(py), &self.partitions[row])?;
        if !self.as_lists {
            return Ok(blocks.into_any());
        }
        let lists = blocks.iter().map(|block| Ok(block.cast::<PyTuple>()?.to_list()));
        Ok(PyList::new(py, lists.collect::<PyResult<Vec<_>>>()?)?.into_any())
    }
}

#[pymethods]
impl Objects {
    #[new]
    fn new(
        family: Bound<Family>,
        start: Bound<PyInt>,
        count: Option<Bound<PyInt>>,
        as_lists: bool,
    ) -> PyResult<Self> {
        let items = family.get().items.bind(family.py()).iter().map(Bound::unbind).collect();
        Ok(Self {
            has_groups: family.get().group_count.is_some(),
            cursor: Cursor::new(family.unbind(), &start, count.as_ref())?,
            as_lists,
            items,
            width: 0,
            masks: Vec::new(),
            partitions: Vec::new(),
            rows: 0..0,
            cache: Cache::default(),
        })
    }

    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        if self.rows.is_empty() {
            self.refill(py)?;
        }
        match self.rows.next() {
            Some(row) if self.has_masks() => self.of_masks(py, row).map(Some),
            Some(row) => self.of_labels(py, row).map(Some),
            None => Ok(None),
        }
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.cursor.family)?;
        self.items.iter().try_for_each(|item| visit.call(item))?;
        self.cache.0.iter().flatten().try_for_each(|(_, block)| visit.call(block))
    }
}

/// A partition of these blocks: a tuple of the tuples, or a list of copies of the lists.
#[inline(always)]
fn joined<'py>(
    py: Python<'py>,
    blocks: &[&Py<PyAny>],
    as_lists: bool,
) -> PyResult<Bound<'py, PyAny>> {
    if as_lists {
        Ok(PyList::new(py, blocks.iter().map(|block| CopyOf(block)))?.into_any())
    } else {
        Ok(PyTuple::new(py, blocks.iter().copied())?.into_any())
    }
}

/// It lets a list be filled with copies of lists, without a `Vec` between.
struct CopyOf<'a>(&'a Py<PyAny>);

impl<'py> IntoPyObject<'py> for CopyOf<'_> {
    type Target = PyList;
    type Output = Bound<'py, PyList>;
    type Error = PyErr;

    #[inline(always)]
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Ok(self.0.bind(py).cast_exact::<PyList>()?.get_slice(0, u64::BITS as usize))
    }
}
