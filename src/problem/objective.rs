//! Several aims in order, and the families in which the earlier ones are held.

use std::sync::Arc;

use super::constraints::Measures;
use super::{Aim, Balance, Constraints, Family, Ranges, Terms, Unit};
use crate::enumerate::{Partition, Span};
use crate::support::error::{Error, Result};

/// One way in which a partition can be better than another. An *objective* is a list of these, in which
/// each only breaks the ties of those before it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Criterion {
    /// A better score.
    Aim(Aim),
    /// A smaller gap, for restrictions that have a [balance](crate::Builder::balance). A balance that a list
    /// leaves out comes first.
    Balance,
}

impl Criterion {
    /// `None` for a balance.
    pub fn aim(&self) -> Option<&Aim> {
        if let Self::Aim(aim) = self { Some(aim) } else { None }
    }
}

impl From<Aim> for Criterion {
    fn from(aim: Aim) -> Self {
        Self::Aim(aim)
    }
}

impl Family {
    /// An objective that fits this family, with its balance in its place.
    pub(crate) fn whole_objective(&self, objective: &[Criterion]) -> Result<Vec<Criterion>> {
        for aim in objective.iter().filter_map(Criterion::aim) {
            self.check_parts(&[aim.part()])?;
            aim.check_fit(self.elements(), self.group_count())?;
        }
        let balances = objective.iter().filter(|one| one.aim().is_none()).count();
        match (balances, self.given.contents.numbers.balance) {
            (0, true) => Ok([&[Criterion::Balance], objective].concat()),
            (0, false) | (1, true) => Ok(objective.to_vec()),
            _ => {
                Err(Error::invalid("an objective has a balance once, if the restrictions have one"))
            }
        }
    }

    /// The terms of the aims that are held, and then of its own.
    pub(crate) fn all_terms(&self) -> Vec<&Terms> {
        self.held.iter().chain(&self.aim).map(|aim| &*aim.terms).collect()
    }

    /// With its aim among those that are held, so that it can take another.
    pub(crate) fn holding_its_aim(&self) -> Self {
        Self {
            held: self.held.iter().chain(&self.aim).cloned().collect(),
            aim: None,
            ..self.clone()
        }
    }

    /// Whether a partition does as well as another by every aim that is held.
    pub(crate) fn holds(&self, new: &Partition, old: &Partition) -> bool {
        self.held.iter().all(|Aim { terms, .. }| {
            if !self.affords_tables() {
                return !terms.total(old).beats(terms.total(new));
            }
            let [new, old] = [new, old].map(|one| Unit::shortfall(terms, one));
            new <= old || Unit::tie(terms, &old, &new)
        })
    }

    /// The number of the measure whose gap is to be least.
    pub(crate) fn balanced_measure(&self) -> Option<usize> {
        self.measures().iter().position(|measure| measure.is_balanced)
    }

    /// From the lightest block to the heaviest.
    pub(crate) fn span_of(&self, measure: usize, partition: &Partition) -> Span {
        Span::around(&self.measures()[measure].totals(partition.labels(), partition.block_count()))
    }

    /// Without its balance, and with every block's weight within `span`.
    pub(crate) fn in_window(&self, span: Span) -> Self {
        let mut measures = self.constraints.measures.0.clone();
        for measure in measures.iter_mut().filter(|measure| measure.is_balanced) {
            measure.range = measure.range.and(span);
        }
        let constraints =
            Constraints { measures: Measures(measures), ..(*self.constraints).clone() };
        let family = self.with_any_gap().with_constraints(constraints);
        Self { ranges: Ranges::of_measures(&family.classes(), family.measures()), ..family }
    }

    /// With a balance. Its windows span these weights, or are still to be found.
    pub(crate) fn with_windows(&self, spans: Option<&[Span]>) -> Self {
        let balance = self.balanced_measure().map(Balance::new);
        if let Some((balance, spans)) = balance.as_ref().zip(spans) {
            balance.set_windows(&self.ranges, spans);
        }
        Self { balance: balance.map(Arc::new), ..self.clone() }
    }

    /// The weights that each window spans, if it has a balance. The windows must have been found.
    pub(crate) fn window_spans(&self) -> Option<Vec<Span>> {
        let measure = self.balance.as_ref()?.measure;
        Some(self.windows().iter().map(|window| window.of_any()[measure]).collect())
    }
}
