//! Uses of generic items, whose type arguments are inferred.
//!
//! The type expected is matched against the item's result first. Then each argument that can tell
//! its own type is matched against its parameter, and each other is checked as soon as its
//! parameter's type is solved. A literal comes last, since it takes its type from its neighbours.

use super::scheme::{Former, Scheme, Solution};
use super::{Binding, parameters_of};
use crate::diagnostic::Diagnostic;
use crate::elaborate::body::{Body, error_expr};
use crate::elaborate::{Checker, GenericId, is_unknown};
use crate::ir::{Expr, ItemId, JudgmentId, Lambda, Type};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, ItemKind};
use std::rc::Rc;

/// An argument as written, and the type of its parameter.
struct Slot<'e> {
    scheme: Scheme,
    written: &'e ast::Expr,
    checked: Option<Argument>,
}

enum Argument {
    Value(Expr),
    /// With the values that it captures.
    Function(Lambda, Vec<Expr>),
    /// After a mistake.
    Faulty,
}

/// One use of a generic item.
pub struct Use<'e> {
    generic: GenericId,
    name: &'e ast::Name,
    slots: Vec<Slot<'e>>,
    solution: Solution,
}

fn is_literal(written: &ast::Expr) -> bool {
    match &written.kind {
        ExprKind::Number(_) | ExprKind::Tuple(_) | ExprKind::Text(_) => true,
        ExprKind::List(members) => members.iter().all(is_literal),
        _ => false,
    }
}

impl<'e> Use<'e> {
    /// Adds an argument for a parameter of the type `scheme`.
    pub fn push(&mut self, scheme: Scheme, written: &'e ast::Expr) {
        self.slots.push(Slot { scheme, written, checked: None });
    }
}

impl Checker<'_> {
    /// A use of `generic` with each of `given` for a parameter of the type beside it.
    pub fn use_generic<'e, 't>(
        &mut self,
        generic: GenericId,
        name: &'e ast::Name,
        given: impl IntoIterator<Item = (&'t ast::Type, &'e ast::Expr)>,
    ) -> Use<'e> {
        let slot =
            |(ty, written)| Slot { scheme: self.scheme(generic, ty), written, checked: None };
        let slots = given.into_iter().map(slot).collect();
        Use { generic, name, slots, solution: vec![None; self.generic(generic).generics.len()] }
    }
}

impl Body<'_, '_> {
    /// Checks the arguments. Gives the instance, and what it is applied to: the values that its
    /// functions capture, then the other arguments.
    pub fn solve(&mut self, mut it: Use, expected: Option<&Type>) -> Option<(Binding, Vec<Expr>)> {
        let mark = self.mark();
        for slot in &it.slots {
            if let Scheme::Built(Former::Function, signature) = &slot.scheme {
                self.learn_from_function(signature, slot.written, &mut it.solution);
            }
        }
        while self.advance(&mut it, false) || self.advance(&mut it, true) {}
        // Within a generic judgment, a use of itself that nothing tells apart is at its own types.
        if let Some(own) = self.own_types(it.generic).filter(|_| self.may_guess) {
            it.solution.iter_mut().zip(own).for_each(|(it, own)| *it = it.take().or(own));
            while self.advance(&mut it, false) {}
        }
        let Use { generic, name, slots, solution } = it;
        let (mut functions, mut captured, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_whole = true;
        for Slot { scheme, written, checked } in slots {
            match checked {
                Some(Argument::Value(value)) => values.push(value),
                Some(Argument::Function(function, captures)) => {
                    functions.push(function);
                    captured.extend(captures);
                }
                Some(Argument::Faulty) => is_whole = false,
                None => {
                    // Its mistakes were dropped with the attempt to infer it.
                    self.check_slot(&scheme, written, &solution);
                    is_whole = false;
                }
            }
        }
        let Some(types) = solution.iter().cloned().collect::<Option<Vec<Type>>>() else {
            if self.is_clean_since(&mark) {
                let at = solution.iter().position(Option::is_none)?;
                let parameter = &self.checker.generic(generic).generics[at].text;
                let what = format!("`{parameter}` in this `{}`", name.text);
                let help =
                    "give it or an argument a type, as in `let x: Type = …;` or `|x: Type| …`";
                self.cannot_infer(name.span, expected.filter(|it| is_unknown(it)), &what, help);
            }
            return None;
        };
        captured.extend(values);
        let binding = self.checker.binding(generic, (types, functions), Some(name.span));
        is_whole.then_some((binding, captured))
    }

    /// Checks the arguments that can be checked now, and says whether there was one. With
    /// `literals`, it is the first of those.
    fn advance(&mut self, it: &mut Use, literals: bool) -> bool {
        let mut has_advanced = false;
        for slot in it.slots.iter_mut().filter(|it| it.checked.is_none()) {
            let Slot { scheme, written, .. } = slot;
            if scheme.is_solved(&it.solution) {
                slot.checked = Some(self.check_slot(scheme, written, &it.solution));
            } else if is_literal(written) == literals && can_check(scheme, &it.solution) {
                let mut found = None;
                let inferred = self.try_infer(written.span, |this| {
                    let ty = found.insert(this.check_slot(scheme, written, &it.solution)).ty();
                    ty.map_or(error_expr(written.span), |ty| Expr {
                        ty,
                        ..error_expr(written.span)
                    })
                });
                let Some(Expr { ty, .. }) = inferred else { continue };
                let wanted = result_of(scheme);
                if !self.checker.unify(wanted, &ty, &mut it.solution) {
                    let wanted = match wanted.is_solved(&it.solution) {
                        true => {
                            let wanted = self.checker.realise(wanted, &it.solution, written.span);
                            self.checker.quoted(&wanted)
                        }
                        false => self.checker.quoted_scheme(it.generic, wanted),
                    };
                    let label = format!("expected {wanted}, found {}", self.checker.quoted(&ty));
                    self.fail(Diagnostic::new(written.span, "mismatched types").label(label));
                    found = Some(Argument::Faulty);
                }
                slot.checked = found;
            } else {
                continue;
            }
            has_advanced = true;
            if literals {
                break;
            }
        }
        has_advanced
    }

    /// Checks one argument against as much of its type as is solved.
    fn check_slot(
        &mut self,
        scheme: &Scheme,
        written: &ast::Expr,
        solution: &Solution,
    ) -> Argument {
        if !can_check(scheme, solution) {
            return Argument::Faulty;
        }
        let wanted = Some(result_of(scheme)).filter(|it| it.is_solved(solution));
        let wanted = wanted.map(|it| self.checker.realise(it, solution, written.span));
        let Some(parameters) = parameters_in(scheme) else {
            return Argument::Value(self.expr(written, wanted.as_ref()));
        };
        let realise = |it: &Scheme| self.checker.realise(it, solution, written.span);
        let parameters: Vec<Type> = parameters.iter().map(realise).collect();
        let function = self.function_value(written, &parameters, wanted.as_ref());
        function.map_or(Argument::Faulty, |(it, captures)| Argument::Function(it, captures))
    }

    /// The type arguments of the judgment whose rule is being checked, if it is `generic`.
    fn own_types(&self, generic: GenericId) -> Option<Solution> {
        let current = self.checker.generics.current.as_ref().filter(|it| it.generic == generic)?;
        let types = current.instance.types.iter().map(|(_, ty)| Some(ty.clone()));
        self.implicit.is_some().then(|| types.collect())
    }

    pub fn call_generic(
        &mut self,
        generic: GenericId,
        name: &ast::Name,
        args: &[ast::Expr],
        expected: Option<&Type>,
    ) -> Option<Expr> {
        let item = self.checker.generic(generic);
        let ItemKind::Function { parameters, result, .. } = &item.kind else { return None };
        self.checker.has_arity(name, "argument", parameters.len(), args.len()).then_some(())?;
        let given = parameters.iter().map(|it| &it.ty).zip(args);
        let mut it = self.checker.use_generic(generic, name, given);
        if let Some(expected) = expected {
            let result = self.checker.scheme(generic, result);
            self.checker.unify(&result, expected, &mut it.solution);
        }
        let (binding, args) = self.solve(it, expected)?;
        match self.checker.callable_instance(Rc::new(binding)) {
            ItemId::Function(id) => Some(self.calculus().call(id, args, name.span)),
            _ => None,
        }
    }

    /// The instance of a generic judgment that fits `inputs` and `output`, and its arguments.
    pub fn judge_generic(
        &mut self,
        generic: GenericId,
        (name, inputs, output): (&ast::Name, &[ast::Expr], Option<&ast::Expr>),
        span: Span,
    ) -> Option<(JudgmentId, Vec<Expr>)> {
        let item = self.checker.generic(generic);
        let declared = match &item.kind {
            ItemKind::Judgment { outputs, .. } => &outputs[..],
            _ => &[],
        };
        let outputs = self.outputs(name, output, declared.len(), span);
        let has_inputs =
            self.checker.has_arity(name, "input", parameters_of(item).len(), inputs.len());
        (has_inputs && outputs.len() == declared.len()).then_some(())?;
        let types = parameters_of(item).iter().chain(declared).map(|it| &it.ty);
        let mut it =
            self.checker.use_generic(generic, name, types.zip(inputs.iter().chain(&outputs)));
        // A rule's conclusion is checked first, and is of the instance that has the rule.
        if let Some(own) = self.own_types(generic).filter(|_| self.inputs.is_none()) {
            it.solution = own;
        }
        let (binding, args) = self.solve(it, None)?;
        match self.checker.callable_instance(Rc::new(binding)) {
            ItemId::Judgment(id) => Some((id, args)),
            _ => None,
        }
    }
}

impl Argument {
    /// The type of a value, or of a function's result.
    fn ty(&self) -> Option<Type> {
        match self {
            Argument::Value(value) => Some(value.ty.clone()),
            Argument::Function(function, _) => Some(function.body.ty.clone()),
            Argument::Faulty => None,
        }
    }
}

/// The types of the parameters, if `scheme` is a function's.
fn parameters_in(scheme: &Scheme) -> Option<&[Scheme]> {
    match scheme {
        Scheme::Built(Former::Function, parts) => parts.split_last().map(|(_, it)| it),
        _ => None,
    }
}

/// `scheme`, or its result if it is a function's.
fn result_of(scheme: &Scheme) -> &Scheme {
    match scheme {
        Scheme::Built(Former::Function, parts) => parts.last().unwrap_or(scheme),
        _ => scheme,
    }
}

/// A closure cannot be checked until the types of its parameters are solved.
fn can_check(scheme: &Scheme, solution: &Solution) -> bool {
    parameters_in(scheme).unwrap_or_default().iter().all(|it| it.is_solved(solution))
}
