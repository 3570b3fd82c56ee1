//! How a variable is set: `kappa1` as κ₁, `e_prime` as e′, and `big_gamma` as Γ.

use obligato_core::typeset::{Fragment, Phrase, Role};

/// The Greek alphabet, in order from α.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon",
    "phi", "chi", "psi", "omega",
];

pub struct Name {
    pub stem: String,
    /// Digits, or nothing.
    pub subscript: String,
    pub primes: usize,
}

impl Name {
    pub fn of(variable: &str) -> Self {
        let (mut rest, mut primes) = (variable, 0);
        while let Some(shorter) = rest.strip_suffix("_prime").filter(|it| !it.is_empty()) {
            (rest, primes) = (shorter, primes + 1);
        }
        let stem = rest.trim_end_matches(|it: char| it.is_ascii_digit());
        let letter = |name: &str| match GREEK.iter().position(|it| *it == name) {
            Some(index) => char::from_u32('α' as u32 + index as u32).map(String::from),
            None if name == "ell" => Some("ℓ".to_owned()),
            None => (name.chars().count() == 1).then(|| name.to_owned()),
        };
        let capital = stem.strip_prefix("big_").and_then(letter).map(|it| it.to_uppercase());
        let subscript = rest[stem.len()..].to_owned();
        Self {
            stem: capital.or_else(|| letter(stem)).unwrap_or_else(|| stem.to_owned()),
            subscript,
            primes,
        }
    }

    fn plain(&self) -> String {
        let lower = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
        let subscript: String = self.subscript.chars().filter_map(lower).collect();
        format!("{}{subscript}{}", self.stem, "′".repeat(self.primes))
    }
}

/// A token as plain text, or a space at which a line may break, with how deep in the term it is.
pub enum Atom {
    Text(String),
    Break(usize),
}

/// `phrase` as text and breaks.
pub fn atoms(phrase: &Phrase) -> Vec<Atom> {
    fn add(phrase: &Phrase, arguments: &[Phrase], depth: usize, atoms: &mut Vec<Atom>) {
        for fragment in &phrase.0 {
            match fragment {
                Fragment::Token(Role::Variable, name) => {
                    atoms.push(Atom::Text(Name::of(name).plain()))
                }
                Fragment::Token(_, text) => {
                    atoms.push(Atom::Text(text.replace(char::is_control, " ")))
                }
                Fragment::Tie => atoms.push(Atom::Text(" ".to_owned())),
                Fragment::Space => atoms.push(Atom::Break(depth)),
                Fragment::Separator(inner) => add(inner, arguments, depth, atoms),
                Fragment::Group(inner) => add(inner, arguments, depth + 1, atoms),
                Fragment::Form(form) => add(&form.template, &form.arguments, depth + 1, atoms),
                Fragment::Slot(index) => {
                    arguments.get(*index).into_iter().for_each(|it| add(it, &[], depth, atoms));
                }
            }
        }
    }
    let mut atoms = Vec::new();
    add(phrase, &[], 0, &mut atoms);
    atoms
}

impl Atom {
    pub fn text(&self) -> &str {
        match self {
            Atom::Text(text) => text,
            Atom::Break(_) => " ",
        }
    }
}

/// `phrase` as one line.
pub fn plain(phrase: &Phrase) -> String {
    atoms(phrase).iter().map(Atom::text).collect()
}

/// How many characters `phrase` has.
pub fn width(phrase: &Phrase) -> usize {
    phrase.to_string().chars().count()
}
