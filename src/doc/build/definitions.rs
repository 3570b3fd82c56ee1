//! Grammars, functions and judgments.

use super::{Builder, anchors, entry, joined};
use crate::doc::label::Label;
use crate::doc::page::{Block, Entry, Judgment, Row, Rows, Rule};
use crate::doc::prose::Prose;
use obligato_core::ir::{
    Body, Calculus, Constructor, ContextId, Ctor, DataId, DataOrigin, Field, FnId, Info, ItemId,
    JudgmentBody, JudgmentId, Shape, SubsetId, Type,
};
use obligato_core::typeset::{self, Equation, Inference, Phrase, Role, Style, Target, Typesetter};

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

/// A row for each equation. A left side that is repeated is shown once.
fn clauses(equations: Vec<Equation>, sign: &'static str) -> impl Iterator<Item = Row> {
    let mut previous = Phrase::default();
    equations.into_iter().map(move |Equation { left, right, condition }| {
        let is_repeated = std::mem::replace(&mut previous, left.clone()) == left;
        let note = if condition.0.is_empty() {
            Prose::default()
        } else {
            Prose::default().math(condition)
        };
        Row {
            left: if is_repeated { Phrase::default() } else { left },
            sign,
            right,
            note,
            defines: None,
        }
    })
}

impl Rule {
    pub(super) fn new(inference: Inference, key: String, anchor: String, doc: Prose) -> Self {
        let Inference { name, guards, mut premises, conclusion, .. } = inference;
        premises.extend(guards);
        Self { label: Label::plain(name), key, anchor, doc, premises, conclusion }
    }
}

impl Builder<'_> {
    /// A type with no constructors.
    pub(super) fn opaque(&self, kind: &'static str, target: Target, info: &Info) -> Entry {
        let meaning = match target {
            Target::Atom(id) if self.calculus.is_alpha(id) => {
                "infinitely many names; terms that differ only in the bound ones are the same"
            }
            Target::Atom(_) => "infinitely many names",
            _ => "any type that has a value",
        };
        let left = self.setter(&[]).sort(target, &info.name);
        let row = Row { left, note: Prose::say(meaning), ..Row::default() };
        entry(kind, info, self.anchor(target), vec![grammar(&info.name, vec![row])])
    }

    pub(super) fn alias(&self, info: &Info, ty: &Type) -> Entry {
        let parameters = self.calculus.generics.aliases.get(&info.name);
        let name = parameters.map_or(info.name.clone(), |it| format!("{}⟨{it}⟩", info.name));
        let (left, right) = (Phrase::token(Role::Sort, &name), self.setter(&[]).spelled_out(ty));
        let row = Row { left, sign: "=", right, ..Row::default() };
        let blocks = vec![grammar(&info.name, vec![row])];
        Entry { name, ..entry("type", info, format!("type-{}", info.name), blocks) }
    }

    pub(super) fn data(&self, id: DataId) -> Entry {
        let written = self.calculus.as_written();
        let (data, ty) = (&written[id], Type::Data(id));
        let setter = Typesetter::new(written, Style::Notation, &[]);
        let is_enum = data.origin == DataOrigin::Enum;
        let row = |(index, constructor): (usize, &Constructor)| {
            let ctor = Ctor::Data(id, index as u32);
            let name = format!("{}::{}", data.info.name, constructor.info.name);
            Row {
                right: setter.production(ctor, &ty),
                note: remark(written, constructor, is_enum),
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
        let equations = clauses(typeset::equations(self.calculus, id), "=");
        let rows = [signature].into_iter().chain(equations).collect();
        let rows = Rows { key: Some(("function", function.info.name.clone())), rows };
        let blocks = [Block::Rows(rows)].into_iter().chain(self.measure(id)).collect();
        entry("function", &function.info, self.anchor(Target::Function(id)), blocks)
    }

    /// Why the recursion of a function ends, if it is not structural as written.
    fn measure(&self, id: FnId) -> Option<Block> {
        let function = &self.calculus[id];
        let (obligation, setter) = (function.decreases?, self.setter(&function.variables));
        let numbers = joined(function.measure.iter().map(|it| setter.expr(it)), ", ");
        let order = if function.measure.len() > 1 { ", in lexicographic order" } else { "" };
        let lead = Prose::say("Each recursive call must decrease ")
            .math(numbers)
            .text(format!("{order}: see "));
        Some(Block::Prose(self.cite(lead, obligation).text(".")))
    }

    /// The clauses of a predicate.
    fn definition(&self, id: JudgmentId) -> Block {
        let rows = clauses(typeset::definition(self.calculus, id), "⇔").collect();
        Block::Rows(Rows { key: Some(("function", self.calculus[id].info.name.clone())), rows })
    }

    pub(super) fn judgment(&self, id: JudgmentId) -> Entry {
        let (judgment, setter) = (&self.calculus[id], self.setter(&[]));
        let name = &judgment.info.name;
        let rules = judgment.rules().unwrap_or_default().iter().enumerate().map(|(index, rule)| {
            let figure = Rule::new(
                typeset::rule(self.calculus, Style::Notation, id, rule),
                format!("{name}::{}", rule.info.name),
                anchors::rule(self.calculus, id, index),
                Prose::parse(&rule.info.doc),
            );
            Rule { label: Label::of(rule), ..figure }
        });
        let figure = Judgment {
            name: name.clone(),
            form: setter.judgment_form(id),
            parameters: joined(
                setter.declarations(ItemId::Judgment(id), &judgment.parameters),
                ", ",
            ),
            rules: rules.collect(),
        };
        let mut blocks = vec![Block::Judgment(figure)];
        blocks.extend(judgment.definition().map(|_| self.definition(id)));
        let kind = match judgment.body {
            JudgmentBody::Rules(_) => "judgment",
            JudgmentBody::Defined(_) => "predicate",
            JudgmentBody::Abstract => "abstract judgment",
        };
        entry(kind, &judgment.info, self.anchor(Target::Judgment(id)), blocks)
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
        let sort = calculus.written_type(ty.element().as_ref().unwrap_or(ty));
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
        let (ty, atom) = (&constructor.fields[binder.field].ty, Type::Atom(binder.atom));
        let within = match *ty == atom || *ty == atom.list() {
            true => String::new(),
            false => format!("each {} of ", calculus.type_name(&atom)),
        };
        let bound = field(&binder.field);
        parts.push(Prose::say(format!("binds {within}{bound} in {}", scope.join(" and "))));
    }
    if is_enum && !constructor.info.doc.is_empty() {
        parts.push(Prose::parse(&constructor.info.doc));
    }
    parts.into_iter().reduce(|all, part| all.text(" · ").then(&part)).unwrap_or_default()
}
