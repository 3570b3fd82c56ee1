//! Puts a group of recursive functions in a form whose end Coq can see.
//!
//! Coq accepts mutual recursion only over mutual types, with every call on a proper part. So the
//! functions on declared types are the *roots* of one `Fixpoint`. A function on a list, an option
//! or a tuple of them is written `f_with`, taking the roots as arguments as `map` does, and so is
//! the body of a root that is passed an argument whole. What fits neither gets enough fuel.

use super::names::Names;
use super::term::{Descent, Term};
use obligato_core::ir::{Calculus, FnId, Type};
use std::collections::BTreeSet;

impl Descent {
    /// One step into a value of `ty`.
    pub fn deeper(self, ty: &Type) -> Descent {
        let enters_data = self.enters_data || matches!(ty, Type::Data(_));
        Descent { parameter: self.parameter, is_proper: true, enters_data }
    }
}

/// A call within a group.
#[derive(Clone, Copy)]
pub struct Call {
    pub caller: FnId,
    pub callee: FnId,
    /// The first of the caller's decreasing parameters that shrinks; `None` if none does.
    pub shrinks: Option<usize>,
    /// It passes on the caller's decreasing parameter or a part of it.
    pub descent: Option<Descent>,
}

pub enum Plan {
    /// Only notes the calls.
    Survey,
    Structural {
        roots: Vec<FnId>,
        /// The functions that have an `f_with`, each after those that it uses, with its roots.
        open: Vec<(FnId, BTreeSet<FnId>)>,
    },
    Fuel,
}

/// Prints the calls that one function makes within its group.
pub struct Calls<'a> {
    pub calculus: &'a Calculus,
    pub names: &'a Names,
    pub group: &'a [FnId],
    pub plan: &'a Plan,
    pub caller: FnId,
    pub seen: Vec<Call>,
}

/// The name of the inner `fix` for the decreasing parameter with this index.
pub fn inner(name: &str, level: usize) -> String {
    format!("{name}{}", "'".repeat(level))
}

impl Calls<'_> {
    /// `None` if `callee` is outside the group.
    pub fn print(&mut self, callee: FnId, args: &[Term]) -> Option<Term> {
        if !self.group.contains(&callee) {
            return None;
        }
        let (own, theirs) =
            (&self.calculus[self.caller].decreasing, &self.calculus[callee].decreasing);
        let passed = own
            .iter()
            .zip(theirs)
            .map(|(own, theirs)| args[*theirs].descent.filter(|descent| descent.parameter == *own));
        let passed: Vec<Option<Descent>> = passed.collect();
        let shrinks = passed.iter().position(|it| it.is_some_and(|descent| descent.is_proper));
        let level = shrinks.unwrap_or(0);
        let descent = passed.get(level).copied().flatten();
        let call = Call { caller: self.caller, callee, shrinks, descent };
        self.seen.push(call);
        let name = self.names.function(callee);
        Some(match self.plan {
            Plan::Survey => Term::atom(name),
            Plan::Fuel => {
                let head = format!(
                    "{} {}",
                    inner(&format!("{name}_fuel"), level),
                    inner("fuel", level + 1)
                );
                Term::apply(&head, args)
            }
            Plan::Structural { roots, open } => match open.iter().find(|(id, _)| *id == callee) {
                Some((_, needs)) if is_inlined(&call, roots) => {
                    Term::apply(&with(self.names, callee, needs), args)
                }
                _ => {
                    let kept =
                        args.iter().enumerate().filter(|(at, _)| !theirs[..level].contains(at));
                    Term::apply(&inner(name, level), kept.map(|(_, arg)| arg))
                }
            },
        })
    }
}

/// `f_with root…`.
pub fn with(names: &Names, id: FnId, needs: &BTreeSet<FnId>) -> String {
    let roots = needs.iter().map(|root| format!(" {}", names.function(*root)));
    format!("{}_with{}", names.function(id), roots.collect::<String>())
}

fn is_inlined(call: &Call, roots: &[FnId]) -> bool {
    call.caller != call.callee && (call.shrinks.is_none() || !roots.contains(&call.callee))
}

impl Plan {
    pub fn new(calculus: &Calculus, group: &[FnId], calls: &[Call]) -> Plan {
        Plan::structural(calculus, group, calls).unwrap_or(Plan::Fuel)
    }

    fn structural(calculus: &Calculus, group: &[FnId], calls: &[Call]) -> Option<Plan> {
        let ty = |id: FnId, level: usize| {
            Some(&calculus[id].variables[*calculus[id].decreasing.get(level)?].ty)
        };
        let is_data = |ty: Option<&Type>| matches!(ty, Some(Type::Data(_)));
        let mut roots: Vec<FnId> = group.iter().copied().filter(|id| is_data(ty(*id, 0))).collect();
        if roots.is_empty() {
            roots = group.to_vec();
        }
        let mut open = Vec::new();
        for call in calls {
            let descent = call.descent?;
            if is_inlined(call, &roots) {
                open_up(call.callee, calls, &roots, &mut open, &mut Vec::new())?;
                continue;
            }
            // A `fix` on a built-in type sees only the parts that lie along that type.
            let level = call.shrinks?;
            let own = ty(call.callee, level);
            if !is_data(own) && (descent.enters_data || own != ty(call.caller, level)) {
                return None;
            }
        }
        Some(Plan::Structural { roots, open })
    }
}

/// Adds `id` to `open`, after all that it inlines, and gives the roots that it needs. `None` if it
/// would have to be inlined in itself.
fn open_up(
    id: FnId,
    calls: &[Call],
    roots: &[FnId],
    open: &mut Vec<(FnId, BTreeSet<FnId>)>,
    path: &mut Vec<FnId>,
) -> Option<BTreeSet<FnId>> {
    if let Some((_, needs)) = open.iter().find(|(it, _)| *it == id) {
        return Some(needs.clone());
    }
    if path.contains(&id) {
        return None;
    }
    path.push(id);
    let mut needs = BTreeSet::new();
    for call in calls.iter().filter(|call| call.caller == id) {
        if is_inlined(call, roots) {
            needs.extend(open_up(call.callee, calls, roots, open, path)?);
        } else if roots.contains(&call.callee) {
            needs.insert(call.callee);
        }
    }
    path.pop();
    open.push((id, needs.clone()));
    Some(needs)
}
