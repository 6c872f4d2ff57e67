//! Which lines `--shard`, `--skip` and `--limit` select.

use dpart::BigUint;

#[derive(Clone)]
pub struct Window {
    pub shard: Option<Shard>,
    pub skip: BigUint,
    pub limit: Option<BigUint>,
}

/// Part `index` of `parts`, from 0.
#[derive(Clone)]
pub struct Shard {
    pub index: BigUint,
    pub parts: BigUint,
}

impl Window {
    pub fn needs_total(&self) -> bool {
        self.shard.is_some()
    }

    /// Whether the first line of the listing is among them.
    pub fn is_from_start(&self) -> bool {
        self.shard.is_none() && self.skip == BigUint::ZERO && self.limit != Some(BigUint::ZERO)
    }

    /// The first rank, and the most lines from there. `total` may be left out unless
    /// [`Self::needs_total`]; with it, the number of lines is exact.
    pub fn select(&self, total: Option<&BigUint>) -> (BigUint, Option<BigUint>) {
        let (start, end) = match (&self.shard, total) {
            (Some(Shard { index, parts }), Some(total)) => {
                (index * total / parts, Some((index + 1u32) * total / parts))
            }
            _ => (BigUint::ZERO, total.cloned()),
        };
        let start = start + &self.skip;
        let left = end.map(|end| end.max(start.clone()) - &start);
        (start, left.into_iter().chain(self.limit.clone()).min())
    }

    /// The flags that select what is left after `lines` lines.
    pub fn after(&self, lines: u64) -> String {
        let limit = self.limit.as_ref().map(|limit| format!(" --limit {}", limit - lines));
        format!("--skip {}{}", &self.skip + lines, limit.unwrap_or_default())
    }
}

/// No run lives to write 2⁶⁴ lines, so that stands for any larger number, or none.
pub fn at_most(lines: Option<&BigUint>) -> u64 {
    lines.and_then(|lines| lines.try_into().ok()).unwrap_or(u64::MAX)
}
