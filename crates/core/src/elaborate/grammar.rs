//! Shapes: the alternatives of subsets and contexts, and what follows `is`.

use super::declare::Declared;
use super::types::TypeName;
use super::{Checker, is_capital, is_unknown, unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{ContextId, Ctor, Item, Shape, Type};
use crate::lower::shape_parts;
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, ItemKind};

/// Alternatives within alternatives are multiplied out, up to this many.
const MOST_SHAPES: usize = 1024;

impl<'a> Checker<'a> {
    pub(super) fn define_grammars(&mut self, declared: &[Declared<'a>]) {
        for (item, id) in declared {
            self.enter(item);
            match (&item.kind, id) {
                (ItemKind::Subset(_, written), &Some(Item::Subset(id))) => {
                    let base = self.calculus()[id].base.clone();
                    let shapes =
                        written.iter().flat_map(|it| self.shapes(it, &base, false)).collect();
                    self.lowering.calculus[id].alternatives = shapes;
                }
                (ItemKind::Context(_, written), &Some(Item::Context(id))) => {
                    for it in written {
                        let shapes = self.context_shapes(id, it);
                        self.lowering.add_alternatives(id, shapes, it.span);
                    }
                }
                _ => {}
            }
        }
        self.find_holes();
        let contexts = || self.lowering.calculus.context_ids();
        let (first, second) = (contexts(), contexts());
        first.for_each(|id| self.lowering.declare_context(id));
        for id in second {
            if !self.calculus()[id].alternatives.is_empty() {
                self.lowering.define_context(id);
            }
        }
        self.lowering.calculus.subset_ids().for_each(|id| self.lowering.define_subset(id));
    }

    fn context_shapes(&mut self, id: ContextId, written: &ast::Expr) -> Vec<Shape> {
        let root = self.calculus()[id].root.clone();
        let shapes = self.shapes(written, &root, true);
        let holes = |shape: &Shape| {
            let parts = shape_parts(self.calculus(), shape, &root);
            parts.iter().filter(|(it, _)| matches!(it, Shape::Hole | Shape::Context(_))).count()
        };
        let Some(count) = shapes.iter().map(holes).find(|&count| count != 1) else { return shapes };
        let message =
            format!("an alternative of a context has one `hole` or one context, not {count}");
        self.error(written.span, message);
        Vec::new()
    }

    /// Gives each context the type of its hole, which its alternatives must agree on.
    fn find_holes(&mut self) {
        let holes = |this: &Self, id: ContextId| -> Vec<Type> {
            let (calculus, context) = (this.calculus(), &this.calculus()[id]);
            let parts =
                context.alternatives.iter().flat_map(|it| shape_parts(calculus, it, &context.root));
            let hole = |(leaf, ty): (&Shape, Type)| match leaf {
                Shape::Hole => Some(ty),
                Shape::Context(inner) => Some(calculus[*inner].hole.clone()),
                _ => None,
            };
            parts.filter_map(hole).filter(|ty| !is_unknown(ty)).collect()
        };
        let next = |this: &Self| {
            let open =
                this.calculus().context_ids().filter(|&id| is_unknown(&this.calculus()[id].hole));
            open.into_iter().find_map(|id| Some((id, holes(this, id).into_iter().next()?)))
        };
        while let Some((id, hole)) = next(self) {
            self.lowering.calculus[id].hole = hole;
        }
        for id in self.calculus().context_ids() {
            let context = &self.calculus()[id];
            if let Some(other) = holes(self, id).iter().find(|ty| **ty != context.hole) {
                let (one, other) = (self.quoted(&context.hole), self.quoted(other));
                let message =
                    format!("the hole is a {one} in one alternative and a {other} in another");
                self.error(context.info.span, message);
            } else if context.alternatives.is_empty() && self.errors.is_empty() {
                self.error(context.info.span, "a context needs an alternative");
            }
        }
    }

    /// The shapes of type `ty` that `written` stands for; none after a mistake.
    pub(super) fn shapes(
        &mut self,
        written: &ast::Expr,
        ty: &Type,
        in_context: bool,
    ) -> Vec<Shape> {
        if is_unknown(ty) {
            return Vec::new();
        }
        match &written.kind {
            ExprKind::Wildcard => return vec![Shape::Any],
            ExprKind::Alternatives(choices) => {
                return choices.iter().flat_map(|it| self.shapes(it, ty, in_context)).collect();
            }
            ExprKind::List(members) if matches!(ty, Type::List(_)) => {
                return self.list_shapes(members, ty, in_context);
            }
            ExprKind::Path(ast::Path { owner: None, name }) => {
                if let Some(shapes) = self.named_shape(name, ty, in_context) {
                    return shapes;
                }
            }
            _ => {}
        }
        let mut shapes = Vec::new();
        for (ctor, fields) in self.take_apart(written, ty, "shape") {
            let typed = fields.iter().zip(self.calculus().field_types(ctor, ty));
            let choices = typed.map(|(field, ty)| self.shapes(field, &ty, in_context)).collect();
            let all = self.multiply(choices, written.span);
            shapes.extend(all.into_iter().map(|fields| Shape::Ctor(ctor, fields)));
        }
        shapes
    }

    /// What a bare name means, unless it is a constructor.
    fn named_shape(&mut self, name: &ast::Name, ty: &Type, in_context: bool) -> Option<Vec<Shape>> {
        let constant = self
            .constructor_of(ty, name)
            .is_some_and(|it| self.calculus().field_types(it, ty).is_empty());
        let (shape, found) = match self.type_named(name) {
            _ if constant => return None,
            _ if name.text == "hole" => (Shape::Hole, ty.clone()),
            Some(&TypeName::Subset(id)) => (Shape::Subset(id), self.calculus()[id].base.clone()),
            Some(&TypeName::Context(id)) => (Shape::Context(id), self.calculus()[id].root.clone()),
            _ if is_capital(&name.text) => return None,
            _ => {
                self.report(
                    Diagnostic::new(name.span, "a shape has no variables").help("write `_`"),
                );
                (Shape::Any, unknown())
            }
        };
        if !in_context && matches!(shape, Shape::Hole | Shape::Context(_)) {
            self.error(
                name.span,
                "a hole or a context can stand only in a context, and not in a run",
            );
        } else if found == *ty {
            return Some(vec![shape]);
        } else if !is_unknown(&found) {
            self.report(self.mismatch(
                name.span,
                ty,
                &format!("a shape of {}", self.quoted(&found)),
            ));
        }
        Some(Vec::new())
    }

    fn list_shapes(&mut self, members: &[ast::Expr], ty: &Type, in_context: bool) -> Vec<Shape> {
        let member_type = ty.element().unwrap_or_else(unknown);
        let mut tails = vec![Shape::Ctor(Ctor::Nil, Vec::new())];
        for (from_end, member) in members.iter().rev().enumerate() {
            let ExprKind::Spread(each) = &member.kind else {
                let heads = self.shapes(member, &member_type, in_context);
                let both = self.multiply(vec![heads, tails], member.span);
                tails = both.into_iter().map(|fields| Shape::Ctor(Ctor::Cons, fields)).collect();
                continue;
            };
            let run = match &self.shapes(each, &member_type, false)[..] {
                [] => return Vec::new(),
                [Shape::Any] => Shape::Any,
                [each] => Shape::All(Box::new(each.clone())),
                _ => {
                    self.error(
                        each.span,
                        "a run has one shape: name these alternatives as a subset",
                    );
                    return Vec::new();
                }
            };
            if from_end > 0 && !in_context {
                self.error(member.span, "outside a context, a run can only come last");
                return Vec::new();
            }
            let before = |tail: Shape| Shape::Append(Box::new(run.clone()), Box::new(tail));
            tails = if from_end == 0 { vec![run] } else { tails.into_iter().map(before).collect() };
        }
        tails
    }

    /// Every way to pick one of each.
    fn multiply(&mut self, choices: Vec<Vec<Shape>>, span: Span) -> Vec<Vec<Shape>> {
        if choices.iter().map(Vec::len).fold(1, usize::saturating_mul) > MOST_SHAPES {
            self.error(
                span,
                format!("this stands for more than {MOST_SHAPES} shapes: use subsets"),
            );
            return Vec::new();
        }
        if choices.iter().any(Vec::is_empty) {
            return Vec::new();
        }
        crate::lower::combinations(&choices)
    }
}
