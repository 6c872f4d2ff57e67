//! Quotas, spreads, apart rules and within rules are one test: how many members of some *category* a
//! block has. Each category takes only the list of its members, so a set of any size can have any
//! number of them.

use super::Constraint;
use super::measures::unshared_quota;
use crate::enumerate::{Bounds, Span};
use crate::support::error::{Reason, several};
use crate::support::lists::Lists;

#[derive(Debug, Default)]
pub struct Categories {
    /// By category.
    pub members: Lists,
    pub tests: Vec<Test>,
    /// By element: its categories, ascending. Those of within rules are the first.
    pub of_elements: Lists,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    /// Each block has so many members.
    Quota(Span),
    /// No two members share a block.
    Apart,
    /// One category of a within rule, with the number of that rule's [`Test::Sections`].
    Section(usize),
    /// All who have some category in one within rule.
    Sections,
}

impl Test {
    /// How many members a block may have, whatever else it holds.
    #[inline]
    pub fn range(self) -> Span {
        match self {
            Self::Quota(range) => range,
            Self::Apart => Span { least: 0, most: 1 },
            Self::Section(_) | Self::Sections => Span::ANY,
        }
    }

    /// What a block with so many members adds to its penalty. The penalties of a within rule add up to
    /// the pairs who are of different sections.
    #[inline]
    pub fn penalty(self, count: u64) -> i64 {
        let pairs = || (count * count.saturating_sub(1) / 2) as i64;
        match self {
            Self::Section(_) => -pairs(),
            Self::Sections => pairs(),
            _ => self.range().miss(count) as i64,
        }
    }
}

impl Categories {
    /// Takes the categories of each within rule, and then the others. Those that pass any block are
    /// left out.
    pub fn new<'a>(
        n: usize,
        withins: &[Vec<Vec<usize>>],
        others: impl Iterator<Item = (&'a [usize], Test)>,
    ) -> Self {
        let mut all = Self::default();
        for sections in withins.iter().filter(|sections| sections.len() > 1) {
            let whole = all.tests.len() + sections.len();
            sections.iter().for_each(|section| all.push(section, Test::Section(whole)));
            all.push(&sections.concat(), Test::Sections);
        }
        for (members, mut test) in others {
            if let Test::Quota(range) = &mut test {
                // No block has more than n, and the sum of all that they lack must not overflow.
                range.least = range.least.min(n as u64 + 1);
            }
            if test.range().least > 0 || test.range().most < members.len() as u64 {
                all.push(members, test);
            }
        }
        if !all.tests.is_empty() {
            all.of_elements = all.members.inverse(n);
        }
        all
    }

    fn push(&mut self, members: &[usize], test: Test) {
        self.members.push(members);
        self.tests.push(test);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[usize], Test)> {
        self.members.iter().zip(self.tests.iter().copied())
    }

    pub fn has_quotas(&self) -> bool {
        self.tests.iter().any(|test| matches!(test, Test::Quota(_)))
    }

    pub fn has_sections(&self) -> bool {
        matches!(self.tests.first(), Some(Test::Section(_)))
    }

    /// An element's category in the first within rule that gives it one.
    pub fn section_of(&self, element: usize) -> Option<usize> {
        let first = self.of_elements.get(element).first().copied();
        first.filter(|&category| matches!(self.tests[category], Test::Section(_)))
    }

    /// A reason, if these elements cannot all be in one block. `apart` words it for two of them.
    pub fn why_not_joined(
        &self,
        set: &[usize],
        apart: impl Fn([usize; 2]) -> Reason,
    ) -> Option<Reason> {
        let of_element =
            |&one: &usize| self.of_elements.get(one).iter().map(move |&own| (own, one));
        let mut entries = Vec::from_iter(set.iter().flat_map(of_element));
        entries.sort_unstable();
        let runs = Vec::from_iter(entries.chunk_by(|a, b| a.0 == b.0));
        runs.iter().enumerate().find_map(|(place, run)| {
            let ((category, first), count) = (run[0], run.len() as u64);
            let next = runs.get(place + 1).map(|next| (self.tests[next[0].0], next[0].1));
            match (self.tests[category], next) {
                (Test::Apart, _) if count > 1 => Some(apart([first, run[1].1])),
                (Test::Section(_), Some((Test::Section(_), other))) => Some(apart([first, other])),
                (Test::Quota(Span { most, .. }), _) if count > most => Some(Reason::about(
                    &[first],
                    format!(
                        "{count} whom a quota counts, @ among them, must be in a block that may \
                         have {most}"
                    ),
                )),
                _ => None,
            }
        })
    }

    /// The numbers of blocks among which every category can be shared.
    pub fn blocks(&self) -> Span {
        self.iter().fold(Span::ANY, |all, (members, test)| all.and(blocks_for(members, test)))
    }
}

fn blocks_for(members: &[usize], test: Test) -> Span {
    test.range().shares_of(Span::of(members.len(), members.len()))
}

impl Constraint for Categories {
    fn is_empty(&self) -> bool {
        self.tests.is_empty()
    }

    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        let allowed = Span::of(bounds.fewest, bounds.most);
        let (members, test) = self
            .iter()
            .find(|&(members, test)| blocks_for(members, test).and(allowed).is_empty())?;
        if test != Test::Apart {
            return Some(unshared_quota(
                members.len() as u64,
                members.iter().min().copied(),
                bounds,
            ));
        }
        let (size, blocks) = (members.len(), several(bounds.most, "block"));
        let text = format!("{size} elements, @ among them, must be apart in at most {blocks}");
        Some(Reason::about(&members[..1], text))
    }

    fn hold_in(&self, labels: &[u32], blocks: usize) -> bool {
        let mut counts = vec![0; if self.is_empty() { 0 } else { blocks }];
        let penalty = |(members, test): (&[usize], Test)| {
            let labels = members.iter().map(|&member| labels[member] as usize);
            labels.clone().for_each(|label| counts[label] += 1);
            // Each block is first taken to have no member, and then mended once for those it has.
            let mended = labels
                .map(|label| test.penalty(std::mem::take(&mut counts[label])) - test.penalty(0));
            i128::from(blocks as i64 * test.penalty(0) + mended.sum::<i64>())
        };
        // No rule's penalty is below 0, so they are all 0 if their sum is.
        self.iter().map(penalty).sum::<i128>() == 0
    }
}
