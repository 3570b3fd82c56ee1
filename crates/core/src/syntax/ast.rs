//! A calculus as written: no name is resolved and nothing has a type yet.

use super::scope::{Namespace, Scope};
use crate::ir::{Associativity, Base, Wanted};
use crate::source::{Sources, Span};
use std::sync::Arc;

/// One calculus, with the items of its `mod`s and `use`s in their places.
#[derive(Clone, Debug)]
pub struct Unit {
    /// From `name NAME;`.
    pub name: Name,
    /// The `//!` comment.
    pub doc: String,
    /// The files that its spans point into.
    pub sources: Sources,
    /// Its items, in source order.
    pub items: Vec<Item>,
    /// The names that `#[proved(…)]` takes for provers.
    pub provers: Vec<&'static str>,
    /// The calculi that it extends, directly or not. Each comes after those that it extends.
    pub bases: Vec<Base>,
}

/// An identifier without its `r#`, a field's number, or the value of a string literal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    /// The text.
    pub text: String,
    /// Its place. For a string: what stands between the quotes.
    pub span: Span,
}

/// What stands before and names an item, a constructor, an element, a rule or a `law`.
#[derive(Clone, Debug, Default)]
pub struct Head {
    /// The `///` comment, less one leading space a line.
    pub doc: String,
    /// The attributes.
    pub attributes: Vec<Attribute>,
    /// The name.
    pub name: Name,
}

/// A declaration.
#[derive(Clone, Debug)]
pub struct Item {
    /// Its doc comment, attributes and name.
    pub head: Head,
    /// What it declares.
    pub kind: ItemKind,
    /// Its type parameters.
    pub generics: Vec<Name>,
    /// For an item copied by `use`: what the names in it stand for.
    pub scope: Option<Arc<Scope>>,
    /// Whether `use` copied it only because another item needs it.
    pub is_dependency: bool,
}

impl Item {
    /// Where it has its name; `None` for a section.
    pub fn namespace(&self) -> Option<Namespace> {
        match self.kind {
            ItemKind::Section => None,
            ItemKind::Function { .. } | ItemKind::Judgment { .. } | ItemKind::Predicate { .. } => {
                Some(Namespace::Callables)
            }
            ItemKind::Lemma(_) | ItemKind::Example(_) | ItemKind::Assume(_) => {
                Some(Namespace::Lemmas)
            }
            _ => Some(Namespace::Types),
        }
    }
}

/// The forms of [`Item`].
#[derive(Clone, Debug)]
pub enum ItemKind {
    /// Where the items of a `mod` or a `use` start.
    Section,
    /// `atom Lock;`
    Atom,
    /// `type State;`
    Abstract,
    /// `type Heap = …;`
    Alias(Type),
    /// `enum Term { … }`
    Enum(Vec<Variant>),
    /// `struct State { … }`
    Struct(Vec<Field>),
    /// `algebra …`
    Algebra(Box<Algebra>),
    /// `subset Value: Term = a | b;`, with the alternatives apart.
    Subset(Type, Vec<Expr>),
    /// `context Eval: Term = a | b;`, likewise. `hole` is a plain name.
    Context(Type, Vec<Expr>),
    /// `fn f(…) -> T { … }`
    Function {
        /// The parameters.
        parameters: Vec<Parameter>,
        /// The result's type.
        result: Type,
        /// `None` if abstract.
        body: Option<Expr>,
    },
    /// `judgment j(…) -> (…) { … }`
    Judgment {
        /// The inputs.
        inputs: Vec<Parameter>,
        /// The outputs.
        outputs: Vec<Parameter>,
        /// `None` if abstract.
        rules: Option<Vec<Rule>>,
    },
    /// `predicate p(…) { … }`
    Predicate {
        /// The parameters.
        parameters: Vec<Parameter>,
        /// A formula.
        body: Expr,
    },
    /// `lemma l(…) { … }`
    Lemma(Statement),
    /// `example e { … }`
    Example(Statement),
    /// `assume a(…) { … }`
    Assume(Statement),
}

/// A constructor of an `enum`.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Its doc comment, attributes and name.
    pub head: Head,
    /// Its fields.
    pub fields: Vec<Field>,
}

/// A field of a constructor or a struct.
#[derive(Clone, Debug)]
pub struct Field {
    /// `None` between parentheses.
    pub name: Option<Name>,
    /// Its type.
    pub ty: Type,
}

/// `name: Type`.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The name.
    pub name: Name,
    /// A type, a subset or a context.
    pub ty: Type,
}

/// A type.
#[derive(Clone, Debug)]
pub enum Type {
    /// `Name` or `Name<A, B>`.
    Named(Name, Vec<Type>),
    /// `(A, B, …)`, with any number of components but one.
    Tuple(Vec<Type>, Span),
    /// `fn(A, B) -> C`: the parameters, then the result.
    Function(Vec<Type>, Span),
}

impl Type {
    /// Its place.
    pub fn span(&self) -> Span {
        match self {
            Type::Named(name, _) => name.span,
            Type::Tuple(_, span) | Type::Function(_, span) => *span,
        }
    }
}

/// A `rule`.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its doc comment, attributes and name.
    pub head: Head,
    /// The rest.
    pub statement: Statement,
}

/// `(parameters) { premises --- conclusion }`.
#[derive(Clone, Debug)]
pub struct Statement {
    /// The variables declared.
    pub parameters: Vec<Parameter>,
    /// Above the line.
    pub premises: Vec<Expr>,
    /// Below it. Several, with commas between, are joined by `&&`.
    pub conclusion: Expr,
}

/// An `algebra`.
#[derive(Clone, Debug)]
pub struct Algebra {
    /// Its elements and operations.
    pub form: AlgebraForm,
    /// Each `#[…] law name;`.
    pub laws: Vec<Head>,
}

/// The ways to declare an [`Algebra`].
#[derive(Clone, Debug)]
pub enum AlgebraForm {
    /// `algebra A { elements …; … }`
    Tables {
        /// The elements.
        elements: Vec<Head>,
        /// The chains of every `order`, each from low to high.
        order: Vec<Vec<Name>>,
        /// `unit`.
        unit: Option<Name>,
        /// `seq`.
        seq: Option<Table>,
        /// `join`.
        join: Option<Table>,
        /// The place of the word `star`, and each element with its entry.
        star: Option<(Span, Vec<(Name, Name)>)>,
    },
    /// `algebra A = (B, C) without (x, y), …;`
    Product {
        /// The factors.
        components: Vec<Name>,
        /// The tuples left out.
        without: Vec<Expr>,
    },
    /// `algebra A: T { order f; join g; … }`
    Functions {
        /// `T`.
        carrier: Type,
        /// `order`.
        order: Option<Name>,
        /// `join`.
        join: Option<Name>,
        /// `unit`.
        unit: Option<Expr>,
        /// `seq`.
        seq: Option<Name>,
        /// `star`.
        star: Option<Name>,
    },
}

/// A `seq` or `join` table, as written: its size is not checked. An undefined entry is named `-`.
#[derive(Clone, Debug)]
pub struct Table {
    /// The place of the word `seq` or `join`.
    pub span: Span,
    /// The headings of the columns.
    pub columns: Vec<Name>,
    /// Each row's heading and entries.
    pub rows: Vec<(Name, Vec<Name>)>,
}

/// `#[…]`. Whether it may stand where it does is not checked yet.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// What it says.
    pub kind: AttributeKind,
    /// The place of its name.
    pub span: Span,
}

/// The forms of [`Attribute`].
#[derive(Clone, Debug)]
pub enum AttributeKind {
    /// `show("…")`, perhaps with `left`, `right` or `prec = n`.
    Show(Name, Option<(Associativity, u32)>),
    /// `latex("…")`.
    Latex(Name),
    /// `variable`.
    Variable,
    /// `binds(field in scope, …)`.
    Binds(Name, Vec<Name>),
    /// `alpha`.
    Alpha,
    /// `measure(number, …)`, and an `induction(…)` on anything but names.
    Measure(Vec<Expr>),
    /// `brief`.
    Brief,
    /// `lattice`.
    Lattice,
    /// `tested`, `open`, `refuted`, `assume` and `proved`, each with the laws that it names. The
    /// first name after `proved` may be a prover's instead.
    Want(Wanted, Vec<Name>),
    /// `induction(x, …)`; `true` for `step*`.
    Induction(Vec<(Name, bool)>),
    /// `together(lemma, …)`.
    Together(Vec<Name>),
    /// `using(…)`: each is an [`ExprKind::Path`] or an [`ExprKind::Call`].
    Using(Vec<Expr>),
    /// `hint(x = value, …)`.
    Hint(Vec<(Name, Expr)>),
    /// `sample(formula, …)`: a conjunction.
    Sample(Vec<Expr>),
}

/// An expression, a formula, a pattern or a shape: one grammar serves all four.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it is. Parentheses leave no trace.
    pub kind: ExprKind,
    /// Its place.
    pub span: Span,
}

/// `name` or `Owner::name`.
#[derive(Clone, Debug)]
pub struct Path {
    /// Before the `::`.
    pub owner: Option<Name>,
    /// The last name.
    pub name: Name,
}

/// The forms of [`Expr`].
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `_`.
    Wildcard,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(u64),
    /// A string: an atom's name, or a value in the calculus's notation.
    Text(Name),
    /// A variable, or a constructor with no fields.
    Path(Path),
    /// `f(…)`, `Ctor(…)`, `Set::from(…)`, `forall(|x: T| …)`, or a judgment with no outputs.
    Call(Path, Vec<Expr>),
    /// `j(inputs) -> output` or `j*(inputs) -> output`. It binds tighter than `!` and `&&`; the
    /// output binds tighter than a comparison, and is a tuple if there are several.
    Judge {
        /// The judgment.
        name: Name,
        /// Whether it has a `*`.
        closure: bool,
        /// The inputs.
        inputs: Vec<Expr>,
        /// After the arrow.
        output: Box<Expr>,
    },
    /// `Ctor { field: e, short, ..base }`. For `short` the value is that name; a bare `..` has a
    /// `Wildcard` as its base.
    Record(Path, Vec<(Name, Expr)>, Option<Box<Expr>>),
    /// `(a, b, …)`, with any number of components but one.
    Tuple(Vec<Expr>),
    /// `[a, ..b]`.
    List(Vec<Expr>),
    /// `..e`, in a list; a bare `..` has a `Wildcard`.
    Spread(Box<Expr>),
    /// `e.name` or `e.0`.
    Field(Box<Expr>, Name),
    /// `e.name(…)`.
    Method(Box<Expr>, Name, Vec<Expr>),
    /// `context[e]`.
    Plug(Box<Expr>, Box<Expr>),
    /// `!e`.
    Not(Box<Expr>),
    /// `-e`.
    Minus(Box<Expr>),
    /// `e?`.
    Try(Box<Expr>),
    /// `from..to`; a side that is left out is a `Wildcard`. `true` for `..=`.
    Range(Box<Expr>, Box<Expr>, bool),
    /// `pattern if guard`, in an arm of a `match`.
    Guarded(Box<Expr>, Box<Expr>),
    /// `left op right`.
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// `e is shape`, which binds as a comparison does.
    Is(Box<Expr>, Box<Expr>),
    /// `p | q | …`, in a pattern or a shape.
    Alternatives(Vec<Expr>),
    /// Condition, then, else. Only a formula may lack the `else`.
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    /// `if let pattern = value { then } else { otherwise }`, in that order.
    IfLet(Box<[Expr; 4]>),
    /// `match subject { pattern => body, … }`.
    Match(Box<Expr>, Vec<(Expr, Expr)>),
    /// `let pattern: Type = value; body`. A block leaves no other trace; in one, formulas with
    /// commas between are joined by `&&`.
    Let {
        /// The pattern.
        pattern: Box<Expr>,
        /// The annotation.
        ty: Option<Type>,
        /// The value.
        value: Box<Expr>,
        /// The rest of the block.
        body: Box<Expr>,
    },
    /// `|pattern: Type, …| body`.
    Closure(Vec<(Expr, Option<Type>)>, Box<Expr>),
    /// `for pattern in list, … { formula, … }`.
    For(Vec<(Expr, Expr)>, Vec<Expr>),
}

/// The infix operators, loosest first. `==>` groups to the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `==>`
    Implies,
    /// `||`
    Or,
    /// `&&`
    And,
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterEqual,
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// `/`
    Div,
    /// `%`
    Rem,
}
