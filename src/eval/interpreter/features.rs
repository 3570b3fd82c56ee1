//! A set of coverage features: small numbers that each stand for something that a run did.

/// How many features there are. Two that collide only steer a little worse.
pub const FEATURES: usize = 1 << 14;

pub struct Features {
    /// In the order in which they were first noted.
    noted: Vec<u16>,
    is_noted: Box<[u64; FEATURES / 64]>,
}

impl Default for Features {
    fn default() -> Self {
        Self { noted: Vec::new(), is_noted: Box::new([0; FEATURES / 64]) }
    }
}

impl Features {
    #[inline]
    pub fn note(&mut self, feature: usize) {
        let (word, bit) = (&mut self.is_noted[feature % FEATURES / 64], 1 << (feature % 64));
        if *word & bit == 0 {
            *word |= bit;
            self.noted.push((feature % FEATURES) as u16);
        }
    }

    pub fn noted(&self) -> &[u16] {
        &self.noted
    }

    pub(super) fn clear(&mut self) {
        self.noted.drain(..).for_each(|it| self.is_noted[usize::from(it) / 64] = 0);
    }
}
