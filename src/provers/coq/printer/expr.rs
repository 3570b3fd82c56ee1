//! Expressions as Gallina.

use super::names::Names;
use super::scope::Scope;
use crate::provers::common::matching;
use crate::provers::coq::syntax::{Operator, Pattern, Term};
use obligato_core::ir::{
    Ctor, Expr, ExprKind, FnId, FnOrigin, Function, ListOp, Loop, LoopKind, Prim, Type, VarId,
    split_atom,
};

impl<'a> Scope<'a> {
    pub fn expr(&mut self, expr: &Expr) -> Term {
        if let Some(term) = self.nominal_expr(expr) {
            return term;
        }
        match &expr.kind {
            ExprKind::Var(var) => self.value(*var),
            ExprKind::Nat(number) => Term::number(*number),
            ExprKind::Atom(name) => {
                let (stem, primes) = split_atom(name);
                Term::apply("Atom", [Term::string(stem), Term::number(primes as u64)])
            }
            ExprKind::Make(Ctor::Cons, _) => self.list(expr),
            ExprKind::Make(ctor, fields) => self.literal(expr).unwrap_or_else(|| {
                let fields = self.exprs(fields);
                self.names.construct(*ctor, &fields)
            }),
            ExprKind::Call(function, args) => self.call(*function, args, expr),
            ExprKind::Prim(prim, args) => self.prim(*prim, args, expr),
            ExprKind::If(parts) => {
                // `measures` puts tests of its own around the calls.
                if let ExprKind::Prim(Prim::Less | Prim::Or, _) = parts[0].kind
                    && let Some(call) = self.calculus.guarded_call(expr)
                {
                    return self.expr(call);
                }
                let [condition, yes, no] = parts.each_ref().map(|part| self.expr(part));
                Term::conditional(condition, yes, no)
            }
            ExprKind::Let(var, value, body) => {
                let value = self.typed_expr(value);
                self.nested(|scope| {
                    Term::let_in(Pattern::Variable(scope.bind(*var)), value, scope.expr(body))
                })
            }
            ExprKind::Match(subject, arms) => {
                let outer = self.by_tests;
                self.by_tests = outer.or_else(|| Some(matching::needs_tests(self.calculus, expr)));
                let term = self.matching(subject, arms);
                self.by_tests = outer;
                term
            }
        }
    }

    pub fn exprs(&mut self, exprs: &[Expr]) -> Vec<Term> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// For a place that says nothing about its type.
    pub fn typed_expr(&mut self, expr: &Expr) -> Term {
        let term = self.expr(expr);
        self.pinned(term, &expr.ty)
    }

    /// Two sides of one type.
    pub fn sides(&mut self, left: &Expr, right: &Expr) -> (Term, Term) {
        let (left, other) = (self.expr(left), self.expr(right));
        (if other.is_typed { left } else { self.pinned(left, &right.ty) }, other)
    }

    pub(super) fn compare(&mut self, left: &Expr, operator: Operator, right: &Expr) -> Term {
        let (left, right) = self.sides(left, right);
        left.infix(operator, right)
    }

    fn list(&mut self, mut list: &Expr) -> Term {
        let mut members = Vec::new();
        while let ExprKind::Make(Ctor::Cons, parts) = &list.kind {
            members.push(self.expr(&parts[0]));
            list = &parts[1];
        }
        if let ExprKind::Make(Ctor::Nil, _) = list.kind {
            return Term::list(members);
        }
        let tail = self.expr(list);
        let is_typed = tail.is_typed || members.iter().any(|member| member.is_typed);
        members
            .into_iter()
            .rfold(tail, |tail, head| head.infix(Operator::Cons, tail))
            .typed_if(is_typed)
    }

    fn call(&mut self, id: FnId, args: &[Expr], site: &Expr) -> Term {
        let function = &self.calculus[id];
        if let FnOrigin::Builtin(operation) = function.origin
            && let Some(term) = self.builtin(operation, args)
        {
            return term;
        }
        match &function.origin {
            FnOrigin::List(op) => self.list_operation(*op, args),
            FnOrigin::Loop(closure) => self.inline(function, closure, args),
            _ => {
                let args = self.exprs(args);
                let within =
                    self.recursion.and_then(|it| it.call(self.calculus, self.names, site, &args));
                within.unwrap_or_else(|| Term::apply(self.names.function(id), args))
            }
        }
    }

    fn list_operation(&mut self, op: ListOp, args: &[Expr]) -> Term {
        if let (ListOp::Append, [front, back]) = (op, args) {
            return self.compare(front, Operator::Append, back);
        }
        let mut args: Vec<Term> = args.iter().map(|arg| self.typed_expr(arg)).collect();
        if matches!(op, ListOp::Contains | ListOp::Remove | ListOp::Lookup) {
            args.reverse();
        }
        let head = match op {
            ListOp::Append => "app",
            ListOp::Len => "length",
            ListOp::Contains => "list_mem",
            ListOp::Get => "nth_error",
            ListOp::Reverse => "rev",
            ListOp::Remove => "list_remove",
            ListOp::Zip => "combine",
            ListOp::Lookup => "list_lookup",
            ListOp::ToSet => "set_of",
            ListOp::ToMap => "map_of",
        };
        Term::apply(head, &args)
    }

    /// A method with a closure, as the standard library's function of a `fun`.
    fn inline(&mut self, function: &'a Function, closure: &Loop, args: &[Expr]) -> Term {
        let args: Vec<Term> = args.iter().map(|arg| self.typed_expr(arg)).collect();
        let mut values: Vec<Option<Term>> = args.iter().cloned().map(Some).collect();
        values.resize(function.variables.len(), None);
        let outer_values = std::mem::replace(&mut self.values, values);
        let outer_variables = std::mem::replace(&mut self.variables, &function.variables);
        let is_fold = closure.kind == LoopKind::Fold;
        let lambda = self.nested(|scope| {
            let bound: Vec<VarId> =
                is_fold.then_some(VarId(1)).into_iter().chain([closure.member]).collect();
            scope.bind_all(&bound);
            Term::fun(scope.binders(bound), scope.typed_expr(&closure.body))
        });
        (self.values, self.variables) = (outer_values, outer_variables);
        let head = match closure.kind {
            LoopKind::All => "forallb",
            LoopKind::Any => "existsb",
            LoopKind::Map => "map",
            LoopKind::Filter => "filter",
            LoopKind::FlatMap => "flat_map",
            LoopKind::Fold => "fold_left",
        };
        Term::apply(head, [&lambda].into_iter().chain(&args[..1 + usize::from(is_fold)]))
    }

    fn prim(&mut self, prim: Prim, args: &[Expr], whole: &Expr) -> Term {
        if let (Prim::Equal, [left, right]) = (prim, args) {
            return self.compare(left, Operator::Eqb, right);
        }
        let terms: Vec<Term> = args.iter().map(|arg| self.typed_expr(arg)).collect();
        let infix = |operator| terms[0].clone().infix(operator, terms[1].clone());
        let as_given = |head: &str| Term::apply(head, &terms);
        let collection_last = |head: &str| Term::apply(head, terms[1..].iter().chain(&terms[..1]));
        match prim {
            // A sum that was never written is a successor that lowering or induction has built.
            Prim::Add if args[1].kind == ExprKind::Nat(1) && args[1].span == whole.span => {
                Term::apply("S", &terms[..1])
            }
            Prim::Equal => infix(Operator::Eqb),
            Prim::Not => as_given("negb"),
            Prim::And => infix(Operator::Andb),
            Prim::Or => infix(Operator::Orb),
            Prim::Add => infix(Operator::Add),
            Prim::Sub => infix(Operator::Sub),
            Prim::Mul => infix(Operator::Mul),
            Prim::Less => infix(Operator::Ltb),
            Prim::LessEqual => infix(Operator::Leb),
            // These stand only in operations that `nominal` prints in place.
            Prim::Index | Prim::IndexOf => Term::hole(),
            Prim::Rename => as_given("rename_atom"),
            Prim::SetEmpty => Term::name("set_empty").typed_if(false),
            Prim::SetInsert => collection_last("set_add"),
            Prim::SetRemove => collection_last("set_remove"),
            Prim::SetContains => collection_last("set_mem"),
            Prim::SetUnion => as_given("set_union"),
            Prim::SetIntersection => as_given("set_inter"),
            Prim::SetDifference => as_given("set_diff"),
            Prim::SetIsSubset => as_given("set_subset"),
            Prim::MapEmpty => Term::name("map_empty").typed_if(false),
            Prim::MapInsert => collection_last("map_put"),
            Prim::MapRemove => collection_last("map_remove"),
            Prim::MapGet => collection_last("map_get"),
            Prim::MapKeys => as_given("map_keys"),
            Prim::Elements if matches!(args[0].ty, Type::Set(_)) => as_given("set_elements"),
            Prim::Elements => as_given("map_entries"),
        }
    }
}

impl Names {
    /// A constructor and its fields.
    pub fn construct(&self, ctor: Ctor, fields: &[Term]) -> Term {
        match (ctor, fields) {
            (Ctor::Tuple, _) => Term::tuple(fields.to_vec()),
            (Ctor::Cons, [head, tail]) => head.clone().infix(Operator::Cons, tail.clone()),
            (Ctor::Zero, _) => Term::number(0),
            (Ctor::None | Ctor::Nil, _) => Term::name(self.constructor(ctor)).typed_if(false),
            (Ctor::Some, [inner]) => Term::apply("Some", fields).typed_if(inner.is_typed),
            _ => Term::apply(self.constructor(ctor), fields),
        }
    }
}
