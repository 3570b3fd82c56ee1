//! Why each function ends, once binders are nameless.
//!
//! An opened body is no part of the term, but it has the size of one. So a group that recurs on
//! one is measured by the sizes of the parameters that it was seen to take apart.

use super::number;
use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::ir::{Body, Ctor, Expr, ExprKind, FnId, FnOrigin, Frame, Pattern, VarId};
use crate::lower::Lowering;
use rustc_hash::FxHashSet;

impl Lowering {
    /// `opening` are the functions that recur on something that they have opened.
    pub(super) fn define_measures(
        &mut self,
        opening: &FxHashSet<FnId>,
        errors: &mut Vec<Diagnostic>,
    ) {
        for group in self.calculus.function_groups.clone() {
            if group.iter().any(|it| opening.contains(it))
                && self.calculus[group[0]].measure.is_empty()
            {
                errors.extend(self.measure_by_size(&group).err());
            }
        }
    }

    pub(super) fn regroup_functions(&mut self) {
        let functions = &self.calculus.functions;
        let callees = |at: usize| {
            let mut found = Vec::new();
            let body = if let Body::Expr(body) = &functions[at].body { Some(body) } else { None };
            for expr in body.into_iter().chain(&functions[at].measure) {
                expr.walk(&mut |it| {
                    found.extend(if let ExprKind::Call(id, _) = it.kind {
                        Some(id.index())
                    } else {
                        None
                    })
                });
            }
            found
        };
        let groups = graph::groups(functions.len(), callees, FnId);
        let is_recursive: Vec<bool> = groups
            .iter()
            .map(|it| it.len() > 1 || callees(it[0].index()).contains(&it[0].index()))
            .collect();
        for (group, is_recursive) in groups.iter().zip(is_recursive) {
            for &id in group {
                let function = &mut self.calculus[id];
                if !is_recursive {
                    function.decreasing.clear();
                } else if function.decreasing.is_empty() && function.measure.is_empty() {
                    // All that is generated here recurs on its first parameter.
                    function.decreasing = vec![0];
                }
            }
        }
        self.calculus.function_groups = groups;
    }

    fn measure_by_size(&mut self, group: &[FnId]) -> Result<(), Diagnostic> {
        let is_in_place = |id: &FnId| matches!(&self.calculus[*id].origin, FnOrigin::Loop(it) if it.ends_in_place);
        if let Some(&id) = group.iter().find(|id| is_in_place(id)) {
            let message =
                "this closure recurs on what it captures, in a function that opens a binder";
            let error = Diagnostic::new(self.calculus[id].info.span, message);
            return Err(error.help("give the function a `#[measure(size(…))]`"));
        }
        // A call that passes the parameter whole goes to a function of a lower rank.
        let order =
            graph::groups(group.len(), |at| self.passed_whole(group[at], group), |at| at as usize);
        for (rank, id) in order.into_iter().flatten().map(|at| group[at]).enumerate() {
            let function = &mut self.calculus[id];
            let frame = Frame { variables: function.variables.clone(), span: function.info.span };
            let decreasing = std::mem::take(&mut function.decreasing).into_iter();
            let mut measure: Vec<Expr> =
                decreasing.map(|at| self.size(frame.var(VarId(at as u32)))).collect();
            measure.extend((group.len() > 1).then(|| number(rank as u64, frame.span)));
            self.calculus[id].measure = measure;
        }
        Ok(())
    }

    /// The positions in `group` of the functions to which `caller` passes its decreasing parameter whole.
    fn passed_whole(&self, caller: FnId, group: &[FnId]) -> Vec<usize> {
        let written = self.calculus.as_written();
        let (Body::Expr(body), [parameter]) =
            (&written[caller].body, &written[caller].decreasing[..])
        else {
            return Vec::new();
        };
        let (mut aliases, mut callees) = (vec![VarId(*parameter as u32)], Vec::new());
        body.walk(&mut |expr| match &expr.kind {
            ExprKind::Let(var, value, _) => add_aliases(&Pattern::Bind(*var), value, &mut aliases),
            ExprKind::Match(subject, arms) => arms.iter().for_each(|it| add_aliases(&it.pattern, subject, &mut aliases)),
            ExprKind::Call(id, args) => {
                let is_whole = |at: &usize| matches!(args[*at].kind, ExprKind::Var(var) if aliases.contains(&var));
                callees.extend(group.iter().position(|it| it == id).filter(|_| written[*id].decreasing.iter().any(is_whole)));
            }
            _ => {}
        });
        callees
    }
}

/// Adds the variables that matching `subject` makes equal to one of `aliases`.
fn add_aliases(pattern: &Pattern, subject: &Expr, aliases: &mut Vec<VarId>) {
    match (pattern, &subject.kind) {
        (Pattern::Bind(var), ExprKind::Var(whole)) if aliases.contains(whole) => aliases.push(*var),
        (Pattern::Or(choices), _) => {
            choices.iter().for_each(|it| add_aliases(it, subject, aliases))
        }
        (Pattern::Ctor(Ctor::Tuple, fields), ExprKind::Make(_, parts)) => {
            fields.iter().zip(parts).for_each(|(field, part)| add_aliases(field, part, aliases))
        }
        _ => {}
    }
}
