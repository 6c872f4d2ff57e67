//! `--find` and `--rounds`.

use anyhow::Result;

use super::table::Gathered;
use crate::output::Output;
use crate::request::Request;

pub fn find(rounds: usize, seed: Option<u64>, request: &Request, output: &Output) -> Result<()> {
    let found = request.family.find(rounds, super::seed_or_fresh(seed)?)?;
    if let Some(weights) = &request.balanced {
        let gap = weights.widest_gap(&found.partitions);
        let standing = if found.is_gap_least {
            "which is proved least"
        } else {
            "the least found, but not proved least"
        };
        output.progress.note(&format!(
            "the gap between the heaviest and the lightest block is {gap}, {standing}"
        ));
    }
    if request.is_csv {
        let mut table = Gathered::new(request);
        for partition in found.partitions {
            table.push(partition)?;
        }
        return table.write(output);
    }
    // One write, so that an interrupt never leaves some of the rounds.
    let mut lines = Vec::new();
    for partition in &found.partitions {
        request.style.write(partition, &mut lines)?;
    }
    output.write(&lines, rounds)
}
