//! The parts of [`Strategy::Backtracking`](super::owner::Strategy) that compile no match themselves.
//!
//! A decision tree copies the later arms into each case where an earlier arm fails, and an arm
//! into each alternative of its or-patterns. Twelf has no "otherwise", so it also takes a clause
//! for each constructor, each time that a variable is split. Under backtracking:
//!
//! - the arms that test one variable are split together, and the later arms go into one helper,
//!   which each failing case calls (the mixture rule of Augustsson's and Wadler's compilers);
//! - an or-pattern is computed by a helper of its own;
//! - a few constructors of a wide type are told from the others by their numbers;
//! - a relation splits just one variable, and calls a helper for the next. Twelf's coverage checker
//!   picks its own order of splitting, and can take exponential time if it has a choice.

use super::builtins::MOST_PAIRED;
use super::encoder::Encoder;
use super::matching::{Action, Pattern, Row, Test};
use super::owner::Owner;
use crate::provers::twelf::lf::{Name, Scope, Term};
use obligato_core::ir::{Ctor, Type, VarId};
use rustc_hash::FxHashSet;

/// A wide type is split into all its constructors only if that serves one row for this many.
const CLAUSES_PER_ROW: usize = 8;

/// A match whose result stands in for an or-pattern.
pub struct Matcher<'c> {
    pub rows: Vec<Row<'c>>,
    pub result: Type,
    /// What the result must be.
    pub pattern: Pattern,
}

impl<'c> Encoder<'c> {
    /// How many of `rows`, from the first, are to be split together on the first row's next test.
    /// `None` if that test is to be computed instead.
    pub(super) fn leading_rows(
        &mut self,
        owner: &Owner,
        scope: &Scope,
        rows: &[Row],
    ) -> Option<usize> {
        let test = rows.first()?.tests.last()?;
        let (variable, _) = test.split(scope)?;
        let count = rows.iter().take_while(|row| row.wants(scope, variable).is_some()).count();
        let is_dense = count * CLAUSES_PER_ROW >= self.constructors(&test.ty).len();
        (is_dense || !self.is_numbered(owner, test)).then_some(count)
    }

    /// Whether `test` can be decided by the number of a constructor, and that is worth it.
    pub(super) fn is_numbered(&mut self, owner: &Owner, test: &Test) -> bool {
        self.constructors(&test.ty).len() > MOST_PAIRED && !test.pattern.descends(owner)
    }

    /// Tests on computed values that together say what `test` does, whose pattern is the
    /// constructor with this index and these `fields`.
    pub(super) fn by_number(
        &mut self,
        scope: &mut Scope,
        test: &Test,
        index: usize,
        fields: &[Pattern],
    ) -> Vec<Test> {
        let term = self.has_constructor(scope, &test.ty, &test.term, index);
        let mut tests = vec![Test { term, pattern: Pattern::truth(), ty: Type::Bool }];
        let constructor = &self.constructors(&test.ty)[index];
        for (at, pattern) in fields.iter().enumerate().filter(|it| !matches!(it.1, Pattern::Any)) {
            let field = &constructor.fields[at];
            let (getter, ty) = (self.getter(&test.ty, field, constructor.rank(at)), field.option());
            let term = scope.compute(&getter, vec![test.term.clone()], "Field", &ty);
            tests.push(Test { term, pattern: pattern.clone().some(), ty });
        }
        tests
    }

    /// Gives an object's field of type `field` with this rank among those, as an option.
    fn getter(&mut self, ty: &Type, field: &Type, rank: usize) -> String {
        let name = format!("{}-field-{}-{}", self.family(ty), self.family(field), rank + 1);
        if self.is_new(&name) {
            let (constructors, option) = (self.constructors(ty), field.option());
            let [none, some] = [Ctor::None, Ctor::Some].map(|it| self.constant(it, &option));
            self.by_cases(&name, &[ty, &option], |_, index, whole| {
                vec![match constructors[index].field(field, rank) {
                    Some(at) => Term::app(some.clone(), vec![whole.arguments()[at].clone()]),
                    None => Term::constant(none.clone()),
                }]
            });
        }
        name
    }

    /// For a test with an or-pattern: a matcher for each of the variables `used` that it binds,
    /// which gives that as an option; or, if there are none, one that gives a truth value.
    pub(super) fn matchers(
        &mut self,
        owner: &Owner,
        test: &Test,
        used: &[VarId],
    ) -> Vec<Matcher<'c>> {
        let mut bound = Vec::new();
        test.pattern.variables(&mut bound);
        bound.retain(|var| used.contains(var));
        let mut matcher =
            |[found, missed]: [Ctor; 2], fields: Vec<VarId>, result: Type, pattern| {
                let found = Action::Make(self.constant(found, &result), fields);
                let missed = Action::Make(self.constant(missed, &result), Vec::new());
                let rows = vec![Row::new(Some(test.clone()), found), Row::new(None, missed)];
                Matcher { rows, result, pattern }
            };
        if bound.is_empty() {
            return vec![matcher([Ctor::True, Ctor::False], bound, Type::Bool, Pattern::truth())];
        }
        let giving = |var: VarId| {
            let result = owner.variables[var.index()].ty.option();
            matcher([Ctor::Some, Ctor::None], vec![var], result, Pattern::Bind(var).some())
        };
        bound.into_iter().map(giving).collect()
    }

    /// A function with no input that gives some object of `root`. Every type has one.
    pub(super) fn inhabitant(&mut self, root: &Type) -> Name {
        let name = |this: &mut Self, ty: &Type| format!("{}-default", this.family(ty));
        let (mut pending, mut seen, mut missing) =
            (vec![root.clone()], FxHashSet::default(), Vec::new());
        while let Some(ty) = pending.pop() {
            let relation = name(self, &ty);
            if !self.provided.contains(&relation) && seen.insert(relation) {
                // A constant needs nothing else.
                let all = self.constructors(&ty);
                if all.iter().all(|it| !it.fields.is_empty()) {
                    pending.extend(all.iter().flat_map(|it| it.fields.iter().cloned()));
                }
                missing.push(ty);
            }
        }
        missing.reverse();
        for _ in 0..missing.len() {
            missing.retain(|ty| {
                let all = self.constructors(ty);
                let mut is_ready = |field: &Type| {
                    let relation = name(self, field);
                    self.provided.contains(&relation)
                };
                let Some(chosen) = all.iter().find(|it| it.fields.iter().all(&mut is_ready)) else {
                    return true;
                };
                let (relation, mut scope) = (name(self, ty), Scope::default());
                let field = |ty: &Type| scope.compute(&name(self, ty), Vec::new(), "X", ty);
                let object =
                    Term::app(chosen.name.clone(), chosen.fields.iter().map(field).collect());
                let head = Term::app(relation.as_str(), vec![object]);
                self.define(
                    &relation,
                    &[ty],
                    vec![scope.clause(&format!("{relation}/is"), &head).into()],
                );
                self.is_new(&relation);
                false
            });
        }
        name(self, root).into()
    }
}
