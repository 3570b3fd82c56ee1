//! The lemmas that are left to prove, with a region for each case.

use super::cases::{constants, open_clause, open_family};
use super::encode::{Encoder, Statement};
use super::entry::{CaseEntry, Claim, Entry, case_key, induction_parameters, outer_keys};
use super::lf::{Declaration, Signature, Total, print, totality, unproved};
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

/// `members` come with the declarations that go above their statements.
pub fn scaffold(
    encoder: &mut Encoder,
    members: Vec<(LemmaId, Signature, Statement)>,
    entries: &mut BTreeMap<LemmaId, Entry>,
) -> Option<Group> {
    let calculus = encoder.calculus;
    let [helpers, closing] = outer_keys(calculus, members.first()?.0);
    let (mut statements, mut cases, mut totals) = (Vec::new(), Vec::new(), Vec::new());
    let mut claims = Vec::new();
    for (id, preamble, statement) in members {
        let (name, arity) = (statement.name.clone(), statement.arity());
        statements.extend(preamble.into_iter().chain(encoder.heading(&statement, &name)));
        if calculus[id].wanted == Wanted::Assumed {
            statements.extend(
                unproved(&name, arity).into_iter().chain([Declaration::trust(&name, arity)]),
            );
            entries.insert(id, Entry::Assumed);
            continue;
        }
        let position = |var: &VarId| statement.explicit.iter().position(|it| *it == var.index());
        let derivation = statement.subject.map(|it| statement.explicit.len() + it);
        let measure = induction_parameters(calculus, id)
            .iter()
            .filter_map(position)
            .chain(derivation)
            .collect();
        totals.push(Total { name, arity, measure });
        let mut claim = Claim::new(encoder, id, &statement);
        if let Some(why) = &claim.inadequacy {
            statements.push(Declaration::comment(format!("No proof here can count: {why}.")));
        }
        let open = open_family(&statement);
        statements.push(Declaration::BlankLine);
        statements
            .extend(encoder.heading(&statement, &open).into_iter().chain(unproved(&open, arity)));
        claim.cases = add_cases(encoder, id, &statement, &mut cases);
        claims.push((id, claim));
    }
    let keys = claims.iter().flat_map(|(_, claim)| &claim.cases).filter_map(|it| it.key.clone());
    let regions: Vec<String> =
        [helpers.clone()].into_iter().chain(keys).chain([closing.clone()]).collect();
    for (id, mut claim) in claims {
        claim.regions.clone_from(&regions);
        entries.insert(id, Entry::Open(claim));
    }
    let proof = (!totals.is_empty()).then(|| Proof {
        helpers: Region::free(helpers),
        cases,
        totality: region(closing, &totality(&totals)),
    });
    Some(Group { statements: print(&statements), proof })
}

/// A region that holds `default` until someone writes in it, and is flagged if that changes.
fn region(key: String, default: &[Declaration]) -> Region {
    let text = print(default);
    Region::proof(key, text.clone(), text)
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
        let key = clause.as_ref().map(|_| case_key(calculus, id, &case.name));
        let region = key.clone().zip(clause).map(|(key, it)| region(key, &it));
        regions.push((print(&[Declaration::Comment(remark)]), region));
        entries.push(CaseEntry {
            constants: constants(encoder, statement, &case),
            name: case.name,
            key,
        });
    }
    entries
}
