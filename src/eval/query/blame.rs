//! Describes one premise that fails, with the values that its variables had.

use crate::eval::outcome::{FailedPremise, RuleId, Run};
use crate::eval::program::{Block, Goal};
use crate::eval::solver::{Activation, Solver, Systematic};
use crate::eval::store::{Literals, Term, Terms, tag};
use obligato_core::ir::{Formula, FormulaKind, JudgmentId, Type, VarId, Variable};

/// The template of a call's arguments, and the types of its placeholders.
pub(super) type FailedCall<'p> = (Term, Vec<&'p Type>);

/// The premises of a rule or the formulas of a query, with the goals that they compile to.
#[derive(Clone, Copy)]
pub(super) struct Premises<'p> {
    pub rule: Option<RuleId>,
    pub formulas: &'p [Formula],
    pub variables: &'p [Variable],
    pub block: &'p Block,
}

/// A premise that fails, with the call in it if it is a judgment.
pub(super) struct Stop<'p> {
    pub premise: FailedPremise,
    pub call: Option<(JudgmentId, FailedCall<'p>)>,
    /// How many goals were met before it.
    pub progress: usize,
}

/// The premises in which the goal with the index `progress` fails.
pub(super) struct Blame<'p> {
    pub premises: Premises<'p>,
    pub literals: &'p Literals,
    pub progress: usize,
}

impl<'p> Blame<'p> {
    /// Describes a goal that fails, which is `formula` or a part of it.
    pub(super) fn stop(
        &self,
        solver: &mut Solver<'p>,
        goal: &'p Goal,
        formula: &Formula,
        activation: Activation,
    ) -> Run<Option<Stop<'p>>> {
        let frame = activation.frame as usize;
        let (goal, activation) = self.culprit(solver, goal, activation)?;
        let Goal::Judge(call) = goal else {
            let used = formula.free_variables();
            let values: Terms =
                used.iter().map(|var| solver.interp.stack[frame + var.index()]).collect();
            let (values, variables, _) =
                self.describe(solver, tag::TUPLE, &values, (formula, activation))?;
            let (store, first) = (&solver.interp.store, self.premises.variables.len());
            let value = |var: VarId| {
                let term = store.child(values, used.iter().position(|it| *it == var)?);
                let ty = &self.premises.variables[var.index()].ty;
                Some(store.express(term, ty, first, formula.span))
            };
            let mut formula = formula.clone();
            formula.substitute(&value);
            let premise = FailedPremise { rule: self.premises.rule, formula, variables };
            return Ok(Some(Stop { premise, call: None, progress: self.progress }));
        };
        let args = call
            .args
            .iter()
            .map(|arg| solver.interp.eval(arg, activation.frame as usize))
            .collect::<Run<Terms>>()?;
        let (args, variables, types) =
            self.describe(solver, call.judgment.0, &args, (formula, activation))?;
        let store = &solver.interp.store;
        let typed =
            store.children(args).iter().zip(&solver.program.calculus[call.judgment].parameters);
        let first = self.premises.variables.len();
        let exprs =
            typed.map(|(&arg, it)| store.express(arg, &it.ty, first, formula.span)).collect();
        let formula =
            Formula { kind: FormulaKind::Judge(call.judgment, exprs), span: formula.span };
        let premise = FailedPremise { rule: self.premises.rule, formula, variables };
        Ok(Some(Stop {
            premise,
            call: Some((call.judgment, (args, types))),
            progress: self.progress,
        }))
    }

    /// The template of a node of `terms`; the rule's variables followed by one for each
    /// placeholder; and the types of the placeholders.
    fn describe(
        &self,
        solver: &mut Solver<'p>,
        tag: u32,
        terms: &[Term],
        (formula, activation): (&Formula, Activation),
    ) -> Run<(Term, Vec<Variable>, Vec<&'p Type>)> {
        let store = &mut solver.interp.store;
        let (node, mut unknowns) = (store.make(tag, terms), Terms::new());
        let template = store.generalize(node, &mut unknowns)?;
        store.pay_for_expression(template)?;
        let mut open = store.variables_for(&unknowns);
        for var in formula.free_variables() {
            let value = store.walk(solver.interp.stack[activation.frame as usize + var.index()]);
            if let Some(at) = unknowns.iter().position(|&it| it == value) {
                open[at].name.clone_from(&self.premises.variables[var.index()].name);
            }
        }
        let variables = [self.premises.variables, &open].concat();
        let types = unknowns.iter().map(|&it| store.unknown(it).ty).collect();
        Ok((store.spell_out(template, self.literals), variables, types))
    }

    /// The goal to blame within `goal`: past an `exists`, or at the member at which a `for` fails.
    fn culprit(
        &self,
        solver: &mut Solver<'p>,
        goal: &'p Goal,
        activation: Activation,
    ) -> Run<(&'p Goal, Activation)> {
        let frame = activation.frame as usize;
        match goal {
            Goal::Once(subquery) => self.culprit(solver, &subquery.goals[0], activation),
            Goal::Exists(unknowns, body) if body.len() == 1 => {
                for (slot, ty) in unknowns {
                    solver.interp.stack[frame + slot] = solver.interp.store.new_unknown(ty, 0);
                }
                self.culprit(solver, &body[0], activation)
            }
            Goal::Each(each) => {
                let mut columns = Vec::new();
                for (_, _, list) in &each.lists {
                    let list = solver.interp.eval(list, frame)?;
                    let list = solver.interp.store.ground(list)?;
                    columns.push(list.is_ground().then(|| solver.interp.store.members(list)));
                }
                for at in
                    0..columns.iter().flatten().map(|members| members.len()).min().unwrap_or(0)
                {
                    for (column, (slot, ty, _)) in columns.iter().zip(&each.lists) {
                        let member = column.as_ref().map(|members| members[at]);
                        solver.interp.stack[frame + slot] =
                            member.unwrap_or_else(|| solver.interp.store.new_unknown(ty, 0));
                    }
                    if let Some(inner) = self.first_failure(solver, &each.body, activation)? {
                        return self.culprit(solver, inner, activation);
                    }
                }
                Ok((goal, activation))
            }
            _ => Ok((goal, activation)),
        }
    }

    /// The first of `goals` that fails after those before it, leaving their first solution bound.
    fn first_failure(
        &self,
        solver: &mut Solver<'p>,
        goals: &'p [Goal],
        activation: Activation,
    ) -> Run<Option<&'p Goal>> {
        let holds = |solver: &mut Solver<'p>, goals: &'p [Goal], keep: bool| {
            let checkpoint = solver.checkpoint();
            solver.push_goals(goals, activation);
            let found = solver.run(&mut Systematic, &mut |_| Ok(true))?;
            if !keep {
                solver.restore(&checkpoint);
            }
            Ok(found)
        };
        for count in 1..=goals.len() {
            if !holds(solver, &goals[..count], false)? {
                holds(solver, &goals[..count - 1], true)?;
                return Ok(Some(&goals[count - 1]));
            }
        }
        Ok(None)
    }
}
