//! Where a type or a judgment recurs, and so where induction on it has hypotheses.
//!
//! The principle that a prover derives by itself has a hypothesis only for a field or a premise
//! that is the very type or judgment being defined. A *strong* principle also has them for the
//! other members of a mutual group, and inside lists, options, tuples and formulas.

use obligato_core::ir::{Calculus, DataId, Formula, FormulaKind, JudgmentId, Type};

/// Where a field holds values of a group of mutually recursive types.
pub enum Nesting {
    /// It holds none.
    Absent,
    Direct(DataId),
    List(Box<Nesting>),
    Option(Box<Nesting>),
    Tuple(Vec<Nesting>),
}

impl Nesting {
    /// No type recurs inside a set or a map: the front end refuses that.
    pub fn of(ty: &Type, group: &[DataId]) -> Nesting {
        let inner = |ty: &Type| Some(Nesting::of(ty, group)).filter(Nesting::is_present);
        let nesting = match ty {
            Type::Data(id) => group.contains(id).then_some(Nesting::Direct(*id)),
            Type::List(member) => inner(member).map(|it| Nesting::List(Box::new(it))),
            Type::Option(member) => inner(member).map(|it| Nesting::Option(Box::new(it))),
            Type::Tuple(parts) => {
                let parts: Vec<Nesting> = parts.iter().map(|it| Nesting::of(it, group)).collect();
                parts.iter().any(Nesting::is_present).then_some(Nesting::Tuple(parts))
            }
            _ => None,
        };
        nesting.unwrap_or(Nesting::Absent)
    }

    pub fn is_present(&self) -> bool {
        !matches!(self, Nesting::Absent)
    }
}

/// Those of every constructor of the group.
pub fn field_types<'a>(calculus: &'a Calculus, group: &[DataId]) -> impl Iterator<Item = &'a Type> {
    let constructors = group.iter().flat_map(|id| &calculus[*id].constructors);
    constructors.flat_map(|it| &it.fields).map(|field| &field.ty)
}

pub fn is_recursive(calculus: &Calculus, group: &[DataId]) -> bool {
    field_types(calculus, group).any(|ty| Nesting::of(ty, group).is_present())
}

pub fn types_need_strong_principle(calculus: &Calculus, group: &[DataId]) -> bool {
    let is_nested = |ty| !matches!(Nesting::of(ty, group), Nesting::Absent | Nesting::Direct(_));
    group.len() != 1 || field_types(calculus, group).any(is_nested)
}

/// Whether the judgment recurs only as a whole premise.
pub fn is_flat(calculus: &Calculus, id: JudgmentId) -> bool {
    let rules = calculus[id].rules().unwrap_or_default();
    let mut premises = rules.iter().flat_map(|rule| &rule.premises);
    premises
        .all(|it| matches!(it.kind, FormulaKind::Judge(..)) || !recurs(it, &|other| other == id))
}

/// Whether one of the judgments stands in `formula` where induction gives a hypothesis.
pub fn recurs(formula: &Formula, is_on: &dyn Fn(JudgmentId) -> bool) -> bool {
    match &formula.kind {
        FormulaKind::Judge(id, _) => is_on(*id),
        FormulaKind::Not(_) => false,
        FormulaKind::Implies(_, conclusion) => recurs(conclusion, is_on),
        _ => formula.children().into_iter().any(|part| recurs(part, is_on)),
    }
}
