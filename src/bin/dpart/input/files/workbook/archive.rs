//! A small zip archive can unpack to far more than memory holds. This measures one first, and keeps
//! none of it.

use std::io::{Cursor, Read};

use anyhow::Result;
use zip::ZipArchive;
use zip::result::ZipError;

use super::faults::{damaged, encrypted, too_much_text};
use crate::failure::refuse;

/// A sheet's markup is about ten times its text, and is read as a stream.
const ALL_BYTES: usize = 400 << 20;
/// Any other part of XML, such as the shared strings, may be held whole.
const HELD_BYTES: usize = 48 << 20;
const TAG_BYTES: usize = 1 << 20;

pub type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// `most_bytes` is the limit on a sheet's text.
pub fn checked(bytes: &[u8], most_bytes: usize) -> Result<Archive<'_>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut unpacked, mut buffer) = (0, vec![0; 64 << 10]);
    for index in 0..archive.len() {
        let name =
            archive.name_for_index(index).and_then(Result::ok).unwrap_or_default().to_lowercase();
        if name == "encrypted-package" {
            return Err(encrypted());
        }
        let mut part = archive.by_index(index).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => encrypted(),
            error => damaged(error),
        })?;
        let is_sheet = name.contains("worksheets/") || name == "content.xml";
        let is_xml = is_sheet || name.ends_with(".xml") || name.ends_with(".rels");
        let mut markup = Markup::default();
        // The size that an archive declares may be false.
        while let length @ 1.. = part.read(&mut buffer).map_err(damaged)? {
            unpacked += length;
            if unpacked > ALL_BYTES {
                refuse!(
                    "unpacked, this passes the limit of {} MiB for a workbook",
                    ALL_BYTES >> 20
                );
            }
            if is_xml {
                markup.add(&buffer[..length]);
            }
            // Formulas are text too, and a number may have more digits than it shows.
            if markup.text > 2 * most_bytes || markup.longest_tag > TAG_BYTES {
                return Err(too_much_text(most_bytes));
            }
            if !is_sheet && markup.all > HELD_BYTES {
                refuse!("unpacked, {name} passes the limit of {} MiB for a part", HELD_BYTES >> 20);
            }
        }
    }
    Ok(archive)
}

/// Lengths in bytes.
#[derive(Default)]
struct Markup {
    all: usize,
    text: usize,
    longest_tag: usize,
    /// So far, of the tag that is open.
    tag: usize,
}

impl Markup {
    fn add(&mut self, bytes: &[u8]) {
        self.all += bytes.len();
        for &byte in bytes {
            let is_in_tag = self.tag > 0 || byte == b'<';
            self.text += usize::from(!is_in_tag);
            self.tag = if is_in_tag && byte != b'>' { self.tag + 1 } else { 0 };
        }
        self.longest_tag = self.longest_tag.max(self.tag);
    }
}
