//! Rounds that a group makes of a few base rounds. Those are far fewer to search for, and the best
//! known schedules are mostly of this kind.

use super::Finder;
use super::counting::pairs_among;
use super::valid::FIRST_TRY_STEPS;
use crate::family::{Family, Partition};
use crate::local::{LocalSearch, Symmetry};
use crate::support::random::Random;
use crate::support::work::Work;

const MOST_BASE_ROUNDS: usize = 4;
const MOST_PLANS: usize = 24;

pub struct Symmetric {
    family: Family,
    /// By label: the sizes of the blocks, as even as the family allows.
    sizes: Vec<usize>,
    /// Those that were asked for, or as many as there are pairs for.
    pub rounds: usize,
    /// The most promising first.
    plans: Vec<Plan>,
}

struct Plan {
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

/// Those that counting does not rule out.
fn plans(sizes: &[usize], rounds: usize) -> Vec<Plan> {
    let n = sizes.iter().sum();
    let family = Family::builder(n).shape(sizes).build().expect("a shape alone is no fault");
    let mut ascending = sizes.to_vec();
    ascending.sort_unstable();
    let mut plans = Vec::new();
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
                    plans.push(Plan {
                        symmetry,
                        base_rounds,
                        family: family.clone(),
                        faults: usize::MAX,
                    });
                }
            }
        }
    }
    plans
}

impl Finder {
    pub(super) fn symmetric(&mut self, rounds: usize) -> Option<Symmetric> {
        let is_plain = !self.family.is_restricted() && self.family.past.blocks.is_empty();
        // One round with as many blocks as there can be.
        let mut local = (is_plain && rounds > 2).then(|| self.start(1, true))??;
        let model = self.go_on(&mut local, FIRST_TRY_STEPS)?.remove(0);
        Symmetric::new(&self.family, &model, rounds)
    }
}

impl Symmetric {
    /// `None` if there is no plan. The family must not tell its elements apart, and `model` is a
    /// partition with even sizes.
    fn new(family: &Family, model: &Partition, rounds: usize) -> Option<Self> {
        let sizes = Vec::from_iter(model.blocks().iter().map(Vec::len));
        let filled = Vec::from_iter(sizes.iter().copied().filter(|&size| size > 0));
        let (smallest, largest) = (*filled.iter().min()?, *filled.iter().max()?);
        let rounds = Some(rounds.min(most_rounds(&filled))).filter(|&rounds| rounds > 2)?;
        let mut all = Vec::new();
        // A set that is a few short of equal blocks takes their schedule, less some of one block.
        // With two or more gone, the round of that block is mostly lost.
        let short = filled.len() * largest - family.elements();
        if largest - smallest == 1 && short <= largest {
            all = plans(&vec![largest; filled.len()], rounds + usize::from(short > 1));
        }
        all.extend(plans(&filled, rounds));
        all.sort_by_key(|plan| (plan.base_rounds * plan.symmetry.order(), plan.base_rounds));
        all.truncate(MOST_PLANS);
        (!all.is_empty()).then(|| Self { family: family.clone(), sizes, rounds, plans: all })
    }

    /// Tries each plan afresh, in about so many steps in all. The promising ones get more of them.
    pub fn search(
        &mut self,
        steps: u64,
        random: &mut Random,
        work: &mut Work,
    ) -> Option<Vec<Partition>> {
        self.plans.sort_by_key(|plan| plan.faults);
        let shares: u64 = (1..=self.plans.len() as u64).map(|place| 1000 / place).sum();
        for place in 0..self.plans.len() {
            let plan = &mut self.plans[place];
            let own_steps = steps / shares * (1000 / (place as u64 + 1));
            let setup_steps = 8 * plan.family.elements().pow(2) as u64;
            if own_steps < 2 * setup_steps || work.spend(setup_steps).is_err() {
                break;
            }
            let mut local = LocalSearch::under(
                &plan.symmetry,
                &plan.family,
                plan.base_rounds,
                Random::new(random.word(), 0),
            );
            let outcome = work.turn(own_steps - setup_steps, |work| local.repair(work));
            plan.faults = plan.faults.min(local.faults());
            if outcome.is_some()
                && let Some(found) = self.schedule(&self.plans[place], &local.partitions(), random)
            {
                return Some(found);
            }
        }
        None
    }

    /// All images of the base rounds, for the family's own elements in a random order.
    fn schedule(
        &self,
        plan: &Plan,
        base: &[Partition],
        random: &mut Random,
    ) -> Option<Vec<Partition>> {
        let (n, all) = (self.family.elements(), plan.family.elements());
        let dropped = &base[0].blocks()[0][..all - n];
        let mut kept = Vec::from_iter((0..all).filter(|element| !dropped.contains(element)));
        random.shuffle(&mut kept);
        let mut rounds = Vec::new();
        for image in (0..plan.symmetry.order()).map(|shift| plan.symmetry.images(shift)) {
            for labels in base.iter().map(Partition::labels) {
                let labels =
                    Vec::from_iter(kept.iter().map(|&element| labels[image[element]] as usize));
                rounds.push(self.by_size(&labels, random));
            }
        }
        rounds.retain(|round| self.family.check(round).is_ok());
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
        own.into_iter().zip(wanted).for_each(|(block, label)| label_of[block] = label as u32);
        self.family.partition(blocks.iter().map(|&block| label_of[block]).collect(), sizes.len())
    }
}
