//! Enums and structs: their constructors, their binders, and that each has a value.

use super::attributes::Place;
use super::{Checker, info, is_unknown};
use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::ir::{Constructor, Ctor, DataId, DataOrigin, Field, Type};
use crate::syntax::ast::{self, AttributeKind, ItemKind};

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
        self.index_constructors_of(self.calculus().data_ids());
    }

    fn index_constructors_of(&mut self, datas: impl IntoIterator<Item = DataId>) {
        for data in datas {
            if matches!(self.calculus()[data].origin, DataOrigin::Int | DataOrigin::String) {
                continue;
            }
            for (it, index) in self.lowering.calculus[data].constructors.iter().zip(0..) {
                let same = self.constructors.entry(it.info.name.clone()).or_default();
                same.push(Ctor::Data(data, index));
            }
        }
    }

    pub(super) fn check_data(&mut self) {
        self.lowering.calculus.data_groups.clear();
        self.group_data(&Vec::from_iter(self.calculus().data_ids()));
        self.check_binders();
        self.has_checked_data = true;
    }

    /// Does for the instances `new`, in order, what has been done for the other types by now.
    pub(super) fn check_late_types(&mut self, new: &[DataId]) {
        self.index_constructors_of(new.iter().copied());
        if self.has_checked_data {
            self.group_data(new);
            self.lowering.note_new_types();
            for &data in new {
                self.resolve_binders(data);
                self.refuse_binders_over_parameters(data);
            }
        }
    }

    /// Finds the recursive groups of `datas`, which are in order. Any other type is in a group.
    fn group_data(&mut self, datas: &[DataId]) {
        let calculus = &self.lowering.calculus;
        let mentions = |data: usize| {
            let mut found = Vec::new();
            for part in calculus.parts(&Type::Data(DataId(data as u32))) {
                written_in(part, false, &mut found);
            }
            found
        };
        let edges = |at: usize| {
            let mentioned = mentions(datas[at].index()).into_iter();
            mentioned.filter_map(|(it, _)| datas.binary_search(&it).ok()).collect()
        };
        let groups = graph::groups(datas.len(), edges, |at| at as usize).into_iter();
        let groups: Vec<Vec<DataId>> =
            groups.map(|group| group.into_iter().map(|at| datas[at]).collect()).collect();
        let mut has_value = vec![true; calculus.datas.len()];
        datas.iter().for_each(|it| has_value[it.index()] = false);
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
        self.lowering.calculus.data_groups.extend(groups);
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
