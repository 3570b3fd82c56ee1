//! SMT-LIB terms, simplified as they are built.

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
    Apply(Head, String, Vec<Term>),
    Let(String, Term, Term),
    Quantified(Quantified),
}

/// What a symbol is to the choice of triggers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Variable,
    /// A connective or arithmetic, which a solver cannot match.
    Builtin,
    /// A numeral, `true` or `false`.
    Literal,
    Constructor(Ctor),
    /// A selector or a change of sort: part of a trigger, but too common to be one.
    View,
    Function,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Quantified {
    pub keyword: &'static str,
    pub binders: Vec<Binder>,
    pub body: Term,
    pub triggers: Vec<Vec<Term>>,
    /// Z3 makes shorter chains of instances of a heavier formula.
    pub weight: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    pub name: String,
    pub sort: String,
}

impl Binder {
    pub fn term(&self) -> Term {
        Term::apply(Head::Variable, &self.name, Vec::new())
    }

    /// What holds of every value of the variable's type, but not of its sort.
    pub fn guard(&self) -> Term {
        match self.sort.as_str() {
            "Int" => Term::builtin(">=", vec![self.term(), Term::number(0)]),
            _ => Term::truth(true),
        }
    }

    /// As in `((?a $Cost) (?n Int))`.
    pub fn list(binders: &[Binder]) -> String {
        let each: Vec<_> = binders.iter().map(|it| format!("({} {})", it.name, it.sort)).collect();
        format!("({})", each.join(" "))
    }
}

impl Term {
    pub fn apply(head: Head, symbol: impl Into<String>, args: Vec<Term>) -> Term {
        let symbol = symbol.into();
        let inner: usize = args.iter().map(|arg| arg.width + 1).sum();
        let width = symbol.len() + inner + if args.is_empty() { 0 } else { 2 };
        Term { width, node: Rc::new(Node::Apply(head, symbol, args)) }
    }

    pub fn builtin(symbol: &str, args: Vec<Term>) -> Term {
        Term::apply(Head::Builtin, symbol, args)
    }

    pub fn number(number: u64) -> Term {
        Term::apply(Head::Literal, number.to_string(), Vec::new())
    }

    pub fn truth(value: bool) -> Term {
        Term::apply(Head::Literal, value.to_string(), Vec::new())
    }

    pub fn node(&self) -> &Node {
        &self.node
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The arguments, if this is an application of `symbol`.
    pub fn arguments_of(&self, symbol: &str) -> Option<&[Term]> {
        match self.node() {
            Node::Apply(_, head, args) if head == symbol => Some(args),
            _ => None,
        }
    }

    pub fn conjuncts(&self) -> &[Term] {
        self.arguments_of("and").unwrap_or(std::slice::from_ref(self))
    }

    /// The constructor that this term applies, and its fields.
    pub fn built(&self) -> Option<(Ctor, &[Term])> {
        match self.node() {
            Node::Apply(Head::Constructor(ctor), _, fields) => Some((*ctor, fields)),
            _ => None,
        }
    }

    pub fn is(&self, value: bool) -> bool {
        self.arguments_of(if value { "true" } else { "false" }).is_some()
    }

    pub fn children(&self) -> Vec<&Term> {
        match self.node() {
            Node::Apply(_, _, args) => args.iter().collect(),
            Node::Let(_, value, body) => vec![value, body],
            Node::Quantified(quantified) => vec![&quantified.body],
        }
    }

    /// Whether this term or one within it passes `test`.
    pub fn contains(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.contains(test))
    }

    pub fn mentions(&self, symbol: &str) -> bool {
        self.contains(&|part| part.arguments_of(symbol).is_some())
    }

    pub fn negated(self) -> Term {
        match self.arguments_of("not") {
            Some([inner]) => inner.clone(),
            _ if self.is(true) || self.is(false) => Term::truth(self.is(false)),
            _ => Term::builtin("not", vec![self]),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Term>) -> Term {
        Term::connect("and", true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Term>) -> Term {
        Term::connect("or", false, parts)
    }

    fn connect(symbol: &str, unit: bool, parts: impl IntoIterator<Item = Term>) -> Term {
        let mut kept = Vec::new();
        for part in parts {
            match part.arguments_of(symbol) {
                Some(inner) => kept.extend_from_slice(inner),
                None if part.is(!unit) => return part,
                None if part.is(unit) => {}
                None => kept.push(part),
            }
        }
        match kept.len() {
            0 => Term::truth(unit),
            1 => kept.remove(0),
            _ => Term::builtin(symbol, kept),
        }
    }

    pub fn implies(self, conclusion: Term) -> Term {
        match conclusion.arguments_of("=>") {
            _ if self.is(true) || conclusion.is(true) => conclusion,
            Some([premise, last]) => Term::all([self, premise.clone()]).implies(last.clone()),
            _ => Term::builtin("=>", vec![self, conclusion]),
        }
    }

    pub fn equals(self, other: Term) -> Term {
        Term::builtin("=", vec![self, other])
    }

    pub fn choose(self, then: Term, otherwise: Term) -> Term {
        match () {
            _ if self.is(true) => then,
            _ if self.is(false) => otherwise,
            _ if otherwise.is(false) => Term::all([self, then]),
            _ if then.is(true) => Term::any([self, otherwise]),
            _ => Term::builtin("ite", vec![self, then, otherwise]),
        }
    }

    pub fn let_in(self, name: String, body: Term) -> Term {
        let width = "(let (( )) )".len() + name.len() + self.width + body.width;
        Term { width, node: Rc::new(Node::Let(name, self, body)) }
    }

    pub fn quantified(quantified: Quantified) -> Term {
        if quantified.binders.is_empty() {
            return quantified.body;
        }
        let binders: usize =
            quantified.binders.iter().map(|it| it.name.len() + it.sort.len() + 4).sum();
        let triggers: usize = quantified.triggers.iter().flatten().map(|it| it.width + 12).sum();
        let width = "(forall () (! ))".len() + binders + triggers + quantified.body.width;
        Term { width, node: Rc::new(Node::Quantified(quantified)) }
    }
}
