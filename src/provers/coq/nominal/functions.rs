//! Each function and predicate commutes with renaming, and so makes up no name.

use super::constructors;
use super::coverage::{Reach, is_fuelled, sees_names};
use super::shapes::is_size;
use super::writer::{Claim, RENAMING, Writer, listed, step};
use crate::provers::common::recursion::{Calls, Member};
use crate::provers::coq::printer::Translated;
use crate::provers::coq::printer::nominal::library;
use crate::provers::coq::syntax::{Operator, Tactic, Term};
use obligato_core::ir::{FnId, FnOrigin, JudgmentId, Nominal, Type};

fn defined(writer: &Writer, group: &[FnId]) -> Vec<FnId> {
    group.iter().copied().filter(|id| writer.printer.is_defined(*id)).collect()
}

fn members(group: &[FnId]) -> Vec<Member> {
    group.iter().copied().map(Member::Function).collect()
}

/// `f args = body`, for each function whose recursion is structural.
pub fn unfoldings(writer: &mut Writer) {
    let calculus = writer.calculus;
    for group in &calculus.function_groups {
        let group = defined(writer, group);
        let is_shape = |id: &FnId| matches!(calculus[*id].origin, FnOrigin::Nominal(_));
        let is_wanted = |id: &FnId| {
            (is_shape(id) || sees_names(writer.printer, *id))
                && calculus.constructed_by(*id).is_none()
        };
        let is_measured = group.iter().any(|id| !calculus[*id].measure.is_empty());
        if group.iter().any(is_wanted)
            && !is_measured
            && !is_fuelled(writer.printer, &members(&group))
        {
            group
                .iter()
                .for_each(|id| unfolding(writer, &writer.printer.function(*id, None), None));
        }
    }
}

/// With no `tactic`, it holds by computation.
fn unfolding(writer: &mut Writer, it: &Translated, tactic: Option<Tactic>) {
    let split = (0..it.levels.len()).map(|level| Term::name(it.decreasing(level)));
    let computed = split
        .map(|it| step("destruct", [it]))
        .chain([Tactic::word("reflexivity")])
        .reduce(Tactic::then);
    let Some(tactic) = tactic.or(computed) else { return };
    let (name, claim) = (
        format!("{}'unfold", it.name),
        it.applied(Term::name(it.name)).infix(Operator::Equal, it.body.clone()),
    );
    writer.lemma(&name, it.binders.clone(), claim, tactic);
    writer.enter("Unfolds", it.name, &name);
}

pub fn equivariance(writer: &mut Writer) {
    let (calculus, printer) = (writer.calculus, writer.printer);
    projections(writer);
    for group in &calculus.function_groups {
        let group = defined(writer, group);
        let Some(&first) = group.first() else { continue };
        let reach = writer.coverage.function(first).clone();
        let has_shape_facts = |id: &FnId| {
            let origin = &calculus[*id].origin;
            let is_on_tuple = calculus[*id]
                .parameters()
                .first()
                .is_some_and(|it| matches!(it.ty, Type::Tuple(_)));
            matches!(origin, FnOrigin::Nominal(Nominal::Fill))
                || (is_size(origin) || printer.is_count(*id)) && !is_on_tuple
        };
        if let Some(ctor) = calculus.constructed_by(first) {
            constructors::written(writer, first, ctor);
        } else if group.iter().any(has_shape_facts)
            || !group.iter().any(|id| sees_names(printer, *id))
        {
        } else if let Some(why) = &reach.obstacle {
            writer.leave_out(&format!("the lemmas on `{}`", calculus[first].info.name), why);
        } else {
            for &id in group.iter().filter(|id| !calculus[**id].measure.is_empty()) {
                let it = printer.function(id, None);
                unfolding(
                    writer,
                    &it,
                    Some(step("Measure.remove_tests", [Term::name(format!("{}'tested", it.name))])),
                );
            }
            commute(writer, &members(&group), &reach);
            group.iter().for_each(|id| freshness(writer, *id, &reach));
        }
    }
}

fn projections(writer: &mut Writer) {
    let (calculus, renaming, value) = (writer.calculus, Term::name(RENAMING), Term::name("a'"));
    for id in
        calculus.function_ids().filter(|id| matches!(calculus[*id].origin, FnOrigin::Field(..)))
    {
        let (names, ty) = (&writer.printer.names, &calculus[id].variables[0].ty);
        if writer.is_named(ty) {
            let field = |value: Term| Term::apply(names.function(id), [value]);
            let claim = writer
                .rename(&renaming, field(value.clone()))
                .infix(Operator::Equal, field(writer.rename(&renaming, value.clone())));
            let (name, binders) = (
                writer.beside(names.function(id), "rename"),
                names.binders([("a'".to_owned(), ty)]),
            );
            let tactic = step("destruct", [&value]).then(Tactic::word("reflexivity"));
            writer.lemma(&name, [vec![writer.renaming()], binders].concat(), claim, tactic);
            writer.enter("Renames", names.function(id), &name);
        }
    }
}

pub fn predicates(writer: &mut Writer, group: &[JudgmentId], reach: &Reach) {
    group.iter().for_each(|id| unfolding(writer, &writer.printer.predicate(*id, None), None));
    commute(writer, &group.iter().copied().map(Member::Predicate).collect::<Vec<_>>(), reach);
}

fn commute(writer: &mut Writer, group: &[Member], reach: &Reach) {
    let (calculus, printer, renaming) = (writer.calculus, writer.printer, Term::name(RENAMING));
    let calls = Calls::within(calculus, group);
    let (mut names, mut claims, mut tactics) = (Vec::new(), Vec::new(), Vec::new());
    for (&member, rank) in group.iter().zip(ranks(writer, group, &calls)) {
        let it = printer.member(member, None);
        let typed = it.parameters.iter().zip(member.parameters(calculus));
        let renamed = Term::apply(
            it.name,
            typed.map(|(name, it)| writer.renamed(&renaming, Term::name(name), &it.ty)),
        );
        let call = it.applied(Term::name(it.name));
        let (statement, tactic) = match member {
            Member::Predicate(_) => (renamed.infix(Operator::Iff, call), "Script.predicate"),
            Member::Function(id) if writer.is_named(&calculus[id].result) => {
                (writer.rename(&renaming, call).infix(Operator::Equal, renamed), "Script.function")
            }
            Member::Function(_) => (renamed.infix(Operator::Equal, call), "Script.function"),
        };
        let measure = match member {
            Member::Function(id) if !calculus[id].measure.is_empty() => {
                it.applied(Term::name(format!("{}'measure", it.name)))
            }
            _ => {
                let sizes = (0..it.levels.len())
                    .map(|level| library("nodes", [Term::name(it.decreasing(level))]));
                Term::list(sizes.chain([Term::number(rank)]).collect())
            }
        };
        let (head, statement) =
            (Term::name(format!("(@{})", it.name)), writer.for_bijections(reach, statement));
        claims.push(Claim { topic: "Renames", head, binders: it.binders, measure, statement });
        names.push(writer.beside(it.name, "rename"));
        tactics.push(Tactic::word(tactic));
    }
    if calls.all().is_empty() {
        for ((name, claim), tactic) in names.iter().zip(claims).zip(tactics) {
            writer.lemma(name, claim.binders, claim.statement, tactic);
        }
    } else {
        writer.together(&names, claims, tactics);
    }
    for (member, name) in group.iter().zip(&names) {
        writer.enter("Renames", printer.names.member(*member), name);
    }
}

/// A number for each member that is lower at any call which need not lower the count of nodes: one
/// that passes its parameter whole, or a component of a tuple.
fn ranks(writer: &Writer, group: &[Member], calls: &Calls) -> Vec<u64> {
    fn nesting(ty: &Type) -> usize {
        if let Type::Tuple(parts) = ty {
            1 + parts.iter().map(nesting).max().unwrap_or(0)
        } else {
            0
        }
    }
    let depth = |it: &Member| {
        let first = it.decreasing(writer.calculus).first();
        first.map_or(0, |index| nesting(&it.parameters(writer.calculus)[*index].ty))
    };
    let mut ranks: Vec<u64> = group.iter().map(|it| (depth(it) * group.len()) as u64).collect();
    let position = |member| group.iter().position(|it| *it == member);
    let whole = calls.all().iter().filter(|it| it.shrinks.is_none());
    let whole: Vec<(usize, usize)> =
        whole.filter_map(|it| position(it.caller).zip(position(it.callee))).collect();
    // Those calls form no circle, so no chain of them is longer than the group.
    for _ in group {
        whole
            .iter()
            .for_each(|&(caller, callee)| ranks[caller] = ranks[caller].max(ranks[callee] + 1));
    }
    ranks
}

fn freshness(writer: &mut Writer, id: FnId, reach: &Reach) {
    let (function, it) = (&writer.calculus[id], writer.printer.function(id, None));
    if !writer.is_named(&function.result) {
        return;
    }
    let named =
        it.parameters.iter().zip(function.parameters()).filter(|(_, it)| writer.is_named(&it.ty));
    let kept: Vec<Term> =
        named.map(|(name, _)| Term::name(name)).chain(writer.literals(reach)).collect();
    let is_fresh = |value: &Term| Term::name("x'").infix(Operator::Fresh, value.clone());
    let claim = Term::arrow(
        kept.iter().map(is_fresh).collect(),
        is_fresh(&it.applied(Term::name(it.name))),
    );
    let name = writer.beside(it.name, "fresh");
    writer.lemma(
        &name,
        [writer.any_name(), it.binders].concat(),
        claim,
        step("Script.fresh_function", [listed(kept)]),
    );
    writer.enter("Freshness", it.name, &name);
}
