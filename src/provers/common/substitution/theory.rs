//! The substitutions of a calculus with several sorts of variable, several binders in one
//! constructor, or patterns, and the generated functions that their lemmas speak of.

use super::basic::with_lemmas;
use obligato_core::ir::{AtomId, Body, Calculus, Ctor, Expr, ExprKind, FnId, FnOrigin, Prim, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub struct Theory<'a> {
    /// Mutually recursive substitutions. A group comes after those that it calls.
    pub groups: Vec<Vec<Instance<'a>>>,
    /// What they call to rename binders.
    pub helpers: BTreeMap<FnId, Helper>,
    /// The function that lists the free variables of one atom in one type, where there is one.
    pub free_names: FxHashMap<(AtomId, &'a Type), FnId>,
}

/// A substitution at one type. It takes a list of entries for each of its sorts.
pub struct Instance<'a> {
    pub ty: &'a Type,
    pub subst: FnId,
    pub sorts: Vec<Sort>,
    /// The substitutions of earlier groups that it calls.
    pub calls: Vec<FnId>,
    /// Whether it renames nothing unless something is put in. It may where two binders of one
    /// constructor differ in scope: a name that arrives in either scope renames both.
    pub keeps_names: bool,
}

/// One kind of variable.
pub struct Sort {
    pub atom: AtomId,
    pub variable: Ctor,
    /// The type of `variable`.
    pub term: Type,
    /// The other sorts of the substitution whose variables a `term` can hold.
    pub holds: Vec<AtomId>,
    pub occurring: Occurring,
}

/// Whether the type of an instance has variables of one sort.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occurring {
    Never,
    /// It has, but no function of the calculus lists them.
    Unlisted,
    Listed(FnId),
}

/// What a step of substitution does. `lower::subst` defines each.
#[derive(Clone, Copy)]
pub enum Helper {
    /// With the function that lists the free variables of an entry.
    Arriving(FnId),
    Unbound,
    Choose,
    RenameOne,
    RenameAll,
    /// With the constructor of variables.
    Enter(Ctor),
    /// Lists the names that a pattern binds.
    Bound(AtomId),
    RenamePattern(AtomId),
}

impl Instance<'_> {
    /// Whether each sort that occurs has a function for its free variables.
    pub fn is_listed(&self) -> bool {
        self.sorts.iter().all(|it| it.occurring != Occurring::Unlisted)
    }

    /// The positions of the sorts that `subst` in the DSL gives entries for. The others only rename.
    pub fn written_sorts(&self) -> impl Iterator<Item = usize> {
        let sorts = self.sorts.iter().enumerate();
        let is_written =
            |it: &Sort| it.holds.len() + 1 == self.sorts.len() && it.occurring != Occurring::Never;
        sorts.filter(move |(_, it)| is_written(it)).map(|(at, _)| at)
    }
}

impl<'a> Theory<'a> {
    /// `None` if the basic lemmas cover every binder, or if binders are nameless.
    pub fn of(calculus: &'a Calculus) -> Option<Self> {
        if !calculus.alpha.is_empty() || !is_needed(calculus) {
            return None;
        }
        let mut free_names = FxHashMap::default();
        for id in calculus.function_ids() {
            if let FnOrigin::FreeNames(atom) = calculus[id].origin {
                free_names.insert((atom, &calculus[id].variables[0].ty), id);
            }
        }
        let mut theory = Theory { groups: Vec::new(), helpers: BTreeMap::new(), free_names };
        let mut keeps_names = FxHashMap::default();
        for group in &calculus.function_groups {
            let instances = group.iter().map(|&id| theory.instance(calculus, id, group));
            let Some(mut instances) = instances.collect::<Option<Vec<_>>>() else { continue };
            let callees = instances.iter().flat_map(|it| &it.calls);
            let Some(earlier) =
                callees.map(|it| keeps_names.get(it)).collect::<Option<Vec<&bool>>>()
            else {
                continue;
            };
            let keeps = earlier.iter().all(|it| **it) && instances.iter().all(|it| it.keeps_names);
            for instance in &mut instances {
                instance.keeps_names = keeps;
                keeps_names.insert(instance.subst, keeps);
                theory.find_helpers(calculus, instance.subst);
            }
            // The type of the variables names the group's lemmas.
            instances.sort_by_key(|it| it.sorts.iter().all(|sort| sort.term != *it.ty));
            theory.groups.push(instances);
        }
        (!theory.groups.is_empty()).then_some(theory)
    }

    /// `None` if `id` is no substitution, or goes through a set or a map.
    fn instance(&self, calculus: &'a Calculus, id: FnId, group: &[FnId]) -> Option<Instance<'a>> {
        let FnOrigin::Subst(atoms) = &calculus[id].origin else { return None };
        let (mut calls, mut is_ordered) = (Vec::new(), true);
        walk(calculus, id, |expr| match expr.kind {
            ExprKind::Call(callee, _) if matches!(calculus[callee].origin, FnOrigin::Subst(_)) => {
                calls.extend(Some(callee).filter(|it| !group.contains(it)))
            }
            ExprKind::Prim(Prim::Elements, _) => is_ordered = false,
            _ => {}
        });
        let ty = &calculus[id].variables[0].ty;
        let variables = atoms.iter().map(|&atom| variable(calculus, atom));
        let variables: Vec<(Ctor, Type)> = variables.collect::<Option<_>>()?;
        let holds = |ty: &Type, at: usize| calculus.types_within(ty).contains(&variables[at].1);
        let sort = |at: usize| {
            let (atom, (variable, term)) = (atoms[at], variables[at].clone());
            let occurring = match self.free_names.get(&(atom, ty)) {
                Some(&free) => Occurring::Listed(free),
                None if holds(ty, at) => Occurring::Unlisted,
                None => Occurring::Never,
            };
            let others = (0..atoms.len()).filter(|&other| other != at && holds(&term, other));
            let holds = others.map(|other| atoms[other]).collect();
            Sort { atom, variable, term, holds, occurring }
        };
        let mut declared =
            calculus.constructors(ty).into_iter().flat_map(|it| calculus.constructor(it));
        let keeps_names = declared.all(|constructor| {
            (0..atoms.len()).all(|at| {
                let binders = constructor.binders.iter().filter(|it| it.atom == atoms[at]);
                let unshared = |field: &&usize| binders.clone().any(|it| !it.scope.contains(field));
                let mut fields = binders.clone().flat_map(|it| &it.scope).filter(unshared);
                !fields.any(|&field| holds(&constructor.fields[field].ty, at))
            })
        });
        let sorts = (0..atoms.len()).map(sort).collect();
        is_ordered.then_some(Instance { ty, subst: id, sorts, calls, keeps_names })
    }

    fn find_helpers(&mut self, calculus: &Calculus, from: FnId) {
        let mut pending = vec![from];
        while let Some(caller) = pending.pop() {
            walk(calculus, caller, |expr| {
                if let ExprKind::Call(id, _) = expr.kind
                    && !self.helpers.contains_key(&id)
                    && let Some(helper) = helper(calculus, id)
                {
                    self.helpers.insert(id, helper);
                    pending.push(id);
                }
            });
        }
    }
}

/// Whether some substitution has several sorts, or passes a binder that the basic lemmas leave out.
fn is_needed(calculus: &Calculus) -> bool {
    let basic = with_lemmas(calculus);
    let covered: FxHashSet<FnId> =
        basic.iter().flat_map(|it| &it.members).map(|it| it.subst).collect();
    calculus.function_ids().any(|id| {
        let FnOrigin::Subst(atoms) = &calculus[id].origin else { return false };
        let (&[atom], ty) = (&atoms[..], &calculus[id].variables[0].ty) else { return true };
        let is_plain = |ty: &Type| *ty == Type::Atom(atom) || *ty == Type::Atom(atom).list();
        calculus.constructors(ty).into_iter().flat_map(|it| calculus.constructor(it)).any(|it| {
            let mut binders = it.binders.iter().filter(|binder| binder.atom == atom);
            binders.any(|binder| !covered.contains(&id) || !is_plain(&it.fields[binder.field].ty))
        })
    })
}

fn variable(calculus: &Calculus, atom: AtomId) -> Option<(Ctor, Type)> {
    calculus.data_ids().find_map(|data| {
        let mut constructors = calculus[data].constructors.iter();
        let index =
            constructors.position(|it| it.is_variable && it.fields[0].ty == Type::Atom(atom))?;
        Some((Ctor::Data(data, index as u32), Type::Data(data)))
    })
}

fn walk(calculus: &Calculus, id: FnId, mut visit: impl FnMut(&Expr)) {
    if let Body::Expr(body) = &calculus[id].body {
        body.walk(&mut visit);
    }
}

/// What a function that a substitution calls is for, by the word that its name starts with.
fn helper(calculus: &Calculus, id: FnId) -> Option<Helper> {
    let function = Some(&calculus[id]).filter(|it| matches!(it.origin, FnOrigin::Helper))?;
    let (mut free, mut variable) = (None, None);
    walk(calculus, id, |expr| match expr.kind {
        ExprKind::Call(id, _) if matches!(calculus[id].origin, FnOrigin::FreeNames(_)) => {
            free = Some(id)
        }
        ExprKind::Make(ctor @ Ctor::Data(..), _) => variable = Some(ctor),
        _ => {}
    });
    let atom = |ty: &Type| match ty {
        Type::Atom(atom) => Some(*atom),
        _ => None,
    };
    let first = &function.variables[0].ty;
    Some(match function.info.name.split('_').next()? {
        "arriving" => Helper::Arriving(free?),
        "unbound" => Helper::Unbound,
        "choose" => Helper::Choose,
        "enter" => Helper::Enter(variable?),
        "bound" => Helper::Bound(atom(&function.result.element()?)?),
        "rename" if atom(first).is_some() => Helper::RenameOne,
        "rename" if matches!(first, Type::List(it) if atom(it).is_some()) => Helper::RenameAll,
        "rename" => {
            Helper::RenamePattern(atom(function.variables[1].ty.element()?.arguments()[0])?)
        }
        _ => return None,
    })
}
