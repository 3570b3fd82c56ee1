//! Rewrites expressions: a constructor that binds becomes a call, and an arm that matches one
//! picks fresh names and opens what it uses.

use super::escape::{Escape, Place};
use super::levels::{Level, Levels};
use super::number;
use super::patterns::{Leaf, Leaves, MOST_ALTERNATIVES};
use super::rewriter::Rewriter;
use super::skeleton::Supply;
use crate::diagnostic::Diagnostic;
use crate::ir::{Arm, AtomId, Expr, ExprKind, Pattern, Prim, Type, VarId};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

impl Rewriter<'_> {
    pub fn expr(&mut self, expr: &mut Expr) {
        let picks = self.picks(expr).is_some();
        match &mut expr.kind {
            ExprKind::Match(subject, arms) => {
                let mut rewritten = Vec::new();
                for arm in std::mem::take(arms) {
                    self.arm(subject, arm, &mut rewritten);
                }
                *arms = rewritten;
                return self.expr(subject);
            }
            ExprKind::Let(var, value, body) if self.is_written && self.picks(value).is_some() => {
                let atom = self.picks(value).unwrap_or(AtomId(0));
                self.check_escape(*var, &[], atom, body);
                let taken = self.taken(atom, value.span);
                **value = self.lowering.fresh_name(atom, taken);
                self.around.push(self.frame.var(*var));
                self.expr(body);
                self.around.pop();
                return;
            }
            _ if self.is_written && picks => {
                let error = Diagnostic::new(
                    expr.span,
                    "this result would depend on which fresh name is picked",
                );
                self.errors.push(error.help(
                    "in a function, write `let x = fresh(…);` and bind `x` in the result; in a \
                     formula, write the premise `fresh(x, …)`",
                ));
            }
            ExprKind::Atom(text)
                if text.trim_end_matches('\'').is_empty()
                    && self.alpha_atom(&expr.ty).is_some() =>
            {
                let error = Diagnostic::new(expr.span, "an `#[alpha]` name needs a letter");
                self.errors.push(error.help("a name of primes alone stands for a de Bruijn index"));
            }
            _ => {}
        }
        expr.children_mut().into_iter().for_each(|child| self.expr(child));
        if let ExprKind::Make(ctor, fields) = &mut expr.kind
            && self.lowering.calculus.binds_alpha(*ctor)
        {
            *expr = self.lowering.calculus.construct(
                *ctor,
                std::mem::take(fields),
                &expr.ty,
                expr.span,
            );
        }
    }

    fn alpha_atom(&self, ty: &Type) -> Option<AtomId> {
        if let Type::Atom(atom) = *ty {
            self.lowering.calculus.is_alpha(atom).then_some(atom)
        } else {
            None
        }
    }

    /// The atom, if `expr` picks a fresh `#[alpha]` name.
    fn picks(&self, expr: &Expr) -> Option<AtomId> {
        self.alpha_atom(&expr.ty).filter(|_| matches!(expr.kind, ExprKind::Prim(Prim::Rename, _)))
    }

    /// The `atom`s that a name which is picked here must differ from.
    fn taken(&mut self, atom: AtomId, span: Span) -> Expr {
        let around = self.around.iter().rev().map(|it| Expr { span, ..it.clone() }).collect();
        self.lowering.support(around, &self.literals, atom, span)
    }

    pub fn arm(&mut self, subject: &Expr, arm: Arm, arms: &mut Vec<Arm>) {
        let Arm { pattern, mut body } = arm;
        if !self.has_binder(&pattern) {
            self.expr(&mut body);
            return arms.push(Arm { pattern, body });
        }
        let used: FxHashSet<VarId> = body.free_variables().into_iter().collect();
        let alternatives = Self::alternatives(&pattern);
        if alternatives.len() > MOST_ALTERNATIVES {
            let error = Diagnostic::new(
                body.span,
                "this arm matches a binder, and has too many alternatives",
            );
            return self
                .errors
                .push(error.help(format!("the limit is {MOST_ALTERNATIVES}: split the match")));
        }
        for pattern in alternatives {
            let mut leaves = Leaves::default();
            let nameless = self.strip(&pattern, &subject.ty, (&[], None), &mut leaves);
            let mut arm = Arm { pattern: nameless.unwrap_or(Pattern::Any), body: body.clone() };
            if self.needs_names(&leaves.all, &used, &body) {
                self.open(&leaves.all, &used, &mut arm.body, subject.span);
            } else {
                self.expr(&mut arm.body);
            }
            self.tidy(&leaves.all, &mut arm);
            arms.push(arm);
        }
    }

    fn needs_names(&self, leaves: &[Leaf], used: &FxHashSet<VarId>, body: &Expr) -> bool {
        let leaves: Vec<&Leaf> =
            leaves.iter().filter(|it| it.var.is_some_and(|it| used.contains(&it))).collect();
        let calculus = &self.lowering.calculus;
        leaves.iter().any(|it| it.binds.is_some())
            || calculus.alpha.iter().any(|&atom| {
                let level = |leaf: &&Leaf| {
                    let binders = leaf.under.iter().filter(|it| it.1 == atom).map(|it| it.0);
                    Some((leaf.var?, Some(binders.collect::<Level>())))
                };
                let known: FxHashMap<_, _> = leaves.iter().filter_map(level).collect();
                let is_outer = known.values().flatten().all(Level::is_empty);
                let sees_names = || {
                    self.literals.iter().any(|it| it.0 == atom)
                        || calculus.abstract_over(&self.used, atom).is_some()
                };
                !is_outer
                    && (sees_names()
                        || !Levels { lowering: self.lowering, atom, known }.stay_apart(body))
            })
    }

    /// Puts `body` beneath the `let`s that pick the names and open the variables that it uses.
    fn open(&mut self, leaves: &[Leaf], used: &FxHashSet<VarId>, body: &mut Expr, span: Span) {
        let (outer, mut lets) = (self.around.len(), Vec::new());
        // For each leaf and atom, the name or the list of names that it binds.
        let mut picked: Vec<(usize, AtomId, Expr)> = Vec::new();
        for (at, leaf) in leaves.iter().enumerate().filter(|(_, it)| it.binds.is_some()) {
            for atom in self.lowering.calculus.bound_atoms(&leaf.ty) {
                let (name, taken) = (Type::Atom(atom), self.taken(atom, span));
                let value = if leaf.ty == name {
                    self.lowering.fresh_name(atom, taken)
                } else {
                    let part = (leaf.ty.clone(), leaf.nameless.map(|it| self.frame.var(it)));
                    let count = self.lowering.count(part, atom, span);
                    self.lowering.fresh_names(atom, count, taken)
                };
                let var = leaf.var.filter(|_| leaf.ty == value.ty);
                let var = var.unwrap_or_else(|| {
                    self.frame
                        .declare_unique(if leaf.ty == name { "name" } else { "names" }, &value.ty)
                });
                lets.push((var, value));
                self.around.push(self.frame.var(var));
                picked.push((at, atom, self.frame.var(var)));
            }
        }
        if self.is_written {
            self.check_leaves(leaves, &picked, body);
        }
        for (at, leaf) in leaves.iter().enumerate() {
            let Some(var) = leaf.var.filter(|it| used.contains(it)) else { continue };
            self.opened.insert(var);
            if lets.iter().any(|(it, _)| *it == var) {
                continue;
            }
            let mut value = leaf.nameless.map(|it| self.frame.var(it));
            for atom in self.lowering.calculus.alpha.clone() {
                let of = |binder: usize| {
                    picked
                        .iter()
                        .filter(move |it| it.1 == atom && leaves[it.0].binds == Some(binder))
                };
                let over = leaf.under.iter().filter(|it| it.1 == atom).flat_map(|it| of(it.0));
                let lists: Vec<Expr> =
                    over.map(|it| self.lowering.bound(it.2.clone(), atom)).collect();
                if !lists.is_empty() {
                    let names = self.lowering.join_names(lists, atom, span);
                    value = value.map(|it| self.lowering.open(it, atom, names));
                }
            }
            let own = picked.iter().filter(|it| it.0 == at);
            let supply: Supply =
                own.map(|(_, atom, names)| (*atom, names.clone(), number(0, span))).collect();
            lets.push((var, self.lowering.fill_in((leaf.ty.clone(), value), &supply, span)));
        }
        self.expr(body);
        self.around.truncate(outer);
        *body = lets.into_iter().rfold(body.clone(), |body, (var, value)| value.let_in(var, body));
    }

    /// Checks that no name which was `picked` for a leaf escapes from `body`.
    fn check_leaves(&mut self, leaves: &[Leaf], picked: &[(usize, AtomId, Expr)], body: &Expr) {
        for (at, atom, names) in picked {
            let leaf = &leaves[*at];
            let is_inside =
                |other: &&Leaf| leaf.binds.is_some_and(|it| other.under.contains(&(it, *atom)));
            let inside: Vec<VarId> =
                leaves.iter().filter(is_inside).filter_map(|it| it.var).collect();
            if let Some(chosen) = leaf.var.or(names.free_variables().pop()) {
                self.check_escape(chosen, &inside, *atom, body);
            }
        }
    }

    /// Checks that the names of `chosen`, which are bound in `inside`, do not escape from `body`.
    fn check_escape(&mut self, chosen: VarId, inside: &[VarId], atom: AtomId, body: &Expr) {
        let mut escape = Escape::new(self.lowering, atom, chosen, Place::Function);
        inside.iter().for_each(|it| escape.taint(*it));
        match escape.culprit(body) {
            Some(culprit) => self.report_escape(chosen, &culprit, Place::Function),
            None => self.refuse_abstract((chosen, atom), body.span, |calculus, used| {
                used.add_expr(calculus, body)
            }),
        }
    }
}
