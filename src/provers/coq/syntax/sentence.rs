//! Coq's commands.

use super::tactic::Script;
use super::term::{Binder, Term};
use obligato_core::ir::Associativity;

#[derive(Clone, Debug)]
pub enum Sentence {
    /// `(** text *)`. Any text is safe.
    Comment(String),
    /// A heading with no body: one signature, or those of a mutual `Fixpoint`.
    Declare(Keyword, Vec<Signature>),
    /// The same with a body for each.
    Define(Keyword, Vec<(Signature, Term)>),
    /// Mutual types, each with its constructors.
    Inductive(Vec<(Signature, Constructors)>),
    Record {
        signature: Signature,
        constructor: String,
        fields: Vec<Signature>,
    },
    /// `Class name := { … }`.
    Class {
        signature: Signature,
        fields: Vec<Signature>,
    },
    Proof(Script, Ending),
    Section(&'static str, Vec<Sentence>),
    /// Says when `simpl` unfolds a function.
    Arguments(String, Unfolding),
    /// `Hint kind names : database`.
    Hint {
        kind: &'static str,
        names: Vec<String>,
        database: &'static str,
    },
    /// A name that the parser takes for a term.
    Abbreviation(String, Term),
    Notation(Notation),
    /// Turns off a warning for the rest of the file.
    Silence(&'static str),
    /// Sentences on successive lines.
    Lines(Vec<Sentence>),
}

impl Sentence {
    pub fn definition(signature: Signature, body: Term) -> Sentence {
        Sentence::Define(Keyword::Definition, vec![(signature, body)])
    }

    /// A heading and its proof.
    pub fn proved(keyword: Keyword, signatures: Vec<Signature>, script: Script) -> Sentence {
        let heading = Sentence::Declare(keyword, signatures);
        Sentence::Lines(vec![heading, Sentence::Proof(script, Ending::Qed)])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Definition,
    Fixpoint,
    /// With `#[export]`.
    Instance,
    Lemma,
    Theorem,
    Hypothesis,
    Variable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Qed,
    Admitted,
}

/// `name binders {struct decreasing} : ty`, under a comment if `doc` is not empty.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub doc: String,
    pub name: String,
    pub binders: Vec<Binder>,
    pub decreasing: Option<String>,
    pub ty: Option<Term>,
}

impl Signature {
    pub fn new(name: impl Into<String>, binders: Vec<Binder>, ty: Term) -> Signature {
        Signature { name: name.into(), binders, ty: Some(ty), ..Signature::default() }
    }

    pub fn documented(self, doc: &str) -> Signature {
        Signature { doc: doc.to_owned(), ..self }
    }

    pub fn decreasing(self, parameter: &str) -> Signature {
        Signature { decreasing: Some(parameter.to_owned()), ..self }
    }
}

/// Those of one type, collected from an iterator. There may be thousands, so each is laid out as it
/// comes, but for the last, which shares its line with what follows.
#[derive(Clone, Debug, Default)]
pub struct Constructors {
    pub(super) earlier: String,
    pub(super) last: Option<Signature>,
}

#[derive(Clone, Copy, Debug)]
pub enum Unfolding {
    /// Once it has this many arguments.
    Applied(usize),
    /// Once it has this many, and each begins with a constructor.
    OnConstructors(usize),
    Never,
}

#[derive(Clone, Debug)]
pub struct Notation {
    pub symbols: Vec<Symbol>,
    pub meaning: Term,
    pub level: u8,
    /// `None` at level 0, which has no associativity to choose.
    pub side: Option<Associativity>,
    pub only_parses: bool,
}

#[derive(Clone, Debug)]
pub enum Symbol {
    Token(String),
    /// A variable, with its level unless the associativity gives that.
    Slot(String, Option<u8>),
}
