//! Turns a written pattern into one for nameless terms, and records where its variables stood.

use super::rewriter::Rewriter;
use crate::ir::{Arm, AtomId, Pattern, Type, VarId};

/// An arm that matches a binder is copied for each of its alternatives.
pub(super) const MOST_ALTERNATIVES: usize = 256;

/// A variable of a written pattern, or a `_` that stands for bound names.
pub(super) struct Leaf {
    pub var: Option<VarId>,
    pub ty: Type,
    /// What the nameless pattern has in its place.
    pub nameless: Option<VarId>,
    /// The binders around it, innermost first, each by its number and its atom.
    pub under: Vec<(usize, AtomId)>,
    /// The binder whose names it has.
    pub binds: Option<usize>,
}

/// What has been found of one pattern.
#[derive(Default)]
pub(super) struct Leaves {
    pub all: Vec<Leaf>,
    binders: usize,
}

impl Rewriter<'_> {
    pub fn has_binder(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Any | Pattern::Bind(_) => false,
            Pattern::Ctor(ctor, _) if self.lowering.calculus.binds_alpha(*ctor) => true,
            Pattern::Ctor(_, parts) | Pattern::Or(parts) => {
                parts.iter().any(|it| self.has_binder(it))
            }
        }
    }

    /// `pattern` as several, none of which has a choice in it.
    pub fn alternatives(pattern: &Pattern) -> Vec<Pattern> {
        match pattern {
            Pattern::Or(choices) => {
                choices.iter().flat_map(Self::alternatives).take(MOST_ALTERNATIVES + 1).collect()
            }
            Pattern::Ctor(ctor, fields) => {
                let rows = fields.iter().fold(vec![Vec::new()], |rows, field| {
                    let choices = Self::alternatives(field);
                    let longer = |row: &Vec<Pattern>| {
                        choices
                            .iter()
                            .map(|it| [&row[..], std::slice::from_ref(it)].concat())
                            .collect::<Vec<_>>()
                    };
                    rows.iter().flat_map(longer).take(MOST_ALTERNATIVES + 1).collect()
                });
                rows.into_iter().map(|row| Pattern::Ctor(*ctor, row)).collect()
            }
            _ => vec![pattern.clone()],
        }
    }

    /// The nameless form of `pattern`, which has no choice in it. It lies `under` these binders,
    /// and perhaps in the field with the names of the binder `binds`.
    pub fn strip(
        &mut self,
        pattern: &Pattern,
        ty: &Type,
        (under, binds): (&[(usize, AtomId)], Option<usize>),
        leaves: &mut Leaves,
    ) -> Option<Pattern> {
        let binds = binds.filter(|_| self.lowering.is_pattern(ty));
        let Pattern::Ctor(ctor, fields) = pattern else {
            let var = pattern.variables().pop();
            let is_affected = under.iter().any(|&(_, atom)| self.lowering.holds(ty, atom));
            if binds.is_none() && (var.is_none() || !is_affected) {
                return Some(pattern.clone());
            }
            let name = var.map_or("shape".to_owned(), |it| {
                format!("{}0", self.frame.variables[it.index()].name)
            });
            let left = if binds.is_some() { self.lowering.skeleton(ty) } else { Some(ty.clone()) };
            let nameless = left.map(|ty| self.frame.declare(&name, &ty));
            leaves.all.push(Leaf { var, ty: ty.clone(), nameless, under: under.to_vec(), binds });
            return nameless.map(Pattern::Bind);
        };
        let calculus = &self.lowering.calculus;
        let (first, types) = (leaves.binders, calculus.as_written().field_types(*ctor, ty));
        leaves.binders += fields.len();
        let mut kept = Vec::new();
        for (at, (field, ty)) in fields.iter().zip(&types).enumerate() {
            let calculus = &self.lowering.calculus;
            let own = calculus.alpha_binders(*ctor).rev().filter(|it| it.scope.contains(&at));
            let under: Vec<_> =
                own.map(|it| (first + it.field, it.atom)).chain(under.iter().copied()).collect();
            let binds = binds.or(calculus.is_binding_field(*ctor, at).then_some(first + at));
            kept.extend(self.strip(field, ty, (&under, binds), leaves));
        }
        match binds {
            Some(_) => self.lowering.skeleton_pattern(*ctor, ty, kept),
            None => Some(Pattern::Ctor(*ctor, kept)),
        }
    }

    /// Gives an arm that opened nothing its own variables back, and drops those that it does not use.
    pub fn tidy(&self, leaves: &[Leaf], arm: &mut Arm) {
        let used = arm.body.free_variables();
        let replacement = |var: VarId| match leaves.iter().find(|it| it.nameless == Some(var)) {
            Some(_) if used.contains(&var) => Pattern::Bind(var),
            Some(leaf) => {
                leaf.var.filter(|it| used.contains(it)).map_or(Pattern::Any, Pattern::Bind)
            }
            None => Pattern::Bind(var),
        };
        replace_variables(&mut arm.pattern, &replacement);
    }
}

fn replace_variables(pattern: &mut Pattern, replacement: &impl Fn(VarId) -> Pattern) {
    match pattern {
        Pattern::Any => {}
        Pattern::Bind(var) => *pattern = replacement(*var),
        Pattern::Ctor(_, parts) | Pattern::Or(parts) => {
            parts.iter_mut().for_each(|it| replace_variables(it, replacement))
        }
    }
}
