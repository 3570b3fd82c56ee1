//! Where each lemma is in the files, and what reading back needs to know of it.

use super::encode::{Encoder, Statement};
use super::lf::{Clause, Name, Signature, names, total};
use obligato_core::ir::{Calculus, Induction, LemmaId, VarId};

/// The file of the generated proofs.
pub const DECIDED: &str = "decided.elf";
/// The file of the lemmas that are left to people.
pub const LEMMAS: &str = "lemmas.elf";

/// The key of the region above all lemmas.
pub const HELPERS: &str = "helpers";

/// A lemma in the files.
pub enum Entry {
    /// It has a generated proof.
    Proved(Claim),
    /// It is false. The constants whose generated proofs show that, or why there are none.
    Refuted(Result<Vec<Name>, String>),
    /// It has regions for a proof.
    Open(Claim),
    Assumed,
}

/// A metatheorem that may be proved.
pub struct Claim {
    pub name: Name,
    /// A copy of its statement, proved from it. The last declaration is the copy's `%total`.
    pub restatement: Signature,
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

impl Entry {
    pub fn file(&self) -> &'static str {
        match self {
            Entry::Proved(_) | Entry::Refuted(_) => DECIDED,
            Entry::Open(_) | Entry::Assumed => LEMMAS,
        }
    }
}

impl Claim {
    /// One with no regions yet.
    pub fn new(encoder: &mut Encoder, id: LemmaId, statement: &Statement) -> Self {
        let gap = |it| format!("its conclusion rests on {it}, for which LF has no evidence");
        let inadequacy = encoder.omission(id).or(statement.gap.as_ref().map(gap));
        let (name, arity) = (statement.name.clone(), statement.arity());
        let copy = format!("{name}-audit");
        let mut restatement = encoder.heading(statement, &copy).to_vec();
        restatement.push(Clause::forwarding("-", &copy, &name, arity).into());
        restatement.extend(total(&copy, arity));
        Claim { name, restatement, inadequacy, cases: Vec::new(), regions: Vec::new() }
    }
}

/// The keys of a lemma's regions for helpers and for its `%total`.
pub fn outer_keys(calculus: &Calculus, id: LemmaId) -> [String; 2] {
    ["helpers", "totality"].map(|it| format!("{}.{it}", names::key(&calculus.lemma_path(id))))
}

pub fn case_key(calculus: &Calculus, id: LemmaId, case: &str) -> String {
    format!("{}/{}", names::key(&calculus.lemma_path(id)), names::key(case))
}

/// The parameters that a lemma's structural induction is on.
pub fn induction_parameters(calculus: &Calculus, id: LemmaId) -> &[VarId] {
    match &calculus[id].induction {
        Some(Induction::Structure(parameters)) => parameters,
        _ => &[],
    }
}
