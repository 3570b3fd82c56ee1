//! Chains of rewrites, with one step for each law applied.

use super::statement::{fact_name, instance};
use crate::proof::{Chain, FactId, Relation, Rewrite};
use crate::provers::coq::printer::scope::Scope;
use crate::provers::coq::syntax::{Binder, Operator, Script, Step, Tactic, Term};
use obligato_core::ir::{Algebra, Expr, ExprKind};

/// A script for a conclusion whose parameters are bound in `scope` and whose premises are
/// hypotheses. `None` if a chain is not well formed.
pub fn script(scope: &mut Scope, chains: &[Chain]) -> Option<Script> {
    let mut script = Script::new();
    for chain in chains {
        let (left, right) = scope.sides(&chain.start, chain.end());
        let (claim, steps) = match &chain.relation {
            Relation::Equal => (left.infix(Operator::Equal, right), equality(scope, &chain.steps)),
            Relation::Equivalent { reflexivity, transitivity } => {
                let algebra = &scope.calculus[scope.calculus.algebra_over(&chain.start.ty)?];
                let order = Term::name(scope.names.function(algebra.order));
                let steps = equivalence(scope, algebra, &chain.steps, reflexivity, transitivity)?;
                (Term::apply("equivalent", [order, left, right]), steps)
            }
        };
        script.extend([Step::Run(Tactic::Call("assert", vec![claim])), Step::Focus(steps)]);
    }
    script.push(Step::Run(Tactic::word("known")));
    Some(script)
}

fn equality(scope: &mut Scope, steps: &[Rewrite]) -> Script {
    let mut script = Script::new();
    for step in steps {
        let mut link = Script::new();
        if !step.path.is_empty() {
            let context =
                Term::fun(vec![Binder::untyped("x'")], around(scope, &step.term, &step.path));
            link.push(Step::Run(Tactic::refine(Term::apply("f_equal", [context, Term::hole()]))));
        }
        link.push(Step::Run(justification(scope, step)));
        let next = Tactic::Call("transitivity", vec![scope.expr(&step.term)]);
        script.extend([Step::Run(next), Step::Focus(link)]);
    }
    script.push(Step::Run(Tactic::word("reflexivity")));
    script
}

/// `term` with `x'` at the end of `path`.
fn around(scope: &mut Scope, term: &Expr, path: &[usize]) -> Term {
    let (ExprKind::Call(function, args), [index, rest @ ..]) = (&term.kind, path) else {
        return Term::name("x'");
    };
    let mut terms = scope.exprs(args);
    terms[*index] = around(scope, &args[*index], rest);
    Term::apply(scope.names.function(*function), terms)
}

/// Each step is proved in both directions at once, going down its path by monotonicity.
fn equivalence(
    scope: &mut Scope,
    algebra: &Algebra,
    steps: &[Rewrite],
    reflexivity: &FactId,
    transitivity: &FactId,
) -> Option<Script> {
    let (mut script, transitivity) = (Script::new(), fact_name(scope, transitivity));
    for step in steps {
        let (mut term, mut link) = (&step.term, Tactic::word("split"));
        for (&index, law) in step.path.iter().zip(&step.congruence) {
            let ExprKind::Call(function, args) = &term.kind else { return None };
            let mut monotone = fact_name(scope, law);
            if *function == algebra.join {
                let name = ["join_keeps_left", "join_keeps_right"][index];
                monotone = Term::apply(name, [&transitivity, &monotone]);
            }
            // The other arguments, the old and the new one, and the proof that they are in order.
            let holes = vec![Term::hole(); args.len() + 2];
            link = link.then(Tactic::refine(monotone.applied_to(holes)));
            term = &args[index];
        }
        let via = [transitivity.clone(), scope.expr(&step.term), Term::hole(), Term::hole()];
        script.push(Step::Run(Tactic::refine(Term::apply("equivalent_via", via))));
        script.push(Step::Focus(vec![Step::Run(link.then(justification(scope, step)))]));
    }
    let last = Tactic::Call("apply", vec![fact_name(scope, reflexivity)]);
    script.push(Step::Run(Tactic::word("split").then(last)));
    Some(script)
}

fn justification(scope: &mut Scope, step: &Rewrite) -> Tactic {
    match &step.by {
        Some(law) => Tactic::Call("by_law", vec![instance(scope, law)]),
        None => Tactic::word("known"),
    }
}
