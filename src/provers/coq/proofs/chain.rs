//! A chain of equalities from egg, as a proof with one step for each law applied.

use crate::provers::coq::Development;
use crate::provers::coq::printer::scope::Scope;
use crate::provers::coq::printer::term::{Term, hang, indent};
use crate::verdict::{Chain, ChainStep};
use obligato_core::ir::{
    Algebra, AlgebraId, Expr, ExprKind, FormulaKind, Law, LemmaId, LemmaKind, Prim,
};

impl Development<'_> {
    /// A script for the conclusion of a lemma whose parameters are bound in `scope` and whose
    /// premises are hypotheses. `None` unless egg proved it from lemmas that are `usable`.
    pub fn chains(
        &self,
        id: LemmaId,
        scope: &mut Scope,
        usable: &dyn Fn(LemmaId) -> bool,
    ) -> Option<String> {
        let (mut script, chains) = (String::new(), self.ledger.chains.get(&id)?);
        for chain in chains {
            if !chain.steps.iter().filter_map(|step| step.by.as_ref()?.lemma()).all(usable) {
                return None;
            }
            let end = chain.steps.last().map_or(&chain.start, |step| &step.term);
            let (left, right) = scope.sides(&chain.start, end);
            let (claim, steps) = if self.is_identity(id, &chain.start, end) {
                (left.relation("=", &right), self.identity(chain, scope))
            } else {
                let algebra = self.calculus.algebra_over(&end.ty)?;
                let order = Term::atom(self.names.function(self.calculus[algebra].order));
                (
                    Term::apply("equivalent", [&order, &left, &right]),
                    self.equivalence(chain, algebra, scope, usable)?,
                )
            };
            script += &format!(
                "{}).\n{{ {} }}\n",
                hang("assert (", &claim.text).replacen("( ", "(", 1),
                indent(&steps)
            );
        }
        Some(script + "known.")
    }

    /// Whether the conclusion says `left == right`, and not just `<=` both ways.
    fn is_identity(&self, id: LemmaId, left: &Expr, right: &Expr) -> bool {
        let (conclusion, mut found) = (&self.calculus[id].conclusion, false);
        conclusion.walk(&mut |part| {
            found |= matches!(&part.kind, FormulaKind::Equal(a, b) if a == left && b == right)
        });
        conclusion.walk_expressions(&mut |part| {
            found |= matches!(&part.kind, ExprKind::Prim(Prim::Equal, sides) if sides[0] == *left && sides[1] == *right);
        });
        found
    }

    fn identity(&self, chain: &Chain, scope: &mut Scope) -> String {
        let mut script = String::new();
        for step in &chain.steps {
            let focus = match step.path.is_empty() {
                true => String::new(),
                false => format!(
                    "refine (f_equal (fun x' => {}) _). ",
                    self.around(&step.term, &step.path, scope)
                ),
            };
            script += &format!(
                "transitivity {}.\n{{ {focus}{}. }}\n",
                scope.expr(&step.term).argument(),
                self.reason(step, scope)
            );
        }
        script + "reflexivity."
    }

    /// `term` with `x'` at the end of `path`.
    fn around(&self, term: &Expr, path: &[usize], scope: &mut Scope) -> Term {
        let (ExprKind::Call(function, args), [index, rest @ ..]) = (&term.kind, path) else {
            return Term::atom("x'");
        };
        let mut terms = scope.exprs(args);
        terms[*index] = self.around(&args[*index], rest, scope);
        Term::apply(self.names.function(*function), &terms)
    }

    fn equivalence(
        &self,
        chain: &Chain,
        id: AlgebraId,
        scope: &mut Scope,
        usable: &dyn Fn(LemmaId) -> bool,
    ) -> Option<String> {
        let algebra: &Algebra = &self.calculus[id];
        let law = |law: Law| {
            let found = algebra
                .laws
                .iter()
                .find(|it| self.calculus[**it].kind == LemmaKind::Law(id, law) && usable(**it));
            found.map(|it| self.names.lemma(*it))
        };
        let (mut script, trans) = (String::new(), law(Law::OrderTrans)?);
        for step in &chain.steps {
            let (mut term, mut focus) = (&step.term, String::new());
            for index in &step.path {
                let ExprKind::Call(function, args) = &term.kind else { return None };
                let monotone = if *function == algebra.join {
                    format!(
                        "join_keeps_{} {trans} {} _",
                        ["left", "right"][*index],
                        law(Law::JoinLub)?
                    )
                } else if Some(*function) == algebra.seq {
                    format!("{} _", law([Law::SeqMonoLeft, Law::SeqMonoRight][*index])?)
                } else {
                    law(Law::StarMono)?.to_owned()
                };
                focus += &format!("refine ({monotone} _ _ _); ");
                term = &args[*index];
            }
            let next = scope.expr(&step.term).argument();
            script += &format!(
                "refine (equivalent_via {trans} {next} _ _).\n{{ split; {focus}{}. }}\n",
                self.reason(step, scope)
            );
        }
        Some(format!("{script}split; apply {}.", law(Law::OrderRefl)?))
    }

    fn reason(&self, step: &ChainStep, scope: &mut Scope) -> String {
        match step.by.as_ref().and_then(|it| it.lemma()) {
            Some(law) => format!(
                "by_law {}",
                Term::apply(self.names.lemma(law), &scope.exprs(&step.arguments)).argument()
            ),
            None => "known".to_owned(),
        }
    }
}
