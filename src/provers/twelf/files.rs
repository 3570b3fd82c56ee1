//! The files of a calculus, and what reading back needs to know of each lemma in them.

use super::encode::{Encoder, Name, Scope, Statement};
use super::names::comment;
use super::prove::{Program, Prover};
use super::skeleton::{Lemmas, scaffold};
use crate::error::Result;
use crate::provers::scaffold::{Comment, Document, Region};
use crate::verdict::{Ledger, Status};
use askama::Template;
use obligato_core::ir::{Calculus, Dependencies, Induction, LemmaId, Value, VarId};
use obligato_core::notation;
use obligato_core::typeset::{self, Style};
use std::collections::BTreeMap;

pub const DECIDED: &str = "decided.elf";
pub const LEMMAS: &str = "lemmas.elf";

/// The key of the region above all lemmas.
pub const HELPERS: &str = "helpers";

pub struct Files {
    /// In the order of loading, then `sources.cfg`.
    pub documents: Vec<Document>,
    pub entries: BTreeMap<LemmaId, Entry>,
}

/// A lemma in the files.
pub struct Entry {
    pub file: &'static str,
    /// `None` if it is refuted or assumed.
    pub claim: Option<Claim>,
}

/// A metatheorem that may be proved.
pub struct Claim {
    pub statement: Statement,
    /// Its kind and mode, for a family that [`audit_name`] names.
    pub audit_heading: String,
    /// Why a proof of it in Twelf would not show the lemma.
    pub inadequacy: Option<String>,
    pub cases: Vec<CaseEntry>,
    /// The keys of its regions and of those that it is proved together with, from the top.
    pub regions: Vec<String>,
}

pub struct CaseEntry {
    pub name: String,
    /// The key of its region, unless it cannot arise.
    pub key: Option<String>,
    /// The rule or the constructors that Twelf names when the case is not covered.
    pub constants: Vec<Name>,
}

pub fn audit_name(statement: &Statement) -> String {
    format!("{}-audit", statement.name)
}

/// The line that a lemma starts with.
pub fn title(calculus: &Calculus, id: LemmaId) -> String {
    format!("%%% {} %%%", calculus.lemma_path(id))
}

/// What a lemma comes to in LF.
enum Subject<'v> {
    Statement(Box<Statement>),
    Counterexample(&'v [Value], Scope, Vec<Scope>),
}

pub fn files(calculus: &Calculus, ledger: &Ledger) -> Result<Files> {
    let mut encoder = Encoder::new(calculus);
    let judgments = std::mem::take(&mut encoder.judgments);
    let mut subjects = BTreeMap::new();
    for id in calculus.lemma_ids() {
        let subject = match ledger.verdict(id).and_then(|it| it.counterexample.as_deref()) {
            Some(values) => {
                let (holding, denied) = encoder.counterexample(id, values);
                Subject::Counterexample(values, holding, denied)
            }
            None => Subject::Statement(Box::new(encoder.statement(id))),
        };
        subjects.insert(id, (std::mem::take(&mut encoder.judgments), subject));
    }
    let status = |id: LemmaId| ledger.verdict(id).map(|it| it.status);
    let is_decided = |id| matches!(status(id), Some(Status::Proved | Status::Refuted));
    let mut program = Program::default();
    if calculus.lemma_ids().any(is_decided) {
        let supports = subjects.values().map(|(support, _)| support);
        let texts = [&encoder.syntax, &encoder.functions, &judgments].into_iter().chain(supports);
        texts.into_iter().try_for_each(|text| program.read(text))?;
    }
    let mut prover = Prover { encoder: &mut encoder, program, derivable: Default::default() };
    let (mut decided, mut groups, mut entries) = (String::new(), Vec::new(), BTreeMap::new());
    for group in &calculus.lemma_groups {
        let mut open = Vec::new();
        for &id in group {
            let (support, subject) = &subjects[&id];
            let preamble = preamble(calculus, id) + support;
            let (text, claim) = match subject {
                Subject::Counterexample(values, holding, denied) => {
                    (refutation(&prover, id, values, holding, denied), None)
                }
                Subject::Statement(statement) => {
                    let is_easy = group.len() == 1 && is_decided(id) && !is_abstract(calculus, id);
                    let Some((form, proof)) = is_easy.then(|| prover.finite(statement)).flatten()
                    else {
                        open.push((id, preamble, statement.customary(split(calculus, id))));
                        continue;
                    };
                    (proof, Some(claim(prover.encoder, id, form)))
                }
            };
            decided += &format!("\n{preamble}{text}");
            entries.insert(id, Entry { file: DECIDED, claim });
        }
        groups.extend(scaffold(prover.encoder, open, &mut entries));
    }
    let lemmas = Lemmas { helpers: Region::free(HELPERS), groups };
    let texts = [
        ("syntax.elf", format!("{}\n{}", comment(&calculus.info.doc), encoder.syntax)),
        ("functions.elf", format!("\n{}", encoder.functions)),
        ("judgments.elf", format!("\n{judgments}")),
        (DECIDED, decided),
        (LEMMAS, lemmas.to_string()),
    ];
    let list: String = texts.iter().map(|(path, _)| format!("{path}\n")).collect();
    let configuration = Configuration { list }.to_string();
    let texts = texts.into_iter().chain([("sources.cfg", configuration)]);
    let documents =
        texts.map(|(path, text)| Document::new(path, Comment::Percent, &text)).collect();
    Ok(Files { documents, entries })
}

#[derive(Template)]
#[template(path = "twelf/sources.cfg", escape = "none")]
struct Configuration {
    list: String,
}

fn preamble(calculus: &Calculus, id: LemmaId) -> String {
    let (doc, shown) = (&calculus[id].info.doc, typeset::lemma(calculus, Style::Dsl, id));
    format!("{}\n{}{}", title(calculus, id), comment(doc), comment(&shown.to_string()))
}

fn is_abstract(calculus: &Calculus, id: LemmaId) -> bool {
    Dependencies::of_lemma(calculus, &calculus[id]).any_abstract(calculus)
}

pub fn split(calculus: &Calculus, id: LemmaId) -> &[VarId] {
    match &calculus[id].induction {
        Some(Induction::Structure(parameters)) => parameters,
        _ => &[],
    }
}

fn refutation(
    prover: &Prover,
    id: LemmaId,
    values: &[Value],
    holding: &Scope,
    denied: &[Scope],
) -> String {
    let (calculus, name) = (prover.encoder.calculus, &prover.encoder.lemma_names[id.index()]);
    let shown = calculus[id].parameters().iter().zip(values).map(|(parameter, value)| {
        format!("\n  {} = {}", parameter.name, notation::dsl(calculus, &parameter.ty, value))
    });
    let proof = (!is_abstract(calculus, id)).then(|| prover.counterexample(name, holding, denied));
    comment(&format!("This is false.{}", shown.collect::<String>()))
        + &proof
            .flatten()
            .unwrap_or_else(|| comment("The evaluator has confirmed that; Twelf has not."))
}

pub fn claim(encoder: &mut Encoder, id: LemmaId, statement: Statement) -> Claim {
    let inadequacy = match &statement.gap {
        _ if is_abstract(encoder.calculus, id) => {
            Some("it speaks of something abstract, of which LF has only one instance".to_owned())
        }
        gap => gap
            .as_ref()
            .map(|it| format!("its conclusion rests on {it}, for which LF has no evidence")),
    };
    let audit_heading = encoder.heading(&statement, &audit_name(&statement));
    Claim { statement, audit_heading, inadequacy, cases: Vec::new(), regions: Vec::new() }
}
