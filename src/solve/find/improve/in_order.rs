//! Narrows a family by one criterion after another. This is exact.

use super::best::too_hard;
use crate::enumerate::Span;
use crate::problem::{Aim, Best, BestBlocks, Criterion, Family, PricedBlock, Unit};
use crate::solve::exact::{find_windows_within_budget, ties};
use crate::support::error::Result;

impl Family {
    /// The objective must be [whole](Self::whole_objective).
    pub(crate) fn narrowed_in_order(&self, objective: &[Criterion]) -> Result<Self> {
        let mut aims = objective.iter().filter_map(Criterion::aim);
        let start =
            aims.try_fold(self.with_any_gap(), |family, aim| family.among_values_of(aim))?;
        objective.iter().try_fold(start, |family, criterion| family.narrowed_by(criterion))
    }

    fn narrowed_by(&self, criterion: &Criterion) -> Result<Self> {
        let work = &mut self.work(1.0);
        let narrowed = match (criterion, self.kind.best()) {
            (Criterion::Balance, None) => return Ok(self.with_windows(None)),
            (Criterion::Balance, Some(_)) => ties::by_balance(self, work),
            (Criterion::Aim(aim), None) => return self.best_by_first_aim(aim),
            (Criterion::Aim(aim), Some(_)) => {
                let mut finer = self.with_any_gap().holding_its_aim().with_exact_aim(aim)?;
                if let Some(spans) = self.window_spans() {
                    finer = finer.with_windows(Some(&spans));
                }
                ties::by_aim(self, &finer, work)
            }
        };
        narrowed.map_err(|_| too_hard(self.settings.budget))
    }

    /// Under a balance, each window has a best of its own, and those that tie for the first place stay.
    fn best_by_first_aim(&self, aim: &Aim) -> Result<Self> {
        find_windows_within_budget(self)?;
        let Some(spans) = self.window_spans().filter(|_| self.conflict.is_none()) else {
            return self.with_any_gap().holding_its_aim().down_to_place(aim, 1);
        };
        let mut each = Vec::new();
        for span in spans {
            let family = self.in_window(span).down_to_place(aim, 1)?;
            let best = family.kind.best().expect("each window holds a partition").clone();
            each.push((Unit::shortfall(&aim.terms, &best.example), span, family, best));
        }
        let aimed = self.with_any_gap().with_exact_aim(aim)?;
        each.sort_by(|one, other| one.0.cmp(&other.0));
        let Some((least, _, _, best)) = each.first().cloned() else {
            return Ok(aimed.with_conflict(self.emptiness()));
        };
        each.retain(|(shortfall, ..)| Unit::tie(&aim.terms, &least, shortfall));
        let (mut blocks, work) = (Vec::<PricedBlock>::new(), &mut self.work(1.0));
        for (_, _, family, _) in &each {
            blocks.extend(
                ties::blocks_in_use(family, work).map_err(|_| too_hard(self.settings.budget))?,
            );
        }
        let mut most_loss = best.most_loss;
        if each.len() > 1 {
            // The windows have different prices, so their blocks go without any.
            blocks.sort_by(|a, b| (&a.profiles, a.class).cmp(&(&b.profiles, b.class)));
            blocks.dedup_by(|a, b| (&a.profiles, a.class) == (&b.profiles, b.class));
            (blocks, most_loss) = (ties::scored(blocks, &aimed, best.unit), -best.least_score);
        }
        let mut spans: Vec<Span> = each.iter().map(|&(_, span, ..)| span).collect();
        spans.sort_by_key(|span| span.least);
        let best = Best { blocks: BestBlocks::Priced(blocks.into()), most_loss, ..best };
        Ok(aimed.with_windows(Some(&spans)).with_best(best))
    }
}
