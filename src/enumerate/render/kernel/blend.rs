//! One store for each slot, where plain copies take two.
//!
//! The text is loaded from a segment's length before the piece, and the segment, which stays in
//! a register, is blended over those first bytes. A vector is only an array of bytes here. The
//! compiler makes it one register of AVX2, or one for each 16 bytes with SSE2 or NEON.

use super::{AssemblyJob, JobPart, copy};

/// From the right place, as many clear bytes as a segment has, and then set ones.
static MASKS: [[u8; 32]; 2] = [[0; 32], [0xff; 32]];

/// # Safety
/// The job must keep the promises of [`AssemblyJob`].
pub(super) unsafe fn portable(job: &AssemblyJob) {
    // SAFETY: the caller's promise.
    unsafe { assemble::<16>(job) }
}

/// # Safety
/// The processor must have AVX2, and the job must keep the promises of [`AssemblyJob`].
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
pub(super) unsafe fn avx2(job: &AssemblyJob) {
    // SAFETY: the caller's promise.
    unsafe { assemble::<32>(job) }
}

/// For registers of so many bytes. The first slot is often the only long one, so it has a width of
/// its own.
#[inline(always)]
unsafe fn assemble<const REGISTER: usize>(job: &AssemblyJob) {
    let first = job.slots[0];
    let widest = job.slots[1..].iter().map(|slot| slot.to - slot.from + slot.widest_piece).max();
    // SAFETY: the caller's promise, and each routine gets only slots that fit its vectors.
    unsafe {
        match (first.to + first.widest_piece, widest) {
            (..=16, None | Some(..=16)) if REGISTER == 16 => by_count::<16, 16, false>(job),
            (..=32, None | Some(..=16)) => by_count::<32, 16, false>(job),
            (..=32, Some(..=32)) => by_count::<32, 32, false>(job),
            (_, Some(..=16)) if first.widest_piece <= REGISTER => {
                by_count::<REGISTER, 16, true>(job)
            }
            (_, Some(..=32)) if first.widest_piece <= 32 => by_count::<32, 32, true>(job),
            _ => copy::slots(job),
        }
    }
}

/// With their number known, the slots stay in registers.
#[inline(always)]
unsafe fn by_count<const FIRST: usize, const LATER: usize, const LEAD: bool>(job: &AssemblyJob) {
    // SAFETY: the caller's promise.
    unsafe {
        match job.slots.len() - 1 {
            0 => blend_rows::<FIRST, LATER, LEAD, 0>(job),
            1 => blend_rows::<FIRST, LATER, LEAD, 1>(job),
            2 => blend_rows::<FIRST, LATER, LEAD, 2>(job),
            3 => blend_rows::<FIRST, LATER, LEAD, 3>(job),
            4 => blend_rows::<FIRST, LATER, LEAD, 4>(job),
            5 => blend_rows::<FIRST, LATER, LEAD, 5>(job),
            6 => blend_rows::<FIRST, LATER, LEAD, 6>(job),
            7 => blend_rows::<FIRST, LATER, LEAD, 7>(job),
            _ => copy::slots(job),
        }
    }
}

/// With `LEAD`, the part of the first segment that does not fit its vector is copied before it.
#[inline(always)]
unsafe fn blend_rows<
    const FIRST: usize,
    const LATER: usize,
    const LEAD: bool,
    const OTHERS: usize,
>(
    job: &AssemblyJob,
) {
    let AssemblyJob { head, head_len, slots, mut out, .. } = *job;
    let lead = if LEAD { slots[0].to + slots[0].widest_piece - FIRST } else { 0 };
    // SAFETY: the caller has checked that the slots fit, and the rows are in the table.
    unsafe {
        let first = Blend::<FIRST>::new(job, &JobPart { from: lead, ..slots[0] });
        let mut others = [Blend::<LATER>::new(job, &JobPart { to: 0, ..slots[0] }); OTHERS];
        for (other, slot) in others.iter_mut().zip(&slots[1..]) {
            *other = Blend::new(job, slot);
        }
        for row in job.rows.clone() {
            if LEAD {
                let line = out.wrapping_add(usize::from(*first.starts.add(row)));
                copy::units::<32>(head, line, lead);
            }
            first.write(row, out);
            // The compiler would not unroll a loop here, as it weighs each write byte by byte.
            macro_rules! write_others {
                ($($place:literal)*) => {
                    $(if let Some(other) = others.get($place) { other.write(row, out) })*
                };
            }
            const { assert!(OTHERS <= 7) };
            write_others!(0 1 2 3 4 5 6);
            out = out.wrapping_add(head_len);
        }
    }
}

/// A slot whose segment and widest piece fit in so many bytes.
#[derive(Clone, Copy)]
struct Blend<const WIDTH: usize> {
    /// The segment and then zeros, and a mask for the bytes where those are.
    segment: [u8; WIDTH],
    mask: [u8; WIDTH],
    starts: *const u16,
    /// The table's text, less the length of the segment.
    text: *const u8,
    from: usize,
}

impl<const WIDTH: usize> Blend<WIDTH> {
    #[inline(always)]
    unsafe fn new(job: &AssemblyJob, slot: &JobPart) -> Self {
        let length = slot.to - slot.from;
        // SAFETY: the head is padded, and a segment that fits has at most 32 bytes, which the
        // masks and the padding before the text allow for.
        unsafe {
            let mask: [u8; WIDTH] = *MASKS.as_ptr().cast::<u8>().add(32 - length).cast();
            let head: [u8; WIDTH] = *job.head.add(slot.from).cast();
            let segment = std::array::from_fn(|i| head[i] & !mask[i]);
            Self { segment, mask, starts: slot.starts, text: job.text.sub(length), from: slot.from }
        }
    }

    #[inline(always)]
    unsafe fn write(&self, row: usize, out: *mut u8) {
        // SAFETY: the caller gives a row of the table and its place. The load and the store
        // start within reach of the piece, and are shorter than the padding.
        unsafe {
            let start = usize::from(*self.starts.add(row));
            let text: [u8; WIDTH] = *self.text.add(start).cast();
            let blended: [u8; WIDTH] =
                std::array::from_fn(|i| text[i] & self.mask[i] | self.segment[i]);
            *out.wrapping_add(start + self.from).cast() = blended;
        }
    }
}
