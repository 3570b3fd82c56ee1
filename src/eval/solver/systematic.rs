//! The complete strategy: every alternative in order, down to the bound of the search.

use super::Solver;
use super::strategy::{Branching, CallSite, Strategy};
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::{Goal, Progress, RuleCode};
use crate::eval::store::{Metered, Store, Term, Terms};
use obligato_core::ir::{AtomId, JudgmentOrigin, Type};

/// Finds every solution, or records a cutoff. The depth of a goal is how many more recursive calls
/// it may make. That of an unknown is how deep it lies in a guessed value.
pub struct Systematic;

impl Strategy for Systematic {
    const IS_COMPLETE: bool = true;
    const ANSWER_DEPTH: i32 = 0;
    const NUMBER_CASES: usize = 2;

    #[inline]
    fn resolve<'p>(&mut self, solver: &mut Solver<'p>, site: CallSite<'p>) -> Run<bool> {
        let CallSite { call, args, depth, has_ground_inputs, descends } = site;
        let (id, store) = (call.judgment, solver.store());
        let code = solver.program.judgment(id);
        // With no subject known, a table would list every term up to the bound before the caller
        // saw the first.
        let is_open = |&index: &usize| store.walk(store.child(args, index)).is_unknown();
        let tabled = has_ground_inputs
            || code.loops && (code.subjects.is_empty() || !code.subjects.iter().all(is_open));
        let depth = match call.progress {
            Progress::Leaves => solver.bound(),
            Progress::Repeats if tabled => depth,
            _ if descends => depth,
            _ => depth - 1,
        };
        match solver.program.calculus[id].origin {
            _ if depth < 0 => Ok(solver.cut_off(Limit::Depth)),
            JudgmentOrigin::Closure(step) if has_ground_inputs => {
                solver.resolve_by_states(id, step, args, depth)
            }
            _ if tabled => solver.resolve_by_table(self, id, args, depth),
            _ => Ok(solver.resolve_by_rules(self, call, args, depth, None)),
        }
    }

    #[inline(always)]
    fn premises<'p>(&mut self, rule: &'p RuleCode) -> [&'p [Goal]; 3] {
        [&rule.checking.goals, &[], &[]]
    }

    #[inline(always)]
    fn order(&mut self, _: &Store, _: Branching, _: usize) -> Option<u32> {
        None
    }

    /// It gives out no handle, so it is never asked.
    fn next(&mut self, _: &Store, _: u32, _: usize) -> Option<usize> {
        None
    }

    #[inline(always)]
    fn variable_depth(&self, _: i32) -> i32 {
        0
    }

    fn may_grow(&self, depth: i32, bound: i32) -> bool {
        depth < bound
    }

    fn fields<'p>(&mut self, store: &mut Store<'p>, types: &[&'p Type], depth: i32) -> Terms {
        types.iter().map(|ty| store.new_unknown(ty, depth + 1)).collect()
    }

    fn most_entries(&self, depth: i32, bound: i32) -> usize {
        (bound - depth).max(0) as usize
    }

    fn entry_depth(&mut self, depth: i32, _: usize) -> i32 {
        depth + 1
    }

    /// Zero, or a successor.
    fn number(&mut self, solver: &mut Solver, case: usize, depth: i32) -> Option<Term> {
        if case == 0 {
            return Some(solver.store_mut().nat(0));
        }
        solver
            .may_grow(self, &Type::Nat, depth)
            .then(|| solver.store_mut().successor_of_unknown(depth + 1))
    }

    fn names(&mut self, solver: &mut Solver, atom: AtomId, fresh: bool) -> Run<Terms> {
        solver.all_names(atom, fresh)
    }
}
