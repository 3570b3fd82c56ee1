//! `Substitution.v`: the basic lemmas of substitution, or else the general `theory`.

mod claims;
mod corollaries;
mod patterns;
mod theory;

use super::Printer;
use crate::provers::common::substitution::{self, Substitution, Theory};
use crate::provers::coq::syntax::{Binder, Keyword, Operator, Sentence, Signature, Term};
use askama::Template;
use obligato_core::ir::Type;

#[derive(Template)]
#[template(path = "coq/Substitution.v", escape = "none")]
struct File<'a> {
    library: &'a str,
    is_abstract: bool,
    kinds: Vec<Kind<'a>>,
}

/// Substitution for one kind of variable.
struct Kind<'a> {
    subst: &'a str,
    free: &'a str,
    variable: &'a str,
    /// That it changes nothing, for each type that the recursion goes through.
    by_size: Sentence,
    /// What must be unfolded to see one step of it.
    functions: Vec<String>,
}

impl Printer<'_> {
    pub fn has_substitution_lemmas(&self) -> bool {
        !substitution::with_lemmas(&self.calculus).is_empty()
            || Theory::of(&self.calculus).is_some()
    }

    pub fn substitution(&self) -> String {
        if let Some(theory) = Theory::of(&self.calculus) {
            return theory::file(self, &theory);
        }
        let kinds =
            substitution::with_lemmas(&self.calculus).iter().map(|it| self.kind(it)).collect();
        File { library: &self.names.library, is_abstract: self.is_abstract(), kinds }.to_string()
    }

    fn kind(&self, substitution: &Substitution) -> Kind<'_> {
        let (names, variable) = (&self.names, self.names.constructor(substitution.variable));
        let [term, sigma, bound] = ["e'", "sigma'", "bound'"].map(Term::name);
        let (mut claims, mut functions) = (Vec::new(), Vec::new());
        for member in &substitution.members {
            let (subst, free) = (names.function(member.subst), names.function(member.free_names));
            let arguments = [Term::name(variable), sigma.clone(), Term::apply(free, [&term])];
            let same = Term::apply(subst, [&term, &sigma]).infix(Operator::Equal, term.clone());
            let claim = Term::arrow(vec![Term::apply("Binders.untouched", arguments)], same);
            let claim = Term::forall(vec![Binder::untyped("sigma'")], claim);
            let is_small = Term::apply("size_of", [&term]).infix(Operator::Less, bound.clone());
            let binders = vec![Binder::new("e'", names.ty(member.ty))];
            claims.push(Term::forall(binders, Term::arrow(vec![is_small], claim)));
            functions.extend([subst.to_owned(), free.to_owned()]);
            if !matches!(member.ty, Type::Data(_)) {
                functions.extend([format!("{subst}_with"), format!("{free}_with")]);
            }
        }
        let all =
            claims.into_iter().rfold(Term::name("True"), |rest, it| it.infix(Operator::And, rest));
        let first = &substitution.members[0];
        let (subst, free) = (names.function(first.subst), names.function(first.free_names));
        let claim = Term::forall(vec![Binder::untyped("bound'")], all);
        let signature = Signature::new(format!("{subst}_by_size"), Vec::new(), claim);
        let by_size = Sentence::Declare(Keyword::Lemma, vec![signature]);
        Kind { subst, free, variable, by_size, functions }
    }
}
