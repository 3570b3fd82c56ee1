//! A legal Coq name for everything in a calculus. Coq has one namespace where the DSL has several.
//!
//! No name made here holds a `'`, so generated proofs use primed names for what they introduce.

use obligato_core::induction::{Case, Origin};
use obligato_core::ir::{
    Calculus, Ctor, DataId, DataOrigin, FnId, FnOrigin, Item, JudgmentId, LemmaId, Type,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

/// Coq's keywords, the constructors that would capture a variable in a pattern, and all that
/// generated text refers to.
const RESERVED: &str = include_str!("reserved.txt");

/// What Coq, or we, define beside an item.
const OF_ABSTRACT: &[&str] = &["_countable", "_inhabitant"];
const OF_DATA: &[&str] = &[
    "_ind",
    "_rec",
    "_rect",
    "_sind",
    "_strong_ind",
    "_code",
    "_code_injective",
    "_countable",
    "_finite",
    "_eq_dec",
    "_values",
    "_position",
    "_numbered",
    "_listed",
];
const OF_FUNCTION: &[&str] = &["_with", "_equation", "_fuel"];
const OF_SUBSTITUTION: &[&str] =
    &["_with", "_by_size", "_untouched", "_nil", "_closed", "_not_free", "_same", "_hit"];
const OF_JUDGMENT: &[&str] = &["_ind", "_rec", "_rect", "_sind", "_strong_ind"];
const OF_LEMMA: &[&str] = &["_by_induction", "_refuted"];

#[derive(Default)]
pub struct Names {
    taken: FxHashSet<String>,
    /// The logical path of the folder.
    pub library: String,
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
    pub fn new(calculus: &Calculus, cases: &[Vec<Case>], widest_each: usize) -> Self {
        let taken = RESERVED.split_whitespace().map(str::to_owned).collect();
        let mut names = Names { taken, ..Names::default() };
        names.library = names.local(&calculus.info.name, |_| false);
        for width in 3..=widest_each {
            names.claim(&format!("Forall{width}"), &["_nil", "_cons", "_weaken", "_ind", "_sind"]);
        }
        names.name_types(calculus);
        names.name_constructors(calculus);
        names.name_functions(calculus);
        for (judgment, name) in calculus.judgments.iter().zip(names.judgments.clone()) {
            let rule = |it: &obligato_core::ir::Rule| format!("{name}_{}", it.info.name);
            let rules = judgment
                .rules()
                .unwrap_or_default()
                .iter()
                .map(|it| names.claim(&rule(it), &[]))
                .collect();
            names.rules.push(rules);
        }
        for id in calculus.lemma_ids() {
            let name = names.claim(&calculus.lemma_path(id).replace("::", "_"), OF_LEMMA);
            names.lemmas.push(name);
        }
        for (cases, lemma) in cases.iter().zip(names.lemmas.clone()) {
            let name = |case: &Case| match case.origin {
                Origin::Whole => lemma.clone(),
                _ => names.claim(&format!("{lemma}_{}", case.name), &[]),
            };
            let cases = cases.iter().map(name).collect();
            names.cases.push(cases);
        }
        names
    }

    fn name_types(&mut self, calculus: &Calculus) {
        self.atoms = calculus.atoms.iter().map(|it| self.claim(&it.name, &[])).collect();
        self.abstracts =
            calculus.abstracts.iter().map(|it| self.claim(&it.name, OF_ABSTRACT)).collect();
        self.datas = calculus.datas.iter().map(|it| self.claim(&it.info.name, OF_DATA)).collect();
        for item in &calculus.outline {
            if let Item::Alias(info, ty) = item {
                let name = self.claim(&info.name, &[]);
                self.aliases.push((name, ty.clone()));
            }
        }
    }

    /// A constructor has its type's name before it if another could be meant.
    fn name_constructors(&mut self, calculus: &Calculus) {
        let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
        for data in &calculus.datas {
            if matches!(data.origin, DataOrigin::Enum | DataOrigin::Algebra(_)) {
                data.constructors
                    .iter()
                    .for_each(|it| *uses.entry(&it.info.name).or_default() += 1);
            }
        }
        for data in &calculus.datas {
            let owner = &data.info.name;
            let mut constructors = Vec::new();
            for constructor in &data.constructors {
                let name = constructor.info.name.as_str();
                // A definition cannot start with `Eval`.
                let is_clear =
                    uses.get(name) == Some(&1) && !self.taken.contains(name) && name != "Eval";
                let wanted = match data.origin {
                    DataOrigin::Struct => format!("Make_{owner}"),
                    DataOrigin::Enum | DataOrigin::Algebra(_) if is_clear => name.to_owned(),
                    _ => format!("{owner}_{name}"),
                };
                constructors.push(self.claim(&wanted, &[]));
            }
            self.constructors.push(constructors);
        }
    }

    /// What the author wrote chooses first. Loops and list operations are printed in place.
    fn name_functions(&mut self, calculus: &Calculus) {
        self.functions = vec![String::new(); calculus.functions.len()];
        for (index, function) in calculus.functions.iter().enumerate() {
            if matches!(function.origin, FnOrigin::Written) {
                self.functions[index] = self.claim(&function.info.name, OF_FUNCTION);
            }
        }
        self.judgments =
            calculus.judgments.iter().map(|it| self.claim(&it.info.name, OF_JUDGMENT)).collect();
        for data in &calculus.datas {
            let struct_only =
                data.constructors.iter().filter(|_| data.origin == DataOrigin::Struct);
            let fields = struct_only.flat_map(|it| &it.fields).enumerate().map(|(index, field)| {
                let field = field.name.clone().unwrap_or_else(|| index.to_string());
                self.claim(&format!("{}_{field}", data.info.name), &[])
            });
            let fields = fields.collect();
            self.fields.push(fields);
        }
        for (index, function) in calculus.functions.iter().enumerate() {
            self.functions[index] = match function.origin {
                FnOrigin::Written | FnOrigin::Loop(_) | FnOrigin::List(_) => continue,
                FnOrigin::Field(data, field) => self.fields(data)[field].clone(),
                FnOrigin::Subst(_) => self.claim(&function.info.name, OF_SUBSTITUTION),
                _ => self.claim(&function.info.name, OF_FUNCTION),
            };
        }
    }

    /// Takes a global name near `wanted`, and that with each of `suffixes`.
    pub fn claim(&mut self, wanted: &str, suffixes: &[&str]) -> String {
        let clashes =
            |name: &str| suffixes.iter().any(|it| self.taken.contains(&format!("{name}{it}")));
        let name = self.local(wanted, clashes);
        self.taken.extend(suffixes.iter().map(|suffix| format!("{name}{suffix}")));
        self.taken.insert(name.clone());
        name
    }

    /// A name near `wanted` that is no global's, and that `is_used` does not object to.
    pub fn local(&self, wanted: &str, is_used: impl Fn(&str) -> bool) -> String {
        let mut name = spelled(wanted);
        while self.taken.contains(&name) {
            name.push('_');
        }
        let (stem, mut number) = (name.len(), 0);
        while self.taken.contains(&name) || is_used(&name) {
            name.truncate(stem);
            name += &number.to_string();
            number += 1;
        }
        name
    }

    pub fn data(&self, id: DataId) -> &str {
        &self.datas[id.index()]
    }

    pub fn fields(&self, id: DataId) -> &[String] {
        &self.fields[id.index()]
    }

    pub fn constructor(&self, ctor: Ctor) -> &str {
        match ctor {
            Ctor::False => "false",
            Ctor::True => "true",
            Ctor::Zero => "0",
            Ctor::Succ => "S",
            Ctor::None => "None",
            Ctor::Some => "Some",
            Ctor::Nil => "[]",
            Ctor::Cons => "cons",
            Ctor::Tuple => "pair",
            Ctor::Data(data, index) => &self.constructors[data.index()][index as usize],
        }
    }

    pub fn function(&self, id: FnId) -> &str {
        &self.functions[id.index()]
    }

    pub fn judgment(&self, id: JudgmentId) -> &str {
        &self.judgments[id.index()]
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

/// Keeps the letters that every Coq knows, and writes any other by its code point. The three
/// capitals and `λ` are left out since `Utf8` makes keywords of them.
fn spelled(name: &str) -> String {
    let mut spelled = String::new();
    for letter in name.chars() {
        let is_known = match letter {
            '×' | '÷' | 'λ' | 'Π' | 'Σ' | '\u{3a2}' => false,
            'À'..='ÿ' | 'Α'..='Ω' | 'α'..='ω' | 'А'..='я' | '_' => true,
            _ => letter.is_ascii_alphanumeric(),
        };
        if is_known {
            spelled.push(letter);
        } else {
            let _ = write!(spelled, "u{:04X}", u32::from(letter));
        }
    }
    if spelled.is_empty() || spelled.starts_with(|first: char| first.is_ascii_digit()) {
        spelled.insert(0, 'x');
    }
    spelled
}
