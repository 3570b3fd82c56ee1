//! A group of functions as `Definition`s and `Fixpoint`s, following its `recursion::Plan`.

use super::Printer;
use super::calls::{self, Recursion, inner};
use super::functions::Translated;
use super::inhabitant::inhabitant;
use crate::provers::common::recursion::{Calls, Member, Plan, Structural};
use crate::provers::coq::syntax::{
    Arm, Binder, Keyword, Operator, Pattern, Sentence, Signature, Step, Tactic, Term, Unfolding,
};
use obligato_core::ir::FnId;
use std::collections::BTreeSet;

impl Printer<'_> {
    /// Nothing for a function that is abstract or printed in place.
    pub(super) fn functions(&self, group: &[FnId]) -> Vec<Sentence> {
        let group: Vec<FnId> = group.iter().copied().filter(|id| self.is_defined(*id)).collect();
        if group.iter().any(|id| !self.calculus[*id].measure.is_empty()) {
            return self.by_measure(&group);
        }
        self.definitions_of(&group.into_iter().map(Member::Function).collect::<Vec<_>>())
    }

    /// For a group whose recursion, if it has any, is structural.
    pub(super) fn definitions_of(&self, group: &[Member]) -> Vec<Sentence> {
        let calls = Calls::within(&self.calculus, group);
        let plan = Plan::new(&self.calculus, group, &calls);
        let recursion = Some(Recursion { calls: &calls, plan: &plan });
        let members: Vec<Translated> = group.iter().map(|id| self.member(*id, recursion)).collect();
        match &plan {
            _ if calls.all().is_empty() => {
                members.iter().map(|it| it.definition(it.body.clone())).collect()
            }
            Plan::Structural(plan) => self.structural(&members, plan, &calls),
            Plan::Fuel => self.fuelled(&members),
        }
    }

    pub fn member(&self, id: Member, recursion: Option<Recursion>) -> Translated<'_> {
        match id {
            Member::Function(id) => self.function(id, recursion),
            Member::Predicate(id) => self.predicate(id, recursion),
        }
    }

    /// Whether its recursion is lexicographic, with a lemma `f_equation` to take a step with.
    pub(super) fn has_equation(&self, id: FnId) -> bool {
        let group = [Member::Function(id)];
        let plan = || Plan::new(&self.calculus, &group, &Calls::within(&self.calculus, &group));
        self.calculus[id].decreasing.len() > 1 && matches!(plan(), Plan::Structural(_))
    }

    fn structural(&self, group: &[Translated], plan: &Structural, calls: &Calls) -> Vec<Sentence> {
        let member = |id: &Member| group.iter().find(|it| it.id == *id);
        let mut sentences = Vec::new();
        for (id, roots) in &plan.opened {
            let calls_itself = calls.all().iter().any(|it| it.caller == *id && it.callee == *id);
            let needs_fix = calls_itself && !plan.roots.contains(id);
            sentences.extend(member(id).map(|it| self.opened(it, roots, needs_fix)));
        }
        let closed = |it: &Translated| {
            Some(it.applied(calls::opened(&self.names, it.id, plan.roots_taken_by(it.id)?)))
        };
        let root = |it: &Translated| {
            let body = closed(it).unwrap_or_else(|| self.lexicographic(it));
            (it.signature().decreasing(it.decreasing(0)), body)
        };
        let roots = plan.roots.iter().filter_map(member).map(root).collect();
        sentences.push(Sentence::Define(Keyword::Fixpoint, roots));
        for it in group.iter().filter(|it| !plan.roots.contains(&it.id)) {
            sentences.extend(closed(it).map(|body| it.definition(body)));
        }
        let stated = group.iter().filter(|it| it.levels.len() > 1 || it.id.predicate().is_some());
        sentences.extend(stated.map(|it| self.equation(it)));
        sentences
    }

    /// `f_with`: the function, given the roots that it calls.
    fn opened(&self, it: &Translated, roots: &BTreeSet<Member>, needs_fix: bool) -> Sentence {
        let binder = |root: &Member| Binder::new(self.names.member(*root), self.type_of(*root));
        let (name, mut binders) = (format!("{}_with", it.name), roots.iter().map(binder).collect());
        let (result, body) = (it.result.clone(), it.body.clone());
        if needs_fix {
            let fix = Term::fix(it.name, it.binders.clone(), it.decreasing(0), result, body);
            return Sentence::definition(Signature { name, binders, ..Signature::default() }, fix);
        }
        binders.extend(it.binders.iter().cloned());
        Sentence::Lines(vec![
            Sentence::definition(Signature::new(&name, binders, result), body),
            Sentence::Arguments(name, Unfolding::Applied(roots.len() + it.parameters.len())),
        ])
    }

    /// The body, inside one `fix` for each decreasing parameter after the first.
    fn lexicographic(&self, it: &Translated) -> Term {
        let decreasing = it.levels;
        (1..decreasing.len()).rfold(it.body.clone(), |body, level| {
            let kept = (0..it.parameters.len()).filter(|at| !decreasing[..level].contains(at));
            let typed =
                |at: usize| (it.parameters[at].clone(), &it.id.parameters(&self.calculus)[at].ty);
            let binders = self.names.binders(kept.clone().map(typed));
            Term::fix(
                &inner(it.name, level),
                binders,
                it.decreasing(level),
                it.result.clone(),
                body,
            )
            .applied_to(kept.map(|at| Term::name(&it.parameters[at])))
        })
    }

    /// One step, as a lemma to rewrite with. `simpl` is kept from exposing an inner `fix`.
    fn equation(&self, it: &Translated) -> Sentence {
        let body = self.member(it.id, None).body;
        let claim = it.applied(Term::name(it.name)).infix(Operator::Equal, body);
        let signature = Signature::new(format!("{}_equation", it.name), it.binders.clone(), claim);
        let split = (0..it.levels.len()).map(|level| Term::name(it.decreasing(level)));
        let tactic = Tactic::Commas("destruct", split.collect()).then(Tactic::word("reflexivity"));
        let lemma = Sentence::proved(Keyword::Lemma, vec![signature], vec![Step::Run(tactic)]);
        let folded = Sentence::Arguments(it.name.to_owned(), Unfolding::Never);
        if it.levels.len() > 1 { Sentence::Lines(vec![lemma, folded]) } else { lemma }
    }

    /// Fuel never runs out: a chain of calls is no longer than the size of what decreases, times
    /// the number of functions.
    fn fuelled(&self, group: &[Translated]) -> Vec<Sentence> {
        let with_fuel = |it: &Translated, head: Term, level: usize| {
            let size = Term::apply("size_of", [Term::name(it.decreasing(level))]);
            let fuel =
                Term::number(group.len() as u64).infix(Operator::Mul, Term::apply("S", [size]));
            it.applied(head.applied_to([fuel]))
        };
        let member = |it: &Translated| {
            let name = format!("{}_fuel", it.name);
            let default = match it.id {
                Member::Function(id) => {
                    inhabitant(&self.calculus, &self.names, &self.calculus[id].result)
                }
                Member::Predicate(_) => Term::name("False"),
            };
            let binders = |level| {
                [vec![Binder::new(calls::fuel(level), Term::name("nat"))], it.binders.clone()]
                    .concat()
            };
            let counting_down = |level, body| {
                let rest =
                    Pattern::Constructor("S".into(), vec![Pattern::Variable(calls::fuel(level))]);
                let arms =
                    vec![Arm::new(Pattern::Number(0), default.clone()), Arm::new(rest, body)];
                Term::matching(vec![Term::name(calls::fuel(level))], arms)
            };
            let body = (1..it.levels.len()).rfold(it.body.clone(), |body, level| {
                let (fuel, body) = (calls::fuel(level), counting_down(level, body));
                let fix =
                    Term::fix(&inner(&name, level), binders(level), &fuel, it.result.clone(), body);
                with_fuel(it, fix, level)
            });
            let signature = Signature { name, binders: binders(0), ..it.signature() };
            (signature.decreasing(&calls::fuel(0)), counting_down(0, body))
        };
        let entry = |it: &Translated| {
            it.definition(with_fuel(it, Term::name(format!("{}_fuel", it.name)), 0))
        };
        let fixpoint = Sentence::Define(Keyword::Fixpoint, group.iter().map(member).collect());
        [fixpoint].into_iter().chain(group.iter().map(entry)).collect()
    }
}
