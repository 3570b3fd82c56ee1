//! Between the written fields of a constructor that binds and its nameless ones.

use super::number;
use super::skeleton::{Part, Supply};
use crate::ir::{AtomId, Binder, ContextId, Ctor, Expr, Frame, Nominal, Shape, Type, has_hole};
use crate::lower::{Lowering, snake_case, variable_name};

impl Lowering {
    pub(super) fn define_constructors(&mut self) {
        for ty in self.calculus.data_ids().map(Type::Data) {
            for ctor in self.calculus.constructors(&ty) {
                if self.calculus.binds_alpha(ctor) {
                    self.define_construct(ctor, &ty);
                    self.define_unbind(ctor, &ty);
                }
            }
        }
    }

    /// Each written field of `ctor`, with the one of the nameless `fields` that is left of it.
    pub(super) fn written_parts(&self, ctor: Ctor, fields: &[Expr]) -> Vec<Part> {
        let written = self.calculus.as_written().constructor(ctor).map_or(&[][..], |it| &it.fields);
        let mut kept = fields.iter().cloned();
        let mut left =
            |at: usize| if self.calculus.drops_field(ctor, at) { None } else { kept.next() };
        written.iter().enumerate().map(|(at, it)| (it.ty.clone(), left(at))).collect()
    }

    /// Defines a function of `ctor`, with parameters of these types.
    fn define_for(
        &mut self,
        (what, ctor, verb): (Nominal, Ctor, &str),
        types: &[Type],
        result: &Type,
        body: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) {
        let Some(info) = self.calculus.constructor(ctor).map(|it| it.info.clone()) else { return };
        let mut frame = Frame::new(info.span);
        let declare = |ty: &Type| frame.declare_unique(&variable_name(&self.calculus, ty), ty);
        let vars: Vec<_> = types.iter().map(declare).collect();
        let args = vars.iter().map(|&var| (&*frame.variables[var.index()].name, frame.var(var)));
        let name = |_: &Self| format!("{verb}_{}", snake_case(&info.name));
        self.nominal((what, &[]), name, args.collect(), result, |this, _, args| body(this, args));
    }

    fn define_construct(&mut self, ctor: Ctor, ty: &Type) {
        let types = self.calculus.as_written().field_types(ctor, ty);
        self.define_for((Nominal::Construct(ctor), ctor, "make"), &types, ty, |this, fields| {
            let mut kept = Vec::new();
            for (at, field) in fields.iter().cloned().enumerate() {
                let binds = this.calculus.is_binding_field(ctor, at);
                let Some(mut part) = (if binds { this.erase(field) } else { Some(field) }) else {
                    continue;
                };
                for atom in this.calculus.alpha.clone() {
                    let binders = this.calculus.binders_over(ctor, at, atom);
                    if !binders.is_empty() {
                        let lists = binders
                            .iter()
                            .map(|&it| this.bound(fields[it].clone(), atom))
                            .collect();
                        let names = this.join_names(lists, atom, part.span);
                        part = this.close(part, atom, names);
                    }
                }
                kept.push(part);
            }
            Expr::make(ctor, kept, ty, fields[0].span)
        });
    }

    fn define_unbind(&mut self, ctor: Ctor, ty: &Type) {
        let written = self.calculus.as_written().field_types(ctor, ty);
        let nameless = self.calculus.field_types(ctor, ty);
        let binders: Vec<Binder> = self.calculus.alpha_binders(ctor).cloned().collect();
        let is_single = |binder: &Binder| matches!(written[binder.field], Type::Atom(_));
        let span = self.calculus.info.span;
        if !binders.iter().all(is_single) {
            self.define_for(
                (Nominal::Widths(ctor), ctor, "widths"),
                &nameless,
                &Type::Nat.list(),
                |this, fields| {
                    let parts = this.written_parts(ctor, &fields);
                    binders.iter().rfold(Expr::nil(&Type::Nat, span), |rest, it| {
                        this.count(parts[it.field].clone(), it.atom, span).cons(rest)
                    })
                },
            );
        }
        let given = |it: &Binder| {
            if is_single(it) { Type::Atom(it.atom) } else { Type::Atom(it.atom).list() }
        };
        let types: Vec<Type> = nameless.iter().cloned().chain(binders.iter().map(given)).collect();
        let result = if let [only] = &written[..] {
            only.clone()
        } else {
            Type::Tuple(written.clone().into())
        };
        self.define_for((Nominal::Unbind(ctor), ctor, "unbind"), &types, &result, |this, args| {
            let (fields, names) = args.split_at(nameless.len());
            let named = || binders.iter().zip(names);
            let mut opened = Vec::new();
            for (at, (ty, mut part)) in this.written_parts(ctor, fields).into_iter().enumerate() {
                for atom in this.calculus.alpha.clone() {
                    let over =
                        named().rev().filter(|(it, _)| it.atom == atom && it.scope.contains(&at));
                    let lists: Vec<Expr> =
                        over.map(|(_, names)| this.bound(names.clone(), atom)).collect();
                    if !lists.is_empty() {
                        let names = this.join_names(lists, atom, span);
                        part = part.map(|it| this.open(it, atom, names));
                    }
                }
                let mut supply: Supply = (named().filter(|(it, _)| it.field == at))
                    .map(|(it, names)| (it.atom, names.clone(), number(0, span)))
                    .collect();
                supply.sort_by_key(|it| it.0);
                opened.push(match (&supply[..], part) {
                    ([], Some(term)) => term,
                    ([(_, names, _)], _) if names.ty == ty => names.clone(),
                    (_, part) => this.fill_in((ty, part), &supply, span),
                });
            }
            if opened.len() == 1 {
                opened.remove(0)
            } else {
                Expr::make(Ctor::Tuple, opened, &result, span)
            }
        });
    }

    /// The `atom`s that `context`, which is of the grammar `id`, binds around its hole.
    pub(super) fn captured(&mut self, context: Expr, id: ContextId, atom: AtomId) -> Expr {
        let (ty, name, span) = (context.ty.clone(), Type::Atom(atom), context.span);
        if !self.calculus.captured_atoms(id).contains(&atom) {
            return Expr::nil(&name, span);
        }
        let called = |this: &Self| format!("captured_{}s_{}", this.slug(&name), this.slug(&ty));
        let key = (Nominal::Captured(atom), std::slice::from_ref(&ty));
        self.nominal(
            key,
            called,
            vec![("context", context)],
            &name.list(),
            |this, frame, mut args| {
                let grammar = this.calculus[id].clone();
                let mut shapes = grammar.alternatives.iter();
                this.by_constructor(frame, args.remove(0), |this, _, ctor, fields| {
                    // A name that is bound around the hole is a plain field, which the context keeps.
                    let mut fields =
                        this.written_parts(ctor, &fields).into_iter().map(|(_, it)| it);
                    let mut lists = Vec::new();
                    if let Some(shape) = shapes.next() {
                        this.gather_captured(shape, atom, false, &mut fields, &mut lists);
                    }
                    this.join_names(lists, atom, span)
                })
            },
        )
    }

    /// With `binds`, `shape` is that of a field whose names are bound around the hole.
    fn gather_captured(
        &mut self,
        shape: &Shape,
        atom: AtomId,
        binds: bool,
        fields: &mut impl Iterator<Item = Option<Expr>>,
        lists: &mut Vec<Expr>,
    ) {
        match shape {
            Shape::Hole => {}
            Shape::Append(front, back) => [front, back]
                .into_iter()
                .for_each(|it| self.gather_captured(it, atom, binds, fields, lists)),
            Shape::Ctor(ctor @ Ctor::Data(data, _), shapes)
                if self.calculus.as_written().is_term_type(&Type::Data(*data)) =>
            {
                for (at, inner) in shapes.iter().enumerate() {
                    let binds = self.calculus.alpha_binders(*ctor).any(|it| {
                        (it.field, it.atom) == (at, atom)
                            && it.scope.iter().any(|&at| has_hole(&shapes[at]))
                    });
                    self.gather_captured(inner, atom, binds, fields, lists);
                }
            }
            Shape::Ctor(_, shapes) => {
                shapes.iter().for_each(|it| self.gather_captured(it, atom, binds, fields, lists))
            }
            leaf => match (leaf, fields.next().flatten()) {
                (Shape::Context(inner), Some(field)) => {
                    lists.push(self.captured(field, *inner, atom))
                }
                (_, Some(field)) if binds => lists.push(self.bound(field, atom)),
                _ => {}
            },
        }
    }
}
