//! `#[binds]` and `#[variable]`, and the binders that a context takes over from its terms.
//!
//! A field that binds is a name, a list of names, or a *pattern*: any other type with names in it.
//! Which names a pattern binds is known only once every type has its constructors.

use super::{Checker, is_unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{AtomId, Binder, Calculus, Constructor, DataId, Expr, Shape, Type};
use crate::lower::shape_parts;
use crate::source::Span;
use crate::syntax::ast;
use rustc_hash::FxHashMap;

/// The atom of a pattern's binder, until [`Checker::resolve_binders`] has looked into the pattern.
const UNRESOLVED: AtomId = AtomId(u32::MAX);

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
        let atom = match name_type {
            Type::Atom(atom) => *atom,
            _ if is_unknown(name_type) => return None,
            _ => UNRESOLVED,
        };
        self.distinct("field", scope);
        let scope: Vec<usize> = scope.iter().filter_map(|it| self.field_index(owner, it)).collect();
        let is_own_scope = atom != UNRESOLVED && scope.contains(&field);
        if is_own_scope || owner.binders.iter().any(|it| it.field == field) {
            let error = Diagnostic::new(bound.span, "this field is named twice in `#[binds]`");
            self.report(error.help("give all of its scope at once, as in `#[binds(0 in 1, 2)]`"));
            return None;
        }
        Some(Binder { field, atom, scope })
    }

    pub(super) fn check_binders(&mut self) {
        let constructors = self.lowering.calculus.datas.iter().flat_map(|data| &data.constructors);
        let mut variables: FxHashMap<&Type, Span> = FxHashMap::default();
        for it in constructors.filter(|it| it.is_variable) {
            if let Some(first) = variables.insert(&it.fields[0].ty, it.info.span) {
                let error =
                    Diagnostic::new(it.info.span, "an atom type has only one `#[variable]`");
                self.errors.push(error.related(first, "the other is here"));
            }
        }
        self.calculus().data_ids().for_each(|data| self.resolve_binders(data));
        for id in self.calculus().context_ids() {
            let (calculus, context) = (self.calculus(), &self.calculus()[id]);
            let of = |shape| Opened::of(calculus, shape, &context.root).binders;
            let (data, all): (_, Vec<_>) =
                (context.data, context.alternatives.iter().map(of).collect());
            let constructors = &mut self.lowering.calculus[data].constructors;
            constructors.iter_mut().zip(all).for_each(|(it, binders)| it.binders = binders);
        }
    }

    /// Gives each pattern among the fields of `data` a binder for each atom that it binds. The
    /// types in its fields must have their constructors.
    pub(super) fn resolve_binders(&mut self, data: DataId) {
        for index in 0..self.calculus()[data].constructors.len() {
            let owner = &self.lowering.calculus[data].constructors[index];
            let mut binders = Vec::new();
            for binder in &owner.binders {
                match self.bound_atoms(&owner.fields[binder.field].ty, owner.info.span) {
                    Ok(atoms) => {
                        binders.extend(atoms.iter().map(|&atom| Binder { atom, ..binder.clone() }))
                    }
                    Err(error) => self.errors.push(error),
                }
            }
            self.lowering.calculus[data].constructors[index].binders = binders;
        }
    }

    /// The types of the names that a field of type `ty` binds, in the constructor at `span`.
    fn bound_atoms(&self, ty: &Type, span: Span) -> Result<Vec<AtomId>, Diagnostic> {
        let calculus = self.calculus();
        let parts = calculus.pattern_parts(ty);
        let named: Vec<AtomId> =
            calculus.atom_ids().filter(|&it| parts.contains(&&Type::Atom(it))).collect();
        let mut atoms = named.clone();
        atoms.retain(|&it| {
            calculus.is_alpha(it) || self.lowering.variable_constructor(it).is_some()
        });
        let is_unordered = |part: &&&Type| {
            matches!(part, Type::Set(_) | Type::Map(..))
                && atoms.iter().any(|&it| calculus.has_binding_position(part, it))
        };
        if let Some(part) = parts.iter().find(is_unordered) {
            let message =
                format!("this binds names in a {}, which has no order", self.quoted(part));
            return Err(Diagnostic::new(span, message).help("use a `List` there"));
        }
        if !atoms.is_empty() || parts.iter().any(|it| is_unknown(it)) {
            return Ok(atoms);
        }
        if let Some(&first) = named.first() {
            let atom = &calculus[first].name;
            let message =
                format!("this binds a `{atom}`, but no constructor uses one as a variable");
            let help = format!("mark that constructor, as in `#[variable] Var({atom})`");
            return Err(Diagnostic::new(span, message).help(help));
        }
        let message = format!("this binds a {}, which has no name to bind", self.quoted(ty));
        Err(Diagnostic::new(span, message).help(
            "a field binds the atoms in it, except those inside a type that has a `#[variable]` or \
             a `#[binds]`: give patterns a type of their own",
        ))
    }

    /// The mistake of asking for the free `atoms` of `value`, if it can hold a context that has
    /// such a name as a plain field.
    pub(super) fn opaque_context(&self, value: &Expr, atoms: &[AtomId]) -> Option<Diagnostic> {
        let calculus = self.calculus();
        let mut held = (calculus.contexts.iter())
            .filter(|it| self.lowering.can_hold(&value.ty, &Type::Data(it.data)));
        let (context, reason) = held.find_map(|context| {
            let opened =
                context.alternatives.iter().map(|it| Opened::of(calculus, it, &context.root));
            let mut obstacles = opened.flat_map(|it| it.obstacles);
            Some((context, obstacles.find(|(atom, _)| atoms.contains(atom))?.1))
        })?;
        let message = format!("cannot tell the free variables of a `{}`", context.info.name);
        let error = Diagnostic::new(value.span, message).related(context.info.span, reason);
        Some(error.help("fill the hole first, as in `free(ctx[e])`"))
    }
}

/// The binders and the variables that one alternative of a context takes apart.
#[derive(Default)]
struct Opened {
    /// Over the fields of the alternative's constructor, outermost first.
    binders: Vec<Binder>,
    /// The atoms that have a name in a plain field, each with the reason.
    obstacles: Vec<(AtomId, &'static str)>,
}

impl Opened {
    fn of(calculus: &Calculus, shape: &Shape, root: &Type) -> Self {
        let mut this = Self::default();
        this.visit(calculus, shape, root, 0);
        this
    }

    /// `next` is the field that the first leaf of `shape` becomes. Returns the one after its last.
    fn visit(&mut self, calculus: &Calculus, shape: &Shape, ty: &Type, mut next: usize) -> usize {
        let (ctor, shapes) = match shape {
            Shape::Hole => return next,
            Shape::Append(_, back) => return self.visit(calculus, back, ty, next + 1),
            Shape::Ctor(ctor, shapes) => (*ctor, shapes),
            _ => return next + 1,
        };
        let types = calculus.field_types(ctor, ty);
        let (mut starts, outermost) = (Vec::new(), self.binders.len());
        for (shape, ty) in shapes.iter().zip(&types) {
            starts.push(next);
            next = self.visit(calculus, shape, ty, next);
        }
        let Some(declared) = calculus.constructor(ctor) else { return next };
        if let (true, [Type::Atom(atom)]) = (declared.is_variable, &types[..]) {
            self.obstacles.push((*atom, "its grammar takes a variable apart"));
        }
        let leaves = |index: usize| shape_parts(calculus, &shapes[index], &types[index]);
        // The fields that a part becomes, each with its type in the term.
        let fields = |index: usize| {
            (starts[index]..).zip(leaves(index).into_iter().filter(|(it, _)| **it != Shape::Hole))
        };
        // The type of the part's hole, or of the context in it.
        let hole = |index: usize| {
            let mut leaves = leaves(index).into_iter();
            leaves.find(|(it, _)| matches!(it, Shape::Hole | Shape::Context(_))).map(|(_, ty)| ty)
        };
        let mut own = Vec::new();
        for &Binder { field, atom, ref scope } in &declared.binders {
            let binds = |ty: &Type| calculus.has_binding_position(ty, atom);
            if scope.iter().any(|&index| hole(index).is_some()) {
                self.obstacles.push((atom, "its hole can be in the scope of a binder"));
            } else if hole(field).is_some_and(|ty| binds(&ty)) {
                self.obstacles.push((atom, "a hole or a context in it stands for bound names"));
            } else {
                let scope = scope.iter().flat_map(|&index| fields(index).map(|(at, _)| at));
                let scope: Vec<usize> = scope.collect();
                let named = fields(field).filter(|(_, (_, ty))| binds(ty)).map(|(at, _)| at);
                // Of two binders the later counts, and of two names in a pattern the first.
                let named = named.collect::<Vec<_>>().into_iter().rev();
                own.extend(named.map(|field| Binder { field, atom, scope: scope.clone() }));
            }
        }
        self.binders.splice(outermost..outermost, own);
        next
    }
}
