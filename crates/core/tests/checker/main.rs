//! The checker on small calculi, with no engine behind it.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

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
