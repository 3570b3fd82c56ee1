//! The instances of a generic lemma, which `#[using]` gives to other proofs.
//!
//! A generic lemma is proved at abstract types and functions, which stand for any. So its instances
//! hold, provided that they say the same of their own types. Where that is in doubt, an instance is
//! proved afresh, with the attributes of the generic lemma.

use super::run::{Purpose, Run};
use crate::verdict::{Status, Verdict};
use obligato_core::ir::{Builtin, Calculus, Dependencies, FnOrigin, Function, LemmaId};

impl Run<'_> {
    /// The verdicts that a group of instances takes from its generic lemmas, if it takes any.
    pub fn inherited(&self, group: &[LemmaId]) -> Option<Vec<Verdict>> {
        // A prover needs a proof of each instance, since it has the definitions at each type apart.
        (self.purpose == Purpose::Report).then_some(())?;
        let one = |&id: &LemmaId| {
            let generic = self.verdict(*self.calculus.generics.hidden.get(&id)?)?;
            match generic.status {
                Status::Proved => is_parametric(self.calculus, id).then(|| Verdict {
                    assumes: generic.assumes.clone(),
                    ..Verdict::new(Status::Proved, generic.engine)
                }),
                status => Some(Verdict::new(status, None)),
            }
        };
        group.iter().map(one).collect()
    }
}

/// Whether nothing that `instance` depends on can tell one type argument from another. The size in
/// a measure can, and so can the grammar of a context and the variable convention.
fn is_parametric(calculus: &Calculus, instance: LemmaId) -> bool {
    let can_tell = |it: &Function| {
        !it.measure.is_empty()
            || matches!(
                it.origin,
                FnOrigin::Builtin(Builtin::Size) | FnOrigin::IsContext(_) | FnOrigin::Nominal(_)
            )
    };
    let needs = Dependencies::of_lemma(calculus, &calculus[instance]);
    let mut rules = needs.judgments.iter().flat_map(|&id| calculus[id].rules().unwrap_or_default());
    !needs.functions.iter().any(|&id| can_tell(&calculus[id]))
        && rules.all(|it| it.conventions == 0)
}
