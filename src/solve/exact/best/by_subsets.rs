//! For a small set, subset convolution tables the best score of every subset. That is a bound which
//! leaves exact cover nothing to try in vain.

use std::sync::Arc;

use super::incumbent::Incumbent;
use crate::problem::{Best, BestBlocks, BestOfSubsets};
use crate::solve::exact::engines::cover::{ANY_LOSS, Cover};
use crate::solve::exact::engines::dense::Dense;
use crate::support::run::{NotDone, Outcome, Verdict, Work};

pub fn prove(dense: &Dense, incumbent: &mut Incumbent, work: &mut Work) -> Outcome<Option<Best>> {
    let table = Arc::new(dense.best_of_subsets(work)?);
    // The table would be lost if its turn ended now.
    let steps = incumbent.family.settings.budget.steps;
    match work.exactly(steps, |work| read_table(&table, incumbent, work)) {
        Ok(best) => Ok(Verdict::Found(best)),
        Err(why) => Err(if why.may_go_on() { NotDone::OverBudget } else { why }),
    }
}

fn read_table(
    table: &Arc<BestOfSubsets>,
    incumbent: &mut Incumbent,
    work: &mut Work,
) -> Result<Option<Best>, NotDone> {
    loop {
        let (family, unit, place) =
            (&incumbent.family, incumbent.unit, incumbent.place.unwrap_or(1));
        let mut cover = Cover::<1>::of_table(family, table, unit, family.settings.budget.bytes);
        let Verdict::Found(loss) =
            cover.loss_in_place(place, [i128::MIN, ANY_LOSS], unit.step(), work)?
        else {
            unreachable!("a partition is known");
        };
        if place == 1
            && -loss > incumbent.score
            && let Verdict::Found((partition, loss)) = cover.any_within(&[], loss, work)?
        {
            incumbent.replace(partition, -loss)?;
        }
        if !incumbent.refine_for_known() && !incumbent.refine_for_place(-loss) {
            let (most_loss, blocks) =
                (loss + unit.tolerance(), BestBlocks::Tabled(Arc::clone(table)));
            return Ok(incumbent.place.map(|_| incumbent.ties(-most_loss, blocks, most_loss)));
        }
    }
}
