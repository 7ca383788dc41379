//! `--interactive`. Diffs and questions go to standard error, so the report may still be piped.
//!
//! A skipped file is never just left out of the write. It is held back and the plan is made again,
//! so that it stays on its runner with all that it needs.

use std::collections::BTreeMap;
use std::io::BufRead;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::console;
use crate::paths;
use crate::plan::{FileChange, Plan};
use crate::report::colours::{BOLD, DIM, paint};
use crate::report::pretty;
use crate::settings::Settings;
use crate::text::{plural, printable};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    Yes,
    No,
    AcceptRest,
    SkipRest,
}

const ANSWERS: [(&str, Answer); 4] =
    [("yes", Answer::Yes), ("no", Answer::No), ("all the rest", Answer::AcceptRest), ("done", Answer::SkipRest)];

pub fn confirm(settings: &mut Settings, mut plan: Plan, plan_anew: &dyn Fn(&Settings) -> Result<Plan>) -> Result<Plan> {
    let mut dialogue = Dialogue { cwd: settings.cwd.clone(), accepted: BTreeMap::new(), standing: None };
    loop {
        let mut by_script: BTreeMap<&PathBuf, Vec<&FileChange>> = BTreeMap::new();
        let mut shared = Vec::new();
        for change in &plan.changes {
            // What changes although it is held back is needed by other files, as the set-up is.
            match plan.owners.get(&change.path).filter(|script| !settings.held_back.contains(*script)) {
                Some(script) => by_script.entry(script).or_default().push(change),
                None => shared.push(change),
            }
        }
        let skipped = dialogue.review(by_script)?;
        if skipped.is_empty() {
            dialogue.name_lost(&plan);
            let goes_ahead = shared.is_empty() || dialogue.accepts_set_up(&shared)?;
            return Ok(if goes_ahead { plan } else { Plan { scanned: plan.scanned, ..Plan::default() } });
        }
        settings.held_back.extend(skipped);
        plan = plan_anew(settings)?;
    }
}

struct Dialogue {
    cwd: PathBuf,
    /// The contents that were accepted for each file. A new plan may propose others.
    accepted: BTreeMap<PathBuf, Option<Vec<u8>>>,
    /// An answer that was given for all remaining files.
    standing: Option<Answer>,
}

impl Dialogue {
    /// Returns the scripts that were skipped.
    fn review(&mut self, mut by_script: BTreeMap<&PathBuf, Vec<&FileChange>>) -> Result<Vec<PathBuf>> {
        by_script.retain(|_, changes| changes.iter().any(|it| self.accepted.get(&it.path) != Some(&it.after)));
        let mut skipped = Vec::new();
        for (index, (script, changes)) in by_script.iter().enumerate() {
            let answer = match self.standing {
                Some(answer) => answer,
                None => {
                    let count = paint(DIM, format!("({}/{})", index + 1, by_script.len()));
                    self.ask(changes, &format!("{count} Change {}?", self.name(script)), &ANSWERS)?
                }
            };
            self.standing = Some(answer).filter(|answer| matches!(answer, Answer::AcceptRest | Answer::SkipRest));
            let was_accepted = changes.iter().any(|it| self.accepted.contains_key(&it.path));
            match answer {
                Answer::No => skipped.push(script.to_path_buf()),
                Answer::SkipRest if !was_accepted => skipped.push(script.to_path_buf()),
                _ => self.accepted.extend(changes.iter().map(|it| (it.path.clone(), it.after.clone()))),
            }
        }
        self.accepted.retain(|file, _| !skipped.contains(file));
        Ok(skipped)
    }

    fn name_lost(&self, plan: &Plan) {
        for file in self.accepted.keys().filter(|file| !plan.owners.contains_key(*file)) {
            let name = self.name(file);
            console::say(&format!("{name} stays as it is, since it goes with a file that was skipped.\n\n"));
        }
    }

    fn accepts_set_up(&self, changes: &[&FileChange]) -> Result<bool> {
        if self.standing == Some(Answer::AcceptRest) {
            return Ok(true);
        }
        let question = format!("Change the set-up ({})? Without it, no file changes.", plural(changes.len(), "file"));
        Ok(self.ask(changes, &question, &ANSWERS[..2])? == Answer::Yes)
    }

    fn ask(&self, changes: &[&FileChange], question: &str, answers: &[(&str, Answer)]) -> Result<Answer> {
        for change in changes {
            console::say(&pretty::file(change, &paths::slashed(&self.cwd, &change.path)));
        }
        let words = answers.iter().map(|(word, _)| *word).chain(["quit"]);
        let choices: Vec<_> = words.map(|word| format!("[{}]{}", paint(BOLD, &word[..1]), &word[1..])).collect();
        loop {
            console::say(&format!("{question} {}: ", choices.join(", ")));
            let line = std::io::stdin().lock().lines().next().transpose()?;
            console::say("\n");
            let Some(line) = line else { bail!("the input ended before the last answer\nno file has changed") };
            let line = line.trim().to_lowercase();
            let means = |word: &str| !line.is_empty() && word.starts_with(&line);
            if means("quit") {
                bail!("stopped\nno file has changed");
            }
            if let Some((_, answer)) = answers.iter().find(|(word, _)| means(word)) {
                return Ok(*answer);
            }
        }
    }

    fn name(&self, file: &Path) -> String {
        paint(BOLD, printable(&paths::slashed(&self.cwd, file)))
    }
}
