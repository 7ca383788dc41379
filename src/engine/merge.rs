//! Fits the edits of many fixes together. An edit may lie inside another if that one's fix copies its text.

use std::cmp::Reverse;

use super::fix::Edit;
use crate::source::Span;

/// The fixes of one pass, oldest first.
#[derive(Default)]
pub struct Merger {
    fixes: Vec<Vec<Edit>>,
}

/// An edit in its place among the others.
pub struct Placed<'a> {
    pub edit: &'a Edit,
    pub fix: usize,
    /// Indexes of the edits directly inside it, in order.
    pub inner: Vec<usize>,
}

#[derive(Default)]
pub struct Arrangement<'a> {
    pub edits: Vec<Placed<'a>>,
    /// Indexes of the edits that lie in no other, in order.
    pub outermost: Vec<usize>,
    /// For each fix, the indexes of its edits.
    pub by_fix: Vec<Vec<usize>>,
    /// Pairs of fixes that cannot both land, the older first.
    clashes: Vec<(usize, usize)>,
}

impl Merger {
    pub fn is_empty(&self) -> bool {
        self.fixes.iter().all(Vec::is_empty)
    }

    /// Adds one rule's fixes, and says of each whether it landed; one that clashes with another of them waits.
    /// If one clashes with an earlier rule's, none is added.
    pub fn add(&mut self, fixes: Vec<Vec<Edit>>) -> Option<Vec<bool>> {
        let first = self.fixes.len();
        let mut landed = vec![true; fixes.len()];
        if fixes.iter().all(Vec::is_empty) {
            return Some(landed);
        }
        self.fixes.extend(fixes);
        loop {
            let mut clashes = self.arrange().clashes;
            if clashes.is_empty() {
                return Some(landed);
            }
            if clashes.iter().any(|&(older, _)| older < first) {
                self.fixes.truncate(first);
                return None;
            }
            clashes.sort_unstable();
            for (older, newer) in clashes {
                if landed[older - first] {
                    landed[newer - first] = false;
                    self.fixes[newer].clear();
                }
            }
        }
    }

    /// The parts of the text that no longer stand anywhere, sorted and apart.
    pub fn deleted(&self) -> Vec<Span> {
        let mut deleted = Vec::new();
        for fix in &self.fixes {
            let mut copies: Vec<Span> = fix.iter().flat_map(|edit| edit.code.copies()).collect();
            copies.sort_unstable();
            for Edit { span, .. } in fix {
                let mut start = span.start;
                for copy in
                    copies.iter().filter(|copy| copy.start < span.end && span.start < copy.end && saves(**copy, *span))
                {
                    deleted.push(Span::new(start, copy.start));
                    start = start.max(copy.end);
                }
                deleted.push(Span::new(start, span.end));
            }
        }
        deleted.retain(|span| !span.is_empty());
        deleted.sort_unstable();
        deleted
    }

    pub fn arrange(&self) -> Arrangement<'_> {
        let mut sorted: Vec<(usize, &Edit)> =
            self.fixes.iter().enumerate().flat_map(|(fix, edits)| edits.iter().map(move |edit| (fix, edit))).collect();
        sorted.sort_by_key(|(_, Edit { span, .. })| (span.start, !span.is_empty(), Reverse(span.end)));
        let mut arranged = Arrangement { by_fix: vec![Vec::new(); self.fixes.len()], ..Arrangement::default() };
        let mut open: Vec<usize> = Vec::new();
        for (fix, edit) in sorted {
            let same_place = arranged.edits.iter().rev().take_while(|other| other.edit.span == edit.span);
            if same_place.take(64).any(|other| other.edit == edit) {
                continue;
            }
            while open.last().is_some_and(|&outer| arranged.edits[outer].edit.span.end <= edit.span.start) {
                open.pop();
            }
            let index = arranged.edits.len();
            match open.last().map(|&outer| &mut arranged.edits[outer]) {
                Some(outer) if self.carries(outer, edit) => outer.inner.push(index),
                Some(outer) => {
                    arranged.clashes.push((outer.fix.min(fix), outer.fix.max(fix)));
                    continue;
                }
                None => arranged.outermost.push(index),
            }
            arranged.edits.push(Placed { edit, fix, inner: Vec::new() });
            arranged.by_fix[fix].push(index);
            open.push(index);
        }
        arranged
    }

    fn carries(&self, outer: &Placed, inner: &Edit) -> bool {
        let holds =
            |edit: &Edit| edit.code.copies().any(|copy| copy.contains(inner.span) && saves(copy, outer.edit.span));
        let empties_it = outer.edit.span == inner.span && inner.code.is_empty();
        outer.edit.span.contains(inner.span)
            && !empties_it
            && (holds(outer.edit) || self.fixes[outer.fix].iter().any(holds))
    }
}

/// Whether a copy can keep text that an edit replaces. A copy of more than that text has the edit applied.
pub fn saves(copy: Span, edit: Span) -> bool {
    copy == edit || !copy.contains(edit)
}
