//! The constructors that bind `#[alpha]` names.

use obligato_core::ir::{AtomId, Calculus, Ctor, FnId, Nominal, Type};
use rustc_hash::FxHashMap;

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
