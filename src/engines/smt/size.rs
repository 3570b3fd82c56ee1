//! The types that Z3 cannot be given. In two places its work doubles with each level of nesting,
//! and it counts no steps there, so it would run until memory is gone.

use obligato_core::ir::{Calculus, Type};
use rustc_hash::FxHashMap;

/// Z3 takes a variable apart, field by field, down to the smallest value of its type.
const MOST_NODES: u64 = 10_000;
/// Z3 counts the values of each finite data type exactly.
const MOST_BITS: u64 = 1 << 21;

#[derive(Clone, Copy)]
struct Size {
    /// The nodes of its smallest value.
    nodes: u64,
    /// A bound on the binary digits in its number of values; `None` if Z3 takes it for infinite.
    bits: Option<u64>,
}

const OPAQUE: Size = Size { nodes: 1, bits: None };

/// Why Z3 cannot be given one of `types`, if it cannot.
pub fn excess<'t>(calculus: &Calculus, types: impl Iterator<Item = &'t Type>) -> Option<String> {
    let mut known = FxHashMap::default();
    for ty in types {
        let Size { nodes, bits } = size(calculus, ty, &mut known);
        let fault = match () {
            () if nodes > MOST_NODES => format!("each value has more than {MOST_NODES} nodes"),
            () if bits > Some(MOST_BITS) => format!("it has more than 2^{MOST_BITS} values"),
            () => continue,
        };
        return Some(format!("`{}` is past a limit for Z3: {fault}", calculus.type_name(ty)));
    }
    None
}

fn size(calculus: &Calculus, ty: &Type, known: &mut FxHashMap<Type, Size>) -> Size {
    if let Some(size) = known.get(ty) {
        return *size;
    }
    let ctors = calculus.constructors(ty);
    if ctors.is_empty() || matches!(ty, Type::Nat | Type::List(_)) {
        return OPAQUE;
    }
    // A type that is met again within itself is recursive, and so infinite.
    known.insert(ty.clone(), OPAQUE);
    let (mut nodes, mut bits) = (u64::MAX, Some(0));
    for &ctor in &ctors {
        let mut sum = Size { nodes: 1, bits: Some(0) };
        for field in calculus.field_types(ctor, ty) {
            let field = size(calculus, &field, known);
            sum.nodes = sum.nodes.saturating_add(field.nodes);
            sum.bits = sum.bits.zip(field.bits).map(|(sum, bits)| sum.saturating_add(bits));
        }
        nodes = nodes.min(sum.nodes);
        bits = bits.zip(sum.bits).map(|(most, bits)| u64::max(most, bits));
    }
    let choice = u64::from(ctors.len().next_power_of_two().ilog2());
    let size = Size { nodes, bits: bits.map(|bits| bits.saturating_add(choice)) };
    known.insert(ty.clone(), size);
    size
}
