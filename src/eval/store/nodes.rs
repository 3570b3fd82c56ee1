//! The nodes of terms: hash-consed if they are ground, and otherwise in an arena.

use super::Store;
use super::budget::memory_share;
use super::term::{Kind, Term, Terms, tag};
use crate::eval::outcome::Limit;
use hashbrown::HashTable;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// The words before a node's children: its tag and flags, its arity, its size and height, and two
/// parents. An open node has a mark in place of its size.
const HEADER: usize = 5;
/// Where a header has the first two nodes that were made with this node as their youngest child.
const PARENTS: [usize; 2] = [3, 4];
const TAG_MASK: u32 = 0xff_ffff;
const HAS_PLACEHOLDER: u32 = 1 << 24;
const HAS_INVENTED: u32 = 1 << 25;
const HAS_NAME: u32 = 1 << 26;
const OVERSIZED: u32 = 1 << 27;
const HEIGHT_BITS: u32 = 14;
/// Bounds the recursion of everything that walks a term.
const MAX_HEIGHT: u32 = 10_000;
/// The most nodes of a term, counted as a tree.
pub(super) const MAX_SIZE: u32 = 250_000;
const MAX_WORDS: usize = 1 << 28;
/// An arena with fewer words is far from any limit on memory.
const FEW_WORDS: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Nodes {
    ground: Vec<Term>,
    /// The hash and the index of each ground node that is not found through one of its children.
    table: HashTable<(u32, u32)>,
    open: Vec<Term>,
}

impl Nodes {
    pub fn ground_bytes(&self) -> usize {
        size_of_val(&self.ground[..])
    }

    pub fn open_bytes(&self) -> usize {
        size_of_val(&self.open[..])
    }

    #[inline(always)]
    pub fn open_words(&self) -> usize {
        self.open.len()
    }

    #[inline(always)]
    pub fn truncate_open(&mut self, words: usize) {
        self.open.truncate(words);
    }
}

#[inline]
pub fn hash(tag: u32, children: &[Term]) -> u32 {
    let mix =
        |sum: u64, word: u32| sum.wrapping_add(word.into()).wrapping_mul(0xf135_7aea_2e62_a9c5);
    (children.iter().fold(mix(1, tag), |sum, child| mix(sum, child.0)) >> 32) as u32
}

/// The hash table takes a bucket from the low bits of a hash, and a check from the high ones.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline]
fn node_at(words: &[Term], at: usize) -> (u32, &[Term]) {
    (words[at].0 & TAG_MASK, &words[at + HEADER..at + HEADER + words[at + 1].0 as usize])
}

#[inline(always)]
fn push_node(words: &mut Vec<Term>, header: [u32; 3], children: &[Term]) {
    words.extend_from_slice(&[header[0], header[1], header[2], 0, 0].map(Term));
    // For so few words, a loop is faster than a call that copies memory.
    children.iter().for_each(|&child| words.push(child));
}

impl Store<'_> {
    /// A constructor applied to `children`; the constant, if there are none.
    #[inline]
    pub fn make(&mut self, tag: u32, children: &[Term]) -> Term {
        if children.is_empty() {
            return Term::constant(tag);
        }
        self.tick_children(children.len());
        if !children.iter().all(|child| child.is_ground()) {
            return self.make_open(tag, children, 0);
        }
        let term = self.intern(tag, children);
        // An earlier question may have left this node behind, and it is still too large.
        if self.nodes.ground[term.payload()].0 & OVERSIZED != 0 {
            self.exceed(Limit::Size);
        }
        term
    }

    /// A node that is not hash-consed, and so can carry a `mark` that its maker gives a meaning to.
    #[inline]
    pub fn make_open(&mut self, tag: u32, children: &[Term], mark: u32) -> Term {
        let at = self.nodes.open.len();
        if at > FEW_WORDS {
            self.check_arenas();
        }
        push_node(&mut self.nodes.open, [tag, children.len() as u32, mark], children);
        Term::new(Kind::Open, at)
    }

    #[inline]
    pub fn mark(&self, term: Term) -> u32 {
        if term.kind() == Kind::Open { self.nodes.open[term.payload() + 2].0 } else { 0 }
    }

    /// Finds or adds a ground node. Most nodes are one of the first two parents of their youngest
    /// child, which is likely to be in the processor's cache. Those never enter the hash table.
    fn intern(&mut self, tag: u32, children: &[Term]) -> Term {
        let words = &self.nodes.ground;
        let same = |at: u32| {
            let (other, parts) = node_at(words, at as usize);
            other == tag
                && parts.len() == children.len()
                && parts.iter().zip(children).all(|(a, b)| a == b)
        };
        let nodes = children.iter().filter(|child| child.kind() == Kind::Node);
        if let Some(youngest) = nodes.map(|child| child.payload()).max() {
            for slot in PARENTS.map(|offset| youngest + offset) {
                let parent = words[slot].0;
                if parent == 0 {
                    let at = self.add(tag, children);
                    self.nodes.ground[slot] = Term(at);
                    return Term::new(Kind::Node, at as usize);
                } else if same(parent) {
                    return Term::new(Kind::Node, parent as usize);
                }
            }
        }
        let hashed = hash(tag, children);
        let found =
            self.nodes.table.find(spread(hashed), |&(other, at)| other == hashed && same(at));
        let at = found.map(|entry| entry.1).unwrap_or_else(|| {
            let at = self.add(tag, children);
            self.nodes.table.insert_unique(spread(hashed), (hashed, at), |entry| spread(entry.0));
            at
        });
        Term::new(Kind::Node, at as usize)
    }

    fn add(&mut self, tag: u32, children: &[Term]) -> u32 {
        let (mut flags, mut size, mut height) = (0, 1u32, 0);
        for &child in children {
            flags |= self.flags(child);
            size = size.saturating_add(self.size(child));
            if child.kind() == Kind::Node {
                height =
                    height.max(self.nodes.ground[child.payload() + 2].0 & ((1 << HEIGHT_BITS) - 1));
            }
        }
        if tag == tag::ARGUMENTS {
            size = 1 + size / 64;
        }
        let at = self.nodes.ground.len();
        if size > MAX_SIZE || height >= MAX_HEIGHT {
            flags |= OVERSIZED;
        }
        if at > FEW_WORDS {
            self.check_arenas();
        }
        let measures = size.min(MAX_SIZE) << HEIGHT_BITS | (height + 1).min(MAX_HEIGHT);
        push_node(&mut self.nodes.ground, [tag | flags, children.len() as u32, measures], children);
        at as u32
    }

    /// A function can fill the memory without ever returning to the solver, so the arenas check as
    /// they grow. An open node counts threefold, for the suspension that may come with it.
    #[cold]
    fn check_arenas(&mut self) {
        let words = self.nodes.ground.len().max(self.nodes.open.len());
        if words > MAX_WORDS.min(memory_share() / 3)
            || self.check_memory(2 * self.nodes.open_bytes()).is_err()
        {
            self.exceed(Limit::Memory);
        }
    }

    /// The tag and the children of a constant or a node.
    #[inline(always)]
    pub fn view(&self, term: Term) -> (u32, &[Term]) {
        match term.kind() {
            Kind::Node => node_at(&self.nodes.ground, term.payload()),
            Kind::Open => node_at(&self.nodes.open, term.payload()),
            _ => (term.payload() as u32, &[]),
        }
    }

    #[inline(always)]
    pub fn children(&self, term: Term) -> &[Term] {
        self.view(term).1
    }

    /// The children, copied so that the store may change.
    #[inline]
    pub fn parts(&self, term: Term) -> Terms {
        let children = self.children(term);
        if children.len() > 8 {
            self.tick(children.len());
            return Terms::from_slice(children);
        }
        let inline = std::array::from_fn(|index| children.get(index).copied().unwrap_or(Term::NIL));
        Terms::from_buf_and_len(inline, children.len())
    }

    #[inline]
    pub fn child(&self, term: Term, index: usize) -> Term {
        let arena = if term.kind() == Kind::Node { &self.nodes.ground } else { &self.nodes.open };
        arena[term.payload() + HEADER + index]
    }

    #[inline]
    fn flags(&self, term: Term) -> u32 {
        match term.kind() {
            Kind::Node => self.nodes.ground[term.payload()].0 & !TAG_MASK,
            Kind::Placeholder => HAS_PLACEHOLDER,
            Kind::Invented => HAS_INVENTED | HAS_NAME,
            Kind::Name => HAS_NAME,
            _ => 0,
        }
    }

    pub fn has_placeholder(&self, term: Term) -> bool {
        self.flags(term) & HAS_PLACEHOLDER != 0
    }

    pub fn has_invented(&self, term: Term) -> bool {
        self.flags(term) & HAS_INVENTED != 0
    }

    pub(super) fn has_name(&self, term: Term) -> bool {
        self.flags(term) & HAS_NAME != 0
    }

    /// The number of nodes and leaves in a ground term, counted as a tree.
    #[inline]
    pub fn size(&self, term: Term) -> u32 {
        if term.kind() == Kind::Node {
            self.nodes.ground[term.payload() + 2].0 >> HEIGHT_BITS
        } else {
            1
        }
    }

    pub fn nat(&mut self, number: u64) -> Term {
        let part = |shift: u32| Term::new(Kind::Nat, (number >> shift & 0xff_ffff) as usize);
        Term::small(number).unwrap_or_else(|| self.make(tag::BIG, &[48, 24, 0].map(part)))
    }

    /// The value of a ground number.
    #[inline]
    pub fn number(&self, term: Term) -> u64 {
        if term.kind() == Kind::Nat {
            return term.payload() as u64;
        }
        self.children(term).iter().fold(0, |sum, part| sum << 24 | part.payload() as u64)
    }

    /// `members`, then `tail`.
    pub fn list(&mut self, members: &[Term], tail: Term) -> Term {
        members.iter().rfold(tail, |tail, &head| self.make(tag::CONS, &[head, tail]))
    }

    /// The members of a ground list.
    pub fn members(&self, mut list: Term) -> Terms {
        let mut members = Terms::new();
        while let &[head, tail] = self.children(list) {
            members.push(head);
            list = tail;
        }
        self.tick(2 * members.len());
        members
    }

    /// A set (`width` 1) or a map (`width` 2) of `entries`; the first entry for a key counts.
    pub fn collection(&mut self, entries: &[Term], width: usize) -> Term {
        self.tick(entries.len() * entries.len().max(1).ilog2() as usize);
        let mut sorted: SmallVec<[&[Term]; 8]> = entries.chunks(width).collect();
        sorted.sort_by(|left, right| self.compare(left[0], right[0]));
        sorted.dedup_by_key(|entry| entry[0]);
        let flat: Terms = sorted.into_iter().flatten().copied().collect();
        self.make(if width == 1 { tag::SET } else { tag::MAP }, &flat)
    }

    /// Like [`Store::make`], but puts the entries of a set or a map in order.
    pub fn remake(&mut self, tag: u32, children: &[Term]) -> Term {
        match tag {
            tag::SET => self.collection(children, 1),
            tag::MAP => self.collection(children, 2),
            _ => self.make(tag, children),
        }
    }

    /// The order of the members of sets and the keys of maps.
    pub fn compare(&self, mut left: Term, mut right: Term) -> Ordering {
        while left != right && left.kind() == Kind::Node && right.kind() == Kind::Node {
            let ((left_tag, lefts), (right_tag, rights)) = (self.view(left), self.view(right));
            self.tick(2 + lefts.len());
            match lefts.iter().zip(rights).find(|(left, right)| left != right) {
                Some(pair) if left_tag == right_tag => (left, right) = (*pair.0, *pair.1),
                _ => return (left_tag, lefts.len()).cmp(&(right_tag, rights.len())),
            }
        }
        (left.0 & 7, left.0).cmp(&(right.0 & 7, right.0))
    }
}
