//! Linux: the size of a pipe, and handing it huge pages.
#![allow(unsafe_code)]

use std::hint::black_box;
use std::io;
use std::ops::Range;

use memmap2::{Advice, MmapMut};
use rustix::event::PollFlags;
use rustix::pipe::{IoSliceRaw, SpliceFlags, fcntl_getpipe_size, fcntl_setpipe_size, vmsplice};

use super::Stdout;

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// Never shrinks it. A refusal, or an output that is no pipe, is harmless.
pub fn grow_pipe(bytes: usize) {
    if fcntl_getpipe_size(io::stdout()).is_ok_and(|size| size < bytes) {
        let _ = fcntl_setpipe_size(io::stdout(), bytes);
    }
}

/// The page faults of this thread so far. `mincore` would tell more directly what is in memory, but
/// systemd's usual filter of system calls kills a service that uses it.
fn page_faults() -> libc::c_long {
    // SAFETY: all zeros is a valid `rusage`, and the call only fills it in.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_THREAD, &mut usage);
        usage.ru_minflt
    }
}

/// Fresh memory that is given away from front to back. What has been given away cannot be
/// borrowed for writing again, and dropping it unmaps it, while a pipe keeps its own hold.
pub struct HugePage {
    mapping: MmapMut,
    unused: Range<usize>,
}

impl HugePage {
    /// `None` unless the system really grants a huge page.
    pub fn request() -> Option<Self> {
        // Twice the size, so that an aligned page lies somewhere inside. The rest is never touched.
        let mut mapping = MmapMut::map_anon(2 * HUGE_PAGE_BYTES).ok()?;
        let address = mapping.as_ptr().addr();
        let start = address.next_multiple_of(HUGE_PAGE_BYTES) - address;
        let unused = start..start + HUGE_PAGE_BYTES;
        mapping.advise_range(Advice::HugePage, start, HUGE_PAGE_BYTES).ok()?;
        // If touching the first byte brings in the last, it is all one page.
        let mut is_fault = |place: usize| {
            let before = page_faults();
            *black_box(&mut mapping[place]) = 1;
            page_faults() != before
        };
        (is_fault(start) && !is_fault(unused.end - 1)).then_some(Self { mapping, unused })
    }

    pub fn unused(&mut self) -> &mut [u8] {
        &mut self.mapping[self.unused.clone()]
    }

    /// Gives the first `length` unused bytes to the pipe. Returns those that it did not take.
    pub fn splice(&mut self, length: usize, pipe: &mut Stdout) -> &[u8] {
        let start = self.unused.start;
        assert!(length <= self.unused.len());
        self.unused.start = (start + length).next_multiple_of(rustix::param::page_size());
        let mut rest = &self.mapping[start..start + length];
        while !rest.is_empty() {
            let taken = pipe.when_ready(PollFlags::OUT, |file| {
                // SAFETY: the descriptor has been written to, so the call reads these bytes and
                // does not write them. Nor do we, as the pages that they lie in are now used.
                Ok(unsafe {
                    vmsplice(&*file, &[IoSliceRaw::from_slice(rest)], SpliceFlags::empty())
                }?)
            });
            match taken {
                Ok(taken @ 1..) => rest = &rest[taken..],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
        rest
    }
}
