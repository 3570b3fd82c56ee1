//! Terms of Gallina, with their binders and patterns.

use std::borrow::Borrow;
use std::rc::Rc;

/// Coq's levels: a lower one binds tighter.
pub mod level {
    pub const ATOM: u8 = 0;
    pub const ARGUMENT: u8 = 9;
    pub const APPLICATION: u8 = 10;
    pub const PRODUCT: u8 = 40;
    pub const SUM: u8 = 50;
    pub const LIST: u8 = 60;
    pub const RELATION: u8 = 70;
    pub const NOT: u8 = 75;
    pub const AND: u8 = 80;
    pub const OR: u8 = 85;
    pub const IFF: u8 = 95;
    pub const ARROW: u8 = 99;
    pub const BINDER: u8 = 200;
}

/// Cheap to clone.
#[derive(Clone, Debug)]
pub struct Term {
    pub(super) kind: Rc<Kind>,
    /// False if Coq can tell its type only from where it stands, as with `[]`.
    pub is_typed: bool,
}

#[derive(Debug)]
pub(super) enum Kind {
    Name(String),
    Number(u64),
    String(String),
    Apply(Term, Vec<Term>),
    Infix(Term, Operator, Term),
    Not(Term),
    Tuple(Vec<Term>),
    /// The type of a tuple.
    Product(Vec<Term>),
    List(Vec<Term>),
    /// `{| field := value |}`.
    Record(Vec<(&'static str, Term)>),
    Cast(Term, Term),
    /// `term%key`.
    InScope(Term, &'static str),
    Arrow(Vec<Term>, Term),
    Quantified(Quantifier, Vec<Binder>, Term),
    Let(Pattern, Term, Term),
    If(Term, Term, Term),
    Match {
        subjects: Vec<Term>,
        returns: Option<Term>,
        arms: Vec<Arm>,
    },
    Fix(Box<Fix>),
    /// `ltac:(tactic arguments)`.
    ByTactic(&'static str, Vec<Term>),
}

#[derive(Debug)]
pub(super) struct Fix {
    pub name: String,
    pub binders: Vec<Binder>,
    pub decreasing: String,
    pub result: Term,
    pub body: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    // On values.
    Mul,
    Div,
    Mod,
    Add,
    Sub,
    Andb,
    Orb,
    Cons,
    Append,
    Eqb,
    Ltb,
    Leb,
    // Those that make a proposition.
    Equal,
    Unequal,
    /// `x # a`.
    Fresh,
    Less,
    LessEqual,
    And,
    Or,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
    Fun,
}

/// `(a b : T)`, or `a b`.
#[derive(Clone, Debug)]
pub struct Binder {
    pub names: Vec<String>,
    pub ty: Option<Term>,
}

impl Binder {
    pub fn new(name: impl Into<String>, ty: Term) -> Binder {
        Binder { names: vec![name.into()], ty: Some(ty) }
    }

    pub fn untyped(name: impl Into<String>) -> Binder {
        Binder { names: vec![name.into()], ty: None }
    }
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Variable(String),
    Number(u64),
    Constructor(String, Vec<Pattern>),
    Cons(Box<Pattern>, Box<Pattern>),
    List(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Or(Vec<Pattern>),
}

#[derive(Clone, Debug)]
pub struct Arm {
    /// The alternatives, each with a pattern for each subject.
    pub rows: Vec<Vec<Pattern>>,
    pub body: Term,
    /// False for an entry of a table, which may share its line with the one before.
    pub starts_line: bool,
}

impl Arm {
    pub fn new(pattern: Pattern, body: Term) -> Arm {
        Arm { rows: vec![vec![pattern]], body, starts_line: true }
    }
}

impl Term {
    fn new(kind: Kind) -> Term {
        Term { kind: Rc::new(kind), is_typed: true }
    }

    pub fn typed_if(self, is_typed: bool) -> Term {
        Term { is_typed, ..self }
    }

    pub fn name(name: impl Into<String>) -> Term {
        Term::new(Kind::Name(name.into()))
    }

    pub fn as_name(&self) -> Option<&str> {
        if let Kind::Name(name) = &*self.kind { Some(name) } else { None }
    }

    /// `_`.
    pub fn hole() -> Term {
        Term::name("_")
    }

    pub fn number(number: u64) -> Term {
        Term::new(Kind::Number(number))
    }

    /// Different texts give different strings.
    pub fn string(text: &str) -> Term {
        Term::new(Kind::String(text.to_owned()))
    }

    pub fn apply(head: &str, arguments: impl IntoIterator<Item = impl Borrow<Term>>) -> Term {
        Term::name(head).applied_to(arguments)
    }

    pub fn applied_to(self, arguments: impl IntoIterator<Item = impl Borrow<Term>>) -> Term {
        let arguments: Vec<Term> = arguments.into_iter().map(|it| it.borrow().clone()).collect();
        match &*self.kind {
            _ if arguments.is_empty() => self,
            Kind::Apply(head, first) => {
                Term::new(Kind::Apply(head.clone(), [first.clone(), arguments].concat()))
            }
            _ => Term::new(Kind::Apply(self, arguments)),
        }
    }

    pub fn infix(self, operator: Operator, right: Term) -> Term {
        Term::new(Kind::Infix(self, operator, right))
    }

    /// The parts joined by an operator that associates to the right; `None` if there are none.
    pub fn chain(operator: Operator, parts: Vec<Term>) -> Option<Term> {
        parts.into_iter().rev().reduce(|rest, part| part.infix(operator, rest))
    }

    /// `conj a (conj b c)`, which proves a conjunction.
    pub fn conj(proofs: Vec<Term>) -> Term {
        let pair = |rest, first| Term::apply("conj", [first, rest]);
        proofs.into_iter().rev().reduce(pair).unwrap_or_else(|| Term::name("Logic.I"))
    }

    /// `~ self`.
    pub fn negated(self) -> Term {
        Term::new(Kind::Not(self))
    }

    pub fn tuple(parts: Vec<Term>) -> Term {
        let is_typed = parts.iter().all(|it| it.is_typed);
        Term::new(Kind::Tuple(parts)).typed_if(is_typed)
    }

    pub fn product(types: Vec<Term>) -> Term {
        Term::new(Kind::Product(types))
    }

    pub fn list(members: Vec<Term>) -> Term {
        let is_typed = members.iter().any(|it| it.is_typed);
        Term::new(Kind::List(members)).typed_if(is_typed)
    }

    pub fn record(fields: Vec<(&'static str, Term)>) -> Term {
        Term::new(Kind::Record(fields))
    }

    /// `(self : ty)`.
    pub fn cast(self, ty: Term) -> Term {
        Term::new(Kind::Cast(self, ty))
    }

    pub fn in_scope(self, key: &'static str) -> Term {
        Term::new(Kind::InScope(self, key))
    }

    /// What stands before `%key`, if this ends in that.
    pub fn inside_scope(&self, key: &str) -> Option<Term> {
        match &*self.kind {
            Kind::InScope(term, own) if *own == key => Some(term.clone()),
            _ => None,
        }
    }

    /// With `%nat`, unless it plainly has no numeral and no operator.
    pub fn on_naturals(&self) -> Term {
        let term = self.clone();
        if self.ignores_scope() { term } else { term.in_scope("nat").typed_if(self.is_typed) }
    }

    fn ignores_scope(&self) -> bool {
        match &*self.kind {
            Kind::Name(_) | Kind::String(_) | Kind::InScope(..) => true,
            Kind::Apply(head, parts) => {
                head.ignores_scope() && parts.iter().all(Term::ignores_scope)
            }
            Kind::List(parts) | Kind::Tuple(parts) => parts.iter().all(Term::ignores_scope),
            _ => false,
        }
    }

    /// An implication, or the type of a function. `conclusion` itself if there are no premises.
    pub fn arrow(premises: Vec<Term>, conclusion: Term) -> Term {
        if premises.is_empty() { conclusion } else { Term::new(Kind::Arrow(premises, conclusion)) }
    }

    /// `body` itself if there are no binders.
    pub fn quantified(quantifier: Quantifier, binders: Vec<Binder>, body: Term) -> Term {
        match binders.is_empty() {
            true => body,
            false => Term::new(Kind::Quantified(quantifier, binders, body)),
        }
    }

    pub fn forall(binders: Vec<Binder>, body: Term) -> Term {
        Term::quantified(Quantifier::Forall, binders, body)
    }

    pub fn fun(binders: Vec<Binder>, body: Term) -> Term {
        Term::quantified(Quantifier::Fun, binders, body)
    }

    pub fn let_in(pattern: Pattern, value: Term, body: Term) -> Term {
        let is_typed = body.is_typed;
        Term::new(Kind::Let(pattern, value, body)).typed_if(is_typed)
    }

    pub fn conditional(condition: Term, yes: Term, no: Term) -> Term {
        let is_typed = yes.is_typed;
        Term::new(Kind::If(condition, yes, no)).typed_if(is_typed)
    }

    pub fn matching(subjects: Vec<Term>, arms: Vec<Arm>) -> Term {
        let is_typed = arms.first().is_none_or(|it| it.body.is_typed);
        Term::new(Kind::Match { subjects, returns: None, arms }).typed_if(is_typed)
    }

    /// A `match` with a `return` clause.
    pub fn dependent_match(subject: Term, returns: Term, arms: Vec<Arm>) -> Term {
        Term::new(Kind::Match { subjects: vec![subject], returns: Some(returns), arms })
    }

    /// The term that a tactic builds.
    pub fn by_tactic(name: &'static str, arguments: Vec<Term>) -> Term {
        Term::new(Kind::ByTactic(name, arguments))
    }

    pub fn fix(
        name: &str,
        binders: Vec<Binder>,
        decreasing: &str,
        result: Term,
        body: Term,
    ) -> Term {
        let (name, decreasing) = (name.to_owned(), decreasing.to_owned());
        Term::new(Kind::Fix(Box::new(Fix { name, binders, decreasing, result, body })))
    }
}
