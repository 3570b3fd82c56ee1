//! Random terms over a few names, which the two sorts share.

use crate::model::{Tree, list, node, variable};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

pub struct Draw(Pcg64);

impl Draw {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Some are spelled as a name that Obligato makes up is.
    pub fn name(&mut self, sort: char) -> Tree {
        Tree::Name(sort, self.pick(&["x", "x", "x", "y", "y", "x'", "x''"]).to_owned())
    }

    pub fn ty(&mut self, depth: usize) -> Tree {
        match if depth == 0 { 0 } else { self.below(4) } {
            0 | 1 => variable(&self.name('A')),
            2 => node("Arrow", [self.ty(depth - 1), self.ty(depth - 1)]),
            _ => node("All", [self.name('A'), self.ty(depth - 1)]),
        }
    }

    fn pattern(&mut self, depth: usize) -> Tree {
        match self.below(if depth == 0 { 3 } else { 7 }) {
            0 => node("Wild", []),
            1 | 2 => node("Bind", [self.name('X')]),
            3 => node("Typed", [self.pattern(depth - 1), self.ty(1)]),
            _ => node("Both", [self.pattern(depth - 1), self.pattern(depth - 1)]),
        }
    }

    /// A term with any constructor.
    pub fn term(&mut self, depth: usize) -> Tree {
        self.among(depth, 12)
    }

    /// A term of System F.
    pub fn pure_term(&mut self, depth: usize) -> Tree {
        self.among(depth, 8)
    }

    fn among(&mut self, depth: usize, kinds: usize) -> Tree {
        let part = |this: &mut Self| this.among(depth - 1, kinds);
        let lam = |this: &mut Self| node("Lam", [this.name('X'), this.ty(1), part(this)]);
        let big_lam = |this: &mut Self| node("TLam", [this.name('A'), part(this)]);
        match if depth == 0 { 0 } else { self.below(kinds) } {
            0 => variable(&self.name('X')),
            1 => node("App", [part(self), part(self)]),
            2 | 3 => lam(self),
            4 | 5 => node("App", [lam(self), part(self)]),
            6 => big_lam(self),
            7 => node("TApp", [big_lam(self), self.ty(1)]),
            8 => node("Fix", [self.name('X'), self.name('X'), part(self)]),
            9 => node("Match", [self.pattern(2), part(self), part(self)]),
            kind => {
                let pairs =
                    list((0..self.below(3)).map(|_| node("()", [self.name('X'), part(self)])));
                node(if kind == 10 { "Let" } else { "Rec" }, [pairs, part(self)])
            }
        }
    }

    /// `tree` with one spelling changed everywhere, or with a few names drawn again. Either may or
    /// may not be a mere renaming.
    pub fn near(&mut self, tree: &Tree) -> Tree {
        fn change(tree: &Tree, new: &mut dyn FnMut(char, &Tree) -> Tree) -> Tree {
            match tree {
                Tree::Name(sort, _) => new(*sort, tree),
                _ => tree.map(|it| change(it, new)),
            }
        }
        let sort = self.pick(&['X', 'A']);
        let (from, to) = (self.name(sort), self.name(sort));
        match self.below(2) {
            0 => change(tree, &mut |_, old| if *old == from { &to } else { old }.clone()),
            _ => change(tree, &mut |sort, old| {
                if self.below(6) == 0 { self.name(sort) } else { old.clone() }
            }),
        }
    }
}
