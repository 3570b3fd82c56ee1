//! The text of a lemma's queries: what they share, and each case.

use super::formula::{Side, hinted_instances};
use super::term::{Binder, Term};
use super::theory::{Style, Unit};
use super::writer::{Scope, Writer};
use super::{Encoder, Queries, Query};
use askama::Template;
use obligato_core::induction::{self, Case};
use obligato_core::ir::{Dependencies, ExprKind, LemmaId, LemmaKind, Type, VarId, Wanted};

/// Laws were not asked for, and feed one another; this keeps them to a few steps.
const LAW_WEIGHT: Option<u32> = Some(4);

#[derive(Template)]
#[template(path = "smt/shared.smt2", escape = "none")]
struct Shared<'a> {
    id: String,
    sections: [(&'a str, &'a str); 4],
}

impl<'a> Encoder<'a> {
    /// The queries for `lemma`. Of the facts that it names or has at hand, they are given only
    /// those that are `usable`.
    pub fn queries(&self, lemma: LemmaId, usable: &dyn Fn(LemmaId) -> bool) -> Queries<'_> {
        let calculus = self.calculus;
        let (style, given) = self.plan(lemma, usable);
        let mut writer = Writer::new(self, style);
        writer.infers =
            calculus[lemma].wanted == Wanted::Proved && calculus[lemma].kind != LemmaKind::Example;
        let mut facts = String::new();
        for &fact in &given {
            let using = &calculus[lemma].using;
            let mut uses = using.iter().filter(|it| it.lemma == fact);
            if uses.any(|it| it.arguments.is_none()) {
                facts += &writer.fact(fact, None);
            } else if calculus[lemma].at_hand.contains(&fact)
                || using.iter().all(|it| it.lemma != fact)
            {
                let is_law = matches!(calculus[fact].kind, LemmaKind::Law(..));
                facts += &writer.fact(fact, LAW_WEIGHT.filter(|_| is_law));
            }
        }
        let cases = induction::cases(calculus, lemma).into_iter();
        let cases: Vec<Query> = cases.map(|case| writer.case(case, &given)).collect();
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
        let shared = Shared { id: calculus.obligation_id(lemma), sections }.to_string();
        // A model may have too few names, which only a quantifier can tell.
        let exact = theory.exact && !(has_names && writer.quantifies);
        Queries { encoder: self, lemma, given, cases, shared, exact, units: theory.units }
    }

    /// The style of a lemma's queries, and the facts to give them.
    fn plan(&self, id: LemmaId, usable: &dyn Fn(LemmaId) -> bool) -> (Style, Vec<LemmaId>) {
        let (calculus, lemma) = (self.calculus, &self.calculus[id]);
        let mut reach = Dependencies::of_lemma(calculus, lemma);
        let mut given: Vec<LemmaId> =
            lemma.using.iter().map(|it| it.lemma).filter(|&it| usable(it)).collect();
        let is_finite = reach.types.iter().all(|ty| calculus.cardinality(ty).is_some());
        for other in lemma.together.iter().map(|&it| &calculus[it]) {
            reach.add(calculus, &other.variables, other.formulas());
        }
        let arguments = lemma.using.iter().flat_map(|it| it.arguments.iter().flatten());
        for value in lemma.hints.iter().map(|hint| &hint.value).chain(arguments) {
            reach.add_expr(calculus, value);
        }
        let is_plain = reach.judgments.is_empty()
            && !reach.any_abstract(calculus)
            && reach.functions.iter().all(|&it| calculus[it].decreasing.is_empty());
        if is_plain && (is_finite || given.is_empty()) {
            return (Style::Definitions, Vec::new());
        }
        for fact in given.iter().map(|&it| &calculus[it]) {
            reach.add(calculus, &fact.variables, fact.formulas());
        }
        let bears = |fact: LemmaId| {
            let mut bears = true;
            for formula in calculus[fact].formulas() {
                formula.walk_expressions(&mut |expr| {
                    bears &= !matches!(expr.kind, ExprKind::Call(it, _) if !reach.functions.contains(&it))
                });
            }
            bears
                || calculus[fact].wanted == Wanted::Assumed
                || !matches!(calculus[fact].kind, LemmaKind::Law(..))
        };
        given.extend(lemma.at_hand.iter().filter(|&&it| bears(it) && usable(it)));
        given.sort();
        given.dedup();
        (Style::Axioms, given)
    }
}

impl Writer<'_> {
    /// A lemma at all values. Each part of its conclusion gets its own triggers.
    fn fact(&mut self, id: LemmaId, weight: Option<u32>) -> String {
        let lemma = &self.calculus[id];
        self.names = Default::default();
        let binders = self.binders(lemma.parameters());
        let mut scope = Scope::new(&lemma.variables, binders.iter().map(Binder::term));
        let (premises, conclusion) = self.statement(id, &mut scope);
        let parts = conclusion.conjuncts();
        let part = |part: &Term| {
            self.for_all(binders.clone(), premises.clone().implies(part.clone()), weight)
        };
        let kind = if lemma.wanted == Wanted::Assumed { "assumed" } else { "proved" };
        Term::all(parts.iter().map(part))
            .assertion(&format!("{} ({kind})", self.calculus.lemma_path(id)))
    }

    fn statement(&mut self, id: LemmaId, scope: &mut Scope) -> (Term, Term) {
        let lemma = &self.calculus[id];
        let premises = Term::all(self.formulas(scope, &lemma.premises, Side::Shown));
        (premises, self.formula(scope, &lemma.conclusion, Side::Given))
    }

    fn case(&mut self, case: Case, given: &[LemmaId]) -> Query {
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
        for using in case.using.iter().filter(|it| given.contains(&it.lemma)) {
            self.names = names.clone();
            let arguments = using.arguments.as_ref().map(|it| self.exprs(&mut scope, it));
            text += &self.instances(using.lemma, arguments, &case, &hints);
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
        id: LemmaId,
        arguments: Option<Vec<Term>>,
        case: &Case,
        hints: &[Term],
    ) -> String {
        let lemma = &self.calculus[id];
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
        let comment = format!("{}, at chosen values", self.calculus.lemma_path(id));
        let instance = |values| {
            let binders = self.bind(&mut scope, &parameters, values);
            let (premises, conclusion) = self.statement(id, &mut scope);
            self.for_all(binders, premises.implies(conclusion), None).assertion(&comment)
        };
        instances.into_iter().map(instance).collect()
    }
}
