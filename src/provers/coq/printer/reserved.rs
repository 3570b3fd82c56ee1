//! The names that the items of a calculus cannot have in Coq.
//!
//! An item may hide a name of the prelude: Coq allows that, and the prelude's lemmas and tactics
//! keep their meaning. Only generated text that comes after the item and uses the name would
//! break. People's proofs use the names of items, so nothing else is renamed.

/// What not even a variable may be called: the keywords of Coq 8.16 to Rocq 9.3, the constructors
/// that a pattern would take it for, and the functions that expressions are printed with.
///
/// A change to this list renames items under people's proofs. New generated text should qualify
/// what it uses, as in `Prelude.eqb_spec`.
pub fn everywhere() -> impl Iterator<Item = &'static str> {
    include_str!("reserved.txt").split_ascii_whitespace()
}

/// What the prelude defines and `Substitution.v` uses unqualified. This list is fixed too.
pub const FOR_SUBSTITUTION: &[&str] = &["eqb_refl", "eqb_spec"];

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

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

    #[test]
    fn a_template_uses_no_name_of_the_prelude_that_an_item_could_hide() {
        let mut defined = BTreeSet::new();
        for text in PRELUDE {
            let words = identifiers(text);
            defined.extend(words.windows(2).filter(|it| DEFINERS.contains(&it[0])).map(|it| it[1]));
        }
        everywhere().for_each(|name| _ = defined.remove(name));
        let used = |templates: &[&'static str]| -> Vec<&str> {
            let words: BTreeSet<&str> = templates.iter().flat_map(|it| identifiers(it)).collect();
            words.intersection(&defined).copied().collect()
        };
        assert_eq!(used(AFTER_DEFINITIONS), [""; 0]);
        assert_eq!(used(SUBSTITUTION), FOR_SUBSTITUTION);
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
}
