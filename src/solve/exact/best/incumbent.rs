//! The best partition that a proof knows of, and what is to be proved about it.

use crate::enumerate::Partition;
use crate::problem::{Best, BestBlocks, Family, Terms, Total, Unit, Witness};
use crate::support::run::{NotDone, Work};

pub struct Incumbent {
    /// It has an aim.
    pub family: Family,
    /// 1 asks for all that tie for the best, a later place for all down to it, and `None` for any one
    /// of the best.
    pub place: Option<u64>,
    pub known: Witness,
    /// Under squares it gets finer as the scores get smaller.
    pub unit: Unit,
    /// The score of `known`, in the unit.
    pub score: i128,
}

impl Incumbent {
    pub fn new(family: &Family, known: &Witness, place: Option<u64>) -> Self {
        let terms = family.terms().expect("there is an aim");
        // A later place may be far worse than any partition that is known.
        let unit = match place {
            Some(2..) => Unit::for_all(terms),
            _ => Unit::near(terms, terms.total(&known[0])),
        };
        let score = unit.score(terms, &known[0]);
        Self { family: family.clone(), place, known: known.clone(), unit, score }
    }

    pub fn terms(&self) -> &Terms {
        self.family.terms().expect("there is an aim")
    }

    /// Takes a partition if it is better.
    pub fn offer(&mut self, witness: &Witness) {
        let score = self.unit.score(self.terms(), &witness[0]);
        if score > self.score {
            (self.known, self.score) = (witness.clone(), score);
            self.refine_for_known();
        }
    }

    /// For a better partition that a method of the proof has found.
    pub fn improve(&mut self, better: Partition, work: &mut Work) -> Result<(), NotDone> {
        work.record_gain();
        self.offer(&self.family.witness(vec![better])?);
        Ok(())
    }

    /// As [`Self::improve`], for a method that is in the midst of working in the present unit.
    pub fn replace(&mut self, better: Partition, score: i128) -> Result<(), NotDone> {
        (self.known, self.score) = (self.family.witness(vec![better])?, score);
        Ok(())
    }

    /// Changes to a finer unit if the known partition has outgrown this one. Returns whether it has.
    pub fn refine_for_known(&mut self) -> bool {
        let is_too_coarse = self.place <= Some(1) && !self.unit.suits(self.score);
        if is_too_coarse {
            self.change_unit(self.terms().total(&self.known[0]));
        }
        is_too_coarse
    }

    /// The same for the score in a later place.
    pub fn refine_for_place(&mut self, score: i128) -> bool {
        let is_too_coarse = !self.unit.suits(score);
        if is_too_coarse {
            self.change_unit(self.unit.total_up_to(score - self.unit.step()));
        }
        is_too_coarse
    }

    fn change_unit(&mut self, near: Total) {
        self.unit = Unit::near(self.terms(), near);
        self.score = self.unit.score(self.terms(), &self.known[0]);
    }

    /// Whether a `bound` on every score settles all that is wanted.
    pub fn is_settled_by(&self, bound: i128) -> bool {
        self.place.is_none() && bound < self.score + self.unit.step()
    }

    /// The partitions with this score or more, which are those whose `blocks` lose at most so much.
    pub fn ties(&self, least_score: i128, blocks: BestBlocks, most_loss: i128) -> Best {
        Best {
            example: self.known[0].clone(),
            unit: self.unit,
            least_score,
            blocks,
            most_loss,
            held: Vec::new(),
        }
    }
}
