//! The lemmas that are left to prove, with a region for each case.

use super::cases::{constants, open_clause, open_family};
use super::encode::{Encoder, Statement, Total, totality, trust, unproved};
use super::files::{CaseEntry, Entry, LEMMAS, claim, split};
use super::names::{self, comment};
use crate::provers::scaffold::Region;
use askama::Template;
use obligato_core::induction::{self, Origin};
use obligato_core::ir::{LemmaId, VarId, Wanted};
use obligato_core::typeset::{self, Style};
use std::collections::BTreeMap;

#[derive(Template)]
#[template(path = "twelf/lemmas.elf", escape = "none")]
pub struct Lemmas {
    pub helpers: Region,
    pub groups: Vec<Group>,
}

/// Lemmas that are proved together.
pub struct Group {
    statements: String,
    /// `None` for an assumption.
    proof: Option<Proof>,
}

struct Proof {
    helpers: Region,
    /// The comment above each case, and its region.
    cases: Vec<(String, Option<Region>)>,
    totality: Region,
}

/// `members` have the text that goes above their statements.
pub fn scaffold(
    encoder: &mut Encoder,
    members: Vec<(LemmaId, String, Statement)>,
    entries: &mut BTreeMap<LemmaId, Entry>,
) -> Option<Group> {
    let calculus = encoder.calculus;
    let first = names::key(&calculus.lemma_path(members.first()?.0));
    let (helpers, closing) = (format!("{first}.helpers"), format!("{first}.totality"));
    let (mut statements, mut cases, mut totals) = (String::new(), Vec::new(), Vec::new());
    let mut claims = Vec::new();
    for (id, preamble, statement) in members {
        let (name, arity) = (statement.name.clone(), statement.arity());
        statements += &(preamble + &encoder.heading(&statement, &name));
        if calculus[id].wanted == Wanted::Assumed {
            statements += &(unproved(&name, arity) + &trust(&name, arity));
            entries.insert(id, Entry { file: LEMMAS, claim: None });
            continue;
        }
        let position = |var: &VarId| statement.explicit.iter().position(|it| *it == var.index());
        let derivation = statement.subject.map(|it| statement.explicit.len() + it);
        let measure = split(calculus, id).iter().filter_map(position).chain(derivation).collect();
        totals.push(Total { name, arity, measure });
        let mut claim = claim(encoder, id, statement);
        if let Some(why) = &claim.inadequacy {
            statements += &comment(&format!("No proof here can count: {why}."));
        }
        let open = open_family(&claim.statement);
        statements +=
            &format!("\n{}{}", encoder.heading(&claim.statement, &open), unproved(&open, arity));
        claim.cases = add_cases(encoder, id, &claim.statement, &mut cases);
        claims.push((id, claim));
    }
    let keys = claims.iter().flat_map(|(_, claim)| &claim.cases).filter_map(|it| it.key.clone());
    let regions: Vec<String> =
        [helpers.clone()].into_iter().chain(keys).chain([closing.clone()]).collect();
    for (id, mut claim) in claims {
        claim.regions.clone_from(&regions);
        entries.insert(id, Entry { file: LEMMAS, claim: Some(claim) });
    }
    let proof = (!totals.is_empty()).then(|| Proof {
        helpers: Region::free(helpers),
        cases,
        totality: Region::proof(closing, totality(&totals), totality(&totals)),
    });
    Some(Group { statements, proof })
}

fn add_cases(
    encoder: &mut Encoder,
    id: LemmaId,
    statement: &Statement,
    regions: &mut Vec<(String, Option<Region>)>,
) -> Vec<CaseEntry> {
    let (calculus, mut entries) = (encoder.calculus, Vec::new());
    let path = calculus.lemma_path(id);
    for case in induction::cases(calculus, id) {
        let mut remark = format!("Case {} of {path}", case.name);
        let clause = open_clause(encoder, statement, &case);
        match case.origin {
            _ if clause.is_none() => remark += " cannot arise.",
            Origin::Rule(judgment, index) => {
                let rule = calculus[judgment].rule(index);
                remark += &format!("\n{}", typeset::rule(calculus, Style::Dsl, judgment, rule));
            }
            _ => {}
        }
        let key =
            clause.as_ref().map(|_| format!("{}/{}", names::key(&path), names::key(&case.name)));
        let region = key.clone().zip(clause).map(|(key, it)| Region::proof(key, it.clone(), it));
        regions.push((comment(&remark), region));
        entries.push(CaseEntry {
            constants: constants(encoder, statement, &case),
            name: case.name,
            key,
        });
    }
    entries
}
