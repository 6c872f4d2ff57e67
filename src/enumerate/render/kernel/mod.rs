//! Assembles lines from a head and a table of tails, with wide stores.
//!
//! A line alternates segments of the head, which all lines of one call share, with pieces
//! of the table's text. A segment and the piece after it make a slot:
//!
//! ```text
//! {1,3,6} {2,4} {5,7} {8,9}⏎       1 2 1 2 3 1 3 4 4⏎
//! SSSSppSSSSSSSSSSpppppppppp       SSSSSSSSSppppppppp
//! ```
//!
//! `blend` writes a slot in one store, for the portable kernel and for AVX2, and leaves to `copy`
//! the slots that fit no vector. `avx512` writes several slots at a time.
//!
//! Kernels read and write whole vectors, past the ends of segments and pieces. Each store
//! starts at or after the one before, so it replaces that one's excess.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx512;
mod blend;
mod builder;
mod copy;
mod job;
mod table;

use std::ops::Range;

pub use builder::TableBuilder;
pub use job::VECTOR;
use job::{AssemblyJob, JobPart};
pub use table::TailTable;

use crate::support::vectors::Vectors;

/// For more, glibc's `memcpy` takes an instruction that is five times slower on AMD's Zen 3 between
/// certain addresses. Those of a head stay the same for a whole listing.
const LONGEST_COPY: usize = 2048;

/// A way to assemble lines that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    assemble: unsafe fn(&AssemblyJob),
}

impl Kernel {
    pub fn of(vectors: Vectors) -> Self {
        let assemble = match vectors.name() {
            #[cfg(target_arch = "x86_64")]
            "avx512" => avx512::assemble,
            #[cfg(target_arch = "x86_64")]
            "avx2" => blend::avx2,
            _ => blend::portable,
        };
        Self { assemble }
    }
}

/// A kernel and its working space.
#[derive(Clone)]
pub struct LineAssembler {
    kernel: Kernel,
    head: Vec<u8>,
    slots: Vec<JobPart>,
}

// SAFETY: the pointers in `slots` are written and read within one call of `assemble`.
unsafe impl Send for LineAssembler {}
// SAFETY: as above, and `assemble` takes `&mut self`.
unsafe impl Sync for LineAssembler {}

impl LineAssembler {
    pub fn new(kernel: Kernel) -> Self {
        Self { kernel, head: Vec::new(), slots: Vec::new() }
    }

    /// Writes a line for each of the table's `rows`, and returns their length. Past them, `out`
    /// must have room for the table's longest tail and [`VECTOR`] bytes, which may be overwritten.
    pub fn assemble(
        &mut self,
        parts: &[impl AsRef<[u8]>],
        table: &TailTable,
        rows: Range<usize>,
        out: &mut [u8],
    ) -> usize {
        self.head.clear();
        self.slots.clear();
        let mut parts = parts.iter();
        for (column, starts) in table.columns() {
            let from = self.head.len();
            for part in parts.by_ref().take(column.parts) {
                part.as_ref().chunks(LONGEST_COPY).for_each(|chunk| self.head.extend(chunk));
            }
            let (to, widest_piece) = (self.head.len(), column.widest_piece);
            self.slots.push(JobPart { from, to, starts: starts.as_ptr(), widest_piece });
        }
        let head_len = self.head.len();
        self.head.extend([0; VECTOR]);

        let tails = table.text_of(&rows);
        let length = rows.len() * head_len + tails.len();
        assert!(length + table.longest_tail() + VECTOR <= out.len());
        let job = AssemblyJob {
            head: self.head.as_ptr(),
            head_len,
            slots: &self.slots,
            text: table.text(),
            longest_tail: table.longest_tail(),
            rows,
            out: out.as_mut_ptr().wrapping_sub(tails.start),
        };
        // SAFETY: a `Kernel` exists only if the processor has it. The head was padded and
        // the room checked above, `TailTable` pads its text and starts and keeps the starts in
        // order, and `text_of` has checked the rows: all that `AssemblyJob` promises.
        unsafe { (self.kernel.assemble)(&job) };
        length
    }
}
