//! Asks Coq what a compiled proof proves, and what it rests on.
//!
//! The statement comes from the calculus, in a file that imports nothing of the user's. So no
//! notation, definition or lemma in a region can change what has to be proved.

use crate::error::{Error, Result};
use crate::provers::coq::Development;
use crate::provers::coq::proofs::treatment::Treatment;
use crate::provers::process::{Executable, Scratch};
use askama::Template;
use obligato_core::ir::LemmaId;

const FILE: &str = "Obligato_audit.v";
const CLOSED: &str = "Closed under the global context";
const SECTION: [&str; 2] = ["the_sorts", "the_operations"];

#[derive(Template)]
#[template(path = "coq/Audit.v", escape = "none")]
struct Audit<'a> {
    library: &'a str,
    parameters: &'a str,
    arguments: String,
    assumptions: Vec<Numbered>,
    targets: Vec<Numbered>,
    /// What a lemma may have become general in, at the end of its section.
    givens: Vec<String>,
}

struct Numbered {
    number: usize,
    name: String,
    statement: String,
}

/// A constant, as `File.name`, and what it should prove.
pub struct Target {
    pub name: String,
    pub statement: String,
}

#[derive(Debug, PartialEq)]
pub enum Finding {
    /// It proves the statement from these assumptions of the calculus.
    Sound(Vec<LemmaId>),
    /// It proves something else.
    Mismatch,
    /// What Coq lists that is no assumption of the calculus.
    RestsOn(Vec<String>),
    /// Coq could not be made to say.
    Unread(String),
}

impl Development<'_> {
    /// A finding for each target.
    pub fn audit(
        &self,
        coqc: &Executable,
        scratch: &Scratch,
        targets: Vec<Target>,
    ) -> Result<Vec<Finding>> {
        if targets.is_empty() {
            return Ok(Vec::new());
        }
        let assumed: Vec<LemmaId> = self.treated(Treatment::Assumed).collect();
        let assumption = |(number, id): (usize, &LemmaId)| Numbered {
            number,
            name: String::new(),
            statement: self.statement(*id).text,
        };
        let numbers = assumed.len()..assumed.len() + targets.len();
        let target = |(number, Target { name, statement })| Numbered { number, name, statement };
        let section = if self.is_abstract() { &SECTION[..] } else { &[] };
        let audit = Audit {
            library: &self.names.library,
            parameters: if section.is_empty() {
                ""
            } else {
                "(the_sorts : Sorts) (the_operations : Operations)"
            },
            arguments: section.join(" "),
            assumptions: assumed.iter().enumerate().map(assumption).collect(),
            targets: numbers.clone().zip(targets).map(target).collect(),
            givens: section
                .iter()
                .map(|it| (*it).to_owned())
                .chain((0..assumed.len()).map(|it| format!("assumed'{it}")))
                .collect(),
        };
        scratch.write(FILE, audit.to_string())?;
        // A region could have written these files itself.
        let output = |number: usize| format!("audit{number}.out");
        numbers.clone().try_for_each(|number| scratch.write(output(number), ""))?;
        if let Some(failure) = self.compile(coqc, scratch, FILE)? {
            return Ok(numbers.map(|_| Finding::Unread(failure.message.clone())).collect());
        }
        let finding = |number: usize| {
            let path = scratch.path().join(output(number));
            let listing = std::fs::read(&path).map_err(|cause| Error::io("read", &path, cause))?;
            Ok(Finding::of(&String::from_utf8_lossy(&listing), &assumed))
        };
        numbers.map(finding).collect()
    }
}

impl Finding {
    /// Reads the output of `Print Assumptions`. Anything unexpected counts against the proof.
    fn of(listing: &str, assumed: &[LemmaId]) -> Finding {
        if listing.trim() == CLOSED {
            return Finding::Sound(Vec::new());
        }
        let (mut assumes, mut foreign, mut is_in_section) = (Vec::new(), Vec::new(), false);
        let entries = listing
            .lines()
            .filter(|line| line.starts_with(|first: char| !first.is_whitespace() && first != ':'));
        for line in entries {
            let name = line.split([' ', ':']).next().unwrap_or(line);
            let number = name.strip_prefix("assumed'").and_then(|it| it.parse::<usize>().ok());
            match (line, number.and_then(|it| assumed.get(it))) {
                ("Section Variables:" | "Axioms:" | "Theory:", _) => {
                    is_in_section = name == "Section"
                }
                (_, Some(id)) if is_in_section => assumes.push(*id),
                _ if is_in_section && SECTION.contains(&name) => {}
                _ if name == "another_statement'" => return Finding::Mismatch,
                _ => foreign
                    .push(line.split(" :").next().unwrap_or(line).trim_end_matches('.').to_owned()),
            }
        }
        assumes.sort();
        match (foreign.is_empty(), is_in_section) {
            (true, true) if listing.starts_with("Section Variables:") => Finding::Sound(assumes),
            (true, _) => Finding::Unread(format!("`Print Assumptions` said {:?}", listing.trim())),
            (false, _) => Finding::RestsOn(foreign),
        }
    }
}
