//! What stands behind a verdict, as lines of plain text.

use super::Entry;
use crate::terminal::count;
use crate::verdict::{CaseVerdict, Claim, SearchSummary, Status};
use obligato_core::induction;
use obligato_core::ir::{ItemId, LemmaKind};
use obligato_core::notation::{self, Notation};
use obligato_core::typeset::{self, Style, Typesetter};

/// Further open cases are only named.
const MOST_GOALS: usize = 8;
/// Steps that are longer together go on lines of their own.
const WIDTH: usize = 84;

impl<'a> Entry<'a> {
    /// All that is known, for a verdict that someone must act on.
    pub(super) fn explanation(self) -> Vec<String> {
        let mut parts = vec![self.statement(), self.refutation(), self.chains(), self.reason()];
        if self.verdict.status != Status::Refuted {
            parts.extend([self.open_cases(), self.coverage(), self.assumptions()]);
        }
        parts.push(self.objections());
        parts.retain(|part| !part.is_empty());
        parts.join(&String::new())
    }

    fn typesetter(self) -> Typesetter<'a> {
        Typesetter::new(self.calculus, Style::Dsl, &self.lemma().variables)
    }

    fn statement(self) -> Vec<String> {
        match self.lemma().kind {
            LemmaKind::Law(_, law) => vec![format!("the law: {}", law.statement())],
            _ => {
                let inference = typeset::lemma(self.calculus, Style::Dsl, self.id).to_string();
                under("the statement:", inference.lines())
            }
        }
    }

    pub(super) fn reason(self) -> Vec<String> {
        self.verdict.reason.iter().flat_map(|it| it.lines()).map(str::to_owned).collect()
    }

    pub(super) fn assumptions(self) -> Vec<String> {
        let assumes = self.assumes();
        Vec::from_iter((!assumes.is_empty()).then(|| format!("assumes {}", assumes.join(", "))))
    }

    /// The values, then each claim with its sides worked out.
    pub(super) fn refutation(self) -> Vec<String> {
        let mut own = Notation::default();
        let values = self.verdict.counterexample.iter().flatten();
        let values = self.specimen().parameters().iter().zip(values).map(|(parameter, value)| {
            let dsl = notation::dsl(self.calculus, &parameter.ty, value);
            let own = notation::has_own_notation(self.calculus, value)
                .then(|| own.show(self.calculus, &parameter.ty, value))
                .filter(|own| *own != dsl)
                .map_or(String::new(), |own| format!("  (that is, {own})"));
            format!("{} = {dsl}{own}", parameter.name)
        });
        let specimen = self.calculus.instance(ItemId::Lemma(self.calculus.specimen(self.id)));
        let types = specimen.into_iter().flat_map(|it| &it.types);
        let types =
            types.map(|(name, ty)| format!(", at {name} = {}", self.calculus.written_type(ty)));
        let mut lines = under(&format!("counterexample{}:", types.collect::<String>()), values);
        let claims = self.ledger.workings.get(&self.id).into_iter().flat_map(|it| &it.claims);
        lines.extend(claims.flat_map(|claim| self.claim(claim)));
        lines.extend(self.verdict.renaming_note().map(|it| format!("note: {it}")));
        lines
    }

    fn claim(self, claim: &Claim) -> Vec<String> {
        let typesetter = Typesetter::new(self.calculus, Style::Dsl, &self.specimen().variables);
        let formula = typesetter.formula(&claim.formula).to_string();
        let outcome = typesetter.formula(&claim.outcome).to_string();
        // `e is Value is false` would be hard to read.
        let truth = match (formula.contains(" is "), claim.holds) {
            (true, true) => "holds",
            (true, false) => "does not hold",
            (false, true) => "is true",
            (false, false) => "is false",
        };
        let mut lines = vec![format!("{formula} {truth}")];
        for side in &claim.sides {
            let mut steps: Vec<_> = side.iter().map(|it| typesetter.expr(it).to_string()).collect();
            steps.dedup();
            let joined = steps.join(" = ");
            let fits = joined.chars().count() <= WIDTH;
            let text = if fits { joined } else { steps.join("\n  = ") };
            lines.extend(text.lines().map(|line| format!("  {line}")));
        }
        if outcome != formula {
            lines.push(format!("  that is, {outcome} {truth}"));
        }
        lines
    }

    /// Each of egg's chains: a term, then each next term with the law that gives it.
    pub(super) fn chain_steps(self) -> Vec<Vec<(String, Option<String>)>> {
        let typesetter = self.typesetter();
        let chains = self.ledger.chains(self.id).iter();
        let steps = chains.map(|chain| {
            let steps = chain.steps.iter().map(|step| {
                let by =
                    step.by.as_ref().map_or("premise".to_owned(), |it| it.fact.name(self.calculus));
                (typesetter.expr(&step.term).to_string(), Some(by))
            });
            std::iter::once((typesetter.expr(&chain.start).to_string(), None))
                .chain(steps)
                .collect()
        });
        steps.collect()
    }

    pub(super) fn chains(self) -> Vec<String> {
        let steps = self.chain_steps().concat();
        let widths = steps.iter().map(|(term, _)| term.chars().count());
        let width = widths.filter(|&it| it <= WIDTH).max().unwrap_or(0);
        let line = |(term, by): (String, Option<String>)| match by {
            Some(by) => format!("= {term:width$}  by {by}"),
            None => format!("  {term}"),
        };
        steps.into_iter().map(line).collect()
    }

    /// The cases that are not proved, each with its hypotheses over its goal.
    pub(super) fn goals(self) -> Vec<(&'a CaseVerdict, Vec<String>)> {
        let mut open =
            self.verdict.cases.iter().filter(|it| it.status != Status::Proved).peekable();
        let cases = open.peek().map(|_| induction::cases(self.calculus, self.id));
        let goal = |name: &str| {
            let case = cases.iter().flatten().find(|case| case.name == name)?;
            let typesetter = Typesetter::new(self.calculus, Style::Dsl, &case.variables);
            let hypotheses = case.hypotheses.iter();
            let mut lines: Vec<String> = hypotheses
                .map(|it| format!("{}: {}", it.name, typesetter.formula(&it.formula)))
                .collect();
            lines.push(format!("goal: {}", typesetter.formula(&case.goal)));
            Some(lines)
        };
        open.map(|case| (case, goal(&case.name).unwrap_or_default())).collect()
    }

    /// The cases that lack only lemmas that are not proved: a line for those that lack the same.
    fn conditional_cases(self) -> Vec<String> {
        let mut groups: Vec<(&str, Vec<&str>)> = Vec::new();
        for case in &self.verdict.cases {
            let reason = case.reason.as_deref().filter(|_| !case.follows_from.is_empty());
            let Some(reason) = reason else { continue };
            match groups.iter_mut().find(|it| it.0 == reason) {
                Some((_, names)) => names.push(&case.name),
                None => groups.push((reason, vec![&case.name])),
            }
        }
        let line = |(reason, names): (&str, Vec<&str>)| {
            let noun = if names.len() == 1 { "case" } else { "cases" };
            format!("{noun} {} {reason}", names.join(", "))
        };
        groups.into_iter().map(line).collect()
    }

    /// How far the proof has got, if it or some of its cases would follow from other lemmas.
    pub(super) fn progress(self) -> Vec<String> {
        let cases = self.verdict.cases.iter().map(|it| &it.follows_from);
        match cases.chain([&self.verdict.follows_from]).any(|it| !it.is_empty()) {
            true => [self.reason(), self.open_cases()].concat(),
            false => Vec::new(),
        }
    }

    fn open_cases(self) -> Vec<String> {
        let mut goals = self.goals();
        goals.retain(|(case, _)| case.follows_from.is_empty());
        let mut lines = self.conditional_cases();
        for (case, goal) in goals.iter().take(MOST_GOALS) {
            let reason = case.reason.as_ref().map_or(String::new(), |it| format!(": {it}"));
            lines.extend(format!("case {} is open{reason}", case.name).lines().map(str::to_owned));
            lines.extend(goal.iter().map(|line| format!("  {line}")));
        }
        let rest: Vec<&str> = goals.iter().skip(MOST_GOALS).map(|it| it.0.name.as_str()).collect();
        lines.extend((!rest.is_empty()).then(|| format!("also open: {}", rest.join(", "))));
        lines
    }

    /// What the search covered.
    pub(super) fn coverage(self) -> Vec<String> {
        let Some(SearchSummary { seed, cases, inconclusive, bounds, rules_never_fired }) =
            &self.verdict.search
        else {
            return Vec::new();
        };
        let limits = bounds.iter().map(|(name, bound)| format!(", {name} {bound}"));
        let mut lines = vec![format!(
            "{} met the premises, {inconclusive} inconclusive (seed {seed}{})",
            count(*cases, "case"),
            limits.collect::<String>()
        )];
        if !rules_never_fired.is_empty() {
            lines.push(format!("rules that never fired: {}", rules_never_fired.join(", ")));
        }
        lines
    }
}

/// A heading over indented lines, if there are any.
fn under(heading: &str, lines: impl Iterator<Item = impl std::fmt::Display>) -> Vec<String> {
    let mut lines: Vec<String> = lines.map(|line| format!("  {line}")).collect();
    if !lines.is_empty() {
        lines.insert(0, heading.to_owned());
    }
    lines
}
