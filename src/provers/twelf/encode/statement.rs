//! Lemmas as metatheorems: for all derivations of the inputs, there are some of the outputs.

use super::formula::{Claim, Gap, is_computed};
use super::function::Site;
use super::{Encoder, Name, Scope, Term, arrows, mode};
use obligato_core::ir::{Formula, FormulaKind, Induction, LemmaId, Type, Value, VarId};

/// The type family of a lemma.
#[derive(Clone)]
pub struct Statement {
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
}

impl Statement {
    pub fn arity(&self) -> usize {
        self.explicit.len() + self.inputs.len() + self.outputs.len()
    }

    /// The statement as a Twelf user would put it. The conclusion's calls on known values become
    /// inputs, which says the same because functions are total. A parameter stays explicit only
    /// if no input has it, or it is among `split`.
    pub fn customary(&self, split: &[VarId]) -> Statement {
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

impl Encoder<'_> {
    /// The statement with every parameter explicit, and the whole conclusion in the outputs.
    pub fn statement(&mut self, id: LemmaId) -> Statement {
        let (lemma, name) = (&self.calculus[id], self.lemma_names[id.index()].clone());
        let (mut site, mut scope) = (Site::new(name.clone(), &lemma.variables), Scope::default());
        (0..lemma.arity as u32).for_each(|var| drop(site.declare(&mut scope, VarId(var))));
        let (mut general, mut subject): (Vec<usize>, _) = ((0..lemma.arity).collect(), None);
        for (index, premise) in lemma.premises.iter().enumerate() {
            self.claim(&mut site, &mut scope, (premise, true));
            if lemma.induction == Some(Induction::Derivation(index)) {
                subject = scope.goals.len().checked_sub(1);
            }
        }
        let options =
            self.introduce(&mut site, &mut scope, &mut general, (&lemma.conclusion, true));
        let premises = scope.goals.len();
        if lemma.parameters().iter().all(|it| self.calculus.cardinality(&it.ty).is_some()) {
            // A proof by enumeration builds its outputs without looking at the inputs.
            scope.goals.iter_mut().for_each(|goal| goal.computes = false);
        }
        let gap = match options.as_slice() {
            [] => {
                scope.require("void", Vec::new());
                None
            }
            [only] => self.claim(&mut site, &mut scope, *only),
            _ => self.one_of(&mut site, &mut scope, &options),
        };
        self.freeze();
        let (inputs, outputs) = scope.goals.split_at(premises);
        let [inputs, outputs] =
            [inputs, outputs].map(|it| it.iter().map(|it| it.term.clone()).collect());
        let explicit = general.clone();
        Statement { name, scope, general, explicit, inputs, outputs, subject, gap }
    }

    /// Moves the quantifiers, premises and negations that a conclusion starts with to the inputs.
    /// It holds if one of the claims that remain does.
    fn introduce<'f>(
        &mut self,
        site: &mut Site,
        scope: &mut Scope,
        general: &mut Vec<usize>,
        claim: Claim<'f>,
    ) -> Vec<Claim<'f>> {
        use FormulaKind::*;
        let (formula, truth) = claim;
        let parts: Vec<Claim> = match (&formula.kind, truth) {
            (Implies(premise, conclusion), true) => {
                self.claim(site, scope, (premise, true));
                vec![(conclusion, true)]
            }
            _ if is_computed(formula) => return vec![claim],
            (Forall(variables, body), true) | (Exists(variables, body), false) => {
                for var in variables {
                    general.push(scope.slots.len());
                    site.declare(scope, *var);
                }
                vec![(body, truth)]
            }
            (Not(body), _) => vec![(body, !truth)],
            (Or(parts), true) | (And(parts), false) => parts.iter().map(|it| (it, truth)).collect(),
            (Judge(..) | Each(..), false) => {
                self.claim(site, scope, (formula, true));
                Vec::new()
            }
            _ => return vec![claim],
        };
        parts.into_iter().flat_map(|it| self.introduce(site, scope, general, it)).collect()
    }

    /// The kind and the mode of `statement`, under another name if need be.
    pub fn heading(&mut self, statement: &Statement, name: &str) -> String {
        let Statement { scope, explicit, inputs, outputs, .. } = statement;
        let mut printer = scope.printer();
        let mut binders = String::new();
        for &index in explicit {
            let family = self.family(&scope.slots[index].ty);
            binders += &format!(" {{{}:{family}}}", printer.term(&Term::Var(index)));
        }
        let parts = inputs.iter().chain(outputs).map(|it| printer.term(it));
        let kind = arrows(name, parts.chain(["type".to_owned()]).collect());
        let kind = kind.replacen(" :", &format!(" :{binders}"), 1);
        kind + &mode(name, explicit.len() + inputs.len(), outputs.len())
    }

    /// What a counterexample claims: goals that have derivations, and the judgments that have none.
    pub fn counterexample(&mut self, id: LemmaId, values: &[Value]) -> (Scope, Vec<Scope>) {
        let (lemma, name) = (&self.calculus[id], self.lemma_names[id.index()].clone());
        let (mut site, mut scope) = (Site::new(name, &lemma.variables), Scope::default());
        for (index, (value, parameter)) in values.iter().zip(lemma.parameters()).enumerate() {
            let value = value.to_expr(self.calculus, &parameter.ty, lemma.info.span);
            let term = self.expr(&mut site, &mut scope, &value);
            scope.values.insert(VarId(index as u32), term);
        }
        let (start, mut denied) = (scope.clone(), Vec::new());
        let mut claims = Vec::new();
        lemma.premises.iter().for_each(|premise| conjuncts((premise, true), &mut claims));
        conjuncts((&lemma.conclusion, false), &mut claims);
        for (formula, truth) in claims {
            match (&formula.kind, truth) {
                (FormulaKind::Judge(..) | FormulaKind::Exists(..), false)
                | (FormulaKind::Forall(..), true) => denied.push((formula, !truth)),
                _ => drop(self.claim(&mut site, &mut scope, (formula, truth))),
            }
        }
        let deny = |claim| {
            let mut scope = start.clone();
            self.claim(&mut site, &mut scope, claim);
            scope
        };
        let denied = denied.into_iter().map(deny).collect();
        self.freeze();
        (scope, denied)
    }

    /// Every way to give each of `types` an object, unless there are more than `most`.
    pub fn tuples(&mut self, types: &[Type], most: u64) -> Option<Vec<Vec<Term>>> {
        let mut tuples = vec![Vec::new()];
        for ty in types {
            let count = self.calculus.cardinality(ty)?.saturating_mul(tuples.len() as u64);
            if count > most || self.is_loose(ty) {
                return None;
            }
            let mut objects = Vec::new();
            for former in self.formers(ty).iter() {
                let fields = self.tuples(&former.fields, most)?.into_iter();
                objects.extend(fields.map(|fields| Term::app(former.name.clone(), fields)));
            }
            let longer = |tuple: &Vec<Term>| -> Vec<Vec<Term>> {
                objects
                    .iter()
                    .map(|it| [tuple.as_slice(), std::slice::from_ref(it)].concat())
                    .collect()
            };
            tuples = tuples.iter().flat_map(longer).collect();
        }
        Some(tuples)
    }
}

/// Adds claims that all hold just when `claim` does.
fn conjuncts<'f>(claim: (&'f Formula, bool), claims: &mut Vec<Claim<'f>>) {
    match (&claim.0.kind, claim.1) {
        (FormulaKind::Not(body), truth) => conjuncts((body, !truth), claims),
        (FormulaKind::And(parts), true) | (FormulaKind::Or(parts), false) => {
            parts.iter().for_each(|it| conjuncts((it, claim.1), claims))
        }
        (FormulaKind::Implies(premise, conclusion), false) => {
            conjuncts((premise, true), claims);
            conjuncts((conclusion, false), claims);
        }
        _ => claims.push(claim),
    }
}
