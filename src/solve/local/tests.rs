//! The cost that a move is offered at, against making it and counting afresh.

use proptest::prelude::*;

use super::arrangement::Arrangement;
use super::moves::{Move, MoveFilter, Spot};
use super::odd_turns::OddTurns;
use super::*;
use crate::enumerate::Partition;
use crate::oracle::{self, seeded};
use crate::problem::Family;
use crate::support::random::Random;

const FAULT: f64 = 2.5;

/// By the accounts that the arrangement keeps.
fn cost(arrangement: &Arrangement) -> f64 {
    let penalties: f64 = arrangement.rounds.iter().flat_map(|round| &round.penalties).sum();
    let repeats = arrangement.allowed_repeats.map_or(0, |_| arrangement.meetings.repeats);
    let odd_turns = arrangement.odd_turns.as_ref().map_or(0, OddTurns::faults);
    FAULT * (penalties + repeats as f64) + odd_turns as f64 - arrangement.score()
}

/// Walks at random, and at each step tries every move from one spot. `check` sees each arrangement.
fn walk(mut search: LocalSearch, check: impl Fn(&LocalSearch)) {
    for _ in 0..12 {
        check(&search);
        let LocalSearch { arrangement, moves, random, .. } = &mut search;
        let (round, item) =
            (random.index(arrangement.rounds.len()), random.index(arrangement.items.len()));
        let spot = Spot {
            round,
            block: arrangement.rounds[round].block_of[item],
            item: (random.index(5) > 0).then_some(item),
        };
        arrangement.refresh(round);
        let has_swaps = random.index(3) > 0;
        let mut offered = |ceiling: f64| {
            let mut all = Vec::<Move>::new();
            moves.scan(
                arrangement,
                spot,
                MoveFilter { ceiling, fault: FAULT, counts_score: true, has_swaps },
                |one| {
                    all.push(one);
                    ceiling
                },
            );
            all
        };
        let all = offered(f64::INFINITY);
        let Some(&chosen) = all.get(random.index(all.len().max(1))) else { continue };
        let tolerance = 1e-9
            * (1.0
                + cost(&search.arrangement).abs()
                + all.iter().map(|one| one.cost.abs()).sum::<f64>());
        let LocalSearch { arrangement, moves, .. } = &mut search;
        let mut cheap = 0;
        let ceiling = chosen.cost + tolerance;
        moves.scan(
            arrangement,
            spot,
            MoveFilter { ceiling, fault: FAULT, counts_score: true, has_swaps },
            |_| {
                cheap += 1;
                ceiling
            },
        );
        assert_eq!(
            cheap,
            all.iter().filter(|one| one.cost <= ceiling).count(),
            "a bound has hidden a move"
        );
        for &one in &all {
            let mut after = arrangement.clone();
            after.make(one);
            assert!((cost(&after) - cost(arrangement) - one.cost).abs() <= tolerance);
        }
        arrangement.make(chosen);
    }
}

fn dealt(family: &Family, rounds: usize, seed: u64) -> Option<LocalSearch> {
    let mut random = Random::new(seed, 0);
    let has_room = family.conflict.is_none() && family.elements() > 0;
    let sizes = has_room.then(|| first_sizes(family, 0, &family.ranges, &mut random))??;
    Some(LocalSearch::new(family, &sizes, rounds, random))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_recombination_keeps_blocks_connected_and_can_be_undone(rows in 1..5usize, columns in 2..6usize, fewest in 1..3usize, seed: u64) {
        let family = oracle::Spec { blocks: (fewest, 5), ..oracle::Spec::grid(rows, columns) }.family();
        let mut search = dealt(&family, 1, seed).unwrap();
        for block in (0..8).map(|turn| turn % fewest) {
            let before = search.partitions();
            let undoing = search.recombine(0, block).0;
            prop_assert!(search.partitions()[0].blocks().iter().all(|block| family.constraints.graph.connects(block.iter().copied())));
            let mut undone = search.clone();
            undoing.into_iter().rev().for_each(|one| _ = undone.arrangement.make(one));
            prop_assert_eq!(undone.partitions(), before);
        }
    }

    #[test]
    fn under_an_aim(spec in oracle::specs_of_the_best(8), seed: u64) {
        let (Some(goal), None) = (&spec.goal, spec.extreme) else { return Ok(()) };
        let family = spec.builder().build().unwrap().with_aim(&goal.aim(spec.n)).unwrap();
        let Some(start) = dealt(&family, 1, seed) else { return Ok(()) };
        let search = LocalSearch::from(&family, &start.partitions(), Ledger::new(&family, family.items()), Random::new(seed, 1));
        let terms = family.terms().unwrap();
        // The ledger leaves out wishes that are always met, and gives the least value to a block that has none.
        let error = |search: &LocalSearch| {
            let partition = &search.partitions()[0];
            let (total, blocks) = (terms.total(partition), partition.blocks());
            let unlisted = terms.values.as_ref().map_or(0, |values| {
                values.range()[0] * blocks.iter().filter(|block| values.get(block.iter().copied()).is_none()).count() as i64
            });
            search.arrangement.score() - (total.whole + unlisted) as f64 - total.squares
        };
        let (first, scale) = (error(&search), terms.largest_whole() as f64);
        walk(search, |search| assert!((error(search) - first).abs() < 1e-9 * scale.max(1.0)));
    }

    #[test]
    fn without_tables(spec in oracle::specs_for_any_size(8), seed: u64) {
        if spec.extreme.is_some() {
            return Ok(());
        }
        let plain = spec.builder().with_tables_up_to(0).build().unwrap();
        let family = spec.goal.as_ref().map_or(plain.clone(), |goal| plain.with_aim(&goal.aim(spec.n)).unwrap());
        let Some(start) = dealt(&family, 1, seed) else { return Ok(()) };
        let mut search = LocalSearch::from(&family, &start.partitions(), Ledger::new(&family, family.items()), Random::new(seed, 1));
        let error = |search: &LocalSearch| {
            let total = family.terms().map(|terms| terms.total(&search.partitions()[0])).unwrap_or_default();
            search.arrangement.score() - total.whole as f64 - total.squares
        };
        let (first, tolerance) = (error(&search), 1e-9 * (1.0 + family.terms().map_or(0, |terms| terms.largest_whole()) as f64));
        for _ in 0..20 {
            let LocalSearch { arrangement, moves, random, .. } = &mut search;
            let item = random.index(arrangement.items.len());
            let spot = Spot { round: 0, block: arrangement.rounds[0].block_of[item], item: (random.index(2) > 0).then_some(item) };
            let (wanted, mut all) = (MoveFilter { ceiling: f64::INFINITY, fault: FAULT, counts_score: true, has_swaps: true }, Vec::new());
            moves.scan(arrangement, spot, wanted, |one| {
                all.push(one);
                f64::INFINITY
            });
            if arrangement.ledger.is_none() {
                moves.scan_all(arrangement, spot, wanted, |one| {
                    all.push(one);
                    f64::INFINITY
                });
            }
            for &one in &all {
                let mut after = arrangement.clone();
                after.make(one);
                prop_assert!((cost(&after) - cost(arrangement) - one.cost).abs() <= tolerance);
            }
            random.choose(&all).inspect(|&chosen| _ = arrangement.make(chosen));
            prop_assert!((error(&search) - first).abs() <= tolerance);
            prop_assert!(search.faults() > 0 || spec.allows(search.partitions()[0].labels()));
        }
    }

    #[test]
    fn the_gains_of_going_to_every_block_are_those_of_each_move(spec in oracle::specs_of_the_best(8), seed: u64) {
        let (Some(goal @ oracle::aims::Goal::Wishes(_)), None) = (&spec.goal, spec.extreme) else { return Ok(()) };
        let family = spec.builder().build().unwrap().with_aim(&goal.aim(spec.n)).unwrap();
        let Some(start) = dealt(&family, 1, seed) else { return Ok(()) };
        let search = LocalSearch::from(&family, &start.partitions(), Ledger::new(&family, family.items()), Random::new(seed, 1));
        let Some(Ledger { wishes: Some(wishes), .. }) = &search.arrangement.ledger else { return Ok(()) };
        let block_of = &search.arrangement.rounds[0].block_of;
        let worth = Vec::from_iter((0..wishes.wishers()).map(|wisher| f64::from(1 << wisher)));
        let worth_of_content = |arrangement: &Arrangement| {
            let wishes = arrangement.ledger.as_ref().unwrap().wishes.as_ref().unwrap();
            (0..worth.len()).filter(|&wisher| wishes.is_content(wisher)).map(|wisher| worth[wisher]).sum::<f64>()
        };
        for (item, &own) in block_of.iter().enumerate() {
            let mut gains = Vec::from_iter((0..search.arrangement.sizes.len()).map(|block| (block, 0.0)));
            wishes.add_gains_of_going(item, &worth, block_of, &mut gains);
            for (block, gain) in gains.into_iter().filter(|&(block, _)| block != own) {
                let mut moved = search.arrangement.clone();
                moved.put(0, item, block);
                prop_assert_eq!(gain, worth_of_content(&moved) - worth_of_content(&search.arrangement));
            }
        }
    }

    #[test]
    fn over_rounds(spec in oracle::specs(8), rounds in 1..5usize, allows_repeats: bool, size in 0..4usize, seed: u64) {
        let past = Vec::from_iter((0..spec.n).step_by(2));
        let builder = spec.builder().avoid(&past).avoid(&past[..past.len() / 2]);
        let family = if allows_repeats { builder.allow_repeats() } else { builder }.build().unwrap();
        let Some(mut search) = dealt(&family, rounds, seed) else { return Ok(()) };
        let arrangement = &mut search.arrangement;
        arrangement.odd_turns = (size > 0).then(|| OddTurns::new(&family, &arrangement.items, size, &arrangement.rounds));
        search.allow_repeated_odd_turns(1);
        let repeated = |odd_turns: Vec<u32>| odd_turns.into_iter().map(|odd_turns| u64::from(odd_turns * odd_turns.saturating_sub(1) / 2)).sum::<u64>();
        // What those who are together add is the same in any arrangement.
        let (n, first) = (spec.n, family.past.repeats(spec.n, &search.partitions()) - search.repeats() * u64::from(allows_repeats));
        walk(search, |search| {
            let rounds = search.partitions();
            assert!(!allows_repeats || family.past.repeats(n, &rounds) == first + search.repeats());
            let odd_turns = |rounds| repeated(family.past.odd_turns(n, size, rounds));
            assert!(size == 0 || odd_turns(&rounds) == odd_turns(&[]) + search.repeated_odd_turns());
        });
    }

    #[test]
    fn under_a_symmetry(order in 2..10usize, cycles in 1..4usize, fixed in 0..3usize, blocks in 1..5usize, seed: u64) {
        let symmetry = Symmetry { factors: Symmetry::groups(order).pop().unwrap(), cycles, fixed };
        let n = symmetry.elements();
        let family = Family::builder(n).blocks(blocks.min(n)..=blocks.min(n)).equal().build().unwrap();
        walk(LocalSearch::under(&symmetry, &family, 1 + cycles % 2, Random::new(seed, 0)), |search| {
            let images = (0..order).map(|shift| symmetry.images(shift));
            let moved = |image: &[usize], base: &Partition| family.partition(image.iter().map(|&element| base.labels()[element]).collect(), n);
            let all = Vec::from_iter(images.flat_map(|image| Vec::from_iter(search.partitions().iter().map(|base| moved(&image, base)))));
            assert_eq!(search.repeats() == 0, family.past.repeats(n, &all) == 0);
        });
    }
}
