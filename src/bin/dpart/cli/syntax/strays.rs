//! Names that come straight after a flag's value, and may have been meant as more of it.

use std::collections::BTreeMap;

use clap::ArgMatches;
use clap::parser::ValueSource;

pub struct Stray {
    pub flag: String,
    pub value: String,
    /// At least one.
    pub words: Vec<String>,
}

pub fn find(matches: &ArgMatches) -> Vec<Stray> {
    let placed = |id: &str| {
        let values = matches
            .get_raw(id)
            .into_iter()
            .flatten()
            .map(|value| value.to_string_lossy().into_owned());
        matches.indices_of(id).into_iter().flatten().zip(values)
    };
    let names: BTreeMap<usize, String> = placed("names").collect();
    let mut strays = Vec::new();
    for flag in matches.ids().map(clap::Id::as_str) {
        if flag == "names" || matches.value_source(flag) != Some(ValueSource::CommandLine) {
            continue;
        }
        for (place, value) in placed(flag) {
            let words: Vec<_> = (place + 1..).map_while(|next| names.get(&next).cloned()).collect();
            if !words.is_empty() {
                strays.push(Stray { flag: flag.into(), value, words });
            }
        }
    }
    strays
}
