//! All that a schedule breaks.

use super::breach::Breach;
use crate::enumerate::Partition;
use crate::problem::{Builder, Family, Relabelling, Restriction};
use crate::support::error::{Error, Mention, Reason, Result, several};
use crate::support::{cancel, limits};

/// How often a pair meets, and the first two rounds in which it does.
#[derive(Clone, Copy, Default)]
struct PairMeetings {
    count: u16,
    rounds: [u16; 2],
}

impl Family {
    /// What [`check`](Self::check) gives for each round, and then a [`Restriction::Rounds`] for each
    /// pair that meets again. Those that must be together may.
    ///
    /// ```
    /// let rounds = ["{1,2} {3,4}".parse()?, "{1,2} {3} {4}".parse()?];
    /// let breaches = dpart::Family::builder(4).build()?.check_rounds(&rounds)?;
    /// assert_eq!((breaches[0].round, &breaches[0].elements[..]), (1, &[0, 1][..]));
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `check`, and [`Error::Limit`] past 2,000 elements or 1,000 rounds.
    pub fn check_rounds(&self, rounds: &[Partition]) -> Result<Vec<Breach>> {
        self.check_limits_of_rounds(rounds.len())?;
        Ok([self.check_each(rounds)?, self.repeats_in(rounds.iter().map(Partition::blocks))]
            .concat())
    }

    fn check_limits_of_rounds(&self, rounds: usize) -> Result<()> {
        let n = self.elements();
        limits::check_elements("checking rounds", n, limits::TABLED_ELEMENTS)?;
        if rounds > limits::ROUNDS {
            return Err(Error::limit(format!(
                "a schedule has a limit of {} rounds",
                limits::ROUNDS
            )));
        }
        Ok(())
    }

    /// Takes the blocks of each round.
    fn repeats_in(&self, rounds: impl Iterator<Item = Vec<Vec<usize>>>) -> Vec<Breach> {
        let n = self.elements();
        let (mut breaches, mut meetings) = (Vec::new(), vec![PairMeetings::default(); n * n]);
        for (round, blocks) in rounds.enumerate() {
            cancel::check();
            for block in blocks {
                for (place, &a) in block.iter().enumerate() {
                    for &b in &block[place + 1..] {
                        let met = &mut meetings[a * n + b];
                        if let Some(slot) = met.rounds.get_mut(usize::from(met.count)) {
                            *slot = round as u16;
                        }
                        met.count += 1;
                    }
                }
            }
        }
        let clusters = self.given.clusters();
        for (place, met) in meetings.iter().enumerate().filter(|(_, met)| met.count > 1) {
            let pair = [place / n, place % n];
            if clusters.leader(pair[0]) != clusters.leader(pair[1]) {
                breaches.push(repeat(pair, met));
            }
        }
        breaches
    }

    /// The round of a breach is the place of its partition.
    pub(crate) fn check_each(&self, partitions: &[Partition]) -> Result<Vec<Breach>> {
        let mut breaches = Vec::new();
        for (round, partition) in partitions.iter().enumerate() {
            cancel::check();
            breaches.extend(self.check(partition)?.into_iter().map(|one| Breach { round, ..one }));
        }
        Ok(breaches)
    }
}

impl Builder {
    pub(crate) fn check_attended(&self, rounds: &[(Partition, Vec<usize>)]) -> Result<Vec<Breach>> {
        let (whole, mut breaches, mut blocks) = (self.for_checks()?, Vec::new(), Vec::new());
        whole.check_limits_of_rounds(rounds.len())?;
        for (round, (partition, absent)) in rounds.iter().enumerate() {
            let is_there = |element: &usize| absent.binary_search(element).is_err();
            let present =
                Relabelling::new(&self.given, (0..whole.elements()).filter(is_there).collect());
            let own =
                (!absent.is_empty()).then(|| self.relabelled(&present).for_checks()).transpose()?;
            let as_given =
                |elements: &[usize]| Vec::from_iter(elements.iter().map(|&one| present.old[one]));
            for mut breach in own.as_ref().unwrap_or(&whole).check(partition)? {
                breach.reason.renumber(|element| present.old[element]);
                breaches.push(Breach { round, elements: as_given(&breach.elements), ..breach });
            }
            blocks.push(partition.blocks().iter().map(|block| as_given(block)).collect());
        }
        Ok([breaches, whole.repeats_in(blocks.into_iter())].concat())
    }
}

fn repeat(pair: [usize; 2], met: &PairMeetings) -> Breach {
    let [first, second] = met.rounds.map(usize::from);
    let mut text = format!("@ meet in round {} and again in round {}", first + 1, second + 1);
    if met.count > 2 {
        text += &format!(", and {}", several(usize::from(met.count) - 2, "more time"));
    }
    let reason = Reason::of(text, vec![Mention::Elements(pair.to_vec())]);
    Breach { restriction: Restriction::Rounds, round: second, elements: pair.to_vec(), reason }
}
