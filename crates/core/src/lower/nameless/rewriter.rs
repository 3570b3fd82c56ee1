//! The state of rewriting one item.

use crate::diagnostic::Diagnostic;
use crate::ir::{AtomId, Dependencies, Expr, Frame, VarId};
use crate::lower::Lowering;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// Rewrites the expressions of one function, rule or lemma.
pub(super) struct Rewriter<'l> {
    pub lowering: &'l mut Lowering,
    pub frame: Frame,
    pub errors: &'l mut Vec<Diagnostic>,
    /// What a fresh name must not occur in: the parameters, and the names picked so far.
    pub around: Vec<Expr>,
    /// What the expressions use, and the names written out in that.
    pub used: Dependencies,
    pub literals: BTreeSet<(AtomId, String)>,
    /// Whether a person wrote them. What is generated never lets a bound name escape.
    pub is_written: bool,
    /// The variables that have been opened.
    pub opened: FxHashSet<VarId>,
}
