//! The core as its author wrote it: in the calculus's own notation, or in the syntax of the DSL.
//!
//! Origins undo the lowering, so a reader sees `ctx[e]` and `e[x := v]` and not the functions that
//! stand for them. Each node becomes a `Term`, a [`Phrase`] with its precedence level, and its
//! parent adds parentheses where that level is too loose. A phrase is a list of tokens with roles,
//! which each output format then styles in its own way.

mod builtins;
mod calls;
mod collections;
mod equations;
mod expressions;
mod forms;
mod formulas;
mod generics;
mod grammar;
mod guards;
mod inference;
mod loops;
mod phrase;
mod predicates;
mod term;

pub use equations::{Equation, equations};
pub use forms::show;
pub use inference::{Inference, lemma, rule};
pub use phrase::{Form, Fragment, Phrase, Role, Target};
pub use predicates::definition;

use crate::ir::{
    Calculus, Expr, Formula, JudgmentId, Pattern, Shape, Type, Value, VarId, Variable,
};
use crate::notation::identifier;
use crate::source::Span;
use rustc_hash::FxHashMap;
use term::Term;

/// Which language to print in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// As in a source file.
    Dsl,
    /// With `#[show]` and the symbols of mathematics.
    Notation,
}

/// Prints what one function, rule, lemma or case is made of.
#[derive(Clone)]
pub struct Typesetter<'a> {
    /// With its binders as they were written.
    calculus: &'a Calculus,
    /// The one that values belong to.
    nameless: &'a Calculus,
    style: Style,
    variables: &'a [Variable],
    /// Variables that are printed as something else: a closure's captures, a matched parameter.
    aliases: FxHashMap<VarId, Term>,
    /// Whether `(a; b); c` drops its parentheses. Not where the grouping may be the point.
    chains: bool,
    /// In a rule, the inputs of its conclusion.
    inputs: &'a [Expr],
}

impl<'a> Typesetter<'a> {
    /// For terms over `variables`.
    pub fn new(calculus: &'a Calculus, style: Style, variables: &'a [Variable]) -> Self {
        Self {
            calculus: calculus.as_written(),
            nameless: calculus,
            style,
            variables,
            aliases: FxHashMap::default(),
            chains: false,
            inputs: &[],
        }
    }

    /// An expression.
    pub fn expr(&self, expr: &Expr) -> Phrase {
        self.expr_term(expr).phrase
    }

    /// A pattern for values of `ty`.
    pub fn pattern(&self, pattern: &Pattern, ty: &Type) -> Phrase {
        self.pattern_term(pattern, ty).phrase
    }

    /// An alternative of a subset of `ty`, or of a context over it.
    pub fn shape(&self, shape: &Shape, ty: &Type) -> Phrase {
        self.shape_term(shape, ty).phrase
    }

    /// A formula.
    pub fn formula(&self, formula: &Formula) -> Phrase {
        self.formula_term(formula).phrase
    }

    /// A judgment at its inputs, then its outputs.
    pub fn judgment(&self, judgment: JudgmentId, arguments: &[Expr]) -> Phrase {
        self.judgment_term(judgment, self.expr_terms(arguments)).phrase
    }

    /// A value of `ty`.
    pub fn value(&self, value: &Value, ty: &Type) -> Phrase {
        self.expr(&value.to_expr(self.nameless, ty, Span::default()))
    }

    /// The spelling for this style.
    fn pick<T>(&self, dsl: T, notation: T) -> T {
        match self.style {
            Style::Dsl => dsl,
            Style::Notation => notation,
        }
    }

    fn is_dsl(&self) -> bool {
        self.style == Style::Dsl
    }

    fn name(&self, role: Role, name: &str) -> Phrase {
        Phrase::token(role, if self.is_dsl() { identifier(name) } else { name.to_owned() })
    }

    fn variable(&self, var: VarId) -> Term {
        self.aliases.get(&var).cloned().unwrap_or_else(|| {
            match self.variables.get(var.index()).map_or("_", |it| &it.name) {
                "_" => Term::wildcard(),
                name => Term::closed(self.name(Role::Variable, name)),
            }
        })
    }
}
