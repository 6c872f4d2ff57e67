//! A multiset: consecutive elements that are copies of one *value*, and cannot be told apart.

#[derive(Debug)]
pub struct Copies {
    /// By value.
    pub counts: Vec<usize>,
    /// By element.
    value_of: Vec<usize>,
    /// By value: the element after its last copy.
    ends: Vec<usize>,
}

impl Copies {
    pub fn new(counts: &[usize]) -> Self {
        let (mut value_of, mut ends) = (Vec::new(), Vec::new());
        for (value, count) in counts.iter().enumerate() {
            value_of.resize(value_of.len() + count, value);
            ends.push(value_of.len());
        }
        Self { counts: counts.to_vec(), value_of, ends }
    }

    /// How many copies of its value an element and the later ones are.
    pub fn left_from(&self, element: usize) -> usize {
        self.value_of.get(element).map_or(0, |&value| self.ends[value] - element)
    }

    /// The counts of the values after an element's own.
    pub fn counts_after(&self, element: usize) -> &[usize] {
        self.value_of.get(element).map_or(&[], |&value| &self.counts[value + 1..])
    }

    /// The least labels for the partition that these spell. They are below `blocks`.
    pub fn least_labels(&self, labels: &[u32], blocks: usize) -> Vec<u32> {
        let mut values = vec![Vec::new(); blocks];
        for (&label, &value) in labels.iter().zip(&self.value_of) {
            values[label as usize].push(value);
        }
        self.labels_of(values)
    }

    /// The least labels for blocks that are each given as their values, in any order.
    ///
    /// Of two blocks, the one with more copies of the first value in which they differ comes first.
    pub fn labels_of(&self, mut blocks: Vec<Vec<usize>>) -> Vec<u32> {
        for values in &mut blocks {
            values.sort_unstable();
            // So that a block comes after any longer one that starts with it.
            values.push(usize::MAX);
        }
        blocks.sort_unstable();
        let mut labels = vec![0; self.value_of.len()];
        let mut ends = self.ends.clone();
        for (label, values) in blocks.iter().enumerate().rev() {
            for &value in &values[..values.len() - 1] {
                ends[value] -= 1;
                labels[ends[value]] = label as u32;
            }
        }
        labels
    }
}
