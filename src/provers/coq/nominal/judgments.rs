//! Each judgment is closed under renaming, and has induction and inversion with fresh bound names.

use super::coverage::Reach;
use super::rules::{Arguments, Instance, carried, concluded, freshened, rules};
use super::writer::{AVOIDED, RENAMING, Writer, step};
use super::{functions, introductions, inversions};
use crate::provers::common::induction::is_flat;
use crate::provers::coq::printer::formula::motive;
use crate::provers::coq::syntax::{Binder, Operator, Sentence, Signature, Tactic, Term};
use askama::Template;
use obligato_core::ir::JudgmentId;

/// That renaming carries `Forall3`, and so on.
#[derive(Template)]
#[template(path = "coq/nominal/each.v", escape = "none")]
struct Each {
    width: usize,
}

pub fn all(writer: &mut Writer) {
    for width in 3..=writer.printer.widest_each {
        writer.push(Each { width });
        writer.enter("Carries", &format!("Forall{width}"), &format!("Forall{width}'carries"));
    }
    let calculus = writer.calculus;
    for ids in &calculus.judgment_groups {
        let (first, reach) = (&calculus[ids[0]], writer.coverage.judgment(ids[0]).clone());
        let mut rules = ids.iter().flat_map(|id| calculus[*id].rules().unwrap_or_default());
        let binds = rules.any(|it| !freshened(calculus, it).is_empty());
        let is_named =
            ids.iter().flat_map(|id| &calculus[*id].parameters).any(|it| writer.is_named(&it.ty));
        if !is_named && !binds {
        } else if let Some(why) = &reach.obstacle {
            writer.leave_out(&format!("the lemmas on `{}`", first.info.name), why);
        } else if first.definition().is_some() {
            functions::predicates(writer, ids, &reach);
        } else {
            let group =
                Group { ids, reach, is_flat: matches!(ids[..], [only] if is_flat(calculus, only)) };
            group.equivariance(writer);
            if binds {
                group.induction(writer);
            }
            for &id in ids {
                inversions::of_judgment(writer, ids, &group.reach, id);
                introductions::of_judgment(writer, id);
            }
        }
    }
}

/// Judgments that are defined together.
struct Group<'a> {
    ids: &'a [JudgmentId],
    reach: Reach,
    /// Whether Coq's own induction principle serves.
    is_flat: bool,
}

impl<'a> Group<'a> {
    /// The names of the proofs that `f'` is a bijection and fixes the literals.
    fn introduce_renaming(&self) -> Tactic {
        let fixed = (0..self.reach.literals.len()).map(|at| format!("fixed'{at}"));
        Tactic::intros([RENAMING.to_owned(), "bijective'".to_owned()].into_iter().chain(fixed))
    }

    /// Applies Coq's induction principle for `id`, with this claim about each judgment.
    fn by_induction(
        &self,
        writer: &Writer<'a>,
        id: JudgmentId,
        claim: impl Fn(&Arguments) -> Term,
        case: impl Fn(JudgmentId, usize, &mut Instance<'a>) -> Tactic,
    ) -> Tactic {
        let (mut motives, mut cases) = (Vec::new(), Vec::new());
        for &member in self.ids {
            let arguments = Arguments::of(writer, member);
            motives.push(Term::fun(
                arguments.binders.clone(),
                Term::apply("Carry.induced", [claim(&arguments)]),
            ));
            for (index, rule) in rules(writer, member).iter().enumerate() {
                let mut instance = Instance::new(writer, self.ids, rule);
                cases.push(instance.introduce(self.is_flat).then(case(
                    member,
                    index,
                    &mut instance,
                )));
            }
        }
        let principle = format!(
            "{}_{}ind",
            writer.printer.names.judgment(id),
            if self.is_flat { "" } else { "strong_" }
        );
        let start = Tactic::refine(Term::apply(
            &principle,
            motives.into_iter().chain(cases.iter().map(|_| Term::hole())),
        ));
        if cases.is_empty() { start } else { start.branching(cases) }
    }

    fn equivariance(&self, writer: &mut Writer<'a>) {
        let (names, renaming) = (&writer.printer.names, Term::name(RENAMING));
        let renamed = |it: &Arguments| Term::apply(it.name, &it.renamed);
        for &id in self.ids {
            let it = Arguments::of(writer, id);
            let tactic = self.by_induction(writer, id, renamed, |member, index, instance| {
                let proofs = instance.proofs(self.is_flat).into_iter();
                let premises = proofs
                    .map(|(own, hypothesis)| carried(&renaming, &hypothesis.unwrap_or(own)))
                    .collect();
                concluded(
                    Term::name(names.rule(member, index)),
                    instance.renamed(writer, &renaming, None),
                    premises,
                    &renaming,
                )
            });
            let (forward, claim) = (
                format!("{}'renamed", it.name),
                writer.for_bijections(&self.reach, it.implies(renamed(&it))),
            );
            writer.lemma(&forward, Vec::new(), claim, self.introduce_renaming().then(tactic));
            let (name, claim) =
                (writer.beside(it.name, "rename"), renamed(&it).infix(Operator::Iff, it.holds()));
            writer.lemma(
                &name,
                it.binders,
                writer.for_bijections(&self.reach, claim),
                step("Script.converse", [Term::name(forward)]),
            );
        }
        for name in self.ids.iter().map(|id| names.judgment(*id)) {
            writer.enter("Renames", name, &writer.beside(name, "rename"));
        }
    }

    fn induction(&self, writer: &mut Writer<'a>) {
        let (names, avoided) = (&writer.printer.names, Term::name(AVOIDED));
        let predicate = |id: &JudgmentId| {
            Binder::new(
                motive(names.judgment(*id)),
                names.arrow(&writer.calculus[*id].parameters, Term::name("Prop")),
            )
        };
        let predicates: Vec<Binder> = self.ids.iter().map(predicate).collect();
        let motives: Vec<Term> =
            self.ids.iter().map(|id| Term::name(motive(names.judgment(*id)))).collect();
        let given = || [&avoided].into_iter().chain(&motives);
        let (mut steps, mut cases) =
            (predicates.clone(), [writer.avoided(), predicates.clone()].concat());
        let mut by_cases = Vec::new();
        for &id in self.ids {
            let (it, family) =
                (Arguments::of(writer, id), writer.beside(names.judgment(id), "cases"));
            let (mut constructors, mut handlers) = (Vec::new(), Vec::new());
            for (index, rule) in rules(writer, id).iter().enumerate() {
                let mut instance = Instance::new(writer, self.ids, rule);
                let (binders, conclusion) = (
                    [instance.binders(), instance.named_hypotheses()].concat(),
                    instance.conclusion(),
                );
                let claim = Term::apply(&family, given().chain(&conclusion));
                constructors.push(Signature::new(
                    format!("{}'case", names.rule(id, index)),
                    binders.clone(),
                    claim,
                ));
                let claim = Term::forall(binders, Term::apply(&motive(it.name), conclusion));
                handlers.push(Term::name(format!("case'{}", names.rule(id, index))));
                cases.push(Binder::new(format!("case'{}", names.rule(id, index)), claim));
            }
            let ty = names.arrow(&writer.calculus[id].parameters, Term::name("Prop"));
            let signature =
                Signature::new(&family, [writer.avoided(), predicates.clone()].concat(), ty);
            writer.push(Sentence::Inductive(vec![(signature, constructors.into_iter().collect())]));
            let any = vec![
                Binder::new("C'", Term::name("Type")),
                Binder::new("action'", names.nominal("Action", [Term::name("C'")])),
                Binder::new(AVOIDED, Term::name("C'")),
            ];
            let last_rule = Term::forall(any, Term::apply(&family, given().chain(&it.terms)));
            let claim = Term::arrow(vec![last_rule], Term::apply(&motive(it.name), &it.terms));
            steps.push(Binder::new(
                format!("step'{}", it.name),
                Term::forall(it.binders.clone(), claim),
            ));
            let introduce =
                Tactic::intros(it.terms.iter().map(Term::to_string).chain(["step'".to_owned()]));
            let split = step("Script.cases", [&Term::name("step'"), &avoided])
                .then(step("destruct", [Term::number(1)]));
            let handlers: Vec<Tactic> =
                handlers.into_iter().map(|it| step("Script.by_case", [it])).collect();
            by_cases.push(if handlers.is_empty() {
                introduce.then(split)
            } else {
                introduce.then(split).branching(handlers)
            });
        }
        for &id in self.ids {
            let it = Arguments::of(writer, id);
            let (general, claim) = (
                writer.beside(it.name, "by_cases"),
                it.implies(Term::apply(&motive(it.name), &it.terms)),
            );
            let tactic = self.by_cases(writer, id, &motives);
            writer.lemma(&general, steps.clone(), claim.clone(), tactic);
            let instance = Term::apply(
                &general,
                motives.iter().cloned().chain(self.ids.iter().map(|_| Term::hole())),
            );
            let name = writer.beside(it.name, "fresh_ind");
            writer.lemma(
                &name,
                cases.clone(),
                claim,
                Tactic::refine(instance).branching(by_cases.clone()),
            );
            if let [_] = self.ids {
                writer.enter("Inducts", it.name, &general);
            }
        }
    }

    /// Proves the motive of every renaming of a derivation.
    fn by_cases(&self, writer: &Writer<'a>, id: JudgmentId, motives: &[Term]) -> Tactic {
        let names = &writer.printer.names;
        let claim = |it: &Arguments| {
            writer.for_bijections(&self.reach, Term::apply(&motive(it.name), &it.renamed))
        };
        let tactic = self.by_induction(writer, id, claim, |member, index, instance| {
            let holes = vec![Term::hole(); instance.rule.conclusion.len() + 1];
            let mut start = self.introduce_renaming().then(Tactic::refine(Term::apply(
                &format!("step'{}", names.judgment(member)),
                holes,
            )));
            start = start.then(Tactic::intros(["C'", "action'", AVOIDED]));
            let mut renaming = Term::name(RENAMING);
            if !instance.bound.is_empty() {
                start = start.then(instance.avoid(
                    writer,
                    &self.reach,
                    std::mem::replace(&mut renaming, Term::name("g'")),
                ));
            }
            let proofs = instance
                .proofs(self.is_flat)
                .into_iter()
                .flat_map(|(own, hypothesis)| [Some(own), hypothesis])
                .flatten();
            let avoided = instance.bound.iter().map(|_| step("Script.avoided", [&renaming]));
            let premises = avoided.chain(proofs.map(|it| carried(&renaming, &it))).collect();
            let case = Term::apply(
                &format!("{}'case", names.rule(member, index)),
                [&Term::name(AVOIDED)].into_iter().chain(motives),
            );
            start.then(concluded(
                case,
                instance.renamed(writer, &renaming, None),
                premises,
                &renaming,
            ))
        });
        let it = Arguments::of(writer, id);
        let general = it.implies(Term::apply("Carry.induced", [claim(&it)]));
        step("cut", [general]).branching(vec![Tactic::word("Script.at_no_renaming"), tactic])
    }
}
