//! Formulas: premises, and the statements of lemmas.

use super::body::{Binding, Body};
use super::cases::{Cases, connect};
use super::{Callable, counted, is_capital, is_unknown, unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Formula, FormulaKind, JudgmentId, Pattern, Shape, Type, VarId};
use crate::lower::Lowering;
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, Operator};

/// The test of an `if` among formulas is used twice, which nesting would make exponential.
const LARGEST_CONDITION: usize = 1000;

impl Body<'_, '_> {
    pub(super) fn formula(&mut self, written: &ast::Expr) -> Formula {
        let span = written.span;
        let formula = match &written.kind {
            ExprKind::Not(inner) => self.formula(inner).negated(),
            ExprKind::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                let sides = vec![self.formula(left), self.formula(right)];
                connect(*operator == Operator::And, sides, span)
            }
            ExprKind::Binary(Operator::Implies, left, right) => {
                let premise = self.formula(left);
                self.formula(right).given(vec![premise])
            }
            ExprKind::Binary(Operator::NotEqual, left, right) => {
                self.equation(left, right).negated()
            }
            ExprKind::Binary(Operator::Equal, left, right) => self.equation(left, right),
            ExprKind::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise.as_deref())
            }
            ExprKind::For(lists, body) => self.scoped(|this| this.each(lists, body, span)),
            ExprKind::Let { pattern, ty, value, body } if self.is_formula(written) => {
                let ty = ty.as_ref().map(|ty| self.checker.ty(ty));
                self.by_cases(value, ty.as_ref(), &[(pattern, body)])
            }
            ExprKind::Match(subject, arms) if self.is_formula(written) => {
                self.by_cases(subject, None, &arms.iter().map(|(a, b)| (a, b)).collect::<Vec<_>>())
            }
            ExprKind::IfLet(parts) if self.is_formula(written) => {
                let [pattern, value, then, otherwise] = &**parts;
                let rest = ast::Expr { kind: ExprKind::Wildcard, span: otherwise.span };
                self.by_cases(value, None, &[(pattern, then), (&rest, otherwise)])
            }
            ExprKind::Call(ast::Path { owner: None, name }, args)
                if self.checker.callable(name).is_none()
                    && self.checker.function_argument(name).is_none() =>
            {
                match (name.text.as_str(), &args[..]) {
                    ("forall" | "exists", _) => self.scoped(|this| this.quantifier(name, args)),
                    ("fresh", [new, others @ ..]) => self.fresh(new, others),
                    ("equiv", [left, right]) => self.equivalence(left, right),
                    _ => self.atomic(written),
                }
            }
            _ => self.atomic(written),
        };
        Formula { span, ..formula }
    }

    /// Whether this says more than a `bool` can.
    fn is_formula(&self, written: &ast::Expr) -> bool {
        match &written.kind {
            ExprKind::Judge { .. } | ExprKind::For(..) | ExprKind::If(_, _, None) => true,
            ExprKind::Call(path, _) => match self.checker.callable(&path.name) {
                Some(callable) => {
                    matches!(callable, Callable::Judgment(_) | Callable::GenericJudgment(_))
                }
                None => matches!(path.name.text.as_str(), "forall" | "exists" | "fresh"),
            },
            ExprKind::Not(inner) | ExprKind::Let { body: inner, .. } => self.is_formula(inner),
            // Beside `==`, `fresh(…)` is a name.
            ExprKind::Binary(Operator::Equal | Operator::NotEqual, ..) => false,
            ExprKind::Binary(_, left, right) => self.is_formula(left) || self.is_formula(right),
            ExprKind::If(a, b, Some(c)) => [a, b, c].iter().any(|it| self.is_formula(it)),
            ExprKind::IfLet(parts) => parts[2..].iter().any(|it| self.is_formula(it)),
            ExprKind::Match(_, arms) => arms.iter().any(|(_, body)| self.is_formula(body)),
            _ => false,
        }
    }

    /// The result of `inner`, and the variables that stand for each `_` in it.
    pub(super) fn with_wildcards<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<VarId>) {
        let outer = self.wildcards.replace(Vec::new());
        let result = inner(self);
        (result, std::mem::replace(&mut self.wildcards, outer).unwrap_or_default())
    }

    fn atomic(&mut self, written: &ast::Expr) -> Formula {
        let (formula, wildcards) = self.with_wildcards(|this| match this.judgment_use(written) {
            Some((judgment, args)) => {
                Formula { kind: FormulaKind::Judge(judgment, args), span: written.span }
            }
            None if matches!(written.kind, ExprKind::Judge { .. })
                || matches!(&written.kind, ExprKind::Call(it, _) if this.checker.is_generic_judgment(&it.name)) => {
                Expr::truth(false, written.span).holds()
            }
            None => this.check(written, &Type::Bool).holds(),
        });
        self.for_some(wildcards, formula)
    }

    fn equation(&mut self, left: &ast::Expr, right: &ast::Expr) -> Formula {
        let (mut sides, wildcards) =
            self.with_wildcards(|this| this.check_same_type(&[left, right], None));
        self.for_some(wildcards, sides.remove(0).equals(sides.remove(0)))
    }

    fn equivalence(&mut self, left: &ast::Expr, right: &ast::Expr) -> Formula {
        let mut sides = self.operands(&[left, right], None);
        match self.algebra_of(&sides[0], "`equiv`") {
            Some(algebra) => {
                self.checker.lowering.equivalent(algebra, sides.remove(0), sides.remove(0))
            }
            None => Expr::truth(false, left.span).holds(),
        }
    }

    /// `body` for some `vars`, each confined to its context if it is one.
    pub(super) fn for_some(&mut self, vars: Vec<VarId>, body: Formula) -> Formula {
        let span = body.span;
        let mut parts: Vec<Formula> =
            vars.iter().filter_map(|&var| self.context_guard(var)).collect();
        parts.push(body);
        connect(true, parts, span).for_some(vars)
    }

    /// The judgment and its arguments, if `written` is a use of one.
    pub(super) fn judgment_use(&mut self, written: &ast::Expr) -> Option<(JudgmentId, Vec<Expr>)> {
        let (name, closure, inputs, output) = match &written.kind {
            ExprKind::Judge { name, closure, inputs, output } => {
                (name, *closure, inputs, Some(&**output))
            }
            ExprKind::Call(ast::Path { owner: None, name }, inputs) => (name, false, inputs, None),
            _ => return None,
        };
        let (mut id, args) = match self.checker.callable(name) {
            Some(Callable::Judgment(id)) => (id, None),
            Some(Callable::GenericJudgment(it)) => {
                let (id, args) = self.judge_generic(it, (name, inputs, output), written.span)?;
                (id, Some(args))
            }
            found => {
                let message = format!("there is no judgment `{}`", name.text);
                let error = Diagnostic::new(name.span, message);
                let error = match found {
                    Some(_) => error.help("it is a function: compare its result with `==`"),
                    None => {
                        error.suggest(&name.text, self.checker.callables.keys().map(String::as_str))
                    }
                };
                output.map(|_| self.fail(error));
                return None;
            }
        };
        if closure {
            id = self.checker.lowering.closure(id).unwrap_or_else(|| {
                let message =
                    format!("`{}*` needs outputs of the same types as its last inputs", name.text);
                self.checker.error(name.span, message);
                id
            });
        }
        if let Some(args) = args {
            return Some((id, args));
        }
        let types: Vec<Type> =
            self.calculus()[id].parameters.iter().map(|it| it.ty.clone()).collect();
        let (input_types, output_types) = types.split_at(self.calculus()[id].inputs);
        self.checker.has_arity(name, "input", input_types.len(), inputs.len());
        let mut args = self.arguments(inputs, input_types, written.span);
        let outputs = self.outputs(name, output, output_types.len(), written.span);
        args.extend(self.arguments(&outputs, output_types, written.span));
        Some((id, args))
    }

    /// What follows the arrow of a use of the judgment `name`, which has `count` outputs.
    pub(super) fn outputs(
        &mut self,
        name: &ast::Name,
        output: Option<&ast::Expr>,
        count: usize,
        span: Span,
    ) -> Vec<ast::Expr> {
        let outputs = match (output.map(|it| (&it.kind, it)), count) {
            (None, _) => Vec::new(),
            (Some((ExprKind::Wildcard, any)), 2..) => vec![any.clone(); count],
            (Some((ExprKind::Tuple(parts), _)), 2..) => parts.clone(),
            (Some((_, only)), _) => vec![only.clone()],
        };
        if outputs.len() != count {
            let (has, found) = (counted(count, "output"), outputs.len());
            let error = Diagnostic::new(span, format!("`{}` has {has}, not {found}", name.text));
            self.fail(
                error.help("outputs follow `->`, in a tuple if there are several; `_` is any"),
            );
        }
        outputs
    }

    fn conditional(
        &mut self,
        condition: &ast::Expr,
        then: &ast::Expr,
        otherwise: Option<&ast::Expr>,
    ) -> Formula {
        let span = condition.span;
        let (test, then) = (self.formula(condition), self.formula(then));
        let Some(otherwise) = otherwise else { return then.given(vec![test]) };
        let mut size = 0;
        test.walk(&mut |_| size += 1);
        if size > LARGEST_CONDITION {
            return self.fail(Diagnostic::new(span, "this condition is too big: split it")).holds();
        }
        let no = connect(true, vec![test.clone().negated(), self.formula(otherwise)], span);
        connect(false, vec![connect(true, vec![test, then], span), no], span)
    }

    /// Declares `name: range`, and gives the premise that confines it, if there is one.
    pub(super) fn parameter(
        &mut self,
        name: &ast::Name,
        range: &ast::Type,
    ) -> (VarId, Option<Formula>) {
        self.checker.expect_case("a variable", name, false);
        let (ty, shape) = self.checker.range(range);
        let var = self.bind(&name.text, &ty);
        (var, self.guard(self.use_of(var, name.span), &shape))
    }

    pub(super) fn guard(&mut self, value: Expr, shape: &Shape) -> Option<Formula> {
        self.checker.lowering.confine(self.owner, value, shape).map(Expr::holds)
    }

    fn quantifier(&mut self, word: &ast::Name, args: &[ast::Expr]) -> Formula {
        let usage =
            || Diagnostic::new(word.span, format!("write `{}(|x: Type, …| formula)`", word.text));
        let [ast::Expr { kind: ExprKind::Closure(parameters, body), .. }] = args else {
            return self.fail(usage()).holds();
        };
        let (mut vars, mut guards) = (Vec::new(), Vec::new());
        for (pattern, range) in parameters {
            let (ExprKind::Path(ast::Path { owner: None, name }), Some(range)) =
                (&pattern.kind, range)
            else {
                return self.fail(Diagnostic { span: pattern.span, ..usage() }).holds();
            };
            let (var, guard) = self.parameter(name, range);
            vars.push(var);
            guards.extend(guard);
        }
        let body = self.formula(body);
        if word.text == "forall" {
            return body.given(guards).for_all(vars);
        }
        guards.push(body);
        connect(true, guards, word.span).for_some(vars)
    }

    fn fresh(&mut self, new: &ast::Expr, others: &[ast::Expr]) -> Formula {
        let name = self.expr(new, None);
        let values = match (others, &self.inputs) {
            ([], Some(inputs)) => inputs.clone(),
            ([], None) => {
                let error =
                    Diagnostic::new(new.span, "outside a rule, say what the name is fresh for");
                return self.fail(error.help("write `fresh(x, a, b)`")).holds();
            }
            _ => others.iter().map(|it| self.expr(it, None)).collect(),
        };
        let Some(atom) = self.atom_of(&name.ty, new.span) else { return name.holds() };
        let taken = self.names_in(values, atom, new.span);
        Formula { kind: FormulaKind::Fresh { name, taken }, span: new.span }
    }

    fn each(
        &mut self,
        written: &[(ast::Expr, ast::Expr)],
        body: &[ast::Expr],
        span: Span,
    ) -> Formula {
        let lists: Vec<Expr> =
            written.iter().map(|(pattern, list)| self.iterated(pattern, list)).collect();
        let (mut members, mut equations, mut opened) = (Vec::new(), Vec::new(), Vec::new());
        for ((pattern, _), list) in written.iter().zip(lists) {
            match list.ty {
                Type::List(_) => {}
                Type::Set(_) | Type::Map(..) if written.len() == 1 => {}
                _ if is_unknown(&list.ty) => {
                    self.await_type(pattern);
                    continue;
                }
                _ => self.checker.error(list.span, "`for` takes lists, or one set, or one map"),
            }
            let (var, pattern) =
                self.member(pattern, &list.ty.element().unwrap_or_else(unknown), false);
            if let Some(pattern) = pattern {
                self.refuse_binding_alternatives(&pattern, span);
                let member = self.use_of(var, span);
                equations.push(self.patterns_as_formulas().fits(member, &pattern, &mut opened));
            }
            members.push((var, Lowering::members(list)));
        }
        equations.extend(body.iter().map(|it| self.formula(it)));
        let body = connect(true, equations, span).for_some(opened);
        Formula { kind: FormulaKind::Each(members, Box::new(body)), span }
    }

    /// The list of a `for`. If it does not tell its type, its members' uses may have.
    fn iterated(&mut self, pattern: &ast::Expr, list: &ast::Expr) -> Expr {
        self.try_infer(list.span, |this| this.expr(list, None)).unwrap_or_else(|| {
            let ty = self.awaited_type(pattern).map(|member| member.list());
            self.expr(list, ty.as_ref())
        })
    }

    fn await_type(&mut self, pattern: &ast::Expr) {
        match &pattern.kind {
            ExprKind::Path(path) if !is_capital(&path.name.text) => {
                self.scope
                    .push((path.name.text.clone(), Binding::Pending(pending_key(&path.name))));
            }
            ExprKind::Tuple(parts) => parts.iter().for_each(|part| self.await_type(part)),
            _ => drop(self.member(pattern, &unknown(), false)),
        }
    }

    fn awaited_type(&self, pattern: &ast::Expr) -> Option<Type> {
        match &pattern.kind {
            ExprKind::Path(path) => self.inferred_types.get(&pending_key(&path.name)).cloned(),
            ExprKind::Tuple(parts) if !parts.is_empty() => parts
                .iter()
                .map(|part| self.awaited_type(part))
                .collect::<Option<_>>()
                .map(Type::Tuple),
            _ => self.checker.type_of_pattern(pattern),
        }
    }

    /// A `match`, an `if let` or a `let` whose arms are formulas: one arm is taken, and holds.
    fn by_cases(
        &mut self,
        subject: &ast::Expr,
        annotation: Option<&Type>,
        arms: &[(&ast::Expr, &ast::Expr)],
    ) -> Formula {
        let subject = self.expr(subject, annotation);
        let heads = self.heads(&subject, arms);
        let subject = self.copy(&subject);
        let (mut cases, mut earlier) = (Vec::new(), Vec::new());
        for (head, (_, written)) in heads.iter().zip(arms) {
            let mut conditions = Vec::new();
            for (pattern, guard) in &head.choices {
                self.refuse_binding_alternatives(pattern, subject.span);
                let arm = (pattern, guard.as_ref());
                conditions.push(self.patterns_as_formulas().taken(&subject, &earlier, arm));
                earlier.push(arm);
            }
            let body = self.within_arm(head, |this| this.formula(written));
            let mut size = 0;
            body.walk_expressions(&mut |_| size += 1);
            conditions.truncate(self.copies(size, conditions.len(), written.span));
            let bodies = std::iter::repeat_n(body, conditions.len());
            for ((vars, mut parts), body) in conditions.into_iter().zip(bodies) {
                parts.push(body);
                cases.push(connect(true, parts, written.span).for_some(vars));
            }
        }
        connect(false, cases, subject.span)
    }

    fn patterns_as_formulas(&mut self) -> Cases<'_> {
        Cases { calculus: &self.checker.lowering.calculus, frame: &mut self.frame }
    }

    /// A formula could not say which alternative gives a variable its value.
    fn refuse_binding_alternatives(&mut self, pattern: &Pattern, span: Span) {
        match pattern {
            Pattern::Or(_) if !pattern.variables().is_empty() => self
                .checker
                .error(span, "alternatives in a formula cannot bind: give each its own arm"),
            Pattern::Ctor(_, fields) => {
                fields.iter().for_each(|it| self.refuse_binding_alternatives(it, span))
            }
            _ => {}
        }
    }
}

fn pending_key(name: &ast::Name) -> String {
    format!("{}@{}", name.text, name.span.start)
}
