//! Collects the clauses of functions and their helpers, and writes them with their `%total`.

use super::encoder::Encoder;
use super::owner::{Owner, Relation};
use crate::provers::twelf::lf::{
    Declaration, Name, Parameter, Scope, Signature, Term, Total, totality, unproved,
};
use obligato_core::ir::Type;
use rustc_hash::{FxHashMap, FxHashSet};

impl Relation {
    /// One with no clauses yet. `kind` declares its family.
    pub fn new(name: Name, mut kind: Signature, inputs: Vec<Term>, result: &Type) -> Self {
        kind.push(Declaration::mode(&name, inputs.len(), 1));
        let (clauses, same_measure) = Default::default();
        Relation { name, heading: kind, inputs, result: result.clone(), clauses, same_measure }
    }

    /// Adds the clause that gives `result` under the goals of `scope`. `path` names its case.
    pub fn add(&mut self, owner: &mut Owner, scope: &Scope, result: Term, path: &str) {
        if owner.is_overgrown() {
            return;
        }
        let recursion = &owner.recursion;
        for goal in &scope.goals {
            if let Term::App(callee, arguments) = &goal.term
                && let Some(positions) = recursion.measures.get(callee)
                && positions
                    .iter()
                    .zip(&recursion.measure)
                    .all(|(at, it)| scope.same(&arguments[*at], &it.0))
            {
                self.same_measure.push(callee.clone());
            }
        }
        let name = format!("{}/{}", self.name, path.strip_prefix('-').unwrap_or("is"));
        let head = Term::app(self.name.clone(), [self.inputs.as_slice(), &[result]].concat());
        let clause = scope.clause(&name, &head);
        owner.spend(clause.size());
        self.clauses.push(clause.into());
    }

    /// Lists it after those to which it passes its measure unchanged, as `%total` demands.
    fn list<'r>(
        &'r self,
        by_name: &FxHashMap<&Name, &'r Relation>,
        seen: &mut FxHashSet<&'r Name>,
        order: &mut Vec<&'r Relation>,
    ) {
        if seen.insert(&self.name) {
            let callees = self.same_measure.iter().filter_map(|name| by_name.get(name));
            callees.for_each(|it| it.list(by_name, seen, order));
            order.push(self);
        }
    }
}

impl Encoder<'_> {
    /// Starts a helper whose inputs are the `variables` of `scope`. If it `recurs`, it also gets
    /// each shrinking parameter of the owner. One that has been split comes with evidence of its
    /// shape, from which the termination checker learns that its parts are smaller.
    pub(super) fn start_helper(
        &mut self,
        owner: &mut Owner,
        scope: &Scope,
        variables: &[usize],
        result: &Type,
        recurs: bool,
    ) -> Relation {
        let measure = if recurs { owner.recursion.measure.as_slice() } else { &[] };
        let is_dependent = measure.iter().any(|(it, _)| matches!(scope.head(it), Term::App(..)));
        let mut naming = Scope { slots: scope.slots.clone(), ..Scope::default() };
        let (mut inputs, mut parameters, mut positions) = (Vec::new(), Vec::new(), Vec::new());
        for &index in variables {
            let family = self.family(&scope.slots[index].ty);
            inputs.push(Term::Var(index));
            parameters.push(match is_dependent {
                true => Parameter::Named(Term::Var(index), Some(family)),
                false => Parameter::Anonymous(Term::constant(family)),
            });
        }
        for (term, ty) in measure {
            let found = inputs.iter().take(variables.len()).position(|it| it == scope.head(term));
            positions.push(found.unwrap_or(inputs.len()));
            if found.is_none() {
                let (whole, is) = (naming.evidence("Whole"), self.identity(ty));
                inputs.extend([term.clone(), Term::constant(format!("{is}/refl"))]);
                parameters.push(Parameter::Named(whole.clone(), Some(self.family(ty))));
                parameters.push(Parameter::Anonymous(Term::app(is, vec![whole, term.clone()])));
            }
        }
        parameters.push(Parameter::Anonymous(Term::constant(self.family(result))));
        let name = self.helper_name(&owner.name);
        if recurs {
            owner.recursion.measures.insert(name.clone(), positions);
        }
        let kind = naming.closer().family(&name, &parameters, false);
        Relation::new(name, vec![kind], inputs, result)
    }

    /// Writes relations that may call each other. `measures` has the arguments that shrink.
    /// Unless it `is_checked`, their totality is taken on trust.
    pub(super) fn write_relations(
        &mut self,
        all: &[Relation],
        measures: &FxHashMap<Name, Vec<usize>>,
        is_checked: bool,
    ) {
        let by_name: FxHashMap<&Name, &Relation> = all.iter().map(|it| (&it.name, it)).collect();
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        all.iter().for_each(|relation| relation.list(&by_name, &mut seen, &mut order));
        let total = |relation: &&Relation| Total {
            name: relation.name.clone(),
            arity: relation.inputs.len() + 1,
            measure: measures.get(&relation.name).cloned().unwrap_or_default(),
        };
        self.functions.extend(all.iter().rev().flat_map(|it| it.heading.iter().cloned()));
        self.functions.extend(all.iter().rev().flat_map(|it| it.clauses.iter().cloned()));
        let [worlds, mut total] = totality(&order.iter().map(total).collect::<Vec<_>>());
        if let Declaration::Total { is_trusted, .. } = &mut total
            && !is_checked
        {
            *is_trusted = true;
            let remark = "Obligato has checked that these end. Twelf has no order that shows it.";
            self.functions.push(Declaration::comment(remark));
        }
        self.functions.extend([worlds, total]);
        self.functions.push(Declaration::BlankLine);
    }

    /// Writes a relation with no definition, whose totality is taken on trust.
    pub(super) fn write_undefined(&mut self, relation: Relation, why: &str) {
        let (name, arity) = (&relation.name, relation.inputs.len() + 1);
        self.functions
            .push(Declaration::comment(format!("{why}: that it is total is an assumption.")));
        self.functions.extend(relation.heading.into_iter().chain(unproved(name, arity)));
        self.functions.extend([Declaration::trust(name, arity), Declaration::BlankLine]);
    }
}

/// Why a relation that an opaque item needs has no definition.
pub const TOO_LARGE: &str = "Too large to write in LF";
