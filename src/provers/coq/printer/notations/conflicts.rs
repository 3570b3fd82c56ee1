//! Which notations Coq's parser would misread.
//!
//! The parser commits to a rule at its first token and never backtracks. Rules of one level share
//! their common prefix, and are told apart where they first differ. A slot takes as much as its
//! level allows. The test here errs on the side of finding a conflict.

use super::form::{Form, INNER, Part};
use crate::provers::coq::syntax::level;
use rustc_hash::FxHashMap;

pub struct Grammar<'a> {
    forms: &'a [Form],
    /// The indices of the forms, by whether they have a left operand and by their first token.
    by_start: FxHashMap<(bool, &'a str), Vec<usize>>,
}

impl<'a> Grammar<'a> {
    /// `forms` are in the order of their declarations, and all differ.
    pub fn new(forms: &'a [Form]) -> Self {
        let mut by_start: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (index, form) in forms.iter().enumerate() {
            by_start.entry((form.has_left_operand(), form.first_token())).or_default().push(index);
        }
        Grammar { forms, by_start }
    }

    /// Whether every use of a form that Coq prints is parsed as that form.
    pub fn parses_back(&self, index: usize) -> bool {
        let form = &self.forms[index];
        let rivals = &self.by_start[&(form.has_left_operand(), form.first_token())];
        !(form.has_left_operand() && self.begins_argument(form.first_token()))
            && form.after_inner_slots().all(|next| self.level_before(next) == INNER)
            && rivals.iter().all(|rival| *rival == index || self.prevails(index, *rival, rivals))
    }

    /// The highest level at which a slot ends before `token`.
    pub fn level_before(&self, token: &str) -> u8 {
        if self.begins_argument(token) {
            level::ARGUMENT
        } else if matches!(token, "/" | "::") || self.levels(true, token).any(|it| it <= INNER) {
            level::APPLICATION
        } else {
            INNER
        }
    }

    /// Whether a form is still reached beside a `rival`. All of `rivals` start as they do.
    fn prevails(&self, index: usize, rival: usize, rivals: &[usize]) -> bool {
        let (own, other) = (&self.forms[index], &self.forms[rival]);
        if own.level != other.level {
            // After an operand the tightest level is tried first, and otherwise the loosest.
            return (own.level < other.level) == own.has_left_operand();
        }
        let shared = common_prefix(own, other);
        match (own.parts.get(shared), other.parts.get(shared)) {
            // What follows a use of it could be taken for the rest of the rival.
            (None, _) => false,
            (Some(Part::Slot(_)), Some(Part::Token(token))) => !self.begins_term(token),
            // The rival ends in a slot, whose level is not that of an inner one. Such slots are
            // not shared: the parser takes the one that it came to know last.
            (_, None) if matches!(other.parts.last(), Some(Part::Slot(_))) => {
                let mut earlier = rivals.iter().take_while(|it| **it < rival);
                rival < index && earlier.all(|it| common_prefix(own, &self.forms[*it]) < shared)
            }
            _ => true,
        }
    }

    /// Whether an operand before `token` would be read as a function applied to what follows.
    fn begins_argument(&self, token: &str) -> bool {
        matches!(token, "(" | "[") || self.levels(false, token).any(|level| level == 0)
    }

    fn begins_term(&self, token: &str) -> bool {
        matches!(token, "(" | "[" | "/") || self.levels(false, token).next().is_some()
    }

    fn levels<'s>(&'s self, has_operand: bool, token: &'s str) -> impl Iterator<Item = u8> + 's {
        let by_start: &'s FxHashMap<(bool, &'s str), Vec<usize>> = &self.by_start;
        let indices = by_start.get(&(has_operand, token)).into_iter().flatten();
        indices.map(|index| self.forms[*index].level)
    }
}

fn common_prefix(first: &Form, second: &Form) -> usize {
    first.parts.iter().zip(&second.parts).take_while(|(a, b)| a.token() == b.token()).count()
}
