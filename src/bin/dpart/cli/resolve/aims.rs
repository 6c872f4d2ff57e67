//! The aim that the flags ask for. `squares.rs` reads the columns of `--similar` and `--level`.

use std::path::Path;

use anyhow::Result;
use dpart::Aim;
use dpart::decimals::Values;

use super::restrictions::Scope;
use crate::failure::refuse;
use crate::input::doubts::Report;
use crate::input::files::file::name_of;
use crate::input::pairs::Meaning;
use crate::input::values::columns::Column;
use crate::input::values::forms::{self, Wishes};
use crate::request::{Figure, Goal, MOST_RESTRICTED};

impl Scope<'_> {
    /// Adds to `figures` what is worth showing of each block.
    pub fn goal(&self, values: Option<&Values>, figures: &mut Vec<Figure>) -> Result<Option<Goal>> {
        let Self { args, elements, .. } = *self;
        let Some(flag) = args.aims().next() else {
            return Ok(None);
        };
        if elements.count > MOST_RESTRICTED && !args.find && args.check.is_empty() {
            refuse!(
                "without --find, an aim has a limit of {MOST_RESTRICTED} elements, and this set \
                 has {}",
                elements.count
            );
        }
        Ok(Some(match (&args.scores, flag) {
            (Some(path), _) => self.scores(path)?,
            (_, "--values") if let Some(Values { blocks, places }) = values => {
                Goal { places: *places, ..Goal::new(Aim::values(blocks)) }
            }
            (_, "--wishes") => {
                self.about(flag, &args.wishes.join(","), |report| self.wishes(report))?
            }
            (_, "--choices") => {
                self.about(flag, &args.choices.join(","), |report| self.choices(report))?
            }
            (_, "--similar") => self.squares(flag, &args.similar, figures)?,
            _ => self.squares(flag, &args.level, figures)?,
        }))
    }

    fn scores(&self, path: &Path) -> Result<Goal> {
        let pairs = self.files.take_pairs(path, Meaning::Scores, self.elements)?;
        if pairs.pairs.is_empty() {
            self.files
                .report
                .about(&name_of(path))
                .note("it gives no pair a score, so all partitions tie");
        }
        Ok(Goal { places: pairs.places, ..Goal::new(pairs.aim(self.elements.count)?) })
    }

    fn wishes(&self, report: &Report) -> Result<Goal> {
        let columns = Column::find_all(&self.args.wishes, self.elements)?;
        let Wishes { wished, in_vain } = forms::wishes(&columns, self.elements, report);
        if wished.iter().all(Vec::is_empty) {
            report.note("no row wishes for anyone in the set, so all partitions tie");
        }
        let goal = Goal::new(Aim::wishes(&wished)?);
        Ok(Goal { wished, in_vain, ..goal })
    }

    fn choices(&self, report: &Report) -> Result<Goal> {
        let columns = Column::find_all(&self.args.choices, self.elements)?;
        let choices = forms::choices(&columns, self.group_names, report)?;
        if choices.iter().all(Vec::is_empty) {
            report.note("no row chooses any group, so all partitions tie");
        }
        let chosen =
            choices.iter().map(|own| own.iter().map(|&(group, _)| group).collect()).collect();
        Ok(Goal { chosen, ..Goal::new(Aim::choices(choices)?) })
    }
}
