//! Functions as moded relations, whose totality Twelf checks.

use super::encoder::Encoder;
use super::matching::Action;
use super::owner::{Owner, Recursion, Relation, Strategy};
use super::relation::TOO_LARGE;
use crate::provers::twelf::lf::{Clause, Declaration, Scope, Signature, Style, Term};
use obligato_core::ir::{Body, Calculus, Expr, ExprKind, FnId, FnOrigin, VarId};
use rustc_hash::FxHashSet;

impl<'c> Encoder<'c> {
    /// Defines functions that may call each other.
    pub(super) fn define_functions(&mut self, group: &'c [FnId]) {
        let calculus = self.calculus;
        let name = |id: &FnId| self.function_names[id.index()].clone();
        let is_opaque = group.iter().any(|id| self.strategy(&name(id)) == Strategy::Opaque);
        let measures =
            group.iter().map(|id| (name(id), calculus[*id].decreasing.clone())).collect();
        let mut recursion = Recursion { group, measures, ..Recursion::default() };
        for &id in group {
            let (function, name) = (&calculus[id], self.function_names[id.index()].clone());
            let mut owner = Owner::new(name.clone(), &function.variables, self.strategy(&name));
            (owner.can_split, owner.recursion) = (true, recursion);
            let mut scope = Scope::default();
            let parameters = (0..function.arity as u32).map(VarId);
            let inputs: Vec<Term> = parameters.map(|var| owner.declare(&mut scope, var)).collect();
            let shrinking = |at: &usize| (inputs[*at].clone(), function.variables[*at].ty.clone());
            owner.recursion.measure = function.decreasing.iter().map(shrinking).collect();
            let types = function.parameters().iter().map(|it| &it.ty).chain([&function.result]);
            let kind = vec![Declaration::comment(&function.info.doc), self.kind(&name, types)];
            let mut relation = Relation::new(name, kind, inputs, &function.result);
            match &function.body {
                Body::Abstract => self.write_undefined(relation, "Abstract"),
                _ if is_opaque => self.write_undefined(relation, TOO_LARGE),
                Body::Table(entries) => {
                    relation.clauses = self.table(id, entries);
                    owner.recursion.relations.push(relation);
                }
                Body::Expr(body) => {
                    body.walk(&mut |expr| owner.credit(calculus, expr));
                    owner.recursion.descending.clear();
                    if owner.strategy == Strategy::Backtracking {
                        add_descending(calculus, group, body, &mut owner.recursion.descending);
                    }
                    self.clauses(&mut owner, &mut relation, scope, Action::Expr(body), "");
                    owner.recursion.relations.push(relation);
                }
            }
            self.end(&owner);
            recursion = owner.recursion;
        }
        if !recursion.relations.is_empty() {
            // No one argument of such a loop bounds both its list and the part that it captures.
            let captures_part =
                |id: &FnId| matches!(&calculus[*id].origin, FnOrigin::Loop(it) if it.ends_in_place);
            // Twelf's orders are on the arguments themselves, not on numbers computed from them.
            let has_measure = |id: &FnId| !calculus[*id].measure.is_empty();
            let is_checked = !group.iter().any(|id| captures_part(id) || has_measure(id));
            self.write_relations(&recursion.relations, &recursion.measures, is_checked);
        }
    }

    /// A fact for each entry.
    fn table(&mut self, id: FnId, entries: &[u16]) -> Signature {
        let (function, name) = (&self.calculus[id], self.function_names[id.index()].clone());
        let types = function.parameters().iter().map(|it| &it.ty).chain([&function.result]);
        let columns: Vec<_> = types.map(|ty| self.constructors(ty)).collect();
        let objects: Vec<Vec<Term>> = columns
            .iter()
            .map(|column| column.iter().map(|it| Term::constant(it.name.clone())).collect())
            .collect();
        let fact = |(mut index, entry): (usize, &u16)| {
            let result = objects[function.arity][usize::from(*entry)].clone();
            let (mut labels, mut arguments) = (Vec::new(), vec![result]);
            for (column, objects) in columns.iter().zip(&objects).take(function.arity).rev() {
                labels.insert(0, column[index % column.len()].label());
                arguments.insert(0, objects[index % column.len()].clone());
                index /= column.len();
            }
            Declaration::from(Clause {
                name: format!("{name}/{}", labels.join("-")).into(),
                variables: Vec::new(),
                head: Term::app(name.clone(), arguments),
                goals: Vec::new(),
                style: Style::Program,
            })
        };
        entries.iter().enumerate().map(fact).collect()
    }
}

/// Adds the variables of `expr` that lead to a shrinking argument of a call within `group`.
fn add_descending(calculus: &Calculus, group: &[FnId], expr: &Expr, found: &mut FxHashSet<VarId>) {
    // A variable's uses come after its binder, so they are visited first.
    expr.children().into_iter().rev().for_each(|it| add_descending(calculus, group, it, found));
    match &expr.kind {
        ExprKind::Call(id, arguments) if group.contains(id) => {
            let shrinking = calculus[*id].decreasing.iter().map(|at| &arguments[*at]);
            found.extend(shrinking.flat_map(Expr::free_variables));
        }
        ExprKind::Let(var, value, _) if found.contains(var) => found.extend(value.free_variables()),
        ExprKind::Match(subject, arms)
            if arms
                .iter()
                .flat_map(|arm| arm.pattern.variables())
                .any(|it| found.contains(&it)) =>
        {
            found.extend(subject.free_variables())
        }
        _ => {}
    }
}
