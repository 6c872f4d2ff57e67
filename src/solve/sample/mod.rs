//! Exactly uniform draws under restrictions: from a count's tables, or by rejection.

mod choose;
mod dealer;
mod odds;
mod source;
mod trial;

pub use choose::Chooser;
pub use source::DrawSource;

#[cfg(test)]
mod tests;
