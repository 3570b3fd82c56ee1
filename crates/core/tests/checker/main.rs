//! The checker on small calculi, with no engine behind it.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

mod alpha;
mod conveniences;
mod generics;
mod measures;
mod negation;
mod termination;
mod validation;

use obligato_core::elaborate;
use obligato_core::ir::Calculus;
use obligato_core::load::{Loader, Store};

/// The calculus with these items, or its mistakes.
fn check(items: &str) -> Result<Calculus, String> {
    let text = format!("obligato::calculus! {{ name test; {items} }}");
    let loader = Loader::new(Store::Memory(&[]), Store::Memory(&[]));
    let loaded = loader.text("test.rs".as_ref(), text).map_err(|it| it.render(false))?;
    let calculus = elaborate::calculus(&loaded.units[0]).map_err(|it| it.render(false))?;
    assert_eq!(obligato_core::validate::validate(&calculus), Ok(()));
    Ok(calculus)
}

/// Asserts that `items` have one mistake, whose report has `message` in it.
fn refuses(items: &str, message: &str) {
    let report = check(items).err().unwrap_or_default();
    assert!(
        report.contains(message) && report.matches("error: ").count() == 1,
        "{items}\n{report}"
    );
}

/// With a pass that is quadratic in the constructors, let alone cubic, this takes minutes.
#[test]
fn a_wide_type_is_lowered_whole() {
    let each =
        |text: &str| (0..3000).map(|at| text.replace('#', &at.to_string())).collect::<String>();
    let calculus = check(&format!(
        "atom X; enum T {{ #[variable] V(X), #[binds(0 in 1)] L(X, T), {} }}
        subset W: T = V(_) {};
        context K: T = hole {};
        judgment j(t: T) -> (u: T) {{ {} }}",
        each("C#(T, T),"),
        each("| C#(W, W)"),
        each("| C#(K, _)"),
        each("rule R# { j(C#(a, b)) -> subst(a, x, b) }"),
    ))
    .unwrap();
    let variables = &calculus[calculus.subsets[0].test].variables;
    assert_eq!((variables.len(), variables[6000].name.as_str()), (6001, "t6000"));
}
