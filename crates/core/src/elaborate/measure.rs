//! Recursion on a measure.

use super::Checker;
use crate::ir::FnId;
use crate::syntax::ast;

impl Checker<'_> {
    // SKELETON
    pub(super) fn define_measure(&mut self, _id: FnId, _head: &ast::Head) {}
}
