//! The names that the items of a calculus cannot have in Coq.
//!
//! An item may hide a name of the prelude: Coq allows that, and the prelude's lemmas and tactics
//! keep their meaning. Only generated text that comes after the item and uses the name would
//! break. People's proofs use the names of items, so nothing else is renamed.

use rustc_hash::FxHashSet;

macro_rules! templates {
    ($($name:literal),*) => { [$(include_str!(concat!("../../../../templates/coq/", $name))),*] };
}

const PRELUDE: &[&str] = &templates![
    "Prelude.v",
    "prelude/codes.v",
    "prelude/collections.v",
    "prelude/decide.v",
    "prelude/chains.v",
    "prelude/wide.v"
];
/// The templates in whose text the definitions of a calculus are in scope.
const AFTER_DEFINITIONS: &[&str] = &templates!["Definitions.v", "each.v", "Laws.v", "Lemmas.v"];
const SUBSTITUTION: &[&str] = &templates!["Substitution.v"];

const DEFINERS: [&str; 8] =
    ["Class", "Definition", "Fixpoint", "Inductive", "Instance", "Lemma", "Notation", "Record"];

/// What not even a variable may be called: the keywords of Coq 8.16 to Rocq 9.3, the constructors
/// that a pattern would take it for, and the functions that expressions are printed with.
///
/// A change to this list renames items under people's proofs. New generated text should qualify
/// what it uses, as in `Prelude.eqb_spec`.
pub fn everywhere() -> impl Iterator<Item = &'static str> {
    include_str!("reserved.txt").split_whitespace()
}

/// What the prelude defines and a later template uses.
pub fn from_definitions(substitutes: bool) -> Vec<&'static str> {
    let mut defined = FxHashSet::default();
    for text in PRELUDE {
        let words = identifiers(text);
        defined.extend(words.windows(2).filter(|it| DEFINERS.contains(&it[0])).map(|it| it[1]));
    }
    let later = AFTER_DEFINITIONS.iter().chain(SUBSTITUTION.iter().filter(|_| substitutes));
    let mut used: Vec<&str> = later.flat_map(|text| identifiers(text)).collect();
    used.retain(|name| defined.remove(name) && !everywhere().any(|it| it == *name));
    used
}

/// Those of a template, outside comments and the template's own tags. A qualified name is one.
fn identifiers(template: &str) -> Vec<&str> {
    let is_part = |it: char| it.is_alphanumeric() || "_'.".contains(it);
    let text = [("(*", "*)"), ("{{", "}}"), ("{%", "%}")].iter().fold(
        vec![template],
        |pieces, (open, close)| {
            let parts = pieces.into_iter().flat_map(|piece| piece.split(close));
            parts.filter_map(|part| part.split(open).next()).collect()
        },
    );
    let words = text.into_iter().flat_map(|piece| piece.split(move |it| !is_part(it)));
    words.map(|word| word.trim_end_matches('.')).filter(|word| !word.is_empty()).collect()
}
