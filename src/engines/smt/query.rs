//! The text of a goal's queries: what they share, and each case.

use super::arithmetic;
use super::formula::{Side, hinted_instances};
use super::laws::{self, Law};
use super::script::{Queries, Query};
use super::size;
use super::syntax::{Binder, Builtin, Command, Op, Operation, Script, Term};
use super::theory::Encoder;
use super::unit::{Style, Unit};
use super::writer::{Scope, Writer};
use crate::proof::{Fact, Goal, Sequent, Usage};
use askama::Template;
use obligato_core::induction::Case;
use obligato_core::ir::{Calculus, Dependencies, ExprKind, FnId, Formula, Function, Type, VarId};
use std::collections::BTreeSet;

/// Laws are given without being named, and each instance matches others; this keeps chains short.
const LAW_WEIGHT: Option<u32> = Some(4);

#[derive(Template)]
#[template(path = "smt/shared.smt2", escape = "none")]
struct Shared<'a> {
    id: String,
    sections: [(&'a str, &'a str); 4],
}

impl<'a> Encoder<'a> {
    /// A query for each case of `goal`.
    pub fn queries(&self, goal: &Goal) -> Queries<'_> {
        let calculus = self.calculus;
        let (style, given) = self.plan(goal);
        let mut writer = self.writer(style);
        writer.infers = goal.infers_outputs;
        let mut facts = Script::default();
        for &fact in &given {
            let is_offered =
                |usage: Usage| goal.facts.iter().any(|it| it.id == fact.id && it.usage == usage);
            if is_offered(Usage::General) {
                writer.fact(fact, None, &mut facts);
            } else if is_offered(Usage::Background) {
                writer.fact(fact, LAW_WEIGHT.filter(|_| fact.law.is_some()), &mut facts);
            }
        }
        let cases = goal.cases(calculus).into_iter();
        let cases: Vec<Query> = cases.map(|case| writer.case(goal, case, &given)).collect();
        if style == Style::Axioms && self.has_laws {
            let used = self.dependencies(&given, &cases);
            laws::about(calculus, &used).iter().for_each(|law| writer.law(law, &mut facts));
        }
        let mut needs = std::mem::take(&mut writer.needs);
        // There is always one more name, which a witness may have to be.
        let outside = |unit: &Unit| match unit {
            Unit::Library(set @ Type::Set(member), Operation::Contains)
                if matches!(**member, Type::Atom(_)) =>
            {
                writer.sought.contains(member).then(|| Unit::Library(set.clone(), Operation::Fresh))
            }
            _ => None,
        };
        needs.extend(needs.iter().filter_map(outside).collect::<Vec<_>>());
        let theory = self.theory(style, needs);
        let has_names = theory.units.iter().any(|it| matches!(it, Unit::Sort(Type::Atom(_))));
        let sections = [
            ("Types", theory.types.as_str()),
            ("Signatures", theory.signatures.as_str()),
            ("Definitions", theory.definitions.as_str()),
            ("Facts", facts.as_str()),
        ];
        let name = goal.sequent.name.clone();
        let id = format!("{}::{name}", calculus.info.name);
        let shared = Shared { id, sections }.to_string();
        // A model may have too few names, which only a quantifier can tell.
        let exact = theory.exact && !(has_names && writer.quantifies);
        let given = given.iter().map(|it| it.id.clone()).collect();
        let types = theory.units.iter().filter_map(|unit| match unit {
            Unit::Sort(ty) => Some(ty),
            _ => None,
        });
        let excess = size::excess(calculus, types);
        Queries { encoder: self, name, given, cases, shared, exact, units: theory.units, excess }
    }

    /// All that the cases and their facts depend on.
    fn dependencies(&self, facts: &[&Fact], cases: &[Query]) -> Dependencies {
        let (calculus, mut reach) = (self.calculus, Dependencies::default());
        facts.iter().for_each(|it| reach.add(calculus, &[], it.sequent.formulas()));
        for Query { case, .. } in cases {
            reach.add(
                calculus,
                &[],
                case.hypotheses.iter().map(|it| &it.formula).chain([&case.goal]),
            );
            let terms =
                case.hints.iter().map(|it| &it.value).chain(case.instances.iter().flatten());
            terms.for_each(|it| reach.add_expr(calculus, it));
        }
        reach
    }

    /// The style of a goal's queries, and the facts to give them.
    fn plan<'g>(&self, goal: &'g Goal) -> (Style, Vec<&'g Fact>) {
        let calculus = self.calculus;
        let mut reach = goal.sequent.dependencies(calculus);
        let (background, mut given): (Vec<&Fact>, Vec<&Fact>) =
            goal.facts.iter().partition(|it| it.usage == Usage::Background);
        let is_finite = calculus.are_finite(&reach.types);
        for other in goal.together.iter().map(|it| &it.sequent) {
            reach.add(calculus, &other.variables, other.formulas());
        }
        let arguments = given.iter().flat_map(|it| it.arguments().unwrap_or_default());
        for value in goal.hints.iter().map(|hint| &hint.value).chain(arguments) {
            reach.add_expr(calculus, value);
        }
        let is_plain = reach.judgments.is_empty()
            && !reach.any_abstract(calculus)
            && !unfolds_recursion(calculus, &reach.functions);
        if is_plain && (is_finite || given.is_empty()) {
            return (Style::Definitions, Vec::new());
        }
        for fact in given.iter().map(|it| &it.sequent) {
            reach.add(calculus, &fact.variables, fact.formulas());
        }
        let is_relevant = |fact: &Fact| {
            let mut is_relevant = true;
            for formula in fact.sequent.formulas() {
                formula.walk_expressions(&mut |expr| {
                    is_relevant &= !matches!(expr.kind, ExprKind::Call(it, _) if !reach.functions.contains(&it))
                });
            }
            is_relevant || fact.is_assumed || fact.law.is_none()
        };
        given.extend(background.into_iter().filter(|it| is_relevant(it)));
        given.sort_by_key(|it| &it.id);
        given.dedup_by_key(|it| &it.id);
        (Style::Axioms, given)
    }
}

/// Whether one of `functions` recurs, other than those that the solver's arithmetic stands for.
fn unfolds_recursion(calculus: &Calculus, functions: &BTreeSet<FnId>) -> bool {
    let recurs = |it: &Function| !it.decreasing.is_empty() || !it.measure.is_empty();
    functions
        .iter()
        .map(|&id| &calculus[id])
        .any(|it| recurs(it) && arithmetic::meaning(it).is_none())
}

impl Writer<'_> {
    /// A lemma at all values. Each part of its conclusion gets its own triggers.
    fn fact(&mut self, fact: &Fact, weight: Option<u32>, script: &mut Script) {
        let lemma = &fact.sequent;
        self.names = Default::default();
        let binders = self.binders(lemma.parameters());
        let mut scope = Scope::new(&lemma.variables, binders.iter().map(Binder::term));
        let (premises, conclusion) = self.statement(lemma, &mut scope);
        let parts = conclusion.conjuncts();
        let part = |part: &Term| {
            self.for_all(binders.clone(), premises.clone().implies(part.clone()), weight)
        };
        let kind = if fact.is_assumed { "assumed" } else { "proved" };
        script.assert_as(&format!("{} ({kind})", lemma.name), &Term::all(parts.iter().map(part)));
    }

    fn law(&mut self, law: &Law, script: &mut Script) {
        self.names = Default::default();
        let binders = self.binders(law.sequent.parameters());
        let mut scope = Scope::new(&law.sequent.variables, binders.iter().map(Binder::term));
        let mut term = |trigger: &Formula| {
            let term = self.formula(&mut scope, trigger, Side::Given);
            if term.arguments_of(Builtin::Not).is_some() { term.negated() } else { term }
        };
        let mut triggers: Vec<Vec<Term>> =
            law.triggers.iter().map(|it| it.iter().map(&mut term).collect()).collect();
        triggers.retain(|terms| {
            terms.iter().all(Term::can_be_matched)
                && binders.iter().all(|it| terms.iter().any(|term| term.mentions(it)))
        });
        if triggers.is_empty() {
            return;
        }
        let (premises, conclusion) = self.statement(&law.sequent, &mut scope);
        let axiom = Term::axiom(binders, triggers, premises.implies(conclusion), law.weight);
        script.assert_as(&format!("{} (built in)", law.sequent.name), &axiom);
    }

    fn statement(&mut self, lemma: &Sequent, scope: &mut Scope) -> (Term, Term) {
        let premises = Term::all(self.formulas(scope, &lemma.premises, Side::Shown));
        (premises, self.formula(scope, &lemma.conclusion, Side::Given))
    }

    fn case(&mut self, goal: &Goal, case: Case, given: &[&Fact]) -> Query {
        self.names = Default::default();
        let constants = self.binders(case.parameters());
        let names = self.names.clone();
        let mut script = Script::default();
        for constant in &constants {
            let symbol = Op::Variable(constant.name.clone());
            script.push(Command::DeclareConst(symbol, constant.sort.clone()));
            if !constant.guard().is(true) {
                script.assert(&constant.guard());
            }
        }
        let mut scope = Scope::new(&case.variables, constants.iter().map(Binder::term));
        let hints: Vec<Term> =
            case.hints.iter().map(|hint| self.expr(&mut scope, &hint.value)).collect();
        for (hint, value) in case.hints.iter().zip(&hints) {
            scope.hints.extend(hint.targets.iter().map(|&target| (target, value.clone())));
        }
        for (fact, instance) in goal.facts.iter().zip(&case.instances) {
            if fact.usage == Usage::Background || given.iter().all(|it| it.id != fact.id) {
                continue;
            }
            self.names = names.clone();
            let arguments = fact.arguments().map(|_| self.exprs(&mut scope, instance));
            self.instances(&fact.sequent, arguments, &case, &hints, &mut script);
        }
        for hypothesis in &case.hypotheses {
            self.names = names.clone();
            let formula = self.formula(&mut scope, &hypothesis.formula, Side::Given);
            script.assert_as(&hypothesis.name, &formula);
        }
        self.names = names;
        let goal = self.formula(&mut scope, &case.goal, Side::Shown);
        script.assert_as("The goal, negated", &Term::builtin(Builtin::Not, [goal]));
        let constants = constants.into_iter().map(|it| Op::Variable(it.name)).collect();
        Query { name: case.name.clone(), case, script, constants }
    }

    /// A lemma that a case uses, at these arguments or else at the case's hints.
    fn instances(
        &mut self,
        lemma: &Sequent,
        arguments: Option<Vec<Term>>,
        case: &Case,
        hints: &[Term],
        script: &mut Script,
    ) {
        let mut scope = Scope::new(&lemma.variables, []);
        for (hint, value) in case.hints.iter().zip(hints) {
            let variables = (0..).map(VarId).zip(&lemma.variables);
            let targets =
                variables.filter(|(_, it)| it.name == hint.variable && it.ty == hint.value.ty);
            scope.hints.extend(targets.map(|(target, _)| (target, value.clone())));
        }
        let parameters: Vec<VarId> = (0..lemma.arity as u32).map(VarId).collect();
        // The first hinted instance is the lemma at all values, which is among the shared facts.
        let shared = usize::from(scope.hints.iter().all(|hint| hint.0.index() < lemma.arity));
        let instances = match arguments {
            Some(arguments) => vec![arguments.into_iter().map(Some).collect()],
            None => hinted_instances(&scope, &parameters).split_off(shared),
        };
        let comment = format!("{}, at chosen values", lemma.name);
        for values in instances {
            let binders = self.bind(&mut scope, &parameters, values);
            let (premises, conclusion) = self.statement(lemma, &mut scope);
            script.assert_as(&comment, &self.for_all(binders, premises.implies(conclusion), None));
        }
    }
}
