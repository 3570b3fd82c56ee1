//! One function: its parameters, its body, and its `Definition`.

use super::Printer;
use super::calls::Recursion;
use crate::provers::common::recursion::Member;
use crate::provers::coq::syntax::{Binder, Sentence, Signature, Term, Unfolding};
use obligato_core::ir::{Body, FnId, FnOrigin};

/// A function or a predicate with its parameters named and its body translated.
pub struct Translated<'a> {
    pub id: Member,
    pub doc: &'a str,
    /// The parameters that it recurs on, in lexicographic order.
    pub levels: &'a [usize],
    pub is_table: bool,
    pub name: &'a str,
    pub parameters: Vec<String>,
    pub binders: Vec<Binder>,
    pub result: Term,
    pub body: Term,
}

impl Translated<'_> {
    pub fn signature(&self) -> Signature {
        Signature::new(self.name, self.binders.clone(), self.result.clone()).documented(self.doc)
    }

    /// The parameter at this level of its lexicographic order.
    pub fn decreasing(&self, level: usize) -> &str {
        self.levels.get(level).map_or("", |index| &self.parameters[*index])
    }

    /// `head`, applied to the parameters.
    pub fn applied(&self, head: Term) -> Term {
        head.applied_to(self.parameters.iter().map(Term::name))
    }

    pub fn definition(&self, body: Term) -> Sentence {
        let definition = Sentence::definition(self.signature(), body);
        if !self.is_table {
            return definition;
        }
        // Otherwise `simpl` would put a whole row in the place of a call.
        let unfolding = Unfolding::OnConstructors(self.parameters.len());
        Sentence::Lines(vec![definition, Sentence::Arguments(self.name.to_owned(), unfolding)])
    }
}

impl Printer<'_> {
    /// Whether it has a definition of its own: it is neither abstract nor printed in place.
    pub fn is_defined(&self, id: FnId) -> bool {
        !matches!(self.calculus[id].origin, FnOrigin::Field(..))
            && !matches!(self.calculus[id].body, Body::Abstract)
            && !self.names.function(id).is_empty()
    }

    pub(super) fn type_of(&self, id: Member) -> Term {
        let result = match id {
            Member::Function(id) => self.names.ty(&self.calculus[id].result),
            Member::Predicate(_) => Term::name("Prop"),
        };
        self.names.arrow(id.parameters(&self.calculus), result)
    }

    /// With no `recursion`, every call is to the function's plain name.
    pub fn function(&self, id: FnId, recursion: Option<Recursion>) -> Translated<'_> {
        let function = &self.calculus[id];
        let mut scope = self.scope(&function.variables);
        scope.recursion = recursion;
        let parameters = scope.bind_first(function.arity);
        let binders = scope.first_binders(function.arity);
        let body = match &function.body {
            Body::Expr(body) => scope.expr(body),
            Body::Table(entries) => self.table(function, &parameters, entries),
            Body::Abstract => Term::hole(),
        };
        let (name, result) = (self.names.function(id), self.names.ty(&function.result));
        Translated {
            id: Member::Function(id),
            doc: &function.info.doc,
            levels: &function.decreasing,
            is_table: matches!(function.body, Body::Table(_)),
            name,
            parameters,
            binders,
            result,
            body,
        }
    }
}
