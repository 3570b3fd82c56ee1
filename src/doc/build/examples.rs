//! What shows an example to hold: its derivations and traces, or the premise that fails.

use super::refutation::unnamed;
use super::{Builder, anchors, joined};
use crate::doc::derivation::Tree;
use crate::doc::label::Label;
use crate::doc::names::width;
use crate::doc::page::{Block, Row};
use crate::doc::prose::{Content, Prose};
use crate::eval::{DEFAULT_STEPS, Derivation, RuleId};
use crate::verdict::Status;
use obligato_core::ir::{
    Expr, Formula, FormulaKind, Frame, JudgmentOrigin, LemmaId, Query, Type, Value, Variable,
};
use obligato_core::typeset::{Phrase, Role, Target};
use rustc_hash::FxHashMap;

/// How many rules of one derivation, and how many steps at each end of a trace, are shown.
const MOST_RULES: usize = 150;
const MOST_STEPS: usize = 20;

/// A value that has more characters than this gets a name if it is repeated.
const LONG: usize = 36;

impl Builder<'_> {
    pub(super) fn demonstration(&self, id: LemmaId) -> Vec<Block> {
        if self.badge(id).0 != Some(Status::Proved) {
            return Vec::new();
        }
        let lemma = &self.calculus[id];
        let query = |formula: &Formula| Query {
            variables: lemma.variables.clone(),
            arity: 0,
            formulas: vec![formula.clone()],
        };
        let conjuncts = match &lemma.conclusion.kind {
            FormulaKind::And(parts) => parts.iter().collect(),
            _ => vec![&lemma.conclusion],
        };
        let show = |formula: &Formula| match &formula.kind {
            FormulaKind::Not(denied) => self.failure(&query(denied)),
            _ => {
                let found = self.program.solve(&query(formula), &[], 1, DEFAULT_STEPS).found;
                found
                    .iter()
                    .flat_map(|it| &it.derivations)
                    .flat_map(|it| self.derived(it))
                    .collect()
            }
        };
        conjuncts.into_iter().flat_map(show).collect()
    }

    fn derived(&self, derivation: &Derivation) -> Vec<Block> {
        match self.calculus[derivation.rule.judgment].origin {
            JudgmentOrigin::Closure(_) => self.trace(derivation),
            _ => self.tree(derivation),
        }
    }

    fn cite_rule(&self, prose: Prose, rule: RuleId) -> Prose {
        let (label, anchor) = self.rule_label(rule);
        prose.link(Content::Text(label.text), format!("#{anchor}"))
    }

    fn rule_label(&self, RuleId { judgment, index }: RuleId) -> (Label, String) {
        let owner = &self.calculus[judgment];
        let label = match owner.rules() {
            Some(rules) => Label::of(&rules[index]),
            None => Label::plain(owner.rule_name(index).to_owned()),
        };
        (label, anchors::rule(self.calculus, judgment, index))
    }

    /// Why `query` has no derivation. There is nothing to say of `step*`, which has no single failing premise.
    fn failure(&self, query: &Query) -> Vec<Block> {
        let mut has_closure = false;
        query.formulas[0].walk(&mut |formula| {
            has_closure |= matches!(formula.kind, FormulaKind::Judge(id, _)
                if matches!(self.calculus[id].origin, JudgmentOrigin::Closure(_)));
        });
        let failure =
            (!has_closure).then(|| self.program.explain(query, &[], DEFAULT_STEPS)).flatten();
        let Some(deepest) = failure.as_ref().and_then(|it| it.path.last()) else {
            return Vec::new();
        };
        let rules: Vec<RuleId> =
            failure.iter().flat_map(|it| &it.path).filter_map(|it| it.rule).collect();
        if rules.is_empty() {
            return Vec::new();
        }
        let sentence = Prose::say("The attempt that gets furthest goes through ")
            .list(rules, |prose, rule| self.cite_rule(prose, rule))
            .text(", and fails at this premise:");
        let right = self.setter(&deepest.variables).formula(&deepest.formula);
        [Block::Prose(sentence)]
            .into_iter()
            .chain(unnamed(vec![Row { right, ..Row::default() }]))
            .collect()
    }

    fn trace(&self, mut closure: &Derivation) -> Vec<Block> {
        let judgment = &self.calculus[closure.rule.judgment];
        let size = judgment.parameters.len() - judgment.inputs;
        let parts = judgment.inputs - size..judgment.inputs;
        let state = |at: &Derivation| {
            let part = |index: usize| {
                self.setter(&[]).value(&at.arguments[index], &judgment.parameters[index].ty)
            };
            joined(parts.clone().map(part), ", ")
        };
        let mut rows = vec![Row { right: state(closure), ..Row::default() }];
        let mut steps = Vec::new();
        while let [step, rest] = &closure.premises[..] {
            steps.push((step, rest));
            closure = rest;
        }
        let hidden = MOST_STEPS..steps.len().saturating_sub(MOST_STEPS);
        for (index, (step, after)) in steps.into_iter().enumerate() {
            if !hidden.contains(&index) {
                let rule = self.cause(step);
                let left = self
                    .setter(&[])
                    .sort(Target::Rule(rule.judgment, rule.index), &self.rule_label(rule).0.text);
                rows.push(Row { left, sign: "⟶", right: state(after), ..Row::default() });
            } else if index == hidden.start {
                let note = Prose::say(format!("{} more steps", hidden.len()));
                rows.push(Row {
                    sign: "⟶",
                    right: Phrase::token(Role::Symbol, "⋯"),
                    note,
                    ..Row::default()
                });
            }
        }
        unnamed(rows).into_iter().collect()
    }

    /// The rule that does the work of a step, beneath those that only lift it to a larger state.
    fn cause(&self, mut step: &Derivation) -> RuleId {
        let sides = |it: &Derivation| {
            let judgment = &self.calculus[it.rule.judgment];
            judgment.parameters.split_at(judgment.inputs)
        };
        let among = |these: &[Variable], those: &[Variable]| {
            !these.is_empty() && these.iter().all(|this| those.iter().any(|it| it.ty == this.ty))
        };
        // A premise is a step if its outputs have the types of its inputs, or are those of the conclusion.
        let is_step = |premise: &Derivation, outer: &Derivation| {
            let (inputs, outputs) = sides(premise);
            among(outputs, inputs) || among(sides(outer).1, outputs)
        };
        while let Some(inner) = step.premises.iter().find(|it| is_step(it, step)) {
            step = inner;
        }
        step.rule
    }

    fn tree(&self, derivation: &Derivation) -> Vec<Block> {
        let mut levels = vec![vec![derivation]];
        while let Some(last) = levels.last() {
            let next: Vec<&Derivation> = last.iter().flat_map(|it| &it.premises).collect();
            if next.is_empty()
                || levels.iter().map(Vec::len).sum::<usize>() + next.len() > MOST_RULES
            {
                break;
            }
            levels.push(next);
        }
        let names = self.abbreviations(&levels.concat());
        let setter = self.setter(&[]);
        let legend = names.order.iter().zip(&names.frame.variables).map(|(value, variable)| Row {
            left: Phrase::token(Role::Variable, &variable.name),
            sign: "=",
            right: setter.value(value, &variable.ty),
            ..Row::default()
        });
        let tree = Block::Derivation(self.subtree(derivation, levels.len(), &names));
        [tree].into_iter().chain(unnamed(legend.collect())).collect()
    }

    fn subtree(&self, derivation: &Derivation, height: usize, names: &Abbreviations) -> Tree {
        let judgment = derivation.rule.judgment;
        let typed = derivation.arguments.iter().zip(&self.calculus[judgment].parameters);
        let arguments: Vec<Expr> = (typed.zip(derivation.conclusion(self.calculus)))
            .map(|((value, parameter), written)| match names.uses.get(&(value, &parameter.ty)) {
                Some(Some(name)) => name.clone(),
                _ => written,
            })
            .collect();
        let premises = match height {
            1 if !derivation.premises.is_empty() => {
                vec![Tree::mention(Phrase::token(Role::Symbol, "⋮"))]
            }
            _ => derivation.premises.iter().map(|it| self.subtree(it, height - 1, names)).collect(),
        };
        let conclusion = self.setter(&names.frame.variables).judgment(judgment, &arguments);
        Tree { conclusion, rule: Some(self.rule_label(derivation.rule)), premises }
    }

    /// Names each long argument that is repeated, such as a program or an environment.
    fn abbreviations<'d>(&'d self, nodes: &[&'d Derivation]) -> Abbreviations<'d> {
        let mut names = Abbreviations::default();
        for node in nodes {
            for (value, parameter) in
                node.arguments.iter().zip(&self.calculus[node.rule.judgment].parameters)
            {
                match names.uses.get_mut(&(value, &parameter.ty)) {
                    None => drop(names.uses.insert((value, &parameter.ty), None)),
                    Some(name @ None)
                        if width(&self.setter(&[]).value(value, &parameter.ty)) > LONG =>
                    {
                        let stem = parameter.name.trim_end_matches(|it: char| it.is_ascii_digit());
                        let numbered = format!("{stem}{}", names.order.len() + 1);
                        *name = Some(names.frame.bind(&numbered, &parameter.ty).1);
                        names.order.push(value);
                    }
                    Some(_) => {}
                }
            }
        }
        names
    }
}

#[derive(Default)]
struct Abbreviations<'d> {
    frame: Frame,
    /// The value of each variable of the frame.
    order: Vec<&'d Value>,
    /// Each argument seen, with its name if it has one.
    uses: FxHashMap<(&'d Value, &'d Type), Option<Expr>>,
}
