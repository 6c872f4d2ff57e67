//! A linear program whose constraints are too many to write down, and are added as they are broken.
//!
//! It works in floats, and so only ever proposes prices. What they prove is checked in integers.
//!
//! The solver is the crate microlp. Its only use of the system's mathematics here is to round a
//! logarithm down, for a power of two to scale by. The coefficients are small whole numbers, for
//! which every system gives the same, and scaling by another power of two would be exact too.

use std::panic::{AssertUnwindSafe, catch_unwind};

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

use crate::support::run::{NotDone, Work};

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
        let solution = guarded(|| problem.solve().ok()?.into_solution().ok());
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
    ) -> Result<(), NotDone> {
        prices.sort_unstable();
        let terms =
            prices.chunk_by(|a, b| a == b).map(|run| (self.variables[run[0]], run.len() as f64));
        let terms: Vec<_> = terms.collect();
        let solve = |last: Solution| {
            last.add_constraint(&terms[..], ComparisonOp::Ge, least).ok()?.into_solution().ok()
        };
        self.solution = self.solution.take().and_then(|last| guarded(|| solve(last)));
        self.constraints += 1;
        work.spend(ADD_STEPS * (self.variables.len() + self.constraints) as u64)
    }
}

/// The solver can panic where rounding makes a basis singular. That is one more way for it to fail,
/// and nothing of its state is used afterwards.
fn guarded(solve: impl FnOnce() -> Option<Solution>) -> Option<Solution> {
    catch_unwind(AssertUnwindSafe(solve)).unwrap_or(None)
}

#[test]
fn a_panic_in_the_solver_only_ends_the_program() {
    let mut program = Program::new([(1.0, [0.0, 5.0])].into_iter());
    assert_eq!(program.prices(), Some(vec![0.0]));
    // The solver panics at a variable of another problem.
    let mut other = Problem::new(OptimizationDirection::Minimize);
    program.variables[0] = (0..9).map(|_| other.add_var(1.0, (0.0, 1.0))).last().unwrap();
    program.require(vec![0], 1.0, &mut Work::unlimited()).unwrap();
    assert_eq!(program.prices(), None);
}
