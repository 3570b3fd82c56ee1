//! Terms, each in one word.

use obligato_core::ir::{AtomId, Ctor};
use smallvec::SmallVec;

/// A few terms.
pub type Terms = SmallVec<[Term; 8]>;

/// A value, perhaps with unknowns in it. It has a meaning only together with its
/// [`Store`](super::Store) and its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(super) u32);

/// The low bits of a [`Term`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A constructor with no fields.
    Constant,
    /// A number that fits in the word.
    Nat,
    /// A name with a text.
    Name,
    /// A name that stands for any name not otherwise in play.
    Invented,
    /// A hash-consed node.
    Node,
    /// The place of an unknown in a template.
    Placeholder,
    /// A node that is not hash-consed, mostly since it had an unknown in it when it was made.
    Open,
    Unknown,
}

/// The tags of nodes, besides the index of a constructor in its type.
pub mod tag {
    pub const TUPLE: u32 = 0;
    pub const SOME: u32 = 1;
    pub const CONS: u32 = 1;
    /// The members, in order.
    pub const SET: u32 = 0xff_fff0;
    /// Each key and then its value, in the order of the keys.
    pub const MAP: u32 = 0xff_fff1;
    /// A number plus an unknown.
    pub const PLUS: u32 = 0xff_fff2;
    /// A large number, in three parts.
    pub const BIG: u32 = 0xff_fff3;
    /// An answer, then the constraints under which it holds.
    pub const CONDITIONAL: u32 = 0xff_fff4;
    /// The arguments of one rule in a derivation. They mostly share their parts with those of the
    /// next, so they count for little towards the limit on size.
    pub const ARGUMENTS: u32 = 0xff_fff5;
}

const PAYLOAD_BITS: u32 = 29;
pub(super) const INVENTED_BITS: u32 = 14;

impl Term {
    pub const FALSE: Term = Term::constant(0);
    pub const TRUE: Term = Term::constant(1);
    pub const NIL: Term = Term::constant(0);
    pub const NONE: Term = Term::constant(0);

    pub(super) const fn new(kind: Kind, payload: usize) -> Term {
        Term((payload as u32) << 3 | kind as u32)
    }

    pub const fn constant(tag: u32) -> Term {
        Term::new(Kind::Constant, tag as usize)
    }

    pub(super) fn unknown(index: usize) -> Term {
        Term::new(Kind::Unknown, index)
    }

    /// The place of the `index`-th unknown in a template.
    pub fn placeholder(index: usize) -> Term {
        Term::new(Kind::Placeholder, index)
    }

    /// The word, for hashing.
    #[inline(always)]
    pub fn word(self) -> u32 {
        self.0
    }

    pub fn truth(value: bool) -> Term {
        Term::constant(value.into())
    }

    /// `number`, if it fits in the word.
    pub fn small(number: u64) -> Option<Term> {
        (number < 1 << PAYLOAD_BITS).then(|| Term::new(Kind::Nat, number as usize))
    }

    pub fn invented(atom: AtomId, index: usize) -> Option<Term> {
        let fits = index < 1 << INVENTED_BITS && atom.0 < 1 << (PAYLOAD_BITS - INVENTED_BITS);
        fits.then(|| Term::new(Kind::Invented, atom.index() << INVENTED_BITS | index))
    }

    pub fn invented_index(self) -> usize {
        self.payload() & ((1 << INVENTED_BITS) - 1)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        use Kind::*;
        match self.0 & 7 {
            0 => Constant,
            1 => Nat,
            2 => Name,
            3 => Invented,
            4 => Node,
            5 => Placeholder,
            6 => Open,
            _ => Unknown,
        }
    }

    #[inline]
    pub fn payload(self) -> usize {
        (self.0 >> 3) as usize
    }

    /// Whether the word alone tells that it has no unknown.
    #[inline]
    pub fn is_ground(self) -> bool {
        self.0 & 7 < Kind::Open as u32
    }

    #[inline]
    pub fn is_unknown(self) -> bool {
        self.0 & 7 == Kind::Unknown as u32
    }

    pub fn is_name(self) -> bool {
        matches!(self.kind(), Kind::Name | Kind::Invented)
    }
}

/// The tag of a constructor other than those of `Nat`.
pub fn tag_of(ctor: Ctor) -> u32 {
    match ctor {
        Ctor::False | Ctor::Zero | Ctor::None | Ctor::Nil | Ctor::Tuple => 0,
        Ctor::True | Ctor::Succ | Ctor::Some | Ctor::Cons => 1,
        Ctor::Data(_, index) => index,
    }
}
