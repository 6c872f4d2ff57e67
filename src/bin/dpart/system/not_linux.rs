//! For systems whose pipes have one size, and take only copies.

use super::Stdout;

pub fn grow_pipe(_: usize) {}

/// There never is one.
pub enum HugePage {}

impl HugePage {
    pub fn request() -> Option<Self> {
        None
    }

    pub fn unused(&mut self) -> &mut [u8] {
        match *self {}
    }

    pub fn splice(&mut self, _: usize, _: &mut Stdout) -> &[u8] {
        match *self {}
    }
}
