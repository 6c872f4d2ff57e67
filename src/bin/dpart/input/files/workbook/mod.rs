//! Reads one sheet of an xlsx, xls or ods workbook into a grid.

mod archive;
mod cells;
mod faults;
mod marks;
mod ods;
mod value;

use std::cell::Cell;
use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};

use anyhow::{Result, bail};
use calamine::{Data, Ods, OdsError, Range, Reader, SheetType, SheetVisible};
use calamine::{Xls, XlsError, XlsOptions, Xlsx, XlsxError};

use super::grid::Grid;
use super::limits::Limits;
use crate::failure::{listed, quoted, refuse};
use crate::input::doubts::Report;
use crate::input::text::is_alike;
use archive::Archive;
use cells::SheetCells;
use faults::{MOST_CELLS, damaged, encrypted, too_many_cells};
use marks::WorkbookMarks;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The value of `--sheet`. Once one workbook has had that sheet, the later ones need not.
#[derive(Default)]
pub struct SheetFlag {
    pub name: Option<String>,
    pub is_used: Cell<bool>,
}

/// Whether a sheet has what a flag is looking for.
pub type Suits<'a> = &'a dyn Fn(&Grid) -> bool;

/// Each with what serves to find the things that calamine leaves out.
enum Workbook<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>, Archive<'a>),
    Xls(Xls<Cursor<&'a [u8]>>, &'a [u8]),
    Ods(Ods<Cursor<&'a [u8]>>, Vec<WorkbookMarks>),
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The sheet that the flag names, or else the visible one that suits.
pub fn read(
    bytes: &[u8],
    flag: &SheetFlag,
    suits: Suits,
    limits: Limits,
    report: &Report,
) -> Result<Grid> {
    // A damaged file must give an error even where the parser panics on it.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let read = || Workbook::open(bytes, limits.bytes)?.choose(flag, suits, limits, report);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    panic::set_hook(hook);
    outcome.unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8], most_bytes: usize) -> Result<Self> {
        let file = || Cursor::new(bytes);
        if bytes.starts_with(COMPOUND_FILE) {
            let mut options = XlsOptions::default();
            options.max_cells = MOST_CELLS;
            return match Xls::new_with_options(file(), options) {
                Ok(workbook) => Ok(Self::Xls(workbook, bytes)),
                Err(XlsError::Password) => Err(encrypted()),
                Err(XlsError::CellLimitExceeded { .. }) => Err(too_many_cells()),
                // An encrypted xlsx is wrapped in the older format.
                Err(_) if matches!(Xlsx::new(file()), Err(XlsxError::Password)) => Err(encrypted()),
                Err(error) => bail!("this is a damaged workbook or another Office file ({error})"),
            };
        }
        let mut archive = archive::checked(bytes, most_bytes)?;
        if archive.index_for_name("content.xml").is_none() {
            return match Xlsx::new(file()) {
                Ok(workbook) if !workbook.sheets_metadata().is_empty() => {
                    Ok(Self::Xlsx(workbook.into(), archive))
                }
                Err(error) if archive.index_for_name("xl/workbook.xml").is_some() => {
                    Err(damaged(error))
                }
                _ => bail!(
                    "this zip archive is no xlsx or ods workbook; save the table as one, or as CSV"
                ),
            };
        }
        let marks = ods::marks(&mut archive, most_bytes)?;
        match Ods::new(file()) {
            Ok(workbook) => Ok(Self::Ods(workbook, marks)),
            Err(OdsError::Password) => Err(encrypted()),
            Err(OdsError::InvalidMime(_)) => bail!("this document is no workbook"),
            Err(error) => Err(damaged(error)),
        }
    }

    fn sheets(&self) -> Vec<calamine::Sheet> {
        match self {
            Self::Xlsx(workbook, _) => workbook.sheets_metadata().to_vec(),
            Self::Xls(workbook, _) => workbook.sheets_metadata().to_vec(),
            Self::Ods(workbook, _) => workbook.sheets_metadata().to_vec(),
        }
    }

    fn choose(
        &mut self,
        flag: &SheetFlag,
        suits: Suits,
        limits: Limits,
        report: &Report,
    ) -> Result<Grid> {
        let sheets = self.sheets();
        let mut places = Vec::from_iter(
            (0..sheets.len()).filter(|&place| sheets[place].typ == SheetType::WorkSheet),
        );
        let names =
            |places: &[usize]| listed(places.iter().map(|&place| quoted(&sheets[place].name)));
        // What to give if no sheet suits, so that its reader can say what is missing.
        let mut unsuited = None;
        if let Some(name) = &flag.name {
            let exact = places.iter().find(|&&place| sheets[place].name == *name);
            match exact.or(places.iter().find(|&&place| is_alike(&sheets[place].name, name))) {
                Some(&place) => {
                    let grid = self.grid(place, limits);
                    if !flag.is_used.replace(true) || grid.as_ref().is_ok_and(suits) {
                        return grid;
                    }
                    unsuited = Some(grid);
                }
                None if flag.is_used.get() => {}
                None => refuse!("there is no sheet {}; it has {}", quoted(name), names(&places)),
            }
        }
        places.retain(|&place| sheets[place].visible == SheetVisible::Visible);
        let (mut first, mut suited) = (None, Vec::new());
        for place in places {
            match self.grid(place, limits) {
                Ok(grid) if grid.rows().is_empty() => {}
                Ok(grid) if suits(&grid) => {
                    first.get_or_insert(grid);
                    suited.push(place);
                }
                other => _ = unsuited.get_or_insert(other),
            }
        }
        if suited.len() > 1 {
            let names = names(&suited);
            report
                .doubt(|| format!("the sheets {names} could each be meant; name one with --sheet"));
        } else if let (&[place], Some(_)) = (&suited[..], &unsuited) {
            report.note(&format!("read the sheet {}", names(&[place])));
        }
        first.map(Ok).or(unsuited).unwrap_or_else(|| bail!("no visible sheet has any cells"))
    }

    fn grid(&mut self, place: usize, limits: Limits) -> Result<Grid> {
        let (name, mut cells) = (self.sheets().swap_remove(place).name, SheetCells::new(limits));
        let marks = match self {
            Self::Xlsx(workbook, archive) => {
                let (awaits, mut uncalculated) = (marks::awaits_calculation(archive)?, Vec::new());
                let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
                while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
                    let value = Data::from(cell.value);
                    // In place of a result, openpyxl saves nothing and XlsxWriter a 0.
                    let is_stand_in = value == Data::Empty || awaits && value::is_zero(&value);
                    if cell.formula.is_some() && is_stand_in {
                        uncalculated.push(cell.pos);
                    } else {
                        cells.push(cell.pos, &value::text(&value))?;
                    }
                }
                drop(reader);
                let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
                WorkbookMarks { merged, uncalculated, ..marks::of_xlsx(archive, &name)? }
            }
            Self::Xls(workbook, bytes) => {
                push_all(&workbook.worksheet_range(&name).map_err(damaged)?, &mut cells)?;
                let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
                let hidden = marks::of_xls(bytes, place);
                WorkbookMarks { merged, ..hidden.ok_or_else(|| damaged("a record is cut short"))? }
            }
            Self::Ods(workbook, marks) => {
                push_all(&workbook.worksheet_range(&name).map_err(damaged)?, &mut cells)?;
                marks.get(place).cloned().unwrap_or_default()
            }
        };
        cells.into_grid(name, marks)
    }
}

fn push_all(range: &Range<Data>, cells: &mut SheetCells) -> Result<()> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().try_for_each(|(row, column, value)| {
        cells.push((top + row as u32, left + column as u32), &value::text(value))
    })
}
