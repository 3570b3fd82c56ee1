//! Judgments as predicates.
//!
//! The solver is told that a judgment is closed under its rules, and that what it holds of is the
//! conclusion of one. Both are true of the least relation. That it *is* the least is never said: only
//! an induction uses that.

use super::formula::Side;
use super::function::declaration;
use super::term::{Binder, Head, Node, Term};
use super::theory::Chunk;
use super::writer::{Scope, Writer, axiom};
use obligato_core::ir::{ExprKind, JudgmentId, Rule};

/// Rules and their inversion can go on for ever; this stops them a few steps from the goal.
pub const WEIGHT: Option<u32> = Some(3);

impl Writer<'_> {
    pub fn judgment(mut self, id: JudgmentId) -> Chunk {
        let judgment = &self.calculus[id];
        let (name, symbol) = (&judgment.info.name, self.symbols.judgment(id));
        let mut axioms = String::new();
        for rule in judgment.rules().unwrap_or_default() {
            self.names = Default::default();
            axioms += &self
                .introduction(&symbol, rule)
                .assertion(&format!("{name}: rule {}", rule.info.name));
        }
        self.names = Default::default();
        let parameters = self.binders(&judgment.parameters);
        let declaration = declaration(&symbol, &parameters, "Bool");
        if let Some(rules) = judgment.rules() {
            let arguments: Vec<Term> = parameters.iter().map(Binder::term).collect();
            let ways: Vec<Term> =
                rules.iter().map(|rule| self.concludes(rule, &arguments)).collect();
            let holds = Term::apply(Head::Function, symbol, arguments);
            let inversion = axiom(
                parameters,
                vec![vec![holds.clone()]],
                holds.implies(Term::any(ways)),
                WEIGHT,
            );
            axioms += &inversion.assertion(&format!("{name}: only by its rules"));
        }
        Chunk { declaration, axioms, needs: self.needs, ..Chunk::default() }
    }

    fn introduction(&mut self, symbol: &str, rule: &Rule) -> Term {
        let mut binders = self.binders(&rule.variables[..rule.arity]);
        let mut scope = Scope::new(&rule.variables, binders.iter().map(Binder::term));
        let mut premises = self.formulas(&mut scope, &rule.premises, Side::Shown);
        let mut arguments = self.exprs(&mut scope, &rule.conclusion);
        // The conclusion is the trigger, so an argument that cannot be matched moves to a premise.
        for (argument, expr) in arguments.iter_mut().zip(&rule.conclusion) {
            if argument.contains(&|part| {
                matches!(part.node(), Node::Apply(Head::Builtin, ..) | Node::Let(..))
            }) {
                let binder = self.binder("computed", &expr.ty);
                premises.push(binder.term().equals(std::mem::replace(argument, binder.term())));
                binders.push(binder);
            }
        }
        let conclusion = Term::apply(Head::Function, symbol, arguments);
        self.for_all(binders, Term::all(premises).implies(conclusion), WEIGHT)
    }

    /// That `rule` derives the judgment at `arguments`.
    fn concludes(&mut self, rule: &Rule, arguments: &[Term]) -> Term {
        let names = self.names.clone();
        let mut scope = Scope::new(&rule.variables, []);
        let mut unmatched = Vec::new();
        for (expr, argument) in rule.conclusion.iter().zip(arguments) {
            match expr.kind {
                ExprKind::Var(var) if scope.values[var.index()].is_none() => {
                    scope.set(var, argument.clone())
                }
                _ => unmatched.push((expr, argument)),
            }
        }
        let mut binders = Vec::new();
        for (variable, value) in rule.variables[..rule.arity].iter().zip(&mut scope.values) {
            if value.is_none() {
                let binder = self.binder(&variable.name, &variable.ty);
                *value = Some(binder.term());
                binders.push(binder);
            }
        }
        let equation =
            |(expr, argument): (_, &Term)| argument.clone().equals(self.expr(&mut scope, expr));
        let mut parts: Vec<Term> = unmatched.into_iter().map(equation).collect();
        parts.extend(self.formulas(&mut scope, &rule.premises, Side::Given));
        self.names = names;
        self.for_some(binders, Term::all(parts))
    }
}
