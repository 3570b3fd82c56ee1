//! The obligation `NAME_decreases`: each recursive call that is reached makes the measure smaller.

use super::Checker;
use super::cases::{Cases, connect};
use super::lemma::is_hint;
use super::measure::{Waiting, calls_any};
use crate::diagnostic::Diagnostic;
use crate::guards::arms_of;
use crate::ir::{
    Body, Calculus, Expr, ExprKind, FnId, FnOrigin, Formula, FormulaKind, Frame, Info, Item, Lemma,
    LemmaKind, Prim, VarId,
};
use crate::lower::{Opened, is_smaller, number, open_loop};

struct Conditions<'c> {
    calculus: &'c Calculus,
    group: &'c [FnId],
    caller: FnId,
    frame: Frame,
}

impl Conditions<'_> {
    /// What must hold for each call in `expr` to shrink the measure.
    fn of(&mut self, expr: &Expr) -> Vec<Formula> {
        if let Some((subject, arms)) = arms_of(expr) {
            let mut found = self.of(subject);
            let heads: Vec<_> = arms.iter().map(|arm| (arm.pattern, arm.guard)).collect();
            for (at, arm) in arms.iter().enumerate() {
                let guard = arm.guard.map(|guard| (guard, (arm.pattern, None)));
                for (part, head) in guard.into_iter().chain([(arm.body, heads[at])]) {
                    if calls_any(part, self.group) {
                        let mut cases = Cases { calculus: self.calculus, frame: &mut self.frame };
                        let (vars, premises) = cases.taken(subject, &heads[..at], head);
                        found.extend(self.given(vars, || premises, part));
                    }
                }
            }
            return found;
        }
        let test = |test: &Expr, holds: bool| {
            let test = test.clone().holds();
            vec![if holds { test } else { test.negated() }]
        };
        let (mut found, later) = match &expr.kind {
            ExprKind::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let branches = [(then, true), (otherwise, false)]
                    .map(|(it, holds)| self.given(Vec::new(), || test(condition, holds), it));
                (self.of(condition), branches.into())
            }
            ExprKind::Prim(prim @ (Prim::And | Prim::Or), sides) => {
                let reached = || test(&sides[0], *prim == Prim::And);
                (self.of(&sides[0]), vec![self.given(Vec::new(), reached, &sides[1])])
            }
            ExprKind::Let(var, value, body) => {
                let name = Expr { span: value.span, ..self.frame.var(*var) };
                let equation = || vec![(**value).clone().equals(name)];
                (self.of(value), vec![self.given(vec![*var], equation, body)])
            }
            _ => {
                let inner = expr.children().into_iter().flat_map(|it| self.of(it)).collect();
                (inner, vec![self.of_call(expr)])
            }
        };
        found.extend(later.into_iter().flatten());
        found
    }

    /// The conditions of `expr`, if it has any, for all `vars` that meet `premises`.
    fn given(
        &mut self,
        vars: Vec<VarId>,
        premises: impl FnOnce() -> Vec<Formula>,
        expr: &Expr,
    ) -> Option<Formula> {
        let conditions = Some(self.of(expr)).filter(|it| !it.is_empty())?;
        Some(connect(true, conditions, expr.span).given(premises()).for_all(vars))
    }

    fn of_call(&mut self, expr: &Expr) -> Option<Formula> {
        let ExprKind::Call(id, args) = &expr.kind else { return None };
        self.group.binary_search(id).ok()?;
        self.frame.span = expr.span;
        let callee = &self.calculus[*id];
        let FnOrigin::Loop(closure) = &callee.origin else {
            return Some(
                is_smaller(self.calculus, &mut self.frame, self.caller, *id, args).holds(),
            );
        };
        let Opened { member, accumulator, body } =
            open_loop(&mut self.frame, &callee.variables, closure, args);
        let each = self.given(Vec::from_iter(accumulator), Vec::new, &body)?;
        let kind = FormulaKind::Each(vec![(member, args[0].clone())], Box::new(each));
        Some(Formula { kind, span: expr.span })
    }
}

impl Checker<'_> {
    /// States the obligations of a group that has measures, and guards its calls.
    pub(super) fn define_decreases(&mut self, group: &[FnId]) {
        let length = group.iter().map(|&id| self.calculus()[id].measure.len()).max().unwrap_or(0);
        let mut members = group.to_vec();
        members.retain(|&id| !self.calculus()[id].measure.is_empty());
        for &id in &members {
            let function = &mut self.lowering.calculus[id];
            function.measure.resize(length, number(0, function.info.span));
        }
        members.iter().for_each(|&id| self.state_decrease(group, id));
        if let Err(id) = self.lowering.guard_calls(group) {
            let function = &self.calculus()[id];
            let message = format!(
                "`{}` has no {} to fall back on",
                function.info.name,
                self.quoted(&function.result)
            );
            self.report(Diagnostic::new(function.info.span, message).help(
                "recursion on a measure needs some value of the result's type: take one as a \
                 parameter, or give an `Option`",
            ));
        }
    }

    fn state_decrease(&mut self, group: &[FnId], id: FnId) {
        let (calculus, function) = (self.calculus(), &self.calculus()[id]);
        let (Info { name: own, span, .. }, Body::Expr(body)) =
            (function.info.clone(), &function.body)
        else {
            return;
        };
        let name = format!("{own}_decreases");
        if let Some(&other) = self.lemmas.get(&name) {
            let error =
                Diagnostic::new(calculus[other].info.span, format!("the name `{name}` is taken"))
                    .related(
                        span,
                        "this recurs on a measure, so it has an obligation of that name",
                    );
            return self.report(
                error.help("rename the lemma; the obligation's attributes go on the function"),
            );
        }
        let frame = Frame { variables: function.variables.clone(), span };
        let mut conditions = Conditions { calculus, group, caller: id, frame };
        let statement = connect(true, conditions.of(body), span);
        let doc = format!("Each recursive call of `{own}` makes its measure smaller.");
        let (variables, arity) = (conditions.frame.variables, function.arity);
        let info = Info { name, doc, span };
        let lemma = self.add_lemma(Lemma::new(
            info,
            LemmaKind::Lemma,
            variables,
            arity,
            Vec::new(),
            statement,
        ));
        let calculus = &mut self.lowering.calculus;
        calculus[id].decreases = Some(lemma);
        let place =
            calculus.outline.iter().position(|it| matches!(it, Item::Function(it) if *it == id));
        calculus
            .outline
            .insert(place.map_or(calculus.outline.len(), |at| at + 1), Item::Lemma(lemma));
    }

    /// Gives each obligation the attributes that stand on its function.
    pub(super) fn apply_obligation_attributes(&mut self) {
        let mut waiting: Vec<_> = self.obligation_attributes.drain().collect();
        waiting.sort_by_key(|(id, _)| *id);
        for (id, Waiting { mut attributes, scope, instance }) in waiting {
            let Some(lemma) = self.calculus()[id].decreases else {
                let error = Diagnostic::new(attributes[0].span, "this attribute cannot stand here");
                self.report(
                    error.help("it belongs on a lemma, or on a function that recurs on a measure"),
                );
                continue;
            };
            (self.scope, self.generics.current) = (scope, instance);
            attributes.sort_by_key(is_hint);
            attributes.iter().for_each(|it| self.apply(lemma, it));
            (self.scope, self.generics.current) = (None, None);
        }
        for id in self.calculus().function_ids() {
            if let Some(lemma) = self.calculus()[id].decreases {
                self.name_wildcards_of(lemma);
            }
        }
    }
}
