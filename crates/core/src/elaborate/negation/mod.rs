//! Finds the variables of a rule that only a negation mentions.
//!
//! A rule's variable is existential, so `t != S(u)` holds for almost any `u` and says nothing of
//! `t`. This is a polarity analysis on the lowered premises, which makes the way a negation was
//! written irrelevant. Bottom up, each expression gets a [`Usage`]: for each result that it may
//! have (`true` or `false`, `None` or `Some`, …), the variables that the result asserts and those
//! that it only negates. Bound variables take the usage of their values, and closures are read in
//! place. A written function or a judgment is opaque: it asserts its arguments where it holds.

mod operators;
mod usage;

use crate::ir::{
    Calculus, Ctor, Expr, ExprKind, FnId, FnOrigin, Formula, FormulaKind, ListOp, Loop, LoopKind,
    Pattern, Prim, Type, VarId, Variable,
};
use crate::source::Span;
use operators::{connective, made, member_of, negation, primitive, quantified, search};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use usage::{Condition, Usage, Variables, all, any, asserting, mentioned};

/// What only a negation mentions.
pub(super) struct Negated {
    pub variables: Variables,
    /// The formulas with such a `_`.
    pub wildcards: Vec<Span>,
}

/// Examines the `suspects` among the `variables` of a rule with these `premises`.
pub(super) fn only_negated(
    calculus: &Calculus,
    variables: &[Variable],
    suspects: &[VarId],
    premises: &[Formula],
) -> Negated {
    let bound = suspects.iter().map(|&var| (var, Usage::variable([var].into()).into())).collect();
    let (loops, wildcards) = Default::default();
    let mut analysis = Analysis { calculus, variables, bound, loops, wildcards };
    let holds = all(premises.iter().map(|it| analysis.formula(it).truth(true)));
    Negated { variables: holds.unwrap_or_default().negated, wildcards: analysis.wildcards }
}

struct Analysis<'a> {
    calculus: &'a Calculus,
    /// The rule's variables.
    variables: &'a [Variable],
    /// A variable that is not here depends on no suspect.
    bound: FxHashMap<VarId, Rc<Usage>>,
    /// Lowering may copy a call, so nested closures are read once for equal arguments.
    loops: FxHashMap<(FnId, Vec<Rc<Usage>>), Rc<Usage>>,
    wildcards: Vec<Span>,
}

impl Analysis<'_> {
    fn formula(&mut self, formula: &Formula) -> Rc<Usage> {
        let usage = match &formula.kind {
            FormulaKind::Holds(test) => return self.expr(test),
            FormulaKind::Forall(_, body) => return self.formula(body),
            FormulaKind::Exists(vars, body) => return self.exists(vars, body),
            FormulaKind::Equal(left, right) => self.equation(left, right),
            FormulaKind::Judge(..) | FormulaKind::Fresh { .. } => {
                Usage::opaque(&self.exprs(formula.expressions()), &Type::Bool)
            }
            FormulaKind::Not(body) => negation(&self.formula(body)),
            FormulaKind::And(parts) | FormulaKind::Or(parts) => {
                let parts: Vec<Rc<Usage>> = parts.iter().map(|it| self.formula(it)).collect();
                connective(matches!(formula.kind, FormulaKind::And(_)), &parts)
            }
            FormulaKind::Implies(premise, then) => {
                connective(false, &[negation(&self.formula(premise)).into(), self.formula(then)])
            }
            FormulaKind::Each(members, body) => {
                let lists = self.exprs(members.iter().map(|(_, list)| list));
                for ((var, written), list) in members.iter().zip(&lists) {
                    self.bound.insert(*var, member_of(list, &written.ty));
                }
                quantified(&lists, &self.formula(body))
            }
        };
        usage.into()
    }

    /// A `let` among formulas is lowered to `exists(|x| value == x && …)`, which asserts nothing.
    fn exists(&mut self, vars: &[VarId], body: &Formula) -> Rc<Usage> {
        if let FormulaKind::And(parts) = &body.kind
            && let [first, rest @ ..] = &parts[..]
            && let FormulaKind::Equal(value, image) = &first.kind
            && let Some(pattern) = self.irrefutable(image, vars)
        {
            let subject = self.expr(value);
            self.matches(&subject, &value.ty, &pattern);
            let rest: Vec<Rc<Usage>> = rest.iter().map(|it| self.formula(it)).collect();
            return connective(true, &rest).into();
        }
        let is_wildcard = |var: &&VarId| self.variables[var.index()].name == "_";
        let wildcards: Variables = vars.iter().filter(is_wildcard).copied().collect();
        self.bound.extend(wildcards.iter().map(|&it| (it, Usage::variable([it].into()).into())));
        let usage = self.formula(body);
        let is_negated = usage.truth(true).is_some_and(|it| !it.negated.is_disjoint(&wildcards));
        if is_negated && !self.wildcards.contains(&body.span) {
            self.wildcards.push(body.span);
        }
        usage
    }

    /// `image` as a pattern that always matches and binds only `vars`, if it is one.
    fn irrefutable(&self, image: &Expr, vars: &[VarId]) -> Option<Pattern> {
        match &image.kind {
            ExprKind::Var(var) if vars.contains(var) => Some(Pattern::Bind(*var)),
            ExprKind::Make(ctor, fields) if self.is_only_constructor(*ctor) => {
                let fields = fields.iter().map(|field| self.irrefutable(field, vars));
                Some(Pattern::Ctor(*ctor, fields.collect::<Option<_>>()?))
            }
            _ => None,
        }
    }

    fn is_only_constructor(&self, ctor: Ctor) -> bool {
        match ctor {
            Ctor::Data(data, _) => self.calculus[data].constructors.len() == 1,
            _ => ctor == Ctor::Tuple,
        }
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Rc<Usage>> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> Rc<Usage> {
        let usage = match &expr.kind {
            ExprKind::Var(var) => match self.bound.get(var) {
                Some(usage) => return usage.clone(),
                None => Usage::variable(Variables::new()),
            },
            ExprKind::Atom(_) => Usage::opaque(&[], &expr.ty),
            ExprKind::Nat(0) => made(Ctor::Zero, Vec::new()),
            ExprKind::Nat(_) => Usage { is_constant: false, ..made(Ctor::Succ, Vec::new()) },
            ExprKind::Make(ctor, fields) => made(*ctor, self.exprs(fields)),
            ExprKind::Prim(Prim::Equal, sides) => self.equation(&sides[0], &sides[1]),
            ExprKind::Prim(prim, args) => primitive(*prim, args, &self.exprs(args), &expr.ty),
            ExprKind::Call(id, args) => return self.call(*id, args, &expr.ty),
            ExprKind::If(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| self.expr(part));
                let mentions = &(&test.mentions | &then.mentions) | &otherwise.mentions;
                Usage::choice(mentions, &[(test.truth(true), then), (test.truth(false), otherwise)])
            }
            ExprKind::Let(var, value, body) => {
                let value = self.expr(value);
                self.bound.insert(*var, value);
                return self.expr(body);
            }
            ExprKind::Match(written, arms) => {
                let subject = self.expr(written);
                let (mut mentions, mut branches) = (subject.mentions.clone(), Vec::new());
                let mut untaken = asserting(&Variables::new());
                for arm in arms {
                    let test = self.matches(&subject, &written.ty, &arm.pattern);
                    let body = self.expr(&arm.body);
                    if arms.len() == 1 {
                        return body;
                    }
                    mentions.extend(&body.mentions);
                    branches.push((all([untaken.clone(), test.truth(true)]), body));
                    untaken = all([untaken, test.truth(false)]);
                }
                let mut usage = Usage::choice(mentions, &branches);
                // The value of `m.get(k).unwrap_or(…)` is read as that of an entry.
                if let [(Some(found), body), _] = &branches[..]
                    && matches!(arms[0].pattern, Pattern::Ctor(Ctor::Some, _))
                {
                    usage.value = all([Some(found.clone()), body.value.clone()]);
                }
                usage
            }
        };
        usage.into()
    }

    fn equation(&mut self, left: &Expr, right: &Expr) -> Usage {
        // `s.remove(x) == s` says that `s` does not contain `x`.
        for (changed, whole) in [(left, right), (right, left)] {
            let args = match &changed.kind {
                ExprKind::Prim(Prim::SetRemove | Prim::MapRemove, args) => args,
                ExprKind::Call(id, args)
                    if matches!(self.calculus[*id].origin, FnOrigin::List(ListOp::Remove)) =>
                {
                    args
                }
                _ => continue,
            };
            if args.first() == Some(whole) {
                return negation(&Usage::opaque(&self.exprs(args), &Type::Bool));
            }
        }
        self.expr(left).equals(&self.expr(right), &left.ty)
    }

    /// The test that `subject` matches `pattern`, whose variables this binds.
    fn matches(&mut self, subject: &Rc<Usage>, ty: &Type, pattern: &Pattern) -> Usage {
        match pattern {
            Pattern::Any => connective(true, &[]),
            Pattern::Bind(var) => {
                self.bound.insert(*var, subject.clone());
                connective(true, &[])
            }
            Pattern::Or(choices) => {
                let test = |choice: &Pattern| self.matches(subject, ty, choice).into();
                connective(false, &choices.iter().map(test).collect::<Vec<_>>())
            }
            Pattern::Ctor(ctor, fields) => {
                let mut tests: Vec<Rc<Usage>> = Vec::new();
                if !self.is_only_constructor(*ctor) {
                    let (holds, fails) = (subject.is(*ctor), subject.is_not(*ctor));
                    tests.push(Usage::test(subject.mentions.clone(), holds, fails).into());
                }
                let typed = fields.iter().zip(self.calculus.field_types(*ctor, ty));
                for (index, (field, ty)) in typed.enumerate() {
                    let unknown = || Usage::opaque(std::slice::from_ref(subject), &ty).into();
                    let part = subject.fields.get(index).cloned().unwrap_or_else(unknown);
                    tests.push(self.matches(&part, &ty, field).into());
                }
                connective(true, &tests)
            }
        }
    }

    fn call(&mut self, id: FnId, written: &[Expr], ty: &Type) -> Rc<Usage> {
        let args = self.exprs(written);
        let whole = Usage::opaque(&args, ty);
        let usage = match (&self.calculus[id].origin, &args[..]) {
            _ if whole.mentions.is_empty() => whole,
            (FnOrigin::Loop(closure), _) => {
                let key = (id, args);
                if !self.loops.contains_key(&key) {
                    let usage = self.closure(closure, &written[0].ty, &key.1, ty);
                    self.loops.insert(key.clone(), usage.into());
                }
                return self.loops[&key].clone();
            }
            (FnOrigin::List(ListOp::Reverse | ListOp::ToSet | ListOp::ToMap), [list]) => {
                return list.clone();
            }
            (FnOrigin::List(ListOp::Len), [list]) if !list.heads.contains_key(&None) => {
                let heads = [(Ctor::Zero, Ctor::Nil), (Ctor::Succ, Ctor::Cons)];
                Usage { heads: heads.map(|(it, of)| (Some(it), list.is(of))).into(), ..whole }
            }
            (FnOrigin::List(ListOp::Get | ListOp::Lookup), [_, key]) => {
                search(whole, &key.mentions, Ctor::None, Ctor::Some)
            }
            (FnOrigin::List(ListOp::Contains), [list, sought]) if list.member.is_some() => {
                member_of(list, &written[0].ty).equals(sought, &written[1].ty)
            }
            _ => whole,
        };
        usage.into()
    }

    /// A call of a loop over a list of type `list_type`, with a result of type `ty`.
    fn closure(
        &mut self,
        closure: &Loop,
        list_type: &Type,
        args: &[Rc<Usage>],
        ty: &Type,
    ) -> Usage {
        let (list, mentions) = (&args[0], mentioned(args));
        let mut inner: FxHashMap<_, _> = (0..).map(VarId).zip(args.iter().cloned()).collect();
        let member = member_of(list, list_type);
        inner.insert(closure.member, member.clone());
        if closure.kind == LoopKind::Fold {
            inner.insert(VarId(1), Usage::variable(Variables::new()).into());
        }
        let outer = std::mem::replace(&mut self.bound, inner);
        let body = self.expr(&closure.body);
        self.bound = outer;

        let source = if list.member.is_some() { all([]) } else { list.value.clone() };
        let by_length = |empty: Condition, other: Condition| Usage {
            mentions: mentions.clone(),
            value: Some(other.clone().unwrap_or_default()),
            heads: [(Some(Ctor::Nil), empty), (Some(Ctor::Cons), other)].into(),
            ..Usage::default()
        };
        match closure.kind {
            LoopKind::All | LoopKind::Any => quantified(&args[..1], &body),
            LoopKind::Filter => {
                let none = any([all([source.clone(), body.truth(false)]), all([])]);
                let kept = list.member.clone();
                Usage { member: kept, ..by_length(none, all([source, body.truth(true)])) }
            }
            LoopKind::FlatMap => {
                let none = any([all([source.clone(), body.is(Ctor::Nil)]), all([])]);
                by_length(none, all([source, body.is(Ctor::Cons)]))
            }
            LoopKind::Map => {
                Usage { member: Some(body.clone()), ..Usage::opaque(&[list.clone(), body], ty) }
            }
            LoopKind::Fold => {
                Usage::choice(mentions, &[(all([]), args[1].clone()), (source, body)])
            }
        }
    }
}
