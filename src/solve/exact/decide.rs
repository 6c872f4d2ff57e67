//! Decides whether a prefix can be completed under its family's constraints.
//!
//! | Method | Is quick to show |
//! |---|---|
//! | First fit | Yes, for most of the rules that people bring |
//! | Seating | Either, where rules are few or blocks are large |
//! | Filling | Either, where little is left or there are few profiles |
//! | Sweeps | Either, for connected blocks in a narrow graph |
//! | Matching | Either, for blocks of at most two |
//! | Exact cover | Either, where only the blocks of a list or of the best partitions are allowed |
//! | Subset convolution | No, for a small set with many such blocks |
//! | Tabu search | Yes, where completions abound |
//! | Farkas prices | No, where that rests on counting |

use super::engines::cover::Coverer;
use super::engines::dense::{Dense, Extent};
use super::engines::diagram::Diagram;
use super::engines::fill::{Filler, can_fill};
use super::engines::seating::SeatSearch;
use super::engines::sweep::{Order, Sweeper};
use super::shared::goal::{All, Any};
use crate::enumerate::Partition;
use crate::problem::{Family, Kind, Ranges, Witness};
use crate::solve::local::{LocalSearch, first_sizes};
use crate::solve::schedule::Scheduler;
use crate::solve::state::Seating;
use crate::support::random::Random;
use crate::support::run::{Method, NotDone, Outcome, Task, Verdict, Work};
use crate::support::tuning;

/// Tabu search starts afresh at one of so many turns, perhaps with another number of blocks.
const TURNS_A_RESTART: usize = 3;

pub struct Question<'a> {
    pub labels: &'a [u32],
    /// It holds the labels, and is left as it was.
    pub seating: &'a mut Seating,
    /// A completion must lie within one of these.
    pub windows: &'a [Ranges],
    /// First fit and seating leave no witness, so they may say yes only if none is wanted.
    pub wants_witness: bool,
}

#[derive(Clone)]
pub struct Solver {
    scheduler: Scheduler,
    methods: Box<Deciders>,
}

#[derive(Clone)]
struct Deciders {
    family: Family,
    coverer: Option<Coverer>,
    seats: SeatSearch,
    /// By [`Order`].
    sweepers: [Option<Sweeper<Any>>; 2],
    /// Filling and tabu search are set up when they first have a turn.
    filler: Option<Filler<Any>>,
    tabu: Option<LocalSearch>,
    /// For a diagram, where there is no coverer.
    counter: Option<Filler<All>>,
    /// The last completion that was found, and the window that it was found in. It answers for each
    /// of its own prefixes.
    witness: Option<(Witness, Ranges)>,
    /// The windows that the present question has not ruled out.
    open: Vec<OpenWindow>,
    tabu_turns: usize,
}

#[derive(Clone, Copy)]
struct OpenWindow {
    number: usize,
    /// Prices have been looked for, and there are none.
    is_priced: bool,
}

impl Solver {
    pub fn new(family: &Family) -> Self {
        let bytes = family.settings.budget.deciding_bytes;
        let methods = Deciders {
            family: family.clone(),
            coverer: Coverer::for_deciding(family),
            seats: SeatSearch::default(),
            sweepers: Order::BOTH.map(|order| Sweeper::new(family, order, bytes)),
            filler: None,
            tabu: None,
            counter: None,
            witness: None,
            open: Vec::new(),
            tabu_turns: 0,
        };
        Self { scheduler: family.scheduler(Task::Decide), methods: Box::new(methods) }
    }

    /// The prefix must pass the quick tests.
    pub fn decide(&mut self, question: Question, work: &mut Work) -> Outcome<()> {
        if let Some((witness, window)) = &self.methods.witness
            && witness[0].labels.starts_with(question.labels)
            && question.windows.contains(window)
        {
            return Ok(Verdict::Found(()));
        }
        let windows =
            (0..question.windows.len()).map(|number| OpenWindow { number, is_priced: false });
        self.methods.open.clear();
        self.methods.open.extend(windows);
        self.methods.tabu_turns = 0;
        self.scheduler.start_question();
        self.go_on(question, work)
    }

    /// For the last question again, after its work has run out.
    pub fn go_on(&mut self, mut question: Question, work: &mut Work) -> Outcome<()> {
        let methods = &mut self.methods;
        let verdict = self
            .scheduler
            .run(work, |method, work| methods.attempt(method, &mut question, work))?;
        if let Some(filler) = &mut methods.filler {
            filler.keep_under(tuning::VERDICT_BYTES);
        }
        for sweeper in methods.sweepers.iter_mut().flatten() {
            sweeper.keep_under(tuning::SWEEP_VERDICT_BYTES);
        }
        Ok(verdict)
    }

    /// Every partition within these windows, from the tables of a count. Those are kept, so a call with
    /// more steps goes on from them.
    pub fn diagram(&mut self, windows: &[Ranges], work: &mut Work) -> Result<Diagram, NotDone> {
        let Deciders { family, coverer, counter, .. } = &mut *self.methods;
        let bytes = family.settings.budget.deciding_bytes.min(tuning::DIAGRAM_BYTES);
        if coverer.is_none() && !can_fill(family) {
            return Err(NotDone::Inapplicable);
        }
        let mut diagram = Diagram::new(family, bytes);
        for window in windows {
            let live = match coverer {
                Some(coverer) => coverer.within(window, work)?.live_blocks(bytes, work)?,
                None => Filler::get_or_make(counter, family, bytes, work)?
                    .live_blocks(window, bytes, work)?,
            };
            diagram.add(&live, work)?;
        }
        if diagram.is_empty() { Err(NotDone::Inapplicable) } else { Ok(diagram) }
    }

    /// Frees the memory of an attempt at a [diagram](Self::diagram).
    pub fn forget_count(&mut self) {
        self.methods.counter = None;
    }

    /// The completion behind the last yes to a question that wanted a witness.
    pub fn witness(&self) -> &Witness {
        &self.methods.witness.as_ref().expect("a witness was wanted").0
    }
}

impl Deciders {
    fn attempt(&mut self, method: Method, question: &mut Question, work: &mut Work) -> Outcome<()> {
        let labels = question.labels;
        match method {
            Method::FirstFit | Method::Seating => self.seat(method, question, work),
            Method::ExactCover
                if self.family.kind.best().is_some()
                    && self.family.balance.is_none()
                    && !question.wants_witness =>
            {
                self.coverer()?.can_complete(labels, work)
            }
            Method::ExactCover => {
                self.in_each_window(question, work, |methods, ranges, _, work| {
                    methods.coverer()?.find(labels, ranges, work)
                })
            }
            _ if self.family.is_noncrossing || self.family.elements() == 0 => {
                Err(NotDone::Inapplicable)
            }
            Method::TabuSearch => self.search_locally(question, work),
            _ if !can_fill(&self.family) => Err(NotDone::Inapplicable),
            Method::Sweep => self.sweep(Order::Narrow, question, work),
            Method::OrderedSweep => self.sweep(Order::Given, question, work),
            Method::Filling => self.in_each_window(question, work, |methods, ranges, _, work| {
                methods.filler(work)?.find(labels, ranges, work)
            }),
            Method::Matching if self.family.sizes.bounds.largest() > 2 => {
                Err(NotDone::Inapplicable)
            }
            Method::Matching => self.in_each_window(question, work, |methods, ranges, _, work| {
                methods.filler(work)?.match_pairs(labels, ranges, work)
            }),
            Method::SubsetConvolution => {
                self.in_each_window(question, work, |methods, ranges, _, work| {
                    let dense = Dense::new(&methods.family.within(ranges.clone()), None)?;
                    let has_one =
                        dense.ties(labels, Extent::Totals, work)?.totals[0].score.is_finite();
                    if has_one { Err(NotDone::Inconclusive) } else { Ok(Verdict::Impossible) }
                })
            }
            Method::FarkasPrices => self.refute(question, work),
            _ => unreachable!("{method:?} is in no plan for deciding"),
        }
    }

    fn coverer(&mut self) -> Result<&mut Coverer, NotDone> {
        self.coverer.as_mut().ok_or(NotDone::Inapplicable)
    }

    fn filler(&mut self, work: &mut Work) -> Result<&mut Filler<Any>, NotDone> {
        Filler::get_or_make(
            &mut self.filler,
            &self.family,
            self.family.settings.budget.deciding_bytes,
            work,
        )
    }

    fn seat(&mut self, method: Method, question: &mut Question, work: &mut Work) -> Outcome<()> {
        let seats_suffice = matches!(self.family.kind, Kind::Rules) && !question.wants_witness;
        let is_seated = match method {
            _ if self.family.tables.rules.is_empty() => return Err(NotDone::Inapplicable),
            Method::FirstFit if !seats_suffice => return Err(NotDone::Inapplicable),
            Method::FirstFit => return self.seats.first_fit(question.seating, work),
            _ => self.seats.exhaust(question.seating, work)?,
        };
        match (is_seated, seats_suffice) {
            (false, _) => Ok(Verdict::Impossible),
            (true, true) => Ok(Verdict::Found(())),
            (true, false) => Err(NotDone::Inconclusive),
        }
    }

    fn sweep(&mut self, order: Order, question: &Question, work: &mut Work) -> Outcome<()> {
        let sweeper = self.sweepers[order as usize].as_ref();
        if !sweeper.is_some_and(|sweeper| sweeper.suits(question.labels)) {
            return Err(NotDone::Inapplicable);
        }
        self.in_each_window(question, work, |methods, ranges, _, work| {
            let sweeper = methods.sweepers[order as usize].as_mut().ok_or(NotDone::Inapplicable)?;
            sweeper.find(question.labels, ranges, work)
        })
    }

    fn refute(&mut self, question: &Question, work: &mut Work) -> Outcome<()> {
        self.in_each_window(question, work, |methods, ranges, window, work| {
            if !window.is_priced
                && methods.filler(work)?.is_refuted(question.labels, ranges, work)?
            {
                return Ok(Verdict::Impossible);
            }
            window.is_priced = true;
            Err(NotDone::Inconclusive)
        })
    }

    /// Shares a turn among the open windows, and closes each that `search` rules out.
    fn in_each_window(
        &mut self,
        question: &Question,
        work: &mut Work,
        mut search: impl FnMut(&mut Self, &Ranges, &mut OpenWindow, &mut Work) -> Outcome<Partition>,
    ) -> Outcome<()> {
        let (mut place, mut stop) = (0, None::<NotDone>);
        while let Some(mut window) = self.open.get(place).copied() {
            let ranges = &question.windows[window.number];
            let steps = work.left() / (self.open.len() - place) as u64;
            match work.at_most(steps, |work| search(self, ranges, &mut window, work)) {
                Ok(Verdict::Found(partition)) => return self.keep(partition, ranges, question),
                Ok(Verdict::Impossible) => _ = self.open.remove(place),
                Err(why) => {
                    self.open[place] = window;
                    place += 1;
                    // The method stays in if it can go on in any window.
                    if !stop.is_some_and(NotDone::may_go_on) {
                        stop = Some(why);
                    }
                }
            }
        }
        stop.map_or(Ok(Verdict::Impossible), Err)
    }

    fn keep(&mut self, partition: Partition, window: &Ranges, question: &Question) -> Outcome<()> {
        let witness = self.family.witness_within(window, vec![partition])?;
        assert!(witness[0].labels.starts_with(question.labels), "a completion keeps its prefix");
        self.witness = Some((witness, window.clone()));
        Ok(Verdict::Found(()))
    }

    /// Goes on from the last arrangement, which mostly needs only a few moves.
    fn search_locally(&mut self, question: &Question, work: &mut Work) -> Outcome<()> {
        let (family, labels) = (&self.family, question.labels);
        let ranges = &question.windows[self.open[self.tabu_turns % self.open.len()].number];
        self.tabu_turns += 1;
        let goes_on = !self.tabu_turns.is_multiple_of(TURNS_A_RESTART)
            && self.tabu.as_mut().is_some_and(|tabu| tabu.hold(labels));
        if !goes_on {
            let open = labels.iter().max().map_or(0, |&last| last as usize + 1);
            let mut random = Random::new(work.spent(), 0);
            let sizes = first_sizes(family, open, ranges, &mut random).ok_or(NotDone::Waiting)?;
            work.pay_ahead(LocalSearch::setup_steps(family, 1, sizes.len()))?;
            if !self.tabu.insert(LocalSearch::new(family, &sizes, 1, random)).hold(labels) {
                return Err(NotDone::Waiting);
            }
        }
        let tabu = self.tabu.as_mut().expect("it has been kept or made");
        tabu.set_ranges(ranges);
        tabu.repair(work)?;
        let partition = tabu.partitions().remove(0);
        self.keep(partition, ranges, question)
    }
}
