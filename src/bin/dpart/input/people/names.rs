//! A list of names that can be searched, in little more memory than their text.

use std::cell::OnceCell;

/// Offsets are `u32`s, which the limits on files and arguments leave ample room for.
#[derive(Default)]
pub struct NameList {
    text: String,
    ends: Vec<u32>,
    /// Places in the list, sorted by name and then by place.
    sorted: OnceCell<Vec<u32>>,
}

impl NameList {
    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
        self.sorted.take();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, place: usize) -> &str {
        let start = if place == 0 { 0 } else { self.ends[place - 1] };
        &self.text[start as usize..self.ends[place] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|place| self.get(place))
    }

    /// Where `name` stands, ascending.
    pub fn places(&self, name: &str) -> &[u32] {
        let sorted = self.sorted();
        let rest = &sorted[sorted.partition_point(|&place| self.get(place as usize) < name)..];
        &rest[..rest.iter().take_while(|&&place| self.get(place as usize) == name).count()]
    }

    /// The places of each name that stands more than once.
    pub fn repeats(&self) -> impl Iterator<Item = &[u32]> {
        let runs = self.sorted().chunk_by(|&a, &b| self.get(a as usize) == self.get(b as usize));
        runs.filter(|places| places.len() > 1)
    }

    fn sorted(&self) -> &[u32] {
        self.sorted.get_or_init(|| {
            let mut places: Vec<u32> = (0..self.len() as u32).collect();
            places.sort_by_key(|&place| self.get(place as usize));
            places
        })
    }
}

impl<S: AsRef<str>> FromIterator<S> for NameList {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut list = Self::default();
        for name in names {
            list.push(name.as_ref());
        }
        list
    }
}
