//! The laws of closing, opening and substitution on nameless terms.
//!
//! A constructor that binds is a function, which closes the fields in its scope over the bound
//! names. These laws say what becomes of a closed field, so that a solver can reason about
//! `Lam(x, body)` for an unknown `body` as a textbook does.

use super::law::{Draft, Library, both_ways, formula, number};
use super::lists::{is, list};
use super::names::{absent, has_only_variables, holds, is_equivariant, nominal, present, single};
use obligato_core::ir::{
    AtomId, Builtin, Dependencies, Expr, FnId, FnOrigin, Formula, FormulaKind, ListOp, Nominal,
    Type,
};

pub fn add(library: &mut Library, id: FnId) {
    let function = &library.calculus[id];
    match function.origin {
        // On one name, the definition says it all.
        FnOrigin::Nominal(_)
            if function.variables.first().is_none_or(|it| matches!(it.ty, Type::Atom(_))) => {}
        FnOrigin::Nominal(Nominal::Close(atom)) => closing(library, id, atom),
        FnOrigin::Nominal(Nominal::Open(atom)) => opening(library, id, atom),
        FnOrigin::Nominal(Nominal::Erase) => erasing(library, id),
        FnOrigin::Subst(ref atoms) => {
            if let [atom] = atoms[..]
                && library.calculus.is_alpha(atom)
            {
                substitution(library, id, atom);
            }
        }
        FnOrigin::Written
        | FnOrigin::InSubset(_)
        | FnOrigin::Loop(_)
        | FnOrigin::Builtin(Builtin::Size) => {
            library.calculus.alpha.iter().for_each(|&atom| invariance(library, id, atom));
        }
        _ => {}
    }
}

/// A call of `id`, which opens or closes, at depth 0. Then the term and the names that it is given.
fn outermost(law: &mut Draft, id: FnId) -> [Expr; 3] {
    let (_, arguments) = law.any_call(id);
    let (term, names) = (arguments[0].clone(), arguments[1].clone());
    [law.call(id, vec![term.clone(), names.clone(), number(0)]), term, names]
}

/// A variable that is the length of `names`. A trigger cannot have arithmetic in it.
fn count(law: &mut Draft, names: &Expr) -> Option<Expr> {
    let count = law.any("count", &Type::Nat);
    law.premises.push(count.clone().equals(list(law, ListOp::Len, &[names])?));
    Some(count)
}

fn closing(library: &mut Library, id: FnId, atom: AtomId) {
    library.add(id, "one to one", |law| {
        let [closed, term, names] = outermost(law, id);
        let other = law.any("other", &term.ty);
        let also = law.call(id, vec![other.clone(), names, number(0)]);
        law.on(&[&closed, &also]);
        law.premises.push(closed.equals(also));
        Some(term.equals(other))
    });
    library.add(id, "free names", |law| {
        let [closed, term, names] = outermost(law, id);
        let (name, depth) = (law.any("name", &Type::Atom(atom)), count(law, &names)?);
        let after = law.support_at(&closed, atom, &depth)?;
        law.triggers.push(vec![absent(&name, &after)]);
        let stays = vec![present(&name, &law.support(&term, atom)?), absent(&name, &names)];
        Some(both_ways(present(&name, &after), formula(FormulaKind::And(stays))))
    });
    other_atoms(library, id, atom);
}

fn opening(library: &mut Library, id: FnId, atom: AtomId) {
    let close = nominal(Nominal::Close(atom));
    library.add(id, "undoes closing", |law| {
        let [_, term, names] = outermost(law, id);
        let closed = law.apply(&close, &[&term, &names, &number(0)])?;
        let opened = law.call(id, vec![closed, names, number(0)]);
        law.on(&[&opened]);
        Some(opened.equals(term))
    });
    library.add(id, "is undone by closing", |law| {
        let ([_, term, _], name) = (outermost(law, id), law.any("name", &Type::Atom(atom)));
        let opened = law.call(id, vec![term.clone(), single(&name), number(0)]);
        law.on(&[&opened]);
        law.premises.push(absent(&name, &law.support_at(&term, atom, &number(1))?));
        Some(law.apply(&close, &[&opened, &single(&name), &number(0)])?.equals(term))
    });
    library.add(id, "free names", |law| {
        let ([opened, term, names], name) =
            (outermost(law, id), law.any("name", &Type::Atom(atom)));
        let after = law.support(&opened, atom)?;
        let before = law.support_at(&term, atom, &list(law, ListOp::Len, &[&names])?)?;
        law.triggers.push(vec![absent(&name, &after)]);
        law.premises.push(absent(&name, &names));
        Some(both_ways(present(&name, &after), present(&name, &before)))
    });
    library.add(id, "size", |law| {
        let [opened, term, _] = outermost(law, id);
        let after = law.apply(is(Builtin::Size), &[&opened])?;
        law.on(&[&after]);
        Some(after.equals(law.apply(is(Builtin::Size), &[&term])?))
    });
    other_atoms(library, id, atom);
}

/// To open or to close over one atom leaves the names of the others alone.
fn other_atoms(library: &mut Library, id: FnId, atom: AtomId) {
    for &other in library.calculus.alpha.iter().filter(|it| **it != atom) {
        library.add(id, "names of another type", |law| {
            let ([changed, term, _], depth) = (outermost(law, id), law.any("beneath", &Type::Nat));
            let name = law.any("name", &Type::Atom(other));
            let after = law.support_at(&changed, other, &depth)?;
            law.triggers.push(vec![absent(&name, &after)]);
            Some(both_ways(
                present(&name, &after),
                present(&name, &law.support_at(&term, other, &depth)?),
            ))
        });
    }
}

fn erasing(library: &mut Library, id: FnId) {
    for &atom in &library.calculus.alpha {
        library.add(id, "keeps the number of names", |law| {
            let (skeleton, pattern) = law.any_call(id);
            let erased = law.apply(nominal(Nominal::Count(atom)), &[&skeleton])?;
            law.on(&[&erased]);
            let names = law.apply(nominal(Nominal::Bound(atom)), &[&pattern[0]])?;
            Some(erased.equals(list(law, ListOp::Len, &[&names])?))
        });
    }
}

/// A function that sees names in just one argument, and gives none, is blind to closing, which
/// only renames.
fn invariance(library: &mut Library, id: FnId, atom: AtomId) {
    let (calculus, function) = (library.calculus, &library.calculus[id]);
    library.add(id, "ignores closing", |law| {
        let mut seeing =
            (0..function.arity).filter(|&at| holds(calculus, &function.variables[at].ty, atom));
        let at = seeing
            .next()
            .filter(|_| seeing.next().is_none() && !holds(calculus, &function.result, atom))?;
        let (before, mut arguments) = law.any_call(id);
        let names = law.any("names", &Type::Atom(atom).list());
        arguments[at] =
            law.apply(nominal(Nominal::Close(atom)), &[&arguments[at], &names, &number(0)])?;
        let (after, mut used) = (law.call(id, arguments), Dependencies::default());
        used.add_expr(calculus, &before);
        law.on(&[&after]);
        (matches!(function.origin, FnOrigin::Builtin(_)) || is_equivariant(calculus, &used, atom))
            .then(|| after.equals(before))
    });
}

/// `subst(term, name, value)`, at new variables.
struct Substitution {
    term: Expr,
    name: Expr,
    value: Expr,
    /// `[(name, value)]`.
    entries: Expr,
    result: Expr,
}

impl Substitution {
    fn new(law: &mut Draft, id: FnId, atom: AtomId) -> Option<Self> {
        let (_, arguments) = law.any_call(id);
        let entry = arguments[1].ty.element()?;
        let (name, value) =
            (law.any("old", &Type::Atom(atom)), law.any("new", entry.arguments().get(1)?));
        let (term, entries) = (arguments[0].clone(), single(&name.clone().pair(value.clone())));
        let result = law.call(id, vec![term.clone(), entries.clone()]);
        Some(Substitution { term, name, value, entries, result })
    }
}

fn substitution(library: &mut Library, id: FnId, atom: AtomId) {
    let calculus = library.calculus;
    library.add(id, "for a name that is not free", |law| {
        let Substitution { term, name, result, .. } = Substitution::new(law, id, atom)?;
        law.on(&[&result]);
        law.premises.push(absent(&name, &law.support(&term, atom)?));
        Some(result.equals(term))
    });
    library.add(id, "renames a bound name", |law| {
        let Substitution { term, name, value, .. } = Substitution::new(law, id, atom)?;
        let mut ctors = calculus.constructors(&value.ty).into_iter();
        let variable = ctors.find(|&it| {
            calculus.constructor(it).is_some_and(|it| it.is_variable && it.fields[0].ty == name.ty)
        })?;
        let other = law.any("other", &name.ty);
        let value = Expr::make(variable, vec![other.clone()], &value.ty, value.span);
        let renamed = law.call(id, vec![term.clone(), single(&name.clone().pair(value))]);
        let close = |term, name| {
            law.apply(nominal(Nominal::Close(atom)), &[term, &single(name), &number(0)])
        };
        let (after, before) = (close(&renamed, &other)?, close(&term, &name)?);
        law.on(&[&after]);
        law.premises.push(absent(&other, &law.support(&term, atom)?));
        has_only_variables(calculus, &term.ty, atom).then(|| after.equals(before))
    });
    library.add(id, "by a term as small as a variable", |law| {
        let Substitution { term, value, result, .. } = Substitution::new(law, id, atom)?;
        let size = |it| law.apply(is(Builtin::Size), &[it]);
        let (after, before, new) = (size(&result)?, size(&term)?, size(&value)?);
        law.on(&[&after]);
        law.premises.push(new.equals(number(1)));
        Some(after.equals(before))
    });
    for &bound in &calculus.alpha {
        library.add(id, "beneath a fresh binder", |law| beneath(law, id, atom, bound));
        library.add(id, "free names", |law| free_after(law, id, atom, bound));
    }
}

fn beneath(law: &mut Draft, id: FnId, atom: AtomId, bound: AtomId) -> Option<Formula> {
    let Substitution { term, name, value, mut entries, result } = Substitution::new(law, id, atom)?;
    let names = law.any("names", &Type::Atom(bound).list());
    if holds(law.library.calculus, &entries.ty, bound) {
        let count = count(law, &names)?;
        entries = law.apply(nominal(Nominal::Lift(bound)), &[&entries, &count, &number(0)])?;
        let (var, each) = law.bound("bound", &Type::Atom(bound));
        let fresh = vec![
            absent(&each, &law.support(&name, bound)?),
            absent(&each, &law.support(&value, bound)?),
        ];
        let fresh = formula(FormulaKind::And(fresh));
        law.premises.push(formula(FormulaKind::Each(vec![(var, names.clone())], fresh.into())));
    }
    let close = |term| law.apply(nominal(Nominal::Close(bound)), &[term, &names, &number(0)]);
    let (inside, outside) = (law.call(id, vec![close(&term)?, entries]), close(&result)?);
    law.on(&[&inside]);
    Some(inside.equals(outside))
}

/// Which names of the type `sought` are free after a substitution.
fn free_after(law: &mut Draft, id: FnId, atom: AtomId, sought: AtomId) -> Option<Formula> {
    let Substitution { term, name, value, result, .. } = Substitution::new(law, id, atom)?;
    let free = law.any("name", &Type::Atom(sought));
    let after = law.support_at(&result, sought, &number(0))?;
    law.triggers.push(vec![absent(&free, &after)]);
    let (stays, comes) = (
        present(&free, &law.support(&term, sought)?),
        present(&free, &law.support(&value, sought)?),
    );
    let old = law
        .support(&term, atom)
        .filter(|_| has_only_variables(law.library.calculus, &term.ty, atom));
    let Some(old) = old else {
        return Some(
            formula(FormulaKind::Or(vec![stays, comes])).given(vec![present(&free, &after)]),
        );
    };
    let stays = formula(FormulaKind::And(vec![stays, absent(&free, &law.support(&name, sought)?)]));
    let comes = formula(FormulaKind::And(vec![present(&name, &old), comes]));
    Some(both_ways(present(&free, &after), formula(FormulaKind::Or(vec![stays, comes]))))
}
