//! The punctuation of the formats that list blocks.

#[derive(Debug)]
pub struct Marks {
    pub start: &'static [u8],
    pub between: &'static [u8],
    pub end: &'static [u8],
    /// The whole line for the empty set.
    pub empty: &'static [u8],
    pub quotes_every_name: bool,
    pub groups: GroupMarks,
}

/// The punctuation of a line with named groups.
#[derive(Debug)]
pub struct GroupMarks {
    pub start: &'static [u8],
    pub after_name: &'static [u8],
    pub between: &'static [u8],
    pub end: &'static [u8],
}

pub const BRACES: Marks = Marks {
    start: b"{",
    between: b"} {",
    end: b"}\n",
    empty: b"\n",
    quotes_every_name: false,
    groups: GroupMarks { start: b"", after_name: b"={", between: b"} ", end: b"}\n" },
};
pub const JSON: Marks = Marks {
    start: b"[[",
    between: b"],[",
    end: b"]]\n",
    empty: b"[]\n",
    quotes_every_name: true,
    groups: GroupMarks { start: b"{", after_name: b":[", between: b"],", end: b"]}\n" },
};
