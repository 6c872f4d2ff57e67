//! What cannot be told apart: groups of one class, items of one profile, and copies of one value.
//! The engines count each such set once, and multiply.

mod copies;
mod groups;
mod items;

pub use copies::Copies;
pub use groups::classes_of;
pub use items::Items;
