//! The text of a goal's queries: what they share, and each case.

use super::formula::{Side, hinted_instances};
use super::term::{Binder, Term};
use super::theory::{Style, Unit};
use super::writer::{Scope, Writer};
use super::{Encoder, Queries, Query};
use crate::proof::{Fact, Goal, Sequent, Usage};
use askama::Template;
use obligato_core::induction::Case;
use obligato_core::ir::{ExprKind, Type, VarId};

/// Laws were not asked for, and feed one another; this keeps them to a few steps.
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
        let mut writer = Writer::new(self, style);
        writer.infers = goal.infers_outputs;
        let mut facts = String::new();
        for &fact in &given {
            let is_offered =
                |usage: Usage| goal.facts.iter().any(|it| it.id == fact.id && it.usage == usage);
            if is_offered(Usage::General) {
                facts += &writer.fact(fact, None);
            } else if is_offered(Usage::Background) {
                facts += &writer.fact(fact, LAW_WEIGHT.filter(|_| fact.law.is_some()));
            }
        }
        let cases = goal.cases(calculus).into_iter();
        let cases: Vec<Query> = cases.map(|case| writer.case(goal, case, &given)).collect();
        let mut needs = std::mem::take(&mut writer.needs);
        // There is always one more name, which a witness may have to be.
        let outside = |unit: &Unit| match unit {
            Unit::Library(set @ Type::Set(member), "contains")
                if matches!(**member, Type::Atom(_)) =>
            {
                writer.sought.contains(member).then(|| Unit::Library(set.clone(), "fresh"))
            }
            _ => None,
        };
        needs.extend(needs.iter().filter_map(outside).collect::<Vec<_>>());
        let theory = self.theory(style, needs);
        let has_names = theory.units.iter().any(|it| matches!(it, Unit::Sort(Type::Atom(_))));
        let sections = [
            ("Types", theory.types.as_str()),
            ("Signatures", &theory.signatures),
            ("Definitions", &theory.definitions),
            ("Facts", &facts),
        ];
        let name = goal.sequent.name.clone();
        let id = format!("{}::{name}", calculus.info.name);
        let shared = Shared { id, sections }.to_string();
        // A model may have too few names, which only a quantifier can tell.
        let exact = theory.exact && !(has_names && writer.quantifies);
        let given = given.iter().map(|it| it.id.clone()).collect();
        Queries { encoder: self, name, given, cases, shared, exact, units: theory.units }
    }

    /// The style of a goal's queries, and the facts to give them.
    fn plan<'g>(&self, goal: &'g Goal) -> (Style, Vec<&'g Fact>) {
        let calculus = self.calculus;
        let mut reach = goal.sequent.dependencies(calculus);
        let (background, mut given): (Vec<&Fact>, Vec<&Fact>) =
            goal.facts.iter().partition(|it| it.usage == Usage::Background);
        let is_finite = reach.types.iter().all(|ty| calculus.cardinality(ty).is_some());
        for other in goal.together.iter().map(|it| &it.sequent) {
            reach.add(calculus, &other.variables, other.formulas());
        }
        let arguments = given.iter().flat_map(|it| it.arguments().unwrap_or_default());
        for value in goal.hints.iter().map(|hint| &hint.value).chain(arguments) {
            reach.add_expr(calculus, value);
        }
        let is_plain = reach.judgments.is_empty()
            && !reach.any_abstract(calculus)
            && reach.functions.iter().all(|&it| calculus[it].decreasing.is_empty());
        if is_plain && (is_finite || given.is_empty()) {
            return (Style::Definitions, Vec::new());
        }
        for fact in given.iter().map(|it| &it.sequent) {
            reach.add(calculus, &fact.variables, fact.formulas());
        }
        let bears = |fact: &Fact| {
            let mut bears = true;
            for formula in fact.sequent.formulas() {
                formula.walk_expressions(&mut |expr| {
                    bears &= !matches!(expr.kind, ExprKind::Call(it, _) if !reach.functions.contains(&it))
                });
            }
            bears || fact.is_assumed || fact.law.is_none()
        };
        given.extend(background.into_iter().filter(|it| bears(it)));
        given.sort_by_key(|it| &it.id);
        given.dedup_by_key(|it| &it.id);
        (Style::Axioms, given)
    }
}

impl Writer<'_> {
    /// A lemma at all values. Each part of its conclusion gets its own triggers.
    fn fact(&mut self, fact: &Fact, weight: Option<u32>) -> String {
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
        Term::all(parts.iter().map(part)).assertion(&format!("{} ({kind})", lemma.name))
    }

    fn statement(&mut self, lemma: &Sequent, scope: &mut Scope) -> (Term, Term) {
        let premises = Term::all(self.formulas(scope, &lemma.premises, Side::Shown));
        (premises, self.formula(scope, &lemma.conclusion, Side::Given))
    }

    fn case(&mut self, goal: &Goal, case: Case, given: &[&Fact]) -> Query {
        self.names = Default::default();
        let constants = self.binders(case.parameters());
        let names = self.names.clone();
        let mut text = String::new();
        for constant in &constants {
            text += &format!("(declare-const {} {})\n", constant.name, constant.sort);
            if !constant.guard().is(true) {
                text += &constant.guard().assertion("");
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
            text += &self.instances(&fact.sequent, arguments, &case, &hints);
        }
        for hypothesis in &case.hypotheses {
            self.names = names.clone();
            text += &self
                .formula(&mut scope, &hypothesis.formula, Side::Given)
                .assertion(&hypothesis.name);
        }
        self.names = names;
        let goal = self.formula(&mut scope, &case.goal, Side::Shown);
        text += &Term::builtin("not", vec![goal]).assertion("The goal, negated");
        Query { name: case.name.clone(), case, text, constants }
    }

    /// A lemma that a case uses, at these arguments or else at the case's hints.
    fn instances(
        &mut self,
        lemma: &Sequent,
        arguments: Option<Vec<Term>>,
        case: &Case,
        hints: &[Term],
    ) -> String {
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
        let instance = |values| {
            let binders = self.bind(&mut scope, &parameters, values);
            let (premises, conclusion) = self.statement(lemma, &mut scope);
            self.for_all(binders, premises.implies(conclusion), None).assertion(&comment)
        };
        instances.into_iter().map(instance).collect()
    }
}
