//! The layout of commands.

use super::line::{Line, WIDTH};
use super::{Doc, Layout};
use crate::provers::coq::syntax::sentence::{
    Constructors, Ending, Keyword, Notation, Sentence, Signature, Symbol, Unfolding,
};
use obligato_core::ir::Associativity;
use pretty::Arena;

impl Keyword {
    fn word(self) -> &'static str {
        match self {
            Keyword::Definition => "Definition ",
            Keyword::Fixpoint => "Fixpoint ",
            Keyword::Instance => "#[export] Instance ",
            Keyword::Lemma => "Lemma ",
            Keyword::Theorem => "Theorem ",
            Keyword::Hypothesis => "Hypothesis ",
            Keyword::Variable => "Variable ",
        }
    }
}

impl FromIterator<Signature> for Constructors {
    fn from_iter<I: IntoIterator<Item = Signature>>(signatures: I) -> Self {
        let Constructors { mut earlier, mut last } = Constructors::default();
        for it in signatures.into_iter().filter_map(|it| last.replace(it)) {
            if Line::add_constructor(&mut earlier, &it).is_none() {
                let arena = Arena::new();
                let layout = Layout { arena: &arena, depth: 0 };
                let _ = layout.block([layout.constructor(&it)]).render_fmt(WIDTH, &mut earlier);
            }
        }
        Constructors { earlier, last }
    }
}

impl<'a> Layout<'a> {
    pub(super) fn sentence(self, sentence: &'a Sentence) -> Doc<'a> {
        match sentence {
            Sentence::Comment(text) => self.comment(text).unwrap_or_else(|| self.text("")),
            Sentence::Declare(keyword, signatures) => {
                self.mutual(keyword.word(), signatures, |word, it| self.signature(word, it))
            }
            Sentence::Define(keyword, members) => {
                self.mutual(keyword.word(), members, |word, (signature, body)| {
                    self.hang(self.signature(word, signature) + " :=", self.term(body))
                })
            }
            Sentence::Inductive(types) => {
                self.mutual("Inductive ", types, |word, (signature, constructors)| {
                    let Constructors { earlier, last } = constructors;
                    let earlier = earlier.strip_prefix("\n  ").map(|it| self.text(it));
                    let lines =
                        earlier.into_iter().chain(last.iter().map(|it| self.constructor(it)));
                    let gap = if last.is_none() { " := " } else { " :=" };
                    self.signature(word, signature) + gap + self.block(lines)
                })
            }
            Sentence::Record { signature, constructor, fields } => {
                let opening =
                    self.signature("Record ", signature) + " := " + self.text(constructor);
                opening + self.fields(fields)
            }
            Sentence::Class { signature, fields } => {
                self.signature("Class ", signature) + " :=" + self.fields(fields)
            }
            Sentence::Proof(script, Ending::Qed) => {
                let script = self.nest(2, self.line() + self.script(script, 0));
                (self.text("Proof.") + script + self.line() + "Qed.").group()
            }
            Sentence::Proof(script, Ending::Admitted) => {
                let script = (!script.is_empty()).then(|| self.script(script, 0));
                self.text("Proof.") + self.block(script) + self.hardline() + "Admitted."
            }
            Sentence::Section(name, sentences) => {
                let body = self.block(sentences.iter().map(|it| self.sentence(it)));
                self.text("Section ") + *name + "." + body + self.hardline() + "End " + *name + "."
            }
            Sentence::Arguments(name, unfolding) => {
                let when = match *unfolding {
                    Unfolding::Applied(count) => "_ ".repeat(count) + "/",
                    Unfolding::OnConstructors(count) => "!_ ".repeat(count) + "/",
                    Unfolding::Never => ": simpl never".to_owned(),
                };
                self.text(format!("#[global] Arguments {name} {when}."))
            }
            Sentence::Hint { kind, names, database } => {
                let names = self.nest(2, self.fill(names.iter().map(|it| self.text(it)), ""));
                self.text("#[export] Hint ") + *kind + " " + names + " : " + *database + "."
            }
            Sentence::Abbreviation(name, term) => {
                let opening = self.text("Notation ") + self.text(name) + " := ";
                opening + self.argument(term) + " (only parsing)."
            }
            Sentence::Notation(notation) => self.notation(notation),
            Sentence::Silence(warning) => self.text(format!("Local Set Warnings \"-{warning}\".")),
            Sentence::Lines(sentences) => {
                let is_blank =
                    |it: &Sentence| matches!(it, Sentence::Comment(text) if text.trim().is_empty());
                let lines = sentences.iter().filter(|it| !is_blank(it)).map(|it| self.sentence(it));
                self.join(lines, self.hardline())
            }
        }
    }

    /// Each on an indented line of its own.
    fn block(self, lines: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let lines = lines.into_iter().map(|line| self.hardline() + line);
        self.nest(2, self.join(lines, self.text("")))
    }

    /// The members of one command, the first after `word` and the others after `with`.
    fn mutual<T>(
        self,
        word: &'a str,
        members: &'a [T],
        member: impl Fn(&'a str, &'a T) -> Doc<'a>,
    ) -> Doc<'a> {
        let words = [word].into_iter().chain(std::iter::repeat("with "));
        self.join(words.zip(members).map(|(word, it)| member(word, it)), self.hardline()) + "."
    }

    /// All but the type.
    fn before_type(self, word: &'a str, it: &'a Signature) -> Doc<'a> {
        let heading = self.heading(
            self.text(word) + self.text(&it.name),
            &it.binders,
            it.decreasing.as_ref(),
        );
        match self.comment(&it.doc) {
            Some(comment) => comment + self.hardline() + heading,
            None => heading,
        }
    }

    fn signature(self, word: &'a str, it: &'a Signature) -> Doc<'a> {
        let opening = self.before_type(word, it);
        match &it.ty {
            Some(ty) => self.hang(opening + " :", self.term(ty)),
            None => opening,
        }
    }

    /// A rule, which has both variables and a type, has each premise on a line of its own.
    fn constructor(self, it: &'a Signature) -> Doc<'a> {
        match &it.ty {
            Some(ty) if !it.binders.is_empty() => {
                let lines = self.hardline() + self.arrows(ty, self.hardline());
                self.before_type("| ", it) + " :" + self.nest(4, lines)
            }
            _ => self.signature("| ", it),
        }
    }

    fn fields(self, fields: &'a [Signature]) -> Doc<'a> {
        let lines = fields.iter().map(|it| self.signature("", it) + ";");
        self.text(" {") + self.block(lines) + self.hardline() + "}."
    }

    /// `None` if there is no text. Coq nests comments and reads strings inside them, so neither
    /// can be let through.
    fn comment(self, text: &str) -> Option<Doc<'a>> {
        let text = text.trim_matches('\n').trim_end();
        let text = text.replace("(*", "( *").replace("*)", "* )").replace('"', "''");
        let text = text.replace(|letter: char| letter.is_control() && letter != '\n', " ");
        let line = |(index, line): (usize, &str)| {
            let margin = if index == 0 || line.trim().is_empty() { "" } else { "    " };
            self.text(format!("{margin}{}", line.trim_end()))
        };
        let lines = self.join(text.lines().enumerate().map(line), self.hardline());
        (!text.is_empty()).then(|| self.text("(** ") + lines + " *)")
    }

    fn notation(self, it: &'a Notation) -> Doc<'a> {
        let mut modifiers = vec![format!("at level {}", it.level)];
        modifiers.extend(it.side.map(|side| match side {
            Associativity::Left => "left associativity".to_owned(),
            Associativity::Right => "right associativity".to_owned(),
            Associativity::Neither => "no associativity".to_owned(),
        }));
        let mut words = Vec::new();
        for symbol in &it.symbols {
            match symbol {
                Symbol::Token(token) => words.push(format!("'{token}'")),
                Symbol::Slot(name, level) => {
                    words.push(name.clone());
                    // Coq reads both alike, but warns if two notations with one prefix differ so.
                    modifiers.extend(level.map(|level| match level + 1 == it.level {
                        true => format!("{name} at next level"),
                        false => format!("{name} at level {level}"),
                    }));
                }
            }
        }
        modifiers.extend(it.only_parses.then(|| "only parsing".to_owned()));
        let (words, meaning) = (words.join(" "), &it.meaning);
        self.text(format!("Notation \"{words}\" := ({meaning}) ({}).", modifiers.join(", ")))
    }
}
