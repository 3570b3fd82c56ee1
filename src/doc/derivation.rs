//! Derivation trees, and how one too large for a page is cut into named parts.

use super::label::Label;
use super::names::width;
use obligato_core::typeset::{Phrase, Role};

/// The most characters across one part, and the most rules up it.
const WIDEST: usize = 84;
const TALLEST: usize = 7;

/// What a rule's name and the gap between premises add to a width.
const MARGIN: usize = 3;

pub struct Tree {
    pub conclusion: Phrase,
    /// The label and the anchor of the last rule; none for a mention of another part.
    pub rule: Option<(Label, String)>,
    pub premises: Vec<Tree>,
}

impl Tree {
    /// What stands for a derivation that is not shown here.
    pub fn mention(conclusion: Phrase) -> Self {
        Self { conclusion, rule: None, premises: Vec::new() }
    }

    /// The whole, with no name, then the parts that it mentions, each with its name.
    pub fn parts(&self) -> Vec<(Option<Phrase>, Tree)> {
        let (mut parts, mut pending) = (Vec::new(), vec![self.measured()]);
        while let Some(next) = pending.get(parts.len()).cloned() {
            let name = (!parts.is_empty()).then(|| part_name(parts.len()));
            parts.push((name, next.part(&mut pending)));
        }
        parts
    }

    /// Marks premises to be shown as parts of their own, until the rest fits a page.
    fn measured(&self) -> Measured<'_> {
        let mut premises: Vec<Measured> = self.premises.iter().map(Tree::measured).collect();
        let label = self.rule.as_ref().map_or(0, |(label, _)| label.text.chars().count() + MARGIN);
        let across =
            |premises: &[Measured]| premises.iter().map(|it| it.width + MARGIN).sum::<usize>();
        loop {
            let is_wide = across(&premises) + label > WIDEST;
            let is_crowded = premises.iter().filter(|it| it.height > 0).count() > 1;
            let least = if !is_wide {
                TALLEST
            } else if is_crowded {
                1
            } else {
                2
            };
            let movable =
                premises.iter_mut().filter(|it| it.height >= least && it.tree.rule.is_some());
            let Some(widest) = movable.max_by_key(|it| it.width) else { break };
            (widest.is_apart, widest.width, widest.height) = (true, MARGIN, 0);
        }
        Measured {
            tree: self,
            width: across(&premises).max(width(&self.conclusion)) + label,
            height: premises.iter().map(|it| it.height).max().unwrap_or(0) + 1,
            is_apart: false,
            premises,
        }
    }
}

/// A tree, with the room that it takes in the part that mentions or holds it.
#[derive(Clone)]
struct Measured<'a> {
    tree: &'a Tree,
    width: usize,
    height: usize,
    is_apart: bool,
    premises: Vec<Measured<'a>>,
}

impl<'a> Measured<'a> {
    /// The tree down to what is set apart, which is added to `all` the parts.
    fn part(self, all: &mut Vec<Measured<'a>>) -> Tree {
        let premise = |premise: Measured<'a>| match premise.is_apart {
            true => {
                all.push(premise);
                Tree::mention(part_name(all.len() - 1))
            }
            false => premise.part(all),
        };
        let premises = self.premises.into_iter().map(premise).collect();
        Tree { conclusion: self.tree.conclusion.clone(), rule: self.tree.rule.clone(), premises }
    }
}

fn part_name(number: usize) -> Phrase {
    Phrase::token(Role::Variable, format!("𝒟{number}"))
}
