//! Gathers the declarations that a query needs, and no others.

use super::symbols::Symbols;
use super::syntax::{Builtin, Command, Datatype, Layout, Operation, Script, Term, Variant};
use super::unit::{Chunk, Style, Unit};
use super::writer::Writer;
use super::{laws, library};
use obligato_core::ir::{Calculus, Type, split_atom};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

/// Writes the queries of one calculus, each declaration once.
pub struct Encoder<'a> {
    pub(super) calculus: &'a Calculus,
    pub(super) symbols: Symbols,
    /// Whether any function of the calculus is of a kind that has laws.
    pub(super) has_laws: bool,
    /// For each declared type, the index of its recursive group.
    data_ranks: Vec<usize>,
    chunks: Mutex<FxHashMap<(Style, Unit), Arc<Chunk>>>,
}

/// The declarations of a query, in an order that a solver accepts.
#[derive(Default)]
pub struct Theory {
    pub types: Script,
    pub signatures: Script,
    pub definitions: Script,
    pub exact: bool,
    /// Each after those that it needs, circles aside.
    pub units: Vec<Unit>,
}

impl<'a> Encoder<'a> {
    pub fn new(calculus: &'a Calculus) -> Self {
        let mut data_ranks = vec![0; calculus.datas.len()];
        for (rank, group) in calculus.data_groups.iter().enumerate() {
            group.iter().for_each(|data| data_ranks[data.index()] = rank);
        }
        let has_laws = laws::are_any(calculus);
        Encoder {
            calculus,
            symbols: Symbols::new(calculus),
            has_laws,
            data_ranks,
            chunks: Mutex::default(),
        }
    }

    pub(super) fn writer(&self, style: Style) -> Writer<'_> {
        Writer::new(self.calculus, &self.symbols, style)
    }

    pub(super) fn theory(&self, style: Style, needs: Vec<Unit>) -> Theory {
        let mut theory = Theory { exact: style == Style::Definitions, ..Theory::default() };
        let mut datatypes: BTreeMap<Option<usize>, Vec<&Datatype>> = BTreeMap::new();
        let mut literals: BTreeMap<&Type, Vec<Term>> = BTreeMap::new();
        let mut axioms = Script::default();
        let closure = self.closure(style, needs);
        let indexed = closure.iter().filter_map(|(unit, _)| match unit {
            Unit::Library(ty, Operation::Position) => Some(ty),
            _ => None,
        });
        let indexed: Vec<&Type> = indexed.collect();
        for (unit, chunk) in &closure {
            theory.exact &= chunk.exact;
            match (unit, &chunk.datatype) {
                (Unit::Sort(Type::Bool), _) => {}
                (Unit::Sort(ty), Some(it)) => datatypes.entry(self.rank(ty)).or_default().push(it),
                (Unit::Sort(_), None) => theory.types.append(&chunk.declaration),
                _ => {
                    theory.signatures.append(&chunk.declaration);
                    theory.definitions.append(&chunk.definition);
                    if !chunk.axioms.as_str().is_empty() {
                        axioms.append(&chunk.axioms);
                        axioms.push(Command::Blank);
                    }
                }
            }
            if let Unit::Literal(ty, name) = unit {
                let literal = Term::apply(self.symbols.literal(ty, name), Vec::new());
                if indexed.contains(&ty) {
                    let position = self.symbols.library(ty, Operation::Position);
                    let number = match split_atom(name) {
                        ("", primes) => Term::number(primes as u64),
                        _ => Term::number(0).complement(),
                    };
                    axioms.assert(&Term::apply(position, vec![literal.clone()]).equals(number));
                }
                literals.entry(ty).or_default().push(literal);
            }
        }
        datatypes.into_values().for_each(|it| theory.types.push(Command::DeclareDatatypes(it)));
        for names in literals.into_values().filter(|names| names.len() > 1) {
            axioms.push(Command::Assert(Term::builtin(Builtin::Distinct, names), Layout::Compact));
        }
        theory.definitions.append(&axioms);
        Theory { units: closure.into_iter().map(|(unit, _)| unit).collect(), ..theory }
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
                declaration: Script::of(Command::DeclareConst(
                    self.symbols.literal(ty, name),
                    self.symbols.sort(ty),
                )),
                needs: vec![Unit::Sort(ty.clone())],
                exact: true,
                ..Chunk::default()
            },
            Unit::Library(ty, operation) => library::declare(&self.symbols, ty, *operation),
            Unit::Function(id) => self.writer(style).function(*id),
            Unit::Inference(id) => self.writer(style).inference(*id),
            Unit::Judgment(id) => match self.calculus[*id].definition() {
                Some(definition) => self.writer(style).predicate(*id, definition),
                None => self.writer(style).judgment(*id),
            },
        };
        let mut seen = FxHashSet::default();
        chunk.needs.retain(|it| seen.insert(it.clone()));
        chunks().entry(key).or_insert(Arc::new(chunk)).clone()
    }

    fn sort(&self, ty: &Type) -> Chunk {
        let Encoder { calculus, symbols, .. } = self;
        if symbols.is_integer(ty) {
            return Chunk { exact: true, ..Chunk::default() };
        }
        let needs = calculus.parts(ty).into_iter().cloned().map(Unit::Sort).collect();
        if !is_data_type(ty) {
            let declaration = Script::of(Command::DeclareSort(symbols.stored_sort(ty)));
            let exact = matches!(ty, Type::Bool | Type::Atom(_));
            return Chunk { declaration, needs, exact, ..Chunk::default() };
        }
        let variant = |ctor| {
            let field =
                |(index, field)| (symbols.selector(ctor, ty, index), symbols.stored_sort(field));
            let fields = calculus.field_types(ctor, ty).iter().enumerate().map(field).collect();
            Variant { constructor: symbols.constructor(ctor, ty), fields }
        };
        let variants = calculus.constructors(ty).into_iter().map(variant).collect();
        let datatype = Some(Datatype { sort: symbols.sort(ty), variants });
        Chunk { datatype, needs, exact: true, ..Chunk::default() }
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
