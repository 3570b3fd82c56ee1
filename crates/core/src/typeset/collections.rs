//! Lists, sets and maps.

use super::Typesetter;
use super::phrase::say;
use super::term::{Level, Term, bracket, call};
use crate::ir::Associativity::{Left, Neither};
use crate::ir::{Ctor, Expr, ExprKind, FnOrigin, ListOp, Pattern, Prim, Type};

/// Whether two keys differ whatever their variables are.
fn differ(left: &Expr, right: &Expr) -> bool {
    match (&left.kind, &right.kind) {
        (ExprKind::Nat(a), ExprKind::Nat(b)) => a != b,
        (ExprKind::Atom(a), ExprKind::Atom(b)) => a != b,
        (ExprKind::Make(a, these), ExprKind::Make(b, those)) => {
            a != b || these.iter().zip(those).any(|(this, that)| differ(this, that))
        }
        _ => false,
    }
}

/// What a chain of `insert`s starts from, and the arguments of each, the innermost first.
fn insertions(mut expr: &Expr) -> (&Expr, Vec<&[Expr]>) {
    let mut inserted = Vec::new();
    while let ExprKind::Prim(Prim::SetInsert | Prim::MapInsert, arguments) = &expr.kind {
        inserted.push(&arguments[1..]);
        expr = &arguments[0];
    }
    inserted.reverse();
    (expr, inserted)
}

impl Typesetter<'_> {
    /// The operation on lists that `expr` applies, and its arguments.
    pub(super) fn list_op<'e>(&self, expr: &'e Expr) -> Option<(ListOp, &'e [Expr])> {
        let ExprKind::Call(function, arguments) = &expr.kind else { return None };
        match self.calculus[*function].origin {
            FnOrigin::List(op) => Some((op, arguments)),
            _ => None,
        }
    }

    /// The members of a list and the lists spliced into it, the latter marked `true`.
    pub(super) fn segments<'e>(&self, list: &'e Expr) -> Vec<(&'e Expr, bool)> {
        let (mut found, mut pending) = (Vec::new(), vec![list]);
        while let Some(list) = pending.pop() {
            match (&list.kind, self.list_op(list)) {
                (ExprKind::Make(Ctor::Nil, _), _) => {}
                (ExprKind::Make(Ctor::Cons, fields), _) => {
                    found.push((&fields[0], false));
                    pending.push(&fields[1]);
                }
                (_, Some((ListOp::Append, parts))) => pending.extend(parts.iter().rev()),
                _ => found.push((list, true)),
            }
        }
        found
    }

    pub(super) fn list_expr(&self, list: &Expr) -> Term {
        let member = |(expr, is_run)| match is_run {
            true => self.run(Some(self.expr_term(expr))),
            false => self.expr_term(expr),
        };
        self.list_of(self.segments(list).into_iter().map(member).collect())
    }

    pub(super) fn list_pattern(&self, mut pattern: &Pattern, ty: &Type) -> Term {
        let (member, mut members) = (ty.element().unwrap_or(Type::Bool), Vec::new());
        while let Pattern::Ctor(Ctor::Cons, fields) = pattern {
            members.push(self.pattern_term(&fields[0], &member));
            pattern = &fields[1];
        }
        match pattern {
            Pattern::Ctor(Ctor::Nil, _) => {}
            Pattern::Any => members.push(self.run(None)),
            rest => members.push(self.run(Some(self.pattern_term(rest, ty)))),
        }
        self.list_of(members)
    }

    /// Several members of a list.
    pub(super) fn run(&self, of: Option<Term>) -> Term {
        let of = of.map(|it| it.at(Level::Closed)).unwrap_or_default();
        Term::closed(if self.is_dsl() { say("..").then(of) } else { of.say("…") })
    }

    pub(super) fn list_of(&self, members: Vec<Term>) -> Term {
        self.written_out("[", members, "]")
    }

    fn written_out(&self, open: &str, members: Vec<Term>, close: &str) -> Term {
        let kept = (!self.is_dsl()).then(|| members.clone());
        Term { members: kept, ..Term::closed(bracket(open, members, close)) }
    }

    /// A set or a map with these members or entries.
    fn literal(&self, ty: &Type, members: Vec<Term>) -> Term {
        let name = if matches!(ty, Type::Set(_)) { "Set" } else { "Map" };
        match (self.is_dsl(), members.is_empty()) {
            (true, true) => Term::closed(call(&format!("{name}::new"), members)),
            (true, false) => {
                Term::closed(call(&format!("{name}::from"), vec![self.list_of(members)]))
            }
            (false, true) => Term { members: Some(members), ..Term::closed(say("∅")) },
            (false, false) => self.written_out("{", members, "}"),
        }
    }

    /// A member of a set, or a key and its value.
    fn inserted(&self, parts: &[Expr]) -> Term {
        match parts {
            [member] => self.expr_term(member),
            [key, value] if !self.is_dsl() => {
                let value = self.expr_term(value).listed();
                Term::closed(self.expr_term(key).listed().say(" ↦ ").then(value))
            }
            _ => Term::closed(bracket("(", self.expr_terms(parts), ")")),
        }
    }

    fn insertion(&self, whole: &Expr) -> Term {
        let (start, mut inserted) = insertions(whole);
        let is_set = matches!(whole.ty, Type::Set(_));
        let from_empty = matches!(start.kind, ExprKind::Prim(Prim::SetEmpty | Prim::MapEmpty, _));
        // The last insertion wins, but the first entry of a literal does. Only the keys of a value
        // are in order already.
        let is_in_order = |inserted: &[&[Expr]]| {
            let mut keys = inserted.iter().map(|it| &it[0]).enumerate();
            keys.all(|(at, key)| {
                inserted[..at].iter().all(|it| it[0].span <= key.span && differ(&it[0], key))
            })
        };
        if from_empty && !is_set && !is_in_order(&inserted) {
            inserted.reverse();
        }
        let members = || inserted.iter().map(|it| self.inserted(it)).collect::<Vec<_>>();
        if from_empty {
            return self.literal(&whole.ty, members());
        }
        let start = self.expr_term(start);
        match (self.is_dsl(), is_set) {
            (true, _) => {
                inserted.iter().fold(start, |to, it| to.method("insert", self.expr_terms(it)))
            }
            (false, true) => {
                start.infix(" ∪ ", Level::Sum, Left, self.literal(&whole.ty, members()))
            }
            (false, false) => members().into_iter().fold(start, |to, entry| {
                Term::closed(to.at(Level::Closed).then(bracket("[", vec![entry], "]")))
            }),
        }
    }

    /// In notation only: `m(k)` for `m.get(k)`, to be compared with what is inside a `Some`.
    pub(super) fn entry(&self, expr: &Expr) -> Option<Term> {
        let arguments = match (&expr.kind, self.list_op(expr)) {
            _ if self.is_dsl() => return None,
            (ExprKind::Prim(Prim::MapGet, arguments), _) => arguments,
            (_, Some((ListOp::Get | ListOp::Lookup, arguments))) => arguments,
            _ => return None,
        };
        let key = bracket("(", self.expr_terms(&arguments[1..]), ")");
        Some(Term::closed(self.expr_term(&arguments[0]).at(Level::Closed).then(key)))
    }

    /// In notation only: the two sides of a test that is written with `∈`.
    pub(super) fn membership(&self, expr: &Expr) -> Option<(Term, Term)> {
        let sides = |it: &[Expr]| Some((self.expr_term(&it[1]), self.expr_term(&it[0])));
        match (&expr.kind, self.list_op(expr)) {
            _ if self.is_dsl() => None,
            (ExprKind::Prim(Prim::SetContains, arguments), _) => sides(arguments),
            (_, Some((ListOp::Contains, arguments))) => sides(arguments),
            _ => self
                .confinement(expr)
                .map(|(term, sort)| (self.expr_term(term), Term::closed(sort))),
        }
    }

    pub(super) fn collection_primitive(
        &self,
        whole: &Expr,
        prim: Prim,
        arguments: &[Expr],
    ) -> Term {
        let (name, operator) = match prim {
            Prim::SetEmpty | Prim::MapEmpty | Prim::SetInsert | Prim::MapInsert => {
                return self.insertion(whole);
            }
            Prim::SetContains => return self.containment(whole, arguments),
            Prim::SetUnion => ("union", Some((" ∪ ", Level::Sum, Left))),
            Prim::SetIntersection => ("intersection", Some((" ∩ ", Level::Product, Left))),
            Prim::SetDifference => ("difference", Some((" ∖ ", Level::Sum, Left))),
            Prim::SetIsSubset => ("is_subset", Some((" ⊆ ", Level::Relation, Neither))),
            Prim::SetRemove | Prim::MapRemove => ("remove", Some((" ∖ ", Level::Sum, Left))),
            Prim::MapGet => ("get", None),
            Prim::MapKeys if self.is_dsl() => ("keys", None),
            Prim::MapKeys => return Term::closed(call("dom", self.expr_terms(arguments))),
            _ => return self.expr_term(&arguments[0]),
        };
        let (subject, rest) = (self.expr_term(&arguments[0]), self.expr_terms(&arguments[1..]));
        match operator.filter(|_| !self.is_dsl()) {
            Some((operator, level, side)) if name == "remove" => {
                subject.infix(operator, level, side, Term::closed(bracket("{", rest, "}")))
            }
            Some((operator, level, side)) => rest
                .into_iter()
                .fold(subject, |left, right| left.infix(operator, level, side, right)),
            None => subject.method(name, rest),
        }
    }

    fn containment(&self, whole: &Expr, arguments: &[Expr]) -> Term {
        if let Some((member, collection)) = self.membership(whole) {
            return member.relation(" ∈ ", collection);
        }
        let member = self.expr_terms(&arguments[1..]);
        match (&arguments[0].kind, self.names_in(&arguments[0])) {
            (_, Some((is_free, term))) => {
                let arguments = member.into_iter().chain([self.expr_term(term)]).collect();
                Term::closed(call(if is_free { "is_free" } else { "occurs" }, arguments))
            }
            (ExprKind::Prim(Prim::MapKeys, map), _) => {
                self.expr_term(&map[0]).method("contains_key", member)
            }
            _ => self.expr_term(&arguments[0]).method("contains", member),
        }
    }

    pub(super) fn list_operation(&self, whole: &Expr, op: ListOp, arguments: &[Expr]) -> Term {
        let name = match op {
            ListOp::Append => return self.list_expr(whole),
            ListOp::Contains => return self.containment(whole, arguments),
            ListOp::ToSet | ListOp::ToMap => return self.conversion(&whole.ty, &arguments[0]),
            ListOp::Len if !self.is_dsl() => {
                return Term::closed(say("|").then(self.expr(&arguments[0])).say("|"));
            }
            ListOp::Len => "len",
            ListOp::Get => "get",
            ListOp::Reverse => "reverse",
            ListOp::Remove => "remove",
            ListOp::Zip => "zip",
            ListOp::Lookup => "lookup",
        };
        self.expr_term(&arguments[0]).method(name, self.expr_terms(&arguments[1..]))
    }

    /// The set or the map of `list`.
    fn conversion(&self, ty: &Type, list: &Expr) -> Term {
        let is_substitution = matches!(&list.kind, ExprKind::Call(id, arguments)
            if matches!(self.calculus[*id].origin, FnOrigin::Subst(_))
                && matches!(arguments[0].kind, ExprKind::Prim(Prim::Elements, _)));
        if is_substitution || self.names_in(list).is_some() {
            return self.expr_term(list);
        }
        if let Some(comprehension) = self.collected(list) {
            return comprehension;
        }
        let is_set = matches!(ty, Type::Set(_));
        let segments = self.segments(list);
        if segments.iter().any(|(_, is_run)| *is_run) {
            let (set, map) = self.pick(("Set::from", "Map::from"), ("set", "map"));
            return Term::closed(call(if is_set { set } else { map }, vec![self.expr_term(list)]));
        }
        let member = |(expr, _): (&Expr, bool)| match &expr.kind {
            ExprKind::Make(Ctor::Tuple, entry) if !is_set => self.inserted(entry),
            _ => self.expr_term(expr),
        };
        self.literal(ty, segments.into_iter().map(member).collect())
    }
}
