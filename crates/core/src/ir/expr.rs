//! Expressions and patterns.

use super::{Ctor, FnId, Type};
use crate::source::Span;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// An index into the `variables` of the function, rule, lemma or case that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct VarId(pub u32);

impl VarId {
    /// The id as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A parameter or a bound variable. Names may repeat in one owner; only the id tells them apart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable {
    /// As written, or made up for a `_` or by lowering.
    pub name: String,
    /// Its type.
    pub ty: Type,
}

/// A total, pure expression. Equality ignores places.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Its type.
    pub ty: Type,
    /// Where it was written, or what it was generated from.
    #[serde(skip)]
    pub span: Span,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.ty == other.ty
    }
}

/// The forms of [`Expr`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ExprKind {
    /// A variable.
    Var(VarId),
    /// A number.
    Nat(u64),
    /// A name, as in `Lock("p")`. See [`split_atom`](super::split_atom).
    Atom(String),
    /// A constructor applied to its fields.
    Make(Ctor, Vec<Expr>),
    /// A call.
    Call(FnId, Vec<Expr>),
    /// A built-in operation.
    Prim(Prim, Vec<Expr>),
    /// Condition, then, else.
    If(Box<[Expr; 3]>),
    /// Variable, value, body.
    Let(VarId, Box<Expr>, Box<Expr>),
    /// The first arm that matches. The arms are complete, and each can be reached.
    Match(Box<Expr>, Vec<Arm>),
}

/// One arm of a match.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arm {
    /// When it is taken.
    pub pattern: Pattern,
    /// The result.
    pub body: Expr,
}

/// A pattern. No variable occurs twice in one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pattern {
    /// `_`.
    Any,
    /// A variable.
    Bind(VarId),
    /// A constructor and patterns for its fields.
    Ctor(Ctor, Vec<Pattern>),
    /// Alternatives, which bind the same variables.
    Or(Vec<Pattern>),
}

/// The operations that the core cannot define for itself. Arguments are as listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Prim {
    /// `a == b`, at any type.
    Equal,
    /// `!a`.
    Not,
    /// `a && b`.
    And,
    /// `a || b`.
    Or,
    /// `m + n`.
    Add,
    /// `m - n`, which stops at zero.
    Sub,
    /// `m * n`.
    Mul,
    /// `m < n`.
    Less,
    /// `m <= n`.
    LessEqual,
    /// `(name, taken: List)`: the stem of `name` with one more prime than any name in `taken` has.
    Rename,
    /// `(number)`: a de Bruijn index, which is the name with no stem and that many primes.
    Index,
    /// `(name)`, an `Option<Nat>`: which index it is, if it is one.
    IndexOf,
    /// `()`.
    SetEmpty,
    /// `(set, member)`.
    SetInsert,
    /// `(set, member)`.
    SetRemove,
    /// `(set, member)`.
    SetContains,
    /// `(set, set)`.
    SetUnion,
    /// `(set, set)`.
    SetIntersection,
    /// `(set, set)`.
    SetDifference,
    /// `(smaller, larger)`.
    SetIsSubset,
    /// `()`.
    MapEmpty,
    /// `(map, key, value)`.
    MapInsert,
    /// `(map, key)`.
    MapRemove,
    /// `(map, key)`, an `Option`.
    MapGet,
    /// `(map)`, a `Set`.
    MapKeys,
    /// `(set or map)`: a list of its members or `(key, value)` entries, each once. Any order will
    /// do, for the front end uses this only where the order cannot show.
    Elements,
}

impl Expr {
    /// The immediate subexpressions.
    pub fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Var(_) | ExprKind::Nat(_) | ExprKind::Atom(_) => Vec::new(),
            ExprKind::Make(_, args) | ExprKind::Call(_, args) | ExprKind::Prim(_, args) => {
                args.iter().collect()
            }
            ExprKind::If(parts) => parts.iter().collect(),
            ExprKind::Let(_, value, body) => vec![value, body],
            ExprKind::Match(subject, arms) => {
                std::iter::once(&**subject).chain(arms.iter().map(|arm| &arm.body)).collect()
            }
        }
    }

    /// The immediate subexpressions, to change.
    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        match &mut self.kind {
            ExprKind::Var(_) | ExprKind::Nat(_) | ExprKind::Atom(_) => Vec::new(),
            ExprKind::Make(_, args) | ExprKind::Call(_, args) | ExprKind::Prim(_, args) => {
                args.iter_mut().collect()
            }
            ExprKind::If(parts) => parts.iter_mut().collect(),
            ExprKind::Let(_, value, body) => vec![value, body],
            ExprKind::Match(subject, arms) => std::iter::once(&mut **subject)
                .chain(arms.iter_mut().map(|arm| &mut arm.body))
                .collect(),
        }
    }

    /// Calls `visit` on this expression and all within it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            // Most are of these forms, and need no list made of their children.
            ExprKind::Make(_, args) | ExprKind::Call(_, args) | ExprKind::Prim(_, args) => {
                args.iter().for_each(|child| child.walk(visit))
            }
            _ => self.children().into_iter().for_each(|child| child.walk(visit)),
        }
    }

    /// The variables that this expression uses and does not bind, in order of first use.
    pub fn free_variables(&self) -> Vec<VarId> {
        let (mut used, mut bound) = (Vec::new(), FxHashSet::default());
        self.walk(&mut |expr| match &expr.kind {
            ExprKind::Var(var) => used.push(*var),
            ExprKind::Let(var, ..) => _ = bound.insert(*var),
            ExprKind::Match(_, arms) => {
                bound.extend(arms.iter().flat_map(|arm| arm.pattern.variables()))
            }
            _ => {}
        });
        used.retain(|var| bound.insert(*var));
        used
    }

    /// Puts `replacement(v)`, where there is one, for each use of `v`. It renames no binder.
    pub fn substitute(&mut self, replacement: &impl Fn(VarId) -> Option<Expr>) {
        match self.kind {
            ExprKind::Var(var) => {
                if let Some(new) = replacement(var) {
                    *self = new;
                }
            }
            _ => self.children_mut().into_iter().for_each(|child| child.substitute(replacement)),
        }
    }

    /// Renumbers every variable, at its binder and at its uses.
    pub fn renumber(&mut self, new: &mut impl FnMut(VarId) -> VarId) {
        match &mut self.kind {
            ExprKind::Var(var) | ExprKind::Let(var, ..) => *var = new(*var),
            ExprKind::Match(_, arms) => arms.iter_mut().for_each(|arm| arm.pattern.renumber(new)),
            _ => {}
        }
        self.children_mut().into_iter().for_each(|child| child.renumber(new));
    }
}

impl Pattern {
    /// The variables bound, left to right.
    pub fn variables(&self) -> Vec<VarId> {
        match self {
            Pattern::Any => Vec::new(),
            Pattern::Bind(var) => vec![*var],
            Pattern::Ctor(_, fields) => fields.iter().flat_map(Pattern::variables).collect(),
            Pattern::Or(alternatives) => {
                alternatives.first().map(Pattern::variables).unwrap_or_default()
            }
        }
    }

    fn renumber(&mut self, new: &mut impl FnMut(VarId) -> VarId) {
        match self {
            Pattern::Any => {}
            Pattern::Bind(var) => *var = new(*var),
            Pattern::Ctor(_, parts) | Pattern::Or(parts) => {
                parts.iter_mut().for_each(|part| part.renumber(new))
            }
        }
    }
}
