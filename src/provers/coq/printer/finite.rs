//! `Finite` instances: a list of all the values of a type, which `exhaust` goes through.

use super::Printer;
use super::data::{Variant, cases};
use crate::provers::coq::syntax::{
    Arm, Binder, Keyword, Operator, Sentence, Signature, Step, Tactic, Term,
};
use obligato_core::ir::DataId;

impl Printer<'_> {
    /// Both instances of a type whose constructors have no fields, from the position of each.
    pub(super) fn enumeration(&self, id: DataId) -> Vec<Sentence> {
        let (variants, value) = (self.variants(id), || Term::name("a'"));
        let arm =
            |(at, it): (u64, &Variant)| Arm { starts_line: at == 0, ..it.arm(Term::number(at)) };
        let positions = Term::matching(vec![value()], (0..).zip(&variants).map(arm).collect());
        let (name, binders) =
            (self.beside(id, "_position"), vec![Binder::new("a'", self.data_type(id))]);
        let index = Term::apply("position_index", [Term::apply(&name, [value()])]);
        let values = Term::list(variants.iter().map(Variant::term).collect());
        let claim = Term::apply("nth_error", [values, index]);
        let claim = claim.infix(Operator::Equal, Term::apply("Some", [value()]));
        let numbered = Signature::new(self.beside(id, "_numbered"), binders.clone(), claim);
        let by_cases = Tactic::Call("destruct", vec![value()]).then(Tactic::word("reflexivity"));
        let from =
            |lemma| Term::apply(lemma, [Term::hole(), Term::hole(), Term::name(&numbered.name)]);
        let instances = vec![
            self.instance(id, "_countable", "Countable", from("enumeration_countable")),
            self.instance(id, "_finite", "Finite", from("enumeration_finite")),
        ];
        vec![
            Sentence::definition(
                Signature { name, binders, ..Signature::default() },
                positions.in_scope("N"),
            ),
            Sentence::proved(Keyword::Lemma, vec![numbered], vec![Step::Run(by_cases)]),
            Sentence::Lines(instances),
        ]
    }

    /// The list has one part for each constructor. `H'n` says that part `n` is within the whole.
    pub(super) fn finite(&self, id: DataId) -> Vec<Sentence> {
        let (variants, values) = (self.variants(id), self.beside(id, "_values"));
        let part = |it: &Variant| {
            it.fields.iter().rfold(Term::list(vec![it.term()]), |inner, (field, _)| {
                let each = Term::fun(vec![Binder::untyped(field)], inner);
                Term::apply("flat_map", [each, Term::name("every_value")])
            })
        };
        let list = variants
            .iter()
            .map(part)
            .rfold(Term::list(Vec::new()), |rest, part| part.infix(Operator::Append, rest));
        let apply = |proof| Step::Run(Tactic::Call("apply", vec![proof]));
        let listed = |(at, it): (usize, &Variant)| {
            let fields =
                it.variables().map(|field| Term::apply("listed_by", [Term::hole(), field]));
            let steps = [Term::name(format!("H'{at}"))].into_iter().chain(fields).map(apply);
            steps
                .chain([Step::Run(Tactic::Tactical("now", Box::new(Tactic::word("left"))))])
                .collect()
        };
        let name_part = |at| Tactic::word("Parts.next").then(Tactic::intros([format!("H'{at}")]));
        let mut script = vec![Step::Run(Tactic::Call("Parts.start", vec![Term::name(&values)]))];
        script.extend((0..variants.len()).map(name_part).map(Step::Run));
        script.push(Step::Run(Tactic::intros(["_"])));
        script.push(Step::Run(Tactic::Intros(vec![cases(&variants)])));
        script.push(Step::Bullets(variants.iter().enumerate().map(listed).collect()));
        let member = Term::apply("In", ["a'", &values].map(Term::name));
        let claim = Term::forall(vec![Binder::untyped("a'")], member);
        let (lemma, ty) = (self.beside(id, "_listed"), Term::apply("list", [self.data_type(id)]));
        let instance = Term::record(vec![("every_value_listed", Term::name(&lemma))]);
        vec![
            Sentence::definition(Signature::new(values, Vec::new(), ty), list),
            Sentence::proved(
                Keyword::Lemma,
                vec![Signature::new(lemma, Vec::new(), claim)],
                script,
            ),
            self.instance(id, "_finite", "Finite", instance),
        ]
    }
}
