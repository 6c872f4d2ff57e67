//! What comes of a method's turn: an answer, a proof that there is none, or neither.

/// The error is no answer at all. It must be passed on, or end in a refusal, or end in a result
/// that is called unproved.
pub type Outcome<T> = Result<Verdict<T>, NotDone>;

/// What a method has settled for certain.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub enum Verdict<T> {
    Found(T),
    /// It is proved that there is nothing to find.
    Impossible,
}

impl<T> Verdict<T> {
    /// For a search that has been through every possibility.
    pub fn of_whole_search(found: Option<T>) -> Self {
        found.map_or(Self::Impossible, Self::Found)
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Verdict<U> {
        match self {
            Self::Found(found) => Verdict::Found(change(found)),
            Self::Impossible => Verdict::Impossible,
        }
    }
}

/// Why a method has stopped without a verdict. None of these says anything about the family.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NotDone {
    /// Its turn is over, or is too short to start in.
    OutOfSteps,
    /// It can go on only if another method makes progress.
    Waiting,
    /// It has a budget of its own, and that is spent.
    OverBudget,
    OutOfMemory,
    /// An estimate shows that it would not finish within its budget.
    Hopeless,
    /// It has long made no gain.
    Stalled,
    /// It has run to its end, and that settles nothing.
    Inconclusive,
    /// What it found has failed the family's check, which is a fault in dpart.
    Rejected,
    Inapplicable,
}

impl NotDone {
    /// Whether another turn could help.
    pub fn may_go_on(self) -> bool {
        matches!(self, Self::OutOfSteps | Self::Waiting)
    }
}
