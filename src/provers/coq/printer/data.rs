//! Declared types, as `Inductive`s and `Record`s.

use super::Printer;
use crate::provers::common::induction::{Nesting, is_recursive};
use crate::provers::coq::syntax::{
    Arm, Binder, Constructors, Intro, Pattern, Sentence, Signature, Term,
};
use obligato_core::ir::{Constructor, DataId, DataOrigin, Field, Type};

/// A constructor, with a variable for each field.
pub struct Variant<'a> {
    pub name: &'a str,
    pub fields: Vec<(String, &'a Type)>,
}

impl Variant<'_> {
    pub fn variables(&self) -> impl Iterator<Item = Term> {
        self.fields.iter().map(|(field, _)| Term::name(field))
    }

    pub fn term(&self) -> Term {
        Term::apply(self.name, self.variables())
    }

    pub fn arm(&self, body: Term) -> Arm {
        let fields = self.fields.iter().map(|(field, _)| Pattern::Variable(field.clone()));
        Arm::new(Pattern::Constructor(self.name.to_owned(), fields.collect()), body)
    }
}

/// The pattern that takes a value apart into one of `variants`.
pub fn cases(variants: &[Variant]) -> Intro {
    let fields = |it: &Variant| Intro::names(it.fields.iter().map(|(field, _)| field));
    Intro::Cases(variants.iter().map(fields).collect())
}

/// The combinators that carry a function or a predicate on declared types through the built-in
/// types around them.
pub struct Lifting<'a> {
    pub list: &'static str,
    pub option: &'static str,
    pub pair: &'static str,
    /// For a type that holds none of the group.
    pub absent: Term,
    /// For one of the group.
    pub direct: &'a dyn Fn(DataId) -> String,
}

impl Lifting<'_> {
    pub fn through(&self, nesting: &Nesting) -> Term {
        match nesting {
            Nesting::Absent => self.absent.clone(),
            Nesting::Direct(id) => Term::name((self.direct)(*id)),
            Nesting::List(member) => Term::apply(self.list, [self.through(member)]),
            Nesting::Option(member) => Term::apply(self.option, [self.through(member)]),
            Nesting::Tuple(parts) => {
                let pair = |front, last| Term::apply(self.pair, [front, last]);
                parts.iter().map(|it| self.through(it)).reduce(pair).unwrap_or(self.absent.clone())
            }
        }
    }
}

impl Printer<'_> {
    /// One group of mutually recursive types, with the projections of its structs.
    pub(super) fn data(&self, group: &[DataId]) -> Vec<Sentence> {
        if let [id] = *group
            && self.calculus[id].origin == DataOrigin::Struct
            && !is_recursive(&self.calculus, group)
        {
            return vec![self.record(id)];
        }
        let inductive = Sentence::Inductive(group.iter().map(|id| self.inductive(*id)).collect());
        [inductive].into_iter().chain(group.iter().flat_map(|id| self.projections(*id))).collect()
    }

    /// With each field under its own name, as binders show it to users.
    pub(super) fn declared_variants(&self, id: DataId) -> Vec<Variant<'_>> {
        let mut variants = Vec::new();
        for (constructor, name) in
            self.calculus[id].constructors.iter().zip(self.names.constructors(id))
        {
            let mut scope = self.scope(&[]);
            let wanted = |at, field: &Field| field.name.clone().unwrap_or_else(|| format!("x{at}"));
            let fields = constructor.fields.iter().enumerate();
            let fields = fields.map(|(at, it)| (scope.fresh(&wanted(at, it)), &it.ty)).collect();
            variants.push(Variant { name, fields });
        }
        variants
    }

    /// For use in patterns, where Coq would take a field such as `I` or `O` for a constructor.
    pub fn variants(&self, id: DataId) -> Vec<Variant<'_>> {
        let mut variants = self.declared_variants(id);
        let fields = variants.iter_mut().flat_map(|it| &mut it.fields);
        fields.filter(|(it, _)| it.starts_with(char::is_uppercase)).for_each(|(it, _)| *it += "''");
        variants
    }

    pub(super) fn field_binders(&self, variant: &Variant) -> Vec<Binder> {
        self.names.binders(variant.fields.iter().cloned())
    }

    pub fn data_type(&self, id: DataId) -> Term {
        Term::name(self.names.data(id))
    }

    fn data_signature(&self, id: DataId) -> Signature {
        // Coq 8 would move a `Type` with a single constant into `Prop`.
        let is_unit =
            matches!(&self.calculus[id].constructors[..], [only] if only.fields.is_empty());
        Signature::new(
            self.names.data(id),
            Vec::new(),
            Term::name(if is_unit { "Set" } else { "Type" }),
        )
        .documented(&self.calculus[id].info.doc)
    }

    fn record(&self, id: DataId) -> Sentence {
        let fields = self.names.fields(id).iter().zip(&self.calculus[id].constructors[0].fields);
        let fields =
            fields.map(|(name, it)| Signature::new(name, Vec::new(), self.names.ty(&it.ty)));
        let constructor = self.names.constructors(id)[0].clone();
        Sentence::Record {
            signature: self.data_signature(id),
            constructor,
            fields: fields.collect(),
        }
    }

    fn inductive(&self, id: DataId) -> (Signature, Constructors) {
        let constructor = |(variant, declared): (Variant, &Constructor)| {
            let (name, doc) = (variant.name.to_owned(), declared.info.doc.clone());
            if declared.fields.first().is_none_or(|it| it.name.is_some()) {
                return Signature {
                    doc,
                    name,
                    binders: self.field_binders(&variant),
                    ..Signature::default()
                };
            }
            let types = variant.fields.iter().map(|(_, ty)| self.names.ty(ty)).collect();
            Signature::new(name, Vec::new(), Term::arrow(types, self.data_type(id)))
                .documented(&doc)
        };
        let constructors =
            self.declared_variants(id).into_iter().zip(&self.calculus[id].constructors);
        (self.data_signature(id), constructors.map(constructor).collect())
    }

    /// Those of a struct that is recursive, and so no `Record`.
    fn projections(&self, id: DataId) -> Vec<Sentence> {
        let variants = self.variants(id);
        let Some(only) = variants.first() else { return Vec::new() };
        let project = |(projection, (field, ty)): (&String, &(String, &Type))| {
            let binders = vec![Binder::new("a'", self.data_type(id))];
            let body = Term::matching(vec![Term::name("a'")], vec![only.arm(Term::name(field))]);
            Sentence::definition(Signature::new(projection, binders, self.names.ty(ty)), body)
        };
        self.names.fields(id).iter().zip(&only.fields).map(project).collect()
    }
}
