//! A decision diagram of a whole family: a graph in which each edge is a block, and each path from the
//! root to the end is a partition.
//!
//! A count chooses its own order of the items, and so can be far quicker than the many questions of a
//! listing, which must follow the order of the elements. The diagram is made from the count's table.
//! A prefix then only has to drop the edges that disagree with it, and never meets a dead end.

mod graph;
mod paths;

pub use graph::Diagram;
pub use paths::Paths;
