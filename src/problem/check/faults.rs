//! What is wrong with one partition by each restriction, as that was given.

use std::cell::OnceCell;
use std::ops::{Bound, RangeBounds};

use super::breach::Fault;
use super::crossing::crossing;
use crate::enumerate::{Bounds, Partition, Span, span};
use crate::problem::build::OwnSizes;
use crate::problem::constraints::{QuotaCounts, WantedMean, WantedSum};
use crate::problem::{Clusters, Family, Restriction, Tag};
use crate::support::error::{Mention, Reason, in_a_row, several};

/// The members by which a block is named.
const SHOWN: usize = 8;

pub struct Faults<'a> {
    family: &'a Family,
    labels: &'a [u32],
    blocks: Vec<Vec<usize>>,
    clusters: OnceCell<Clusters>,
}

impl<'a> Faults<'a> {
    pub fn new(family: &'a Family, partition: &'a Partition) -> Self {
        let (labels, blocks) = (partition.labels(), partition.blocks());
        Self { family, labels, blocks, clusters: OnceCell::new() }
    }

    pub fn of(&self, restriction: Restriction) -> Vec<Fault> {
        let (given, untagged) = (&self.family.given, Tag::default());
        let (contents, tag) = (&given.contents, given.tag(restriction).unwrap_or(&untagged));
        let numbers = &contents.numbers;
        match restriction {
            Restriction::Sizes => self.of_common_sizes(),
            Restriction::GroupSize(group) => self.of_own_sizes(group),
            Restriction::Blocks => self.of_block_count(),
            Restriction::Shape => self.of_shape(),
            Restriction::Equal => self.of_equal_sizes(),
            Restriction::Together(at) => self.of_together(&contents.together[at]),
            Restriction::Apart(at) => {
                self.of_meetings(contents.apart.get(at), |element| element, "must be apart")
            }
            Restriction::Avoid(at) => {
                let clusters = self.clusters.get_or_init(|| given.clusters());
                self.of_meetings(
                    contents.have_met.get(at),
                    |one| clusters.leader(one),
                    "have met before",
                )
            }
            Restriction::Pin(at) => self.of_pin(at),
            Restriction::Quota(at) => self.of_quota(&contents.quotas[at]),
            Restriction::Spread(at) => self.of_spread(&contents.spreads[at], tag),
            Restriction::Within(at) => self.of_within(&contents.withins[at], tag),
            Restriction::Sum => {
                let sums = numbers.weights.iter().zip(numbers.sum);
                sums.flat_map(|(weights, range)| self.of_sums(weights, |_| range, tag)).collect()
            }
            Restriction::SumOf(at) => {
                let WantedSum { weights, range, by_group } = &numbers.sums[at];
                self.of_sums(weights, |group| *by_group.get(group).unwrap_or(range), tag)
            }
            Restriction::MeanOf(at) => self.of_means(&numbers.means[at], tag),
            Restriction::Connected => self.of_graph(),
            Restriction::Noncrossing => self.of_crossing(),
            Restriction::Among => self.of_each_block(|block| {
                let is_listed =
                    self.family.constraints.listed.has(self.blocks[block].iter().copied());
                (!is_listed).then(|| "is not one of the blocks that are allowed".into())
            }),
            Restriction::Rounds => Vec::new(),
        }
    }

    fn mention(&self, label: usize) -> Mention {
        let (shown, more) = self.blocks[label].split_at(self.blocks[label].len().min(SHOWN));
        let is_group = self.family.sizes.groups.is_some();
        Mention::Block { label, is_group, members: shown.to_vec(), more: more.len() }
    }

    fn of_block(&self, block: usize, text: String) -> Fault {
        (self.blocks[block].clone(), Reason::of(format!("@ {text}"), vec![self.mention(block)]))
    }

    /// `fault` says what is wrong with the block of a label, if anything.
    fn of_each_block(&self, fault: impl Fn(usize) -> Option<String>) -> Vec<Fault> {
        (0..self.blocks.len())
            .filter_map(|block| Some(self.of_block(block, fault(block)?)))
            .collect()
    }

    fn of_common_sizes(&self) -> Vec<Fault> {
        let sizes = &self.family.given.sizes;
        let range = Span::of(sizes.bounds.lo, sizes.bounds.hi);
        self.of_each_block(|block| match sizes.group_sizes.contains_key(&block) {
            true => None,
            false => size_fault(self.blocks[block].len(), range, sizes.is_allowed.as_deref()),
        })
    }

    fn of_own_sizes(&self, group: usize) -> Vec<Fault> {
        let size = self.blocks[group].len();
        let fault = match &self.family.given.sizes.group_sizes[&group] {
            OwnSizes::Range(range) => size_fault(size, *range, None),
            OwnSizes::Listed(is_allowed) => size_fault(size, Span::ANY, Some(is_allowed)),
        };
        Vec::from_iter(fault.map(|text| self.of_block(group, text)))
    }

    fn of_block_count(&self) -> Vec<Fault> {
        let (Bounds { fewest, most, .. }, count) =
            (&self.family.given.sizes.bounds, self.blocks.len());
        of_whole(!(*fewest..=*most).contains(&count), || {
            format!("it has {}, not {}", several(count, "block"), span(*fewest, *most))
        })
    }

    /// Largest first.
    fn sizes(&self) -> Vec<usize> {
        let mut sizes = Vec::from_iter(self.blocks.iter().map(Vec::len));
        sizes.sort_unstable();
        sizes.reverse();
        sizes
    }

    fn of_shape(&self) -> Vec<Fault> {
        let Some(shape) = &self.family.given.sizes.shape else { return Vec::new() };
        let list = |sizes: &[usize]| in_a_row(sizes.iter().map(usize::to_string).collect());
        let sizes = self.sizes();
        of_whole(sizes != *shape, || format!("its sizes are {}, not {}", list(&sizes), list(shape)))
    }

    fn of_equal_sizes(&self) -> Vec<Fault> {
        let sizes = if self.family.given.sizes.equal { self.sizes() } else { Vec::new() };
        let [most, .., least] = sizes[..] else { return Vec::new() };
        of_whole(most > least + 1, || format!("its sizes run from {least} to {most}"))
    }

    /// Some elements, in a list for each block that has any.
    fn by_block(&self, elements: &[usize]) -> Vec<Vec<usize>> {
        let mut sorted = elements.to_vec();
        sorted.sort_unstable_by_key(|&element| (self.labels[element], element));
        sorted.chunk_by(|&a, &b| self.labels[a] == self.labels[b]).map(<[_]>::to_vec).collect()
    }

    fn of_together(&self, rule: &[usize]) -> Vec<Fault> {
        let text = match self.by_block(rule).len() {
            0 | 1 => return Vec::new(),
            blocks if blocks == rule.len() => "@ must be together, but are apart".into(),
            blocks => format!("@ must be together, but are in {blocks} different blocks"),
        };
        vec![(rule.to_vec(), Reason::of(text, vec![Mention::Elements(rule.to_vec())]))]
    }

    /// Those of one `cluster` may meet.
    fn of_meetings(
        &self,
        rule: &[usize],
        cluster: impl Fn(usize) -> usize,
        why: &str,
    ) -> Vec<Fault> {
        let mut meetings = self.by_block(rule);
        meetings.retain(|met| met.iter().any(|&other| cluster(other) != cluster(met[0])));
        let fault = |met: Vec<usize>| {
            let reason = Reason::of(
                format!("@ {why}, but are together"),
                vec![Mention::Elements(met.clone())],
            );
            (met, reason)
        };
        meetings.into_iter().map(fault).collect()
    }

    fn of_pin(&self, at: usize) -> Vec<Fault> {
        let pin = &self.family.given.contents.pins[at];
        let fault = |members: Vec<usize>| {
            let group = self.labels[members[0]] as usize;
            let mentions = vec![Mention::Elements(members.clone()), Mention::group(group)];
            let is_astray = pin.groups.contains(&group) != pin.is_in;
            is_astray.then(|| (members, Reason::of("@ may not be in @", mentions)))
        };
        self.by_block(&pin.elements).into_iter().filter_map(fault).collect()
    }

    /// How many of these each block has.
    fn counts(&self, elements: &[usize]) -> Vec<usize> {
        let mut counts = vec![0; self.blocks.len()];
        elements.iter().for_each(|&element| counts[self.labels[element] as usize] += 1);
        counts
    }

    fn of_quota(&self, (members, allowed): &(Vec<usize>, QuotaCounts)) -> Vec<Fault> {
        let counts = self.counts(members);
        self.of_each_block(|block| {
            let fault = match allowed {
                QuotaCounts::Range(range) => outside(counts[block], *range, None),
                QuotaCounts::Listed(is_allowed) => {
                    outside(counts[block], Span::ANY, Some(is_allowed))
                }
            };
            Some(format!("has {} of them, {}", counts[block], fault?))
        })
    }

    fn of_spread(&self, categories: &[Vec<usize>], tag: &Tag) -> Vec<Fault> {
        let (blocks, mut faults) = (self.blocks.len(), Vec::new());
        // A large block may fail for many categories, and its members need be given only once.
        let mut is_given = vec![false; blocks];
        for (place, category) in categories.iter().enumerate() {
            let (least, most) = (category.len() / blocks, category.len().div_ceil(blocks));
            let share =
                if least == most { least.to_string() } else { format!("{least} or {most}") };
            let present = |members: Vec<usize>| (self.labels[members[0]] as usize, members.len());
            // Categories and blocks may both be many, but not if each block needs some of each.
            let counts = match least {
                0 => Vec::from_iter(self.by_block(category).into_iter().map(present)),
                _ => Vec::from_iter(self.counts(category).into_iter().enumerate()),
            };
            for (block, count) in counts {
                if !(least..=most).contains(&count) {
                    let mut reason =
                        Reason::of(format!("@ has {count}"), vec![self.mention(block)]);
                    reason.push(" ", category_in_words(tag, place, category));
                    reason.push(", ", Reason::new(format!("and its share is {share}")));
                    let is_new = !std::mem::replace(&mut is_given[block], true);
                    faults.push((
                        if is_new { self.blocks[block].clone() } else { Vec::new() },
                        reason,
                    ));
                }
            }
        }
        faults
    }

    fn of_within(&self, categories: &[Vec<usize>], tag: &Tag) -> Vec<Fault> {
        // By block: each category that it has, with how many.
        let mut mixes = vec![Vec::new(); self.blocks.len()];
        for (place, category) in categories.iter().enumerate() {
            for members in self.by_block(category) {
                mixes[self.labels[members[0]] as usize].push((place, members.len()));
            }
        }
        let fault = |(block, mix): (usize, &Vec<(usize, usize)>)| {
            let mut reason = Reason::of("@ mixes", vec![self.mention(block)]);
            for (turn, &(place, count)) in mix.iter().enumerate() {
                reason.push(if turn == 0 { " " } else { " and " }, Reason::new(count.to_string()));
                reason.push(" ", category_in_words(tag, place, &categories[place]));
            }
            (self.blocks[block].clone(), reason)
        };
        mixes.iter().enumerate().filter(|(_, mix)| mix.len() > 1).map(fault).collect()
    }

    fn of_sums(&self, weights: &[u64], range: impl Fn(usize) -> Span, tag: &Tag) -> Vec<Fault> {
        self.of_each_block(|block| {
            let range = range(block);
            let sum = self.blocks[block].iter().map(|&member| weights[member]).sum();
            let shown = match units_in_one(tag) {
                1.0 => u64::to_string(&sum),
                units => to_digits(sum as f64 / units, 15),
            };
            (!range.contains(sum))
                .then(|| format!("has a sum of {shown}, {}", too(sum < range.least)))
        })
    }

    fn of_means(&self, WantedMean { values, ends }: &WantedMean, tag: &Tag) -> Vec<Fault> {
        self.of_each_block(|block| {
            let own = || self.blocks[block].iter().filter_map(|&member| values[member]);
            let size = Some(own().count() as i128).filter(|&size| size > 0)?;
            let sum: i128 = own().map(i128::from).sum();
            let [least, most] = ends.map(|end| end.map(|end| i128::from(end) * size));
            (!(least, most).contains(&sum)).then(|| {
                let mean = to_digits(sum as f64 / size as f64 / units_in_one(tag), 7);
                format!("has a mean of {mean}, {}", too(!(least, Bound::Unbounded).contains(&sum)))
            })
        })
    }

    fn of_graph(&self) -> Vec<Fault> {
        let graph = &self.family.constraints.graph;
        let fault = |block: &Vec<usize>| {
            let pieces = graph.pieces(block.iter().copied());
            let firsts = Vec::from_iter(pieces.into_iter().map(|(first, _)| first));
            let text = "@ share a block, and are not connected within it";
            (firsts.len() > 1)
                .then(|| (block.clone(), Reason::of(text, vec![Mention::Elements(firsts)])))
        };
        self.blocks.iter().filter_map(fault).collect()
    }

    fn of_crossing(&self) -> Vec<Fault> {
        let text = "the block of @ and @ crosses that of @ and @";
        let four = crossing(self.labels, self.blocks.len());
        Vec::from_iter(four.map(|four| (four.to_vec(), Reason::about(&four, text))))
    }
}

fn of_whole(is_broken: bool, text: impl FnOnce() -> String) -> Vec<Fault> {
    Vec::from_iter(is_broken.then(|| (Vec::new(), Reason::new(text()))))
}

fn size_fault(size: usize, range: Span, is_allowed: Option<&[bool]>) -> Option<String> {
    let fault = outside(size, range, is_allowed)?;
    Some(format!("has {}, {fault}", several(size, "member")))
}

/// What is wrong with a count, if anything.
fn outside(count: usize, range: Span, is_allowed: Option<&[bool]>) -> Option<String> {
    match count as u64 {
        count if count < range.least => Some(format!("and the least is {}", range.least)),
        count if count > range.most => Some(format!("and the most is {}", range.most)),
        _ => is_allowed.filter(|list| !list[count]).map(|_| "which is not allowed".into()),
    }
}

fn too(is_low: bool) -> &'static str {
    if is_low { "which is too low" } else { "which is too high" }
}

fn units_in_one(tag: &Tag) -> f64 {
    10f64.powi(tag.places as i32) * tag.denominator.map_or(1.0, |number| number.get() as f64)
}

fn to_digits(number: f64, digits: usize) -> String {
    let rounded = format!("{:.*e}", digits - 1, number);
    rounded.parse::<f64>().map_or(rounded, |number| number.to_string())
}

fn category_in_words(tag: &Tag, place: usize, members: &[usize]) -> Reason {
    match tag.categories.get(place) {
        Some(phrase) => Reason::of("@", vec![Mention::Text(phrase.clone())]),
        None => Reason::about(&members[..1], "of the same kind as @"),
    }
}
