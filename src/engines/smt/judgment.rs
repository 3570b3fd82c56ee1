//! Judgments as predicates.
//!
//! The solver is told that a judgment is closed under its rules, and that what it holds of is the
//! conclusion of one. Both are true of the least relation. That it *is* the least is never said: only
//! an induction uses that.

use super::formula::Side;
use super::syntax::{Binder, Command, Op, Script, Sort, Term};
use super::unit::Chunk;
use super::writer::{Scope, Writer};
use obligato_core::ir::{ExprKind, JudgmentId, Rule, VarId};

/// Rules and their inversion can go on for ever; this stops them a few steps from the goal.
pub const WEIGHT: Option<u32> = Some(3);

impl Writer<'_> {
    pub fn judgment(mut self, id: JudgmentId) -> Chunk {
        let judgment = &self.calculus[id];
        let (name, symbol) = (&judgment.info.name, self.symbols.judgment(id));
        let mut axioms = Script::default();
        for rule in judgment.rules().unwrap_or_default() {
            self.names = Default::default();
            axioms.assert_as(
                &format!("{name}: rule {}", rule.info.name),
                &self.introduction(&symbol, rule),
            );
        }
        self.names = Default::default();
        let parameters = self.binders(&judgment.parameters);
        let declaration = Script::of(Command::declare_fun(symbol.clone(), &parameters, Sort::Bool));
        if let Some(rules) = judgment.rules() {
            let arguments: Vec<Term> = parameters.iter().map(Binder::term).collect();
            let ways: Vec<Term> =
                rules.iter().map(|rule| self.concludes(rule, &arguments)).collect();
            let holds = Term::apply(symbol, arguments);
            let inversion = Term::axiom(
                parameters,
                vec![vec![holds.clone()]],
                holds.implies(Term::any(ways)),
                WEIGHT,
            );
            axioms.assert_as(&format!("{name}: only by its rules"), &inversion);
        }
        Chunk { declaration, axioms, needs: self.needs, ..Chunk::default() }
    }

    fn introduction(&mut self, symbol: &Op, rule: &Rule) -> Term {
        let mut binders = self.binders(&rule.variables[..rule.arity]);
        let mut scope = Scope::new(&rule.variables, binders.iter().map(Binder::term));
        let mut premises = self.formulas(&mut scope, &rule.premises, Side::Shown);
        let mut arguments = self.exprs(&mut scope, &rule.conclusion);
        // The conclusion is the trigger, so an argument that cannot be matched moves to a premise.
        for (argument, expr) in arguments.iter_mut().zip(&rule.conclusion) {
            if !argument.can_be_matched() {
                let binder = self.binder("computed", &expr.ty);
                premises.push(binder.term().equals(std::mem::replace(argument, binder.term())));
                binders.push(binder);
            }
        }
        let conclusion = Term::apply(symbol.clone(), arguments);
        self.for_all(binders, Term::all(premises).implies(conclusion), WEIGHT)
    }

    /// That `rule` derives the judgment at `arguments`.
    fn concludes(&mut self, rule: &Rule, arguments: &[Term]) -> Term {
        let names = self.names.clone();
        let mut scope = Scope::new(&rule.variables, []);
        let mut unmatched = Vec::new();
        for (expr, argument) in rule.conclusion.iter().zip(arguments) {
            match expr.kind {
                ExprKind::Var(var) if !scope.values.contains_key(&var) => {
                    scope.set(var, argument.clone())
                }
                _ => unmatched.push((expr, argument)),
            }
        }
        let mut binders = Vec::new();
        for (var, variable) in (0..).map(VarId).zip(&rule.variables[..rule.arity]) {
            scope.values.entry(var).or_insert_with(|| {
                binders.push(self.binder(&variable.name, &variable.ty));
                binders[binders.len() - 1].term()
            });
        }
        let equation =
            |(expr, argument): (_, &Term)| argument.clone().equals(self.expr(&mut scope, expr));
        let mut parts: Vec<Term> = unmatched.into_iter().map(equation).collect();
        parts.extend(self.formulas(&mut scope, &rule.premises, Side::Given));
        self.names = names;
        self.for_some(binders, Term::all(parts))
    }
}
