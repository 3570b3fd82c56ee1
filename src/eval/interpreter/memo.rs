//! Memoisation of recent calls on ground arguments, in a direct-mapped cache.

use crate::eval::store::Term;

const MOST_ENTRIES: usize = 8192;

/// A function, by a number that is not 0, and its arguments.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Key(u32, u64, u64);

impl Key {
    /// `None` unless all the arguments are ground. There are at most four.
    #[inline]
    pub fn new(function: u32, args: &[Term]) -> Option<Key> {
        let pack = |packed: u128, arg: &Term| {
            arg.is_ground().then(|| packed << 32 | u128::from(arg.word()))
        };
        let packed = args.iter().try_fold(0, pack)?;
        Some(Key(function + 1, (packed >> 64) as u64, packed as u64))
    }
}

#[derive(Default)]
pub(super) struct Memo {
    entries: Vec<(Key, Term)>,
    /// How many more results are kept before it grows. It starts small, for most runs are short.
    room: usize,
}

impl Memo {
    #[inline]
    fn place(&self, salt: u32, key: Key) -> usize {
        let mix =
            |sum: u64, word: u64| (sum.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (((mix(mix(salt.into(), key.1), key.2) >> 32) * self.entries.len() as u64) >> 32) as usize
    }

    #[inline]
    pub fn get(&self, salt: u32, key: Key) -> Option<Term> {
        self.entries.get(self.place(salt, key)).filter(|(found, _)| *found == key).map(|it| it.1)
    }

    #[inline]
    pub fn set(&mut self, salt: u32, key: Key, result: Term) {
        if self.room == 0 {
            let size = (self.entries.len() * 4).max(128);
            self.entries = vec![(Key::default(), Term::NIL); size];
            self.room = if size < MOST_ENTRIES { 2 * size } else { usize::MAX };
        }
        self.room -= 1;
        let place = self.place(salt, key);
        self.entries[place] = (key, result);
    }
}
