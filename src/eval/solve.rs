//! Questions in terms of values: what an expression is, whether a lemma holds, how a query is met.

use super::DEFAULT_STEPS;
use super::code::Coder;
use super::delay::Policy;
use super::machine::{Machine, Mode, Record, Run, Source};
use super::outcome::{Decision, End, Limit, Solution, Solutions};
use super::plan::Known;
use super::program::{Program, Signature, Statement, first_variables};
use super::questions::LAST_BOUND;
use super::term::{Term, Terms, tag};
use obligato_core::induction::Sequent;
use obligato_core::ir::{Expr, ExprKind, Query, Type, Value, Variable};
use obligato_core::source::Span;
use rustc_hash::FxHashSet;

/// A lemma, compiled for when all its parameters have values.
pub struct Claim {
    pub premises: Statement,
    pub conclusion: Statement,
}

impl Program<'_> {
    /// The value of `expr`, where `variables[i]` is that of `VarId(i)`.
    pub fn evaluate(&self, expr: &Expr, variables: &[Value]) -> Result<Value, Limit> {
        let free = expr.free_variables();
        let mut coder = Coder::new(free.iter().map(|var| var.index() + 1).max().unwrap_or(0), 0);
        let code = coder.code(expr);
        let mut machine = Machine::new(self, Record::Nothing);
        machine.stack.resize(coder.slots, Term::NIL);
        expr.walk(&mut |part| {
            if let ExprKind::Var(var) = part.kind
                && let Some(value) = variables.get(var.index()).filter(|_| free.contains(&var))
            {
                machine.stack[var.index()] = machine.import(value, &part.ty);
            }
        });
        let value = machine.within(DEFAULT_STEPS, |machine| machine.eval(&code, 0))?;
        Ok(machine.export(value, &expr.ty))
    }

    /// The smallest value of `ty`, unless it is past the limit on size.
    pub fn smallest_value(&self, ty: &Type) -> Option<Value> {
        let mut machine = Machine::new(self, Record::Nothing);
        let term = machine.within(DEFAULT_STEPS, |machine| machine.smallest_term(ty)).ok()?;
        Some(machine.export(term, ty))
    }

    pub fn claim(&self, lemma: &Sequent) -> Claim {
        let over = self.signature(&lemma.variables, lemma.arity, lemma.formulas());
        self.claim_over(&over, lemma)
    }

    pub fn claim_over(&self, over: &Signature, lemma: &Sequent) -> Claim {
        let compile = |formulas| self.statement(over, formulas, Some(first_variables(lemma.arity)));
        Claim {
            premises: compile(&lemma.premises),
            conclusion: compile(std::slice::from_ref(&lemma.conclusion)),
        }
    }

    /// A lemma at a value for each parameter. It runs on a machine of its own, so that nothing left
    /// by a search can affect it.
    pub fn decide(&self, claim: &Claim, values: &[Value], steps: u64) -> Decision {
        let mut machine = Machine::new(self, Record::Nothing);
        let values = machine.import_all(values, &claim.premises.types);
        machine.decide(claim, &values, steps)
    }

    pub(super) fn compile_query(&self, query: &Query, known: Known) -> Statement {
        let over = self.signature(&query.variables, query.arity, &query.formulas);
        self.statement(&over, &query.formulas, Some(known))
    }

    /// Up to `most` solutions of all the formulas of `query` together. The first unknowns have the
    /// values `given`. For an example, make a query of its variables and its conclusion.
    pub fn solve(&self, query: &Query, given: &[Value], most: usize, steps: u64) -> Solutions {
        let statement = self.compile_query(query, first_variables(given.len()));
        let mut machine = Machine::new(self, Record::Everything);
        let given: Vec<_> =
            machine.import_all(given, &statement.types).into_iter().map(Some).collect();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let span = query.formulas.first().map(|it| it.span).unwrap_or_default();
        let setting = (Mode::Complete, Source::Literals(&statement.literals));
        let closed = given.len() == query.arity;
        let outcome = machine.within(steps, |machine| {
            machine.deepen(1..=LAST_BOUND, setting, |machine| {
                let row = machine.start(&statement, &given, Policy::All);
                machine.run(&mut |machine| {
                    let mut open = Terms::new();
                    let general = machine.freeze(row, &mut open)?;
                    if seen.insert(general) {
                        found.push(machine.solution(&statement, general, &open, span)?);
                    }
                    Ok(closed || found.len() >= most)
                })
            })
        });
        let end = match outcome {
            Ok(true) if !closed => End::Enough,
            Ok(_) => End::Exhausted,
            Err(limit) => End::CutShort(limit),
        };
        Solutions { found, end }
    }
}

impl<'p> Machine<'p> {
    /// A lemma at a ground term for each parameter. Its premises and its conclusion each get `steps`.
    pub fn decide(&mut self, claim: &'p Claim, values: &[Term], steps: u64) -> Decision {
        let given: smallvec::SmallVec<[_; 8]> = values.iter().copied().map(Some).collect();
        let mut holds =
            |statement| self.within(steps, |this| this.holds(statement, &given, LAST_BOUND));
        match holds(&claim.premises) {
            Ok(false) => Decision::PremiseFails,
            premises => match (premises, holds(&claim.conclusion)) {
                (_, Ok(true)) => Decision::Holds,
                (Err(limit), _) | (_, Err(limit)) => Decision::CutShort(limit),
                _ => Decision::Fails,
            },
        }
    }

    /// Variables for the unknowns that a frozen term has holes for.
    pub(super) fn variables_for(&self, unknowns: &[Term]) -> Vec<Variable> {
        let variable = |(index, unknown): (usize, &Term)| Variable {
            name: format!("_{}", index + 1),
            ty: self.unknowns[unknown.payload()].ty.clone(),
        };
        unknowns.iter().enumerate().map(variable).collect()
    }

    fn solution(
        &mut self,
        statement: &Statement,
        general: Term,
        open: &[Term],
        span: Span,
    ) -> Run<Solution> {
        let proofs = self.smallest_instance(self.proofs)?;
        let both = self.store.make(tag::TUPLE, &[general, proofs]);
        let both = self.spell_out(both, &statement.literals);
        let [general, proofs] = [0, 1].map(|index| self.store.child(both, index));
        self.pay_for_expression(general)?;
        let derivations = self.derivations(proofs)?;
        let typed = self.store.children(general).iter().zip(&statement.types);
        Ok(Solution {
            general: typed.map(|(&term, ty)| self.express(term, ty, 0, span)).collect(),
            open: self.variables_for(open),
            derivations,
        })
    }
}
