//! Turns what the evaluator has decided into a proof or a refutation.
//!
//! The evaluator says that a closed formula is true or false. To say why, this takes the formula
//! apart by its connectives and asks the evaluator again at each choice: which disjunct holds, which
//! rule ends a derivation, what the witnesses are. It stops at formulas that computation decides.
//! That a judgment has *no* derivation can be shown only over finite types.

use crate::eval::{End, Program, Solution};
use crate::proof::{self, Goal, Proof, Refutation};
use obligato_core::ir::{
    Calculus, Expr, ExprKind, Formula, FormulaKind, JudgmentId, Prim, Query, Value, VarId, Variable,
};

/// The steps of evaluation for one query, and the queries for one proof.
const STEPS: u64 = 300_000;
const QUERIES: usize = 200;
/// The most nodes that the terms of one proof may have together.
const MOST_NODES: u64 = 6000;

/// The proof by computation alone, if there is one, of a goal that is known to hold.
pub fn computation(calculus: &Calculus, goal: &Goal) -> Option<Proof> {
    let is_finite = |it: &Variable| calculus.cardinality(&it.ty).is_some();
    let sequent = &goal.sequent;
    (sequent.parameters().iter().all(is_finite) && proof::is_computable(calculus, sequent))
        .then_some(Proof::Compute)
}

/// A proof of a goal that is known to hold: by computation, or by derivations if it is closed.
pub fn prove(program: &Program, goal: &Goal) -> Option<Proof> {
    if let Some(proof) = computation(program.calculus, goal) {
        return Some(proof);
    }
    let sequent = Some(&goal.sequent).filter(|it| it.arity == 0)?;
    let (mut builder, variables) = (Builder::new(program, goal)?, &sequent.variables);
    for (hypothesis, premise) in sequent.premises.iter().enumerate() {
        if !builder.truth(variables, premise)? {
            let refutation = Box::new(builder.refute(variables, premise)?);
            return Some(Proof::Absurd { hypothesis, refutation });
        }
    }
    builder.prove(variables, &sequent.conclusion)
}

/// Why the premises of a goal do not imply its conclusion at `counterexample`, which is confirmed.
pub fn refute(program: &Program, goal: &Goal, counterexample: &[Value]) -> Option<Refutation> {
    let (mut builder, sequent) = (Builder::new(program, goal)?, &goal.sequent);
    let claim = sequent.conclusion.clone().given(sequent.premises.clone());
    let claim = builder.instance(&sequent.variables, &first(sequent.arity), counterexample, &claim);
    builder.refute(&sequent.variables, &claim)
}

fn first(count: usize) -> Vec<VarId> {
    (0..count as u32).map(VarId).collect()
}

/// Its formulas are closed, and `variables` are those that they bind.
struct Builder<'a, 'c> {
    calculus: &'c Calculus,
    program: &'a Program<'c>,
    queries: usize,
    nodes: u64,
}

impl<'a, 'c> Builder<'a, 'c> {
    /// `None` if the goal cannot be run.
    fn new(program: &'a Program<'c>, goal: &Goal) -> Option<Self> {
        let calculus = program.calculus;
        let is_abstract = goal.sequent.dependencies(calculus).any_abstract(calculus);
        (!is_abstract).then_some(Builder { calculus, program, queries: 0, nodes: 0 })
    }

    fn prove(&mut self, variables: &[Variable], formula: &Formula) -> Option<Proof> {
        if proof::is_decidable(self.calculus, variables, formula) {
            return Some(Proof::Compute);
        }
        Some(match &formula.kind {
            FormulaKind::Judge(id, _) if self.calculus[*id].rules().is_none() => return None,
            FormulaKind::Judge(id, arguments) => self.derive(variables, formula, *id, arguments)?,
            FormulaKind::Not(body) => Proof::Not(self.refute(variables, body)?.into()),
            FormulaKind::And(parts) => {
                Proof::And(parts.iter().map(|it| self.prove(variables, it)).collect::<Option<_>>()?)
            }
            FormulaKind::Or(parts) => {
                let index = parts.iter().position(|it| self.truth(variables, it) == Some(true))?;
                let proof = self.prove(variables, &parts[index])?.into();
                Proof::Or { index, count: parts.len(), proof }
            }
            FormulaKind::Implies(premise, conclusion) => match self.truth(variables, premise)? {
                true => Proof::Conclusion(self.prove(variables, conclusion)?.into()),
                false => Proof::Vacuous(self.refute(variables, premise)?.into()),
            },
            FormulaKind::Exists(vars, body) => {
                let values = self.witnesses(variables, vars, vec![(**body).clone()])?;
                let witnesses = self.terms(variables, vars, &values)?;
                let body = self.instance(variables, vars, &values, body);
                Proof::Exists { witnesses, proof: self.prove(variables, &body)?.into() }
            }
            FormulaKind::Each(lists, body) => Proof::Each(self.each(variables, lists, body)?),
            _ => return None,
        })
    }

    fn refute(&mut self, variables: &[Variable], formula: &Formula) -> Option<Refutation> {
        if proof::is_decidable(self.calculus, variables, formula) {
            return Some(Refutation::Compute);
        }
        Some(match &formula.kind {
            FormulaKind::Not(body) => Refutation::Not(self.prove(variables, body)?.into()),
            FormulaKind::Implies(premise, conclusion) => Refutation::Implies(
                self.prove(variables, premise)?.into(),
                self.refute(variables, conclusion)?.into(),
            ),
            FormulaKind::And(parts) => {
                let index = parts.iter().position(|it| self.truth(variables, it) == Some(false))?;
                let refutation = self.refute(variables, &parts[index])?.into();
                Refutation::And { index, count: parts.len(), refutation }
            }
            FormulaKind::Or(parts) => Refutation::Or(
                parts.iter().map(|it| self.refute(variables, it)).collect::<Option<_>>()?,
            ),
            FormulaKind::Forall(vars, body) => {
                let values = self.witnesses(variables, vars, vec![(**body).clone().negated()])?;
                let witnesses = self.terms(variables, vars, &values)?;
                let body = self.instance(variables, vars, &values, body);
                Refutation::Forall { witnesses, refutation: self.refute(variables, &body)?.into() }
            }
            _ => proof::is_finite(self.calculus, formula).then_some(Refutation::Invert)?,
        })
    }

    /// A derivation names its last rule but not the values of that rule's variables, so those are
    /// solved for.
    fn derive(
        &mut self,
        variables: &[Variable],
        goal: &Formula,
        judgment: JudgmentId,
        arguments: &[Expr],
    ) -> Option<Proof> {
        let derivation =
            self.solve(variables, &[], vec![goal.clone()])??.derivations.into_iter().next()?;
        let (calculus, index) = (self.calculus, derivation.rule.index);
        let rule = calculus[judgment].rule(index);
        let (variables, general) = (&rule.variables, first(rule.arity));
        let actual = (derivation.arguments.iter().zip(arguments))
            .map(|(value, it)| value.to_expr(calculus, &it.ty, goal.span));
        let equations =
            rule.conclusion.iter().zip(actual).map(|(stated, it)| stated.clone().equals(it));
        let conditions = equations.chain(rule.premises.clone()).collect();
        let values = self.witnesses(variables, &general, conditions)?;
        let arguments = self.terms(variables, &general, &values)?;
        let premise = |it| self.prove(variables, &self.instance(variables, &general, &values, it));
        let premises = rule.premises.iter().map(premise).collect::<Option<_>>()?;
        Some(Proof::Rule { judgment, rule: index, arguments, premises })
    }

    fn each(
        &mut self,
        variables: &[Variable],
        lists: &[(VarId, Expr)],
        body: &Formula,
    ) -> Option<Vec<Proof>> {
        let vars: Vec<VarId> = lists.iter().map(|(var, _)| *var).collect();
        let mut columns = Vec::new();
        for (_, list) in lists {
            let Ok(Value::List(members)) = self.program.evaluate(list, &[]) else { return None };
            // A prover may list the members of a set in another order than the evaluator does.
            if members.len() > 1 && matches!(list.kind, ExprKind::Prim(Prim::Elements, _)) {
                return None;
            }
            columns.push(members);
        }
        let at = |position: usize| {
            let row = columns.iter().map(|column| column.get(position).cloned());
            let row: Vec<Value> = row.collect::<Option<_>>()?;
            self.prove(variables, &self.instance(variables, &vars, &row, body))
        };
        (0..columns.first()?.len()).map(at).collect()
    }

    /// `formula`, with `values` for `vars`.
    fn instance(
        &self,
        variables: &[Variable],
        vars: &[VarId],
        values: &[Value],
        formula: &Formula,
    ) -> Formula {
        let mut instance = formula.clone();
        instance.substitute(&|var| {
            let value = &values[vars.iter().position(|it| *it == var)?];
            Some(value.to_expr(self.calculus, &variables[var.index()].ty, formula.span))
        });
        instance
    }

    /// `None` once the proof has grown too large.
    fn terms(
        &mut self,
        variables: &[Variable],
        vars: &[VarId],
        values: &[Value],
    ) -> Option<Vec<Expr>> {
        if values.iter().map(Value::size).fold(0, u64::saturating_add) > MOST_NODES {
            return None;
        }
        let term = |(var, value): (&VarId, &Value)| {
            value.to_expr(self.calculus, &variables[var.index()].ty, self.calculus.info.span)
        };
        let terms: Vec<Expr> = vars.iter().zip(values).map(term).collect();
        terms.iter().for_each(|term| term.walk(&mut |_| self.nodes += 1));
        (self.nodes <= MOST_NODES).then_some(terms)
    }

    fn truth(&mut self, variables: &[Variable], formula: &Formula) -> Option<bool> {
        Some(self.solve(variables, &[], vec![formula.clone()])?.is_some())
    }

    /// Values for `unknowns` at which `formulas` hold.
    fn witnesses(
        &mut self,
        variables: &[Variable],
        unknowns: &[VarId],
        formulas: Vec<Formula>,
    ) -> Option<Vec<Value>> {
        let solution = self.solve(variables, unknowns, formulas)??;
        let open = solution.open.iter().map(|it| self.program.smallest_value(&it.ty));
        let open: Vec<Value> = open.collect::<Option<_>>()?;
        solution.general.iter().map(|it| self.program.evaluate(it, &open).ok()).collect()
    }

    /// A solution for `unknowns`, or that there is none; `None` if the evaluator cannot tell.
    fn solve(
        &mut self,
        variables: &[Variable],
        unknowns: &[VarId],
        mut formulas: Vec<Formula>,
    ) -> Option<Option<Solution>> {
        self.queries += 1;
        if self.queries > QUERIES {
            return None;
        }
        // The unknowns of a query are its first variables.
        let moved = |var: VarId| {
            unknowns.iter().position(|it| *it == var).unwrap_or(unknowns.len() + var.index())
        };
        formulas.iter_mut().for_each(|it| it.renumber(&mut |var| VarId(moved(var) as u32)));
        let variables =
            unknowns.iter().map(|it| &variables[it.index()]).chain(variables).cloned().collect();
        let query = Query { variables, arity: unknowns.len(), formulas };
        let solutions = self.program.solve(&query, &[], 1, STEPS);
        let first = solutions.found.into_iter().next();
        (first.is_some() || solutions.end == End::Exhausted).then_some(first)
    }
}
