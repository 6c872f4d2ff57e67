//! The doubts about scores that are added up. (A,B) and (B,A) count once if they agree for every
//! pair, and are otherwise added. So one slip in a symmetric file would double all its other scores.

use super::reading::{PairEntry, Reading, are_same};
use crate::input::doubts::Report;

/// `entries` have the elements as their ends. `cell` gives an entry's number, and `who` its pair.
pub fn check<'a>(
    mut entries: Vec<PairEntry>,
    reading: &Reading,
    cell: impl Fn(&PairEntry) -> &'a str,
    who: impl Fn(&PairEntry) -> String,
    report: &Report,
) {
    let pair = |&PairEntry { ends: [a, b], .. }: &PairEntry| {
        u64::from(a.min(b)) << 32 | u64::from(a.max(b))
    };
    entries.sort_unstable_by_key(|entry| (pair(entry), entry.ends[0], entry.line));
    let (mut agreeing, mut unmirrored, mut unequal) = (Vec::new(), Vec::new(), Vec::new());
    let mut repeated = Vec::new();
    for same in entries.chunk_by(|a, b| pair(a) == pair(b)) {
        match same {
            [one] if are_same(cell(one), "0") => {}
            [one] => unmirrored.push(one),
            [one, other] if one.ends != other.ends && are_same(cell(one), cell(other)) => {
                agreeing.extend((!are_same(cell(one), "0")).then_some(one));
            }
            [one, other] if one.ends != other.ends => unequal.push(one),
            _ => repeated.extend(same.windows(2).filter(|two| two[0].ends == two[1].ends)),
        }
    }
    repeated.sort_unstable_by_key(|two| two[1].line);
    for two in &repeated {
        report.doubt(|| {
            format!(
                "{} are on both line {} and line {}; keep one line, or add their scores up",
                who(&two[0]),
                two[0].line,
                two[1].line
            )
        });
    }
    let odd = unmirrored.len() + unequal.len();
    let are_few = 2 * odd <= agreeing.len() && odd <= (agreeing.len() / 10).max(2);
    // Ones agree by themselves, but other numbers that always agree are meant to.
    let are_blanks_odd = reading.has_blanks
        && unequal.is_empty()
        && agreeing.iter().any(|one| !are_same(cell(one), "1"));
    if repeated.is_empty() && (are_few || are_blanks_odd) {
        for one in unmirrored.into_iter().chain(unequal) {
            report.doubt(|| {
                format!(
                    "line {}: {} lack the same score the other way, though other pairs have it; \
                     mend that, or all those would count twice",
                    one.line,
                    who(one)
                )
            });
        }
    }
}
