//! The variables in scope, and types as Coq writes them.

use super::names::Names;
use super::recursion::Calls;
use super::term::{Term, filled, indent, level};
use crate::provers::common::namespace::Locals;
use obligato_core::ir::{Calculus, JudgmentId, Type, VarId, Variable};

/// Prints the expressions and formulas of one function, rule, lemma or case.
pub struct Scope<'a> {
    pub calculus: &'a Calculus,
    pub names: &'a Names,
    pub variables: &'a [Variable],
    /// What each variable that is in scope is printed as.
    pub values: Vec<Option<Term>>,
    locals: Locals,
    /// In the body of a recursive function, how the calls within its group are printed.
    pub calls: Option<Calls<'a>>,
    /// In an induction principle, the predicate that goes with each of these judgments.
    pub motives: Vec<(JudgmentId, String)>,
}

impl<'a> Scope<'a> {
    pub fn new(calculus: &'a Calculus, names: &'a Names, variables: &'a [Variable]) -> Self {
        let values = vec![None; variables.len()];
        let (locals, motives) = (Locals::default(), Vec::new());
        Scope { calculus, names, variables, values, locals, calls: None, motives }
    }

    /// A local name that hides no other.
    pub fn fresh(&mut self, wanted: &str) -> String {
        self.locals.fresh(&self.names.globals, wanted)
    }

    pub fn bind(&mut self, var: VarId) -> String {
        let name = self.fresh(&self.variables[var.index()].name);
        self.set(var, Term::atom(&name));
        name
    }

    /// Binds the first `count` variables.
    pub fn bind_first(&mut self, count: usize) -> Vec<String> {
        (0..count as u32).map(|index| self.bind(VarId(index))).collect()
    }

    pub fn set(&mut self, var: VarId, value: Term) {
        self.values[var.index()] = Some(value);
    }

    pub fn value(&self, var: VarId) -> Term {
        self.values[var.index()].clone().unwrap_or_else(|| Term::atom("_"))
    }

    /// The names that `print` binds go out of scope after it.
    pub fn nested<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.locals.depth();
        let printed = print(self);
        self.locals.truncate(depth);
        printed
    }

    /// `(a b : T) (c : U)`, for variables that are bound.
    pub fn binders(&self, vars: impl IntoIterator<Item = VarId>) -> String {
        let typed = |var: VarId| (self.value(var).text, &self.variables[var.index()].ty);
        self.names.binders(vars.into_iter().map(typed))
    }

    pub fn first_binders(&self, count: usize) -> String {
        self.binders((0..count as u32).map(VarId))
    }

    /// `term`, with its type if Coq could not tell it.
    pub fn pinned(&self, term: Term, ty: &Type) -> Term {
        match term.is_typed {
            true => term,
            false => Term::atom(format!("({} : {})", term.within(level::ARROW), self.names.ty(ty))),
        }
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
            Type::Tuple(_) => {
                let parts = arguments.iter().map(|it| it.within(level::APPLICATION));
                return Term::new(parts.collect::<Vec<_>>().join(" * "), level::PRODUCT);
            }
        };
        Term::apply(head, &arguments)
    }

    /// `A -> B -> result`.
    pub fn arrow(&self, parameters: &[Variable], result: &str) -> String {
        parameters.iter().map(|it| format!("{} -> ", self.ty(&it.ty))).collect::<String>() + result
    }

    pub fn binders<'t>(&self, typed: impl IntoIterator<Item = (String, &'t Type)>) -> String {
        let typed: Vec<(String, &Type)> = typed.into_iter().collect();
        let group = |run: &[(String, &Type)]| {
            let names: Vec<&str> = run.iter().map(|(name, _)| name.as_str()).collect();
            format!("({} : {})", names.join(" "), self.ty(run[0].1))
        };
        indent(&filled(typed.chunk_by(|a, b| a.1 == b.1).map(group), ""))
    }
}
