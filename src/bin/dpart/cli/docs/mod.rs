//! The help, the manual page and the completions.

pub mod help;
pub mod manual;
