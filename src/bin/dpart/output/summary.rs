//! The file of `--summary`. Its keys are gathered during the run, and it is written whole or not at
//! all.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result};

use super::json;
use super::lock::lock;
use crate::failure::refuse;
use crate::system::{self, is_same_file};

pub struct Summary {
    path: PathBuf,
    target: Target,
    /// Each value is JSON.
    entries: Mutex<BTreeMap<&'static str, String>>,
}

#[derive(PartialEq)]
enum Target {
    /// Another handle to its file would write over the notes, or they over the summary.
    StandardError,
    /// A pipe, a device, or a file that the shell has opened. It is added to.
    Stream,
    File,
}

impl Summary {
    /// Takes each file that is read, with its flag. It finds out now whether it can write.
    pub fn new<'a>(
        path: &Path,
        inputs: impl Iterator<Item = (&'static str, &'a Path)>,
    ) -> Result<Self> {
        let shown = path.display();
        if path == "-" {
            refuse!("--summary needs a file, as standard output has the usual output");
        } else if path.is_dir() {
            refuse!("--summary {shown}: that is a folder");
        }
        let streams = [("standard input", "/dev/stdin"), ("standard output", "/dev/stdout")];
        for (user, other) in inputs.chain(streams.map(|(name, path)| (name, Path::new(path)))) {
            if path.is_file() && other != "-" && is_same_file(path, other) {
                refuse!("--summary {shown} would overwrite the file of {user}; give another name");
            }
        }
        let is_descriptor = |path: &Path| path.starts_with("/dev/fd") || path.starts_with("/proc");
        let target = if path.is_file() && is_same_file(path, Path::new("/dev/stderr")) {
            Target::StandardError
        } else if path.exists() && !path.is_file()
            || is_descriptor(path)
            || path.read_link().is_ok_and(|link| is_descriptor(&link))
        {
            Target::Stream
        } else {
            Target::File
        };
        if target == Target::File {
            // It writes nothing, and takes away a file that it has made.
            with_file(path, |_| Ok(false)).with_context(|| format!("cannot write {shown}"))?;
        }
        Ok(Self { path: path.into(), target, entries: Mutex::default() })
    }

    /// The first value for a key stands.
    pub fn set(&self, key: &'static str, json: String) {
        lock(&self.entries).entry(key).or_insert(json);
    }

    pub fn has(&self, key: &str) -> bool {
        lock(&self.entries).contains_key(key)
    }

    pub fn write(&self) -> Result<()> {
        let text = json::object(std::mem::take(&mut *lock(&self.entries))) + "\n";
        let text = text.as_bytes();
        let written = match self.target {
            Target::StandardError => system::stderr().write_all(text),
            Target::Stream => File::options()
                .append(true)
                .open(&self.path)
                .and_then(|mut stream| stream.write_all(text)),
            Target::File => with_file(&self.path, |file| overwrite(file, text).map(|()| true)),
        };
        written.with_context(|| format!("cannot write {}", self.path.display()))
    }
}

/// Opens the file itself and never a copy, so that its links, its owner and its mode stay, and nobody
/// else can read the names in it. A new file stays only if `write` says that it has filled it.
fn with_file(path: &Path, write: impl FnOnce(&mut File) -> io::Result<bool>) -> io::Result<()> {
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let outcome = write(&mut File::options().write(true).create(true).truncate(false).open(path)?);
    if old.is_none() && !matches!(outcome, Ok(true)) {
        fs::remove_file(fs::canonicalize(path)?)?;
    }
    outcome.map(drop)
}

/// What goes past the old end is written first, so a full disk leaves the old text whole.
fn overwrite(file: &mut File, text: &[u8]) -> io::Result<()> {
    let old = file.seek(SeekFrom::End(0))?;
    let (within, past) = text.split_at(text.len().min(old as usize));
    file.write_all(past).inspect_err(|_| _ = file.set_len(old))?;
    file.rewind()?;
    file.write_all(within)?;
    file.set_len(text.len() as u64)
}
