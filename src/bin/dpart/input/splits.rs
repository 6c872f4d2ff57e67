//! The partitions of `--check`: lines in any format, or columns with any labels.

use anyhow::{Context, Result, anyhow, bail};
use dpart::{Format, Partition};

use super::doubts::Report;
use super::files::file::Content;
use super::history::{ABSENT, Columns};
use super::partitions::{Line, Parser, blocks_of};
use super::people::elements::Elements;
use super::people::mentions;
use super::table::Table;
use super::text::{filled_lines, is_one_of};
use super::values::columns::TableColumn;
use crate::failure::{listed, quoted};

pub struct Split {
    /// Of those who are not absent.
    pub partition: Partition,
    /// Ascending.
    pub absent: Vec<usize>,
    /// By block. Empty if they have none.
    pub names: Vec<String>,
    /// Its line or its column.
    pub place: String,
}

impl Split {
    /// With the numbers that the elements have in the whole set.
    pub fn blocks(&self) -> Vec<Vec<usize>> {
        let present = (0..).filter(|element| self.absent.binary_search(element).is_err());
        let present = Vec::from_iter(present.take(self.partition.labels().len()));
        self.partition
            .blocks()
            .iter()
            .map(|block| block.iter().map(|&at| present[at]).collect())
            .collect()
    }
}

#[derive(Clone, Copy)]
pub struct SplitReader<'a> {
    pub elements: &'a Elements,
    /// Empty unless `--groups` has named the blocks.
    pub group_names: &'a [String],
    /// In a round, someone may have no group.
    pub allows_absence: bool,
    pub report: &'a Report<'a>,
}

impl SplitReader<'_> {
    pub fn of_column(self, column: &TableColumn) -> Result<Split> {
        let Self { elements, group_names, report, .. } = self;
        let place = format!("column {}", quoted(&column.heading));
        let is_absent = |cell: &str| {
            cell.is_empty()
                || self.allows_absence
                    && is_one_of(cell, ABSENT)
                    && mentions::group(cell, group_names).is_none()
        };
        let (absent, present): (Vec<_>, Vec<_>) =
            (0..elements.count).partition(|&element| is_absent(&column.cells[element]));
        if !absent.is_empty() && (!self.allows_absence || present.is_empty()) {
            let who = listed(absent.iter().map(|&element| elements.mention(element)));
            bail!("it gives no group to {who}; to leave someone out, use --exclude");
        }
        let column = TableColumn {
            table: column.table,
            heading: column.heading.clone(),
            cells: present.iter().map(|&element| column.cells[element].clone()).collect(),
            lines: present.iter().map(|&element| column.lines[element]).collect(),
        };
        if group_names.is_empty() {
            // They come in order of their first members, as the blocks of a partition do.
            let (blocks, names) = column.categories(report)?;
            return Ok(Split {
                partition: Partition::from_blocks(present.len(), blocks)?,
                absent,
                names,
                place,
            });
        }
        let label = |(line, cell): (u32, &str)| match mentions::group(cell, group_names) {
            Some(group) => Ok(group as u32),
            None => Err(mentions::unknown_group(cell, group_names).context(format!("line {line}"))),
        };
        let labels: Vec<u32> = column.iter().map(label).collect::<Result<_>>()?;
        Ok(Split {
            partition: Partition::in_groups(group_names.len(), labels)?,
            absent,
            names: group_names.to_vec(),
            place,
        })
    }

    /// `declared` is the one format that lines may have.
    pub fn of_file(
        self,
        content: Content,
        columns: Columns,
        declared: Option<Format>,
    ) -> Result<Vec<Split>> {
        let text = match columns.tables(content, self.report)? {
            Ok(tables) => return self.of_tables(&tables, columns),
            Err(other) => match (columns.has_names_in(&other), other) {
                (false, Content::Text(text)) => text,
                _ => bail!(
                    "this table has no Group column beside the names; for any other column, give \
                     the table to --items and the column to --check"
                ),
            },
        };
        if filled_lines(&text).next().is_none() {
            bail!("there is no partition in it");
        }
        let mut parser = Parser::new(self.elements, declared);
        let split = |(number, line): (u32, &str)| {
            let place = format!("line {number}");
            let read = parser.parse(line).and_then(|line| {
                let absent = self.absent_from(&line);
                Ok((self.of_line(line, &absent)?, absent))
            });
            let ((partition, names), absent) =
                read.map_err(|error| self.elements.in_words(error)).context(place.clone())?;
            Ok(Split { partition, absent, names, place })
        };
        filled_lines(&text).map(split).collect()
    }

    fn absent_from(self, line: &Line) -> Vec<usize> {
        let (Line::Blocks(blocks), true) = (line, self.allows_absence) else { return Vec::new() };
        let mut is_absent = vec![true; self.elements.count];
        blocks
            .iter()
            .flatten()
            .for_each(|&member| _ = is_absent.get_mut(member).map(|own| *own = false));
        (0..is_absent.len()).filter(|&element| is_absent[element]).collect()
    }

    /// Unlike `--rank`, this takes labels in any order, and names that `--groups` has not given.
    fn of_line(self, line: Line, absent: &[usize]) -> Result<(Partition, Vec<String>)> {
        let Self { elements, group_names, .. } = self;
        let n = elements.count;
        match line {
            Line::Labels(labels) if labels.len() != n => {
                bail!("it has {} labels, and the set has {n} elements", labels.len())
            }
            Line::Labels(labels) if group_names.is_empty() => {
                let blocks = blocks_of(&labels);
                let name =
                    |block: &Vec<usize>| (labels[block[0]] as usize + elements.base).to_string();
                let is_in_order =
                    (0..).zip(&blocks).all(|(label, block)| labels[block[0]] == label);
                let names =
                    if is_in_order { Vec::new() } else { blocks.iter().map(name).collect() };
                Ok((Partition::from_blocks(n, &blocks)?, names))
            }
            Line::Labels(labels) => {
                Ok((Partition::in_groups(group_names.len(), labels)?, group_names.to_vec()))
            }
            Line::Blocks(blocks) if group_names.is_empty() && !elements.is_multiset => {
                let named = blocks.iter().zip(&blocks.names);
                let mut named = Vec::from_iter(
                    named.filter_map(|(block, name)| Some((block.iter().min()?, name))),
                );
                named.sort_unstable();
                Ok((
                    blocks.partition_without(absent, elements, &[])?,
                    named.into_iter().map(|(_, name)| name.clone()).collect(),
                ))
            }
            Line::Blocks(blocks) => {
                Ok((blocks.partition_without(absent, elements, group_names)?, group_names.to_vec()))
            }
        }
    }

    fn of_tables(self, tables: &[Table], columns: Columns) -> Result<Vec<Split>> {
        let mut splits = Vec::new();
        for (table, header) in
            tables.iter().filter_map(|table| Some((table, table.header.as_ref()?)))
        {
            for column in columns.rounds_in(table) {
                let mut place = format!("column {}", quoted(&table.heading(column)));
                if tables.len() > 1 {
                    place += &format!(" from line {}", header.line);
                }
                let split =
                    self.by_element(table, column).and_then(|column| self.of_column(&column));
                splits.push(Split { place: place.clone(), ..split.context(place)? });
            }
        }
        Ok(splits)
    }

    /// A column of a table whose rows may come in any order. A row with no group says nothing.
    fn by_element<'a>(self, table: &'a Table, column: usize) -> Result<TableColumn<'a>> {
        let elements = self.elements;
        let (mut cells, mut lines) = (vec!["".into(); elements.count], vec![0; elements.count]);
        table.use_column(column, 0..table.rows().len())?;
        for (entry, row) in
            table.rows().iter().enumerate().filter(|(_, row)| !row.cell(column).is_empty())
        {
            let name = table.name(entry);
            let found = elements
                .lookup(&name)
                .and_then(|found| found.ok_or_else(|| elements.unknown(&name)));
            if let Some(element) = found.with_context(|| format!("line {}", row.line))?.element() {
                let free = elements.copies_of(element).find(|&copy| lines[copy] == 0);
                let free = free.ok_or_else(|| {
                    anyhow!(
                        "line {}: {} appears once too often",
                        row.line,
                        elements.mention(element)
                    )
                })?;
                (cells[free], lines[free]) = (table.cell(entry, column), row.line);
            }
        }
        Ok(TableColumn { table, heading: table.heading(column), cells, lines })
    }
}
