//! The definitions that stand for the language's conveniences: list operations, closures, subsets,
//! contexts, binders, algebras and their laws. All of it is well-typed core.
//!
//! The core has no generics and no higher-order functions. So an operation is monomorphised: it
//! gets one function for each type at which it is used, made on first use and found again by its
//! `Key`. A closure is lambda-lifted into a recursive function of the list and of its captures.

mod builtin;
mod closure;
mod grammar;
mod laws;
mod lists;
mod loops;
mod measure;
mod nameless;
mod names;
mod product;
mod size;
mod subst;
mod tables;

pub use builtin::{arithmetic, number, successor, to_int};
pub use grammar::shape_parts;
pub use laws::laws_of;
pub use loops::Closure;
pub use measure::{Opened, is_smaller, open_loop};
pub use nameless::up_to_renaming;
pub use product::combinations;
pub use tables::{Finite, Tables, least_upper_bounds};

use crate::ir::{
    AlgebraId, AtomId, Body, Builtin, Calculus, Ctor, DataId, Expr, FnId, FnOrigin, Frame,
    Function, Info, JudgmentId, ListOp, LoopKind, Nominal, Operation, Pattern, Type,
};
use crate::source::Span;
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// A calculus under construction, which generates each helper function once.
#[derive(Clone, Default)]
pub struct Lowering {
    pub calculus: Calculus,
    /// The names of functions and judgments, written ones included.
    pub taken: FxHashSet<String>,
    generated: FxHashMap<Key, Vec<FnId>>,
    /// The key of each generated function that [`Self::forget_since`] may drop.
    log: Vec<(Key, FnId)>,
    closures: FxHashMap<JudgmentId, JudgmentId>,
    /// What [`Self::variable_constructor`] has found.
    variable_constructors: RefCell<FxHashMap<AtomId, Option<(Ctor, Type)>>>,
    /// What [`Self::renamable`] has found.
    renamable: RefCell<FxHashMap<AtomId, Vec<AtomId>>>,
    /// For a type, the declared types whose values can hold one of its own.
    holders: RefCell<FxHashMap<Type, FixedBitSet>>,
}

/// What a generated function is for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    List(ListOp, Vec<Type>),
    Loop(LoopKind, Vec<Type>),
    Field(DataId, usize),
    Operation(AlgebraId, Operation),
    Names { free_only: bool, atom: AtomId, of: Type },
    Subst(Vec<AtomId>, Type),
    Pattern(&'static str, AtomId, Type),
    Builtin(Builtin, Vec<Type>),
    Nominal(Nominal, Vec<Type>),
    Helper(&'static str, Vec<AtomId>),
}

/// What a generated function looks like from outside.
struct Signature<'a> {
    name: String,
    parameters: Vec<(&'a str, Type)>,
    result: Type,
    origin: FnOrigin,
    span: Span,
}

impl Lowering {
    /// Drops the generated functions from the one with this index on.
    pub fn forget_since(&mut self, count: usize) {
        while let Some((key, _)) = self.log.pop_if(|(_, id)| id.index() >= count) {
            self.generated.entry(key).or_default().pop();
        }
        for function in self.calculus.functions.drain(count..) {
            self.taken.remove(&function.info.name);
        }
    }

    /// Drops the judgments from `first` on, none of which the author wrote.
    pub fn forget_judgments_since(&mut self, first: JudgmentId) {
        self.closures.retain(|_, closure| *closure < first);
        for judgment in self.calculus.judgments.drain(first.index()..) {
            self.taken.remove(&judgment.info.name);
        }
    }

    /// Drops what was worked out from the declared types, of which there are more now.
    pub fn note_new_types(&mut self) {
        self.holders.get_mut().clear();
        self.renamable.get_mut().clear();
    }

    /// The function that reads a field of a struct.
    pub fn field(&mut self, data: DataId, index: usize) -> FnId {
        let Info { name: owner, span, .. } = self.calculus[data].info.clone();
        let fields = self.calculus[data].constructors[0].fields.clone();
        let name = fields[index].name.clone().unwrap_or_else(|| format!("field{index}"));
        let signature = Signature {
            name: format!("{}_{name}", snake_case(&owner)),
            parameters: vec![("record", Type::Data(data))],
            result: fields[index].ty.clone(),
            origin: FnOrigin::Field(data, index),
            span,
        };
        self.define(Key::Field(data, index), signature, |_, _, frame, [record]| {
            pick(frame, record, Ctor::Data(data, 0), fields.len(), index, &name, &fields[index].ty)
        })
    }

    pub fn call(&self, function: FnId, args: Vec<Expr>) -> Expr {
        let span = args.first().map_or(self.calculus[function].info.span, |it| it.span);
        self.calculus.call(function, args, span)
    }

    /// The function for `key`. It exists before `body` runs, so that it can call itself.
    fn define<const N: usize>(
        &mut self,
        key: Key,
        signature: Signature<'_>,
        body: impl FnOnce(&mut Self, FnId, &mut Frame, [Expr; N]) -> Expr,
    ) -> FnId {
        if let Some(known) = self.known(&key) {
            return known;
        }
        let id = self.declare(Some(key), signature);
        self.fill(id, |this, frame| {
            let parameters = std::array::from_fn(|at| frame.var(crate::ir::VarId(at as u32)));
            body(this, id, frame, parameters)
        });
        id
    }

    fn known(&self, key: &Key) -> Option<FnId> {
        self.generated.get(key)?.first().copied()
    }

    fn declare(&mut self, key: Option<Key>, signature: Signature<'_>) -> FnId {
        let Signature { name, parameters, result, origin, span } = signature;
        let mut frame = Frame::new(span);
        for (name, ty) in &parameters {
            frame.declare(name, ty);
        }
        let id = FnId(self.calculus.functions.len() as u32);
        let name = self.unique_name(name);
        self.calculus.functions.push(Function {
            info: Info { name, doc: String::new(), span },
            variables: frame.variables,
            arity: parameters.len(),
            result,
            body: Body::Abstract,
            decreasing: Vec::new(),
            measure: Vec::new(),
            decreases: None,
            show: None,
            origin,
        });
        if let Some(key) = key {
            self.generated.entry(key.clone()).or_default().push(id);
            self.log.push((key, id));
        }
        id
    }

    fn fill(&mut self, id: FnId, body: impl FnOnce(&mut Self, &mut Frame) -> Expr) {
        let function = &self.calculus[id];
        let mut frame = Frame { variables: function.variables.clone(), span: function.info.span };
        let body = body(self, &mut frame);
        self.calculus[id].variables = frame.variables;
        self.calculus[id].body = Body::Expr(body);
    }

    /// `stem`, numbered if a function or a judgment has that name.
    pub fn unique_name(&mut self, stem: String) -> String {
        let numbered = (2u64..).map(|number| format!("{stem}{number}"));
        let mut candidates = std::iter::once(stem.clone()).chain(numbered);
        candidates.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    /// A type as part of a function's name.
    pub fn slug(&self, ty: &Type) -> String {
        let name = self.calculus.type_name(ty);
        let words = name.split(['<', '>', '(', ')', ',', ' ']).filter(|word| !word.is_empty());
        words.map(snake_case).collect::<Vec<_>>().join("_")
    }
}

/// `match record { ctor(_, …, name, …, _) => name }`.
pub fn pick(
    frame: &mut Frame,
    record: Expr,
    ctor: Ctor,
    count: usize,
    index: usize,
    name: &str,
    ty: &Type,
) -> Expr {
    let (var, value) = frame.bind(name, ty);
    let mut fields = vec![Pattern::Any; count];
    fields[index] = Pattern::Bind(var);
    record.matching(vec![(Pattern::Ctor(ctor, fields), value)])
}

/// `MoverLogic` as `mover_logic`.
pub fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut after_lower = false;
    for letter in name.chars() {
        if letter.is_uppercase() && after_lower {
            snake.push('_');
        }
        after_lower = letter.is_lowercase();
        snake.extend(letter.to_lowercase());
    }
    snake
}

/// A name for a variable of type `ty`.
pub fn variable_name(calculus: &Calculus, ty: &Type) -> String {
    match ty {
        Type::Bool => "b".into(),
        Type::Nat => "n".into(),
        Type::Tuple(_) => "parts".into(),
        Type::Map(..) => "entries".into(),
        Type::Option(inner) => variable_name(calculus, inner),
        Type::List(inner) | Type::Set(inner) => {
            format!("{}s", variable_name(calculus, inner).trim_end_matches('s'))
        }
        _ => snake_case(&calculus.written_parts(ty).0),
    }
}
