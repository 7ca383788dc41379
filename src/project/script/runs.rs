//! Follows each call through scripts, workspaces and task runners, to the runner that it ends in.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{self, Line, Origin};
use super::{Call, Program, Reach, Surroundings};
use crate::paths;
use crate::project::package::{Package, enclosing};
use crate::project::pattern::Globs;

/// Scripts that hand arguments on go no deeper.
const DEEPEST: usize = 12;

/// A line, and one of its calls.
pub type CallId = (usize, usize);

/// One way in which a call ends in a runner. A call that reaches several packages has one for each.
#[derive(Clone, Debug)]
pub struct Run {
    pub id: CallId,
    /// The run that it hands its arguments to, unless it starts the runner itself.
    pub inner: Option<usize>,
    /// The run that starts the runner, which may be this one.
    pub innermost: usize,
    /// The runner's call, with the variables and arguments that are added on the way.
    pub call: Call,
    /// Where the runner starts.
    pub folder: PathBuf,
    /// An index into `Layout::configs`.
    pub config: Option<usize>,
}

#[derive(Debug, Default)]
pub struct Commands {
    pub lines: Vec<Line>,
    /// Each comes after its inner one.
    pub runs: Vec<Run>,
    by_call: BTreeMap<CallId, Vec<usize>>,
    /// The lines that each call of a script, target or file runs.
    called: BTreeMap<CallId, Vec<usize>>,
}

impl Commands {
    pub fn find(packages: &[Package], files: &[&PathBuf], root: &Path) -> Self {
        let mut lines = lines::gather(packages, files, root);
        let mut unread: FxHashSet<&Path> = files.iter().map(|file| file.as_path()).collect();
        let mut next = 0;
        while let Some(line) = lines.get_mut(next) {
            line.calls = calls_in(&line.text, line.folder.as_deref(), packages);
            let called: Vec<_> = line.calls.iter().filter_map(|call| line.file_called_by(call)).collect();
            let called = called.into_iter().filter(|file| unread.remove(file.as_path()));
            lines.extend(called.flat_map(|file| lines::in_called_file(&file, packages, root)));
            next += 1;
        }
        let mut commands = Self { called: link(&lines, packages), lines, ..Self::default() };
        commands.add_direct_runs(packages);
        commands.add_indirect_runs();
        for (index, run) in commands.runs.iter().enumerate() {
            commands.by_call.entry(run.id).or_default().push(index);
        }
        commands
    }

    pub fn calls(&self) -> impl Iterator<Item = (CallId, &Call)> {
        let numbered = self.lines.iter().enumerate();
        numbered.flat_map(|(index, line)| line.calls.iter().enumerate().map(move |(at, call)| ((index, at), call)))
    }

    pub fn call(&self, (line, call): CallId) -> &Call {
        &self.lines[line].calls[call]
    }

    pub fn runs_of(&self, id: CallId) -> impl Iterator<Item = &Run> {
        self.by_call.get(&id).into_iter().flatten().map(|index| &self.runs[*index])
    }

    /// The lines that run when these do, themselves included.
    pub fn lines_run_with(&self, first: &[usize]) -> Vec<usize> {
        let (mut lines, mut next) = (first.to_vec(), 0);
        let mut seen: FxHashSet<_> = lines.iter().copied().collect();
        while let Some(&line) = lines.get(next) {
            let called = self.called.range((line, 0)..(line + 1, 0)).flat_map(|(_, called)| called);
            lines.extend(called.filter(|line| seen.insert(**line)));
            next += 1;
        }
        lines
    }

    pub fn may_run_tests(&self, id: CallId) -> bool {
        let may_be_runner = |call: &Call| call.runner().is_some() || call.program == Program::Unknown;
        let lines = || self.lines_run_with(self.called.get(&id).map_or(&[], Vec::as_slice)).into_iter();
        may_be_runner(self.call(id)) || lines().flat_map(|line| &self.lines[line].calls).any(may_be_runner)
    }

    /// The run, and those that it hands its arguments to in turn.
    pub fn chain<'c>(&'c self, run: &'c Run) -> impl Iterator<Item = &'c Run> {
        std::iter::successors(Some(run), |run| self.runs.get(run.inner?))
    }

    fn add_direct_runs(&mut self, packages: &[Package]) {
        let mut runs = Vec::new();
        for (id, call) in self.calls().filter(|(_, call)| call.runner().is_some()) {
            let start = self.lines[id.0].folder.as_deref();
            let folders = match start.filter(|_| call.reach.members.is_none() && call.reach.is_known()) {
                Some(start) => vec![paths::join(start, &call.reach.folder)],
                None => reached(packages, start, &call.reach).into_iter().map(|it| it.folder.clone()).collect(),
            };
            for folder in folders {
                runs.push(Run { id, inner: None, innermost: runs.len(), call: call.clone(), folder, config: None });
            }
        }
        self.runs = runs;
    }

    fn add_indirect_runs(&mut self) {
        let mut callers: FxHashMap<usize, Vec<CallId>> = FxHashMap::default();
        for (id, lines) in self.called.iter().filter(|(id, _)| !matches!(self.call(**id).program, Program::Scripts(_)))
        {
            lines.iter().for_each(|line| callers.entry(*line).or_default().push(*id));
        }
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(inner) = self.runs.get(next).cloned() {
            let hands_on = self.lines[inner.id.0].hands_on_to(self.call(inner.id));
            let callers = callers.get(&inner.id.0).filter(|_| hands_on && self.chain(&inner).count() < DEEPEST);
            for &id in callers.into_iter().flatten().filter(|id| seen.insert((**id, inner.innermost))) {
                let (outer, mut call) = (self.call(id), inner.call.clone());
                call.prefix.splice(..0, outer.prefix.iter().cloned());
                call.arguments.extend(outer.arguments.iter().cloned());
                self.runs.push(Run { id, inner: Some(next), call, ..inner.clone() });
            }
            next += 1;
        }
    }
}

/// `folder` is where the line runs, if that is known.
pub fn calls_in(line: &str, folder: Option<&Path>, packages: &[Package]) -> Vec<Call> {
    let has_script =
        |reach: &Reach, name: &str| reached(packages, folder, reach).iter().any(|package| package.has_script(name));
    let first = packages.first().map_or(Path::new(""), |package| &package.folder);
    super::calls(line, Surroundings { folder: folder.unwrap_or(first), has_script: &has_script })
}

/// The packages in which a call may run.
fn reached<'p>(packages: &'p [Package], start: Option<&Path>, reach: &Reach) -> Vec<&'p Package> {
    let Some(folder) = start.filter(|_| reach.is_known()).map(|start| paths::join(start, &reach.folder)) else {
        return packages.iter().collect();
    };
    let holders: Vec<_> = enclosing(packages, &folder).map(|index| &packages[index]).collect();
    let Some(filters) = &reach.members else { return holders.into_iter().take(1).collect() };
    let workspace = holders.iter().find_map(|holder| Some((&holder.folder, holder.workspaces()?)));
    let is_member = |package: &&Package| match &workspace {
        Some((root, globs)) => globs.is_match(&paths::between(root, &package.folder)),
        None => package.folder != folder && package.folder.starts_with(&folder),
    };
    let members = packages.iter().filter(is_member).collect();
    narrowed(members, filters, |it| {
        [it.manifest["name"].as_str().unwrap_or_default().into(), paths::between(&folder, &it.folder)]
    })
}

/// Those that the filters name. Where one is not understood, any may be meant.
fn narrowed<T: Copy>(all: Vec<T>, filters: &[String], names: impl Fn(T) -> [String; 2]) -> Vec<T> {
    let mut chosen = vec![filters.is_empty(); all.len()];
    for filter in filters {
        let globs = Globs::new([filter.trim_start_matches("./").trim_end_matches('/')]);
        let is_named = |item: &T| names(*item).iter().any(|name| globs.is_match(name));
        let is_understood = all.iter().any(is_named);
        chosen.iter_mut().zip(&all).for_each(|(chosen, item)| *chosen |= !is_understood || is_named(item));
    }
    all.into_iter().zip(chosen).filter_map(|(item, is_chosen)| is_chosen.then_some(item)).collect()
}

fn link(lines: &[Line], packages: &[Package]) -> BTreeMap<CallId, Vec<usize>> {
    let (mut scripts, mut files, mut targets) = (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
    for (index, line) in lines.iter().enumerate() {
        match &line.origin {
            Origin::Script { package, name } => _ = scripts.insert((&packages[*package].folder, name.as_str()), index),
            Origin::File { place, .. } => _ = files.insert(place.path(), index),
            Origin::Target(target) => targets.entry(&target.name).or_insert_with(Vec::new).push((index, target)),
        }
    }
    let called = |line: &Line, call: &Call| -> Vec<usize> {
        let start = line.folder.as_deref();
        let folder = start.map(|start| paths::join(start, &call.reach.folder));
        let scripts_named = |name: &str| {
            let packages = reached(packages, start, &call.reach).into_iter();
            packages.filter_map(|package| scripts.get(&(&package.folder, name)).copied()).collect::<Vec<_>>()
        };
        match &call.program {
            Program::Script(name) => scripts_named(name),
            Program::Scripts(patterns) => {
                let globs = Globs::new(patterns.iter().filter_map(|it| Some(it.split(' ').next()?.replace(':', "/"))));
                let names = reached(packages, start, &call.reach).into_iter().flat_map(Package::scripts);
                let names = names.filter(|(name, _)| globs.is_match(&name.replace(':', "/")));
                names.flat_map(|(name, _)| scripts_named(name)).collect()
            }
            Program::File(_) => Vec::from_iter(line.file_called_by(call).and_then(|it| files.get(&*it).copied())),
            Program::Target(name) => {
                let mut all = targets.get(name).cloned().unwrap_or_default();
                if call.reach.members.is_none() {
                    all.retain(|(_, it)| folder.as_ref().is_none_or(|folder| folder == paths::parent(&it.file)));
                }
                let filters = call.reach.members.as_deref().unwrap_or_default();
                let own =
                    narrowed(all, filters, |(_, it)| [it.project.clone(), paths::between(&it.workspace, &it.folder)]);
                own.into_iter().map(|(index, _)| index).chain(scripts_named(name)).collect()
            }
            _ => Vec::new(),
        }
    };
    let mut links = BTreeMap::new();
    for (index, line) in lines.iter().enumerate() {
        links.extend(line.calls.iter().enumerate().map(|(at, call)| ((index, at), called(line, call))));
    }
    links
}
