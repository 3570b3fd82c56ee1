//! A function as equations.

use super::expressions::truth;
use super::phrase::{Phrase, say};
use super::term::{Level, Term};
use super::{Style, Typesetter};
use crate::guards::{Borrowed, arms_of};
use crate::ir::{Body, Calculus, Ctor, Expr, ExprKind, FnId, Pattern, VarId, Variable};
use crate::source::Span;

/// `left = right`, if the conditions hold and no equation before it applies.
#[derive(Clone, Debug)]
pub struct Equation {
    /// The function at patterns.
    pub left: Phrase,
    /// Its value.
    pub right: Phrase,
    /// `if …`, `otherwise`, `where …` and `for …`; may be empty.
    pub condition: Phrase,
}

/// The equations of a function, in notation. It has none if it is abstract or a table.
pub fn equations(calculus: &Calculus, id: FnId) -> Vec<Equation> {
    let function = &calculus.as_written()[id];
    let Body::Expr(body) = &function.body else { return Vec::new() };
    let setter = Typesetter {
        chains: true,
        ..Typesetter::new(calculus, Style::Notation, &function.variables)
    };
    let mut splitter = Splitter { setter, id, found: Vec::new() };
    splitter.split(body, Branch::default());
    splitter.found
}

/// Each alternative of a pattern gets its own equation, until there are this many copies of a branch.
const MOST_COPIES: usize = 64;
/// Or until the copies of its body have this many nodes.
const MOST_COPIED_NODES: usize = 1000;

/// The way from the top of a body to one of its results.
#[derive(Clone, Default)]
struct Branch<'a> {
    /// Variables of the left side that have been taken apart, outermost first.
    matched: Vec<(&'a Expr, &'a Pattern)>,
    conditions: Vec<Phrase>,
    definitions: Vec<Phrase>,
    /// Whether it is the last resort of a test that is not on the left side.
    is_fallback: bool,
    /// How many other branches lead through the same arms, by other alternatives.
    copies: usize,
}

struct Splitter<'a> {
    setter: Typesetter<'a>,
    id: FnId,
    found: Vec<Equation>,
}

impl<'a> Splitter<'a> {
    fn split(&mut self, body: &'a Expr, mut branch: Branch<'a>) {
        let cases =
            arms_of(body).filter(|(subject, arms)| self.is_worth_splitting(subject, arms, &branch));
        match &body.kind {
            _ if self.setter.measured_call(body).is_some() => self.finish(body, branch),
            ExprKind::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let mut taken = branch.clone();
                taken.conditions.push(self.setter.expr_term(condition).at(Level::Conjunction));
                self.split(then, taken);
                self.split(otherwise, Branch { is_fallback: true, ..branch });
            }
            ExprKind::Let(var, value, rest) => {
                let name = self.setter.variable(*var).phrase;
                branch.definitions.push(name.say(" = ").then(self.setter.expr(value)).grouped());
                self.split(rest, branch);
            }
            _ => match cases {
                Some((subject, arms)) => arms
                    .iter()
                    .for_each(|arm| self.split_arm(subject, arm, arms.len() == 1, &branch)),
                None => self.finish(body, branch),
            },
        }
    }

    fn split_arm(
        &mut self,
        subject: &'a Expr,
        arm: &Borrowed<'a>,
        is_sure: bool,
        branch: &Branch<'a>,
    ) {
        let may_copy = || {
            let (copies, mut nodes) = (branch.copies + 1, 0);
            arm.body.walk(&mut |_| nodes += 1);
            arm.guard.is_none() && copies < MOST_COPIES && copies * nodes <= MOST_COPIED_NODES
        };
        let alternatives = match arm.pattern {
            Pattern::Or(parts) if may_copy() => &parts[..],
            pattern => std::slice::from_ref(pattern),
        };
        for pattern in alternatives {
            let copies = (branch.copies + 1) * alternatives.len() - 1;
            let mut branch = Branch { copies, ..branch.clone() };
            let guard = self.setter.guard_term(arm);
            self.assume(subject, pattern, arm, is_sure, &mut branch);
            branch.conditions.extend(guard.map(|it| it.at(Level::Conjunction)));
            self.split(arm.body, branch);
        }
    }

    /// A projection or a test of a shape reads better whole, unless it is of a parameter.
    fn is_worth_splitting(&self, subject: &Expr, arms: &[Borrowed<'_>], branch: &Branch) -> bool {
        let is_test = arms.iter().all(|arm| truth(arm.body).is_some());
        !is_test || self.is_on_left(subject, branch) || matches!(subject.kind, ExprKind::Make(..))
    }

    /// Whether `subject` is a variable of the left side that has not been taken apart.
    fn is_on_left(&self, subject: &Expr, branch: &Branch) -> bool {
        let ExprKind::Var(var) = subject.kind else { return false };
        let mut matched = branch.matched.iter();
        let is_bound = var.index() < self.setter.calculus[self.id].arity
            || matched.clone().any(|(_, pattern)| pattern.variables().contains(&var));
        is_bound && !matched.any(|(earlier, _)| earlier.kind == subject.kind)
    }

    /// Records that `subject` matches `pattern`: on the left side if it is not needed whole.
    fn assume(
        &self,
        subject: &'a Expr,
        pattern: &'a Pattern,
        arm: &Borrowed<'_>,
        is_sure: bool,
        branch: &mut Branch<'a>,
    ) {
        let is_needed = |var: &VarId| {
            let name = self.setter.variable(*var).phrase;
            arm.guard.into_iter().chain([arm.body]).any(|it| it.free_variables().contains(var))
                || branch.conditions.iter().chain(&branch.definitions).any(|it| it.mentions(&name))
        };
        match (&subject.kind, pattern) {
            (ExprKind::Make(Ctor::Tuple, parts), Pattern::Ctor(_, patterns)) => {
                for (part, pattern) in parts.iter().zip(patterns) {
                    self.assume(part, pattern, arm, is_sure, branch);
                }
            }
            (_, Pattern::Any) => {
                let is_visible = matches!(subject.kind, ExprKind::Make(Ctor::Tuple, _))
                    || self.is_on_left(subject, branch);
                branch.is_fallback |= !is_visible;
            }
            (ExprKind::Var(var), _) if self.is_on_left(subject, branch) && !is_needed(var) => {
                branch.matched.push((subject, pattern));
            }
            _ => {
                let shape = self.setter.pattern_term(pattern, &subject.ty);
                let subject = self.setter.expr_term(subject);
                if is_sure || matches!(pattern, Pattern::Bind(_)) {
                    branch.definitions.push(shape.relation(" = ", subject).phrase);
                } else {
                    let verb = if pattern.variables().is_empty() { " is " } else { " = " };
                    branch.conditions.push(subject.relation(verb, shape).phrase);
                }
            }
        }
    }

    fn finish(&mut self, body: &Expr, branch: Branch<'a>) {
        let mut left = self.setter.clone();
        for (subject, pattern) in branch.matched.iter().rev() {
            if let ExprKind::Var(var) = subject.kind {
                let term: Term = left.pattern_term(pattern, &subject.ty);
                left.aliases.insert(var, term);
            }
        }
        let calculus = self.setter.calculus;
        let parameter = |(index, it): (usize, &Variable)| Expr {
            kind: ExprKind::Var(VarId(index as u32)),
            ty: it.ty.clone(),
            span: Span::default(),
        };
        let parameters = calculus[self.id].parameters().iter().enumerate().map(parameter).collect();
        let mut clauses = Vec::new();
        if !branch.conditions.is_empty() {
            clauses.push(say("if ").list(branch.conditions, " ∧ "));
        } else if branch.is_fallback {
            clauses.push(say("otherwise"));
        }
        if !branch.definitions.is_empty() {
            clauses.push(say("where ").list(branch.definitions, ", "));
        }
        let injected = branch.matched.iter().filter_map(|(_, pattern)| match pattern {
            Pattern::Ctor(ctor, fields) if left.is_invisible(*ctor) => match fields[..] {
                [Pattern::Bind(var)] if !left.aliases.contains_key(&var) => {
                    Some(left.declaration(&left.variables[var.index()]))
                }
                _ => None,
            },
            _ => None,
        });
        let injected: Vec<Phrase> = injected.collect();
        // Otherwise the variable would seem to stand for any value of the whole type.
        if !injected.is_empty() {
            clauses.push(say("for ").list(injected, ", "));
        }
        let head = left.expr_term(&calculus.call(self.id, parameters, Span::default()));
        self.found.push(Equation {
            left: head.at(Level::Operand),
            right: self.setter.expr(body),
            condition: say("").list(clauses, ", "),
        });
    }
}
