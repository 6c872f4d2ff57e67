//! Parsers for the values of flags. Clap puts the flag and the value before each message.

use dpart::BigUint;
use encoding_rs::Encoding;

use crate::input::text::{self, is_number};
use crate::request::Shard;
use crate::system::cores;

pub type Parsed<T> = Result<T, String>;

/// Each has its own buffer and tables, and beyond a few they only wait for the writer.
const MOST_THREADS: usize = 256;
/// Far more threads than cores only take memory, which may be capped.
const THREADS_A_CORE: usize = 4;

pub fn big_number(text: &str) -> Parsed<BigUint> {
    text::big_number(text).map_err(String::from)
}

pub fn long_number(text: &str) -> Parsed<u64> {
    big_number(text)?.try_into().map_err(|_| format!("too large: the limit is {}", u64::MAX))
}

pub fn number(text: &str) -> Parsed<usize> {
    big_number(text)?
        .try_into()
        .map_err(|_| "too large: sets have a limit of 1000000 elements".into())
}

pub fn threads(text: &str) -> Parsed<usize> {
    let count = number(text).ok().filter(|count| (1..=MOST_THREADS).contains(count));
    match count {
        // Asking for the cores reads several files.
        Some(few @ ..=THREADS_A_CORE) => Ok(few),
        Some(count) => Ok(count.min(THREADS_A_CORE * cores())),
        None => Err(format!("expected a number from 1 to the limit of {MOST_THREADS}")),
    }
}

pub fn effort(text: &str) -> Parsed<f64> {
    let factor = text.parse().ok().filter(|factor| (0.01..=1000.0).contains(factor));
    factor.ok_or("expected a factor from 0.01 to 1000, such as 0.1 or 10".into())
}

pub fn places(text: &str) -> Parsed<usize> {
    let places = big_number(text).ok().map(|places| places.try_into().unwrap_or(usize::MAX));
    places.filter(|&places| places > 0).ok_or("expected a number of partitions, from 1".into())
}

pub fn rounds(text: &str) -> Parsed<usize> {
    number(text)
        .ok()
        .filter(|&rounds| rounds > 0)
        .ok_or("expected a number of rounds, from 1".into())
}

#[derive(Clone)]
pub struct Shape(pub Vec<usize>);

impl Shape {
    pub fn sum(&self) -> usize {
        self.0.iter().fold(0, |sum, &size| size.saturating_add(sum))
    }
}

pub fn shape(text: &str) -> Parsed<Shape> {
    let size = |size: &str| match size.trim() {
        size if is_number(size) && number(size) != Ok(0) => number(size),
        _ => Err("expected block sizes of 1 or more, such as 4,3,3".into()),
    };
    text.split(',').map(size).collect::<Parsed<_>>().map(Shape)
}

pub fn shard(text: &str) -> Parsed<Shard> {
    match text.split_once('/').map(|(index, parts)| (big_number(index), big_number(parts))) {
        Some((Ok(index), Ok(parts))) if index < parts => Ok(Shard { index, parts }),
        Some((Ok(_), Ok(parts))) if parts != BigUint::ZERO => {
            Err(format!("shards count from 0, so the last is {}/{parts}", &parts - 1u32))
        }
        _ => Err("expected I/N, such as 0/4 for the first of four".into()),
    }
}

pub fn column(text: &str) -> Parsed<String> {
    match text.trim() {
        "" => Err("expected a column's header or its number".into()),
        text if is_number(text) && number(text)? == 0 => Err("columns count from 1".into()),
        text => Ok(text.into()),
    }
}

pub fn encoding(text: &str) -> Parsed<&'static Encoding> {
    Encoding::for_label_no_replacement(text.as_bytes()).ok_or_else(|| {
        "expected an encoding such as utf-8, utf-16le, windows-1250, macintosh or shift_jis; \
         convert any other with iconv"
            .into()
    })
}
