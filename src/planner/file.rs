//! One file from its bytes to its changes and diagnostics. Whatever goes wrong, the file stays whole.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use crate::engine::{self, File, Finding, Rewritten, Role, Rule, RuleSet, Rules};
use crate::needs::Need;
use crate::plan::{Diagnostic, FileChange, Severity};
use crate::project::graph::{Facts, Graph};
use crate::project::layout::Layout;
use crate::settings::{Runner, Settings, Task};
use crate::setup::to_vitest::shared_copy;
use crate::source::api::ApiUses;
use crate::source::encoding::{self, Decoded};
use crate::source::{LineIndex, Source, SyntaxError};

const UNREADABLE: &str = "unreadable-file";
const FAULTY_REWRITE: &str = "faulty-rewrite";

pub struct Job<'a> {
    pub path: &'a Path,
    /// An index into `Layout::suites`.
    pub suite: usize,
    pub role: Role,
    pub is_shared: bool,
}

#[derive(Default)]
pub struct Planned {
    /// False for a file that had to be left as it was.
    pub is_rewritten: bool,
    pub changes: Vec<FileChange>,
    pub diagnostics: Vec<Diagnostic>,
    pub needs: BTreeMap<Need, String>,
    pub repairs_available: usize,
}

pub struct Rewriter<'a> {
    task: Task,
    all_rules: &'a Rules,
    rules: Vec<&'a Rule>,
    /// The rules of `fix`, when a migration only counts what they would repair.
    counted: Vec<&'a Rule>,
    layout: &'a Layout,
    graphs: &'a [Graph<'a>],
}

impl<'a> Rewriter<'a> {
    pub fn new(settings: &Settings, all_rules: &'a Rules, layout: &'a Layout, graphs: &'a [Graph<'a>]) -> Self {
        let mut repairs = all_rules.of(RuleSet::Fix);
        let (rules, counted) = match settings.task {
            Task::Fix => (repairs, Vec::new()),
            Task::Migrate { to, fix } => {
                repairs.retain(|rule| rule.set.is_some() && (fix || settings.counts_repairs));
                let migration = all_rules.of(RuleSet::migrating_to(to));
                if fix { ([repairs, migration].concat(), Vec::new()) } else { (migration, repairs) }
            }
        };
        Self { task: settings.task, all_rules, rules, counted, layout, graphs }
    }

    pub fn run(&self, job: &Job) -> Planned {
        let unreadable = |text: &str, error| left_unchanged(job.path, text, error, UNREADABLE, Severity::Manual);
        let read = encoding::read_bytes(job.path).and_then(|bytes| Ok((encoding::decode(&bytes)?, bytes)));
        let attempt =
            read.map_err(|cause| unreadable("", SyntaxError { offset: 0, cause })).and_then(|(decoded, bytes)| {
                let source =
                    Source::parse(job.path, decoded.text.clone()).map_err(|error| unreadable(&decoded.text, error))?;
                catch_unwind(AssertUnwindSafe(|| self.rewrite(job, &source, &decoded, bytes)))
                    .unwrap_or_else(|_| Err(SyntaxError { offset: 0, cause: "mockmod met a bug of its own".into() }))
                    .map_err(|error| left_unchanged(job.path, &decoded.text, error, FAULTY_REWRITE, Severity::Manual))
            });
        attempt.unwrap_or_else(|diagnostic| Planned { diagnostics: vec![*diagnostic], ..Planned::default() })
    }

    fn rewrite(&self, job: &Job, source: &Source, decoded: &Decoded, bytes: Vec<u8>) -> Result<Planned, SyntaxError> {
        let (api, graph) = (&self.all_rules.api, &self.graphs[job.suite]);
        let (uses, module, suite) = (ApiUses::find(source, api), graph.file(job.path), graph.suite);
        graph.facts_from(module, || Facts::of(source, api, &uses));
        let file = File {
            role: job.role,
            module,
            suite,
            graph,
            target_version: if self.task == Task::Fix { suite.version } else { self.layout.target_version },
            manifest: suite.package.map_or(&serde_json::Value::Null, |package| &self.layout.packages[package].manifest),
            is_shared: job.is_shared,
        };
        let Rewritten { text, rules, findings, needs, siblings, .. } =
            engine::rewrite(&self.rules, api, file, source, &uses)?;
        let mut planned = Planned { is_rewritten: true, needs, ..Planned::default() };
        planned.repairs_available = engine::rewrite(&self.counted, api, file, source, &uses).map_or(0, |it| it.fixes);
        if !findings.is_empty() {
            let lines = LineIndex::new(&source.text);
            planned.diagnostics = findings.into_iter().map(|finding| diagnostic(job.path, &lines, finding)).collect();
        }
        if job.is_shared {
            let migrated = text.filter(|_| suite.runner == Runner::Jest);
            let needs = migrated.map(|it| shared_copy::needs(&suite.home, job.path, &it, &rules)).unwrap_or_default();
            if !needs.is_empty() {
                planned.diagnostics.push(copy_note(job.path, &source.text));
            }
            planned.needs.extend(needs.into_iter().map(|need| (need, shared_copy::SHARED_COPY.into())));
            return Ok(planned);
        }
        let unwritable = |cause| SyntaxError { offset: 0, cause };
        if let Some(text) = text {
            let after = Some(decoded.encoding.encode(&text).map_err(unwritable)?);
            planned.changes.push(FileChange {
                path: job.path.into(),
                before: Some(bytes),
                after,
                rules: Vec::from_iter(rules),
            });
        }
        for (path, (text, rules)) in siblings {
            planned.changes.extend(sibling_change(path, &text, rules).map_err(unwritable)?);
        }
        Ok(planned)
    }
}

/// An empty text deletes the file.
fn sibling_change(path: PathBuf, text: &str, mut rules: Vec<String>) -> Result<Option<FileChange>, String> {
    let named = |cause: String| format!("{} cannot be rewritten with it: {cause}", path.display());
    let before = path.exists().then(|| encoding::read_bytes(&path)).transpose().map_err(named)?;
    let decoded = before.as_deref().map(encoding::decode).transpose().map_err(named)?.unwrap_or_default();
    let after = (!text.is_empty()).then(|| decoded.encoding.encode(text)).transpose().map_err(named)?;
    rules.sort();
    rules.dedup();
    Ok((before != after).then_some(FileChange { path, before, after, rules }))
}

fn diagnostic(path: &Path, lines: &LineIndex, finding: Finding) -> Diagnostic {
    let Finding { offset, rule, severity, message, help } = finding;
    let (position, line_text) = lines.locate(offset);
    Diagnostic { path: path.into(), position, rule, severity, message, help, line_text: line_text.into() }
}

fn left_unchanged(path: &Path, text: &str, error: SyntaxError, rule: &str, severity: Severity) -> Box<Diagnostic> {
    let message = format!("This file was left unchanged: {}", error.cause);
    let help = match rule {
        UNREADABLE => "Mend the file and run mockmod again, or change it by hand.",
        _ => {
            "Leave out the rule with `--skip`, or its statement with `// mockmod-ignore`. If it is a built-in rule, this is a bug."
        }
    };
    let finding = Finding { offset: error.offset, rule: rule.into(), severity, message, help: help.into() };
    Box::new(diagnostic(path, &LineIndex::new(text), finding))
}

fn copy_note(path: &Path, text: &str) -> Diagnostic {
    let finding = Finding {
        offset: 0,
        rule: shared_copy::SHARED_COPY.into(),
        severity: Severity::Note,
        message: "Tests on Jest still load this file, so Vitest is served a migrated copy of it".into(),
        help: "Until they have moved, make each change in its `vitest.shared.*.txt` too.".into(),
    };
    diagnostic(path, &LineIndex::new(text), finding)
}

/// For production code, which is only read.
pub fn unread_note(path: &Path, error: &SyntaxError) -> Diagnostic {
    let text = encoding::text_of(path);
    let finding = Finding {
        offset: error.offset,
        rule: UNREADABLE.into(),
        severity: Severity::Note,
        message: format!("Only the imports of this file were read: {}", error.cause),
        help: "If it calls `new` on a mock, or reads a key that a factory leaves out, check the tests that load it."
            .into(),
    };
    diagnostic(path, &LineIndex::new(&text), finding)
}
