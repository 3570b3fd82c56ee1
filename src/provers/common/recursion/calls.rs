//! Finds the calls within a group of functions, and which part of a parameter each passes on.
//!
//! It sees no more than a syntactic check of termination does: parts are reached by patterns,
//! fields, `let`, and the closure of a loop, which is printed in place.

use obligato_core::ir::{
    Arm, Body, Calculus, Ctor, Expr, ExprKind, FnId, FnOrigin, LoopKind, Pattern, Type,
};
use rustc_hash::FxHashMap;

/// How a value relates to a parameter of the caller.
#[derive(Clone, Copy)]
pub struct Descent {
    parameter: usize,
    /// It is a part of the parameter, and not all of it.
    is_proper: bool,
    /// The way to it leads through a constructor of a declared type.
    pub enters_data: bool,
}

impl Descent {
    /// One step into a value of `ty`.
    fn deeper(self, ty: &Type) -> Descent {
        let enters_data = self.enters_data || matches!(ty, Type::Data(_));
        Descent { parameter: self.parameter, is_proper: true, enters_data }
    }
}

#[derive(Clone, Copy)]
pub struct Call {
    pub caller: FnId,
    pub callee: FnId,
    /// The first of the caller's decreasing parameters that shrinks; `None` if none does.
    pub shrinks: Option<usize>,
    /// It passes on the caller's decreasing parameter or a part of it.
    pub descent: Option<Descent>,
}

#[derive(Default)]
pub struct Calls {
    all: Vec<Call>,
    /// By the address of the expression, which only serves as its identity.
    by_site: FxHashMap<*const Expr, Call>,
}

impl Calls {
    pub fn within(calculus: &Calculus, group: &[FnId]) -> Calls {
        let mut calls = Calls::default();
        for &caller in group {
            let function = &calculus[caller];
            let Body::Expr(body) = &function.body else { continue };
            let whole = |parameter| Descent { parameter, is_proper: false, enters_data: false };
            let mut variables: Vec<_> = (0..function.arity).map(whole).map(Some).collect();
            variables.resize(function.variables.len(), None);
            Walk { calculus, group, caller, variables, calls: &mut calls }.expr(body);
        }
        calls
    }

    pub fn all(&self) -> &[Call] {
        &self.all
    }

    /// The call that an expression of the calculus makes within the group, if it makes one.
    pub fn at(&self, site: &Expr) -> Option<&Call> {
        self.by_site.get(&std::ptr::from_ref(site))
    }
}

struct Walk<'a> {
    calculus: &'a Calculus,
    group: &'a [FnId],
    caller: FnId,
    variables: Vec<Option<Descent>>,
    calls: &'a mut Calls,
}

impl Walk<'_> {
    fn expr(&mut self, expr: &Expr) -> Option<Descent> {
        let parts: &[Expr] = match &expr.kind {
            ExprKind::Var(var) => return self.variables[var.index()],
            ExprKind::Let(var, value, body) => {
                self.variables[var.index()] = self.expr(value);
                return self.expr(body);
            }
            ExprKind::Match(subject, arms) => return self.matching(subject, arms),
            ExprKind::Call(callee, args) => return self.call(expr, *callee, args),
            ExprKind::Make(_, parts) | ExprKind::Prim(_, parts) => parts,
            ExprKind::If(parts) => &parts[..],
            ExprKind::Nat(_) | ExprKind::Atom(_) => &[],
        };
        for part in parts {
            self.expr(part);
        }
        None
    }

    fn call(&mut self, site: &Expr, callee: FnId, args: &[Expr]) -> Option<Descent> {
        let function = &self.calculus[callee];
        let mut passed: Vec<Option<Descent>> = args.iter().map(|arg| self.expr(arg)).collect();
        let part_of_first = || Some(passed.first().copied()??.deeper(&args[0].ty));
        match &function.origin {
            FnOrigin::Field(..) => return part_of_first(),
            FnOrigin::Loop(closure) => {
                let member = part_of_first();
                passed.resize(function.variables.len(), None);
                passed[closure.member.index()] = member;
                if closure.kind == LoopKind::Fold {
                    passed[1] = None;
                }
                let outer = std::mem::replace(&mut self.variables, passed);
                self.expr(&closure.body);
                self.variables = outer;
            }
            _ if self.group.contains(&callee) => {
                let levels = self.calculus[self.caller].decreasing.iter().zip(&function.decreasing);
                let levels: Vec<Option<Descent>> =
                    levels.map(|(own, at)| passed[*at].filter(|it| it.parameter == *own)).collect();
                let shrinks = levels.iter().position(|it| it.is_some_and(|it| it.is_proper));
                let descent = levels.get(shrinks.unwrap_or(0)).copied().flatten();
                let call = Call { caller: self.caller, callee, shrinks, descent };
                self.calls.all.push(call);
                self.calls.by_site.insert(site, call);
            }
            _ => {}
        }
        None
    }

    /// A match on a tuple that is written out is one on its components.
    fn matching(&mut self, subject: &Expr, arms: &[Arm]) -> Option<Descent> {
        let (components, whole) = match &subject.kind {
            ExprKind::Make(Ctor::Tuple, parts) => {
                (parts.iter().map(|it| self.expr(it)).collect(), None)
            }
            _ => (Vec::new(), self.expr(subject)),
        };
        let mut result = None;
        for arm in arms {
            arm.pattern.variables().iter().for_each(|var| self.variables[var.index()] = None);
            self.bind(&arm.pattern, &subject.ty, whole, &components);
            result = self.expr(&arm.body);
        }
        result.filter(|_| arms.len() == 1 && components.is_empty())
    }

    fn bind(
        &mut self,
        pattern: &Pattern,
        ty: &Type,
        whole: Option<Descent>,
        components: &[Option<Descent>],
    ) {
        match pattern {
            Pattern::Any => {}
            // Over several alternatives, a variable enters a declared type if it ever does.
            Pattern::Bind(var) => {
                let known = &mut self.variables[var.index()];
                let entered = known.is_some_and(|it| it.enters_data);
                *known = whole.map(|it| Descent { enters_data: it.enters_data || entered, ..it });
            }
            Pattern::Or(alternatives) => {
                alternatives.iter().for_each(|it| self.bind(it, ty, whole, components));
            }
            Pattern::Ctor(ctor, fields) => {
                let types = self.calculus.field_types(*ctor, ty);
                for (at, (field, field_ty)) in fields.iter().zip(&types).enumerate() {
                    let part = components.get(at).copied().unwrap_or(whole.map(|it| it.deeper(ty)));
                    self.bind(field, field_ty, part, &[]);
                }
            }
        }
    }
}
