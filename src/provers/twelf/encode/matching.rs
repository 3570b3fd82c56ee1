//! Arms that are tried in order, as the rows of a pattern matrix.
//!
//! The clauses of a function must not overlap, so a match is compiled: [`Encoder::step`] matches
//! the rows as far as their terms are known, and says which variable to split into cases next.

use super::encoder::Encoder;
use super::owner::{Owner, Strategy};
use super::types::position;
use crate::provers::twelf::lf::{Name, Scope, Term, names};
use obligato_core::ir::{self, Expr, ExprKind, FnId, Type, VarId};
use std::rc::Rc;

/// A value that is larger gets a variable, so that its uses cannot multiply the text.
pub const LARGEST_COPIED: usize = 24;

/// The largest number that a pattern spells out.
const LARGEST_NUMBER: u64 = 64;

/// A field's name until a pattern gives it one.
const UNNAMED: &str = "X";

/// A pattern of the core, with each constructor as its index. It is cheap to clone.
#[derive(Clone)]
pub enum Pattern {
    Any,
    Bind(VarId),
    Constructor(usize, Rc<[Pattern]>),
    Or(Rc<[Pattern]>),
}

/// That a term matches a pattern.
#[derive(Clone)]
pub struct Test {
    pub term: Term,
    pub pattern: Pattern,
    pub ty: Type,
}

/// The result of a row that matches.
#[derive(Clone)]
pub enum Action<'c> {
    Expr(&'c Expr),
    /// A constructor applied to variables of the row's pattern.
    Make(Name, Vec<VarId>),
    /// What a helper gives for these inputs.
    Call {
        helper: Name,
        inputs: Vec<Term>,
        recurs: bool,
    },
    /// Any value: no input gets this far, but Twelf cannot see that.
    Unreachable,
}

/// An arm that is partly matched.
#[derive(Clone)]
pub struct Row<'c> {
    /// What is still to be matched, from the right.
    pub tests: Vec<Test>,
    bindings: Vec<(VarId, Term)>,
    pub action: Action<'c>,
}

/// What is known of the first row that matches.
pub enum Step<'c> {
    Take(Action<'c>),
    /// It depends on the next test of the first of these rows.
    Test(Vec<Row<'c>>),
}

impl From<&ir::Pattern> for Pattern {
    fn from(pattern: &ir::Pattern) -> Self {
        let all = |patterns: &[ir::Pattern]| patterns.iter().map(Pattern::from).collect();
        match pattern {
            ir::Pattern::Any => Pattern::Any,
            ir::Pattern::Bind(var) => Pattern::Bind(*var),
            ir::Pattern::Ctor(ctor, fields) => Pattern::Constructor(position(*ctor), all(fields)),
            ir::Pattern::Or(alternatives) => Pattern::Or(all(alternatives)),
        }
    }
}

impl Pattern {
    pub fn truth() -> Self {
        Pattern::Constructor(position(ir::Ctor::True), Rc::new([]))
    }

    /// The pattern that `expr` spells, if it is made of constructors, each of whose variables is
    /// another of the `unused` ones.
    pub fn of_expr(expr: &Expr, unused: &mut Vec<VarId>) -> Option<Self> {
        let plus = |base: Pattern, count: u64| {
            let successor =
                |inner, _| Pattern::Constructor(position(ir::Ctor::Succ), Rc::new([inner]));
            (count <= LARGEST_NUMBER).then(|| (0..count).fold(base, successor))
        };
        match &expr.kind {
            ExprKind::Var(var) => {
                unused.swap_remove(unused.iter().position(|it| it == var)?);
                Some(Pattern::Any)
            }
            ExprKind::Make(ctor, fields) => {
                let fields =
                    fields.iter().map(|it| Pattern::of_expr(it, unused)).collect::<Option<_>>()?;
                Some(Pattern::Constructor(position(*ctor), fields))
            }
            ExprKind::Nat(count) => {
                plus(Pattern::Constructor(position(ir::Ctor::Zero), Rc::new([])), *count)
            }
            ExprKind::Prim(ir::Prim::Add, terms) => match terms[1].kind {
                ExprKind::Nat(count) => plus(Pattern::of_expr(&terms[0], unused)?, count),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn some(self) -> Self {
        Pattern::Constructor(position(ir::Ctor::Some), Rc::new([self]))
    }

    /// Adds the variables that it binds.
    pub fn variables(&self, found: &mut Vec<VarId>) {
        match self {
            Pattern::Any => {}
            Pattern::Bind(var) => found.push(*var),
            Pattern::Constructor(_, fields) => fields.iter().for_each(|it| it.variables(found)),
            Pattern::Or(alternatives) => {
                alternatives.iter().take(1).for_each(|it| it.variables(found))
            }
        }
    }

    /// Whether it binds a variable that the termination checker must see to be smaller.
    pub fn descends(&self, owner: &Owner) -> bool {
        let mut bound = Vec::new();
        self.variables(&mut bound);
        bound.iter().any(|var| owner.recursion.descending.contains(var))
    }
}

impl Test {
    /// The variable whose constructor it depends on, and the index of the one that it wants.
    pub fn split(&self, scope: &Scope) -> Option<(usize, usize)> {
        match (scope.head(&self.term), &self.pattern) {
            (Term::Var(variable), Pattern::Constructor(index, _)) => Some((*variable, *index)),
            _ => None,
        }
    }
}

impl Action<'_> {
    fn any_expr(&self, test: impl Fn(&ExprKind) -> bool) -> bool {
        let mut found = false;
        if let Action::Expr(body) = self {
            body.walk(&mut |expr| found |= test(&expr.kind));
        }
        found
    }

    /// Whether it needs no further cases.
    fn is_plain(&self) -> bool {
        !self.any_expr(|kind| matches!(kind, ExprKind::If(_) | ExprKind::Match(..)))
    }

    /// Whether it leads to a call of a function in `group`.
    pub fn recurs(&self, group: &[FnId]) -> bool {
        matches!(self, Action::Call { recurs: true, .. })
            || self.any_expr(|kind| matches!(kind, ExprKind::Call(id, _) if group.contains(id)))
    }

    /// The variables of the core that it uses.
    pub fn variables(&self) -> Vec<VarId> {
        match self {
            Action::Expr(body) => body.free_variables(),
            Action::Make(_, fields) => fields.clone(),
            Action::Call { .. } | Action::Unreachable => Vec::new(),
        }
    }
}

impl<'c> Row<'c> {
    pub fn new(test: Option<Test>, action: Action<'c>) -> Self {
        Row { tests: test.into_iter().collect(), bindings: Vec::new(), action }
    }

    /// The index of the constructor that the row wants `variable` to have.
    pub fn wants(&self, scope: &Scope, variable: usize) -> Option<usize> {
        let mut splits = self.tests.iter().filter_map(|test| test.split(scope));
        splits.find(|(tested, _)| *tested == variable).map(|(_, index)| index)
    }

    /// The terms that it tests, and those that its action uses.
    pub fn terms(&self, scope: &Scope) -> (Vec<Term>, Vec<Term>) {
        let tested = self.tests.iter().rev().map(|test| test.term.clone()).collect();
        if let Action::Call { inputs, .. } = &self.action {
            return (tested, inputs.clone());
        }
        let mut pending = Vec::new();
        self.tests.iter().for_each(|test| test.pattern.variables(&mut pending));
        let value = |var: VarId| match self.bindings.iter().find(|(bound, _)| *bound == var) {
            Some((_, term)) => Some(term.clone()),
            None if pending.contains(&var) => None,
            None => scope.values.get(&var).cloned(),
        };
        (tested, self.action.variables().into_iter().filter_map(value).collect())
    }

    /// Whether it matches anything, and needs no further cases.
    pub fn is_plain(&self) -> bool {
        self.tests.is_empty() && self.action.is_plain()
    }
}

impl<'c> Encoder<'c> {
    /// Matches as far as the terms are known, and binds the variables of a row that is taken.
    pub(super) fn step(
        &mut self,
        owner: &mut Owner,
        scope: &mut Scope,
        mut rows: Vec<Row<'c>>,
    ) -> Step<'c> {
        loop {
            let mut simplified = Vec::new();
            rows.into_iter().for_each(|row| self.simplify(owner, scope, row, &mut simplified));
            rows = simplified;
            let Some(first) = rows.first().filter(|_| !owner.is_overgrown()) else {
                return Step::Take(Action::Unreachable);
            };
            let Some(test) = first.tests.last() else {
                self.bind_row(owner, scope, first);
                return Step::Take(first.action.clone());
            };
            match test.split(scope) {
                Some((variable, _))
                    if owner.can_split && self.constructors(&test.ty).len() == 1 =>
                {
                    self.split(scope, variable, 0)
                }
                _ => return Step::Test(rows),
            }
        }
    }

    fn bind_row(&mut self, owner: &mut Owner, scope: &mut Scope, row: &Row) {
        for (var, term) in &row.bindings {
            let (variable, mut term) = (&owner.variables[var.index()], term.clone());
            if let Term::Var(index) = *scope.head(&term)
                && *scope.slots[index].name == *UNNAMED
            {
                scope.slots[index].name = names::variable(&variable.name);
            }
            let size = term.size();
            owner.spend(size);
            if size > LARGEST_COPIED && owner.strategy != Strategy::DecisionTree {
                let is = self.identity(&variable.ty);
                term = scope.compute(&is, vec![term], &variable.name, &variable.ty);
            }
            scope.values.insert(*var, term);
        }
    }

    /// Adds the rows that `row` comes to. All that they still test is the constructors of
    /// variables and, under backtracking, the or-patterns that it would cost too much to expand.
    fn simplify(
        &mut self,
        owner: &mut Owner,
        scope: &Scope,
        mut row: Row<'c>,
        rows: &mut Vec<Row<'c>>,
    ) {
        owner.spend(1 + row.tests.len());
        let mut waiting: Vec<Test> = Vec::new();
        while let Some(test) = row.tests.pop() {
            match (&test.pattern, scope.head(&test.term)) {
                (Pattern::Any, _) => {}
                (Pattern::Bind(var), _) => row.bindings.push((*var, test.term)),
                (Pattern::Or(alternatives), _) => {
                    let is_irrefutable =
                        |it: &Test| matches!(it.pattern, Pattern::Any | Pattern::Bind(_));
                    let is_expanded = owner.strategy == Strategy::DecisionTree
                        || test.pattern.descends(owner)
                        || waiting.is_empty()
                            && row.tests.iter().all(is_irrefutable)
                            && row.action.is_plain();
                    if !is_expanded {
                        waiting.push(test);
                        continue;
                    }
                    for pattern in alternatives.iter().cloned() {
                        if owner.is_overgrown() {
                            break;
                        }
                        let mut row = row.clone();
                        row.tests.push(Test { pattern, ..test.clone() });
                        row.tests.extend(waiting.iter().rev().cloned());
                        self.simplify(owner, scope, row, rows);
                    }
                    return;
                }
                (Pattern::Constructor(..), Term::Var(_)) => waiting.push(test),
                (Pattern::Constructor(index, patterns), known) => {
                    let constructor = &self.constructors(&test.ty)[*index];
                    if *constructor.name != *known.family() {
                        return;
                    }
                    let parts = known.arguments().iter().zip(&**patterns).zip(&constructor.fields);
                    row.tests.extend(parts.rev().map(|((term, pattern), ty)| Test {
                        term: term.clone(),
                        pattern: pattern.clone(),
                        ty: ty.clone(),
                    }));
                }
            }
        }
        row.tests.extend(waiting.into_iter().rev());
        rows.push(row);
    }

    /// Makes a variable the constructor with this index, applied to new variables.
    pub(super) fn split(&mut self, scope: &mut Scope, variable: usize, index: usize) {
        let (ty, is_input) = (scope.slots[variable].ty.clone(), scope.slots[variable].is_input);
        let declared = match ty {
            Type::Data(data) => self.calculus[data].constructors[index].fields.as_slice(),
            _ => &[],
        };
        let constructor = &self.constructors(&ty)[index];
        let field = |(at, ty)| {
            let name = declared.get(at).and_then(|it: &ir::Field| it.name.as_deref());
            scope.fresh(name.unwrap_or(UNNAMED), ty, is_input)
        };
        let fields = constructor.fields.iter().enumerate().map(field).collect();
        scope.slots[variable].value = Some(Term::app(constructor.name.clone(), fields));
    }
}
