//! Writes a plan's changes: all of them, or none.
//!
//! The old contents go into a journal and the new ones into drafts, so a full disk shows before any
//! file is touched. Each draft then replaces its file by a rename, and the journal is removed last.
//! A write that fails undoes itself. One that is killed is undone by the next run, which so starts
//! from the same files as the first did.

mod bounds;
mod file;
mod journal;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

pub use bounds::Bounds;
pub use file::mode;
use journal::{Entry, Journal, Record};

use crate::digest::digest;
use crate::paths;
use crate::plan::FileChange;

/// Errors name files by the way from `cwd`.
pub fn write(changes: &[FileChange], bounds: &Bounds, cwd: &Path) -> Result<()> {
    if changes.is_empty() {
        return Ok(());
    }
    let write = Write::begin(changes, bounds, cwd)?;
    let Err(error) = steps(changes.len()).try_for_each(|step| write.take(step)) else {
        return Ok(());
    };
    match undo(&write.journal, &write.records, &bounds.home, bounds) {
        Ok(()) => bail!("{error:#}\nno file has changed"),
        Err(cause) => bail!("{error:#}\nputting the files back failed too: {cause:#}\nthe next run will try again"),
    }
}

/// The folders, at or above `chosen`, that hold the journal of a write that has not ended.
pub fn unfinished(chosen: &[PathBuf], bounds: &Bounds) -> Vec<PathBuf> {
    let folders: BTreeSet<&Path> = chosen.iter().flat_map(|path| path.ancestors()).collect();
    let has_journal = |folder: &&Path| bounds.objection(folder).is_none() && Journal::stands_in(folder);
    folders.into_iter().filter(has_journal).map(Path::to_path_buf).collect()
}

/// Undoes the write whose journal is in `home`.
pub fn recover(home: &Path, bounds: &Bounds, cwd: &Path) -> Result<()> {
    let mut buffer = Vec::new();
    Journal::open(home)
        .and_then(|journal| undo(&journal, &journal.read(&mut buffer)?, home, bounds))
        .with_context(|| format!("cannot undo the write in {}", paths::slashed(cwd, &home.join(journal::NAME))))
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Record,
    Draft(usize),
    Replace(usize),
    End,
}

fn steps(files: usize) -> impl Iterator<Item = Step> {
    let writes = (0..files).map(Step::Draft).chain((0..files).map(Step::Replace));
    [Step::Record].into_iter().chain(writes).chain([Step::End])
}

struct Write<'a> {
    changes: &'a [FileChange],
    records: Vec<Record<'a>>,
    journal: Journal,
    bounds: &'a Bounds,
    cwd: &'a Path,
}

impl<'a> Write<'a> {
    fn begin(changes: &'a [FileChange], bounds: &'a Bounds, cwd: &'a Path) -> Result<Self> {
        let record = |change: &'a FileChange| {
            let old = change.before.as_deref();
            (Entry::new(&bounds.home, &change.path, old, change.after.as_deref()), old)
        };
        for change in changes {
            check(change, bounds).map_err(|error| anyhow!("{}: {error}\nno file has changed", cannot(change, cwd)))?;
        }
        let journal = Journal::create(&bounds.home)
            .map_err(|error| anyhow!("cannot write in {}: {error}\nno file has changed", bounds.home.display()))?;
        Ok(Self { changes, records: changes.iter().map(record).collect(), journal, bounds, cwd })
    }

    fn take(&self, step: Step) -> Result<()> {
        let in_home = || format!("cannot write in {}", self.bounds.home.display());
        match step {
            Step::Record => self.journal.write(&self.records).with_context(in_home),
            Step::Draft(index) => self.draft(index).with_context(|| cannot(&self.changes[index], self.cwd)),
            Step::Replace(index) => self.replace(index).with_context(|| cannot(&self.changes[index], self.cwd)),
            Step::End => self.journal.remove().with_context(in_home),
        }
    }

    fn draft(&self, index: usize) -> Result<()> {
        let FileChange { path, after, .. } = &self.changes[index];
        if let Some(after) = after {
            file::write_draft(path, &file::draft_of(path, index), after, self.records[index].0.old_mode)?;
        }
        Ok(())
    }

    fn replace(&self, index: usize) -> Result<()> {
        let change = &self.changes[index];
        // Again, since drafting a large project takes long enough for an editor to save.
        check(change, self.bounds)?;
        if change.after.is_some() {
            fs::rename(file::draft_of(&change.path, index), &change.path)?;
        } else {
            fs::remove_file(&change.path)?;
            // As git does.
            let kept = |folder: &Path| self.bounds.home.starts_with(folder) || self.cwd.starts_with(folder);
            let most = change.path.ancestors().skip(1).take_while(|folder| !kept(folder)).count();
            file::remove_empty_folders(&change.path, most);
        }
        Ok(())
    }
}

fn cannot(change: &FileChange, cwd: &Path) -> String {
    let verb = if change.after.is_some() { "write" } else { "delete" };
    format!("cannot {verb} {}", paths::slashed(cwd, &change.path))
}

fn check(change: &FileChange, bounds: &Bounds) -> Result<()> {
    if let Some(objection) = bounds.objection(&change.path) {
        bail!(objection);
    }
    match (file::contents(&change.path)?, &change.before) {
        (now, before) if now == *before => Ok(()),
        (_, None) => bail!("a file of that name is in the way"),
        _ => bail!("it has changed since it was read"),
    }
}

/// May be cut short and run again. A file that someone has edited since the write stays as it is.
fn undo(journal: &Journal, records: &[Record], home: &Path, bounds: &Bounds) -> Result<()> {
    let files = records.iter().enumerate().map(|(index, record)| (index, record.0.file(home), record));
    // A journal can come with a clone, so it is trusted no more than a plan is.
    let files: Vec<_> = files.filter(|(_, path, _)| bounds.objection(path).is_none()).collect();
    // Drafts go first, to make room.
    for (index, path, _) in &files {
        let draft = file::draft_of(path, *index);
        if draft.exists() {
            fs::remove_file(draft)?;
        }
    }
    for (index, path, (entry, old)) in &files {
        let is_new = file::contents(path).is_ok_and(|now| now.as_deref().map(digest) == entry.new_digest);
        match old {
            Some(old) if is_new => {
                let draft = file::draft_of(path, *index);
                file::write_draft(path, &draft, old, entry.old_mode)?;
                fs::rename(draft, path)?;
            }
            None if is_new => fs::remove_file(path)?,
            _ => {}
        }
        file::remove_empty_folders(path, entry.new_folders);
    }
    Ok(journal.remove()?)
}
