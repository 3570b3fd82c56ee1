//! How laws speak of `#[alpha]` names.

use super::law::{Draft, formula, number};
use obligato_core::ir::{
    AtomId, Calculus, Dependencies, Expr, FnOrigin, Formula, FormulaKind, Nominal, Type,
};

pub fn nominal(wanted: Nominal) -> impl Fn(&FnOrigin) -> bool {
    move |origin| matches!(origin, FnOrigin::Nominal(it) if *it == wanted)
}

pub fn absent(name: &Expr, list: &Expr) -> Formula {
    formula(FormulaKind::Fresh { name: name.clone(), taken: list.clone() })
}

pub fn present(name: &Expr, list: &Expr) -> Formula {
    absent(name, list).negated()
}

/// `[member]`.
pub fn single(member: &Expr) -> Expr {
    member.clone().cons(Expr::nil(&member.ty, member.span))
}

/// Whether a value of `ty` can have an `atom` in it.
pub fn holds(calculus: &Calculus, ty: &Type, atom: AtomId) -> bool {
    calculus.types_within(ty).contains(&Type::Atom(atom))
}

/// Whether each `atom` in a value of `ty` is a variable, so that substitution leaves none behind.
pub fn has_only_variables(calculus: &Calculus, ty: &Type, atom: AtomId) -> bool {
    let name = Type::Atom(atom);
    calculus.types_within(ty).iter().all(|ty| match ty {
        Type::Data(data) => (calculus[*data].constructors.iter())
            .all(|it| it.is_variable || it.fields.iter().all(|field| field.ty != name)),
        _ => !ty.arguments().contains(&&name),
    })
}

/// Whether the definitions that are `used` treat all `atom`s alike: they write none out, and give
/// none to anything abstract. The front end has refused each other way to tell names apart.
pub fn is_equivariant(calculus: &Calculus, used: &Dependencies, atom: AtomId) -> bool {
    calculus.abstract_over(used, atom).is_none()
        && calculus.literal_names(used).iter().all(|it| it.0 != atom)
}

impl Draft<'_, '_> {
    /// The list of the `atom`s that are free in `value`, which is beneath `depth` binders.
    pub fn support_at(&self, value: &Expr, atom: AtomId, depth: &Expr) -> Option<Expr> {
        self.apply(nominal(Nominal::Support(atom)), &[value, depth])
    }

    /// The same, beneath none.
    pub fn support(&self, value: &Expr, atom: AtomId) -> Option<Expr> {
        match value.ty {
            Type::Atom(it) if it == atom => Some(single(value)),
            _ if holds(self.library.calculus, &value.ty, atom) => {
                self.support_at(value, atom, &number(0))
            }
            _ => Some(Expr::nil(&Type::Atom(atom), value.span)),
        }
    }
}
