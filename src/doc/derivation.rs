//! Derivation trees, and how one too large for a page is cut into named parts.

use super::page::width;
use obligato_core::typeset::{Fragment, Phrase, Role};

/// The most characters across one part, and the most rules up it.
const WIDEST: usize = 84;
const TALLEST: usize = 7;

/// What a rule's name and the gap between premises add to a width.
const MARGIN: usize = 3;

#[derive(Clone)]
pub struct Tree {
    pub conclusion: Phrase,
    /// The name and the anchor of the last rule; none for a mention of another part.
    pub rule: Option<(String, String)>,
    pub premises: Vec<Tree>,
}

impl Tree {
    /// What stands for a derivation that is not shown here.
    pub fn mention(conclusion: Phrase) -> Self {
        Self { conclusion, rule: None, premises: Vec::new() }
    }

    /// The whole, with no name, then the parts that it mentions, each with its name.
    pub fn parts(&self) -> Vec<(Option<Phrase>, Tree)> {
        let mut parts = Vec::new();
        let whole = self.clone().cut(&mut parts).0;
        parts.insert(0, (None, whole));
        parts
    }

    /// Moves premises to `parts` until it is small enough, and returns it with its width and height.
    fn cut(mut self, parts: &mut Vec<(Option<Phrase>, Tree)>) -> (Tree, usize, usize) {
        let mut premises: Vec<_> = self.premises.drain(..).map(|it| it.cut(parts)).collect();
        let label = self.rule.as_ref().map_or(0, |(name, _)| name.chars().count() + MARGIN);
        let across = |premises: &[(Tree, usize, usize)]| -> usize {
            premises.iter().map(|(_, width, _)| width + MARGIN).sum()
        };
        let mut moved = Vec::new();
        loop {
            let is_wide = across(&premises) + label > WIDEST;
            let movable = premises.iter_mut().enumerate();
            // Axioms side by side can wrap onto another line, so only deeper premises move.
            let movable =
                movable.filter(|(_, (.., height))| *height > 1 && is_wide || *height >= TALLEST);
            let Some((index, premise)) = movable.max_by_key(|(_, (_, width, _))| *width) else {
                break;
            };
            let stand_in = (Tree::mention(Phrase::default()), MARGIN, 0);
            moved.push((index, std::mem::replace(premise, stand_in).0));
        }
        moved.sort_by_key(|(index, _)| *index);
        for (index, part) in moved {
            let name =
                Phrase(vec![Fragment::Token(Role::Variable, format!("𝒟{}", parts.len() + 1))]);
            premises[index].0.conclusion = name.clone();
            parts.push((Some(name), part));
        }
        let total = across(&premises).max(width(&self.conclusion)) + label;
        let height = premises.iter().map(|(.., height)| *height).max().unwrap_or(0) + 1;
        self.premises = premises.into_iter().map(|(tree, ..)| tree).collect();
        (self, total, height)
    }
}
