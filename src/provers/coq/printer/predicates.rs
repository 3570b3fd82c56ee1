//! A predicate: its formula as a term of `Prop`, with its `match`es restored.

use super::Printer;
use super::calls::{Defining, Recursion};
use super::functions::Translated;
use super::scope::Scope;
use crate::provers::common::inversion::{self, Conjunction, Inversion};
use crate::provers::common::recursion::{Calls, Member};
use crate::provers::coq::syntax::{Arm, Operator, Pattern, Quantifier, Term};
use obligato_core::ir::{Ctor, Formula, FormulaKind, JudgmentId};

impl Printer<'_> {
    /// With no `recursion`, every use is by the predicate's plain name.
    pub fn predicate(&self, id: JudgmentId, recursion: Option<Recursion>) -> Translated<'_> {
        let (calculus, member) = (&*self.calculus, Member::Predicate(id));
        let (judgment, definition) = (&calculus[id], calculus[id].definition());
        let group = calculus.judgment_groups.iter().find(|it| it.contains(&id));
        let group = group.map_or(&[][..], Vec::as_slice);
        let members: Vec<Member> = group.iter().copied().map(Member::Predicate).collect();
        let calls = Calls::within(calculus, &members);
        let mut scope = self.scope(definition.map_or(&judgment.parameters, |it| &it.variables));
        (scope.recursion, scope.defining) = (recursion, Some(Defining { group, calls: &calls }));
        Translated {
            id: member,
            doc: &judgment.info.doc,
            levels: member.decreasing(calculus),
            is_table: false,
            name: self.names.judgment(id),
            parameters: scope.bind_first(judgment.parameters.len()),
            binders: scope.first_binders(judgment.parameters.len()),
            result: Term::name("Prop"),
            body: definition.map_or_else(Term::hole, |it| scope.formula(&it.formula)),
        }
    }
}

impl Scope<'_> {
    /// `None` unless `formula` is in a predicate, and has a form of its own there.
    pub(super) fn in_predicate(&mut self, formula: &Formula) -> Option<Term> {
        let Defining { group, calls } = self.defining?;
        match &formula.kind {
            FormulaKind::Holds(truth) if truth.constant().is_some() => {
                Some(proposition(truth.constant() == Some(Ctor::True)))
            }
            FormulaKind::Judge(id, args) if group.contains(id) => {
                let (recursion, args) = (self.recursion?, self.exprs(args));
                recursion.call(self.calculus, self.names, formula, &args)
            }
            FormulaKind::Each(lists, body) if inversion::uses(body, group) => {
                let mut lists: Vec<_> = lists.iter().collect();
                lists.swap(0, calls.leading_list(formula)?);
                let members: Vec<_> = lists.iter().map(|(member, _)| *member).collect();
                let head = if lists.len() == 1 { "Each.all" } else { "Each.all2" };
                let all = Term::apply(head, [self.quantified(Quantifier::Fun, &members, body)]);
                Some(all.applied_to(lists.iter().map(|(_, list)| self.expr(list))))
            }
            _ => Some(self.inversion(&Inversion::of(self.calculus, formula, group)?, group)),
        }
    }

    fn inversion(&mut self, inversion: &Inversion, group: &[JudgmentId]) -> Term {
        let (subjects, mut arms) = (self.subjects(inversion.subject), Vec::new());
        for (pattern, rest) in &inversion.arms {
            arms.push(self.arm(&subjects, pattern, |scope| scope.conjunction(rest, group)));
        }
        arms.extend(inversion.otherwise.map(|holds| Arm {
            rows: vec![vec![Pattern::Any; subjects.len()]],
            body: proposition(holds),
            starts_line: true,
        }));
        Term::matching(subjects, arms)
    }

    fn conjunction(&mut self, it: &Conjunction, group: &[JudgmentId]) -> Term {
        if let Some(inversion) = it.inverted(self.calculus, group) {
            return self.inversion(&inversion, group);
        }
        self.bind_all(&it.variables);
        let all = Term::chain(Operator::And, self.formulas(it.parts.iter().copied()));
        let binders = self.binders(it.variables.iter().copied());
        Term::quantified(Quantifier::Exists, binders, all.unwrap_or_else(|| proposition(true)))
    }
}

fn proposition(holds: bool) -> Term {
    Term::name(if holds { "True" } else { "False" })
}
