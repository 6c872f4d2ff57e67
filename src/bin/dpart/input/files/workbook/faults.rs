//! Why a workbook is not read.

use anyhow::anyhow;

use crate::failure::Refusal;

/// Over all sheets of an xls or ods workbook, with the empty cells between the others. Those
/// formats are unpacked whole, at up to 150 bytes a cell.
pub const MOST_CELLS: usize = 1_500_000;

pub fn damaged(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("this workbook is damaged ({cause}); save it again, or save it as CSV")
}

pub fn encrypted() -> anyhow::Error {
    anyhow!("this workbook is encrypted; save it without a password, or as CSV")
}

pub fn too_many_cells() -> anyhow::Error {
    Refusal(format!(
        "this passes the limit of {MOST_CELLS} cells for xls and ods; save it as xlsx or CSV"
    ))
    .into()
}

pub fn too_much_text(most_bytes: usize) -> anyhow::Error {
    Refusal(format!("unpacked, this passes the limit of {} MiB for a file", most_bytes >> 20))
        .into()
}
