//! Allocates identifiers that a prover accepts and that hide no other.

use rustc_hash::{FxHashMap, FxHashSet};

/// The global names that are taken, reserved words included.
pub struct Namespace {
    taken: FxHashSet<String>,
    /// Makes a legal identifier of any name.
    spell: fn(&str) -> String,
}

impl Namespace {
    pub fn new<'a>(reserved: impl Iterator<Item = &'a str>, spell: fn(&str) -> String) -> Self {
        Namespace { taken: reserved.map(str::to_owned).collect(), spell }
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// `wanted`, with a `_` added for as long as it is taken.
    pub fn unused(&self, wanted: &str) -> String {
        let mut name = (self.spell)(wanted);
        while self.is_taken(&name) {
            name.push('_');
        }
        name
    }

    /// Takes a name near `wanted`, and that name with each of `suffixes`.
    pub fn claim(&mut self, wanted: &str, suffixes: &[&str]) -> String {
        let clashes = |name: &str| suffixes.iter().any(|it| self.is_taken(&format!("{name}{it}")));
        let mut name = self.unused(wanted);
        if clashes(&name) {
            name = self.numbered(&name, 1, clashes).0;
        }
        self.taken.extend(suffixes.iter().map(|suffix| format!("{name}{suffix}")));
        self.taken.insert(name.clone());
        name
    }

    /// The first free name among `stem`, `stem0`, `stem1`, …, from position `from` on, with its
    /// position.
    fn numbered(&self, stem: &str, from: usize, is_used: impl Fn(&str) -> bool) -> (String, usize) {
        let mut position = from;
        loop {
            let name = match position {
                0 => stem.to_owned(),
                _ => format!("{stem}{}", position - 1),
            };
            if !self.is_taken(&name) && !is_used(&name) {
                return (name, position);
            }
            position += 1;
        }
    }
}

/// Up to this many locals are searched one by one, which is quicker than hashing them.
const FEW: usize = 16;

/// The local names in scope. None hides a global or another local, so printing never captures.
#[derive(Default)]
pub struct Locals {
    /// Innermost last.
    stack: Vec<Local>,
    /// The names in `stack` after the first `FEW`.
    later: FxHashSet<String>,
    /// For a stem, a position before which all of its numbered names are in use.
    next: FxHashMap<String, usize>,
}

struct Local {
    name: String,
    /// If it is numbered: its stem, and what `next` held for that before.
    numbered: Option<(String, usize)>,
}

impl Locals {
    pub fn fresh(&mut self, globals: &Namespace, wanted: &str) -> String {
        let mut name = globals.unused(if wanted == "_" { "any" } else { wanted });
        let mut numbered = None;
        if self.is_used(&name) {
            let previous = self.next.get(&name).copied().unwrap_or_default();
            let (free, position) = globals.numbered(&name, previous, |it| self.is_used(it));
            self.next.insert(name.clone(), position + 1);
            numbered = Some((std::mem::replace(&mut name, free), previous));
        }
        if self.stack.len() >= FEW {
            self.later.insert(name.clone());
        }
        self.stack.push(Local { name: name.clone(), numbered });
        name
    }

    fn is_used(&self, name: &str) -> bool {
        self.stack.iter().take(FEW).any(|it| it.name == name) || self.later.contains(name)
    }

    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Ends the scope of the names made since there were `depth`.
    pub fn truncate(&mut self, depth: usize) {
        for local in self.stack.drain(depth..).rev() {
            self.later.remove(&local.name);
            self.next.extend(local.numbered);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_local_takes_the_first_name_that_hides_nothing() {
        let globals = Namespace::new(["end", "x1"].into_iter(), str::to_owned);
        let mut locals = Locals::default();
        let names = ["end", "x", "x0", "x", "x"].map(|it| locals.fresh(&globals, it));
        assert_eq!(names, ["end_", "x", "x0", "x2", "x3"]);
        locals.truncate(2);
        assert_eq!(locals.fresh(&globals, "x"), "x0");
    }

    #[test]
    fn a_global_leaves_room_for_what_is_defined_beside_it() {
        let mut globals = Namespace::new(["T_ind"].into_iter(), str::to_owned);
        assert_eq!(globals.claim("T", &["_ind"]), "T0");
        assert_eq!(globals.claim("T0_ind", &[]), "T0_ind_");
    }
}
