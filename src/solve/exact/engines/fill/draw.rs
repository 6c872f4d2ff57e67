//! Draws a partition from the states that a count has left.

use super::engine::FillEngine;
use crate::enumerate::Partition;
use crate::problem::Ranges;
use crate::solve::exact::shared::goal::All;
use crate::support::random::Random;
use crate::support::run::Work;

impl<const W: usize> FillEngine<All, W> {
    /// A uniform one of the partitions within `ranges`. They must have
    /// been counted, and there must be one.
    pub fn draw(&mut self, ranges: &Ranges, random: &mut Random) -> Partition {
        self.set_task(&[], ranges);
        let mut work = Work::unlimited();
        let (mut rest, mut depth) = (self.task.rest, 0);
        while !rest.items.is_empty() {
            let total = self.count_of(depth, rest).expect("it has been counted");
            let ticket = random.below_any(&total.value());
            self.enter(depth, rest);
            loop {
                let Some(&filling) = self.levels[depth].waiting.last() else {
                    let has_more = self.next_fillings(depth, &mut work);
                    assert!(matches!(has_more, Ok(true)), "the fillings add up to the total");
                    continue;
                };
                self.add_completions(depth, filling, &mut work).expect("the work has no limit");
                if self.levels[depth].sum.exceeds(&ticket) {
                    rest = filling.rest;
                    break;
                }
                self.levels[depth].waiting.pop();
            }
            depth += 1;
        }
        let mut blocks = self.blocks_of(depth);
        // Each filling stood for every choice among the items of a profile.
        for item in self.masks.profiles_in(self.masks.all) {
            random.shuffle(&mut blocks[self.masks.items.profile[item].clone()]);
        }
        self.family.partition_of_items(&blocks)
    }
}
