//! Breaks the ties among a family's best partitions, by a later aim or by a balance.
//!
//! Those partitions use few of the blocks. So exact cover goes through just those, and keeps each earlier aim
//! within its budget of loss.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::enumerate::Partition;
use crate::problem::{Best, BestBlocks, Family, HeldScore, PricedBlock, Unit};
use crate::solve::exact::engines::cover::{ANY_LOSS, Coverer};
use crate::solve::exact::find_windows;
use crate::support::run::{NotDone, Verdict, Work};

/// The steps of listing one block, and the bytes that it takes until it is in a cover.
const BLOCK_STEPS: u64 = 600;
const BLOCK_BYTES: usize = 300;

fn best_of(family: &Family) -> &Best {
    family.kind.best().expect("it has been narrowed")
}

fn coverer(family: &Family) -> Coverer {
    Coverer::for_counting(family).expect("the best partitions are covered")
}

/// The blocks that the partitions of a narrowed family have.
pub fn blocks_in_use(family: &Family, work: &mut Work) -> Result<Vec<PricedBlock>, NotDone> {
    let (best, items) = (best_of(family), family.items());
    let (mut coverer, mut seen, mut used) = (coverer(family), FxHashSet::default(), Vec::new());
    for window in family.windows() {
        let states =
            coverer.within(window, work)?.live_blocks(family.settings.budget.bytes, work)?;
        for live in states.iter().flat_map(|state| &state.blocks) {
            let block = PricedBlock::new(live.items.iter().copied(), live.class, 0, &items);
            if seen.insert((block.profiles.clone(), block.class)) {
                used.push(block);
            }
        }
    }
    work.spend(BLOCK_STEPS * used.len() as u64)?;
    let is_used = |block: &&PricedBlock| seen.contains(&(block.profiles.clone(), block.class));
    match &best.blocks {
        BestBlocks::Priced(blocks) => Ok(blocks.iter().filter(is_used).cloned().collect()),
        BestBlocks::Tabled(_) => Ok(scored(used, family, best.unit)),
    }
}

/// With losses by the family's own aim, and no prices.
pub fn scored(mut blocks: Vec<PricedBlock>, family: &Family, unit: Unit) -> Vec<PricedBlock> {
    let (items, terms) = (family.items(), family.terms().expect("there is an aim"));
    let classes = family.classes();
    for block in &mut blocks {
        // The first items of each profile stand for any.
        let runs = block.profiles.chunk_by(|a, b| a == b);
        let own = runs.flat_map(|run| (usize::from(run[0])..).take(run.len()));
        let members = Vec::from_iter(own.flat_map(|item| items.members[item].iter().copied()));
        block.loss = -unit.of_block(terms, &members, classes.first_group(block.class));
    }
    blocks
}

/// The same partitions, made of a list of just their blocks.
fn listed(family: &Family, work: &mut Work) -> Result<Family, NotDone> {
    let blocks = BestBlocks::Priced(blocks_in_use(family, work)?.into());
    Ok(family.with_best(Best { blocks, ..best_of(family).clone() }))
}

/// Those of the best partitions that have the least gap.
pub fn by_balance(family: &Family, work: &mut Work) -> Result<Family, NotDone> {
    let balanced = listed(family, work)?.with_windows(None);
    let window = &find_windows(&balanced, work)?[0];
    let Verdict::Found(example) = coverer(&balanced).find(&[], window, work)? else {
        unreachable!("each window holds a partition");
    };
    Ok(balanced.with_best(Best { example, ..best_of(&balanced).clone() }))
}

/// Those of the best partitions that are best by one more aim, which `finer` has.
pub fn by_aim(family: &Family, finer: &Family, work: &mut Work) -> Result<Family, NotDone> {
    let (earlier, terms) = (best_of(family), finer.terms().expect("there is an aim"));
    let Best { unit, least_score, most_loss, .. } = *earlier;
    let held = [&earlier.held[..], &[HeldScore { unit, least_score, most_loss }]].concat();
    let mut blocks = told_apart(&blocks_in_use(family, work)?, [family, finer], work)?;
    let mut example = earlier.example.clone();
    loop {
        let unit = Unit::near(terms, terms.total(&example));
        work.spend(BLOCK_STEPS * blocks.len() as u64)?;
        blocks = scored(blocks, finer, unit);
        let all = Best {
            example: example.clone(),
            unit,
            least_score: -ANY_LOSS,
            blocks: BestBlocks::Priced(blocks.clone().into()),
            most_loss: ANY_LOSS,
            held: held.clone(),
        };
        let loss;
        (example, loss) = least_loss(&finer.with_best(all.clone()), work)?;
        // A sum of squares that has become far smaller needs a finer unit.
        if unit.suits(loss) {
            let most_loss = loss + unit.tolerance();
            let best = Best { example, least_score: -most_loss, most_loss, ..all };
            return listed(&finer.with_best(best), work);
        }
    }
}

fn least_loss(family: &Family, work: &mut Work) -> Result<(Partition, i128), NotDone> {
    let (best, mut coverer) = (best_of(family), coverer(family));
    let loss = -best.unit.score(family.terms().expect("there is an aim"), &best.example);
    let mut least = (best.example.clone(), loss);
    for window in family.windows() {
        let cover = coverer.within(window, work)?;
        if let Verdict::Found(better) = cover.least_below(least.1, best.unit.step(), work)? {
            least = better;
        }
    }
    Ok(least)
}

/// A further aim tells more items and groups apart. This gives all the blocks of the `finer` family that
/// some of the `coarser` one stand for, each with its losses so far.
fn told_apart(
    blocks: &[PricedBlock],
    [coarser, finer]: [&Family; 2],
    work: &mut Work,
) -> Result<Vec<PricedBlock>, NotDone> {
    let (coarse_items, items) = (coarser.items(), finer.items());
    // By coarser profile: each of its items, as the first of its finer profile.
    let mut parts = FxHashMap::<usize, Vec<u16>>::default();
    for (item, members) in items.members.iter().enumerate() {
        let coarse = coarse_items.profile[coarse_items.item_of[members[0]]].start;
        parts.entry(coarse).or_default().push(items.profile[item].start as u16);
    }
    let (coarse_classes, classes) = (coarser.classes(), finer.classes());
    let (mut all, most) = (Vec::new(), finer.settings.budget.bytes / BLOCK_BYTES);
    for block in blocks {
        let mut choices = vec![Vec::new()];
        for run in block.profiles.chunk_by(|a, b| a == b) {
            let (among, mut longer) = (&parts[&usize::from(run[0])], Vec::new());
            for mut chosen in choices {
                choose(among, run.len(), &mut chosen, &mut |chosen| {
                    longer.push(chosen.to_vec());
                    let has_room = all.len() + longer.len() < most;
                    if has_room { work.spend(BLOCK_STEPS) } else { Err(NotDone::OutOfMemory) }
                })?;
            }
            choices = longer;
        }
        let held_losses: Box<[i128]> = [&block.held_losses[..], &[block.loss]].concat().into();
        let is_within =
            |&class: &usize| coarse_classes.of(classes.first_group(class)) == block.class;
        for mut profiles in choices {
            profiles.sort_unstable();
            all.extend((0..classes.len()).filter(is_within).map(|class| PricedBlock {
                profiles: profiles.clone().into(),
                class,
                loss: 0,
                held_losses: held_losses.clone(),
            }));
        }
    }
    Ok(all)
}

/// Visits each different way to add so many of a sorted list to those that are `chosen`.
fn choose(
    among: &[u16],
    count: usize,
    chosen: &mut Vec<u16>,
    visit: &mut dyn FnMut(&[u16]) -> Result<(), NotDone>,
) -> Result<(), NotDone> {
    if count == 0 {
        return visit(chosen);
    }
    let is_first_of_its_kind = |&place: &usize| place == 0 || among[place] != among[place - 1];
    for place in (0..=among.len() - count).filter(is_first_of_its_kind) {
        chosen.push(among[place]);
        choose(&among[place + 1..], count - 1, chosen, visit)?;
        chosen.pop();
    }
    Ok(())
}
