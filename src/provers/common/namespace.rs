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
        let (name, _) = self.numbered(&self.unused(wanted), 0, clashes);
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

/// The local names in scope. None hides a global or another local, so printing never captures.
#[derive(Default)]
pub struct Locals {
    /// Innermost last.
    stack: Vec<Local>,
    used: FxHashSet<String>,
    /// For a stem, the position before which all of its numbered names are in use.
    next: FxHashMap<String, usize>,
}

struct Local {
    name: String,
    stem: String,
    /// What `next` held for the stem before this name.
    previous: usize,
}

impl Locals {
    pub fn fresh(&mut self, globals: &Namespace, wanted: &str) -> String {
        let stem = globals.unused(if wanted == "_" { "any" } else { wanted });
        let previous = self.next.get(&stem).copied().unwrap_or_default();
        let (name, position) = globals.numbered(&stem, previous, |it| self.used.contains(it));
        self.next.insert(stem.clone(), position + 1);
        self.used.insert(name.clone());
        self.stack.push(Local { name: name.clone(), stem, previous });
        name
    }

    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Ends the scope of the names made since there were `depth`.
    pub fn truncate(&mut self, depth: usize) {
        for local in self.stack.drain(depth..).rev() {
            self.used.remove(&local.name);
            self.next.insert(local.stem, local.previous);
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
