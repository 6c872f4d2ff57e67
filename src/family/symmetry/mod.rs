//! What cannot be told apart: groups of one class, items of one profile, and copies of one value.
//! The engines count each such set once, and multiply.

mod classes;
mod copies;
mod items;

pub use classes::Classes;
pub use copies::Copies;
pub use items::Items;
