//! Asks Coq what each compiled theorem proves, and what it rests on.
//!
//! The statements come from the calculus, and Coq reads them before it loads anything of the
//! user's. So no notation, definition or lemma in a region can change what has to be proved.
//!
//! Two things keep this quick. The statements go to a toplevel while the scaffold is still being
//! compiled. And since `Print Assumptions` walks the whole library each time, theorems are asked
//! about in groups, and a group is split only if it rests on something.

use super::assumptions::finding;
use super::toolchain::Toolchain;
use crate::error::Result;
use crate::provers::findings::{Finding, Target};
use crate::provers::process::Running;
use askama::Template;
use std::collections::BTreeMap;
use std::fs;

const FILE: &str = "Obligato_audit.v";
/// Longer groups would nest too deep for Coq's parser.
const LARGEST_GROUP: usize = 200;
pub const FOLDERS: &str = "folders.out";
pub const LIBRARIES: &str = "libraries.out";

#[derive(Template)]
#[template(path = "coq/Audit.v", escape = "none")]
struct Statements<'a> {
    library: &'a str,
    parameters: &'a str,
    generated: &'a [&'a str],
    statements: Vec<(usize, &'a str)>,
}

#[derive(Template)]
#[template(path = "coq/Questions.v", escape = "none")]
struct Questions<'a> {
    library: &'a str,
    parameters: &'a str,
    arguments: &'a str,
    assumptions: usize,
    givens: Vec<String>,
    groups: Vec<Vec<(usize, String)>>,
}

/// A theorem to ask about.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// That of its statement. The assumptions have the first numbers.
    pub number: usize,
    /// The same for the theorems of one lemma, which often stand or fall together.
    pub family: usize,
    pub target: &'a Target,
}

pub struct Audit<'a> {
    pub coq: &'a Toolchain<'a>,
    /// The modules that hold no text of the user's.
    pub generated: Vec<&'a str>,
    /// Whether the calculus has abstract items, so that its lemmas are in a section.
    pub is_abstract: bool,
    /// The statements of its assumptions.
    pub assumptions: &'a [String],
}

impl Audit<'_> {
    /// A toplevel that is reading the statements of `questions`.
    pub fn prepare(&self, questions: &[Question]) -> Option<Running> {
        self.coq.toplevel().inspect(|toplevel| toplevel.send(self.statements(questions)))
    }

    /// A finding for each question, by name. `prepared` is for these questions or more. Those that
    /// are `doubtful` are asked alone from the start.
    pub fn ask(
        &self,
        mut prepared: Option<Running>,
        questions: &[Question],
        doubtful: impl Fn(&Question) -> bool,
    ) -> Result<BTreeMap<String, Finding>> {
        let (alone, together): (Vec<Question>, Vec<Question>) =
            questions.iter().partition(|it| doubtful(it));
        let mut groups: Vec<&[Question]> =
            together.chunks(LARGEST_GROUP).chain(alone.chunks(1)).collect();
        let mut findings = BTreeMap::new();
        loop {
            let answers = self.round(prepared.take(), &groups)?;
            let mut smaller = Vec::new();
            for (group, answer) in groups.into_iter().zip(answers) {
                if group.len() == 1 || answer == Finding::Sound(Vec::new()) {
                    findings
                        .extend(group.iter().map(|it| (it.target.name.clone(), answer.clone())));
                } else if group.iter().all(|it| it.family == group[0].family) {
                    smaller.extend(group.chunks(1));
                } else {
                    smaller.extend(group.chunk_by(|a, b| a.family == b.family));
                }
            }
            if smaller.is_empty() {
                return Ok(findings);
            }
            groups = smaller;
        }
    }

    /// One run of Coq, and a finding for each group.
    fn round(&self, prepared: Option<Running>, groups: &[&[Question]]) -> Result<Vec<Finding>> {
        let outputs: Vec<String> = (0..groups.len()).map(|it| format!("audit{it}.out")).collect();
        // A region could have written these files itself.
        for output in outputs.iter().map(String::as_str).chain([FOLDERS, LIBRARIES]) {
            self.coq.scratch.write(output, "")?;
        }
        let read = |output: &str| {
            let bytes = fs::read(self.coq.scratch.path().join(output)).unwrap_or_default();
            String::from_utf8_lossy(&bytes).into_owned()
        };
        let (all, questions) = (groups.concat(), self.questions(groups));
        if let Some(toplevel) = prepared.or_else(|| self.prepare(&all)) {
            toplevel.send(questions.clone());
            toplevel.finish()?;
        }
        // There may be no toplevel, or only one of another version. The compiler can do the same,
        // but an error stops it.
        let mut silence = "no theorem of that name has that statement".to_owned();
        if !read(LIBRARIES).contains(&format!("{}.Lemmas", self.coq.library)) {
            self.coq.scratch.write(FILE, self.statements(&all) + &questions)?;
            if let Err(failure) = self.coq.compile(FILE)? {
                silence = failure.message;
            }
        }
        let answer = |output: &String| match read(output) {
            listing if listing.is_empty() => Finding::Unread(silence.clone()),
            listing => finding(&listing, self.assumptions.len()),
        };
        Ok(outputs.iter().map(answer).collect())
    }

    fn parameters(&self) -> &'static str {
        if self.is_abstract { "(the_sorts : Sorts) (the_operations : Operations)" } else { "" }
    }

    fn statements(&self, questions: &[Question]) -> String {
        let assumed = self.assumptions.iter().map(String::as_str).enumerate();
        let asked = questions.iter().map(|it| (it.number, it.target.statement.as_str()));
        let (library, parameters) = (self.coq.library, self.parameters());
        let statements = assumed.chain(asked).collect();
        Statements { library, parameters, generated: &self.generated, statements }.to_string()
            + "\n"
    }

    fn questions(&self, groups: &[&[Question]]) -> String {
        let arguments = if self.is_abstract { "the_sorts the_operations" } else { "" };
        let assumed = (0..self.assumptions.len()).map(|number| format!("assumed'{number}"));
        let named = |it: &Question| (it.number, format!("{}.{}", it.target.module, it.target.name));
        let questions = Questions {
            library: self.coq.library,
            parameters: self.parameters(),
            arguments,
            assumptions: self.assumptions.len(),
            givens: arguments.split_whitespace().map(str::to_owned).chain(assumed).collect(),
            groups: groups.iter().map(|group| group.iter().map(named).collect()).collect(),
        };
        questions.to_string() + "\n"
    }
}
