//! Inference within one function, rule, lemma or query.
//!
//! Checking is bidirectional: an expected type is pushed down, and a type is inferred where none is
//! expected. A rule's variable gets its type where it first meets an expected one. That may be
//! after a use that needed it, so the body is checked again until no more variables get a type.

use super::{Checker, is_numeral, is_unknown, unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{Calculus, Ctor, Expr, Frame, Instance, Type, VarId, Variable};
use crate::source::Span;
use crate::syntax::ast;
use rustc_hash::{FxHashMap, FxHashSet};

/// Each pass must type one more variable, so only a contrived rule needs more.
const MOST_PASSES: usize = 100;
/// Some forms use an operand twice, which nesting would make exponential.
const MOST_COPIED: usize = 20_000;

#[derive(Clone)]
pub(super) enum Binding {
    Var(VarId),
    /// The member of a `for` over a list of no known type yet, and its key in `inferred_types`.
    Pending(String),
}

pub(super) struct Body<'c, 'a> {
    pub checker: &'c mut Checker<'a>,
    pub frame: Frame,
    pub scope: Vec<(String, Binding)>,
    /// What generated functions are named for.
    pub owner: &'c str,
    /// The variables that were used and not declared, with their first places; `None` if each must be declared.
    pub implicit: Option<Vec<(VarId, Span)>>,
    /// The variables that stand for `_`; `None` where that is not allowed.
    pub wildcards: Option<Vec<VarId>>,
    /// The inputs of the conclusion, in a rule.
    pub inputs: Option<Vec<Expr>>,
    /// The places of each `?` so far; `None` outside a function or a closure.
    pub exits: Option<Vec<Span>>,
    /// Whether this is the number of a `#[measure]` or an `#[induction]`.
    pub is_measure: bool,
    pub inferred_types: FxHashMap<String, Type>,
    /// Whether to take a default, such as a plain tuple, since no further pass can tell more.
    pub may_guess: bool,
    /// Types that could not be told. They are errors only if the last pass has no others.
    ambiguities: Vec<Diagnostic>,
    /// The expressions whose type this pass failed to infer. To retry them would be exponential.
    stuck: FxHashSet<Span>,
}

/// A state to go back to.
pub(super) struct Mark {
    errors: usize,
    ambiguities: usize,
    functions: usize,
    instances: usize,
    variables: usize,
}

impl<'a> Checker<'a> {
    /// Checks one body by `pass`, and then the instances of generic items that it has asked for.
    pub(super) fn infer<T>(
        &mut self,
        owner: &str,
        span: Span,
        implicit: bool,
        pass: impl Fn(&mut Body<'_, 'a>) -> T,
    ) -> (Frame, T) {
        let result = self.read_body(owner, span, implicit, pass);
        self.define_callables(Vec::new());
        result
    }

    /// If the body calls a copy that is
    /// [named like a built-in function](super::resolve::Shadowing), exactly one of the two readings must be well typed.
    fn read_body<T>(
        &mut self,
        owner: &str,
        span: Span,
        implicit: bool,
        pass: impl Fn(&mut Body<'_, 'a>) -> T,
    ) -> (Frame, T) {
        let (errors, functions) = (self.errors.len(), self.calculus().functions.len());
        let instances = self.pending_instances();
        let read = |this: &mut Self, built_in_wins: bool| {
            this.errors.truncate(errors);
            this.lowering.forget_since(functions);
            this.forget_instances(instances);
            this.shadowing.built_in_wins = built_in_wins;
            let result = this.run_passes(owner, span, implicit, &pass);
            (result, this.errors.len() == errors, this.shadowing.met.take())
        };
        let (result, copy_fits, met) = read(self, false);
        let Some((name, place)) = met else { return result };
        let (result, built_in_fits, _) = read(self, true);
        if !built_in_fits {
            return read(self, false).0;
        }
        if copy_fits {
            let text = &name.text;
            let message =
                format!("`{text}` may be the built-in function, or one that `use` copied");
            let error = Diagnostic::new(name.span, message).related(place, "this one was copied");
            self.report(error.help(format!(
                "add `{text}` to the `use` to mean the copy, or `{text} as other_name` to mean \
                 the built-in function"
            )));
        }
        result
    }

    /// Runs `pass` until every type is known, or no more can be inferred.
    fn run_passes<T>(
        &mut self,
        owner: &str,
        span: Span,
        implicit: bool,
        pass: impl Fn(&mut Body<'_, 'a>) -> T,
    ) -> (Frame, T) {
        let mut body = Body {
            checker: self,
            frame: Frame::new(span),
            scope: Vec::new(),
            owner,
            implicit: implicit.then(Vec::new),
            wildcards: None,
            inputs: None,
            exits: None,
            is_measure: false,
            inferred_types: FxHashMap::default(),
            may_guess: false,
            ambiguities: Vec::new(),
            stuck: FxHashSet::default(),
        };
        let start = body.mark();
        let mut passes = 0;
        loop {
            let known = body.inferred_types.len();
            let result = pass(&mut body);
            let stalled = body.inferred_types.len() == known;
            passes += 1;
            if body.ambiguities.is_empty() || (stalled && body.may_guess) || passes == MOST_PASSES {
                if body.checker.errors.len() == start.errors {
                    body.checker.errors.extend(body.ambiguities.into_iter().take(1));
                }
                return (body.frame, result);
            }
            body.may_guess = stalled;
            body.undo(&start);
            body.scope.clear();
            body.stuck.clear();
        }
    }
}

impl Body<'_, '_> {
    pub(super) fn calculus(&self) -> &Calculus {
        self.checker.calculus()
    }

    /// Starts from `variables`, of which the first `arity` are in scope.
    pub(super) fn resume(&mut self, variables: &[Variable], arity: usize) {
        self.frame.variables = variables.to_vec();
        let bind = |(it, at): (&Variable, u32)| (it.name.clone(), Binding::Var(VarId(at)));
        let captures = self.checker.current_instance().map_or(0, Instance::captures);
        self.scope = variables[..arity].iter().zip(0..).skip(captures).map(bind).collect();
    }

    pub(super) fn bind(&mut self, name: &str, ty: &Type) -> VarId {
        let var = self.frame.declare(name, ty);
        self.scope.push((name.to_owned(), Binding::Var(var)));
        var
    }

    pub(super) fn use_of(&self, var: VarId, span: Span) -> Expr {
        Expr { span, ..self.frame.var(var) }
    }

    /// Runs `inner`, and forgets the names that it binds.
    pub(super) fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scope.len();
        let result = inner(self);
        self.scope.truncate(depth);
        result
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            errors: self.checker.errors.len(),
            ambiguities: self.ambiguities.len(),
            functions: self.calculus().functions.len(),
            instances: self.checker.pending_instances(),
            variables: self.frame.variables.len(),
        }
    }

    pub(super) fn is_clean_since(&self, mark: &Mark) -> bool {
        self.checker.errors.len() == mark.errors && self.ambiguities.len() == mark.ambiguities
    }

    pub(super) fn undo(&mut self, mark: &Mark) {
        self.checker.errors.truncate(mark.errors);
        self.ambiguities.truncate(mark.ambiguities);
        self.checker.lowering.forget_since(mark.functions);
        self.checker.forget_instances(mark.instances);
        self.frame.variables.truncate(mark.variables);
        self.implicit.iter_mut().for_each(|it| it.retain(|(var, _)| var.index() < mark.variables));
        self.wildcards.iter_mut().for_each(|it| it.retain(|var| var.index() < mark.variables));
    }

    pub(super) fn fail(&mut self, error: Diagnostic) -> Expr {
        let span = error.span;
        self.checker.report(error);
        error_expr(span)
    }

    /// The type of `what` cannot be told here, unless a mistake elsewhere hid it.
    pub(super) fn cannot_infer(
        &mut self,
        span: Span,
        expected: Option<&Type>,
        what: &str,
        help: &str,
    ) -> Expr {
        if expected.is_none() {
            self.ambiguities
                .push(Diagnostic::new(span, format!("cannot tell the type of {what}")).help(help));
        }
        error_expr(span)
    }

    /// The result of `attempt` if it has a type; otherwise nothing happened.
    pub(super) fn try_infer(
        &mut self,
        at: Span,
        attempt: impl FnOnce(&mut Self) -> Expr,
    ) -> Option<Expr> {
        if self.stuck.contains(&at) {
            return None;
        }
        let mark = self.mark();
        let result = attempt(self);
        if !is_unknown(&result.ty) {
            return Some(result);
        }
        self.undo(&mark);
        self.stuck.insert(at);
        None
    }

    /// Checks `parts`, which all have one type: `expected`, or that of the first that has its own.
    pub(super) fn check_branches(
        &mut self,
        parts: &[&ast::Expr],
        expected: Option<&Type>,
        check: impl Fn(&mut Self, usize, Option<&Type>) -> Expr,
    ) -> Vec<Expr> {
        let mut order: Vec<usize> = (0..parts.len()).collect();
        // Only its neighbours can tell that a tuple is an element of a product, or a numeral an `Int`.
        order.sort_by_key(|&at| {
            matches!(parts[at].kind, ast::ExprKind::Tuple(_))
                || expected.is_none() && is_numeral(parts[at]) && self.checker.has_int()
        });
        let mut leader = match (expected, parts.len()) {
            (None, 2..) => order.into_iter().find_map(|at| {
                Some((at, self.try_infer(parts[at].span, |this| check(this, at, None))?))
            }),
            _ => None,
        };
        let ty = expected.or(leader.as_ref().map(|(_, it)| &it.ty)).cloned();
        let one = |at: usize| match leader.take_if(|(first, _)| *first == at) {
            Some((_, done)) => done,
            None => check(self, at, ty.as_ref()),
        };
        let mut results: Vec<Expr> = (0..parts.len()).map(one).collect();
        if ty.is_none() && parts.len() > 1 {
            // What was learned on the way may have typed some; the next pass compares them.
            let span = parts[0].span;
            results.fill(self.cannot_infer(
                span,
                None,
                "this",
                "name the type, as in `Type::Name`",
            ));
        }
        results
    }

    /// Checks expressions of one type.
    pub(super) fn check_same_type(
        &mut self,
        parts: &[&ast::Expr],
        expected: Option<&Type>,
    ) -> Vec<Expr> {
        self.check_branches(parts, expected, |this, at, expected| this.expr(parts[at], expected))
    }

    pub(super) fn copy(&mut self, expr: &Expr) -> Expr {
        let mut size = 0;
        expr.walk(&mut |_| size += 1);
        if size > MOST_COPIED {
            return self.fail(Diagnostic::new(
                expr.span,
                "this is too big to use twice: name it with `let`",
            ));
        }
        expr.clone()
    }
}

/// What stands for an expression that could not be checked.
pub(super) fn error_expr(span: Span) -> Expr {
    Expr::make(Ctor::Tuple, Vec::new(), &unknown(), span)
}
