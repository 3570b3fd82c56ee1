//! The constructors that bind `#[alpha]` names.

use obligato_core::ir::{AtomId, Calculus, Ctor, Expr, ExprKind, FnId, Nominal, Type};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// How to build a nameless constructor from its written fields, and how to get those back.
pub struct Binding<'c> {
    pub construct: FnId,
    pub unbind: FnId,
    /// `None` if each binder is one name.
    pub widths: Option<FnId>,
    pub binders: Vec<Binder>,
    /// The types of the written fields.
    pub types: Vec<&'c Type>,
    /// For each nameless field, the written one that it is left of.
    pub kept: Vec<usize>,
}

pub struct Binder {
    /// The written field with its names.
    pub field: usize,
    pub atom: AtomId,
    /// Whether that field is one name, and no pattern.
    pub is_single: bool,
    pub scope: Vec<usize>,
}

/// Those of a calculus.
pub fn bindings(calculus: &Calculus) -> FxHashMap<Ctor, Binding<'_>> {
    let binding = |ctor: Ctor| {
        let fields = &calculus.as_written().constructor(ctor)?.fields;
        let binder = |it: &obligato_core::ir::Binder| Binder {
            field: it.field,
            atom: it.atom,
            is_single: fields[it.field].ty == Type::Atom(it.atom),
            scope: it.scope.clone(),
        };
        Some(Binding {
            construct: calculus.nominal_function(Nominal::Construct(ctor))?,
            unbind: calculus.nominal_function(Nominal::Unbind(ctor))?,
            widths: calculus.nominal_function(Nominal::Widths(ctor)),
            binders: calculus.alpha_binders(ctor).map(binder).collect(),
            types: fields.iter().map(|it| &it.ty).collect(),
            kept: (0..fields.len()).filter(|&at| !calculus.drops_field(ctor, at)).collect(),
        })
    };
    let ctors = calculus
        .written
        .iter()
        .flat_map(|_| calculus.function_ids())
        .filter_map(|id| calculus.constructed_by(id));
    ctors.filter_map(|ctor| Some((ctor, binding(ctor)?))).collect()
}

/// Adds the `#[alpha]` names that are written out in `expr`, less those that a value in it binds.
/// Such a name is not in the value, and leaving it free lets a derivation show it again.
pub fn add_free_literals(calculus: &Calculus, expr: &Expr, names: &mut BTreeSet<(AtomId, String)>) {
    let mut is_value = true;
    expr.walk(&mut |part| {
        is_value &= match part.kind {
            ExprKind::Call(function, _) => calculus.constructed_by(function).is_some(),
            _ => matches!(part.kind, ExprKind::Nat(_) | ExprKind::Atom(_) | ExprKind::Make(..)),
        }
    });
    if is_value {
        add_free_names(calculus, expr, &mut Vec::new(), names)
    } else {
        calculus.add_literal_names(expr, names)
    }
}

fn add_free_names<'e>(
    calculus: &Calculus,
    value: &'e Expr,
    bound: &mut Vec<&'e Expr>,
    names: &mut BTreeSet<(AtomId, String)>,
) {
    let (ctor, fields) = match &value.kind {
        ExprKind::Call(function, fields) => (calculus.constructed_by(*function), fields),
        ExprKind::Make(_, fields) => (None, fields),
        _ if bound.contains(&value) => return,
        _ => return calculus.add_literal_names(value, names),
    };
    for (at, field) in fields.iter().enumerate() {
        let (outer, binders) =
            (bound.len(), ctor.into_iter().flat_map(|it| calculus.alpha_binders(it)));
        bound.extend(
            binders
                .filter(|it| it.field == at || it.scope.contains(&at))
                .map(|it| &fields[it.field])
                .filter(|it| matches!(it.kind, ExprKind::Atom(_))),
        );
        add_free_names(calculus, field, bound, names);
        bound.truncate(outer);
    }
}
