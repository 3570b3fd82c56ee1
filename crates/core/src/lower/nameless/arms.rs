//! Rewrites expressions: a constructor that binds becomes a call, and an arm that matches one
//! picks fresh names and opens what it uses.

use super::escape::{Escape, Place};
use super::levels::{Level, Levels};
use super::number;
use super::skeleton::Supply;
use crate::diagnostic::Diagnostic;
use crate::ir::{Arm, AtomId, Dependencies, Expr, ExprKind, Frame, Pattern, Prim, Type, VarId};
use crate::lower::Lowering;
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// An arm that matches a binder is copied for each of its alternatives.
const MOST_ALTERNATIVES: usize = 256;

/// Rewrites the expressions of one function, rule or lemma.
pub(super) struct Rewriter<'l> {
    pub lowering: &'l mut Lowering,
    pub frame: Frame,
    pub errors: &'l mut Vec<Diagnostic>,
    /// What a fresh name must not occur in: the parameters, and the names picked so far.
    pub around: Vec<Expr>,
    /// What the expressions use, and the names written out in that.
    pub used: Dependencies,
    pub literals: BTreeSet<(AtomId, String)>,
    /// Whether a person wrote them. What is generated never lets a bound name escape.
    pub is_written: bool,
    /// The variables that have been opened.
    pub opened: FxHashSet<VarId>,
}

/// A variable of a written pattern, or a `_` that stands for bound names.
struct Leaf {
    var: Option<VarId>,
    ty: Type,
    /// What the nameless pattern has in its place.
    nameless: Option<VarId>,
    /// The binders around it, innermost first, each by its number and its atom.
    under: Vec<(usize, AtomId)>,
    /// The binder whose names it has.
    binds: Option<usize>,
}

/// What has been found of one pattern.
#[derive(Default)]
struct Leaves {
    all: Vec<Leaf>,
    binders: usize,
}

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

    fn arm(&mut self, subject: &Expr, arm: Arm, arms: &mut Vec<Arm>) {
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

    fn has_binder(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Any | Pattern::Bind(_) => false,
            Pattern::Ctor(ctor, _) if self.lowering.calculus.binds_alpha(*ctor) => true,
            Pattern::Ctor(_, parts) | Pattern::Or(parts) => {
                parts.iter().any(|it| self.has_binder(it))
            }
        }
    }

    /// `pattern` as several, none of which has a choice in it.
    fn alternatives(pattern: &Pattern) -> Vec<Pattern> {
        match pattern {
            Pattern::Or(choices) => {
                choices.iter().flat_map(Self::alternatives).take(MOST_ALTERNATIVES + 1).collect()
            }
            Pattern::Ctor(ctor, fields) => {
                let rows = fields.iter().fold(vec![Vec::new()], |rows, field| {
                    let choices = Self::alternatives(field);
                    let longer = |row: &Vec<Pattern>| {
                        choices
                            .iter()
                            .map(|it| [&row[..], std::slice::from_ref(it)].concat())
                            .collect::<Vec<_>>()
                    };
                    rows.iter().flat_map(longer).take(MOST_ALTERNATIVES + 1).collect()
                });
                rows.into_iter().map(|row| Pattern::Ctor(*ctor, row)).collect()
            }
            _ => vec![pattern.clone()],
        }
    }

    /// The nameless form of `pattern`, which has no choice in it. It lies `under` these binders,
    /// and perhaps in the field with the names of the binder `binds`.
    fn strip(
        &mut self,
        pattern: &Pattern,
        ty: &Type,
        (under, binds): (&[(usize, AtomId)], Option<usize>),
        leaves: &mut Leaves,
    ) -> Option<Pattern> {
        let binds = binds.filter(|_| self.lowering.is_pattern(ty));
        let Pattern::Ctor(ctor, fields) = pattern else {
            let var = pattern.variables().pop();
            let is_affected = under.iter().any(|&(_, atom)| self.lowering.holds(ty, atom));
            if binds.is_none() && (var.is_none() || !is_affected) {
                return Some(pattern.clone());
            }
            let name = var.map_or("shape".to_owned(), |it| {
                format!("{}0", self.frame.variables[it.index()].name)
            });
            let left = if binds.is_some() { self.lowering.skeleton(ty) } else { Some(ty.clone()) };
            let nameless = left.map(|ty| self.frame.declare(&name, &ty));
            leaves.all.push(Leaf { var, ty: ty.clone(), nameless, under: under.to_vec(), binds });
            return nameless.map(Pattern::Bind);
        };
        let calculus = &self.lowering.calculus;
        let (first, types) = (leaves.binders, calculus.as_written().field_types(*ctor, ty));
        leaves.binders += fields.len();
        let mut kept = Vec::new();
        for (at, (field, ty)) in fields.iter().zip(&types).enumerate() {
            let calculus = &self.lowering.calculus;
            let own = calculus.alpha_binders(*ctor).rev().filter(|it| it.scope.contains(&at));
            let under: Vec<_> =
                own.map(|it| (first + it.field, it.atom)).chain(under.iter().copied()).collect();
            let binds = binds.or(calculus.is_binding_field(*ctor, at).then_some(first + at));
            kept.extend(self.strip(field, ty, (&under, binds), leaves));
        }
        match binds {
            Some(_) => self.lowering.skeleton_pattern(*ctor, ty, kept),
            None => Some(Pattern::Ctor(*ctor, kept)),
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
        let error = escape.culprit(body).map(|it| escape.explain(&it, &self.frame.variables));
        let mut used = Dependencies::default();
        used.add_expr(self.lowering.calculus.as_written(), body);
        self.errors
            .extend(error.or_else(|| escape.abstraction(&used, &self.frame.variables, body.span)));
    }

    /// Gives an arm that opened nothing its own variables back, and drops those that it does not use.
    fn tidy(&self, leaves: &[Leaf], arm: &mut Arm) {
        let used = arm.body.free_variables();
        let replacement = |var: VarId| match leaves.iter().find(|it| it.nameless == Some(var)) {
            Some(_) if used.contains(&var) => Pattern::Bind(var),
            Some(leaf) => {
                leaf.var.filter(|it| used.contains(it)).map_or(Pattern::Any, Pattern::Bind)
            }
            None => Pattern::Bind(var),
        };
        replace_variables(&mut arm.pattern, &replacement);
    }
}

fn replace_variables(pattern: &mut Pattern, replacement: &impl Fn(VarId) -> Pattern) {
    match pattern {
        Pattern::Any => {}
        Pattern::Bind(var) => *pattern = replacement(*var),
        Pattern::Ctor(_, parts) | Pattern::Or(parts) => {
            parts.iter_mut().for_each(|it| replace_variables(it, replacement))
        }
    }
}
