//! The quotas, spreads, apart rules and within rules of a large set.
//!
//! Each is about how many members of some *category* a block has. A smaller set has them as measures
//! and rivals, which the exact methods need, but which take a number for every element and category,
//! or for every pair. Here each category takes only the list of its members.

use super::Constraint;
use super::measures::unshared_quota;
use super::rules::{together_and_apart, too_many_apart};
use crate::enumerate::{Bounds, Span};
use crate::support::error::Reason;
use crate::support::lists::Lists;

#[derive(Clone, Debug, Default)]
pub struct Categories {
    /// By category.
    pub members: Lists,
    pub tests: Vec<Test>,
    /// By element: its categories, ascending. Those of within rules are the first.
    pub of_elements: Lists,
    contradiction: Option<Reason>,
}

#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// Each block has so many members.
    Count(Span),
    /// One category of a within rule, with the number of that rule's [`Test::Sections`].
    Section(usize),
    /// All who have some category in one within rule.
    Sections,
}

impl Test {
    /// What a block with so many members adds to its penalty. Those of a within rule come to the pairs
    /// who are of different sections.
    #[inline]
    pub fn penalty(self, count: u64) -> i64 {
        let pairs = || (count * count.saturating_sub(1) / 2) as i64;
        match self {
            Self::Count(range) => range.miss(count) as i64,
            Self::Section(_) => -pairs(),
            Self::Sections => pairs(),
        }
    }
}

impl Categories {
    /// Takes the categories of each within rule, and then the others, each with its range.
    pub fn new<'a>(
        n: usize,
        withins: &[Vec<Vec<usize>>],
        counted: impl Iterator<Item = (&'a [usize], Span)>,
    ) -> Self {
        let mut all = Self::default();
        for sections in withins.iter().filter(|sections| sections.len() > 1) {
            let whole = all.tests.len() + sections.len();
            sections.iter().for_each(|section| all.push(section, Test::Section(whole)));
            all.push(&sections.concat(), Test::Sections);
        }
        for (members, range) in counted {
            if range.least > 0 || range.most < members.len() as u64 {
                // No block has more than n, and the sum of all that they lack must not overflow.
                let least = range.least.min(n as u64 + 1);
                all.push(members, Test::Count(Span { least, ..range }));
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

    /// Notes a conflict if some elements that must share a block may not.
    pub fn check_joined<'a>(&mut self, mut sets: impl Iterator<Item = &'a [usize]>) {
        self.contradiction = sets.find_map(|set| self.why_not_joined(set));
    }

    fn why_not_joined(&self, set: &[usize]) -> Option<Reason> {
        let of_element =
            |&one: &usize| self.of_elements.get(one).iter().map(move |&own| (own, one));
        let mut entries = Vec::from_iter(set.iter().flat_map(of_element));
        entries.sort_unstable();
        let runs = Vec::from_iter(entries.chunk_by(|a, b| a.0 == b.0));
        runs.iter().enumerate().find_map(|(place, run)| {
            let next = runs.get(place + 1).map(|next| (self.tests[next[0].0], next[0].1));
            match (self.tests[run[0].0], next) {
                (Test::Count(Span { most: 1, .. }), _) if run.len() > 1 => {
                    Some(together_and_apart([run[0].1, run[1].1]))
                }
                (Test::Count(Span { most, .. }), _) if run.len() as u64 > most => {
                    let text = format!(
                        "{} of one kind, @ among them, must share a block that may have {most}",
                        run.len()
                    );
                    Some(Reason::about(&[run[0].1], text))
                }
                (Test::Section(_), Some((Test::Section(_), other))) => {
                    Some(together_and_apart([run[0].1, other]))
                }
                _ => None,
            }
        })
    }

    /// Each category that is counted, with its range.
    fn counted(&self) -> impl Iterator<Item = (&[usize], Span)> {
        self.members.iter().zip(&self.tests).filter_map(|(members, test)| match test {
            Test::Count(range) => Some((members, *range)),
            _ => None,
        })
    }

    /// The numbers of blocks among which every category can be shared.
    pub fn blocks(&self) -> Span {
        self.counted().fold(Span::ANY, |all, (members, range)| all.and(blocks_for(members, range)))
    }
}

fn blocks_for(members: &[usize], range: Span) -> Span {
    range.shares_of(Span::of(members.len(), members.len()))
}

impl Constraint for Categories {
    fn is_empty(&self) -> bool {
        self.tests.is_empty()
    }

    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        let allowed = Span::of(bounds.fewest, bounds.most);
        let unshared = |(members, range): (&[usize], Span)| {
            if !blocks_for(members, range).and(allowed).is_empty() {
                None
            } else if range == Span::of(0, 1) {
                Some(too_many_apart(members.len(), members[0], bounds))
            } else {
                Some(unshared_quota(members.len() as u64, members.first().copied(), bounds))
            }
        };
        self.contradiction.clone().or_else(|| self.counted().find_map(unshared))
    }

    fn hold_in(&self, labels: &[u32], blocks: usize) -> bool {
        let mut own = Vec::new();
        let penalty = |(members, test): (&[usize], &Test)| {
            own.clear();
            own.extend(members.iter().map(|&member| labels[member]));
            own.sort_unstable();
            let counts = own.chunk_by(|a, b| a == b).map(|run| run.len() as u64);
            let without_any = (blocks - counts.clone().count()) as i64;
            i128::from(
                counts.map(|count| test.penalty(count)).sum::<i64>()
                    + without_any * test.penalty(0),
            )
        };
        // No rule's penalty is below 0, so they are all 0 if their sum is.
        self.members.iter().zip(&self.tests).map(penalty).sum::<i128>() == 0
    }

    /// A large set has no profiles.
    fn mark_item(&self, _: &[usize], _: &mut Vec<u64>) {}

    fn mark_group(&self, _: usize, _: &mut Vec<u64>) {}
}
