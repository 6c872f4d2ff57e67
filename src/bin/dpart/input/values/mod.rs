//! What the cells of a column mean: numbers, categories, wishes and choices.

pub mod categories;
pub mod columns;
pub mod forms;
pub mod marks;
pub mod numbers;
pub mod places;
