//! How to test one goal: which parameters to make up, and from which premises.
//!
//! A case starts from values for the *inputs*. The premises, run forwards, then give the other
//! parameters every value that they can have: all types of a term, all states of a program.

use crate::eval::{
    Claim, Known, Planner, Program, Prop, Readiness, Signature, Statement, conjuncts,
};
use crate::proof::{Goal, Sequent};
use obligato_core::ir::{
    Calculus, ExprKind, Formula, FormulaKind, JudgmentId, JudgmentOrigin, VarId,
};

pub struct Plan<'p> {
    pub program: &'p Program<'p>,
    pub goal: &'p Goal,
    pub lemma: &'p Sequent,
    pub claim: Claim,
    /// The indices of the parameters that are made up.
    pub inputs: Vec<usize>,
    /// The premises, for when the inputs have values.
    pub forwards: Statement,
    /// The signature for drawing, which also has the literals of the goal's samples.
    pub drawing: Signature<'p>,
    roles: Vec<(Formula, Role)>,
}

/// Formulas from whose solutions inputs are drawn.
pub struct Distribution {
    pub statement: Statement,
    /// The parameters that it gives values to.
    pub gives: Vec<usize>,
    /// Its share of the steps, relative to the others.
    pub share: f32,
}

/// What a premise does in a case.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Inputs have to be made up for it.
    Generates,
    /// It runs on what the inputs determine.
    Follows,
    /// It is a closure, or runs on the states of one.
    Explores,
}

impl<'p> Plan<'p> {
    pub fn new(program: &'p Program<'p>, goal: &'p Goal) -> Self {
        let lemma = &goal.sequent;
        let mut premises = Vec::new();
        lemma.premises.iter().for_each(|premise| flatten(premise, &mut premises));
        let (inputs, roles) = assign_roles(program.calculus, lemma, &premises);
        let signature = |samples: &'p [Formula]| {
            program.signature(&lemma.variables, lemma.arity, lemma.formulas().chain(samples))
        };
        let over = signature(&[]);
        Self {
            program,
            goal,
            lemma,
            claim: program.claim_over(&over, lemma),
            inputs: inputs.iter().map(|var| var.index()).collect(),
            forwards: program.statement(&over, &lemma.premises, Some(inputs)),
            drawing: if goal.samples.is_empty() { over } else { signature(&goal.samples) },
            roles: premises.into_iter().zip(roles).collect(),
        }
    }

    /// The ways to draw inputs. The first solves the premises as they are written, and the last
    /// ignores them and goes by types alone.
    pub fn distributions(&self) -> Vec<Distribution> {
        let distribution = |formulas: &[Formula], gives: Vec<usize>, share| {
            let statement = self.program.statement(&self.drawing, formulas, None);
            Distribution { statement, gives, share }
        };
        // The premises up to the first closure.
        let early = || self.roles.iter().filter(|(_, role)| *role != Role::Explores);
        let only_inputs = |formula: &Formula| {
            formula.free_variables().iter().all(|it| self.inputs.contains(&it.index()))
        };
        let needed =
            early().filter(|(formula, role)| *role == Role::Generates || only_inputs(formula));
        let needed: Vec<Formula> = needed.map(|(formula, _)| formula.clone()).collect();
        let own = if self.goal.samples.is_empty() { 2.0 } else { 1.0 };
        let mut distributions = vec![distribution(&needed, self.inputs.clone(), own)];

        // Starting from a later premise, such as a step, makes sure that its rare rules apply.
        let early: Vec<Formula> = early().map(|(formula, _)| formula.clone()).collect();
        let mut orders = vec![early.clone()];
        for leader in (0..early.len()).filter(|&at| has_judgment(&early[at])).skip(1) {
            orders.push(early.clone());
            orders.last_mut().iter_mut().for_each(|order| order[..=leader].rotate_right(1));
        }
        if let FormulaKind::Implies(hypothesis, _) = &self.lemma.conclusion.kind {
            orders.push(early.iter().chain([&**hypothesis]).cloned().collect());
        }
        orders.retain(|order| *order != needed);
        distributions.extend(orders.iter().map(|order| {
            distribution(order, self.inputs.clone(), own / 2.0 / orders.len() as f32)
        }));

        for sample in &self.goal.samples {
            let mut gives: Known = sample.free_variables().into_iter().collect();
            let covers = self.inputs.iter().all(|&input| gives.contains(&VarId(input as u32)));
            gives.extend(self.inputs.iter().map(|&input| VarId(input as u32)));
            let formulas: Vec<Formula> =
                [sample].into_iter().chain(needed.iter().filter(|_| !covers)).cloned().collect();
            let share = 5.0 / self.goal.samples.len() as f32;
            distributions.push(distribution(
                &formulas,
                gives.iter().map(|var| var.index()).collect(),
                share,
            ));
        }
        distributions.push(distribution(&[], self.inputs.clone(), 0.1));
        distributions
    }
}

fn flatten(formula: &Formula, parts: &mut Vec<Formula>) {
    match &formula.kind {
        FormulaKind::And(conjuncts) => conjuncts.iter().for_each(|part| flatten(part, parts)),
        _ => parts.push(formula.clone()),
    }
}

fn any_judgment(formula: &Formula, wanted: impl Fn(JudgmentId) -> bool) -> bool {
    match &formula.kind {
        FormulaKind::Judge(judgment, _) => wanted(*judgment),
        FormulaKind::Exists(_, body) | FormulaKind::Each(_, body) => any_in(&[body], &wanted),
        FormulaKind::And(_) | FormulaKind::Or(_) => any_in(&formula.children(), &wanted),
        _ => false,
    }
}

fn any_in(formulas: &[&Formula], wanted: &dyn Fn(JudgmentId) -> bool) -> bool {
    formulas.iter().any(|formula| any_judgment(formula, wanted))
}

fn has_judgment(formula: &Formula) -> bool {
    any_judgment(formula, |_| true)
}

/// The inputs, and the role of each premise.
fn assign_roles(calculus: &Calculus, lemma: &Sequent, premises: &[Formula]) -> (Known, Vec<Role>) {
    let as_one = |formula| match conjuncts(formula, true) {
        mut props if props.len() == 1 => props.remove(0),
        props => Prop::Exists(&[], props),
    };
    let props: Vec<Prop> = premises.iter().map(as_one).collect();
    let [mut inputs, mut known, mut explored]: [Known; 3] = Default::default();
    let mut roles = vec![Role::Follows; props.len()];
    let mut left: Vec<usize> = (0..props.len()).collect();
    while let Some((readiness, at)) = Planner(calculus).best(&props, &left, &known) {
        let index = left.remove(at);
        let variables = props[index].variables();
        let downstream = !variables.is_disjoint(&explored);
        if readiness > Readiness::Runs && !downstream {
            roles[index] = Role::Generates;
            inputs.extend(&needs(calculus, &props[index]) - &known);
        }
        let is_closure = |id: JudgmentId| matches!(calculus[id].origin, JudgmentOrigin::Closure(_));
        if downstream || any_judgment(&premises[index], is_closure) {
            roles[index] = Role::Explores;
            explored
                .extend(variables.iter().filter(|it| !known.contains(it) && !inputs.contains(it)));
        }
        known.extend(variables);
    }
    // With states to explore, a parameter that no premise mentions is drawn anew at each.
    if explored.is_empty() {
        inputs.extend((0..lemma.arity as u32).map(VarId).filter(|var| !known.contains(var)));
    }
    (inputs, roles)
}

/// The variables that must have values for `prop` to run forwards.
fn needs(calculus: &Calculus, prop: &Prop) -> Known {
    match prop {
        Prop::Judge(judgment, args) => {
            args[..calculus[*judgment].inputs].iter().flat_map(|arg| arg.free_variables()).collect()
        }
        Prop::Equal(left, right, true) => match (&left.kind, &right.kind) {
            (ExprKind::Var(_), _) => right.free_variables().into_iter().collect(),
            (_, ExprKind::Var(_)) => left.free_variables().into_iter().collect(),
            _ => prop.variables(),
        },
        Prop::Exists(_, body) if body.len() == 1 => &needs(calculus, &body[0]) & &prop.variables(),
        _ => prop.variables(),
    }
}
