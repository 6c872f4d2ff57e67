//! Command lines that are wrong, or likely not what was meant, and what to say about them.

pub mod choices;
pub mod conflicts;
pub mod slips;
pub mod spelling;
pub mod surprises;
