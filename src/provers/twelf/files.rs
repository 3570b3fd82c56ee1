//! The files of a calculus: which lemma goes where, and the text of each file.

use super::encode::{Counterexample, Encoding, Subject, encode, is_decided};
use super::entry::{
    Claim, DECIDED, Entry, HELPERS, LEMMAS, case_key, induction_parameters, outer_keys,
};
use super::lf::{Declaration, Signature, print, print_after};
use super::prove::{self, Context, Program};
use super::skeleton::{Lemmas, scaffold};
use crate::provers::scaffold::{Comment, Document, Region, Written};
use crate::verdict::Ledger;
use askama::Template;
use obligato_core::ir::{Calculus, LemmaId, Value};
use obligato_core::typeset::{self, Style};
use obligato_core::{induction, notation};
use std::collections::BTreeMap;

pub struct Files {
    /// In the order of loading, then `sources.cfg`.
    pub documents: Vec<Document>,
    pub entries: BTreeMap<LemmaId, Entry>,
}

#[derive(Template)]
#[template(path = "twelf/sources.cfg", escape = "none")]
struct Configuration {
    list: String,
}

/// The line that a lemma starts with.
pub fn title(calculus: &Calculus, id: LemmaId) -> Declaration {
    Declaration::Title(calculus.lemma_path(id))
}

pub fn files(calculus: &Calculus, ledger: &Ledger, written: &Written) -> Files {
    let Encoding { mut encoder, judgments, lemmas } = encode(calculus, ledger);
    let is_decided = |id| is_decided(ledger, id);
    let mut program = Program::default();
    if calculus.lemma_ids().any(is_decided) {
        let auxiliaries = lemmas.values().map(|(auxiliaries, _)| auxiliaries);
        let parts = [&encoder.syntax, &encoder.functions, &judgments].into_iter();
        parts.chain(auxiliaries).for_each(|part| program.add(part));
    }
    let mut context = Context::new(&mut encoder, program);
    let (mut decided, mut groups, mut entries) = (Vec::new(), Vec::new(), BTreeMap::new());
    for group in calculus.lemma_groups.iter().filter(|it| !calculus.is_specimen(it[0])) {
        let mut open = Vec::new();
        for &id in group {
            let (auxiliaries, subject) = &lemmas[&id];
            let preamble = [&preamble(calculus, id)[..], auxiliaries].concat();
            let (proof, entry) = match subject {
                Subject::Counterexample(values, claims) => {
                    refutation(&context, calculus.specimen(id), values, claims)
                }
                Subject::Statement(statement) => {
                    let may_generate = group.len() == 1
                        && is_decided(id)
                        && context.encoder.omission(id).is_none()
                        && !is_begun(calculus, id, written);
                    let proof = may_generate.then(|| prove::finite(&mut context, statement));
                    let Some((form, proof)) = proof.flatten() else {
                        let form = statement.idiomatic(induction_parameters(calculus, id));
                        open.push((id, preamble, form));
                        continue;
                    };
                    (proof, Entry::Proved(Claim::new(context.encoder, id, &form)))
                }
            };
            decided.extend([Declaration::BlankLine].into_iter().chain(preamble).chain(proof));
            entries.insert(id, entry);
        }
        groups.extend(scaffold(context.encoder, open, &mut entries));
    }
    // The trees take far more memory than their text, so each goes as soon as it is printed.
    drop((context, lemmas));
    let (syntax, functions) = encoder.into_signatures();
    let text = |start: String, signature: Signature| print_after(start, &signature);
    let introduction = print(&[Declaration::comment(&calculus.info.doc)]);
    let texts = [
        ("syntax.elf", text(introduction + "\n", syntax)),
        ("functions.elf", text("\n".into(), functions)),
        ("judgments.elf", text("\n".into(), judgments)),
        (DECIDED, text(String::new(), decided)),
        (LEMMAS, Lemmas { helpers: Region::free(HELPERS), groups }.to_string()),
    ];
    let list: String = texts.iter().map(|(path, _)| format!("{path}\n")).collect();
    let texts = texts.into_iter().chain([("sources.cfg", Configuration { list }.to_string())]);
    let documents = texts.map(|(path, text)| Document::new(path, Comment::Percent, &text));
    Files { documents: documents.collect(), entries }
}

/// Whether someone has written in a region of the lemma. It then keeps its regions and its
/// statement, even if a proof could be generated.
fn is_begun(calculus: &Calculus, id: LemmaId, written: &Written) -> bool {
    let cases =
        induction::cases(calculus, id).into_iter().map(|it| case_key(calculus, id, &it.name));
    cases.chain(outer_keys(calculus, id)).any(|key| written.get(&key).is_some())
}

fn preamble(calculus: &Calculus, id: LemmaId) -> [Declaration; 3] {
    let shown = typeset::lemma(calculus, Style::Dsl, id).to_string();
    [title(calculus, id), Declaration::comment(&calculus[id].info.doc), Declaration::comment(shown)]
}

fn refutation<'c>(
    context: &Context<'_, 'c>,
    id: LemmaId,
    values: &[Value],
    claims: &Counterexample<'c>,
) -> (Signature, Entry) {
    let calculus = context.encoder.calculus;
    let shown = calculus[id].parameters().iter().zip(values).map(|(parameter, value)| {
        format!("\n  {} = {}", parameter.name, notation::dsl(calculus, &parameter.ty, value))
    });
    let mut text =
        vec![Declaration::comment(format!("This is false.{}", shown.collect::<String>()))];
    let proof = match context.encoder.omission(id) {
        Some(why) => Err(why),
        None => prove::refutation(context, id, claims).ok_or_else(|| {
            "its counterexample is past the limits of generated proofs, or needs evidence that LF lacks".into()
        }),
    };
    match &proof {
        Ok((declarations, _)) => text.extend_from_slice(declarations),
        Err(_) => {
            text.push(Declaration::comment("The evaluator has confirmed that; Twelf has not."))
        }
    }
    (text, Entry::Refuted(proof.map(|(_, results)| results)))
}
