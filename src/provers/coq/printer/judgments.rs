//! Judgments as `Inductive`s.

use super::Printer;
use crate::provers::common::recursion::Member;
use crate::provers::coq::syntax::{Sentence, Signature, Term};
use obligato_core::ir::{JudgmentId, Rule, VarId};

impl Printer<'_> {
    /// One group of mutually recursive judgments or predicates; nothing if it is abstract.
    pub(super) fn judgments(&self, group: &[JudgmentId]) -> Vec<Sentence> {
        if group.iter().any(|id| self.calculus[*id].definition().is_some()) {
            return self
                .definitions_of(&Vec::from_iter(group.iter().copied().map(Member::Predicate)));
        }
        let declare = |id: &JudgmentId| {
            let rule = |(index, rule): (usize, &Rule)| {
                let mut scope = self.scope(&rule.variables);
                (0..rule.arity as u32).for_each(|at| scope.bind_all(&[VarId(at)]));
                let premises = scope.formulas(&rule.premises);
                let conclusion =
                    Term::apply(self.names.judgment(*id), scope.exprs(&rule.conclusion));
                let (name, binders) =
                    (self.names.rule(*id, index), scope.first_binders(rule.arity));
                Signature::new(name, binders, Term::arrow(premises, conclusion))
                    .documented(&rule.info.doc)
            };
            let rules = self.calculus[*id].rules()?.iter().enumerate().map(rule).collect();
            Some((self.judgment_signature(*id), rules))
        };
        Vec::from_iter(group.iter().map(declare).collect::<Option<_>>().map(Sentence::Inductive))
    }

    pub(super) fn judgment_signature(&self, id: JudgmentId) -> Signature {
        let judgment = &self.calculus[id];
        let ty = self.names.arrow(&judgment.parameters, Term::name("Prop"));
        Signature::new(self.names.judgment(id), Vec::new(), ty).documented(&judgment.info.doc)
    }
}
