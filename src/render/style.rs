//! The formats, and the plain writer that defines them.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::sync::Arc;

use super::short;
use crate::error::{Error, Reason, Result, several};
use crate::family::Family;
use crate::partition::Partition;

/// How a partition is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A line of labels: `1 2 1 2`.
    Rgs,
    /// A line of blocks: `{1,3} {2,4}`.
    Blocks,
    /// A line of JSON: `[[1,3],[2,4]]`.
    Json,
    /// One byte for each label, with no separator.
    Bytes,
}

/// A format, with the way that it numbers or names things.
///
/// ```
/// use dpart::{Format, Partition, Style};
///
/// let style = Style::new(Format::Blocks).names(["Ann", "Bo Li", "Cy"])?;
/// let mut line = Vec::new();
/// style.write(&Partition::from_labels([0, 1, 0])?, &mut line)?;
/// assert_eq!(line, b"{Ann,Cy} {\"Bo Li\"}\n");
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Style {
    pub(super) layout: Layout,
    /// The number of the first label and the first element.
    base: usize,
    /// Ready to print: quoted where the format needs it.
    names: Option<Arc<Names>>,
}

/// One text for all, as a `String` each would take several times the memory.
#[derive(Debug)]
struct Names {
    text: String,
    /// Where each starts, and then the end of the last.
    starts: Vec<usize>,
}

impl Names {
    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn get(&self, element: usize) -> &str {
        &self.text[self.starts[element]..self.starts[element + 1]]
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Layout {
    Rgs,
    Bytes,
    /// Labels as native `u32`s: how the visitor and the iterator share the tuned path.
    Words,
    Blocks(&'static Marks),
}

/// The punctuation of a format that lists blocks.
#[derive(Debug)]
pub(super) struct Marks {
    pub start: &'static [u8],
    pub between: &'static [u8],
    pub end: &'static [u8],
    /// The whole line for the empty set.
    pub empty: &'static [u8],
    quotes_every_name: bool,
}

const BRACES: Marks =
    Marks { start: b"{", between: b"} {", end: b"}\n", empty: b"\n", quotes_every_name: false };
const JSON: Marks =
    Marks { start: b"[[", between: b"],[", end: b"]]\n", empty: b"[]\n", quotes_every_name: true };

impl Style {
    /// A format that numbers labels and elements from 1.
    pub fn new(format: Format) -> Self {
        let layout = match format {
            Format::Rgs => Layout::Rgs,
            Format::Blocks => Layout::Blocks(&BRACES),
            Format::Json => Layout::Blocks(&JSON),
            Format::Bytes => Layout::Bytes,
        };
        Self { layout, base: 1, names: None }
    }

    pub(super) fn words() -> Self {
        Self { layout: Layout::Words, base: 0, names: None }
    }

    /// Whether to number labels and elements from 0.
    pub fn zero_based(mut self, yes: bool) -> Self {
        self.base = usize::from(!yes);
        self
    }

    /// Names the elements, in order. Formats that show only labels are unchanged.
    ///
    /// # Errors
    /// [`Error::Invalid`] if two names are the same.
    pub fn names<S: AsRef<str>>(mut self, names: impl IntoIterator<Item = S>) -> Result<Self> {
        let always = matches!(self.layout, Layout::Blocks(marks) if marks.quotes_every_name);
        let mut all = Names { text: String::new(), starts: vec![0] };
        for name in names {
            all.text += &quote(name.as_ref(), always);
            all.starts.push(all.text.len());
        }
        let mut sorted: Vec<usize> = (0..all.len()).collect();
        sorted.sort_by_key(|&element| all.get(element));
        if let Some(pair) = sorted.windows(2).find(|pair| all.get(pair[0]) == all.get(pair[1])) {
            return Err(Error::Invalid(Reason::about(pair, "@ and @ have the same name")));
        }
        self.names = Some(Arc::new(all));
        Ok(self)
    }

    /// Checks that every partition of `family` can be written in this style.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is not one name for each element.
    /// [`Error::Limit`] if a label might not fit in [`Format::Bytes`].
    pub fn check(&self, family: &Family) -> Result<()> {
        let blocks = if family.conflict.is_some() { 0 } else { family.bounds.most };
        self.check_fit(family.elements(), || blocks)
    }

    fn check_fit(&self, n: usize, blocks: impl Fn() -> usize) -> Result<()> {
        if let Some(names) = self.names.as_ref().filter(|names| names.len() != n) {
            let text = format!("{} for {}", several(names.len(), "name"), several(n, "element"));
            return Err(Error::Invalid(Reason::new(text)));
        }
        if matches!(self.layout, Layout::Bytes) && blocks() + self.base > 256 {
            let label = blocks() + self.base - 1;
            return Err(Error::Limit(Reason::new(format!(
                "a label could reach {label}, past the limit of 255 in the bytes format; \
                 allow fewer blocks or use rgs"
            ))));
        }
        Ok(())
    }

    /// Writes one partition, at times in many small pieces: give it a buffered writer.
    ///
    /// # Errors
    /// As [`check`](Self::check), before anything is written, or [`Error::Io`].
    pub fn write(&self, partition: &Partition, mut out: impl Write) -> Result<()> {
        let labels = partition.labels();
        self.check_fit(labels.len(), || partition.block_count())?;
        let is_short = (1..=short::MOST_ELEMENTS).contains(&labels.len());
        let mut line = [0; _];
        let length = match self.layout {
            Layout::Rgs if is_short => short::rgs(labels, self.base, &mut line),
            Layout::Blocks(marks) if is_short && self.names.is_none() => {
                short::blocks(labels, self.base, marks, &mut line)
            }
            _ => return Ok(self.write_plainly(labels, out)?),
        };
        Ok(out.write_all(&line[..length])?)
    }

    /// What every faster way of writing must agree with.
    pub(super) fn write_plainly(&self, labels: &[u32], mut out: impl Write) -> io::Result<()> {
        if let Layout::Blocks(marks) = self.layout {
            // Chains through the blocks: each one's first element, and each element's next.
            let mut links = vec![None; 2 * labels.len()];
            let (firsts, nexts) = links.split_at_mut(labels.len());
            for (element, &label) in labels.iter().enumerate().rev() {
                nexts[element] = firsts[label as usize].replace(element);
            }
            for mut element in firsts.iter().map_while(|&first| first) {
                out.write_all(if element == 0 { marks.start } else { marks.between })?;
                self.write_element(element, &mut out)?;
                while let Some(next) = nexts[element] {
                    out.write_all(b",")?;
                    self.write_element(next, &mut out)?;
                    element = next;
                }
            }
        } else {
            for (element, &label) in labels.iter().enumerate() {
                self.write_label(element, label, &mut out)?;
            }
        }
        out.write_all(self.line_end(labels.len()))
    }

    pub(super) fn write_element(&self, element: usize, out: &mut impl Write) -> io::Result<()> {
        match &self.names {
            Some(names) => out.write_all(names.get(element).as_bytes()),
            None => write_number(element + self.base, out),
        }
    }

    /// Writes an element's label, with the separator before it.
    pub(super) fn write_label(
        &self,
        element: usize,
        label: u32,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let number = label as usize + self.base;
        match self.layout {
            Layout::Bytes => out.write_all(&[number as u8]),
            Layout::Words => out.write_all(&label.to_ne_bytes()),
            _ if element == 0 => write_number(number, out),
            _ => out.write_all(b" ").and_then(|()| write_number(number, out)),
        }
    }

    pub(super) fn line_end(&self, n: usize) -> &'static [u8] {
        match self.layout {
            Layout::Rgs => b"\n",
            Layout::Bytes | Layout::Words => b"",
            Layout::Blocks(marks) if n == 0 => marks.empty,
            Layout::Blocks(marks) => marks.end,
        }
    }

    /// No line of `family` has more bytes.
    pub fn longest_line(&self, family: &Family) -> usize {
        let (n, blocks) = (family.elements(), family.bounds.most);
        // Of the numbers 1 to n, each capped at `most`: all have one digit, those from 10 another…
        let digits = |most: usize| -> usize {
            (0..=most.max(1).ilog10()).map(|power| n + 1 - 10usize.pow(power)).sum()
        };
        let body = match (self.layout, &self.names) {
            (Layout::Bytes, _) => n,
            (Layout::Words, _) => 4 * n,
            (Layout::Rgs, _) => n + digits(blocks),
            (Layout::Blocks(marks), names) => {
                let text: usize = match names {
                    Some(names) => names.text.len(),
                    None => digits(n),
                };
                text + n + blocks * (marks.between.len() - 1)
            }
        };
        body + self.line_end(n).len()
    }
}

fn write_number(number: usize, out: &mut impl Write) -> io::Result<()> {
    match number {
        0..10 => out.write_all(&[b'0' + number as u8]),
        10..100 => out.write_all(&[b'0' + (number / 10) as u8, b'0' + (number % 10) as u8]),
        _ => out.write_all(itoa::Buffer::new().format(number).as_bytes()),
    }
}

/// A name as a JSON string, or bare where that is allowed and cannot be misread.
fn quote(name: &str, always: bool) -> String {
    // Besides control characters: those that break a line or reverse text on a terminal.
    let hidden =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let special = |c: char| hidden(c) || c.is_whitespace() || ",{}\"'\\".contains(c);
    if !always && !name.is_empty() && !name.contains(special) {
        return name.to_owned();
    }
    let mut quoted = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            _ if hidden(c) => _ = write!(quoted, "\\u{:04x}", c as u32),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
