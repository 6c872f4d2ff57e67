//! A range of whole numbers, with both ends in it.

/// The totals from `least` to `most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub least: u64,
    pub most: u64,
}

impl Span {
    pub const ANY: Self = Self { least: 0, most: u64::MAX };
    pub const NONE: Self = Self { least: 1, most: 0 };

    /// From the least to the most of some totals.
    pub fn around(totals: &[u64]) -> Self {
        let all = || totals.iter().copied();
        Self { least: all().min().unwrap_or(0), most: all().max().unwrap_or(0) }
    }

    /// The numbers of blocks, each within this range, that can hold some amount in `whole`.
    #[inline]
    pub fn shares_of(self, whole: Self) -> Self {
        if self.is_empty() || self.most == 0 && whole.least > 0 {
            return Self::NONE;
        }
        Self {
            least: whole.least.div_ceil(self.most.max(1)),
            most: whole.most.checked_div(self.least).unwrap_or(u64::MAX),
        }
    }

    pub fn of(least: usize, most: usize) -> Self {
        Self { least: least as u64, most: most as u64 }
    }

    pub fn contains(self, total: u64) -> bool {
        self.least <= total && total <= self.most
    }

    pub fn is_empty(self) -> bool {
        self.least > self.most
    }

    /// From the least to the most. The range must not be empty.
    pub fn width(self) -> u64 {
        self.most - self.least
    }

    /// How far outside the range a total lies.
    #[inline]
    pub fn miss(self, total: u64) -> u64 {
        self.least.saturating_sub(total) + total.saturating_sub(self.most)
    }

    /// What is left of `all` once some amount in this range is gone.
    #[inline]
    pub fn taken_from(self, all: u64) -> Self {
        let left = |most| Self { least: all.saturating_sub(self.most), most };
        all.checked_sub(self.least).map_or(Self::NONE, left)
    }

    /// The least range that holds both.
    pub fn or(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self { least: self.least.min(other.least), most: self.most.max(other.most) },
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }
}
