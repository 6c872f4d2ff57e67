//! Which of the user's restrictions leave no partition.

use dpart::Clash;

use super::Request;
use crate::output::json;

/// A note names so many restrictions. The summary has them all.
const MOST_NAMED: usize = 40;

impl Request {
    /// Names the restrictions that clash, and adds them to the summary. `None` if the sizes are
    /// enough, or if a moment does not show that there is no partition.
    pub fn clash(&self, is_known_empty: bool) -> Option<String> {
        let clash = self.find_clash(is_known_empty)?;
        let source = |&restriction| self.in_words(&self.problem.name_of(restriction));
        let mut sources = Vec::from_iter(clash.restrictions.iter().map(source));
        self.summarise("clash", || json::array(sources.iter().map(|source| json::string(source))));
        let with = match &self.advice.size_flags {
            flags if clash.rests_on_sizes && !flags.is_empty() => format!(" with {flags}"),
            _ => String::new(),
        };
        let reason = clash.reason.as_ref().map(|reason| self.in_words(reason));
        let count = sources.len();
        if count > MOST_NAMED {
            sources.splice(MOST_NAMED.., [format!("and {} more", count - MOST_NAMED)]);
        }
        let (all, reason) =
            (sources.join("; "), reason.map_or(String::new(), |why| format!(", as {why}")));
        Some(match count {
            0 => return None,
            1 if !clash.rests_on_sizes && reason.is_empty() => {
                format!("{all} cannot hold in blocks of any sizes")
            }
            1 => format!("{all} cannot hold{with}{reason}"),
            _ if clash.is_least => format!(
                "these {count} cannot all hold{with}{reason}; without any one, the others can: {all}"
            ),
            _ => format!(
                "these {count} cannot all hold{with}{reason}; the set may not be the least, and \
                 --effort X looks for longer: {all}"
            ),
        })
    }

    fn find_clash(&self, is_known_empty: bool) -> Option<Clash> {
        let mut problem = self.problem.clone();
        if !is_known_empty {
            problem.restrictions = problem.restrictions.quick();
        }
        problem.clash(is_known_empty).ok()?
    }
}
