//! Gathers the declarations that a query needs, and no others.

use super::Encoder;
use super::library::{self, Operation};
use super::writer::Writer;
use obligato_core::ir::{FnId, JudgmentId, Type};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::sync::{Arc, PoisonError};

/// How functions are told to the solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// In full, which takes a statement with no recursion, no judgment and nothing abstract.
    Definitions,
    /// By equations with triggers, among which other facts can be matched.
    Axioms,
}

/// Something to declare.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Sort(Type),
    Literal(Type, String),
    Library(Type, Operation),
    Function(FnId),
    Judgment(JudgmentId),
    Inference(JudgmentId),
}

/// The text of a [`Unit`].
#[derive(Default)]
pub struct Chunk {
    /// For a data type, its constructors.
    pub declaration: String,
    pub definition: String,
    pub axioms: String,
    pub needs: Vec<Unit>,
    /// Whether, among definitions, the solver can give it no meaning but the true one.
    pub exact: bool,
}

/// The declarations of a query, in an order that a solver accepts.
#[derive(Default)]
pub struct Theory {
    pub types: String,
    pub signatures: String,
    pub definitions: String,
    pub exact: bool,
    /// Each after those that it needs, circles aside.
    pub units: Vec<Unit>,
}

impl Encoder<'_> {
    pub(super) fn theory(&self, style: Style, needs: Vec<Unit>) -> Theory {
        let mut theory = Theory { exact: style == Style::Definitions, ..Theory::default() };
        let mut data_types: BTreeMap<Option<usize>, Vec<(String, Arc<Chunk>)>> = BTreeMap::new();
        let mut literals: BTreeMap<Type, Vec<String>> = BTreeMap::new();
        let mut axioms = String::new();
        for (unit, chunk) in self.closure(style, needs) {
            theory.exact &= chunk.exact;
            match &unit {
                Unit::Sort(Type::Bool) => {}
                Unit::Sort(ty) if is_data_type(ty) => data_types
                    .entry(self.rank(ty))
                    .or_default()
                    .push((self.symbols.sort(ty), chunk)),
                Unit::Sort(_) => theory.types += &chunk.declaration,
                _ => {
                    theory.signatures += &chunk.declaration;
                    theory.definitions += &chunk.definition;
                    axioms += &chunk.axioms;
                    axioms += if chunk.axioms.is_empty() { "" } else { "\n" };
                }
            }
            if let Unit::Literal(ty, name) = &unit {
                literals.entry(ty.clone()).or_default().push(self.symbols.literal(ty, name));
            }
            theory.units.push(unit);
        }
        for group in data_types.into_values() {
            let sorts: Vec<String> = group.iter().map(|(sort, _)| format!("({sort} 0)")).collect();
            let constructors: String =
                group.iter().map(|(_, it)| it.declaration.as_str()).collect();
            theory.types +=
                &format!("(declare-datatypes ({}) ({constructors}))\n", sorts.join(" "));
        }
        for names in literals.into_values().filter(|names| names.len() > 1) {
            axioms += &format!("(assert (distinct {}))\n", names.join(" "));
        }
        theory.definitions += &axioms;
        theory
    }

    /// A loop, since a chain of functions may be longer than the stack is deep.
    fn closure(&self, style: Style, needs: Vec<Unit>) -> Vec<(Unit, Arc<Chunk>)> {
        let (mut seen, mut done) = (FxHashSet::default(), Vec::new());
        let mut stack: Vec<(Unit, Option<Arc<Chunk>>)> =
            needs.into_iter().rev().map(|it| (it, None)).collect();
        while let Some((unit, chunk)) = stack.pop() {
            if let Some(chunk) = chunk {
                done.push((unit, chunk));
            } else if seen.insert(unit.clone()) {
                let chunk = self.chunk(style, &unit);
                stack.push((unit, Some(chunk.clone())));
                stack.extend(chunk.needs.iter().rev().map(|it| (it.clone(), None)));
            }
        }
        done
    }

    fn chunk(&self, style: Style, unit: &Unit) -> Arc<Chunk> {
        let key = (style, unit.clone());
        let chunks = || self.chunks.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = chunks().get(&key) {
            return known.clone();
        }
        let mut chunk = match unit {
            Unit::Sort(ty) => self.sort(ty),
            Unit::Literal(ty, name) => Chunk {
                declaration: format!(
                    "(declare-const {} {})\n",
                    self.symbols.literal(ty, name),
                    self.symbols.sort(ty)
                ),
                needs: vec![Unit::Sort(ty.clone())],
                exact: true,
                ..Chunk::default()
            },
            Unit::Library(ty, operation) => library::declare(&self.symbols, ty, operation),
            Unit::Function(id) => Writer::new(self, style).function(*id),
            Unit::Inference(id) => Writer::new(self, style).inference(*id),
            Unit::Judgment(id) => Writer::new(self, style).judgment(*id),
        };
        let mut seen = FxHashSet::default();
        chunk.needs.retain(|it| seen.insert(it.clone()));
        chunks().entry(key).or_insert(Arc::new(chunk)).clone()
    }

    fn sort(&self, ty: &Type) -> Chunk {
        let Encoder { calculus, symbols, .. } = self;
        let needs = calculus.parts(ty).into_iter().cloned().map(Unit::Sort).collect();
        if !is_data_type(ty) {
            let declaration = format!("(declare-sort {} 0)\n", symbols.stored_sort(ty));
            let exact = matches!(ty, Type::Bool | Type::Atom(_));
            return Chunk { declaration, needs, exact, ..Chunk::default() };
        }
        let constructor = |ctor| {
            let field = |(index, field)| {
                format!(" ({} {})", symbols.selector(ctor, ty, index), symbols.stored_sort(field))
            };
            let fields: String =
                calculus.field_types(ctor, ty).iter().enumerate().map(field).collect();
            format!("({}{fields})", symbols.constructor(ctor, ty))
        };
        let constructors: Vec<String> =
            calculus.constructors(ty).into_iter().map(constructor).collect();
        let declaration = format!("\n  ({})", constructors.join("\n   "));
        Chunk { declaration, needs, exact: true, ..Chunk::default() }
    }

    /// The last group of declared types that `ty` names. Data types of one rank are declared at once.
    fn rank(&self, ty: &Type) -> Option<usize> {
        match ty {
            Type::Data(data) => Some(self.data_ranks[data.index()]),
            _ => ty.arguments().into_iter().filter_map(|it| self.rank(it)).max(),
        }
    }
}

fn is_data_type(ty: &Type) -> bool {
    matches!(ty, Type::Data(_) | Type::Option(_) | Type::List(_) | Type::Tuple(_))
}
