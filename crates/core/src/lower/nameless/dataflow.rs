//! Follows values through the premises of a rule, to find the names that the rule itself chooses.
//!
//! A variable that first gets its value as the name of a binder is chosen: it stands for any name.
//! One that an input, an output of a premise or a test gives is an ordinary variable.

use crate::ir::{
    AtomId, Calculus, DataOrigin, Expr, ExprKind, FnOrigin, Formula, FormulaKind, ListOp, Prim,
    Type, VarId,
};
use rustc_hash::FxHashSet;

/// A variable at a place where matching gives it a value.
pub(super) struct Occurrence {
    pub var: VarId,
    /// The atoms whose bound names it has there.
    pub binds: Vec<AtomId>,
    /// The variables with the names that are bound around it.
    pub under: Vec<(VarId, AtomId)>,
}

/// Some variables get their values from the `sources`.
pub(super) struct Step {
    pub sources: Vec<Expr>,
    pub learnt: Vec<Occurrence>,
}

/// A premise that can give variables values.
enum Link {
    Judge(Vec<Expr>, Vec<Expr>),
    Equal(Expr, Expr),
    Test(Expr),
}

/// The occurrences in `pattern`.
pub(super) fn occurrences(calculus: &Calculus, pattern: &Expr) -> Vec<Occurrence> {
    let mut found = Vec::new();
    gather(calculus, pattern, false, &[], &mut found);
    found
}

fn gather(
    calculus: &Calculus,
    pattern: &Expr,
    binds: bool,
    under: &[(VarId, AtomId)],
    found: &mut Vec<Occurrence>,
) {
    let binds = binds && !calculus.bound_atoms(&pattern.ty).is_empty();
    let names = |occurrences: &[Occurrence], atoms: &[AtomId]| -> Vec<(VarId, AtomId)> {
        let each = occurrences.iter().flat_map(|it| it.binds.iter().map(|&atom| (it.var, atom)));
        each.filter(|it| atoms.contains(&it.1)).collect()
    };
    match &pattern.kind {
        &ExprKind::Var(var) => {
            let binds = if binds { calculus.bound_atoms(&pattern.ty) } else { Vec::new() };
            found.push(Occurrence { var, binds, under: under.to_vec() });
        }
        ExprKind::Make(ctor, fields) => {
            for (at, field) in fields.iter().enumerate() {
                let mut under = under.to_vec();
                for binder in calculus.alpha_binders(*ctor).filter(|it| it.scope.contains(&at)) {
                    let mut own = Vec::new();
                    gather_names(calculus, &fields[binder.field], &mut own);
                    under.extend(names(&own, &[binder.atom]));
                }
                gather(
                    calculus,
                    field,
                    binds || calculus.is_binding_field(*ctor, at),
                    &under,
                    found,
                );
            }
        }
        ExprKind::Prim(Prim::Add, parts) => gather(calculus, &parts[0], false, under, found),
        ExprKind::Call(function, parts) => {
            match (&calculus[*function].origin, parts.first().map(|it| &it.kind)) {
                (FnOrigin::Plug(id), Some(&ExprKind::Var(var))) if calculus.can_capture(*id) => {
                    let own = Occurrence {
                        var,
                        binds: Vec::from_iter(calculus.captured_atoms(*id)),
                        under: under.to_vec(),
                    };
                    let under =
                        [under, &names(std::slice::from_ref(&own), &calculus.alpha)].concat();
                    found.push(own);
                    gather(calculus, &parts[1], false, &under, found);
                }
                (FnOrigin::Plug(_) | FnOrigin::List(ListOp::Append), _) => {
                    parts.iter().for_each(|it| gather(calculus, it, binds, under, found))
                }
                _ => {}
            }
        }
        _ => {}
    }
}

/// Adds the variables at the binding positions of `pattern`, and not those within its terms.
fn gather_names(calculus: &Calculus, pattern: &Expr, found: &mut Vec<Occurrence>) {
    let binds = calculus.bound_atoms(&pattern.ty);
    match &pattern.kind {
        _ if binds.is_empty() => {}
        &ExprKind::Var(var) => found.push(Occurrence { var, binds, under: Vec::new() }),
        ExprKind::Call(function, _)
            if !matches!(calculus[*function].origin, FnOrigin::List(ListOp::Append)) => {}
        _ => pattern.children().into_iter().for_each(|it| gather_names(calculus, it, found)),
    }
}

/// The grammar, if `ty` is that of a context.
pub(super) fn grammar_of(calculus: &Calculus, ty: &Type) -> Option<crate::ir::ContextId> {
    let Type::Data(data) = ty else { return None };
    if let DataOrigin::Context(id) = calculus[*data].origin { Some(id) } else { None }
}

fn links(
    calculus: &Calculus,
    variables: &dyn Fn(VarId) -> Expr,
    formula: &Formula,
    found: &mut Vec<Link>,
) {
    match &formula.kind {
        FormulaKind::Judge(id, args) => {
            let (inputs, outputs) = args.split_at(calculus[*id].inputs);
            found.push(Link::Judge(inputs.to_vec(), outputs.to_vec()));
        }
        FormulaKind::Equal(left, right) => found.push(Link::Equal(left.clone(), right.clone())),
        FormulaKind::Holds(test) => match &test.kind {
            ExprKind::Prim(Prim::Not, _) => {}
            _ => found.push(Link::Test(test.clone())),
        },
        FormulaKind::Not(_) | FormulaKind::Forall(..) | FormulaKind::Fresh { .. } => {}
        FormulaKind::Implies(_, conclusion) => links(calculus, variables, conclusion, found),
        kind => {
            if let FormulaKind::Each(lists, _) = kind {
                found.extend(
                    lists.iter().map(|(var, list)| Link::Equal(variables(*var), list.clone())),
                );
            }
            formula.children().into_iter().for_each(|it| links(calculus, variables, it, found));
        }
    }
}

/// The steps by which `premises` give values to the variables that are not `known`, in an order in
/// which they could run. A variable in `new` is taken to have one when nothing else can go on.
pub(super) fn steps(
    calculus: &Calculus,
    variables: &dyn Fn(VarId) -> Expr,
    premises: &[Formula],
    mut known: FxHashSet<VarId>,
    new: &[VarId],
) -> Vec<Step> {
    let (mut waiting, mut steps) = (Vec::new(), Vec::new());
    premises.iter().for_each(|it| links(calculus, variables, it, &mut waiting));
    // How many of the rules for going on are allowed: they are tried from the surest to the weakest.
    let mut effort = 0;
    while !waiting.is_empty() {
        let has = |var: &VarId| known.contains(var) || effort > 1 && new.contains(var);
        let is_known = |expr: &Expr| effort > 2 || expr.free_variables().iter().all(has);
        // A lookup or another test of a known collection gives its arguments values.
        let searched = |call: &Expr| {
            let is_subst = matches!(call.kind, ExprKind::Call(id, _) if matches!(calculus[id].origin, FnOrigin::Subst(_)));
            let is_search =
                matches!(call.kind, ExprKind::Call(..) | ExprKind::Prim(..)) && !is_subst;
            let (sources, patterns): (Vec<Expr>, Vec<Expr>) =
                call.children().into_iter().cloned().partition(is_known);
            let is_bare =
                |it: &Expr| occurrences(calculus, it).iter().all(|it| it.binds.is_empty());
            (effort > 0 && is_search && !sources.is_empty() && patterns.iter().all(is_bare))
                .then_some((sources, patterns))
        };
        let is_lookup = |call: &Expr, found: &Expr| {
            matches!(&found.kind, ExprKind::Make(crate::ir::Ctor::Some, _))
                .then(|| searched(call))
                .flatten()
        };
        let run = |link: &Link| match link {
            Link::Judge(inputs, outputs) => {
                inputs.iter().all(is_known).then(|| (inputs.clone(), outputs.clone()))
            }
            Link::Test(test) if is_known(test) => Some((Vec::new(), Vec::new())),
            Link::Test(test) => searched(test),
            Link::Equal(left, right) => {
                [(left, right), (right, left)].into_iter().find_map(|(value, pattern)| {
                    let (sources, mut patterns) = if is_known(value) {
                        (vec![value.clone()], Vec::new())
                    } else {
                        is_lookup(value, pattern)?
                    };
                    patterns.push(pattern.clone());
                    Some((sources, patterns))
                })
            }
        };
        let Some((at, (sources, patterns))) =
            waiting.iter().enumerate().find_map(|(at, it)| Some((at, run(it)?)))
        else {
            effort += 1;
            continue;
        };
        waiting.remove(at);
        known.extend(sources.iter().flat_map(Expr::free_variables));
        let mut learnt: Vec<Occurrence> =
            patterns.iter().flat_map(|it| occurrences(calculus, it)).collect();
        learnt.retain(|it| !known.contains(&it.var));
        known.extend(learnt.iter().map(|it| it.var));
        steps.push(Step { sources, learnt });
        effort = 0;
    }
    steps
}
