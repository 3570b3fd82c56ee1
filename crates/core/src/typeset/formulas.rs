//! Formulas.

use super::Typesetter;
use super::phrase::{Phrase, say};
use super::term::{Level, Term, call};
use crate::ir::{Ctor, Expr, ExprKind, FnOrigin, Formula, FormulaKind, Prim, VarId};
use crate::source::Span;

/// The conjuncts of `formula`.
fn conjuncts(formula: &Formula) -> &[Formula] {
    match &formula.kind {
        FormulaKind::And(parts) if !parts.is_empty() => parts,
        _ => std::slice::from_ref(formula),
    }
}

/// The condition and the conjuncts of each branch, if these are the two halves of an `if`.
fn as_choice(halves: &[Formula]) -> Option<(&Formula, [&[Formula]; 2])> {
    let [Formula { kind: FormulaKind::And(yes), .. }, Formula { kind: FormulaKind::And(no), .. }] =
        halves
    else {
        return None;
    };
    let (Formula { kind: FormulaKind::Not(condition), .. }, otherwise) = no.split_first()? else {
        return None;
    };
    let then = yes.strip_prefix(conjuncts(condition))?;
    (!then.is_empty()).then_some((condition, [then, otherwise]))
}

/// Where `var` is used in `formulas`.
fn uses(formulas: &[Formula], var: VarId) -> Vec<Span> {
    let mut places = Vec::new();
    for formula in formulas {
        formula.walk_expressions(&mut |it| {
            places.extend((it.kind == ExprKind::Var(var)).then_some(it.span))
        });
    }
    places
}

impl Typesetter<'_> {
    pub(super) fn formula_term(&self, formula: &Formula) -> Term {
        match &formula.kind {
            FormulaKind::Holds(expr) => self.expr_term(expr),
            FormulaKind::Equal(left, right) => self.equation(left, right, true),
            FormulaKind::Judge(id, arguments) => {
                self.judgment_term(*id, self.expr_terms(arguments))
            }
            FormulaKind::Fresh { name, taken } => self.freshness(name, taken),
            FormulaKind::Not(body) => match &body.kind {
                FormulaKind::Holds(expr) => self.denial(expr),
                FormulaKind::Equal(left, right) => self.equation(left, right, false),
                _ => self.negation(self.formula_term(body)),
            },
            FormulaKind::And(parts) => self.all(parts),
            FormulaKind::Or(parts) => match (as_choice(parts), &parts[..]) {
                (Some((condition, [then, otherwise])), _) => {
                    self.choice(self.formula(condition), self.all(then), self.all(otherwise))
                }
                (_, []) => self.constructor_term(Ctor::False, Vec::new()),
                (_, [only]) => self.formula_term(only),
                _ => self.disjunction(parts.iter().map(|it| self.formula_term(it)).collect()),
            },
            FormulaKind::Implies(premise, conclusion) => {
                self.implication(self.formula_term(premise), self.formula_term(conclusion))
            }
            FormulaKind::Forall(vars, body) => {
                let mut body = body;
                while let FormulaKind::Implies(guard, rest) = &body.kind
                    && self.goes_without_saying(guard, vars)
                {
                    body = rest;
                }
                self.quantified(self.pick("forall", "∀"), vars, self.formula_term(body))
            }
            FormulaKind::Exists(vars, body) => self.for_some(vars, conjuncts(body)),
            FormulaKind::Each(lists, body) => self.each(lists, body),
        }
    }

    /// The conjunction of `parts`.
    fn all(&self, mut parts: &[Formula]) -> Term {
        let mut terms = Vec::new();
        while let [first, rest @ ..] = parts {
            let both_ways = match (&first.kind, rest.first().map(|it| &it.kind)) {
                (FormulaKind::Holds(there), Some(FormulaKind::Holds(back))) => {
                    self.both_ways(there, back)
                }
                _ => None,
            };
            parts = &rest[usize::from(both_ways.is_some())..];
            terms.push(both_ways.unwrap_or_else(|| self.formula_term(first)));
        }
        match terms.len() {
            0 => self.constructor_term(Ctor::True, Vec::new()),
            1 => terms.remove(0),
            _ => self.conjunction(terms),
        }
    }

    /// A `_` says "some value" by itself, so it needs no quantifier.
    fn for_some(&self, vars: &[VarId], mut parts: &[Formula]) -> Term {
        while let [guard, rest @ ..] = parts
            && self.goes_without_saying(guard, vars)
        {
            parts = rest;
        }
        let mut inner = self.clone();
        inner.hide_wildcards(vars.iter().copied(), parts);
        let named: Vec<VarId> =
            vars.iter().copied().filter(|it| !inner.aliases.contains_key(it)).collect();
        match named.is_empty() {
            true => inner.all(parts),
            false => self.quantified(self.pick("exists", "∃"), &named, inner.all(parts)),
        }
    }

    /// In the DSL, declaring one of `vars` to be a context already confines it to the grammar.
    fn goes_without_saying(&self, guard: &Formula, vars: &[VarId]) -> bool {
        let FormulaKind::Holds(Expr { kind: ExprKind::Call(test, arguments), .. }) = &guard.kind
        else {
            return false;
        };
        self.is_dsl()
            && matches!(self.calculus[*test].origin, FnOrigin::IsContext(_))
            && matches!(arguments[0].kind, ExprKind::Var(var) if vars.contains(&var))
    }

    /// Prints as `_` each of `vars` whose one use in `formulas` was written so.
    pub(super) fn hide_wildcards(
        &mut self,
        vars: impl Iterator<Item = VarId>,
        formulas: &[Formula],
    ) {
        let sources = &self.calculus.sources;
        for var in vars {
            if let [only] = uses(formulas, var)[..]
                && (only.file as usize) < sources.files.len()
                && sources.text(only) == "_"
            {
                self.aliases.insert(var, Term::wildcard());
            }
        }
    }

    fn quantified(&self, quantifier: &str, vars: &[VarId], body: Term) -> Term {
        let declare = |var: &VarId| match self.variables.get(var.index()) {
            Some(it) if self.is_dsl() => self.variable(*var).phrase.say(": ").then(self.ty(&it.ty)),
            _ => self.variable(*var).phrase,
        };
        let (names, body) = (vars.iter().map(declare), body.phrase);
        match self.is_dsl() {
            true => Term::closed(
                say(quantifier).say("(|").list(names, ", ").say("| ").then(body).say(")"),
            ),
            false => {
                Term::new(Level::Binder, say(quantifier).list(names, ", ").say(". ").then(body))
            }
        }
    }

    fn each(&self, lists: &[(VarId, Expr)], body: &Formula) -> Term {
        let (mut own, mut parts) = match &body.kind {
            FormulaKind::Exists(vars, inner) => (vars.clone(), conjuncts(inner)),
            _ => (Vec::new(), conjuncts(body)),
        };
        let (mut ranges, mut inner) = (Vec::new(), self.clone());

        for (var, list) in lists {
            let mut member = self.variable(*var);
            // A pattern became an equation for a variable that is used nowhere else.
            if let [Formula { kind: FormulaKind::Equal(item, pattern), .. }, rest @ ..] = parts
                && item.kind == ExprKind::Var(*var)
                && matches!(pattern.kind, ExprKind::Make(..))
                && !rest.is_empty()
                && uses(parts, *var).len() == 1
                && pattern.free_variables().iter().all(|it| own.contains(it))
            {
                own.retain(|it| !pattern.free_variables().contains(it));
                let unused =
                    pattern.free_variables().into_iter().filter(|it| uses(parts, *it).len() == 1);
                inner.aliases.extend(unused.map(|it| (it, Term::wildcard())));
                (member, parts) = (inner.expr_term(pattern), rest);
            }
            ranges.push(member.relation(self.pick(" in ", " ∈ "), self.expr_term(list)).phrase);
        }
        let body = self.for_some(&own, parts).phrase;
        if self.is_dsl() {
            return Term::closed(say("for ").list(ranges, ", ").say(" { ").then(body).say(" }"));
        }
        // `∀` over several lists would mean every combination, not each position.
        let head = match lists.len() {
            1 => say("∀").list(ranges, "").say(". "),
            _ => say("for each ").list(ranges, ", ").say(" in step: "),
        };
        Term::new(Level::Binder, head.then(body))
    }

    fn freshness(&self, name: &Expr, taken: &Expr) -> Term {
        let source = |(expr, _): (&Expr, bool)| match self.names_in(expr) {
            Some((_, term)) => self.expr_term(term),
            None => self.expr_term(expr),
        };
        let sources: Vec<Term> = self.segments(taken).into_iter().map(source).collect();
        let is_implicit = self.is_written_bare(name, taken);
        let sources = if is_implicit { Vec::new() } else { sources };
        let name = self.expr_term(name);
        if self.is_dsl() {
            return Term::closed(call("fresh", [name].into_iter().chain(sources).collect()));
        }
        let head: Phrase =
            name.at(Level::Operand).say(if sources.is_empty() { " fresh" } else { " fresh for " });
        Term::new(Level::Relation, head.list(sources.into_iter().map(Term::listed), ", "))
    }

    /// Whether this is a rule's `fresh(x)`, which avoids the inputs of the conclusion.
    fn is_written_bare(&self, name: &Expr, taken: &Expr) -> bool {
        let is_input = |(expr, _): (&Expr, bool)| {
            let source = self.names_in(expr).map_or(expr, |(_, term)| term);
            match &source.kind {
                ExprKind::Prim(Prim::Elements, collection) => self.inputs.contains(&collection[0]),
                _ => self.inputs.contains(source),
            }
        };
        let holds_names = |input: &&Expr| self.calculus.types_within(&input.ty).contains(&name.ty);
        let segments = self.segments(taken);
        matches!(name.kind, ExprKind::Var(_))
            && segments.len() == self.inputs.iter().filter(holds_names).count()
            && segments.into_iter().all(is_input)
    }
}
