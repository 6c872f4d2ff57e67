//! How long the output will be. It is found on the side, so that no line ever waits for it.

use std::sync::{Arc, LazyLock, OnceLock};
use std::thread;

use dpart::BigUint;

use crate::system;

type SideCount = Box<dyn FnOnce() -> Option<BigUint> + Send>;

pub struct Forecast {
    /// There are no more lines than this.
    limit: u64,
    lines: LazyLock<Option<BigUint>, SideCount>,
    /// Whether there are more lines than so many, where they cannot be counted.
    exceeds: Box<dyn Fn(u64) -> bool + Send + Sync>,
}

impl Forecast {
    pub fn new(
        limit: u64,
        count: impl FnOnce() -> Option<BigUint> + Send + 'static,
        exceeds: impl Fn(u64) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { limit, lines: LazyLock::new(Box::new(count)), exceeds: Box::new(exceeds) }
    }

    pub fn exactly(lines: u64) -> Self {
        Self::new(lines, move || Some(lines.into()), move |other| lines > other)
    }

    /// Sets `total` to the number of lines, or to the most that it holds, once and if that is
    /// known.
    pub fn find_total(self: Arc<Self>, total: Arc<OnceLock<u64>>) {
        on_the_side(move || {
            if let Some(lines) = &*self.lines {
                total.get_or_init(|| lines.try_into().unwrap_or(u64::MAX));
            }
        });
    }

    /// Gives a note if the output will not fit on the disk, judging by its first lines.
    pub fn check_disk(
        self: &Arc<Self>,
        lines: u64,
        bytes: u64,
        note: impl FnOnce(&str) + Send + 'static,
    ) {
        let (Some(free), 1..) = (system::free_space(), lines) else {
            return;
        };
        let fitting = lines.saturating_add(free / bytes.div_ceil(lines));
        if self.limit <= fitting {
            return;
        }
        let forecast = Arc::clone(self);
        on_the_side(move || {
            let free = in_units(&free.into());
            let excess = match &*forecast.lines {
                Some(total) if *total > fitting.into() => {
                    format!(
                        "about {}, and the disk has {free} free",
                        in_units(&(total * bytes / lines))
                    )
                }
                None if (forecast.exceeds)(fitting) => {
                    format!("more than the {free} that the disk has free")
                }
                _ => return,
            };
            note(&format!("this will write {excess}; for less, use --sample, --limit or --count"));
        });
    }
}

/// If the system refuses a thread, the run goes on without a forecast.
fn on_the_side(work: impl FnOnce() + Send + 'static) {
    let _ = thread::Builder::new().stack_size(8 << 20).spawn(work);
}

fn in_units(bytes: &BigUint) -> String {
    const UNITS: [&str; 7] = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"];
    let digits = bytes.to_string();
    let power = digits.len() - 1;
    let (whole, fraction) = digits.split_at(power % 3 + 1);
    match UNITS.get(power / 3) {
        Some(unit) if power < 3 || whole.len() > 1 => format!("{whole} {unit}"),
        Some(unit) => format!("{whole}.{} {unit}", &fraction[..1]),
        None => format!("{}.{}e{power} bytes", &digits[..1], &digits[1..2]),
    }
}

#[test]
fn sizes_are_given_in_units_as_far_as_there_are_any() {
    let shown =
        [7, 999, 1_250, 53_900_000_000, 10u128.pow(21) * 42].map(|bytes| in_units(&bytes.into()));
    assert_eq!(shown, ["7 bytes", "999 bytes", "1.2 kB", "53 GB", "4.2e22 bytes"]);
}
