//! The declarations of a Twelf signature.

use super::term::{Name, Term};
use std::rc::Rc;

/// The declarations of a file, or of a part of one, in order.
pub type Signature = Vec<Declaration>;

#[derive(Clone, Debug)]
pub enum Declaration {
    Family(Family),
    Clause(Rc<Clause>),
    /// `name : ty = derivation.`
    Definition {
        name: Name,
        ty: Term,
        derivation: Term,
    },
    /// `%abbrev name = meaning.`
    Abbreviation {
        name: Name,
        meaning: Term,
    },
    /// `%mode family +Input -Output.`
    Mode {
        family: Name,
        inputs: Vec<Name>,
        outputs: Vec<Name>,
    },
    /// `%worlds () (family _ _).`
    Worlds(Vec<CallPattern>),
    /// `%total order (family A _).` The order is lexicographic. Each of its ranks has a variable
    /// for each family.
    Total {
        order: Vec<Vec<Name>>,
        patterns: Vec<CallPattern>,
        is_trusted: bool,
    },
    /// `%freeze family.`
    Freeze(Vec<Name>),
    /// Any number of lines.
    Comment(String),
    /// A comment that stands out.
    Title(String),
    BlankLine,
}

/// A type family and its kind.
#[derive(Clone, Debug)]
pub struct Family {
    pub name: Name,
    pub variables: Vec<Name>,
    pub parameters: Vec<Parameter>,
    /// Whether it states a metatheorem. Each anonymous parameter then has a line of its own.
    pub is_theorem: bool,
}

#[derive(Clone, Debug)]
pub enum Parameter {
    /// `{X:family}`, or `{X}` if Twelf is to infer the type.
    Named(Term, Option<Name>),
    /// `type ->`.
    Anonymous(Term),
}

/// A constant whose type is a Horn clause: a constructor, a rule, or a case of a function or proof.
#[derive(Clone, Debug)]
pub struct Clause {
    pub name: Name,
    pub variables: Vec<Name>,
    pub head: Term,
    pub goals: Vec<Term>,
    pub style: Style,
}

/// How a clause is written. With `<-`, its constant takes the derivations of the goals in reverse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// `goal -> goal -> head`, on one line.
    Constructor,
    /// The same, with one goal to a line.
    Rule,
    /// `head <- goal <- goal`, on one line.
    Short,
    /// The same, with one goal to a line.
    Program,
    /// Like `Program`, and each argument of the head after this many has a line of its own.
    Case(usize),
}

/// A family with a variable or `_` for each explicit argument.
#[derive(Clone, Debug)]
pub struct CallPattern {
    pub family: Name,
    pub arguments: Vec<Option<Name>>,
}

/// A family whose totality is to be checked.
pub struct Total {
    pub name: Name,
    /// How many explicit arguments it has.
    pub arity: usize,
    /// The arguments that shrink, in lexicographic order.
    pub measure: Vec<usize>,
}

/// Ends the name of the clause that stands for something with no proof or no definition.
pub const ON_TRUST: &str = "on-trust";

impl Clause {
    /// The derivation that ends in this clause, from those of its goals.
    pub fn derivation(&self, mut parts: Vec<Term>) -> Term {
        if !matches!(self.style, Style::Constructor | Style::Rule) {
            parts.reverse();
        }
        Term::app(self.name.clone(), parts)
    }

    pub fn is_on_trust(&self) -> bool {
        self.name.ends_with(ON_TRUST)
    }

    /// How many constants and variables it is written with.
    pub fn size(&self) -> usize {
        self.head.size() + self.goals.iter().map(Term::size).sum::<usize>()
    }

    /// `name : family X1 X2 <- callee X1 X2.`
    pub fn forwarding(name: &str, family: &str, callee: &str, arity: usize) -> Clause {
        let call = |family: &str| Term::app(family, (0..arity).map(Term::Var).collect());
        Clause {
            name: name.into(),
            variables: (1..=arity).map(|it| format!("X{it}").into()).collect(),
            head: call(family),
            goals: vec![call(callee)],
            style: Style::Short,
        }
    }
}

impl From<Clause> for Declaration {
    fn from(clause: Clause) -> Self {
        Declaration::Clause(Rc::new(clause))
    }
}

impl CallPattern {
    pub fn blank(family: &str, arity: usize) -> Self {
        CallPattern { family: family.into(), arguments: vec![None; arity] }
    }
}

impl Declaration {
    /// `name : a -> b -> type.`
    pub fn family(name: &str, types: impl IntoIterator<Item = Name>) -> Self {
        let parameters = types.into_iter().map(|it| Parameter::Anonymous(Term::constant(it)));
        Declaration::Family(Family {
            name: name.into(),
            variables: Vec::new(),
            parameters: parameters.collect(),
            is_theorem: false,
        })
    }

    /// `%mode name +I1 +I2 -O.`
    pub fn mode(name: &str, inputs: usize, outputs: usize) -> Self {
        let marks = |letter: &str, count: usize| match count {
            1 => vec![letter.into()],
            _ => (1..=count).map(|it| format!("{letter}{it}").into()).collect(),
        };
        let (inputs, outputs) = (marks("I", inputs), marks("O", outputs));
        Declaration::Mode { family: name.into(), inputs, outputs }
    }

    /// Has Twelf take the totality of `name` on trust.
    pub fn trust(name: &str, arity: usize) -> Self {
        let patterns = vec![CallPattern::blank(name, arity)];
        Declaration::Total { order: Vec::new(), patterns, is_trusted: true }
    }

    pub fn comment(text: impl Into<String>) -> Self {
        Declaration::Comment(text.into())
    }
}

/// `%worlds` and `%total` for families that may call each other. A family may pass its measure
/// unchanged only to one that is listed before it.
pub fn totality(families: &[Total]) -> [Declaration; 2] {
    let variable = |family: usize, rank: usize| -> Name {
        let letter = (b'A' + (rank % 26) as u8) as char;
        let tick = "'".repeat(rank / 26);
        let number = if families.len() > 1 { (family + 1).to_string() } else { String::new() };
        format!("{letter}{number}{tick}").into()
    };
    let ranks = families.iter().map(|it| it.measure.len()).min().unwrap_or(0);
    let worlds: Vec<_> = families.iter().map(|it| CallPattern::blank(&it.name, it.arity)).collect();
    let mut patterns = worlds.clone();
    for (index, (pattern, family)) in patterns.iter_mut().zip(families).enumerate() {
        for (rank, at) in family.measure[..ranks].iter().enumerate() {
            pattern.arguments[*at].get_or_insert_with(|| variable(index, rank));
        }
    }
    let rank = |rank| (0..families.len()).map(|family| variable(family, rank)).collect();
    let order = (0..ranks).map(rank).collect();
    [Declaration::Worlds(worlds), Declaration::Total { order, patterns, is_trusted: false }]
}

/// `%worlds` and `%total` for one family that does not call itself.
pub fn total(name: &str, arity: usize) -> [Declaration; 2] {
    totality(&[Total { name: name.into(), arity, measure: Vec::new() }])
}

/// The clause and the worlds of a family that only `%trustme` can make total. The clause loops:
/// Twelf then gives up at once, where with no clause it would list every case that is missing.
pub fn unproved(name: &str, arity: usize) -> [Declaration; 2] {
    let clause = Clause::forwarding(&format!("{name}/{ON_TRUST}"), name, name, arity);
    [clause.into(), Declaration::Worlds(vec![CallPattern::blank(name, arity)])]
}
