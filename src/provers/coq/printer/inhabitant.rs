//! Some value of a type, for a branch that is never taken.

use super::names::Names;
use crate::provers::coq::syntax::Term;
use obligato_core::ir::{Calculus, Type};

pub fn inhabitant(calculus: &Calculus, names: &Names, ty: &Type) -> Term {
    avoiding(calculus, names, ty, &mut Vec::new()).unwrap_or_else(Term::hole)
}

/// A value of `ty` that holds none of the types in `path`.
fn avoiding(calculus: &Calculus, names: &Names, ty: &Type, path: &mut Vec<Type>) -> Option<Term> {
    match ty {
        Type::Atom(atom) if calculus.is_alpha(*atom) => return Some(names.alpha_name(*atom, "")),
        Type::Atom(_) => return Some(Term::apply("Atom", [Term::string(""), Term::number(0)])),
        Type::Abstract(id) => {
            return Some(Term::name(format!("{}_inhabitant", names.abstracts[id.index()])));
        }
        Type::Set(_) => return Some(Term::name("set_empty")),
        Type::Map(..) => return Some(Term::name("map_empty")),
        _ if path.contains(ty) => return None,
        _ => path.push(ty.clone()),
    }
    let value = calculus.constructors(ty).into_iter().find_map(|ctor| {
        let types = calculus.field_types(ctor, ty);
        let fields: Option<Vec<Term>> =
            types.iter().map(|it| avoiding(calculus, names, it, path)).collect();
        Some(names.construct(ctor, &fields?))
    });
    path.pop();
    value
}
