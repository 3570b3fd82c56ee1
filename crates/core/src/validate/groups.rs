//! The recursive groups: each item is in one, and comes after all that it needs.

use super::types::{Checked, require, within};
use crate::ir::{Body, Calculus, ExprKind, Formula, FormulaKind, Type};

pub fn all(calculus: &Calculus) -> Checked {
    let ranks = rank_of(calculus.datas.len(), &calculus.data_groups, |id| id.index())?;
    for (id, rank) in calculus.data_ids().zip(&ranks) {
        let ty = Type::Data(id);
        let checked =
            calculus.parts(&ty).into_iter().try_for_each(|it| field(it, &ranks, *rank, false));
        within(&calculus[id].info, checked)?;
    }
    let ranks = rank_of(calculus.functions.len(), &calculus.function_groups, |id| id.index())?;
    for (function, rank) in calculus.functions.iter().zip(&ranks) {
        let mut latest = None;
        if let Body::Expr(body) = &function.body {
            body.walk(&mut |expr| {
                if let ExprKind::Call(id, _) = expr.kind {
                    latest = latest.max(Some(&ranks[id.index()]));
                }
            });
        }
        within(&function.info, require(latest <= Some(rank), "a call of a later group"))?;
        let reasons = usize::from(!function.decreasing.is_empty())
            + usize::from(!function.measure.is_empty());
        let is_measured = reasons == usize::from(latest == Some(rank));
        within(&function.info, require(is_measured, "recursion and its measure disagree"))?;
    }
    let ranks = rank_of(calculus.judgments.len(), &calculus.judgment_groups, |id| id.index())?;
    for (judgment, rank) in calculus.judgments.iter().zip(&ranks) {
        if let Some(definition) = judgment.definition() {
            let mut is_ordered = true;
            definition.formula.walk(&mut |it| {
                if let FormulaKind::Judge(id, _) = it.kind {
                    let is_recursion =
                        calculus[id].definition().is_some() && definition.decreasing.is_some();
                    let other = ranks[id.index()];
                    is_ordered &= other < *rank || other == *rank && is_recursion;
                }
            });
            within(&judgment.info, require(is_ordered, "a use that is no structural recursion"))?;
        }
        let mut premises = judgment.rules().unwrap_or_default().iter().flat_map(|it| &it.premises);
        within(&judgment.info, premises.try_for_each(|it| premise(it, &ranks, *rank, false)))?;
    }
    let ranks = rank_of(calculus.lemmas.len(), &calculus.lemma_groups, |id| id.index())?;
    calculus.lemma_ids().zip(&ranks).try_for_each(|(id, &rank)| {
        let lemma = &calculus[id];
        let mut facts = lemma.using.iter().map(|it| &it.lemma).chain(&lemma.background);
        let are_earlier = facts.all(|it| ranks.get(it.index()).is_some_and(|it| *it < rank));
        within(&lemma.info, require(are_earlier, "a fact that is not in an earlier group"))?;
        let others = calculus.lemma_groups[rank].iter().filter(|it| **it != id);
        within(&lemma.info, require(others.eq(&lemma.together), "`together` is not its group"))
    })
}

/// The index of the group of each of `count` items.
fn rank_of<Id>(
    count: usize,
    groups: &[Vec<Id>],
    index: fn(&Id) -> usize,
) -> Result<Vec<usize>, String> {
    let mut ranks = vec![None; count];
    for (rank, id) in
        groups.iter().enumerate().flat_map(|(at, it)| it.iter().map(move |id| (at, id)))
    {
        let slot = ranks.get_mut(index(id)).ok_or("a group with no such item")?;
        require(slot.replace(rank).is_none(), "an item in two groups")?;
    }
    ranks.into_iter().collect::<Option<_>>().ok_or_else(|| "an item in no group".into())
}

/// Checks the type of a field in the group `rank`.
fn field(ty: &Type, ranks: &[usize], rank: usize, is_unordered: bool) -> Checked {
    if let Type::Data(data) = ty {
        require(ranks[data.index()] <= rank, "a field of a later group")?;
        require(ranks[data.index()] < rank || !is_unordered, "recursion through a set or a map")?;
    }
    let is_unordered = is_unordered || matches!(ty, Type::Set(_) | Type::Map(..));
    ty.arguments().into_iter().try_for_each(|inner| field(inner, ranks, rank, is_unordered))
}

/// Checks a premise in the group `rank`.
fn premise(formula: &Formula, ranks: &[usize], rank: usize, is_negated: bool) -> Checked {
    if let FormulaKind::Judge(id, _) = formula.kind {
        require(ranks[id.index()] <= rank, "a premise of a later group")?;
        require(ranks[id.index()] < rank || !is_negated, "recursion through a negation")?;
    }
    let negates = matches!(formula.kind, FormulaKind::Not(_) | FormulaKind::Implies(..));
    let mut children = formula.children().into_iter().enumerate();
    children.try_for_each(|(at, it)| premise(it, ranks, rank, is_negated || negates && at == 0))
}
