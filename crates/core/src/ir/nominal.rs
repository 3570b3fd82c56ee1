//! What is left in the core of binders up to renaming. `lower::nameless` explains the encoding.

use super::{
    AtomId, Binder, Body, Calculus, ContextId, Ctor, Dependencies, Expr, ExprKind, Field, FnId,
    FnOrigin, Formula, FormulaKind, Pattern, Prim, Rule, Shape, Type,
};
use crate::source::Span;
use std::borrow::Cow;
use std::collections::BTreeSet;

/// A generated function on nameless terms. `depth` is the number of binders of the atom that lie
/// between the value and the place that the operation is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Nominal {
    /// `(fields as written)`: a constructor that binds.
    Construct(Ctor),
    /// `(nameless fields…, names…)`: the fields as written, in a tuple if there are several. It takes
    /// a name, or a list of them, for each of the constructor's [binders](Calculus::alpha_binders).
    Unbind(Ctor),
    /// `(nameless fields…) -> List<Nat>`: how many names each of those binders has. A constructor
    /// that binds only single names has no such function.
    Widths(Ctor),
    /// `(value, names: List, depth)`: the first `names[i]` becomes index `i`, and each other name
    /// is lifted by the number of `names`.
    Close(AtomId),
    /// `(value, names: List, depth)`: index `i` becomes `names[i]`, and later indices move down.
    Open(AtomId),
    /// `(value, count, depth)`: each index that is free grows by `count`.
    Lift(AtomId),
    /// `(value, depth) -> List`: its free names, left to right. [`FreeNames`] and [`AllNames`] of
    /// the atom are this at depth 0.
    ///
    /// [`FreeNames`]: super::FnOrigin::FreeNames
    /// [`AllNames`]: super::FnOrigin::AllNames
    Support(AtomId),
    /// `(pattern) -> List`: the names at its binding positions, left to right.
    Bound(AtomId),
    /// `(pattern) -> skeleton`: the same shape with no name at a binding position.
    Erase,
    /// `(skeleton) -> Nat`: how many names of this atom were erased.
    Count(AtomId),
    /// `(skeleton, names: List, offset, …) -> pattern`, with the names from `offset` on at its binding
    /// positions. There is a list and an offset for each atom that was erased, in order.
    Fill,
    /// `(skeleton) -> Nat`: the size of the pattern.
    PatternSize,
    /// `(context) -> List`: the names that it binds around its hole, outermost first.
    Captured(AtomId),
    /// `(names: List, taken: List) -> bool`: are the names all different, and none of them taken?
    Apart(AtomId),
    /// `(count, taken: List) -> List`: that many names, all different and none of them taken.
    FreshNames(AtomId),
}

impl Calculus {
    /// Whether terms that differ only in their bound names of this type are the same.
    pub fn is_alpha(&self, atom: AtomId) -> bool {
        self.alpha.contains(&atom)
    }

    /// The calculus with its binders as they were written, for showing. Its items have the same ids.
    pub fn as_written(&self) -> &Calculus {
        self.written.as_deref().unwrap_or(self)
    }

    /// The binders of `#[alpha]` names that `ctor` was written with.
    pub fn alpha_binders(&self, ctor: Ctor) -> impl DoubleEndedIterator<Item = &Binder> {
        let binders = self.as_written().constructor(ctor).map_or(&[][..], |it| &it.binders);
        binders.iter().filter(|it| self.is_alpha(it.atom))
    }

    /// Whether `ctor` binds an `#[alpha]` name.
    pub fn binds_alpha(&self, ctor: Ctor) -> bool {
        self.alpha_binders(ctor).next().is_some()
    }

    /// Whether the written field `field` of `ctor` has `#[alpha]` names that it binds.
    pub fn is_binding_field(&self, ctor: Ctor, field: usize) -> bool {
        self.alpha_binders(ctor).any(|it| it.field == field)
    }

    /// The written fields of `ctor` whose `atom`s are bound in `field`, innermost first.
    pub fn binders_over(&self, ctor: Ctor, field: usize, atom: AtomId) -> Vec<usize> {
        let over = |it: &&Binder| it.atom == atom && it.scope.contains(&field);
        self.alpha_binders(ctor).rev().filter(over).map(|it| it.field).collect()
    }

    /// The `#[alpha]` atoms that a field of type `ty` binds, if it binds.
    pub fn bound_atoms(&self, ty: &Type) -> Vec<AtomId> {
        let parts = self.as_written().pattern_parts(ty);
        self.alpha.iter().copied().filter(|&atom| parts.contains(&&Type::Atom(atom))).collect()
    }

    /// Whether nothing is left of a binding field of type `ty` once its names are erased.
    pub fn has_no_skeleton(&self, ty: &Type) -> bool {
        match ty {
            Type::Atom(atom) => self.is_alpha(*atom),
            Type::Tuple(parts) => parts.iter().all(|it| self.has_no_skeleton(it)),
            _ => false,
        }
    }

    /// Whether the nameless constructor lacks the written field `field`.
    pub fn drops_field(&self, ctor: Ctor, field: usize) -> bool {
        let written = self.as_written().constructor(ctor);
        self.is_binding_field(ctor, field)
            && written.is_some_and(|it| self.has_no_skeleton(&it.fields[field].ty))
    }

    /// Patterns for the written fields of `ctor`, from `patterns`, which are for those or for the
    /// nameless ones. What stands for a skeleton has no written form, and becomes `_`.
    pub fn written_patterns<'p>(&self, ctor: Ctor, patterns: &'p [Pattern]) -> Cow<'p, [Pattern]> {
        let written = self.as_written();
        let Some(declared) = written.constructor(ctor).filter(|_| self.binds_alpha(ctor)) else {
            return patterns.into();
        };
        let (lacks_fields, mut given) = (patterns.len() < declared.fields.len(), patterns.iter());
        let field = |(at, field): (usize, &Field)| {
            let pattern =
                if lacks_fields && self.drops_field(ctor, at) { None } else { given.next() };
            pattern.filter(|it| written.fits(it, &field.ty)).cloned().unwrap_or(Pattern::Any)
        };
        declared.fields.iter().enumerate().map(field).collect()
    }

    /// Whether the constructors of `pattern` are those of `ty`, outside every term.
    fn fits(&self, pattern: &Pattern, ty: &Type) -> bool {
        match pattern {
            Pattern::Any | Pattern::Bind(_) => true,
            Pattern::Or(choices) => choices.iter().all(|it| self.fits(it, ty)),
            Pattern::Ctor(ctor, _) if !self.constructors(ty).contains(ctor) => false,
            Pattern::Ctor(..) if self.is_term_type(ty) => true,
            Pattern::Ctor(ctor, fields) => {
                let types = self.field_types(*ctor, ty);
                fields.len() == types.len()
                    && fields.iter().zip(&types).all(|(it, ty)| self.fits(it, ty))
            }
        }
    }

    /// The function with this origin, which must name a constructor.
    pub fn nominal_function(&self, wanted: Nominal) -> Option<FnId> {
        let is_it = |origin: &FnOrigin| matches!(origin, FnOrigin::Nominal(it) if *it == wanted);
        self.functions.iter().rposition(|it| is_it(&it.origin)).map(|at| FnId(at as u32))
    }

    /// The list of the `atom`s that are free in `value`. `None` if it can have none. Lowering has
    /// made the function for each type of a lemma's parameter, and for the types within those.
    pub fn support(&self, value: Expr, atom: AtomId) -> Option<Expr> {
        let span = value.span;
        if value.ty == Type::Atom(atom) {
            return Some(value.cons(Expr::nil(&Type::Atom(atom), span)));
        }
        let is_it = |id: &FnId| {
            matches!(self[*id].origin, FnOrigin::FreeNames(it) if it == atom)
                && self[*id].variables[0].ty == value.ty
        };
        self.function_ids().find(is_it).map(|id| self.call(id, vec![value], span))
    }

    /// The constructor, if `function` is the one that builds it from its written fields.
    pub fn constructed_by(&self, function: FnId) -> Option<Ctor> {
        match self[function].origin {
            FnOrigin::Nominal(Nominal::Construct(ctor)) => Some(ctor),
            _ => None,
        }
    }

    /// `ctor(fields)`, from the fields as written.
    pub fn construct(&self, ctor: Ctor, fields: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        let function =
            self.binds_alpha(ctor).then(|| self.nominal_function(Nominal::Construct(ctor)));
        match function.flatten() {
            Some(function) => self.call(function, fields, span),
            None => Expr::construct(ctor, fields, ty, span),
        }
    }

    /// Turns each written constructor in `expr` that binds into a call of its function.
    pub fn call_constructors(&self, expr: &mut Expr) {
        expr.children_mut().into_iter().for_each(|child| self.call_constructors(child));
        if let ExprKind::Make(ctor, fields) = &mut expr.kind
            && self.binds_alpha(*ctor)
        {
            *expr = self.construct(*ctor, std::mem::take(fields), &expr.ty, expr.span);
        }
    }

    /// The `#[alpha]` atoms that a context of this grammar can bind around its hole, or in it.
    pub fn captured_atoms(&self, context: ContextId) -> BTreeSet<AtomId> {
        let (mut seen, mut atoms) = (vec![context], BTreeSet::new());
        let in_hole = self.bound_atoms(&self[context].hole);
        let mut pending: Vec<&Shape> = self[context].alternatives.iter().collect();
        while let Some(shape) = pending.pop() {
            match shape {
                Shape::Ctor(ctor, shapes) => {
                    let captures = |it: &&Binder| {
                        it.scope.iter().any(|&at| has_hole(&shapes[at]))
                            || in_hole.contains(&it.atom) && has_hole(&shapes[it.field])
                    };
                    atoms.extend(self.alpha_binders(*ctor).filter(captures).map(|it| it.atom));
                    pending.extend(shapes);
                }
                Shape::Append(front, back) => pending.extend([&**front, back]),
                Shape::Context(inner) if !seen.contains(inner) => {
                    seen.push(*inner);
                    pending.extend(&self[*inner].alternatives);
                }
                _ => {}
            }
        }
        atoms
    }

    /// Whether there is such an atom.
    pub fn can_capture(&self, context: ContextId) -> bool {
        !self.captured_atoms(context).is_empty()
    }

    /// The `#[alpha]` names that are written out in these definitions. A renaming that moves one of
    /// them may change what the definitions say.
    pub fn literal_names(&self, used: &Dependencies) -> BTreeSet<(AtomId, String)> {
        let mut names = BTreeSet::new();
        for &id in &used.functions {
            if let Body::Expr(body) = &self[id].body {
                self.add_literal_names(body, &mut names);
            }
        }
        for judgment in used.judgments.iter().map(|&id| &self[id]) {
            let rules = judgment.rules().unwrap_or_default();
            let premises = rules.iter().flat_map(|it| &it.premises);
            for formula in premises.chain(judgment.definition().map(|it| &it.formula)) {
                formula.walk(&mut |it| {
                    it.expressions()
                        .into_iter()
                        .for_each(|it| self.add_literal_names(it, &mut names))
                });
            }
            rules
                .iter()
                .flat_map(|it| &it.conclusion)
                .for_each(|it| self.add_literal_names(it, &mut names));
        }
        names
    }

    /// Adds the `#[alpha]` names that are written out in `expr` itself.
    pub fn add_literal_names(&self, expr: &Expr, names: &mut BTreeSet<(AtomId, String)>) {
        match (&expr.kind, &expr.ty) {
            (ExprKind::Atom(text), &Type::Atom(atom)) if self.is_alpha(atom) => {
                names.insert((atom, text.clone()));
            }
            // The stem of a fresh name never shows.
            (ExprKind::Prim(Prim::Rename, args), _) => self.add_literal_names(&args[1], names),
            _ => expr.children().into_iter().for_each(|it| self.add_literal_names(it, names)),
        }
    }

    /// An abstract function or judgment among `used` that can see an `atom`. It may tell one name
    /// from another, so what uses it is not closed under renaming.
    pub fn abstract_over(&self, used: &Dependencies, atom: AtomId) -> Option<&str> {
        let sees = |ty: &Type| self.types_within(ty).contains(&Type::Atom(atom));
        let functions = used.functions.iter().map(|&id| &self[id]).filter(|it| {
            matches!(it.body, Body::Abstract)
                && it.parameters().iter().map(|it| &it.ty).chain([&it.result]).any(sees)
        });
        let judgments = (used.judgments.iter().map(|&id| &self[id]))
            .filter(|it| it.is_abstract() && it.parameters.iter().any(|it| sees(&it.ty)));
        functions.map(|it| &it.info).chain(judgments.map(|it| &it.info)).next().map(|it| &*it.name)
    }
}

/// Whether the hole of a context lies within this part of its shape.
pub fn has_hole(shape: &Shape) -> bool {
    match shape {
        Shape::Hole | Shape::Context(_) => true,
        Shape::Ctor(_, shapes) => shapes.iter().any(has_hole),
        Shape::Append(front, back) => has_hole(front) || has_hole(back),
        Shape::Any | Shape::Subset(_) | Shape::All(_) => false,
    }
}

impl Rule {
    /// The premises that were written, or that confine a variable.
    pub fn written_premises(&self) -> &[Formula] {
        &self.premises[..self.premises.len() - self.conventions]
    }

    /// The names that its conventions make fresh, each an atom or a list of atoms.
    pub fn bound_names(&self) -> Vec<&Expr> {
        let mut names = Vec::new();
        for convention in &self.premises[self.written_premises().len()..] {
            let name = match &convention.kind {
                FormulaKind::Fresh { name, .. } => Some(name),
                FormulaKind::Holds(apart) => apart.children().first().copied(),
                _ => None,
            };
            names.extend(name.filter(|it| !names.contains(it)));
        }
        names
    }
}
