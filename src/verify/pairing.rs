//! Says which test of one run is which of another, though the runners print the values in `each` titles differently.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::outcomes::TestOutcome;

/// For each test of `before`, the index of its partner in `after`.
pub fn pair(before: &[&TestOutcome], after: &[&TestOutcome]) -> Vec<Option<usize>> {
    let mut pairs = Pairs { before, after, partners: vec![None; before.len()], taken: vec![false; after.len()] };
    pairs.join_equal(|test| (test.titles.clone(), test.status));
    pairs.join_equal(|test| test.titles.clone());
    pairs.join_equal(|test| words(&test.name()).join(" "));
    pairs.join_alike();
    pairs.partners
}

/// The runs of letters and digits, which are what the runners' formats have in common.
pub fn words(text: &str) -> Vec<&str> {
    text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

struct Pairs<'a> {
    before: &'a [&'a TestOutcome],
    after: &'a [&'a TestOutcome],
    partners: Vec<Option<usize>>,
    taken: Vec<bool>,
}

impl Pairs<'_> {
    fn unpaired_before(&self) -> Vec<usize> {
        (0..self.before.len()).filter(|&index| self.partners[index].is_none()).collect()
    }

    fn unpaired_after(&self) -> VecDeque<usize> {
        (0..self.after.len()).filter(|&index| !self.taken[index]).collect()
    }

    fn join(&mut self, old: usize, new: Option<usize>) {
        self.partners[old] = new;
        if let Some(new) = new {
            self.taken[new] = true;
        }
    }

    fn join_equal<Key: Eq + Hash>(&mut self, key: impl Fn(&TestOutcome) -> Key) {
        let mut waiting: FxHashMap<Key, VecDeque<usize>> = FxHashMap::default();
        for new in self.unpaired_after() {
            waiting.entry(key(self.after[new])).or_default().push_back(new);
        }
        for old in self.unpaired_before() {
            self.join(old, waiting.get_mut(&key(self.before[old])).and_then(VecDeque::pop_front));
        }
    }

    /// The rows of a table keep their order under both runners.
    fn join_alike(&mut self) {
        let mut waiting = self.unpaired_after();
        for old in self.unpaired_before() {
            let found = waiting.iter().position(|&new| are_alike(self.before[old], self.after[new]));
            self.join(old, found.and_then(|place| waiting.remove(place)));
        }
    }
}

fn are_alike(old: &TestOutcome, new: &TestOutcome) -> bool {
    let share_half_their_words = |(old, new): (&String, &String)| {
        let (old, new) = (words(old), words(new));
        2 * old.iter().filter(|word| new.contains(word)).count() >= old.len().min(new.len())
    };
    old.titles.len() == new.titles.len() && old.titles.iter().zip(&new.titles).all(share_half_their_words)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verify::outcomes::Status;

    fn partners(before: &[&str], after: &[&str]) -> Vec<Option<usize>> {
        let tests = |titles: &[&str]| -> Vec<_> {
            let test =
                |title: &&str| TestOutcome { titles: vec![title.to_string()], status: Status::Passed, error: None };
            titles.iter().map(test).collect()
        };
        pair(&tests(before).iter().collect::<Vec<_>>(), &tests(after).iter().collect::<Vec<_>>())
    }

    #[test]
    fn values_may_be_printed_differently() {
        let before = ["takes {\"k\": 1}", "reads {\"a\": [Object], \"b\": 2}", "plain"];
        let after = ["plain", "takes { k: 1 }", "reads { b: 2, …(1) }"];
        assert_eq!(partners(&before, &after), [Some(1), Some(2), Some(0)]);
    }

    #[test]
    fn a_lost_row_is_not_covered_by_its_neighbour() {
        assert_eq!(partners(&["row 1", "row 2", "row 2"], &["row 2", "row 1"]), [Some(1), Some(0), None]);
    }

    #[test]
    fn a_new_test_does_not_stand_in_for_a_lost_one() {
        assert_eq!(partners(&["charges the card"], &["sends an email"]), [None]);
    }
}
