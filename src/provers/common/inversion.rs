//! Reads a formula as a `match`.
//!
//! The core has no `match` among formulas. It says `exists a b, t = Arrow(a, b) /\ …` for each arm,
//! with the negations of the earlier arms that overlap it. A prover must see the `match` again to
//! accept a recursion on `a` and `b`, and to simplify the predicate at a constructor.

use obligato_core::ir::{
    Calculus, Ctor, DataOrigin, Expr, ExprKind, Formula, FormulaKind, JudgmentId, Pattern, Prim,
    VarId,
};
use obligato_core::{is_complete, overlap};

/// Larger numbers stay equations, as a pattern is unary.
const LARGEST_NUMBER: u64 = 256;

/// `match subject { pattern => conjunction, … }`.
pub struct Inversion<'a> {
    pub subject: &'a Expr,
    pub arms: Vec<(Pattern, Conjunction<'a>)>,
    /// Whether it holds where no arm fits. `None` if one always does.
    pub otherwise: Option<bool>,
}

/// For some `variables`, all `parts` hold.
#[derive(Clone)]
pub struct Conjunction<'a> {
    pub variables: Vec<VarId>,
    pub parts: Vec<&'a Formula>,
}

impl<'a> Inversion<'a> {
    /// The `match` that is equivalent to `formula`. One with a single arm is made only where it
    /// helps: around a use of the `group` of predicates that is being defined.
    pub fn of(calculus: &Calculus, formula: &'a Formula, group: &[JudgmentId]) -> Option<Self> {
        match &formula.kind {
            FormulaKind::Or(cases) => Self::by_cases(calculus, cases),
            FormulaKind::Exists(..) => Conjunction::of(formula).inverted(calculus, group),
            FormulaKind::Forall(variables, body) if uses(body, group) => {
                let FormulaKind::Implies(premise, conclusion) = &body.kind else { return None };
                let parts = vec![&**premise, conclusion];
                let both = Conjunction { variables: variables.clone(), parts };
                let (subject, pattern, rest) = both.split(calculus, 0)?;
                let is_all_bound = rest.variables.is_empty() && rest.parts.len() == 1;
                is_all_bound.then(|| Self::new(calculus, subject, vec![(pattern, rest)], true))
            }
            _ => None,
        }
    }

    fn new(
        calculus: &Calculus,
        subject: &'a Expr,
        arms: Vec<(Pattern, Conjunction<'a>)>,
        otherwise: bool,
    ) -> Self {
        let patterns: Vec<&Pattern> = arms.iter().map(|(pattern, _)| pattern).collect();
        let otherwise = (!is_complete(calculus, &patterns)).then_some(otherwise);
        Inversion { subject, arms, otherwise }
    }

    fn by_cases(calculus: &Calculus, cases: &'a [Formula]) -> Option<Self> {
        let (subject, ..) = Conjunction::of(cases.first()?).split(calculus, 0)?;
        let test = |it: &Conjunction<'a>, at| {
            let (own, pattern, rest) = it.split(calculus, at)?;
            (own.kind == subject.kind).then_some((pattern, rest))
        };
        let denied = |part: &'a Formula| {
            let FormulaKind::Not(earlier) = &part.kind else { return None };
            let (pattern, rest) = test(&Conjunction::of(earlier), 0)?;
            rest.parts.is_empty().then(|| shape(&pattern))
        };
        let mut arms: Vec<(Pattern, Conjunction)> = Vec::new();
        for case in cases {
            let case = Conjunction::of(case);
            let own = (0..case.parts.len()).find_map(|at| test(&case, at));
            let (pattern, mut rest) = own.unwrap_or((Pattern::Any, case));
            // The order of the arms now says what these negations did.
            for (earlier, _) in arms.iter().filter(|(it, _)| overlap(it, &pattern)) {
                let earlier = Some(shape(earlier));
                rest.parts.remove(rest.parts.iter().position(|it| denied(it) == earlier)?);
            }
            arms.push((pattern, rest));
        }
        let earlier: Vec<&Pattern> = arms.iter().rev().skip(1).map(|(it, _)| it).collect();
        (!is_complete(calculus, &earlier)).then(|| Self::new(calculus, subject, arms, false))
    }
}

impl<'a> Conjunction<'a> {
    fn of(formula: &'a Formula) -> Self {
        let (variables, body) = match &formula.kind {
            FormulaKind::Exists(variables, body) => (variables.clone(), &**body),
            _ => (Vec::new(), formula),
        };
        match &body.kind {
            FormulaKind::And(parts) => Conjunction { variables, parts: parts.iter().collect() },
            _ => Conjunction { variables, parts: vec![body] },
        }
    }

    /// As [`Inversion::of`].
    pub fn inverted(&self, calculus: &Calculus, group: &[JudgmentId]) -> Option<Inversion<'a>> {
        self.parts.iter().find(|it| uses(it, group))?;
        let splits = (0..self.parts.len()).filter_map(|at| self.split(calculus, at));
        let mut binding = splits.filter(|(_, pattern, _)| !pattern.variables().is_empty());
        let (subject, pattern, rest) = binding.next()?;
        Some(Inversion::new(calculus, subject, vec![(pattern, rest)], false))
    }

    /// If part `at` says that something matches a pattern over `variables`: those two, and the rest.
    fn split(&self, calculus: &Calculus, at: usize) -> Option<(&'a Expr, Pattern, Self)> {
        let FormulaKind::Equal(left, right) = &self.parts.get(at)?.kind else { return None };
        [(left, right), (right, left)].into_iter().find_map(|(subject, image)| {
            if subject.free_variables().iter().any(|it| self.variables.contains(it)) {
                return None;
            }
            let mut rest = self.clone();
            rest.parts.remove(at);
            Some((subject, rest.pattern(calculus, image)?, rest))
        })
    }

    /// Takes the variables of `image` away, with the parts that give them alternatives.
    fn pattern(&mut self, calculus: &Calculus, image: &Expr) -> Option<Pattern> {
        let above = |count: u64, start: Pattern| {
            let successor = |below, _| Pattern::Ctor(Ctor::Succ, vec![below]);
            (count <= LARGEST_NUMBER).then(|| (0..count).fold(start, successor))
        };
        match &image.kind {
            ExprKind::Var(var) => {
                self.variables.remove(self.variables.iter().position(|it| it == var)?);
                let has_it = |at: &usize| self.parts[*at].free_variables().contains(var);
                let pattern = match (0..self.parts.len()).filter(has_it).collect::<Vec<_>>()[..] {
                    [] => Pattern::Any,
                    [at] => self.alternatives(calculus, *var, at).unwrap_or(Pattern::Bind(*var)),
                    _ => Pattern::Bind(*var),
                };
                Some(pattern)
            }
            ExprKind::Nat(number) => above(*number, Pattern::Ctor(Ctor::Zero, Vec::new())),
            ExprKind::Prim(Prim::Add, parts) => match parts[1].kind {
                ExprKind::Nat(count) => above(count, self.pattern(calculus, &parts[0])?),
                _ => None,
            },
            ExprKind::Make(Ctor::Data(id, _), _)
                if matches!(calculus[*id].origin, DataOrigin::Int | DataOrigin::String) =>
            {
                None
            }
            ExprKind::Make(ctor, fields) => {
                let fields = fields.iter().map(|it| self.pattern(calculus, it));
                Some(Pattern::Ctor(*ctor, fields.collect::<Option<_>>()?))
            }
            _ => None,
        }
    }

    /// Takes part `at` away, if all that it says is that `var` matches one of some patterns.
    fn alternatives(&mut self, calculus: &Calculus, var: VarId, at: usize) -> Option<Pattern> {
        let FormulaKind::Or(choices) = &self.parts[at].kind else { return None };
        let mut patterns: Vec<Pattern> = Vec::new();
        for choice in choices {
            let (subject, pattern, rest) = Conjunction::of(choice).split(calculus, 0)?;
            let is_new = !patterns.contains(&pattern);
            (subject.kind == ExprKind::Var(var) && rest.parts.is_empty() && is_new).then_some(())?;
            patterns.push(pattern);
        }
        self.parts.remove(at);
        Some(Pattern::Or(patterns))
    }
}

pub fn uses(formula: &Formula, group: &[JudgmentId]) -> bool {
    let mut found = false;
    formula.walk(&mut |it| {
        found |= matches!(&it.kind, FormulaKind::Judge(id, _) if group.contains(id))
    });
    found
}

/// `pattern` with no variables.
fn shape(pattern: &Pattern) -> Pattern {
    match pattern {
        Pattern::Any | Pattern::Bind(_) => Pattern::Any,
        Pattern::Ctor(ctor, fields) => Pattern::Ctor(*ctor, fields.iter().map(shape).collect()),
        Pattern::Or(choices) => Pattern::Or(choices.iter().map(shape).collect()),
    }
}
