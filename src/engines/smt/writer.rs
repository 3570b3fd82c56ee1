//! Builds terms, and notes the declarations that they need.

use super::symbols::{Namespace, Symbols};
use super::syntax::{
    Binder, Builtin, Kind, Node, Op, Operation, Quantified, Quantifier, Sort, Term,
};
use super::triggers::{self, Direction};
use super::unit::{Style, Unit};
use obligato_core::ir::{Calculus, Ctor, Type, VarId, Variable};
use rustc_hash::FxHashMap;

pub struct Writer<'a> {
    pub calculus: &'a Calculus,
    pub symbols: &'a Symbols,
    pub style: Style,
    pub needs: Vec<Unit>,
    /// The variables of the assertion that is being built. No two have one name, so none is ever captured.
    pub names: Namespace,
    /// Whether a quantifier of a formula has been written.
    pub quantifies: bool,
    /// Whether a variable that an equation in an `exists` gives a value is replaced by that value.
    pub solves_equations: bool,
    /// The types at which the solver may have to find a witness.
    pub sought: Vec<Type>,
    /// Whether to help the solver to the outputs of judgments, which doubles the text of their rules.
    pub infers: bool,
}

/// What the variables of one function, rule, lemma or case stand for.
pub struct Scope<'a> {
    pub variables: &'a [Variable],
    pub values: FxHashMap<VarId, Term>,
    /// Values to try for quantified variables.
    pub hints: Vec<(VarId, Term)>,
}

impl<'a> Scope<'a> {
    /// With `values` for the first variables.
    pub fn new(variables: &'a [Variable], values: impl IntoIterator<Item = Term>) -> Self {
        Scope { variables, values: (0..).map(VarId).zip(values).collect(), hints: Vec::new() }
    }

    pub fn set(&mut self, var: VarId, value: Term) {
        self.values.insert(var, value);
    }
}

/// The `Int` that `ctor` makes of a number, which is also the number that it made an `Int` of.
pub fn signed(ctor: Ctor, number: Term) -> Term {
    if matches!(ctor, Ctor::Data(_, 0)) { number } else { number.complement() }
}

impl<'a> Writer<'a> {
    pub fn new(calculus: &'a Calculus, symbols: &'a Symbols, style: Style) -> Self {
        Writer {
            calculus,
            symbols,
            style,
            needs: Vec::new(),
            names: Namespace::default(),
            quantifies: false,
            solves_equations: false,
            sought: Vec::new(),
            infers: false,
        }
    }

    pub fn need(&mut self, unit: Unit) {
        if self.needs.last() != Some(&unit) {
            self.needs.push(unit);
        }
    }

    pub fn sort(&mut self, ty: &Type) -> Sort {
        if *ty != Type::Nat {
            self.need(Unit::Sort(ty.clone()));
        }
        self.symbols.sort(ty)
    }

    pub fn fresh(&mut self, name: &str) -> String {
        format!("?{}", self.names.claim(name))
    }

    pub fn binder(&mut self, name: &str, ty: &Type) -> Binder {
        Binder { name: self.fresh(name), sort: self.sort(ty) }
    }

    pub fn binders(&mut self, variables: &[Variable]) -> Vec<Binder> {
        variables.iter().map(|it| self.binder(&it.name, &it.ty)).collect()
    }

    /// A variable for a value that is inside another.
    pub fn stored_binder(&mut self, name: &str, ty: &Type) -> Binder {
        self.need(Unit::Sort(ty.clone()));
        Binder { name: self.fresh(name), sort: self.symbols.stored_sort(ty) }
    }

    /// A variable for each field of `whole`, if `ctor` built it.
    pub fn field_binders(&mut self, ctor: Ctor, whole: &Variable) -> Vec<Binder> {
        let calculus = self.calculus;
        let field = |(index, ty)| {
            let declared = calculus
                .constructor(ctor)
                .and_then(|it| it.fields.get::<usize>(index)?.name.clone());
            self.stored_binder(&declared.unwrap_or_else(|| format!("{}{index}", whole.name)), ty)
        };
        calculus.field_types(ctor, &whole.ty).iter().enumerate().map(field).collect()
    }

    pub fn library(&mut self, ty: &Type, operation: Operation, args: Vec<Term>) -> Term {
        self.need(Unit::Library(ty.clone(), operation));
        Term::apply(self.symbols.library(ty, operation), args)
    }

    /// A value of `ty`, to put inside another.
    pub fn store(&mut self, value: Term, ty: &Type) -> Term {
        self.convert(value, ty, Operation::Value, Operation::Box)
    }

    /// A value of `ty`, taken from inside another.
    pub fn load(&mut self, stored: Term, ty: &Type) -> Term {
        self.convert(stored, ty, Operation::Box, Operation::Value)
    }

    fn convert(
        &mut self,
        term: Term,
        ty: &Type,
        inverse: Operation,
        conversion: Operation,
    ) -> Term {
        if *ty != Type::Nat {
            return term;
        }
        match term.node() {
            Node::Apply(Op::Declared(kind, _), args) if *kind == Kind::Library(inverse) => {
                args[0].clone()
            }
            _ => self.library(ty, conversion, vec![term]),
        }
    }

    /// `ctor` applied to stored fields.
    pub fn construct(&mut self, ctor: Ctor, ty: &Type, fields: Vec<Term>) -> Term {
        self.sort(ty);
        Term::apply(self.symbols.constructor(ctor, ty), fields)
    }

    /// Whether `ctor` built `value`.
    pub fn is_built_by(&mut self, value: &Term, ctor: Ctor, ty: &Type) -> Term {
        match (ctor, value.as_constructor()) {
            (Ctor::True, _) => value.clone(),
            (Ctor::False, _) => value.clone().negated(),
            (Ctor::Zero, _) => value.clone().equals(Term::number(0)),
            (Ctor::Succ, _) => value.is_positive(),
            (Ctor::Tuple, _) => Term::truth(true),
            (Ctor::Data(_, 0), _) if self.symbols.is_integer(ty) => value.is_natural(),
            _ if self.symbols.is_integer(ty) => value.is_natural().negated(),
            (Ctor::Data(data, _), _) if self.calculus[data].constructors.len() == 1 => {
                Term::truth(true)
            }
            (_, Some((built, _))) => Term::truth(built == ctor),
            _ => Term::apply(self.symbols.tester(ctor, ty), vec![value.clone()]),
        }
    }

    /// The field of type `field_type` of a value that `ctor` built.
    pub fn field(
        &mut self,
        value: &Term,
        ctor: Ctor,
        ty: &Type,
        index: usize,
        field_type: &Type,
    ) -> Term {
        if ctor == Ctor::Succ {
            return Term::builtin(Builtin::Sub, [value.clone(), Term::number(1)]);
        }
        if self.symbols.is_integer(ty) {
            return signed(ctor, value.clone());
        }
        let stored = match value.as_constructor().filter(|it| it.0 == ctor) {
            Some((_, fields)) => fields[index].clone(),
            None => Term::apply(self.symbols.selector(ctor, ty, index), vec![value.clone()]),
        };
        self.load(stored, field_type)
    }

    pub fn for_all(&self, binders: Vec<Binder>, body: Term, weight: Option<u32>) -> Term {
        self.quantify(Quantifier::Forall, binders, body, weight)
    }

    pub fn for_some(&self, binders: Vec<Binder>, body: Term) -> Term {
        self.quantify(Quantifier::Exists, binders, body, None)
    }

    /// Every type has a value, so a variable that is not used can go.
    fn quantify(
        &self,
        quantifier: Quantifier,
        mut binders: Vec<Binder>,
        body: Term,
        weight: Option<u32>,
    ) -> Term {
        binders.retain(|it| body.mentions(it));
        let triggers = match self.style {
            // Only a weight keeps an equation that goes both ways in bounds.
            Style::Axioms if weight.is_some() => {
                triggers::choose(&binders, &body, Direction::BothWays)
            }
            Style::Axioms => triggers::choose(&binders, &body, Direction::LeftToRight),
            Style::Definitions => Vec::new(),
        };
        Term::quantified(Quantified { quantifier, binders, body, triggers, weight })
    }
}
