//! What calamine leaves out for ods: merged cells, what is hidden, formulas without a result, and a
//! limit before repeated cells are unpacked.

use std::io::{BufReader, Read};

use anyhow::Result;
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::archive::Archive;
use super::faults::{MOST_CELLS, damaged, encrypted, too_many_cells, too_much_text};
use super::marks::{self, WorkbookMarks};

/// Where the scan is, and how large the sheets are so far.
#[derive(Default)]
struct SheetExtent {
    sheets: Vec<WorkbookMarks>,
    earlier_cells: u64,
    bytes: u64,
    /// Of the present sheet, up to its last cells with something in them.
    height: u64,
    width: u64,
    /// The rows and columns up to the end of the present row and cell, and how often each of the
    /// two is repeated.
    rows: u64,
    columns: u64,
    row_repeats: u64,
    cell_repeats: u64,
    /// The columns whose styles have been given so far.
    declared_columns: u64,
}

/// By sheet. Refuses a workbook that is too large.
pub fn marks(archive: &mut Archive, most_bytes: usize) -> Result<Vec<WorkbookMarks>> {
    let mut manifest = String::new();
    archive
        .by_name("META-INF/manifest.xml")
        .map_err(damaged)?
        .read_to_string(&mut manifest)
        .map_err(damaged)?;
    if manifest.contains("encryption-data") {
        return Err(encrypted());
    }
    let content = BufReader::new(archive.by_name("content.xml").map_err(damaged)?);
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    let mut extent = SheetExtent::default();
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => extent.open(&tag)?,
            Event::Text(text) => extent.add_text(text.len() as u64),
            Event::GeneralRef(_) => extent.add_text(1),
            Event::Eof => return Ok(extent.sheets),
            _ => {}
        }
        buffer.clear();
        if extent.cells() > MOST_CELLS as u64 {
            return Err(too_many_cells());
        }
        if extent.bytes > 2 * most_bytes as u64 {
            return Err(too_much_text(most_bytes));
        }
    }
}

impl SheetExtent {
    fn cells(&self) -> u64 {
        self.earlier_cells.saturating_add(self.height.saturating_mul(self.width))
    }

    fn add_text(&mut self, bytes: u64) {
        let copies = self.row_repeats.saturating_mul(self.cell_repeats);
        self.bytes = self.bytes.saturating_add(copies.saturating_mul(bytes));
    }

    fn open(&mut self, tag: &BytesStart) -> Result<()> {
        let attribute = |name| {
            anyhow::Ok(tag.try_get_attribute(name).map_err(damaged)?.map(|found| found.value))
        };
        let number = |name| -> Result<u64> {
            let text = attribute(name)?;
            Ok(text.map_or(Ok(1), |text| text.parse::<u32>()).map_err(damaged)?.into())
        };
        let is_hidden =
            || anyhow::Ok(attribute("table:visibility")?.is_some_and(|value| value != "visible"));
        match tag.name().as_ref() {
            "table:table" => {
                let (earlier_cells, mut sheets) = (self.cells(), std::mem::take(&mut self.sheets));
                sheets.push(WorkbookMarks::default());
                *self = Self { sheets, earlier_cells, bytes: self.bytes, ..Self::default() };
            }
            "table:table-column" => {
                let first = self.declared_columns;
                self.declared_columns += number("table:number-columns-repeated")?;
                if is_hidden()?
                    && let Some(sheet) = self.sheets.last_mut()
                {
                    sheet.hidden_columns.push(narrowed(first)..narrowed(self.declared_columns));
                }
            }
            "table:table-row" => {
                self.row_repeats = number("table:number-rows-repeated")?;
                (self.rows, self.columns, self.cell_repeats) = (self.rows + self.row_repeats, 0, 0);
                if is_hidden()?
                    && let Some(sheet) = self.sheets.last_mut()
                {
                    let rows = narrowed(self.rows - self.row_repeats)..narrowed(self.rows);
                    marks::add(&mut sheet.hidden_rows, rows);
                }
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let repeats = number("table:number-columns-repeated")?;
                self.columns += repeats;
                let is_filled = tag.attributes().flatten().any(|found| {
                    found.key.as_ref().starts_with("office:")
                        || found.key.as_ref() == "table:formula"
                });
                self.cell_repeats = if is_filled { repeats } else { 0 };
                if is_filled {
                    (self.height, self.width) = (self.rows, self.width.max(self.columns));
                    let held = [attribute("table:formula")?, attribute("office:string-value")?];
                    self.add_text(held.iter().flatten().map(|text| text.len() as u64).sum());
                    if held[0].is_some()
                        && attribute("office:value-type")?.is_none()
                        && let Some(sheet) = self.sheets.last_mut()
                    {
                        let place = (self.rows - self.row_repeats, self.columns - repeats);
                        sheet.uncalculated.push((narrowed(place.0), narrowed(place.1)));
                    }
                    self.add_merge(number("table:number-rows-spanned")?);
                }
            }
            "text:s" => self.add_text(number("text:c")?),
            _ => {}
        }
        Ok(())
    }

    fn add_merge(&mut self, rows: u64) {
        let top = self.rows.saturating_sub(self.row_repeats);
        if rows > 1
            && self.columns <= MOST_CELLS as u64
            && let Some(WorkbookMarks { merged, .. }) = self.sheets.last_mut()
        {
            let bottom = (top + rows - 1).min(u32::MAX.into());
            merged.extend((self.columns - self.cell_repeats..self.columns).map(|column| {
                Dimensions {
                    start: (top as u32, column as u32),
                    end: (bottom as u32, column as u32),
                }
            }));
        }
    }
}

fn narrowed(number: u64) -> u32 {
    number.try_into().unwrap_or(u32::MAX)
}
