//! `--candidates`.

use anyhow::Result;

use crate::output::Output;
use crate::request::{Request, at_most};

pub fn candidates(counts: bool, request: &Request, output: &Output) -> Result<()> {
    let family = super::prepare::problem(request, output).for_candidates()?;
    let window = &request.window;
    output.progress.start("going through the blocks");
    let total =
        (counts || window.needs_total()).then(|| family.count_candidates(None)).transpose()?;
    let (start, lines) = window.select(total.as_ref());
    if counts {
        return output.write(format!("{}\n", lines.unwrap_or_default()).as_bytes(), 0);
    }
    let resumed = window.clone();
    output.resumes_with(move |lines| resumed.after(lines));
    let blocks = family.candidates()?.skip(at_most(Some(&start)) as usize);
    output.line_by_line(|pending| {
        let mut blocks = blocks.take(at_most(lines.as_ref()) as usize);
        blocks.try_for_each(|block| {
            pending.push(|line| Ok(request.style.write_block(&block, line)?))
        })
    })?;
    if output.lines() == 0 && family.candidates()?.next().is_none() {
        super::lines::explain_empty_output(request, &family, output);
    }
    Ok(())
}
