//! The transportation problem: each element goes to one group, at the least cost in all, and each
//! group's size lies in a range.
//!
//! Every group has a *dual*, and every element sits where its cost and the dual are least. Shortest
//! paths then raise the duals of the crowded groups just so far that a chain of elements can move on
//! at no loss. Those paths run between groups, and each edge keeps its elements in a heap, so that a
//! path takes little longer to find among a million elements than among a few.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::support::lists::Lists;
use crate::support::run::{NotDone, Work};

/// A group that an element may go to, and what that costs.
pub type Route = (usize, i64);
/// As the group of a route: whichever has room.
pub const ANYWHERE: usize = usize::MAX;
/// What the solver keeps for each route, at most.
pub const BYTES_A_ROUTE: usize = 64;

const ROUTE_STEPS: u64 = 30;
const EDGE_STEPS: u64 = 12;

/// By element: its group. The `duals` may be any to start from, and are left as ones that prove the
/// result best. [`NotDone::Inconclusive`] if the routes and the sizes allow none.
pub fn solve(
    routes: &Lists<Route>,
    sizes: &[RangeInclusive<usize>],
    duals: &mut [i64],
    work: &mut Work,
) -> Result<Vec<usize>, NotDone> {
    work.pay_ahead(ROUTE_STEPS * (routes.entries().len() + 4 * sizes.len()) as u64)?;
    let mut network = Network::new(routes, sizes, duals)?;
    while network.excess.iter().any(|&excess| excess > 0) {
        network.raise_duals(work)?;
        network.move_at_no_loss(work)?;
    }
    let exit_dual = network.duals[sizes.len() + 1];
    duals.iter_mut().zip(&network.duals).for_each(|(dual, own)| *dual = own - exit_dual);
    Ok(network.into_groups())
}

/// Its nodes are the groups, then one for [`ANYWHERE`], and last an exit for those whom a group has
/// beyond its least size.
struct Network<'a> {
    routes: &'a Lists<Route>,
    /// By element.
    nodes: Vec<usize>,
    /// By node. No edge costs less than its start's dual less its end's.
    duals: Vec<i64>,
    /// By node: what it has more than it must keep.
    excess: Vec<i64>,
    edges_from: Vec<Vec<usize>>,
    edges: Vec<Reassignment>,
    /// The edges that have movers, by their two ends.
    edge_between: FxHashMap<[u32; 2], usize>,
}

struct Reassignment {
    to: usize,
    carries: Load,
}

enum Load {
    /// The elements that could move along it, by what that costs. Some may have left since.
    Movers(BinaryHeap<Reverse<(i64, usize)>>),
    /// So many more, at no cost. Such edges come in pairs, and one gains the room that the other uses.
    Room(usize),
}

impl<'a> Network<'a> {
    fn new(
        routes: &'a Lists<Route>,
        sizes: &[RangeInclusive<usize>],
        duals: &[i64],
    ) -> Result<Self, NotDone> {
        let (anywhere, exit) = (sizes.len(), sizes.len() + 1);
        let mut network = Self {
            routes,
            nodes: vec![0; routes.len()],
            duals: [duals, &[duals.iter().copied().min().unwrap_or(0), 0]].concat(),
            excess: vec![0; exit + 1],
            edges_from: vec![Vec::new(); exit + 1],
            edges: Vec::new(),
            edge_between: FxHashMap::default(),
        };
        network.excess[exit] = -(routes.len() as i64);
        for (group, sizes) in sizes.iter().enumerate() {
            let (least, spare) = (*sizes.start(), sizes.end() - sizes.start());
            // Only a full group may have a dual above the exit's.
            let taken = if duals[group] > 0 { spare } else { 0 };
            network.add_pair([anywhere, group], [routes.len(), 0]);
            network.add_pair([group, exit], [spare - taken, taken]);
            network.excess[group] -= (least + taken) as i64;
            network.excess[exit] += (least + taken) as i64;
        }
        for (element, own) in routes.iter().enumerate() {
            let with_dual = |&(group, cost): &Route| {
                (cost + network.duals[group.min(anywhere)], group.min(anywhere))
            };
            let (_, node) = own.iter().map(with_dual).min().ok_or(NotDone::Inconclusive)?;
            network.excess[node] += 1;
            network.put(element, node);
        }
        Ok(network)
    }

    fn add_pair(&mut self, [a, b]: [usize; 2], rooms: [usize; 2]) {
        for ([from, to], room) in [[a, b], [b, a]].into_iter().zip(rooms) {
            self.edges_from[from].push(self.edges.len());
            self.edges.push(Reassignment { to, carries: Load::Room(room) });
        }
    }

    fn put(&mut self, element: usize, node: usize) {
        self.nodes[element] = node;
        let anywhere = self.duals.len() - 2;
        let routes = self.routes.get(element).iter().map(|&(to, cost)| (to.min(anywhere), cost));
        let (_, own) = routes.clone().find(|&(to, _)| to == node).expect("it came by a route");
        for (to, cost) in routes.filter(|&(to, _)| to != node) {
            let edge = *self.edge_between.entry([node as u32, to as u32]).or_insert_with(|| {
                self.edges_from[node].push(self.edges.len());
                self.edges.push(Reassignment { to, carries: Load::Movers(BinaryHeap::new()) });
                self.edges.len() - 1
            });
            if let Load::Movers(movers) = &mut self.edges[edge].carries {
                movers.push(Reverse((cost - own, element)));
            }
        }
    }

    /// What one more along an edge would cost, duals included. `None` if none can go.
    fn loss(&mut self, from: usize, edge: usize) -> Option<i64> {
        let Reassignment { to, carries } = &mut self.edges[edge];
        let cost = match carries {
            Load::Room(room) => (*room > 0).then_some(0)?,
            Load::Movers(movers) => loop {
                let &Reverse((cost, element)) = movers.peek()?;
                if self.nodes[element] == from {
                    break cost;
                }
                movers.pop();
            },
        };
        Some(cost + self.duals[*to] - self.duals[from])
    }

    /// The edge's [loss](Self::loss) must just have been asked for.
    fn send(&mut self, edge: usize) {
        match &mut self.edges[edge].carries {
            Load::Room(room) => {
                *room -= 1;
                if let Load::Room(room) = &mut self.edges[edge ^ 1].carries {
                    *room += 1;
                }
            }
            Load::Movers(movers) => {
                let Reverse((_, element)) = movers.pop().expect("it has a mover");
                self.put(element, self.edges[edge].to);
            }
        }
    }

    fn crowded(&self) -> Vec<usize> {
        (0..self.excess.len()).filter(|&node| self.excess[node] > 0).collect()
    }

    /// By Dijkstra's method, until some path from a crowded node to one that lacks has no loss.
    fn raise_duals(&mut self, work: &mut Work) -> Result<(), NotDone> {
        let mut distances = vec![i64::MAX; self.duals.len()];
        let mut queue = BinaryHeap::new();
        for node in self.crowded() {
            distances[node] = 0;
            queue.push(Reverse((0, node)));
        }
        let length = loop {
            let Reverse((distance, node)) = queue.pop().ok_or(NotDone::Inconclusive)?;
            if self.excess[node] < 0 {
                break distance;
            } else if distance > distances[node] {
                continue;
            }
            work.spend(EDGE_STEPS * (4 + self.edges_from[node].len() as u64))?;
            for place in 0..self.edges_from[node].len() {
                let edge = self.edges_from[node][place];
                let to = self.edges[edge].to;
                if let Some(loss) = self.loss(node, edge)
                    && distance + loss < distances[to]
                {
                    distances[to] = distance + loss;
                    queue.push(Reverse((distance + loss, to)));
                }
            }
        };
        for (dual, distance) in self.duals.iter_mut().zip(distances) {
            *dual += length - distance.min(length);
        }
        work.spend(EDGE_STEPS * self.duals.len() as u64)
    }

    /// By node: the fewest edges without loss that lead there from a crowded node.
    fn levels(&mut self, work: &mut Work) -> Result<Vec<usize>, NotDone> {
        let (mut levels, mut queue) =
            (vec![usize::MAX; self.duals.len()], VecDeque::from(self.crowded()));
        queue.iter().for_each(|&node| levels[node] = 0);
        while let Some(node) = queue.pop_front() {
            work.spend(2 * EDGE_STEPS * self.edges_from[node].len() as u64)?;
            for place in 0..self.edges_from[node].len() {
                let edge = self.edges_from[node][place];
                let to = self.edges[edge].to;
                if levels[to] == usize::MAX && self.loss(node, edge) == Some(0) {
                    levels[to] = levels[node] + 1;
                    queue.push_back(to);
                }
            }
        }
        Ok(levels)
    }

    /// Dinic's blocking flow. Where costs tie, as ranks do, it serves many elements at once.
    fn move_at_no_loss(&mut self, work: &mut Work) -> Result<(), NotDone> {
        let levels = self.levels(work)?;
        // By node: the first of its edges that may still lead somewhere.
        let mut next = vec![0; self.duals.len()];
        for source in self.crowded() {
            let mut path = vec![source];
            while let Some(&node) = path.last()
                && self.excess[source] > 0
            {
                if self.excess[node] < 0 {
                    path.pop();
                    work.spend(10 * ROUTE_STEPS * path.len() as u64)?;
                    for &from in path.iter().rev() {
                        self.send(self.edges_from[from][next[from]]);
                    }
                    self.excess[source] -= 1;
                    self.excess[node] += 1;
                    path.truncate(1);
                } else if let Some(&edge) = self.edges_from[node].get(next[node]) {
                    let to = self.edges[edge].to;
                    if levels[to] == levels[node] + 1 && self.loss(node, edge) == Some(0) {
                        path.push(to);
                    } else {
                        next[node] += 1;
                    }
                } else {
                    path.pop();
                    path.last().inspect(|&&before| next[before] += 1);
                }
            }
        }
        Ok(())
    }

    /// Deals those who go anywhere to the groups that have taken them.
    fn into_groups(self) -> Vec<usize> {
        let anywhere = self.duals.len() - 2;
        let mut places = (0..anywhere).flat_map(|group| match self.edges[4 * group + 1].carries {
            Load::Room(taken) => std::iter::repeat_n(group, taken),
            Load::Movers(_) => unreachable!("each group's two pairs of edges come first"),
        });
        let group = |&node: &usize| if node == anywhere { places.next() } else { Some(node) };
        self.nodes.iter().map(group).collect::<Option<_>>().expect("each has been taken")
    }
}

#[test]
fn it_costs_the_least_of_all_assignments_from_any_duals() {
    use crate::support::random::Random;
    let mut solved = 0;
    for seed in 0..3000 {
        let random = &mut Random::new(seed, 0);
        let (n, groups, costs) = (random.index(7), 1 + random.index(4), 2 << random.index(6));
        let mut routes = Lists::default();
        for _ in 0..n {
            let all = (0..groups).chain([ANYWHERE]).map(|to| (to, random.below(costs) as i64 - 2));
            let mut own = Vec::from_iter(all);
            own.retain(|_| random.index(3) > 0);
            routes.push(&own);
        }
        let range = |least: usize, more: usize| least..=least + more;
        let sizes = Vec::from_iter((0..groups).map(|_| range(random.index(2), random.index(4))));
        let cost = |labels: &[usize]| -> Option<i64> {
            let count = |group| labels.iter().filter(|&&label| label == group).count();
            let of_element = |(own, label): (&[Route], &usize)| {
                own.iter().filter(|(to, _)| [*label, ANYWHERE].contains(to)).map(|own| own.1).min()
            };
            let fits = (0..groups).all(|group| sizes[group].contains(&count(group)));
            fits.then(|| routes.iter().zip(labels).map(of_element).sum())?
        };
        let labels =
            |code: usize| Vec::from_iter((0..n as u32).map(|at| code / groups.pow(at) % groups));
        let least = (0..groups.pow(n as u32)).filter_map(|code| cost(&labels(code))).min();
        let mut duals = Vec::from_iter((0..groups).map(|_| random.below(9) as i64 - 4));
        let found = solve(&routes, &sizes, &mut duals, &mut Work::unlimited()).ok();
        assert_eq!(found.map(|labels| cost(&labels).unwrap()), least, "{seed}");
        solved += usize::from(least.is_some());
    }
    assert!(solved > 1000);
}
