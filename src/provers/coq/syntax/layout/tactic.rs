//! The layout of tactics and scripts.

use super::term::string;
use super::{Doc, Layout};
use crate::provers::coq::syntax::tactic::{Goals, Intro, Step, Tactic};
use crate::provers::coq::syntax::term::level;

impl<'a> Layout<'a> {
    pub(super) fn tactic(self, tactic: &'a Tactic) -> Doc<'a> {
        let inner = self.deeper();
        match tactic {
            Tactic::Call(name, arguments) => match &arguments[..] {
                [only] => self.text(*name) + " " + self.nest(1, self.argument(only)),
                _ => self.applied(self.text(*name), arguments),
            },
            Tactic::Commas(name, terms) => {
                self.text(*name) + " " + self.nest(2, self.each(terms, level::ARGUMENT, ","))
            }
            Tactic::Intros(patterns) if patterns.is_empty() => self.text("intros"),
            Tactic::Intros(patterns) => {
                self.text("intros ") + self.nest(2, self.intros(patterns, ""))
            }
            Tactic::Eliminate { name, subject, pattern, principle } => {
                let opening = self.text(*name) + " " + self.argument(subject) + " as";
                let principle =
                    principle.as_ref().map(|it| self.text(" using ") + self.argument(it));
                self.hang(opening, self.intro(pattern)) + principle
            }
            Tactic::Sequence(steps) => {
                let steps = steps.iter().map(|it| self.operand(it));
                self.join(steps, self.text(";") + self.line()).group()
            }
            Tactic::Branches(branches) => {
                let branches = branches.iter().map(|it| self.nest(2, inner.tactic(it)));
                (self.text("[ ") + self.join(branches, self.line() + "| ") + " ]").group()
            }
            Tactic::Tactical(name, body) => self.text(*name) + " " + inner.operand(body),
            Tactic::Solve(body) => self.text("solve ") + self.enclose("[", inner.tactic(body), "]"),
            Tactic::Attempt(case, body) => {
                let opening = self.text("attempt ") + string(case);
                match &**body {
                    Tactic::Call(name, arguments) if arguments.is_empty() => opening + " " + *name,
                    _ => self.hang(opening, self.enclose("(", inner.tactic(body), ")")),
                }
            }
        }
    }

    fn operand(self, tactic: &'a Tactic) -> Doc<'a> {
        match tactic {
            Tactic::Sequence(_) => self.enclose("(", self.deeper().tactic(tactic), ")"),
            _ => self.tactic(tactic),
        }
    }

    fn intros(self, patterns: &'a [Intro], mark: &'a str) -> Doc<'a> {
        self.fill(patterns.iter().map(|it| self.deeper().intro(it)), mark)
    }

    fn intro(self, pattern: &'a Intro) -> Doc<'a> {
        match pattern {
            Intro::Name(name) => self.text(name),
            Intro::Through(name, lemma) => self.text(name) + "%" + *lemma,
            Intro::Conjunction(parts) => self.enclose("(", self.intros(parts, " &"), ")"),
            Intro::Cases(cases) => {
                let cases = cases.iter().map(|fields| self.intros(fields, ""));
                self.enclose("[", self.fill(cases, " |"), "]")
            }
        }
    }

    /// `bullets` is how many lie around it.
    pub(super) fn script(self, script: &'a [Step], bullets: usize) -> Doc<'a> {
        let mut lines = Vec::new();
        let is_plain = |step: &Step| matches!(step, Step::Run(_) | Step::RunOn(..));
        for steps in script.chunk_by(|a, b| is_plain(a) && is_plain(b)) {
            match steps {
                [Step::Focus(inner)] => {
                    lines.push(self.enclose("{ ", self.deeper().script(inner, 0), " }"));
                }
                [Step::Bullets(scripts)] => lines.extend(scripts.iter().map(|inner| {
                    let bullet = ["-", "+", "*"][bullets % 3].repeat(bullets / 3 + 1);
                    self.text(bullet) + " " + self.nest(2, self.deeper().script(inner, bullets + 1))
                })),
                _ => lines.push(self.fill(steps.iter().filter_map(|it| self.run(it)), "")),
            }
        }
        self.join(lines, self.hardline())
    }

    fn run(self, step: &'a Step) -> Option<Doc<'a>> {
        let (goals, tactic) = match step {
            Step::Run(tactic) => (String::new(), tactic),
            Step::RunOn(Goals::All, tactic) => ("all: ".to_owned(), tactic),
            Step::RunOn(Goals::First(count), tactic) => (format!("1-{count}: "), tactic),
            Step::Focus(_) | Step::Bullets(_) => return None,
        };
        Some(self.text(goals) + self.tactic(tactic) + ".")
    }
}
