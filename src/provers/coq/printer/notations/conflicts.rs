//! Which notations Coq's parser would misread.
//!
//! The parser commits to a rule at its first token and never backtracks. Rules of one level share
//! their common prefix, and are told apart where they first differ. A slot takes as much as its
//! level allows.

use super::form::{Form, INNER, JUDGMENT, Part};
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

    /// Whether the parser cannot read a form even with a variable in each slot. It says so only
    /// where that is sure.
    pub fn is_unreachable(&self, index: usize) -> bool {
        let form = &self.forms[index];
        let rivals = || self.rivals(form).iter().map(|at| (*at, &self.forms[*at]));
        let is_overtaken = |rival: &Form| {
            rival.level < form.level && common_prefix(form, rival) >= rival.opening()
        };
        // The last slot of a form has another level than an inner one, so a longer form cannot
        // share it. Of the two slots, the parser takes the one that it came to know last.
        let first_to_extend = |short: &Form| Some(rivals().find(|(_, it)| extends(it, short))?.0);
        let loses_slot = |(at, short): (usize, &Form)| match at == index {
            true => first_to_extend(short).is_some_and(|first| first > at),
            false => extends(form, short) && first_to_extend(short).is_some_and(|first| first < at),
        };
        form.after_inner_slots().any(|next| matches!(next, "(" | "["))
            || (form.has_left_operand() && rivals().any(|(_, it)| is_overtaken(it)))
            || rivals().any(loses_slot)
    }

    /// Whether every use of a form that Coq prints is parsed as that form. It says so only where
    /// that is sure. No form of the grammar may be unreachable.
    pub fn parses_back(&self, form: &Form) -> bool {
        let mut rivals = self.rivals(form).iter().map(|at| &self.forms[*at]);
        !(form.has_left_operand() && self.begins_argument(form.first_token()))
            && form.after_inner_slots().all(|next| self.level_before(next) == INNER)
            && rivals.all(|rival| rival == form || self.prevails(form, rival))
    }

    /// Whether two forms start alike at different levels, which Coq warns of from 8.20 on.
    pub fn mixes_levels(&self) -> bool {
        let level = |at: &usize| self.forms[*at].level;
        self.by_start.values().any(|all| all.iter().any(|it| level(it) != level(&all[0])))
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

    /// The forms that start as `form` does, itself included.
    fn rivals<'s>(&'s self, form: &'s Form) -> &'s [usize] {
        self.starting(form.has_left_operand(), form.first_token())
    }

    fn prevails(&self, own: &Form, rival: &Form) -> bool {
        if own.level != rival.level {
            // After an operand the tightest level is tried first, and otherwise the loosest.
            return (own.level < rival.level) == own.has_left_operand();
        }
        let shared = common_prefix(own, rival);
        match (own.parts.get(shared), rival.parts.get(shared)) {
            // What follows a use of it could be taken for the rest of the rival.
            (None, _) => false,
            (Some(Part::Slot(_)), Some(Part::Token(token))) => !self.begins_term(token),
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
        self.starting(has_operand, token).iter().map(|index| self.forms[*index].level)
    }

    fn starting<'s>(&'s self, has_operand: bool, token: &'s str) -> &'s [usize] {
        let by_start: &'s FxHashMap<(bool, &'s str), Vec<usize>> = &self.by_start;
        by_start.get(&(has_operand, token)).map_or(&[], Vec::as_slice)
    }
}

/// Whether `long` goes on, at the same level, where `short` ends in a slot that it cannot share.
/// The last slot of a judgment has the level of an inner one, so it is shared.
fn extends(long: &Form, short: &Form) -> bool {
    long.level == short.level
        && long.level != JUDGMENT
        && long.parts.len() > short.parts.len()
        && matches!(short.parts.last(), Some(Part::Slot(_)))
        && common_prefix(long, short) == short.parts.len()
}

fn common_prefix(first: &Form, second: &Form) -> usize {
    first.parts.iter().zip(&second.parts).take_while(|(a, b)| a.token() == b.token()).count()
}
