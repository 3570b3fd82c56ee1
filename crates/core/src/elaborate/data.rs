//! Enums and structs: their constructors, their binders, and that each has a value.

use super::attributes::Place;
use super::{Checker, groups, info, is_unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{Binder, Constructor, Ctor, DataId, DataOrigin, Field, Type};
use crate::source::Span;
use crate::syntax::ast::{self, AttributeKind, ItemKind};
use rustc_hash::FxHashMap;

impl Checker<'_> {
    pub(super) fn define_data(&mut self, item: &ast::Item, id: DataId) {
        self.lowering.calculus[id].constructors = match &item.kind {
            ItemKind::Struct(fields) => vec![self.constructor(&item.head, fields)],
            ItemKind::Enum(variants) => {
                self.distinct("constructor", variants.iter().map(|it| &it.head.name));
                let one = |it: &ast::Variant| {
                    self.check_attributes(&it.head, Place::Constructor);
                    self.expect_case("a constructor", &it.head.name, true);
                    self.constructor(&it.head, &it.fields)
                };
                variants.iter().map(one).collect()
            }
            _ => Vec::new(),
        };
    }

    pub(super) fn constructor(&mut self, head: &ast::Head, written: &[ast::Field]) -> Constructor {
        self.distinct("field", written.iter().filter_map(|field| field.name.as_ref()));
        let field = |it: &ast::Field| Field {
            name: it.name.as_ref().map(|name| name.text.clone()),
            ty: self.ty(&it.ty),
        };
        let fields: Vec<Field> = written.iter().map(field).collect();
        let slots: Vec<Option<&str>> = fields.iter().map(|it| it.name.as_deref()).collect();
        let show = self.show_of_constructor(head, &slots);
        let mut it = Constructor { info: info(head), fields, show, ..Constructor::default() };
        for attribute in &head.attributes {
            match (&attribute.kind, &it.fields[..]) {
                (AttributeKind::Variable, [Field { ty: Type::Atom(_), .. }]) => {
                    it.is_variable = true
                }
                (AttributeKind::Variable, [Field { ty, .. }]) if is_unknown(ty) => {}
                (AttributeKind::Variable, _) => {
                    self.error(attribute.span, "a `#[variable]` has one field, which is an atom");
                }
                (AttributeKind::Binds(field, scope), _) => {
                    let binder = self.binder(&it, field, scope);
                    it.binders.extend(binder);
                }
                _ => {}
            }
        }
        it
    }

    fn binder(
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
        let &Type::Atom(atom) = name_type else {
            if !is_unknown(name_type) {
                self.error(bound.span, "a field that binds is an atom or a list of atoms");
            }
            return None;
        };
        self.distinct("field", scope);
        let scope: Vec<usize> = scope.iter().filter_map(|it| self.field_index(owner, it)).collect();
        if owner.binders.iter().any(|it| it.field == field) || scope.contains(&field) {
            let error = Diagnostic::new(bound.span, "this field is named twice in `#[binds]`");
            self.report(error.help("give all of its scope at once, as in `#[binds(0 in 1, 2)]`"));
            return None;
        }
        Some(Binder { field, atom, scope })
    }

    /// The field of `owner` with this name or number.
    pub(super) fn field_index(&mut self, owner: &Constructor, name: &ast::Name) -> Option<usize> {
        let named = owner.fields.iter().position(|it| it.name.as_ref() == Some(&name.text));
        let found = named.or_else(|| name.text.parse().ok().filter(|&at| at < owner.fields.len()));
        if found.is_none() {
            let message = format!("`{}` has no field `{}`", owner.info.name, name.text);
            let known = owner.fields.iter().filter_map(|it| it.name.as_deref());
            self.report(Diagnostic::new(name.span, message).suggest(&name.text, known));
        }
        found
    }

    pub(super) fn index_constructors(&mut self) {
        self.constructors.clear();
        for data in self.lowering.calculus.data_ids() {
            for (it, index) in self.lowering.calculus[data].constructors.iter().zip(0..) {
                let same = self.constructors.entry(it.info.name.clone()).or_default();
                same.push(Ctor::Data(data, index));
            }
        }
    }

    pub(super) fn check_data(&mut self) {
        let calculus = &self.lowering.calculus;
        let mentions = |data: usize| {
            let mut found = Vec::new();
            for part in calculus.parts(&Type::Data(DataId(data as u32))) {
                written_in(part, false, &mut found);
            }
            found
        };
        let edges = |data: usize| mentions(data).into_iter().map(|(it, _)| it.index()).collect();
        let groups = groups::of(calculus.datas.len(), edges, DataId);
        let mut has_value = vec![false; calculus.datas.len()];
        for group in &groups {
            let buildable = |known: &[bool], id: DataId| {
                let mut ways = calculus[id].constructors.iter();
                ways.any(|it| it.fields.iter().all(|field| is_inhabited(&field.ty, known)))
            };
            while let Some(&next) =
                group.iter().find(|&&id| !has_value[id.index()] && buildable(&has_value, id))
            {
                has_value[next.index()] = true;
            }
            for &id in group {
                let (info, origin) = (&calculus[id].info, calculus[id].origin);
                // An algebra or a context has no constructors only after a reported mistake.
                let is_reported =
                    calculus[id].constructors.is_empty() && origin != DataOrigin::Enum;
                if !std::mem::replace(&mut has_value[id.index()], true) && !is_reported {
                    let error = Diagnostic::new(info.span, format!("`{}` has no value", info.name));
                    self.errors
                        .push(error.help("it needs a constructor that can be built without one"));
                }
                if mentions(id.index())
                    .iter()
                    .any(|(it, unordered)| *unordered && group.contains(it))
                {
                    let message = format!("`{}` contains itself through a set or a map", info.name);
                    self.errors
                        .push(Diagnostic::new(info.span, message).help("use a `List` there"));
                }
            }
        }
        self.lowering.calculus.data_groups = groups;
        self.check_binders();
    }

    fn check_binders(&mut self) {
        let calculus = &self.lowering.calculus;
        let constructors = || calculus.datas.iter().flat_map(|data| &data.constructors);
        let mut variables: FxHashMap<&Type, Span> = FxHashMap::default();
        for it in constructors().filter(|it| it.is_variable) {
            if let Some(first) = variables.insert(&it.fields[0].ty, it.info.span) {
                let error =
                    Diagnostic::new(it.info.span, "an atom type has only one `#[variable]`");
                self.errors.push(error.related(first, "the other is here"));
            }
        }
        for it in constructors() {
            for binder in
                it.binders.iter().filter(|it| !variables.contains_key(&Type::Atom(it.atom)))
            {
                let atom = &calculus[binder.atom].name;
                let message =
                    format!("this binds a `{atom}`, but no constructor uses one as a variable");
                let help = format!("mark that constructor, as in `#[variable] Var({atom})`");
                self.errors.push(Diagnostic::new(it.info.span, message).help(help));
            }
        }
    }
}

/// The declared types written in `ty`, and whether each is within a set or a map.
fn written_in(ty: &Type, unordered: bool, found: &mut Vec<(DataId, bool)>) {
    if let Type::Data(data) = ty {
        found.push((*data, unordered));
    }
    let unordered = unordered || matches!(ty, Type::Set(_) | Type::Map(..));
    ty.arguments().into_iter().for_each(|part| written_in(part, unordered, found));
}

fn is_inhabited(ty: &Type, has_value: &[bool]) -> bool {
    match ty {
        Type::Data(data) => has_value[data.index()],
        Type::Tuple(parts) => parts.iter().all(|part| is_inhabited(part, has_value)),
        _ => true,
    }
}
