//! The laws, assumptions and obligations of measures that a proof may use without naming them.

use crate::ir::{
    Body, Calculus, Dependencies, Expr, ExprKind, FnId, Formula, FormulaKind, JudgmentId, Lemma,
    LemmaId, LemmaKind, Type, Wanted,
};
use fixedbitset::FixedBitSet;

/// What [`Facts::relevant`] needs for every lemma, worked out once.
pub(super) struct Facts {
    /// For each function, and then each judgment: those that it mentions itself.
    mentions: Vec<Vec<usize>>,
    assumptions: Vec<(LemmaId, Dependencies)>,
}

impl Facts {
    pub(super) fn new(calculus: &Calculus) -> Self {
        let functions = calculus.functions.iter().map(|function| match &function.body {
            Body::Expr(body) => mentioned(calculus, [], [body]),
            Body::Table(_) | Body::Abstract => Vec::new(),
        });
        let judgments = calculus.judgments.iter().map(|judgment| {
            let rules = || judgment.rules().unwrap_or_default().iter();
            let conclusions = rules().flat_map(|rule| &rule.conclusion);
            let definition = judgment.definition().map(|it| &it.formula);
            mentioned(
                calculus,
                rules().flat_map(|rule| &rule.premises).chain(definition),
                conclusions,
            )
        });
        let is_assumption =
            |it: &Lemma| it.wanted == Wanted::Assumed && it.kind == LemmaKind::Lemma;
        let assumptions = calculus.lemma_ids().filter(|&id| is_assumption(&calculus[id]));
        Self {
            mentions: functions.chain(judgments).collect(),
            assumptions: assumptions
                .map(|id| (id, Dependencies::of_lemma(calculus, &calculus[id])))
                .collect(),
        }
    }

    /// The laws and assumptions on what the statement `id` depends on. A law has only the earlier
    /// ones of its own algebra, and a law of tables needs none.
    pub(super) fn relevant(&self, calculus: &Calculus, id: LemmaId) -> Vec<LemmaId> {
        let lemma = &calculus[id];
        let own = match lemma.kind {
            LemmaKind::Law(algebra, _) => Some(algebra),
            _ => None,
        };
        let is_table =
            own.is_some_and(|it| matches!(calculus[calculus[it].order].body, Body::Table(_)));
        if is_table || lemma.wanted == Wanted::Assumed {
            return Vec::new();
        }
        let needs = self.reach(mentioned(calculus, lemma.formulas(), []));
        let mut found = Vec::new();
        for algebra in calculus.algebra_ids() {
            let it = &calculus[algebra];
            let operations = [Some(it.order), Some(it.join), it.seq, it.star];
            if operations.into_iter().flatten().any(|function| needs[function.index()]) {
                let usable = |law: &&LemmaId| {
                    calculus[**law].wanted != Wanted::Refuted
                        && (own != Some(algebra)
                            || **law < id
                            || calculus[**law].wanted == Wanted::Assumed)
                };
                found.extend(it.laws.iter().filter(usable));
            }
        }
        let mut decreases: Vec<LemmaId> =
            needs.ones().filter_map(|at| calculus.functions.get(at)?.decreases).collect();
        decreases.sort_unstable();
        decreases.dedup();
        found.extend(decreases.into_iter().filter(|&it| calculus[it].wanted != Wanted::Refuted));
        let mut types = None;
        let mut shares = |theirs: &Dependencies| {
            let is_abstract = |it: &&FnId| matches!(calculus[**it].body, Body::Abstract);
            let functions = theirs.functions.iter().filter(is_abstract).map(|it| it.index());
            let is_abstract = |it: &&JudgmentId| calculus[**it].is_abstract();
            let judgments = theirs.judgments.iter().filter(is_abstract);
            let mut abstracts = functions.chain(judgments.map(|&it| node(calculus, it))).peekable();
            if abstracts.peek().is_some() {
                return abstracts.any(|it| needs[it]);
            }
            let ours = types.get_or_insert_with(|| Dependencies::of_lemma(calculus, lemma).types);
            theirs.types.intersection(ours).any(|it| matches!(it, Type::Abstract(_)))
        };
        found.extend(self.assumptions.iter().filter(|(_, it)| shares(it)).map(|(it, _)| *it));
        found
    }

    fn reach(&self, mut pending: Vec<usize>) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.mentions.len());
        while let Some(next) = pending.pop() {
            if !reached.put(next) {
                pending.extend(&self.mentions[next]);
            }
        }
        reached
    }
}

fn node(calculus: &Calculus, judgment: JudgmentId) -> usize {
    calculus.functions.len() + judgment.index()
}

fn mentioned<'a>(
    calculus: &Calculus,
    formulas: impl IntoIterator<Item = &'a Formula>,
    exprs: impl IntoIterator<Item = &'a Expr>,
) -> Vec<usize> {
    let (mut found, mut exprs) = (Vec::new(), Vec::from_iter(exprs));
    for formula in formulas {
        formula.walk(&mut |it| {
            exprs.extend(it.expressions());
            if let FormulaKind::Judge(judgment, _) = it.kind {
                found.push(node(calculus, judgment));
            }
        });
    }
    for expr in exprs {
        expr.walk(&mut |it| {
            if let ExprKind::Call(function, _) = it.kind {
                found.push(function.index());
            }
        });
    }
    found.sort_unstable();
    found.dedup();
    found
}
