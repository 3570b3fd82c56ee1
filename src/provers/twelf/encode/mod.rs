//! The core as an LF signature.
//!
//! Every closed object stands for a value, and every value has an object. A value that holds no
//! set or map has exactly one. Sets and maps are written as the insertions that build them, so
//! those are compared by a relation, and every family respects it.

mod equality;
mod expr;
mod formula;
mod function;
mod judgment;
mod matching;
mod primitives;
mod statement;
mod term;
mod types;

pub use judgment::Encoded;
pub use statement::Statement;
pub use term::{Name, Scope, Slot, Term, arrows};

use super::names::{self, Names};
use obligato_core::ir::{AtomId, Calculus, LemmaKind, Type};
use rustc_hash::{FxHashMap, FxHashSet};

/// Words of Twelf, and the constants of the built-in types.
const RESERVED: [&str; 7] = ["type", "bool", "true", "false", "nat", "z", "s"];

/// Writes the declarations of a calculus, each the first time that it is needed.
pub struct Encoder<'a> {
    pub calculus: &'a Calculus,
    names: Names,
    types: FxHashMap<Type, types::Family>,
    /// The names of the types that were written, which have the first choice.
    type_names: FxHashMap<Type, Name>,
    function_names: Vec<Name>,
    judgment_names: Vec<Name>,
    pub lemma_names: Vec<Name>,
    /// The relations that were written on demand.
    provided: FxHashSet<String>,
    atoms: FxHashMap<(AtomId, String), Name>,
    stems: FxHashMap<String, usize>,
    numerals: usize,
    /// How many helper families each name has.
    helpers: FxHashMap<Name, usize>,
    pub rules: Vec<Vec<Encoded>>,
    /// For each judgment, why its family may hold where the judgment does not.
    wider: Vec<Option<String>>,
    /// The families in `judgments` that can still be extended.
    unfrozen: Vec<Name>,
    /// Types and their constructors.
    pub syntax: String,
    /// Functions.
    pub functions: String,
    /// Judgments, and the families that spell out formulas.
    pub judgments: String,
}

impl<'a> Encoder<'a> {
    /// Encodes the types, functions and judgments of `calculus`.
    pub fn new(calculus: &'a Calculus) -> Self {
        let mut names = Names::default();
        for word in RESERVED.into_iter().chain(["void"]) {
            names.claim(word);
        }
        let mut claim = |name: &str| Name::from(names.claim(&names::constant(name)));
        let atoms = calculus.atom_ids().map(Type::Atom);
        let abstracts = calculus.abstract_ids().map(Type::Abstract);
        let datas = calculus.data_groups.iter().flatten().copied().map(Type::Data);
        let declared: Vec<Type> = atoms.chain(abstracts).chain(datas).collect();
        let named = |ty: &Type| (ty.clone(), claim(&calculus.type_name(ty)));
        let type_names: FxHashMap<Type, Name> = declared.iter().map(named).collect();
        let judgment_names = calculus.judgments.iter().map(|it| claim(&it.info.name)).collect();
        let function_names = calculus.functions.iter().map(|it| claim(&it.info.name)).collect();
        let lemma_names = calculus.lemmas.iter().map(|lemma| match lemma.kind {
            LemmaKind::Law(algebra, _) => {
                claim(&format!("{}_{}", calculus[algebra].info.name, lemma.info.name))
            }
            _ => claim(&lemma.info.name),
        });
        let mut encoder = Encoder {
            calculus,
            lemma_names: lemma_names.collect(),
            names,
            types: FxHashMap::default(),
            type_names,
            function_names,
            judgment_names,
            provided: FxHashSet::default(),
            atoms: FxHashMap::default(),
            stems: FxHashMap::default(),
            numerals: 0,
            helpers: FxHashMap::default(),
            rules: vec![Vec::new(); calculus.judgments.len()],
            wider: vec![None; calculus.judgments.len()],
            unfrozen: Vec::new(),
            syntax: "%% No object has this type.\nvoid : type.\n%freeze void.\n\n".to_owned(),
            functions: String::new(),
            judgments: String::new(),
        };
        for ty in [Type::Bool, Type::Nat].iter().chain(&declared) {
            encoder.family(ty);
        }
        calculus.function_groups.iter().for_each(|group| encoder.define_functions(group));
        calculus.judgment_groups.iter().for_each(|group| encoder.define_judgments(group));
        encoder
    }

    /// A name for one more family that serves `owner`.
    fn helper_name(&mut self, owner: &Name) -> Name {
        let count = self.helpers.entry(owner.clone()).or_insert(0);
        *count += 1;
        format!("{owner}-{count}").into()
    }

    /// Whether `relation` is still to be written, which the caller then does.
    fn lacks(&mut self, relation: &str) -> bool {
        self.provided.insert(relation.to_owned())
    }

    /// `name : a -> b -> type.`
    fn kind<'t>(&mut self, name: &str, types: impl IntoIterator<Item = &'t Type>) -> String {
        let arrows: String =
            types.into_iter().map(|ty| format!("{} -> ", self.family(ty))).collect();
        format!("{name} : {arrows}type.\n")
    }
}

/// A family whose totality is to be checked.
pub struct Total {
    pub name: Name,
    /// How many explicit arguments it has.
    pub arity: usize,
    /// The arguments that shrink, in lexicographic order.
    pub measure: Vec<usize>,
}

/// `%worlds` and `%total` for families that may call each other. A family may pass its measure
/// unchanged only to one that is listed before it.
pub fn totality(families: &[Total]) -> String {
    let letter = |family: usize, rank: usize| {
        let letter = (b'A' + (rank % 26) as u8) as char;
        let tick = "'".repeat(rank / 26);
        let number = if families.len() > 1 { (family + 1).to_string() } else { String::new() };
        format!("{letter}{number}{tick}")
    };
    let ranks = families.iter().map(|it| it.measure.len()).min().unwrap_or(0);
    let patterns = |named: usize| {
        let pattern = |(index, family): (usize, &Total)| {
            let argument = |at| match family.measure[..named].iter().position(|it| *it == at) {
                Some(rank) => format!(" {}", letter(index, rank)),
                None => " _".to_owned(),
            };
            format!("({}{})", family.name, (0..family.arity).map(argument).collect::<String>())
        };
        let gap = if families.len() > 1 { "\n  " } else { " " };
        families.iter().enumerate().map(|it| format!("{gap}{}", pattern(it))).collect::<String>()
    };
    let component = |rank| match families.len() {
        1 => letter(0, rank),
        count => {
            format!("({})", (0..count).map(|it| letter(it, rank)).collect::<Vec<_>>().join(" "))
        }
    };
    let order = match ranks {
        1 => component(0),
        _ => format!("{{{}}}", (0..ranks).map(component).collect::<Vec<_>>().join(" ")),
    };
    format!("%worlds (){}.\n%total {order}{}.\n", patterns(0), patterns(ranks))
}

/// `%mode name +I1 +I2 -O1.`
pub fn mode(name: &str, inputs: usize, outputs: usize) -> String {
    let marks = |sign: &str, count: usize| match count {
        1 => format!(" {sign}"),
        _ => (1..=count).map(|it| format!(" {sign}{it}")).collect(),
    };
    format!("%mode {name}{}{}.\n", marks("+I", inputs), marks("-O", outputs))
}

/// Marks the clause of a family that stands for something with no proof or no definition.
pub const ON_TRUST: &str = "/on-trust";

/// The clause and the worlds of a family that only `%trustme` can make total. The clause loops:
/// Twelf then gives up at once, where with no clause it would list every case that is missing.
pub fn unproved(name: &str, arity: usize) -> String {
    let arguments: String = (1..=arity).map(|it| format!(" X{it}")).collect();
    let blanks = " _".repeat(arity);
    format!(
        "{name}{ON_TRUST} : {name}{arguments} <- {name}{arguments}.\n%worlds () ({name}{blanks}).\n"
    )
}

/// Has Twelf take the totality of `name` on trust.
pub fn trust(name: &str, arity: usize) -> String {
    format!("%trustme %total {{}} ({name}{}).\n", " _".repeat(arity))
}
