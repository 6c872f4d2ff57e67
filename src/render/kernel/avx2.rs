//! The kernel for AVX2: one store for each slot, where the portable kernel takes two.
//!
//! The text is loaded from a segment's length before the piece, and the segment, which stays in
//! a register, is blended over those first bytes.

use std::arch::x86_64::*;

use super::{Job, Slot, portable};

/// From the right place, as many set bytes as a segment has, and then clear ones.
static MASKS: [[u8; 32]; 2] = [[0xff; 32], [0; 32]];

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
}

/// # Safety
/// [`is_available`] must be true, and the job must keep the promises of [`Job`].
#[target_feature(enable = "avx2")]
pub(super) unsafe fn assemble(job: &Job) {
    let first = job.slots[0];
    let widest = job.slots[1..].iter().map(|slot| slot.to - slot.from + slot.widest_piece).max();
    // SAFETY: the caller's promise, and each routine gets only slots that fit its registers.
    unsafe {
        match (first.to + first.widest_piece, widest) {
            (..=32, None | Some(..=16)) => by_count::<__m128i, false>(job),
            (..=32, Some(..=32)) => by_count::<__m256i, false>(job),
            (_, Some(..=16)) if first.widest_piece <= 32 => by_count::<__m128i, true>(job),
            (_, Some(..=32)) if first.widest_piece <= 32 => by_count::<__m256i, true>(job),
            _ => portable::copy_slots(job),
        }
    }
}

/// With their number known, the slots stay in registers and their loop unrolls.
#[inline(always)]
unsafe fn by_count<V: Vector, const LEAD: bool>(job: &Job) {
    // SAFETY: the caller's promise.
    unsafe {
        match job.slots.len() - 1 {
            0 => blend_rows::<V, LEAD, 0>(job),
            1 => blend_rows::<V, LEAD, 1>(job),
            2 => blend_rows::<V, LEAD, 2>(job),
            3 => blend_rows::<V, LEAD, 3>(job),
            4 => blend_rows::<V, LEAD, 4>(job),
            5 => blend_rows::<V, LEAD, 5>(job),
            6 => blend_rows::<V, LEAD, 6>(job),
            7 => blend_rows::<V, LEAD, 7>(job),
            _ => portable::copy_slots(job),
        }
    }
}

/// The first slot, which is often the only long one, has a wide register. With `LEAD`, the part
/// of its segment that does not fit is copied before it.
#[inline(always)]
unsafe fn blend_rows<V: Vector, const LEAD: bool, const OTHERS: usize>(job: &Job) {
    let Job { head, head_len, slots, mut out, .. } = *job;
    let lead = if LEAD { slots[0].to + slots[0].widest_piece - 32 } else { 0 };
    // SAFETY: the caller has checked that the slots fit, and the rows are in the table.
    unsafe {
        let first = Blend::<__m256i>::new(job, &Slot { from: lead, ..slots[0] });
        let mut others = [Blend::<V>::new(job, &Slot { to: 0, ..slots[0] }); OTHERS];
        for (other, slot) in others.iter_mut().zip(&slots[1..]) {
            *other = Blend::new(job, slot);
        }
        for row in job.rows.clone() {
            if LEAD {
                let line = out.wrapping_add(usize::from(*first.starts.add(row)));
                portable::copy_units::<32>(head, line, lead);
            }
            first.write(row, out);
            for other in &others {
                other.write(row, out);
            }
            out = out.wrapping_add(head_len);
        }
    }
}

/// A slot whose segment and widest piece fit in one `V`.
#[derive(Clone, Copy)]
struct Blend<V> {
    segment: V,
    mask: V,
    starts: *const u16,
    /// The table's text, less the length of the segment.
    text: *const u8,
    from: usize,
}

impl<V: Vector> Blend<V> {
    #[inline(always)]
    unsafe fn new(job: &Job, slot: &Slot) -> Self {
        let length = slot.to - slot.from;
        // SAFETY: the head is padded, and a segment that fits has at most 32 bytes, which the
        // padding before the text allows for.
        unsafe {
            let mask = V::load(MASKS.as_ptr().cast::<u8>().add(32 - length));
            let segment = V::load(job.head.add(slot.from));
            Self { segment, mask, starts: slot.starts, text: job.text.sub(length), from: slot.from }
        }
    }

    #[inline(always)]
    unsafe fn write(&self, row: usize, out: *mut u8) {
        // SAFETY: the caller gives a row of the table and its place. The load and the store
        // start within reach of the piece, and are shorter than the padding.
        unsafe {
            let start = usize::from(*self.starts.add(row));
            let blended = V::load(self.text.add(start)).blend(self.segment, self.mask);
            out.wrapping_add(start + self.from).cast::<V>().write_unaligned(blended);
        }
    }
}

trait Vector: Copy {
    /// Takes `other`'s bytes where `mask`'s are set. Needs AVX2.
    unsafe fn blend(self, other: Self, mask: Self) -> Self;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller has a vector's bytes there.
        unsafe { from.cast::<Self>().read_unaligned() }
    }
}

impl Vector for __m128i {
    #[inline(always)]
    unsafe fn blend(self, other: Self, mask: Self) -> Self {
        // SAFETY: the caller has AVX2.
        unsafe { _mm_blendv_epi8(self, other, mask) }
    }
}

impl Vector for __m256i {
    #[inline(always)]
    unsafe fn blend(self, other: Self, mask: Self) -> Self {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_blendv_epi8(self, other, mask) }
    }
}
