//! Requests that have an answer, but likely not the one that was meant.

use std::path::Path;

use anyhow::Result;
use dpart::{Outline, Problem};

use crate::cli::resolve::restrictions::Scope;
use crate::cli::syntax::args::Args;
use crate::cli::syntax::groups::{Group, GroupList};
use crate::cli::syntax::ranges::{self, SizeList};
use crate::failure::{quoted, refuse, typed};
use crate::input::people::mentions;
use crate::input::text::is_number;
use crate::input::values::columns::TableColumn;

impl Scope<'_> {
    pub fn check_surprises(&self) -> Result<()> {
        if let Some(fault) = self.odd_group_name().or_else(|| self.idle_size_flag()) {
            refuse!("{fault}");
        }
        self.groups_as_classes().into_iter().for_each(|doubt| self.files.report.doubt(|| doubt));
        Ok(())
    }

    pub fn check_aim_has_sizes(&self, problem: &Problem, outline: &Outline) -> Result<()> {
        let has_count = self.args.blocks.is_some() || self.args.groups.is_some();
        let equal = if has_count { "--equal" } else { "-k 4 --equal" };
        match problem.check_sizes(outline) {
            Err(error) if self.args.check.is_empty() => refuse!(
                "{error}; add {equal} or sizes, as in --sizes 3-5, or --sizes 1- to allow any"
            ),
            _ => Ok(()),
        }
    }

    /// A column that holds the groups' names keeps its rows together, but under any name.
    fn groups_as_classes(&self) -> Option<String> {
        let Self { args, elements, group_names, .. } = *self;
        if !args.inside.is_empty() {
            return None;
        }
        let is_group = |cell: &str| mentions::group(cell.trim(), group_names).is_some();
        let within = args.within.iter().map(|word| ("--within", word, word.as_str()));
        let together = args
            .together
            .iter()
            .filter_map(|text| Some(("--together", text, text.split_once('=')?.0)));
        within.chain(together).find_map(|(flag, text, word)| {
            let column = TableColumn::find(word.trim(), elements).ok()?;
            let mut filled = column.cells.iter().filter(|cell| !cell.is_empty()).peekable();
            (filled.peek().is_some() && filled.all(|cell| is_group(cell))).then(|| {
                format!(
                    "{flag} {} keeps rows together, but in any group; \
                 to keep each in the one that it names, use --in {}",
                    quoted(text),
                    typed(word.trim())
                )
            })
        })
    }

    fn odd_group_name(&self) -> Option<String> {
        let (names, GroupList::Named(groups)) = (self.group_names, self.args.groups.as_ref()?)
        else {
            return None;
        };
        // Several such as 9-10 and 10-11 are likelier the names of things.
        let are_all_figures = names.iter().all(|name| ranges::is_list(name));
        groups.iter().enumerate().filter(|(_, group)| group.is_bare).find_map(
            |(group, Group { name, .. })| {
                let advice = match name.split_once('=') {
                    Some((left, who))
                        if matches!(self.elements.lookup(who.trim()), Ok(Some(_))) =>
                    {
                        format!(
                            "to put someone in a group, use --in {}",
                            typed(&format!("{}:{}", who.trim(), left.trim()))
                        )
                    }
                    _ if names.len() == 1 && is_file_name(name) => {
                        format!(
                            "to read the groups from that file, use --groups-file {}",
                            typed(name)
                        )
                    }
                    _ if !ranges::is_list(name) => return None,
                    _ if group > 0
                        && groups[group - 1].sizes.is_some()
                        && !(are_all_figures && is_number(name)) =>
                    {
                        "to join a group's sizes, use /, as in A:0/3-4".into()
                    }
                    _ if names.len() == 1 && !is_number(name) => {
                        "for several numbers of groups, make one run for each number, as with \
                     --groups 3"
                            .into()
                    }
                    _ => return None,
                };
                let quotes = typed(&format!("\"{name}\""));
                Some(format!(
                    "{} would be the name of a group; {advice}; if it is a name, write {quotes}",
                    quoted(name)
                ))
            },
        )
    }

    /// The size flags are for groups without sizes of their own.
    fn idle_size_flag(&self) -> Option<String> {
        let args = self.args;
        let own_sizes = Some(args.groups.as_ref()?.own_sizes())
            .filter(|own| own.len() == self.group_names.len())?;
        let flag = args.size_flag()?;
        let narrower = own_sizes.iter().find_map(|(group, own)| {
            let sizes = narrowed(own, args, self.elements.count)?;
            Some(format!(
                "; for both, write {}",
                typed(&format!("{}:{sizes}", self.group_names[*group]))
            ))
        });
        Some(format!(
            "{flag} does nothing, as every group has its own sizes{}",
            narrower.unwrap_or_default()
        ))
    }
}

fn is_file_name(name: &str) -> bool {
    let path = Path::new(name);
    let is_kind = |kind: &&str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind));
    ["csv", "tsv", "txt", "xlsx", "xls", "ods"].iter().any(is_kind) || path.is_file()
}

/// The sizes of a group, up to n that are 0 or that the size flags allow, if that is some but
/// not all.
fn narrowed(own: &SizeList, args: &Args, n: usize) -> Option<String> {
    // Enough for an example.
    const LARGEST: usize = 2_000;
    let sizes = Vec::from_iter((0..=n.min(LARGEST)).filter(|&size| own.contains(size)));
    let kept =
        Vec::from_iter(sizes.iter().copied().filter(|&size| size == 0 || args.allows_size(size)));
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let runs = Vec::from_iter(kept.chunk_by(|a, b| a + 1 == *b).map(run));
    ((1..sizes.len()).contains(&kept.len()) && n <= LARGEST).then(|| runs.join("/"))
}
