//! Reads the names for `--items`: bytes, then text (`decode`), then a list or a `table`.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::text::{trim, with_line_feeds};
use super::{Note, decode, table};
use crate::cli::args::Args;
use crate::failure::{quoted, refuse};

const FILE_BYTES: usize = 16 << 20;
const FILE_LINES: usize = 1_000_000;

pub struct Item {
    pub line: usize,
    pub name: String,
}

pub fn read(path: &Path, args: &Args, note: Note) -> Result<Vec<String>> {
    let is_stdin = path == "-";
    let source = if is_stdin { "standard input".into() } else { path.display().to_string() };
    let open = || -> io::Result<Box<dyn Read>> {
        Ok(if is_stdin { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
    };
    let mut bytes = Vec::new();
    open()
        .and_then(|reader| reader.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {source}"))?;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    names(&bytes, &extension, args, &|text| note(&format!("{source}: {text}"))).context(source)
}

pub fn names(bytes: &[u8], extension: &str, args: &Args, note: Note) -> Result<Vec<String>> {
    if bytes.len() > FILE_BYTES {
        refuse!("this passes the limit of {} MiB for a list of names", FILE_BYTES >> 20);
    }
    let text = with_line_feeds(&decode::text(bytes, args.encoding, note)?);
    let lines = || (1..).zip(text.lines().map(trim)).filter(|(_, line)| !line.is_empty());
    if lines().count() > FILE_LINES {
        refuse!("this passes the limit of {FILE_LINES} lines for a list of names");
    }
    let items = match (&args.column, lines().next()) {
        (_, None) => Vec::new(),
        (Some(column), _) => table::column(&text, column, extension, note)?,
        (None, Some((_, first))) if matches!(extension, "csv" | "tsv") => refuse!(
            "a table needs --column, with a header or, if there is none, a number; its first row is {}",
            quoted(first)
        ),
        (None, _) => lines().map(|(line, name)| Item { line, name: name.into() }).collect(),
    };
    if items.is_empty() {
        bail!("there are no names in it");
    }
    if let Some([first, second]) = first_repeat(items.iter().map(|item| &item.name)) {
        let (name, first, second) =
            (quoted(&items[first].name), items[first].line, items[second].line);
        bail!("{name} is on both line {first} and line {second}; make the names differ");
    }
    Ok(items.into_iter().map(|item| item.name).collect())
}

/// Where the first name to recur stands, both times.
pub fn first_repeat<'a>(names: impl Iterator<Item = &'a String>) -> Option<[usize; 2]> {
    let mut seen = HashMap::new();
    names.enumerate().find_map(|(index, name)| Some([seen.insert(name, index)?, index]))
}
