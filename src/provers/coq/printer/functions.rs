//! One function: its parameters, its body, and its `Definition`.

use super::Printer;
use super::calls::Recursion;
use crate::provers::coq::syntax::{Binder, Sentence, Signature, Term, Unfolding};
use obligato_core::ir::{Body, FnId, Function};

/// A function with its parameters named and its body translated.
pub struct Translated<'a> {
    pub id: FnId,
    pub function: &'a Function,
    pub name: &'a str,
    pub parameters: Vec<String>,
    pub binders: Vec<Binder>,
    pub result: Term,
    pub body: Term,
}

impl Translated<'_> {
    pub fn signature(&self) -> Signature {
        Signature::new(self.name, self.binders.clone(), self.result.clone())
            .documented(&self.function.info.doc)
    }

    /// The parameter at this level of its lexicographic order.
    pub fn decreasing(&self, level: usize) -> &str {
        self.function.decreasing.get(level).map_or("", |index| &self.parameters[*index])
    }

    /// `head`, applied to the parameters.
    pub fn applied(&self, head: Term) -> Term {
        head.applied_to(self.parameters.iter().map(Term::name))
    }

    pub fn definition(&self, body: Term) -> Sentence {
        let definition = Sentence::definition(self.signature(), body);
        if !matches!(self.function.body, Body::Table(_)) {
            return definition;
        }
        // Otherwise `simpl` would put a whole row in the place of a call.
        let unfolding = Unfolding::OnConstructors(self.parameters.len());
        Sentence::Lines(vec![definition, Sentence::Arguments(self.name.to_owned(), unfolding)])
    }
}

impl Printer<'_> {
    /// With no `recursion`, every call is to the function's plain name.
    pub(super) fn function(&self, id: FnId, recursion: Option<Recursion>) -> Translated<'_> {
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
        Translated { id, function, name, parameters, binders, result, body }
    }
}
