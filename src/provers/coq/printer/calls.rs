//! The calls within a group of recursive functions.

use super::names::Names;
use crate::provers::common::recursion::{Calls, Plan};
use crate::provers::coq::syntax::Term;
use obligato_core::ir::{Calculus, Expr, FnId};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub struct Recursion<'a> {
    pub calls: &'a Calls,
    pub plan: &'a Plan,
}

impl Recursion<'_> {
    /// `None` if the expression at `site` calls no function of the group.
    pub fn call(
        self,
        calculus: &Calculus,
        names: &Names,
        site: &Expr,
        args: &[Term],
    ) -> Option<Term> {
        let call = self.calls.at(site)?;
        let (name, level) = (names.function(call.callee), call.shrinks.unwrap_or(0));
        let Plan::Structural(plan) = self.plan else {
            let head =
                Term::apply(&inner(&format!("{name}_fuel"), level), [Term::name(fuel(level))]);
            return Some(head.applied_to(args));
        };
        Some(match plan.roots_taken_by(call.callee) {
            Some(roots) if plan.is_inlined(call) => {
                opened(names, call.callee, roots).applied_to(args)
            }
            _ => {
                let outer = &calculus[call.callee].decreasing[..level];
                let kept = args.iter().enumerate().filter(|(at, _)| !outer.contains(at));
                Term::apply(&inner(name, level), kept.map(|(_, arg)| arg))
            }
        })
    }
}

/// The name of the `fix` for the decreasing parameter at this level of a lexicographic order.
pub fn inner(name: &str, level: usize) -> String {
    format!("{name}{}", "'".repeat(level))
}

/// The variable that holds the fuel of that `fix`.
pub fn fuel(level: usize) -> String {
    inner("fuel", level + 1)
}

/// `f_with root…`.
pub fn opened(names: &Names, id: FnId, roots: &BTreeSet<FnId>) -> Term {
    let roots = roots.iter().map(|root| Term::name(names.function(*root)));
    Term::apply(&format!("{}_with", names.function(id)), roots)
}
