//! The formats, and the plain writer that defines them.

use std::io::{self, Write};
use std::sync::Arc;

use super::marks::{BRACES, JSON, Marks};
use super::names::Names;
use super::short;
use crate::enumerate::AllowedSizes;
use crate::enumerate::Partition;
use crate::support::error::{Error, Reason, Result, ordinal, several};

/// How a partition is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A line of labels: `1 2 1 2`.
    Rgs,
    /// A line of blocks: `{1,3} {2,4}`, or with named groups `A={1,3} B={2,4}`.
    Blocks,
    /// A line of JSON: `[[1,3],[2,4]]`, or with named groups `{"A":[1,3],"B":[2,4]}`.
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
    group_names: Option<Arc<Names>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Layout {
    Rgs,
    Bytes,
    /// Labels as native `u32`s: how the visitor and the iterator share the tuned path.
    Words,
    Blocks(&'static Marks),
}

impl Style {
    /// A format that numbers labels and elements from 1.
    pub fn new(format: Format) -> Self {
        let layout = match format {
            Format::Rgs => Layout::Rgs,
            Format::Blocks => Layout::Blocks(&BRACES),
            Format::Json => Layout::Blocks(&JSON),
            Format::Bytes => Layout::Bytes,
        };
        Self { layout, base: 1, names: None, group_names: None }
    }

    pub(crate) fn words() -> Self {
        Self { layout: Layout::Words, base: 0, names: None, group_names: None }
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
    pub fn names<S: AsRef<str>>(self, names: impl IntoIterator<Item = S>) -> Result<Self> {
        let style = self.repeated_names(names);
        match style.names.as_deref().and_then(Names::repeat) {
            Some(pair) => Err(Error::Invalid(Reason::about(&pair, "@ and @ have the same name"))),
            None => Ok(style),
        }
    }

    /// As [`names`](Self::names), for a [multiset](crate::Builder::multiset): copies share a name.
    pub fn repeated_names<S: AsRef<str>>(mut self, names: impl IntoIterator<Item = S>) -> Self {
        self.names = Some(Arc::new(Names::new(names, |_| self.quotes_every_name())));
        self
    }

    /// Names the [groups](crate::Builder::groups), in order. Without this, their labels name them.
    ///
    /// ```
    /// use dpart::{Format, Partition, Style};
    ///
    /// let style = Style::new(Format::Blocks).group_names(["Bus", "Car"])?;
    /// let mut line = Vec::new();
    /// style.write(&Partition::in_groups(2, [1, 1])?, &mut line)?;
    /// assert_eq!(line, b"Bus={} Car={1,2}\n");
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if two names are the same.
    pub fn group_names<S: AsRef<str>>(
        mut self,
        names: impl IntoIterator<Item = S>,
    ) -> Result<Self> {
        // The first name starts the line, where a reader passes over what cannot be seen.
        let is_special = |c: char| matches!(c, '=' | '\u{feff}' | '\u{200b}');
        let names = Names::new(names, |name| self.quotes_every_name() || name.contains(is_special));
        if let Some([first, second]) = names.repeat() {
            let (first, second) = (ordinal(first + 1), ordinal(second + 1));
            let text = format!("the {first} and the {second} group have the same name");
            return Err(Error::invalid(text));
        }
        self.group_names = Some(Arc::new(names));
        Ok(self)
    }

    fn quotes_every_name(&self) -> bool {
        matches!(self.layout, Layout::Blocks(marks) if marks.quotes_every_name)
    }

    pub(crate) fn check_fit(
        &self,
        n: usize,
        groups: Option<usize>,
        blocks: impl Fn() -> usize,
    ) -> Result<()> {
        if let Some(names) = self.names.as_ref().filter(|names| names.len() != n) {
            let text = format!("{} for {}", several(names.len(), "name"), several(n, "element"));
            return Err(Error::invalid(text));
        }
        let groups = groups.unwrap_or(0);
        if let Some(names) = self.group_names.as_ref().filter(|names| names.len() != groups) {
            let text = format!("{} for {}", several(names.len(), "name"), several(groups, "group"));
            return Err(Error::invalid(text));
        }
        if matches!(self.layout, Layout::Bytes) && blocks() + self.base > 256 {
            let label = blocks() + self.base - 1;
            return Err(Error::limit(format!(
                "a label could reach {label}, past the limit of 255 in the bytes format; \
                 allow fewer blocks or use rgs"
            )));
        }
        Ok(())
    }

    /// Writes one partition, at times in many small pieces: give it a buffered writer.
    ///
    /// # Errors
    /// As [`check`](Self::check), before anything is written, or [`Error::Io`].
    pub fn write(&self, partition: &Partition, mut out: impl Write) -> Result<()> {
        let labels = partition.labels();
        self.check_fit(labels.len(), partition.groups, || partition.block_count())?;
        let is_short = (1..=short::MOST_ELEMENTS).contains(&labels.len());
        let has_short_labels = partition.groups.is_none_or(|groups| groups <= short::MOST_ELEMENTS);
        let mut line = [0; _];
        let length = match self.layout {
            Layout::Rgs if is_short && has_short_labels => short::rgs(labels, self.base, &mut line),
            Layout::Blocks(marks)
                if is_short && self.names.is_none() && partition.groups.is_none() =>
            {
                short::blocks(labels, self.base, marks, &mut line)
            }
            _ => return Ok(self.write_plainly(partition, out)?),
        };
        Ok(out.write_all(&line[..length])?)
    }

    /// Writes one block as a line, such as `{1,3}`, or `[1,3]` in [`Format::Json`].
    ///
    /// # Errors
    /// [`Error::Invalid`] for an element that the names do not reach, or [`Error::Io`].
    pub fn write_block(&self, members: &[usize], mut out: impl Write) -> Result<()> {
        let named = self.names.as_ref().map_or(usize::MAX - 1, |names| names.len());
        if let Some(&element) = members.iter().find(|&&element| element >= named) {
            return Err(Error::Invalid(Reason::about(&[element], "@ has no name")));
        }
        let [start, end] = if self.quotes_every_name() { ["[", "]\n"] } else { ["{", "}\n"] };
        out.write_all(start.as_bytes())?;
        for (place, &element) in members.iter().enumerate() {
            out.write_all(if place == 0 { b"" } else { b"," })?;
            self.write_element(element, &mut out)?;
        }
        Ok(out.write_all(end.as_bytes())?)
    }

    /// What every faster way of writing must agree with.
    pub(super) fn write_plainly(
        &self,
        partition: &Partition,
        mut out: impl Write,
    ) -> io::Result<()> {
        let labels = partition.labels();
        if let Layout::Blocks(marks) = self.layout {
            // Chains through the blocks: each one's first element, and each element's next.
            let mut links = vec![None; partition.block_count() + labels.len()];
            let (nexts, firsts) = links.split_at_mut(labels.len());
            for (element, &label) in labels.iter().enumerate().rev() {
                nexts[element] = firsts[label as usize].replace(element);
            }
            for (block, &first) in firsts.iter().enumerate() {
                match partition.groups {
                    Some(_) => self.write_group_start(marks, block, &mut out)?,
                    None => out.write_all(if block == 0 { marks.start } else { marks.between })?,
                }
                for element in std::iter::successors(first, |&element| nexts[element]) {
                    if Some(element) != first {
                        out.write_all(b",")?;
                    }
                    self.write_element(element, &mut out)?;
                }
            }
        } else {
            for (element, &label) in labels.iter().enumerate() {
                self.write_label(element, label, &mut out)?;
            }
        }
        out.write_all(self.line_end(labels.len(), partition.groups))
    }

    /// What comes before the members of a named group.
    pub(super) fn write_group_start(
        &self,
        marks: &Marks,
        group: usize,
        out: &mut impl Write,
    ) -> io::Result<()> {
        out.write_all(if group == 0 { marks.groups.start } else { marks.groups.between })?;
        match &self.group_names {
            Some(names) => out.write_all(names.get(group).as_bytes())?,
            None if marks.quotes_every_name => write!(out, "\"{}\"", group + self.base)?,
            None => write_number(group + self.base, out)?,
        }
        out.write_all(marks.groups.after_name)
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

    pub(super) fn line_end(&self, n: usize, groups: Option<usize>) -> &'static [u8] {
        match self.layout {
            Layout::Rgs => b"\n",
            Layout::Bytes | Layout::Words => b"",
            Layout::Blocks(marks) if groups.is_some() => marks.groups.end,
            Layout::Blocks(marks) if n == 0 => marks.empty,
            Layout::Blocks(marks) => marks.end,
        }
    }

    pub(crate) fn longest_line_of(&self, sizes: &AllowedSizes) -> usize {
        let (n, blocks, groups) = (sizes.bounds.n, sizes.bounds.most, sizes.group_count());
        // Of the numbers 1 to n, each capped at `most`: all have one digit, those from 10 another…
        let digits = |most: usize| -> usize {
            (0..=most.max(1).ilog10()).map(|power| n + 1 - 10usize.pow(power)).sum()
        };
        let body = match (self.layout, &self.names) {
            (Layout::Bytes, _) => n,
            (Layout::Words, _) => 4 * n,
            (Layout::Rgs, _) if groups.is_some() => n * (2 + blocks.ilog10() as usize),
            (Layout::Rgs, _) => n + digits(blocks),
            (Layout::Blocks(marks), names) => {
                let text: usize = match names {
                    Some(names) => names.bytes(),
                    None => digits(n),
                };
                let names = self.group_names.as_ref().map(|names| names.bytes());
                let punctuation = match groups {
                    // The marks before a group have four bytes, and a number in quotes six at most.
                    Some(groups) => 4 * groups + names.unwrap_or(6 * groups),
                    None => blocks * (marks.between.len() - 1),
                };
                text + n + punctuation
            }
        };
        body + self.line_end(n, groups).len()
    }
}

fn write_number(number: usize, out: &mut impl Write) -> io::Result<()> {
    match number {
        0..10 => out.write_all(&[b'0' + number as u8]),
        10..100 => out.write_all(&[b'0' + (number / 10) as u8, b'0' + (number % 10) as u8]),
        _ => out.write_all(itoa::Buffer::new().format(number).as_bytes()),
    }
}
