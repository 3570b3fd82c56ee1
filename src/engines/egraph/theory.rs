//! What one equation may be proved from.

use super::equation::{self, Equation, Relation};
use crate::proof::{self, Chain, FactId, Goal};
use obligato_core::ir::{Calculus, Expr, ExprKind, FnId, Law};

/// The equations that may be applied, and the operations that they may be applied beneath.
pub struct Theory<'c> {
    pub facts: Vec<Fact<'c>>,
    /// Each with the laws by which it keeps the equality: one for each argument, or one for all.
    operations: Vec<(FnId, Vec<FactId>)>,
    pub relation: proof::Relation,
}

/// An equation that holds.
pub struct Fact<'c> {
    /// The fact that states it, whose parameters are its variables; `None` for a premise.
    pub by: Option<&'c FactId>,
    pub left: &'c Expr,
    pub right: &'c Expr,
    /// A value for each parameter, where `#[using]` names an instance.
    pub arguments: Vec<Option<Expr>>,
}

impl<'c> Theory<'c> {
    /// `None` if the equality that `wanted` speaks of is not known to be an equivalence.
    pub fn of(calculus: &Calculus, goal: &'c Goal, wanted: &Equation<'_>) -> Option<Self> {
        let laws = |laws: &[Law]| -> Option<Vec<FactId>> {
            let find = |&law: &Law| {
                let mut general = goal.facts.iter().filter(|it| it.arguments().is_none());
                Some(general.find(|it| it.law == Some((wanted.algebra, law)))?.id.clone())
            };
            match wanted.relation {
                Relation::Same => Some(Vec::new()),
                Relation::Equivalent => laws.iter().map(find).collect(),
            }
        };
        let algebra = &calculus[wanted.algebra];
        let monotone: [(_, &[Law]); 3] = [
            (Some(algebra.join), &[Law::JoinLub]),
            (algebra.seq, &[Law::SeqMonoLeft, Law::SeqMonoRight]),
            (algebra.star, &[Law::StarMono]),
        ];
        let operations = monotone.into_iter().filter_map(|(it, by)| Some((it?, laws(by)?)));
        let relation = match <[FactId; 2]>::try_from(laws(&[Law::OrderRefl, Law::OrderTrans])?) {
            Ok([reflexivity, transitivity]) => {
                proof::Relation::Equivalent { reflexivity, transitivity }
            }
            Err(_) => proof::Relation::Equal,
        };
        let mut theory = Theory { facts: Vec::new(), operations: operations.collect(), relation };

        let premises = goal.sequent.premises.iter().map(|premise| (None, premise, Vec::new()));
        let unconditional = goal.facts.iter().filter(|it| it.sequent.premises.is_empty());
        let lemmas = unconditional.map(|fact| {
            let argument = |index| fact.arguments().and_then(|it| it.get(index).cloned());
            let arguments = (0..fact.sequent.arity).map(argument).collect();
            (Some(&fact.id), &fact.sequent.conclusion, arguments)
        });
        for (by, formula, arguments) in premises.chain(lemmas) {
            for Equation { algebra, relation, left, right } in equation::within(calculus, formula).0
            {
                let fact = Fact { by, left, right, arguments: arguments.clone() };
                if (algebra, relation) == (wanted.algebra, wanted.relation)
                    && fact.is_usable_as_rewrite()
                {
                    theory.facts.push(fact);
                }
            }
        }
        Some(theory)
    }

    /// The function and the arguments of `expr`, if rewriting may go beneath it.
    pub fn operation<'e>(&self, expr: &'e Expr) -> Option<(FnId, &'e [Expr])> {
        let ExprKind::Call(function, arguments) = &expr.kind else { return None };
        self.operations.iter().any(|(it, _)| it == function).then_some((*function, arguments))
    }

    /// The law that allows rewriting in this argument of `function`, if one is needed.
    pub fn congruence(&self, function: FnId, argument: usize) -> Option<&FactId> {
        let (_, laws) = self.operations.iter().find(|(it, _)| *it == function)?;
        laws.get(argument).or(laws.first())
    }

    /// The facts that `chain` names, and all the laws of each operation that it rewrites beneath.
    pub fn needs(&self, chain: &Chain) -> Vec<FactId> {
        let mut needed = Vec::from_iter(chain.facts().into_iter().cloned());
        for step in &chain.steps {
            let mut term = &step.term;
            for &index in &step.path {
                let Some((function, arguments)) = self.operation(term) else { break };
                let kept_by = self.operations.iter().filter(|(it, _)| *it == function);
                needed.extend(kept_by.flat_map(|(_, laws)| laws.clone()));
                term = &arguments[index];
            }
        }
        needed
    }
}

impl Fact<'_> {
    /// Whether matching its sides gives a whole instance. They must mention each parameter that has
    /// no value yet, and bind no variable, whose id would mean another variable in the goal.
    fn is_usable_as_rewrite(&self) -> bool {
        if self.by.is_none() {
            return true;
        }
        let mut valued: Vec<bool> = self.arguments.iter().map(Option::is_some).collect();
        let mut binds = false;
        for side in [self.left, self.right] {
            side.walk(&mut |expr| match expr.kind {
                ExprKind::Let(..) | ExprKind::Match(..) => binds = true,
                ExprKind::Var(var) if var.index() < valued.len() => valued[var.index()] = true,
                _ => {}
            });
        }
        !binds && valued.into_iter().all(|it| it)
    }

    /// Whether `term` is an instance of `pattern`, a part of this fact, that agrees with
    /// `arguments`. It fills those in.
    pub fn matches(&self, pattern: &Expr, term: &Expr, arguments: &mut [Option<Expr>]) -> bool {
        if self.by.is_none() || pattern.ty != term.ty {
            return pattern == term;
        }
        let same_head = match (&pattern.kind, &term.kind) {
            (ExprKind::Var(var), _) => {
                return arguments[var.index()].get_or_insert_with(|| term.clone()) == term;
            }
            (ExprKind::Make(a, _), ExprKind::Make(b, _)) => a == b,
            (ExprKind::Call(a, _), ExprKind::Call(b, _)) => a == b,
            (ExprKind::Prim(a, _), ExprKind::Prim(b, _)) => a == b,
            (ExprKind::If(_), ExprKind::If(_)) => true,
            (a, b) => a == b,
        };
        let mut parts = pattern.children().into_iter().zip(term.children());
        same_head && parts.all(|(pattern, term)| self.matches(pattern, term, arguments))
    }
}
