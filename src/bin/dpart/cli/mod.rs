//! The command line: flags and their values, the checked request, the help and the manual.

pub mod advice;
pub mod args;
pub mod conflicts;
pub mod groups;
pub mod help;
pub mod manual;
pub mod request;
mod restrictions;
pub mod set;
mod slips;
pub mod spelling;
pub mod values;
pub mod window;
