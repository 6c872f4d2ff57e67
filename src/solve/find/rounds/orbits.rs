//! Rounds that a group makes of a few base rounds, as in the difference method of design theory.
//! The base rounds are far fewer to search for, and the best known schedules are mostly made so.

use super::bounds::pairs_among;
use crate::enumerate::Partition;
use crate::problem::{Family, Kind, Witness};
use crate::solve::find::finder::Finder;
use crate::solve::local::{LocalSearch, Symmetry};
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};

const MOST_BASE_ROUNDS: usize = 4;
const MOST_ACTIONS: usize = 24;

struct Symmetric {
    family: Family,
    /// By label: the sizes of the blocks, as even as the family allows.
    sizes: Vec<usize>,
    /// The rounds that were asked for, or as many as there are pairs for.
    rounds: usize,
    /// The most promising first.
    actions: Vec<Action>,
}

/// One way for a group to act on the elements.
struct Action {
    symmetry: Symmetry,
    base_rounds: usize,
    /// Only a shape. It may have more elements, which are dropped afterwards.
    family: Family,
    /// The fewest faults at which a try has ended.
    faults: usize,
}

/// The rounds for which there are enough pairs.
fn most_rounds(sizes: &[usize]) -> usize {
    let pairs = sizes.iter().map(|&size| pairs_among(size)).sum();
    pairs_among(sizes.iter().sum()).checked_div(pairs).unwrap_or(0)
}

/// The actions that counting does not rule out.
fn actions(sizes: &[usize], rounds: usize) -> Vec<Action> {
    let n = sizes.iter().sum();
    let family = Family::builder(n).shape(sizes).build().expect("a shape alone is no fault");
    let mut ascending = sizes.to_vec();
    ascending.sort_unstable();
    let mut actions = Vec::new();
    for order in rounds.div_ceil(MOST_BASE_ROUNDS).max(2)..=most_rounds(sizes).min(2 * rounds) {
        let base_rounds = rounds.div_ceil(order);
        // Two fixed elements would meet in every image of their round.
        for fixed in (n % order..=sizes.len().min(n - order)).step_by(order) {
            let cycles = n / order - fixed / order;
            // A fixed element can meet just one of each cycle.
            let has_partners = fixed == 0 || base_rounds * (ascending[fixed - 1] - 1) <= cycles;
            let moved = ascending
                .iter()
                .rev()
                .enumerate()
                .map(|(place, size)| size - usize::from(place < fixed));
            let needed = base_rounds * moved.map(pairs_among).sum::<usize>();
            for factors in Symmetry::groups(order) {
                let symmetry = Symmetry { factors, cycles, fixed };
                if has_partners && needed <= symmetry.long_orbits() {
                    actions.push(Action {
                        symmetry,
                        base_rounds,
                        family: family.clone(),
                        faults: usize::MAX,
                    });
                }
            }
        }
    }
    actions
}

pub struct OrbitSearch {
    rounds: usize,
    /// Made at its first turn.
    symmetric: Option<Symmetric>,
}

impl OrbitSearch {
    pub fn new(rounds: usize) -> Self {
        Self { rounds, symmetric: None }
    }

    pub fn has_actions(&self) -> bool {
        self.symmetric.is_some()
    }

    /// If pairs may meet again, a schedule in which all meet once is gone through again and again.
    pub fn attempt(&mut self, finder: &mut Finder, work: &mut Work) -> Result<Witness, NotDone> {
        let family = &finder.family;
        if !matches!(family.kind, Kind::Sizes) || !family.past.blocks.is_empty() || self.rounds < 3
        {
            return Err(NotDone::Inapplicable);
        }
        if self.symmetric.is_none() {
            // One round with as many blocks as there can be.
            let model = finder.tabu_search(1, true, work).0?;
            self.symmetric = Symmetric::new(&finder.family, &model[0], self.rounds);
        }
        let symmetric = self.symmetric.as_mut().ok_or(NotDone::Inconclusive)?;
        if symmetric.rounds < self.rounds && !finder.family.past.allows_repeats {
            return Err(NotDone::Inconclusive);
        }
        let found = symmetric.search(&mut finder.random, work)?;
        finder.family.witness(found.into_iter().cycle().take(self.rounds).collect())
    }
}

impl Symmetric {
    /// `None` if there is no action. The family must not tell its elements apart, and `model` is a
    /// partition with even sizes.
    fn new(family: &Family, model: &Partition, rounds: usize) -> Option<Self> {
        let sizes = Vec::from_iter(model.blocks().iter().map(Vec::len));
        let filled = Vec::from_iter(sizes.iter().copied().filter(|&size| size > 0));
        let (smallest, largest) = (*filled.iter().min()?, *filled.iter().max()?);
        let rounds = rounds.min(most_rounds(&filled));
        if rounds < 3 {
            return None;
        }
        let mut all = Vec::new();
        // A set that is a few short of equal blocks takes their schedule, less some of one block.
        // With two or more gone, the round of that block is mostly lost.
        let short = filled.len() * largest - family.elements();
        if largest - smallest == 1 && short <= largest {
            all = actions(&vec![largest; filled.len()], rounds + usize::from(short > 1));
        }
        all.extend(actions(&filled, rounds));
        all.sort_by_key(|action| {
            (action.base_rounds * action.symmetry.order(), action.base_rounds)
        });
        all.truncate(MOST_ACTIONS);
        (!all.is_empty()).then(|| Self { family: family.clone(), sizes, rounds, actions: all })
    }

    /// Tries each action afresh. The promising ones get more of the steps.
    fn search(&mut self, random: &mut Random, work: &mut Work) -> Result<Vec<Partition>, NotDone> {
        let steps = work.left();
        self.actions.sort_by_key(|action| action.faults);
        let shares: u64 = (1..=self.actions.len() as u64).map(|place| 1000 / place).sum();
        for place in 0..self.actions.len() {
            let action = &mut self.actions[place];
            let own_steps = steps / shares * (1000 / (place as u64 + 1));
            let setup_steps = 8 * action.family.elements().pow(2) as u64;
            if own_steps < 2 * setup_steps {
                break;
            }
            work.spend(setup_steps)?;
            let mut local = LocalSearch::under(
                &action.symmetry,
                &action.family,
                action.base_rounds,
                Random::new(random.word(), 0),
            );
            let outcome = work.at_most(own_steps - setup_steps, |work| local.repair(work));
            action.faults = action.faults.min(local.faults());
            if outcome.is_ok()
                && let Some(found) =
                    self.schedule(&self.actions[place], &local.partitions(), random)
            {
                return Ok(found);
            }
        }
        Err(NotDone::OutOfSteps)
    }

    /// All images of the base rounds, for the family's own elements in a random order.
    fn schedule(
        &self,
        action: &Action,
        base: &[Partition],
        random: &mut Random,
    ) -> Option<Vec<Partition>> {
        let (n, all) = (self.family.elements(), action.family.elements());
        let dropped = &base[0].blocks()[0][..all - n];
        let mut kept = Vec::from_iter((0..all).filter(|element| !dropped.contains(element)));
        random.shuffle(&mut kept);
        let mut rounds = Vec::new();
        for image in (0..action.symmetry.order()).map(|shift| action.symmetry.images(shift)) {
            for labels in base.iter().map(Partition::labels) {
                let labels =
                    Vec::from_iter(kept.iter().map(|&element| labels[image[element]] as usize));
                rounds.push(self.by_size(&labels, random));
            }
        }
        rounds.retain(|round| self.family.admits(round));
        random.shuffle(&mut rounds);
        rounds.truncate(self.rounds);
        (rounds.len() == self.rounds).then_some(rounds)
    }

    /// Gives each block a label whose block in the model has its size.
    fn by_size(&self, blocks: &[usize], random: &mut Random) -> Partition {
        let mut sizes = vec![0; self.sizes.len()];
        blocks.iter().for_each(|&block| sizes[block] += 1);
        let [own, wanted] = [&sizes, &self.sizes].map(|sizes| {
            let mut order = Vec::from_iter(0..sizes.len());
            random.shuffle(&mut order);
            order.sort_by_key(|&block| sizes[block]);
            order
        });
        let mut label_of = vec![0; sizes.len()];
        for (block, label) in own.into_iter().zip(wanted) {
            label_of[block] = label as u32;
        }
        self.family.partition(blocks.iter().map(|&block| label_of[block]).collect(), sizes.len())
    }
}
