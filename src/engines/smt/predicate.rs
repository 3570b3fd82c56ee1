//! Predicates as their unfoldings.
//!
//! A predicate holds exactly when its formula does. One that recurs on a data type is unfolded only
//! at a constructor, as a function is, so that unfolding ends.

use super::formula::Side;
use super::judgment::WEIGHT;
use super::syntax::{Binder, Command, Script, Sort, Term};
use super::unit::Chunk;
use super::writer::{Scope, Writer};
use obligato_core::ir::{Definition, ExprKind, Formula, FormulaKind, JudgmentId, Type, VarId};

impl Writer<'_> {
    pub fn predicate(mut self, id: JudgmentId, definition: &Definition) -> Chunk {
        self.solves_equations = true;
        let (judgment, symbol) = (&self.calculus[id], self.symbols.judgment(id));
        let parameters = self.binders(&judgment.parameters);
        let declaration = Script::of(Command::declare_fun(symbol, &parameters, Sort::Bool));
        let comment = format!("{}: exactly when its formula holds", judgment.info.name);
        let mut axioms = Script::of(Command::Comment(&comment));
        let arguments: Vec<Term> = parameters.iter().map(Binder::term).collect();
        let is_number = |ty: &Type| *ty == Type::Nat || self.symbols.is_integer(ty);
        let descends =
            definition.decreasing.filter(|at| looks_into(&definition.formula, VarId(*at as u32)));
        match descends.filter(|at| !is_number(&judgment.parameters[*at].ty)) {
            None => {
                let weight = descends.and(WEIGHT);
                axioms.assert(&self.unfolding(id, definition, parameters, arguments, weight));
            }
            Some(at) => {
                let (whole, names) = (&judgment.parameters[at], self.names.clone());
                for ctor in self.calculus.constructors(&whole.ty) {
                    self.names = names.clone();
                    let fields = self.field_binders(ctor, whole);
                    let (mut binders, mut arguments) = (parameters.clone(), arguments.clone());
                    arguments[at] =
                        self.construct(ctor, &whole.ty, fields.iter().map(Binder::term).collect());
                    binders.splice(at..=at, fields);
                    axioms.assert(&self.unfolding(id, definition, binders, arguments, None));
                }
            }
        }
        Chunk { declaration, axioms, needs: self.needs, ..Chunk::default() }
    }

    /// That the predicate at `arguments` implies its formula, and the converse.
    fn unfolding(
        &mut self,
        id: JudgmentId,
        definition: &Definition,
        binders: Vec<Binder>,
        arguments: Vec<Term>,
        weight: Option<u32>,
    ) -> Term {
        let holds = Term::apply(self.symbols.judgment(id), arguments.clone());
        let mut scope = Scope::new(&definition.variables, arguments);
        let [given, shown] = [Side::Given, Side::Shown]
            .map(|side| self.formula(&mut scope, &definition.formula, side));
        let both = Term::all([holds.clone().implies(given), shown.implies(holds.clone())]);
        Term::axiom(binders, vec![vec![holds]], both, weight)
    }
}

/// Whether `formula` does more with `parameter` than to hand it, whole, to judgments.
fn looks_into(formula: &Formula, parameter: VarId) -> bool {
    let is_judgment = matches!(formula.kind, FormulaKind::Judge(..));
    let mut uses =
        formula.expressions().into_iter().filter(|it| it.free_variables().contains(&parameter));
    uses.any(|it| !(is_judgment && it.kind == ExprKind::Var(parameter)))
        || formula.children().into_iter().any(|it| looks_into(it, parameter))
}
