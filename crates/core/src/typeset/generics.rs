//! Instances of generic items, which are shown as they were written: `map(f, xs)`.

use super::Typesetter;
use super::phrase::{Phrase, Role, say};
use super::term::{Level, Term};
use crate::ir::{FnId, FnOrigin, ItemId, Lambda, Type, VarId, Variable};

impl Typesetter<'_> {
    /// `core`, which has something for each parameter of `item`, for its parameters as written.
    /// `function` is given each function argument's name and value, with what that captures.
    fn in_written_order<T>(
        &self,
        item: ItemId,
        core: Vec<T>,
        function: impl Fn(&str, &Lambda, Vec<T>) -> T,
    ) -> Vec<T> {
        let Some(instance) = self.calculus.instance(item) else { return core };
        let mut rest = core.into_iter();
        let mut one =
            |name, it: &Lambda| function(name, it, rest.by_ref().take(it.captures).collect());
        let functions: Vec<T> =
            instance.functions.iter().map(|it| one(&it.name, &it.value)).collect();
        let mut written: Vec<T> = rest.collect();
        for (it, value) in instance.functions.iter().zip(functions) {
            written.insert(it.position.min(written.len()), value);
        }
        written
    }

    /// The `arguments` of a function or a judgment, with the functions that it was given.
    pub(super) fn written_arguments(&self, item: ItemId, arguments: Vec<Term>) -> Vec<Term> {
        self.in_written_order(item, arguments, |_, function, captured| {
            self.lambda(function, captured)
        })
    }

    /// The types of its parameters as written. A function counts as its result.
    pub(super) fn written_types(&self, item: ItemId, parameters: &[Variable]) -> Vec<Type> {
        let types = parameters.iter().map(|it| it.ty.clone()).collect();
        self.in_written_order(item, types, |_, function, _| function.body.ty.clone())
    }

    /// Likewise, as a signature shows them.
    pub(super) fn parameter_types(&self, item: ItemId, parameters: &[Variable]) -> Vec<Phrase> {
        let types = parameters.iter().map(|it| self.ty(&it.ty)).collect();
        let enclosed = |it: &Lambda| say("(").then(self.function_type(it)).say(")").grouped();
        self.in_written_order(item, types, |_, function, _| enclosed(function))
    }

    /// `name: Type` for each parameter of `item` as written, which are `parameters` in the core.
    pub fn declarations(&self, item: ItemId, parameters: &[Variable]) -> Vec<Phrase> {
        let declared = parameters.iter().map(|it| self.declaration(it)).collect();
        self.in_written_order(item, declared, |name, function, _| {
            Phrase::token(Role::Variable, name)
                .say(": ")
                .then(self.function_type(function))
                .grouped()
        })
    }

    fn function_type(&self, function: &Lambda) -> Phrase {
        let parameters = function.parameters().iter().map(|it| self.ty(&it.ty));
        say("").list(parameters, " × ").say(" → ").then(self.ty(&function.body.ty))
    }

    fn lambda(&self, function: &Lambda, captured: Vec<Term>) -> Term {
        let is_written = |id: &FnId| matches!(self.calculus[*id].origin, FnOrigin::Written);
        let takes_functions = |id| {
            self.calculus.instance(ItemId::Function(id)).is_some_and(|it| !it.functions.is_empty())
        };
        if let Some(id) = function.function().filter(is_written).filter(|&it| !takes_functions(it))
        {
            let name = self.calculus.written_name(ItemId::Function(id));
            return Term::closed(self.name(Role::Function, name));
        }
        // The table of a specimen goes by its name, until a value is put for that.
        let is_variable = |term: &&Term| {
            self.variables
                .iter()
                .any(|it| self.name(Role::Variable, &it.name).grouped() == term.phrase)
        };
        if let Some(table) = captured.first().filter(|_| function.is_table).filter(is_variable) {
            return table.clone();
        }
        let aliases = (0..).map(VarId).zip(captured).collect();
        let mut inner = Typesetter { variables: &function.variables, aliases, ..self.clone() };
        inner.avoid_capture();
        let parameters = (function.captures..).take(function.arity);
        let parameters = parameters.map(|at| inner.variable(VarId(at as u32)).phrase);
        let (before, after) = self.pick(("|", "| "), ("λ", ". "));
        let head = say(before).list(parameters, ", ").say(after);
        Term::new(Level::Binder, head.then(inner.expr(&function.body)))
    }
}
