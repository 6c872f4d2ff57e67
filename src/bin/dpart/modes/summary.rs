//! When one partition is printed under weights or an aim, a terminal gets a small table of its
//! blocks.

use std::io::{self, IsTerminal};

use anyhow::Result;
use dpart::Partition;

use crate::failure::harmless;
use crate::output::Output;
use crate::request::{Figure, FigureKind, Request, rounded};

/// So that it stays small.
const MOST_ROWS: usize = 40;
const MOST_FIGURES: usize = 4;

fn is_wanted(request: &Request, output: &Output) -> bool {
    (request.goal.is_some() || !request.figures.is_empty())
        && !output.progress.is_quiet()
        && io::stderr().is_terminal()
}

/// For a mode that has written lines, and can make the first one's partition again.
pub fn of_only_line(
    request: &Request,
    output: &Output,
    first: impl FnOnce() -> Result<Option<Partition>>,
) -> Result<()> {
    if output.lines() == 1 && is_wanted(request, output) {
        of_only(first()?.as_slice(), request, output)
    } else {
        Ok(())
    }
}

pub fn of_only(partitions: &[Partition], request: &Request, output: &Output) -> Result<()> {
    let ([partition], true) = (partitions, is_wanted(request, output)) else {
        return Ok(());
    };
    let blocks = partition.blocks();
    let shown = &blocks[..blocks.len().min(MOST_ROWS)];
    let column = |heading: &str, cell: &dyn Fn(usize) -> String| {
        Vec::from_iter(
            [heading.to_owned()]
                .into_iter()
                .chain((0..shown.len()).map(cell))
                .map(|text| harmless(&text)),
        )
    };
    let label = |block: usize| {
        request
            .group_names
            .get(block)
            .cloned()
            .unwrap_or((block + request.elements.base).to_string())
    };
    let mut columns =
        vec![column("block", &label), column("size", &|block| shown[block].len().to_string())];
    for figure in request.figures.iter().take(MOST_FIGURES) {
        let kind = if figure.kind == FigureKind::Mean { "mean" } else { "sum" };
        columns.push(column(format!("{kind} {}", figure.name).trim_end(), &|block| {
            value(figure, &shown[block])
        }));
    }
    if let Some(goal) = &request.goal {
        let scores = goal.aim.scores_of_blocks(partition)?;
        columns.push(column("score", &|block| goal.in_short(scores[block])));
    }
    let mut text = String::new();
    for row in 0..=shown.len() {
        for cells in &columns {
            let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
            text += &format!("  {:>width$}", cells[row]);
        }
        text.push('\n');
    }
    if blocks.len() > shown.len() {
        text += &format!("  and {} more\n", blocks.len() - shown.len());
    }
    output.progress.show(&text);
    Ok(())
}

fn value(figure: &Figure, block: &[usize]) -> String {
    let sum = figure.values.sum(block);
    match figure.kind {
        FigureKind::Mean if block.is_empty() => "-".into(),
        FigureKind::Mean => {
            rounded(sum.to_string().parse::<f64>().unwrap_or(f64::NAN) / block.len() as f64, 6)
        }
        _ => sum.to_string(),
    }
}
