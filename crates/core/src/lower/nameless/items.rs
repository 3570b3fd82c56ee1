//! Rewrites every item of the calculus.

use super::parameters;
use super::rewriter::Rewriter;
use crate::diagnostic::Diagnostic;
use crate::ir::{
    Body, Calculus, DataOrigin, Dependencies, Expr, ExprKind, FnId, FnOrigin, Formula, FormulaKind,
    Frame, Induction, JudgmentBody, JudgmentId, Lemma, Query, Type, VarId, Variable,
};
use crate::lower::Lowering;
use crate::source::Span;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

impl Lowering {
    /// Returns the functions that call their own group on something that they have opened.
    pub(super) fn rewrite_items(
        &mut self,
        written: &Calculus,
        query: &mut Query,
        errors: &mut Vec<Diagnostic>,
    ) -> FxHashSet<FnId> {
        let mut opening = FxHashSet::default();
        for group in &written.function_groups {
            let mut used = Dependencies::default();
            for &id in group {
                used.add_expr(written, &written.call(id, Vec::new(), Span::default()));
            }
            opening.extend(
                group.iter().filter(|&&id| self.rewrite_function(id, group, &used, errors)),
            );
        }
        for group in &written.judgment_groups {
            let uses = group.iter().map(|&id| Formula {
                kind: FormulaKind::Judge(id, Vec::new()),
                span: Span::default(),
            });
            let mut used = Dependencies::default();
            used.add(written, &[], &uses.collect::<Vec<_>>());
            group.iter().for_each(|&id| self.rewrite_judgment(id, group, &used, errors));
        }
        for id in written.lemma_ids() {
            self.calculus[id] = self.rewrite_lemma(written[id].clone(), errors);
        }
        for id in written.algebra_ids() {
            let mut rewriter =
                self.rewriter(Vec::new(), written[id].info.span, Dependencies::default(), errors);
            let mut unit = written[id].unit.clone();
            unit.iter_mut().for_each(|it| rewriter.expr(it));
            self.calculus[id].unit = unit;
        }
        let mut rewriter = self.statement_rewriter(&query.variables, query.formulas.iter(), errors);
        query.formulas.iter_mut().for_each(|it| rewriter.formula(it, false));
        query.variables = rewriter.frame.variables;
        opening
    }

    /// Makes the functions for the free names of each sort of term, of which the laws of substitution
    /// speak, and for those of whatever an induction may take a name to be fresh for.
    pub(super) fn declare_supports(&mut self, written: &Calculus) {
        let sorts = written.data_ids().filter(|&id| written[id].origin == DataOrigin::Enum);
        let mut types: BTreeSet<Type> =
            sorts.map(Type::Data).filter(|it| written.is_term_type(it)).collect();
        let inductions = written.lemmas.iter().filter(|it| it.induction.is_some());
        let parameters: BTreeSet<&Type> =
            inductions.flat_map(Lemma::parameters).map(|it| &it.ty).collect();
        types.extend(parameters.into_iter().flat_map(|it| written.types_within(it)));
        for (ty, &atom) in
            types.iter().flat_map(|ty| written.alpha.iter().map(move |atom| (ty, atom)))
        {
            let value =
                Expr { kind: ExprKind::Var(VarId(0)), ty: ty.clone(), span: written[atom].span };
            self.free_alpha_names(value, atom);
        }
    }

    fn rewriter<'l>(
        &'l mut self,
        variables: Vec<Variable>,
        span: Span,
        used: Dependencies,
        errors: &'l mut Vec<Diagnostic>,
    ) -> Rewriter<'l> {
        let literals = self.calculus.as_written().literal_names(&used);
        let frame = Frame { variables, span };
        Rewriter {
            lowering: self,
            frame,
            errors,
            around: Vec::new(),
            used,
            literals,
            is_written: true,
            opened: FxHashSet::default(),
        }
    }

    fn statement_rewriter<'l, 'f>(
        &'l mut self,
        variables: &[Variable],
        formulas: impl Iterator<Item = &'f Formula>,
        errors: &'l mut Vec<Diagnostic>,
    ) -> Rewriter<'l> {
        let (formulas, mut used): (Vec<&Formula>, _) =
            (formulas.collect(), Dependencies::default());
        used.add(self.calculus.as_written(), &[], formulas.iter().copied());
        let span = formulas.first().map_or(self.calculus.info.span, |it| it.span);
        let mut rewriter = self.rewriter(variables.to_vec(), span, used, errors);
        let Rewriter { lowering, literals, .. } = &mut rewriter;
        for formula in formulas {
            formula.walk(&mut |it| {
                it.expressions()
                    .into_iter()
                    .for_each(|it| lowering.calculus.add_literal_names(it, literals))
            });
        }
        rewriter
    }

    fn rewrite_function(
        &mut self,
        id: FnId,
        group: &[FnId],
        used: &Dependencies,
        errors: &mut Vec<Diagnostic>,
    ) -> bool {
        let mut function = self.calculus[id].clone();
        let (Body::Expr(body), false) = (&mut function.body, self.is_traversal(id)) else {
            return false;
        };
        let mut rewriter =
            self.rewriter(function.variables, function.info.span, used.clone(), errors);
        rewriter.around = parameters(&rewriter.frame, function.arity);
        rewriter.is_written = matches!(function.origin, FnOrigin::Written | FnOrigin::Loop(_));
        if let FnOrigin::Loop(closure) = &mut function.origin {
            // The closure may be printed in the place of the loop, where the list has no name.
            rewriter.around[0] = rewriter.frame.var(closure.member);
            rewriter.expr(&mut closure.body);
        }
        match function.origin {
            FnOrigin::Plug(context) => rewriter.plug(context, body),
            _ => rewriter.expr(body),
        }
        rewriter.around = parameters(&rewriter.frame, function.arity);
        function.measure.iter_mut().for_each(|it| rewriter.expr(it));
        let recurs = recurs_on(body, group, &rewriter.opened);
        function.variables = rewriter.frame.variables;
        self.calculus[id] = function;
        recurs
    }

    fn rewrite_judgment(
        &mut self,
        id: JudgmentId,
        group: &[JudgmentId],
        used: &Dependencies,
        errors: &mut Vec<Diagnostic>,
    ) {
        let (mut body, inputs) = (self.calculus[id].body.clone(), self.calculus[id].inputs);
        let mut rewriter =
            self.rewriter(Vec::new(), self.calculus[id].info.span, used.clone(), errors);
        match &mut body {
            JudgmentBody::Abstract => {}
            JudgmentBody::Defined(definition) => {
                rewriter.frame.variables = std::mem::take(&mut definition.variables);
                rewriter.formula(&mut definition.formula, false);
                rewriter.refuse_recursion_on_opened(
                    &definition.formula,
                    group,
                    definition.decreasing,
                );
                definition.variables = rewriter.frame.variables;
            }
            JudgmentBody::Rules(rules) => {
                for rule in rules {
                    rewriter.frame =
                        Frame { variables: rule.variables.clone(), span: rule.info.span };
                    let conventions = rewriter.conventions(rule, inputs);
                    rule.conventions = conventions.len();
                    rule.premises.extend(conventions);
                    rule.premises.iter_mut().for_each(|it| rewriter.formula(it, true));
                    rule.conclusion.iter_mut().for_each(|it| rewriter.alone(it));
                    rule.variables = std::mem::take(&mut rewriter.frame.variables);
                }
            }
        }
        self.calculus[id].body = body;
    }

    fn rewrite_lemma(&mut self, mut lemma: Lemma, errors: &mut Vec<Diagnostic>) -> Lemma {
        let mut rewriter = self.statement_rewriter(
            &lemma.variables,
            lemma.formulas().chain(&lemma.samples),
            errors,
        );
        let formulas =
            lemma.premises.iter_mut().chain([&mut lemma.conclusion]).chain(&mut lemma.samples);
        formulas.for_each(|it| rewriter.formula(it, false));
        let instances = lemma.using.iter_mut().flat_map(|it| it.arguments.iter_mut().flatten());
        let measure = match &mut lemma.induction {
            Some(Induction::Measure(numbers)) => &mut numbers[..],
            _ => &mut [],
        };
        // A hint only suggests a value, so any name will do in it.
        rewriter.is_written = false;
        instances
            .chain(lemma.hints.iter_mut().map(|it| &mut it.value))
            .chain(measure)
            .for_each(|it| rewriter.alone(it));
        lemma.variables = rewriter.frame.variables;
        lemma
    }
}

impl Rewriter<'_> {
    /// Rewrites an expression that is no part of a function.
    fn alone(&mut self, expr: &mut Expr) {
        self.around = expr.free_variables().into_iter().map(|it| self.frame.var(it)).collect();
        self.expr(expr);
    }

    fn formula(&mut self, formula: &mut Formula, is_premise: bool) {
        match &mut formula.kind {
            FormulaKind::Each(_, body) if is_premise => {
                if let FormulaKind::Exists(vars, inner) = &mut body.kind
                    && !is_match(inner)
                {
                    self.convene(vars, inner);
                }
            }
            FormulaKind::Exists(vars, body) if is_match(body) => {
                let inside = self.convene(vars, body);
                self.opened.extend(inside);
            }
            _ => {}
        }
        let (_, exprs, children) = formula.parts_mut();
        exprs.into_iter().for_each(|it| self.alone(it));
        children.into_iter().for_each(|it| self.formula(it, is_premise));
    }

    fn refuse_recursion_on_opened(
        &mut self,
        formula: &Formula,
        group: &[JudgmentId],
        decreasing: Option<usize>,
    ) {
        let calculus = &self.lowering.calculus;
        formula.walk(&mut |part| {
            let FormulaKind::Judge(id, args) = &part.kind else { return };
            let at = calculus[*id].definition().and_then(|it| it.decreasing).or(decreasing);
            let Some(argument) = at.and_then(|at| args.get(at)).filter(|_| group.contains(id))
            else {
                return;
            };
            if argument.free_variables().iter().any(|it| self.opened.contains(it)) {
                let error = Diagnostic::new(
                    argument.span,
                    "a predicate cannot recur beneath an `#[alpha]` binder",
                );
                self.errors.push(
                    error.help("recur on a number that bounds the size, or write a judgment"),
                );
            }
        });
    }
}

/// Whether `body` is an arm of a `match`, an `if let` or a `let` among formulas. No equation that
/// was written has both of its sides at one place.
fn is_match(body: &Formula) -> bool {
    match &body.kind {
        FormulaKind::Equal(subject, pattern) => subject.span == pattern.span,
        FormulaKind::And(parts) => parts.iter().any(is_match),
        _ => false,
    }
}

/// Whether `body` calls one of `group` on something that it has got from the variables `opened`.
fn recurs_on(body: &Expr, group: &[FnId], opened: &FxHashSet<VarId>) -> bool {
    let (mut derived, mut recurs) = (opened.clone(), false);
    body.walk(&mut |expr| {
        let is_derived =
            |value: &Expr| value.free_variables().iter().any(|it| derived.contains(it));
        match &expr.kind {
            ExprKind::Call(id, args) => recurs |= group.contains(id) && args.iter().any(is_derived),
            ExprKind::Let(var, value, _) if is_derived(value) => drop(derived.insert(*var)),
            ExprKind::Match(subject, arms) if is_derived(subject) => {
                derived.extend(arms.iter().flat_map(|arm| arm.pattern.variables()))
            }
            _ => {}
        }
    });
    recurs
}
