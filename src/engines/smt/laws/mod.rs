//! Laws of the generated functions and of binders, which the solver could find only by an induction.
//!
//! A law is an ordinary statement of the core, with triggers. The solver takes it on trust, so
//! `tests` puts every law, for several calculi, to the search for counterexamples.
//!
//! A goal gets a law only if it already depends on each function in it, but for the free names of
//! a term, which every calculus has. So what a goal is given depends on nothing else in the calculus,
//! apart from [`has_measures`].

mod conventions;
mod law;
mod lists;
mod names;
mod terms;
#[cfg(test)]
mod tests;

pub use law::Law;

use law::Library;
use obligato_core::ir::{Calculus, DataOrigin, Dependencies, FnId, FnOrigin, Nominal, Type};

/// Only such a calculus gets the laws of `filter` and `remove`. The queries of any other may be in
/// people's repositories, and stay as they are.
pub fn has_measures(calculus: &Calculus) -> bool {
    calculus.functions.iter().any(|it| it.decreases.is_some())
}

/// Whether a goal in `calculus` can get any law.
pub fn are_any(calculus: &Calculus) -> bool {
    let has_laws =
        |origin: &FnOrigin| matches!(origin, FnOrigin::Builtin(_) | FnOrigin::Nominal(_));
    has_measures(calculus) || calculus.functions.iter().any(|it| has_laws(&it.origin))
}

/// The laws that speak only of what is `used`.
pub fn about(calculus: &Calculus, used: &Dependencies) -> Vec<Law> {
    let is_support = |id: &FnId| {
        let function = &calculus[*id];
        matches!(function.origin, FnOrigin::Nominal(Nominal::Support(_)))
            && matches!(&function.variables[0].ty, ty @ Type::Data(data)
                if calculus[*data].origin == DataOrigin::Enum && calculus.as_written().is_term_type(ty))
    };
    let usable = calculus.function_ids().filter(is_support).chain(used.functions.iter().copied());
    let mut library = Library::new(calculus, &usable.collect());
    let has_measures = has_measures(calculus);
    for &id in &used.functions {
        lists::add(&mut library, id);
        if has_measures {
            lists::add_for_measures(&mut library, id);
        }
        if !calculus.alpha.is_empty() {
            terms::add(&mut library, id);
            conventions::add_for_function(&mut library, id);
        }
    }
    used.judgments.iter().for_each(|&id| conventions::add_for_judgment(&mut library, id));
    library.laws
}
