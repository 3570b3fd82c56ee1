//! `Definitions.v`: the types, functions and judgments, each after what it uses.

use super::Printer;
use super::hints::Equation;
use crate::provers::common::builtins::is_built_in;
use crate::provers::common::induction::field_types;
use crate::provers::coq::syntax::{Page, Sentence, Signature, Term};
use askama::Template;
use obligato_core::ir::{Body, DataId, FnId, Type};
use rustc_hash::FxHashSet;

#[derive(Template)]
#[template(path = "coq/Definitions.v", escape = "none")]
struct Definitions<'a> {
    doc: Sentence,
    library: &'a str,
    is_nominal: bool,
    atoms: Vec<Sentence>,
    eaches: Vec<Each>,
    sorts: &'a [String],
    types: Page,
    /// The class of the abstract functions and judgments, if anything is abstract.
    operations: Option<Sentence>,
    definitions: Page,
    /// What would be lost at the end of a section.
    afterwards: Page,
    equations: Vec<Equation<'a>>,
    measured: Vec<Equation<'a>>,
}

/// `Forall3` and so on, which the standard library lacks.
#[derive(Template)]
#[template(path = "coq/each.v", escape = "none")]
struct Each {
    width: usize,
}

impl Each {
    /// A variable for each list, with `before` and `after` its number.
    fn all(&self, before: &str, after: &str) -> String {
        (0..self.width).map(|at| format!("{before}{at}{after}")).collect::<Vec<_>>().join(" ")
    }
}

impl Printer<'_> {
    pub fn definitions(&self) -> String {
        let (calculus, names) = (&*self.calculus, &self.names);
        let atoms = calculus.atom_ids().zip(&names.atoms).map(|(id, name)| {
            let ty = match calculus.is_alpha(id) {
                true => Term::apply("Nominal.name", [names.sort(id)]),
                false => Term::name("atom"),
            };
            let abbreviation = Sentence::Abbreviation(name.clone(), ty);
            Sentence::Lines(vec![Sentence::Comment(calculus[id].doc.clone()), abbreviation])
        });
        let (counts, others): (Vec<_>, Vec<_>) =
            calculus.function_groups.iter().partition(|it| self.is_count(it[0]));
        let mut renaming: Page = counts.into_iter().flat_map(|it| self.functions(it)).collect();
        renaming.append(self.actions());
        let functions = others.into_iter().flat_map(|it| self.functions(it));
        let judgments = calculus.judgment_groups.iter().flat_map(|it| self.judgments(it));
        let on_types = calculus.data_groups.iter().filter_map(|it| self.induction_on_types(it));
        let on_rules = calculus.judgment_groups.iter().filter_map(|it| self.induction_on_rules(it));
        let alias = |(name, ty): &(String, Type)| {
            Sentence::Abbreviation(name.clone(), names.ty(ty).in_scope("type"))
        };
        let mut definitions = Page::default();
        definitions.titled("Renaming and substitution", renaming);
        definitions.titled("Functions", functions.collect());
        definitions.titled("Judgments", judgments.collect());
        definitions.titled("Induction principles", on_types.chain(on_rules).collect());
        let mut afterwards: Page = names.aliases.iter().map(alias).collect();
        afterwards.titled("Notations", self.notations().into_iter().collect());
        afterwards.extend(self.hints());
        let file = Definitions {
            doc: Sentence::Comment(calculus.info.doc.clone()),
            library: &names.library,
            is_nominal: self.features.alpha,
            atoms: atoms.collect(),
            eaches: (3..=self.widest_each).map(|width| Each { width }).collect(),
            sorts: &names.abstracts,
            types: self.types(),
            operations: self.is_abstract().then(|| self.operations()),
            definitions,
            afterwards,
            equations: self.equations(|id| self.has_equation(id)),
            measured: self.equations(|id| self.is_defined(id) && !calculus[id].measure.is_empty()),
        };
        file.to_string()
    }

    /// Whether the development is general in `Sorts` and `Operations`.
    pub fn is_abstract(&self) -> bool {
        !self.calculus.abstracts.is_empty()
            || self.calculus.functions.iter().any(|it| matches!(it.body, Body::Abstract))
            || self.calculus.judgments.iter().any(|it| it.is_abstract())
    }

    /// Every type, then their instances, unless a set or a map needs those sooner.
    fn types(&self) -> Page {
        let (mut page, mut instances) = (Page::default(), Page::default());
        let mut finite = FxHashSet::default();
        let is_declared =
            |group: &&Vec<DataId>| !group.iter().any(|id| is_built_in(&self.calculus[*id]));
        for group in self.calculus.data_groups.iter().filter(is_declared) {
            // The types of a recursive group are not in the set yet, so they never get in.
            let is_finite = field_types(&self.calculus, group).all(|ty| is_finite(ty, &finite));
            finite.extend(group.iter().filter(|_| is_finite));
            if field_types(&self.calculus, group).any(has_collection) {
                page.append(std::mem::take(&mut instances));
            }
            page.extend(self.data(group));
            self.instances(group, is_finite, &mut instances);
        }
        page.titled("Decidable equality", instances);
        page
    }

    fn instances(&self, group: &[DataId], is_finite: bool, page: &mut Page) {
        if field_types(&self.calculus, group).next().is_none() {
            page.extend(group.iter().flat_map(|id| self.enumeration(*id)));
        } else {
            self.countable(group, page);
            page.extend(group.iter().filter(|_| is_finite).flat_map(|id| self.finite(*id)));
        }
        page.extend(group.iter().map(|id| self.decidable_equality(*id)));
    }

    fn operations(&self) -> Sentence {
        let (calculus, names) = (&*self.calculus, &self.names);
        let function = |id: FnId| {
            let ty = names.arrow(calculus[id].parameters(), names.ty(&calculus[id].result));
            Signature::new(names.function(id), Vec::new(), ty).documented(&calculus[id].info.doc)
        };
        let functions =
            calculus.function_ids().filter(|id| matches!(calculus[*id].body, Body::Abstract));
        let judgments = calculus.judgment_ids().filter(|id| calculus[*id].is_abstract());
        let fields = functions.map(function).chain(judgments.map(|id| self.judgment_signature(id)));
        let signature = Signature { name: "Operations".into(), ..Signature::default() };
        let signature = signature.documented("The abstract functions and judgments.");
        Sentence::Class { signature, fields: fields.collect() }
    }
}

/// `declared` are the declared types that are finite.
fn is_finite(ty: &Type, declared: &FxHashSet<DataId>) -> bool {
    match ty {
        Type::Nat | Type::Atom(_) | Type::Abstract(_) | Type::List(_) => false,
        Type::Data(id) => declared.contains(id),
        _ => ty.arguments().into_iter().all(|it| is_finite(it, declared)),
    }
}

fn has_collection(ty: &Type) -> bool {
    matches!(ty, Type::Set(_) | Type::Map(..)) || ty.arguments().into_iter().any(has_collection)
}
