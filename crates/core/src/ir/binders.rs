//! Where a field that binds has its names.

use super::{AtomId, Calculus, DataOrigin, Type};
use rustc_hash::FxHashSet;

impl Calculus {
    /// Whether `ty` has a `#[variable]` or a `#[binds]` constructor, or is a context.
    pub fn is_term_type(&self, ty: &Type) -> bool {
        let Type::Data(data) = ty else { return false };
        matches!(self[*data].origin, DataOrigin::Context(_))
            || self[*data].constructors.iter().any(|it| it.is_variable || !it.binders.is_empty())
    }

    /// Whether a value of `ty` can have an `atom` at a binding position: outside every term.
    pub fn has_binding_position(&self, ty: &Type, atom: AtomId) -> bool {
        self.pattern_parts(ty).contains(&&Type::Atom(atom))
    }

    /// `ty` and the types that can occur in one of its values outside every term, each once.
    pub fn pattern_parts<'a>(&'a self, ty: &'a Type) -> Vec<&'a Type> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(ty) = pending.pop() {
            if seen.insert(ty) && !self.is_term_type(ty) {
                found.push(ty);
                pending.extend(self.parts(ty));
            }
        }
        found
    }
}
