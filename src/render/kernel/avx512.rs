//! The kernel for AVX-512 VBMI2: it weaves all of a line's slots in one register.
//!
//! A mask has a bit set for each byte that comes from the head. One byte-expand spreads
//! the head over the set bits, and another spreads the row's text over the clear ones.

use std::arch::x86_64::*;

use super::{Job, VECTOR, portable};

/// Rows whose masks are computed before any is used, so that the two loops stay tight.
const MASKS: usize = 64;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vbmi2")
}

/// # Safety
/// [`is_available`] must be true, and the job must keep the promises of [`Job`].
#[target_feature(enable = "avx512bw,avx512vbmi2")]
pub(super) unsafe fn stamp(job: &Job) {
    let line = job.head_len + job.longest_tail;
    // SAFETY: the caller's promise, and each `weave` gets what fits in a register.
    unsafe {
        match job.slots {
            [_, _, ..] if line <= VECTOR => weave::<false>(job),
            [first, _, ..] if line - first.to <= VECTOR => weave::<true>(job),
            _ => portable::copy_slots(job),
        }
    }
}

/// With `LEAD`, the first segment is copied on its own, and the rest of each line must
/// fit in a register. Without, the whole line must.
#[target_feature(enable = "avx512bw,avx512vbmi2")]
unsafe fn weave<const LEAD: bool>(job: &Job) {
    let Job { head, head_len, slots, text, mut out, .. } = *job;
    let lead = if LEAD { slots[0].to } else { 0 };
    let row_starts = slots[0].starts;
    let mut masks = [0u64; MASKS];
    // SAFETY: each load of the head or the text, and each store to a line, starts inside
    // it and is one vector long; each load of starts begins at a row and takes 8.
    unsafe {
        let woven_head = _mm512_loadu_si512(head.add(lead).cast());
        let load_starts =
            |starts: *const u16| _mm512_cvtepu16_epi64(_mm_loadu_si128(starts.cast()));
        for first in job.rows.clone().step_by(MASKS) {
            let count = MASKS.min(job.rows.end - first);
            masks.fill(0);
            for slot in &slots[usize::from(LEAD)..] {
                // A segment lies as far right as the row's earlier pieces are long.
                let ones = u64::MAX.unbounded_shr((VECTOR - (slot.to - slot.from)) as u32);
                let bits = _mm512_set1_epi64(ones.unbounded_shl((slot.from - lead) as u32) as i64);
                for i in (0..count).step_by(8) {
                    let earlier = _mm512_sub_epi64(
                        load_starts(slot.starts.add(first + i)),
                        load_starts(row_starts.add(first + i)),
                    );
                    let eight = masks.as_mut_ptr().add(i).cast();
                    let mask = _mm512_or_si512(
                        _mm512_loadu_si512(eight),
                        _mm512_sllv_epi64(bits, earlier),
                    );
                    _mm512_storeu_si512(eight, mask);
                }
            }
            for (row, &mask) in (first..).zip(&masks[..count]) {
                let start = usize::from(*row_starts.add(row));
                let line = out.wrapping_add(start);
                if LEAD {
                    portable::copy::<VECTOR, true>(head, line, lead);
                }
                let tail = _mm512_loadu_si512(text.add(start).cast());
                let woven = _mm512_mask_expand_epi8(
                    _mm512_maskz_expand_epi8(mask, woven_head),
                    !mask,
                    tail,
                );
                _mm512_storeu_si512(line.add(lead).cast(), woven);
                out = out.wrapping_add(head_len);
            }
        }
    }
}
