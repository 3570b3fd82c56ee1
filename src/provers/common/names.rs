//! A name for everything in a calculus, in a prover that has one namespace where the DSL has
//! several. People's proofs use these names, so the order in which items choose must not change.

use super::builtins::{self, is_built_in};
use super::namespace::Namespace;
use super::recursion::Member;
use obligato_core::induction::{Case, Origin};
use obligato_core::ir::{
    Calculus, DataId, DataOrigin, FnId, FnOrigin, Info, Item, Judgment, JudgmentId, LemmaId, Type,
};
use rustc_hash::FxHashMap;
use std::iter::zip;

/// What a prover asks of the names. Each `of_…` lists the suffixes of what it defines beside such
/// an item.
pub struct Conventions<'a> {
    pub of_abstract: &'a [&'a str],
    pub of_data: &'a [&'a str],
    pub of_function: &'a [&'a str],
    pub of_substitution: &'a [&'a str],
    pub of_judgment: &'a [&'a str],
    pub of_lemma: &'a [&'a str],
    /// A constructor with one of these names gets its type's name before it.
    pub no_constructors: &'a [&'a str],
    /// What generated text refers to after the definitions and before the lemmas. No definition
    /// may hide one of these, but a lemma or a variable may.
    pub no_definitions: &'a [&'a str],
}

pub struct Names {
    pub globals: Namespace,
    pub atoms: Vec<String>,
    pub abstracts: Vec<String>,
    pub aliases: Vec<(String, Type)>,
    datas: Vec<String>,
    constructors: Vec<Vec<String>>,
    /// For a struct, the function that reads each field.
    fields: Vec<Vec<String>>,
    functions: Vec<String>,
    judgments: Vec<String>,
    rules: Vec<Vec<String>>,
    lemmas: Vec<String>,
    cases: Vec<Vec<String>>,
}

impl Names {
    /// `cases` are those of each lemma, and `globals` holds the reserved words.
    pub fn new(
        calculus: &Calculus,
        cases: &[Vec<Case>],
        globals: Namespace,
        conventions: &Conventions,
    ) -> Self {
        let mut chooser = Chooser { calculus, globals, conventions };
        let Types { atoms, abstracts, datas, aliases, constructors } = chooser.types();
        // What the author wrote chooses before what is derived.
        let mut functions = chooser.written_functions();
        let judgments = calculus.judgments.iter();
        let beside = |it: &Judgment| match it.definition() {
            Some(_) => conventions.of_function,
            None => conventions.of_judgment,
        };
        let judgments: Vec<String> =
            judgments.map(|it| chooser.define(&it.info.name, beside(it))).collect();
        let fields = chooser.fields();
        chooser.derived_functions(&fields, &mut functions);
        let rules = chooser.rules(&judgments);
        let mut globals = chooser.globals;
        let lemma = |id| calculus.lemma_path(id).replace("::", "_");
        let lemmas: Vec<String> = calculus
            .lemma_ids()
            .map(|id| globals.claim(&lemma(id), conventions.of_lemma))
            .collect();
        let name_cases = |(cases, lemma): (&Vec<Case>, &String)| {
            let name = |case: &Case| match case.origin {
                Origin::Whole => lemma.clone(),
                _ => globals.claim(&format!("{lemma}_{}", case.name), &[]),
            };
            cases.iter().map(name).collect()
        };
        let cases = cases.iter().zip(&lemmas).map(name_cases).collect();
        Names {
            globals,
            atoms,
            abstracts,
            aliases,
            datas,
            constructors,
            fields,
            functions,
            judgments,
            rules,
            lemmas,
            cases,
        }
    }

    /// Gives a built-in type, and each of its constructors, the prover's own name for it.
    pub fn set_built_in(&mut self, id: DataId, name: &str, constructors: &[&str]) {
        self.datas[id.index()] = name.to_owned();
        self.constructors[id.index()] = constructors.iter().map(|it| (*it).to_owned()).collect();
    }

    /// With an empty `name`, the function is one that is printed in place.
    pub fn set_function(&mut self, id: FnId, name: String) {
        self.functions[id.index()] = name;
    }

    pub fn set_constructor(&mut self, id: DataId, index: usize, name: String) {
        self.constructors[id.index()][index] = name;
    }

    pub fn data(&self, id: DataId) -> &str {
        &self.datas[id.index()]
    }

    pub fn fields(&self, id: DataId) -> &[String] {
        &self.fields[id.index()]
    }

    pub fn constructors(&self, id: DataId) -> &[String] {
        &self.constructors[id.index()]
    }

    /// Empty for a loop, a list operation or a built-in one, which is printed in place.
    pub fn function(&self, id: FnId) -> &str {
        &self.functions[id.index()]
    }

    pub fn judgment(&self, id: JudgmentId) -> &str {
        &self.judgments[id.index()]
    }

    pub fn member(&self, member: Member) -> &str {
        match member {
            Member::Function(id) => self.function(id),
            Member::Predicate(id) => self.judgment(id),
        }
    }

    pub fn rule(&self, id: JudgmentId, index: usize) -> &str {
        &self.rules[id.index()][index]
    }

    pub fn lemma(&self, id: LemmaId) -> &str {
        &self.lemmas[id.index()]
    }

    pub fn case(&self, id: LemmaId, index: usize) -> &str {
        &self.cases[id.index()][index]
    }
}

/// Names the definitions.
struct Chooser<'a> {
    calculus: &'a Calculus,
    globals: Namespace,
    conventions: &'a Conventions<'a>,
}

struct Types {
    atoms: Vec<String>,
    abstracts: Vec<String>,
    datas: Vec<String>,
    aliases: Vec<(String, Type)>,
    constructors: Vec<Vec<String>>,
}

impl<'a> Chooser<'a> {
    fn define(&mut self, wanted: &str, suffixes: &[&str]) -> String {
        match self.conventions.no_definitions.contains(&wanted) {
            true => self.globals.claim(&format!("{wanted}_"), suffixes),
            false => self.globals.claim(wanted, suffixes),
        }
    }

    /// Those of a base choose before those of its extension, which so renames none of them.
    fn types(&mut self) -> Types {
        let (calculus, conventions) = (self.calculus, self.conventions);
        let alias =
            |item: &'a Item| if let Item::Alias(info, ty) = item { Some((info, ty)) } else { None };
        let aliases: Vec<(&Info, &Type)> = calculus.outline.iter().filter_map(alias).collect();
        let blanks = |count| vec![String::new(); count];
        let mut types = Types {
            atoms: blanks(calculus.atoms.len()),
            abstracts: blanks(calculus.abstracts.len()),
            datas: blanks(calculus.datas.len()),
            aliases: aliases.iter().map(|(_, ty)| (String::new(), (*ty).clone())).collect(),
            constructors: calculus.datas.iter().map(|it| blanks(it.constructors.len())).collect(),
        };
        for generation in 0..=calculus.bases.len() {
            let mut name = |info: &Info, name: &mut String, suffixes| {
                if calculus.generation(info.span) == generation {
                    *name = self.define(&info.name, suffixes);
                }
            };
            zip(&calculus.atoms, &mut types.atoms).for_each(|(it, to)| name(it, to, &[]));
            zip(&calculus.abstracts, &mut types.abstracts)
                .for_each(|(it, to)| name(it, to, conventions.of_abstract));
            let declared =
                zip(&calculus.datas, &mut types.datas).filter(|(it, _)| !is_built_in(it));
            declared.for_each(|(it, to)| name(&it.info, to, conventions.of_data));
            zip(&aliases, &mut types.aliases).for_each(|(it, to)| name(it.0, &mut to.0, &[]));
            self.constructors(generation, &mut types.constructors);
        }
        types
    }

    /// A constructor has its type's name before it if another could be meant.
    fn constructors(&mut self, generation: usize, names: &mut [Vec<String>]) {
        let calculus = self.calculus;
        let is_named =
            |origin: &DataOrigin| matches!(origin, DataOrigin::Enum | DataOrigin::Algebra(_));
        let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
        let named = calculus.datas.iter().filter(|it| is_named(&it.origin));
        for it in named.flat_map(|it| &it.constructors) {
            *uses.entry(&it.info.name).or_default() +=
                usize::from(calculus.generation(it.info.span) <= generation);
        }
        for (data, names) in zip(&calculus.datas, names).filter(|(it, _)| !is_built_in(it)) {
            for (it, chosen) in zip(&data.constructors, names) {
                if calculus.generation(it.info.span) != generation {
                    continue;
                }
                let (owner, name) = (&data.info.name, it.info.name.as_str());
                let is_clear = uses.get(name) == Some(&1)
                    && !self.globals.is_taken(name)
                    && !self.conventions.no_constructors.contains(&name);
                let wanted = match &data.origin {
                    DataOrigin::Struct => format!("Make_{owner}"),
                    origin if is_named(origin) && is_clear => name.to_owned(),
                    _ => format!("{owner}_{name}"),
                };
                *chosen = self.define(&wanted, &[]);
            }
        }
    }

    fn written_functions(&mut self) -> Vec<String> {
        let (calculus, suffixes) = (self.calculus, self.conventions.of_function);
        let name = |id: FnId| match calculus[id].origin {
            FnOrigin::Written => self.define(&calculus[id].info.name, suffixes),
            _ => String::new(),
        };
        calculus.function_ids().map(name).collect()
    }

    fn fields(&mut self) -> Vec<Vec<String>> {
        let mut all = Vec::new();
        for data in &self.calculus.datas {
            let only = data.constructors.iter().filter(|_| data.origin == DataOrigin::Struct);
            let fields = only.flat_map(|it| &it.fields).enumerate().map(|(index, field)| {
                let field = field.name.clone().unwrap_or_else(|| index.to_string());
                self.define(&format!("{}_{field}", data.info.name), &[])
            });
            all.push(fields.collect());
        }
        all
    }

    fn derived_functions(&mut self, fields: &[Vec<String>], names: &mut [String]) {
        let built_in = builtins::operations(self.calculus);
        for (id, name) in
            self.calculus.function_ids().zip(names).filter(|(id, _)| !built_in.contains(id))
        {
            let function = &self.calculus[id];
            let wanted = &function.info.name;
            *name = match function.origin {
                FnOrigin::Written | FnOrigin::Loop(_) | FnOrigin::List(_) => continue,
                FnOrigin::Field(data, field) => fields[data.index()][field].clone(),
                FnOrigin::Subst(_) => self.define(wanted, self.conventions.of_substitution),
                _ => self.define(wanted, self.conventions.of_function),
            };
        }
    }

    fn rules(&mut self, judgments: &[String]) -> Vec<Vec<String>> {
        let mut all = Vec::new();
        for (judgment, name) in self.calculus.judgments.iter().zip(judgments) {
            let rules = judgment.rules().unwrap_or_default().iter();
            all.push(
                rules.map(|it| self.define(&format!("{name}_{}", it.info.name), &[])).collect(),
            );
        }
        all
    }
}
