//! Functions as arguments: each is lifted out of its place, and inlined where it is called.

use super::scheme::{Scheme, Solution};
use crate::diagnostic::Diagnostic;
use crate::elaborate::body::{Body, error_expr};
use crate::elaborate::{Callable, Checker, counted, is_unknown, unknown};
use crate::ir::{self, Expr, Lambda, Type, VarId, Variable};
use crate::lower::snake_case;
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind};
use crate::syntax::limits;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// An argument with more nodes is named by a `let`, so that nested calls do not nest deeply.
const LARGEST_INLINED: usize = 64;

fn size(expr: &Expr) -> usize {
    let mut size = 0;
    expr.walk(&mut |_| size += 1);
    size
}

impl Checker<'_> {
    /// Reports a function type that is not the whole type of a parameter.
    pub fn misplaced_function_type(&mut self, span: Span) -> Type {
        let error = Diagnostic::new(span, "a function is no value, so this type cannot stand here");
        self.report(error.help(
            "write it out as the whole type of a parameter of a `fn`, a `judgment`, a `predicate` \
             or a `lemma`; to store a function, use a `Map`, or an `enum` of those needed",
        ));
        unknown()
    }

    /// The function that the parameter `name` stands for here, and its first captured variable.
    pub fn function_argument(&self, name: &ast::Name) -> Option<(&Lambda, usize)> {
        let mut first = 0;
        for it in &self.current_instance()?.functions {
            if it.name == name.text {
                return Some((&it.value, first));
            }
            first += it.value.captures;
        }
        None
    }

    /// Whether `parameter` is a function that the instance being checked was given.
    pub fn is_function_parameter(&self, parameter: &ast::Parameter) -> bool {
        let Some(binding) = &self.generics.current else { return false };
        let mut own = super::function_parameters(self.generic(binding.generic));
        own.any(|(_, name, _)| name.span == parameter.name.span)
    }

    /// The variables for what those functions capture. They come first in each frame.
    pub fn captures(&self) -> Vec<Variable> {
        let Some(binding) = &self.generics.current else { return Vec::new() };
        let written = super::parameters_of(self.generic(binding.generic));
        let mut captures: Vec<Variable> = Vec::new();
        for it in &binding.instance.functions {
            for Variable { name, ty } in &it.value.variables[..it.value.captures] {
                let is_taken = written
                    .iter()
                    .any(|it| it.name.text == *name && !self.is_function_parameter(it))
                    || captures.iter().any(|it| it.name == *name);
                let name = if is_taken { format!("{}_{name}", it.name) } else { name.clone() };
                captures.push(Variable { name, ty: ty.clone() });
            }
        }
        captures
    }
}

impl Body<'_, '_> {
    /// `|x, …| f(x, …)` if `written` is a name `f` that may be a function's; else itself.
    pub fn as_closure<'e>(&self, written: &'e ast::Expr, arity: usize) -> Cow<'e, ast::Expr> {
        let ExprKind::Path(path) = &written.kind else { return Cow::Borrowed(written) };
        let name = &path.name;
        if self.scope.iter().any(|(variable, _)| *variable == name.text)
            && self.checker.callable(name).is_none()
            && self.checker.function_argument(name).is_none()
        {
            return Cow::Borrowed(written);
        }
        let node = |kind: ExprKind| ast::Expr { kind, span: written.span };
        let variable = |at: usize| {
            let text = ["x", "y", "z"].get(at).map_or_else(|| format!("x{at}"), |it| (*it).into());
            // Its own place, so that it is not taken for the function when inference gives that up.
            let span = Span { end: written.span.start, ..written.span };
            let name = ast::Name { text, span };
            ast::Expr { kind: ExprKind::Path(ast::Path { owner: None, name }), span }
        };
        let call = node(ExprKind::Call(path.clone(), (0..arity).map(variable).collect()));
        let parameters = (0..arity).map(|at| (variable(at), None)).collect();
        Cow::Owned(node(ExprKind::Closure(parameters, Box::new(call))))
    }

    /// Declares the [captures](Checker::captures), which no name reaches.
    pub fn declare_captures(&mut self) -> Vec<VarId> {
        self.checker.captures().iter().map(|it| self.frame.declare(&it.name, &it.ty)).collect()
    }

    /// `name(args)`, if `name` is a parameter of function type.
    pub fn call_parameter(
        &mut self,
        name: &ast::Name,
        args: &[ast::Expr],
        span: Span,
    ) -> Option<Expr> {
        let (function, first) = self.checker.function_argument(name)?;
        let function = function.clone();
        let types: Vec<Type> = function.parameters().iter().map(|it| it.ty.clone()).collect();
        if !self.checker.has_arity(name, "argument", types.len(), args.len()) {
            return Some(error_expr(span));
        }
        let args = self.arguments(args, &types, span);
        Some(self.inline(function, first, args))
    }

    /// The body of `function` at `args`. Its captures are the variables from `first` on.
    fn inline(&mut self, function: Lambda, first: usize, args: Vec<Expr>) -> Expr {
        let Lambda { variables, captures, arity, mut body, .. } = function;
        let mut uses = vec![0; variables.len()];
        body.walk(&mut |it| {
            if let ir::ExprKind::Var(var) = it.kind {
                uses[var.index()] += 1;
            }
        });
        let mut places: Vec<VarId> = (first..first + captures).map(|at| VarId(at as u32)).collect();
        let (mut inlined, mut named) = (FxHashMap::default(), Vec::new());
        for (at, arg) in (captures..).zip(args) {
            let is_cheap =
                if uses[at] <= 1 { size(&arg) <= LARGEST_INLINED } else { size(&arg) == 1 };
            if is_cheap {
                // No variable of a frame has such an id.
                places.push(VarId(u32::MAX - at as u32));
                inlined.insert(places[at], arg);
            } else {
                places.push(self.frame.declare(&variables[at].name, &variables[at].ty));
                named.push((places[at], arg));
            }
        }
        let bound = &variables[captures + arity..];
        places.extend(bound.iter().map(|it| self.frame.declare(&it.name, &it.ty)));
        body.renumber(&mut |var| places[var.index()]);
        body.substitute(&|var| inlined.get(&var).cloned());
        named.into_iter().rfold(body, |body, (var, arg)| arg.let_in(var, body))
    }

    /// Solves what the argument `written` says of its `signature` before it is checked: by the
    /// annotations of a closure, or by the signature of a function.
    pub fn learn_from_function(
        &mut self,
        signature: &[Scheme],
        written: &ast::Expr,
        solution: &mut Solution,
    ) {
        let types: Vec<Option<Type>> = match &written.kind {
            ExprKind::Closure(parameters, _) => {
                let annotation =
                    |(_, ty): &(_, Option<ast::Type>)| Some(self.checker.ty(ty.as_ref()?));
                parameters.iter().map(annotation).chain([None]).collect()
            }
            ExprKind::Path(ast::Path { owner: None, name }) => {
                match (self.checker.function_argument(name), self.checker.callable(name)) {
                    (Some((function, _)), _) => {
                        super::instance::signature(function).into_iter().map(Some).collect()
                    }
                    (_, Some(Callable::Function(id))) => {
                        let function = &self.calculus()[id];
                        let types = function.parameters().iter().map(|it| &it.ty);
                        types.chain([&function.result]).cloned().map(Some).collect()
                    }
                    _ => Vec::new(),
                }
            }
            _ => Vec::new(),
        };
        for (scheme, ty) in signature.iter().zip(&types).filter(|_| signature.len() == types.len())
        {
            ty.iter().for_each(|ty| _ = self.checker.unify(scheme, ty, solution));
        }
    }

    /// Checks `written` as a function of `parameters`. Gives it with the values that it captures.
    pub fn function_value(
        &mut self,
        written: &ast::Expr,
        parameters: &[Type],
        result: Option<&Type>,
    ) -> Option<(Lambda, Vec<Expr>)> {
        let closure = self.as_closure(written, parameters.len());
        if !matches!(&closure.kind, ExprKind::Closure(found, _) if found.len() == parameters.len())
        {
            let names = ["x", "y", "z"].into_iter().chain(std::iter::repeat("_"));
            let example = names.take(parameters.len()).collect::<Vec<_>>().join(", ");
            let message =
                format!("expected a function of {}", counted(parameters.len(), "parameter"));
            let help = format!("give the name of a `fn`, or a closure such as `|{example}| …`");
            self.fail(Diagnostic::new(written.span, message).help(help));
            return None;
        }
        let (vars, body) = self.closure(&closure, parameters, result)?;
        if size(&body) > limits::CLOSURE_NODES {
            let message = format!(
                "this closure has more than {} parts, with the functions that it was passed, \
                 which is the limit",
                limits::CLOSURE_NODES
            );
            let help = "move its body into a `fn`; where a generic item recurs, pass on its own \
                        functions, not new closures";
            self.fail(Diagnostic::new(written.span, message).help(help));
            return None;
        }
        let (name, is_table) = match &written.kind {
            ExprKind::Path(path) => match self.checker.function_argument(&path.name) {
                Some((passed_on, _)) => (passed_on.name.clone(), passed_on.is_table),
                None => (snake_case(&path.name.text), false),
            },
            _ => (format!("in_{}", self.owner), false),
        };
        let (mut function, captured) = Lambda::lift(name, &self.frame.variables, &vars, body);
        function.is_table = is_table;
        let captured = captured.into_iter().map(|var| self.use_of(var, written.span)).collect();
        (!parameters.iter().any(is_unknown)).then_some((function, captured))
    }
}
