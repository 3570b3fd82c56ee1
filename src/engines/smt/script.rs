//! The queries of one goal, as text for a solver and as files.

use super::syntax::{Command, Op, Script};
use super::theory::Encoder;
use super::unit::Unit;
use crate::proof::FactId;
use obligato_core::induction::{Case, Origin};

/// If a file for each case would repeat more bytes than this, the cases share one file.
const MOST_REPEATED: usize = 256 << 10;

/// The queries of one goal.
pub struct Queries<'a> {
    /// The lemmas, laws and assumptions that the text asserts.
    pub given: Vec<FactId>,
    /// One for each case of its induction.
    pub cases: Vec<Query>,
    pub(super) encoder: &'a Encoder<'a>,
    /// The name of the goal's statement.
    pub(super) name: String,
    /// The text before that of each case.
    pub(super) shared: String,
    /// Whether every model of the text is a true counterexample.
    pub(super) exact: bool,
    /// All that the text declares.
    pub(super) units: Vec<Unit>,
    /// Why Z3 must not be given one of its types.
    pub(super) excess: Option<String>,
}

/// One case of a goal.
pub struct Query {
    pub name: String,
    pub case: Case,
    pub(super) script: Script,
    /// One for each parameter of the case.
    pub(super) constants: Vec<Op>,
}

impl Query {
    fn section(&self) -> String {
        let (script, check) = (&self.script, Script::of(Command::CheckSat));
        match self.case.origin {
            Origin::Whole => format!(";; Statement\n\n{script}{check}"),
            _ => format!(";; Case {}\n\n{script}{check}", self.name),
        }
    }
}

impl Queries<'_> {
    /// Each file's path within the calculus's folder, and its text.
    pub fn files(&self) -> Vec<(String, String)> {
        let stem = self.name.replace("::", "/");
        if self.repeated_bytes() > MOST_REPEATED {
            let (push, pop) = (Script::of(Command::Push), Script::of(Command::Pop));
            let scoped = |query: &Query| format!("\n{push}{}{pop}", query.section());
            let cases: String = self.cases.iter().map(scoped).collect();
            let note = Command::Comment("One answer for each case. cvc5 needs `--incremental`.");
            let text = format!("{}\n{}{cases}", self.shared, Script::of(note));
            return vec![(format!("{stem}.smt2"), text)];
        }
        let file = |query: &Query| match query.case.origin {
            Origin::Whole => (format!("{stem}.smt2"), self.text(query)),
            _ => (format!("{stem}/{}.smt2", query.name), self.text(query)),
        };
        self.cases.iter().map(file).collect()
    }

    /// How much of the shared text is read again if each case is solved by itself.
    pub(super) fn repeated_bytes(&self) -> usize {
        self.shared.len().saturating_mul(self.cases.len().saturating_sub(1))
    }

    pub(super) fn text(&self, query: &Query) -> String {
        format!("{}\n{}", self.shared, query.section())
    }
}
