//! Rules and lemmas.

use super::{Phrase, Style, Typesetter};
use crate::ir::{Calculus, Formula, FormulaKind, JudgmentId, LemmaId, Rule, VarId};
use std::fmt;

/// Premises over a conclusion. `Display` gives a line to each, with a bar between.
#[derive(Clone, Debug)]
pub struct Inference {
    /// The name of the rule or the lemma.
    pub name: String,
    /// The premises that confine a variable to a subset or a context.
    pub guards: Vec<Phrase>,
    /// The other premises.
    pub premises: Vec<Phrase>,
    /// The conclusion.
    pub conclusion: Phrase,
    style: Style,
}

/// A rule of `judgment`.
pub fn rule(calculus: &Calculus, style: Style, judgment: JudgmentId, rule: &Rule) -> Inference {
    // What lowering has added to a rule, such as the variable convention, goes without saying.
    let written = calculus.written.as_ref().and_then(|it| it[judgment].rules()).unwrap_or_default();
    let rule = written
        .iter()
        .find(|it| it.info.span == rule.info.span && it.info.name == rule.info.name)
        .unwrap_or(rule);
    let inputs = &rule.conclusion[..calculus[judgment].inputs];
    let mut setter =
        Typesetter { chains: true, inputs, ..Typesetter::new(calculus, style, &rule.variables) };
    let whole = Formula {
        kind: FormulaKind::Judge(judgment, rule.conclusion.clone()),
        span: rule.info.span,
    };
    setter.hide_wildcards(
        (0..rule.arity as u32).map(VarId),
        &[&rule.premises[..], &[whole]].concat(),
    );
    let conclusion = setter.judgment(judgment, &rule.conclusion);
    setter.inference(&rule.info.name, rule.premises.split_at(rule.guards), conclusion)
}

/// A law, a lemma, an example or an assumption.
pub fn lemma(calculus: &Calculus, style: Style, id: LemmaId) -> Inference {
    let lemma = &calculus.as_written()[id];
    let setter = Typesetter::new(calculus, style, &lemma.variables);
    let conclusion = setter.formula(&lemma.conclusion);
    setter.inference(&lemma.info.name, lemma.premises.split_at(lemma.guards), conclusion)
}

impl Typesetter<'_> {
    fn inference(
        &self,
        name: &str,
        given: (&[Formula], &[Formula]),
        conclusion: Phrase,
    ) -> Inference {
        let set = |formulas: &[Formula]| formulas.iter().map(|it| self.formula(it)).collect();
        let (guards, premises) = (set(given.0), set(given.1));
        Inference { name: name.to_owned(), guards, premises, conclusion, style: self.style }
    }
}

impl Inference {
    fn hypotheses(&self) -> Vec<String> {
        self.guards.iter().chain(&self.premises).map(Phrase::to_string).collect()
    }

    /// `p, q ==> conclusion`.
    pub fn one_line(&self) -> String {
        let arrow = if self.style == Style::Dsl { "==>" } else { "⟹" };
        match self.hypotheses().join(", ") {
            given if given.is_empty() => self.conclusion.to_string(),
            given => format!("{given} {arrow} {}", self.conclusion),
        }
    }
}

impl fmt::Display for Inference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (comma, bar) = if self.style == Style::Dsl { (",", "-") } else { ("", "─") };
        let lines: Vec<String> = self.hypotheses().into_iter().map(|it| it + comma).collect();
        let conclusion = self.conclusion.to_string();
        lines.iter().try_for_each(|line| writeln!(formatter, "{line}"))?;
        if !lines.is_empty() {
            let width = lines.iter().chain([&conclusion]).map(|it| it.chars().count()).max();
            writeln!(formatter, "{}", bar.repeat(width.unwrap_or(0).clamp(3, 100)))?;
        }
        formatter.write_str(&conclusion)
    }
}
