//! Where a notation needs parentheses. The printers and the parser share this one rule.
//!
//! Only the slots at the two ends of a notation compete with their neighbours for an operand. So a
//! text is summed up by the loosest operator that is exposed at each of its ends.

use crate::ir::{Associativity, Calculus, Piece, Show, Type};

/// How firmly an operator holds the operand at one of its ends.
pub(super) type Grip = u64;

/// The grip of an end that is not a slot.
const CLOSED: Grip = Grip::MAX;

/// The loosest operators exposed at the two ends of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edges {
    pub(super) left: Grip,
    pub(super) right: Grip,
}

impl Edges {
    /// Of a name, a call, or anything in brackets: it never needs parentheses.
    pub const CLOSED: Edges = Edges { left: CLOSED, right: CLOSED };
    /// Of a text that needs parentheses in every slot that competes for an operand.
    pub const LOOSE: Edges = Edges { left: 0, right: 0 };

    /// As a demand: only what it asks of the left end.
    pub(super) fn at_left(self) -> Edges {
        Edges { right: 0, ..self }
    }

    /// As a demand: only what it asks of the right end.
    pub(super) fn at_right(self) -> Edges {
        Edges { left: 0, ..self }
    }

    fn at_least(self, least: Edges) -> bool {
        self.left >= least.left && self.right >= least.right
    }
}

/// What one notation asks of the texts in its slots. Slots are counted by their index in
/// [`Show::pieces`].
#[derive(Clone, Debug)]
pub struct Layout {
    precedence: Option<(Associativity, u32)>,
    first: Option<End>,
    last: Option<End>,
    /// The last slot follows another with no text between, as in `{0} {1}`.
    juxtaposed: bool,
}

/// A slot at one end of a notation.
#[derive(Clone, Copy, Debug)]
struct End {
    piece: usize,
    /// The slot's text may have the whole notation at one of its ends, so the two can be confused.
    contested: bool,
}

impl Layout {
    /// For `show`, whose fields or parameters have the types `slots`, and which makes a `result`.
    /// A judgment makes a `bool`.
    pub fn new(calculus: &Calculus, show: &Show, slots: &[Type], result: &Type) -> Layout {
        let visible: Vec<(usize, &Piece)> = visible(show).collect();
        let end = |entry: Option<&(usize, &Piece)>| match entry? {
            (piece, Piece::Slot { index, separator }) => {
                let ty = written_type(slots.get(*index)?, separator.is_some());
                Some(End { piece: *piece, contested: may_end_in(calculus, ty, result) })
            }
            _ => None,
        };
        Layout {
            precedence: show.precedence,
            first: end(visible.first()),
            last: end(visible.last()),
            juxtaposed: matches!(visible[..], [.., (_, Piece::Slot { .. }), _]),
        }
    }

    /// Whether a text with these `edges` needs parentheses in the slot at `piece`.
    pub fn needs_parentheses(&self, piece: usize, edges: Edges) -> bool {
        !edges.at_least(self.demand(piece, CLOSED))
    }

    /// The edges of the whole, given those of the text in each slot, after any parentheses.
    pub fn edges(&self, slot: impl Fn(usize) -> Edges) -> Edges {
        if let Some(piece) = self.lone_slot() {
            return slot(piece);
        }
        let own = self.own_edges(0);
        let inner = |end: Option<End>| {
            end.filter(|end| end.contested).map_or(Edges::CLOSED, |end| slot(end.piece))
        };
        Edges {
            left: own.left.min(inner(self.first).left),
            right: own.right.min(inner(self.last).right),
        }
    }

    /// Whether the parser may use this notation where the edges must be at `least` these.
    pub(super) fn fits(&self, least: Edges) -> bool {
        self.lone_slot().is_some() || self.own_edges(CLOSED).at_least(least)
    }

    /// The least edges that the parser accepts at `piece`, when the whole must have at `least`
    /// these. With no precedence declared it accepts all, and so finds every reading.
    pub(super) fn least_at(&self, piece: usize, least: Edges) -> Edges {
        if self.lone_slot().is_some() {
            return least;
        }
        let mut demand = self.demand(piece, 0);
        if contested_at(self.first, piece) {
            demand.left = demand.left.max(least.left);
        }
        if contested_at(self.last, piece) {
            demand.right = demand.right.max(least.right);
        }
        demand
    }

    /// The slot of a notation such as `{0}`, which adds nothing to its text.
    pub(super) fn lone_slot(&self) -> Option<usize> {
        let (first, last) = (self.first?, self.last?);
        (first.piece == last.piece).then_some(first.piece)
    }

    fn own_edges(&self, undeclared: Grip) -> Edges {
        let grip = |end: Option<End>, repeats: Associativity| match (end, self.precedence) {
            (Some(_), Some((side, level))) => {
                2 * Grip::from(level) + 1 + Grip::from(side == repeats)
            }
            (Some(end), None) if end.contested => undeclared,
            _ => CLOSED,
        };
        Edges {
            left: grip(self.first, Associativity::Right),
            right: grip(self.last, Associativity::Left),
        }
    }

    fn demand(&self, piece: usize, undeclared: Grip) -> Edges {
        let bound = |repeats: Associativity| {
            self.precedence.map_or(undeclared, |(side, level)| {
                2 * Grip::from(level) + 3 - Grip::from(side == repeats)
            })
        };
        if self.lone_slot().is_some() {
            Edges::LOOSE
        } else if contested_at(self.first, piece) {
            Edges { left: 0, right: bound(Associativity::Left) }
        } else if contested_at(self.last, piece) {
            let left = bound(Associativity::Right);
            // `a; λx. b` reads well, but `f λx. b` does not.
            let looser = self.precedence.map_or(undeclared, |(_, level)| 2 * Grip::from(level) + 1);
            Edges { left, right: if self.juxtaposed { looser } else { 0 } }
        } else {
            Edges::LOOSE
        }
    }
}

fn contested_at(end: Option<End>, piece: usize) -> bool {
    end.is_some_and(|end| end.contested && end.piece == piece)
}

/// The pieces that are more than spaces, each with its index.
fn visible(show: &Show) -> impl DoubleEndedIterator<Item = (usize, &Piece)> {
    let blank = |piece: &Piece| matches!(piece, Piece::Text(text) if text.trim().is_empty());
    show.pieces.iter().enumerate().filter(move |(_, piece)| !blank(piece))
}

/// The type of the text at the ends of a slot: with a separator, that of the members.
fn written_type(ty: &Type, separated: bool) -> &Type {
    if separated { ty.arguments().last().copied().unwrap_or(ty) } else { ty }
}

/// Whether the text of an `outer` can begin or end with the text of an `inner`.
fn may_end_in<'a>(calculus: &'a Calculus, outer: &'a Type, inner: &Type) -> bool {
    let mut found = vec![outer];
    let mut next = 0;
    while let Some(&ty) = found.get(next) {
        next += 1;
        if ty == inner {
            return true;
        }
        let Type::Data(data) = ty else { continue };
        for constructor in &calculus[*data].constructors {
            let Some(show) = &constructor.show else { continue };
            for (_, piece) in visible(show).take(1).chain(visible(show).next_back()) {
                if let Piece::Slot { index, separator } = piece
                    && let Some(field) = constructor.fields.get(*index)
                    && let ty = written_type(&field.ty, separator.is_some())
                    && !found.contains(&ty)
                {
                    found.push(ty);
                }
            }
        }
    }
    false
}
