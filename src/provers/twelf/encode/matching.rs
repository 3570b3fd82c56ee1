//! Turns arms that are tried in order into cases that do not overlap.

use super::function::Site;
use super::types::position;
use super::{Encoder, Scope, Term};
use crate::provers::twelf::names;
use obligato_core::ir::{Ctor, Expr, ExprKind, Pattern, Type, VarId};

static TRUE: Pattern = Pattern::Ctor(Ctor::True, Vec::new());

/// An arm that is partly matched.
#[derive(Clone)]
pub struct Row<'e> {
    /// What is still to be matched, from the right.
    tests: Vec<(Term, &'e Pattern, Type)>,
    bindings: Vec<(VarId, Term)>,
    body: &'e Expr,
}

/// What is known of the first row that matches.
pub enum Step<'e> {
    Take(&'e Expr),
    /// It depends on the constructor of this variable.
    Split(usize, Vec<Row<'e>>),
}

impl Row<'_> {
    /// The former that the row wants `variable` to have.
    pub fn wants(&self, scope: &Scope, variable: usize) -> Option<usize> {
        self.tests.iter().find_map(|(term, pattern, _)| match pattern {
            Pattern::Ctor(ctor, _) if *scope.head(term) == Term::Var(variable) => {
                Some(position(*ctor))
            }
            _ => None,
        })
    }

    /// The terms that it can reach.
    pub fn terms(&self, scope: &Scope) -> (Vec<Term>, Vec<Term>) {
        let tested = self.tests.iter().rev().map(|(term, ..)| term.clone()).collect();
        let value = |var: VarId| match self.bindings.iter().find(|(bound, _)| *bound == var) {
            Some((_, term)) => Some(term.clone()),
            None if self.tests.iter().any(|(_, it, _)| it.variables().contains(&var)) => None,
            None => scope.values.get(&var).cloned(),
        };
        (tested, self.body.free_variables().into_iter().filter_map(value).collect())
    }

    pub fn any_expr(&self, test: impl Fn(&ExprKind) -> bool) -> bool {
        let mut found = false;
        self.body.walk(&mut |expr| found |= test(&expr.kind));
        found
    }

    /// Whether it matches anything, and needs no further cases.
    pub fn is_plain(&self) -> bool {
        self.tests.is_empty()
            && !self.any_expr(|kind| matches!(kind, ExprKind::If(_) | ExprKind::Match(..)))
    }
}

impl Encoder<'_> {
    /// The arms of an `if` or a `match`, with its subject evaluated.
    pub(super) fn rows<'e>(
        &mut self,
        site: &mut Site,
        scope: &mut Scope,
        expr: &'e Expr,
    ) -> Vec<Row<'e>> {
        let (subject, arms): (&Expr, Vec<(&Pattern, &Expr)>) = match &expr.kind {
            ExprKind::If(parts) => {
                (&parts[0], vec![(&TRUE, &parts[1]), (&Pattern::Any, &parts[2])])
            }
            ExprKind::Match(subject, arms) => {
                (subject, arms.iter().map(|arm| (&arm.pattern, &arm.body)).collect())
            }
            _ => return vec![Row { tests: Vec::new(), bindings: Vec::new(), body: expr }],
        };
        let term = self.expr(site, scope, subject);
        let row = |(pattern, body)| Row {
            tests: vec![(term.clone(), pattern, subject.ty.clone())],
            bindings: Vec::new(),
            body,
        };
        arms.into_iter().map(row).collect()
    }

    /// Matches as far as the terms are known. The rows must be complete.
    pub(super) fn step<'e>(
        &mut self,
        site: &Site,
        scope: &mut Scope,
        mut rows: Vec<Row<'e>>,
    ) -> Step<'e> {
        loop {
            let mut settled = Vec::new();
            rows.into_iter().for_each(|row| self.settle(scope, row, &mut settled));
            rows = settled;
            let first = &rows[0];
            let Some(&Term::Var(index)) = first.tests.last().map(|(term, ..)| scope.head(term))
            else {
                for (var, term) in &first.bindings {
                    if let Term::Var(index) = *scope.head(term)
                        && *scope.slots[index].name == *UNNAMED
                    {
                        scope.slots[index].name =
                            names::variable(&site.variables[var.index()].name).into();
                    }
                    scope.values.insert(*var, term.clone());
                }
                return Step::Take(first.body);
            };
            let ty = scope.slots[index].ty.clone();
            if !site.can_split || self.formers(&ty).len() > 1 {
                return Step::Split(index, rows);
            }
            self.split(scope, index, 0);
        }
    }

    /// Adds the rows that `row` comes to, each with only constructors left to test on variables.
    fn settle<'e>(&mut self, scope: &Scope, mut row: Row<'e>, settled: &mut Vec<Row<'e>>) {
        let mut waiting = Vec::new();
        while let Some((term, pattern, ty)) = row.tests.pop() {
            match (pattern, scope.head(&term)) {
                (Pattern::Any, _) => {}
                (Pattern::Bind(var), _) => row.bindings.push((*var, term)),
                (Pattern::Or(alternatives), _) => {
                    for alternative in alternatives {
                        let mut row = row.clone();
                        row.tests.push((term.clone(), alternative, ty.clone()));
                        row.tests.extend(waiting.iter().rev().cloned());
                        self.settle(scope, row, settled);
                    }
                    return;
                }
                (Pattern::Ctor(..), Term::Var(_)) => waiting.push((term, pattern, ty)),
                (Pattern::Ctor(ctor, patterns), Term::App(head, fields)) => {
                    let former = &self.formers(&ty)[position(*ctor)];
                    if former.name != *head {
                        return;
                    }
                    let parts = fields.iter().zip(patterns).zip(&former.fields).rev();
                    row.tests.extend(parts.map(|((term, it), ty)| (term.clone(), it, ty.clone())));
                }
            }
        }
        row.tests.extend(waiting.into_iter().rev());
        settled.push(row);
    }

    /// Makes a variable the former with this index, applied to new variables.
    pub(super) fn split(&mut self, scope: &mut Scope, variable: usize, index: usize) {
        let (ty, is_input) = (scope.slots[variable].ty.clone(), scope.slots[variable].is_input);
        let declared = match ty {
            Type::Data(data) => self.calculus[data].constructors[index].fields.as_slice(),
            _ => &[],
        };
        let former = &self.formers(&ty)[index];
        let field = |(at, ty)| {
            let name =
                declared.get(at).and_then(|it: &obligato_core::ir::Field| it.name.as_deref());
            scope.fresh(name.unwrap_or(UNNAMED), ty, is_input)
        };
        let fields = former.fields.iter().enumerate().map(field).collect();
        scope.slots[variable].value = Some(Term::app(former.name.clone(), fields));
    }
}

/// A field's name until a pattern gives it one.
const UNNAMED: &str = "X";
