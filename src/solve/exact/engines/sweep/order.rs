//! An order of the elements that keeps the frontier narrow, by a beam search from every start.

use crate::problem::Graph;
use crate::support::random::Random;

/// No sweep has a wider frontier.
pub const WIDEST: usize = 100;
/// The steps that the search may take, and the most beginnings that it keeps.
const STEPS: usize = 100_000_000;
const BEAM: usize = 400;
/// About so many times as many states come with each element of the frontier.
const GROWTH: f64 = 3.0;

/// The first few elements of an order.
#[derive(Clone)]
struct Beginning {
    order: Vec<u16>,
    is_swept: Vec<bool>,
    /// By element: its neighbours that are not swept.
    to_come: Vec<u16>,
    width: usize,
    /// An estimate of the states so far.
    cost: f64,
    /// Beginnings with the same elements have the same.
    hash: u64,
}

/// `None` if it finds only orders that are too wide. The given order stays unless another is far
/// better.
pub fn narrow(graph: &Graph) -> Option<Vec<usize>> {
    let n = graph.neighbours.len();
    let mut random = Random::new(0, 0);
    let hashes = Vec::from_iter((0..n).map(|_| random.word()));
    let mut given = Beginning::new(graph);
    let is_narrow = (0..n).all(|element| {
        given.add(graph, element, &hashes);
        given.width <= WIDEST
    });
    if is_narrow && given.cost < 100.0 * n as f64 {
        return Some((0..n).collect());
    }
    let size = n + graph.neighbours.iter().map(Vec::len).sum::<usize>();
    let beam_width = (STEPS / (n * size)).clamp(1, BEAM);
    let mut beam = vec![Beginning::new(graph)];
    for _ in 0..n {
        beam = longer(&beam, beam_width, graph, &hashes);
    }
    match beam.first() {
        Some(best) if !is_narrow || 1.5 * best.cost < given.cost => {
            Some(best.order.iter().map(|&element| element.into()).collect())
        }
        _ => is_narrow.then(|| (0..n).collect()),
    }
}

/// The narrowest that have one element more, and among those the cheapest.
fn longer(beam: &[Beginning], most: usize, graph: &Graph, hashes: &[u64]) -> Vec<Beginning> {
    let mut options = Vec::new();
    for (parent, beginning) in beam.iter().enumerate() {
        for (element, hash) in
            hashes.iter().enumerate().filter(|&(element, _)| beginning.may_add(graph, element))
        {
            let width = beginning.width_with(graph, element);
            // Floats that are not negative compare as their bits do.
            let rank = (width, beginning.cost.to_bits(), beginning.hash ^ hash);
            if width <= WIDEST {
                options.push((rank, parent, element));
            }
        }
    }
    options.sort_unstable();
    let mut seen = rustc_hash::FxHashSet::default();
    let distinct = options.into_iter().filter(|((.., hash), ..)| seen.insert(*hash));
    let extend = |(_, parent, element): (_, usize, usize)| {
        let mut beginning = beam[parent].clone();
        beginning.add(graph, element, hashes);
        beginning
    };
    distinct.take(most).map(extend).collect()
}

impl Beginning {
    fn new(graph: &Graph) -> Self {
        Self {
            order: Vec::new(),
            is_swept: vec![false; graph.neighbours.len()],
            to_come: graph.neighbours.iter().map(|list| list.len() as u16).collect(),
            width: 0,
            cost: 0.0,
            hash: 0,
        }
    }

    /// It goes on next to the frontier, if there is one.
    fn may_add(&self, graph: &Graph, element: usize) -> bool {
        !self.is_swept[element]
            && (self.width == 0
                || usize::from(self.to_come[element]) < graph.neighbours[element].len())
    }

    fn width_with(&self, graph: &Graph, element: usize) -> usize {
        let leaves = |&&other: &&usize| self.is_swept[other] && self.to_come[other] == 1;
        self.width + usize::from(self.to_come[element] > 0)
            - graph.neighbours[element].iter().filter(leaves).count()
    }

    fn add(&mut self, graph: &Graph, element: usize, hashes: &[u64]) {
        self.width = self.width_with(graph, element);
        self.cost += (0..self.width).fold(1.0, |states, _| states * GROWTH);
        self.hash ^= hashes[element];
        self.order.push(element as u16);
        self.is_swept[element] = true;
        graph.neighbours[element].iter().for_each(|&other| self.to_come[other] -= 1);
    }
}
