//! One run over one calculus: what is known so far, and the way from there to a ledger.

use super::cache::{self, Cache, Unsaved};
use super::fingerprint::Digest;
use super::measures::{Measures, measures};
use super::provers::Readings;
use super::{Options, schedule, working};
use crate::engines::finite::Finite;
use crate::engines::smt::{self, Encoder};
use crate::error::{Error, Result};
use crate::eval::Program;
use crate::proof::Goal;
use crate::verdict::{self, Engine, Ledger, Status, Verdict};
use obligato_core::ir::{Calculus, LemmaId, Wanted};
use std::collections::BTreeSet;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

/// What the verdicts are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Purpose {
    Report,
    Generation,
}

pub struct Run<'c> {
    pub calculus: &'c Calculus,
    pub options: &'c Options,
    pub purpose: Purpose,
    pub program: Program<'c>,
    pub finite: Finite<'c>,
    /// The calculus as it would be with `#[alpha]` on each atom that it binds.
    pub nameless: OnceLock<Option<Calculus>>,
    encoder: OnceLock<Encoder<'c>>,
    readings: Readings,
    decided: Vec<OnceLock<Decided>>,
}

struct Decided {
    verdict: Verdict,
    is_cached: bool,
    time: Duration,
}

/// The cache, with what its keys are made from.
struct Memory<'c> {
    cache: Cache<'c>,
    statements: Vec<OnceLock<Option<Digest>>>,
    /// Z3 is then given more laws.
    has_measures: bool,
}

impl<'c> Run<'c> {
    pub fn new(
        calculus: &'c Calculus,
        options: &'c Options,
        purpose: Purpose,
        readings: Readings,
    ) -> Self {
        Self {
            calculus,
            options,
            purpose,
            program: Program::new(calculus),
            finite: Finite::new(calculus),
            nameless: OnceLock::new(),
            encoder: OnceLock::new(),
            readings,
            decided: calculus.lemmas.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn encoder(&self) -> &Encoder<'c> {
        self.encoder.get_or_init(|| Encoder::new(self.calculus))
    }

    /// Only for a lemma that the one being decided may lean on: any other may be under way.
    pub fn verdict(&self, fact: LemmaId) -> Option<&Verdict> {
        self.decided[fact.index()].get().map(|it| &it.verdict)
    }

    /// Whether a proof may lean on `fact`.
    pub fn is_known(&self, fact: LemmaId) -> bool {
        self.calculus[fact].wanted == Wanted::Assumed
            || self.verdict(fact).is_some_and(|it| it.status == Status::Proved)
    }

    /// Whether a chain may lean on `fact`. In generated files it is the prover that judges.
    pub fn is_usable(&self, fact: LemmaId) -> bool {
        match self.purpose {
            Purpose::Report => self.is_known(fact),
            Purpose::Generation => {
                verdict::is_presumed(self.calculus[fact].wanted, self.verdict(fact))
            }
        }
    }

    pub fn ledger(
        self,
        selected: &[LemmaId],
        done: &(dyn Fn(LemmaId) + Sync),
    ) -> Result<(Ledger, Unsaved)> {
        let calculus = self.calculus;
        let groups = &calculus.lemma_groups;
        let mut group_of = vec![0; calculus.lemmas.len()];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|lemma| group_of[lemma.index()] = index);
        }
        let facts: Vec<Vec<LemmaId>> = groups.iter().map(|group| self.facts(group)).collect();
        let needs = facts.iter().map(|it| it.iter().map(|fact| group_of[fact.index()]).collect());
        // Opening the cache digests the whole calculus.
        let memory = if selected.is_empty() { None } else { self.memory() };
        let task = |index: usize| {
            self.settle(&groups[index], &facts[index], memory.as_ref())?;
            groups[index].iter().for_each(|&lemma| done(lemma));
            Ok(())
        };
        // Generated files state the functions with their tests, so nothing in them waits for a measure.
        let measures =
            if self.purpose == Purpose::Report { measures(calculus) } else { Vec::new() };
        let awaited =
            selected.iter().filter_map(|it| measures.get(it.index())).flat_map(|it| &it.used);
        let wanted = selected.iter().chain(awaited).map(|lemma| group_of[lemma.index()]);
        schedule::run(&needs.collect::<Vec<_>>(), wanted, &task)?;
        let unsaved = memory.map(|it| it.cache.close()).unwrap_or_default();
        Ok((self.collect(selected, &measures)?, unsaved))
    }

    /// Whether evaluating tables is all that `group` needs, so that it waits for no other lemma.
    pub fn stands_alone(&self, group: &[LemmaId]) -> bool {
        group
            .iter()
            .all(|&lemma| self.finite.can_decide(&Goal::without_facts(self.calculus, lemma)))
    }

    /// The other lemmas whose verdicts those of `group` may depend on.
    fn facts(&self, group: &[LemmaId]) -> Vec<LemmaId> {
        let generics = group.iter().filter_map(|it| self.calculus.generics.hidden.get(it));
        if self.stands_alone(group) {
            return generics.copied().collect();
        }
        let lemmas = group.iter().map(|&lemma| &self.calculus[lemma]);
        let facts = lemmas.flat_map(|it| it.using.iter().map(|it| &it.lemma).chain(&it.background));
        let facts = facts.chain(generics).copied();
        Vec::from_iter(facts.filter(|it| !group.contains(it)).collect::<BTreeSet<_>>())
    }

    fn settle(&self, group: &[LemmaId], facts: &[LemmaId], memory: Option<&Memory>) -> Result<()> {
        if group.iter().all(|&lemma| self.calculus[lemma].wanted == Wanted::Assumed) {
            return Ok(());
        }
        if let Some(verdicts) = self.inherited(group) {
            for (&lemma, verdict) in group.iter().zip(verdicts) {
                let decided = Decided { verdict, is_cached: false, time: Duration::ZERO };
                self.decided[lemma.index()].get_or_init(|| decided);
            }
            return Ok(());
        }
        let start = Instant::now();
        let slot = memory.and_then(|it| Some((&it.cache, self.key(it, group, facts)?)));
        let needs_evidence =
            |it: &Verdict| self.purpose == Purpose::Generation || it.engine == Some(Engine::Egg);
        let stored = slot.and_then(|(cache, key)| cache.get(key, group, &needs_evidence));
        let is_cached = stored.is_some();
        let verdicts = stored.map_or_else(|| self.decide(group), Ok)?;
        let is_timed_out = verdicts.iter().any(|it| it.is_timed_out);
        if let Some((cache, key)) = slot.filter(|_| !is_cached && !is_timed_out) {
            cache.put(key, &verdicts);
        }
        let time = start.elapsed().div_f64(group.len().max(1) as f64);
        for (&lemma, verdict) in group.iter().zip(verdicts) {
            let verdict = self.readings.count(self.calculus, lemma, verdict)?;
            self.decided[lemma.index()].get_or_init(|| Decided { verdict, is_cached, time });
        }
        Ok(())
    }

    fn memory(&self) -> Option<Memory<'c>> {
        let file = format!("{}.{:?}", self.calculus.info.name, self.purpose).to_lowercase();
        Some(Memory {
            cache: Cache::open(self.options.cache.as_ref()?.join(file), self.calculus)?,
            statements: self.calculus.lemmas.iter().map(|_| OnceLock::new()).collect(),
            has_measures: smt::has_measures(self.calculus),
        })
    }

    fn key(&self, memory: &Memory, group: &[LemmaId], facts: &[LemmaId]) -> Option<Digest> {
        let statement = |lemma: LemmaId| {
            *memory.statements[lemma.index()].get_or_init(|| {
                let mut writer = memory.cache.fingerprints().writer();
                writer.statement(lemma);
                writer.digest()
            })
        };
        let mut key = memory.cache.fingerprints().writer();
        let Options { seed, effort, .. } = self.options;
        key.put((cache::build()?, self.purpose, seed, effort, &self.calculus.info.name));
        key.put((memory.has_measures, group.len()));
        for &lemma in group {
            key.put((statement(lemma)?, statement(self.calculus.specimen(lemma))?));
            key.attributes(&self.calculus[lemma]);
            let in_background = |fact| self.calculus[lemma].background.contains(fact);
            key.put(facts.iter().map(in_background).collect::<Vec<_>>());
        }
        for &fact in facts {
            let standing = self.verdict(fact).map(|it| (it.status as u8, &it.assumes));
            key.put((statement(fact)?, self.calculus[fact].wanted, standing));
        }
        key.digest()
    }

    fn collect(&self, selected: &[LemmaId], measures: &[Measures]) -> Result<Ledger> {
        let verdicts = vec![None; self.calculus.lemmas.len()];
        let mut ledger = Ledger {
            verdicts,
            provers: self.options.provers.clone(),
            required: self.options.required.clone(),
            rejections: self.readings.rejections(),
            ..Ledger::default()
        };
        for &lemma in selected {
            let Decided { verdict, is_cached, time } = self.decided[lemma.index()]
                .get()
                .ok_or_else(|| self.fault(lemma, "it was left undecided"))?;
            let mut verdict = verdict.clone();
            if let Some(measures) = measures.get(lemma.index()) {
                verdict = measures.apply(self.calculus, lemma, verdict, &|it| self.verdict(it));
            }
            if let (Some(values), Purpose::Report) = (&verdict.counterexample, self.purpose) {
                let specimen = self.calculus.specimen(lemma);
                ledger.workings.insert(lemma, working::work_out(&self.program, specimen, values));
            }
            ledger.times.insert(lemma, *time);
            ledger.cached += usize::from(*is_cached);
            ledger.verdicts[lemma.index()] = Some(verdict);
        }
        Ok(ledger)
    }

    /// Engines disagree about `lemma`, or one of them broke its word.
    pub fn fault(&self, lemma: LemmaId, what: &str) -> Error {
        Error::internal(format!("`{}`: {what}", self.calculus.obligation_id(lemma)))
    }
}
