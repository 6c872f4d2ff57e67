//! The kernel for any processor: each segment and each piece is one or more wide copies.

use std::ptr::copy_nonoverlapping;

use super::{Job, Slot};

/// From this length on, the system's `memcpy` wins by aligning its stores.
const LONG_COPY: usize = 512;

/// # Safety
/// The job must keep the promises of [`Job`].
pub(super) unsafe fn stamp(job: &Job) {
    // SAFETY: the caller's promise.
    unsafe { copy_slots(job) }
}

/// Inlined so that a kernel with wider vectors can compile it with those.
#[inline(always)]
pub(super) unsafe fn copy_slots(job: &Job) {
    // SAFETY: the caller's promise; no width is above `VECTOR`.
    unsafe {
        match job.slots {
            // A copy of a lone slot stays in registers.
            &[slot] => match (job.head_len, slot.widest_piece) {
                (..=16, ..=16) => copy_rows::<16, 16, false>(job, &[slot]),
                (..=32, ..=16) => copy_rows::<32, 16, false>(job, &[slot]),
                (..=32, ..=32) => copy_rows::<32, 32, false>(job, &[slot]),
                (..=64, ..=32) => copy_rows::<64, 32, false>(job, &[slot]),
                _ => copy_rows::<64, 32, true>(job, &[slot]),
            },
            slots
                if slots.iter().all(|slot| (slot.to - slot.from).max(slot.widest_piece) <= 16) =>
            {
                copy_rows::<16, 16, false>(job, slots)
            }
            slots => copy_rows::<32, 32, true>(job, slots),
        }
    }
}

/// Copies segments in units of `SEGMENT` bytes and pieces in units of `PIECE`, and just
/// one unit of each unless `LONG`. Every row takes the same branches, as each piece is
/// copied as if it were its column's widest.
#[inline(always)]
unsafe fn copy_rows<const SEGMENT: usize, const PIECE: usize, const LONG: bool>(
    job: &Job,
    slots: &[Slot],
) {
    let Job { head, head_len, text, mut out, .. } = *job;
    for row in job.rows.clone() {
        for &Slot { from, to, starts, widest_piece } in slots {
            // SAFETY: the row is in the table, and each copy exceeds its segment or the
            // widest piece by less than one unit, which `Job` allows.
            unsafe {
                let start = usize::from(*starts.add(row));
                let line = out.wrapping_add(start);
                copy::<SEGMENT, LONG>(head.add(from), line.wrapping_add(from), to - from);
                copy::<PIECE, LONG>(text.add(start), line.wrapping_add(to), widest_piece);
            }
        }
        out = out.wrapping_add(head_len);
    }
}

/// Copies `len` bytes, rounded up to a positive multiple of `UNIT`.
#[inline(always)]
pub(super) unsafe fn copy<const UNIT: usize, const LONG: bool>(
    from: *const u8,
    to: *mut u8,
    len: usize,
) {
    // SAFETY: the caller allows for the rounding, and never copies within one buffer.
    unsafe {
        copy_nonoverlapping(from, to, UNIT);
        if !LONG || len <= UNIT {
            return;
        }
        if len >= LONG_COPY {
            return copy_nonoverlapping(from, to, len);
        }
        let mut done = UNIT;
        while done < len {
            copy_nonoverlapping(from.add(done), to.add(done), UNIT);
            // Keeps the compiler from turning the loop into a call of `memcpy`.
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
            done += UNIT;
        }
    }
}
