//! Shorthands for stating the axioms of one operation. They note what the axioms mention.

use super::super::symbols::Symbols;
use super::super::syntax::{Binder, Builtin, Command, Layout, Op, Operation, Sort, Term};
use super::super::unit::{Chunk, Unit};
use obligato_core::ir::{Ctor, Type};
use std::cell::RefCell;

pub struct Axioms<'a> {
    symbols: &'a Symbols,
    symbol: Op,
    /// The types that the axioms may speak of, in the order in which they are to be declared.
    types: Vec<Type>,
    /// The unit behind each symbol that was built. Only those that are asserted are needed.
    units: RefCell<Vec<(Op, Unit)>>,
    variables: RefCell<Vec<Binder>>,
    /// The sorts in the signature and of the variables that are bound.
    sorts: RefCell<Vec<Sort>>,
    asserted: RefCell<Vec<Term>>,
    chunk: RefCell<Chunk>,
}

/// The symbols of one type.
pub struct At<'a> {
    axioms: &'a Axioms<'a>,
    ty: Type,
}

impl<'a> Axioms<'a> {
    pub fn new(symbols: &'a Symbols, ty: &Type, operation: Operation) -> Self {
        let mut types = vec![ty.clone()];
        types.extend(ty.arguments().first().map(|&member| member.clone()));
        types.extend(ty.element().map(|member| member.list()));
        if let Type::Map(key, value) = ty {
            types.extend([(**value).clone(), value.option(), key.set(), key.pair(value)]);
        }
        let (units, variables, sorts, asserted, chunk) = Default::default();
        let symbol = symbols.library(ty, operation);
        Axioms { symbols, symbol, types, units, variables, sorts, asserted, chunk }
    }

    pub fn at(&'a self, ty: &Type) -> At<'a> {
        At { axioms: self, ty: ty.clone() }
    }

    pub fn variable(&self, name: &str, sort: Sort) -> Term {
        self.variables.borrow_mut().push(Binder { name: name.to_owned(), sort });
        Term::variable(name)
    }

    pub fn signature<const N: usize>(&self, arguments: [Sort; N], result: Sort) {
        for sort in arguments.iter().chain([&result]) {
            match sort {
                Sort::Array(parts) => self.sorts.borrow_mut().extend_from_slice(&**parts),
                _ => self.sorts.borrow_mut().push(sort.clone()),
            }
        }
        let declaration = Command::DeclareFun(self.symbol.clone(), arguments.into(), result);
        self.chunk.borrow_mut().declaration.push(declaration);
    }

    /// Asserts `body` for all values of `variables`: once for each trigger, so that Z3 puts none off.
    pub fn assert<const N: usize>(&self, variables: [&Term; N], triggers: &[&[&Term]], body: Term) {
        let known = self.variables.borrow();
        let binder = |variable: &&Term| known.iter().find(|it| it.term() == **variable).cloned();
        let binders: Vec<Binder> = variables.iter().filter_map(binder).collect();
        self.sorts.borrow_mut().extend(binders.iter().map(|it| it.sort.clone()));
        let mut asserted = self.asserted.borrow_mut();
        for trigger in triggers {
            let trigger: Vec<Term> = trigger.iter().copied().cloned().collect();
            asserted.extend(trigger.iter().cloned());
            let axiom = Term::axiom(binders.clone(), vec![trigger], body.clone(), None);
            self.chunk.borrow_mut().axioms.push(Command::Assert(axiom, Layout::Compact));
        }
        asserted.push(body);
    }

    /// Asserts a formula with no variables.
    pub fn assert_closed(&self, formula: Term) {
        self.assert([], &[&[]], formula);
    }

    pub fn finish(self) -> Chunk {
        let asserted = self.asserted.into_inner();
        let is_used = |op: &Op| asserted.iter().any(|it| it.contains(&|it| it.op() == Some(op)));
        let units = self.units.into_inner().into_iter();
        let used: Vec<Unit> = units.filter(|(op, _)| is_used(op)).map(|(_, unit)| unit).collect();
        let mut needs = Vec::new();
        for ty in self.types {
            let operation = |unit: &Unit| match unit {
                Unit::Library(at, operation) if *at == ty => Some(*operation),
                _ => None,
            };
            let mut operations: Vec<Operation> = used.iter().filter_map(operation).collect();
            operations.sort();
            let is_needed = !operations.is_empty()
                || used.contains(&Unit::Sort(ty.clone()))
                || ty != Type::Bool && self.sorts.borrow().contains(&self.symbols.stored_sort(&ty));
            needs.extend(operations.into_iter().map(|it| Unit::Library(ty.clone(), it)));
            needs.extend(is_needed.then_some(Unit::Sort(ty)));
        }
        Chunk { needs, ..self.chunk.into_inner() }
    }
}

impl At<'_> {
    pub fn sort(&self) -> Sort {
        self.axioms.symbols.stored_sort(&self.ty)
    }

    pub fn call<const N: usize>(&self, operation: Operation, args: [&Term; N]) -> Term {
        let symbol = self.axioms.symbols.library(&self.ty, operation);
        self.apply(symbol, Unit::Library(self.ty.clone(), operation), args)
    }

    pub fn make<const N: usize>(&self, ctor: Ctor, fields: [&Term; N]) -> Term {
        let symbol = self.axioms.symbols.constructor(ctor, &self.ty);
        self.apply(symbol, Unit::Sort(self.ty.clone()), fields)
    }

    pub fn test(&self, ctor: Ctor, value: &Term) -> Term {
        self.apply(self.axioms.symbols.tester(ctor, &self.ty), Unit::Sort(self.ty.clone()), [value])
    }

    pub fn field(&self, ctor: Ctor, index: usize, value: &Term) -> Term {
        let symbol = self.axioms.symbols.selector(ctor, &self.ty, index);
        self.apply(symbol, Unit::Sort(self.ty.clone()), [value])
    }

    /// That a set or a map is the one that its array stands for.
    pub fn is_of_its_members(&self, value: &Term) -> Term {
        equal(&self.call(Operation::Of, [&self.call(Operation::Members, [value])]), value)
    }

    fn apply<const N: usize>(&self, symbol: Op, unit: Unit, args: [&Term; N]) -> Term {
        self.axioms.units.borrow_mut().push((symbol.clone(), unit));
        Term::apply(symbol, args.map(Term::clone).into())
    }
}

pub fn builtin<const N: usize>(builtin: Builtin, args: [&Term; N]) -> Term {
    Term::builtin(builtin, args.map(Term::clone))
}

pub fn equal(left: &Term, right: &Term) -> Term {
    builtin(Builtin::Equal, [left, right])
}

pub fn implies(premise: &Term, conclusion: &Term) -> Term {
    builtin(Builtin::Implies, [premise, conclusion])
}

pub fn and<const N: usize>(parts: [&Term; N]) -> Term {
    builtin(Builtin::And, parts)
}

pub fn or(left: &Term, right: &Term) -> Term {
    builtin(Builtin::Or, [left, right])
}

pub fn not(formula: &Term) -> Term {
    builtin(Builtin::Not, [formula])
}

/// `if test { then } else { otherwise }`, on numerals.
pub fn count(test: &Term, then: u64, otherwise: u64) -> Term {
    builtin(Builtin::Ite, [test, &Term::number(then), &Term::number(otherwise)])
}
