//! What a region may declare, so that the generated text means what it meant without it.

use super::lexer::{Declaration, is_identifier, is_variable};
use rustc_hash::FxHashSet;

/// Declarations that Twelf checks, or that change nothing but how it prints.
const HARMLESS: [&str; 8] =
    ["%worlds", "%total", "%terminates", "%reduces", "%covers", "%freeze", "%name", "%query"];

impl<'t> Declaration<'t> {
    /// Its tokens after any `%trustme`.
    pub fn body(&self) -> &[&'t str] {
        &self.tokens[self.tokens.iter().take_while(|it| **it == "%trustme").count()..]
    }

    pub fn is_trusted(&self) -> bool {
        self.tokens.first() == Some(&"%trustme")
    }

    /// A pragma after its start, as when the dot before that is missing.
    pub fn inner_pragma(&self) -> Option<&'t str> {
        self.body().iter().skip(1).copied().find(|token| token.starts_with('%'))
    }

    /// The constant that it declares.
    pub fn declares(&self) -> Option<&'t str> {
        match self.body() {
            ["%abbrev" | "%block" | "%solve", name, ..] | [name, ..] => {
                Some(*name).filter(|name| is_identifier(name) && *name != "_")
            }
            [] => None,
        }
    }

    pub fn identifiers(&self) -> impl Iterator<Item = &'t str> {
        self.body().iter().copied().filter(|it| is_identifier(it) && !is_variable(it))
    }

    /// Whether it establishes something that later checks of totality rely on.
    pub fn is_guarantee(&self) -> bool {
        matches!(self.body(), ["%total" | "%terminates" | "%reduces", ..])
    }

    /// What Twelf has a proof of once it accepts this: a defined constant, or total families.
    pub fn establishes(&self) -> Vec<&'t str> {
        match &self.tokens[..] {
            ["%total", ..] => self.subjects(),
            [name, ":", rest @ ..] if rest.contains(&"=") => vec![name],
            _ => Vec::new(),
        }
    }

    /// Whether it adds to a family.
    pub fn is_clause(&self) -> bool {
        matches!(self.body(), [_, ":", .., last] if *last != "type")
    }

    /// The families that it is about: those of a pragma, or the one that a clause adds to.
    pub fn subjects(&self) -> Vec<&'t str> {
        match self.body() {
            [_, ":", .., "type"] => self.declares().into_iter().collect(),
            [_, ":", ty @ ..] => target(ty).into_iter().collect(),
            [pragma, rest @ ..] if pragma.starts_with('%') => {
                let heads = rest.windows(2).filter(|pair| pair[0] == "(").map(|pair| pair[1]);
                let heads = rest.first().copied().into_iter().chain(heads);
                heads.filter(|it| is_identifier(it) && !is_variable(it)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The family at the end of a type's arrows.
fn target<'t>(ty: &[&'t str]) -> Option<&'t str> {
    let (mut depth, mut head) = (0usize, None);
    for (at, &token) in ty.iter().enumerate() {
        match token {
            "(" if depth == 0 && head.is_none() => {
                (depth, head) = (1, ty.get(at + 1).copied());
            }
            "(" | "{" | "[" => depth += 1,
            ")" | "}" | "]" => depth = depth.saturating_sub(1),
            "<-" | "=" if depth == 0 => break,
            "->" if depth == 0 => head = None,
            _ if depth == 0 => head = head.or(Some(token)),
            _ => {}
        }
    }
    head
}

/// Why a user's declaration is not loaded. `generated` holds every generated constant.
pub fn objection(declaration: &Declaration, generated: &FxHashSet<&str>) -> Option<String> {
    let body = declaration.body();
    if declaration.is_trusted() && !declaration.is_guarantee() {
        return Some("`%trustme` may only precede `%total`, `%terminates` or `%reduces`".into());
    }
    if let Some(pragma) = declaration.inner_pragma() {
        return Some(format!("`{pragma}` stands inside another declaration: is a dot missing?"));
    }
    match (body.first().copied().unwrap_or_default(), declaration.declares()) {
        (_, Some(name)) if generated.contains(name) => {
            Some(format!("`{name}` is a generated name, and may not be declared again"))
        }
        (_, Some(name)) if is_variable(name) => {
            Some(format!("a constant named `{name}` would capture a variable of a statement"))
        }
        ("%mode", _) => declaration
            .subjects()
            .into_iter()
            .find(|it| generated.contains(it))
            .map(|name| format!("`{name}` is generated, and may not be given another mode")),
        ("%infix" | "%prefix" | "%postfix", _) => {
            let name = body.last().copied().filter(|it| generated.contains(it));
            name.map(|name| format!("`{name}` is generated, and may not be given a fixity"))
        }
        ("%abbrev" | "%block" | "%solve", _) => None,
        ("%unique", _) => {
            Some("`%unique` lets Twelf's coverage checker accept false theorems".into())
        }
        (pragma, _) if pragma.starts_with('%') && !HARMLESS.contains(&pragma) => {
            Some(format!("`{pragma}` is not allowed in a proof that is to count"))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::super::lexer::declarations;

    #[test]
    fn only_a_definition_or_a_checked_totality_is_a_proof() {
        let text = "stated : void. family : void -> type. %worlds () (family _).
            %trustme %total {} (trusted _). defined : void = stated. %total {} (total _).";
        let all = declarations(text).unwrap();
        assert_eq!(
            Vec::from_iter(all.iter().flat_map(|it| it.establishes())),
            ["defined", "total"]
        );
    }
}
