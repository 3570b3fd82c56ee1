//! Imports go one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

type Imports = BTreeMap<String, BTreeSet<String>>;

fn text_under(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flatten().map(|entry| text_under(&entry.path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap_or_default(),
    }
}

/// For each module at the top of a crate, the others that it names after `crate::`.
fn imports(source: &str) -> Imports {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(source);
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut modules: BTreeMap<String, String> =
        entries.map(|it| (stem(&it.path()), text_under(&it.path()))).collect();
    modules.retain(|name, _| name != "lib" && name != "main");
    let named_in = |own: &String, text: &str| {
        let paths = text.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap_or_default().split(',').collect(),
            None => vec![rest],
        });
        let heads = paths.filter_map(|path| {
            path.trim().split(|it: char| !it.is_alphanumeric() && it != '_').next()
        });
        heads.filter(|head| head != own && modules.contains_key(*head)).map(str::to_owned).collect()
    };
    modules.iter().map(|(name, text)| (name.clone(), named_in(name, text))).collect()
}

#[test]
fn no_circle_of_imports() {
    for source in ["src", "crates/core/src"] {
        let mut left = imports(source);
        assert!(left.values().any(|it| !it.is_empty()));
        while let Some(leaf) =
            left.iter().find(|(_, uses)| uses.iter().all(|it| !left.contains_key(it)))
        {
            left.remove(&leaf.0.clone());
        }
        assert!(left.is_empty(), "in or above a circle: {left:#?}");
    }
}

#[test]
fn no_engine_or_output_imports_another() {
    let siblings = ["engines", "derive", "explore", "provers", "doc", "report"];
    let imports = imports("src");
    for module in siblings {
        let crossed: Vec<&String> =
            imports[module].iter().filter(|it| siblings.contains(&it.as_str())).collect();
        assert!(crossed.is_empty(), "{module} imports {crossed:?}");
    }
}
