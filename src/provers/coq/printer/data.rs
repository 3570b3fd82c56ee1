//! Declared types, with what makes each countable and a strong induction principle.

use super::Printer;
use super::expr::literal;
use super::formula::{for_all, implication};
use super::term::{Term, bullets, comment, filled, hang, indent, proof, words};
use askama::Template;
use obligato_core::ir::{Constructor, Ctor, DataId, DataOrigin, Type};

#[derive(Template)]
#[template(path = "coq/enumeration.v", escape = "none")]
struct Enumeration<'a> {
    name: &'a str,
    values: String,
    positions: String,
}

/// How a predicate or a function is carried through the built-in types around a declared one.
struct Lifting {
    list: &'static str,
    option: &'static str,
    pair: &'static str,
    /// For a type that holds none of the group.
    other: &'static str,
}

const CODE: Lifting =
    Lifting { list: "list_code", option: "option_code", pair: "pair_code", other: "encode" };
const MOTIVE: Lifting =
    Lifting { list: "Forall", option: "if_some", pair: "both_parts", other: "(fun _ => True)" };
const RECURSION: Lifting = Lifting {
    list: "every_member",
    option: "every_option",
    pair: "every_pair",
    other: "nothing_about",
};

/// A constructor, with a variable for each field.
struct Built<'a> {
    name: &'a str,
    fields: Vec<(Term, &'a Type)>,
    term: Term,
}

impl Printer<'_> {
    /// Every type, then what makes each countable, unless a set or a map needs that sooner.
    pub fn types(&self) -> Vec<String> {
        let (mut items, mut instances) = (Vec::new(), Vec::new());
        for group in &self.calculus.data_groups {
            if self.field_types(group).any(has_collection) {
                items.append(&mut instances);
            }
            let is_recursive = self.is_recursive(group);
            items.push(match group[..] {
                [id] if !is_recursive && self.calculus[id].origin == DataOrigin::Struct => {
                    self.record(id)
                }
                _ => self.inductive(group),
            });
            items
                .extend(group.iter().filter(|_| is_recursive).flat_map(|id| self.projections(*id)));
            instances.extend(self.instances(group));
        }
        items.extend(
            (!instances.is_empty()).then(|| comment("* Decidable equality").trim_end().to_owned()),
        );
        items.append(&mut instances);
        items
    }

    fn field_types(&self, group: &[DataId]) -> impl Iterator<Item = &Type> {
        let constructors = group.iter().flat_map(|id| &self.calculus[*id].constructors);
        constructors.flat_map(|it| &it.fields).map(|field| &field.ty)
    }

    fn is_recursive(&self, group: &[DataId]) -> bool {
        self.field_types(group).any(|ty| mentions(ty, group))
    }

    fn instances(&self, group: &[DataId]) -> Vec<String> {
        let mut items = Vec::new();
        if self.field_types(group).next().is_none() {
            items.extend(group.iter().map(|id| self.enumeration(*id)));
        } else {
            items.push(self.countable(group, self.is_recursive(group)));
            let finite =
                group.iter().filter(|id| self.calculus.cardinality(&Type::Data(**id)).is_some());
            items.extend(finite.map(|id| self.finite(*id)));
        }
        for name in group.iter().map(|id| self.names.data(*id)) {
            items.push(format!("Definition {name}_eq_dec : forall a' b' : {name}, {{a' = b'}} + {{a' <> b'}} := eq_dec."));
        }
        items
    }

    fn built(&self, id: DataId) -> Vec<Built<'_>> {
        let constructors = self.calculus[id].constructors.iter().zip(0..);
        let built = constructors.map(|(constructor, index)| {
            let mut scope = self.scope(&[]);
            let fields = constructor.fields.iter().enumerate().map(|(at, field)| {
                (
                    Term::atom(
                        scope.fresh(&field.name.clone().unwrap_or_else(|| format!("x{at}"))),
                    ),
                    &field.ty,
                )
            });
            let (name, fields): (_, Vec<_>) =
                (self.names.constructor(Ctor::Data(id, index)), fields.collect());
            Built { name, term: Term::apply(name, fields.iter().map(|(field, _)| field)), fields }
        });
        built.collect()
    }

    fn field_binders(&self, built: &Built) -> String {
        self.names.binders(built.fields.iter().map(|(field, ty)| (field.text.clone(), *ty)))
    }

    fn record(&self, id: DataId) -> String {
        let data = &self.calculus[id];
        let fields = self.names.fields(id).iter().zip(&data.constructors[0].fields);
        let fields: Vec<String> =
            fields.map(|(name, it)| format!("\n  {name} : {}", self.names.ty(&it.ty))).collect();
        let (name, make) = (self.names.data(id), self.names.constructor(Ctor::Data(id, 0)));
        format!(
            "{}Record {name} : Type := {make} {{{}\n}}.",
            comment(&data.info.doc),
            fields.join(";")
        )
    }

    fn inductive(&self, group: &[DataId]) -> String {
        let declare = |(index, id): (usize, &DataId)| {
            let (data, name) = (&self.calculus[*id], self.names.data(*id));
            let constructor = |(built, declared): (Built, &Constructor)| {
                let fields = match declared.fields.first().is_some_and(|it| it.name.is_some()) {
                    true => self.field_binders(&built),
                    false if built.fields.is_empty() => String::new(),
                    false => format!(
                        ": {} {name}",
                        words(
                            built.fields.iter().map(|(_, ty)| format!("{} ->", self.names.ty(ty)))
                        )
                    ),
                };
                format!("\n{}| {}", comment(&declared.info.doc), words([built.name, &fields]))
            };
            let constructors: String =
                self.built(*id).into_iter().zip(&data.constructors).map(constructor).collect();
            let keyword = if index == 0 { "Inductive" } else { "with" };
            format!(
                "{}{keyword} {name} : Type :={}",
                comment(&data.info.doc),
                indent(&constructors)
            )
        };
        group.iter().enumerate().map(declare).collect::<Vec<_>>().join("\n\n") + "."
    }

    /// Those of a struct that is recursive, and so no `Record`.
    fn projections(&self, id: DataId) -> Vec<String> {
        let (name, built) = (self.names.data(id), self.built(id));
        let project = |(projection, (field, ty)): (&String, &(Term, &Type))| {
            let heading =
                format!("Definition {projection} (a' : {name}) : {} :=", self.names.ty(ty));
            hang(&heading, &format!("match a' with {} => {field} end.", built[0].term))
        };
        self.names.fields(id).iter().zip(&built[0].fields).map(project).collect()
    }

    fn enumeration(&self, id: DataId) -> String {
        let built = self.built(id);
        let values = filled(built.iter().map(|it| it.name.to_owned()), ";");
        let positions =
            filled(built.iter().enumerate().map(|(at, it)| format!("| {} => {at}", it.name)), "");
        Enumeration { name: self.names.data(id), values, positions }.to_string()
    }

    /// `{own}(each declared type)`, carried through `ty`.
    fn lifted(
        &self,
        ty: &Type,
        group: &[DataId],
        lifting: &Lifting,
        own: &dyn Fn(&str) -> String,
    ) -> Term {
        let inner = |ty: &Type| self.lifted(ty, group, lifting, own);
        match ty {
            _ if !mentions(ty, group) => Term::atom(lifting.other),
            Type::List(member) => Term::apply(lifting.list, [&inner(member)]),
            Type::Option(member) => Term::apply(lifting.option, [&inner(member)]),
            Type::Tuple(parts) => {
                let pair = |front: Term, last: Term| Term::apply(lifting.pair, [&front, &last]);
                parts.iter().map(inner).reduce(pair).unwrap_or(Term::atom(lifting.other))
            }
            _ => Term::atom(own(&self.names.ty(ty).text)),
        }
    }

    fn countable(&self, group: &[DataId], is_recursive: bool) -> String {
        let code = |id: &DataId| {
            let arm = |(tag, built): (usize, &Built)| {
                let code = |(field, ty): &(Term, &Type)| {
                    Term::apply(
                        &self.lifted(ty, group, &CODE, &|name| format!("{name}_code")).text,
                        [field],
                    )
                };
                let fields = literal(&built.fields.iter().map(code).collect::<Vec<_>>());
                format!(
                    "\n{}",
                    hang(&format!("| {} =>", built.term), &format!("tagged {tag} {fields}"))
                )
            };
            let arms: String = self.built(*id).iter().enumerate().map(arm).collect();
            let name = self.names.data(*id);
            format!("{name}_code (a' : {name}) : code :=\n  match a' with{}\n  end", indent(&arms))
        };
        let (define, prove, on) = if is_recursive {
            ("Fixpoint", "Fixpoint", " {struct a'}")
        } else {
            ("Definition", "Lemma", "")
        };
        let names = || group.iter().map(|id| self.names.data(*id));
        let codes: Vec<String> = group.iter().map(code).collect();
        let injective = |name: &str| {
            format!("{name}_code_injective (a' : {name}){on} : injective_at {name}_code a'")
        };
        let instance = |name: &str| {
            format!(
                "#[export] Instance {name}_countable : Countable {name} :=\n  {{| encode := {name}_code; encode_injective := {name}_code_injective |}}."
            )
        };
        format!(
            "{define} {}.\n\n{prove} {}.\nProof. all: injective_code a'. Qed.\n\n{}",
            codes.join("\nwith "),
            names().map(injective).collect::<Vec<_>>().join("\nwith "),
            names().map(instance).collect::<Vec<_>>().join("\n"),
        )
    }

    fn finite(&self, id: DataId) -> String {
        let (name, built) = (self.names.data(id), self.built(id));
        let values = |built: &Built| {
            let around = |inner: String, (field, _): &(Term, &Type)| {
                format!("flat_map (fun {field} => {inner}) every_value")
            };
            built.fields.iter().rfold(format!("[{}]", built.term), around) + " ++\n"
        };
        let listed = |(at, built): (usize, &Built)| {
            let fields: String =
                built.fields.iter().map(|(it, _)| format!(" apply (listed_by _ {it}).")).collect();
            format!("do {at} (apply in_or_app; right). apply in_or_app; left.{fields} now left.")
        };
        let patterns: Vec<String> =
            built.iter().map(|it| words(it.fields.iter().map(|(field, _)| &field.text))).collect();
        let script = format!(
            "unfold {name}_values. intros [{}].{}",
            patterns.join(" | "),
            bullets(0, built.iter().enumerate().map(listed))
        );
        format!(
            "Definition {name}_values : list {name} :=\n  {}[].\n\nLemma {name}_listed : forall a', In a' {name}_values.\n{}\n\n#[export] Instance {name}_finite : Finite {name} := {{| every_value_listed := {name}_listed |}}.",
            indent(&built.iter().map(values).collect::<String>()),
            proof(&script),
        )
    }

    /// With a hypothesis for every part, in lists, options and tuples too. `None` if Coq's own
    /// principle has them all.
    pub fn strong_induction(&self, group: &[DataId]) -> Option<String> {
        if group.len() == 1
            && self.field_types(group).all(|ty| matches!(ty, Type::Data(_)) || !mentions(ty, group))
        {
            return None;
        }
        let (mut motives, mut steps, mut fixpoints) = (String::new(), String::new(), Vec::new());
        for id in group {
            let (name, mut arms) = (self.names.data(*id), String::new());
            motives += &format!("\nVariable P'{name} : {name} -> Prop.");
            for built in self.built(*id) {
                let parts = |lifting: &Lifting, own: &dyn Fn(&str) -> String| -> Vec<Term> {
                    let recursive = built.fields.iter().filter(|(_, ty)| mentions(ty, group));
                    recursive
                        .map(|(field, ty)| {
                            Term::apply(&self.lifted(ty, group, lifting, own).text, [field])
                        })
                        .collect()
                };
                let conclusion = Term::apply(&format!("P'{name}"), [&built.term]);
                let step = implication(parts(&MOTIVE, &|name| format!("P'{name}")), conclusion);
                let step = for_all(&self.field_binders(&built), step);
                steps += &format!(
                    "\n{}.",
                    hang(&format!("Hypothesis case'{} :", built.name), &step.text)
                );
                let proofs = parts(&RECURSION, &|name| format!("{name}_strong_ind"));
                let arguments = built.fields.iter().map(|(field, _)| field).chain(&proofs);
                let body = Term::apply(&format!("case'{}", built.name), arguments);
                arms += &format!("\n{}", hang(&format!("| {} =>", built.term), &body.text));
            }
            fixpoints.push(format!(
                "{name}_strong_ind (a' : {name}) {{struct a'}} : P'{name} a' :=\n  match a' return P'{name} a' with{}\n  end",
                indent(&arms)
            ));
        }
        let body = format!("{motives}{steps}\nFixpoint {}.", fixpoints.join("\nwith "));
        Some(format!("Section Induction.{}\nEnd Induction.", indent(&body)))
    }
}

fn mentions(ty: &Type, group: &[DataId]) -> bool {
    matches!(ty, Type::Data(id) if group.contains(id))
        || ty.arguments().into_iter().any(|it| mentions(it, group))
}

fn has_collection(ty: &Type) -> bool {
    matches!(ty, Type::Set(_) | Type::Map(..)) || ty.arguments().into_iter().any(has_collection)
}
