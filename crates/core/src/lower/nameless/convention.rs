//! The variable convention, as premises: a name that a rule chooses is fresh for its conclusion.

use super::dataflow::{Occurrence, Step, grammar_of, occurrences, steps};
use super::escape::{Escape, Place, entries};
use super::rewriter::Rewriter;
use crate::diagnostic::Diagnostic;
use crate::ir::{
    AtomId, Expr, ExprKind, FnOrigin, Formula, FormulaKind, ListOp, Rule, Type, VarId,
};
use crate::lower::Lowering;
use crate::source::Span;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A variable, and the atom whose chosen names it has.
type Chosen = (VarId, AtomId);

impl Lowering {
    /// The list of the `atom`s that are free in `values` or are among `literals`.
    pub(super) fn support(
        &mut self,
        values: Vec<Expr>,
        literals: &BTreeSet<(AtomId, String)>,
        atom: AtomId,
        span: Span,
    ) -> Expr {
        let literal = |(_, text): &(AtomId, String)| Expr {
            kind: ExprKind::Atom(text.clone()),
            ty: Type::Atom(atom),
            span,
        };
        let values =
            values.into_iter().chain(literals.iter().filter(|it| it.0 == atom).map(literal));
        let lists = values.map(|it| match it.ty == Type::Atom(atom).list() {
            true => it,
            false => self.free_alpha_names(it, atom),
        });
        let lists = lists.collect();
        self.join_names(lists, atom, span)
    }
}

impl Rewriter<'_> {
    /// The last premises of `rule`, which has `inputs` inputs and is still as written.
    pub fn conventions(&mut self, rule: &Rule, inputs: usize) -> Vec<Formula> {
        let (inputs, outputs) = rule.conclusion.split_at(inputs);
        inputs.iter().for_each(|it| self.refuse_given_binders(it));
        let written = self.lowering.calculus.as_written();
        let learnt: Vec<Occurrence> =
            inputs.iter().flat_map(|it| occurrences(written, it)).collect();
        let known = learnt.iter().map(|it| it.var).collect();
        let mut all = rule.conclusion.iter().collect::<Vec<_>>();
        rule.premises.iter().for_each(|it| it.walk(&mut |it| all.extend(it.expressions())));
        let is_general = |var: VarId| var.index() < rule.arity;
        let mut new = self.binder_variables(all, &is_general);
        // A name that is an output of its own is no more bound than any other output.
        let given: Vec<Occurrence> =
            outputs.iter().flat_map(|it| occurrences(written, it)).collect();
        new.retain(|&(var, atom)| {
            !given
                .iter()
                .any(|it| it.var == var && it.binds.is_empty() && !it.under.contains(&(var, atom)))
        });
        let mut flow = vec![Step { sources: Vec::new(), learnt }];
        flow.extend(self.steps(&rule.premises, known, &new));
        let chosen = chosen(&flow, new, &is_general);
        let (mut first, mut last) = (Vec::new(), Vec::new());
        for (at, &it) in chosen.iter().enumerate() {
            self.check_rule(rule, &flow, it);
            let mut avoided = Vec::new();
            inputs.iter().for_each(|input| self.pieces(input, it, &chosen, &mut avoided));
            avoided.extend(
                self.given_before(&flow, it)
                    .into_iter()
                    .filter(|it| it.free_variables().into_iter().all(is_general)),
            );
            avoided.extend(
                invented(rule, &flow, &chosen).filter(|name| name.ty == Type::Atom(it.1)).cloned(),
            );
            let count = avoided.len();
            outputs.iter().for_each(|output| self.pieces(output, it, &chosen, &mut avoided));
            let later = avoided.split_off(count);
            first.extend(self.convention(it, &chosen[..at], avoided, true));
            last.extend(if later.is_empty() {
                None
            } else {
                self.convention(it, &[], later, false)
            });
        }
        [first, last].concat()
    }

    /// Adds the conventions to `exists(vars, body)`, in which a `match` or a `for` binds `vars`.
    /// Returns the variables beneath the binders that it opens.
    pub fn convene(&mut self, vars: &[VarId], body: &mut Formula) -> Vec<VarId> {
        let mut outer = body.free_variables();
        let mut all = Vec::new();
        body.walk(&mut |it| all.extend(it.expressions()));
        let is_own = |var: VarId| vars.contains(&var);
        let new = self.binder_variables(all, &is_own);
        outer.retain(|var| !is_own(*var));
        let flow = self.steps(std::slice::from_ref(body), outer.iter().copied().collect(), &new);
        let chosen = chosen(&flow, new, &is_own);
        let learnt = flow.iter().flat_map(|it| &it.learnt);
        let inside = learnt.filter(|it| !it.under.is_empty()).map(|it| it.var).collect();
        let mut conventions = Vec::new();
        for (at, &it) in chosen.iter().enumerate() {
            self.refuse_abstract(it, body.span, |calculus, used| used.add(calculus, &[], [&*body]));
            let avoided = outer.iter().map(|&var| self.frame.var(var)).collect();
            conventions.extend(self.convention(it, &chosen[..at], avoided, true));
        }
        if !conventions.is_empty() {
            let mut parts = match &body.kind {
                FormulaKind::And(parts) => parts.clone(),
                _ => vec![body.clone()],
            };
            parts.extend(conventions);
            body.kind = FormulaKind::And(parts);
        }
        inside
    }

    fn steps(&self, premises: &[Formula], known: FxHashSet<VarId>, new: &[Chosen]) -> Vec<Step> {
        let new: Vec<VarId> = new.iter().map(|it| it.0).collect();
        steps(
            self.lowering.calculus.as_written(),
            &|var| self.frame.var(var),
            premises,
            known,
            &new,
        )
    }

    /// The variables that stand for the names of a binder anywhere in `exprs`.
    fn binder_variables(
        &self,
        exprs: Vec<&Expr>,
        is_wanted: &dyn Fn(VarId) -> bool,
    ) -> Vec<Chosen> {
        let (written, mut found) = (self.lowering.calculus.as_written(), Vec::new());
        for expr in exprs {
            expr.walk(&mut |part| {
                if matches!(part.kind, ExprKind::Make(ctor, _) if written.binds_alpha(ctor)) {
                    let own = occurrences(written, part).into_iter().filter(|it| is_wanted(it.var));
                    found.extend(
                        own.flat_map(|it| it.binds.into_iter().map(move |atom| (it.var, atom))),
                    );
                }
            });
        }
        found
    }

    /// An input such as `Lam(Name("x"), body)` would open a binder with a name that may not be fresh.
    fn refuse_given_binders(&mut self, input: &Expr) {
        let written = self.lowering.calculus.as_written();
        let ExprKind::Make(ctor, fields) = &input.kind else { return };
        for binder in written.alpha_binders(*ctor) {
            let names = &fields[binder.field];
            let is_opened =
                binder.scope.iter().any(|&at| !occurrences(written, &fields[at]).is_empty());
            if is_opened && matches!(names.kind, ExprKind::Atom(_)) {
                let error = Diagnostic::new(
                    names.span,
                    "this rule could depend on the choice of a bound name",
                );
                self.errors.push(
                    error
                        .label("a binder has no name of its own")
                        .help("write a variable, which stands for a fresh name"),
                );
            }
        }
        fields.iter().for_each(|it| self.refuse_given_binders(it));
    }

    fn check_rule(&mut self, rule: &Rule, flow: &[Step], (var, atom): Chosen) {
        let mut escape = Escape::new(self.lowering, atom, var, Place::Rule);
        for premise in &rule.premises {
            assume(&mut escape, premise, true);
        }
        for step in flow {
            let is_tainted = step.sources.iter().any(|it| escape.culprit(it).is_some());
            let tainted = step
                .learnt
                .iter()
                .filter(|it| is_tainted && it.var != var || it.under.contains(&(var, atom)));
            tainted.for_each(|it| escape.taint(it.var));
        }
        match rule.conclusion.iter().find_map(|it| escape.culprit(it)) {
            Some(culprit) => self.report_escape(var, &culprit, Place::Rule),
            None => self.refuse_abstract((var, atom), rule.info.span, |calculus, used| {
                used.add(calculus, &[], &rule.premises);
                rule.conclusion.iter().for_each(|it| used.add_expr(calculus, it));
            }),
        }
    }

    /// What earlier premises have given, if a premise opens the pattern or the context `chosen`. The
    /// evaluator tries only new names for those, so they must be fresh for all that it then knows.
    fn given_before(&self, flow: &[Step], (var, _): Chosen) -> Vec<Expr> {
        let opens = |step: &&Step| step.learnt.iter().any(|it| it.var == var);
        if matches!(self.frame.var(var).ty, Type::Atom(_)) || !flow[1..].iter().any(|it| opens(&it))
        {
            return Vec::new();
        }
        let earlier = flow[1..].iter().take_while(|it| !opens(it)).flat_map(|it| &it.learnt);
        earlier.map(|it| self.frame.var(it.var)).collect()
    }

    /// Adds the largest parts of `expr` that do not bind the names of `chosen`, outside their scope.
    /// A chosen pattern is one of them, and then stands for the terms within it.
    fn pieces(&self, expr: &Expr, chosen: Chosen, all: &[Chosen], found: &mut Vec<Expr>) {
        let (written, (var, atom)) = (self.lowering.calculus.as_written(), chosen);
        let is_chosen_name = matches!((&expr.kind, &expr.ty), (ExprKind::Var(it), Type::Atom(_)) if all.contains(&(*it, atom)));
        if !self.lowering.holds(&expr.ty, atom) || is_chosen_name {
            return;
        }
        let has = |part: &Expr| part.free_variables().contains(&var);
        let is_it = |part: &Expr| part.kind == ExprKind::Var(var);
        let parts: Option<Vec<&Expr>> = match &expr.kind {
            _ if !has(expr) => None,
            ExprKind::Make(ctor, fields) => {
                let binds = |field: &Expr| {
                    occurrences(written, field)
                        .iter()
                        .any(|it| it.var == var && it.under.is_empty())
                };
                let own = written
                    .alpha_binders(*ctor)
                    .filter(|it| it.atom == atom && binds(&fields[it.field]));
                let scope: Vec<usize> = own.flat_map(|it| it.scope.iter().copied()).collect();
                let is_name = |at: usize| {
                    written.is_binding_field(*ctor, at) && fields[at].ty == Type::Atom(atom)
                };
                let outside = (0..fields.len()).filter(|at| !scope.contains(at) && !is_name(*at));
                Some(outside.map(|at| &fields[at]).collect())
            }
            ExprKind::Call(function, args) => {
                match (&written[*function].origin, args.get(1).map(entries)) {
                    // The rest of a chosen context is the same wherever it is filled.
                    (FnOrigin::Plug(_), _) if is_it(&args[0]) => found
                        .iter()
                        .any(|it| it.children().first().is_some_and(|it| is_it(it)))
                        .then(Vec::new),
                    (FnOrigin::Plug(_) | FnOrigin::List(ListOp::Append), _) => {
                        Some(args.iter().collect())
                    }
                    (FnOrigin::Subst(_), Some((entries, None)))
                        if args.len() == 2
                            && entries.iter().any(|(name, _)| is_it(name))
                            && self.lowering.has_only_variables(&args[0].ty, atom) =>
                    {
                        Some(entries.into_iter().map(|(_, term)| term).collect())
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        match parts {
            Some(parts) => parts.into_iter().for_each(|it| self.pieces(it, chosen, all, found)),
            None if found.contains(expr) => {}
            None => found.push(expr.clone()),
        }
    }

    /// The names of `chosen`, as one name or as a list.
    fn names_of(&mut self, (var, atom): Chosen) -> Expr {
        let value = self.frame.var(var);
        match grammar_of(&self.lowering.calculus, &value.ty) {
            Some(id) => self.lowering.captured(value, id, atom),
            None if value.ty == Type::Atom(atom) => value,
            None => self.lowering.bound(value, atom),
        }
    }

    /// That the names of `chosen` differ from the `earlier` ones and are not free in `avoided`.
    fn convention(
        &mut self,
        chosen: Chosen,
        earlier: &[Chosen],
        mut avoided: Vec<Expr>,
        is_first: bool,
    ) -> Option<Formula> {
        let (name, atom) = (self.names_of(chosen), chosen.1);
        let span = name.span;
        if let Some(at) = avoided.iter().position(|it| it.kind == ExprKind::Var(chosen.0)) {
            let pattern = avoided.remove(at);
            avoided.extend(self.lowering.erase(pattern));
        }
        avoided.extend(
            earlier
                .iter()
                .filter(|it| it.1 == atom)
                .map(|&it| self.names_of(it))
                .collect::<Vec<_>>(),
        );
        let literals = if is_first { self.literals.clone() } else { BTreeSet::new() };
        let taken = self.lowering.support(avoided, &literals, atom, span);
        match name.ty {
            Type::Atom(_) => Some(Formula { kind: FormulaKind::Fresh { name, taken }, span }),
            _ if name.constant().is_some() => None,
            _ => Some(self.lowering.apart(atom, name, taken).holds()),
        }
    }
}

/// The variables that get their values as bound names, and then those of `new` that get none.
fn chosen(flow: &[Step], new: Vec<Chosen>, is_wanted: &dyn Fn(VarId) -> bool) -> Vec<Chosen> {
    let learnt = || flow.iter().flat_map(|it| &it.learnt);
    let opened = learnt().flat_map(|it| it.binds.iter().map(|&atom| (it.var, atom)));
    let new = new.into_iter().filter(|(var, _)| learnt().all(|it| it.var != *var));
    let mut seen = FxHashSet::default();
    opened.chain(new).filter(|&it| is_wanted(it.0) && seen.insert(it)).collect()
}

/// The names that only a `fresh` premise gives. They must not be captured by a chosen one.
fn invented<'r>(
    rule: &'r Rule,
    flow: &[Step],
    chosen: &[Chosen],
) -> impl Iterator<Item = &'r Expr> {
    let is_other = |var: VarId| {
        chosen.iter().all(|it| it.0 != var)
            && flow.iter().flat_map(|it| &it.learnt).all(|it| it.var != var)
    };
    rule.premises.iter().filter_map(move |premise| match &premise.kind {
        FormulaKind::Fresh { name, .. } => {
            matches!(name.kind, ExprKind::Var(var) if is_other(var)).then_some(name)
        }
        _ => None,
    })
}

/// Tells `escape` what is clean if `premise` has the value `truth`.
fn assume(escape: &mut Escape, premise: &Formula, truth: bool) {
    match (&premise.kind, truth) {
        (FormulaKind::Holds(test), _) => escape.assume(test, truth),
        (FormulaKind::Not(inner), _) => assume(escape, inner, !truth),
        (FormulaKind::And(parts), true) | (FormulaKind::Or(parts), false) => {
            parts.iter().for_each(|it| assume(escape, it, truth))
        }
        (FormulaKind::Equal(left, right), false) => escape.assume_different(left, right),
        (FormulaKind::Fresh { name, taken }, true) => escape.assume_absent(name, taken),
        _ => {}
    }
}
