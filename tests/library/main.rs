//! The public API, against brute force and known values.

mod aims;
mod arguments;
mod brute_force;
mod cancellation;
mod checks;
mod counts;
mod dense;
mod large;
mod masks;
mod multisets;
#[path = "../oracle/mod.rs"]
mod oracle;
mod ranks;
mod samples;
mod shorthand;
mod text;
mod values;
mod weights;
