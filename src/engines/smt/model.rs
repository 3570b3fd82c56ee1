//! Reads values out of Z3's model. It goes by names, since versions of Z3 number their kinds of
//! term differently.

use super::script::{Queries, Query};
use super::symbols::Symbols;
use super::syntax::{Op, Operation};
use super::unit::Unit;
use obligato_core::ir::{Calculus, Ctor, Expr, ExprKind, Prim, Type, Value};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use z3::ast::{Ast, Dynamic};
use z3::{FuncDecl, Model};

/// A model shares its terms, and a value does not. No more nodes than this are read from one.
const MOST_NODES: usize = 250_000;

struct Reader<'a> {
    calculus: &'a Calculus,
    symbols: &'a Symbols,
    model: &'a Model,
    declared: FxHashMap<String, FuncDecl>,
    /// The name for each of Z3's elements of an atom type.
    names: FxHashMap<String, String>,
    /// The names that the query itself has.
    literals: Vec<&'a str>,
    nodes_left: usize,
}

/// The lemma's parameters in a model of one of its cases.
pub fn counterexample(queries: &Queries, query: &Query, model: &Model) -> Option<Vec<Value>> {
    let (calculus, symbols) = (queries.encoder.calculus, &queries.encoder.symbols);
    let declared = model.iter().map(|it| (it.name(), it)).collect();
    let mut reader = Reader {
        calculus,
        symbols,
        model,
        declared,
        names: FxHashMap::default(),
        literals: Vec::new(),
        nodes_left: MOST_NODES,
    };
    for unit in &queries.units {
        if let Unit::Literal(ty, name) = unit {
            let element = reader.apply(&symbols.literal(ty, name), &[]);
            reader.names.extend(element.map(|it| (it.to_string(), name.clone())));
            reader.literals.push(name);
        }
    }
    let parameters = query.constants.iter().zip(query.case.parameters());
    let values = parameters.map(|(constant, parameter)| match reader.apply(constant, &[]) {
        Some(term) => reader.value(&term, &parameter.ty),
        None => reader.any(&parameter.ty, &mut Vec::new()),
    });
    let values: Vec<Value> = values.collect::<Option<_>>()?;
    query.case.instance.iter().map(|expr| instance(expr, &values)).collect()
}

/// A parameter of the lemma, which a case gives as a constructor of its own variables.
fn instance(expr: &Expr, values: &[Value]) -> Option<Value> {
    let parts =
        |parts: &[Expr]| parts.iter().map(|it| instance(it, values)).collect::<Option<Vec<_>>>();
    match &expr.kind {
        ExprKind::Var(var) => values.get(var.index()).cloned(),
        ExprKind::Nat(number) => Some(Value::Nat(*number)),
        ExprKind::Make(ctor, fields) => Some(make(*ctor, parts(fields)?)),
        ExprKind::Prim(Prim::Add, terms) => match parts(terms)?[..] {
            [Value::Nat(left), Value::Nat(right)] => left.checked_add(right).map(Value::Nat),
            _ => None,
        },
        _ => None,
    }
}

fn make(ctor: Ctor, fields: Vec<Value>) -> Value {
    match (ctor, fields.as_slice()) {
        (Ctor::Zero, _) => Value::Nat(0),
        (Ctor::Nil, _) => Value::List(Vec::new()),
        (Ctor::Cons, [head, Value::List(tail)]) => {
            Value::List([head].into_iter().chain(tail).cloned().collect())
        }
        _ => Value::Make(ctor, fields),
    }
}

fn head(term: &Dynamic) -> Option<String> {
    Some(term.safe_decl().ok()?.name())
}

impl Reader<'_> {
    fn apply(&self, symbol: &Op, args: &[&dyn Ast]) -> Option<Dynamic> {
        self.model.eval(&self.declared.get(&symbol.name())?.apply(args), true)
    }

    fn view(&self, ty: &Type, operation: Operation, term: &Dynamic) -> Option<Dynamic> {
        self.apply(&self.symbols.library(ty, operation), &[term])
    }

    fn value(&mut self, term: &Dynamic, ty: &Type) -> Option<Value> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        match ty {
            Type::Nat => term.to_string().parse().ok().map(Value::Nat),
            Type::Data(data) if self.symbols.is_integer(ty) => {
                let text = term.to_string();
                let (index, number) = match text.strip_prefix("(- ") {
                    Some(rest) => {
                        (1, rest.trim_end_matches(')').parse::<u64>().ok()?.checked_sub(1)?)
                    }
                    None => (0, text.parse().ok()?),
                };
                Some(Value::Make(Ctor::Data(*data, index), vec![Value::Nat(number)]))
            }
            Type::Atom(_) => Some(self.name(term.to_string())),
            Type::Set(_) | Type::Map(..) => Some(self.collection(term, ty)),
            _ => {
                let head = head(term)?;
                let mut ctors = self.calculus.constructors(ty).into_iter();
                let ctor = ctors.find(|&ctor| self.symbols.constructor(ctor, ty).name() == head)?;
                let fields = term.children().into_iter().zip(self.calculus.field_types(ctor, ty));
                Some(make(
                    ctor,
                    fields.map(|(field, ty)| self.stored(&field, &ty)).collect::<Option<_>>()?,
                ))
            }
        }
    }

    fn stored(&mut self, term: &Dynamic, ty: &Type) -> Option<Value> {
        match ty {
            Type::Nat => self
                .view(ty, Operation::Value, term)
                .map_or(Some(Value::Nat(0)), |it| self.value(&it, ty)),
            _ => self.value(term, ty),
        }
    }

    /// The entries that the model lists. What it says of all other keys is left out.
    fn collection(&mut self, term: &Dynamic, ty: &Type) -> Value {
        let (key_type, entry_type) = match ty {
            Type::Map(key, value) => ((**key).clone(), value.option()),
            _ => (ty.element().unwrap_or(Type::Bool), Type::Bool),
        };
        let mut entries = BTreeMap::new();
        let mut array = self.view(ty, Operation::Members, term);
        while let Some(store) = array.take().filter(|it| head(it).as_deref() == Some("store")) {
            if let [rest, key, entry] = store.children().as_slice() {
                if let (Some(key), Some(entry)) =
                    (self.stored(key, &key_type), self.value(entry, &entry_type))
                {
                    entries.entry(key).or_insert(entry);
                }
                array = Some(rest.clone());
            }
        }
        let present = entries.into_iter().filter_map(|(key, entry)| match entry {
            Value::Make(Ctor::Some, mut value) => Some((key, value.pop()?)),
            Value::Make(Ctor::True, _) => Some((key, entry)),
            _ => None,
        });
        match ty {
            Type::Map(..) => Value::Map(present.collect()),
            _ => Value::Set(present.map(|(key, _)| key).collect()),
        }
    }

    fn name(&mut self, element: String) -> Value {
        let mut name = format!("x{}", self.names.len());
        while self.literals.contains(&name.as_str()) {
            name.push('_');
        }
        Value::Atom(self.names.entry(element).or_insert(name).clone())
    }

    /// Some value of `ty`, for a variable that the model leaves free.
    fn any(&mut self, ty: &Type, within: &mut Vec<Type>) -> Option<Value> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        match ty {
            Type::Atom(_) => Some(Value::Atom("x".into())),
            Type::Set(_) => Some(Value::Set(Default::default())),
            Type::Map(..) => Some(Value::Map(Default::default())),
            _ if within.contains(ty) => None,
            _ => {
                within.push(ty.clone());
                let value = self.calculus.constructors(ty).into_iter().find_map(|ctor| {
                    let fields = self.calculus.field_types(ctor, ty);
                    Some(make(
                        ctor,
                        fields.iter().map(|it| self.any(it, within)).collect::<Option<_>>()?,
                    ))
                });
                within.pop();
                value
            }
        }
    }
}
