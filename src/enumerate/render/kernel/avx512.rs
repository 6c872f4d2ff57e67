//! The kernel for AVX-512 VBMI2: it interleaves many slots of a line in one register.
//!
//! A mask has a bit set for each byte that comes from the head. One byte-expand spreads
//! the head over the set bits, and another spreads the row's text over the clear ones.

use std::arch::x86_64::*;
use std::ptr::copy_nonoverlapping;

use smallvec::SmallVec;

use super::{AssemblyJob, JobPart, VECTOR, copy};

/// Rows whose masks are computed before any is used, so that the two loops stay tight.
const MASKS: usize = 64;

/// # Safety
/// The processor must have these features, and the job must keep the promises of [`AssemblyJob`].
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
pub(super) unsafe fn assemble(job: &AssemblyJob) {
    // SAFETY: the caller's promise, and each routine gets what fits in its register.
    unsafe {
        if job.slots.len() == 1 {
            return match (job.head_len, job.head_len + job.longest_tail) {
                (_, ..=32) => blend::<0>(job),
                (..=32, ..=40) => blend::<8>(job),
                (..=32, ..=48) => blend::<16>(job),
                _ => copy_slots(job),
            };
        }
        let mut plan = WindowPlan::default();
        match plan.set_up(job) {
            // By value, so that a lone window stays in registers.
            Some((&[window], segments)) if window.lead == 0 => {
                interleave::<false>(job, [window], segments, [[0; MASKS]])
            }
            Some((&[window], segments)) => {
                interleave::<true>(job, [window], segments, [[0; MASKS]])
            }
            Some((windows, segments)) => {
                interleave::<true>(job, windows, segments, vec![[0; MASKS]; windows.len()])
            }
            None => copy_slots(job),
        }
    }
}

/// Plain copies, compiled with wider vectors.
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
unsafe fn copy_slots(job: &AssemblyJob) {
    // SAFETY: the caller's promise.
    unsafe { copy::slots(job) }
}

/// For one slot, a head of up to 32 bytes, and lines of up to `REST` more. Stores are the
/// limit, so the first 32 bytes take one, and the rest the narrowest that will do.
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
unsafe fn blend<const REST: usize>(job: &AssemblyJob) {
    let AssemblyJob { head, head_len, slots, text, mut out, .. } = *job;
    let (starts, from_text) = (slots[0].starts, u32::MAX.unbounded_shl(head_len as u32));
    // SAFETY: the text is loaded from `head_len` bytes before a piece, which is less than
    // a vector. No load or store ends more than 48 bytes past its row's start.
    unsafe {
        let (head, text) = (_mm256_loadu_si256(head.cast()), text.sub(head_len));
        for row in job.rows.clone() {
            let start = usize::from(*starts.add(row));
            let line =
                _mm256_mask_blend_epi8(from_text, head, _mm256_loadu_si256(text.add(start).cast()));
            _mm256_storeu_si256(out.wrapping_add(start).cast(), line);
            copy_nonoverlapping(text.add(start + 32), out.wrapping_add(start + 32), REST);
            out = out.wrapping_add(head_len);
        }
    }
}

/// Neighbouring slots that fit in one register, in every row.
#[derive(Clone, Copy)]
struct VectorWindow {
    /// The starts of its first piece.
    starts: *const u16,
    /// The register holds the head from `from` on. Before it come `lead` bytes that are
    /// copied plainly: the first segment, unless all the rest of the line fits with it.
    from: usize,
    lead: usize,
    head: __m512i,
    /// How many segments it interleaves.
    segments: usize,
}

/// A segment's bits as they would lie with no pieces before it, and its piece's starts.
type Segment = (u64, *const u16);

/// On the stack for all but long lines: allocating would cost as much as 50 rows.
#[derive(Default)]
struct WindowPlan {
    windows: SmallVec<[VectorWindow; 4]>,
    segments: SmallVec<[Segment; 32]>,
}

impl WindowPlan {
    /// `None` if plain copies are faster: a window costs as much as two slots, and setting
    /// it up as much as a few rows.
    #[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
    unsafe fn set_up(&mut self, job: &AssemblyJob) -> Option<(&[VectorWindow], &[Segment])> {
        let fitting = |slots: &[JobPart], from: usize| {
            let mut pieces = 0;
            let fits = |slot: &&JobPart| {
                pieces += slot.widest_piece;
                slot.to - from + pieces.min(job.longest_tail) <= VECTOR
            };
            slots.iter().take_while(fits).count()
        };
        let (Self { windows, segments }, mut rest) = (self, job.slots);
        while let Some(&first) = rest.first() {
            if 2 * (windows.len() + 1) > job.slots.len() || job.rows.len() < 8 {
                return None;
            }
            let from = if fitting(rest, first.from) == rest.len() { first.from } else { first.to };
            let slots = rest.split_off(..fitting(rest, from)).filter(|slots| !slots.is_empty())?;
            let bits =
                |slot: &JobPart| u64::MAX >> (VECTOR - (slot.to - slot.from)) << (slot.from - from);
            let earlier = segments.len();
            let interleaved = slots.iter().filter(|slot| slot.to > slot.from.max(from));
            segments.extend(interleaved.map(|slot| (bits(slot), slot.starts)));
            // SAFETY: `from` is within the head, which is padded with a vector.
            let head = unsafe { _mm512_loadu_si512(job.head.add(from).cast()) };
            let (lead, segments) = (from - first.from, segments.len() - earlier);
            windows.push(VectorWindow { starts: first.starts, from, lead, head, segments });
        }
        Some((windows, segments))
    }
}

/// `masks` is working space for each window. Without `LEAD`, no window may have one.
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
unsafe fn interleave<const LEAD: bool>(
    job: &AssemblyJob,
    windows: impl AsRef<[VectorWindow]>,
    segments: &[Segment],
    mut masks: impl AsMut<[[u64; MASKS]]>,
) {
    let AssemblyJob { head, head_len, text, mut out, .. } = *job;
    let (windows, masks) = (windows.as_ref(), masks.as_mut());
    for top in job.rows.clone().step_by(MASKS) {
        let (count, mut segments) = (MASKS.min(job.rows.end - top), segments);
        for (window, masks) in windows.iter().zip(&mut *masks) {
            let own;
            (own, segments) = segments.split_at(window.segments);
            for (eight, row) in masks.chunks_exact_mut(8).zip((top..top + count).step_by(8)) {
                // SAFETY: the row is in the table, and `eight` is one vector long.
                unsafe {
                    _mm512_storeu_si512(eight.as_mut_ptr().cast(), eight_masks(window, own, row))
                };
            }
        }
        for i in 0..count {
            for (&VectorWindow { starts, from, lead, head: interleaved, .. }, masks) in
                windows.iter().zip(&*masks)
            {
                // SAFETY: each load of the text and each store starts inside a row or its
                // line and is one vector long, and the lead's excess is less.
                unsafe {
                    let start = usize::from(*starts.add(top + i));
                    let place = out.wrapping_add(start + from);
                    if LEAD {
                        copy::units::<32>(head.add(from - lead), place.sub(lead), lead);
                    }
                    let tail = _mm512_loadu_si512(text.add(start).cast());
                    // Merged, not zeroed: on Zen 4 the zeroing form waits for the previous row.
                    let spread = _mm512_mask_expand_epi8(tail, masks[i], interleaved);
                    _mm512_storeu_si512(
                        place.cast(),
                        _mm512_mask_expand_epi8(spread, !masks[i], tail),
                    );
                }
            }
            out = out.wrapping_add(head_len);
        }
    }
}

/// A segment moves right by its piece's start less the window's first. Rotations wrap,
/// so that one can be taken off once, at the end.
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2")]
#[inline]
unsafe fn eight_masks(window: &VectorWindow, segments: &[Segment], row: usize) -> __m512i {
    let load = |starts: *const u16| {
        // SAFETY: the caller gives a row of the table, and 8 starts may be read from any.
        _mm512_cvtepu16_epi64(unsafe { _mm_loadu_si128(starts.add(row).cast()) })
    };
    let mut masks = _mm512_setzero_si512();
    for &(bits, starts) in segments {
        masks =
            _mm512_or_si512(masks, _mm512_rolv_epi64(_mm512_set1_epi64(bits as i64), load(starts)));
    }
    _mm512_rorv_epi64(masks, load(window.starts))
}
