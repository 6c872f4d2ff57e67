//! The exact methods. None knows of another, or of how the steps are shared among them.

pub mod cover;
pub mod dense;
pub mod diagram;
pub mod fill;
pub mod flow;
pub mod lagrange;
pub mod multiset;
pub mod neighbourhoods;
pub mod pricing;
pub mod seating;
pub mod sweep;
