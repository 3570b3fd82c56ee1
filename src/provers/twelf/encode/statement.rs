//! Lemmas as metatheorems: for all derivations of the inputs, there are some of the outputs.

use super::encoder::{Encoder, Gap, Signed};
use super::formula::is_computed;
use super::owner::Owner;
use crate::provers::twelf::lf::{Declaration, Name, Parameter, Scope, Term};
use obligato_core::ir::{Formula, FormulaKind, Induction, LemmaId, Value, VarId, Variable};

/// The type family of a lemma.
#[derive(Clone)]
pub struct Statement<'c> {
    pub name: Name,
    /// The lemma's parameters are its first variables.
    pub scope: Scope,
    /// All that the statement is general in: those, then what its conclusion quantifies.
    pub general: Vec<usize>,
    /// The variables that are arguments of their own, before the inputs.
    pub explicit: Vec<usize>,
    pub inputs: Vec<Term>,
    pub outputs: Vec<Term>,
    /// The input that a rule induction is on.
    pub subject: Option<usize>,
    /// What keeps the outputs from implying the conclusion.
    pub gap: Gap,
    /// Those of the lemma.
    pub variables: &'c [Variable],
    /// The formulas that the inputs and the outputs encode, before [`Statement::idiomatic`].
    pub premises: Vec<Signed<'c>>,
    pub conclusion: Vec<Signed<'c>>,
}

/// What a counterexample claims.
pub struct Counterexample<'c> {
    /// Its goals have derivations.
    pub holding: Scope,
    /// The formulas that those goals encode.
    pub formulas: Vec<Signed<'c>>,
    /// The goals of each of these have none.
    pub denied: Vec<Scope>,
}

impl Statement<'_> {
    pub fn arity(&self) -> usize {
        self.explicit.len() + self.inputs.len() + self.outputs.len()
    }

    /// The statement as a Twelf user would put it. The conclusion's calls on known values become
    /// inputs, which says the same because functions are total. A parameter stays explicit only
    /// if no input has it, or it is among `split`.
    pub fn idiomatic(&self, split: &[VarId]) -> Self {
        let scope = &self.scope;
        let (mut inputs, mut outputs) = (self.inputs.clone(), Vec::new());
        let mut known = [self.general.clone(), scope.variables(&inputs)].concat();
        for goal in &scope.goals[self.inputs.len()..] {
            if let [arguments @ .., result] = goal.term.arguments()
                && goal.computes
                && scope.variables(arguments).iter().all(|it| known.contains(it))
                && let Term::Var(index) = *scope.head(result)
                && !known.contains(&index)
            {
                known.push(index);
                inputs.push(goal.term.clone());
            } else {
                outputs.push(goal.term.clone());
            }
        }
        let mentioned = scope.variables(&inputs);
        let is_explicit = |index: &usize| {
            !mentioned.contains(index) || split.iter().any(|var| var.index() == *index)
        };
        let explicit = self.general.iter().copied().filter(is_explicit).collect();
        Statement { explicit, inputs, outputs, ..self.clone() }
    }
}

impl<'c> Encoder<'c> {
    /// The statement with every parameter explicit, and the whole conclusion in the outputs.
    pub(super) fn statement(&mut self, id: LemmaId) -> Statement<'c> {
        let (lemma, name) = (&self.calculus[id], self.lemma_names[id.index()].clone());
        let mut owner = self.begin(name.clone(), &lemma.variables, lemma.formulas());
        let mut scope = Scope::default();
        (0..lemma.arity as u32).for_each(|var| drop(owner.declare(&mut scope, VarId(var))));
        let (mut general, mut subject): (Vec<usize>, _) = ((0..lemma.arity).collect(), None);
        for (index, premise) in lemma.premises.iter().enumerate() {
            self.require(&mut owner, &mut scope, (premise, true));
            if lemma.induction == Some(Induction::Derivation(index)) {
                subject = scope.goals.len().checked_sub(1);
            }
        }
        let mut premises = lemma.premises.iter().map(|it| (it, true)).collect();
        let conclusion = (&lemma.conclusion, true);
        let options =
            self.introduce(&mut owner, &mut scope, &mut general, &mut premises, conclusion);
        let input_count = scope.goals.len();
        if lemma.parameters().iter().all(|it| self.calculus.cardinality(&it.ty).is_some()) {
            // A proof by enumeration builds its outputs without looking at the inputs.
            scope.goals.iter_mut().for_each(|goal| goal.computes = false);
        }
        let gap = match options.as_slice() {
            [] => {
                scope.require("void", Vec::new());
                None
            }
            [only] => self.require(&mut owner, &mut scope, *only),
            _ => self.one_of(&mut owner, &mut scope, &options),
        };
        self.freeze();
        let (inputs, outputs) = scope.goals.split_at(input_count);
        let [inputs, outputs] =
            [inputs, outputs].map(|it| it.iter().map(|it| it.term.clone()).collect());
        self.end(&owner);
        Statement {
            name,
            scope,
            explicit: general.clone(),
            general,
            inputs,
            outputs,
            subject,
            gap,
            variables: &lemma.variables,
            premises,
            // Several options make one auxiliary family, whose rules have sources of their own.
            conclusion: if options.len() == 1 { options } else { Vec::new() },
        }
    }

    /// Moves the quantifiers, premises and negations that a conclusion starts with to the inputs.
    /// It holds if one of the formulas that remain does.
    fn introduce(
        &mut self,
        owner: &mut Owner<'c>,
        scope: &mut Scope,
        general: &mut Vec<usize>,
        premises: &mut Vec<Signed<'c>>,
        signed: Signed<'c>,
    ) -> Vec<Signed<'c>> {
        use FormulaKind::*;
        let (formula, truth) = signed;
        let parts: Vec<Signed> = match (&formula.kind, truth) {
            (Implies(premise, conclusion), true) => {
                self.require(owner, scope, (premise, true));
                premises.push((premise, true));
                vec![(conclusion, true)]
            }
            _ if is_computed(formula) => return vec![signed],
            (Forall(variables, body), true) | (Exists(variables, body), false) => {
                for var in variables {
                    general.push(scope.slots.len());
                    owner.declare(scope, *var);
                }
                vec![(body, truth)]
            }
            (Not(body), _) => vec![(body, !truth)],
            (Or(parts), true) | (And(parts), false) => parts.iter().map(|it| (it, truth)).collect(),
            (Judge(..) | Each(..), false) => {
                self.require(owner, scope, (formula, true));
                premises.push((formula, true));
                Vec::new()
            }
            _ => return vec![signed],
        };
        parts
            .into_iter()
            .flat_map(|it| self.introduce(owner, scope, general, premises, it))
            .collect()
    }

    /// The kind and the mode of `statement`, under another name if need be.
    pub fn heading(&mut self, statement: &Statement, name: &str) -> [Declaration; 2] {
        let Statement { scope, explicit, inputs, outputs, .. } = statement;
        let binder = |index: &usize| {
            Parameter::Named(Term::Var(*index), Some(self.family(&scope.slots[*index].ty)))
        };
        let derivations = inputs.iter().chain(outputs).cloned().map(Parameter::Anonymous);
        let parameters: Vec<Parameter> = explicit.iter().map(binder).chain(derivations).collect();
        let mode = Declaration::mode(name, explicit.len() + inputs.len(), outputs.len());
        [scope.closer().family(name, &parameters, true), mode]
    }

    /// The premises of a lemma and the negation of its conclusion, at `values`.
    pub(super) fn counterexample(&mut self, id: LemmaId, values: &[Value]) -> Counterexample<'c> {
        let (lemma, name) = (&self.calculus[id], self.lemma_names[id.index()].clone());
        let mut owner = self.begin(name, &lemma.variables, lemma.formulas());
        let mut holding = Scope::default();
        for (index, (value, parameter)) in values.iter().zip(lemma.parameters()).enumerate() {
            let term = self.value(&mut holding, value, &parameter.ty);
            holding.values.insert(VarId(index as u32), term);
        }
        let (start, mut all) = (holding.clone(), Vec::new());
        lemma.premises.iter().for_each(|premise| conjuncts((premise, true), &mut all));
        conjuncts((&lemma.conclusion, false), &mut all);
        let (denied, formulas): (Vec<Signed>, Vec<Signed>) = all.into_iter().partition(|it| {
            use FormulaKind::*;
            matches!((&it.0.kind, it.1), (Judge(..) | Exists(..), false) | (Forall(..), true))
        });
        self.require_all(&mut owner, &mut holding, formulas.iter().copied());
        let deny = |(formula, truth): Signed<'c>| {
            let mut scope = start.clone();
            self.require(&mut owner, &mut scope, (formula, !truth));
            scope
        };
        let denied = denied.into_iter().map(deny).collect();
        self.freeze();
        self.end(&owner);
        Counterexample { holding, formulas, denied }
    }
}

/// Adds formulas that all hold just when `signed` does.
pub fn conjuncts<'f>(signed: (&'f Formula, bool), formulas: &mut Vec<Signed<'f>>) {
    match (&signed.0.kind, signed.1) {
        (FormulaKind::Not(body), truth) => conjuncts((body, !truth), formulas),
        (FormulaKind::And(parts), true) | (FormulaKind::Or(parts), false) => {
            parts.iter().for_each(|it| conjuncts((it, signed.1), formulas))
        }
        (FormulaKind::Implies(premise, conclusion), false) => {
            conjuncts((premise, true), formulas);
            conjuncts((conclusion, false), formulas);
        }
        _ => formulas.push(signed),
    }
}
