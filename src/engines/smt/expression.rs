//! Expressions as terms.

use super::arithmetic;
use super::syntax::{Builtin, Operation, Term};
use super::unit::Unit;
use super::writer::{Scope, Writer, signed};
use obligato_core::ir::{
    Arm, Ctor, Expr, ExprKind, FnId, FnOrigin, ListOp, Pattern, Prim, Type, VarId,
};

/// A term this short is repeated, where triggers can see it; a longer one is named by a `let`.
const SHORT: usize = 120;

/// Terms that have been given a name, outermost first.
#[derive(Default)]
struct Lets(Vec<(String, Term)>);

impl Lets {
    fn around(self, body: Term) -> Term {
        self.0.into_iter().rfold(body, |body, (name, value)| value.let_in(name, body))
    }
}

impl Writer<'_> {
    pub fn expr(&mut self, scope: &mut Scope, expr: &Expr) -> Term {
        match &expr.kind {
            // A variable with no value would be a fault of the core. Z3 then rejects the text.
            ExprKind::Var(var) => {
                scope.values.get(var).cloned().unwrap_or_else(|| Term::variable("unbound"))
            }
            ExprKind::Nat(number) => Term::number(*number),
            ExprKind::Atom(name) => self.literal(&expr.ty, name),
            ExprKind::Make(ctor, fields) if self.symbols.is_integer(&expr.ty) => {
                signed(*ctor, self.expr(scope, &fields[0]))
            }
            ExprKind::Make(ctor, fields) => {
                let fields = fields.iter().map(|field| self.stored(scope, field)).collect();
                self.construct(*ctor, &expr.ty, fields)
            }
            ExprKind::Call(id, args) => self.call(scope, *id, args),
            ExprKind::Prim(prim, args) => self.prim(scope, *prim, args, &expr.ty),
            ExprKind::If(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|it| self.expr(scope, it));
                condition.choose(then, otherwise)
            }
            ExprKind::Let(var, value, body) => {
                let (mut lets, value) = (Lets::default(), self.expr(scope, value));
                let value = self.share(&mut lets, &scope.variables[var.index()].name, value);
                scope.set(*var, value);
                lets.around(self.expr(scope, body))
            }
            ExprKind::Match(subject, arms) => self.matching(scope, subject, arms),
        }
    }

    pub fn exprs(&mut self, scope: &mut Scope, exprs: &[Expr]) -> Vec<Term> {
        exprs.iter().map(|expr| self.expr(scope, expr)).collect()
    }

    pub fn stored(&mut self, scope: &mut Scope, expr: &Expr) -> Term {
        let value = self.expr(scope, expr);
        self.store(value, &expr.ty)
    }

    /// Equal sets are compared by their members, so that the solver looks for one that differs.
    pub fn equal(&mut self, scope: &mut Scope, left: &Expr, right: &Expr) -> Term {
        let [left, right] = [left, right].map(|side| {
            let value = self.expr(scope, side);
            match side.ty {
                Type::Set(_) | Type::Map(..) => {
                    self.library(&side.ty, Operation::Members, vec![value])
                }
                _ => value,
            }
        });
        match (left.as_constructor(), right.as_constructor()) {
            _ if self.solves_equations && left == right => Term::truth(true),
            (Some((this, _)), Some((that, _))) if self.solves_equations && this != that => {
                Term::truth(false)
            }
            _ => left.equals(right),
        }
    }

    fn literal(&mut self, ty: &Type, name: &str) -> Term {
        self.need(Unit::Literal(ty.clone(), name.to_owned()));
        Term::apply(self.symbols.literal(ty, name), Vec::new())
    }

    fn call(&mut self, scope: &mut Scope, id: FnId, args: &[Expr]) -> Term {
        let function = &self.calculus[id];
        if let Some(meaning) = arithmetic::meaning(function) {
            let (mut lets, operands) = (Lets::default(), self.exprs(scope, args).into_iter());
            let operands: Vec<Term> =
                operands.map(|it| self.share(&mut lets, "operand", it)).collect();
            return lets.around(meaning(&operands));
        }
        match (&function.origin, args) {
            (FnOrigin::Field(data, index), [whole]) => {
                let value = self.expr(scope, whole);
                self.sort(&whole.ty);
                self.field(&value, Ctor::Data(*data, 0), &whole.ty, *index, &function.result)
            }
            (FnOrigin::List(ListOp::Len), [list]) => self.method(scope, Operation::Len, list, &[]),
            (FnOrigin::List(ListOp::Contains), [list, member @ ..]) => {
                self.method(scope, Operation::Contains, list, member)
            }
            _ => {
                self.need(Unit::Function(id));
                Term::apply(self.symbols.function(id), self.exprs(scope, args))
            }
        }
    }

    /// An operation of the library on `whole` and on values that go inside it.
    pub fn method(
        &mut self,
        scope: &mut Scope,
        operation: Operation,
        whole: &Expr,
        rest: &[Expr],
    ) -> Term {
        let mut args = vec![self.expr(scope, whole)];
        args.extend(rest.iter().map(|arg| self.stored(scope, arg)));
        self.library(&whole.ty, operation, args)
    }

    fn prim(&mut self, scope: &mut Scope, prim: Prim, args: &[Expr], ty: &Type) -> Term {
        let mut builtin = |builtin: Builtin| Term::builtin(builtin, self.exprs(scope, args));
        let method = match prim {
            Prim::Add => return builtin(Builtin::Add),
            Prim::Mul => return builtin(Builtin::Mul),
            Prim::Less => return builtin(Builtin::Less),
            Prim::LessEqual => return builtin(Builtin::LessEqual),
            Prim::Sub => {
                let (difference, mut lets) = (builtin(Builtin::Sub), Lets::default());
                let difference = self.share(&mut lets, "difference", difference);
                let positive = difference.is_positive();
                return lets.around(positive.choose(difference, Term::number(0)));
            }
            Prim::Equal => return self.equal(scope, &args[0], &args[1]),
            Prim::Not => return self.expr(scope, &args[0]).negated(),
            Prim::And => return Term::all(self.exprs(scope, args)),
            Prim::Or => return Term::any(self.exprs(scope, args)),
            Prim::Index => {
                let number = self.exprs(scope, args);
                return self.library(ty, Operation::Index, number);
            }
            Prim::IndexOf => {
                let position = self.method(scope, Operation::Position, &args[0], &[]);
                let stored = self.store(position.clone(), &Type::Nat);
                let some = self.construct(Ctor::Some, ty, vec![stored]);
                return position
                    .is_natural()
                    .choose(some, self.construct(Ctor::None, ty, Vec::new()));
            }
            Prim::Rename => {
                let terms = self.exprs(scope, args);
                return self.library(&args[1].ty, Operation::Rename, terms);
            }
            Prim::SetEmpty | Prim::MapEmpty => {
                return self.library(ty, Operation::Empty, Vec::new());
            }
            Prim::SetContains => Operation::Contains,
            Prim::MapGet => Operation::Get,
            Prim::SetInsert | Prim::MapInsert => Operation::Insert,
            Prim::SetRemove | Prim::MapRemove => Operation::Remove,
            Prim::SetUnion => Operation::Union,
            Prim::SetIntersection => Operation::Intersection,
            Prim::SetDifference => Operation::Difference,
            Prim::SetIsSubset => Operation::Subset,
            Prim::MapKeys => Operation::Keys,
            Prim::Elements => Operation::Elements,
        };
        self.method(scope, method, &args[0], &args[1..])
    }

    /// A short term for `value`. A constructor is not named, so that a match on it simplifies.
    fn share(&mut self, lets: &mut Lets, name: &str, value: Term) -> Term {
        let is_short = |term: &Term| term.width() <= SHORT || term.children().is_empty();
        let is_built =
            value.as_constructor().is_some_and(|(_, fields)| fields.iter().all(is_short));
        if is_short(&value) || is_built {
            return value;
        }
        let name = self.fresh(name);
        lets.0.push((name.clone(), value));
        Term::variable(&name)
    }

    fn matching(&mut self, scope: &mut Scope, subject: &Expr, arms: &[Arm]) -> Term {
        // The option that `IndexOf` gives is never built, so that the solver sees only arithmetic.
        if let ExprKind::Prim(Prim::IndexOf, name) = &subject.kind {
            let position = self.method(scope, Operation::Position, &name[0], &[]);
            let stored = self.store(position.clone(), &Type::Nat);
            let [then, otherwise] =
                [(Ctor::Some, vec![stored]), (Ctor::None, Vec::new())].map(|(ctor, fields)| {
                    let value = self.construct(ctor, &subject.ty, fields);
                    self.arms(scope, value, &subject.ty, arms)
                });
            return position.is_natural().choose(then, otherwise);
        }
        let value = self.expr(scope, subject);
        self.arms(scope, value, &subject.ty, arms)
    }

    fn arms(&mut self, scope: &mut Scope, value: Term, ty: &Type, arms: &[Arm]) -> Term {
        let mut lets = Lets::default();
        let value = self.share(&mut lets, "subject", value);
        self.sort(ty);
        let mut branches = Vec::new();
        let built = value.as_constructor().map(|it| it.0);
        let is_ruled_out = |arm: &Arm| matches!((&arm.pattern, built), (Pattern::Ctor(ctor, _), Some(built)) if *ctor != built);
        for arm in arms.iter().filter(|arm| !is_ruled_out(arm)) {
            let mut bound = Vec::new();
            let test = self.pattern(&arm.pattern, &value, ty, &mut bound);
            if test.is(false) {
                continue;
            }
            bound.into_iter().for_each(|(var, value)| scope.set(var, value));
            let certain = test.is(true);
            branches.push((test, self.expr(scope, &arm.body)));
            if certain {
                break;
            }
        }
        // The arms are complete, so the last that can match needs no test.
        let last = branches.pop().map_or_else(|| Term::variable("incomplete"), |it| it.1);
        lets.around(branches.into_iter().rfold(last, |rest, (test, body)| test.choose(body, rest)))
    }

    /// Whether `value` matches; and, in `bound`, what the variables then are.
    fn pattern(
        &mut self,
        pattern: &Pattern,
        value: &Term,
        ty: &Type,
        bound: &mut Vec<(VarId, Term)>,
    ) -> Term {
        match pattern {
            Pattern::Any => Term::truth(true),
            Pattern::Bind(var) => {
                bound.push((*var, value.clone()));
                Term::truth(true)
            }
            Pattern::Ctor(ctor, fields) => {
                let mut tests = vec![self.is_built_by(value, *ctor, ty)];
                if tests[0].is(false) {
                    return Term::truth(false);
                }
                let types = self.calculus.field_types(*ctor, ty);
                for (index, (field, field_type)) in fields.iter().zip(&types).enumerate() {
                    if *field != Pattern::Any {
                        let part = self.field(value, *ctor, ty, index, field_type);
                        tests.push(self.pattern(field, &part, field_type, bound));
                    }
                }
                Term::all(tests)
            }
            Pattern::Or(alternatives) => {
                let (mut tests, mut merged) = (Vec::new(), Vec::<(VarId, Term)>::new());
                for alternative in alternatives.iter().rev() {
                    let mut own = Vec::new();
                    let test = self.pattern(alternative, value, ty, &mut own);
                    for (var, part) in own.into_iter().filter(|_| !test.is(false)) {
                        match merged.iter_mut().find(|it| it.0 == var) {
                            Some((_, later)) => *later = test.clone().choose(part, later.clone()),
                            None => merged.push((var, part)),
                        }
                    }
                    tests.push(test);
                }
                bound.extend(merged);
                Term::any(tests.into_iter().rev())
            }
        }
    }
}
