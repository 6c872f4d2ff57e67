//! Reads back what the formats write: lists of names, and lines of blocks.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail};

use crate::failure::quoted;

pub type Word<'a> = Cow<'a, str>;

/// `Ann,"Lee, Bo",3`.
pub fn list(text: &str) -> Result<Vec<Word<'_>>> {
    let (mut reader, mut words) = (Reader(text), Vec::new());
    reader.words(None, |word| {
        words.push(word);
        Ok(())
    })?;
    reader.end().map(|()| words)
}

/// `{1,3} {2,4}`. Calls `member` with each word and the number of its block.
pub fn braces(text: &str, mut member: impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    let (mut reader, mut block) = (Reader(text), 0);
    while reader.take('{') {
        reader.words(Some('}'), |word| member(block, &word))?;
        reader.take(',');
        block += 1;
    }
    reader.end()
}

/// `[[1,3],[2,4]]`, likewise.
pub fn brackets(text: &str, mut member: impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    let (mut reader, mut block) = (Reader(text), 0);
    reader.expect('[')?;
    while !reader.take(']') {
        if block > 0 {
            reader.expect(',')?;
        }
        reader.expect('[')?;
        reader.words(Some(']'), |word| member(block, &word))?;
        block += 1;
    }
    reader.end()
}

/// The text that is left. White space between tokens is ignored.
struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn take(&mut self, mark: char) -> bool {
        self.0 = self.0.trim_start();
        self.0.strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        if self.take(mark) { Ok(()) } else { Err(self.expected(&format!("'{mark}'"))) }
    }

    fn end(&self) -> Result<()> {
        match self.0.trim() {
            "" => Ok(()),
            rest => bail!("unexpected {}", quoted(rest)),
        }
    }

    fn expected(&self, what: &str) -> anyhow::Error {
        match self.0.trim() {
            "" => anyhow!("expected {what} at the end"),
            rest => anyhow!("expected {what} at {}", quoted(rest)),
        }
    }

    /// Words between commas, then the closing mark if there is one.
    fn words(
        &mut self,
        close: Option<char>,
        mut each: impl FnMut(Word<'a>) -> Result<()>,
    ) -> Result<()> {
        each(self.word(close)?)?;
        while self.take(',') {
            each(self.word(close)?)?;
        }
        close.map_or(Ok(()), |close| self.expect(close))
    }

    /// A JSON string, or bare text up to a comma or the closing mark.
    fn word(&mut self, close: Option<char>) -> Result<Word<'a>> {
        let text = self.0.trim_start();
        let (word, length) = if text.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
            let string = strings
                .next()
                .and_then(Result::ok)
                .ok_or_else(|| self.expected("a JSON string"))?;
            (Cow::Owned(string), strings.byte_offset())
        } else {
            let length = text.find(|c| c == ',' || Some(c) == close).unwrap_or(text.len());
            (Cow::Borrowed(text[..length].trim_end()), length)
        };
        if word.is_empty() {
            return Err(self.expected("an element"));
        }
        self.0 = &text[length..];
        Ok(word)
    }
}
