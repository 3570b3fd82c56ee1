//! `Laws.v` and `Lemmas.v`: the statements, with their proofs or a region for each.

use super::statement::{self, Context};
use super::tactic::{COMPUTE, Tactics, specialize};
use super::{chain, induction};
use crate::proof::Proof;
use crate::provers::coq::printer::Printer;
use crate::provers::coq::syntax::{Ending, Keyword, Script, Sentence, Signature, Step, Tactic};
use crate::provers::plan::{END_KEY, IMPORTS_KEY, Plan, Treatment};
use crate::provers::scaffold::{Region, Written};
use askama::Template;
use obligato_core::induction::Origin;
use obligato_core::ir::{Expr, LemmaId, LemmaKind};
use obligato_core::typeset::{self, Style};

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

    /// A statement under its comment, and the place for its proof.
    fn proof(
        &mut self,
        key: &str,
        keyword: Keyword,
        statement: Signature,
        default: &Sentence,
    ) -> String {
        let default = default.to_string();
        self.note(key, &default);
        // The region notes the statement that it proves, of which the comment is no part.
        let bare = Sentence::Declare(keyword, vec![statement.clone().documented("")]).to_string();
        let heading = Sentence::Declare(keyword, vec![statement]);
        format!("{heading}\n{}", Region::proof(key, &bare, &default))
    }
}

pub struct Files<'a> {
    pub printer: &'a Printer<'a>,
    pub plan: &'a Plan<'a>,
}

impl<'a> Files<'a> {
    pub fn laws(&self) -> String {
        let theorem = |id: LemmaId| Some(self.theorem(id, self.computation(id)?));
        let theorems = self.plan.computed().filter_map(theorem).collect();
        Laws { library: &self.printer.names.library, theorems }.to_string()
    }

    /// `modules` are those that come before it.
    pub fn lemmas(&self, modules: &[&str], written: &Written) -> String {
        let mut regions = Regions { written, has_attempts: false };
        let assumption =
            |id| Sentence::Declare(Keyword::Hypothesis, vec![self.signature(id)]).to_string();
        let mut items: Vec<String> =
            self.plan.treated(Treatment::Assumed).map(assumption).collect();
        for group in self.plan.groups_with_regions() {
            items.extend(self.group(group, &mut regions));
        }
        let (imports, last) = (regions.free(IMPORTS_KEY), regions.free(END_KEY));
        Lemmas {
            library: &self.printer.names.library,
            modules: modules.join(" "),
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
            let title = Sentence::Comment(format!("* {}", self.printer.calculus.lemma_path(id)));
            items.push(format!("{title}\n\n{}", regions.free(&self.plan.helpers_key(id))));
            if self.plan.treatment(id) == Treatment::Negated {
                let (key, default) = (self.plan.refutation_key(id), self.refutation(id));
                items.push(regions.proof(&key, Keyword::Theorem, self.signature(id), &default));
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
        let shared = shared.map(|it| it.to_string());
        regions.has_attempts |= shared.as_ref().is_some_and(|it| it.contains("attempt \""));
        items.extend(shared);
        items
            .extend(schemes.iter().zip(scripts).map(|((id, _), script)| self.theorem(*id, script)));
        items
    }

    /// The statement of a case, and its region.
    fn case(&self, id: LemmaId, index: usize, proof: &Proof, regions: &mut Regions) -> String {
        let (calculus, case) = (&*self.printer.calculus, &self.plan.cases(id)[index]);
        let (keyword, doc) = match case.origin {
            Origin::Whole => (Keyword::Theorem, self.doc(id).to_owned()),
            Origin::Rule(judgment, rule) => {
                let rule = calculus[judgment].rule(rule);
                let shown = typeset::rule(calculus, Style::Notation, judgment, rule);
                (Keyword::Lemma, format!("Rule {}:\n{shown}", rule.info.name))
            }
            Origin::Constructors(_) | Origin::Measure => (Keyword::Lemma, String::new()),
        };
        let name = self.printer.names.case(id, index);
        let (binders, goal) = statement::of_case(self.printer, case);
        let mut tactics = self.tactics(Context::of(self.printer, case));
        let script = match proof {
            Proof::Rewrite(chains) => chain::script(&mut tactics.context.scope, chains),
            _ if calculus.functions.iter().any(|it| it.decreases == Some(id)) => {
                let first = Tactic::try_to_solve(Tactic::word("Measure.obligation"));
                tactics.proof(proof).map(|tactic| attempt(name, first.then(tactic)))
            }
            _ => tactics.proof(proof).map(|tactic| attempt(name, tactic)),
        };
        let default = match script {
            Some(script) => Sentence::Proof(script, Ending::Qed),
            None => Sentence::Proof(Script::new(), Ending::Admitted),
        };
        let statement = Signature::new(name, binders, goal).documented(&doc);
        regions.proof(&self.plan.case_key(id, case), keyword, statement, &default)
    }

    /// The script of a lemma that is `Decided` or `Disproved`.
    fn computation(&self, id: LemmaId) -> Option<Script> {
        let compute = Step::Run(Tactic::word(COMPUTE));
        if self.plan.treatment(id) == Treatment::Disproved {
            return Some(vec![Step::Run(self.at_counterexample(id)?), compute]);
        }
        let Proof::Rewrite(chains) = self.plan.proof(id, &|term| self.length(term)) else {
            return Some(vec![compute]);
        };
        let lemma = &self.printer.calculus[id];
        let mut scope = self.printer.scope(&lemma.variables);
        // The parameters by name, then the premises.
        let start = [Tactic::intros(scope.bind_first(lemma.arity)), Tactic::Intros(Vec::new())];
        Some(start.into_iter().map(Step::Run).chain(chain::script(&mut scope, &chains)?).collect())
    }

    /// What the region of a lemma that is `Negated` holds.
    fn refutation(&self, id: LemmaId) -> Sentence {
        let refutation = self.plan.refutation(id, &|term| self.length(term));
        let rest =
            refutation.and_then(|it| self.tactics(Context::closed(self.printer)).refutation(&it));
        match (self.at_counterexample(id), rest) {
            (Some(start), Some(rest)) => {
                let name = statement::negation_name(self.printer, id);
                Sentence::Proof(attempt(&name, start.then(rest)), Ending::Qed)
            }
            (start, _) => {
                Sentence::Proof(start.into_iter().map(Step::Run).collect(), Ending::Admitted)
            }
        }
    }

    /// Turns the negation of a lemma into that of its counterexample.
    fn at_counterexample(&self, id: LemmaId) -> Option<Tactic> {
        let specimen = &self.printer.calculus[self.printer.calculus.specimen(id)];
        let typed = self.plan.counterexample(id)?.iter().zip(specimen.parameters());
        Some(specialize(
            "claim'",
            typed.map(|(value, it)| self.printer.value(value, &it.ty)).collect(),
        ))
    }

    fn tactics(&self, context: Context<'a>) -> Tactics<'a> {
        Tactics { printer: self.printer, plan: self.plan, context }
    }

    fn length(&self, term: &Expr) -> usize {
        self.printer.scope(&[]).expr(term).to_string().len()
    }

    fn theorem(&self, id: LemmaId, script: Script) -> String {
        Sentence::proved(Keyword::Theorem, vec![self.signature(id)], script).to_string()
    }

    fn signature(&self, id: LemmaId) -> Signature {
        let (name, statement) = statement::as_stated(self.printer, self.plan, id);
        Signature::new(name, Vec::new(), statement).documented(self.doc(id))
    }

    fn doc(&self, id: LemmaId) -> &str {
        let lemma = &self.printer.calculus[id];
        match lemma.kind {
            LemmaKind::Law(_, law) => law.statement(),
            _ => &lemma.info.doc,
        }
    }
}

/// Runs `tactic`, and admits the goal with a warning if that fails.
fn attempt(name: &str, tactic: Tactic) -> Script {
    vec![Step::Run(Tactic::Attempt(name.to_owned(), Box::new(tactic)))]
}
