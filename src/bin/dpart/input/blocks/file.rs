//! A file of values or factors in either form, which is read once and may give the set too.

use anyhow::{Result, bail};
use dpart::Factors;
use dpart::decimals::Values;

use super::column::SubsetColumn;
use super::list::List;
use super::numbers::Purpose;
use super::table;
use super::value::is_comment;
use crate::input::doubts::Report;
use crate::input::files::file::Content;
use crate::input::files::separator::{self, Hints};
use crate::input::people::elements::Elements;
use crate::input::people::mentioned::{named_set, numbered_set};
use crate::input::text::{lines, trim, whole};

const ONE_TO_A_LINE: &str = "expected one factor to a line, from that of size 1";

pub enum ValuesFile {
    Column(Box<SubsetColumn>),
    List(Box<List>),
}

impl ValuesFile {
    /// `set` is `None` unless its names are known.
    pub fn read(
        content: Content,
        purpose: Purpose,
        set: Option<&Elements>,
        report: &Report,
    ) -> Result<Self> {
        let mut grid = match content {
            Content::Sheet(grid) => grid,
            Content::Text(text) => {
                // These two forms may be far too long for a grid.
                if let Some(column) = SubsetColumn::of_lines(&text, purpose)? {
                    return Ok(Self::Column(column.into()));
                } else if let Some(list) = List::of_lines(&text, set, report)? {
                    return Ok(Self::List(list.into()));
                }
                let kept = |line| if is_comment(trim(line)) { "" } else { line };
                let text = String::from_iter(lines(&text).flat_map(|line| [kept(line), "\n"]));
                let hints =
                    Hints { ending: "", header: &table::fit_as_header, allows_spaces: true };
                separator::grid_of(&text, hints, report)?
            }
        };
        grid.check_whole(report)?;
        grid.remove_rows(|row| row.has_one_cell() && is_comment(row.cell(0)));
        if let Some(column) = SubsetColumn::of_grid(grid.rows().flush_left(), purpose)? {
            return Ok(Self::Column(column.into()));
        }
        if purpose == Purpose::SizeFactors {
            bail!("{ONE_TO_A_LINE}");
        }
        let list = table::read(grid.rows().flush_left(), set, report)?;
        if list.names().is_empty() {
            bail!("there are no blocks and no values in it");
        }
        Ok(Self::List(list.into()))
    }

    /// Without values it is a restriction, and no aim.
    pub fn has_values(&self) -> bool {
        match self {
            Self::Column(_) => true,
            Self::List(list) => list.has_values(),
        }
    }

    pub fn has_names(&self) -> bool {
        match self {
            Self::Column(_) => false,
            Self::List(list) => list.names().iter().any(|one| whole(&one.name).is_none()),
        }
    }

    /// As many elements as a column fits, or else 1 to the greatest number in a list, or else its
    /// names in order of first mention.
    pub fn set(&self, base: usize, report: &Report) -> Result<Elements> {
        Ok(match self {
            Self::Column(column) => Elements::numbered(column.elements()?, base),
            Self::List(list) if self.has_names() => named_set(list.names(), base, report),
            Self::List(list) => numbered_set(list.names(), base, report),
        })
    }

    pub fn into_values(self, elements: &Elements, report: &Report) -> Result<Values> {
        let values = match self {
            Self::Column(column) => column.into_values(elements, report),
            Self::List(list) => list.into_values(elements, report),
        };
        values.map_err(|error| elements.explain(error))
    }

    pub fn into_factors(self, elements: &Elements, report: &Report) -> Result<Factors> {
        let factors = match self {
            Self::Column(column) => column.into_factors(elements, report),
            Self::List(list) => list.into_factors(elements, report),
        };
        factors.map_err(|error| elements.explain(error))
    }

    pub fn into_size_factors(self, report: &Report) -> Result<Factors> {
        match self {
            Self::Column(column) => column.into_size_factors(report),
            Self::List(_) => bail!("{ONE_TO_A_LINE}; a list of blocks is for --factors"),
        }
    }
}
