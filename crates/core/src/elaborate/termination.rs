//! That every recursion ends: each call passes a part of a parameter.

use super::{Checker, groups};
use crate::diagnostic::Diagnostic;
use crate::ir::{Body, Calculus, Ctor, Expr, ExprKind, FnId, FnOrigin, Pattern, VarId};
use crate::source::Span;
use rustc_hash::FxHashMap;

/// A value that is a parameter, or lies within one.
#[derive(Clone, Copy, PartialEq)]
struct Descent {
    parameter: usize,
    proper: bool,
}

/// A call within a recursive group. Functions go by their position in the group.
struct Call {
    caller: usize,
    callee: usize,
    arguments: Vec<Option<Descent>>,
    span: Span,
}

struct Walker<'c> {
    calculus: &'c Calculus,
    group: &'c [FnId],
    caller: usize,
    known: FxHashMap<VarId, Option<Descent>>,
    calls: &'c mut Vec<Call>,
}

impl Walker<'_> {
    fn descent(&self, expr: &Expr) -> Option<Descent> {
        match &expr.kind {
            ExprKind::Var(var) => *self.known.get(var)?,
            ExprKind::Call(id, args)
                if matches!(self.calculus[*id].origin, FnOrigin::Field(..)) =>
            {
                self.descent(&args[0]).map(|it| Descent { proper: true, ..it })
            }
            // `pair.0`.
            ExprKind::Match(subject, arms) => match &arms[..] {
                [arm]
                    if matches!((&arm.pattern, &arm.body.kind), (Pattern::Ctor(_, fields), ExprKind::Var(var))
                    if fields.contains(&Pattern::Bind(*var))) =>
                {
                    self.descent(subject).map(|it| Descent { proper: true, ..it })
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn bind(&mut self, pattern: &Pattern, subject: Option<&Expr>, whole: Option<Descent>) {
        match (pattern, subject.map(|it| &it.kind)) {
            (Pattern::Any, _) => {}
            (Pattern::Bind(var), _) => {
                // Alternatives may bind one variable to different things.
                let differs = self.known.get(var).is_some_and(|earlier| *earlier != whole);
                self.known.insert(*var, whole.filter(|_| !differs));
            }
            (Pattern::Or(choices), _) => {
                choices.iter().for_each(|it| self.bind(it, subject, whole))
            }
            (Pattern::Ctor(_, fields), Some(ExprKind::Make(Ctor::Tuple, parts))) => {
                fields
                    .iter()
                    .zip(parts)
                    .for_each(|(it, part)| self.bind(it, Some(part), self.descent(part)));
            }
            (Pattern::Ctor(_, fields), _) => {
                let part = whole.map(|it| Descent { proper: true, ..it });
                fields.iter().for_each(|it| self.bind(it, None, part));
            }
        }
    }

    fn walk(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Let(var, value, _) => {
                self.bind(&Pattern::Bind(*var), None, self.descent(value))
            }
            ExprKind::Match(subject, arms) => {
                arms.iter()
                    .for_each(|arm| self.bind(&arm.pattern, Some(subject), self.descent(subject)));
            }
            ExprKind::Call(id, args) => {
                if let Ok(callee) = self.group.binary_search(id) {
                    let arguments = args.iter().map(|arg| self.descent(arg)).collect();
                    self.calls.push(Call {
                        caller: self.caller,
                        callee,
                        arguments,
                        span: expr.span,
                    });
                }
            }
            _ => {}
        }
        expr.children().into_iter().for_each(|child| self.walk(child));
    }
}

impl Checker<'_> {
    pub(super) fn check_termination(&mut self, group: &[FnId]) {
        let (calculus, mut calls) = (self.calculus(), Vec::new());
        for (caller, &id) in group.iter().enumerate() {
            let whole = |parameter: usize| {
                (VarId(parameter as u32), Some(Descent { parameter, proper: false }))
            };
            let known = (0..calculus[id].arity).map(whole).collect();
            if let Body::Expr(body) = &calculus[id].body {
                Walker { calculus, group, caller, known, calls: &mut calls }.walk(body);
            }
        }
        if calls.is_empty() {
            return;
        }
        let first = &calculus[group[0]];
        let found = match group {
            [_] => lexicographic(first.arity, &calls).map(|order| vec![order]),
            _ => (0..first.arity)
                .find_map(|start| one_each(group.len(), start, &calls))
                .ok_or_else(|| {
                    let shrinks =
                        |call: &&Call| call.arguments.iter().flatten().any(|it| it.proper);
                    calls.iter().find(|call| !shrinks(call)).unwrap_or(&calls[0])
                }),
        };
        match found {
            Ok(orders) => {
                group
                    .iter()
                    .zip(orders)
                    .for_each(|(&id, it)| self.lowering.calculus[id].decreasing = it);
            }
            Err(call) => {
                let (name, span) = match first.origin {
                    FnOrigin::InSubset(id) => (&calculus[id].info.name, calculus[id].info.span),
                    FnOrigin::IsContext(id) => (&calculus[id].info.name, calculus[id].info.span),
                    _ => (&first.info.name, call.span),
                };
                let error =
                    Diagnostic::new(span, format!("the recursion of `{name}` is not seen to end"));
                self.report(
                    error.help(
                        "each way round must pass a proper part of a parameter, got by `match`",
                    ),
                );
            }
        }
    }
}

/// Parameters that each call shrinks in lexicographic order, or a call that shrinks none.
fn lexicographic(arity: usize, calls: &[Call]) -> Result<Vec<usize>, &Call> {
    let (mut open, mut order): (Vec<&Call>, Vec<usize>) = (calls.iter().collect(), Vec::new());
    while let Some(&stuck) = open.first() {
        // Whether each open call shrinks this parameter; `None` if one may grow it.
        let effect = |parameter: usize| -> Option<Vec<bool>> {
            let own =
                |call: &&Call| call.arguments[parameter].filter(|it| it.parameter == parameter);
            open.iter().map(|call| own(call).map(|it| it.proper)).collect()
        };
        let shrunk = |shrinks: &[bool]| shrinks.iter().filter(|&&it| it).count();
        let useful = (0..arity)
            .rev()
            .filter_map(|at| Some((at, effect(at)?)))
            .filter(|(_, it)| shrunk(it) > 0);
        let Some((best, shrinks)) = useful.max_by_key(|(_, it)| shrunk(it)) else {
            let shrinks = |call: &&Call| {
                (0..arity)
                    .any(|at| call.arguments[at] == Some(Descent { parameter: at, proper: true }))
            };
            return Err(open.iter().copied().find(|call| !shrinks(call)).unwrap_or(stuck));
        };
        order.push(best);
        open = open
            .into_iter()
            .zip(shrinks)
            .filter(|(_, shrinks)| !shrinks)
            .map(|(call, _)| call)
            .collect();
    }
    Ok(order)
}

/// A parameter for each function that shrinks on every way round, given that of the first.
fn one_each(count: usize, start: usize, calls: &[Call]) -> Option<Vec<Vec<usize>>> {
    let mut chosen: Vec<Option<usize>> = vec![None; count];
    let mut pending = vec![(0, start)];
    let mut whole: Vec<Vec<usize>> = vec![Vec::new(); count];
    // An argument comes from one parameter, so a callee's choice fixes each of its callers'.
    while let Some((callee, parameter)) = pending.pop() {
        match chosen[callee].replace(parameter) {
            Some(earlier) if earlier == parameter => continue,
            Some(_) => return None,
            None => {}
        }
        for call in calls.iter().filter(|call| call.callee == callee) {
            let descent = call.arguments[parameter]?;
            pending.push((call.caller, descent.parameter));
            whole[call.caller].extend((!descent.proper).then_some(callee));
        }
    }
    let circles = groups::of(count, |at| whole[at].clone(), |at| at as usize);
    let is_acyclic = circles.iter().all(|it| it.len() == 1 && !whole[it[0]].contains(&it[0]));
    chosen.into_iter().map(|it| it.filter(|_| is_acyclic).map(|it| vec![it])).collect()
}
