//! A column of numbers: one for every subset in the order of their bits, or one for every size.

use anyhow::{Context, Result, anyhow, bail};
use dpart::Factors;
use dpart::decimals::{COLUMN_ELEMENTS, Values};

use super::list::MOST_HEADINGS;
use super::numbers::{Numbers, Purpose};
use super::table::heads_members;
use super::value::{self, is_comment, is_value};
use crate::failure::{counted, quoted, refuse};
use crate::input::doubts::Report;
use crate::input::files::grid::{Row, Rows};
use crate::input::files::separator::SEPARATORS;
use crate::input::people::elements::Elements;
use crate::input::syntax;
use crate::input::text::{filled_lines, is_heading, is_number, number};
use crate::input::values::marks::{DecimalMarks, decimal_mark};

pub struct SubsetColumn {
    /// From the first on, which may be for the empty set.
    values: Numbers,
    /// The text of the first.
    first: String,
    last_line: u32,
    /// How it was laid out, if not plainly.
    layout: &'static str,
    /// The first line among the numbers that has none, and how many such there are.
    gaps: Option<(u32, usize)>,
}

impl SubsetColumn {
    /// For a text with a number on each line. `None` if it has cells or blocks.
    pub fn of_lines(text: &str, purpose: Purpose) -> Result<Option<Self>> {
        let has_cells = |line: &str| {
            line.contains(SEPARATORS)
                || line.contains([' ', '"']) && !line.contains(" / ")
                || syntax::starts_block(line)
        };
        let all = filled_lines(text).filter(|(_, line)| !is_comment(line));
        let is_title = |(_, line): &(u32, &str)| is_heading(line) && !syntax::starts_block(line);
        let headings = Vec::from_iter(all.clone().take(MOST_HEADINGS).take_while(is_title));
        let body = all.skip(headings.len());
        // The last heading says whether there are several columns, and may itself be a listed block.
        let is_table = headings.last().is_some_and(|(_, line)| {
            line.contains(SEPARATORS) && !line.contains(", ")
                || line.rsplit(' ').next().is_some_and(is_value) && line.split(' ').count() < 3
        });
        let mut first = body.clone().take(2).peekable();
        if is_table
            || first.peek().is_none()
            || first.any(|(_, line)| {
                line == ",0" || has_cells(line) && (!is_value(line) || line.contains(' '))
            })
        {
            return Ok(None);
        } else if headings.is_empty() && has_row_numbers(body.clone()) {
            bail!(
                "its commas could be decimal commas, or come after the numbers of the rows; add a \
                 first line value for the first, and ,value for the second"
            );
        }
        let point = if text.contains(',') {
            decimal_mark(body.clone(), DecimalMarks::MostlyDecimal)?
        } else {
            '.'
        };
        let first_line = body.clone().next().map_or(0, |(line, _)| line);
        let with_comments = filled_lines(text).skip_while(|&(line, _)| line < first_line);
        match Self::of_cells(with_comments, purpose, point, "") {
            Err(_) if body.clone().any(|(_, line)| has_cells(line) && !is_value(line)) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// For one column, one row, or a column beside the numbers of its rows. `None` for anything else.
    pub fn of_grid(rows: Rows, purpose: Purpose) -> Result<Option<Self>> {
        let is_header = |row: &Row| {
            row.cells()
                .all(|cell| cell.is_empty() || is_heading(cell) && !syntax::starts_block(cell))
                || row.cells().eq(["", "0"])
        };
        let headings = rows.take(MOST_HEADINGS).iter().take_while(is_header).count();
        let (body, points) = (rows.skip(headings).flush_left(), DecimalMarks::of(rows.grid));
        let Some(first) = body.first().filter(|row| row.cells().any(is_value)) else {
            return Ok(None);
        };
        let read = |cells: &[(u32, &str)], layout| {
            Self::of_cells(
                cells.iter().copied(),
                purpose,
                decimal_mark(cells.iter().copied(), points)?,
                layout,
            )
            .map(Some)
        };
        if body.iter().all(|row| row.width() == 1) {
            return read(&Vec::from_iter(body.iter().map(|row| (row.line, row.cell(0)))), "");
        } else if body.len() == 1 && first.width() > 2 && first.cells().all(is_value) {
            return read(
                &Vec::from_iter(first.cells().map(|cell| (first.line, cell))),
                ", on one line",
            );
        }
        // Under a heading such as Members, or out of order under none, such numbers would be members.
        let header = headings.checked_sub(1).map(|last| rows.get(last));
        let is_unheaded = header.is_some_and(|row| row.cell(0).is_empty() || row.width() == 1);
        let index = |row: Row| number::<usize>(row.cell(0)).filter(|_| row.width() <= 2);
        let Some(mut numbered) =
            body.iter().map(|row| Some((index(row)?, row))).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        if header.is_some_and(|row| heads_members(row.cell(0)) && row.width() > 1) {
            return Ok(None);
        } else if header.is_some() {
            numbered.sort_by_key(|&(index, _)| index);
        }
        let counts =
            |from: usize| (from..).zip(&numbered).all(|(wanted, &(index, _))| index == wanted);
        // Only pandas, which leaves their heading blank, numbers rows from 0 without meaning the size 0.
        if purpose == Purpose::SizeFactors
            && counts(0)
            && header.is_none_or(|row| !row.cell(0).is_empty())
        {
            bail!(
                "line {}: its rows are numbered from 0, and sizes start at 1; delete that row, or that column",
                first.line
            );
        } else if counts(0) || counts(1) {
            let cells = Vec::from_iter(numbered.iter().map(|(_, row)| (row.line, row.cell(1))));
            return Ok(read(&cells, ", each after the number of its row")?
                .map(|column| Self { gaps: None, ..column }));
        } else if is_unheaded || purpose == Purpose::SizeFactors {
            bail!("its first column should number the rows from 0 or from 1, and leave none out");
        }
        Ok(None)
    }

    fn of_cells<'a>(
        cells: impl Iterator<Item = (u32, &'a str)>,
        purpose: Purpose,
        point: char,
        layout: &'static str,
    ) -> Result<Self> {
        let values = Numbers::new(purpose);
        let mut column = Self { values, first: String::new(), last_line: 0, layout, gaps: None };
        let (mut before, mut blanks) = (None, None);
        for (line, cell) in cells {
            match before.replace(line) {
                None => column.first = cell.into(),
                Some(last) if line > last + 1 => {
                    blanks.get_or_insert((last + 1, 0)).1 += (line - last - 1) as usize
                }
                Some(_) => {}
            }
            if !is_comment(cell) {
                column.values.push(cell, point).with_context(|| format!("line {line}"))?;
                (column.last_line, column.gaps) = (line, blanks);
            }
        }
        Ok(column)
    }

    pub fn into_size_factors(self, report: &Report) -> Result<Factors> {
        if let Some((line, _)) = self.gaps {
            bail!("line {line}: the factor is missing; write 0, or delete the line");
        }
        report.note(&format!(
            "a factor for each size from 1 to {}{}",
            self.values.len(),
            self.layout
        ));
        Ok(Factors::by_size(self.values.into_factors()))
    }

    /// The number of elements that it has a value for each block of.
    pub fn elements(&self) -> Result<usize> {
        let count = self.values.len();
        let n = (count + 1).ilog2() as usize;
        if let Some((line, blanks)) = self.gaps
            && !count.is_power_of_two()
            && (count + blanks).is_power_of_two()
        {
            let (noun, for_none) = self.values.words();
            bail!("line {line}: the {noun} is missing; to rule a block out, write {for_none}");
        } else if count > 1 << COLUMN_ELEMENTS {
            refuse!(
                "a column has a limit of {COLUMN_ELEMENTS} elements, and so of {} numbers",
                1 << COLUMN_ELEMENTS
            );
        } else if count > 1 << n {
            let more =
                if count == (1 << n) + 1 { "; if the first is a heading, remove it" } else { "" };
            bail!(
                "it ends on line {}, and it has {count} numbers, where {} and {}{more}",
                self.last_line,
                needs(n),
                needs(n + 1)
            );
        }
        Ok(n)
    }

    pub fn into_values(self, elements: &Elements, report: &Report) -> Result<Values> {
        self.by_bits(elements, report)?.into_values()
    }

    pub fn into_factors(self, elements: &Elements, report: &Report) -> Result<Factors> {
        let mut factors = self.by_bits(elements, report)?.into_factors();
        factors.insert(0, 0.into());
        Ok(Factors::by_bits(factors)?)
    }

    /// One for each block of the set, without the empty one.
    fn by_bits(mut self, elements: &Elements, report: &Report) -> Result<Numbers> {
        let (count, wanted) = (self.values.len(), elements.count);
        let n = self.elements().map_err(|error| match wanted {
            _ if self.gaps.is_some() || (count + 1).ilog2() as usize == wanted => error,
            ..=COLUMN_ELEMENTS => anyhow!("{error}; here {}", needs(wanted)),
            _ => error,
        })?;
        if wanted > COLUMN_ELEMENTS {
            refuse!(
                "a column has a limit of {COLUMN_ELEMENTS} elements, and this set has {wanted}; \
                 list the blocks"
            );
        }
        let Some(places) = elements.by_place(n) else {
            bail!(
                "it ends on line {}, and its {} would fit {}, but {}",
                self.last_line,
                counted(count, "number"),
                counted(n, "element"),
                needs(wanted)
            );
        };
        let has_empty = count == 1 << n;
        let start = if has_empty { "from the empty set on" } else { "without the empty set" };
        report.note(&format!(
            "a column of {} for {}, {start}{}",
            counted(count, self.values.words().0),
            counted(n, "element"),
            self.layout
        ));
        let is_idle = ['.', ','].iter().any(|&point| {
            value::parse(&self.first, point)
                .is_ok_and(|first| first.is_none_or(|first| first.digits == 0))
        });
        if has_empty && !is_idle {
            report.note(&format!(
                "the first, {}, is for the empty set, and counts for nothing",
                quoted(&self.first)
            ));
        }
        // A column may still have the blocks of those whom --exclude leaves out.
        let kept: usize =
            (0..n).filter(|&place| places[place].is_some()).map(|place| 1 << place).sum();
        if has_empty || n != wanted {
            let first_bits = usize::from(!has_empty);
            self.values
                .retain(|place| place + first_bits != 0 && (place + first_bits) & !kept == 0);
        }
        Ok(self.values)
    }
}

fn needs(n: usize) -> String {
    format!(
        "{} {} {} or {}",
        counted(n, "element"),
        if n == 1 { "needs" } else { "need" },
        1usize << n,
        (1usize << n) - 1
    )
}

/// Whether each line, as `0,5` does, starts with another of the numbers of all the lines.
fn has_row_numbers<'a>(lines: impl Iterator<Item = (u32, &'a str)>) -> bool {
    let index = |(_, line): (u32, &str)| {
        number::<usize>(line.split_once(',').filter(|(_, rest)| is_number(rest))?.0)
    };
    lines.map(index).collect::<Option<Vec<_>>>().is_some_and(|mut all| {
        all.sort_unstable();
        all.len() > 1 && all[0] <= 1 && all.windows(2).all(|two| two[0] + 1 == two[1])
    })
}
