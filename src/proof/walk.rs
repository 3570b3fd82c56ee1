//! Visits all that a proof mentions of the calculus.

use super::chain::{Chain, Relation, Rewrite};
use super::goal::{FactId, Instance};
use super::scheme::{Scheme, Splits};
use super::tree::{Evidence, Given, Proof, Refutation};
use obligato_core::ir::{Ctor, Expr, JudgmentId};

/// Something in a proof that holds an id of the calculus.
pub enum Part<'a> {
    Term(&'a mut Expr),
    Fact(&'a mut FactId),
    Judgment(&'a mut JudgmentId),
    Constructor(&'a mut Ctor),
}

type Visit<'v> = dyn FnMut(Part<'_>) + 'v;

// No pattern below leaves out a field with `..`, so that a new one cannot be forgotten.

impl Evidence {
    /// Calls `visit` on every part, always in the same order.
    pub fn walk(&mut self, visit: &mut Visit) {
        let Evidence { proofs, refutation } = self;
        each(proofs, visit);
        refutation.iter_mut().for_each(|it| it.walk(visit));
    }
}

impl Proof {
    pub fn walk(&mut self, visit: &mut Visit) {
        match self {
            Proof::Induction { scheme, cases } => {
                match scheme {
                    Scheme::Structure { parameters: _, splits, is_direct: _ } => {
                        tree(splits, visit)
                    }
                    Scheme::Derivation(on) => visit(Part::Judgment(&mut on.judgment)),
                    Scheme::Measure => {}
                }
                each(cases, visit);
            }
            Proof::Given(Given { assumptions, instances, hints }, then) => {
                facts(assumptions, visit);
                instances.iter_mut().for_each(|it| instance(it, visit));
                terms(hints, visit);
                then.walk(visit);
            }
            Proof::Rule { judgment, rule: _, arguments, premises } => {
                visit(Part::Judgment(judgment));
                terms(arguments, visit);
                each(premises, visit);
            }
            Proof::Rewrite(chains) => chains.iter_mut().for_each(|it| chain(it, visit)),
            Proof::And(proofs) | Proof::Each(proofs) => each(proofs, visit),
            Proof::Split { variables: _, then: proof }
            | Proof::Or { index: _, count: _, proof }
            | Proof::Conclusion(proof) => proof.walk(visit),
            Proof::Vacuous(refutation)
            | Proof::Absurd { hypothesis: _, refutation }
            | Proof::Not(refutation) => refutation.walk(visit),
            Proof::Exists { witnesses, proof } => {
                terms(witnesses, visit);
                proof.walk(visit);
            }
            Proof::Auto { reserve } => facts(reserve, visit),
            Proof::Compute | Proof::Simplify | Proof::Invert | Proof::Open => {}
        }
    }
}

impl Refutation {
    pub fn walk(&mut self, visit: &mut Visit) {
        match self {
            Refutation::Not(proof) => proof.walk(visit),
            Refutation::Implies(premise, conclusion) => {
                premise.walk(visit);
                conclusion.walk(visit);
            }
            Refutation::And { index: _, count: _, refutation } => refutation.walk(visit),
            Refutation::Or(parts) => parts.iter_mut().for_each(|it| it.walk(visit)),
            Refutation::Forall { witnesses, refutation } => {
                terms(witnesses, visit);
                refutation.walk(visit);
            }
            Refutation::Compute | Refutation::Invert => {}
        }
    }
}

fn each(proofs: &mut [Proof], visit: &mut Visit) {
    proofs.iter_mut().for_each(|it| it.walk(visit));
}

fn terms(terms: &mut [Expr], visit: &mut Visit) {
    terms.iter_mut().for_each(|it| visit(Part::Term(it)));
}

fn facts(facts: &mut [FactId], visit: &mut Visit) {
    facts.iter_mut().for_each(|it| visit(Part::Fact(it)));
}

fn instance(Instance { fact, arguments }: &mut Instance, visit: &mut Visit) {
    visit(Part::Fact(fact));
    terms(arguments, visit);
}

fn tree(splits: &mut Splits, visit: &mut Visit) {
    if let Splits::Branches(branches) = splits {
        for (ctor, branch) in branches {
            visit(Part::Constructor(ctor));
            tree(branch, visit);
        }
    }
}

fn chain(Chain { relation, start, steps }: &mut Chain, visit: &mut Visit) {
    if let Relation::Equivalent { reflexivity, transitivity } = relation {
        visit(Part::Fact(reflexivity));
        visit(Part::Fact(transitivity));
    }
    visit(Part::Term(start));
    for Rewrite { term, by, path: _, congruence } in steps {
        visit(Part::Term(term));
        by.iter_mut().for_each(|it| instance(it, visit));
        facts(congruence, visit);
    }
}
