//! Many short lists, end to end. A history can have millions of pairs.

#[derive(Clone, Debug)]
pub struct Lists<T = usize> {
    members: Vec<T>,
    ends: Vec<usize>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { members: Vec::new(), ends: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// So many lists, from entries that each come with the place of their list. Each list keeps the
    /// order of its entries.
    pub fn gathered(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut ends = vec![0; count];
        entries.clone().for_each(|(list, _)| ends[list] += 1);
        // Each end is at first the start of its list, and moves up as that is filled.
        let mut total = 0;
        ends.iter_mut().for_each(|end| total += std::mem::replace(end, total));
        let any = entries.clone().next();
        let mut members = any.map_or(Vec::new(), |(_, entry)| vec![entry; total]);
        for (list, entry) in entries {
            members[ends[list]] = entry;
            ends[list] += 1;
        }
        Self { members, ends }
    }

    pub fn push(&mut self, list: &[T]) {
        self.members.extend(list);
        self.ends.push(self.members.len());
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Past the last list, it gives an empty one.
    #[inline]
    pub fn get(&self, place: usize) -> &[T] {
        let Some(&end) = self.ends.get(place) else {
            return &[];
        };
        &self.members[place.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.members[start..end])
    }

    /// The entries of all the lists.
    pub fn entries(&self) -> &[T] {
        &self.members
    }
}

impl Lists {
    /// For each number below `count`: the places of the lists that have it, ascending.
    pub fn inverse(&self, count: usize) -> Self {
        let lists = self.iter().enumerate();
        Self::gathered(
            count,
            lists.flat_map(|(place, list)| list.iter().map(move |&one| (one, place))),
        )
    }
}
