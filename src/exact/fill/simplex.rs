//! The first phase of the simplex method, for columns that are found as they are needed.
//!
//! It looks for amounts of columns that add up to the demand of each row. Until then each row's
//! shortfall is a column of its own, and the sum of those is minimised.

/// Anything smaller is rounding.
const TINY: f64 = 1e-9;
/// A total shortfall below this is only the nudges to the demands.
const NO_SHORTFALL: f64 = 1e-3;

pub struct Simplex {
    /// The inverse of the basis, row by row.
    inverse: Vec<Vec<f64>>,
    /// The amount of each column of the basis.
    amounts: Vec<f64>,
    is_shortfall: Vec<bool>,
}

impl Simplex {
    pub fn new(demands: &[u64]) -> Self {
        let rows = demands.len();
        let unit = |row| (0..rows).map(|column| f64::from(u8::from(row == column))).collect();
        // Uneven nudges break the ties on which the method could cycle.
        let nudged =
            |(row, &demand): (usize, &u64)| demand as f64 + 1e-8 * (1 + row * 37 % 101) as f64;
        Self {
            inverse: (0..rows).map(unit).collect(),
            amounts: demands.iter().enumerate().map(nudged).collect(),
            is_shortfall: vec![true; rows],
        }
    }

    pub fn is_satisfied(&self) -> bool {
        self.shortfalls().map(|row| self.amounts[row]).sum::<f64>() < NO_SHORTFALL
    }

    fn shortfalls(&self) -> impl Iterator<Item = usize> {
        (0..self.amounts.len()).filter(|&row| self.is_shortfall[row])
    }

    /// By row. A column helps if the prices of its rows add up to more than 0.
    pub fn prices(&self) -> impl Iterator<Item = f64> {
        let mut prices = vec![0.0; self.amounts.len()];
        for row in self.shortfalls() {
            for (price, entry) in prices.iter_mut().zip(&self.inverse[row]) {
                *price += entry;
            }
        }
        prices.into_iter()
    }

    /// Takes a column as its rows, each as often as the column has it. False if rounding has
    /// left it no place.
    pub fn bring_in(&mut self, column: &[usize]) -> bool {
        let direction: Vec<f64> =
            self.inverse.iter().map(|row| column.iter().map(|&i| row[i]).sum()).collect();
        let limit = |row: usize| self.amounts[row] / direction[row];
        let limiting = (0..direction.len()).filter(|&row| direction[row] > TINY);
        let Some(leaving) = limiting.min_by(|&a, &b| limit(a).total_cmp(&limit(b))) else {
            return false;
        };
        let amount = limit(leaving);
        let pivot_row: Vec<f64> =
            self.inverse[leaving].iter().map(|entry| entry / direction[leaving]).collect();
        for (row, &factor) in direction.iter().enumerate().filter(|(_, factor)| factor.abs() > TINY)
        {
            self.amounts[row] = (self.amounts[row] - factor * amount).max(0.0);
            for (entry, pivot) in self.inverse[row].iter_mut().zip(&pivot_row) {
                *entry -= factor * pivot;
            }
        }
        self.inverse[leaving] = pivot_row;
        self.amounts[leaving] = amount;
        self.is_shortfall[leaving] = false;
        true
    }
}
