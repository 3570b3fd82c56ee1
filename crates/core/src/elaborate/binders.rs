//! `#[binds]` and `#[variable]`.

use super::{Checker, is_unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{Binder, Constructor, Type};
use crate::source::Span;
use crate::syntax::ast;
use rustc_hash::FxHashMap;

impl Checker<'_> {
    pub(super) fn binder(
        &mut self,
        owner: &Constructor,
        bound: &ast::Name,
        scope: &[ast::Name],
    ) -> Option<Binder> {
        let field = self.field_index(owner, bound)?;
        let name_type = match &owner.fields[field].ty {
            Type::List(member) => member,
            other => other,
        };
        let &Type::Atom(atom) = name_type else {
            if !is_unknown(name_type) {
                self.error(bound.span, "a field that binds is an atom or a list of atoms");
            }
            return None;
        };
        self.distinct("field", scope);
        let scope: Vec<usize> = scope.iter().filter_map(|it| self.field_index(owner, it)).collect();
        if owner.binders.iter().any(|it| it.field == field) || scope.contains(&field) {
            let error = Diagnostic::new(bound.span, "this field is named twice in `#[binds]`");
            self.report(error.help("give all of its scope at once, as in `#[binds(0 in 1, 2)]`"));
            return None;
        }
        Some(Binder { field, atom, scope })
    }

    pub(super) fn check_binders(&mut self) {
        let calculus = &self.lowering.calculus;
        let constructors = || calculus.datas.iter().flat_map(|data| &data.constructors);
        let mut variables: FxHashMap<&Type, Span> = FxHashMap::default();
        for it in constructors().filter(|it| it.is_variable) {
            if let Some(first) = variables.insert(&it.fields[0].ty, it.info.span) {
                let error =
                    Diagnostic::new(it.info.span, "an atom type has only one `#[variable]`");
                self.errors.push(error.related(first, "the other is here"));
            }
        }
        for it in constructors() {
            for binder in
                it.binders.iter().filter(|it| !variables.contains_key(&Type::Atom(it.atom)))
            {
                let atom = &calculus[binder.atom].name;
                let message =
                    format!("this binds a `{atom}`, but no constructor uses one as a variable");
                let help = format!("mark that constructor, as in `#[variable] Var({atom})`");
                self.errors.push(Diagnostic::new(it.info.span, message).help(help));
            }
        }
    }
}
