//! Grammars, functions and judgments.

use super::{Builder, anchors, entry, joined};
use crate::doc::page::{Block, Entry, Judgment, Row, Rows, Rule};
use crate::doc::prose::Prose;
use obligato_core::ir::{
    Body, Calculus, Constructor, ContextId, Ctor, DataId, DataOrigin, Field, FnId, Info,
    JudgmentId, Shape, SubsetId, Type,
};
use obligato_core::typeset::{self, Inference, Phrase, Role, Style, Target};

fn grammar(name: &str, rows: Vec<Row>) -> Block {
    Block::Rows(Rows { key: Some(("grammar", name.to_owned())), rows })
}

/// `name ::= first | second | …`, a row for each.
fn alternatives(name: Phrase, mut rows: Vec<Row>) -> Vec<Row> {
    rows.iter_mut().for_each(|row| row.sign = "|");
    if let Some(first) = rows.first_mut() {
        (first.left, first.sign) = (name, "::=");
    }
    rows
}

impl Rule {
    pub(super) fn new(inference: Inference, key: String, anchor: String, doc: Prose) -> Self {
        let Inference { name, guards, mut premises, conclusion, .. } = inference;
        premises.extend(guards);
        Self { name, key, anchor, doc, premises, conclusion }
    }
}

impl Builder<'_> {
    /// A type with no constructors.
    pub(super) fn opaque(&self, kind: &'static str, target: Target, info: &Info) -> Entry {
        let meaning = match target {
            Target::Atom(_) => "infinitely many names",
            _ => "any type that has a value",
        };
        let left = self.setter(&[]).sort(target, &info.name);
        let row = Row { left, note: Prose::say(meaning), ..Row::default() };
        entry(kind, info, self.anchor(target), vec![grammar(&info.name, vec![row])])
    }

    pub(super) fn alias(&self, info: &Info, ty: &Type) -> Entry {
        let (left, right) =
            (Phrase::token(Role::Sort, &info.name), self.setter(&[]).spelled_out(ty));
        let row = Row { left, sign: "=", right, ..Row::default() };
        entry("type", info, format!("type-{}", info.name), vec![grammar(&info.name, vec![row])])
    }

    pub(super) fn data(&self, id: DataId) -> Entry {
        let (data, ty, setter) = (&self.calculus[id], Type::Data(id), self.setter(&[]));
        let is_enum = data.origin == DataOrigin::Enum;
        let row = |(index, constructor): (usize, &Constructor)| {
            let ctor = Ctor::Data(id, index as u32);
            let name = format!("{}::{}", data.info.name, constructor.info.name);
            Row {
                right: setter.production(ctor, &ty),
                note: remark(self.calculus, constructor, is_enum),
                defines: is_enum.then(|| (self.anchor(Target::Constructor(ctor)), name)),
                ..Row::default()
            }
        };
        let rows =
            alternatives(setter.ty(&ty), data.constructors.iter().enumerate().map(row).collect());
        entry(
            "type",
            &data.info,
            self.anchor(Target::Data(id)),
            vec![grammar(&data.info.name, rows)],
        )
    }

    pub(super) fn subset(&self, id: SubsetId) -> Entry {
        let subset = &self.calculus[id];
        self.shapes("subset", Target::Subset(id), &subset.info, &subset.alternatives, &subset.base)
    }

    pub(super) fn context(&self, id: ContextId) -> Entry {
        let context = &self.calculus[id];
        self.shapes(
            "context",
            Target::Context(id),
            &context.info,
            &context.alternatives,
            &context.root,
        )
    }

    fn shapes(
        &self,
        kind: &'static str,
        target: Target,
        info: &Info,
        shapes: &[Shape],
        ty: &Type,
    ) -> Entry {
        let setter = self.setter(&[]);
        let row = |shape| Row { right: setter.shape(shape, ty), ..Row::default() };
        let rows = alternatives(setter.sort(target, &info.name), shapes.iter().map(row).collect());
        let meaning = match target {
            Target::Context(id) => Prose::say("Each ")
                .math(setter.ty(ty))
                .text(" of these forms, with a hole of type ")
                .math(setter.ty(&self.calculus[id].hole)),
            _ => Prose::say("Each ").math(setter.ty(ty)).text(" of these forms"),
        };
        entry(
            kind,
            info,
            self.anchor(target),
            vec![Block::Prose(meaning.text(":")), grammar(&info.name, rows)],
        )
    }

    pub(super) fn function(&self, id: FnId) -> Entry {
        let function = &self.calculus[id];
        let is_abstract = matches!(function.body, Body::Abstract);
        let signature = Row {
            left: Phrase::token(Role::Function, &function.info.name),
            sign: ":",
            right: self.setter(&[]).signature(id),
            note: if is_abstract { Prose::say("any such function") } else { Prose::default() },
            defines: None,
        };
        let mut previous = Phrase::default();
        let equations = typeset::equations(self.calculus, id).into_iter().map(|it| Row {
            left: if std::mem::replace(&mut previous, it.left.clone()) == it.left {
                Phrase::default()
            } else {
                it.left
            },
            sign: "=",
            right: it.right,
            note: if it.condition.0.is_empty() {
                Prose::default()
            } else {
                Prose::default().math(it.condition)
            },
            defines: None,
        });
        let rows = [signature].into_iter().chain(equations).collect();
        let rows = Rows { key: Some(("function", function.info.name.clone())), rows };
        entry(
            "function",
            &function.info,
            self.anchor(Target::Function(id)),
            vec![Block::Rows(rows)],
        )
    }

    pub(super) fn judgment(&self, id: JudgmentId) -> Entry {
        let (judgment, setter) = (&self.calculus[id], self.setter(&[]));
        let name = &judgment.info.name;
        let rules = judgment.rules().unwrap_or_default().iter().enumerate().map(|(index, rule)| {
            Rule::new(
                typeset::rule(self.calculus, Style::Notation, id, rule),
                format!("{name}::{}", rule.info.name),
                anchors::rule(self.calculus, id, index),
                Prose::parse(&rule.info.doc),
            )
        });
        let figure = Judgment {
            name: name.clone(),
            form: setter.judgment_form(id),
            parameters: joined(judgment.parameters.iter().map(|it| setter.declaration(it)), ", "),
            rules: rules.collect(),
        };
        let is_abstract = judgment.is_abstract();
        let kind = if is_abstract { "abstract judgment" } else { "judgment" };
        entry(
            kind,
            &judgment.info,
            self.anchor(Target::Judgment(id)),
            vec![Block::Judgment(figure)],
        )
    }
}

/// What a constructor's notation leaves unsaid: its name and fields, its binders, and its comment.
fn remark(calculus: &Calculus, constructor: &Constructor, is_enum: bool) -> Prose {
    let field = |index: &usize| {
        let Field { name, ty } = &constructor.fields[*index];
        let count = |fields: &[Field]| fields.iter().filter(|it| it.ty == *ty).count();
        let which = match (count(&constructor.fields), count(&constructor.fields[..*index])) {
            (1, _) => String::new(),
            (_, before @ 0..3) => ["first ", "second ", "third "][before].to_owned(),
            (_, before) => format!("{}th ", before + 1),
        };
        let sort = calculus.type_name(ty.element().as_ref().unwrap_or(ty));
        let plural = if ty.element().is_some() { "s" } else { "" };
        name.clone().unwrap_or(format!("the {which}{sort}{plural}"))
    };
    let labels: Vec<&str> = constructor.fields.iter().filter_map(|it| it.name.as_deref()).collect();
    let mut parts = Vec::new();
    if constructor.show.is_some() {
        let labels =
            if labels.is_empty() { String::new() } else { format!(" {{ {} }}", labels.join(", ")) };
        parts.push(Prose::default().code(format!("{}{labels}", constructor.info.name)));
    }
    for binder in &constructor.binders {
        let scope: Vec<String> = binder.scope.iter().map(field).collect();
        parts.push(Prose::say(format!(
            "binds {} in {}",
            field(&binder.field),
            scope.join(" and ")
        )));
    }
    if is_enum && !constructor.info.doc.is_empty() {
        parts.push(Prose::parse(&constructor.info.doc));
    }
    parts.into_iter().reduce(|all, part| all.text(" · ").then(&part)).unwrap_or_default()
}
