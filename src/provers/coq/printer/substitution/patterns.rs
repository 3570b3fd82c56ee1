//! What renaming and substitution do to a pattern and to the names in it.

use super::claims::{Claim, Writer, equal, lists, subject};
use crate::provers::common::substitution::Helper;
use crate::provers::coq::syntax::Term;
use obligato_core::ir::{AtomId, FnId, Type};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// Which names an equation lists, and what is done to the pattern first. Equations that agree in
/// both, at several types, need each other.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Equation {
    FreeAfterRenaming(AtomId, AtomId),
    BoundAfterRenaming(AtomId, AtomId),
    BoundAfterSubstitution(AtomId, Vec<AtomId>),
}

impl Writer<'_> {
    /// Returns the lemmas that an idle table changes no pattern, and the equations.
    pub fn patterns(&mut self) -> (BTreeSet<String>, BTreeSet<String>) {
        let (calculus, theory) = (&*self.printer.calculus, self.theory);
        let type_of = |id: FnId| &calculus[id].variables[0].ty;
        let mut bound: FxHashMap<&Type, Vec<(AtomId, FnId)>> = FxHashMap::default();
        for (&id, helper) in &theory.helpers {
            if let Helper::Bound(atom) = *helper {
                bound.entry(type_of(id)).or_default().push((atom, id));
            }
        }
        let claim = |functions: Vec<FnId>, parameters: Vec<String>, statement: Term| {
            let names = functions.iter().map(|&it| format!("{}'", self.printer.names.function(it)));
            let (name, ty) = (names.collect(), type_of(functions[0]));
            Claim { name, ty, parameters, statement, unfolded: None, functions }
        };
        let (mut idle, mut equations) = (Vec::new(), BTreeMap::<Equation, Vec<Claim>>::new());
        let table = || Term::name("table'");
        for (&id, helper) in &theory.helpers {
            let Helper::RenamePattern(renamed) = *helper else { continue };
            let (result, parameters) =
                (self.call(id, [subject(), table()]), || vec!["table'".to_owned()]);
            let premise = Term::apply("Renaming.idle", [table()]);
            idle.push(claim(
                vec![id],
                parameters(),
                Term::arrow(vec![premise], equal(result.clone(), subject())),
            ));
            let mut add = |kind: Equation, names: FnId| {
                let mut right = self.call(names, [subject()]);
                if kind == Equation::BoundAfterRenaming(renamed, renamed) {
                    right = Term::apply("map", [Term::apply("Renaming.renamed", [table()]), right]);
                }
                let statement = equal(self.call(names, [result.clone()]), right);
                equations.entry(kind).or_default().push(claim(
                    vec![names, id],
                    parameters(),
                    statement,
                ));
            };
            for atom in calculus.atom_ids() {
                if let Some(&names) = theory.free_names.get(&(atom, type_of(id))) {
                    add(Equation::FreeAfterRenaming(atom, renamed), names);
                }
            }
            for &(atom, names) in bound.get(type_of(id)).into_iter().flatten() {
                add(Equation::BoundAfterRenaming(atom, renamed), names);
            }
        }
        for it in theory.groups.iter().flatten() {
            for &(atom, names) in bound.get(it.ty).into_iter().flatten() {
                let sigma = lists("sigma", it);
                let result = self.call(names, [self.substituted(it, sigma.iter().map(Term::name))]);
                let statement = equal(result, self.call(names, [subject()]));
                let kind = Equation::BoundAfterSubstitution(
                    atom,
                    it.sorts.iter().map(|it| it.atom).collect(),
                );
                equations.entry(kind).or_default().push(claim(
                    vec![names, it.subst],
                    sigma,
                    statement,
                ));
            }
        }
        let idle = self.induction("idle'patterns".to_owned(), "stays", idle, BTreeSet::new());
        let prove = |(claims, number): (Vec<Claim>, usize)| {
            self.induction(format!("names'patterns{number}"), "commutes", claims, BTreeSet::new())
        };
        (idle, equations.into_values().zip(1..).flat_map(prove).collect())
    }
}
