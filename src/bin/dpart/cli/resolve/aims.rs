//! The aims that the flags ask for. `squares.rs` reads the columns of `--similar` and `--level`.

use std::path::Path;

use anyhow::Result;
use dpart::decimals::Values;
use dpart::{Aim, Criterion};

use super::restrictions::Scope;
use crate::failure::refuse;
use crate::input::doubts::Report;
use crate::input::files::file::name_of;
use crate::input::pairs::Meaning;
use crate::input::values::columns::TableColumn;
use crate::input::values::forms::{self, WishLists};
use crate::request::{Figure, Goal, MOST_RESTRICTED};

impl Scope<'_> {
    /// In the order of the flags, with a goal for each but a balance. Adds to `figures` what is worth showing of each block.
    pub fn objective(
        &self,
        values: Option<&Values>,
        figures: &mut Vec<Figure>,
    ) -> Result<(Vec<Criterion>, Vec<Goal>)> {
        let Self { args, elements, .. } = *self;
        let with = |words: &[String]| words.join(",");
        let (mut objective, mut goals) = (Vec::new(), Vec::new());
        for &flag in &args.aims {
            let goal = match (flag, &args.scores, values) {
                ("balance", ..) => {
                    objective.push(Criterion::Balance);
                    continue;
                }
                ("scores", Some(path), _) => self.scores(path)?,
                ("values", _, Some(values)) => Goal::new(flag, values.aim()),
                ("wishes", ..) => {
                    self.about("--wishes", &with(&args.wishes), |report| self.wishes(report))?
                }
                ("choices", ..) => {
                    self.about("--choices", &with(&args.choices), |report| self.choices(report))?
                }
                ("similar", ..) => self.squares("--similar", &args.similar, figures)?,
                ("level", ..) => self.squares("--level", &args.level, figures)?,
                // A list of blocks without values is no aim.
                _ => continue,
            };
            objective.push(goal.aim.clone().into());
            goals.push(goal);
        }
        if !goals.is_empty()
            && elements.count > MOST_RESTRICTED
            && !args.find
            && args.check.is_empty()
        {
            refuse!(
                "without --find, an aim has a limit of {MOST_RESTRICTED} elements, and this set \
                 has {}",
                elements.count
            );
        }
        Ok((objective, goals))
    }

    fn scores(&self, path: &Path) -> Result<Goal> {
        let pairs = self.files.take_pairs(path, Meaning::Scores, self.elements)?;
        if pairs.pairs.is_empty() {
            self.files
                .report
                .about(&name_of(path))
                .note("it gives no pair a score, so all partitions tie");
        }
        Ok(Goal::new("scores", pairs.aim(self.elements.count)?))
    }

    fn wishes(&self, report: &Report) -> Result<Goal> {
        let columns = TableColumn::find_all(&self.args.wishes, self.elements)?;
        let WishLists { wished, in_vain } = forms::wishes(&columns, self.elements, report);
        if wished.iter().all(Vec::is_empty) {
            report.note("no row wishes for anyone in the set, so all partitions tie");
        }
        let goal = Goal::new("wishes", Aim::wishes(&wished)?);
        Ok(Goal { wished, in_vain, ..goal })
    }

    fn choices(&self, report: &Report) -> Result<Goal> {
        let columns = TableColumn::find_all(&self.args.choices, self.elements)?;
        let choices = forms::choices(&columns, self.group_names, report)?;
        if choices.iter().all(Vec::is_empty) {
            report.note("no row chooses any group, so all partitions tie");
        }
        let chosen =
            choices.iter().map(|own| own.iter().map(|&(group, _)| group).collect()).collect();
        Ok(Goal { chosen, ..Goal::new("choices", Aim::choices(choices)?) })
    }
}
