//! Anchors. Each is made of names alone, so it outlives any edit that keeps them.

use obligato_core::ir::{
    AlgebraId, Calculus, Ctor, DataOrigin, FnOrigin, Item, ItemId, JudgmentId, JudgmentOrigin,
    LemmaId, LemmaKind,
};
use obligato_core::typeset::Target;

/// Where `target` is defined, unless the author did not write it.
pub fn target(calculus: &Calculus, of: Target) -> Option<String> {
    let sort = |name: &str| Some(format!("type-{name}"));
    match of {
        Target::Atom(id) => sort(&calculus[id].name),
        Target::Abstract(id) if calculus.generics.type_parameters.contains_key(&id) => None,
        Target::Abstract(id) => sort(&calculus[id].name),
        Target::Function(id) if calculus.generics.function_parameters.contains_key(&id) => None,
        Target::Subset(id) => sort(&calculus[id].info.name),
        Target::Context(id) => sort(&calculus[id].info.name),
        Target::Alias(index) => match &calculus.outline[index] {
            Item::Alias(info, _) => sort(&info.name),
            _ => None,
        },
        Target::Data(id) => match calculus[id].origin {
            DataOrigin::Algebra(id) => Some(algebra(calculus, id)),
            DataOrigin::Context(id) => target(calculus, Target::Context(id)),
            DataOrigin::Skeleton(id) => target(calculus, Target::Data(id)),
            DataOrigin::Enum | DataOrigin::Struct => sort(calculus.written_name(ItemId::Data(id))),
            DataOrigin::Int | DataOrigin::String => None,
        },
        Target::Constructor(ctor @ Ctor::Data(data, _)) => match calculus[data].origin {
            DataOrigin::Enum => sort(&format!(
                "{}-{}",
                calculus.written_name(ItemId::Data(data)),
                calculus.constructor_name(ctor)
            )),
            _ => target(calculus, Target::Data(data)),
        },
        Target::Constructor(_) => None,
        Target::Rule(judgment, index) => Some(rule(calculus, judgment, index)),
        Target::Function(id) => match calculus[id].origin {
            FnOrigin::Written => {
                Some(format!("fn-{}", calculus.written_name(ItemId::Function(id))))
            }
            FnOrigin::Operation(id, _) => Some(algebra(calculus, id)),
            FnOrigin::Plug(id) => target(calculus, Target::Context(id)),
            _ => None,
        },
        Target::Judgment(id) => match calculus[id].origin {
            JudgmentOrigin::Closure(step) => target(calculus, Target::Judgment(step)),
            _ => Some(format!("judgment-{}", calculus.written_name(ItemId::Judgment(id)))),
        },
    }
}

pub fn algebra(calculus: &Calculus, id: AlgebraId) -> String {
    format!("algebra-{}", calculus[id].info.name)
}

/// Neither a closure nor a predicate is shown with rules, so those lead to their judgment.
pub fn rule(calculus: &Calculus, judgment: JudgmentId, index: usize) -> String {
    let owner = &calculus[judgment];
    match (owner.origin, owner.rules()) {
        (JudgmentOrigin::Closure(_), _) | (_, None) => {
            target(calculus, Target::Judgment(judgment)).unwrap_or_default()
        }
        (_, Some(rules)) => format!(
            "rule-{}-{}",
            calculus.written_name(ItemId::Judgment(judgment)),
            rules[index].info.name
        ),
    }
}

pub fn lemma(calculus: &Calculus, id: LemmaId) -> String {
    let kind = match calculus[id].kind {
        LemmaKind::Law(..) => "law",
        LemmaKind::Lemma => "lemma",
        LemmaKind::Example => "example",
    };
    format!("{kind}-{}", calculus.lemma_path(id).replace("::", "-"))
}
