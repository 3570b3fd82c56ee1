//! Calls, by what the function came from.

use super::Typesetter;
use super::forms::{applied, named, star, template};
use super::phrase::{Phrase, Role, Target, say};
use super::term::{Level, Term, bracket, call};
use crate::ir::{
    Algebra, Associativity, Ctor, Expr, ExprKind, FnId, FnOrigin, ListOp, Nominal, Operation, Prim,
};

impl Typesetter<'_> {
    pub(super) fn call(&self, whole: &Expr, id: FnId, arguments: &[Expr]) -> Term {
        if let Some((term, sort)) = self.confinement(whole) {
            return self.expr_term(term).relation(self.pick(" is ", " ∈ "), Term::closed(sort));
        }
        if let Some((is_free, term)) = self.names_in(whole) {
            let name = if is_free { self.pick("free", "fv") } else { "names" };
            return Term::closed(call(name, vec![self.expr_term(term)]));
        }
        match (&self.calculus[id].origin, arguments) {
            (FnOrigin::Operation(_, operation), _) => self.operation(id, *operation, arguments),
            (FnOrigin::Nominal(Nominal::Construct(ctor)), _) => {
                self.expr_term(&Expr::make(*ctor, arguments.to_vec(), &whole.ty, whole.span))
            }
            (FnOrigin::Plug(_), [context, term]) => {
                let parts = vec![self.expr_term(context).at(Level::Closed), self.expr(term)];
                Term::closed(Phrase::form(Target::Function(id), template("#[#]"), parts))
            }
            (FnOrigin::Field(data, index), [subject]) => {
                let field = &self.calculus[*data].constructors[0].fields[*index];
                let label = field.name.clone().unwrap_or_else(|| index.to_string());
                self.projection(subject, self.name(Role::Function, &label))
            }
            (FnOrigin::List(op), _) => self.list_operation(whole, *op, arguments),
            (FnOrigin::Builtin(op), _) => self.builtin(*op, arguments),
            (FnOrigin::Loop(closure), _) => self.looping(id, closure, arguments, false),
            (FnOrigin::Subst(_), [subject, lists @ ..]) => self.substitution(subject, lists),
            _ => match self.written_operation(id) {
                Some(operation) if !self.is_dsl() => self.operation(id, operation, arguments),
                _ => self.function_term(id, self.expr_terms(arguments)),
            },
        }
    }

    /// The term and the subset or context, if `expr` asks whether the one is in the other.
    pub(super) fn confinement<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, Phrase)> {
        let ExprKind::Call(function, arguments) = &expr.kind else { return None };
        let sort = match self.calculus[*function].origin {
            FnOrigin::InSubset(id) => self.sort(Target::Subset(id), &self.calculus[id].info.name),
            FnOrigin::IsContext(id) => self.sort(Target::Context(id), &self.calculus[id].info.name),
            _ => return None,
        };
        Some((arguments.first()?, sort))
    }

    /// The term whose names `expr` lists, and whether only the free ones.
    pub(super) fn names_in<'e>(&self, expr: &'e Expr) -> Option<(bool, &'e Expr)> {
        let ExprKind::Call(function, arguments) = &expr.kind else { return None };
        match self.calculus[*function].origin {
            FnOrigin::FreeNames(_) => Some((true, arguments.first()?)),
            FnOrigin::AllNames(_) => Some((false, arguments.first()?)),
            _ => None,
        }
    }

    /// `a ≡ b` or `a ⊏ b`, if `there` is `a ⊑ b` and `back` affirms or denies `b ⊑ a`.
    pub(super) fn both_ways(&self, there: &Expr, back: &Expr) -> Option<Term> {
        let (back, is_strict) = match &back.kind {
            ExprKind::Prim(Prim::Not, denied) => (&denied[0], true),
            _ => (back, false),
        };
        let (ExprKind::Call(order, sides), ExprKind::Call(again, swapped)) =
            (&there.kind, &back.kind)
        else {
            return None;
        };
        let is_order = order == again && self.calculus.algebras.iter().any(|it| it.order == *order);
        if !is_order || !sides.iter().eq(swapped.iter().rev()) {
            return None;
        }
        let mut sides = self.expr_terms(sides);
        Some(match (is_strict, self.is_dsl()) {
            (false, true) => Term::closed(call("equiv", sides)),
            (false, false) => sides.remove(0).relation(" ≡ ", sides.remove(0)),
            (true, _) => sides.remove(0).relation(self.pick(" < ", " ⊏ "), sides.remove(0)),
        })
    }

    /// The one operation of an algebra that a written function is, unless it has a notation.
    fn written_operation(&self, id: FnId) -> Option<Operation> {
        let roles = |algebra: &Algebra| {
            [
                (Some(algebra.order), Operation::Order),
                (Some(algebra.join), Operation::Join),
                (algebra.seq, Operation::Seq),
                (algebra.star, Operation::Star),
            ]
        };
        let roles = self.calculus.algebras.iter().flat_map(roles);
        let mut roles = roles.filter(|(function, _)| *function == Some(id)).map(|(_, it)| it);
        let only = roles.next().filter(|_| roles.next().is_none());
        only.filter(|_| self.calculus[id].show.is_none())
    }

    fn operation(&self, id: FnId, operation: Operation, arguments: &[Expr]) -> Term {
        let target = Target::Function(id);
        let mut terms = self.expr_terms(arguments);
        let mut infix = |text: &str, level: Level| {
            let chains = self.chains && level > Level::Relation;
            let (left, right) =
                level.operands(if chains { Associativity::Left } else { Associativity::Neither });
            let parts = terms.drain(..).zip([left, right]).map(|(term, least)| term.at(least));
            Term::new(level, Phrase::form(target, template(text), parts.collect()))
        };
        match (operation, self.is_dsl()) {
            (Operation::Order, _) => infix(self.pick("# <= #", "# ⊑ #"), Level::Relation),
            (Operation::Join, false) => infix("# ⊔ #", Level::Sum),
            (Operation::Seq, false) => infix("#; #", Level::Product),
            (Operation::Star, false) => {
                let operand = terms.into_iter().map(|it| it.at(Level::Closed)).collect();
                Term::new(Level::Prefix, Phrase::form(target, template("#").then(star()), operand))
            }
            (Operation::Join, true) => named(target, "join", terms),
            (Operation::Seq, true) => named(target, "seq", terms),
            (Operation::Star, true) => named(target, "star", terms),
            (Operation::Defined, _) => named(target, "defined", terms),
            (Operation::Kept, _) => named(target, "kept", terms),
            (Operation::Component(index), _) => {
                self.projection(&arguments[0], Phrase::token(Role::Literal, index.to_string()))
            }
            (Operation::Combine, _) => {
                let text = format!("({})", vec!["#"; terms.len()].join(", "));
                applied(target, template(&text), terms)
            }
        }
    }

    /// `e[x := v]`. `lists` has a list of pairs for each kind of name, most of them empty.
    fn substitution(&self, subject: &Expr, lists: &[Expr]) -> Term {
        let subject = self.expr_term(subject);
        let segments: Vec<_> = lists.iter().flat_map(|list| self.segments(list)).collect();
        let pair = |&(expr, is_run): &(&Expr, bool)| match &expr.kind {
            ExprKind::Make(Ctor::Tuple, pair) if !is_run => Some(self.expr_terms(pair)),
            _ => None,
        };
        if self.is_dsl() {
            let (name, rest) = match segments.first().filter(|_| segments.len() == 1).and_then(pair)
            {
                Some(pair) => ("subst", pair),
                None => {
                    let used = lists.iter().filter(|list| !self.segments(list).is_empty());
                    let used: Vec<Term> = used.map(|list| self.expr_term(list)).collect();
                    ("subst_all", if used.is_empty() { vec![self.list_of(used)] } else { used })
                }
            };
            return Term::closed(call(name, [subject].into_iter().chain(rest).collect()));
        }
        let entry = |segment: &(&Expr, bool)| {
            let sides = pair(segment).or_else(|| match self.list_op(segment.0)? {
                (ListOp::Zip, lists) if segment.1 => Some(self.expr_terms(lists)),
                _ => None,
            });
            match sides {
                Some(sides) => {
                    Term::closed(say("").list(sides.into_iter().map(Term::listed), " := "))
                }
                None => self.expr_term(segment.0),
            }
        };
        let entries = bracket("[", segments.iter().map(entry).collect(), "]");
        Term::closed(subject.at(Level::Closed).then(entries))
    }
}
