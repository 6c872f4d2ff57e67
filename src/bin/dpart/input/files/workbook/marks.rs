//! What calamine leaves out for xlsx and xls: what is hidden, and whether formulas were calculated.

use std::io::{BufReader, Cursor, Read};
use std::ops::Range;

use anyhow::Result;
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::archive::Archive;
use super::faults::damaged;

/// What a sheet has besides its values. Rows and columns count from 0.
#[derive(Clone, Default)]
pub struct WorkbookMarks {
    pub merged: Vec<Dimensions>,
    pub hidden_rows: Vec<Range<u32>>,
    pub hidden_columns: Vec<Range<u32>>,
    /// The row and column of each formula that was saved without its result.
    pub uncalculated: Vec<(u32, u32)>,
}

/// XlsxWriter and openpyxl ask the spreadsheet to calculate everything, as they cannot.
pub fn awaits_calculation(archive: &mut Archive) -> Result<bool> {
    let mut awaits = false;
    for_each_tag(archive, "xl/workbook.xml", |name, tag| {
        awaits |= name == "calcPr"
            && (is_on(tag, "fullCalcOnLoad") || number(tag, "calcOnSave") == Some(0));
    })?;
    Ok(awaits)
}

/// What is hidden in the sheet with this name. A filter hides rows in the same way.
pub fn of_xlsx(archive: &mut Archive, sheet: &str) -> Result<WorkbookMarks> {
    let (mut id, mut target) = (None, None);
    for_each_tag(archive, "xl/workbook.xml", |name, tag| {
        if name == "sheet" && attribute(tag, "name").as_deref() == Some(sheet) {
            id = attribute(tag, "id");
        }
    })?;
    for_each_tag(archive, "xl/_rels/workbook.xml.rels", |name, tag| {
        if name == "Relationship" && attribute(tag, "Id") == id {
            target = attribute(tag, "Target");
        }
    })?;
    let target = target.ok_or_else(|| damaged("a sheet has no part"))?;
    let part = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from);
    let (mut marks, mut row) = (WorkbookMarks::default(), 0u32);
    let is_hidden = |tag: &BytesStart, size| is_on(tag, "hidden") || number(tag, size) == Some(0);
    for_each_tag(archive, &part, |name, tag| match name {
        "row" => {
            row = number(tag, "r").unwrap_or(row.saturating_add(1));
            if is_hidden(tag, "ht") {
                add(&mut marks.hidden_rows, row.saturating_sub(1)..row);
            }
        }
        "col" if is_hidden(tag, "width") => {
            let [first, last] = ["min", "max"].map(|end| number(tag, end).unwrap_or(0));
            marks.hidden_columns.push(first.saturating_sub(1)..last);
        }
        _ => {}
    })?;
    Ok(marks)
}

/// The kinds and layouts of the records are those of Microsoft's [MS-XLS].
pub fn of_xls(bytes: &[u8], place: usize) -> Option<WorkbookMarks> {
    const SHEET: u16 = 0x85;
    const ROW: u16 = 0x208;
    const COLUMNS: u16 = 0x7d;
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.exists(name))?;
    let mut stream = Vec::new();
    file.open_stream(name).ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    let (_, sheet) = records(&stream).filter(|&(kind, _)| kind == SHEET).nth(place)?;
    let start = u32::from_le_bytes(*sheet.first_chunk()?) as usize;
    let mut marks = WorkbookMarks::default();
    for (kind, content) in records(stream.get(start..)?) {
        let word = |at| Some(u32::from(u16::from_le_bytes(*content.get(at..)?.first_chunk()?)));
        if kind == ROW && word(12)? & 0x20 != 0 {
            add(&mut marks.hidden_rows, word(0)?..word(0)? + 1);
        } else if kind == COLUMNS && (word(8)? & 1 != 0 || word(4)? == 0) {
            marks.hidden_columns.push(word(0)?..word(2)? + 1);
        }
    }
    Some(marks)
}

/// The kind and the content of each record, up to the one that ends their part.
fn records(mut bytes: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    const END: u16 = 0x0a;
    let all = std::iter::from_fn(move || {
        let (&[a, b, c, d], rest) = bytes.split_first_chunk()?;
        let content;
        (content, bytes) = rest.split_at_checked(u16::from_le_bytes([c, d]).into())?;
        Some((u16::from_le_bytes([a, b]), content))
    });
    all.take_while(|&(kind, _)| kind != END)
}

/// Rows that follow each other make one range.
pub fn add(hidden: &mut Vec<Range<u32>>, rows: Range<u32>) {
    match hidden.last_mut() {
        Some(last) if last.end == rows.start => last.end = rows.end,
        _ => hidden.push(rows),
    }
}

/// Gives each tag with its name. A part that cannot be read is an error, as it may hide something.
fn for_each_tag(
    archive: &mut Archive,
    part: &str,
    mut visit: impl FnMut(&str, &BytesStart),
) -> Result<()> {
    let name = archive.file_names().flatten().find(|name| name.eq_ignore_ascii_case(part));
    let name = name.map_or(part.into(), |name| name.to_string());
    let part = BufReader::new(archive.by_name(&name).map_err(damaged)?);
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(part), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => visit(tag.local_name().as_ref(), &tag),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|found| found.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn is_on(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}

fn number(tag: &BytesStart, name: &str) -> Option<u32> {
    attribute(tag, name)?.parse().ok()
}
