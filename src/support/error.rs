//! What can go wrong, and how it is put into words.

use std::{fmt, io};

use num_bigint::BigUint;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request was refused.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// An argument is malformed, such as a shape that does not sum to n.
    Invalid(Reason),
    /// The request passes a stated limit of size, work or memory.
    Limit(Reason),
    /// A partition breaks one of the family's restrictions.
    NotInFamily(Reason),
    /// The family has no partition to draw.
    EmptyFamily(Reason),
    /// What a search was asked for is proved not to exist.
    Impossible(Reason),
    /// A rank is not below the family's total.
    #[non_exhaustive]
    RankOutOfRange {
        /// How many partitions the family has.
        total: BigUint,
    },
    /// The writer failed.
    Io(io::Error),
    /// The caller has [stopped](crate::cancellable) the call.
    Cancelled,
}

impl Error {
    pub(crate) fn invalid(text: impl Into<String>) -> Self {
        Self::Invalid(Reason::new(text))
    }

    pub(crate) fn limit(text: impl Into<String>) -> Self {
        Self::Limit(Reason::new(text))
    }

    pub(crate) fn over_budget(text: impl Into<String>) -> Self {
        Self::Limit(Reason { is_over_budget: true, ..Reason::new(text) })
    }

    /// Whether this is a [`Limit`](Self::Limit) that more [effort](crate::Builder::effort) raises.
    pub fn is_over_budget(&self) -> bool {
        matches!(self, Self::Limit(reason) if reason.is_over_budget)
    }

    /// The message, with the caller's word for each element that it mentions.
    pub fn describe(&self, name: impl Fn(usize) -> String) -> String {
        self.describe_with(&name, &|_| None)
    }

    /// The message, with the caller's words as for [`Reason::describe_with`].
    pub fn describe_with(&self, name: ElementName, block: BlockName) -> String {
        let words = |reason: &Reason| reason.describe_with(name, block);
        match self {
            Self::Invalid(reason) | Self::Limit(reason) => words(reason),
            Self::NotInFamily(reason) => {
                format!("not among the partitions asked for: {}", words(reason))
            }
            Self::EmptyFamily(reason) => format!("nothing to sample: {}", words(reason)),
            Self::Impossible(reason) => format!("this is impossible: {}", words(reason)),
            Self::RankOutOfRange { total } => {
                format!("the rank is out of range: it must be below {total}")
            }
            Self::Io(error) => error.to_string(),
            Self::Cancelled => "the call was cancelled".into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(by_index))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// An explanation for people. Its wording may change between releases.
#[derive(Clone, Debug)]
pub struct Reason {
    /// Has one `@` for each mention.
    text: String,
    mentions: Vec<Mention>,
    is_over_budget: bool,
}

type ElementName<'a> = &'a dyn Fn(usize) -> String;
type BlockName<'a> = &'a dyn Fn(usize) -> Option<String>;

/// What a reason leaves to the caller's words.
#[derive(Clone, Debug)]
pub(crate) enum Mention {
    Elements(Vec<usize>),
    /// With its first few members, and how many more it has.
    Block {
        label: usize,
        is_group: bool,
        members: Vec<usize>,
        more: usize,
    },
    /// The caller's own, which may hold an `@`.
    Text(String),
}

impl Mention {
    pub fn group(label: usize) -> Self {
        Self::Block { label, is_group: true, members: Vec::new(), more: 0 }
    }

    fn in_words(&self, name: ElementName, block: BlockName) -> String {
        let list = |elements: &[usize], more: usize| {
            let rest = (more > 0).then(|| format!("{more} more"));
            in_a_row(Vec::from_iter(elements.iter().map(|&element| name(element)).chain(rest)))
        };
        match self {
            Self::Elements(elements) => list(elements, 0),
            Self::Text(text) => text.clone(),
            Self::Block { label, is_group, members, more } => {
                let by_place = || is_group.then(|| format!("the {} group", ordinal(label + 1)));
                match block(*label).or_else(by_place) {
                    Some(own) if members.is_empty() => own,
                    Some(own) => format!("{own} ({})", list(members, *more)),
                    None => format!("the block of {}", list(members, *more)),
                }
            }
        }
    }
}

/// "a", "a and b", "a, b and c".
pub(crate) fn in_a_row(mut words: Vec<String>) -> String {
    match words.pop() {
        Some(last) if !words.is_empty() => format!("{} and {last}", words.join(", ")),
        last => last.unwrap_or_default(),
    }
}

impl Reason {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self::of(text, Vec::new())
    }

    pub(crate) fn about(elements: &[usize], text: impl Into<String>) -> Self {
        Self::of(text, elements.iter().map(|&element| Mention::Elements(vec![element])).collect())
    }

    pub(crate) fn of(text: impl Into<String>, mentions: Vec<Mention>) -> Self {
        Self { text: text.into(), mentions, is_over_budget: false }
    }

    /// Gives each element that it mentions another number.
    pub(crate) fn renumber(&mut self, number: impl Fn(usize) -> usize) {
        for mention in &mut self.mentions {
            if let Mention::Elements(members) | Mention::Block { members, .. } = mention {
                members.iter_mut().for_each(|member| *member = number(*member));
            }
        }
    }

    /// Goes on with another reason, with something `between` unless this is empty.
    pub(crate) fn push(&mut self, between: &str, next: Self) {
        if !self.text.is_empty() {
            self.text += between;
        }
        self.text += &next.text;
        self.mentions.extend(next.mentions);
    }

    /// The explanation, with the caller's word for each element that it mentions.
    pub fn describe(&self, name: impl Fn(usize) -> String) -> String {
        self.describe_with(&name, &|_| None)
    }

    /// As [`describe`](Self::describe), and with the caller's word for each block that has one, from its
    /// label.
    pub fn describe_with(&self, name: ElementName, block: BlockName) -> String {
        let mut words = self.mentions.iter().map(|mention| mention.in_words(name, block));
        self.text
            .split('@')
            .map(|text| text.to_owned() + &words.next().unwrap_or_default())
            .collect()
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(by_index))
    }
}

fn by_index(element: usize) -> String {
    format!("element {element}")
}

/// "1 block", "2 blocks".
pub(crate) fn several(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "1st", "2nd", "11th".
pub(crate) fn ordinal(place: usize) -> String {
    let ending = match (place / 10 % 10, place % 10) {
        (1, _) | (_, 0 | 4..) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, _) => "rd",
    };
    format!("{place}{ending}")
}
