//! Names under `#[alpha]`: a user sees a binder as it was written, and never the core's indices.

use crate::provers::common::names::Names;
use obligato_core::induction::Case;
use obligato_core::ir::{Body, Calculus, Ctor, ExprKind, FnId, FnOrigin, Nominal};
use rustc_hash::FxHashSet;

/// Gives the name of a constructor that binds to its function, and the nameless constructor a
/// prime. Takes their names from the functions that the library stands in for.
pub fn name_binders(calculus: &Calculus, names: &mut Names) {
    if calculus.alpha.is_empty() {
        return;
    }
    let is_helper = |id: &FnId| matches!(calculus[*id].origin, FnOrigin::Helper);
    let mut pending: Vec<FnId> = calculus
        .function_ids()
        .filter(|id| !is_helper(id) && !is_in_library(calculus, *id))
        .collect();
    let mut needed: FxHashSet<FnId> = pending.iter().copied().collect();
    while let Some(id) = pending.pop() {
        if let Body::Expr(body) = &calculus[id].body {
            body.walk(&mut |it| match it.kind {
                ExprKind::Call(callee, _) if is_helper(&callee) && needed.insert(callee) => {
                    pending.push(callee)
                }
                _ => {}
            });
        }
    }
    for id in calculus.function_ids() {
        if let Some(Ctor::Data(data, index)) = calculus.constructed_by(id) {
            let written = names.constructors(data)[index as usize].clone();
            names.set_constructor(data, index as usize, format!("{written}'"));
            names.set_function(id, written);
        } else if !needed.contains(&id) {
            names.set_function(id, String::new());
        }
    }
}

fn is_in_library(calculus: &Calculus, id: FnId) -> bool {
    use Nominal::*;
    match &calculus[id].origin {
        FnOrigin::FreeNames(atom) | FnOrigin::AllNames(atom) => calculus.is_alpha(*atom),
        FnOrigin::Subst(atoms) => atoms.iter().all(|it| calculus.is_alpha(*it)),
        FnOrigin::Nominal(it) => {
            matches!(
                it,
                Unbind(_)
                    | Widths(_)
                    | Close(_)
                    | Open(_)
                    | Lift(_)
                    | Support(_)
                    | Apart(_)
                    | FreshNames(_)
            )
        }
        _ => false,
    }
}

/// The names of all variables and fields; none without an `#[alpha]` atom.
pub fn variables(calculus: &Calculus, cases: &[Vec<Case>]) -> FxHashSet<String> {
    if calculus.alpha.is_empty() {
        return FxHashSet::default();
    }
    let functions =
        calculus.functions.iter().chain(&calculus.as_written().functions).map(|it| &it.variables);
    let rules = calculus
        .judgments
        .iter()
        .flat_map(|it| it.rules().unwrap_or_default())
        .map(|it| &it.variables);
    let predicates = calculus.judgments.iter().filter_map(|it| Some(&it.definition()?.variables));
    let lemmas = calculus
        .lemmas
        .iter()
        .map(|it| &it.variables)
        .chain(cases.iter().flatten().map(|it| &it.variables));
    let variables =
        functions.chain(rules).chain(predicates).chain(lemmas).flatten().map(|it| &it.name);
    let fields = calculus.datas.iter().flat_map(|it| &it.constructors).flat_map(|it| &it.fields);
    variables.chain(fields.flat_map(|it| &it.name)).cloned().collect()
}
