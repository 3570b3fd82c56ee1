//! Collects the lemmas of `Alpha.v`, and the table in which tactics find them.

use super::coverage::{Coverage, Reach};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::nominal::{implicit, library};
use crate::provers::coq::syntax::{
    Binder, Keyword, Operator, Script, Sentence, Signature, Step, Tactic, Term,
};
use obligato_core::ir::{Calculus, Type};
use rustc_hash::FxHashSet;
use std::borrow::Borrow;
use std::fmt::{Display, Write};

/// The renaming that a lemma is about, and the value that bound names avoid.
pub const RENAMING: &str = "f'";
pub const AVOIDED: &str = "c'";

pub struct Writer<'a> {
    pub printer: &'a Printer<'a>,
    pub calculus: &'a Calculus,
    pub coverage: Coverage,
    text: String,
    /// A heading that is written once something stands under it.
    title: Option<&'static str>,
    hints: Vec<String>,
    /// The names of the equations of functions so far.
    pub equations: FxHashSet<String>,
}

/// The name of a lemma about the item `name`. It hides nothing of the calculus.
pub fn beside(printer: &Printer, name: &str, suffix: &str) -> String {
    let wanted = format!("{name}_{suffix}");
    printer.names.globals.unused(&if wanted == "all_fresh" { wanted + "_" } else { wanted })
}

/// A tactic of the library.
pub fn step(name: &'static str, arguments: impl IntoIterator<Item = impl Borrow<Term>>) -> Tactic {
    Tactic::Call(name, arguments.into_iter().map(|it| it.borrow().clone()).collect())
}

/// Should a proof fail, Coq says so and the file still compiles.
pub fn attempt(name: &str, tactic: Tactic) -> Script {
    vec![Step::Run(Tactic::Attempt(name.to_owned(), Box::new(tactic)))]
}

/// `(a, (b, c))`, which is how the library takes the fields of a constructor.
pub fn nested(parts: Vec<Term>) -> Term {
    parts
        .into_iter()
        .rev()
        .reduce(|rest, it| Term::tuple(vec![it, rest]))
        .unwrap_or_else(|| Term::name("tt"))
}

/// The same with a last `tt`, so that a part which is a tuple is not taken for several.
pub fn listed(parts: impl IntoIterator<Item = Term>) -> Term {
    nested(parts.into_iter().chain([Term::name("tt")]).collect())
}

/// One claim of an induction on a measure.
pub struct Claim {
    /// With `head`, what its induction hypothesis is an entry for.
    pub topic: &'static str,
    pub head: Term,
    pub binders: Vec<Binder>,
    pub measure: Term,
    pub statement: Term,
}

impl Claim {
    /// Proves its statement, given its variables, from the claim at this position in `all`.
    pub fn instance(&self, all: Term, position: usize) -> Tactic {
        let variables = listed(explicit(&self.binders));
        step(
            "Script.instance",
            [all.applied_to([&self.measure]), Term::number(position as u64), variables],
        )
    }
}

fn explicit(binders: &[Binder]) -> impl Iterator<Item = Term> {
    binders.iter().filter(|it| it.ty.is_some()).flat_map(|it| &it.names).map(Term::name)
}

/// A variable as the argument of a tactic, where its bare name could be taken for a definition's.
pub fn variable(name: &Term) -> Term {
    Term::name(format!("constr:({name})"))
}

/// What `Script.by_measure` proves: each claim, for the arguments that have a given measure.
pub fn by_measure(claims: &[Claim]) -> Term {
    let bound = Term::name("k'");
    let assumed = |it: &Claim| {
        let claim = Term::arrow(
            vec![bound.clone().infix(Operator::Equal, it.measure.clone())],
            it.statement.clone(),
        );
        Term::apply(
            "Table.assumed",
            [
                Term::name(format!("Table.{}", it.topic)),
                it.head.clone(),
                Term::forall(it.binders.clone(), claim),
            ],
        )
    };
    let all = Term::chain(Operator::And, claims.iter().map(assumed).collect());
    let numbers = Binder::new("k'", Term::apply("list", [Term::name("nat")]));
    Term::forall(vec![numbers], all.unwrap_or_else(|| Term::name("True")))
}

impl<'a> Writer<'a> {
    pub fn new(printer: &'a Printer<'a>) -> Self {
        let (calculus, coverage) = (&*printer.calculus, Coverage::of(printer));
        Writer {
            printer,
            calculus,
            coverage,
            text: String::new(),
            title: None,
            hints: Vec::new(),
            equations: FxHashSet::default(),
        }
    }

    pub fn finish(self) -> (String, Vec<String>) {
        (self.text, self.hints)
    }

    pub fn title(&mut self, title: &'static str) {
        self.title = Some(title);
    }

    pub fn push(&mut self, sentence: impl Display) {
        if let Some(title) = self.title.take() {
            let _ = write!(self.text, "\n\n{}", Sentence::Comment(format!("* {title}")));
        }
        let _ = write!(self.text, "\n\n{sentence}");
    }

    pub fn leave_out(&mut self, what: &str, why: &str) {
        self.push(Sentence::Comment(format!("Left out: {what}, since {why}.")));
    }

    pub fn prove(&mut self, keyword: Keyword, signature: Signature, tactic: Tactic) {
        let script = attempt(&signature.name, tactic);
        self.push(Sentence::proved(keyword, vec![signature], script));
    }

    pub fn lemma(&mut self, name: &str, binders: Vec<Binder>, claim: Term, tactic: Tactic) {
        self.prove(Keyword::Lemma, Signature::new(name, binders, claim), tactic);
    }

    /// Proves `claims` by one induction, and then states each under its name.
    pub fn together(&mut self, names: &[String], claims: Vec<Claim>, tactics: Vec<Tactic>) {
        self.together_given(names, &[], claims, tactics);
    }

    /// The same, where all of them assume what is `given`.
    pub fn together_given(
        &mut self,
        names: &[String],
        given: &[Binder],
        claims: Vec<Claim>,
        tactics: Vec<Tactic>,
    ) {
        let all = format!("{}'by_measure", names[0]);
        self.lemma(
            &all,
            given.to_vec(),
            by_measure(&claims),
            Tactic::word("Script.by_measure").branching(tactics),
        );
        for (at, (name, claim)) in names.iter().zip(claims).enumerate() {
            let instance = claim.instance(Term::apply(&all, explicit(given)), at);
            let statement = Signature::new(name, [given, &claim.binders].concat(), claim.statement);
            self.push(Sentence::proved(Keyword::Lemma, vec![statement], vec![Step::Run(instance)]));
        }
    }

    pub fn hint(&mut self, hint: String) {
        let is_abstract = self.printer.is_abstract();
        let _ =
            write!(self.text, "\n#[{}] Hint {hint}.", if is_abstract { "local" } else { "export" });
        self.hints.extend(is_abstract.then_some(hint));
    }

    /// Enters `lemma` in the table, as what is known of `head` on this topic.
    pub fn enter(&mut self, topic: &str, head: &str, lemma: &str) {
        self.enter_term(topic, head, &format!("@{lemma}"));
    }

    pub fn enter_term(&mut self, topic: &str, head: &str, proof: &str) {
        let topic =
            if topic.contains(' ') { format!("(Table.{topic})") } else { format!("Table.{topic}") };
        self.hint(format!("Extern 0 (Table.Entry {topic} (@{head})) => exact (Table.entry _ _ ({proof})) : typeclass_instances"));
    }

    pub fn beside(&self, name: &str, suffix: &str) -> String {
        beside(self.printer, name, suffix)
    }

    pub fn is_named(&self, ty: &Type) -> bool {
        self.printer.names.sorts.is_named(ty)
    }

    pub fn rename(&self, renaming: &Term, value: Term) -> Term {
        self.printer.names.nominal("rename", [renaming.clone(), value])
    }

    /// `value` itself if no renaming changes a value of its type.
    pub fn renamed(&self, renaming: &Term, value: Term, ty: &Type) -> Term {
        if self.is_named(ty) { self.rename(renaming, value) } else { value }
    }

    pub fn literals(&self, reach: &Reach) -> Vec<Term> {
        reach
            .literals
            .iter()
            .map(|(atom, text)| self.printer.names.alpha_name(*atom, text))
            .collect()
    }

    /// `forall f', Bijective f' -> rename f' x = x -> … -> claim`, for each literal `x`.
    pub fn for_bijections(&self, reach: &Reach, claim: Term) -> Term {
        let renaming = Term::name(RENAMING);
        let fixed = self
            .literals(reach)
            .into_iter()
            .map(|it| self.rename(&renaming, it.clone()).infix(Operator::Equal, it));
        let premises =
            [self.printer.names.nominal("Bijective", [&renaming])].into_iter().chain(fixed);
        Term::forall(vec![self.renaming()], Term::arrow(premises.collect(), claim))
    }

    pub fn renaming(&self) -> Binder {
        Binder::new(RENAMING, self.printer.names.nominal("renaming", [] as [Term; 0]))
    }

    /// A name `x'` of any sort.
    pub fn any_name(&self) -> Vec<Binder> {
        vec![
            implicit("s'", &Term::name("nat")),
            Binder::new("x'", library("name", [Term::name("s'")])),
        ]
    }

    /// A value `c'` of any type that holds names.
    pub fn avoided(&self) -> Vec<Binder> {
        let ty = Term::name("C'");
        let action = self.printer.names.nominal("Action", [&ty]);
        vec![
            implicit("C'", &Term::name("Type")),
            implicit("action'", &action),
            Binder::new(AVOIDED, ty),
        ]
    }

    /// Enters a principle that starts with those binders.
    pub fn enter_avoiding(&mut self, topic: &str, head: &str, lemma: &str) {
        self.enter_term(
            topic,
            head,
            &format!("fun C' (_ : Nominal.Action C') (c' : C') => {lemma} c'"),
        );
    }
}
