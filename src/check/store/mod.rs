//! Proofs in the form in which the cache keeps them.
//!
//! A proof mentions types, functions, judgments and lemmas by their ids, which an edit anywhere in
//! the calculus may change. So a stored proof comes with a *label* for each id in it, made from the
//! item's name or digest, and loading gives each id the value that its label has now.
//!
//! The terms of a derivation repeat one another and may be deep. They are taken out of the proof and
//! stored in a flat table, each distinct subterm once.

#[cfg(test)]
mod tests;

use super::fingerprint::Fingerprints;
use crate::proof::{Evidence, FactId, Part};
use obligato_core::ir::{Calculus, Ctor, Expr, ExprKind, FnId, LemmaId, Pattern, Type};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// Writes and reads the proofs of one calculus.
pub struct Store<'c> {
    calculus: &'c Calculus,
    pub fingerprints: Fingerprints<'c>,
    /// The id with each label; `None` if two items share it, so that a proof with it cannot be read.
    ids: OnceLock<FxHashMap<(Kind, String), Option<u32>>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
enum Kind {
    Atom,
    Abstract,
    Data,
    Function,
    Judgment,
    Lemma,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    /// With a placeholder for each term.
    evidence: Evidence,
    /// For each placeholder, in the order of [`Evidence::walk`], its index in `nodes`.
    roots: Vec<usize>,
    /// Each subterm: its index in `heads`, and the indices of its children, which come before it.
    nodes: Vec<(usize, Vec<usize>)>,
    /// Expressions with a placeholder for each child.
    heads: Vec<Expr>,
    labels: Vec<Label>,
}

#[derive(Serialize, Deserialize)]
struct Label {
    kind: Kind,
    /// The id when the proof was stored.
    id: u32,
    label: String,
}

impl<'c> Store<'c> {
    pub fn new(calculus: &'c Calculus, fingerprints: Fingerprints<'c>) -> Self {
        Self { calculus, fingerprints, ids: OnceLock::new() }
    }

    /// As one line of text.
    pub fn write(&self, evidence: &Evidence) -> Option<String> {
        let (mut evidence, mut table, mut roots) = (evidence.clone(), Table::default(), Vec::new());
        evidence.walk(&mut |part| {
            if let Part::Term(term) = part {
                roots.push(table.add(take(term)));
            }
        });
        let roots = roots.into_iter().collect::<Option<_>>()?;
        let Table { nodes, heads, .. } = table;
        let mut stored = Stored { evidence, roots, nodes, heads, labels: Vec::new() };
        let mut labels = BTreeMap::new();
        stored.visit_ids(&mut |kind, id| {
            labels.entry((kind, *id)).or_insert_with(|| self.label(kind, *id));
        });
        stored.labels.extend(labels.into_iter().map(|((kind, id), label)| Label {
            kind,
            id,
            label,
        }));
        serde_json::to_string(&stored).ok()
    }

    /// `None` if `text` is nested too deeply to read, or mentions what is no longer there.
    pub fn read(&self, text: &str) -> Option<Evidence> {
        let mut stored: Stored = serde_json::from_str(text).ok()?;
        let mut current = BTreeMap::new();
        for Label { kind, id, label } in &stored.labels {
            current.insert((*kind, *id), self.id(*kind, label)?);
        }
        let mut is_whole = true;
        stored.visit_ids(&mut |kind, id| match current.get(&(kind, *id)) {
            Some(now) => *id = *now,
            None => is_whole = false,
        });
        let terms = stored.roots.iter().map(|&root| stored.term(root));
        let mut terms = terms.collect::<Option<Vec<_>>>()?.into_iter();
        stored.evidence.walk(&mut |part| {
            if let Part::Term(placeholder) = part {
                is_whole &= terms.next().map(|term| *placeholder = term).is_some();
            }
        });
        is_whole.then_some(stored.evidence)
    }

    /// The cache's key vouches for what the items say, so a name is enough where it is stable. That
    /// of a generated function is not.
    fn label(&self, kind: Kind, id: u32) -> String {
        let (calculus, index) = (self.calculus, id as usize);
        match kind {
            Kind::Atom => calculus.atoms[index].name.clone(),
            Kind::Abstract => calculus.abstracts[index].name.clone(),
            Kind::Data => calculus.datas[index].info.name.clone(),
            Kind::Function => self.fingerprints.of_function(FnId(id)),
            Kind::Judgment => calculus.judgments[index].info.name.clone(),
            Kind::Lemma => calculus.lemma_path(LemmaId(id)),
        }
    }

    fn id(&self, kind: Kind, label: &str) -> Option<u32> {
        *self.ids.get_or_init(|| self.index()).get(&(kind, label.to_owned()))?
    }

    fn index(&self) -> FxHashMap<(Kind, String), Option<u32>> {
        let calculus = self.calculus;
        let counts = [
            (Kind::Atom, calculus.atoms.len()),
            (Kind::Abstract, calculus.abstracts.len()),
            (Kind::Data, calculus.datas.len()),
            (Kind::Function, calculus.functions.len()),
            (Kind::Judgment, calculus.judgments.len()),
            (Kind::Lemma, calculus.lemmas.len()),
        ];
        let mut ids: FxHashMap<_, Option<u32>> = FxHashMap::default();
        for (kind, count) in counts {
            for id in 0..count as u32 {
                ids.entry((kind, self.label(kind, id)))
                    .and_modify(|it| *it = None)
                    .or_insert(Some(id));
            }
        }
        ids
    }
}

/// Hash-consed terms.
#[derive(Default)]
struct Table {
    nodes: Vec<(usize, Vec<usize>)>,
    heads: Vec<Expr>,
    node_index: FxHashMap<(usize, Vec<usize>), usize>,
    /// By their JSON, as expressions have no hash.
    head_index: FxHashMap<String, usize>,
}

impl Table {
    fn add(&mut self, mut term: Expr) -> Option<usize> {
        let children = term.children_mut().into_iter().map(|child| self.add(take(child)));
        let children: Vec<usize> = children.collect::<Option<_>>()?;
        let head =
            *self.head_index.entry(serde_json::to_string(&term).ok()?).or_insert_with(|| {
                self.heads.push(term);
                self.heads.len() - 1
            });
        Some(*self.node_index.entry((head, children)).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        }))
    }
}

/// Leaves a placeholder.
fn take(term: &mut Expr) -> Expr {
    std::mem::replace(term, Expr { kind: ExprKind::Nat(0), ty: Type::Nat, span: term.span })
}

type Visit<'v> = dyn FnMut(Kind, &mut u32) + 'v;

impl Stored {
    fn term(&self, node: usize) -> Option<Expr> {
        let (head, children) = self.nodes.get(node)?;
        let mut term = self.heads.get(*head)?.clone();
        for (placeholder, &child) in term.children_mut().into_iter().zip(children) {
            *placeholder = self.term(Some(child).filter(|it| *it < node)?)?;
        }
        Some(term)
    }

    fn visit_ids(&mut self, visit: &mut Visit) {
        self.evidence.walk(&mut |part| match part {
            Part::Fact(FactId::Lemma(id)) => visit(Kind::Lemma, &mut id.0),
            Part::Judgment(id) => visit(Kind::Judgment, &mut id.0),
            Part::Constructor(ctor) => visit_constructor(ctor, visit),
            Part::Fact(FactId::Conjecture(_)) | Part::Term(_) => {}
        });
        for head in &mut self.heads {
            head.ty = visit_type(&head.ty, visit);
            match &mut head.kind {
                ExprKind::Make(ctor, _) => visit_constructor(ctor, visit),
                ExprKind::Call(id, _) => visit(Kind::Function, &mut id.0),
                ExprKind::Match(_, arms) => {
                    arms.iter_mut().for_each(|arm| visit_pattern(&mut arm.pattern, visit))
                }
                ExprKind::Var(_) | ExprKind::Nat(_) | ExprKind::Atom(_) => {}
                ExprKind::Prim(..) | ExprKind::If(_) | ExprKind::Let(..) => {}
            }
        }
    }
}

fn visit_constructor(ctor: &mut Ctor, visit: &mut Visit) {
    if let Ctor::Data(id, _) = ctor {
        visit(Kind::Data, &mut id.0);
    }
}

fn visit_pattern(pattern: &mut Pattern, visit: &mut Visit) {
    if let Pattern::Ctor(ctor, _) = pattern {
        visit_constructor(ctor, visit);
    }
    if let Pattern::Ctor(_, parts) | Pattern::Or(parts) = pattern {
        parts.iter_mut().for_each(|part| visit_pattern(part, visit));
    }
}

/// The parts of a type are shared, so it is built anew.
fn visit_type(ty: &Type, visit: &mut Visit) -> Type {
    let mut ty = ty.clone();
    match &mut ty {
        Type::Bool | Type::Nat => {}
        Type::Atom(id) => visit(Kind::Atom, &mut id.0),
        Type::Abstract(id) => visit(Kind::Abstract, &mut id.0),
        Type::Data(id) => visit(Kind::Data, &mut id.0),
        Type::Option(part) | Type::List(part) | Type::Set(part) => {
            *part = visit_type(part, visit).into()
        }
        Type::Map(key, value) => {
            (*key, *value) = (visit_type(key, visit).into(), visit_type(value, visit).into())
        }
        Type::Tuple(parts) => *parts = parts.iter().map(|it| visit_type(it, visit)).collect(),
    }
    ty
}
