//! Lemmas, their verdicts, and what those rest on.

use super::{Builder, anchors, entry, joined};
use crate::doc::page::{Badge, Block, Entry, Row, Rows, Rule};
use crate::doc::prose::{Content, Prose};
use crate::proof::{Chain, FactId};
use crate::verdict::{Check, Engine, SearchSummary, Status, Verdict};
use obligato_core::ir::{AlgebraKind, ItemId, LemmaId, LemmaKind, Wanted};
use obligato_core::typeset::{self, Style};

impl Builder<'_> {
    pub(super) fn claim(&self, id: LemmaId) -> Entry {
        let (lemma, setter) = (&self.calculus[id], self.setter(&[]));
        let anchor = anchors::lemma(self.calculus, id);
        let mut blocks = Vec::new();
        let parameters = setter.declarations(ItemId::Lemma(id), lemma.parameters());
        if !parameters.is_empty() {
            let parameters = joined(parameters, ", ");
            blocks.push(Block::Prose(Prose::say("For all ").math(parameters).text(":")));
        }
        let statement = typeset::lemma(self.calculus, Style::Notation, id);
        let key = lemma.info.name.clone();
        blocks.push(Block::Statement(Rule::new(statement, key, anchor.clone(), Prose::default())));
        blocks.push(Block::Verdict(self.badge(id), self.evidence(id)));
        blocks.extend(self.refutation(id, "Counterexample."));
        blocks.extend(self.chains(id));
        let kind = match lemma.kind {
            _ if lemma.wanted == Wanted::Assumed => "assumption",
            LemmaKind::Example => {
                blocks.extend(self.demonstration(id));
                "example"
            }
            _ => "lemma",
        };
        Entry { badge: Some(self.badge(id)), ..entry(kind, &lemma.info, anchor, blocks) }
    }

    pub(super) fn badge(&self, id: LemmaId) -> Badge {
        let is_assumed = self.calculus[id].wanted == Wanted::Assumed;
        let status = self.ledger.verdict(id).map_or(Status::Open, |verdict| verdict.status);
        Badge((!is_assumed).then_some(status))
    }

    /// The sentences after a status: the engine, the provers, the search, and the facts used.
    pub(super) fn evidence(&self, id: LemmaId) -> Prose {
        let Some(verdict) = self.ledger.verdict(id) else {
            return Prose::say("as a hypothesis of whatever leans on it.");
        };
        let mut prose = Prose::say(grounds(verdict) + &checks(verdict));
        let wanted = self.calculus[id].wanted;
        if !self.ledger.has_status_wanted(verdict, wanted) {
            prose = prose.text(" ").strong(format!("It should be {}.", Status::wanted(wanted)));
        }
        if let Some(search) = verdict.search.as_ref().filter(|_| verdict.status == Status::Tested) {
            prose = coverage(prose, search);
        }
        let open = verdict.cases.iter().filter(|case| case.status != Status::Proved);
        let open: Vec<&String> = open.map(|case| &case.name).collect();
        if verdict.cases.len() > 1
            && !open.is_empty()
            && matches!(verdict.status, Status::Tested | Status::Open)
        {
            let lead = format!(" Of {} cases, not proved: ", verdict.cases.len());
            prose = prose.text(lead).list(open, Prose::code).text(".");
        }
        for (lead, paths) in [(" Assumes ", &verdict.assumes), (" Leans on ", &verdict.leans_on)] {
            if !paths.is_empty() {
                prose = prose
                    .text(lead)
                    .list(paths, |prose, path| self.cite_path(prose, path))
                    .text(".");
            }
        }
        self.sources(prose, id)
    }

    fn cite_path(&self, prose: Prose, path: &str) -> Prose {
        let is_it = |id: &LemmaId| {
            path.ends_with(&self.calculus[*id].info.name) && self.calculus.lemma_path(*id) == path
        };
        match self.calculus.lemma_ids().find(is_it) {
            Some(id) => self.cite(prose, id),
            None => prose.code(path),
        }
    }

    pub(super) fn cite(&self, prose: Prose, id: LemmaId) -> Prose {
        let id = self.calculus.written_lemma(id);
        let address = format!("#{}", anchors::lemma(self.calculus, id));
        prose.link(Content::Code(self.calculus.lemma_path(id)), address)
    }

    /// Links to the statement in each language. Where it has several files, each goes by its name.
    fn sources(&self, mut prose: Prose, id: LemmaId) -> Prose {
        let places = self.statements.get(&id).map_or(&[][..], Vec::as_slice);
        for (index, files) in places.chunk_by(|a, b| a.0 == b.0).enumerate() {
            prose = prose.text(if index == 0 { " " } else { " · " });
            prose = match files {
                [(language, _, address)] => {
                    prose.link(Content::Text((*language).to_owned()), address.clone())
                }
                _ => prose
                    .text(format!("{} (", files[0].0))
                    .list(files, |prose, (_, path, address)| {
                        let name = std::path::Path::new(path).file_stem().unwrap_or_default();
                        prose.link(
                            Content::Text(name.to_string_lossy().into_owned()),
                            address.clone(),
                        )
                    })
                    .text(")"),
            };
        }
        prose
    }

    /// The chains of equalities by which egg proved a lemma.
    pub(super) fn chains(&self, id: LemmaId) -> Vec<Block> {
        let setter = self.setter(&self.calculus[id].variables);
        let rows = |chain: &Chain| {
            let algebra =
                self.calculus.algebra_over(&chain.start.ty).map(|it| &self.calculus[it].kind);
            let sign = if matches!(algebra, Some(AlgebraKind::Functions)) { "≡" } else { "=" };
            let steps = chain.steps.iter().map(|step| {
                let note = match step.by.as_ref().map(|it| &it.fact) {
                    Some(FactId::Lemma(law)) => self.cite(Prose::say("by "), *law),
                    Some(FactId::Conjecture(name)) => Prose::say(format!("by {name}")),
                    None => Prose::say("by a premise"),
                };
                Row { sign, right: setter.expr(&step.term), note, ..Row::default() }
            });
            let start = Row { right: setter.expr(&chain.start), ..Row::default() };
            Block::Rows(Rows { key: None, rows: [start].into_iter().chain(steps).collect() })
        };
        let chains = self.ledger.chains(id);
        if chains.is_empty() {
            return Vec::new();
        }
        let heading = Prose::default().strong(format!("Proof of {}.", self.calculus[id].info.name));
        [Block::Prose(heading)].into_iter().chain(chains.iter().map(rows)).collect()
    }
}

/// What gave a verdict, or why nothing did.
fn grounds(verdict: &Verdict) -> String {
    let engine = verdict.engine.map(|engine| match engine {
        Engine::Z3 => "Z3",
        Engine::Exhaustive => "exhaustive evaluation",
        Engine::Egg => "egg",
        Engine::Search => "search",
        Engine::Prover(prover) => prover.title,
    });
    match (verdict.status, engine, verdict.cases.len()) {
        (Status::Open, ..) | (_, None, _) => {
            format!("— {}.", verdict.reason.as_deref().unwrap_or("no evidence either way"))
        }
        (Status::Proved, Some(engine), cases @ 2..) => format!("by {engine}, in {cases} cases."),
        (_, Some(engine), _) => format!("by {engine}."),
    }
}

/// Whether each prover that was run has accepted a verdict that some engine gave.
fn checks(verdict: &Verdict) -> String {
    let others =
        verdict.checks.iter().filter(|it| verdict.engine != Some(Engine::Prover(it.prover)));
    let sentence = |check: &Check| match check.objection {
        None => format!(" Checked by {}.", check.prover.title),
        Some(_) => format!(" Not checked by {}.", check.prover.title),
    };
    others.map(sentence).collect()
}

fn coverage(prose: Prose, search: &SearchSummary) -> Prose {
    let SearchSummary { seed, cases, inconclusive, bounds, rules_never_fired, .. } = search;
    let bounds = bounds.iter().map(|(name, bound)| format!("; {} {bound}", name.replace('_', " ")));
    let prose = prose.text(format!(
        " {cases} cases met the premises and {inconclusive} were cut short (seed {seed}{}).",
        bounds.collect::<String>()
    ));
    match rules_never_fired.is_empty() {
        true => prose,
        false => prose.text(" Never fired: ").list(rules_never_fired, Prose::code).text("."),
    }
}
