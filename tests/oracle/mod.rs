//! The slow, obvious answers that everything is held against: generate all, then filter.
// Each test crate uses its own share of this.
#![allow(dead_code)]

pub mod aims;
pub mod contents;
pub mod values;

use std::cmp::Ordering;

use dpart::{Builder, Family, Format, Partition};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use aims::Goal;
use contents::Contents;

pub const FORMATS: [(Format, &str); 4] = [
    (Format::Rgs, "rgs"),
    (Format::Blocks, "blocks"),
    (Format::Json, "json"),
    (Format::Bytes, "bytes"),
];

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2021), failure_persistence: None, ..Config::default() }
}

#[derive(Clone, Debug)]
pub struct Spec {
    pub n: usize,
    pub sizes: (usize, usize),
    /// Sizes that no block may have.
    pub gaps: Vec<usize>,
    pub blocks: (usize, usize),
    pub shape: Option<Vec<usize>>,
    /// Named groups, if there are any, and the sizes of those that have their own.
    pub groups: Vec<Option<(usize, usize)>>,
    /// Sizes that those groups may not have which have their own.
    pub group_gaps: Vec<usize>,
    /// Those of each value, if the set is a multiset.
    pub copies: Vec<usize>,
    pub is_noncrossing: bool,
    pub together: Vec<Vec<usize>>,
    pub apart: Vec<Vec<usize>>,
    pub contents: Contents,
    /// Only the fewest blocks, or with `Greater` the most, and then only the best by the goal.
    pub extreme: Option<Ordering>,
    pub goal: Option<Goal>,
}

impl Spec {
    pub fn delta(n: usize, delta: usize) -> Self {
        let (sizes, blocks) = ((delta + 1, usize::MAX), (0, usize::MAX));
        Self {
            n,
            sizes,
            gaps: Vec::new(),
            blocks,
            shape: None,
            groups: Vec::new(),
            group_gaps: Vec::new(),
            copies: Vec::new(),
            is_noncrossing: false,
            together: Vec::new(),
            apart: Vec::new(),
            contents: Contents::default(),
            extreme: None,
            goal: None,
        }
    }

    pub fn family_without_goal(&self) -> Family {
        let builder = match self.extreme {
            Some(Ordering::Less) => self.builder().fewest_blocks().unwrap(),
            Some(_) => self.builder().most_blocks().unwrap(),
            None => self.builder(),
        };
        builder.build().unwrap()
    }

    pub fn family(&self) -> Family {
        let family = self.family_without_goal();
        self.goal.iter().fold(family, |family, goal| family.best(&goal.aim(self.n)).unwrap())
    }

    /// Values take the place of any list. They are one too where the number of blocks comes first.
    pub fn with_goal(&self, goal: Goal) -> Self {
        let mut spec = self.clone();
        if let Goal::Values(values) = &goal {
            spec.contents.listed = spec.extreme.map(|_| values.clone());
        }
        Self { goal: Some(goal), ..spec }
    }

    pub fn builder(&self) -> Builder {
        let mut builder = Family::builder(self.n).min_size(self.sizes.0).max_size(self.sizes.1);
        if !self.gaps.is_empty() {
            builder = builder.sizes(|size| !self.gaps.contains(&size));
        }
        builder = builder.blocks(self.blocks.0..=self.blocks.1);
        builder = self.shape.iter().fold(builder, |builder, shape| builder.shape(shape));
        if !self.copies.is_empty() {
            builder = builder.multiset(&self.copies);
        }
        if self.is_noncrossing {
            builder = builder.noncrossing();
        }
        if !self.groups.is_empty() {
            builder = builder.groups(self.groups.len());
        }
        for (group, own) in self.groups.iter().enumerate() {
            builder = match *own {
                None => builder,
                Some((lo, hi)) if self.group_gaps.is_empty() => builder.group_size(group, lo..=hi),
                Some(own) => builder.group_size_where(group, |size| self.allows_own(own, size)),
            };
        }
        builder = self.together.iter().fold(builder, |builder, rule| builder.together(rule));
        self.contents.add_to(self.apart.iter().fold(builder, |builder, rule| builder.apart(rule)))
    }

    /// All but what depends on the other partitions, such as a balance.
    pub fn allows(&self, labels: &[u32]) -> bool {
        let (shape, blocks) = (shape_of(labels), self.blocks_of(labels));
        let has_allowed_size = |(label, block): (usize, &Vec<usize>)| match self.groups.get(label) {
            Some(&Some(own)) => self.allows_own(own, block.len()),
            _ => self.allows_size(block.len()),
        };
        let distinct = |rule: &Vec<usize>| {
            rule.iter()
                .map(|&element| labels[element])
                .collect::<std::collections::BTreeSet<_>>()
                .len()
        };
        blocks.iter().enumerate().all(has_allowed_size)
            && (self.blocks.0..=self.blocks.1).contains(&shape.len())
            && self.shape.as_ref().is_none_or(|wanted| *wanted == shape)
            && self.together.iter().all(|rule| distinct(rule) == 1)
            && self.apart.iter().all(|rule| distinct(rule) == rule.len())
            && !(self.is_noncrossing && has_crossing(labels))
            && self.contents.allow(&blocks)
            && !matches!(&self.goal, Some(Goal::Values(values)) if !values.allow(&blocks))
    }

    /// Whether nothing about the block alone rules it out, as far as every group has it.
    pub fn allows_block(&self, block: &[usize]) -> bool {
        let inside = |rule: &Vec<usize>| rule.iter().filter(|one| block.contains(one)).count();
        let fits_own = |own: &(usize, usize)| self.allows_own(*own, block.len());
        let (spreads, pins) = Default::default();
        (self.groups.iter().flatten().any(fits_own) || self.allows_size(block.len()))
            && self.shape.iter().all(|shape| shape.contains(&block.len()))
            && self.together.iter().all(|rule| [0, rule.len()].contains(&inside(rule)))
            && self.apart.iter().all(|rule| inside(rule) <= 1)
            && Contents { spreads, pins, ..self.contents.clone() }.allow(&[block.to_vec()])
    }

    pub fn allows_own(&self, (lo, hi): (usize, usize), size: usize) -> bool {
        (lo..=hi).contains(&size) && !self.group_gaps.contains(&size)
    }

    fn allows_size(&self, size: usize) -> bool {
        (self.sizes.0.max(1)..=self.sizes.1).contains(&size) && !self.gaps.contains(&size)
    }

    /// Every string of labels that a [`Partition`] of this set can have, in order.
    pub fn candidates(&self) -> Vec<Vec<u32>> {
        if self.groups.is_empty() {
            return all_partitions(self.n);
        }
        let extend = |labels: &Vec<u32>| {
            Vec::from_iter(
                (0..self.groups.len() as u32).map(|label| [&labels[..], &[label]].concat()),
            )
        };
        (0..self.n).fold(vec![Vec::new()], |strings, _| strings.iter().flat_map(extend).collect())
    }

    /// What is left of a multiset's partition once copies are not told apart.
    pub fn values_in_blocks(&self, labels: &[u32]) -> Vec<Vec<usize>> {
        let values = Vec::from_iter(
            self.copies.iter().enumerate().flat_map(|(value, &count)| vec![value; count]),
        );
        let mut blocks = blocks_of(labels);
        blocks.iter_mut().flatten().for_each(|element| *element = values[*element]);
        blocks.sort();
        blocks
    }

    /// Connected in a grid, which is numbered row by row.
    pub fn may_be_large(&self) -> bool {
        let contents = &self.contents;
        self.n > 0
            && self.copies.is_empty()
            && !self.is_noncrossing
            && !matches!(self.goal, Some(Goal::Values(_)))
            && contents.edges.is_none()
            && contents.listed.is_none()
    }

    pub fn grid(rows: usize, columns: usize) -> Self {
        let n = rows * columns;
        let across = (0..n).filter(|cell| cell % columns > 0).map(|cell| [cell - 1, cell]);
        let edges = across.chain((columns..n).map(|cell| [cell - columns, cell])).collect();
        Self {
            contents: Contents { edges: Some(edges), ..Contents::default() },
            ..Self::delta(n, 0)
        }
    }

    pub fn noncrossing(n: usize) -> Self {
        Self { is_noncrossing: true, ..Self::delta(n, 0) }
    }

    pub fn multiset(copies: &[usize]) -> Self {
        Self { copies: copies.to_vec(), ..Self::delta(copies.iter().sum(), 0) }
    }

    pub fn partition(&self, labels: &[u32]) -> Partition {
        match self.groups.len() {
            0 => Partition::from_labels(labels).unwrap(),
            groups => Partition::in_groups(groups, labels).unwrap(),
        }
    }

    pub fn blocks_of(&self, labels: &[u32]) -> Vec<Vec<usize>> {
        let mut blocks = blocks_of(labels);
        blocks.resize(blocks.len().max(self.groups.len()), Vec::new());
        blocks
    }

    /// As [`line`], with named groups called by their labels.
    pub fn line(&self, labels: &[u32], format: Format, base: usize) -> Vec<u8> {
        let groups = |written: &dyn Fn(usize, String) -> String| {
            let members = |block: &[usize]| {
                Vec::from_iter(block.iter().map(|e| (e + base).to_string())).join(",")
            };
            Vec::from_iter(
                (base..)
                    .zip(self.blocks_of(labels))
                    .map(|(name, block)| written(name, members(&block))),
            )
        };
        match format {
            _ if self.groups.is_empty() => line(labels, format, base),
            Format::Blocks => {
                format!("{}\n", groups(&|name, all| format!("{name}={{{all}}}")).join(" ")).into()
            }
            Format::Json => {
                format!("{{{}}}\n", groups(&|name, all| format!("\"{name}\":[{all}]")).join(","))
                    .into()
            }
            _ => line(labels, format, base),
        }
    }

    /// All that the goal chooses among.
    pub fn contenders(&self) -> Vec<Vec<u32>> {
        let mut allowed = self.candidates();
        allowed.retain(|labels| self.allows(labels));
        if !self.copies.is_empty() {
            let mut seen = std::collections::BTreeSet::new();
            allowed.retain(|labels| seen.insert(self.values_in_blocks(labels)));
        }
        if let Some(extreme) = self.extreme {
            let blocks = |labels: &Vec<u32>| shape_of(labels).len();
            let best =
                allowed.iter().map(blocks).reduce(|a, b| if a.cmp(&b) == extreme { a } else { b });
            allowed.retain(|labels| Some(blocks(labels)) == best);
        }
        allowed
    }

    pub fn partitions(&self) -> Vec<Vec<u32>> {
        let mut allowed = self.contenders();
        if let Some(goal) = &self.goal {
            let merit = |labels: &Vec<u32>| goal.merit(&self.blocks_of(labels));
            let best = allowed.iter().map(merit).reduce(|a, b| if a > b { a } else { b });
            allowed.retain(|labels| aims::ties(merit(labels), best.unwrap()));
        }
        let gap = |labels: &Vec<u32>| self.contents.gap(&self.blocks_of(labels));
        let least = allowed.iter().map(gap).min();
        allowed.retain(|labels| !self.contents.balance || Some(gap(labels)) == least);
        allowed
    }
}

/// In lexicographic order.
pub fn pairs(n: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..n).flat_map(move |a| (a + 1..n).map(move |b| [a, b]))
}

fn has_crossing(labels: &[u32]) -> bool {
    let crosses = |a: usize, b: usize, c: usize, d: usize| {
        labels[a] == labels[c] && labels[b] == labels[d] && labels[a] != labels[b]
    };
    (0..labels.len()).any(|d| (0..d).any(|c| (0..c).any(|b| (0..b).any(|a| crosses(a, b, c, d)))))
}

/// Every restricted growth string of length n, in order.
pub fn all_partitions(n: usize) -> Vec<Vec<u32>> {
    let extend = |labels: &Vec<u32>| {
        let new = labels.iter().max().map_or(0, |last| last + 1);
        (0..=new).map(|label| [&labels[..], &[label]].concat()).collect::<Vec<_>>()
    };
    (0..n).fold(vec![Vec::new()], |strings, _| strings.iter().flat_map(extend).collect())
}

fn blocks_of(labels: &[u32]) -> Vec<Vec<usize>> {
    let members = |label| (0..labels.len()).filter(|&element| labels[element] == label).collect();
    (0..labels.iter().max().map_or(0, |last| last + 1)).map(members).collect()
}

pub fn shape_of(labels: &[u32]) -> Vec<usize> {
    let mut shape: Vec<usize> = blocks_of(labels).iter().map(Vec::len).collect();
    shape.sort_by(|a, b| b.cmp(a));
    shape
}

/// A partition in a format, with numbers from `base`.
pub fn line(labels: &[u32], format: Format, base: usize) -> Vec<u8> {
    let text =
        |numbers: &[usize]| numbers.iter().map(|n| (n + base).to_string()).collect::<Vec<_>>();
    let blocks = |open: &str, close: &str| {
        let written = |block: &Vec<usize>| format!("{open}{}{close}", text(block).join(","));
        blocks_of(labels).iter().map(written).collect::<Vec<_>>()
    };
    let line = match format {
        Format::Rgs => {
            text(&labels.iter().map(|&label| label as usize).collect::<Vec<_>>()).join(" ")
        }
        Format::Blocks => blocks("{", "}").join(" "),
        Format::Json => format!("[{}]", blocks("[", "]").join(",")),
        _ => return labels.iter().map(|&label| (label as usize + base) as u8).collect(),
    };
    (line + "\n").into_bytes()
}

/// Any mix of restrictions on up to `largest` elements, contradictory ones included.
pub fn specs(largest: usize) -> impl Strategy<Value = Spec> {
    // Unboxed, the nested strategies outgrow a test thread's stack.
    prop_oneof![specs_of_sizes_and_rules(largest).boxed(), specs_with_contents(largest).boxed()]
}

/// As [`specs`], and also multisets, noncrossing partitions and lists of blocks.
pub fn all_specs(largest: usize) -> impl Strategy<Value = Spec> {
    prop_oneof![
        6 => specs(largest).boxed(),
        2 => specs_of_multisets(largest).boxed(),
        1 => specs_without_crossings(largest).boxed(),
        1 => specs_on_graphs(largest).boxed(),
        2 => specs_of_listed_blocks(largest).boxed(),
    ]
}

/// Any restrictions that go with a list of blocks, and often none.
pub fn specs_for_values(largest: usize) -> impl Strategy<Value = Spec> {
    prop_oneof![
        2 => (0..=largest).prop_map(|n| Spec::delta(n, 0)).boxed(),
        6 => specs(largest).boxed(),
        1 => specs_without_crossings(largest).boxed(),
        1 => specs_on_graphs(largest).boxed(),
    ]
}

pub fn specs_of_listed_blocks(largest: usize) -> impl Strategy<Value = Spec> {
    specs_for_values(largest).prop_flat_map(|spec| {
        values::values_within(spec.n, &[(0, 0)]).prop_map(move |listed| Spec {
            contents: Contents { listed: Some(listed), ..spec.contents.clone() },
            ..spec.clone()
        })
    })
}

pub fn specs_without_crossings(largest: usize) -> impl Strategy<Value = Spec> {
    specs_of_unnamed_blocks(largest).prop_map(|spec| Spec {
        is_noncrossing: true,
        together: Vec::new(),
        apart: Vec::new(),
        ..spec
    })
}

/// With a graph, and no more than a sweep can keep track of.
pub fn specs_on_graphs(largest: usize) -> impl Strategy<Value = Spec> {
    let sizes = specs_of_unnamed_blocks(largest).prop_map(|spec| Spec {
        together: Vec::new(),
        apart: Vec::new(),
        ..spec
    });
    with_contents(sizes).prop_flat_map(|spec| {
        contents::edges_around(spec.n, vec![(0..spec.n).collect()]).prop_map(move |edges| {
            let (spreads, withins) = Default::default();
            let contents =
                Contents { edges: Some(edges), spreads, withins, ..spec.contents.clone() };
            Spec { contents, ..spec.clone() }
        })
    })
}

/// The best by an aim, or those with the fewest or the most blocks, or both.
pub fn specs_of_the_best(largest: usize) -> impl Strategy<Value = Spec> {
    let extreme =
        prop::option::weighted(0.3, prop::sample::select(vec![Ordering::Less, Ordering::Greater]));
    (all_specs(largest).boxed(), extreme, prop::bool::weighted(0.7)).prop_flat_map(
        |(mut spec, extreme, both)| {
            if spec.groups.is_empty() && extreme.is_some() {
                (spec.extreme, spec.blocks) = (extreme, (0, usize::MAX));
            }
            let has_goal = spec.copies.is_empty() && (both || spec.extreme.is_none());
            if has_goal && std::mem::take(&mut spec.contents.balance) {
                spec.contents.sum.get_or_insert((0, u64::MAX));
            }
            let goals = match spec.is_noncrossing {
                true => values::values(spec.n).prop_map(Goal::Values).boxed(),
                false => aims::goals(spec.n, spec.groups.len()),
            };
            goals.prop_map(move |goal| if has_goal { spec.with_goal(goal) } else { spec.clone() })
        },
    )
}

/// Mostly ones that some partition meets, as their ranges are drawn around one.
pub fn specs_with_contents(largest: usize) -> impl Strategy<Value = Spec> {
    with_contents(specs_of_sizes_and_rules(largest))
}

pub fn specs_of_groups_with_contents(largest: usize) -> impl Strategy<Value = Spec> {
    let fits = |spec: &Spec| spec.family().why_empty().is_none();
    with_contents(specs_of_groups(largest).prop_filter("it has no partition", fits))
}

fn with_contents(specs: impl Strategy<Value = Spec>) -> impl Strategy<Value = Spec> {
    (specs, any::<u64>()).prop_flat_map(|(spec, seed)| {
        let loose = Spec::delta(spec.n, 0);
        let draw =
            |spec: &Spec| Some((spec.clone(), spec.family().sampler(seed).ok()?.draw(0).ok()?));
        let (spec, model) = draw(&spec).or_else(|| draw(&loose)).unwrap();
        let blocks = model.blocks();
        let count = blocks.len();
        contents::around(spec.n, blocks, !spec.groups.is_empty()).prop_map(move |contents| {
            let is_free = contents.spreads.is_empty() || !spec.groups.is_empty();
            let blocks = if is_free { spec.blocks } else { (count, count) };
            Spec { blocks, contents, ..spec.clone() }
        })
    })
}

pub fn specs_of_sizes_and_rules(largest: usize) -> impl Strategy<Value = Spec> {
    prop_oneof![2 => specs_of_unnamed_blocks(largest), 1 => specs_of_groups(largest.min(6))]
}

pub fn specs_of_multisets(largest: usize) -> impl Strategy<Value = Spec> {
    let ends = (1..8u32).prop_flat_map(move |chance| {
        prop::collection::vec(prop::bool::weighted(f64::from(chance) / 10.0), largest)
    });
    (specs_of_unnamed_blocks(largest), ends).prop_map(|(spec, ends_value)| Spec {
        copies: ends_value[..spec.n].split_inclusive(|&ends| ends).map(<[bool]>::len).collect(),
        together: Vec::new(),
        apart: Vec::new(),
        ..spec
    })
}

fn specs_of_groups(largest: usize) -> impl Strategy<Value = Spec> {
    let own = prop::option::of((prop::sample::select(vec![0, 0, 0, 1, 2]), 0..6usize));
    let own = own.prop_map(|own| own.map(|(lo, extra)| (lo, lo + extra)));
    let groups = prop_oneof![
        2 => prop::collection::vec(own.clone(), 1..5),
        1 => (own, 1..5usize).prop_map(|(own, count)| vec![own; count]),
    ];
    let gaps = prop::option::weighted(0.3, prop::collection::vec(1..5usize, 1..3));
    (specs_of_unnamed_blocks(largest), groups, gaps).prop_map(|(spec, groups, gaps)| Spec {
        groups,
        group_gaps: gaps.unwrap_or_default(),
        blocks: (0, usize::MAX),
        shape: None,
        ..spec
    })
}

pub fn specs_of_unnamed_blocks(largest: usize) -> impl Strategy<Value = Spec> {
    use prop::collection::vec;
    use prop::option::weighted;
    (0..=largest, 0..=largest).prop_map(|(a, b)| a.max(b)).prop_flat_map(|n| {
        let range = |least: usize| {
            (weighted(0.4, 0..=least), weighted(0.4, 0..=n)).prop_map(|(start, extra)| {
                (start.unwrap_or(0), extra.map_or(usize::MAX, |extra| start.unwrap_or(0) + extra))
            })
        };
        let shape = weighted(0.25, vec(0..4u32, n)).prop_map(|blocks| {
            let sizes = |blocks: Vec<u32>| {
                let size = |block| blocks.iter().filter(|&&other| other == block).count();
                let mut shape: Vec<usize> = (0..4).map(size).filter(|&size| size > 0).collect();
                shape.sort_by(|a, b| b.cmp(a));
                shape
            };
            blocks.map(sizes)
        });
        let rules = |most: usize| {
            let rule = prop::sample::subsequence((0..n).collect::<Vec<_>>(), n.min(2)..=n.min(3));
            let rules = vec(rule.prop_shuffle(), 0..=if n < 2 { 0 } else { most });
            weighted(0.5, rules).prop_map(Option::unwrap_or_default)
        };
        let gaps = weighted(0.4, vec(1..8usize, 1..5)).prop_map(Option::unwrap_or_default);
        (range(3), gaps, range(5), shape, rules(2), rules(5)).prop_map(
            move |(sizes, gaps, blocks, shape, together, apart)| Spec {
                sizes,
                gaps,
                blocks,
                shape,
                together,
                apart,
                ..Spec::delta(n, 0)
            },
        )
    })
}

/// Thirty pupils in teams of five, with rules that reach to the last of them.
pub fn classroom() -> Spec {
    let together = (0..3).map(|pupil| vec![pupil, 29 - pupil]).collect();
    let apart = (3..10).map(|pupil| vec![pupil, 29 - pupil]).chain([vec![0, 1]]).collect();
    Spec { sizes: (5, 5), together, apart, ..Spec::delta(30, 0) }
}

/// A graph of apart rules with about three in ten of all pairs and no structure to use.
pub fn dense_rules(n: usize) -> Spec {
    let pairs = (0..n).flat_map(|b| (0..b).map(move |a| vec![a, b]));
    let apart = pairs.filter(|pair| {
        (pair[0] * 7919 + pair[1] * pair[1] * 104_729 + pair[0] * pair[1]) % 101 < 30
    });
    Spec { apart: apart.collect(), ..Spec::delta(n, 0) }
}

/// Fails for a fair sampler about once in a million seeds, by Wilson and Hilferty's
/// approximation of the chi-square distribution.
pub fn assert_fits(cells: &[(f64, f64)], spec: &Spec) {
    let statistic: f64 =
        cells.iter().map(|(seen, expected)| (seen - expected).powi(2) / expected).sum();
    let freedom = cells.len() as f64 - 1.0;
    let variance = 2.0 / (9.0 * freedom);
    let z = ((statistic / freedom).cbrt() - (1.0 - variance)) / variance.sqrt();
    assert!(z < 4.75, "z = {z} for {spec:?}");
}

/// Those that a search also takes in a large set, and half of them with an aim.
pub fn specs_for_any_size(largest: usize) -> impl Strategy<Value = Spec> {
    let any = prop_oneof![specs(largest).boxed(), specs_of_the_best(largest).boxed()];
    any.prop_filter("a large set does not take it", Spec::may_be_large)
}
