//! Recognises a counterexample that is only a renaming of bound names.
//!
//! Without `#[alpha]`, `λx. x` and `λy. y` differ, which refutes most of a textbook. So the case is
//! evaluated again in the calculus as it would be with that attribute.

use super::run::Run;
use crate::eval::{Decision, Program};
use crate::proof::Sequent;
use obligato_core::ir::{Dependencies, LemmaId, Type, Value, Variable};
use obligato_core::source::Span;
use std::collections::BTreeSet;

impl Run<'_> {
    /// The atoms that `lemma` binds, if `values` would not refute it were those `#[alpha]`.
    pub fn renamed_atoms(&self, lemma: LemmaId, values: &[Value]) -> Option<Vec<String>> {
        let (calculus, statement) = (self.calculus, &self.calculus[lemma]);
        let types = Dependencies::of_lemma(calculus, statement).types;
        let constructors = types.iter().flat_map(|ty| match ty {
            Type::Data(data) => &calculus[*data].constructors[..],
            _ => &[],
        });
        let bound = constructors.flat_map(|it| &it.binders).map(|it| it.atom);
        let atoms: BTreeSet<_> = bound.filter(|it| !calculus.is_alpha(*it)).collect();
        atoms.first()?;
        let nameless =
            self.nameless.get_or_init(|| obligato_core::up_to_renaming(calculus)).as_ref()?;
        let program = Program::new(nameless);
        let convert = |(value, parameter): (&Value, &Variable)| {
            let mut term = value.to_expr(calculus, &parameter.ty, Span::default());
            nameless.call_constructors(&mut term);
            program.evaluate(&term, &[]).ok()
        };
        let values: Vec<Value> =
            values.iter().zip(statement.parameters()).map(convert).collect::<Option<_>>()?;
        let claim = program.claim(&Sequent::of_lemma(nameless, lemma));
        let decision = program.decide(&claim, &values, self.search_options().evaluation_steps());
        matches!(decision, Decision::Holds | Decision::PremiseFails)
            .then(|| atoms.iter().map(|&it| calculus[it].name.clone()).collect())
    }
}
