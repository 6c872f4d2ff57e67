//! Constants that trade memory against time, or one cost against another. None changes a
//! count, a rank or a line. The shares of the methods are in `plans.rs`.

/// The most that one read of a listing returns, unless a single line is longer. It stays in L2.
pub const BATCH_BYTES: usize = 256 << 10;

/// The search's graph of states starts afresh at this size. States recur within a neighbourhood
/// of the listing, so little is lost.
pub const GRAPH_BYTES: usize = 2 << 20;
/// The size of that graph for connected or noncrossing blocks. Their states say which label is
/// where, so they are many, and they recur throughout the listing.
pub const PLACED_GRAPH_BYTES: usize = 12 << 20;
/// No state with more unplaced elements is remembered: it would hardly ever recur.
pub const LONGEST_TAIL: usize = 1024;
/// No state is remembered whose blocks times unplaced elements are more: one path down would fill
/// the graph.
pub const PATH_WORDS: usize = 1 << 19;
/// Where a state has more labels than this, most are dead, and it costs too much to say which.
pub const MOST_EDGES: usize = 64;
/// The solver's verdicts. Recent states are the ones that recur.
pub const VERDICT_BYTES: usize = 2 << 20;
/// The verdicts of each sweep, which recur throughout a listing.
pub const SWEEP_VERDICT_BYTES: usize = 16 << 20;
/// The decision diagram of a listing, and again the count that it is made from.
pub const DIAGRAM_BYTES: usize = 24 << 20;

/// The tables of tails. More would serve tangled rules better, at a cost for every thread.
pub const TABLE_BYTES: usize = 5 << 20;
/// Longer tables spread the cost of a lookup further, but push each other out of L2.
pub const TABLE_LINES: u128 = 4096;
/// A state earns its table at one visit for this many lines. More would fill the cache with
/// tables that are seldom used.
pub const LINES_PER_VISIT: u128 = 16;
/// Visits that a full cache turns away before it drops its idle tables. They take about as long
/// as filling it again, so neither cost can get far ahead of the other.
pub const VISITS_PER_SWEEP: u32 = 50_000;

/// After so many shapes without a partition, a count by shape asks which sizes occur at all. That
/// takes some counts of the whole family for each size that does.
pub const EMPTY_SHAPES: usize = 20_000;

/// Large binomial coefficients that a count remembers.
pub const BINOMIALS: usize = 100_000;
/// The branches that a ranker remembers.
pub const BRANCH_BYTES: usize = 32 << 20;
/// The weights that a sampler remembers, on each thread.
pub const WEIGHT_BYTES: usize = 64 << 20;
