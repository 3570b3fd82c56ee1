//! Tactics, and the scripts that they make up.

use super::term::Term;

#[derive(Clone, Debug)]
pub enum Tactic {
    /// `name a b`. The name may be several words, as in `pose proof`.
    Call(&'static str, Vec<Term>),
    /// `name a, b`.
    Commas(&'static str, Vec<Term>),
    Intros(Vec<Intro>),
    /// `destruct subject as pattern using principle`, or the same with `induction`.
    Eliminate {
        name: &'static str,
        subject: Term,
        pattern: Intro,
        principle: Option<Term>,
    },
    /// `a; b; c`, which Coq reads as `(a; b); c`.
    Sequence(Vec<Tactic>),
    /// `[a | b]`: in a sequence, one tactic for each of the goals that are left so far.
    Branches(Vec<Tactic>),
    /// `try tactic`, `now tactic` and the like.
    Tactical(&'static str, Box<Tactic>),
    /// `solve [tactic]`.
    Solve(Box<Tactic>),
    /// `attempt "case" tactic`.
    Attempt(String, Box<Tactic>),
}

impl Tactic {
    pub fn word(name: &'static str) -> Tactic {
        Tactic::Call(name, Vec::new())
    }

    pub fn exact(proof: Term) -> Tactic {
        Tactic::Call("exact", vec![proof])
    }

    pub fn refine(proof: Term) -> Tactic {
        Tactic::Call("refine", vec![proof])
    }

    /// `try solve [tactic]`.
    pub fn try_to_solve(tactic: Tactic) -> Tactic {
        Tactic::Tactical("try", Tactic::Solve(tactic.into()).into())
    }

    /// With no names, it introduces all that it can.
    pub fn intros(names: impl IntoIterator<Item = impl Into<String>>) -> Tactic {
        Tactic::Intros(Intro::names(names))
    }

    pub fn destruct(subject: Term, pattern: Intro) -> Tactic {
        Tactic::Eliminate { name: "destruct", subject, pattern, principle: None }
    }

    /// `self; next`, with no parentheses. So if `next` has branches, `self` must leave one goal.
    pub fn then(self, next: Tactic) -> Tactic {
        let steps = |tactic| match tactic {
            Tactic::Sequence(steps) => steps,
            other => vec![other],
        };
        let mut all = steps(self);
        all.extend(steps(next));
        Tactic::Sequence(all)
    }

    /// `self; [a | b]`.
    pub fn branching(self, branches: Vec<Tactic>) -> Tactic {
        self.then(Tactic::Branches(branches))
    }
}

/// A pattern of `intros` or of `as`.
#[derive(Clone, Debug)]
pub enum Intro {
    /// Also `_` and `?`.
    Name(String),
    /// `[a b | c]`: the fields of each constructor.
    Cases(Vec<Vec<Intro>>),
    /// `(a & b & c)`.
    Conjunction(Vec<Intro>),
    /// `name%lemma`.
    Through(String, &'static str),
}

impl Intro {
    pub fn names(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<Intro> {
        names.into_iter().map(|name| Intro::Name(name.into())).collect()
    }
}

pub type Script = Vec<Step>;

#[derive(Clone, Debug)]
pub enum Step {
    /// `tactic.`
    Run(Tactic),
    /// `all: tactic.`
    RunOn(Goals, Tactic),
    /// `{ script }`, for the first goal.
    Focus(Script),
    /// A script for each goal. The bullets follow from how deep they stand.
    Bullets(Vec<Script>),
}

#[derive(Clone, Copy, Debug)]
pub enum Goals {
    All,
    /// `1-n`.
    First(usize),
}
