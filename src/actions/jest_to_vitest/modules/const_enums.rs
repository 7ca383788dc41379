//! A `const enum` that only a package's declarations have. ts-jest writes its values in; Vite imports nothing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::engine::{Context, Fix};
use crate::plan::Severity;
use crate::project::Compiler;
use crate::project::graph::Target;
use crate::source::{Binding, Kind, Node, Source, encoding};

pub fn inline_const_enum(cx: &Context, root: Node) -> Option<Fix> {
    let imports = root.children().filter(|it| it.is(Kind::ImportDeclaration) && cx.compiler() == Compiler::TsJest);
    Fix::each(imports.flat_map(Node::declared_bindings).filter_map(|name| inline(cx, name)))
}

fn inline(cx: &Context, name: Binding) -> Option<Fix> {
    let imported = name.imported().filter(|_| name.name().starts_with(char::is_uppercase))?;
    let reads: Vec<(Node, &str)> = name.value_references().map(Node::accessed).collect::<Option<_>>()?;
    let (module, export) = (cx.resolve(&imported.specifier), imported.name?);
    let Target::Package { entry: Some(entry), .. } = cx.file.graph.target(module) else { return None };
    let is_exported = cx.file.graph.facts(module).exports.contains(&*export);
    if is_exported || reads.is_empty() || reads.iter().any(|(read, _)| read.call().is_some()) {
        return None;
    }
    let values = declaration_files(entry).into_iter().find_map(|file| members(&file, &export))?;
    let mut fix = Fix::new();
    for (read, member) in reads {
        match values.get(member) {
            Some(value) => fix.replace(read, format!("{value} /* {export}.{member} */")),
            None => fix.report(read, Severity::Manual),
        };
    }
    if name.references().count() == name.value_references().count() {
        match imported.load.declared_bindings().len() {
            1 => fix.remove_statement(imported.load),
            _ => fix.remove_item(name.identifier.parent()?),
        };
    }
    fix.done()
}

/// The declarations beside a package's entry and in its folders below, nearest first.
fn declaration_files(entry: &Path) -> Vec<PathBuf> {
    let folders = entry.ancestors().skip(1).take_while(|it| !it.ends_with("node_modules"));
    let package = folders.filter(|it| it.join("package.json").exists()).last();
    let walk = ignore::WalkBuilder::new(package.or(entry.parent()).unwrap_or(entry))
        .standard_filters(false)
        .max_depth(Some(4))
        .sort_by_file_path(Ord::cmp)
        .build();
    let files = walk.flatten().map(ignore::DirEntry::into_path);
    files.filter(|it| it.to_string_lossy().ends_with(".d.ts")).take(300).collect()
}

/// The literal value of each member that has one.
fn members(file: &Path, name: &str) -> Option<BTreeMap<String, String>> {
    let text = encoding::read(file).ok().filter(|it| it.text.contains(&format!("const enum {name}")))?.text;
    let source = Source::parse(file, text).ok()?;
    let declaration =
        source.nodes_of(Kind::TSEnumDeclaration).find(|it| it.first_child().and_then(Node::name) == Some(name))?;
    let (mut values, mut next) = (BTreeMap::new(), Some(0i64));
    for member in declaration.last_child()?.children() {
        let value = match member.children().nth(1) {
            Some(value) if matches!(value.kind(), Kind::StringLiteral | Kind::NumericLiteral) => {
                Some(value.text().to_string())
            }
            Some(value) => value.text().parse::<i64>().ok().map(|number| format!("({number})")),
            None => next.map(|number| number.to_string()),
        };
        next = value.as_ref().and_then(|it| it.trim_matches(['(', ')']).parse::<i64>().ok()?.checked_add(1));
        let key = member.first_child().map_or("", Node::text).trim_matches(['\'', '"']);
        values.extend(value.map(|value| (key.to_string(), value)));
    }
    Some(values)
}
