//! Whether a prefix can be completed from the blocks of a source, within a budget of loss.
//!
//! What remains depends on how many items of each profile are left, and on the budget.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::allowances::Allowances;
use super::problem::{BlockEdge, CoverProblem, NEVER, Uncovered};
use super::scan::TableSource;
use super::source::BlockSource;
use crate::enumerate::Partition;
use crate::problem::{BestOfSubsets, Family, PricedBlock, Unit};
use crate::solve::exact::shared::amount::Amount;
use crate::solve::exact::shared::masks::Masks;
use crate::support::integers::Binomials;
use crate::support::run::{NotDone, Outcome, Verdict, Work};
use crate::support::threads;

/// The steps of following a block.
pub(super) const EDGE_STEPS: u64 = 40;
/// The steps of putting one item of one block into a source.
const SOURCE_STEPS: u64 = 60;
/// A list fails on most states at once. One that fails within so many steps is not worth its memory.
const FORGETTABLE_STEPS: u64 = 2_000;
/// The search recurses once for each block. Any thread's stack has room for so many.
const SHALLOW: usize = 128;

/// What is done with each block that can come next.
pub(super) trait Visit<const W: usize, A>:
    FnMut(&mut Cover<W, A>, &BlockEdge<W>, &mut Work) -> Result<ControlFlow<()>, NotDone> + Send
{
}

impl<const W: usize, A, F> Visit<W, A> for F where
    F: FnMut(&mut Cover<W, A>, &BlockEdge<W>, &mut Work) -> Result<ControlFlow<()>, NotDone> + Send
{
}

#[derive(Clone)]
pub(super) struct Known<A, const W: usize> {
    /// A lower bound on the least loss, and the least that has been reached.
    losses: FxHashMap<Uncovered<W>, [i128; 2]>,
    /// By budget.
    pub sums: FxHashMap<(Uncovered<W>, i128), A>,
}

impl<A, const W: usize> Default for Known<A, W> {
    fn default() -> Self {
        Self { losses: FxHashMap::default(), sums: FxHashMap::default() }
    }
}

#[derive(Clone)]
pub struct Cover<const W: usize, A = BigUint> {
    pub(super) family: Family,
    pub(super) problem: CoverProblem<W>,
    pub(super) source: BlockSource<W>,
    /// `None` unless earlier aims are held.
    allowances: Option<Allowances>,
    /// By block: what it multiplies the amount of a partition by. Empty if that is 1 for all.
    pub(super) factors: Arc<[A]>,
    /// For the states without open blocks, which hold for any prefix, and for the others.
    pub(super) known: [Known<A, W>; 2],
    /// The edges of each state on the way down.
    edges: Vec<BlockEdge<W>>,
    depth: usize,
    pub(super) binomials: Binomials,
    /// By block: whether it has been counted in some completion.
    pub(super) is_used: Vec<bool>,
    pub(super) most_bytes: usize,
    /// Its tables only save time, so it can start them afresh. It then never gives up, but can take
    /// very long.
    pub forgets_when_full: bool,
}

impl<const W: usize, A: Amount> Cover<W, A> {
    pub fn new(family: &Family, blocks: &[PricedBlock], most_bytes: usize) -> Self {
        let mut problem = CoverProblem::new(family);
        if blocks
            .iter()
            .any(|block| block.held_losses.iter().chain([&block.loss]).any(|&loss| loss < 0))
        {
            problem.first_stage =
                problem.slots.with_at_most(problem.first_stage, family.sizes.bounds.most);
        }
        let source = BlockSource::of_blocks(family, &problem, blocks);
        let held = family.kind.best().map(|best| &best.held).filter(|held| !held.is_empty());
        let allowances = held.map(|held| Allowances::new(&problem, blocks, held));
        Self {
            allowances,
            is_used: vec![false; blocks.len()],
            ..Self::of(family, problem, source, most_bytes)
        }
    }

    /// The family must have the aim that the table was made for. A loss is minus a score.
    pub fn of_table(family: &Family, best: &Arc<BestOfSubsets>, unit: Unit, bytes: usize) -> Self {
        let (problem, aim) =
            (CoverProblem::new(family), family.aim.clone().expect("there is an aim"));
        let source = BlockSource::Table(TableSource::new(Arc::clone(best), aim, unit, &problem));
        Self::of(family, problem, source, bytes)
    }

    fn of(
        family: &Family,
        problem: CoverProblem<W>,
        source: BlockSource<W>,
        most_bytes: usize,
    ) -> Self {
        Self {
            family: family.clone(),
            problem,
            source,
            allowances: None,
            factors: Arc::default(),
            known: Default::default(),
            edges: Vec::new(),
            depth: 0,
            binomials: Binomials::default(),
            is_used: Vec::new(),
            most_bytes,
            forgets_when_full: false,
        }
    }

    pub fn setup_steps(family: &Family, blocks: &[PricedBlock]) -> u64 {
        let items: usize = blocks.iter().map(|block| block.profiles.len()).sum();
        Masks::<W>::setup_steps(family) + SOURCE_STEPS * items as u64
    }

    pub fn can_complete(
        &mut self,
        labels: &[u32],
        budget: i128,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        let start = self.start(labels, work)?;
        Ok(self.reach(start, budget, work)? <= budget)
    }

    /// Some completion within the budget, with its loss.
    pub fn any_within(
        &mut self,
        labels: &[u32],
        budget: i128,
        work: &mut Work,
    ) -> Outcome<(Partition, i128)> {
        let start = self.start(labels, work)?;
        if self.reach(start, budget, work)? > budget {
            return Ok(Verdict::Impossible);
        }
        let (blocks, loss) = self.walk(start, budget, |cover, state, left| {
            let mut chosen = None;
            cover.each_edge(state, left, work, |cover, edge, work| {
                if edge.loss + cover.reach(edge.next, left - edge.loss, work)? > left {
                    return Ok(Continue(()));
                }
                chosen = Some(*edge);
                Ok(Break(()))
            })?;
            Ok(chosen.expect("the state has a completion"))
        })?;
        Ok(Verdict::Found((self.family.partition_of_items(&blocks), loss)))
    }

    /// Takes at each state the edge that `choose` gives for what is left of the budget. Returns the
    /// block of each item, and the loss.
    pub(super) fn walk(
        &mut self,
        mut state: Uncovered<W>,
        budget: i128,
        mut choose: impl FnMut(&mut Self, Uncovered<W>, i128) -> Result<BlockEdge<W>, NotDone>,
    ) -> Result<(Vec<usize>, i128), NotDone> {
        let CoverProblem { masks, slots, open, .. } = &self.problem;
        let (mut groups, mut unnamed) = (slots.classes.groups(), open.len()..);
        let mut blocks = vec![0; masks.items.len()];
        for block in open {
            block.items.iter().for_each(|item| blocks[item] = block.label);
            groups[slots.classes.of(block.label)].retain(|&group| group != block.label);
        }
        let mut left = budget;
        while state.elements > 0 {
            let edge = choose(self, state, left)?;
            let label = match edge.closes {
                Some(open) => Some(self.problem.open[usize::from(open)].label),
                None => groups[usize::from(edge.class)].pop().or_else(|| unnamed.next()),
            };
            let label = label.expect("the range has no end");
            (state.items - edge.next.items).iter().for_each(|item| blocks[item] = label);
            (state, left) = (edge.next, left - edge.loss);
        }
        Ok((blocks, budget - left))
    }

    /// Opens the blocks of a prefix that keeps its clusters whole.
    pub(super) fn start(
        &mut self,
        labels: &[u32],
        work: &mut Work,
    ) -> Result<Uncovered<W>, NotDone> {
        if !labels.is_empty() && self.bytes() > self.most_bytes / 8 {
            self.known[0] = Known::default();
        }
        self.known[1] = Known::default();
        self.edges.clear();
        self.depth = 0;
        let (state, steps) = self.source.start(&mut self.problem, labels);
        work.spend(EDGE_STEPS + steps)?;
        Ok(state)
    }

    /// The loss of some completion that is within the budget, or else a lower bound that is not.
    pub(super) fn reach(
        &mut self,
        state: Uncovered<W>,
        budget: i128,
        work: &mut Work,
    ) -> Result<i128, NotDone> {
        if state.elements == 0 {
            return Ok(0);
        }
        let table = usize::from(state.open > 0);
        let known = self.known[table].losses.get(&state).copied();
        let [lower, upper] =
            known.unwrap_or_else(|| [self.source.floor(&self.problem, &state), NEVER]);
        if upper <= budget {
            return Ok(upper);
        } else if lower > budget {
            return Ok(lower);
        }
        let (mut least, before) = (NEVER, work.spent());
        let passed_over = self.each_edge(state, budget, work, |cover, edge, work| {
            least = least.min(edge.loss + cover.reach(edge.next, budget - edge.loss, work)?);
            Ok(if least <= budget { Break(()) } else { Continue(()) })
        })?;
        if least <= budget {
            self.known[table].losses.insert(state, [lower, least]);
        } else {
            least = least.min(passed_over).max(budget + 1);
            let is_listed = matches!(self.source, BlockSource::List(..));
            if !is_listed || work.spent() - before > FORGETTABLE_STEPS {
                self.known[table].losses.insert(state, [least, upper]);
            }
        }
        if self.bytes() > self.most_bytes {
            if !self.forgets_when_full {
                return Err(NotDone::OutOfMemory);
            }
            self.known = Default::default();
        }
        Ok(least)
    }

    /// Visits the blocks that can come next, until `visit` breaks. If it does not, this returns a
    /// lower bound on the loss by way of any other block.
    #[inline]
    pub(super) fn each_edge(
        &mut self,
        state: Uncovered<W>,
        budget: i128,
        work: &mut Work,
        visit: impl Visit<W, A>,
    ) -> Result<i128, NotDone> {
        self.depth += 1;
        let passed_over = match self.depth {
            SHALLOW => threads::on_deep_stack(|| self.visit_edges(state, budget, work, visit)),
            _ => self.visit_edges(state, budget, work, visit),
        };
        self.depth -= 1;
        passed_over
    }

    #[inline]
    fn visit_edges(
        &mut self,
        state: Uncovered<W>,
        budget: i128,
        work: &mut Work,
        mut visit: impl Visit<W, A>,
    ) -> Result<i128, NotDone> {
        let (first, mut passed_over, mut rest) = (self.edges.len(), NEVER, Some(0));
        while let Some(from) = rest {
            let Self { source, problem, edges, .. } = self;
            let batch = source.push_edges(problem, state, (budget, from), edges);
            (passed_over, rest) = (passed_over.min(batch.passed_over), batch.rest);
            work.spend(batch.steps + (EDGE_STEPS + W as u64) * (1 + edges.len() - first) as u64)?;
            for place in first..self.edges.len() {
                let mut edge = self.edges[place];
                if let Some(allowances) = &mut self.allowances {
                    work.spend(EDGE_STEPS)?;
                    match allowances.after(state.allowance, &edge, &self.problem.slots) {
                        Some(left) => edge.next.allowance = left,
                        None => continue,
                    }
                }
                if visit(self, &edge, work)?.is_break() {
                    rest = None;
                    break;
                }
            }
            self.edges.truncate(first);
        }
        Ok(passed_over)
    }

    /// A table doubles as it grows, and holds its old slots while it does.
    pub(super) fn bytes(&self) -> usize {
        let of_table = |known: &Known<A, W>| {
            (known.losses.len() + 2 * known.sums.len()) * size_of::<(Uncovered<W>, [i128; 2])>()
        };
        3 * (of_table(&self.known[0]) + of_table(&self.known[1])) + self.problem.slots.bytes()
    }
}
