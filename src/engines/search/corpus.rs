//! The cases worth changing: for each feature of a run, the smallest case that has shown it.

use crate::eval::FEATURES;
use obligato_core::ir::Value;
use rand::Rng;
use rustc_hash::FxHashMap;

/// A feature, and whether the case that showed it met the premises.
pub type Trait = u16;

/// The traits of a run with these features.
pub fn traits(mut features: Vec<u16>, counts: bool) -> Vec<Trait> {
    features.iter_mut().for_each(|feature| *feature += u16::from(counts) * FEATURES as u16);
    features
}

/// The inputs of a case.
pub struct Specimen {
    pub values: Vec<Value>,
    pub size: u32,
    pub traits: Vec<Trait>,
}

#[derive(Default)]
pub struct Corpus {
    pub specimens: Vec<Specimen>,
    /// For each trait, the size and the index of the smallest specimen with it.
    smallest: FxHashMap<Trait, (u32, usize)>,
    /// How many cases have shown each trait.
    hits: FxHashMap<Trait, u32>,
    /// The running total of the specimens' weights.
    odds: Vec<f32>,
}

impl Corpus {
    /// Whether a case of this size is the first or the smallest to show this trait.
    pub fn wants(&self, shown: Trait, size: u32) -> bool {
        self.smallest.get(&shown).is_none_or(|&(least, _)| size < least)
    }

    pub fn count(&mut self, shown: Trait, cases: u32) {
        *self.hits.entry(shown).or_default() += cases;
    }

    pub fn add(&mut self, specimen: Specimen) {
        for &shown in &specimen.traits {
            if self.wants(shown, specimen.size) {
                self.smallest.insert(shown, (specimen.size, self.specimens.len()));
            }
        }
        self.specimens.push(specimen);
    }

    /// Takes in what a batch has gathered.
    pub fn merge(&mut self, other: Corpus) {
        other.hits.into_iter().for_each(|(shown, cases)| self.count(shown, cases));
        other.specimens.into_iter().for_each(|specimen| self.add(specimen));
    }

    /// Drops the specimens that others have beaten, and weighs the rest by their rare traits.
    pub fn review(&mut self) {
        let mut weighed = Vec::new();
        for (index, specimen) in std::mem::take(&mut self.specimens).into_iter().enumerate() {
            let owned = specimen
                .traits
                .iter()
                .filter(|it| self.smallest.get(it).is_some_and(|it| it.1 == index));
            let worth = |shown: &Trait| {
                let cases = self.hits.get(shown).map_or(1.0, |&cases| cases as f32);
                let met_premises = usize::from(*shown) >= FEATURES;
                (if met_premises { 1.0 } else { 0.1 }) / (4.0 + cases)
            };
            let weight = owned.map(worth).sum::<f32>() / (specimen.size as f32).sqrt();
            weighed.extend((weight > 0.0).then_some((specimen, weight)));
        }
        self.smallest.clear();
        self.odds.clear();
        for (specimen, weight) in weighed {
            self.odds.push(self.odds.last().unwrap_or(&0.0) + weight);
            self.add(specimen);
        }
    }

    /// A specimen drawn by the weights of the last review.
    pub fn pick(&self, rng: &mut impl Rng) -> Option<&Specimen> {
        let point = rng.random::<f32>() * self.odds.last()?;
        self.specimens.get(self.odds.partition_point(|&odds| odds < point))
    }
}
