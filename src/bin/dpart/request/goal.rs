//! What makes a partition good, and how to say so in the user's terms.

use dpart::decimals::Decimal;
use dpart::{Aim, Error, Partition, Score};

use super::figures::{Figure, rounded};

#[derive(Clone)]
pub struct Goal {
    /// Its flag, without the dashes.
    pub name: String,
    pub aim: Aim,
    /// By element: those whom it wishes for, or the groups that it chose. One at least is empty.
    pub wished: Vec<Vec<usize>>,
    pub chosen: Vec<Vec<usize>>,
    /// Those who wish only for people who are not in the set, ascending.
    pub in_vain: Vec<usize>,
    /// Those of `--similar` or `--level` that a note describes.
    pub columns: Vec<Figure>,
    /// Under `--level`: the score of blocks whose means are all equal.
    pub most_squares: Option<usize>,
}

impl Goal {
    pub fn new(name: &str, aim: Aim) -> Self {
        let (wished, chosen, in_vain, columns, most_squares) = Default::default();
        Self { name: name.into(), aim, wished, chosen, in_vain, columns, most_squares }
    }

    /// The rows with a wish or a choice.
    pub fn answers(&self) -> usize {
        self.wished.iter().chain(&self.chosen).filter(|own| !own.is_empty()).count()
            + self.in_vain.len()
    }

    pub fn sentence(&self, partition: &Partition) -> Result<String, Error> {
        let (score, answers) = (self.aim.score(partition)?, self.answers());
        Ok(match score {
            Score::Wishes { elements, wishes } => format!(
                "{elements} of the {answers} who have a wish get one, and {wishes} of {} wishes \
                 are met",
                self.wished.iter().map(Vec::len).sum::<usize>()
            ),
            Score::Choices { unchosen, ranks } => format!(
                "{} of the {answers} who chose get a choice, and their ranks add up to {ranks}",
                answers - unchosen
            ),
            Score::Squares(_) => {
                let blocks = partition.blocks();
                let spreads = String::from_iter(
                    self.columns.iter().map(|column| self.spread(column, &blocks) + "; "),
                );
                let most =
                    self.most_squares.map_or(String::new(), |most| format!(" of at most {most}"));
                format!("{spreads}the score is {}{most}", self.in_short(score))
            }
            _ => format!("the total score is {}", self.in_short(score)),
        })
    }

    /// What a sum of squares comes to for one column, in that column's unit.
    fn spread(&self, column: &Figure, blocks: &[Vec<usize>]) -> String {
        let name = if column.name.is_empty() { "value" } else { &column.name };
        let means = || blocks.iter().filter_map(|block| Some((block, column.statistic(block)?)));
        let word = column.kind.word();
        if self.most_squares.is_some() {
            let least = means().map(|(_, mean)| mean).fold(f64::INFINITY, f64::min);
            let most = means().map(|(_, mean)| mean).fold(least, f64::max);
            return match [least, most]
                .map(|mean| rounded(if mean.is_finite() { mean } else { 0.0 }, 6))
            {
                [least, most] if least == most => format!("each block's {word} {name} is {least}"),
                [least, most] => format!("a block's {word} {name} is from {least} to {most}"),
            };
        }
        let distances = means().flat_map(|(block, mean)| {
            block.iter().filter_map(move |&member| Some((column.mean(&[member])? - mean).abs()))
        });
        let mean = distances.sum::<f64>() / column.values.units.len().max(1) as f64;
        format!("on average, a member's {name} is {} from its block's mean", rounded(mean.abs(), 3))
    }

    /// For a line of progress, or a cell of a table.
    pub fn in_short(&self, score: Score) -> String {
        match score {
            Score::Wishes { elements, wishes } => format!("{elements} get a wish, {wishes} in all"),
            Score::Choices { unchosen, ranks } => {
                format!("{unchosen} get no choice, ranks add up to {ranks}")
            }
            // Level blocks differ only in the later digits.
            Score::Squares(sum) => rounded(sum, if self.most_squares.is_some() { 9 } else { 6 }),
            _ => self.json(score),
        }
    }

    /// What no partition betters.
    pub fn bound_in_words(&self, bound: Score) -> String {
        match bound {
            Score::Wishes { elements, wishes } => {
                format!("at best {elements} could get one, with {wishes} wishes met")
            }
            Score::Choices { unchosen, ranks } => format!(
                "at best {} could get one, with ranks that add up to {ranks}",
                self.answers().saturating_sub(unchosen)
            ),
            _ => format!("at best it could be {}", self.in_short(bound)),
        }
    }

    pub fn json(&self, score: Score) -> String {
        match score {
            Score::Total(units) => {
                Decimal { digits: units.into(), places: self.aim.places() }.to_string()
            }
            Score::Wishes { elements, wishes } => format!("[{elements},{wishes}]"),
            Score::Choices { unchosen, ranks } => format!("[{unchosen},{ranks}]"),
            Score::Squares(sum) => serde_json::Value::from(sum).to_string(),
            _ => "null".into(),
        }
    }

    /// Those with wishes or choices who get none of them, and the words to put before their names.
    pub fn unserved(&self, partition: &Partition) -> (Vec<usize>, &'static str) {
        let label = |element: usize| partition.labels()[element] as usize;
        let lacking = |lists: &[Vec<usize>], block_of: &dyn Fn(usize) -> usize| {
            let is_served =
                |element: usize| lists[element].iter().any(|&one| block_of(one) == label(element));
            let has_answer = |element: usize| {
                !lists[element].is_empty() || self.in_vain.binary_search(&element).is_ok()
            };
            Vec::from_iter(
                (0..lists.len()).filter(|&element| has_answer(element) && !is_served(element)),
            )
        };
        match self.chosen.is_empty() {
            true => (lacking(&self.wished, &label), "no wish is met for"),
            false => (lacking(&self.chosen, &|group| group), "no choice is met for"),
        }
    }
}
