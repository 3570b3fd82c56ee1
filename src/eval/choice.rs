//! Choice points: the ways in which a search can go on, tried in order or drawn by weight.

use super::closure::Visit;
use super::goal::{Call, Each, Goals, Pat};
use super::machine::{Machine, Marks, Mode, NOTHING, Place, Run};
use super::names::Renaming;
use super::tables::Answer;
use super::term::Term;
use obligato_core::ir::{ContextId, JudgmentId};
use rand::Rng;

#[derive(Clone, Copy)]
pub(super) enum Alternatives<'p> {
    /// The rules of a judgment. When drawing, `retry` is the choice to commit to afterwards.
    Rules {
        judgment: JudgmentId,
        args: Term,
        depth: i32,
        retry: u32,
    },
    /// Draws a derivation again, if the last draw gave one.
    Redraws {
        call: &'p Call,
        args: Term,
        size: i32,
        succeeded: bool,
    },
    Sides(&'p [Goals], Place),
    /// The answers in a table, for the unknowns of the call.
    Answers {
        table: u32,
        unknowns: Term,
    },
    /// The renamings of an answer: each child of `options` has its values and its proofs.
    Variants {
        answer: Answer,
        options: Term,
        unknowns: Term,
    },
    /// The children of `options`, each a value for `target`.
    Values {
        options: Term,
        target: Term,
    },
    States(Visit),
    /// The renamings of one state: `images` has a run of names for `names` in each.
    Arrivals {
        visit: Visit,
        state: u32,
        names: Term,
        images: Term,
    },
    Constructors(Term),
    Numbers(Term),
    /// The sizes of an unknown set or map.
    Sizes(Term),
    Keys(u32),
    /// Whether the lists of a `for` end here.
    Lengths(&'p Each, Term, Place, i32),
    /// The ways to see a term as a context and what fills it, whose indices start here on the stack.
    Foci(&'p [Pat; 2], u32, Option<ContextId>, Place),
    /// The ways to cut a list in two.
    Cuts(&'p [Pat; 2], Term, Place),
}

pub(super) struct Choice<'p> {
    marks: Marks,
    pub alternatives: Alternatives<'p>,
    tried: u32,
    pub count: u32,
    /// Where on the stack the weights of the alternatives start, if they are drawn.
    weights: u32,
}

impl<'p> Machine<'p> {
    /// Makes a choice among `count` alternatives, all equally likely when drawing. Returns false,
    /// for a choice is entered by failing into it.
    pub(super) fn choose(&mut self, alternatives: Alternatives<'p>, count: usize) -> bool {
        self.choose_by(alternatives, count, |_, _| 1.0)
    }

    /// The same, with a weight for each. One that weighs nothing is never drawn.
    #[inline]
    pub(super) fn choose_by(
        &mut self,
        alternatives: Alternatives<'p>,
        count: usize,
        mut weight: impl FnMut(&mut Self, usize) -> f32,
    ) -> bool {
        if self.scope.mode != Mode::Drawing || count < 2 {
            return self.choose_in_order(alternatives, count);
        }
        let weights = self.stack.len() as u32;
        for index in 0..count {
            let weight = weight(self, index);
            self.stack.push(Term(weight.to_bits()));
        }
        self.store.meter.tick(count * 4);
        self.choices.push(Choice {
            marks: self.marks(),
            alternatives,
            tried: 0,
            count: count as u32,
            weights,
        });
        false
    }

    #[inline]
    pub(super) fn choose_in_order(&mut self, alternatives: Alternatives<'p>, count: usize) -> bool {
        let (marks, count) = (self.marks(), count as u32);
        self.choices.push(Choice { marks, alternatives, tried: 0, count, weights: NOTHING });
        false
    }

    /// Tries the next alternative of the last choice.
    pub(super) fn backtrack(&mut self) -> Run<bool> {
        let top = self.choices.len() - 1;
        let Choice { marks, alternatives, tried, count, weights } = self.choices[top];
        let index = match weights {
            _ if tried >= count => None,
            NOTHING => Some(tried as usize),
            _ => self.draw(weights as usize, count as usize),
        };
        let Some(index) = index else {
            self.choices.pop();
            return Ok(false);
        };
        self.choices[top].tried += 1;
        self.restore(&marks);
        match alternatives {
            Alternatives::Rules { judgment, args, depth, retry } => {
                let rule = &self.program.judgment(judgment).rules[index];
                Ok(self.may_apply(rule, args)? && self.enter(rule, args, depth, retry)?)
            }
            Alternatives::Redraws { call, args, size, succeeded } => {
                self.choices[top].alternatives =
                    Alternatives::Redraws { call, args, size, succeeded: false };
                Ok(succeeded && self.draw_rule(call, args, size, top as u32))
            }
            Alternatives::Sides(sides, place) => {
                self.then_goals(&sides[index], place);
                Ok(true)
            }
            Alternatives::Answers { table, unknowns } => self.try_answer(table, index, unknowns),
            Alternatives::Variants { mut answer, options, unknowns } => {
                let variant = self.store.child(options, index);
                (answer.values, answer.proofs) =
                    (self.store.child(variant, 0), self.store.child(variant, 1));
                self.assume(answer, unknowns)
            }
            Alternatives::Values { options, target } => {
                let value = self.store.child(options, index);
                self.note_invented(value);
                self.unify(target, value)
            }
            Alternatives::States(visit) => self.try_state(visit, index),
            Alternatives::Arrivals { visit, state, names, images } => {
                let names = self.store.children(names);
                let images = &self.store.children(images)[index * names.len()..];
                let renaming: Renaming =
                    names.iter().copied().zip(images.iter().copied()).collect();
                self.arrive(visit, state as usize, &renaming)
            }
            Alternatives::Constructors(unknown) => Ok(self.try_constructor(unknown, index)),
            Alternatives::Numbers(unknown) => Ok(self.try_number(unknown, index)),
            Alternatives::Sizes(unknown) => Ok(self.try_size(unknown, index)),
            Alternatives::Keys(suspension) => self.try_key(suspension, index),
            Alternatives::Lengths(each, lists, place, done) => {
                self.try_length(each, lists, place, done, index == 1)
            }
            Alternatives::Foci(parts, first, confined, place) => {
                self.try_focus(parts, self.stack[first as usize + index].payload(), confined, place)
            }
            Alternatives::Cuts(parts, list, place) => self.try_cut(parts, list, index, place),
        }
    }

    /// Picks one of the weights on the stack, and makes it nothing.
    fn draw(&mut self, start: usize, count: usize) -> Option<usize> {
        self.store.meter.tick(2 * (count & !7));
        let weights = &mut self.stack[start..start + count];
        let total: f32 = weights.iter().map(|it| f32::from_bits(it.0)).sum();
        let mut point = self.chance.rng.random::<f32>() * total;
        let mut picked = None;
        for (index, weight) in weights.iter().enumerate().filter(|(_, weight)| weight.0 != 0) {
            picked = Some(index);
            point -= f32::from_bits(weight.0);
            if point < 0.0 {
                break;
            }
        }
        picked.inspect(|&index| weights[index] = Term(0))
    }

    /// Leaves the last choice with nothing more to try.
    pub(super) fn exhaust_choice(&mut self) {
        self.choices.pop();
    }
}
