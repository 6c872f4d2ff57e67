//! Lines of text, decoded as they arrive.
//!
//! The reader of encoding_rs_io waits for three bytes before it gives any. A program that sends the
//! rank `0` and waits for the answer would hang, so this feeds encoding_rs's decoder itself.

use std::io::BufRead;

use anyhow::{Context, Result};

use crate::failure::refuse;
use crate::input::text;

const LINE_BYTES: usize = 16 << 20;

/// A stream of text in UTF-8, or in UTF-16 with a byte-order mark, with any line ends.
pub struct LineStream<R> {
    reader: R,
    /// `None` at the end.
    decoder: Option<encoding_rs::Decoder>,
    unfinished: String,
    after_carriage_return: bool,
}

impl<R: BufRead> LineStream<R> {
    pub fn new(reader: R) -> Self {
        let decoder = Some(encoding_rs::UTF_8.new_decoder());
        Self { reader, decoder, unfinished: String::new(), after_carriage_return: false }
    }

    /// The lines that have arrived in full, ending in `\n`, from line `number` on.
    pub fn whole_lines(&mut self, number: u64) -> Result<Option<String>> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.reader.fill_buf().context("cannot read standard input")?;
            let at_end = bytes.is_empty();
            let mut text = String::with_capacity(3 * bytes.len() + 16);
            let (_, read, _) = decoder.decode_to_string(bytes, &mut text, at_end);
            self.reader.consume(read);
            let text = self.with_line_feeds(&text);

            let first_line = self.unfinished.len() + text.find('\n').unwrap_or(text.len());
            if first_line > LINE_BYTES {
                refuse!("line {number} passes the limit of {} MiB for a line", LINE_BYTES >> 20);
            }
            let (whole, rest) = text.split_at(text.rfind('\n').map_or(0, |end| end + 1));
            if at_end {
                self.decoder = None;
                return Ok(Some(std::mem::take(&mut self.unfinished) + &text));
            } else if !whole.is_empty() {
                return Ok(Some(std::mem::replace(&mut self.unfinished, rest.into()) + whole));
            }
            self.unfinished += rest;
        }
        Ok(None)
    }

    /// Allows for a CRLF that is split between two reads.
    fn with_line_feeds(&mut self, text: &str) -> String {
        let rest = match text.strip_prefix('\n') {
            Some(rest) if self.after_carriage_return => rest,
            _ => text,
        };
        if !text.is_empty() {
            self.after_carriage_return = text.ends_with('\r');
        }
        text::with_line_feeds(rest.into())
    }
}
