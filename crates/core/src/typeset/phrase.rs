//! Typeset text that keeps its structure, for outputs to link, style and break.

use crate::ir::{AbstractId, AtomId, ContextId, Ctor, DataId, FnId, JudgmentId, SubsetId};
use std::fmt;

/// A run of typeset text. `Display` gives it as one line.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrase(pub Vec<Fragment>);

/// Part of a [`Phrase`].
#[derive(Clone, Debug, PartialEq)]
pub enum Fragment {
    /// A word or a run of symbols.
    Token(Role, String),
    /// A space at which a line may break.
    Space,
    /// A space at which it may not.
    Tie,
    /// What stands between the members of a collection in a slot.
    Separator(Phrase),
    /// A subterm: lines break outside it before they break inside.
    Group(Phrase),
    /// A use of something that has a definition.
    Form(Box<Form>),
    /// In the template of a [`Form`] only: the argument with this index.
    Slot(usize),
}

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A variable.
    Variable,
    /// A number, or the name that an atom has.
    Literal,
    /// A word of a `#[show]` string, or a constructor.
    Terminal,
    /// A function, a method or a judgment.
    Function,
    /// A type, a subset or a context.
    Sort,
    /// A word of the language of definitions, such as `if`.
    Keyword,
    /// Anything that is not a word.
    Symbol,
    /// The star of a closure, which is set as a superscript.
    Raised,
}

/// A notation with its arguments.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    /// Whose notation it is.
    pub target: Target,
    /// The same for every use of the target in one style.
    pub template: Phrase,
    /// One for each field or parameter, with any parentheses that it needs.
    pub arguments: Vec<Phrase>,
}

/// Something that has a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "each is what its id is")]
pub enum Target {
    Atom(AtomId),
    Abstract(AbstractId),
    Data(DataId),
    Constructor(Ctor),
    Subset(SubsetId),
    Context(ContextId),
    Function(FnId),
    Judgment(JudgmentId),
    /// By its index in its judgment.
    Rule(JudgmentId, usize),
    /// An index into the outline.
    Alias(usize),
}

impl Phrase {
    /// One token.
    pub fn token(role: Role, text: impl Into<String>) -> Self {
        Self(vec![Fragment::Token(role, text.into())])
    }

    /// `text` cut into words, which get `role`, runs of symbols, and spaces.
    pub fn text(role: Role, text: &str) -> Self {
        Self::default().and_text(role, text)
    }

    /// `self`, then [`Phrase::text`].
    pub(super) fn and_text(mut self, role: Role, text: &str) -> Self {
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let same = |it: char| {
                is_word(it) == is_word(first) && it.is_whitespace() == first.is_whitespace()
            };
            let (run, after) = rest.split_at(rest.find(|it| !same(it)).unwrap_or(rest.len()));
            rest = after;
            let fragment = match first {
                _ if first.is_whitespace() => self.space(),
                _ if is_word(first) && run != "_" => Fragment::Token(role, run.to_owned()),
                _ => Fragment::Token(Role::Symbol, run.to_owned()),
            };
            self.0.push(fragment);
        }
        self
    }

    /// An infix operator starts a line and does not end one.
    fn space(&self) -> Fragment {
        match self.0[..] {
            [.., Fragment::Space, Fragment::Token(Role::Symbol | Role::Keyword, _)] => {
                Fragment::Tie
            }
            _ => Fragment::Space,
        }
    }

    /// `self`, then keywords and symbols.
    pub(super) fn say(self, text: &str) -> Self {
        self.and_text(Role::Keyword, text)
    }

    /// `self`, then `next`.
    pub(super) fn then(mut self, next: Phrase) -> Self {
        self.0.extend(next.0);
        self
    }

    /// `self`, then `parts` with `separator` between them.
    pub(super) fn list(mut self, parts: impl IntoIterator<Item = Phrase>, separator: &str) -> Self {
        for (index, part) in parts.into_iter().enumerate() {
            self = self.say(if index == 0 { "" } else { separator }).then(part);
        }
        self
    }

    /// `self` as one fragment.
    pub(super) fn grouped(self) -> Self {
        if self.0.len() < 2 { self } else { Self(vec![Fragment::Group(self)]) }
    }

    /// Whether the token `name` is anywhere in it.
    pub(super) fn mentions(&self, name: &Phrase) -> bool {
        self.0.iter().any(|fragment| match fragment {
            Fragment::Group(inner) => inner.mentions(name),
            Fragment::Form(form) => form.arguments.iter().any(|it| it.mentions(name)),
            token => name.0.first() == Some(token),
        })
    }

    /// A use of `target`.
    pub(super) fn form(target: Target, template: Phrase, arguments: Vec<Phrase>) -> Self {
        Self(vec![Fragment::Form(Box::new(Form { target, template, arguments }))])
    }

    /// Whether it has at most `most` characters, found without reading more than those.
    pub fn is_within(&self, most: usize) -> bool {
        self.write(&[], &mut Budget(most)).is_ok()
    }

    fn write(&self, arguments: &[Phrase], out: &mut dyn fmt::Write) -> fmt::Result {
        self.0.iter().try_for_each(|fragment| fragment.write(arguments, out))
    }
}

impl Fragment {
    /// Whether it has at most `most` characters, found without reading more than those.
    pub fn is_within(&self, most: usize) -> bool {
        self.write(&[], &mut Budget(most)).is_ok()
    }

    fn write(&self, arguments: &[Phrase], out: &mut dyn fmt::Write) -> fmt::Result {
        match self {
            Fragment::Token(_, text) => out.write_str(text),
            Fragment::Space | Fragment::Tie => out.write_str(" "),
            Fragment::Separator(inner) | Fragment::Group(inner) => inner.write(arguments, out),
            Fragment::Form(form) => form.template.write(&form.arguments, out),
            Fragment::Slot(index) => arguments.get(*index).map_or(Ok(()), |it| it.write(&[], out)),
        }
    }
}

/// A writer that fails once it has been given more than so many characters.
struct Budget(usize);

impl fmt::Write for Budget {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.checked_sub(text.chars().count()).ok_or(fmt::Error)?;
        Ok(())
    }
}

/// A phrase that starts with keywords and symbols.
pub(super) fn say(text: &str) -> Phrase {
    Phrase::default().say(text)
}

impl fmt::Display for Phrase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(&[], formatter)
    }
}
