//! Types, and their declarations.

use crate::ir::{Calculus, Constructor, Info, Type};

/// `Err` says what is wrong.
pub type Checked = Result<(), String>;

pub fn require(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

/// `checked`, with the name of the item that it is about.
pub fn within(info: &Info, checked: Checked) -> Checked {
    checked.map_err(|fault| format!("in `{}`: {fault}", info.name))
}

pub fn ty(calculus: &Calculus, checked: &Type) -> Checked {
    match checked {
        Type::Atom(id) => require(id.index() < calculus.atoms.len(), "no such atom")?,
        Type::Abstract(id) => require(id.index() < calculus.abstracts.len(), "no such type")?,
        Type::Data(id) => require(id.index() < calculus.datas.len(), "no such type")?,
        Type::Tuple(parts) => require(parts.len() >= 2, "a tuple of fewer than two types")?,
        _ => {}
    }
    checked.arguments().into_iter().try_for_each(|inner| ty(calculus, inner))
}

pub fn declarations(calculus: &Calculus) -> Checked {
    calculus.datas.iter().try_for_each(|data| {
        within(&data.info, require(!data.constructors.is_empty(), "a type with no constructor"))?;
        data.constructors.iter().try_for_each(|it| within(&it.info, constructor(calculus, it)))
    })
}

fn constructor(calculus: &Calculus, it: &Constructor) -> Checked {
    it.fields.iter().try_for_each(|field| ty(calculus, &field.ty))?;
    let is_one_name = matches!(&it.fields[..], [field] if matches!(field.ty, Type::Atom(_)));
    require(!it.is_variable || is_one_name, "a variable that is not one name")?;
    it.binders.iter().try_for_each(|binder| {
        let bound = it.fields.get(binder.field);
        let has_names = bound.is_some_and(|it| calculus.has_binding_position(&it.ty, binder.atom));
        require(has_names, "a binder of no name")?;
        require(binder.scope.iter().all(|at| *at < it.fields.len()), "a scope that is no field")
    })
}
