//! The value of `--connected`: a file, `6x6`, `line` or `ring`.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use dpart::Lattice;

#[derive(Clone)]
pub enum GraphSource {
    File(PathBuf),
    Named(Lattice),
}

pub fn parser() -> impl TypedValueParser<Value = GraphSource> {
    PathBufValueParser::new().try_map(|path| match Lattice::named(&path.to_string_lossy()) {
        Some(lattice) => lattice.map(GraphSource::Named),
        None => Ok(GraphSource::File(path)),
    })
}
