//! The random strategy. The depth of a goal or an unknown is the size wanted for it.

use super::Generator;
use super::weights::{OVERSHOOT, SPARE_NAMES};
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::{Goal, Progress, RuleCode};
use crate::eval::solver::{Branching, CallSite, Solver, Strategy};
use crate::eval::store::{Metered, Store, Term, Terms};
use obligato_core::ir::{AtomId, JudgmentOrigin, Type};
use rand::Rng;

/// How often a derivation is drawn in all, when what follows it fails.
const ATTEMPTS: usize = 3;
/// The steps that tabling a judgment at known inputs may take.
const TABLING_STEPS: u64 = 5_000;
/// The most entries of a set or a map.
const MOST_ENTRIES: usize = 5;

impl Generator {
    /// Answers a call with ground inputs from its table, where that is better than drawing rules.
    fn try_table(&mut self, solver: &mut Solver, site: CallSite) -> Run<Option<bool>> {
        let (id, args, bound) = (site.call.judgment, site.args, solver.bound());
        if solver.store_mut().ground(args)?.is_ground() {
            return solver.resolve_by_table(self, id, args, bound).map(Some);
        }
        // Rules that loop would be drawn over and over to no end.
        if !solver.program.judgment(id).loops || self.too_costly_to_table[id.index()] {
            return Ok(None);
        }
        let has_steps = solver.store().has_more_steps_than(TABLING_STEPS);
        match solver.within(TABLING_STEPS, |solver| solver.resolve_by_table(self, id, args, bound))
        {
            Err(Limit::Steps) if has_steps => {
                self.too_costly_to_table[id.index()] = true;
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}

impl Strategy for Generator {
    const IS_COMPLETE: bool = false;
    const ANSWER_DEPTH: i32 = 2;
    const NUMBER_CASES: usize = 3;

    fn resolve<'p>(&mut self, solver: &mut Solver<'p>, site: CallSite<'p>) -> Run<bool> {
        let CallSite { call, args, depth: size, has_ground_inputs, .. } = site;
        // `step*` is drawn rule by rule, which makes it a random walk.
        let is_walk =
            matches!(solver.program.calculus[call.judgment].origin, JudgmentOrigin::Closure(_));
        if has_ground_inputs
            && !is_walk
            && let Some(outcome) = self.try_table(solver, site)?
        {
            return Ok(outcome);
        }
        let store = solver.store();
        let size = match call.progress {
            Progress::Leaves if is_walk => 2 * size + 4,
            Progress::Leaves if call.siblings > 0 => (size / 2).max(i32::from(has_ground_inputs)),
            Progress::Leaves => size,
            // Going into a part that is already there adds nothing to the size.
            Progress::Descends(index) if !store.walk(store.child(args, index)).is_unknown() => size,
            _ if is_walk => size - 1,
            _ if call.repeats && call.siblings == 1 => size,
            _ => self.share(size, call.siblings),
        };
        Ok(solver.resolve_with_restarts(call, args, size, ATTEMPTS))
    }

    /// Mostly the definition in a `let` is drawn last, so that the variable's uses decide its type.
    fn premises<'p>(&mut self, rule: &'p RuleCode) -> [&'p [Goal]; 3] {
        let goals = &rule.generating;
        match rule.binding.filter(|_| self.rng.random_ratio(3, 4)) {
            Some(at) => [&goals[..at], &goals[at + 1..], &goals[at..=at]],
            None => [goals, &[], &[]],
        }
    }

    /// The handle is where the weights start in `untried`.
    fn order(&mut self, store: &Store, branching: Branching, count: usize) -> Option<u32> {
        let start = self.untried.len();
        for index in 0..count {
            self.untried.push(self.weight(store, branching, index, count));
        }
        store.tick(4 * count);
        Some(start as u32)
    }

    /// Draws by weight, without replacement.
    fn next(&mut self, store: &Store, order: u32, count: usize) -> Option<usize> {
        store.charge(count / 8);
        self.untried.truncate(order as usize + count);
        let weights = &mut self.untried[order as usize..];
        let mut point = self.rng.random::<f32>() * weights.iter().sum::<f32>();
        let mut picked = None;
        for (index, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            picked = Some(index);
            point -= weight;
            if point < 0.0 {
                break;
            }
        }
        picked.inspect(|&index| weights[index] = 0.0)
    }

    fn variable_depth(&self, size: i32) -> i32 {
        (1 + size / 6).clamp(1, 4)
    }

    fn may_grow(&self, size: i32, _: i32) -> bool {
        size > -OVERSHOOT
    }

    fn fields<'p>(&mut self, store: &mut Store<'p>, types: &[&'p Type], size: i32) -> Terms {
        let sharing = types.iter().filter(|ty| store.types.has_large_values(ty)).count() as i32;
        types.iter().map(|ty| store.new_unknown(ty, self.share(size, sharing))).collect()
    }

    fn most_entries(&self, _: i32, _: i32) -> usize {
        MOST_ENTRIES
    }

    fn entry_depth(&mut self, size: i32, entries: usize) -> i32 {
        self.share(size, entries as i32)
    }

    /// Zero, a successor, or a whole number at once.
    fn number(&mut self, solver: &mut Solver, case: usize, size: i32) -> Option<Term> {
        let number = match case {
            0 => 0,
            1 => return Some(solver.store_mut().successor_of_unknown(size)),
            _ => self.random_number(&solver.literals().numbers),
        };
        Some(solver.store_mut().nat(number))
    }

    /// Standard names, so that a drawn value has no invented one, and then the names in play.
    fn names(&mut self, solver: &mut Solver, atom: AtomId, fresh: bool) -> Run<Terms> {
        let in_play = solver.names_of_type(atom);
        let common = if fresh { 0 } else { self.common_names };
        let spare = self.common_names + self.fresh_names;
        self.fresh_names += usize::from(fresh);
        let indices = (0..common).chain(spare..spare + SPARE_NAMES);
        Ok(indices
            .map(|index| solver.store_mut().standard_name(atom, index))
            .chain(in_play)
            .collect())
    }
}
