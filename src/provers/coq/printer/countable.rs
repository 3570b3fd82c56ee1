//! `Countable` instances: an injection of each type into the prelude's trees, which gives it `==`.

use super::Printer;
use super::data::{Lifting, Variant, cases};
use crate::provers::common::induction::{Nesting, field_types, is_recursive};
use crate::provers::coq::syntax::{
    Arm, Binder, Goals, Intro, Keyword, Operator, Page, Pattern, Script, Sentence, Signature, Step,
    Tactic, Term,
};
use obligato_core::ir::DataId;

/// Up to this many constructors and fields in a group, injectivity is proved in one line, by
/// comparing each constructor with each. Above it, by one case for each constructor.
const NARROW: usize = 32;

impl Printer<'_> {
    pub(super) fn countable(&self, group: &[DataId], page: &mut Page) {
        let is_recursive = is_recursive(&self.calculus, group);
        let (define, prove) = match is_recursive {
            true => (Keyword::Fixpoint, Keyword::Fixpoint),
            false => (Keyword::Definition, Keyword::Lemma),
        };
        let on_value = |id: DataId, suffix: &str, ty: Term| {
            Signature::new(self.beside(id, suffix), vec![Binder::new("a'", self.data_type(id))], ty)
        };
        let code = |id: &DataId| {
            let arm = |(tag, it): (u64, &Variant)| it.arm(self.code(tag, it, group));
            let arms = (0..).zip(&self.variants(*id)).map(arm).collect();
            (
                on_value(*id, "_code", Term::name("code")),
                Term::matching(vec![Term::name("a'")], arms),
            )
        };
        let injective = |id: &DataId| {
            let arguments = [self.beside(*id, "_code"), "a'".to_owned()].map(Term::name);
            let signature =
                on_value(*id, "_code_injective", Term::apply("injective_at", arguments));
            if is_recursive { signature.decreasing("a'") } else { signature }
        };
        page.push(Sentence::Define(define, group.iter().map(code).collect()));
        let constructors: usize =
            group.iter().map(|id| self.calculus[*id].constructors.len()).sum();
        let script = if constructors + field_types(&self.calculus, group).count() <= NARROW {
            vec![Step::RunOn(Goals::All, Tactic::Call("injective_code", vec![Term::name("a'")]))]
        } else {
            page.extend(group.iter().flat_map(|id| self.view(*id, group)));
            vec![Step::Bullets(group.iter().map(|id| self.by_tags(*id, group)).collect())]
        };
        page.push(Sentence::proved(prove, group.iter().map(injective).collect(), script));
        page.push(Sentence::Lines(group.iter().map(|id| self.countable_instance(*id)).collect()));
    }

    /// The name of something that is defined beside a type.
    pub(super) fn beside(&self, id: DataId, suffix: &str) -> String {
        format!("{}{suffix}", self.names.data(id))
    }

    /// `tagged tag [code of each field]`.
    fn code(&self, tag: u64, variant: &Variant, group: &[DataId]) -> Term {
        let lifting = Lifting {
            list: "list_code",
            option: "option_code",
            pair: "pair_code",
            absent: Term::name("encode"),
            direct: &|id| self.beside(id, "_code"),
        };
        let fields = variant.fields.iter().map(|(field, ty)| {
            lifting.through(&Nesting::of(ty, group)).applied_to([Term::name(field)])
        });
        Term::apply("tagged", [Term::number(tag), Term::list(fields.collect())])
    }

    /// `T'cases` and `T'view`, as the prelude's module `Tags` explains them.
    fn view(&self, id: DataId, group: &[DataId]) -> [Sentence; 2] {
        let (variants, name) = (self.variants(id), self.beside(id, "'cases"));
        let (mut arms, mut scripts) = (Vec::new(), Vec::new());
        for (tag, it) in (0..).zip(&variants) {
            let claim = Term::apply("P'", [it.term(), self.code(tag, it, group)]);
            let claim = Term::forall(self.field_binders(it), claim);
            arms.push(Arm::new(Pattern::Number(tag), claim.clone()));
            let proof =
                Term::fun(vec![Binder::new("H'", claim)], Term::apply("H'", it.variables()));
            scripts.push(vec![Step::Run(Tactic::Call("exact_no_check", vec![proof]))]);
        }
        arms.push(Arm::new(Pattern::Any, Term::name("True")));
        let motive = Term::arrow(vec![self.data_type(id), Term::name("code")], Term::name("Prop"));
        let binders = vec![Binder::new("P'", motive), Binder::untyped("tag'")];
        let body = Term::matching(vec![Term::name("tag'")], arms).in_scope("N");
        let view = Term::apply("Tags.view", [&self.beside(id, "_code"), &name].map(Term::name));
        let start = Tactic::Intros(vec![Intro::Name("P'".into()), cases(&variants)]);
        [
            Sentence::definition(Signature::new(name, binders, Term::name("Prop")), body),
            Sentence::proved(
                Keyword::Lemma,
                vec![Signature::new(self.beside(id, "'view"), Vec::new(), view)],
                vec![Step::Run(start), Step::Bullets(scripts)],
            ),
        ]
    }

    fn by_tags(&self, id: DataId, group: &[DataId]) -> Script {
        let variants = self.variants(id);
        let case = |(tag, it): (u64, &Variant)| {
            let [cases, view] = ["'cases", "'view"].map(|it| Term::name(self.beside(id, it)));
            let arguments = vec![cases, view, self.code(tag, it, group)];
            vec![Step::Run(Tactic::Call("Tags.injective", arguments))]
        };
        let split = Tactic::destruct(Term::name("a'"), cases(&variants));
        vec![Step::Run(split), Step::Bullets((0..).zip(&variants).map(case).collect())]
    }

    fn countable_instance(&self, id: DataId) -> Sentence {
        let fields = [("encode", "_code"), ("encode_injective", "_code_injective")];
        let fields = fields.map(|(field, suffix)| (field, Term::name(self.beside(id, suffix))));
        self.instance(id, "_countable", "Countable", Term::record(fields.to_vec()))
    }

    pub(super) fn instance(&self, id: DataId, suffix: &str, class: &str, body: Term) -> Sentence {
        let ty = Term::apply(class, [self.data_type(id)]);
        let signature = Signature::new(self.beside(id, suffix), Vec::new(), ty);
        Sentence::Define(Keyword::Instance, vec![(signature, body)])
    }

    /// `T_eq_dec`, which only gives `eq_dec` a name of the usual kind.
    pub(super) fn decidable_equality(&self, id: DataId) -> Sentence {
        let sides = |operator| Term::name("a'").infix(operator, Term::name("b'"));
        let either = Term::apply("Specif.sumbool", [Operator::Equal, Operator::Unequal].map(sides));
        let binder = Binder { names: vec!["a'".into(), "b'".into()], ty: Some(self.data_type(id)) };
        let ty = Term::forall(vec![binder], either);
        Sentence::definition(
            Signature::new(self.beside(id, "_eq_dec"), Vec::new(), ty),
            Term::name("eq_dec"),
        )
    }
}
