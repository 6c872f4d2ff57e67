//! Makes a valid result better: by an aim, by its gap, or by its repeats.

mod aim;
mod best;
mod crossover;
mod gap;
mod in_order;
mod pacing;
mod population;
mod repeats;

pub use aim::by_aim;
pub use gap::narrow_gap;
pub use repeats::{check_repeats, past_as_aim, reduce_repeats};
