//! From syntax to the core: names are resolved, types inferred, and the rest lowered.

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::{Calculus, Query};
use crate::syntax::ast;

/// Checks a calculus.
pub fn calculus(unit: &ast::Unit) -> Result<Calculus, Diagnostics> {
    query(unit, &[]).map(|(calculus, _)| calculus)
}

/// Checks a calculus, and formulas about it whose unknowns are inferred as a rule's are.
pub fn query(unit: &ast::Unit, _formulas: &[ast::Expr]) -> Result<(Calculus, Query), Diagnostics> {
    let error = Diagnostic::new(unit.name.span, "the checker is not built yet");
    Err(Diagnostics::new(unit.sources.clone(), vec![error]))
}
