//! Chooses the terms on which a solver instantiates a quantifier. No choice is unsound, but a loose
//! one loops and a strict one misses the proof.

use super::syntax::{Binder, Builtin, Kind, Node, Op, Operation, Term};

/// Larger formulas are judged by their first terms.
const MOST_CANDIDATES: usize = 48;
const MOST_TRIGGERS: usize = 4;

/// How an equation is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// Only to take its left side apart. The other way it would build ever larger terms.
    LeftToRight,
    BothWays,
}

/// A term that can be matched.
struct Candidate<'a> {
    term: &'a Term,
    /// A bit for each variable of the quantifier that it holds.
    covers: u128,
    in_premise: bool,
}

/// The triggers for `binders` in `body`; none if no terms cover them all.
pub fn choose(binders: &[Binder], body: &Term, direction: Direction) -> Vec<Vec<Term>> {
    if binders.is_empty() || binders.len() > 128 {
        return Vec::new();
    }
    let everything = u128::MAX >> (128 - binders.len());
    let mut search =
        Search { binders, inner: Vec::new(), found: Vec::new(), allows_constructors: false };
    match body.arguments_of(Builtin::Implies) {
        Some([premise, conclusion]) => {
            search.visit(conclusion, false);
            search.visit(premise, true);
        }
        _ => drop(search.visit(body, false)),
    }
    let found = &search.found;
    let loop_free: Vec<&Candidate> = found
        .iter()
        .filter(|it| !found.iter().any(|other| loops(binders, it.term, other.term)))
        .collect();
    let whole: Vec<&Term> =
        loop_free.iter().filter(|it| it.covers == everything).map(|it| it.term).collect();
    let is_least = |term: &&&Term| {
        !whole.iter().any(|other| other != *term && term.contains(&|part| part == *other))
    };
    let mut triggers: Vec<Vec<Term>> =
        whole.iter().filter(is_least).map(|it| vec![(*it).clone()]).collect();
    if let Some(left) = rewritten(body).filter(|_| direction == Direction::LeftToRight) {
        let is_left = |trigger: &Vec<Term>| left.contains(&|part| *part == trigger[0]);
        if triggers.iter().any(is_left) {
            triggers.retain(is_left);
            return triggers;
        }
    }
    let (premises, goals): (Vec<&Candidate>, Vec<&Candidate>) =
        loop_free.iter().partition(|it| it.in_premise);
    let mut covers = Vec::new();
    // If no one term covers all variables: multi-triggers that start from the conclusion.
    if triggers.is_empty() {
        let widest = goals.iter().map(|it| it.covers.count_ones()).max();
        let others = [premises.as_slice(), &goals].concat();
        let starts = goals.iter().filter(|it| Some(it.covers.count_ones()) == widest);
        covers.extend(starts.map(|goal| cover(&others, vec![goal])));
    }
    // Forwards from the premises, with a term of the goal for any variable that they lack.
    let forwards = cover(&premises, Vec::new());
    if covered(&forwards) == everything {
        covers.insert(0, forwards);
    } else if !forwards.is_empty() && direction == Direction::LeftToRight {
        covers.extend(goals.iter().map(|goal| [forwards.as_slice(), &[goal]].concat()));
    }
    for cover in covers.into_iter().filter(|it| covered(it) == everything) {
        let holds = |known: &Term| cover.iter().any(|it| it.term.contains(&|part| part == known));
        if !triggers.iter().any(|known| known.iter().all(holds)) {
            triggers.push(cover.iter().map(|it| it.term.clone()).collect());
        }
    }
    triggers.truncate(MOST_TRIGGERS);
    // Z3 4.8.12 misses some matches of a nested term that is not a trigger's first.
    triggers.iter_mut().for_each(|trigger| trigger.sort_by_key(|term| !is_nested(term)));
    triggers
}

/// One trigger: `first`, and terms of `premises` for the variables that it lacks.
pub fn starting_with(binders: &[Binder], first: &Term, premises: &Term) -> Option<Vec<Term>> {
    if binders.len() > 128 {
        return None;
    }
    let mut search =
        Search { binders, inner: Vec::new(), found: Vec::new(), allows_constructors: true };
    let start = Candidate { term: first, covers: search.visit(first, true)?, in_premise: true };
    search.found.clear();
    search.visit(premises, true);
    // The last found are the outermost, and so the most particular.
    let chosen = cover(&search.found.iter().rev().collect::<Vec<_>>(), vec![&start]);
    let is_whole = covered(&chosen).count_ones() as usize == binders.len();
    is_whole.then(|| chosen.iter().map(|it| it.term.clone()).collect())
}

/// The left side of the equation that `body` concludes, if that has a term within a term.
fn rewritten(body: &Term) -> Option<&Term> {
    let conclusion = body.arguments_of(Builtin::Implies).and_then(<[Term]>::last).unwrap_or(body);
    let left = conclusion.arguments_of(Builtin::Equal)?.first()?;
    is_nested(left).then_some(left)
}

fn is_nested(term: &Term) -> bool {
    term.children().iter().any(|part| !part.children().is_empty())
}

/// Adds to `chosen` the first term with the most new variables, for as long as there is one.
fn cover<'a>(
    from: &[&'a Candidate<'a>],
    mut chosen: Vec<&'a Candidate<'a>>,
) -> Vec<&'a Candidate<'a>> {
    loop {
        let missing = !covered(&chosen);
        let useful = from.iter().rev().filter(|it| it.covers & missing != 0);
        match useful.max_by_key(|it| (it.covers & missing).count_ones()) {
            Some(next) => chosen.push(next),
            None => return chosen,
        }
    }
}

fn covered(terms: &[&Candidate]) -> u128 {
    terms.iter().fold(0, |all, it| all | it.covers)
}

struct Search<'a> {
    binders: &'a [Binder],
    /// The variables bound on the way down, which no trigger may hold.
    inner: Vec<&'a str>,
    found: Vec<Candidate<'a>>,
    /// Whether a constructor will do, as a term of its own.
    allows_constructors: bool,
}

impl<'a> Search<'a> {
    /// The variables in `term`, if it may be part of a trigger.
    fn visit(&mut self, term: &'a Term, in_premise: bool) -> Option<u128> {
        let (op, args) = match term.node() {
            Node::Apply(op, args) => (op, args),
            Node::Let(name, [value, body]) => {
                self.visit(value, in_premise);
                self.inner.push(name);
                return self.visit(body, in_premise).and(None);
            }
            Node::Quantified(inner) => {
                self.inner.extend(inner.binders.iter().map(|it| it.name.as_str()));
                return self.visit(&inner.body, in_premise).and(None);
            }
        };
        let parts: Vec<Option<u128>> = args.iter().map(|arg| self.visit(arg, in_premise)).collect();
        let covers = parts.into_iter().try_fold(0, |all, part| Some(all | part?))?;
        let is_candidate = match op {
            // These are part of a trigger, but too common to be one.
            Op::Declared(
                Kind::Library(Operation::Members | Operation::Box | Operation::Value),
                _,
            ) => false,
            Op::Declared(Kind::Function | Kind::Library(_), _) => true,
            Op::Declared(Kind::Constructor(_), _) => self.allows_constructors,
            _ => false,
        };
        match op {
            Op::Variable(name) if self.inner.contains(&name.as_str()) => None,
            Op::Variable(name) => {
                Some(self.binders.iter().position(|it| it.name == *name).map_or(0, |at| 1 << at))
            }
            _ if op.is_interpreted() => {
                (covers == 0 && *op == Op::Builtin(Builtin::Add)).then_some(0)
            }
            _ if covers != 0 && is_candidate => {
                let room = self.found.len() < MOST_CANDIDATES;
                match self.found.iter_mut().find(|it| it.term == term) {
                    Some(known) => known.in_premise |= in_premise,
                    None if room => self.found.push(Candidate { term, covers, in_premise }),
                    None => {}
                }
                Some(covers)
            }
            _ => Some(covers),
        }
    }
}

/// Whether `other` matches `trigger` with a variable at a larger term that holds that variable, so
/// that each instance would cause another: a matching loop.
fn loops(binders: &[Binder], trigger: &Term, other: &Term) -> bool {
    let mut values = Vec::new();
    matches(binders, trigger, other, &mut values)
        && values
            .iter()
            .any(|(variable, value)| value != variable && value.contains(&|part| part == *variable))
}

fn matches<'a>(
    binders: &[Binder],
    pattern: &'a Term,
    term: &'a Term,
    values: &mut Vec<(&'a Term, &'a Term)>,
) -> bool {
    let Node::Apply(op, parts) = pattern.node() else { return false };
    if matches!(op, Op::Variable(name) if binders.iter().any(|it| it.name == *name)) {
        values.push((pattern, term));
        return values.iter().all(|(variable, value)| *variable != pattern || *value == term);
    }
    term.op() == Some(op)
        && parts.iter().zip(term.children()).all(|(part, arg)| matches(binders, part, arg, values))
}
