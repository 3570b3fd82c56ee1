//! The calls within a group of recursive functions.

use super::names::Names;
use crate::provers::common::recursion::{Calls, Member, Plan};
use crate::provers::coq::syntax::Term;
use obligato_core::ir::{Calculus, JudgmentId};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub struct Recursion<'a> {
    pub calls: &'a Calls,
    pub plan: &'a Plan,
}

/// The group of predicates whose formulas a scope is printing.
#[derive(Clone, Copy)]
pub struct Defining<'a> {
    pub group: &'a [JudgmentId],
    pub calls: &'a Calls,
}

impl Recursion<'_> {
    /// `None` if the expression or formula at `site` uses no member of the group.
    pub fn call<T>(
        self,
        calculus: &Calculus,
        names: &Names,
        site: &T,
        args: &[Term],
    ) -> Option<Term> {
        let call = self.calls.at(site)?;
        let (name, level) = (names.member(call.callee), call.shrinks.unwrap_or(0));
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
                let outer = &call.callee.decreasing(calculus)[..level];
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
pub fn opened(names: &Names, id: Member, roots: &BTreeSet<Member>) -> Term {
    let roots = roots.iter().map(|root| Term::name(names.member(*root)));
    Term::apply(&format!("{}_with", names.member(id)), roots)
}
