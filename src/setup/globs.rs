//! Turns Jest's patterns over absolute paths into globs from a folder.

use std::path::Path;

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::paths;
use crate::project::{Pattern, escape_glob};

const MAX_ALTERNATIVES: usize = 64;
const ANY_SCRIPT: &str = ".?([mc])[jt]s?(x)";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Piece {
    Letter(char),
    /// Any text within one name.
    Part,
    /// Any text, slashes too.
    Anything,
    Start,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Only scripts are meant, however open the pattern's end is.
    Scripts,
    Everything,
}

/// `None` where globs cannot say it. A bare `.` is taken for a dot, which is what people mean by it.
pub fn from_regex(source: &str, home: &Path, aim: Aim) -> Option<Vec<String>> {
    let hir = regex_syntax::ParserBuilder::new().nest_limit(32).build().parse(source).ok()?;
    let mut globs = Vec::new();
    for pieces in alternatives(&hir)? {
        for glob in spell(&anchored(pieces, home, aim)?, aim) {
            if !globs.contains(&glob) {
                globs.push(glob);
            }
        }
    }
    Some(with_braces(globs))
}

fn alternatives(hir: &Hir) -> Option<Vec<Vec<Piece>>> {
    let all = match hir.kind() {
        HirKind::Empty => vec![Vec::new()],
        HirKind::Literal(literal) => vec![std::str::from_utf8(&literal.0).ok()?.chars().map(Piece::Letter).collect()],
        HirKind::Look(Look::Start) => vec![vec![Piece::Start]],
        HirKind::Look(Look::End) => vec![vec![Piece::End]],
        HirKind::Look(_) => return None,
        HirKind::Capture(group) => alternatives(&group.sub)?,
        HirKind::Class(_) if has(hir, '/') && has(hir, 'é') => vec![vec![Piece::Letter('.')]],
        HirKind::Class(Class::Unicode(class)) => {
            let letters = class.iter().flat_map(|range| range.start()..=range.end()).filter(|letter| *letter != '\\');
            letters.take(MAX_ALTERNATIVES + 1).map(|letter| vec![Piece::Letter(letter)]).collect()
        }
        HirKind::Class(_) => return None,
        HirKind::Repetition(repeated) if repeated.max == Some(1) => {
            [vec![Vec::new()], alternatives(&repeated.sub)?].concat()
        }
        HirKind::Repetition(repeated) if has(&repeated.sub, 'a') && has(&repeated.sub, 'z') => {
            vec![vec![if has(&repeated.sub, '/') { Piece::Anything } else { Piece::Part }]]
        }
        HirKind::Repetition(_) => return None,
        HirKind::Alternation(choices) => choices.iter().map(alternatives).collect::<Option<Vec<_>>>()?.concat(),
        HirKind::Concat(parts) => parts.iter().try_fold(vec![Vec::new()], |heads: Vec<Vec<Piece>>, part| {
            let tails = alternatives(part).filter(|tails| tails.len() * heads.len() <= MAX_ALTERNATIVES)?;
            Some(heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat())).collect())
        })?,
    };
    Some(all).filter(|all| all.len() <= MAX_ALTERNATIVES)
}

fn has(hir: &Hir, letter: char) -> bool {
    matches!(hir.kind(), HirKind::Class(Class::Unicode(class)) if class.iter().any(|range| (range.start()..=range.end()).contains(&letter)))
}

/// The pieces that the whole of a path from `home` must match, after a slash that stands for `home`.
fn anchored(mut pieces: Vec<Piece>, home: &Path, aim: Aim) -> Option<Vec<Piece>> {
    let letters = |text: &str| text.chars().map(Piece::Letter).collect::<Vec<_>>();
    let has_start = pieces.first() == Some(&Piece::Start);
    let has_end = pieces.pop_if(|last| *last == Piece::End).is_some();
    let body = &pieces[usize::from(has_start)..];
    let inside = home.ancestors().take_while(|folder| folder.parent().is_some()).find_map(|folder| {
        let rest = body.strip_prefix(&letters(&paths::text(folder))[..])?;
        let up = letters(&"/..".repeat(home.components().count() - folder.components().count()));
        // One name, such as `/tmp/`, is more likely meant for a folder of the project.
        let is_meant = (folder == home || folder.components().count() > 2)
            && rest.first().is_none_or(|next| !matches!(next, Piece::Letter(letter) if *letter != '/'));
        is_meant.then(|| {
            [&up[..], if rest.first() == Some(&Piece::Letter('/')) { &[][..] } else { &[Piece::Letter('/')] }, rest]
                .concat()
        })
    });
    let mut whole = match inside {
        Some(inside) => inside,
        None if has_start && body.first() != Some(&Piece::Anything) => return None,
        None => [&[Piece::Letter('/'), Piece::Anything], body].concat(),
    };
    let names_script =
        || paths::SCRIPT_EXTENSIONS.iter().any(|extension| whole.ends_with(&letters(&format!(".{extension}"))));
    let is_closed = has_end || (aim == Aim::Scripts && names_script());
    if !is_closed {
        whole.push(Piece::Anything);
    }
    whole.dedup_by(|next, last| (*next, *last) == (Piece::Anything, Piece::Anything));
    // `./src/` is a slip for `/src/`, and it works in Jest since the dot matches any letter.
    if whole.starts_with(&[Piece::Letter('/'), Piece::Anything, Piece::Letter('.'), Piece::Letter('/')]) {
        whole.remove(2);
    }
    let wildcards = whole.iter().filter(|piece| **piece == Piece::Anything).count();
    (wildcards <= 4 && !whole.contains(&Piece::Start) && !whole.contains(&Piece::End)).then_some(whole)
}

fn spell(pieces: &[Piece], aim: Aim) -> Vec<String> {
    let slash = Some(&Piece::Letter('/'));
    let mut globs = vec![String::new()];
    for (index, piece) in pieces.iter().enumerate().skip(1) {
        let (opens, next) = (pieces.get(index - 1) == slash, pieces.get(index + 1));
        let ending = if aim == Aim::Scripts { ANY_SCRIPT } else { "" };
        let choices: Vec<String> = match piece {
            Piece::Letter(letter) => vec![escape_glob(&letter.to_string())],
            Piece::Anything => match (opens, next) {
                (true, None) if aim == Aim::Everything => vec!["**".into()],
                (true, None) => vec![format!("**/*{ending}")],
                (false, None)
                    if aim == Aim::Everything && pieces[index.saturating_sub(5)..].contains(&Piece::Letter('.')) =>
                {
                    vec!["*".into()]
                }
                (false, None) if aim == Aim::Everything => vec!["*".into(), "*/**".into()],
                (false, None) if pieces[index - 1] == Piece::Letter('.') => vec![format!("?(*.){}", &ANY_SCRIPT[1..])],
                (false, None) => vec![format!("*{ending}"), format!("*/**/*{ending}")],
                (true, _) if next == slash => vec!["**".into()],
                (true, _) => vec!["**/*".into()],
                (false, _) if next == slash => vec!["*/**".into()],
                (false, _) => vec!["*".into(), "*/**/*".into()],
            },
            _ => vec!["*".into()],
        };
        globs = globs.iter().flat_map(|head| choices.iter().map(move |choice| format!("{head}{choice}"))).collect();
    }
    globs
}

/// Joins globs that differ in one word: `a.js` and `a.ts` make `a.{js,ts}`.
fn with_braces(globs: Vec<String>) -> Vec<String> {
    let mut all: Vec<Vec<String>> =
        globs.iter().map(|glob| glob.split_inclusive(['.', '/', '*']).map(String::from).collect()).collect();
    let split = |word: &str| {
        let (name, end) = word.split_at(word.trim_end_matches(['.', '/', '*']).len());
        (name.trim_matches(['{', '}']).to_string(), end.to_string())
    };
    let joined = |left: &[String], right: &[String]| {
        let mut differing = (0..left.len()).filter(|index| left.get(*index) != right.get(*index));
        let index = differing.next().filter(|_| differing.next().is_none() && left.len() == right.len())?;
        let ((first, end), (second, other_end)) = (split(&left[index]), split(&right[index]));
        let is_plain = |name: &str| {
            !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || "-_,".contains(letter))
        };
        let has_bare_comma =
            [&left[index], &right[index]].iter().any(|word| word.contains(',') && !word.starts_with('{'));
        (end == other_end && is_plain(&first) && is_plain(&second) && !has_bare_comma)
            .then(|| (index, format!("{{{first},{second}}}{end}")))
    };
    loop {
        let mut pairs = (0..all.len()).flat_map(|right| (0..right).map(move |left| (left, right)));
        let Some((left, right, (index, word))) =
            pairs.find_map(|(left, right)| Some((left, right, joined(&all[left], &all[right])?)))
        else {
            return all.into_iter().map(|words| words.concat()).collect();
        };
        all[left][index] = word;
        all.remove(right);
    }
}

/// `(a|b)` as `{a,b}`, which every reader of globs knows.
pub fn with_plain_choices(glob: &str) -> String {
    let mut parts = glob.split('(');
    let first = parts.next().unwrap_or_default().to_string();
    parts.fold(first, |done, part| {
        let is_plain = |choices: &str| choices.chars().all(|letter| letter.is_alphanumeric() || "|-_".contains(letter));
        let is_bare = !done.ends_with(['?', '*', '+', '@', '!', '\\']);
        match part.split_once(')').filter(|(choices, rest)| is_bare && is_plain(choices) && !rest.starts_with('?')) {
            Some((choices, rest)) if choices.contains('|') => format!("{done}{{{}}}{rest}", choices.replace('|', ",")),
            Some((word, rest)) => format!("{done}{word}{rest}"),
            None => format!("{done}({part}"),
        }
    })
}

/// The glob from `home` for one file, or for all that is in a folder.
pub fn of_place(home: &Path, place: &Path) -> String {
    escape_glob(&paths::between(home, place)) + if place.is_dir() { "/**" } else { "" }
}

/// A glob over absolute paths, as one from `home`.
pub fn from_absolute(glob: &str, home: &Path) -> String {
    let from = |(depth, folder): (usize, &Path)| {
        let rest = glob.strip_prefix(&escape_glob(&paths::text(folder)))?.strip_prefix('/')?;
        Some("../".repeat(depth) + rest)
    };
    home.ancestors().enumerate().find_map(from).unwrap_or_else(|| glob.trim_start_matches("./").into())
}

/// The globs that match what `glob` matches inside `folder`, and nothing else. `folder` is a plain path.
pub fn within(glob: &str, folder: &str) -> Vec<String> {
    let parts: Vec<&str> = glob.split('/').collect();
    let mut states = vec![0];
    for name in folder.split('/').filter(|name| !name.is_empty()) {
        let matches = |index: usize| {
            parts.get(index).and_then(|part| Pattern::glob(part)).is_some_and(|part| part.is_match(name))
        };
        let advance = |index: usize| match parts.get(index) {
            Some(&"**") => [Some(index), matches(index + 1).then_some(index + 2)],
            _ => [matches(index).then_some(index + 1), None],
        };
        states = states.into_iter().flat_map(advance).flatten().filter(|index| *index < parts.len()).collect();
        states.sort_unstable();
        states.dedup();
    }
    // A later `**` takes in all that an earlier state matches.
    let last_open = states.iter().rposition(|index| parts[*index] == "**").unwrap_or_default();
    let prefix = if folder.is_empty() { String::new() } else { escape_glob(folder) + "/" };
    states.iter().skip(last_open).map(|index| prefix.clone() + &parts[*index..].join("/")).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::project::pattern::Globs;

    fn globs(source: &str, aim: Aim) -> Option<String> {
        from_regex(source, Path::new("/home/app"), aim).map(|globs| globs.join(" "))
    }

    #[test]
    fn common_patterns_become_short_globs() {
        assert_eq!(globs(r".*\.(spec|e2e-spec)\.js$", Aim::Scripts).unwrap(), "**/*.{spec,e2e-spec}.js");
        assert_eq!(globs("/__tests__/.+test.tsx?$", Aim::Scripts).unwrap(), "**/__tests__/**/*test.{ts,tsx}");
        assert_eq!(globs("/home/app/src/legacy/", Aim::Everything).unwrap(), "src/legacy/**");
        assert_eq!(globs(r"[/\\]dist[/\\]", Aim::Everything).unwrap(), "**/dist/**");
        assert_eq!(globs("/src/(?!old)", Aim::Everything), None);
    }

    #[test]
    fn a_glob_narrows_to_a_folder() {
        assert_eq!(within("**/__tests__/**/*.js", "src/__tests__"), ["src/__tests__/**/*.js"]);
        assert_eq!(within("**/test/*.js", "test"), ["test/**/test/*.js", "test/*.js"]);
        assert!(within("lib/**/*.js", "src").is_empty());
    }

    proptest! {
        #![proptest_config(proptest::test_runner::Config {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn globs_match_the_paths_that_the_regular_expression_does(
            source in r"(/|/home/app/|\.\*)?(x|y|\(x\|yy\)|\[xy\])(x|y|/x|/y|\.\*x|\[\^/\]\*y|x\?){0,3}(/|\$)?",
            path in "[xy]{1,3}(/[xy]{1,3}){0,3}",
        ) {
            let globs = from_regex(&source, Path::new("/home/app"), Aim::Everything);
            prop_assume!(globs.is_some());
            let expected = Pattern::new(&source).unwrap().is_match(&format!("/home/app/{path}"));
            // `a/**` matches `a` too, which is a folder wherever this matters.
            let is_folder = Pattern::new(&source).unwrap().is_match(&format!("/home/app/{path}/"));
            prop_assume!(expected || !is_folder);
            prop_assert_eq!(Globs::new(globs.clone().unwrap()).is_match(&path), expected, "{:?}", globs);
        }

        #[test]
        fn a_narrowed_glob_keeps_exactly_the_matches_in_its_folder(
            glob in r"((x|y|\*|\*\*)/){0,3}(x|\*)",
            folder in "[xy](/[xy])?",
            path in "[xy](/[xy]){0,4}",
        ) {
            prop_assume!(!glob.contains("**/**"));
            let expected = path.starts_with(&format!("{folder}/")) && Globs::new([&glob]).is_match(&path);
            prop_assert_eq!(Globs::new(within(&glob, &folder)).is_match(&path), expected);
        }

        #[test]
        fn no_pattern_makes_it_panic(source in r"[a/.*+?()|^$\[\]{},\\é!]{0,12}") {
            for glob in from_regex(&source, Path::new("/a"), Aim::Scripts).into_iter().flatten().chain([source]) {
                prop_assert!(within(&glob, "a").iter().all(|narrowed| narrowed.starts_with("a/")));
            }
        }
    }
}
