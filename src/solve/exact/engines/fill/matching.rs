//! Blocks of at most two are a matching, so whether they can be completed is quick to decide.

use petgraph::algo::maximum_matching;
use petgraph::graph::{NodeIndex, UnGraph};

use super::engine::FillEngine;
use crate::enumerate::Partition;
use crate::problem::Ranges;
use crate::solve::exact::shared::goal::Any;
use crate::solve::exact::shared::set::Set;
use crate::support::run::{NotDone, Outcome, Verdict, Work};

/// The steps for each two elements that are left.
const PAIR_STEPS: u64 = 10;

impl<const W: usize> FillEngine<Any, W> {
    /// As [`FillEngine::find`], by Edmonds's maximum matching.
    pub fn match_pairs(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Outcome<Partition> {
        // Groups that are not alike would have to be matched to the pairs as well.
        if self.slots.at(0).sizes.most > 2 || self.slots.classes.len() > 1 {
            return Err(NotDone::Inapplicable);
        }
        work.pay_ahead(PAIR_STEPS * ((self.family.elements() - labels.len()) as u64).pow(2))?;
        let blocks = self.matched_blocks(labels, ranges);
        Ok(Verdict::of_whole_search(blocks).map(|blocks| self.completion(labels, blocks)))
    }

    /// The block of each item that is left, or `None` if there is no completion.
    fn matched_blocks(&mut self, labels: &[u32], ranges: &Ranges) -> Option<Vec<usize>> {
        if !self.set_task(labels, ranges) {
            return None;
        }
        let (task, items) = (&self.task, &self.masks.items);
        // The nodes are the open blocks, then the items left, then a blank for each of those
        // that may stay alone.
        let open = task.open.len();
        let left: Vec<usize> = task.rest.items.iter().collect();
        let nodes = open + left.len();
        let totals = |node: usize| {
            if node < open {
                task.totals_of(task.open[node].label)
            } else {
                items.amounts(left[node - open])
            }
        };
        let partners = |node: usize| {
            if node < open {
                task.open[node].partners
            } else {
                self.masks.partners[left[node - open]]
            }
        };
        let members = |node: usize| match task.open.get(node) {
            Some(open) => open.members,
            None => Set::from_iter([left[node - open]]),
        };
        let mut pair = vec![0; task.ranges.len()];
        let mut fits = |a: &[u64], b: &[u64]| {
            pair.copy_from_slice(a);
            pair.iter_mut().zip(b).for_each(|(total, amount)| *total += amount);
            task.ranges[0].contains(pair[0]) && task.accepts(&self.masks, 0, &pair)
        };

        // With a nodes alone there are (nodes + a)/2 blocks.
        let wanted = self.slots.at(task.rest.stage).blocks;
        let most_alone = (2 * wanted.most.min(nodes as u64) as usize).checked_sub(nodes)?;
        let spare_blanks =
            most_alone.checked_sub((2 * wanted.least as usize).saturating_sub(nodes))?;
        let mut edges = Vec::new();
        for a in 0..nodes {
            let partners = partners(a) & self.masks.next_to(members(a));
            let is_partner = |&b: &usize| {
                partners.contains(left[b - open])
                    && fits(totals(a), totals(b))
                    && self.masks.is_listed(members(a) | members(b))
            };
            edges.extend((open.max(a + 1)..nodes).filter(is_partner).map(|b| (a, b)));
            if fits(totals(a), &[]) && self.masks.may_close(members(a)) {
                edges.extend((0..most_alone).map(|blank| (a, nodes + blank)));
            }
        }
        // Blanks that are not needed pair off among themselves.
        edges.extend((0..spare_blanks / 2).map(|pair| (nodes + 2 * pair, nodes + 2 * pair + 1)));
        let mut graph = UnGraph::<(), ()>::default();
        for _ in 0..nodes + most_alone {
            graph.add_node(());
        }
        graph.extend_with_edges(edges.into_iter().map(|(a, b)| (a as u32, b as u32)));
        let matching = maximum_matching(&graph);
        if !matching.is_perfect() {
            return None;
        }
        let mut blocks = self.blocks_of(0);
        let mut new_label = task.new_labels(&self.slots);
        for (node, &item) in (open..).zip(&left) {
            blocks[item] = match matching.mate(NodeIndex::new(node)).map_or(node, NodeIndex::index)
            {
                mate if mate < open => task.open[mate].label,
                mate if mate < node => blocks[left[mate - open]],
                _ => new_label(0),
            };
        }
        Some(blocks)
    }
}
