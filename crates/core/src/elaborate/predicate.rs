//! Predicates: formulas that are defined by recursion on a parameter.
//!
//! A predicate may use itself in any polarity, so it is no least relation. It has a meaning because
//! its recursion is structural, as a function's is. A `match` in it has become equations, which
//! show what is a part of what.

use super::Checker;
use super::judgment::name_wildcards;
use super::termination::{Call, Descent, one_parameter_each};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    Calculus, Ctor, Definition, Expr, ExprKind, FnOrigin, Formula, FormulaKind, JudgmentBody,
    JudgmentId, Prim, VarId,
};
use crate::syntax::ast;
use rustc_hash::FxHashMap;

struct Walker<'c> {
    calculus: &'c Calculus,
    group: &'c [JudgmentId],
    caller: usize,
    known: FxHashMap<VarId, Descent>,
    calls: &'c mut Vec<Call>,
}

fn part_of(whole: Option<Descent>) -> Option<Descent> {
    whole.map(|it| Descent { proper: true, ..it })
}

impl Walker<'_> {
    fn descent(&self, expr: &Expr) -> Option<Descent> {
        match &expr.kind {
            ExprKind::Var(var) => self.known.get(var).copied(),
            ExprKind::Call(id, args)
                if matches!(self.calculus[*id].origin, FnOrigin::Field(..)) =>
            {
                part_of(self.descent(&args[0]))
            }
            _ => None,
        }
    }

    /// Learns which of `vars` are parts of a parameter, given that `subject` equals `pattern`.
    fn learn(
        &mut self,
        subject: Option<&Expr>,
        whole: Option<Descent>,
        pattern: &Expr,
        vars: &[VarId],
    ) {
        match (&pattern.kind, subject.map(|it| &it.kind)) {
            (ExprKind::Var(var), _) if vars.contains(var) && !self.known.contains_key(var) => {
                self.known.extend(whole.map(|it| (*var, it)))
            }
            (ExprKind::Make(Ctor::Tuple, fields), Some(ExprKind::Make(Ctor::Tuple, parts))) => {
                for (field, part) in fields.iter().zip(parts) {
                    self.learn(Some(part), self.descent(part), field, vars);
                }
            }
            (ExprKind::Make(_, fields), _) => {
                fields.iter().for_each(|it| self.learn(None, part_of(whole), it, vars))
            }
            (ExprKind::Prim(Prim::Add, sum), _) if sum[1].kind == ExprKind::Nat(1) => {
                self.learn(None, part_of(whole), &sum[0], vars)
            }
            _ => {}
        }
    }

    fn walk(&mut self, formula: &Formula) {
        match &formula.kind {
            FormulaKind::Judge(id, args) => {
                if let Ok(callee) = self.group.binary_search(id) {
                    let arguments = args.iter().map(|it| self.descent(it)).collect();
                    self.calls.push(Call {
                        caller: self.caller,
                        callee,
                        arguments,
                        span: formula.span,
                    });
                }
            }
            FormulaKind::Exists(vars, body) => {
                let is_conjunction = matches!(body.kind, FormulaKind::And(_));
                for part in if is_conjunction { body.children() } else { vec![&**body] } {
                    match &part.kind {
                        FormulaKind::Equal(subject, pattern) => {
                            self.learn(Some(subject), self.descent(subject), pattern, vars)
                        }
                        _ => self.walk(part),
                    }
                }
            }
            FormulaKind::Each(lists, body) => {
                for (var, list) in lists {
                    self.known.extend(part_of(self.descent(list)).map(|it| (*var, it)));
                }
                self.walk(body);
            }
            _ => formula.children().into_iter().for_each(|it| self.walk(it)),
        }
        formula.binders().iter().for_each(|var| _ = self.known.remove(var));
    }
}

impl Checker<'_> {
    pub(super) fn define_predicate(&mut self, id: JudgmentId, written: &ast::Expr) {
        let judgment = &self.calculus()[id];
        let (info, parameters) = (judgment.info.clone(), judgment.parameters.clone());
        let (frame, formula) = self.infer(&info.name, info.span, false, |body| {
            body.resume(&parameters, parameters.len());
            body.formula(written)
        });
        let mut variables = frame.variables;
        name_wildcards(self.calculus(), &mut variables);
        let definition = Definition { variables, formula, decreasing: None };
        self.lowering.calculus[id].body = JudgmentBody::Defined(Box::new(definition));
    }

    /// Checks the recursion of a group of judgments that has a predicate in it.
    pub(super) fn check_predicates(&mut self, group: &[JudgmentId]) {
        let calculus = self.calculus();
        let (predicates, inductive): (Vec<JudgmentId>, Vec<JudgmentId>) =
            group.iter().partition(|&&id| calculus[id].definition().is_some());
        let Some(first) = predicates.first().map(|&id| &calculus[id]) else { return };
        if let Some(other) = inductive.first().map(|&id| &calculus[id].info) {
            let message =
                format!("`{}` and `{}` depend on each other", first.info.name, other.name);
            let error =
                Diagnostic::new(first.info.span, message).related(other.span, "this has rules");
            return self.report(error.help("make both predicates, or both judgments"));
        }
        let mut calls = Vec::new();
        for (caller, &id) in group.iter().enumerate() {
            let whole =
                |parameter: usize| (VarId(parameter as u32), Descent { parameter, proper: false });
            let known = (0..calculus[id].parameters.len()).map(whole).collect();
            let mut walker = Walker { calculus, group, caller, known, calls: &mut calls };
            calculus[id].definition().iter().for_each(|it| walker.walk(&it.formula));
        }
        if calls.is_empty() {
            return;
        }
        match one_parameter_each(group.len(), first.parameters.len(), &calls) {
            Ok(found) => {
                for (&id, it) in group.iter().zip(found) {
                    if let JudgmentBody::Defined(definition) = &mut self.lowering.calculus[id].body
                    {
                        definition.decreasing = it.parameters.first().copied();
                    }
                }
            }
            Err(place) => {
                let message = format!("the recursion of `{}` is not seen to end", first.info.name);
                self.report(Diagnostic::new(place, message).help(
                    "each way round must pass a proper part of one and the same parameter, got by \
                     `match`; for a least relation, write a `judgment`",
                ));
            }
        }
    }
}
