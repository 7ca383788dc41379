//! One file from its bytes to its changes and diagnostics. Whatever goes wrong, the file stays whole.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use super::{diagnostics, shared_copy};
use crate::engine::{File, Role};
use crate::frameworks::Behaviour;
use crate::needs::Need;
use crate::observed::Symptom;
use crate::plan::{Diagnostic, FileChange};
use crate::project::Layout;
use crate::project::graph::{Facts, FactsStore, Graph, Parsed};
use crate::rules::{Rewritten, Rule, Rules, rewrite};
use crate::settings::{RuleSet, Settings, Task};
use crate::source::encoding::{Decoded, Encoding};
use crate::source::{LineIndex, SyntaxError, encoding};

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

struct Opened {
    bytes: Vec<u8>,
    encoding: Encoding,
    parsed: Parsed,
}

impl Opened {
    fn at(path: &Path, store: &FactsStore) -> Result<Self, SyntaxError> {
        let bytes = encoding::read_bytes(path).map_err(SyntaxError::of_whole_file)?;
        let Decoded { text, encoding } = encoding::decode(&bytes).map_err(SyntaxError::of_whole_file)?;
        Ok(Self { bytes, encoding, parsed: store.parse(path, text)? })
    }
}

pub struct Rewriter<'a> {
    settings: &'a Settings,
    all_rules: &'a Rules,
    rules: Vec<&'a Rule>,
    /// The rules of `fix`, when a migration only counts what they would repair.
    counted: Vec<&'a Rule>,
    layout: &'a Layout,
    graphs: &'a [Graph<'a>],
}

impl<'a> Rewriter<'a> {
    pub fn new(settings: &'a Settings, all_rules: &'a Rules, layout: &'a Layout, graphs: &'a [Graph<'a>]) -> Self {
        let mut repairs = all_rules.of(RuleSet::Fix);
        let (rules, counted) = match settings.task {
            Task::Fix => (repairs, Vec::new()),
            Task::Migrate { to, fix } => {
                repairs.retain(|rule| rule.set.is_some() && (fix || settings.counts_repairs));
                let migration = all_rules.of(RuleSet::migrating_to(to));
                if fix { ([repairs, migration].concat(), Vec::new()) } else { (migration, repairs) }
            }
        };
        Self { settings, all_rules, rules, counted, layout, graphs }
    }

    pub fn run(&self, job: &Job) -> Planned {
        let attempt = match Opened::at(job.path, self.graphs[job.suite].store) {
            Ok(opened) => catch_unwind(AssertUnwindSafe(|| self.rewrite(job, opened)))
                .unwrap_or_else(|_| Err(SyntaxError::of_whole_file("mockmod met a bug of its own".into())))
                .map_err(|error| diagnostics::faulty_rewrite(job.path, error)),
            Err(error) => Err(diagnostics::unreadable(job.path, error)),
        };
        attempt.unwrap_or_else(|diagnostic| Planned { diagnostics: vec![diagnostic], ..Planned::default() })
    }

    fn rewrite(&self, job: &Job, Opened { bytes, encoding, parsed }: Opened) -> Result<Planned, SyntaxError> {
        let (source, uses) = &parsed;
        let (api, graph) = (&self.all_rules.api, &self.graphs[job.suite]);
        let (module, suite) = (graph.file(job.path), graph.suite);
        graph.facts_from(module, || Facts::of(source, api, uses));
        let is_concerned = |symptom: &&Symptom| job.role != Role::Test || symptom.test == job.path;
        let symptoms: Vec<&Symptom> = self.settings.symptoms.iter().filter(is_concerned).collect();
        let (target, target_version) = match self.settings.task {
            Task::Fix => (suite.runner, suite.version),
            Task::Migrate { to, .. } => (to, self.layout.target_version),
        };
        let file = File {
            role: job.role,
            module,
            suite,
            graph,
            libraries: &self.layout.libraries,
            target,
            target_version,
            manifest: suite.package.map_or(&serde_json::Value::Null, |package| &self.layout.packages[package].manifest),
            is_shared: job.is_shared,
            symptoms: &symptoms,
            titles: self.settings.observed.tests.get(job.path).map(|test| test.titles.as_slice()),
        };
        let relative = job.path.strip_prefix(&self.settings.cwd).unwrap_or(job.path);
        let run = |rules: &[&Rule]| {
            let taken = Vec::from_iter(rules.iter().copied().filter(|it| it.takes_file(relative)));
            rewrite(&taken, api, file, source, uses)
        };
        let Rewritten { text, rules, findings, needs, siblings, .. } = run(&self.rules)?;
        let mut planned = Planned { is_rewritten: true, needs, ..Planned::default() };
        planned.repairs_available = run(&self.counted).map_or(0, |it| it.fixes);
        if !findings.is_empty() {
            let lines = LineIndex::new(&source.text);
            planned.diagnostics =
                findings.into_iter().map(|finding| diagnostics::located(job.path, &lines, finding)).collect();
        }
        if job.is_shared {
            let migrated = text.filter(|_| suite.has(Behaviour::CompilesToCommonjs));
            let needs = migrated.map(|it| shared_copy::needs(&suite.home, job.path, &it, &rules)).unwrap_or_default();
            if !needs.is_empty() {
                planned.diagnostics.push(diagnostics::served_as_copy(job.path));
            }
            planned.needs.extend(needs.into_iter().map(|need| (need, shared_copy::SHARED_COPY.into())));
            return Ok(planned);
        }

        if let Some(text) = text {
            let after = Some(encoding.encode(&text).map_err(SyntaxError::of_whole_file)?);
            planned.changes.push(FileChange {
                path: job.path.into(),
                before: Some(bytes),
                after,
                rules: Vec::from_iter(rules),
            });
        }
        for (path, (text, rules)) in siblings {
            planned.changes.extend(sibling_change(path, &text, rules).map_err(SyntaxError::of_whole_file)?);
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
