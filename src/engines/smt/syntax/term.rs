//! Terms, simplified as they are built.

use super::op::{Builtin, Kind, Op, Sort};
use obligato_core::ir::Ctor;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// Its length on one line.
    width: usize,
    node: Rc<Node>,
}

#[derive(Debug, PartialEq)]
pub enum Node {
    Apply(Op, Vec<Term>),
    /// A variable's name; its value, then the body.
    Let(String, [Term; 2]),
    Quantified(Quantified),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Quantified {
    pub quantifier: Quantifier,
    pub binders: Vec<Binder>,
    pub body: Term,
    /// The solver makes an instance where it has terms that match all those of one trigger.
    pub triggers: Vec<Vec<Term>>,
    /// Z3 makes shorter chains of instances of a heavier formula.
    pub weight: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    pub name: String,
    pub sort: Sort,
}

impl Binder {
    pub fn term(&self) -> Term {
        Term::variable(&self.name)
    }

    /// What holds of every value of the variable's type, but not of every value of its sort.
    pub fn guard(&self) -> Term {
        match self.sort {
            Sort::Natural => self.term().is_natural(),
            Sort::Bool | Sort::Int | Sort::Declared(_) | Sort::Array(_) => Term::truth(true),
        }
    }
}

impl Term {
    pub fn apply(op: Op, args: Vec<Term>) -> Term {
        let inner: usize = args.iter().map(|arg| arg.width + 1).sum();
        let width = op.width() + inner + if args.is_empty() { 0 } else { 2 };
        Term { width, node: Rc::new(Node::Apply(op, args)) }
    }

    /// An application that is not simplified.
    pub fn builtin(builtin: Builtin, args: impl Into<Vec<Term>>) -> Term {
        Term::apply(Op::Builtin(builtin), args.into())
    }

    pub fn variable(name: &str) -> Term {
        Term::apply(Op::Variable(name.to_owned()), Vec::new())
    }

    pub fn number(number: u64) -> Term {
        Term::apply(Op::Numeral(number), Vec::new())
    }

    /// `-1 - self`, which takes the natural numbers to the negative ones and back.
    pub fn complement(self) -> Term {
        match self.op() {
            Some(&Op::Numeral(number)) if number < u64::MAX => {
                Term::builtin(Builtin::Sub, [Term::number(number + 1)])
            }
            _ => Term::builtin(Builtin::Sub, [Term::number(0).complement(), self]),
        }
    }

    pub fn truth(value: bool) -> Term {
        Term::apply(Op::Truth(value), Vec::new())
    }

    pub fn node(&self) -> &Node {
        &self.node
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Its operator, if it is an application.
    pub fn op(&self) -> Option<&Op> {
        match self.node() {
            Node::Apply(op, _) => Some(op),
            _ => None,
        }
    }

    /// The arguments, if this is an application of `builtin`.
    pub fn arguments_of(&self, builtin: Builtin) -> Option<&[Term]> {
        match self.node() {
            Node::Apply(Op::Builtin(op), args) if *op == builtin => Some(args),
            _ => None,
        }
    }

    pub fn conjuncts(&self) -> &[Term] {
        self.arguments_of(Builtin::And).unwrap_or(std::slice::from_ref(self))
    }

    /// The constructor that this term applies, and its fields.
    pub fn as_constructor(&self) -> Option<(Ctor, &[Term])> {
        match self.node() {
            Node::Apply(Op::Declared(Kind::Constructor(ctor), _), fields) => Some((*ctor, fields)),
            Node::Apply(Op::Truth(true), _) => Some((Ctor::True, &[])),
            Node::Apply(Op::Truth(false), _) => Some((Ctor::False, &[])),
            _ => None,
        }
    }

    pub fn is(&self, value: bool) -> bool {
        matches!(self.node(), Node::Apply(Op::Truth(truth), _) if *truth == value)
    }

    pub fn children(&self) -> &[Term] {
        match self.node() {
            Node::Apply(_, args) => args,
            Node::Let(_, parts) => parts,
            Node::Quantified(quantified) => std::slice::from_ref(&quantified.body),
        }
    }

    /// Whether this term or one within it passes `test`.
    pub fn contains(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.contains(test))
    }

    /// Whether it may be part of a trigger.
    pub fn can_be_matched(&self) -> bool {
        !self.contains(&|part| part.op().is_none_or(Op::is_interpreted))
    }

    pub fn mentions(&self, variable: &Binder) -> bool {
        self.contains(&|it| matches!(it.op(), Some(Op::Variable(name)) if *name == variable.name))
    }

    pub fn negated(self) -> Term {
        match self.arguments_of(Builtin::Not) {
            Some([inner]) => inner.clone(),
            _ if self.is(true) || self.is(false) => Term::truth(self.is(false)),
            _ => Term::builtin(Builtin::Not, [self]),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Term>) -> Term {
        Term::connect(Builtin::And, true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Term>) -> Term {
        Term::connect(Builtin::Or, false, parts)
    }

    fn connect(connective: Builtin, unit: bool, parts: impl IntoIterator<Item = Term>) -> Term {
        let mut kept = Vec::new();
        for part in parts {
            match part.arguments_of(connective) {
                Some(inner) => kept.extend_from_slice(inner),
                None if part.is(!unit) => return part,
                None if part.is(unit) => {}
                None => kept.push(part),
            }
        }
        match kept.len() {
            0 => Term::truth(unit),
            1 => kept.remove(0),
            _ => Term::builtin(connective, kept),
        }
    }

    pub fn implies(self, conclusion: Term) -> Term {
        match conclusion.arguments_of(Builtin::Implies) {
            _ if self.is(true) || conclusion.is(true) => conclusion,
            Some([premise, last]) => Term::all([self, premise.clone()]).implies(last.clone()),
            _ => Term::builtin(Builtin::Implies, [self, conclusion]),
        }
    }

    pub fn equals(self, other: Term) -> Term {
        Term::builtin(Builtin::Equal, [self, other])
    }

    /// `self >= 0`.
    pub fn is_natural(&self) -> Term {
        Term::builtin(Builtin::GreaterEqual, [self.clone(), Term::number(0)])
    }

    /// `self > 0`.
    pub fn is_positive(&self) -> Term {
        Term::builtin(Builtin::Greater, [self.clone(), Term::number(0)])
    }

    pub fn choose(self, then: Term, otherwise: Term) -> Term {
        match () {
            _ if self.is(true) => then,
            _ if self.is(false) => otherwise,
            _ if otherwise.is(false) => Term::all([self, then]),
            _ if then.is(true) => Term::any([self, otherwise]),
            _ => Term::builtin(Builtin::Ite, [self, then, otherwise]),
        }
    }

    pub fn let_in(self, name: String, body: Term) -> Term {
        let width = "(let (( )) )".len() + name.len() + self.width + body.width;
        Term { width, node: Rc::new(Node::Let(name, [self, body])) }
    }

    /// The one way to bind variables, so that none goes without its guard.
    pub fn quantified(mut formula: Quantified) -> Term {
        let guards = Term::all(formula.binders.iter().map(Binder::guard));
        formula.body = match formula.quantifier {
            Quantifier::Forall => guards.implies(formula.body),
            Quantifier::Exists => Term::all([guards, formula.body]),
        };
        Term::already_guarded(formula)
    }

    /// `body` for all values of `binders`, to be instantiated wherever one of `triggers` matches.
    pub fn axiom(
        binders: Vec<Binder>,
        triggers: Vec<Vec<Term>>,
        body: Term,
        weight: Option<u32>,
    ) -> Term {
        let quantifier = Quantifier::Forall;
        Term::quantified(Quantified { quantifier, binders, body, triggers, weight })
    }

    fn already_guarded(formula: Quantified) -> Term {
        if formula.binders.is_empty() {
            return formula.body;
        }
        let binder = |it: &Binder| it.name.len() + it.sort.to_string().len() + 4;
        let binders: usize = formula.binders.iter().map(binder).sum();
        let triggers: usize = formula.triggers.iter().flatten().map(|it| it.width + 12).sum();
        let width = "(forall () (! ))".len() + binders + triggers + formula.body.width;
        Term { width, node: Rc::new(Node::Quantified(formula)) }
    }

    /// Z3 puts off a trigger of several terms unless it is a quantifier's only one, so each such
    /// trigger gets a copy of the formula.
    pub(super) fn one_per_multi_trigger(&self) -> Vec<Term> {
        match self.node() {
            Node::Quantified(whole)
                if whole.quantifier == Quantifier::Forall && whole.triggers.len() > 1 =>
            {
                let (single, several): (Vec<_>, Vec<_>) =
                    whole.triggers.iter().cloned().partition(|it| it.len() == 1);
                let groups = std::iter::once(single).chain(several.into_iter().map(|it| vec![it]));
                let copy =
                    |triggers| Term::already_guarded(Quantified { triggers, ..whole.clone() });
                groups.filter(|it| !it.is_empty()).map(copy).collect()
            }
            _ => vec![self.clone()],
        }
    }
}
