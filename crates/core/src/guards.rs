//! A `match` with guards, as matches without any, and back.
//!
//! A guard that fails goes on to the later arms, and the core has no jump. To copy those arms would
//! be exponential. So a guarded arm becomes a *trial* that gives an `Option`,
//!
//! ```text
//! match subject { earlier => None, pattern => if guard { Some(body) } else { None }, _ => None }
//! ```
//!
//! where `earlier` stands for each unguarded pattern before it that overlaps it. The result is that
//! of the first trial to give one, or else that of a match on the unguarded arms. Before that, an
//! arm is merged into an `if` with the next one if their patterns fit the same values.

use crate::coverage::{is_complete, overlap};
use crate::ir::{self, Calculus, Ctor, Expr, ExprKind, Frame, Pattern, VarId, Variable};
use rustc_hash::FxHashSet;

/// `pattern if guard => body`, with owned or with borrowed parts.
#[derive(Clone, Copy)]
pub struct Arm<P = Pattern, E = Expr> {
    pub pattern: P,
    pub guard: Option<E>,
    pub body: E,
}

pub type Borrowed<'e> = Arm<&'e Pattern, &'e Expr>;

/// The first of `arms` that applies. The unguarded ones must be complete.
pub fn lower(calculus: &Calculus, frame: &mut Frame, mut subject: Expr, arms: Vec<Arm>) -> Expr {
    let mut arms = merge(frame, arms);
    name_literals(calculus, frame, &arms);
    if arms.iter().all(|arm| arm.guard.is_none()) {
        return match (&arms[..], &subject.kind) {
            ([Arm { pattern: Pattern::Bind(var), .. }], ExprKind::Var(_)) => {
                let (var, mut body) = (*var, arms.remove(0).body);
                body.substitute(&|it| (it == var).then(|| subject.clone()));
                body
            }
            (&[Arm { pattern: Pattern::Bind(var), .. }], _) => {
                subject.let_in(var, arms.remove(0).body)
            }
            _ => subject.matching(arms.into_iter().map(|it| (it.pattern, it.body)).collect()),
        };
    }
    let mut named = Vec::new();
    name_parts(frame, &mut subject, &mut named);
    let (mut trials, mut plain) = (Vec::new(), Vec::<(Pattern, Expr)>::new());
    for Arm { pattern, guard, body } in arms {
        let Some(guard) = guard else {
            plain.push((pattern, body));
            continue;
        };
        let none = Expr::make(Ctor::None, Vec::new(), &body.ty.option(), body.span);
        let earlier = plain.iter().filter(|(it, _)| overlap(it, &pattern));
        let mut cases: Vec<_> = earlier.map(|(it, _)| (unbound(it), none.clone())).collect();
        cases.push((pattern, guard.choose(body.some(), none.clone())));
        if !is_complete(calculus, &Vec::from_iter(cases.iter().map(|(it, _)| it))) {
            cases.push((Pattern::Any, none));
        }
        trials.push(subject.clone().matching(cases));
    }
    let chain = trials.into_iter().rfold(subject.matching(plain), |rest, trial| {
        let (var, result) = frame.bind("result", &rest.ty);
        let found = (Pattern::flat(Ctor::Some, &[var]), result);
        trial.matching(vec![found, (Pattern::flat(Ctor::None, &[]), rest)])
    });
    named.into_iter().rfold(chain, |body, (var, value)| value.let_in(var, body))
}

/// Names each variable that stands for a literal, and so far is called `_`.
fn name_literals(calculus: &Calculus, frame: &mut Frame, arms: &[Arm]) {
    let taken: FxHashSet<String> = frame.variables.iter().map(|it| it.name.clone()).collect();
    for own in arms.iter().map(|arm| arm.pattern.variables()) {
        for var in &own {
            let Variable { name, ty } = &frame.variables[var.index()];
            let stem = if calculus.is_string(ty) { "s" } else { "n" };
            let is_free = |name: &String| {
                !taken.contains(name)
                    && own.iter().all(|it| frame.variables[it.index()].name != *name)
            };
            let mut names =
                [stem.to_owned()].into_iter().chain((1..).map(|it| format!("{stem}{it}")));
            if name == "_" {
                frame.variables[var.index()].name = names.find(is_free).unwrap_or_default();
            }
        }
    }
}

/// Makes `subject` cheap to copy. A tuple stays one, so that its parts are still seen to shrink.
fn name_parts(frame: &mut Frame, subject: &mut Expr, named: &mut Vec<(VarId, Expr)>) {
    match &mut subject.kind {
        ExprKind::Var(_) => {}
        ExprKind::Make(Ctor::Tuple, parts) => {
            parts.iter_mut().for_each(|part| name_parts(frame, part, named))
        }
        _ => {
            let var = frame.declare_unique("value", &subject.ty);
            let name = Expr { span: subject.span, ..frame.var(var) };
            named.push((var, std::mem::replace(subject, name)));
        }
    }
}

/// `pattern` with `_` for each variable.
pub fn unbound(pattern: &Pattern) -> Pattern {
    match pattern {
        Pattern::Any | Pattern::Bind(_) => Pattern::Any,
        Pattern::Ctor(ctor, fields) => Pattern::Ctor(*ctor, fields.iter().map(unbound).collect()),
        Pattern::Or(choices) => Pattern::Or(choices.iter().map(unbound).collect()),
    }
}

/// Turns `p if g => a, p => b` into `p => if g { a } else { b }`.
fn merge(frame: &Frame, arms: Vec<Arm>) -> Vec<Arm> {
    let mut merged: Vec<Arm> = Vec::new();
    for mut arm in arms.into_iter().rev() {
        let mut renamed = Vec::new();
        if let Some(next) = merged.last().filter(|it| it.guard.is_none())
            && let Some(guard) = &arm.guard
            && let Some(pattern) = unify(frame, &arm.pattern, &next.pattern, &mut renamed)
            && !hides(frame, &pattern, &renamed, [guard, &arm.body, &next.body])
            && let Some((guard, next)) = arm.guard.take().zip(merged.pop())
        {
            let mut body = guard.choose(arm.body, next.body);
            body.renumber(&mut |var| renamed.iter().find(|it| it.0 == var).map_or(var, |it| it.1));
            arm = Arm { pattern, guard: None, body };
        }
        merged.push(arm);
    }
    merged.reverse();
    merged
}

/// One pattern for two that differ only in their variables. `renamed` gets those that it drops.
fn unify(
    frame: &Frame,
    first: &Pattern,
    second: &Pattern,
    renamed: &mut Vec<(VarId, VarId)>,
) -> Option<Pattern> {
    let name = |var: &VarId| frame.variables[var.index()].name.as_str();
    match (first, second) {
        (Pattern::Any, it @ (Pattern::Any | Pattern::Bind(_)))
        | (it @ Pattern::Bind(_), Pattern::Any) => Some(it.clone()),
        (Pattern::Bind(a), Pattern::Bind(b)) => {
            let (dropped, kept) = if name(b) == "_" { (b, a) } else { (a, b) };
            renamed.push((*dropped, *kept));
            ["_", name(kept)].contains(&name(dropped)).then_some(Pattern::Bind(*kept))
        }
        (Pattern::Ctor(ctor, these), Pattern::Ctor(other, those)) if ctor == other => {
            let fields = these.iter().zip(those).map(|(a, b)| unify(frame, a, b, renamed));
            Some(Pattern::Ctor(*ctor, fields.collect::<Option<_>>()?))
        }
        _ => None,
    }
}

/// Whether a variable of `pattern` is named like another that `exprs` use, which would misread.
fn hides(frame: &Frame, pattern: &Pattern, renamed: &[(VarId, VarId)], exprs: [&Expr; 3]) -> bool {
    let (own, name) = (pattern.variables(), |var: VarId| &frame.variables[var.index()].name);
    let used = exprs.into_iter().flat_map(Expr::free_variables);
    let mut others = used.filter(|var| !own.contains(var) && renamed.iter().all(|it| it.0 != *var));
    others.any(|other| own.iter().any(|&it| name(it) == name(other)))
}

/// The subject and the arms of a `match`, with its guards if [`lower`] made trials of them.
pub fn arms_of(mut expr: &Expr) -> Option<(&Expr, Vec<Borrowed<'_>>)> {
    let (whole, mut trials) = (expr, Vec::new());
    while let Some((trial, rest)) = as_trial(expr) {
        trials.push(trial);
        expr = rest;
    }
    let guarded = match &expr.kind {
        ExprKind::Match(subject, plain) if trials.iter().all(|it| *it.subject == **subject) => {
            interleave(&trials, plain).map(|arms| (&**subject, arms))
        }
        _ => None,
    };
    let ExprKind::Match(subject, arms) = &whole.kind else { return None };
    guarded.or_else(|| Some((subject, arms.iter().map(unguarded).collect())))
}

pub fn unguarded(arm: &ir::Arm) -> Borrowed<'_> {
    Arm { pattern: &arm.pattern, guard: None, body: &arm.body }
}

struct Trial<'e> {
    subject: &'e Expr,
    earlier: &'e [ir::Arm],
    arm: Borrowed<'e>,
}

/// The trial that `expr` starts with, and what follows if it gives nothing.
fn as_trial(expr: &Expr) -> Option<(Trial<'_>, &Expr)> {
    let ExprKind::Match(trial, outcomes) = &expr.kind else { return None };
    let (ExprKind::Match(subject, cases), [found, rest]) = (&trial.kind, &outcomes[..]) else {
        return None;
    };
    let is_none = |it: &Expr| it.constant() == Some(Ctor::None);
    let at = cases.iter().position(|it| !is_none(&it.body))?;
    let (ExprKind::If(parts), ExprKind::Var(var)) = (&cases[at].body.kind, &found.body.kind) else {
        return None;
    };
    let [guard, Expr { kind: ExprKind::Make(Ctor::Some, body), .. }, otherwise] = &**parts else {
        return None;
    };
    let is_trial = found.pattern == Pattern::flat(Ctor::Some, &[*var])
        && rest.pattern == Pattern::flat(Ctor::None, &[])
        && is_none(otherwise)
        && cases[at + 1..].iter().all(|it| is_none(&it.body));
    let arm = Arm { pattern: &cases[at].pattern, guard: Some(guard), body: &body[0] };
    is_trial.then_some((Trial { subject, earlier: &cases[..at], arm }, &rest.body))
}

/// Puts each trial among the `plain` arms, after exactly those overlapping ones that it yields to.
fn interleave<'e>(trials: &[Trial<'e>], plain: &'e [ir::Arm]) -> Option<Vec<Borrowed<'e>>> {
    let (mut arms, mut placed) = (Vec::new(), 0);
    for (index, Trial { earlier, arm, .. }) in trials.iter().enumerate() {
        let rivals: Vec<usize> =
            (0..plain.len()).filter(|&at| overlap(&plain[at].pattern, arm.pattern)).collect();
        let (before, after) = rivals.split_at_checked(earlier.len())?;
        let agrees =
            before.iter().zip(*earlier).all(|(&at, it)| unbound(&plain[at].pattern) == it.pattern);
        if !agrees || after.first().is_some_and(|&at| at < placed) {
            return None;
        }
        // Where the order does not matter, that of the source reads best.
        let is_free = |it: &ir::Arm| {
            it.body.span < arm.body.span
                && trials[index..].iter().all(|later| !overlap(later.arm.pattern, &it.pattern))
        };
        while before.last() >= Some(&placed) || plain.get(placed).is_some_and(is_free) {
            arms.push(unguarded(&plain[placed]));
            placed += 1;
        }
        arms.push(*arm);
    }
    arms.extend(plain[placed..].iter().map(unguarded));
    Some(arms)
}
