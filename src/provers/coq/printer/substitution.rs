//! `Substitution.v`: the basic lemmas of substitution.

use super::Printer;
use super::term::{filled, indent};
use askama::Template;
use obligato_core::ir::{AtomId, Ctor, FnId, FnOrigin, Type};

#[derive(Template)]
#[template(path = "coq/Substitution.v", escape = "none")]
struct File<'a> {
    library: &'a str,
    is_abstract: bool,
    kinds: Vec<Substitution<'a>>,
}

/// Substitution for one kind of variable, in the type of those variables.
pub struct Substitution<'a> {
    subst: &'a str,
    free: &'a str,
    variable: &'a str,
    /// That it changes nothing, for each type that the recursion goes through.
    claims: String,
    /// What must be unfolded to see one step of it.
    functions: String,
}

impl Printer<'_> {
    pub fn substitution(&self) -> String {
        let (library, kinds) = (self.names.library.as_str(), self.substitutions().collect());
        File { library, is_abstract: self.is_abstract(), kinds }.to_string()
    }

    pub fn substitutions(&self) -> impl Iterator<Item = Substitution<'_>> {
        self.calculus.function_groups.iter().flat_map(move |group| {
            group.iter().filter_map(move |id| self.substitution_by(*id, group))
        })
    }

    /// `None` also where a name could change though nothing is put in: with two kinds of variable,
    /// or two binders in one constructor.
    fn substitution_by(&self, id: FnId, group: &[FnId]) -> Option<Substitution<'_>> {
        let (calculus, names) = (&*self.calculus, &self.names);
        let subject = |id: FnId| &calculus[id].variables[0].ty;
        let FnOrigin::Subst(atoms) = &calculus[id].origin else { return None };
        let (&[atom], &Type::Data(data)) = (&atoms[..], subject(id)) else { return None };
        let index = calculus[data]
            .constructors
            .iter()
            .position(|it| it.is_variable && it.fields[0].ty == Type::Atom(atom))?;
        let variable = names.constructor(Ctor::Data(data, index as u32));
        let (mut claims, mut functions) = (String::new(), Vec::new());
        for &member in [id].iter().chain(group.iter().filter(|it| **it != id)) {
            let (ty, free) = (subject(member), self.free_names(atom, subject(member))?);
            if calculus
                .constructors(ty)
                .into_iter()
                .filter_map(|it| calculus.constructor(it))
                .any(|it| it.binders.len() > 1)
            {
                return None;
            }
            let (subst, free) = (names.function(member), names.function(free));
            claims += &format!(
                "(forall e' : {}, size_of e' < bound' -> forall sigma',\n  Binders.untouched {variable} sigma' ({free} e') -> {subst} e' sigma' = e') /\\\n",
                names.ty(ty)
            );
            functions.extend([subst.to_owned(), free.to_owned()]);
            if !matches!(ty, Type::Data(_)) {
                functions.extend([format!("{subst}_with"), format!("{free}_with")]);
            }
        }
        Some(Substitution {
            subst: names.function(id),
            free: names.function(self.free_names(atom, subject(id))?),
            variable,
            claims: indent(&(claims + "True")),
            functions: filled(functions.into_iter(), ""),
        })
    }

    fn free_names(&self, atom: AtomId, ty: &Type) -> Option<FnId> {
        self.calculus.function_ids().find(|id| {
            let function = &self.calculus[*id];
            matches!(function.origin, FnOrigin::FreeNames(it) if it == atom)
                && function.variables[0].ty == *ty
        })
    }
}
