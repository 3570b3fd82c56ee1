//! Mode analysis: orders premises so that each is tried as soon as its inputs are known.
//!
//! The order decides only how fast an answer comes. Every order has the same solutions.

use obligato_core::ir::{
    Calculus, Expr, ExprKind, FnOrigin, Formula, FormulaKind, JudgmentId, ListOp, Nominal, Prim,
    VarId,
};
use std::collections::BTreeSet;

/// The variables that have values.
pub type Known = BTreeSet<VarId>;

/// A formula with its negations pushed in as far as they go.
#[derive(Clone)]
pub enum Prop<'f> {
    /// A `bool` has this value.
    Is(&'f Expr, bool),
    /// Two values are the same, or differ.
    Equal(&'f Expr, &'f Expr, bool),
    Judge(JudgmentId, &'f [Expr]),
    Fresh(&'f Expr, &'f Expr),
    Or(Vec<Vec<Prop<'f>>>),
    Exists(&'f [VarId], Vec<Prop<'f>>),
    Each(&'f [(VarId, Expr)], Vec<Prop<'f>>),
    /// These have no solution together.
    Absent(Vec<Prop<'f>>),
}

/// The conjuncts of `formula`, or of its negation.
pub fn conjuncts(formula: &Formula, positive: bool) -> Vec<Prop<'_>> {
    use FormulaKind::*;
    match (&formula.kind, positive) {
        (Holds(expr), _) => tests(expr, positive),
        (Equal(left, right), _) => vec![Prop::Equal(left, right, positive)],
        (Not(body), _) => conjuncts(body, !positive),
        (Judge(judgment, args), true) => vec![Prop::Judge(*judgment, args)],
        (Fresh { name, taken }, true) => vec![Prop::Fresh(name, taken)],
        (And(parts), true) | (Or(parts), false) => {
            parts.iter().flat_map(|part| conjuncts(part, positive)).collect()
        }
        (And(parts), false) | (Or(parts), true) => {
            vec![Prop::Or(parts.iter().map(|part| conjuncts(part, positive)).collect())]
        }
        (Implies(premise, conclusion), true) => {
            // Repeating a cheap premise keeps the two sides from sharing solutions.
            let cheap = matches!(premise.kind, Holds(_) | Equal(..));
            let mut met = if cheap { conjuncts(premise, true) } else { Vec::new() };
            met.extend(conjuncts(conclusion, true));
            vec![Prop::Or(vec![conjuncts(premise, false), met])]
        }
        (Implies(premise, conclusion), false) => {
            [conjuncts(premise, true), conjuncts(conclusion, false)].concat()
        }
        (Exists(vars, body), true) | (Forall(vars, body), false) => {
            vec![Prop::Exists(vars, conjuncts(body, positive))]
        }
        (Each(lists, body), true) => vec![Prop::Each(lists, conjuncts(body, true))],
        (Forall(..), true) | (Judge(..) | Fresh { .. } | Exists(..) | Each(..), false) => {
            vec![Prop::Absent(conjuncts(formula, !positive))]
        }
    }
}

fn tests(expr: &Expr, value: bool) -> Vec<Prop<'_>> {
    match (&expr.kind, value) {
        (ExprKind::Prim(Prim::Not, args), _) => tests(&args[0], !value),
        (ExprKind::Prim(Prim::Equal, args), _) => vec![Prop::Equal(&args[0], &args[1], value)],
        (ExprKind::Prim(Prim::And, args), true) | (ExprKind::Prim(Prim::Or, args), false) => {
            args.iter().flat_map(|arg| tests(arg, value)).collect()
        }
        _ => vec![Prop::Is(expr, value)],
    }
}

/// The variables that `props` use and do not bind.
pub fn free_variables(props: &[Prop]) -> Known {
    props.iter().flat_map(Prop::variables).collect()
}

fn variables_of<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> Known {
    exprs.into_iter().flat_map(Expr::free_variables).collect()
}

pub fn is_known(expr: &Expr, known: &Known) -> bool {
    expr.free_variables().iter().all(|var| known.contains(var))
}

impl Prop<'_> {
    pub fn variables(&self) -> Known {
        match self {
            Prop::Is(expr, _) => variables_of([*expr]),
            Prop::Equal(left, right, _) | Prop::Fresh(left, right) => variables_of([*left, *right]),
            Prop::Judge(_, args) => variables_of(*args),
            Prop::Or(sides) => sides.iter().flat_map(|side| free_variables(side)).collect(),
            Prop::Absent(body) => free_variables(body),
            Prop::Exists(vars, body) => {
                free_variables(body).into_iter().filter(|var| !vars.contains(var)).collect()
            }
            Prop::Each(lists, body) => {
                let mut all = free_variables(body);
                all.retain(|var| lists.iter().all(|(member, _)| member != var));
                all.extend(variables_of(lists.iter().map(|(_, list)| list)));
                all
            }
        }
    }

    /// Whether it is about values alone, with no judgment, quantifier or choice.
    pub fn is_constraint(&self) -> bool {
        matches!(self, Prop::Is(..) | Prop::Equal(..))
    }
}

/// How well a formula can run on what is known; the best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Readiness {
    /// It tests values, or takes one apart.
    Immediate,
    /// It picks a member of a known collection.
    Picks,
    /// It is a judgment or the like, with known inputs.
    Runs,
    /// It runs a function backwards.
    Inverts,
    /// It has to guess its inputs.
    Guesses,
    /// It can only wait for values.
    Waits,
}

#[derive(Clone, Copy)]
pub struct Planner<'c>(pub &'c Calculus);

impl Planner<'_> {
    /// Adds the variables that get values when `expr` is matched against a value.
    pub fn learn(self, expr: &Expr, known: &mut Known) {
        match &expr.kind {
            ExprKind::Var(var) => drop(known.insert(*var)),
            ExprKind::Make(_, parts) => parts.iter().for_each(|part| self.learn(part, known)),
            ExprKind::Prim(Prim::Add, parts) if matches!(parts[1].kind, ExprKind::Nat(_)) => {
                self.learn(&parts[0], known)
            }
            ExprKind::Call(function, parts) => {
                if let FnOrigin::Plug(_)
                | FnOrigin::List(ListOp::Append)
                | FnOrigin::Nominal(Nominal::Construct(_)) = self.0[*function].origin
                {
                    parts.iter().for_each(|part| self.learn(part, known));
                }
            }
            _ => {}
        }
    }

    fn is_pattern(self, expr: &Expr, known: &Known) -> bool {
        let mut after = known.clone();
        self.learn(expr, &mut after);
        is_known(expr, &after)
    }

    /// Whether `expr` looks something up in a known collection.
    fn looks_up(self, expr: &Expr, known: &Known) -> bool {
        match &expr.kind {
            ExprKind::Prim(Prim::SetContains | Prim::MapGet, args) => is_known(&args[0], known),
            ExprKind::Call(function, args) => {
                let FnOrigin::List(op) = self.0[*function].origin else { return false };
                matches!(op, ListOp::Contains | ListOp::Get | ListOp::Lookup)
                    && is_known(&args[0], known)
            }
            _ => false,
        }
    }

    pub fn readiness(self, prop: &Prop, known: &Known) -> Readiness {
        use Readiness::*;
        if prop.variables().is_subset(known) {
            return if prop.is_constraint() { Immediate } else { Runs };
        }
        match prop {
            Prop::Is(expr, true) if self.looks_up(expr, known) => Picks,
            Prop::Equal(left, right, true) => {
                let either =
                    |test: &dyn Fn(&Expr, &Expr) -> bool| test(left, right) || test(right, left);
                if either(&|value, pattern| {
                    is_known(value, known) && self.is_pattern(pattern, known)
                }) {
                    Immediate
                } else if either(&|call, found| {
                    let some = matches!(&found.kind, ExprKind::Make(_, parts) if parts.len() == 1);
                    some && self.looks_up(call, known)
                }) {
                    Picks
                } else if either(&|side, _| self.is_inversion(side, known)) {
                    Inverts
                } else {
                    Waits
                }
            }
            Prop::Is(expr, true) if self.is_inversion(expr, known) => Inverts,
            Prop::Is(..) | Prop::Equal(..) | Prop::Absent(_) => Waits,
            Prop::Judge(judgment, args) => {
                let inputs = &args[..self.0[*judgment].inputs];
                if inputs.iter().all(|input| is_known(input, known)) { Runs } else { Guesses }
            }
            Prop::Fresh(_, taken) => {
                if is_known(taken, known) {
                    Runs
                } else {
                    Waits
                }
            }
            Prop::Or(sides) => {
                sides.iter().map(|side| self.overall(side, known.clone())).max().unwrap_or(Runs)
            }
            Prop::Exists(_, body) => self.overall(body, known.clone()),
            Prop::Each(lists, body) => {
                let inside = self.within_each(lists, known);
                if inside.len() > known.len() { self.overall(body, inside) } else { Guesses }
            }
        }
    }

    /// Whether `expr` is a written function with a known argument to search, such as an
    /// environment.
    fn is_inversion(self, expr: &Expr, known: &Known) -> bool {
        let ExprKind::Call(function, args) = &expr.kind else { return false };
        let searched = |arg: &Expr| is_known(arg, known) && self.0.cardinality(&arg.ty).is_none();
        matches!(self.0[*function].origin, FnOrigin::Written)
            && !is_known(expr, known)
            && args.iter().any(searched)
    }

    /// What is known in the body of a `for`.
    pub fn within_each(self, lists: &[(VarId, Expr)], known: &Known) -> Known {
        let members = lists.iter().filter(|(_, list)| is_known(list, known)).map(|(var, _)| *var);
        known.iter().copied().chain(members).collect()
    }

    fn overall(self, props: &[Prop], mut known: Known) -> Readiness {
        let steps = self.order(props, &mut known);
        steps.into_iter().map(|(_, readiness)| readiness).fold(Readiness::Runs, Readiness::max)
    }

    /// The indices of `props` in the order to try them, each with how ready it then is.
    pub fn order(self, props: &[Prop], known: &mut Known) -> Vec<(usize, Readiness)> {
        let mut left: Vec<usize> = (0..props.len()).collect();
        let mut order = Vec::new();
        // Asking again about a choice within a choice would double the work at each level.
        let mut ready = vec![None; props.len()];
        while let Some((mut readiness, mut at)) = readiest(&left, |index| {
            *ready[index].get_or_insert_with(|| self.readiness(&props[index], known))
        }) {
            // A suspended constraint prunes the guesses, so it goes before them.
            let waits = |&index: &usize| props[index].is_constraint();
            if let Some(first) =
                left.iter().position(waits).filter(|_| readiness == Readiness::Guesses)
            {
                (readiness, at) = (Readiness::Waits, first);
            }
            let index = left.remove(at);
            let before = known.len();
            if readiness != Readiness::Waits {
                known.extend(props[index].variables());
            }
            if known.len() > before {
                ready.fill(None);
            }
            order.push((index, readiness));
        }
        order
    }

    /// The readiest of the `props` with the indices `left`, and its position in `left`.
    pub fn best(self, props: &[Prop], left: &[usize], known: &Known) -> Option<(Readiness, usize)> {
        readiest(left, |index| self.readiness(&props[index], known))
    }
}

fn readiest(
    indices: &[usize],
    mut readiness: impl FnMut(usize) -> Readiness,
) -> Option<(Readiness, usize)> {
    let mut best = None;
    for (at, &index) in indices.iter().enumerate() {
        let readiness = readiness(index);
        if readiness == Readiness::Immediate {
            return Some((readiness, at));
        }
        if best.is_none_or(|(other, _)| readiness < other) {
            best = Some((readiness, at));
        }
    }
    best
}
