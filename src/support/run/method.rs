//! The methods by name, and the switches that turn them off.

use std::sync::LazyLock;

use crate::support::error::{Error, Result};

/// `docs/methods/development.md` says what each does, and in which file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Backtracking,
    Recurrence,
    PowerSum,
    PowerSeries,
    Multinomial,
    Recursive,
    Boltzmann,
    LagrangeInversion,
    MultisetRecurrence,
    FirstFit,
    Seating,
    Filling,
    Sweep,
    OrderedSweep,
    Matching,
    FarkasPrices,
    DecisionDiagram,
    ExactSearch,
    Rejection,
    RelaxedRejection,
    TabuSearch,
    OrbitSearch,
    TreeOfSplits,
    KMeans,
    Annealing,
    ConstraintWeighting,
    NeighbourhoodSearch,
    MinCostFlow,
    LagrangianRelaxation,
    ColumnGeneration,
    ExactCover,
    SubsetConvolution,
    RankedZeta,
    Bisection,
    GallopingSearch,
}

impl Method {
    /// Each method with the name that the docs, the log and the switches have for it.
    pub const ALL: [(Self, &str); 35] = [
        (Self::Backtracking, "backtracking"),
        (Self::Recurrence, "recurrence"),
        (Self::PowerSum, "power sum"),
        (Self::PowerSeries, "power series"),
        (Self::Multinomial, "multinomial"),
        (Self::Recursive, "recursive method"),
        (Self::Boltzmann, "Boltzmann sampler"),
        (Self::LagrangeInversion, "Lagrange inversion"),
        (Self::MultisetRecurrence, "multiset recurrence"),
        (Self::FirstFit, "first fit"),
        (Self::Seating, "seating"),
        (Self::Filling, "filling"),
        (Self::Sweep, "sweep"),
        (Self::OrderedSweep, "ordered sweep"),
        (Self::Matching, "matching"),
        (Self::FarkasPrices, "Farkas prices"),
        (Self::DecisionDiagram, "decision diagram"),
        (Self::ExactSearch, "exact search"),
        (Self::Rejection, "rejection"),
        (Self::RelaxedRejection, "relaxed rejection"),
        (Self::TabuSearch, "tabu search"),
        (Self::OrbitSearch, "orbit search"),
        (Self::TreeOfSplits, "tree of splits"),
        (Self::KMeans, "k-means"),
        (Self::Annealing, "annealing"),
        (Self::ConstraintWeighting, "constraint weighting"),
        (Self::NeighbourhoodSearch, "neighbourhood search"),
        (Self::MinCostFlow, "min-cost flow"),
        (Self::LagrangianRelaxation, "Lagrangian relaxation"),
        (Self::ColumnGeneration, "column generation"),
        (Self::ExactCover, "exact cover"),
        (Self::SubsetConvolution, "subset convolution"),
        (Self::RankedZeta, "ranked zeta transform"),
        (Self::Bisection, "bisection"),
        (Self::GallopingSearch, "galloping search"),
    ];

    pub fn name(self) -> &'static str {
        let entry = Self::ALL.iter().find(|(method, _)| *method == self);
        entry.expect("every method is listed").1
    }
}

/// The methods that are turned off. Only tests and benchmarks turn any off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Switches(u64);

impl Switches {
    /// `DPART_WITHOUT` has the names of methods, with commas between them.
    pub fn from_environment() -> Result<Self> {
        static NAMES: LazyLock<String> =
            LazyLock::new(|| std::env::var("DPART_WITHOUT").unwrap_or_default());
        let mut switches = Self::default();
        for name in NAMES.split_terminator(',').map(str::trim) {
            let Some(&(method, _)) = Method::ALL.iter().find(|(_, known)| *known == name) else {
                let names = Method::ALL.map(|(_, name)| name).join(", ");
                let text = format!("DPART_WITHOUT names a method that is not among these: {names}");
                return Err(Error::invalid(text));
            };
            switches = switches.without(method);
        }
        Ok(switches)
    }

    pub fn without(self, method: Method) -> Self {
        Self(self.0 | 1 << method as u32)
    }

    pub fn with(self, method: Method) -> Self {
        Self(self.0 & !(1 << method as u32))
    }

    pub fn allow(self, method: Method) -> bool {
        self.0 >> method as u32 & 1 == 0
    }
}
