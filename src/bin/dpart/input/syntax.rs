//! The grammar of a list of elements, and of a line of blocks.

use std::borrow::Cow;
use std::ops::Range;

use anyhow::{Result, anyhow, bail};

use crate::failure::quoted;

pub struct Word<'a> {
    pub text: Cow<'a, str>,
    /// Where it stands in the list, with its quotes.
    pub place: Range<usize>,
}

/// `Ann,"Lee, Bo",3`.
pub fn list(text: &str) -> Result<Vec<Word<'_>>> {
    let mut reader = Reader::new(text);
    let mut words = Vec::new();
    reader.words(None, |word| {
        words.push(word);
        Ok(())
    })?;
    reader.end().map(|()| words)
}

/// `{1,3} {2,4}`. Calls `member` with each word and the number of its block.
pub fn braces(text: &str, member: impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    let mut reader = Reader::new(text);
    reader.blocks(&BRACKETS[..1], member)?;
    reader.end()
}

/// `[[1,3],[2,4]]`, or the same with any other brackets, likewise.
pub fn nested(text: &str, member: impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    let mut reader = Reader::new(text);
    let close = reader.open(&BRACKETS).ok_or_else(|| reader.expected("a bracket"))?;
    reader.blocks(&BRACKETS, member)?;
    reader.expect(close)?;
    reader.end()
}

/// What Python prints before the braces of a set that cannot change.
const FROZEN: &str = "frozenset(";

pub fn starts_block(text: &str) -> bool {
    text.starts_with(BRACKETS.map(|(open, _)| open)) || text.starts_with(FROZEN)
}

/// One block in any brackets, which may be empty, at the start of a text. Returns what follows it.
pub fn block(text: &str, mut member: impl FnMut(&str) -> Result<()>) -> Result<&str> {
    let inner = text.strip_prefix(FROZEN);
    let mut reader = Reader::new(inner.unwrap_or(text));
    let close = reader.open(&BRACKETS).ok_or_else(|| reader.expected("a block in braces"))?;
    if !reader.take(close) {
        reader.words(Some(close), |word| member(&word.text))?;
    }
    inner.map_or(Ok(()), |_| reader.expect(')'))?;
    Ok(reader.rest)
}

/// Fails unless nothing is left.
pub fn end(rest: &str) -> Result<()> {
    Reader::new(rest).end()
}

/// `1,3|2,4`, likewise.
pub fn bars(text: &str, mut member: impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    for (block, members) in text.split('|').enumerate() {
        for word in list(members)? {
            member(block, &word.text)?;
        }
    }
    Ok(())
}

/// A word in a line of named groups.
pub enum InGroups<'a> {
    Name(&'a str),
    /// Of the group that was last named.
    Member(&'a str),
}

/// `A={1,2} B={}` or `{"A":[1,2],"B":[]}`.
pub fn groups(text: &str, mut each: impl FnMut(InGroups) -> Result<()>) -> Result<()> {
    let mut reader = Reader::new(text);
    let is_json = reader.take('{');
    let (after_name, open, close) = if is_json { (':', '[', ']') } else { ('=', '{', '}') };
    loop {
        each(InGroups::Name(&reader.word(Some(after_name), "a group's name")?.text))?;
        reader.expect(after_name)?;
        reader.expect(open)?;
        if !reader.take(close) {
            reader.words(Some(close), |word| each(InGroups::Member(&word.text)))?;
        }
        let has_comma = reader.take(',');
        if is_json && !has_comma {
            return reader.expect('}').and_then(|()| reader.end());
        }
        if !is_json && reader.rest.trim_start().is_empty() {
            return Ok(());
        }
    }
}

/// Whether a line starts as one of named groups does.
pub fn has_groups(text: &str) -> bool {
    let mut reader = Reader::new(text);
    let is_json = reader.take('{');
    let is_quoted = reader.rest.trim_start().starts_with(['"', '\'']);
    match (is_json, is_quoted) {
        (true, false) => false,
        (true, true) => reader.word(Some(':'), "").is_ok() && reader.take(':'),
        (false, true) => reader.word(Some('='), "").is_ok() && reader.take('='),
        (false, false) => text.split_once('=').is_some_and(|(name, rest)| {
            !name.contains(['"', ',', '{']) && rest.trim_start().starts_with('{')
        }),
    }
}

const BRACKETS: [(char, char); 3] = [('{', '}'), ('[', ']'), ('(', ')')];

/// White space between tokens is ignored.
struct Reader<'a> {
    rest: &'a str,
    /// The length of the whole text.
    length: usize,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text, length: text.len() }
    }

    fn take(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    /// Takes one of these opening brackets, and returns the one that closes it.
    fn open(&mut self, brackets: &[(char, char)]) -> Option<char> {
        brackets.iter().find(|(open, _)| self.take(*open)).map(|&(_, close)| close)
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        if self.take(mark) { Ok(()) } else { Err(self.expected(&format!("'{mark}'"))) }
    }

    fn end(&self) -> Result<()> {
        match self.rest.trim() {
            "" => Ok(()),
            rest => bail!("unexpected {}", quoted(rest)),
        }
    }

    fn expected(&self, what: &str) -> anyhow::Error {
        match self.rest.trim() {
            "" => anyhow!("expected {what} at the end"),
            rest => anyhow!("expected {what} at {}", quoted(rest)),
        }
    }

    fn blocks(
        &mut self,
        brackets: &[(char, char)],
        mut member: impl FnMut(usize, &str) -> Result<()>,
    ) -> Result<()> {
        let mut block = 0;
        while let Some(close) = self.open(brackets) {
            self.words(Some(close), |word| member(block, &word.text))?;
            self.take(',');
            block += 1;
        }
        Ok(())
    }

    /// Words between commas, then the closing mark if there is one.
    fn words(
        &mut self,
        close: Option<char>,
        mut each: impl FnMut(Word<'a>) -> Result<()>,
    ) -> Result<()> {
        each(self.word(close, "an element")?)?;
        while self.take(',') {
            // Python writes a tuple of one as `(3,)`.
            if close == Some(')') && self.take(')') {
                return Ok(());
            }
            each(self.word(close, "an element")?)?;
        }
        close.map_or(Ok(()), |close| self.expect(close))
    }

    /// A JSON string, or between brackets one of Python's, or else bare text up to a comma or the
    /// closing mark.
    fn word(&mut self, close: Option<char>, what: &str) -> Result<Word<'a>> {
        let rest = self.rest.trim_start();
        let (text, length) = if rest.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            let string = strings
                .next()
                .and_then(Result::ok)
                .ok_or_else(|| self.expected("a JSON string"))?;
            (Cow::Owned(string), strings.byte_offset())
        } else if let Some((inside, after)) =
            rest.strip_prefix('\'').and_then(|rest| rest.split_once('\''))
            && close.is_some_and(|close| after.trim_start().starts_with([',', close]))
        {
            (Cow::Borrowed(inside), inside.len() + 2)
        } else {
            let end = rest.find(|c| c == ',' || Some(c) == close).unwrap_or(rest.len());
            let text = rest[..end].trim_end();
            (Cow::Borrowed(text), text.len())
        };
        if text.is_empty() {
            return Err(self.expected(what));
        }
        let start = self.length - rest.len();
        self.rest = &rest[length..];
        Ok(Word { text, place: start..start + length })
    }
}
