//! What a search with a memo is for. Its table holds different things for each goal, so an engine
//! has one goal for life.

pub trait Purpose: Clone {
    /// Only counts of 0 are then ever stored.
    const STOPS_AT_FIRST: bool;
}

/// To find one completion.
#[derive(Clone)]
pub struct Any;

impl Purpose for Any {
    const STOPS_AT_FIRST: bool = true;
}

/// To count the completions, and draw from them.
#[derive(Clone)]
pub struct All;

impl Purpose for All {
    const STOPS_AT_FIRST: bool = false;
}
