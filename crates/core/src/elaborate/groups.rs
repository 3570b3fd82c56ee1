//! What depends on what: recursive groups, and the circles that are not allowed.

use super::Checker;
use super::background::Facts;
use crate::diagnostic::Diagnostic;
use crate::graph::{components, graph, groups};
use crate::ir::{
    Body, Calculus, ExprKind, FnId, Formula, FormulaKind, Induction, JudgmentId, LemmaId,
    LemmaKind, Wanted,
};
use crate::source::Span;
use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, Reversed, Walker};

/// Each use of a judgment in `formula`, and whether it is beneath a negation or is a hypothesis.
fn judgments_in(formula: &Formula, negative: bool, found: &mut Vec<(JudgmentId, bool, Span)>) {
    if let FormulaKind::Judge(id, _) = formula.kind {
        found.push((id, negative, formula.span));
    }
    let negates = matches!(formula.kind, FormulaKind::Not(_) | FormulaKind::Implies(..));
    for (at, child) in formula.children().into_iter().enumerate() {
        judgments_in(child, negative || (negates && at == 0), found);
    }
}

fn function_groups(calculus: &Calculus) -> Vec<Vec<FnId>> {
    let calls = |at: usize| {
        let (function, mut found) = (&calculus.functions[at], Vec::new());
        let body = if let Body::Expr(body) = &function.body { Some(body) } else { None };
        for expr in body.into_iter().chain(&function.measure) {
            expr.walk(&mut |it| {
                if let ExprKind::Call(id, _) = it.kind {
                    found.push(id.index());
                }
            });
        }
        found
    };
    groups(calculus.functions.len(), calls, FnId)
}

impl Checker<'_> {
    pub(super) fn check_recursion(&mut self) {
        // A measure brings new functions and calls, and so may the attributes of its obligation.
        loop {
            let groups = function_groups(self.calculus());
            let count = self.calculus().functions.len();
            let mut measured = Vec::new();
            for group in &groups {
                if group.iter().all(|&id| self.calculus()[id].decreases.is_none()) {
                    self.check_termination(group);
                    let has_measure = |&id: &FnId| !self.calculus()[id].measure.is_empty();
                    measured.extend(group.iter().any(has_measure).then_some(group));
                }
            }
            if self.errors.is_empty() {
                measured.iter().for_each(|group| self.define_decreases(group));
            }
            if self.errors.is_empty() {
                self.apply_obligation_attributes();
            }
            let is_settled = measured.is_empty() && self.calculus().functions.len() == count;
            if is_settled || !self.errors.is_empty() {
                self.lowering.calculus.function_groups = groups;
                break;
            }
        }
        self.group_judgments();
        self.group_lemmas();
    }

    fn group_judgments(&mut self) {
        let calculus = &self.lowering.calculus;
        let uses = |at: usize| {
            let mut found = Vec::new();
            let premises = calculus.judgments[at]
                .rules()
                .unwrap_or_default()
                .iter()
                .flat_map(|rule| &rule.premises);
            let definition = calculus.judgments[at].definition().map(|it| &it.formula);
            premises.chain(definition).for_each(|it| judgments_in(it, false, &mut found));
            found
        };
        let edges = |at: usize| uses(at).into_iter().map(|(id, ..)| id.index()).collect();
        let groups = groups(calculus.judgments.len(), edges, JudgmentId);
        let (inductive, defined): (Vec<_>, Vec<_>) = groups
            .iter()
            .partition(|group| group.iter().all(|&id| calculus[id].definition().is_none()));
        for (group, id) in
            inductive.iter().flat_map(|group| group.iter().map(move |id| (group, id)))
        {
            for (_, _, span) in
                uses(id.index()).iter().filter(|(it, negative, _)| *negative && group.contains(it))
            {
                let message = format!("`{}` depends on its own negation", calculus[*id].info.name);
                let error = Diagnostic::new(*span, message)
                    .label("under `!`, before `==>`, or tested by `if`");
                self.errors.push(error.help(
                    "such rules have no least relation; state the opposite as its own judgment",
                ));
            }
        }
        defined.into_iter().for_each(|group| self.check_predicates(group));
        self.lowering.calculus.judgment_groups = groups;
    }

    fn group_lemmas(&mut self) {
        self.join_mutual_lemmas();
        let calculus = &self.lowering.calculus;
        let named = |at: usize| {
            let lemma = &calculus.lemmas[at];
            lemma
                .using
                .iter()
                .map(|it| it.lemma)
                .chain(lemma.together.clone())
                .chain(calculus.generics.hidden.get(&LemmaId(at as u32)).copied())
                .map(LemmaId::index)
                .collect()
        };
        let mut graph = graph(calculus.lemmas.len(), named);
        for group in components(&graph, LemmaId) {
            let leans_within =
                |id: &&LemmaId| calculus[**id].using.iter().any(|it| group.contains(&it.lemma));
            if let Some(&first) = group.iter().find(leans_within) {
                let message =
                    format!("`{}` leans on itself through `#[using]`", calculus.lemma_path(first));
                let mut error = Diagnostic::new(calculus[first].info.span, message);
                for &other in group.iter().filter(|&&it| it != first).take(5) {
                    error = error.related(calculus[other].info.span, "part of the circle");
                }
                self.errors.push(
                    error.help("lemmas that need each other are one induction: see `#[together]`"),
                );
            }
        }
        // Laws go first, so that a law keeps the earlier ones whatever the other lemmas take.
        let mut order: Vec<LemmaId> = calculus.lemma_ids().collect();
        order.sort_by_key(|&id| !matches!(calculus[id].kind, LemmaKind::Law(..)));
        let facts = Facts::new(calculus);
        for id in order {
            let mut background = facts.relevant(self.calculus(), id);
            let node = NodeIndex::new(id.index());
            if !background.is_empty() {
                let leaning: Vec<NodeIndex> =
                    Dfs::new(Reversed(&graph), node).iter(Reversed(&graph)).collect();
                background.retain(|it| !leaning.contains(&NodeIndex::new(it.index())));
            }
            graph.extend_with_edges(background.iter().rev().map(|it| (id.0, it.0)));
            self.lowering.calculus[id].background = background;
        }
        self.lowering.calculus.lemma_groups = components(&graph, LemmaId);
    }

    /// Makes `together` mutual and transitive, and checks that each group is one induction.
    fn join_mutual_lemmas(&mut self) {
        let mut pairs = graph(self.calculus().lemmas.len(), |_| Vec::new());
        for id in self.calculus().lemma_ids() {
            pairs.extend_with_edges(
                self.calculus()[id].together.iter().flat_map(|it| [(id.0, it.0), (it.0, id.0)]),
            );
        }
        for group in components(&pairs, LemmaId) {
            for &id in &group {
                self.lowering.calculus[id].together =
                    group.iter().copied().filter(|&it| it != id).collect();
                let calculus = self.calculus();
                if group.len() > 1 && !is_one_induction(calculus, id, group[0]) {
                    let error = Diagnostic::new(
                        calculus[id].info.span,
                        "this lemma cannot join that induction",
                    );
                    self.report(error.help(
                        "each lemma of `#[together]` needs an `#[induction]`: all on one parameter, \
                         all on judgments that are mutually recursive, or all on equally long measures",
                    ));
                }
            }
        }
    }
}

fn is_one_induction(calculus: &Calculus, one: LemmaId, other: LemmaId) -> bool {
    let group = |id: LemmaId, premise: usize| match calculus[id].premises[premise].kind {
        FormulaKind::Judge(judgment, _) => {
            calculus.judgment_groups.iter().position(|it| it.contains(&judgment))
        }
        _ => None,
    };
    let is_obligation = calculus[one].wanted != Wanted::Assumed;
    match (&calculus[one].induction, &calculus[other].induction) {
        (Some(Induction::Structure(a)), Some(Induction::Structure(b))) => {
            is_obligation && a.len() == 1 && b.len() == 1
        }
        (Some(Induction::Derivation(a)), Some(Induction::Derivation(b))) => {
            is_obligation && group(one, *a) == group(other, *b)
        }
        (Some(Induction::Measure(a)), Some(Induction::Measure(b))) => {
            is_obligation && a.len() == b.len()
        }
        _ => false,
    }
}
