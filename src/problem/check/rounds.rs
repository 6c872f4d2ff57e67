//! All that a schedule breaks.

use super::breach::Breach;
use crate::enumerate::Partition;
use crate::problem::{Family, Restriction};
use crate::support::error::{Error, Mention, Reason, Result, several};
use crate::support::{cancel, limits};

/// How often a pair meets, and the first two rounds in which it does.
#[derive(Clone, Copy, Default)]
struct Meetings {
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
        let n = self.elements();
        limits::check_elements("checking rounds", n, limits::RULED_ELEMENTS)?;
        if rounds.len() > limits::ROUNDS {
            return Err(Error::limit(format!(
                "a schedule has a limit of {} rounds",
                limits::ROUNDS
            )));
        }
        let (mut breaches, mut meetings) = (Vec::new(), vec![Meetings::default(); n * n]);
        for (round, partition) in rounds.iter().enumerate() {
            cancel::check();
            let own = self.check(partition)?;
            breaches.extend(own.into_iter().map(|breach| Breach { round, ..breach }));
            for block in partition.blocks() {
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
            if clusters[pair[0]] != clusters[pair[1]] {
                breaches.push(repeat(pair, met));
            }
        }
        Ok(breaches)
    }
}

fn repeat(pair: [usize; 2], met: &Meetings) -> Breach {
    let [first, second] = met.rounds.map(usize::from);
    let mut text = format!("@ meet in round {} and again in round {}", first + 1, second + 1);
    if met.count > 2 {
        text += &format!(", and {}", several(usize::from(met.count) - 2, "more time"));
    }
    let reason = Reason::of(text, vec![Mention::Elements(pair.to_vec())]);
    Breach { restriction: Restriction::Rounds, round: second, elements: pair.to_vec(), reason }
}
