//! The inputs worth mutating: for each feature of a run, the smallest case that has shown it.

use crate::eval::FEATURES;
use obligato_core::ir::Value;
use rand::Rng;
use rustc_hash::FxHashMap;

/// A coverage feature, and whether the case that showed it met the premises.
pub type Signal = u16;

/// The signals of a run with these features.
pub fn signals(mut features: Vec<u16>, met_premises: bool) -> Vec<Signal> {
    features.iter_mut().for_each(|feature| *feature += u16::from(met_premises) * FEATURES as u16);
    features
}

/// The inputs of a case that is kept.
pub struct Entry {
    pub values: Vec<Value>,
    pub size: u32,
    pub signals: Vec<Signal>,
}

#[derive(Default)]
pub struct Corpus {
    pub entries: Vec<Entry>,
    /// For each signal, the size and the index of the smallest entry with it.
    smallest: FxHashMap<Signal, (u32, usize)>,
    /// How many cases have shown each signal.
    hits: FxHashMap<Signal, u32>,
    /// The running total of the entries' weights.
    odds: Vec<f32>,
}

impl Corpus {
    /// Whether a case of this size is the first or the smallest to show this signal.
    pub fn wants(&self, signal: Signal, size: u32) -> bool {
        self.smallest.get(&signal).is_none_or(|&(least, _)| size < least)
    }

    pub fn count(&mut self, signal: Signal, cases: u32) {
        *self.hits.entry(signal).or_default() += cases;
    }

    pub fn add(&mut self, entry: Entry) {
        for &signal in &entry.signals {
            if self.wants(signal, entry.size) {
                self.smallest.insert(signal, (entry.size, self.entries.len()));
            }
        }
        self.entries.push(entry);
    }

    /// Takes in what a batch has gathered.
    pub fn merge(&mut self, other: Corpus) {
        other.hits.into_iter().for_each(|(signal, cases)| self.count(signal, cases));
        other.entries.into_iter().for_each(|entry| self.add(entry));
    }

    /// Drops the entries that are no longer the smallest for any signal, and weighs the rest by
    /// their rare signals.
    pub fn review(&mut self) {
        let mut weighed = Vec::new();
        for (index, entry) in std::mem::take(&mut self.entries).into_iter().enumerate() {
            let owned = entry
                .signals
                .iter()
                .filter(|it| self.smallest.get(it).is_some_and(|it| it.1 == index));
            let worth = |signal: &Signal| {
                let cases = self.hits.get(signal).map_or(1.0, |&cases| cases as f32);
                let met_premises = usize::from(*signal) >= FEATURES;
                (if met_premises { 1.0 } else { 0.1 }) / (4.0 + cases)
            };
            let weight = owned.map(worth).sum::<f32>() / (entry.size as f32).sqrt();
            weighed.extend((weight > 0.0).then_some((entry, weight)));
        }
        self.smallest.clear();
        self.odds.clear();
        for (entry, weight) in weighed {
            self.odds.push(self.odds.last().unwrap_or(&0.0) + weight);
            self.add(entry);
        }
    }

    /// An entry drawn by the weights that [`Corpus::review`] last gave.
    pub fn pick(&self, rng: &mut impl Rng) -> Option<&Entry> {
        let point = rng.random::<f32>() * self.odds.last()?;
        self.entries.get(self.odds.partition_point(|&odds| odds < point))
    }
}
