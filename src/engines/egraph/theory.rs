//! What one equation may be proved from.

use super::equation::{self, Equation, Relation};
use crate::verdict::Chain;
use obligato_core::ir::{Calculus, Expr, ExprKind, FnId, Law, LemmaId, LemmaKind};

/// The equations that may be applied, and the operations that they may be applied beneath.
pub struct Theory<'c> {
    pub facts: Vec<Fact<'c>>,
    /// Each with the laws by which it keeps the equality.
    operations: Vec<(FnId, Vec<LemmaId>)>,
    /// The laws by which the equality is reflexive and transitive.
    equivalence: Vec<LemmaId>,
}

/// An equation that holds.
pub struct Fact<'c> {
    /// The lemma that says so, over whose parameters it is; `None` for a premise.
    pub by: Option<LemmaId>,
    pub left: &'c Expr,
    pub right: &'c Expr,
    /// A value for each parameter, where `#[using]` names an instance.
    pub arguments: Vec<Option<Expr>>,
}

impl<'c> Theory<'c> {
    /// `None` if the goal's equality is not known to be an equivalence.
    pub fn of(
        calculus: &'c Calculus,
        lemma: LemmaId,
        goal: &Equation<'_>,
        known: &dyn Fn(LemmaId) -> bool,
    ) -> Option<Self> {
        let lemma = &calculus[lemma];
        let named = lemma.using.iter().map(|it| (it.lemma, it.arguments.as_deref()));
        let at_hand = lemma.at_hand.iter().map(|&id| (id, None));
        let usable: Vec<_> = named.chain(at_hand).filter(|&(id, _)| known(id)).collect();

        let laws = |laws: &[Law]| -> Option<Vec<LemmaId>> {
            let find = |&law: &Law| {
                let mut general = usable.iter().filter(|it| it.1.is_none()).map(|it| it.0);
                general.find(|&id| calculus[id].kind == LemmaKind::Law(goal.algebra, law))
            };
            match goal.relation {
                Relation::Same => Some(Vec::new()),
                Relation::Equivalent => laws.iter().map(find).collect(),
            }
        };
        let algebra = &calculus[goal.algebra];
        let monotone: [(_, &[Law]); 3] = [
            (Some(algebra.join), &[Law::JoinLub]),
            (algebra.seq, &[Law::SeqMonoLeft, Law::SeqMonoRight]),
            (algebra.star, &[Law::StarMono]),
        ];
        let operations = monotone.into_iter().filter_map(|(it, by)| Some((it?, laws(by)?)));
        let mut theory = Theory {
            facts: Vec::new(),
            operations: operations.collect(),
            equivalence: laws(&[Law::OrderRefl, Law::OrderTrans])?,
        };

        let premises = lemma.premises.iter().map(|premise| (None, premise, Vec::new()));
        let unconditional = usable.iter().filter(|(id, _)| calculus[*id].premises.is_empty());
        let lemmas = unconditional.map(|&(id, instance)| {
            let argument = |index| instance.and_then(|it: &[Expr]| it.get(index).cloned());
            (Some(id), &calculus[id].conclusion, (0..calculus[id].arity).map(argument).collect())
        });
        for (by, formula, arguments) in premises.chain(lemmas) {
            for Equation { algebra, relation, left, right } in equation::within(calculus, formula).0
            {
                let fact = Fact { by, left, right, arguments: arguments.clone() };
                if (algebra, relation) == (goal.algebra, goal.relation) && fact.is_plain() {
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

    /// The lemmas that `chain` is a proof from.
    pub fn needs(&self, chain: &Chain) -> Vec<LemmaId> {
        let mut needed = self.equivalence.clone();
        for step in &chain.steps {
            needed.extend(step.by);
            let mut term = &step.term;
            for &index in &step.path {
                let Some((function, arguments)) = self.operation(term) else { break };
                let kept_by = self.operations.iter().filter(|(it, _)| *it == function);
                needed.extend(kept_by.flat_map(|(_, laws)| laws));
                term = &arguments[index];
            }
        }
        needed
    }
}

impl Fact<'_> {
    /// Whether matching its sides gives an instance: no variable is bound in it, for those are
    /// numbered in another lemma, and it mentions each parameter that has no value yet.
    fn is_plain(&self) -> bool {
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
