//! Characters that come with text pasted from a paper.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Whether `character` only parts tokens: any space, with those that have no width.
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// Whether `character` is `-`, or what a typesetter makes of it.
pub(crate) fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{2500}' | '\u{FF0D}')
}

/// `character` with its code point, for it may be invisible or look like another.
pub(crate) fn describe(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        _ if character.is_control() => format!("the control character {code}"),
        _ if character.is_ascii() => format!("`{character}`"),
        _ => format!("`{character}` ({code})"),
    }
}

fn cure(character: char) -> Option<&'static str> {
    Some(match character {
        '“' | '”' | '„' | '«' | '»' => "write a straight quote, `\"`",
        '\'' | '’' | '‘' | '′' => {
            "a name cannot hold a prime: write `e2` for `e'`. A string stands between `\"`s"
        }
        '→' | '⟶' | '↦' => "write `->`",
        '⇒' | '⟹' => "write `==>` for an implication, or `=>` in a `match`",
        '≤' | '⊑' | '⩽' => "write `<=`, or `<` in an `order`",
        '≥' | '⊒' | '⩾' => "write `>=`",
        '⊏' | '≺' => "write `<`",
        '≠' => "write `!=`",
        '∧' => "write `&&`",
        '&' => "for \"and\", write `&&`. There are no references: a value is passed as it is",
        '÷' => "write `/`",
        '∨' => "write `||`",
        '¬' | '~' => "write `!`",
        '×' | '∗' | '·' => "write `*`",
        '…' => "write `..`",
        '⊔' => "write `join(a, b)`",
        '∀' => "write `forall(|x: T| …)`",
        '∃' => "write `exists(|x: T| …)`",
        '∈' => "write `set.contains(x)`",
        '∅' => "write `Set::new()` or `Map::new()`",
        '，' => "write `,`",
        '；' | '\u{37E}' => "write `;`",
        '：' => "write `:`",
        '@' => "`@path` stands for a program only on the command line",
        _ if character.is_control() || character == '\u{AD}' => "delete it",
        _ => return None,
    })
}

/// The mistake of writing `character`, which starts no token.
pub(super) fn unexpected(character: char, span: Span) -> Diagnostic {
    let error = Diagnostic::new(span, format!("{} cannot stand here", describe(character)));
    match cure(character) {
        Some(cure) => error.help(cure),
        None if character.is_ascii() => error,
        None => error.help(format!(
            "write a name in letters, and declare it with `#[show(\"{character}\")]` to have it printed so"
        )),
    }
}
