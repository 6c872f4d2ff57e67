//! Constants that trade memory against time, or one cost against another. None changes a
//! count, a rank or a line. The turns of counting can change which method draws a sample.

/// The most that one read of a listing returns, unless a single line is longer. It stays in L2.
pub const BATCH_BYTES: usize = 256 << 10;

/// The search's graph of states starts afresh at this size. States recur within a neighbourhood
/// of the listing, so little is lost.
pub const GRAPH_BYTES: usize = 2 << 20;
/// The same for connected or noncrossing blocks. Their states say which label is where, so they are
/// many, and they recur throughout the listing.
pub const SHAPED_GRAPH_BYTES: usize = 12 << 20;
/// No state with more unplaced elements is remembered: it would hardly ever recur.
pub const LONGEST_TAIL: usize = 1024;
/// Nor is one whose blocks times unplaced elements are more: one path down would fill the graph.
pub const PATH_WORDS: usize = 1 << 19;
/// Where a state has more labels than this, most are dead, and it costs too much to say which.
pub const MOST_EDGES: usize = 64;
/// The solver's verdicts. Recent states are the ones that recur.
pub const VERDICT_BYTES: usize = 2 << 20;
/// Those of a sweep, which recur throughout a listing.
pub const SWEEP_VERDICT_BYTES: usize = 16 << 20;

/// What one proof that a prefix has no completion may take, until it is done.
pub const PROOF_BYTES: usize = 256 << 20;
/// The first turn of each method of the solver. Most questions end within it, and so pay for no
/// other method.
pub const FIRST_TURN_STEPS: u64 = 100_000;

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

/// The first turn of each method of counting.
pub const FIRST_COUNT_STEPS: u64 = 1_000_000;
/// After this much, a count probes whether it can finish at all. The probe may cost twice that.
pub const PROBE_STEPS: u64 = 300_000_000;
/// Large binomial coefficients that a count remembers.
pub const BINOMIALS: usize = 100_000;
/// The branches that a ranker remembers.
pub const BRANCH_BYTES: usize = 32 << 20;
/// The weights that a sampler remembers, on each thread.
pub const WEIGHT_BYTES: usize = 64 << 20;
/// A count of fewer estimated steps stays on one thread, as starting another takes as long.
pub const STEPS_A_THREAD: f64 = 2e6;
