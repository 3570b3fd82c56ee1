//! Values as text: in the syntax of the DSL, and in a calculus's own notation.

mod dsl;
mod layout;

pub use dsl::{dsl, identifier};
pub use layout::{Edges, Layout};

use crate::diagnostic::Diagnostic;
use crate::ir::{Calculus, Type, Value};
use crate::source::Span;

/// `value`, of type `ty`, in the calculus's own notation, with the fewest parentheses.
pub fn show(calculus: &Calculus, ty: &Type, value: &Value) -> String {
    dsl(calculus, ty, value)
}

/// The value of type `ty` that `text`, which was written at `span`, stands for.
pub fn parse(calculus: &Calculus, ty: &Type, text: &str, span: Span) -> Result<Value, Diagnostic> {
    Err(Diagnostic::new(span, format!("cannot read `{text}` as `{}` yet", calculus.type_name(ty))))
}
