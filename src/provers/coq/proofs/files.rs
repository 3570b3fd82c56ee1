//! `Laws.v` and `Lemmas.v`: the statements, with their proofs or a region for each.

use super::statement::{self, Context};
use super::tactic::{Tactics, specialize};
use super::{chain, induction};
use crate::proof::Proof;
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::formula::negation;
use crate::provers::coq::printer::term::{Term, comment, hang, indent, proof, sentence, words};
use crate::provers::plan::{END_KEY, IMPORTS_KEY, Plan, Treatment};
use crate::provers::scaffold::{Region, Written};
use askama::Template;
use obligato_core::induction::{Case, Origin};
use obligato_core::ir::{Expr, LemmaId, LemmaKind};
use obligato_core::typeset::{self, Style};

const OPEN: &str = "Proof.\nAdmitted.";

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

pub struct Files<'a> {
    pub printer: &'a Printer<'a>,
    pub plan: &'a Plan<'a>,
}

impl<'a> Files<'a> {
    pub fn laws(&self) -> String {
        let theorem = |id: LemmaId| {
            let script = match self.plan.treatment(id) {
                Treatment::Disproved => format!("{}. exhaust.", self.at_counterexample(id)?),
                _ => self.decision(id),
            };
            Some(format!("{}{}\n{}", self.doc(id), self.theorem(id), proof(&script)))
        };
        let theorems = self.plan.computed().filter_map(theorem).collect();
        Laws { library: &self.printer.names.library, theorems }.to_string()
    }

    /// `modules` are those that come before it.
    pub fn lemmas(&self, modules: &[&str], written: &Written) -> String {
        let mut regions = Regions { written, has_attempts: false };
        let assumption = |id: LemmaId| {
            let heading = format!("Hypothesis {} :", self.printer.names.lemma(id));
            let statement = statement::of_lemma(self.printer, id);
            format!("{}{}.", self.doc(id), hang(&heading, &statement.to_string()))
        };
        let mut items: Vec<String> =
            self.plan.treated(Treatment::Assumed).map(assumption).collect();
        for group in self.plan.groups_with_regions() {
            items.extend(self.group(group, &mut regions));
        }
        let (imports, last) = (regions.free(IMPORTS_KEY), regions.free(END_KEY));
        Lemmas {
            library: &self.printer.names.library,
            modules: words(modules),
            has_attempts: regions.has_attempts,
            is_abstract: self.printer.is_abstract(),
            imports,
            items,
            last,
        }
        .to_string()
    }

    /// The cases of the lemmas that are proved together, then the lemmas themselves.
    fn group(&self, group: &[LemmaId], regions: &mut Regions) -> Vec<String> {
        let (mut items, mut schemes) = (Vec::new(), Vec::new());
        for &id in group {
            let title = comment(&format!("* {}", self.printer.calculus.lemma_path(id)));
            items.push(format!("{title}\n{}", regions.free(&self.plan.helpers_key(id))));
            if self.plan.treatment(id) == Treatment::Negated {
                let key = self.plan.refutation_key(id);
                items.push(
                    self.doc(id) + &regions.proof(&key, &self.theorem(id), &self.refutation(id)),
                );
                continue;
            }
            let proof = self.plan.proof(id, &|term| self.length(term));
            for (index, proof) in proof.cases().iter().enumerate() {
                items.push(self.case(id, index, proof, regions));
            }
            if let Proof::Induction { scheme, .. } = proof {
                schemes.push((id, scheme));
            }
        }
        let (shared, scripts) = induction::glue(self.printer, self.plan, &schemes);
        items.extend(shared);
        for ((id, _), script) in schemes.iter().zip(scripts) {
            items.push(format!("{}{}\n{}", self.doc(*id), self.theorem(*id), proof(&script)));
        }
        items
    }

    /// The statement of a case, and its region.
    fn case(&self, id: LemmaId, index: usize, default: &Proof, regions: &mut Regions) -> String {
        let (calculus, case) = (&*self.printer.calculus, &self.plan.cases(id)[index]);
        let (keyword, doc) = match case.origin {
            Origin::Whole => ("Theorem", self.doc(id)),
            Origin::Rule(judgment, rule) => {
                let rule = calculus[judgment].rule(rule);
                let shown = typeset::rule(calculus, Style::Notation, judgment, rule);
                ("Lemma", comment(&format!("Rule {}:\n{shown}", rule.info.name)))
            }
            Origin::Constructors(_) => ("Lemma", String::new()),
        };
        let name = self.printer.names.case(id, index);
        let (binders, goal) = statement::of_case(self.printer, case);
        let heading =
            format!("{} :\n  {}.", words([keyword, name, &binders]), indent(&goal.to_string()));
        let mut tactics = self.tactics(case);
        let default = match default {
            Proof::Rewrite(chains) => {
                chain::script(&mut tactics.context.scope, chains).map(|it| proof(&it))
            }
            _ => tactics.proof(default).map(|it| attempt(name, &it)),
        };
        doc + &regions.proof(
            &self.plan.case_key(id, case),
            &heading,
            default.as_deref().unwrap_or(OPEN),
        )
    }

    /// The script of a lemma that is `Decided`.
    fn decision(&self, id: LemmaId) -> String {
        let lemma = &self.printer.calculus[id];
        let mut scope = self.printer.scope(&lemma.variables);
        let introduce = sentence("intros", &scope.bind_first(lemma.arity));
        let chains = match self.plan.proof(id, &|term| self.length(term)) {
            Proof::Rewrite(chains) => chain::script(&mut scope, &chains),
            _ => None,
        };
        chains.map_or("exhaust.".to_owned(), |chains| format!("{introduce} intros.\n{chains}"))
    }

    /// What the region of a lemma that is `Negated` holds.
    fn refutation(&self, id: LemmaId) -> String {
        let Some(start) = self.at_counterexample(id) else { return OPEN.to_owned() };
        let context = Context::closed(self.printer);
        let mut tactics = Tactics { printer: self.printer, plan: self.plan, context };
        let refutation = self.plan.refutation(id, &|term| self.length(term));
        match refutation.and_then(|it| tactics.refutation(&it)) {
            Some(rest) => {
                attempt(&statement::negation_name(self.printer, id), &format!("{start};\n{rest}"))
            }
            None => format!("Proof.\n  {}.\nAdmitted.", indent(&start)),
        }
    }

    /// A tactic that turns the negation of a lemma into that of its counterexample.
    fn at_counterexample(&self, id: LemmaId) -> Option<String> {
        let typed =
            self.plan.counterexample(id)?.iter().zip(self.printer.calculus[id].parameters());
        let values: Vec<Term> =
            typed.map(|(value, it)| self.printer.value(value, &it.ty)).collect();
        Some(specialize("claim'", &values))
    }

    fn tactics(&self, case: &'a Case) -> Tactics<'a> {
        Tactics { printer: self.printer, plan: self.plan, context: Context::of(self.printer, case) }
    }

    fn length(&self, term: &Expr) -> usize {
        self.printer.scope(&[]).expr(term).to_string().len()
    }

    /// The heading of a lemma, or of its negation.
    fn theorem(&self, id: LemmaId) -> String {
        let statement = statement::of_lemma(self.printer, id);
        let (name, statement) = match self.plan.treatment(id).is_negated() {
            true => (statement::negation_name(self.printer, id), negation(&statement)),
            false => (self.printer.names.lemma(id).to_owned(), statement),
        };
        hang(&format!("Theorem {name} :"), &statement.to_string()) + "."
    }

    fn doc(&self, id: LemmaId) -> String {
        let lemma = &self.printer.calculus[id];
        match lemma.kind {
            LemmaKind::Law(_, law) => comment(law.statement()),
            _ => comment(&lemma.info.doc),
        }
    }
}

/// A proof by `tactic`, which admits the goal with a warning if that fails.
fn attempt(name: &str, tactic: &str) -> String {
    let tactic =
        if tactic.contains(' ') { format!("(\n  {})", indent(tactic)) } else { tactic.to_owned() };
    proof(&format!("attempt \"{name}\" {tactic}."))
}
