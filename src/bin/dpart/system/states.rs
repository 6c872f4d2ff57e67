//! What the system can tell about standard output and the terminal.

/// What standard output is.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum Destination {
    File,
    Pipe,
    Socket,
    /// A terminal or another device, or not known.
    Other,
}

/// Who has the terminal of standard error.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum TerminalUse {
    /// This job, and nothing in it has taken over the screen.
    Free,
    /// A program in this job that reads single keys, such as a pager.
    ReadingKeys,
    /// Another job.
    Background,
}

/// What the terminal tells a job by a signal.
#[cfg_attr(not(unix), allow(dead_code))]
pub enum TerminalEvent {
    Suspend,
    Resize,
}
