//! Drawing a ground solution of a statement, or a ground instance of an answer.

use super::Generator;
use crate::eval::outcome::Run;
use crate::eval::program::{Statement, USUAL_BOUND};
use crate::eval::solver::{Answer, Naming, Policy, Solver, Source, Task};
use crate::eval::store::{Literals, Metered, Term, Terms, tag};
use obligato_core::ir::Type;

impl Generator {
    /// Draws a solution of `statement` of about this size, and returns the tuple of the unknowns
    /// that are `wanted`. Given a `template` for that tuple and the types of its placeholders, it
    /// draws only those.
    pub fn draw_solution<'p>(
        &mut self,
        solver: &mut Solver<'p>,
        statement: &'p Statement,
        wanted: &[usize],
        size: i32,
        template: Option<(Term, &[&'p Type])>,
    ) -> Run<Option<Term>> {
        self.new_swarm();
        self.draw(solver, &statement.literals, |_, solver| {
            let (mut activation, all) = solver.push_statement(statement, &[], size);
            activation.depth = size;
            let store = solver.store_mut();
            let row: Terms = wanted.iter().map(|&at| store.child(all, at)).collect();
            let row = store.make(tag::TUPLE, &row);
            push_labelling(solver, row);
            solver.push_goals(&statement.block.goals, activation);
            let Some((template, types)) = template else { return Ok(Some(row)) };
            solver.bring_into_play(template);
            let store = solver.store_mut();
            let unknowns: Terms = types.iter().map(|ty| store.new_unknown(ty, size)).collect();
            let instance = store.instantiate(template, &unknowns);
            Ok(store.unify(row, instance)?.then_some(row))
        })
    }

    /// Draws a tuple of values that `answer` allows.
    pub fn draw_instance<'p>(
        &mut self,
        solver: &mut Solver<'p>,
        answer: Answer,
        literals: &'p Literals,
    ) -> Run<Option<Term>> {
        self.draw(solver, literals, |this, solver| {
            solver.bring_into_play(answer.values);
            // It is bound to the answer at once, so its type does not matter.
            let row = solver.store_mut().new_unknown(&Type::Bool, 0);
            push_labelling(solver, row);
            Ok(solver.assume(this, answer, row)?.then_some(row))
        })
    }

    /// Runs the tasks that `prepare` pushes, and returns the first value of the term that it gives.
    fn draw<'p>(
        &mut self,
        solver: &mut Solver<'p>,
        literals: &'p Literals,
        prepare: impl FnOnce(&mut Self, &mut Solver<'p>) -> Run<Option<Term>>,
    ) -> Run<Option<Term>> {
        self.untried.clear();
        let search = |solver: &mut Solver<'p>| {
            let Some(row) = prepare(self, solver)? else { return Ok(None) };
            let found = solver.run(self, &mut |_| Ok(true))?;
            found.then(|| solver.store_mut().ground(row)).transpose()
        };
        Ok(solver.scoped((Naming::Generic, USUAL_BOUND, Source::Literals(literals)), search)?.0)
    }
}

/// Pushes the last tasks of a draw: to solve every constraint, and then to make `row` ground.
fn push_labelling(solver: &mut Solver, row: Term) {
    solver.push_task(Task::Label(row));
    solver.push_narrowing(Policy::All);
}
