//! Finds the outputs of a judgment that is to be shown.
//!
//! A rule's usual trigger is its conclusion, which is of no use while an output is unknown. So inputs
//! are marked as `asked` about, which is true of all inputs and serves only as a trigger. The mark
//! spreads to the inputs of premises, and a rule fires once its conclusion's inputs have it.

use super::formula::Side;
use super::judgment::WEIGHT;
use super::syntax::{Binder, Command, Script, Sort, Term};
use super::triggers;
use super::unit::{Chunk, Unit};
use super::writer::{Scope, Writer};
use obligato_core::ir::{Expr, Formula, FormulaKind, JudgmentId, Rule, VarId};

impl Writer<'_> {
    /// Notes that an instance of `id` is to be shown.
    pub fn infer(&mut self, id: JudgmentId) -> bool {
        let judgment = &self.calculus[id];
        let infers = self.infers
            && judgment.inputs < judgment.parameters.len()
            && judgment.rules().is_some_and(|rules| !rules.is_empty());
        if infers {
            self.need(Unit::Inference(id));
        }
        infers
    }

    /// A mark for each judgment of the conjunction `body` whose inputs hold no `unknown` variable.
    pub fn marks(&mut self, scope: &mut Scope, body: &Formula, unknown: &[VarId]) -> Vec<Term> {
        match &body.kind {
            FormulaKind::And(parts) => {
                parts.iter().flat_map(|it| self.marks(scope, it, unknown)).collect()
            }
            FormulaKind::Judge(id, args) => {
                let inputs = &args[..self.calculus[*id].inputs];
                let is_known =
                    inputs.iter().flat_map(Expr::free_variables).all(|it| !unknown.contains(&it));
                if !(is_known && self.infer(*id)) {
                    return Vec::new();
                }
                let inputs = self.exprs(scope, inputs);
                vec![self.mark(*id, inputs)]
            }
            _ => Vec::new(),
        }
    }

    fn mark(&self, id: JudgmentId, inputs: Vec<Term>) -> Term {
        Term::apply(self.symbols.asked(id), inputs)
    }

    pub fn inference(mut self, id: JudgmentId) -> Chunk {
        self.infers = true;
        self.need(Unit::Judgment(id));
        let judgment = &self.calculus[id];
        let parameters = self.binders(&judgment.parameters);
        let inputs = parameters[..judgment.inputs].to_vec();
        let declaration =
            Script::of(Command::declare_fun(self.symbols.asked(id), &inputs, Sort::Bool));
        let mark = self.mark(id, inputs.iter().map(Binder::term).collect());
        let holds =
            Term::apply(self.symbols.judgment(id), parameters.iter().map(Binder::term).collect());
        let comment = format!(
            "{}: its rules again, set off by inputs that are asked about",
            judgment.info.name
        );
        let mut axioms = Script::default();
        axioms.assert_as(
            &comment,
            &Term::axiom(inputs, vec![vec![mark.clone()]], mark.clone(), None),
        );
        axioms.assert(&Term::axiom(parameters, vec![vec![holds]], mark, None));
        for rule in judgment.rules().unwrap_or_default() {
            self.names = Default::default();
            self.rule_from_inputs(id, rule).iter().flatten().for_each(|it| axioms.assert(it));
        }
        Chunk { declaration, axioms, needs: self.needs, ..Chunk::default() }
    }

    /// An axiom that marks the inputs of the premises, and the rule. Each is `None` if no trigger
    /// covers its variables.
    fn rule_from_inputs(&mut self, id: JudgmentId, rule: &Rule) -> [Option<Term>; 2] {
        let binders = self.binders(&rule.variables[..rule.arity]);
        let mut scope = Scope::new(&rule.variables, binders.iter().map(Binder::term));
        let arguments = self.exprs(&mut scope, &rule.conclusion);
        let mark = self.mark(id, arguments[..self.calculus[id].inputs].to_vec());
        let (known, unknown): (Vec<_>, Vec<_>) =
            (0..).map(VarId).zip(&binders).partition(|(_, it)| mark.mentions(it));
        let known: Vec<Binder> = known.into_iter().map(|(_, binder)| binder.clone()).collect();
        let unknown: Vec<VarId> = unknown.into_iter().map(|(var, _)| var).collect();
        let marks = Term::all(
            rule.premises
                .iter()
                .flat_map(|it| self.marks(&mut scope, it, &unknown))
                .collect::<Vec<_>>(),
        );
        let premises = Term::all(self.formulas(&mut scope, &rule.premises, Side::Shown));
        let conclusion = Term::apply(self.symbols.judgment(id), arguments);
        let triggered = |binders: Vec<Binder>, body: Term| {
            let trigger = triggers::starting_with(&binders, &mark, &premises)?;
            (!body.is(true)).then(|| Term::axiom(binders, vec![trigger], body, WEIGHT))
        };
        [triggered(known, marks), triggered(binders, premises.clone().implies(conclusion))]
    }
}
