//! The aim that the flags ask for. `squares.rs` reads the columns of `--similar` and `--level`.

use std::path::Path;

use anyhow::Result;
use dpart::Aim;
use dpart::decimals::Values;

use super::restrictions::Scope;
use super::sizes::allows_equal;
use crate::cli::syntax::args::Args;
use crate::failure::refuse;
use crate::input::Note;
use crate::input::pairs::Meaning;
use crate::input::values::columns::Column;
use crate::input::values::forms;
use crate::request::{Figure, Goal, MOST_RESTRICTED};

/// Where an aim leads if the sizes let it.
#[derive(Clone, Copy, PartialEq)]
enum Pull {
    Together,
    Apart,
}

impl Scope<'_> {
    /// Adds to `figures` what is worth showing of each block.
    pub fn goal(&self, values: Option<&Values>, figures: &mut Vec<Figure>) -> Result<Option<Goal>> {
        let Self { args, elements, .. } = *self;
        let Some(flag) = args.aims().next() else {
            return Ok(None);
        };
        if elements.count > MOST_RESTRICTED && !args.find && args.check.is_empty() {
            refuse!(
                "without --find, an aim has a limit of {MOST_RESTRICTED} elements, and this set has {}",
                elements.count
            );
        }
        let (goal, pull) = match (&args.scores, flag) {
            (Some(path), _) => self.scores(path)?,
            (_, "--values") if let Some(Values { blocks, places }) = values => {
                (Goal { places: *places, ..Goal::new(Aim::values(blocks)) }, None)
            }
            (_, "--wishes") => (
                self.about(flag, &args.wishes.join(","), |note| self.wishes(note))?,
                Some(Pull::Together),
            ),
            (_, "--choices") => {
                (self.about(flag, &args.choices.join(","), |note| self.choices(note))?, None)
            }
            (_, "--similar") => (self.squares(flag, &args.similar, figures)?, Some(Pull::Apart)),
            _ => (self.squares(flag, &args.level, figures)?, Some(Pull::Together)),
        };
        let is_free = args.first_rule().is_none()
            && args.extreme().is_none()
            && elements.count > 1
            && !args.weighted
            && args.top.is_none()
            && args.check.is_empty();
        match pull {
            _ if flag == "--wishes" && has_only_a_count(args) => self.progress.note(
                "by --wishes one large block does best, so the sizes may be far apart; to keep them alike, add --equal",
            ),
            _ if !is_free => {}
            Some(Pull::Together) if allows_equal(args, elements.count, 1) => self.progress.note(&format!(
                "by {flag} nothing beats one block of all; ask for several, as with -k 4 --equal or --sizes 4"
            )),
            Some(Pull::Apart) if allows_equal(args, elements.count, elements.count) => self.progress.note(&format!(
                "by {flag} nothing beats each element alone; ask for larger blocks, as with -d 2 or -k 4"
            )),
            _ => {}
        }
        Ok(Some(goal))
    }

    fn scores(&self, path: &Path) -> Result<(Goal, Option<Pull>)> {
        let elements = self.elements;
        let pairs = self.files.pairs(path, Meaning::Scores, elements, self.progress)?;
        if pairs.pairs.is_empty() {
            let file = self.files.name(path);
            self.progress.note(&format!("{file}: it gives no pair a score, so all partitions tie"));
        }
        self.files.forget();
        let has = |sign: i64| pairs.pairs.iter().any(|pair| pair.units.signum() == sign);
        let pull = (has(1) != has(-1)).then(|| if has(1) { Pull::Together } else { Pull::Apart });
        Ok((Goal { places: pairs.places, ..Goal::new(pairs.aim(elements.count)?) }, pull))
    }

    fn wishes(&self, note: Note) -> Result<Goal> {
        let mut wishes = forms::wishes(
            &Column::find_all(&self.args.wishes, self.elements)?,
            self.elements,
            note,
        );
        for wished in &mut wishes {
            wished.sort_unstable();
            wished.dedup();
        }
        if wishes.iter().all(Vec::is_empty) {
            note("no row wishes for anyone, so all partitions tie");
        }
        let goal = Goal::new(Aim::wishes(&wishes)?);
        Ok(Goal { wished: wishes, ..goal })
    }

    fn choices(&self, note: Note) -> Result<Goal> {
        let choices = forms::choices(
            &Column::find_all(&self.args.choices, self.elements)?,
            self.group_names,
            note,
        )?;
        if choices.iter().all(Vec::is_empty) {
            note("no row chooses any group, so all partitions tie");
        }
        let chosen =
            choices.iter().map(|own| own.iter().map(|&(group, _)| group).collect()).collect();
        Ok(Goal { chosen, ..Goal::new(Aim::choices(choices)?) })
    }
}

/// Several blocks are asked for, and nothing is said of their sizes.
fn has_only_a_count(args: &Args) -> bool {
    let has_several = match &args.groups {
        Some(groups) => groups.count() > 1 && groups.own_sizes().is_empty(),
        None => args.block_range().is_some_and(|range| *range.start() > 1),
    };
    let has_sizes = args.equal
        || args.shape.is_some()
        || args.sizes.is_some()
        || args.size_bounds() != (None, None);
    has_several && !has_sizes && args.spread.is_empty() && args.check.is_empty()
}
