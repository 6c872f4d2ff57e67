//! The files that flags name. Each is read once, though it may give the set too.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use dpart::Factors;
use dpart::decimals::{Pairs, Values};

use crate::input::blocks::{Purpose, ValuesFile};
use crate::input::doubts::Report;
use crate::input::files::file::{Content, InputFile, ending_of, name_of};
use crate::input::files::grid::Grid;
use crate::input::files::limits::Limits;
use crate::input::files::workbook::{SheetFlag, Suits};
use crate::input::pairs::{Meaning, PairFile, PairRequest};
use crate::input::people::elements::{Elements, Member};
use crate::output::progress::Progress;

pub struct Files<'a> {
    pub progress: &'a Progress,
    pub report: Report<'a>,
    pub sheet: SheetFlag,
    /// The workbook of `--items`, and its sheet that has the names.
    pub roster_sheet: RefCell<Option<(PathBuf, String)>>,
    /// Those that were read before the set was known.
    pub pairs: RefCell<Option<(Meaning, PairFile)>>,
    pub values: RefCell<Option<(Purpose, ValuesFile)>>,
}

impl<'a> Files<'a> {
    pub fn new(sheet: Option<String>, progress: &'a Progress, report: Report<'a>) -> Self {
        let (roster_sheet, pairs, values) = Default::default();
        let sheet = SheetFlag { name: sheet, ..SheetFlag::default() };
        Self { progress, report, sheet, roster_sheet, pairs, values }
    }

    /// What dpart writes is UTF-8, whatever the encoding of the names that it read.
    pub fn source<'b>(&'b self, path: &'b Path, limits: Limits) -> InputFile<'b> {
        InputFile { path, encoding: None, sheet: &self.sheet, limits }
    }

    /// Runs `parse` on a file, with the file's name before each of its notes, doubts and errors.
    pub fn read<T>(
        &self,
        source: InputFile,
        suits: Suits,
        parse: impl FnOnce(Content, &Report) -> Result<T>,
    ) -> Result<T> {
        self.progress.start_reading(source.path);
        let content = source.read(suits, &self.report.about(&name_of(source.path)))?;
        self.about(source.path, |report| parse(content, report))
    }

    pub fn about<T>(&self, path: &Path, work: impl FnOnce(&Report) -> Result<T>) -> Result<T> {
        work(&self.report.about(&name_of(path))).with_context(|| name_of(path))
    }

    /// A workbook may have the names on one sheet, and pairs, values or groups on another.
    pub fn is_other_sheet(&self, path: &Path, grid: &Grid) -> bool {
        let roster = self.roster_sheet.borrow();
        roster
            .as_ref()
            .zip(grid.sheet.as_ref())
            .is_none_or(|((own, name), sheet)| own != path || *name != sheet.name)
    }

    pub fn read_pairs(&self, path: &Path, wanted: PairRequest) -> Result<PairFile> {
        let parse =
            |content, report: &Report| PairFile::read(content, &ending_of(path), wanted, report);
        self.read(
            self.source(path, Limits::OF_PAIRS),
            &|grid| self.is_other_sheet(path, grid),
            parse,
        )
    }

    /// The pairs of a file in which an unknown name is a doubt.
    pub fn take_pairs(&self, path: &Path, meaning: Meaning, elements: &Elements) -> Result<Pairs> {
        let known = self.pairs.borrow_mut().take_if(|(own, _)| *own == meaning);
        let file = known.map_or_else(
            || self.read_pairs(path, PairRequest::against(elements, meaning)),
            |(_, file)| Ok(file),
        )?;
        self.about(path, |report| {
            let mut named = |name: &str, line, member: Option<Member>| {
                if member.is_none() {
                    elements.doubt_stranger(name, line, report);
                }
                Ok(())
            };
            file.into_pairs(elements, &mut named, report)
        })
    }

    /// `set` is `None` unless its names are known.
    pub fn read_values(
        &self,
        path: &Path,
        purpose: Purpose,
        set: Option<&Elements>,
    ) -> Result<ValuesFile> {
        let parse = |content, report: &Report| ValuesFile::read(content, purpose, set, report);
        self.read(
            self.source(path, Limits::OF_VALUES),
            &|grid| self.is_other_sheet(path, grid),
            parse,
        )
    }

    fn take_blocks(
        &self,
        path: &Path,
        purpose: Purpose,
        elements: &Elements,
    ) -> Result<ValuesFile> {
        let known = self.values.borrow_mut().take_if(|(own, _)| *own == purpose);
        known.map_or_else(|| self.read_values(path, purpose, Some(elements)), |(_, file)| Ok(file))
    }

    pub fn take_factors(&self, path: &Path, elements: &Elements) -> Result<Factors> {
        let file = self.take_blocks(path, Purpose::Factors, elements)?;
        self.about(path, |report| file.into_factors(elements, report))
    }

    pub fn read_size_factors(&self, path: &Path) -> Result<Factors> {
        let file = self.read_values(path, Purpose::SizeFactors, None)?;
        self.about(path, |report| file.into_size_factors(report))
    }

    /// The values for this set, and whether the file gave any.
    pub fn take_values(&self, path: &Path, elements: &Elements) -> Result<(Values, bool)> {
        let file = self.take_blocks(path, Purpose::Values, elements)?;
        let has_values = file.has_values();
        Ok((self.about(path, |report| file.into_values(elements, report))?, has_values))
    }
}
