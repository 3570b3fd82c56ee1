//! A group of functions that recur on a measure, with the prelude's module `Measure`.
//!
//! | For each function `f` | Is |
//! | --- | --- |
//! | `f'measure` | its measure, a list of numbers |
//! | `f_with` | its body, given the functions of the group |
//! | `f'run` | `f_with`, by recursion on a proof that the measure is accessible |
//! | `f` | `f'run` at such a proof, which computes |
//! | `f'extensional`, `f'irrelevant` | that `f_with` sees only the values of those functions, and so `f'run` does not see the proof |
//! | `f'tested` | one step of `f`, with a test of the measure at each call |
//! | `f_equation` | the same with no tests, if Coq can see that they pass |
//!
//! These tests take the place of the core's, and so nothing here depends on the measure decreasing.

use super::Printer;
use super::functions::Translated;
use super::inhabitant::inhabitant;
use crate::provers::coq::syntax::{
    Arm, Binder, Intro, Keyword, Operator, Pattern, Sentence, Signature, Step, Tactic, Term,
    Unfolding,
};
use obligato_core::ir::FnId;

/// The proof that the measure is accessible, and the one that a call makes it smaller.
const ACCESSIBLE: &str = "A'";
const SMALLER: &str = "smaller'";

struct Measured<'a> {
    it: Translated<'a>,
    ty: Term,
    measure: Term,
    /// What a call gives if it fails its test.
    default: Term,
}

impl Printer<'_> {
    pub(super) fn by_measure(&self, group: &[FnId]) -> Vec<Sentence> {
        let group: Vec<Measured> = group.iter().map(|id| self.measured(*id)).collect();
        let runs = group.iter().map(|it| it.run(&group)).collect();
        let (claims, scripts) = group.iter().map(|it| it.irrelevant(&group)).unzip();
        let mut sentences: Vec<Sentence> = group.iter().map(|it| it.body(&group)).collect();
        sentences.push(Sentence::Define(Keyword::Fixpoint, runs));
        sentences.extend(group.iter().map(Measured::definition));
        sentences.extend(group.iter().map(|it| it.extensional(&group)));
        sentences.push(Sentence::proved(Keyword::Fixpoint, claims, vec![Step::Bullets(scripts)]));
        sentences.extend(group.iter().map(|it| it.tested(&group)));
        sentences.extend(group.iter().map(Measured::equation));
        sentences
    }

    fn measured(&self, id: FnId) -> Measured<'_> {
        let (function, it) = (&self.calculus[id], self.function(id, None));
        let mut scope = self.scope(&function.variables);
        scope.bind_first(function.arity);
        let measure = Term::list(scope.exprs(&function.measure));
        let default = inhabitant(&self.calculus, &self.names, &function.result);
        Measured { ty: self.type_of(it.id), it, measure, default }
    }
}

impl Measured<'_> {
    fn beside(&self, suffix: &str) -> String {
        format!("{}{suffix}", self.it.name)
    }

    /// What is defined beside it, at its parameters.
    fn at_parameters(&self, suffix: &str) -> Term {
        self.it.applied(Term::name(self.beside(suffix)))
    }

    /// The arguments of a call, which differ from every parameter.
    fn arguments(&self) -> impl Iterator<Item = String> {
        (0..self.it.parameters.len()).map(|at| format!("x'{at}"))
    }

    fn at_arguments(&self, suffix: &str) -> Term {
        Term::apply(&self.beside(suffix), self.arguments().map(Term::name))
    }

    fn of_arguments(&self, body: Term) -> Term {
        Term::fun(self.arguments().map(Binder::untyped).collect(), body)
    }

    /// `fun arguments => head j k default last`, where `j` and `k` are the measures of a call of
    /// `callee` and of the parameters.
    fn calling(&self, callee: &Measured, head: &str, last: Term) -> Term {
        let (inner, outer) = (callee.at_arguments("'measure"), self.at_parameters("'measure"));
        callee.of_arguments(Term::apply(head, [inner, outer, callee.default.clone(), last]))
    }

    /// Its parameters, and proofs with these names that their measure is accessible.
    fn binders_with(&self, proofs: &[&str]) -> Vec<Binder> {
        let ty = Term::apply("Measure.Accessible", [self.at_parameters("'measure")]);
        let proofs =
            Binder { names: proofs.iter().map(|it| (*it).to_owned()).collect(), ty: Some(ty) };
        self.it.binders.iter().cloned().chain([proofs]).collect()
    }

    /// `f_with` or `f'extensional`, at something for each function and at the parameters.
    fn given(&self, suffix: &str, group: &[Measured], each: impl Fn(&Measured) -> Term) -> Term {
        self.it.applied(Term::apply(&self.beside(suffix), group.iter().map(each)))
    }

    fn body(&self, group: &[Measured]) -> Sentence {
        let (it, numbers) = (&self.it, Term::apply("list", [Term::name("nat")]));
        let functions = group.iter().map(|it| Binder::new(it.it.name, it.ty.clone()));
        let binders = functions.chain(it.binders.iter().cloned()).collect();
        let [measure, with] = ["'measure", "_with"].map(|suffix| self.beside(suffix));
        Sentence::Lines(vec![
            Sentence::definition(
                Signature::new(&measure, it.binders.clone(), numbers),
                self.measure.clone(),
            ),
            Sentence::Arguments(measure, Unfolding::Applied(it.parameters.len())),
            Sentence::definition(
                Signature::new(&with, binders, it.result.clone()),
                it.body.clone(),
            ),
            Sentence::Arguments(with, Unfolding::Applied(group.len() + it.parameters.len())),
        ])
    }

    fn run(&self, group: &[Measured]) -> (Signature, Term) {
        let body = self.given("_with", group, |callee| {
            self.calling(callee, "Measure.call", below(callee.at_arguments("'run"), &["a'"]))
        });
        let parts = vec![Pattern::Any, Pattern::Variable("a'".into())];
        let arm = Arm::new(Pattern::Constructor("Wf.Acc_intro".into(), parts), body);
        let signature = Signature::new(
            self.beside("'run"),
            self.binders_with(&[ACCESSIBLE]),
            self.it.result.clone(),
        );
        (signature.decreasing(ACCESSIBLE), Term::matching(vec![Term::name(ACCESSIBLE)], vec![arm]))
    }

    fn definition(&self) -> Sentence {
        let proof = Term::apply("Measure.accessible", [self.at_parameters("'measure")]);
        Sentence::Lines(vec![
            self.it.definition(self.at_parameters("'run").applied_to([proof])),
            Sentence::Arguments(self.beside(""), Unfolding::Never),
        ])
    }

    fn extensional(&self, group: &[Measured]) -> Sentence {
        let functions = |it: &Measured| Binder {
            names: vec![it.beside("'1"), it.beside("'2")],
            ty: Some(it.ty.clone()),
        };
        let agreement = |it: &Measured| {
            let same = it.at_arguments("'1").infix(Operator::Equal, it.at_arguments("'2"));
            Term::forall(it.arguments().map(Binder::untyped).collect(), same)
        };
        let side = |suffix| self.given("_with", group, |it| Term::name(it.beside(suffix)));
        let same =
            Term::forall(self.it.binders.clone(), side("'1").infix(Operator::Equal, side("'2")));
        let claim = Term::arrow(group.iter().map(agreement).collect(), same);
        let signature = Signature::new(
            self.beside("'extensional"),
            group.iter().map(functions).collect(),
            claim,
        );
        Sentence::proved(
            Keyword::Lemma,
            vec![signature],
            vec![Step::Run(Tactic::word("Measure.extensional"))],
        )
    }

    /// An instance of `f'extensional`, from a proof for each function.
    fn by_extensionality(&self, group: &[Measured], each: impl Fn(&Measured) -> Term) -> Term {
        let functions = vec![Term::hole(); 2 * group.len()];
        let lemma = Term::apply(&self.beside("'extensional"), functions);
        self.it.applied(lemma.applied_to(group.iter().map(each)))
    }

    fn irrelevant(&self, group: &[Measured]) -> (Signature, Vec<Step>) {
        let proofs = [ACCESSIBLE, "B'"];
        let [one, other] = proofs.map(|it| self.at_parameters("'run").applied_to([Term::name(it)]));
        let claim = one.infix(Operator::Equal, other);
        let signature =
            Signature::new(self.beside("'irrelevant"), self.binders_with(&proofs), claim);
        let proof = self.by_extensionality(group, |callee| {
            let again = below(callee.at_arguments("'irrelevant"), &["a'", "b'"]);
            self.calling(callee, "Measure.same_call", again)
        });
        let open = |proof, part| {
            Tactic::destruct(Term::name(proof), Intro::Cases(vec![Intro::names([part])]))
        };
        let steps = [open(proofs[0], "a'"), open(proofs[1], "b'"), conclude(proof)];
        (signature.decreasing(ACCESSIBLE), steps.map(Step::Run).to_vec())
    }

    fn tested(&self, group: &[Measured]) -> Sentence {
        let measure = self.at_parameters("'measure");
        let step = self.given("_with", group, |callee| {
            let test = Term::apply("Measure.less", [&callee.at_arguments("'measure"), &measure]);
            callee.of_arguments(Term::conditional(
                test,
                callee.at_arguments(""),
                callee.default.clone(),
            ))
        });
        let claim = self.at_parameters("").infix(Operator::Equal, step);
        let proofs =
            ["Measure.accessible", "Measure.unfolded"].map(|it| Term::apply(it, [&measure]));
        let rest = self.by_extensionality(group, |callee| {
            self.calling(callee, "Measure.plain_call", callee.at_arguments(""))
        });
        let first = self.at_parameters("'irrelevant").applied_to(proofs);
        let steps =
            [Tactic::refine(Term::apply("eq_trans", [first, Term::hole()])), conclude(rest)];
        let signature = Signature::new(self.beside("'tested"), self.it.binders.clone(), claim);
        Sentence::proved(Keyword::Lemma, vec![signature], steps.map(Step::Run).to_vec())
    }

    fn equation(&self) -> Sentence {
        let same = self.at_parameters("").infix(Operator::Equal, self.it.body.clone());
        let arguments =
            vec![Term::forall(self.it.binders.clone(), same), Term::name(self.beside("'tested"))];
        let signature = Signature { name: self.beside("_equation"), ..Signature::default() };
        Sentence::definition(signature, Term::by_tactic("Measure.best", arguments))
    }
}

/// `fun smaller' => head (a' _ smaller') …`, where each of `parts` came out of a proof of accessibility.
fn below(head: Term, parts: &[&str]) -> Term {
    let proofs = parts.iter().map(|it| Term::apply(it, [Term::hole(), Term::name(SMALLER)]));
    Term::fun(vec![Binder::untyped(SMALLER)], head.applied_to(proofs))
}

fn conclude(proof: Term) -> Tactic {
    Tactic::Call("Measure.conclude", vec![proof])
}
