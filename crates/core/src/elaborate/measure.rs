//! Why each group of recursive functions ends: by structure, or by a measure that is given or guessed.
//!
//! A measure is never trusted. `decrease` states that it shrinks, as an obligation, and
//! `lower::measure` tests it before each recursive call.

use super::body::Body as Checking;
use super::generics::Binding;
use super::termination::{Call, Decrease, Descent, calls_within, decreases};
use super::{Checker, is_unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    Body, Builtin, Calculus, Expr, ExprKind, FnId, FnOrigin, Frame, Function, Info, ItemId, ListOp,
    Prim, Type, VarId,
};
use crate::lower::{arithmetic, number, successor};
use crate::source::Span;
use crate::syntax::ast::{self, AttributeKind};
use crate::syntax::scope::Scope;
use std::rc::Rc;

/// The attributes on a function that are for its obligation, and what the names in them stand for.
pub(super) struct Waiting<'a> {
    pub attributes: Vec<ast::Attribute>,
    pub scope: Option<&'a Scope>,
    pub instance: Option<Rc<Binding>>,
}

impl Checking<'_, '_> {
    /// The numbers of a measure. A negative `Int` counts as 0.
    pub(super) fn measure(&mut self, written: &[ast::Expr]) -> Vec<Expr> {
        self.is_measure = true;
        let one = |written: &ast::Expr| match self.expr(written, None) {
            it if it.ty == Type::Nat || is_unknown(&it.ty) => it,
            it if self.calculus().is_int(&it.ty) => {
                self.checker.lowering.builtin(Builtin::IntToNat, vec![it])
            }
            it => {
                let error =
                    self.checker.mismatch(it.span, &Type::Nat, &self.checker.quoted(&it.ty));
                self.fail(
                    error.help("a measure is a number, such as `size(e)`, or several with commas"),
                )
            }
        };
        written.iter().map(one).collect()
    }
}

impl Checker<'_> {
    /// Checks the `#[measure]` of a function, and keeps the attributes that are for its obligation.
    pub(super) fn define_measure(&mut self, id: FnId, head: &ast::Head) {
        let mut others = Vec::new();
        for attribute in &head.attributes {
            match &attribute.kind {
                AttributeKind::Measure(numbers) => {
                    let Function { info, variables, arity, .. } = self.calculus()[id].clone();
                    let (frame, measure) = self.infer(&info.name, info.span, false, |body| {
                        body.resume(&variables, arity);
                        body.measure(numbers)
                    });
                    self.lowering.calculus[id].variables = frame.variables;
                    self.lowering.calculus[id].measure = measure;
                }
                AttributeKind::Show(..) | AttributeKind::Latex(_) => {}
                _ => others.push(attribute.clone()),
            }
        }
        if !others.is_empty() {
            let (scope, instance) = (self.scope, self.generics.current.clone());
            self.obligation_attributes.insert(id, Waiting { attributes: others, scope, instance });
        }
    }

    /// Gives each function of `group` its decreasing parameters, or each that is no loop a measure.
    pub(super) fn check_termination(&mut self, group: &[FnId]) {
        let calculus = self.calculus();
        let (loops, others): (Vec<FnId>, Vec<FnId>) =
            group.iter().partition(|&&id| matches!(calculus[id].origin, FnOrigin::Loop(_)));
        if others.iter().any(|&id| !calculus[id].measure.is_empty()) {
            return self.check_measures(group, &others, &loops);
        }
        let attempt = |members: &[FnId], inlined: &[FnId], is_hopeful: bool| {
            let calls = calls_within(calculus, members, inlined, is_hopeful);
            decreases(members.len(), calculus[members[0]].arity, &calls)
        };
        let place = match attempt(group, &[], false) {
            Ok(found) => return self.set_decreasing(group, found),
            Err(place) => place,
        };
        let place = match others.is_empty() {
            true => return self.report(not_seen_to_end(calculus, group, place)),
            false => attempt(&others, &loops, false),
        };
        let place = match place {
            Ok(found) => {
                for &id in &loops {
                    let function = &mut self.lowering.calculus[id];
                    function.decreasing = vec![0];
                    if let FnOrigin::Loop(closure) = &mut function.origin {
                        closure.ends_in_place = true;
                    }
                }
                return self.set_decreasing(&others, found);
            }
            Err(place) => place,
        };
        let error = not_seen_to_end(calculus, &others, place);
        if always_recurs(calculus, &others) {
            return self.report(error);
        }
        match (attempt(&others, &loops, true), counted_up(calculus, group)) {
            (Ok(found), _) => self.guess_measures(&others, found),
            (_, Some(distance)) => self.lowering.calculus[group[0]].measure = vec![distance],
            _ => self.report(error),
        }
    }

    fn set_decreasing(&mut self, members: &[FnId], found: Vec<Decrease>) {
        for (&id, it) in members.iter().zip(found) {
            self.lowering.calculus[id].decreasing = it.parameters;
        }
    }

    fn guess_measures(&mut self, members: &[FnId], found: Vec<Decrease>) {
        let has_ranks = found.iter().any(|it| it.rank > 0);
        for (&id, Decrease { parameters, rank }) in members.iter().zip(found) {
            let Function { info, variables, .. } = &self.calculus()[id];
            let frame = Frame { variables: variables.clone(), span: info.span };
            let size = |at: usize| {
                let value = frame.var(VarId(at as u32));
                // If only its tails can be passed on, a list's length will do, and more is known of that.
                let is_flat = matches!(&value.ty, Type::List(member)
                    if !self.calculus().types_within(member).contains(&value.ty));
                match is_flat && members.len() == 1 {
                    true => self.lowering.list(ListOp::Len, vec![value]),
                    false => self.lowering.size(value),
                }
            };
            let mut measure: Vec<Expr> = parameters.into_iter().map(size).collect();
            measure.extend(has_ranks.then(|| number(rank as u64, frame.span)));
            self.lowering.calculus[id].measure = measure;
        }
    }

    /// Checks a group in which a `#[measure]` was written.
    fn check_measures(&mut self, group: &[FnId], members: &[FnId], loops: &[FnId]) {
        let calculus = self.calculus();
        let calls = calls_within(calculus, members, loops, false);
        let is_unchanged = |call: &&Call| {
            let whole = |parameter| Some(Descent { parameter, proper: false });
            call.caller == call.callee
                && call.arguments.iter().enumerate().all(|(at, it)| *it == whole(at))
        };
        let mut numbers = members.iter().flat_map(|&id| &calculus[id].measure);
        let first = &calculus[members[0]];
        let error = if let Some(circular) = numbers.find(|it| calls_any(it, group)) {
            Diagnostic::new(circular.span, "a measure cannot use the function that it is for")
                .help("measure the arguments with `size`, or with a function of their own")
        } else if calls.is_empty() {
            Diagnostic::new(
                first.measure[0].span,
                format!("`{}` is not recursive", first.info.name),
            )
            .help("it needs no measure")
        } else if let Some(&bare) = members.iter().find(|&&id| calculus[id].measure.is_empty()) {
            let name = calculus.written_name(ItemId::Function(bare));
            let all =
                "if one of some functions that call each other has a `#[measure]`, all need one";
            Diagnostic::new(calculus[bare].info.span, format!("`{name}` has no measure"))
                .help(closure_help(calculus, members).unwrap_or(all))
        } else if let Some(call) = calls.iter().find(is_unchanged) {
            Diagnostic::new(call.span, "no measure can shrink in this call")
                .help("it passes every parameter unchanged")
        } else if always_recurs(calculus, members) {
            Diagnostic::new(
                calls[0].span,
                format!("the recursion of `{}` never ends", first.info.name),
            )
            .help("it needs a case that makes no recursive call")
        } else {
            return;
        };
        self.report(error);
    }
}

fn not_seen_to_end(calculus: &Calculus, members: &[FnId], place: Span) -> Diagnostic {
    const PART: &str = "each way round must pass a proper part of a parameter, got by `match`";
    let of_grammar = |info: &Info| (info.name.clone(), info.span, PART.to_owned());
    let (name, span, help) = match calculus[members[0]].origin {
        FnOrigin::InSubset(id) => of_grammar(&calculus[id].info),
        FnOrigin::IsContext(id) => of_grammar(&calculus[id].info),
        _ => {
            let usual = || format!("{PART}, or shrink a `#[measure(…)]`");
            let help = closure_help(calculus, members).map_or_else(usual, str::to_owned);
            (calculus.written_name(ItemId::Function(members[0])).to_owned(), place, help)
        }
    };
    Diagnostic::new(span, format!("the recursion of `{name}` is not seen to end")).help(help)
}

/// The cure for a recursion that goes through a function that takes a function.
fn closure_help(calculus: &Calculus, members: &[FnId]) -> Option<&'static str> {
    let takes_function = |&id: &FnId| {
        calculus.instance(ItemId::Function(id)).is_some_and(|it| !it.functions.is_empty())
    };
    (members.len() > 1 && members.iter().any(takes_function)).then_some(
        "a closure that is passed to a function may recur only on a part of its own parameter; a \
         closure of a list's method, such as `xs.map(…)`, may also recur on what it captures, or \
         on a measure",
    )
}

/// Whether `expr` calls one of `functions`, which are in order.
pub(super) fn calls_any(expr: &Expr, functions: &[FnId]) -> bool {
    matches!(expr.kind, ExprKind::Call(id, _) if functions.binary_search(&id).is_ok())
        || expr.children().into_iter().any(|it| calls_any(it, functions))
}

/// Whether every way through each of `members` calls one of them.
fn always_recurs(calculus: &Calculus, members: &[FnId]) -> bool {
    fn must_call(expr: &Expr, members: &[FnId]) -> bool {
        let children = expr.children();
        let mut each = children.iter().map(|it| must_call(it, members));
        match &expr.kind {
            ExprKind::Call(id, _) if members.binary_search(id).is_ok() => true,
            ExprKind::If(_) | ExprKind::Match(..) => each.next() == Some(true) || each.all(|it| it),
            ExprKind::Prim(Prim::And | Prim::Or, _) => each.next() == Some(true),
            _ => each.any(|it| it),
        }
    }
    members.iter().all(|&id| matches!(&calculus[id].body, Body::Expr(it) if must_call(it, members)))
}

/// `limit + 1 - i`, for a lone function that compares a parameter `i` with a limit, and whose calls
/// all add to `i` and keep the limit.
fn counted_up(calculus: &Calculus, group: &[FnId]) -> Option<Expr> {
    let (&[id], Body::Expr(body)) = (group, &calculus[group[0]].body) else { return None };
    let (mut calls, mut pairs) = (Vec::new(), Vec::new());
    body.walk(&mut |it| match &it.kind {
        ExprKind::Call(callee, args) if *callee == id => calls.push(args),
        ExprKind::Prim(Prim::Less | Prim::LessEqual, sides) => {
            pairs.extend([(&sides[0], &sides[1]), (&sides[1], &sides[0])])
        }
        _ => {}
    });
    let is_kept = |var: VarId| {
        calls
            .iter()
            .all(|args| args.get(var.index()).is_some_and(|it| it.kind == ExprKind::Var(var)))
    };
    let grows = |counter: &Expr| {
        let ExprKind::Var(var) = counter.kind else { return false };
        calls.iter().all(|args| {
            matches!(args.get(var.index()).map(|it| &it.kind), Some(ExprKind::Prim(Prim::Add, sum)) if sum.contains(counter))
        })
    };
    let (counter, limit) = pairs.into_iter().find(|(counter, limit)| {
        grows(counter)
            && limit.free_variables().into_iter().all(is_kept)
            && !calls_any(limit, group)
    })?;
    Some(arithmetic(successor(limit.clone()), Prim::Sub, counter.clone()))
}
