//! Open, close, lift, support and substitution, each by recursion at one type.

use super::{number, parameters, sum};
use crate::ir::{
    AtomId, Builtin, Ctor, Expr, FnId, FnOrigin, Frame, ListOp, Nominal, Pattern, Prim, Type,
};
use crate::lower::{Key, Lowering, Signature, variable_name};
use crate::source::Span;

impl Lowering {
    /// Whether a value of `ty` can have a free `atom`.
    pub(super) fn holds(&self, ty: &Type, atom: AtomId) -> bool {
        self.can_hold(ty, &Type::Atom(atom))
    }

    /// The body `value` of a binder, with `names` for its indices.
    pub(super) fn open(&mut self, value: Expr, atom: AtomId, names: Expr) -> Expr {
        let depth = number(0, value.span);
        self.traverse(Nominal::Open(atom), atom, value, Some(names), depth)
    }

    /// `value` as the body of a binder of `names`.
    pub(super) fn close(&mut self, value: Expr, atom: AtomId, names: Expr) -> Expr {
        let depth = number(0, value.span);
        self.traverse(Nominal::Close(atom), atom, value, Some(names), depth)
    }

    /// `value` as it reads beneath `count` more binders.
    pub(super) fn lift(&mut self, value: Expr, atom: AtomId, count: Expr) -> Expr {
        let depth = number(0, value.span);
        self.traverse(Nominal::Lift(atom), atom, value, Some(count), depth)
    }

    /// `what` on `value`, which is beneath `depth` binders. Only the support has no `other` argument.
    fn traverse(
        &mut self,
        what: Nominal,
        atom: AtomId,
        value: Expr,
        other: Option<Expr>,
        depth: Expr,
    ) -> Expr {
        let (ty, name, span) = (value.ty.clone(), Type::Atom(atom), value.span);
        if !self.holds(&ty, atom) {
            return if other.is_some() { value } else { Expr::nil(&name, span) };
        } else if let Type::Set(_) | Type::Map(..) = ty {
            let is_map = other.is_some();
            let members = self.traverse(what, atom, Self::members(value), other, depth);
            return if is_map { self.collect(members, &ty) } else { members };
        }
        let (verb, second) = match what {
            Nominal::Open(_) => ("open", "names"),
            Nominal::Close(_) => ("close", "names"),
            Nominal::Lift(_) => ("lift", "count"),
            _ => ("support", ""),
        };
        let result = if other.is_some() { ty.clone() } else { name.list() };
        let subject = variable_name(&self.calculus, &ty);
        let subject = if [second, "depth"].contains(&&*subject) { "value" } else { &subject };
        let args = [Some((subject, value)), other.map(|it| (second, it)), Some(("depth", depth))];
        let called = |this: &Self| format!("{verb}_{}s_{}", this.slug(&name), this.slug(&ty));
        let args = args.into_iter().flatten().collect();
        self.nominal(
            (what, std::slice::from_ref(&ty)),
            called,
            args,
            &result,
            |this, frame, args| {
                if ty == name {
                    return this.on_name(frame, what, atom, &args);
                }
                let (other, depth) =
                    (args.get(1).filter(|_| args.len() == 3), &args[args.len() - 1]);
                this.by_constructor(frame, args[0].clone(), |this, _, ctor, fields| {
                    let mut parts = Vec::new();
                    for (field, inner) in fields.iter().zip(this.depths(ctor, &fields, atom)) {
                        let depth = sum([depth.clone(), inner], span);
                        parts.push(this.traverse(what, atom, field.clone(), other.cloned(), depth));
                    }
                    match other {
                        Some(_) => Expr::make(ctor, parts, &ty, span),
                        None => this.join_names(parts, atom, span),
                    }
                })
            },
        )
    }

    fn collect(&mut self, members: Expr, ty: &Type) -> Expr {
        self.list(if let Type::Set(_) = ty { ListOp::ToSet } else { ListOp::ToMap }, vec![members])
    }

    /// For each field of a nameless constructor, how many `atom`s the constructor binds in it.
    fn depths(&mut self, ctor: Ctor, fields: &[Expr], atom: AtomId) -> Vec<Expr> {
        if !self.calculus.binds_alpha(ctor) {
            return fields.iter().map(|it| number(0, it.span)).collect();
        }
        let parts = self.written_parts(ctor, fields);
        let mut depths = Vec::new();
        for (at, field) in
            parts.iter().enumerate().filter_map(|(at, it)| Some((at, it.1.as_ref()?)))
        {
            let binders = self.calculus.binders_over(ctor, at, atom).into_iter();
            let counts: Vec<Expr> =
                binders.map(|it| self.count(parts[it].clone(), atom, field.span)).collect();
            depths.push(sum(counts, field.span));
        }
        depths
    }

    /// The list of the free `atom`s of `value`. Its function gets its body once the types are nameless.
    pub(in crate::lower) fn free_alpha_names(&mut self, value: Expr, atom: AtomId) -> Expr {
        let (ty, name) = (value.ty.clone(), Type::Atom(atom));
        let none = Expr::nil(&name, value.span);
        match ty {
            _ if !self.holds(&ty, atom) => return none,
            Type::Atom(_) => return value.cons(none),
            _ => {}
        }
        let parameter = variable_name(&self.calculus, &ty);
        let signature = Signature {
            name: format!("free_{}s_{}", self.slug(&name), self.slug(&ty)),
            parameters: vec![(&parameter, ty.clone())],
            result: name.list(),
            origin: FnOrigin::FreeNames(atom),
            span: value.span,
        };
        let key = Key::Names { free_only: true, atom, of: ty };
        let function = self.define(key, signature, |_, _, _, [_]| none);
        self.call(function, vec![value])
    }

    /// `value` with the terms in `list` put for their names. Its function gets its body likewise.
    pub(in crate::lower) fn substitute_alpha(
        &mut self,
        value: Expr,
        atom: AtomId,
        list: Expr,
    ) -> Expr {
        let ty = value.ty.clone();
        if !self.has_variables(&ty, atom) {
            return value;
        } else if let Type::Set(_) | Type::Map(..) = ty {
            let members = self.substitute_alpha(Self::members(value), atom, list);
            return self.collect(members, &ty);
        }
        let subject = variable_name(&self.calculus, &ty);
        let signature = Signature {
            name: format!("subst_{}", self.slug(&ty)),
            parameters: vec![(&subject, ty.clone()), ("sigma", list.ty.clone())],
            result: ty.clone(),
            origin: FnOrigin::Subst(vec![atom]),
            span: value.span,
        };
        let function =
            self.define(Key::Subst(vec![atom], ty), signature, |_, _, _, [value, _]| value);
        self.call(function, vec![value, list])
    }

    /// Whether `function` is of one of those two kinds, or is a size. They need no names.
    pub(super) fn is_traversal(&self, function: FnId) -> bool {
        match &self.calculus[function].origin {
            FnOrigin::FreeNames(atom) | FnOrigin::AllNames(atom) => self.calculus.is_alpha(*atom),
            FnOrigin::Subst(atoms) => matches!(atoms[..], [atom] if self.calculus.is_alpha(atom)),
            FnOrigin::Builtin(Builtin::Size) => true,
            _ => false,
        }
    }

    /// Gives all such functions their bodies.
    pub(super) fn define_traversals(&mut self) {
        // Defining one may declare more.
        for id in (0..).map(FnId) {
            if id.index() == self.calculus.functions.len() {
                return;
            } else if !self.is_traversal(id) {
                continue;
            }
            let function = &mut self.calculus[id];
            let (arity, origin) = (function.arity, function.origin.clone());
            function.variables.truncate(arity);
            self.fill(id, |this, frame| {
                let args = parameters(frame, arity);
                let (value, ty, span) = (args[0].clone(), &args[0].ty, frame.span);
                match origin {
                    FnOrigin::Subst(atoms) => {
                        this.by_constructor(frame, value, |this, frame, ctor, fields| {
                            this.substituted(frame, (ctor, ty), fields, atoms[0], &args[1])
                        })
                    }
                    FnOrigin::FreeNames(atom) | FnOrigin::AllNames(atom) => {
                        this.traverse(Nominal::Support(atom), atom, value, None, number(0, span))
                    }
                    _ => this.by_constructor(frame, value, |this, _, ctor, fields| {
                        this.node_size(ctor, fields, span)
                    }),
                }
            });
        }
    }

    /// The size of `ctor(fields)`, which is that of the term as written.
    fn node_size(&mut self, ctor: Ctor, fields: Vec<Expr>, span: Span) -> Expr {
        let parts = match self.calculus.binds_alpha(ctor) {
            true => self.written_parts(ctor, &fields),
            false => fields.into_iter().map(|it| (it.ty.clone(), Some(it))).collect(),
        };
        let mut total = number(u64::from(!matches!(ctor, Ctor::Nil | Ctor::None)), span);
        for (at, part) in parts.into_iter().enumerate() {
            let size = match part {
                (ty, _) if !self.has_nodes(&ty) => continue,
                (_, Some(field)) if !self.calculus.is_binding_field(ctor, at) => self.size(field),
                part => self.pattern_size(part, span),
            };
            total = Expr::prim(Prim::Add, vec![total, size], &Type::Nat, span);
        }
        total
    }

    fn substituted(
        &mut self,
        frame: &mut Frame,
        (ctor, ty): (Ctor, &Type),
        fields: Vec<Expr>,
        atom: AtomId,
        sigma: &Expr,
    ) -> Expr {
        if self.variable_constructor(atom).is_some_and(|(variable, _)| variable == ctor) {
            let (var, term) = frame.bind("found", ty);
            return self.list(ListOp::Lookup, vec![sigma.clone(), fields[0].clone()]).matching(
                vec![
                    (Pattern::flat(Ctor::Some, &[var]), term),
                    (Pattern::flat(Ctor::None, &[]), Expr::make(ctor, fields, ty, frame.span)),
                ],
            );
        }
        // Lifting the names of the entries too keeps them clear of the bound indices.
        let mut sigmas = vec![sigma.clone(); fields.len()];
        for other in self.calculus.alpha.clone() {
            for (sigma, depth) in sigmas.iter_mut().zip(self.depths(ctor, &fields, other)) {
                if depth != number(0, depth.span) {
                    *sigma = self.lift(sigma.clone(), other, depth);
                }
            }
        }
        let parts = fields
            .into_iter()
            .zip(sigmas)
            .map(|(it, sigma)| self.substitute_alpha(it, atom, sigma));
        Expr::make(ctor, parts.collect(), ty, frame.span)
    }
}
