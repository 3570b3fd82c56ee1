//! Pieces of Coq text that know when they need parentheses.

use std::fmt;

/// Coq's levels: a lower one binds tighter.
pub mod level {
    pub const ATOM: u8 = 0;
    pub const ARGUMENT: u8 = 9;
    pub const APPLICATION: u8 = 10;
    pub const PRODUCT: u8 = 40;
    pub const SUM: u8 = 50;
    pub const LIST: u8 = 60;
    pub const RELATION: u8 = 70;
    pub const NOT: u8 = 75;
    pub const AND: u8 = 80;
    pub const OR: u8 = 85;
    pub const ARROW: u8 = 99;
    pub const BINDER: u8 = 200;
}

/// Lines are broken, where there is a natural place, to stay within this.
pub const WIDTH: usize = 88;

/// How a value relates to a parameter of the function being printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descent {
    pub parameter: usize,
    /// It is a part of the parameter, and not all of it.
    pub is_proper: bool,
    /// The way to it leads through a constructor of a declared type.
    pub enters_data: bool,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub text: String,
    pub level: u8,
    /// False if Coq can tell its type only from where it stands, as with `[]`.
    pub is_typed: bool,
    pub descent: Option<Descent>,
}

impl Term {
    pub fn new(text: impl Into<String>, level: u8) -> Term {
        Term { text: text.into(), level, is_typed: true, descent: None }
    }

    pub fn atom(text: impl Into<String>) -> Term {
        Term::new(text, level::ATOM)
    }

    pub fn apply<'a>(head: &str, arguments: impl IntoIterator<Item = &'a Term>) -> Term {
        let arguments: Vec<String> = arguments.into_iter().map(Term::argument).collect();
        if arguments.is_empty() {
            return Term::atom(head);
        }
        let line = format!("{head} {}", arguments.join(" "));
        let text = match line.contains('\n') || line.len() > 2 * WIDTH {
            true => format!("{head}\n  {}", indent(&arguments.join("\n"))),
            false => line,
        };
        Term::new(text, level::APPLICATION)
    }

    /// `left operator right`, where each side may be at the level given for it.
    pub fn infix(left: (&Term, u8), operator: &str, right: (&Term, u8), level: u8) -> Term {
        let (left, right) = (left.0.within(left.1), right.0.within(right.1));
        let gap = if fits(&[&left, &right]) { " " } else { "\n" };
        Term::new(format!("{left} {operator}{gap}{right}"), level)
    }

    pub fn left(&self, operator: &str, right: &Term, level: u8) -> Term {
        Term::infix((self, level), operator, (right, level - 1), level)
    }

    pub fn right(&self, operator: &str, right: &Term, level: u8) -> Term {
        Term::infix((self, level - 1), operator, (right, level), level)
    }

    pub fn relation(&self, operator: &str, right: &Term) -> Term {
        let side = level::RELATION - 1;
        Term::infix((self, side), operator, (right, side), level::RELATION)
    }

    /// `opening body`, as in `fun x =>` or `forall x,`.
    pub fn binder(opening: &str, body: &Term) -> Term {
        Term::new(hang(opening, &body.text), level::BINDER)
    }

    pub fn typed_if(self, is_typed: bool) -> Term {
        Term { is_typed, ..self }
    }

    /// The text for a place that takes `level` at most.
    pub fn within(&self, level: u8) -> String {
        match self.level > level {
            true => format!("({})", self.text.replace('\n', "\n ")),
            false => self.text.clone(),
        }
    }

    pub fn argument(&self) -> String {
        self.within(level::ARGUMENT)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

pub fn fits(parts: &[&str]) -> bool {
    parts.iter().map(|part| part.len() + 1).sum::<usize>() <= WIDTH
        && !parts.iter().any(|part| part.contains('\n'))
}

/// Moves every line but the first two columns to the right.
pub fn indent(text: &str) -> String {
    text.replace('\n', "\n  ")
}

/// `opening body`, with the body on lines of its own if it is long.
pub fn hang(opening: &str, body: &str) -> String {
    match fits(&[opening, body]) {
        true => format!("{opening} {body}"),
        false => format!("{opening}\n  {}", indent(body)),
    }
}

/// The parts that are not empty, with spaces between.
pub fn words<S: AsRef<str>>(parts: impl IntoIterator<Item = S>) -> String {
    let parts: Vec<S> = parts.into_iter().filter(|part| !part.as_ref().is_empty()).collect();
    parts.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" ")
}

/// `tactic a b.`, or nothing if there are no `names`.
pub fn sentence(tactic: &str, names: &[String]) -> String {
    if names.is_empty() { String::new() } else { format!("{tactic} {}.", names.join(" ")) }
}

/// One script for each subgoal, each under a bullet of this depth.
pub fn bullets(depth: usize, scripts: impl IntoIterator<Item = String>) -> String {
    let bullet = ["-", "+", "*"][depth % 3].repeat(depth / 3 + 1);
    scripts.into_iter().map(|script| format!("\n{bullet} {}", indent(&script))).collect()
}

pub fn proof(script: &str) -> String {
    match fits(&["Proof.", script, "Qed."]) {
        true => format!("Proof. {script} Qed."),
        false => format!("Proof.\n  {}\nQed.", indent(script.trim_start())),
    }
}

/// A doc comment and the end of its line; nothing if there is no text. Coq nests comments and
/// reads strings inside them, so neither can be let through.
pub fn comment(text: &str) -> String {
    let text = text.trim_matches('\n').trim_end();
    if text.is_empty() {
        return String::new();
    }
    let text = text.replace("(*", "( *").replace("*)", "* )").replace('"', "''");
    let text = text.replace(|letter: char| letter.is_control() && letter != '\n', " ");
    let lines: Vec<String> =
        text.lines().map(|line| format!("    {line}").trim_end().to_owned()).collect();
    format!("(** {} *)\n", lines.join("\n").get(4..).unwrap_or_default())
}

/// As many to a line as fit.
pub fn filled(parts: impl Iterator<Item = String>, separator: &str) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for part in parts {
        if !text.is_empty() {
            let is_full = column + part.len() > WIDTH - 16;
            text += separator;
            text += if is_full { "\n  " } else { " " };
            column = if is_full { 0 } else { column };
        }
        column += part.len() + 1 + separator.len();
        text += &part;
    }
    text
}
