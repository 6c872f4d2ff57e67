//! A value for each block that is allowed, as a list or as a column by the blocks' bits.

mod block_list;
mod block_values;

pub use block_list::BlockList;
pub use block_values::BlockValues;
