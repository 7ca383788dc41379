//! The answer to a question about code, which reading it cannot always give.

/// Only `No` lets a difference between the runners be left alone. `Unknown` calls for the form that keeps the
/// behaviour either way, or for a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    No,
    Unknown,
    Yes,
}

impl Answer {
    /// It is not proven to be untrue.
    pub fn is_possible(self) -> bool {
        self != Self::No
    }

    /// Whether any one is true. Stops at the first `Yes`.
    pub fn any(answers: impl IntoIterator<Item = Self>) -> Self {
        let mut strongest = Self::No;
        for answer in answers {
            strongest = strongest.max(answer);
            if strongest == Self::Yes {
                break;
            }
        }
        strongest
    }
}

impl From<bool> for Answer {
    fn from(is_true: bool) -> Self {
        if is_true { Self::Yes } else { Self::No }
    }
}
