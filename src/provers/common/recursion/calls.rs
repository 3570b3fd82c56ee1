//! Finds the calls within a group of functions, and which part of a parameter each passes on.
//!
//! It sees no more than a syntactic check of termination does: parts are reached by patterns,
//! fields, `let`, and the closure of a loop, which is printed in place.

use super::member::Member;
use crate::provers::common::inversion::{Conjunction, Inversion};
use obligato_core::ir::{
    Arm, Body, Calculus, Ctor, Expr, ExprKind, FnId, FnOrigin, Formula, FormulaKind, JudgmentId,
    LoopKind, Pattern, Type,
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
    pub caller: Member,
    pub callee: Member,
    /// The first of the caller's decreasing parameters that shrinks; `None` if none does.
    pub shrinks: Option<usize>,
    /// It passes on the caller's decreasing parameter or a part of it.
    pub descent: Option<Descent>,
}

#[derive(Default)]
pub struct Calls {
    all: Vec<Call>,
    /// By the address of the expression or formula, which only serves as its identity.
    by_site: FxHashMap<*const (), Call>,
    /// For a `for` over a part of the decreasing parameter, which of its lists that is.
    leading: FxHashMap<*const Formula, usize>,
}

impl Calls {
    pub fn within(calculus: &Calculus, group: &[Member]) -> Calls {
        let mut calls = Calls::default();
        for &caller in group {
            let whole =
                |parameter| Some(Descent { parameter, is_proper: false, enters_data: false });
            let variables = (0..caller.parameters(calculus).len()).map(whole).collect();
            let mut walk = Walk { calculus, group, caller, variables, calls: &mut calls };
            match caller {
                Member::Function(id) => {
                    let Body::Expr(body) = &calculus[id].body else { continue };
                    walk.variables.resize(calculus[id].variables.len(), None);
                    walk.expr(body);
                }
                Member::Predicate(id) => {
                    let Some(definition) = calculus[id].definition() else { continue };
                    walk.variables.resize(definition.variables.len(), None);
                    walk.formula(&definition.formula);
                }
            }
        }
        calls
    }

    pub fn all(&self) -> &[Call] {
        &self.all
    }

    /// The call that an expression or a formula of the calculus makes within the group, if any.
    pub fn at<T>(&self, site: &T) -> Option<&Call> {
        self.by_site.get(&std::ptr::from_ref(site).cast())
    }

    /// The list of a `for` that the recursion goes through.
    pub fn leading_list(&self, each: &Formula) -> Option<usize> {
        self.leading.get(&std::ptr::from_ref(each)).copied()
    }
}

struct Walk<'a> {
    calculus: &'a Calculus,
    group: &'a [Member],
    caller: Member,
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
            _ => self.note(site, Member::Function(callee), &passed),
        }
        None
    }

    fn note<T>(&mut self, site: &T, callee: Member, passed: &[Option<Descent>]) {
        if !self.group.contains(&callee) {
            return;
        }
        let levels =
            self.caller.decreasing(self.calculus).iter().zip(callee.decreasing(self.calculus));
        let levels: Vec<Option<Descent>> =
            levels.map(|(own, at)| passed[*at].filter(|it| it.parameter == *own)).collect();
        let shrinks = levels.iter().position(|it| it.is_some_and(|it| it.is_proper));
        let descent = levels.get(shrinks.unwrap_or(0)).copied().flatten();
        let call = Call { caller: self.caller, callee, shrinks, descent };
        self.calls.all.push(call);
        self.calls.by_site.insert(std::ptr::from_ref(site).cast(), call);
    }

    fn formula(&mut self, formula: &Formula) {
        if let Some(inversion) = Inversion::of(self.calculus, formula, &self.predicates()) {
            return self.inversion(&inversion);
        }
        let parts: Vec<_> = formula.expressions().into_iter().map(|it| self.expr(it)).collect();
        match &formula.kind {
            FormulaKind::Judge(id, _) => self.note(formula, Member::Predicate(*id), &parts),
            FormulaKind::Each(lists, _) if lists.len() <= 2 => {
                let decreasing = self.caller.decreasing(self.calculus);
                let is_part =
                    |it: &Option<Descent>| it.is_some_and(|it| decreasing == [it.parameter]);
                if let Some(at) = parts.iter().position(is_part) {
                    let (member, list) = &lists[at];
                    self.variables[member.index()] = parts[at].map(|it| it.deeper(&list.ty));
                    self.calls.leading.insert(formula, at);
                }
            }
            _ => {}
        }
        formula.children().into_iter().for_each(|it| self.formula(it));
    }

    fn inversion(&mut self, inversion: &Inversion) {
        let (components, whole) = self.subject(inversion.subject);
        for (pattern, rest) in &inversion.arms {
            self.bind(pattern, &inversion.subject.ty, whole, &components);
            self.conjunction(rest);
        }
    }

    fn conjunction(&mut self, conjunction: &Conjunction) {
        match conjunction.inverted(self.calculus, &self.predicates()) {
            Some(inversion) => self.inversion(&inversion),
            None => conjunction.parts.iter().for_each(|it| self.formula(it)),
        }
    }

    fn predicates(&self) -> Vec<JudgmentId> {
        self.group.iter().filter_map(|it| it.predicate()).collect()
    }

    /// A match on a tuple that is written out is one on its components.
    fn subject(&mut self, subject: &Expr) -> (Vec<Option<Descent>>, Option<Descent>) {
        match &subject.kind {
            ExprKind::Make(Ctor::Tuple, parts) => {
                (parts.iter().map(|it| self.expr(it)).collect(), None)
            }
            _ => (Vec::new(), self.expr(subject)),
        }
    }

    fn matching(&mut self, subject: &Expr, arms: &[Arm]) -> Option<Descent> {
        let (components, whole) = self.subject(subject);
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
