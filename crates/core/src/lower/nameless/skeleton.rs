//! A pattern is a *skeleton*, which is its shape with no bound name in it, and a list of names.
//!
//! A name has no skeleton, and neither has a tuple of names. A list of such is a number, and an
//! option of one a `bool`. A declared type gets a copy that lacks those fields.

use super::{number, sum};
use crate::graph;
use crate::ir::{
    AtomId, Constructor, Ctor, Data, DataId, DataOrigin, Expr, Field, Frame, Info, ListOp, Nominal,
    Pattern, Prim, Type,
};
use crate::lower::{Lowering, variable_name};
use crate::source::Span;

/// A part of a pattern: its type as written, and its skeleton if it has one.
pub(super) type Part = (Type, Option<Expr>);

/// For each atom, the names to take and the position of the first.
pub(super) type Supply = Vec<(AtomId, Expr, Expr)>;

impl Lowering {
    /// Puts its skeleton in the place of each field that binds.
    pub(super) fn erase_binders(&mut self) {
        for data in self.calculus.as_written().data_ids() {
            for ctor in self.calculus.constructors(&Type::Data(data)) {
                if let (Ctor::Data(_, index), true) = (ctor, self.calculus.binds_alpha(ctor)) {
                    let written = self.calculus[data].constructors[index as usize].clone();
                    let erased =
                        self.erased(written, &|this, at| this.calculus.is_binding_field(ctor, at));
                    self.calculus[data].constructors[index as usize] = erased;
                }
            }
        }
        let calculus = &self.calculus;
        let mentions = |at: usize| {
            let fields = calculus.datas[at].constructors.iter().flat_map(|it| &it.fields);
            let (mut found, mut pending): (_, Vec<_>) =
                (Vec::new(), fields.map(|it| &it.ty).collect());
            while let Some(ty) = pending.pop() {
                found.extend(if let Type::Data(data) = ty { Some(data.index()) } else { None });
                pending.extend(ty.arguments());
            }
            found
        };
        self.calculus.data_groups = graph::groups(calculus.datas.len(), mentions, DataId);
        self.holders.take();
        self.extend_written();
    }

    /// `written`, with a skeleton for each field that `binds`.
    fn erased(
        &mut self,
        written: Constructor,
        binds: &dyn Fn(&Self, usize) -> bool,
    ) -> Constructor {
        let (mut fields, mut positions) = (Vec::new(), Vec::new());
        for (at, Field { name, ty }) in written.fields.into_iter().enumerate() {
            let ty = if binds(self, at) { self.skeleton(&ty) } else { Some(ty) };
            positions.push(ty.is_some().then_some(fields.len()));
            fields.extend(ty.map(|ty| Field { name, ty }));
        }
        let mut binders = written.binders;
        binders.retain(|it| !self.calculus.is_alpha(it.atom));
        for binder in &mut binders {
            binder.field = positions[binder.field].unwrap_or_default();
            binder.scope = binder.scope.iter().filter_map(|&at| positions[at]).collect();
        }
        Constructor { info: written.info, fields, binders, ..Constructor::default() }
    }

    pub(super) fn is_pattern(&self, ty: &Type) -> bool {
        !self.calculus.bound_atoms(ty).is_empty()
    }

    /// The type of the skeletons of the patterns of type `ty`.
    pub(super) fn skeleton(&mut self, ty: &Type) -> Option<Type> {
        match ty {
            _ if !self.is_pattern(ty) => Some(ty.clone()),
            Type::List(member) => Some(self.skeleton(member).map_or(Type::Nat, |it| it.list())),
            Type::Option(inner) => Some(self.skeleton(inner).map_or(Type::Bool, |it| it.option())),
            Type::Tuple(parts) => {
                let mut kept: Vec<Type> = parts.iter().filter_map(|it| self.skeleton(it)).collect();
                if kept.len() > 1 { Some(Type::Tuple(kept.into())) } else { kept.pop() }
            }
            Type::Data(data) => Some(Type::Data(self.skeleton_data(*data))),
            _ => None,
        }
    }

    fn skeleton_data(&mut self, data: DataId) -> DataId {
        let origin = DataOrigin::Skeleton(data);
        if let Some(known) = self.calculus.data_ids().find(|&it| self.calculus[it].origin == origin)
        {
            return known;
        }
        let Data { info, constructors, .. } = self.calculus[data].clone();
        let shape_of = |info: &Info| Info {
            name: format!("{}Shape", info.name),
            doc: String::new(),
            span: info.span,
        };
        let mut info = shape_of(&info);
        while self.calculus.datas.iter().any(|it| it.info.name == info.name) {
            info.name.push('_');
        }
        let id = DataId(self.calculus.datas.len() as u32);
        self.calculus.datas.push(Data { info, constructors: Vec::new(), origin });
        let erase = |it: Constructor| {
            self.erased(Constructor { info: shape_of(&it.info), ..it }, &|_, _| true)
        };
        self.calculus[id].constructors = constructors.into_iter().map(erase).collect();
        id
    }

    /// The constructor of skeletons that stands for `ctor`. `None` for a tuple that has at most one
    /// component left, which is then the skeleton itself.
    fn skeleton_ctor(&mut self, ctor: Ctor, ty: &Type) -> Option<Ctor> {
        let kept =
            ty.arguments().into_iter().filter(|it| !self.calculus.has_no_skeleton(it)).count();
        Some(match (ctor, kept) {
            (Ctor::Data(data, index), _) => Ctor::Data(self.skeleton_data(data), index),
            (Ctor::Tuple, 0 | 1) => return None,
            (Ctor::Nil, 0) => Ctor::Zero,
            (Ctor::Cons, 0) => Ctor::Succ,
            (Ctor::None, 0) => Ctor::False,
            (Ctor::Some, 0) => Ctor::True,
            _ => ctor,
        })
    }

    /// The pattern for the skeletons of `ctor(…)`, from those for the fields that have one.
    pub(super) fn skeleton_pattern(
        &mut self,
        ctor: Ctor,
        ty: &Type,
        mut kept: Vec<Pattern>,
    ) -> Option<Pattern> {
        match self.skeleton_ctor(ctor, ty) {
            Some(ctor) => Some(Pattern::Ctor(ctor, kept)),
            None => kept.pop(),
        }
    }

    /// A match on the skeleton of a pattern, with an arm for each constructor of the pattern.
    fn by_skeleton(
        &mut self,
        frame: &mut Frame,
        (ty, skeleton): Part,
        mut arm: impl FnMut(&mut Self, &mut Frame, Ctor, Vec<Part>) -> Expr,
    ) -> Expr {
        let (Some(skeleton), false) = (skeleton.clone(), self.is_bare_tuple(&ty)) else {
            let parts = self.components((ty, skeleton));
            return arm(self, frame, Ctor::Tuple, parts);
        };
        let mut arms = Vec::new();
        for ctor in self.calculus.constructors(&ty) {
            let (mut parts, mut kept) = (Vec::new(), Vec::new());
            for field in self.calculus.field_types(ctor, &ty) {
                let name = variable_name(&self.calculus, &field);
                let var = self.skeleton(&field).map(|it| frame.declare_unique(&name, &it));
                kept.extend(var.map(Pattern::Bind));
                parts.push((field, var.map(|it| frame.var(it))));
            }
            let pattern = self.skeleton_pattern(ctor, &ty, kept).unwrap_or(Pattern::Any);
            arms.push((pattern, arm(self, frame, ctor, parts)));
        }
        skeleton.matching(arms)
    }

    /// Whether `ty` is a tuple whose skeleton is no tuple of its own.
    fn is_bare_tuple(&mut self, ty: &Type) -> bool {
        matches!(ty, Type::Tuple(_)) && self.skeleton_ctor(Ctor::Tuple, ty).is_none()
    }

    /// The parts of such a tuple.
    fn components(&self, (ty, skeleton): Part) -> Vec<Part> {
        let part = |ty: &Type| {
            (ty.clone(), skeleton.clone().filter(|_| !self.calculus.has_no_skeleton(ty)))
        };
        ty.arguments().into_iter().map(part).collect()
    }

    /// A match on a pattern, with an arm for each constructor.
    pub(super) fn by_constructor(
        &mut self,
        frame: &mut Frame,
        value: Expr,
        mut arm: impl FnMut(&mut Self, &mut Frame, Ctor, Vec<Expr>) -> Expr,
    ) -> Expr {
        let mut arms = Vec::new();
        for ctor in self.calculus.constructors(&value.ty) {
            let vars = self.declare_fields(frame, ctor, &value.ty);
            let fields = vars.iter().map(|&var| frame.var(var)).collect();
            arms.push((Pattern::flat(ctor, &vars), arm(self, frame, ctor, fields)));
        }
        value.matching(arms)
    }

    /// The skeleton of `pattern`.
    pub(super) fn erase(&mut self, pattern: Expr) -> Option<Expr> {
        let (ty, span) = (pattern.ty.clone(), pattern.span);
        let result = self.skeleton(&ty)?;
        match &ty {
            _ if !self.is_pattern(&ty) => return Some(pattern),
            Type::List(member) if self.calculus.has_no_skeleton(member) => {
                return Some(self.list(ListOp::Len, vec![pattern]));
            }
            _ => {}
        }
        let name = |this: &Self| format!("erase_{}", this.slug(&ty));
        let key = (Nominal::Erase, std::slice::from_ref(&ty));
        Some(self.nominal(
            key,
            name,
            vec![("pattern", pattern)],
            &result,
            |this, frame, mut args| {
                this.by_constructor(frame, args.remove(0), |this, _, ctor, fields| {
                    let mut kept: Vec<Expr> =
                        fields.into_iter().filter_map(|it| this.erase(it)).collect();
                    match this.skeleton_ctor(ctor, &ty) {
                        Some(ctor) => Expr::construct(ctor, kept, &result, span),
                        None => kept.remove(0),
                    }
                })
            },
        ))
    }

    /// The `atom`s that `pattern` binds, left to right.
    pub(super) fn bound(&mut self, pattern: Expr, atom: AtomId) -> Expr {
        let (ty, name) = (pattern.ty.clone(), Type::Atom(atom));
        let none = Expr::nil(&name, pattern.span);
        if ty == name {
            return pattern.cons(none);
        } else if ty == name.list() {
            return pattern;
        } else if !self.calculus.bound_atoms(&ty).contains(&atom) {
            return none;
        }
        let called = |this: &Self| format!("bound_{}s_{}", this.slug(&name), this.slug(&ty));
        let key = (Nominal::Bound(atom), std::slice::from_ref(&ty));
        self.nominal(
            key,
            called,
            vec![("pattern", pattern)],
            &name.list(),
            |this, frame, mut args| {
                this.by_constructor(frame, args.remove(0), |this, _, _, fields| {
                    let lists = fields.into_iter().map(|it| this.bound(it, atom)).collect();
                    this.join_names(lists, atom, none.span)
                })
            },
        )
    }

    /// How many `atom`s a pattern binds.
    pub(super) fn count(&mut self, part: Part, atom: AtomId, span: Span) -> Expr {
        let (ty, name) = (part.0.clone(), Type::Atom(atom));
        if ty == name || !self.calculus.bound_atoms(&ty).contains(&atom) {
            return number(u64::from(ty == name), span);
        }
        let total = |this: &mut Self, parts: Vec<Part>| {
            sum(parts.into_iter().map(|it| this.count(it, atom, span)).collect::<Vec<_>>(), span)
        };
        let (Some(skeleton), false) = (part.1.clone(), self.is_bare_tuple(&ty)) else {
            let parts = self.components(part);
            return total(self, parts);
        };
        if ty == name.list() {
            return skeleton;
        }
        let called = |this: &Self| format!("count_{}s_{}", this.slug(&name), this.slug(&ty));
        let key = (Nominal::Count(atom), std::slice::from_ref(&ty));
        self.nominal(key, called, vec![("shape", skeleton)], &Type::Nat, |this, frame, mut args| {
            this.by_skeleton(frame, (ty.clone(), args.pop()), |this, _, _, parts| {
                total(this, parts)
            })
        })
    }

    /// The size that a pattern has as a part of a term.
    pub(super) fn pattern_size(&mut self, part: Part, span: Span) -> Expr {
        let ty = part.0.clone();
        let total = |this: &mut Self, ctor: Ctor, parts: Vec<Part>| {
            let own = number(u64::from(!matches!(ctor, Ctor::Nil | Ctor::None)), span);
            let sizes: Vec<Expr> =
                parts.into_iter().map(|it| this.pattern_size(it, span)).collect();
            sum(sizes.into_iter().chain([own]), span)
        };
        match part.1.clone() {
            _ if !self.has_nodes(&ty) => number(0, span),
            Some(term) if !self.is_pattern(&ty) => self.size(term),
            Some(skeleton) if !self.is_bare_tuple(&ty) => {
                let name = |this: &Self| format!("size_{}_shape", this.slug(&ty));
                let key = (Nominal::PatternSize, std::slice::from_ref(&ty));
                self.nominal(
                    key,
                    name,
                    vec![("shape", skeleton)],
                    &Type::Nat,
                    |this, frame, mut args| {
                        this.by_skeleton(frame, (ty.clone(), args.pop()), |this, _, ctor, parts| {
                            total(this, ctor, parts)
                        })
                    },
                )
            }
            _ => {
                let parts = self.components(part);
                total(self, Ctor::Tuple, parts)
            }
        }
    }

    /// The pattern that has this skeleton, and its names from `supply`.
    pub(super) fn fill_in(&mut self, part: Part, supply: &Supply, span: Span) -> Expr {
        let (ty, atoms) = (part.0.clone(), self.calculus.bound_atoms(&part.0));
        let supply: Supply = supply.iter().filter(|it| atoms.contains(&it.0)).cloned().collect();
        let rebuild = |this: &mut Self, ctor: Ctor, parts: Vec<Part>, mut supply: Supply| {
            let mut fields = Vec::new();
            for part in parts {
                fields.push(this.fill_in(part.clone(), &supply, span));
                for (atom, _, offset) in &mut supply {
                    *offset = sum([offset.clone(), this.count(part.clone(), *atom, span)], span);
                }
            }
            Expr::make(ctor, fields, &ty, span)
        };
        match (part.1.clone(), &supply[..]) {
            (Some(term), []) => term,
            (None, [(atom, names, offset)]) if matches!(ty, Type::Atom(_)) => {
                let index = Expr::prim(Prim::Index, vec![offset.clone()], &ty, span);
                self.open(index, *atom, names.clone())
            }
            (Some(skeleton), _) if !self.is_bare_tuple(&ty) => {
                let mut args = vec![("shape", skeleton)];
                args.extend(
                    supply
                        .into_iter()
                        .flat_map(|(_, names, offset)| [("names", names), ("offset", offset)]),
                );
                let name = |this: &Self| format!("fill_{}", this.slug(&ty));
                self.nominal(
                    (Nominal::Fill, std::slice::from_ref(&ty)),
                    name,
                    args,
                    &ty,
                    |this, frame, args| {
                        let given = atoms.iter().zip(args[1..].chunks(2));
                        let supply: Supply =
                            given.map(|(&atom, it)| (atom, it[0].clone(), it[1].clone())).collect();
                        this.by_skeleton(
                            frame,
                            (ty.clone(), args.first().cloned()),
                            |this, _, ctor, parts| rebuild(this, ctor, parts, supply.clone()),
                        )
                    },
                )
            }
            _ => {
                let parts = self.components(part);
                rebuild(self, Ctor::Tuple, parts, supply)
            }
        }
    }
}
