//! Puts a group of recursive functions in a form that a check of structural recursion accepts.
//!
//! Such a check takes mutual recursion only over mutual types, with every call on a proper part.
//! So the functions on declared types are the *roots* of one mutual definition. A function on a
//! list, an option or a tuple of them is *opened*: it takes the roots as arguments, as `map` takes
//! a function, and so does the body of a root that is passed an argument whole. A group that fits
//! neither counts down *fuel*, a number that is large enough. All of this goes for predicates too.

mod calls;
mod member;

pub use calls::{Call, Calls};
pub use member::Member;

use obligato_core::ir::{Calculus, Type};
use std::collections::BTreeSet;

pub enum Plan {
    Structural(Structural),
    Fuel,
}

pub struct Structural {
    pub roots: Vec<Member>,
    /// Each after those that it uses, with the roots that it takes.
    pub opened: Vec<(Member, BTreeSet<Member>)>,
}

impl Plan {
    pub fn new(calculus: &Calculus, group: &[Member], calls: &Calls) -> Plan {
        Structural::new(calculus, group, calls.all()).map_or(Plan::Fuel, Plan::Structural)
    }
}

impl Structural {
    fn new(calculus: &Calculus, group: &[Member], calls: &[Call]) -> Option<Structural> {
        let ty = |id: Member, level: usize| {
            Some(&id.parameters(calculus)[*id.decreasing(calculus).get(level)?].ty)
        };
        let is_data = |ty: Option<&Type>| matches!(ty, Some(Type::Data(_)));
        let mut roots: Vec<Member> =
            group.iter().copied().filter(|id| is_data(ty(*id, 0))).collect();
        if roots.is_empty() {
            roots = group.to_vec();
        }
        let mut plan = Structural { roots, opened: Vec::new() };
        for call in calls {
            let descent = call.descent?;
            if plan.is_inlined(call) {
                plan.open(call.callee, calls, &mut Vec::new())?;
                continue;
            }
            // A recursion on a built-in type sees only the parts that lie along that type.
            let level = call.shrinks?;
            let own = ty(call.callee, level);
            if !is_data(own) && (descent.enters_data || own != ty(call.caller, level)) {
                return None;
            }
        }
        Some(plan)
    }

    /// Whether the call goes to the opened form of its callee.
    pub fn is_inlined(&self, call: &Call) -> bool {
        call.caller != call.callee && (call.shrinks.is_none() || !self.roots.contains(&call.callee))
    }

    /// The roots that the opened form of a function takes, if it has one.
    pub fn roots_taken_by(&self, id: Member) -> Option<&BTreeSet<Member>> {
        self.opened.iter().find(|(it, _)| *it == id).map(|(_, roots)| roots)
    }

    /// Opens `id`, after all that it inlines. `None` if it would have to be inlined in itself.
    fn open(
        &mut self,
        id: Member,
        calls: &[Call],
        path: &mut Vec<Member>,
    ) -> Option<BTreeSet<Member>> {
        if let Some(taken) = self.roots_taken_by(id) {
            return Some(taken.clone());
        }
        if path.contains(&id) {
            return None;
        }
        path.push(id);
        let mut taken = BTreeSet::new();
        for call in calls.iter().filter(|call| call.caller == id) {
            if self.is_inlined(call) {
                taken.extend(self.open(call.callee, calls, path)?);
            } else if self.roots.contains(&call.callee) {
                taken.insert(call.callee);
            }
        }
        path.pop();
        self.opened.push((id, taken.clone()));
        Some(taken)
    }
}
