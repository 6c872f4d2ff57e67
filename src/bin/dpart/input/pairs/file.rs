//! A file of pairs that has been read: the set that it gives, and its pairs as elements.

use anyhow::{Context, Result, anyhow, bail};
use dpart::decimals::{Decimal, Joined, PairList, Pairs};

use super::decide::decide;
use super::reading::{Meaning, PairEntry, PairMembers, PairRequest, Reading, value_of};
use super::{foreign, lines, repeats};
use crate::failure::{counted, quoted, refuse};
use crate::input::doubts::Report;
use crate::input::files::file::Content;
use crate::input::files::grid::Grid;
use crate::input::files::separator::SEPARATORS;
use crate::input::people::elements::{Elements, Member};
use crate::input::people::mentioned::{named_set, numbered_set};
use crate::input::text::{is_decimal, trim};
use crate::input::values::marks::{DecimalMarks, decimal_mark};

/// A larger number is no count of meetings.
const MOST_LINKS: i128 = 1_000;
/// The search of a larger set takes time for each pair that has a score.
const MOST_IN_A_MATRIX: usize = 2_000;

/// Is told each name of a file, its line, and whom it stands for. The pairs of a stranger are
/// passed over.
pub type Named<'a> = &'a mut dyn FnMut(&str, u32, Option<Member>) -> Result<()>;

pub struct PairFile {
    grid: Grid,
    reading: Reading,
    /// The rows above the pairs.
    titles: usize,
    meaning: Meaning,
}

impl PairFile {
    /// `ending` is that of the file's name.
    pub fn read(
        content: Content,
        ending: &str,
        wanted: PairRequest,
        report: &Report,
    ) -> Result<Self> {
        let grid = match content {
            Content::Text(text) => {
                foreign::check(&text)?;
                lines::grid_of(text, ending, wanted, report)?
            }
            Content::Sheet(mut grid) => {
                grid.check_whole(report)?;
                lines::remove_comments(&mut grid, wanted);
                grid
            }
        };
        let (reading, titles) = decide(grid.rows(), ending, wanted)?;
        Ok(Self { grid, reading, titles, meaning: wanted.meaning })
    }

    pub fn is_clean(&self, wanted: PairRequest) -> bool {
        self.reading.is_clean(wanted)
    }

    pub fn has_names(&self) -> bool {
        matches!(self.reading.members, PairMembers::Names(_))
    }

    /// As many elements as the file says, or else 1 to its greatest number, or else its names.
    pub fn set(&self, base: usize, report: &Report) -> Result<Elements> {
        Ok(match &self.reading.members {
            &PairMembers::Places(size) | &PairMembers::Numbers(_, Some(size)) => {
                Elements::numbered(size, base)
            }
            PairMembers::Numbers(all, _) if all.is_empty() => {
                bail!("there are no pairs in it, and so no set")
            }
            PairMembers::Numbers(all, _) => numbered_set(all, base, report),
            PairMembers::Names(all) => named_set(all, base, report),
        })
    }

    pub fn into_pairs(
        mut self,
        elements: &Elements,
        named: Named,
        report: &Report,
    ) -> Result<Pairs> {
        let is_scored = self.meaning == Meaning::Scores;
        if is_scored && self.reading.is_dense && elements.count > MOST_IN_A_MATRIX {
            refuse!(
                "a score for every pair has a limit of {MOST_IN_A_MATRIX} elements, and this set \
                 has {}; list only the pairs that matter, each on a line with its score",
                elements.count
            );
        }
        self.reading.doubts.iter().for_each(|doubt| report.doubt(|| doubt.clone()));
        let members = self.members(elements, named)?;
        let mut entries = std::mem::take(&mut self.reading.entries);
        let cell = |entry: &PairEntry| entry.cell().map_or("1", |cell| trim(self.grid.cell(cell)));
        let point = decimal_mark(
            entries.iter().map(|entry| (entry.line, cell(entry))),
            DecimalMarks::of(&self.grid),
        )?;
        let (has_numbers, all) =
            (entries.iter().any(|entry| entry.cell().is_some()), entries.len());
        entries.retain_mut(|entry| match entry.ends.map(|end| members[end as usize]) {
            [Some(a), Some(b)] if a != b => {
                entry.ends = [a as u32, b as u32];
                true
            }
            _ => false,
        });
        let (mut list, mut passed_over) = (PairList::default(), all - entries.len());
        for entry in &entries {
            let number = value_of(cell(entry), point)
                .ok_or_else(|| anyhow!("{} is no number", quoted(cell(entry))));
            let number = number.with_context(|| format!("line {}", entry.line))?;
            let is_count = number.places == 0 && (0..=MOST_LINKS).contains(&number.digits);
            passed_over += usize::from(number.digits == 0);
            list.push(entry.ends, if is_scored || is_count { number } else { Decimal::ONE })?;
        }
        let (pairs, joined) = list.finish()?;

        let mut note = format!(
            "{}, of {} and {}",
            self.reading.description,
            counted(
                members.iter().flatten().count(),
                if self.has_names() { "name" } else { "element" }
            ),
            counted(pairs.pairs.len(), "pair")
        );
        if is_scored && !has_numbers && all > 0 {
            note += ", each with the score 1";
        } else if passed_over > 0 && !self.reading.is_dense {
            note += &format!(
                "; passed over {} with a 0, or without two of the set",
                counted(passed_over, "line")
            );
        }
        report.note(&note);
        self.reading.notes.iter().for_each(|note| report.note(note));
        self.check_titles(elements, report);
        let who =
            |entry: &PairEntry| entry.ends.map(|end| elements.mention(end as usize)).join(" and ");
        match joined {
            Joined::Added(count) if is_scored => report.note(&format!(
                "the scores of {} are added up from several entries",
                counted(count, "pair")
            )),
            Joined::Averaged if is_scored => report
                .note("(A,B) and (B,A) differ only in their last digits, so each pair counts once"),
            _ => {}
        }
        if is_scored
            && (matches!(joined, Joined::Added(_)) || passed_over > 0 && !self.reading.is_dense)
        {
            repeats::check(entries, &self.reading, cell, who, report);
        }
        Ok(pairs)
    }

    /// The element at each place among the file's members.
    fn members(&self, elements: &Elements, named: Named) -> Result<Vec<Option<usize>>> {
        let all = match &self.reading.members {
            &PairMembers::Places(size) if size > 1_000_000 => {
                refuse!("a set has a limit of 1000000 elements")
            }
            &PairMembers::Places(size) => {
                let mismatch = || {
                    format!(
                        "this is {}, of {size} elements, and the set has {}",
                        self.reading.description, elements.count
                    )
                };
                return elements.by_place(size).with_context(mismatch);
            }
            PairMembers::Numbers(all, _) | PairMembers::Names(all) => all,
        };
        let mut members = Vec::new();
        for mention in all {
            let member = mention.member(elements)?;
            named(&mention.name, mention.line, member)?;
            members.push(member.and_then(Member::element));
        }
        let mut present =
            Vec::from_iter(members.iter().flatten().filter(|_| self.reading.is_dense));
        present.sort_unstable();
        if let Some(twice) = present.windows(2).find(|two| two[0] == two[1]) {
            bail!("the matrix has {} twice along an edge", elements.mention(*twice[0]));
        }
        Ok(members)
    }

    /// A line that has lost its second name, or has the wrong separator, is one cell too.
    fn check_titles(&self, elements: &Elements, report: &Report) {
        for title in self.grid.rows().take(self.titles).iter() {
            let text = Vec::from_iter(title.cells()).join(" ");
            let is_named = |word: &str| !is_decimal(word) && elements.knows(trim(word));
            let parts = Vec::from_iter(text.split(SEPARATORS));
            let words = Vec::from_iter(if parts.len() > 1 {
                parts
            } else {
                text.split_whitespace().collect()
            });
            let is_scored = words.split_last().is_some_and(|(last, names)| {
                let are_full_names = names.len() > 2
                    && names.iter().all(|word| word.starts_with(char::is_uppercase));
                is_decimal(trim(last))
                    && (names.len() == 2 && names.iter().any(|word| is_named(word))
                        || are_full_names && title.is_split_at_spaces())
            });
            if is_named(&text)
                || is_scored
                || words.len() > 1 && words.iter().take(2).all(|word| elements.knows(trim(word)))
            {
                report.doubt(|| {
                    format!(
                        "line {}, {}, is no pair, but may be meant as one; mend it or delete it",
                        title.line,
                        title.shown()
                    )
                });
            } else {
                report.note(&format!("line {} is read as a title: {}", title.line, title.shown()));
            }
        }
    }
}
