//! A range of bytes in a file's text.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    pub fn contains(self, other: impl Into<Span>) -> bool {
        let other = other.into();
        self.start <= other.start && other.end <= self.end
    }

    /// Which of `spans`, that are sorted and apart, holds `offset`.
    pub fn holding(spans: &[Self], offset: usize) -> Option<Self> {
        spans.get(spans.partition_point(|span| span.end <= offset)).copied().filter(|span| span.start <= offset)
    }
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl From<oxc_span::Span> for Span {
    fn from(span: oxc_span::Span) -> Self {
        Self::new(span.start as usize, span.end as usize)
    }
}
