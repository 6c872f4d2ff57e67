//! `--avoid` and `--avoid-column`.

use anyhow::Result;
use dpart::Builder;

use super::restrictions::Scope;
use crate::failure::{quoted, refuse};
use crate::input::Note;
use crate::input::file::Text;
use crate::input::history::{self, Columns, History};
use crate::input::text::is_alike;
use crate::request::LargestBlock;

impl Scope<'_> {
    pub fn add_past(&self, mut family: Builder) -> Result<(Builder, Option<LargestBlock>)> {
        let mut largest: Option<LargestBlock> = None;
        for (file, history) in self.histories()? {
            let pairs = history.pairs.pairs.iter().map(|pair| pair.ends.map(|end| end as usize));
            family = pairs.fold(history.blocks.iter().fold(family, Builder::avoid), Builder::avoid);
            let (size, place) = history.largest;
            if size > largest.as_ref().map_or(0, |block| block.size) {
                largest = Some(LargestBlock { size, place: format!("{file}, {place}") });
            }
        }
        Ok((family, largest))
    }

    /// With what messages call their files.
    fn histories(&self) -> Result<Vec<(String, History)>> {
        let Self { args, elements, files, progress, .. } = *self;
        let columns = Columns { names: &args.column, rounds: &args.avoid_column };
        if let (Some(path), Some(table)) = (&args.items, elements.table())
            && args.avoid.is_empty()
            && !columns.rounds.is_empty()
        {
            let file = files.name(path);
            let note = |note: &str| progress.note(&format!("{file}: {note}"));
            return Ok(vec![(
                file.clone(),
                history::of_own_table(table, columns, elements, &note)?,
            )]);
        }
        let mut histories = Vec::new();
        for path in &args.avoid {
            let read = |text: &Text, note: Note| history::read(text, columns, elements, note);
            histories.push((files.name(path), files.with_pairs(path, progress, read)?));
            files.forget();
        }
        let headings = || histories.iter().flat_map(|(_, history)| &history.headings);
        if let Some(word) =
            columns.rounds.iter().find(|word| !headings().any(|heading| is_alike(heading, word)))
        {
            refuse!("--avoid-column {}: no table of --avoid has that header", quoted(word));
        }
        Ok(histories)
    }
}
