//! The public API, against brute force and known values.

mod aims;
mod arguments;
mod brute_force;
mod cancellation;
mod checks;
mod counts;
mod dense;
mod factors;
mod large;
mod masks;
mod multisets;
mod objectives;
#[path = "../oracle/mod.rs"]
mod oracle;
mod prefixes;
mod ranks;
mod samples;
mod shorthand;
mod text;
mod values;
mod weights;
