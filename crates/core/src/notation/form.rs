//! How each constructor is written.

use super::Layout;
use crate::ir::{Calculus, Ctor, Piece, Show, Type};
use rustc_hash::FxHashMap;

/// One way to write a constructor.
pub(super) struct Form {
    pub(super) pieces: Vec<Piece>,
    pub(super) layout: Layout,
}

/// All the ways to write one constructor.
pub(super) struct Written {
    pub(super) ctor: Ctor,
    pub(super) fields: Vec<Type>,
    /// Whether the first form is a `#[show]`.
    pub(super) is_declared: bool,
    /// The first is printed. For a declared type the last is `Type::Name(…)`, which no notation
    /// makes ambiguous.
    pub(super) forms: Vec<Form>,
}

/// The constructors of some types, and of every type within those.
pub(super) struct Forms<'a> {
    pub(super) calculus: &'a Calculus,
    pub(super) by_type: &'a ByType,
}

pub(super) type ByType = FxHashMap<Type, Vec<Written>>;

impl Forms<'_> {
    pub(super) fn of(&self, ty: &Type) -> &[Written] {
        self.by_type.get(ty).map_or(&[], Vec::as_slice)
    }
}

/// The constructors of `ty` that have forms.
pub(super) fn written(calculus: &Calculus, ty: &Type) -> Vec<Written> {
    let has_forms =
        !matches!(ty, Type::Nat | Type::List(_)) && !calculus.is_int(ty) && !calculus.is_string(ty);
    let ctors = calculus.constructors(ty).into_iter().filter(|_| has_forms);
    ctors.map(|ctor| Written::new(calculus, ty, ctor)).collect()
}

impl Written {
    fn new(calculus: &Calculus, ty: &Type, ctor: Ctor) -> Self {
        let fields = calculus.field_types(ctor, ty);
        let constructor = calculus.constructor(ctor);
        let declared = constructor.and_then(|it| it.show.as_ref());
        let name = plain_name(calculus, ctor);
        let labels: Vec<&str> = constructor
            .iter()
            .flat_map(|it| &it.fields)
            .flat_map(|it| it.name.as_deref())
            .collect();
        let mut others = Vec::new();
        match declared {
            // `Top` is an ASCII spelling of `⊤`.
            Some(_) if fields.is_empty() && !constant(calculus, ctor).is_ascii() => {
                others.push(call(&name, 0))
            }
            Some(_) => {}
            None if labels.is_empty() => others.push(call(&name, fields.len())),
            None => others.extend([record(&name, &labels), call(&name, fields.len())]),
        }
        if constructor.is_some_and(|it| it.components.is_empty()) {
            others.push(call(&format!("{}::{name}", calculus.written_parts(ty).0), fields.len()));
        }
        let shows = declared
            .cloned()
            .into_iter()
            .chain(others.into_iter().map(|pieces| Show { pieces, ..Show::default() }));
        let forms = shows.map(|show| Form {
            layout: Layout::new(calculus, &show, &fields, ty),
            pieces: show.pieces,
        });
        Self { ctor, is_declared: declared.is_some(), forms: forms.collect(), fields }
    }
}

/// The field in each slot.
pub(super) fn slots(pieces: &[Piece]) -> impl Iterator<Item = usize> {
    pieces.iter().filter_map(|piece| match piece {
        Piece::Slot { index, .. } => Some(*index),
        Piece::Text(_) => None,
    })
}

/// The text of a constructor with no fields.
pub(super) fn constant(calculus: &Calculus, ctor: Ctor) -> String {
    let Some(show) = calculus.constructor(ctor).and_then(|it| it.show.as_ref()) else {
        return plain_name(calculus, ctor);
    };
    show.pieces
        .iter()
        .map(|piece| if let Piece::Text(text) = piece { text.as_str() } else { "" })
        .collect()
}

fn plain_name(calculus: &Calculus, ctor: Ctor) -> String {
    match (ctor, calculus.constructor(ctor)) {
        (Ctor::True, _) => "true".into(),
        (Ctor::False, _) => "false".into(),
        (Ctor::Tuple, _) => String::new(),
        (_, Some(element)) if !element.components.is_empty() => {
            let parts: Vec<String> =
                element.components.iter().map(|part| constant(calculus, *part)).collect();
            format!("({})", parts.join(", "))
        }
        _ => calculus.constructor_name(ctor),
    }
}

fn call(name: &str, arity: usize) -> Vec<Piece> {
    if arity == 0 {
        return vec![Piece::Text(name.into())];
    }
    around((0..arity).map(|index| if index == 0 { format!("{name}(") } else { ", ".into() }), ")")
}

fn record(name: &str, labels: &[&str]) -> Vec<Piece> {
    let before = |(index, label)| {
        if index == 0 { format!("{name} {{ {label}: ") } else { format!(", {label}: ") }
    };
    around(labels.iter().enumerate().map(before), " }")
}

/// A slot after each of the texts `before`, and then `close`.
fn around(before: impl Iterator<Item = String>, close: &str) -> Vec<Piece> {
    let slots = before
        .enumerate()
        .flat_map(|(index, text)| [Piece::Text(text), Piece::Slot { index, separator: None }]);
    slots.chain([Piece::Text(close.into())]).collect()
}
