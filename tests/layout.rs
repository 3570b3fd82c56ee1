//! The boundaries that `docs/architecture.md` draws: imports go one way, in every folder.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module or an item, from the root of its crate.
type Name = Vec<String>;

/// The code of each file of a crate, less its comments and its tests.
fn files(source: &str) -> BTreeMap<Name, String> {
    fn walk(path: &Path, name: Name, found: &mut BTreeMap<Name, String>) {
        for path in fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let inner = [name.clone(), vec![stem.to_owned()]].concat();
            if ["calculi", "main", "tests"].contains(&stem) {
            } else if path.is_dir() {
                walk(&path, inner, found);
            } else if path.extension().is_some_and(|it| it == "rs") {
                let text = fs::read_to_string(&path).unwrap();
                let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
                let code = Vec::from_iter(code.filter(|it| !it.trim_start().starts_with("//")));
                let is_folder = ["mod", "lib"].contains(&stem);
                found.insert(if is_folder { name.clone() } else { inner }, code.join("\n"));
            }
        }
    }
    let mut found = BTreeMap::new();
    walk(&Path::new(env!("CARGO_MANIFEST_DIR")).join(source), Vec::new(), &mut found);
    found
}

/// Adds each path that the tree at the start of `text` spells, as `a::{b, c::d}` spells two.
fn expand<'t>(text: &'t str, mut path: Name, paths: &mut Vec<Name>) -> &'t str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        loop {
            rest = expand(rest, path.clone(), paths);
            let Some(at) = rest.find([',', '}']) else { return "" };
            let (is_last, after) = (rest[at..].starts_with('}'), &rest[at + 1..]);
            if is_last {
                return after;
            }
            rest = after;
        }
    }
    let (word, rest) = text.split_at(text.find(|it: char| !is_letter(it)).unwrap_or(text.len()));
    match word {
        "" => return rest,
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        _ => path.push(word.to_owned()),
    }
    match rest.strip_prefix("::") {
        Some(rest) if !rest.starts_with(['*', '<']) => return expand(rest, path, paths),
        _ => paths.push(path),
    }
    rest
}

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The paths in `code` that follow `lead`, or that start with it if it ends in `::`.
fn paths(module: &Name, code: &str, lead: &str) -> Vec<Name> {
    let mut paths = Vec::new();
    for (at, _) in code.match_indices(lead) {
        if !code[..at].ends_with(|it| is_letter(it) || it == ':') {
            let start = if lead.ends_with("::") { at } else { at + lead.len() };
            expand(&code[start..], module.clone(), &mut paths);
        }
    }
    paths
}

/// Each file with each file that it names something of. A re-export counts as what it stands for.
fn imports(source: &str) -> BTreeSet<(Name, Name)> {
    let files = files(source);
    let file_of = |path: &Name| {
        let length = (0..=path.len()).rfind(|length| files.contains_key(&path[..*length])).unwrap();
        path[..length].to_vec()
    };
    let mut aliases = BTreeMap::new();
    for (module, code) in &files {
        for path in paths(module, code, "use ").into_iter().filter(|it| file_of(it) != *module) {
            let alias = [module.clone(), Vec::from_iter(path.last().cloned())].concat();
            aliases.insert(alias, file_of(&path));
        }
    }
    let mut imports = BTreeSet::new();
    for (module, code) in &files {
        for path in ["crate::", "super::"].iter().flat_map(|lead| paths(module, code, lead)) {
            let file = file_of(&path);
            let item = &path[..path.len().min(file.len() + 1)];
            imports.insert((module.clone(), aliases.get(item).unwrap_or(&file).clone()));
        }
    }
    imports
}

/// The imports between members of one folder, where a member is a file or a folder.
fn between_siblings(source: &str) -> BTreeSet<(String, String)> {
    let lifted = |(from, to): (Name, Name)| {
        let fork = from.iter().zip(&to).position(|(a, b)| a != b)?;
        Some((from[..=fork].join("/"), to[..=fork].join("/")))
    };
    imports(source).into_iter().filter_map(lifted).collect()
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    let mut circles = Vec::new();
    for source in ["src", "crates/core/src"] {
        let mut left = between_siblings(source);
        assert!(left.iter().any(|(from, _)| from.contains('/')));
        loop {
            let (importers, imported): (BTreeSet<String>, BTreeSet<String>) =
                left.iter().cloned().unzip();
            let before = left.len();
            left.retain(|(from, to)| imported.contains(from) && importers.contains(to));
            if left.len() == before {
                break;
            }
        }
        circles.extend(left.iter().map(|(from, to)| format!("{source}: {from} -> {to}")));
    }
    assert!(circles.is_empty(), "\n{}", circles.join("\n"));
}

#[test]
fn each_part_imports_only_what_it_may() {
    let base = "error verdict proof terminal threads";
    let allowed = [
        ("proof", "error"),
        ("eval", "error threads proof"),
        ("engines", &format!("{base} eval")),
        ("provers", &format!("{base} eval")),
        ("derive", &format!("{base} eval")),
        ("explore", &format!("{base} eval")),
        ("doc", &format!("{base} eval")),
        ("report", base),
    ];
    let imports = between_siblings("src");
    for (part, may) in allowed {
        let used = Vec::from_iter(imports.iter().filter(|it| it.0 == part).map(|it| &it.1));
        assert!(used.iter().all(|it| may.split(' ').any(|name| name == *it)), "{part}: {used:?}");
    }
    assert!(imports.contains(&("check".into(), "engines".into())));
}

/// The folders that hold a prover, which are those with templates of their own.
fn provers() -> Vec<String> {
    let templates = Path::new(env!("CARGO_MANIFEST_DIR")).join("templates");
    let members = files("src").into_keys().filter(|it| it.len() == 2 && it[0] == "provers");
    members.map(|it| it[1].clone()).filter(|name| templates.join(name).is_dir()).collect()
}

#[test]
fn no_engine_imports_another_and_nothing_imports_a_prover() {
    let provers = provers();
    assert!(provers.len() >= 2);
    for (from, to) in imports("src") {
        if let ([folder, one, ..], [same, other, ..]) = (&from[..], &to[..]) {
            assert!(folder != "engines" || same != folder || one == other, "{from:?} -> {to:?}");
        }
        if to.len() > 1 && to[0] == "provers" && provers.contains(&to[1]) {
            assert!(from.starts_with(&to[..2]) || from == ["provers"], "{from:?} -> {to:?}");
        }
    }
}

#[test]
fn only_a_prover_and_the_list_name_that_prover() {
    for prover in provers() {
        for (module, code) in files("src").into_iter().chain(files("crates/core/src")) {
            let is_own = module.first().is_some_and(|it| it == "provers")
                && module.get(1).is_none_or(|it| *it == prover);
            // The help shows a command as people would type it.
            let mut lines = code.lines().filter(|it| !it.starts_with("  obligato "));
            assert!(
                is_own || !lines.any(|it| it.to_lowercase().contains(&prover)),
                "{module:?} names {prover}"
            );
        }
    }
}
