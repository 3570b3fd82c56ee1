//! Formulas.

use super::Typesetter;
use super::phrase::{Phrase, say};
use super::term::{Level, Term, call};
use crate::ir::{Ctor, Expr, ExprKind, Formula, FormulaKind, VarId};

/// The conjuncts of `formula`.
fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    match &formula.kind {
        FormulaKind::And(parts) if !parts.is_empty() => parts.iter().collect(),
        _ => vec![formula],
    }
}

/// The condition and the branches, if these are the two halves of an `if`.
fn as_choice(parts: &[Formula]) -> Option<[&Formula; 3]> {
    let [first, second] = parts else { return None };
    let (FormulaKind::Implies(condition, then), FormulaKind::Implies(opposite, otherwise)) =
        (&first.kind, &second.kind)
    else {
        return None;
    };
    let is_opposite = match (&condition.kind, &opposite.kind) {
        (_, FormulaKind::Not(inner)) => inner == condition,
        (FormulaKind::Holds(yes), FormulaKind::Holds(no)) => *no == yes.clone().negated(),
        _ => false,
    };
    is_opposite.then_some([condition, then, otherwise])
}

impl Typesetter<'_> {
    pub(super) fn formula_term(&self, formula: &Formula) -> Term {
        let terms = |parts: &[Formula]| parts.iter().map(|it| self.formula_term(it)).collect();
        match &formula.kind {
            FormulaKind::Holds(expr) => self.expr_term(expr),
            FormulaKind::Equal(left, right) => self.equation(left, right, true),
            FormulaKind::Judge(id, arguments) => {
                self.judgment_term(*id, self.expr_terms(arguments))
            }
            FormulaKind::Fresh { name, taken } => self.freshness(name, taken),
            FormulaKind::Not(body) => match &body.kind {
                FormulaKind::Holds(expr) => self.denial(expr),
                FormulaKind::Equal(left, right) => self.equation(left, right, false),
                _ => self.negation(self.formula_term(body)),
            },
            FormulaKind::And(parts) | FormulaKind::Or(parts) if parts.len() == 1 => {
                self.formula_term(&parts[0])
            }
            FormulaKind::And(parts) if parts.is_empty() => {
                self.constructor_term(Ctor::True, vec![])
            }
            FormulaKind::Or(parts) if parts.is_empty() => {
                self.constructor_term(Ctor::False, vec![])
            }
            FormulaKind::And(parts) => match as_choice(parts) {
                Some([condition, then, otherwise]) => self.choice(
                    self.formula(condition),
                    self.formula_term(then),
                    self.formula_term(otherwise),
                ),
                None => self.conjunction(terms(parts)),
            },
            FormulaKind::Or(parts) => self.disjunction(terms(parts)),
            FormulaKind::Implies(premise, conclusion) => {
                self.implication(self.formula_term(premise), self.formula_term(conclusion))
            }
            FormulaKind::Forall(vars, body) => {
                self.quantified(self.pick("forall", "∀"), vars, body)
            }
            FormulaKind::Exists(vars, body) if self.are_wildcards(vars, body) => {
                self.formula_term(body)
            }
            FormulaKind::Exists(vars, body) => {
                self.quantified(self.pick("exists", "∃"), vars, body)
            }
            FormulaKind::Each(lists, body) => self.each(lists, body),
        }
    }

    /// Whether `vars` stand for the `_`s of `body`, which say "some value" by themselves.
    fn are_wildcards(&self, vars: &[VarId], body: &Formula) -> bool {
        let is_wildcard =
            |var: &VarId| self.variables.get(var.index()).is_some_and(|it| it.name == "_");
        body.children().is_empty() && vars.iter().all(is_wildcard)
    }

    fn quantified(&self, quantifier: &str, vars: &[VarId], body: &Formula) -> Term {
        let declare = |var: &VarId| match self.variables.get(var.index()) {
            Some(it) if self.is_dsl() => self.variable(*var).phrase.say(": ").then(self.ty(&it.ty)),
            _ => self.variable(*var).phrase,
        };
        let (names, body) = (vars.iter().map(declare), self.formula(body));
        match self.is_dsl() {
            true => Term::closed(
                say(quantifier).say("(|").list(names, ", ").say("| ").then(body).say(")"),
            ),
            false => {
                Term::new(Level::Binder, say(quantifier).list(names, ", ").say(". ").then(body))
            }
        }
    }

    fn each(&self, lists: &[(VarId, Expr)], body: &Formula) -> Term {
        let ranges = lists.iter().map(|(var, list)| {
            let (name, list) = (self.variable(*var).phrase, self.expr_term(list));
            name.say(self.pick(" in ", " ∈ ")).then(list.at(Level::Operand)).grouped()
        });
        if self.is_dsl() {
            let parts = conjuncts(body).into_iter().map(|it| self.formula(it));
            return Term::closed(
                say("for ").list(ranges, ", ").say(" { ").list(parts, ", ").say(" }"),
            );
        }
        // `∀` over several lists would mean every combination, not each position.
        let head = match lists.len() {
            1 => say("∀").list(ranges, "").say(". "),
            _ => say("for each ").list(ranges, ", ").say(" in step: "),
        };
        Term::new(Level::Binder, head.then(self.formula(body)))
    }

    fn freshness(&self, name: &Expr, taken: &Expr) -> Term {
        let source = |(expr, _): (&Expr, bool)| match self.names_in(expr) {
            Some((_, term)) => self.expr_term(term),
            None => self.expr_term(expr),
        };
        let sources: Vec<Term> = self.segments(taken).into_iter().map(source).collect();
        let is_implicit = self.is_written_bare(name, taken);
        let sources = if is_implicit { Vec::new() } else { sources };
        let name = self.expr_term(name);
        if self.is_dsl() {
            return Term::closed(call("fresh", [name].into_iter().chain(sources).collect()));
        }
        let head: Phrase =
            name.at(Level::Operand).say(if sources.is_empty() { " fresh" } else { " fresh for " });
        Term::new(Level::Relation, head.list(sources.into_iter().map(Term::listed), ", "))
    }

    /// Whether this is a rule's `fresh(x)`, which avoids the inputs of the conclusion.
    fn is_written_bare(&self, name: &Expr, taken: &Expr) -> bool {
        let is_input = |(expr, _): (&Expr, bool)| {
            let source = self.names_in(expr).map_or(expr, |(_, term)| term);
            self.inputs.contains(source)
        };
        let holds_names = |input: &&Expr| self.calculus.types_within(&input.ty).contains(&name.ty);
        let segments = self.segments(taken);
        matches!(name.kind, ExprKind::Var(_))
            && segments.len() == self.inputs.iter().filter(holds_names).count()
            && segments.into_iter().all(is_input)
    }
}
