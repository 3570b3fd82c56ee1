//! Which optional parts of the prelude and of the automation a calculus needs.

use obligato_core::ir::{Builtin, Calculus, DataOrigin, FnOrigin, Induction};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Features {
    pub integers: bool,
    pub strings: bool,
    /// `/` or `%` on `Nat`.
    pub division: bool,
    /// `set` on a list.
    pub updates: bool,
    /// Recursion or induction on a measure.
    pub measures: bool,
    pub predicates: bool,
    /// An `#[alpha]` atom.
    pub alpha: bool,
}

impl Features {
    pub fn of(calculus: &Calculus) -> Self {
        let has_type = |origin| calculus.datas.iter().any(|it| it.origin == origin);
        let has = |wanted| {
            calculus
                .functions
                .iter()
                .any(|it| matches!(it.origin, FnOrigin::Builtin(own) if own == wanted))
        };
        let mut inductions = calculus.lemmas.iter().map(|it| &it.induction);
        Features {
            integers: has_type(DataOrigin::Int),
            strings: has_type(DataOrigin::String),
            division: has(Builtin::Div) || has(Builtin::Rem),
            updates: has(Builtin::Update),
            measures: calculus.functions.iter().any(|it| !it.measure.is_empty())
                || inductions.any(|it| matches!(it, Some(Induction::Measure(_)))),
            alpha: !calculus.alpha.is_empty(),
            predicates: calculus.judgments.iter().any(|it| it.definition().is_some()),
        }
    }

    pub fn any(&self) -> bool {
        Features { alpha: false, ..*self } != Features::default()
    }
}
