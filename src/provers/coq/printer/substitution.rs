//! `Substitution.v`: the basic lemmas of substitution.

use super::Printer;
use super::term::{filled, indent};
use crate::provers::common::substitution;
use askama::Template;
use obligato_core::ir::Type;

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
        substitution::with_lemmas(&self.calculus).into_iter().map(|it| self.lemmas_of(&it))
    }

    fn lemmas_of(&self, kind: &substitution::Substitution) -> Substitution<'_> {
        let (names, variable) = (&self.names, self.names.constructor(kind.variable));
        let (mut claims, mut functions) = (String::new(), Vec::new());
        for member in &kind.members {
            let (subst, free) = (names.function(member.subst), names.function(member.free_names));
            claims += &format!(
                "(forall e' : {}, size_of e' < bound' -> forall sigma',\n  Binders.untouched {variable} sigma' ({free} e') -> {subst} e' sigma' = e') /\\\n",
                names.ty(member.ty)
            );
            functions.extend([subst.to_owned(), free.to_owned()]);
            if !matches!(member.ty, Type::Data(_)) {
                functions.extend([format!("{subst}_with"), format!("{free}_with")]);
            }
        }
        Substitution {
            subst: names.function(kind.members[0].subst),
            free: names.function(kind.members[0].free_names),
            variable,
            claims: indent(&(claims + "True")),
            functions: filled(functions.into_iter(), ""),
        }
    }
}
