//! An expression as a term, with a goal for each call in it; or as the clauses of a relation.
//!
//! Twelf checks coverage only on the inputs of a clause's head. So a match on an input becomes
//! several clauses, and any other match becomes a *helper*: a new relation that has the matched
//! values as its inputs.

use super::encoder::Encoder;
use super::matching::{Action, LARGEST_COPIED, Pattern, Row, Step, Test};
use super::owner::{Owner, Relation, Strategy};
use super::primitives::LARGEST_UNARY;
use super::relation::TOO_LARGE;
use crate::provers::twelf::lf::{Scope, Term, names};
use obligato_core::ir::{Expr, ExprKind, FnId, FnOrigin, Prim, Type, VarId};
use rustc_hash::FxHashMap;

impl<'c> Encoder<'c> {
    pub(super) fn expr(&mut self, owner: &mut Owner, scope: &mut Scope, expr: &'c Expr) -> Term {
        match &expr.kind {
            _ if owner.is_overgrown() => scope.fresh("Discarded", &expr.ty, false),
            ExprKind::Var(var) => owner.value(scope, *var),
            ExprKind::Nat(value) => self.number(scope, *value),
            ExprKind::Atom(text) => match expr.ty {
                Type::Atom(atom) => self.atom(atom, text),
                _ => scope.fresh(text, &expr.ty, false),
            },
            ExprKind::Make(ctor, fields) => {
                let fields = self.exprs(owner, scope, fields);
                self.make(*ctor, &expr.ty, fields)
            }
            ExprKind::Call(function, arguments) => {
                let inputs = self.exprs(owner, scope, arguments);
                self.call(owner, scope, *function, inputs)
            }
            ExprKind::Prim(prim, arguments) => {
                if let (Prim::Add, [left, Expr { kind: ExprKind::Nat(count), .. }]) =
                    (prim, arguments.as_slice())
                    && *count <= LARGEST_UNARY
                {
                    return self.expr(owner, scope, left).plus(*count);
                }
                let inputs = self.exprs(owner, scope, arguments);
                let subject = arguments.first().map_or(&expr.ty, |first| &first.ty);
                self.primitive(scope, *prim, inputs, subject, &expr.ty)
            }
            ExprKind::Let(var, value, body) => {
                self.bind(owner, scope, *var, value);
                self.expr(owner, scope, body)
            }
            ExprKind::If(_) | ExprKind::Match(..) => {
                let rows = self.rows(owner, scope, expr);
                self.choose(owner, scope, rows, &expr.ty)
            }
        }
    }

    pub(super) fn exprs(
        &mut self,
        owner: &mut Owner,
        scope: &mut Scope,
        all: &'c [Expr],
    ) -> Vec<Term> {
        all.iter().map(|expr| self.expr(owner, scope, expr)).collect()
    }

    fn bind(&mut self, owner: &mut Owner, scope: &mut Scope, var: VarId, value: &'c Expr) {
        let (known, name) = (scope.slots.len(), &owner.variables[var.index()].name);
        let mut term = self.expr(owner, scope, value);
        if term.size() > LARGEST_COPIED {
            term = scope.compute(&self.identity(&value.ty), vec![term], name, &value.ty);
        }
        if let Term::Var(index) = term
            && index >= known
        {
            scope.slots[index].name = names::variable(name);
        }
        scope.values.insert(var, term);
    }

    fn call(&mut self, owner: &Owner, scope: &mut Scope, id: FnId, inputs: Vec<Term>) -> Term {
        let function = &self.calculus[id];
        // Twelf sees that a field is smaller than its struct only in a pattern.
        if let (FnOrigin::Field(_, field), [whole]) = (&function.origin, inputs.as_slice()) {
            if let Term::Var(index) = *scope.head(whole)
                && owner.can_split
            {
                self.split(scope, index, 0);
            }
            if let Some(part) = scope.head(whole).arguments().get(*field) {
                return part.clone();
            }
        }
        let mut words = function.info.name.split(|it: char| !it.is_alphanumeric());
        let name = match function.origin {
            FnOrigin::Operation(..) => words.next_back(),
            _ => words.next(),
        };
        let family = self.function_names[id.index()].clone();
        scope.compute(&family, inputs, name.unwrap_or_default(), &function.result)
    }

    /// The arms of an `if` or a `match`, with its subject evaluated.
    fn rows(&mut self, owner: &mut Owner, scope: &mut Scope, expr: &'c Expr) -> Vec<Row<'c>> {
        let (subject, arms): (&Expr, Vec<(Pattern, &Expr)>) = match &expr.kind {
            ExprKind::If(parts) => {
                (&parts[0], vec![(Pattern::truth(), &parts[1]), (Pattern::Any, &parts[2])])
            }
            ExprKind::Match(subject, arms) => {
                (subject, arms.iter().map(|arm| ((&arm.pattern).into(), &arm.body)).collect())
            }
            _ => return vec![Row::new(None, Action::Expr(expr))],
        };
        let term = self.expr(owner, scope, subject);
        let row = |(pattern, body)| {
            let test = Test { term: term.clone(), pattern, ty: subject.ty.clone() };
            Row::new(Some(test), Action::Expr(body))
        };
        arms.into_iter().map(row).collect()
    }

    /// The value of the first row that matches, where the clause cannot be split into cases.
    pub(super) fn choose(
        &mut self,
        owner: &mut Owner,
        scope: &mut Scope,
        rows: Vec<Row<'c>>,
        ty: &Type,
    ) -> Term {
        let action = match self.step(owner, scope, rows) {
            Step::Take(action) => action,
            Step::Test(rows) => self.helper(owner, scope, rows, ty),
        };
        self.act(owner, scope, action, ty)
    }

    fn act(&mut self, owner: &mut Owner, scope: &mut Scope, action: Action<'c>, ty: &Type) -> Term {
        match action {
            Action::Expr(body) => self.expr(owner, scope, body),
            Action::Make(constructor, fields) => {
                Term::app(constructor, fields.iter().map(|var| owner.value(scope, *var)).collect())
            }
            Action::Call { helper, inputs, .. } => scope.compute(&helper, inputs, "Result", ty),
            Action::Unreachable => scope.compute(&self.inhabitant(ty), Vec::new(), "Any", ty),
        }
    }

    /// Adds the clauses in which `relation` gives `action`. `path` names the cases taken so far.
    pub(super) fn clauses(
        &mut self,
        owner: &mut Owner,
        relation: &mut Relation,
        mut scope: Scope,
        action: Action<'c>,
        path: &str,
    ) {
        match action {
            Action::Expr(Expr { kind: ExprKind::Let(var, value, rest), .. }) => {
                self.bind(owner, &mut scope, *var, value);
                self.clauses(owner, relation, scope, Action::Expr(rest), path);
            }
            Action::Expr(body @ Expr { kind: ExprKind::If(_) | ExprKind::Match(..), .. }) => {
                let rows = self.rows(owner, &mut scope, body);
                self.cases(owner, relation, scope, rows, path);
            }
            _ => {
                let result = self.act(owner, &mut scope, action, &relation.result);
                relation.add(owner, &scope, result, path);
            }
        }
    }

    /// Adds the clauses in which `relation` gives the result of the first row that matches.
    fn cases(
        &mut self,
        owner: &mut Owner,
        relation: &mut Relation,
        mut scope: Scope,
        rows: Vec<Row<'c>>,
        path: &str,
    ) {
        let mut rows = match self.step(owner, &mut scope, rows) {
            Step::Take(action) => return self.clauses(owner, relation, scope, action, path),
            Step::Test(rows) => rows,
        };
        let split = rows[0].tests.last().and_then(|test| test.split(&scope)).map(|it| it.0);
        let backtracks = owner.strategy == Strategy::Backtracking;
        let may_split = !backtracks || path.is_empty();
        if split.is_some_and(|variable| !may_split || !scope.slots[variable].is_input) {
            let action = self.helper(owner, &scope, rows, &relation.result);
            return self.clauses(owner, relation, scope, action, path);
        }
        let mut leading = Some(rows.len());
        if backtracks {
            leading = self.leading_rows(owner, &scope, &rows);
            let later = rows.split_off(leading.unwrap_or(1));
            rows.push(match later.first() {
                None => Row::new(None, Action::Unreachable),
                Some(next) if next.is_plain() => next.clone(),
                Some(_) => Row::new(None, self.helper(owner, &scope, later, &relation.result)),
            });
        }
        match leading.and(split) {
            Some(variable) => self.split_cases(owner, relation, &scope, variable, &rows, path),
            None => {
                self.compute_tests(owner, &mut scope, &mut rows[0]);
                self.cases(owner, relation, scope, rows, path);
            }
        }
    }

    /// The same, with a case for each constructor of `variable`.
    fn split_cases(
        &mut self,
        owner: &mut Owner,
        relation: &mut Relation,
        scope: &Scope,
        variable: usize,
        rows: &[Row<'c>],
        path: &str,
    ) {
        let constructors = self.constructors(&scope.slots[variable].ty);
        let (mut wanting, mut others) = (vec![Vec::new(); constructors.len()], Vec::new());
        for (index, row) in rows.iter().enumerate() {
            row.wants(scope, variable).map_or(&mut others, |it| &mut wanting[it]).push(index);
        }
        let pick = |indices: &[usize]| indices.iter().map(|it| rows[*it].clone()).collect();
        // Cases that no arm names share one helper, or nested matches would multiply.
        let unnamed = wanting.iter().filter(|it| it.is_empty()).count();
        let shared = (unnamed > 1 && others.first().is_some_and(|it| !rows[*it].is_plain()))
            .then(|| self.helper(owner, scope, pick(&others), &relation.result));
        for (index, mut chosen) in wanting.into_iter().enumerate() {
            if owner.is_overgrown() {
                return;
            }
            let (mut scope, path) =
                (scope.clone(), format!("{path}-{}", constructors[index].label()));
            self.split(&mut scope, variable, index);
            if let Some(call) = shared.as_ref().filter(|_| chosen.is_empty()) {
                self.clauses(owner, relation, scope, call.clone(), &path);
            } else {
                chosen.extend(&others);
                chosen.sort_unstable();
                self.cases(owner, relation, scope, pick(&chosen), &path);
            }
        }
    }

    /// Replaces the tests of `row` on or-patterns and on wide types by tests on computed values.
    fn compute_tests(&mut self, owner: &mut Owner, scope: &mut Scope, row: &mut Row<'c>) {
        let (used, mut tests) = (row.action.variables(), Vec::new());
        for test in std::mem::take(&mut row.tests).into_iter().rev() {
            match &test.pattern {
                Pattern::Or(_) => {
                    for matcher in self.matchers(owner, &test, &used) {
                        let call = self.helper(owner, scope, matcher.rows, &matcher.result);
                        let term = self.act(owner, scope, call, &matcher.result);
                        tests.push(Test { term, pattern: matcher.pattern, ty: matcher.result });
                    }
                }
                Pattern::Constructor(index, fields) if self.is_numbered(owner, &test) => {
                    tests.extend(self.by_number(scope, &test, *index, fields));
                }
                _ => tests.push(test),
            }
        }
        row.tests.extend(tests.into_iter().rev());
    }

    /// The call of a new helper that gives the result of the first of `rows` that matches.
    fn helper(
        &mut self,
        owner: &mut Owner,
        outer: &Scope,
        rows: Vec<Row<'c>>,
        ty: &Type,
    ) -> Action<'c> {
        let recurs = rows.iter().any(|row| row.action.recurs(owner.recursion.group));
        let (tested, used): (Vec<_>, Vec<_>) = rows.iter().map(|row| row.terms(outer)).unzip();
        let measure = owner.recursion.measure.iter().filter(|_| recurs).map(|(term, _)| term);
        let variables = outer.variables(tested.iter().chain(&used).flatten().chain(measure));
        let mut relation = self.start_helper(owner, outer, &variables, ty, recurs);
        let (helper, inputs) = (relation.name.clone(), relation.inputs.clone());
        if owner.strategy == Strategy::Opaque {
            self.write_undefined(relation, TOO_LARGE);
            return Action::Call { helper, inputs, recurs };
        }
        if owner.strategy == Strategy::Backtracking {
            self.chained.push(helper.clone());
        }
        let mut scope = outer.without_goals();
        variables.iter().for_each(|it| scope.slots[*it].is_input = true);
        let could_split = std::mem::replace(&mut owner.can_split, true);
        self.cases(owner, &mut relation, scope, rows, "");
        owner.can_split = could_split;
        match recurs {
            true => owner.recursion.relations.push(relation),
            false => self.write_relations(&[relation], &FxHashMap::default(), true),
        }
        Action::Call { helper, inputs, recurs }
    }
}
