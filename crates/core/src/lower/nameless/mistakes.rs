//! The errors that a result could depend on the choice of a bound name.

use super::escape::Place;
use super::rewriter::Rewriter;
use crate::diagnostic::Diagnostic;
use crate::ir::{AtomId, Calculus, Dependencies, Expr, ExprKind, Type, VarId};
use crate::source::Span;

impl Rewriter<'_> {
    /// Reports that a name of `chosen` may escape through `culprit`.
    pub fn report_escape(&mut self, chosen: VarId, culprit: &Expr, place: Place) {
        let variable = &self.frame.variables[chosen.index()];
        let (name, is_single) = (&variable.name, matches!(variable.ty, Type::Atom(_)));
        let names = if is_single {
            format!("the bound name `{name}`")
        } else {
            format!("a name that `{name}` binds")
        };
        let (whole, test) = match place {
            Place::Function => ("this result", "test"),
            Place::Rule => ("this rule", "add the premise"),
        };
        let error =
            Diagnostic::new(culprit.span, format!("{whole} could depend on the choice of {names}"));
        self.errors.push(match culprit.kind {
            ExprKind::Var(var) if var == chosen => error.label("here it is outside its binder").help(
                "terms that differ only in bound names are the same, so such a name means nothing \
                 outside its binder: keep the whole binder, or use another variable here",
            ),
            ExprKind::Var(var) if is_single => {
                error.label(format!("`{name}` may be free in this, outside its binder")).help(format!(
                    "bind `{name}` around it again, substitute for `{name}` in it, or {test} `!is_free({name}, {})`",
                    self.frame.variables[var.index()].name
                ))
            }
            _ => error
                .label("that name may be free in this, outside its binder")
                .help(format!("put it back under `{name}`")),
        });
    }

    /// Reports an abstract item that can see the `atom`s of `chosen`, among what `gather` adds.
    pub fn refuse_abstract(
        &mut self,
        (chosen, atom): (VarId, AtomId),
        span: Span,
        gather: impl FnOnce(&Calculus, &mut Dependencies),
    ) {
        let (written, mut used) = (self.lowering.calculus.as_written(), Dependencies::default());
        // Nearly always there is none in the whole item, and then no part needs looking at.
        if written.abstract_over(&self.used, atom).is_some() {
            gather(written, &mut used);
        }
        let Some(item) = written.abstract_over(&used, atom) else { return };
        let name = &self.frame.variables[chosen.index()].name;
        let error = Diagnostic::new(
            span,
            format!("this could depend on the choice of the bound name `{name}`"),
        );
        self.errors.push(error.label(format!("it uses `{item}`, which is abstract")).help(
            "an abstract item may treat one name unlike another: define it, or use it only outside the binder",
        ));
    }
}
