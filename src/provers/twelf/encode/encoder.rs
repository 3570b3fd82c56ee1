//! The state of the encoding: the names that are taken, and the declarations so far.

use super::owner::{Owner, Strategy};
use crate::provers::twelf::lf::names::{self, Names};
use crate::provers::twelf::lf::{Closer, Name, Scope, Signature, Term};
use obligato_core::ir::{
    AtomId, Calculus, Dependencies, Formula, LemmaId, LemmaKind, Type, VarId, Variable,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Words of Twelf, and the constants of the built-in types.
const RESERVED: [&str; 8] = ["type", "bool", "true", "false", "nat", "z", "s", "void"];

/// Writes the declarations of a calculus, each the first time that it is needed.
pub struct Encoder<'c> {
    pub calculus: &'c Calculus,
    pub(super) names: Names,
    pub(super) types: FxHashMap<Type, TypeFamily>,
    /// The names of the types. Those that the calculus declares have the first choice.
    pub(super) type_names: FxHashMap<Type, Name>,
    pub(super) function_names: Vec<Name>,
    pub judgment_names: Vec<Name>,
    pub lemma_names: Vec<Name>,
    /// The relations that were written on demand.
    pub(super) provided: FxHashSet<String>,
    /// The abbreviation for each name that the calculus spells out.
    pub(super) atoms: FxHashMap<(AtomId, String), Name>,
    /// The number of each stem of those names. Where there are de Bruijn indices, theirs is 0.
    pub stems: FxHashMap<String, usize>,
    /// How many numbers have an abbreviation.
    pub(super) numerals: usize,
    /// How many helper families each name has.
    helpers: FxHashMap<Name, usize>,
    /// The rules of each judgment.
    pub rules: Vec<Vec<EncodedRule>>,
    /// What the goals of each rule and each auxiliary clause stand for, by the clause's name.
    pub sources: FxHashMap<Name, Source<'c>>,
    /// Whether derivations will be written, which is all that `sources` is kept for.
    pub(super) derives: bool,
    /// For each judgment, why its family may hold where the judgment does not.
    pub(super) gaps: Vec<Gap>,
    /// The families in `judgments` that can still be extended.
    pub(super) unfrozen: Vec<Name>,
    /// For the items that do not get decision trees.
    strategies: FxHashMap<Name, Strategy>,
    /// The items that outgrew their budget.
    pub(super) overgrown: FxHashSet<Name>,
    /// The helpers that backtracking made, which call each other in long chains.
    pub chained: Vec<Name>,
    /// Types and their constructors.
    pub syntax: Signature,
    pub functions: Signature,
    /// Judgments, and the auxiliary families of formulas.
    pub(super) judgments: Signature,
}

/// The encoding of a type.
pub(super) struct TypeFamily {
    pub name: Name,
    pub constructors: Rc<[Constructor]>,
    /// Whether its values may hold a set or a map, so that one value has many objects.
    pub is_quotient: bool,
}

/// A constructor of the objects of a type.
pub struct Constructor {
    pub name: Name,
    pub fields: Vec<Type>,
}

/// A rule as a constructor of derivations.
pub struct EncodedRule {
    pub name: Name,
    /// Its variables and premises, and its conclusion. Only an induction on its judgment needs them.
    pub parts: Option<Box<(Scope, Term)>>,
}

/// A signed formula: one that is to be true, or to be false.
pub type Signed<'c> = (&'c Formula, bool);

/// Why goals may have derivations though their formula is false.
pub type Gap = Option<String>;

/// The formulas that some goals encode, so that the evaluator can be asked for their unknowns.
pub struct Source<'c> {
    pub variables: &'c [Variable],
    pub formulas: Vec<Signed<'c>>,
    /// The term that stands for each variable.
    pub terms: Vec<(VarId, Term)>,
}

impl<'c> Source<'c> {
    /// `closer` has closed the goals, which are from `scope`.
    pub fn new(
        variables: &'c [Variable],
        formulas: Vec<Signed<'c>>,
        scope: &Scope,
        closer: &mut Closer,
    ) -> Self {
        let mut values: Vec<(&VarId, &Term)> = scope.values.iter().collect();
        values.sort_by_key(|(var, _)| **var);
        let terms = values.into_iter().map(|(var, term)| (*var, closer.term(term))).collect();
        Source { variables, formulas, terms }
    }
}

impl Constructor {
    /// Its name without its type's.
    pub fn label(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    /// How many fields before the one at `index` have its type.
    pub fn rank(&self, index: usize) -> usize {
        self.fields[..index].iter().filter(|it| **it == self.fields[index]).count()
    }

    /// The index of the field of type `ty` that has this rank.
    pub fn field(&self, ty: &Type, rank: usize) -> Option<usize> {
        (0..self.fields.len()).filter(|at| self.fields[*at] == *ty).nth(rank)
    }

    /// It, applied to new variables that are named after `name`.
    pub fn pattern(&self, scope: &mut Scope, name: &str) -> Term {
        let fields = self.fields.iter().map(|ty| scope.fresh(name, ty, true)).collect();
        Term::app(self.name.clone(), fields)
    }
}

/// The types that `calculus` declares.
pub(super) fn declared_types(calculus: &Calculus) -> impl Iterator<Item = Type> {
    let atoms = calculus.atom_ids().map(Type::Atom);
    let abstracts = calculus.abstract_ids().map(Type::Abstract);
    atoms.chain(abstracts).chain(calculus.data_groups.iter().flatten().copied().map(Type::Data))
}

impl<'c> Encoder<'c> {
    /// Names the items of `calculus`, and declares nothing yet.
    pub(super) fn new(calculus: &'c Calculus, strategies: FxHashMap<Name, Strategy>) -> Self {
        let mut names = Names::default();
        for word in RESERVED {
            names.claim(word);
        }
        let mut claim = |name: &str| names.claim(&names::constant(name));
        let named = |ty: Type| (ty.clone(), claim(&calculus.type_name(&ty)));
        let type_names = declared_types(calculus).map(named).collect();
        let judgment_names = calculus.judgments.iter().map(|it| claim(&it.info.name)).collect();
        let function_names = calculus.functions.iter().map(|it| claim(&it.info.name)).collect();
        let lemma_names = calculus.lemmas.iter().map(|lemma| match lemma.kind {
            LemmaKind::Law(algebra, _) => {
                claim(&format!("{}_{}", calculus[algebra].info.name, lemma.info.name))
            }
            _ => claim(&lemma.info.name),
        });
        Encoder {
            calculus,
            lemma_names: lemma_names.collect(),
            names,
            types: FxHashMap::default(),
            type_names,
            function_names,
            judgment_names,
            provided: FxHashSet::default(),
            atoms: FxHashMap::default(),
            stems: FxHashMap::from_iter((!calculus.alpha.is_empty()).then(|| (String::new(), 0))),
            numerals: 0,
            helpers: FxHashMap::default(),
            rules: calculus.judgments.iter().map(|_| Vec::new()).collect(),
            sources: FxHashMap::default(),
            derives: true,
            gaps: vec![None; calculus.judgments.len()],
            unfrozen: Vec::new(),
            strategies,
            overgrown: FxHashSet::default(),
            chained: Vec::new(),
            syntax: Vec::new(),
            functions: Vec::new(),
            judgments: Vec::new(),
        }
    }

    /// The types, and the functions.
    pub fn into_signatures(self) -> (Signature, Signature) {
        (self.syntax, self.functions)
    }

    /// A name for one more family that serves `owner`.
    pub(super) fn helper_name(&mut self, owner: &Name) -> Name {
        let count = self.helpers.entry(owner.clone()).or_insert(0);
        *count += 1;
        format!("{owner}-{count}").into()
    }

    /// Whether `relation` is still to be written, which the caller then does.
    pub(super) fn is_new(&mut self, relation: &str) -> bool {
        self.provided.insert(relation.to_owned())
    }

    pub(super) fn strategy(&self, item: &Name) -> Strategy {
        self.strategies.get(item).copied().unwrap_or_default()
    }

    /// Starts on the item with this name, which has these formulas.
    pub(super) fn begin<'f>(
        &self,
        name: Name,
        variables: &'c [Variable],
        formulas: impl IntoIterator<Item = &'f Formula>,
    ) -> Owner<'c> {
        let mut owner = Owner::new(name.clone(), variables, self.strategy(&name));
        for formula in formulas {
            formula.walk_expressions(&mut |expr| owner.credit(self.calculus, expr));
        }
        owner
    }

    pub(super) fn end(&mut self, owner: &Owner) {
        if owner.is_overgrown() {
            self.overgrown.insert(owner.name.clone());
        }
    }

    /// Why the signature says less of the items in a lemma than the calculus does, if so. Then a
    /// proof in LF may be vacuous, and shows neither the lemma nor its negation.
    pub fn omission(&self, id: LemmaId) -> Option<String> {
        let used = Dependencies::of_lemma(self.calculus, &self.calculus[id]);
        if used.any_abstract(self.calculus) {
            return Some(
                "it speaks of something abstract, of which LF has only one instance".into(),
            );
        }
        let functions = used.functions.iter().map(|it| &self.function_names[it.index()]);
        let rules = used.judgments.iter().flat_map(|it| &self.rules[it.index()]).map(|it| &it.name);
        let mut items = functions.chain(rules).chain([&self.lemma_names[id.index()]]);
        let opaque = items.find(|it| self.strategy(it) == Strategy::Opaque)?;
        Some(format!("the matches in `{opaque}` are too large to write in LF"))
    }
}
