//! The kernel for AVX-512 VBMI2: it weaves all of a line's slots in one register.
//!
//! A mask has a bit set for each byte that comes from the head. One byte-expand spreads
//! the head over the set bits, and another spreads the row's text over the clear ones.

use std::arch::x86_64::*;

use super::{Job, VECTOR, portable};

/// Rows whose masks are computed before any is used, so that the two loops stay tight.
const MASKS: usize = 64;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi2")
}

/// # Safety
/// [`is_available`] must be true, and the job must keep the promises of [`Job`].
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
pub(super) unsafe fn stamp(job: &Job) {
    let line = job.head_len + job.longest_tail;
    // SAFETY: the caller's promise, and each routine gets what fits in its register.
    unsafe {
        match job.slots {
            [_] if line <= VECTOR / 2 => blend(job),
            [_, _, ..] if line <= VECTOR => weave::<false>(job),
            [first, _, ..] if line - first.to <= VECTOR => weave::<true>(job),
            _ => portable::copy_slots(job),
        }
    }
}

/// For one slot and lines of up to half a vector: one store a line, as stores are the limit.
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
unsafe fn blend(job: &Job) {
    let Job { head, head_len, slots, text, mut out, .. } = *job;
    let (starts, from_text) = (slots[0].starts, u32::MAX.unbounded_shl(head_len as u32));
    // SAFETY: the text is loaded from `head_len` bytes before a piece, which is less than
    // a vector. The other loads and the stores start inside the head or a line.
    unsafe {
        let (head, text) = (_mm256_loadu_si256(head.cast()), text.sub(head_len));
        for row in job.rows.clone() {
            let start = usize::from(*starts.add(row));
            let line =
                _mm256_mask_blend_epi8(from_text, head, _mm256_loadu_si256(text.add(start).cast()));
            _mm256_storeu_si256(out.wrapping_add(start).cast(), line);
            out = out.wrapping_add(head_len);
        }
    }
}

/// With `LEAD`, the first segment is copied on its own, and the rest of each line must
/// fit in a register. Without, the whole line must.
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
unsafe fn weave<const LEAD: bool>(job: &Job) {
    let Job { head, head_len, slots, text, mut out, .. } = *job;
    let lead = if LEAD { slots[0].to } else { 0 };
    let row_starts = slots[0].starts;
    // Each segment's bits as they would lie with no pieces before it. Those that have any
    // bits fit in the register, so there are no more than it has bytes.
    let (mut segments, mut count) = ([(0, row_starts); VECTOR], 0);
    for slot in slots.iter().filter(|slot| slot.to > slot.from.max(lead)) {
        segments[count] =
            (u64::MAX >> (VECTOR - (slot.to - slot.from)) << (slot.from - lead), slot.starts);
        count += 1;
    }
    let segments = &segments[..count];
    let mut masks = [0u64; MASKS];
    // SAFETY: each load of the head or the text, and each store to a line, starts inside
    // it and is one vector long; each load of starts begins at a row and takes 8.
    unsafe {
        let woven_head = _mm512_loadu_si512(head.add(lead).cast());
        for first in job.rows.clone().step_by(MASKS) {
            let count = MASKS.min(job.rows.end - first);
            for (eight, row) in masks.chunks_exact_mut(8).zip((first..first + count).step_by(8)) {
                let load = |starts: *const u16| {
                    _mm512_cvtepu16_epi64(_mm_loadu_si128(starts.add(row).cast()))
                };
                // A segment moves by its piece's start less its row's. Rotations wrap, so
                // the row's start can be taken off once, at the end.
                let mut mask = _mm512_setzero_si512();
                for &(bits, starts) in segments {
                    mask = _mm512_or_si512(
                        mask,
                        _mm512_rolv_epi64(_mm512_set1_epi64(bits as i64), load(starts)),
                    );
                }
                _mm512_storeu_si512(
                    eight.as_mut_ptr().cast(),
                    _mm512_rorv_epi64(mask, load(row_starts)),
                );
            }
            for (row, &mask) in (first..).zip(&masks[..count]) {
                let start = usize::from(*row_starts.add(row));
                let line = out.wrapping_add(start);
                if LEAD {
                    portable::copy::<32, true>(head, line, lead);
                }
                let tail = _mm512_loadu_si512(text.add(start).cast());
                // Merged, not zeroed: on Zen 4 the zeroing form waits for the previous row.
                let spread = _mm512_mask_expand_epi8(tail, mask, woven_head);
                let woven = _mm512_mask_expand_epi8(spread, !mask, tail);
                _mm512_storeu_si512(line.add(lead).cast(), woven);
                out = out.wrapping_add(head_len);
            }
        }
    }
}
