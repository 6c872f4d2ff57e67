//! The one table of which methods work on which task, and how they share its steps.
//! `docs/methods/development.md` has the same table in words, and a test holds the two together.
//!
//! A share says how long a method's turns are beside the others'. A wrong one costs time, but never
//! changes a count, a rank or a line. `up_to` is the part of the budget that a method may spend.

use crate::problem::{Family, Kind};
use crate::solve::schedule::{Plan, Row, Scheduler, part_of_budget};
use crate::support::run::Method::*;
use crate::support::run::{Task, Work};

/// A listing asks very many questions. Most end within the first turn, and so pay for no other
/// method. It has no budget, so neither has any of these methods.
const DECIDE_TURN: u64 = 100_000;

/// Under rules alone, seating is mostly the one to settle a hard question.
const DECIDE_RULES: &[Row] = &[
    Row::first(FirstFit),
    Row::sharing(Seating, 4),
    Row::sharing(Filling, 1),
    Row::sharing(Matching, 1),
    Row::sharing(TabuSearch, 1),
    Row::sharing(FarkasPrices, 1),
];

/// Seating knows only the rules, so here it can only show that there is no completion.
const DECIDE_CONTENTS: &[Row] = &[
    Row::sharing(Filling, 1),
    Row::sharing(Matching, 1),
    Row::sharing(TabuSearch, 1),
    Row::sharing(Seating, 1),
    Row::sharing(FarkasPrices, 1),
];

const DECIDE_CONNECTED: &[Row] = &[
    Row::sharing(Sweep, 1).learning(),
    Row::sharing(OrderedSweep, 1).learning(),
    Row::sharing(Filling, 1).learning(),
    Row::sharing(Matching, 1),
    Row::sharing(TabuSearch, 1),
    Row::sharing(Seating, 1),
    Row::sharing(FarkasPrices, 1),
];

/// Filling takes the place of exact cover where a column allows too many blocks to list.
const DECIDE_LISTED: &[Row] = &[
    Row::sharing(ExactCover, 16),
    Row::sharing(Filling, 1),
    Row::sharing(Matching, 1),
    Row::sharing(TabuSearch, 1),
    Row::sharing(SubsetConvolution, 4),
];

const DECIDE_BEST: &[Row] = &[Row::first(ExactCover)];

/// Setting up a count takes about this long, so a shorter turn would be wasted.
const COUNT_TURN: u64 = 250_000;

/// To prove a family empty is often far quicker than to count it, but more steps seldom help.
const EMPTINESS: Row = Row::sharing(ExactSearch, 1).up_to(1.0 / 400.0);

/// A formula's cost is known beforehand, so only the cheapest runs.
const COUNT_SIZES: &[Row] = &[
    Row::first(Multinomial),
    Row::first(PowerSum),
    Row::first(PowerSeries),
    Row::first(Recurrence),
    Row::first(Recursive),
];

const COUNT_RULES: &[Row] =
    &[Row::sharing(Seating, 4), Row::sharing(Filling, 4).up_to(1.0), EMPTINESS];

const COUNT_CONTENTS: &[Row] = &[Row::sharing(Filling, 8).up_to(1.0), EMPTINESS];

/// Where a sweep applies, it mostly wins.
const COUNT_CONNECTED: &[Row] = &[
    Row::sharing(Sweep, 32).up_to(1.0).learning(),
    Row::sharing(OrderedSweep, 8).up_to(1.0).learning(),
    Row::sharing(Filling, 2).up_to(1.0),
    EMPTINESS,
];

const COUNT_MULTISET: &[Row] = &[Row::first(MultisetRecurrence).up_to(1.0)];
const COUNT_NONCROSSING: &[Row] = &[Row::first(LagrangeInversion)];

/// Subset convolution knows its cost beforehand, and waits for a turn that long. With a large share,
/// what the others spend until then adds little to it.
const SUBSETS: Row = Row::sharing(SubsetConvolution, 32).up_to(1.0);

const COUNT_LISTED: &[Row] = &[
    SUBSETS,
    Row::sharing(ExactCover, 16).up_to(1.0),
    Row::sharing(Filling, 1).up_to(1.0),
    EMPTINESS,
];

/// The best are mostly few, and then exact cover needs only its first turn.
const COUNT_BEST: &[Row] = &[Row::sharing(ExactCover, 8).up_to(1.0), SUBSETS];

const WEIGH: &[Row] = &[SUBSETS, Row::sharing(ExactCover, 2).up_to(1.0), EMPTINESS];

/// The first is for factors by size, and the second for factors by block.
const TOTAL: &[Row] = &[Row::first(PowerSeries), Row::first(RankedZeta)];

/// The part of the budget that the shares of the pairs have, once their family has been counted.
pub const PAIRS_PART: f64 = 8.0;

/// A count makes every draw quick, so it has a long first turn before rejection is tried.
const SAMPLE_TURN: u64 = 1_000_000;

const REJECTION: Row = Row::sharing(Rejection, 4).up_to(0.25);
const SAMPLE_SIZES: &[Row] = &[Row::first(Recursive), Row::first(Boltzmann)];

/// Seating must stay first, with its whole budget: the draws that it serves are promised.
const SAMPLE_RULES: &[Row] = &[
    Row::first(Seating),
    Row::sharing(Filling, 4).up_to(1.0),
    REJECTION,
    Row::sharing(RelaxedRejection, 2).up_to(0.25),
    EMPTINESS,
];

const SAMPLE_CONTENTS: &[Row] = &[
    Row::sharing(Filling, 4).up_to(1.0),
    REJECTION,
    Row::sharing(RelaxedRejection, 2).up_to(0.25),
    EMPTINESS,
];

/// Sums can make a sweep hopeless that is within reach without them. So relaxed rejection may need
/// a whole budget for its own sweep.
const SAMPLE_CONNECTED: &[Row] = &[
    Row::sharing(Sweep, 16).up_to(1.0),
    Row::sharing(Filling, 1).up_to(1.0),
    REJECTION,
    Row::sharing(RelaxedRejection, 4).up_to(1.25),
    EMPTINESS,
];

const SAMPLE_LISTED: &[Row] = &[
    SUBSETS,
    Row::sharing(ExactCover, 16).up_to(1.0),
    Row::sharing(Filling, 1).up_to(1.0),
    REJECTION,
    EMPTINESS,
];

/// The part of the budget that a search has for its first valid result, and again for each proof.
pub const SEARCH_PART: f64 = 0.5;

/// Tabu search starts afresh at each turn, and its first try settles most requests.
const FIND: Plan = Plan {
    first_turn: 1_000_000,
    rows: &[
        Row::sharing(TabuSearch, 4),
        Row::sharing(OrbitSearch, 2),
        Row::sharing(ExactSearch, 1),
    ],
};

/// A list leaves no symmetry to use. Exact cover is here for rounds, and exact search has its own.
const FIND_LISTED: &[Row] =
    &[Row::sharing(ExactSearch, 2), Row::sharing(TabuSearch, 2), Row::sharing(ExactCover, 2)];

/// Annealing only narrows the gap that the proof must close, so it has a small part.
const PROVE: Plan = Plan {
    first_turn: 1_000_000,
    rows: &[
        Row::first(MinCostFlow).up_to(1.0),
        SUBSETS,
        Row::sharing(Annealing, 1).up_to(1.0 / 40.0),
        Row::sharing(ColumnGeneration, 2).up_to(1.0),
        Row::sharing(ExactCover, 2).up_to(1.0),
    ],
};

/// The proof goes on after annealing has stalled, so that a search proves what `PROVE` would. Annealing
/// and constraint weighting improve one population, and have one budget between them. They can do little
/// in a large set until the first three have given them a good start.
const IMPROVE: Plan = Plan {
    first_turn: 250_000,
    rows: &[
        Row::first(MinCostFlow).up_to(SEARCH_PART),
        Row::first(KMeans).up_to(SEARCH_PART / 2.0),
        Row::first(TreeOfSplits).up_to(SEARCH_PART / 2.0),
        SUBSETS,
        Row::sharing(Annealing, 8).up_to(SEARCH_PART),
        Row::sharing(ConstraintWeighting, 32).up_to(SEARCH_PART),
        Row::sharing(LagrangianRelaxation, 16).up_to(SEARCH_PART / 2.0),
        Row::sharing(NeighbourhoodSearch, 4).up_to(SEARCH_PART),
        Row::sharing(ColumnGeneration, 1).up_to(SEARCH_PART),
        Row::sharing(ExactCover, 1).up_to(SEARCH_PART),
    ],
};

/// Annealing has all the threads, and the others have one.
const FEWEST_REPEATS: Plan = Plan {
    first_turn: 100_000,
    rows: &[
        Row::sharing(Annealing, 8).up_to(SEARCH_PART * 0.75),
        Row::sharing(OrbitSearch, 1).up_to(SEARCH_PART / 8.0),
        Row::sharing(TabuSearch, 1).up_to(SEARCH_PART / 8.0),
        SUBSETS,
        Row::sharing(ColumnGeneration, 1).up_to(SEARCH_PART),
        Row::sharing(ExactCover, 1).up_to(SEARCH_PART),
    ],
};

const FAIR_ODD_TURNS: &[Row] = &[Row::first(TabuSearch).up_to(1.0 / 20.0)];
const PROVE_GAP: &[Row] = &[Row::first(Bisection)];

const NARROW_GAP: Plan = Plan {
    first_turn: 4_000_000,
    rows: &[
        Row::sharing(TabuSearch, 4).up_to(1.0 / 14.0),
        Row::sharing(Bisection, 1).up_to(SEARCH_PART),
    ],
};

const BLOCK_COUNT: Plan = Plan { first_turn: 1_000_000, rows: &[Row::sharing(GallopingSearch, 4)] };

const LIST: &[Row] = &[Row::first(Backtracking)];

pub fn plan(task: Task, kind: &Kind) -> Plan {
    let (first_turn, rows) = match (task, kind) {
        (Task::List, _) => (0, LIST),

        (Task::Decide, Kind::Rules) => (DECIDE_TURN, DECIDE_RULES),
        (Task::Decide, Kind::Connected) => (DECIDE_TURN, DECIDE_CONNECTED),
        (Task::Decide, Kind::Listed) => (DECIDE_TURN, DECIDE_LISTED),
        (Task::Decide, Kind::Best(_)) => (DECIDE_TURN, DECIDE_BEST),
        // The size test decides for the last three. They come here only for a witness.
        (Task::Decide, Kind::Contents | Kind::Sizes | Kind::Multiset(_) | Kind::Noncrossing) => {
            (DECIDE_TURN, DECIDE_CONTENTS)
        }

        (Task::Count, Kind::Sizes) => (COUNT_TURN, COUNT_SIZES),
        (Task::Count, Kind::Rules) => (COUNT_TURN, COUNT_RULES),
        (Task::Count, Kind::Contents) => (COUNT_TURN, COUNT_CONTENTS),
        (Task::Count, Kind::Connected) => (COUNT_TURN / 2, COUNT_CONNECTED),
        (Task::Count, Kind::Listed) => (COUNT_TURN, COUNT_LISTED),

        (Task::Sample, Kind::Sizes) => (SAMPLE_TURN, SAMPLE_SIZES),
        (Task::Sample, Kind::Rules) => (SAMPLE_TURN, SAMPLE_RULES),
        (Task::Sample, Kind::Contents) => (SAMPLE_TURN, SAMPLE_CONTENTS),
        (Task::Sample, Kind::Connected) => (SAMPLE_TURN, SAMPLE_CONNECTED),
        (Task::Sample, Kind::Listed) => (COUNT_TURN, SAMPLE_LISTED),

        (Task::Count | Task::Sample, Kind::Multiset(_)) => (COUNT_TURN, COUNT_MULTISET),
        (Task::Count | Task::Sample | Task::Find, Kind::Noncrossing) => {
            (COUNT_TURN, COUNT_NONCROSSING)
        }
        (Task::Count | Task::Sample, Kind::Best(_)) => (COUNT_TURN, COUNT_BEST),

        (Task::Total, _) => (0, TOTAL),
        (Task::Weigh, _) => (COUNT_TURN, WEIGH),
        (Task::Find, Kind::Listed) => (FIND.first_turn, FIND_LISTED),
        (Task::Find, _) => return FIND,
        (Task::Prove, _) => return PROVE,
        (Task::Improve, _) => return IMPROVE,
        (Task::FewestRepeats, _) => return FEWEST_REPEATS,
        (Task::FairOddTurns, _) => (0, FAIR_ODD_TURNS),
        (Task::ProveGap, _) => (0, PROVE_GAP),
        (Task::NarrowGap, _) => return NARROW_GAP,
        (Task::BlockCount, _) => return BLOCK_COUNT,
    };
    Plan { first_turn, rows }
}

impl Family {
    pub(crate) fn scheduler(&self, task: Task) -> Scheduler {
        let plan = plan(task, &self.kind);
        Scheduler::new(
            task,
            plan,
            self.settings.budget.steps,
            self.settings.switches,
            self.settings.log.clone(),
        )
    }

    /// A part of the budget, with progress reported as it is spent. An infinite part has no limit.
    pub(crate) fn work(&self, part: f64) -> Work {
        Work::new(part_of_budget(part, self.settings.budget.steps), &self.settings.progress)
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::Aim;
    use crate::support::run::Method;

    const DOCS: &str = include_str!("../../docs/methods/development.md");

    fn kinds() -> [(&'static str, Kind); 8] {
        let kind = |builder: crate::Builder| builder.build().unwrap().kind;
        let best = Family::builder(2).build().unwrap().best(&Aim::scores(2, []).unwrap());
        [
            ("Sizes", Kind::Sizes),
            ("Multiset", kind(Family::builder(2).multiset([2]))),
            ("Noncrossing", Kind::Noncrossing),
            ("Rules", Kind::Rules),
            ("Contents", Kind::Contents),
            ("Connected", Kind::Connected),
            ("Listed", Kind::Listed),
            ("Best", best.unwrap().kind),
        ]
    }

    #[test]
    fn the_table_in_the_docs_is_this_one() {
        use Task::*;
        let tasks = [
            List,
            Decide,
            Count,
            Sample,
            Weigh,
            Total,
            Find,
            Prove,
            Improve,
            FewestRepeats,
            FairOddTurns,
            ProveGap,
            NarrowGap,
            BlockCount,
        ];
        let rows =
            Vec::from_iter(DOCS.lines().map(|line| Vec::from_iter(line.split('|').map(str::trim))));
        for (name, kind) in kinds() {
            for task in tasks {
                // The size test decides alone for some kinds, and the best are not searched.
                if task == Decide && !kind.is_constrained() || task == Find && name == "Best" {
                    continue;
                }
                let has = |cell: &str, word: &str| cell.split(", ").any(|other| other == word);
                let is_own = |row: &&Vec<&str>| {
                    row.len() == 5
                        && (row[1] == "Any" || has(row[1], name))
                        && has(row[2], task.name())
                };
                let methods =
                    plan(task, &kind).rows.iter().map(|row| format!("[{}]", row.method.name()));
                let documented = rows.iter().find(is_own).map(|row| row[3]);
                assert_eq!(
                    documented,
                    Some(&*Vec::from_iter(methods).join(", ")),
                    "{name} {task:?}"
                );
            }
        }
        for (_, name) in Method::ALL {
            let file =
                DOCS.lines().find_map(|line| line.strip_prefix(&format!("[{name}]: ../../")));
            assert!(file.is_some_and(|file| Path::new(file).exists()), "{name}");
        }
    }
}
