//! Checks that recursion is structural: each cycle of calls passes a proper part of a parameter.
//!
//! A closure has been lowered to a *loop*, a function that recurs on a list. A group is first tried
//! with its loops as ordinary members. That cannot follow a recursive call on a variable that the
//! closure captures, since the loop passes it on unchanged. So the second try reads each closure in
//! the place where it was written: a loop calls it once for each member of a finite list, and ends
//! if those calls do.
//!
//! If that fails too, a third try counts an argument as smaller where it only looks so, as `n - 1`
//! does. That proves nothing, but suggests a measure, whose decrease becomes an obligation.

use crate::graph;
use crate::ir::{
    Body, Builtin, Calculus, Ctor, Expr, ExprKind, FnId, FnOrigin, ListOp, Loop, LoopKind, Pattern,
    Prim, VarId,
};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// A value that is a parameter, or lies within one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Descent {
    pub parameter: usize,
    pub proper: bool,
}

/// A call within a recursive group. Functions go by their position in the group.
pub(super) struct Call {
    pub caller: usize,
    pub callee: usize,
    pub arguments: Vec<Option<Descent>>,
    pub span: Span,
}

struct Walker<'c> {
    calculus: &'c Calculus,
    group: &'c [FnId],
    /// The loops whose closures are read in place. None of them is in `group`.
    inlined: &'c [FnId],
    /// The calls of those that have been read.
    seen: FxHashSet<(FnId, Vec<Option<Descent>>)>,
    /// Whether what only looks smaller counts as a proper part.
    is_hopeful: bool,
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
            _ if self.is_hopeful => self.likely_descent(expr),
            _ => None,
        }
    }

    fn likely_descent(&self, expr: &Expr) -> Option<Descent> {
        use Builtin::{Div, Drop, IntDiv, IntRem, IntSub, Rem, Take};
        let less = |whole: &Expr| self.descent(whole).map(|it| Descent { proper: true, ..it });
        let (origin, args) = match &expr.kind {
            ExprKind::Prim(Prim::Sub, args) if args[1].kind == ExprKind::Nat(0) => return None,
            ExprKind::Prim(
                Prim::Sub | Prim::SetRemove | Prim::SetDifference | Prim::MapRemove,
                args,
            ) => return less(&args[0]),
            ExprKind::Call(id, args) => (&self.calculus[*id].origin, args),
            _ => return None,
        };
        match origin {
            FnOrigin::Builtin(Div | IntDiv | IntSub | Take | Drop)
            | FnOrigin::List(ListOp::Remove) => less(&args[0]),
            FnOrigin::Builtin(Rem | IntRem) => less(&args[1]),
            FnOrigin::Loop(closure) if closure.kind == LoopKind::Filter => less(&args[0]),
            FnOrigin::Loop(_) | FnOrigin::List(ListOp::Append) => None,
            FnOrigin::Subst(_) => self.descent(&args[0]).filter(|it| it.proper),
            // A function of one proper part, such as a renaming, may well keep its size.
            _ => match Vec::from_iter(args.iter().filter(|it| it.ty == expr.ty))[..] {
                [only] => self.descent(only).filter(|it| it.proper),
                _ => None,
            },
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
                } else if let FnOrigin::Loop(closure) = &self.calculus[*id].origin
                    && self.inlined.binary_search(id).is_ok()
                {
                    self.walk_closure(*id, closure, args);
                }
            }
            _ => {}
        }
        expr.children().into_iter().for_each(|child| self.walk(child));
    }

    fn walk_closure(&mut self, id: FnId, closure: &Loop, args: &[Expr]) {
        let mut arguments: Vec<Option<Descent>> = args.iter().map(|it| self.descent(it)).collect();
        if closure.kind == LoopKind::Fold {
            // After the first member, the accumulator is whatever the closure returned.
            arguments[1] = None;
        }
        if !self.seen.insert((id, arguments.clone())) {
            return;
        }
        let member = (closure.member, arguments[0].map(|it| Descent { proper: true, ..it }));
        let inner = (0..).map(VarId).zip(arguments).chain([member]).collect();
        let outer = std::mem::replace(&mut self.known, inner);
        self.walk(&closure.body);
        self.known = outer;
    }
}

/// The calls that the functions of `group` make to each other, directly or in an `inlined` loop.
pub(super) fn calls_within(
    calculus: &Calculus,
    group: &[FnId],
    inlined: &[FnId],
    is_hopeful: bool,
) -> Vec<Call> {
    let mut calls = Vec::new();
    for (caller, &id) in group.iter().enumerate() {
        let whole = |parameter: usize| {
            (VarId(parameter as u32), Some(Descent { parameter, proper: false }))
        };
        let (known, seen) = ((0..calculus[id].arity).map(whole).collect(), FxHashSet::default());
        if let Body::Expr(body) = &calculus[id].body {
            let calls = &mut calls;
            Walker { calculus, group, inlined, seen, is_hopeful, caller, known, calls }.walk(body);
        }
    }
    calls
}

/// Why the recursion of one member of a group ends.
pub(super) struct Decrease {
    /// Its parameters that shrink, in lexicographic order.
    pub parameters: Vec<usize>,
    /// A call that shrinks none goes to a member of lower rank.
    pub rank: usize,
}

/// The decrease of each of the `count` members that make `calls`, or the place of a call that shrinks
/// nothing. The first member has `arity` parameters.
pub(super) fn decreases(count: usize, arity: usize, calls: &[Call]) -> Result<Vec<Decrease>, Span> {
    if count == 1 {
        let parameters = lexicographic(arity, calls).map_err(|call| call.span)?;
        return Ok(vec![Decrease { parameters, rank: 0 }]);
    }
    one_parameter_each(count, arity, calls)
}

/// The same, with no lexicographic order.
pub(super) fn one_parameter_each(
    count: usize,
    arity: usize,
    calls: &[Call],
) -> Result<Vec<Decrease>, Span> {
    (0..arity).find_map(|start| mutual_measure(count, start, calls)).ok_or_else(|| {
        let shrinks = |call: &&Call| call.arguments.iter().flatten().any(|it| it.proper);
        calls.iter().find(|call| !shrinks(call)).unwrap_or(&calls[0]).span
    })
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

/// A parameter for each function that shrinks on every cycle of calls, given that of the first.
fn mutual_measure(count: usize, start: usize, calls: &[Call]) -> Option<Vec<Decrease>> {
    let mut chosen: Vec<Option<usize>> = vec![None; count];
    let mut pending = vec![(0, start)];
    let mut whole: Vec<Vec<usize>> = vec![Vec::new(); count];
    let mut calls_of: Vec<Vec<&Call>> = vec![Vec::new(); count];
    calls.iter().for_each(|call| calls_of[call.callee].push(call));
    // An argument comes from one parameter, so a callee's choice fixes each of its callers'.
    while let Some((callee, parameter)) = pending.pop() {
        match chosen[callee].replace(parameter) {
            Some(earlier) if earlier == parameter => continue,
            Some(_) => return None,
            None => {}
        }
        for call in &calls_of[callee] {
            let descent = call.arguments[parameter]?;
            pending.push((call.caller, descent.parameter));
            whole[call.caller].extend((!descent.proper).then_some(callee));
        }
    }
    let circles = graph::groups(count, |at| whole[at].clone(), |at| at as usize);
    let is_acyclic = circles.iter().all(|it| it.len() == 1 && !whole[it[0]].contains(&it[0]));
    if !is_acyclic {
        return None;
    }
    let mut ranks = vec![0; count];
    for at in circles.concat() {
        ranks[at] = whole[at].iter().map(|&callee| ranks[callee] + 1).max().unwrap_or(0);
    }
    let decrease =
        |(it, rank): (Option<usize>, usize)| Some(Decrease { parameters: vec![it?], rank });
    chosen.into_iter().zip(ranks).map(decrease).collect()
}
