//! Judgments as `Inductive`s, and induction on their derivations.

use super::Printer;
use super::formula::{each, for_all, implication};
use super::term::{Term, bullets, comment, hang, indent, level, proof, words};
use obligato_core::ir::{Formula, FormulaKind, JudgmentId, Rule};

impl Printer<'_> {
    /// One group of mutually recursive judgments; nothing if it is abstract.
    pub fn judgments(&self, group: &[JudgmentId]) -> Option<String> {
        if group.iter().any(|id| self.calculus[*id].is_abstract()) {
            return None;
        }
        let declare = |(index, id): (usize, &JudgmentId)| {
            let (judgment, name) = (&self.calculus[*id], self.names.judgment(*id));
            let rule = |(index, rule): (usize, &Rule)| {
                let mut scope = self.scope(&rule.variables);
                scope.bind_first(rule.arity);
                let mut lines: Vec<String> = scope
                    .formulas(&rule.premises)
                    .iter()
                    .map(|it| format!("{} ->", it.within(level::OR)))
                    .collect();
                lines.push(Term::apply(name, &scope.exprs(&rule.conclusion)).text);
                let heading =
                    words([self.names.rule(*id, index), &scope.first_binders(rule.arity), ":"]);
                format!(
                    "\n{}| {heading}\n    {}",
                    comment(&rule.info.doc),
                    indent(&indent(&lines.join("\n")))
                )
            };
            let rules: String =
                judgment.rules().unwrap_or_default().iter().enumerate().map(rule).collect();
            let (keyword, ty) = (
                if index == 0 { "Inductive" } else { "with" },
                self.names.arrow(&judgment.parameters, "Prop"),
            );
            format!("{}{keyword} {name} : {ty} :={}", comment(&judgment.info.doc), indent(&rules))
        };
        let text = group.iter().enumerate().map(declare).collect::<Vec<_>>().join("\n\n");
        Some(if text.ends_with(":=") { text + " ." } else { text + "." })
    }

    /// Whether the judgment recurs only as a whole premise, so that Coq's own principle is enough.
    pub fn is_flat(&self, id: JudgmentId) -> bool {
        let mut premises =
            self.calculus[id].rules().unwrap_or_default().iter().flat_map(|rule| &rule.premises);
        premises.all(|it| {
            matches!(it.kind, FormulaKind::Judge(..)) || !recurs(it, &|other| other == id)
        })
    }

    /// `J_strong_ind`, with a hypothesis wherever a judgment of the group stands in a premise.
    /// `None` if Coq's own principle has them all.
    pub fn rule_induction(&self, group: &[JudgmentId]) -> Option<String> {
        if group.len() == 1 && self.is_flat(group[0]) {
            return None;
        }
        let motives: Vec<(JudgmentId, String)> =
            group.iter().map(|id| (*id, format!("P'{}", self.names.judgment(*id)))).collect();
        let (mut variables, mut steps, mut headings, mut scripts) =
            (String::new(), String::new(), Vec::new(), Vec::new());
        for (id, motive) in &motives {
            let (judgment, name) = (&self.calculus[*id], self.names.judgment(*id));
            variables += &format!(
                "\nVariable {motive} : {}.",
                self.names.arrow(&judgment.parameters, "Prop")
            );
            let (mut patterns, mut cases) = (Vec::new(), Vec::new());
            for (index, rule) in judgment.rules().unwrap_or_default().iter().enumerate() {
                let mut scope = self.scope(&rule.variables);
                scope.motives.clone_from(&motives);
                let (step, mut pattern) =
                    (format!("case'{}", self.names.rule(*id, index)), scope.bind_first(rule.arity));
                let mut script = format!(
                    "refine ({})",
                    words([
                        step.clone(),
                        words(&pattern),
                        words(rule.premises.iter().map(|_| "_"))
                    ])
                );
                let claim = implication(
                    scope.formulas(&rule.premises),
                    Term::apply(motive, &scope.exprs(&rule.conclusion)),
                );
                steps += &format!(
                    "\n{}.",
                    hang(
                        &format!("Hypothesis {step} :"),
                        &for_all(&scope.first_binders(rule.arity), claim).text
                    )
                );
                let recursion = |id: JudgmentId| {
                    group
                        .contains(&id)
                        .then(|| format!("{}_strong_ind", self.names.judgment(id)))
                        .into_iter()
                        .collect()
                };
                let mut carrier = Carrier { recursion: &recursion, count: 0 };
                script.push('.');
                for (at, premise) in rule.premises.iter().enumerate() {
                    pattern.push(format!("H'{at}"));
                    script +=
                        &format!("\n{{ {}. }}", carrier.carry(premise, &format!("H'{at}"), true));
                }
                patterns.push(pattern.join(" "));
                cases.push(script);
            }
            let indices: Vec<Term> =
                (0..judgment.parameters.len()).map(|at| Term::atom(format!("x'{at}"))).collect();
            let binders = self.names.binders(
                indices
                    .iter()
                    .zip(&judgment.parameters)
                    .map(|(name, it)| (name.text.clone(), &it.ty)),
            );
            let (derivation, claim) = (Term::apply(name, &indices), Term::apply(motive, &indices));
            headings.push(format!(
                "{name}_strong_ind {binders} (D' : {derivation}) {{struct D'}} : {claim}"
            ));
            scripts.push(format!(
                "destruct D' as [{}].{}",
                patterns.join(" | "),
                bullets(1, cases)
            ));
        }
        let body = format!(
            "{variables}{steps}\nFixpoint {}.\n{}",
            headings.join("\nwith "),
            proof(&bullets(0, scripts))
        );
        Some(format!("Section Induction.{}\nEnd Induction.", indent(&body)))
    }
}

/// Whether one of the judgments stands in `formula` where induction gives a hypothesis.
pub fn recurs(formula: &Formula, is_on: &dyn Fn(JudgmentId) -> bool) -> bool {
    match &formula.kind {
        FormulaKind::Judge(id, _) => is_on(*id),
        FormulaKind::Not(_) => false,
        FormulaKind::Implies(_, conclusion) => recurs(conclusion, is_on),
        _ => formula.children().into_iter().any(|part| recurs(part, is_on)),
    }
}

/// Turns the proof of a premise into that of its induction hypothesis.
pub struct Carrier<'a> {
    /// The recursive functions to apply to a derivation of each judgment.
    pub recursion: &'a dyn Fn(JudgmentId) -> Vec<String>,
    pub count: usize,
}

impl Carrier<'_> {
    /// A tactic. With `keep`, each derivation stays beside what induction makes of it.
    pub fn carry(&mut self, formula: &Formula, proof: &str, keep: bool) -> String {
        if !recurs(formula, &|id| !(self.recursion)(id).is_empty()) {
            return format!("exact {proof}");
        }
        match &formula.kind {
            FormulaKind::Judge(id, args) => {
                let calls = (self.recursion)(*id)
                    .into_iter()
                    .map(|it| format!("({it} {}{proof})", "_ ".repeat(args.len())));
                format!(
                    "exact {}",
                    conjunction(keep.then(|| proof.to_owned()).into_iter().chain(calls).collect())
                )
            }
            FormulaKind::And(parts) | FormulaKind::Or(parts) if parts.len() == 1 => {
                self.carry(&parts[0], proof, keep || matches!(formula.kind, FormulaKind::Or(_)))
            }
            FormulaKind::And(parts) => {
                let names = self.fresh(parts.len());
                let each: Vec<String> = parts
                    .iter()
                    .zip(&names)
                    .map(|(part, name)| self.carry(part, name, keep))
                    .collect();
                let holes = conjunction(vec!["_".to_owned(); parts.len()]);
                format!(
                    "destruct {proof} as ({}); refine {holes}; [{}]",
                    names.join(" & "),
                    each.join(" | ")
                )
            }
            FormulaKind::Or(parts) => {
                let names = self.fresh(parts.len());
                let pattern =
                    names.iter().rev().cloned().reduce(|rest, name| format!("[{name} | {rest}]"));
                let mut each = Vec::new();
                for (at, (part, name)) in parts.iter().zip(&names).enumerate() {
                    let last = if at + 1 < parts.len() { "left; " } else { "" };
                    each.push(format!(
                        "{}{last}{}",
                        "right; ".repeat(at),
                        self.carry(part, name, true)
                    ));
                }
                format!(
                    "destruct {proof} as {}; [{}]",
                    pattern.unwrap_or_default(),
                    each.join(" | ")
                )
            }
            FormulaKind::Implies(_, body) | FormulaKind::Forall(_, body) => {
                let names = self.fresh(formula.binders().len().max(1)).join(" ");
                format!("intros {names}; {}", self.carry(body, &format!("({proof} {names})"), keep))
            }
            FormulaKind::Exists(vars, body) => {
                let (names, inner) = (self.fresh(vars.len()), self.fresh(1).concat());
                let rest = self.carry(body, &inner, true);
                format!(
                    "destruct {proof} as ({} & {inner}); exists {}; {rest}",
                    names.join(" & "),
                    names.join(", ")
                )
            }
            FormulaKind::Each(lists, body) => {
                let (names, inner) = (self.fresh(lists.len()).join(" "), self.fresh(1).concat());
                let (weaken, holes) = (each(lists.len()), "_ ".repeat(lists.len() + 1));
                format!(
                    "refine ({weaken}_weaken {holes}{proof}); intros {names} {inner}; {}",
                    self.carry(body, &inner, keep)
                )
            }
            _ => format!("exact {proof}"),
        }
    }

    fn fresh(&mut self, count: usize) -> Vec<String> {
        self.count += count;
        (self.count - count..self.count).map(|number| format!("h'{number}")).collect()
    }
}

/// `(conj a (conj b c))`.
pub fn conjunction(proofs: Vec<String>) -> String {
    proofs
        .into_iter()
        .rev()
        .reduce(|rest, first| format!("(conj {first} {rest})"))
        .unwrap_or_default()
}
