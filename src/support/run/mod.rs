//! How a run is budgeted, watched and logged. None of it is part of a problem.

mod log;
mod method;
mod outcome;
mod settings;
mod task;
mod work;

pub use log::Log;
pub use method::{Method, Switches};
pub use outcome::{NotDone, Outcome, Verdict};
pub use settings::Settings;
pub use task::Task;
pub use work::{ProgressCallback, Work};
