//! Where a field that binds has its names.

use super::{AtomId, Calculus, Type};

impl Calculus {
    /// Whether `ty` has a `#[variable]` or a `#[binds]` constructor.
    pub fn is_term_type(&self, ty: &Type) -> bool {
        let Type::Data(data) = ty else { return false };
        self[*data].constructors.iter().any(|it| it.is_variable || !it.binders.is_empty())
    }

    /// Whether a value of `ty` can have an `atom` at a binding position: outside every term.
    pub fn has_binding_position(&self, ty: &Type, atom: AtomId) -> bool {
        let (mut seen, mut pending) = (Vec::new(), vec![ty]);
        while let Some(ty) = pending.pop() {
            if *ty == Type::Atom(atom) {
                return true;
            }
            if !self.is_term_type(ty) && !seen.contains(&ty) {
                seen.push(ty);
                pending.extend(self.parts(ty));
            }
        }
        false
    }
}
