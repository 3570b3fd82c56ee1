//! The names in a value: all of them, the free ones, or those that it binds.

use super::lists::recurse;
use super::{Key, Lowering, Signature, variable_name};
use crate::ir::{AtomId, Binder, Ctor, Expr, FnOrigin, Frame, ListOp, Pattern, Type};
use fixedbitset::FixedBitSet;

/// Whether `ty` is written with `part`, or with one of the declared types `holders`.
fn mentions(ty: &Type, part: &Type, holders: &FixedBitSet) -> bool {
    ty == part
        || matches!(ty, Type::Data(data) if holders.contains(data.index()))
        || ty.arguments().into_iter().any(|inner| mentions(inner, part, holders))
}

impl Lowering {
    /// The `#[variable]` constructor for `atom`, and its type.
    pub fn variable_constructor(&self, atom: AtomId) -> Option<(Ctor, Type)> {
        let find = || {
            self.calculus.data_ids().find_map(|data| {
                let index = self.calculus[data].constructors.iter().position(|it| {
                    it.is_variable && it.fields.iter().any(|field| field.ty == Type::Atom(atom))
                })?;
                Some((Ctor::Data(data, index as u32), Type::Data(data)))
            })
        };
        self.variable_constructors.borrow_mut().entry(atom).or_insert_with(find).clone()
    }

    /// Whether a value of `ty` can hold a variable whose name is an `atom`.
    pub fn has_variables(&self, ty: &Type, atom: AtomId) -> bool {
        self.variable_constructor(atom).is_some_and(|(_, term)| self.can_hold(ty, &term))
    }

    /// Whether a value of `part`, an atom or a declared type, can occur in one of `ty`. The types
    /// must be complete, since the answer is kept.
    pub fn can_hold(&self, ty: &Type, part: &Type) -> bool {
        let mut known = self.holders.borrow_mut();
        let holders = known.entry(part.clone()).or_insert_with(|| {
            let mut holders = FixedBitSet::with_capacity(self.calculus.datas.len());
            // A group comes after those that it mentions, and each of its types holds the others.
            for group in &self.calculus.data_groups {
                let constructors = group.iter().flat_map(|&data| &self.calculus[data].constructors);
                let mut fields = constructors.flat_map(|it| &it.fields);
                if fields.any(|field| mentions(&field.ty, part, &holders)) {
                    holders.extend(group.iter().map(|data| data.index()));
                }
            }
            holders
        });
        mentions(ty, part, holders)
    }

    /// The list of the `atom`s in `value`, or of its free variables.
    pub fn names(&mut self, value: Expr, atom: AtomId, free_only: bool) -> Expr {
        if self.calculus.is_alpha(atom) {
            return self.free_alpha_names(value, atom);
        }
        let (name, ty) = (Type::Atom(atom), value.ty.clone());
        let none = Expr::nil(&name, value.span);
        let possible = match free_only {
            true => self.has_variables(&ty, atom),
            false => self.can_hold(&ty, &name),
        };
        match ty {
            _ if !possible => return none,
            Type::Atom(_) => return value.cons(none),
            Type::Set(_) | Type::Map(..) => {
                return self.names(Self::members(value), atom, free_only);
            }
            _ => {}
        }
        let parameter = variable_name(&self.calculus, &ty);
        let which = if free_only { "free" } else { "all" };
        let signature = Signature {
            name: format!("{which}_{}s_{}", self.slug(&name), self.slug(&ty)),
            parameters: vec![(&parameter, ty.clone())],
            result: name.list(),
            origin: if free_only { FnOrigin::FreeNames(atom) } else { FnOrigin::AllNames(atom) },
            span: value.span,
        };
        let key = Key::Names { free_only, atom, of: ty.clone() };
        let function = self.define(key, signature, |this, _, frame, [subject]| {
            let ctors = this.calculus.constructors(&ty).into_iter();
            let arm = |ctor: Ctor| this.names_arm(frame, ctor, &ty, atom, free_only);
            subject.matching(ctors.map(arm).collect())
        });
        self.call(function, vec![value])
    }

    fn names_arm(
        &mut self,
        frame: &mut Frame,
        ctor: Ctor,
        ty: &Type,
        atom: AtomId,
        free_only: bool,
    ) -> (Pattern, Expr) {
        let vars = self.declare_fields(frame, ctor, ty);
        let fields: Vec<Expr> = vars.iter().map(|&var| frame.var(var)).collect();
        let is_variable = self.calculus.constructor(ctor).is_some_and(|it| it.is_variable);
        let in_field = |index: usize| match free_only && !is_variable {
            true => self.free_in_field(ctor, &fields, index, atom),
            false => self.names(fields[index].clone(), atom, false),
        };
        let lists = (0..fields.len()).map(in_field).collect();
        (Pattern::flat(ctor, &vars), self.concat(lists, Expr::nil(&Type::Atom(atom), frame.span)))
    }

    pub(super) fn binders(&self, ctor: Ctor, atom: AtomId) -> Vec<Binder> {
        let all = self.calculus.constructor(ctor).into_iter().flat_map(|it| &it.binders);
        all.filter(|binder| binder.atom == atom).cloned().collect()
    }

    /// The variables free in a field, less those that the constructor binds there.
    pub(super) fn free_in_field(
        &mut self,
        ctor: Ctor,
        fields: &[Expr],
        index: usize,
        atom: AtomId,
    ) -> Expr {
        let mut free = self.names(fields[index].clone(), atom, true);
        if !self.has_variables(&fields[index].ty, atom) {
            return free;
        }
        for binder in self.binders(ctor, atom).iter().filter(|it| it.scope.contains(&index)) {
            let bound = fields[binder.field].clone();
            free = match bound.ty {
                Type::Atom(_) => self.list(ListOp::Remove, vec![free, bound]),
                _ => {
                    let bound = self.bound_names(bound, atom);
                    self.remove_all(free, bound, atom)
                }
            };
        }
        free
    }

    /// The list of the `atom`s at the binding positions of `pattern`, left to right.
    pub(super) fn bound_names(&mut self, pattern: Expr, atom: AtomId) -> Expr {
        let (name, ty) = (Type::Atom(atom), pattern.ty.clone());
        let none = Expr::nil(&name, pattern.span);
        match () {
            () if ty == name => return pattern.cons(none),
            () if ty == none.ty => return pattern,
            () if !self.calculus.has_binding_position(&ty, atom) => return none,
            () => {}
        }
        let parameter = variable_name(&self.calculus, &ty);
        let signature = Signature {
            name: format!("bound_{}s_{}", self.slug(&name), self.slug(&ty)),
            parameters: vec![(&parameter, ty.clone())],
            result: name.list(),
            origin: FnOrigin::Helper,
            span: pattern.span,
        };
        let key = Key::Pattern("bound", atom, ty.clone());
        let function = self.define(key, signature, |this, _, frame, [subject]| {
            let ctors = this.calculus.constructors(&ty).into_iter();
            let arm = |ctor: Ctor| {
                let vars = this.declare_fields(frame, ctor, &ty);
                let lists =
                    vars.iter().map(|&var| this.bound_names(frame.var(var), atom)).collect();
                (Pattern::flat(ctor, &vars), this.concat(lists, none.clone()))
            };
            subject.matching(ctors.map(arm).collect())
        });
        self.call(function, vec![pattern])
    }

    fn remove_all(&mut self, names: Expr, bound: Expr, atom: AtomId) -> Expr {
        let parameters = vec![("names", names.ty.clone()), ("bound", names.ty.clone())];
        let (key, signature) = self.helper("unbound", &[atom], parameters, names.ty.clone());
        let function = self.define(key, signature, |this, id, frame, [names, bound]| {
            recurse(frame, bound, names.clone(), |_, first, rest| {
                let others = this.call(id, vec![names, rest]);
                this.list(ListOp::Remove, vec![others, first])
            })
        });
        self.call(function, vec![names, bound])
    }

    pub(super) fn helper<'a>(
        &self,
        name: &'static str,
        atoms: &[AtomId],
        parameters: Vec<(&'a str, Type)>,
        result: Type,
    ) -> (Key, Signature<'a>) {
        let signature = Signature {
            name: format!("{name}_{}s", self.slug(&Type::Atom(atoms[0]))),
            parameters,
            result,
            origin: FnOrigin::Helper,
            span: self.calculus[atoms[0]].span,
        };
        (Key::Helper(name, atoms.to_vec()), signature)
    }
}
