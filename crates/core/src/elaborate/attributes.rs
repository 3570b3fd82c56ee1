//! Where each attribute may stand.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::ir::Wanted;
use crate::syntax::ast::{self, AttributeKind, ItemKind};
use std::mem::discriminant;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Constructor,
    /// An element of an algebra, a judgment, a predicate or an abstract function.
    Shown,
    /// A function with a body.
    Function,
    Rule,
    Atom,
    Algebra,
    /// A lemma or a `law`.
    Lemma,
    Example,
    Other,
}

impl Place {
    pub(super) fn of(kind: &ItemKind) -> Place {
        match kind {
            ItemKind::Struct(_) => Place::Constructor,
            ItemKind::Function { body: None, .. } => Place::Shown,
            ItemKind::Function { .. } => Place::Function,
            ItemKind::Judgment { .. } | ItemKind::Predicate { .. } => Place::Shown,
            ItemKind::Atom => Place::Atom,
            ItemKind::Algebra(_) => Place::Algebra,
            ItemKind::Lemma(_) | ItemKind::Assume(_) => Place::Lemma,
            ItemKind::Example(_) => Place::Example,
            _ => Place::Other,
        }
    }
}

impl Checker<'_> {
    /// The verdict that an attribute asks for, and the laws that it names.
    pub(super) fn wanted<'n>(
        &self,
        wanted: Wanted,
        names: &'n [ast::Name],
    ) -> (Wanted, &'n [ast::Name]) {
        let prover =
            names.first().and_then(|first| self.provers.iter().find(|it| **it == first.text));
        match (wanted, prover) {
            (Wanted::Proved, Some(prover)) => (Wanted::ProvedIn(prover), &names[1..]),
            _ => (wanted, names),
        }
    }

    pub(super) fn check_attributes(&mut self, head: &ast::Head, place: Place) {
        use AttributeKind::*;
        for (index, attribute) in head.attributes.iter().enumerate() {
            let (places, wording): (&[Place], &str) = match &attribute.kind {
                Show(..) | Latex(_) => (
                    &[Place::Constructor, Place::Shown, Place::Function, Place::Rule],
                    "a constructor, a struct, an element, a function, a judgment or a rule",
                ),
                Variable | Binds(..) => (&[Place::Constructor], "a constructor or a struct"),
                Alpha => (&[Place::Atom], "an `atom`"),
                Measure(_) => {
                    (&[Place::Function, Place::Lemma], "a lemma, or a function with a body")
                }
                Lattice => (&[Place::Algebra], "an algebra"),
                Want(wanted, names) if !self.wanted(*wanted, names).1.is_empty() => {
                    (&[Place::Algebra], "an algebra, when it names laws")
                }
                Want(..) => (
                    &[Place::Lemma, Place::Example],
                    "a lemma, an example or a `law`, when it names no law",
                ),
                Using(_) => (
                    &[Place::Algebra, Place::Lemma, Place::Example],
                    "an algebra, a lemma or an example",
                ),
                Hint(_) => (&[Place::Lemma, Place::Example], "a lemma, an example or a `law`"),
                Induction(_) | Together(_) | Sample(_) | Brief => {
                    (&[Place::Lemma], "a lemma or a `law`")
                }
            };
            // On a function, a lemma's attribute is for the obligation that its recursion ends.
            let is_passed_on = place == Place::Function && places.contains(&Place::Lemma);
            if !places.contains(&place) && !is_passed_on {
                let error = Diagnostic::new(attribute.span, "this attribute cannot stand here");
                self.report(error.help(format!("it belongs on {wording}")));
            }
            let once = matches!(attribute.kind, Show(..) | Latex(_) | Induction(_) | Measure(_))
                || (matches!(attribute.kind, Want(..)) && place != Place::Algebra);
            let same =
                |it: &&ast::Attribute| discriminant(&it.kind) == discriminant(&attribute.kind);
            if once && let Some(first) = head.attributes[..index].iter().find(same) {
                let error =
                    Diagnostic::new(attribute.span, "only one attribute of this kind is allowed");
                self.report(error.related(first.span, "the first is here"));
            }
        }
    }
}
