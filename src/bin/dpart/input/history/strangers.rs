//! The names in a history that are not in the set. Mostly they are people who have left.

use anyhow::{Result, bail};
use rustc_hash::FxHashMap;

use crate::failure::{listed, quoted, refuse};
use crate::input::doubts::Report;
use crate::input::people::elements::{Elements, Member};
use crate::input::text::{key, words};

/// As many as any set may have.
const MOST: usize = 1_000_000;
/// The most pairs of a stranger and a member that are compared.
const MOST_COMPARED: usize = 1_000_000;

pub struct Strangers<'a> {
    elements: &'a Elements,
    /// Each with the line of its first mention.
    lines: FxHashMap<String, u32>,
    is_mentioned: Vec<bool>,
    has_known: bool,
}

impl<'a> Strangers<'a> {
    pub fn new(elements: &'a Elements) -> Self {
        Self {
            elements,
            lines: FxHashMap::default(),
            is_mentioned: vec![false; elements.count],
            has_known: false,
        }
    }

    /// For a name that is no stranger. It has no element if it is left out.
    pub fn know(&mut self, element: Option<usize>) {
        self.has_known = true;
        element.inspect(|&element| self.is_mentioned[element] = true);
    }

    /// `member` is whom the name stands for, if anyone.
    pub fn mention(&mut self, name: &str, line: u32, member: Option<Member>) -> Result<()> {
        if let Some(member) = member {
            self.know(member.element());
            return Ok(());
        }
        self.lines.entry(name.into()).or_insert(line);
        if self.lines.len() > MOST {
            refuse!("this passes the limit of {MOST} names that are not in the set");
        }
        Ok(())
    }

    pub fn finish(self, report: &Report) -> Result<()> {
        let mut all = Vec::from_iter(self.lines.iter().map(|(name, &line)| (line, name.as_str())));
        all.sort_unstable();
        let names = listed(all.iter().map(|(_, name)| quoted(name)));
        if all.is_empty() {
            return Ok(());
        } else if !self.has_known {
            bail!(
                "none of its names is in the set, so it is probably the wrong file: it has {names}"
            );
        }
        // A member whom the history never names may be there under another spelling.
        let members =
            self.elements.names().zip(&self.is_mentioned).filter(|(_, is_named)| !**is_named);
        let missing = Vec::from_iter(members.map(|(name, _)| (name, key(name))));
        for &(line, name) in all.iter().take(MOST_COMPARED / missing.len().max(1)) {
            let own = key(name);
            if let Some((member, _)) = missing.iter().find(|(_, other)| is_respelled(&own, other)) {
                report.doubt(|| {
                    format!(
                        "line {line}: {} is not in the set; if that is {}, spell them alike",
                        quoted(name),
                        quoted(member)
                    )
                });
            }
        }
        report.note(&format!("passed over {names}, not in the set"));
        Ok(())
    }
}

/// As `Ann`, `Lee, Ann` or `Ann Le` for `Ann Lee`. Names such as S101 and S102 are two people.
fn is_respelled(one: &str, other: &str) -> bool {
    let digits = |text: &str| String::from_iter(text.chars().filter(char::is_ascii_digit));
    let is_within =
        |part: &str, whole: &str| words(part).all(|word| words(whole).any(|own| own == word));
    let [short, long] = if one.len() <= other.len() { [one, other] } else { [other, one] };
    let is_slip = || {
        short.len() > 5 && long.len() <= short.len() + 2 && strsim::osa_distance(one, other) == 1
    };
    long.len() < 100 && digits(one) == digits(other) && (is_within(short, long) || is_slip())
}
