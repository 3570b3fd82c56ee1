//! `Laws.v` and `Lemmas.v`: the statements, with their proofs or a region for each.

use super::tactics::LazyProgram;
use super::treatment::Treatment;
use crate::eval::Program;
use crate::provers::coq::printer::formula::{for_all, negation};
use crate::provers::coq::printer::scope::Scope;
use crate::provers::coq::printer::term::{Term, comment, hang, indent, proof, words};
use crate::provers::coq::{Development, LEMMAS};
use crate::provers::scaffold::{Region, Written};
use askama::Template;
use obligato_core::induction::{Case, Origin};
use obligato_core::ir::{LemmaId, LemmaKind};
use obligato_core::typeset::{self, Style};
use std::cell::LazyCell;

#[derive(Template)]
#[template(path = "coq/Laws.v", escape = "none")]
struct Laws<'a> {
    library: &'a str,
    theorems: Vec<String>,
}

#[derive(Template)]
#[template(path = "coq/Lemmas.v", escape = "none")]
struct Lemmas<'a> {
    library: &'a str,
    modules: String,
    has_attempts: bool,
    is_abstract: bool,
    imports: Region,
    items: Vec<String>,
    last: Region,
}

/// Prints regions, and notes whether any will hold an `attempt`.
struct Regions<'a> {
    written: &'a Written,
    has_attempts: bool,
}

impl Regions<'_> {
    fn note(&mut self, key: &str, default: &str) {
        self.has_attempts |= self.written.get(key).unwrap_or(default).contains("attempt \"");
    }

    fn free(&mut self, key: &str) -> Region {
        self.note(key, "");
        Region::free(key)
    }

    /// The heading of a lemma, and the place for its proof.
    fn proof(&mut self, key: &str, heading: &str, default: &str) -> String {
        self.note(key, default);
        format!("{heading}\n{}", Region::proof(key, heading, default))
    }
}

impl Development<'_> {
    pub fn laws(&self) -> String {
        let theorem = |id: &LemmaId| match self.treatment(*id) {
            Treatment::Decided => Some(format!(
                "{}{}\n{}",
                self.doc(*id),
                self.theorem(*id),
                proof(&self.decision(*id))
            )),
            Treatment::Disproved => {
                let script = format!("{}. exhaust.", self.at_counterexample(*id)?);
                Some(format!("{}{}\n{}", self.doc(*id), self.negated(*id), proof(&script)))
            }
            _ => None,
        };
        let theorems = self.calculus.lemma_groups.iter().flatten().filter_map(theorem).collect();
        Laws { library: &self.names.library, theorems }.to_string()
    }

    pub fn lemmas(&self, written: &Written) -> String {
        let program: LazyProgram = LazyCell::new(Box::new(|| Program::new(&self.calculus)));
        let mut regions = Regions { written, has_attempts: false };
        let assumption = |id: LemmaId| {
            let heading = format!("Hypothesis {} :", self.names.lemma(id));
            format!("{}{}.", self.doc(id), hang(&heading, &self.statement(id).text))
        };
        let mut items: Vec<String> = self.treated(Treatment::Assumed).map(assumption).collect();
        for group in &self.calculus.lemma_groups {
            let Some(&first) = group.first() else { continue };
            if !matches!(self.treatment(first), Treatment::Negated | Treatment::Skeleton) {
                continue;
            }
            for id in group {
                let path = self.calculus.lemma_path(*id);
                let helpers = regions.free(&format!("{path}.helpers"));
                items.push(format!("{}\n{helpers}", comment(&format!("* {path}"))));
                items.extend(self.goals(*id, &mut regions, &program));
            }
            if self.treatment(first) == Treatment::Skeleton && self.is_split(first) {
                let (shared, scripts) = self.glue(group);
                items.extend((!shared.is_empty()).then_some(shared));
                let theorem = |(id, script): (&LemmaId, String)| {
                    format!("{}{}\n{}", self.doc(*id), self.theorem(*id), proof(&script))
                };
                items.extend(group.iter().zip(scripts).map(theorem));
            }
        }
        let (imports, last) = (regions.free("file.imports"), regions.free("file.end"));
        let (library, is_abstract) = (self.names.library.as_str(), self.is_abstract());
        Lemmas {
            library,
            modules: words(
                self.files().filter(|it| *it != LEMMAS).map(|it| it.trim_end_matches(".v")),
            ),
            has_attempts: regions.has_attempts,
            is_abstract,
            imports,
            items,
            last,
        }
        .to_string()
    }

    pub fn treated(&self, treatment: Treatment) -> impl Iterator<Item = LemmaId> {
        self.calculus.lemma_ids().filter(move |id| self.treatment(*id) == treatment)
    }

    pub fn is_split(&self, id: LemmaId) -> bool {
        self.cases(id).first().is_none_or(|case| case.origin != Origin::Whole)
    }

    /// The key of the region for a case.
    pub fn key(&self, id: LemmaId, case: &Case) -> String {
        match case.origin {
            Origin::Whole => self.calculus.lemma_path(id),
            _ => format!("{}/{}", self.calculus.lemma_path(id), case.name),
        }
    }

    /// What is to be proved of a lemma, each with its region.
    fn goals(&self, id: LemmaId, regions: &mut Regions, program: &LazyProgram) -> Vec<String> {
        if self.treatment(id) == Treatment::Negated {
            let key = format!("{}.refuted", self.calculus.lemma_path(id));
            return vec![
                self.doc(id)
                    + &regions.proof(&key, &self.negated(id), &self.refutation(id, program)),
            ];
        }
        let goal = |(index, case): (usize, &Case)| {
            let (keyword, doc) = match case.origin {
                Origin::Whole => ("Theorem", self.doc(id)),
                Origin::Rule(judgment, rule) => {
                    let rule = self.calculus[judgment].rule(rule);
                    let shown = typeset::rule(&self.calculus, Style::Notation, judgment, rule);
                    ("Lemma", comment(&format!("Rule {}:\n{shown}", rule.info.name)))
                }
                Origin::Constructors(_) => ("Lemma", String::new()),
            };
            let (binders, goal) = self.case_statement(case);
            let heading = format!(
                "{keyword} {} {binders} :\n  {}.",
                self.names.case(id, index),
                indent(&goal.text)
            );
            let heading = heading.replacen("  :\n", " :\n", usize::from(binders.is_empty()));
            doc + &regions.proof(
                &self.key(id, case),
                &heading,
                &self.default_proof(id, index, program),
            )
        };
        self.cases(id).iter().enumerate().map(goal).collect()
    }

    /// A scope with the variables of `case`; their names; and those of its hypotheses.
    pub fn enter<'s>(&'s self, case: &'s Case) -> (Scope<'s>, Vec<String>, Vec<String>) {
        let mut scope = self.scope(&case.variables);
        let variables = scope.bind_first(case.arity);
        let hypotheses = case.hypotheses.iter().map(|it| scope.fresh(&it.name)).collect();
        (scope, variables, hypotheses)
    }

    /// The variables and the hypotheses, as binders, and the goal.
    pub fn case_statement(&self, case: &Case) -> (String, Term) {
        let (mut scope, _, names) = self.enter(case);
        let mut binders = scope.first_binders(case.arity);
        for (hypothesis, name) in case.hypotheses.iter().zip(names) {
            let binder = hang(&format!("({name} :"), &scope.formula(&hypothesis.formula).text);
            let gap = if binders.is_empty() { "" } else { "\n    " };
            binders += &format!("{gap}{})", indent(&indent(&binder)));
        }
        (binders, scope.formula(&case.goal))
    }

    pub fn statement(&self, id: LemmaId) -> Term {
        let lemma = &self.calculus[id];
        let mut scope = self.scope(&lemma.variables);
        scope.bind_first(lemma.arity);
        for_all(&scope.first_binders(lemma.arity), scope.claim(lemma))
    }

    fn theorem(&self, id: LemmaId) -> String {
        hang(&words(["Theorem", self.names.lemma(id), ":"]), &self.statement(id).text) + "."
    }

    fn negated(&self, id: LemmaId) -> String {
        hang(
            &format!("Theorem {}_refuted :", self.names.lemma(id)),
            &negation(&self.statement(id)).text,
        ) + "."
    }

    fn doc(&self, id: LemmaId) -> String {
        match self.calculus[id].kind {
            LemmaKind::Law(_, law) => comment(law.statement()),
            _ => comment(&self.calculus[id].info.doc),
        }
    }
}
