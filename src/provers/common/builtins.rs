//! The types and functions for which a prover has its own, so that they get no definition.

use obligato_core::ir::{Body, Builtin, Calculus, Data, DataOrigin, ExprKind, FnId, FnOrigin};
use rustc_hash::FxHashSet;

pub fn is_built_in(data: &Data) -> bool {
    matches!(data.origin, DataOrigin::Int | DataOrigin::String)
}

/// The built-in operations other than sizes, and the helpers of their bodies.
pub fn operations(calculus: &Calculus) -> FxHashSet<FnId> {
    let is_native =
        |id: &FnId| matches!(calculus[*id].origin, FnOrigin::Builtin(it) if it != Builtin::Size);
    let mut pending: Vec<FnId> = calculus.function_ids().filter(is_native).collect();
    let mut found = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if let (true, Body::Expr(body)) = (found.insert(id), &calculus[id].body) {
            body.walk(&mut |it| match it.kind {
                ExprKind::Call(callee, _)
                    if matches!(calculus[callee].origin, FnOrigin::Helper) =>
                {
                    pending.push(callee);
                }
                _ => {}
            });
        }
    }
    found
}
