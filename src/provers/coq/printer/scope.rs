//! The variables in scope, and types as Coq writes them.

use super::calls::{Defining, Recursion};
use super::names::Names;
use crate::provers::common::namespace::Locals;
use crate::provers::coq::syntax::{Binder, Term};
use obligato_core::ir::{Calculus, JudgmentId, Type, VarId, Variable};

/// Translates the expressions and formulas of one function, rule, lemma or case.
pub struct Scope<'a> {
    pub calculus: &'a Calculus,
    pub names: &'a Names,
    pub variables: &'a [Variable],
    /// What each variable that is in scope is printed as.
    pub values: Vec<Option<Term>>,
    locals: Locals,
    /// In the body of a recursive function, how the calls within its group are made.
    pub(super) recursion: Option<Recursion<'a>>,
    pub(super) defining: Option<Defining<'a>>,
    /// Inside a `match`: whether it and those within it are written as tests.
    pub(super) by_tests: Option<bool>,
    /// How many copies there are of the expression being printed, if matches are written by tests.
    pub(super) copies: usize,
    /// In an induction principle, the judgments that come with their motive.
    pub with_motives: &'a [JudgmentId],
}

impl<'a> Scope<'a> {
    pub fn new(calculus: &'a Calculus, names: &'a Names, variables: &'a [Variable]) -> Self {
        let (values, locals) = (vec![None; variables.len()], Locals::default());
        Scope {
            calculus,
            names,
            variables,
            values,
            locals,
            recursion: None,
            defining: None,
            by_tests: None,
            copies: 1,
            with_motives: &[],
        }
    }

    /// A local name that hides no other.
    pub fn fresh(&mut self, wanted: &str) -> String {
        self.locals.fresh(&self.names.globals, wanted)
    }

    pub fn bind(&mut self, var: VarId) -> String {
        self.bind_all(&[var]);
        self.name(var)
    }

    pub fn bind_all(&mut self, vars: &[VarId]) {
        for var in vars {
            let name = self.fresh(&self.variables[var.index()].name);
            self.set(*var, Term::name(name));
        }
    }

    /// Binds the first `count` variables.
    pub fn bind_first(&mut self, count: usize) -> Vec<String> {
        (0..count as u32).map(|index| self.bind(VarId(index))).collect()
    }

    pub fn set(&mut self, var: VarId, value: Term) {
        self.values[var.index()] = Some(value);
    }

    pub fn value(&self, var: VarId) -> Term {
        self.values[var.index()].clone().unwrap_or_else(Term::hole)
    }

    /// That of a variable that is bound.
    pub fn name(&self, var: VarId) -> String {
        self.value(var).as_name().unwrap_or("_").to_owned()
    }

    /// The names that `translate` binds go out of scope after it.
    pub fn nested<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.locals.depth();
        let translated = translate(self);
        self.locals.truncate(depth);
        translated
    }

    /// `(a b : T) (c : U)`, for variables that are bound.
    pub fn binders(&self, vars: impl IntoIterator<Item = VarId>) -> Vec<Binder> {
        let typed = |var: VarId| (self.name(var), &self.variables[var.index()].ty);
        self.names.binders(vars.into_iter().map(typed))
    }

    pub fn first_binders(&self, count: usize) -> Vec<Binder> {
        self.binders((0..count as u32).map(VarId))
    }

    /// `term`, with its type if Coq could not tell it.
    pub fn pinned(&self, term: Term, ty: &Type) -> Term {
        if term.is_typed { term } else { term.cast(self.names.ty(ty)) }
    }
}

impl Names {
    pub fn ty(&self, ty: &Type) -> Term {
        let arguments: Vec<Term> = ty.arguments().into_iter().map(|it| self.ty(it)).collect();
        let head = match ty {
            Type::Bool => "bool",
            Type::Nat => "nat",
            Type::Atom(atom) => &self.atoms[atom.index()],
            Type::Abstract(id) => &self.abstracts[id.index()],
            Type::Data(data) => self.data(*data),
            Type::Option(_) => "option",
            Type::List(_) => "list",
            Type::Set(_) => "fset",
            Type::Map(..) => "fmap",
            Type::Tuple(_) => return Term::product(arguments),
        };
        Term::apply(head, arguments)
    }

    /// `A -> B -> result`.
    pub fn arrow(&self, parameters: &[Variable], result: Term) -> Term {
        Term::arrow(parameters.iter().map(|it| self.ty(&it.ty)).collect(), result)
    }

    /// Neighbours of one type share a binder.
    pub fn binders<'t>(&self, typed: impl IntoIterator<Item = (String, &'t Type)>) -> Vec<Binder> {
        let (mut binders, mut last): (Vec<Binder>, _) = (Vec::new(), None);
        for (name, ty) in typed {
            match binders.last_mut().filter(|_| last == Some(ty)) {
                Some(binder) => binder.names.push(name),
                None => binders.push(Binder::new(name, self.ty(ty))),
            }
            last = Some(ty);
        }
        binders
    }
}
