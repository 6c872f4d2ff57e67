//! For the lines that no kernel has a quicker way for: each segment and each piece is one or more
//! wide copies.

use std::ptr::copy_nonoverlapping;
use std::sync::atomic::{Ordering, compiler_fence};

use super::{AssemblyJob, JobPart};

/// From this length on, the system's `memcpy` wins by aligning its stores.
const LONG_COPY: usize = 512;

/// Inlined so that each kernel compiles it with its own vectors.
///
/// # Safety
/// The job must keep the promises of [`AssemblyJob`].
#[inline(always)]
pub(super) unsafe fn slots(job: &AssemblyJob) {
    // The first segment is often the only long one.
    let segments = job.slots[1..].iter().map(|slot| slot.to - slot.from);
    let widest = segments.chain(job.slots.iter().map(|slot| slot.widest_piece)).max().unwrap_or(0);
    // SAFETY: the caller's promise; no unit exceeds what it copies by more than `VECTOR`.
    unsafe {
        match job.slots {
            [first, ..] if first.to >= LONG_COPY => copy_rows::<32, true>(job, &job.slots[1..]),
            &[slot] if widest <= 16 => one_slot::<16>(job, slot),
            &[slot] if widest <= 32 => one_slot::<32>(job, slot),
            [_, others @ ..] if widest <= 16 => match others.len() {
                1 => short_slots::<1>(job),
                2 => short_slots::<2>(job),
                3 => short_slots::<3>(job),
                4 => short_slots::<4>(job),
                5 => short_slots::<5>(job),
                6 => short_slots::<6>(job),
                _ => copy_rows::<16, false>(job, others),
            },
            _ if widest <= 32 => copy_rows::<16, true>(job, &job.slots[1..]),
            _ => copy_rows::<32, true>(job, &job.slots[1..]),
        }
    }
}

#[inline(always)]
unsafe fn one_slot<const PIECE: usize>(job: &AssemblyJob, slot: JobPart) {
    // SAFETY: the caller's promise, and each width is less than `VECTOR` past the head.
    unsafe {
        match job.head_len {
            ..=16 => head_in_registers::<16, PIECE>(job, slot),
            17..=32 => head_in_registers::<32, PIECE>(job, slot),
            33..=48 => head_in_registers::<48, PIECE>(job, slot),
            49..=64 => head_in_registers::<64, PIECE>(job, slot),
            65..=96 => head_in_registers::<96, PIECE>(job, slot),
            97..=128 => head_in_registers::<128, PIECE>(job, slot),
            129..=192 => head_in_registers::<192, PIECE>(job, slot),
            _ => copy_rows::<PIECE, false>(job, &[]),
        }
    }
}

#[inline(always)]
unsafe fn head_in_registers<const HEAD: usize, const PIECE: usize>(
    job: &AssemblyJob,
    slot: JobPart,
) {
    let AssemblyJob { head, head_len, text, mut out, .. } = *job;
    // SAFETY: the rows are in the table, and `AssemblyJob` allows for the excess of both widths.
    unsafe {
        let head: [u8; HEAD] = *head.cast();
        for row in job.rows.clone() {
            let start = usize::from(*slot.starts.add(row));
            let line = out.wrapping_add(start);
            *line.cast() = head;
            copy_nonoverlapping(text.add(start), line.add(head_len), PIECE);
            out = out.wrapping_add(head_len);
        }
    }
}

/// With their number known, the loop over the later slots unrolls.
#[inline(always)]
unsafe fn short_slots<const OTHERS: usize>(job: &AssemblyJob) {
    let others: [JobPart; OTHERS] = std::array::from_fn(|i| job.slots[i + 1]);
    // SAFETY: the caller's promise.
    unsafe { copy_rows::<16, false>(job, &others) }
}

/// Copies each piece and later segment as one unit, or with `LONG` as several. Every row
/// takes the same branches, as each piece is copied as if it were its column's widest.
#[inline(always)]
unsafe fn copy_rows<const UNIT: usize, const LONG: bool>(job: &AssemblyJob, others: &[JobPart]) {
    let AssemblyJob { head, head_len, slots, text, mut out, .. } = *job;
    let first = slots[0];
    for row in job.rows.clone() {
        // SAFETY: the row is in the table, and each copy exceeds its segment or the
        // widest piece by `VECTOR` bytes at most, which `AssemblyJob` allows.
        unsafe {
            let start = usize::from(*first.starts.add(row));
            let line = out.wrapping_add(start);
            if LONG {
                copy::<32, true>(head, line, first.to)
            } else {
                units::<32>(head, line, first.to)
            }
            copy::<UNIT, LONG>(text.add(start), line.add(first.to), first.widest_piece);
            for &JobPart { from, to, starts, widest_piece } in others {
                let start = usize::from(*starts.add(row));
                let line = out.wrapping_add(start);
                copy::<UNIT, LONG>(head.add(from), line.add(from), to - from);
                copy::<UNIT, LONG>(text.add(start), line.add(to), widest_piece);
            }
        }
        out = out.wrapping_add(head_len);
    }
}

/// Copies at least `len` bytes, and at most `UNIT` more. Without `LONG`, one unit is enough.
#[inline(always)]
unsafe fn copy<const UNIT: usize, const LONG: bool>(from: *const u8, to: *mut u8, len: usize) {
    // SAFETY: the caller allows for the excess, and never copies within one buffer.
    unsafe {
        copy_nonoverlapping(from, to, UNIT);
        if LONG && len > UNIT {
            if len < LONG_COPY {
                units::<UNIT>(from.add(UNIT), to.add(UNIT), len - UNIT);
            } else {
                copy_nonoverlapping(from, to, len);
            }
        }
    }
}

/// A copy without a call, which would cost a tight loop its registers.
#[inline(always)]
pub(super) unsafe fn units<const UNIT: usize>(from: *const u8, to: *mut u8, len: usize) {
    // SAFETY: as for `copy`.
    unsafe {
        copy_nonoverlapping(from, to, UNIT);
        let mut done = UNIT;
        while done < len {
            copy_nonoverlapping(from.add(done), to.add(done), UNIT);
            // Emits nothing, but keeps the compiler from turning the loop into a `memcpy`.
            compiler_fence(Ordering::SeqCst);
            done += UNIT;
        }
    }
}
