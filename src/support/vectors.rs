//! The vector instructions that the kernels may use.
#![allow(unsafe_code)]

/// A set of instructions that this processor has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vectors(&'static str);

impl Vectors {
    /// The portable set first, and the widest last.
    pub fn available() -> Vec<Self> {
        let all = [
            (true, "portable"),
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx2"), "avx2"),
            #[cfg(target_arch = "x86_64")]
            (
                is_x86_feature_detected!("avx512bw")
                    && is_x86_feature_detected!("avx512vl")
                    && is_x86_feature_detected!("avx512vbmi2"),
                "avx512",
            ),
        ];
        all.into_iter().filter(|(is_here, _)| *is_here).map(|(_, name)| Self(name)).collect()
    }

    /// The widest, unless `DPART_KERNEL` names another that is available.
    pub fn best() -> Self {
        let all = Self::available();
        let wanted = std::env::var_os("DPART_KERNEL").unwrap_or_default();
        let named = all.iter().find(|vectors| wanted.eq_ignore_ascii_case(vectors.0));
        *named.unwrap_or(&all[all.len() - 1])
    }

    #[inline]
    pub fn name(self) -> &'static str {
        self.0
    }

    /// Runs plain code that the compiler may put in these instructions. It does so only with what is
    /// inlined, so `work` and all that it calls should be `#[inline(always)]`.
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            // SAFETY: `Vectors` are only those that the processor has.
            #[cfg(target_arch = "x86_64")]
            "avx512" => unsafe { with_avx512(work) },
            // SAFETY: `Vectors` are only those that the processor has.
            #[cfg(target_arch = "x86_64")]
            "avx2" => unsafe { with_avx2(work) },
            _ => work(),
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}
