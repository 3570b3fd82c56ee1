//! Chains of rewrites, with one step for each law applied.

use super::statement::{fact_name, instance};
use crate::proof::{Chain, FactId, Relation, Rewrite};
use crate::provers::coq::printer::scope::Scope;
use crate::provers::coq::printer::term::{Term, indent};
use obligato_core::ir::{Algebra, Expr, ExprKind};

/// A script for a conclusion whose parameters are bound in `scope` and whose premises are
/// hypotheses. `None` if a chain is not well formed.
pub fn script(scope: &mut Scope, chains: &[Chain]) -> Option<String> {
    let mut script = String::new();
    for chain in chains {
        let (left, right) = scope.sides(&chain.start, chain.end());
        let (claim, steps) = match &chain.relation {
            Relation::Equal => (left.relation("=", &right), equality(scope, &chain.steps)),
            Relation::Equivalent { reflexivity, transitivity } => {
                let algebra = &scope.calculus[scope.calculus.algebra_over(&chain.start.ty)?];
                let order = Term::atom(scope.names.function(algebra.order));
                let steps = equivalence(scope, algebra, &chain.steps, reflexivity, transitivity)?;
                (Term::apply("equivalent", [&order, &left, &right]), steps)
            }
        };
        script += &format!("assert ({}).\n{{ {} }}\n", indent(&claim.to_string()), indent(&steps));
    }
    Some(script + "known.")
}

fn equality(scope: &mut Scope, steps: &[Rewrite]) -> String {
    let mut script = String::new();
    for step in steps {
        let focus = match step.path.is_empty() {
            true => String::new(),
            false => {
                format!(
                    "refine (f_equal (fun x' => {}) _). ",
                    around(scope, &step.term, &step.path)
                )
            }
        };
        let next = scope.expr(&step.term).argument();
        script += &format!("transitivity {next}.\n{{ {focus}{}. }}\n", justification(scope, step));
    }
    script + "reflexivity."
}

/// `term` with `x'` at the end of `path`.
fn around(scope: &mut Scope, term: &Expr, path: &[usize]) -> Term {
    let (ExprKind::Call(function, args), [index, rest @ ..]) = (&term.kind, path) else {
        return Term::atom("x'");
    };
    let mut terms = scope.exprs(args);
    terms[*index] = around(scope, &args[*index], rest);
    Term::apply(scope.names.function(*function), &terms)
}

fn equivalence(
    scope: &mut Scope,
    algebra: &Algebra,
    steps: &[Rewrite],
    reflexivity: &FactId,
    transitivity: &FactId,
) -> Option<String> {
    let (mut script, trans) = (String::new(), fact_name(scope, transitivity).to_owned());
    for step in steps {
        let (mut term, mut focus) = (&step.term, String::new());
        for (&index, law) in step.path.iter().zip(&step.congruence) {
            let ExprKind::Call(function, args) = &term.kind else { return None };
            let law = fact_name(scope, law);
            let monotone = if *function == algebra.join {
                format!("join_keeps_{} {trans} {law} _", ["left", "right"][index])
            } else if Some(*function) == algebra.seq {
                format!("{law} _")
            } else {
                law.to_owned()
            };
            focus += &format!("refine ({monotone} _ _ _); ");
            term = &args[index];
        }
        let next = scope.expr(&step.term).argument();
        script += &format!(
            "refine (equivalent_via {trans} {next} _ _).\n{{ split; {focus}{}. }}\n",
            justification(scope, step)
        );
    }
    Some(format!("{script}split; apply {}.", fact_name(scope, reflexivity)))
}

fn justification(scope: &mut Scope, step: &Rewrite) -> String {
    match &step.by {
        Some(law) => format!("by_law {}", instance(scope, law).argument()),
        None => "known".to_owned(),
    }
}
