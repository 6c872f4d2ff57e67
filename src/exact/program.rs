//! A linear program whose constraints are too many to write down, and are added as they are broken.
//!
//! It works in floats, and so only ever proposes prices. What they prove is checked in integers.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

use crate::support::work::{OutOfSteps, Work};

/// With more prices, a program costs more than it can save.
pub const MOST_PRICES: usize = 600;

/// The steps of adding a constraint, for each price and each constraint so far.
const ADD_STEPS: u64 = 700;

/// Minimises the total of some prices, each times its demand.
pub struct Program {
    variables: Vec<Variable>,
    /// `None` once rounding has got the better of it.
    solution: Option<Solution>,
    constraints: usize,
}

impl Program {
    /// Takes each price's demand, and its least and greatest value.
    pub fn new(prices: impl Iterator<Item = (f64, [f64; 2])>) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        // Uneven nudges break the ties on which the simplex method would stall.
        let nudge = |place: usize| 1e-7 * (1 + place * 37 % 101) as f64;
        let variables = prices
            .enumerate()
            .map(|(place, (demand, range))| problem.add_var(demand + nudge(place), range.into()));
        let variables = variables.collect();
        let solution = problem.solve().ok().and_then(|outcome| outcome.into_solution().ok());
        Self { variables, solution, constraints: 0 }
    }

    pub fn prices(&self) -> Option<Vec<f64>> {
        let solution = self.solution.as_ref()?;
        Some(self.variables.iter().map(|&variable| solution.var_value(variable)).collect())
    }

    /// From now on these prices, each as often as it is given, add up to `least` or more.
    pub fn require(
        &mut self,
        mut prices: Vec<usize>,
        least: f64,
        work: &mut Work,
    ) -> Result<(), OutOfSteps> {
        prices.sort_unstable();
        let terms =
            prices.chunk_by(|a, b| a == b).map(|run| (self.variables[run[0]], run.len() as f64));
        let terms: Vec<_> = terms.collect();
        let solve = |last: Solution| {
            last.add_constraint(&terms[..], ComparisonOp::Ge, least).ok()?.into_solution().ok()
        };
        self.solution = self.solution.take().and_then(solve);
        self.constraints += 1;
        work.spend(ADD_STEPS * (self.variables.len() + self.constraints) as u64)
    }
}
