//! Named terms. They are compared by their de Bruijn levels, and an operation that could capture
//! first gives every binder a name of its own, after which plain replacement is right.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tree {
    /// Its atom type and its spelling.
    Name(char, String),
    /// A constructor, `[]` for a list or `()` for a pair.
    Node(&'static str, Vec<Tree>),
}

use Tree::{Name, Node};

pub fn node<const N: usize>(head: &'static str, parts: [Tree; N]) -> Tree {
    Node(head, parts.into())
}

pub fn list(members: impl IntoIterator<Item = Tree>) -> Tree {
    Node("[]", members.into_iter().collect())
}

/// The term or the type that is just `name`.
pub fn variable(name: &Tree) -> Tree {
    node(if matches!(name, Name('A', _)) { "TVar" } else { "Var" }, [name.clone()])
}

/// The fields that bind, and those in their scope.
fn binding(head: &str) -> (&'static [usize], &'static [usize]) {
    match head {
        "Lam" | "Match" => (&[0], &[2]),
        "All" | "TLam" | "Let" => (&[0], &[1]),
        "Fix" => (&[0, 1], &[2]),
        "Rec" => (&[0], &[0, 1]),
        _ => (&[], &[]),
    }
}

/// Old and new names. A later entry hides an earlier one.
type Renaming = Vec<(Tree, Tree)>;

impl Tree {
    /// The constructor and the fields; a name has neither.
    pub fn open(&self) -> (&'static str, &[Tree]) {
        match self {
            Name(..) => ("", &[]),
            Node(head, parts) => (head, parts),
        }
    }

    pub fn map(&self, change: impl FnMut(&Tree) -> Tree) -> Tree {
        match self {
            Name(..) => self.clone(),
            Node(head, parts) => Node(head, parts.iter().map(change).collect()),
        }
    }

    /// A pattern with `on_name` applied at its binding positions, and `on_term` to the terms in it.
    fn map_pattern(
        &self,
        on_name: &mut dyn FnMut(&Tree) -> Tree,
        on_term: &dyn Fn(&Tree) -> Tree,
    ) -> Tree {
        match self.open().0 {
            "" => on_name(self),
            "[]" | "()" | "Bind" | "Wild" | "Both" | "Typed" => {
                self.map(|it| it.map_pattern(on_name, on_term))
            }
            _ => on_term(self),
        }
    }

    /// Each binder gets the spelling that `spell` gives for its level.
    fn rebind(&self, outer: &Renaming, spell: &dyn Fn(usize) -> String) -> Tree {
        let Node(head, parts) = self else {
            return outer.iter().rfind(|it| it.0 == *self).map_or(self, |it| &it.1).clone();
        };
        let (binders, scope) = binding(head);
        let (mut inner, mut new_names) = (outer.clone(), Vec::new());
        for &at in binders {
            let start = inner.len();
            let mut declare = |old: &Tree| {
                let Name(sort, _) = old else { unreachable!() };
                new_names.push(Name(*sort, spell(inner.len())));
                // Within one pattern the first counts, so each goes beneath those before it.
                inner.insert(start, (old.clone(), new_names[new_names.len() - 1].clone()));
                old.clone()
            };
            parts[at].map_pattern(&mut declare, &Tree::clone);
        }
        let mut new_names = new_names.into_iter();
        let field = |(at, part): (usize, &Tree)| {
            let go = |it: &Tree| it.rebind(if scope.contains(&at) { &inner } else { outer }, spell);
            match binders.contains(&at) {
                true => part.map_pattern(&mut |_| new_names.next().unwrap(), &go),
                false => go(part),
            }
        };
        Node(head, parts.iter().enumerate().map(field).collect())
    }

    /// The same for two terms exactly when they differ only in their bound names.
    pub fn levels(&self) -> Tree {
        self.rebind(&Vec::new(), &|level| format!("#{level}"))
    }

    /// With a new name for each binder, which starts with `stem` and is used nowhere else.
    pub fn renamed_apart(&self, stem: &str) -> Tree {
        thread_local!(static USED: Cell<usize> = const { Cell::new(0) });
        self.rebind(&Vec::new(), &|_| format!("{stem}{}", USED.replace(USED.get() + 1)))
    }

    pub fn free(&self) -> BTreeSet<Tree> {
        let (nameless, mut found) = (self.levels(), BTreeSet::new());
        let mut pending = vec![&nameless];
        while let Some(tree) = pending.pop() {
            pending.extend(tree.open().1);
            found.extend(matches!(tree, Name(_, it) if !it.starts_with('#')).then(|| tree.clone()));
        }
        found
    }

    /// Simultaneous substitution. The first entry for a name counts.
    pub fn subst(&self, entries: &[(&Tree, &Tree)]) -> Tree {
        fn replace(tree: &Tree, entries: &[(&Tree, &Tree)]) -> Tree {
            match entries.iter().find(|(name, _)| variable(name) == *tree) {
                Some((_, value)) => (*value).clone(),
                None => tree.map(|it| replace(it, entries)),
            }
        }
        replace(&self.renamed_apart("s"), entries)
    }

    pub fn size(&self) -> usize {
        let (head, parts) = self.open();
        let own = if head == "[]" { parts.len() } else { usize::from(!head.is_empty()) };
        own + parts.iter().map(Tree::size).sum::<usize>()
    }
}

/// `terms`, less each that is a renaming of an earlier one.
pub fn distinct(terms: impl IntoIterator<Item = Tree>) -> Vec<Tree> {
    let mut seen = BTreeSet::new();
    terms.into_iter().filter(|it| seen.insert(it.levels())).collect()
}

/// In the syntax of the DSL.
impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = Vec::from_iter(self.open().1.iter().map(Tree::to_string)).join(", ");
        match self {
            Name(sort, name) => write!(out, "{sort}({name:?})"),
            Node("[]", _) => write!(out, "[{parts}]"),
            Node("()", _) => write!(out, "({parts})"),
            Node(head, _) if parts.is_empty() => write!(out, "{head}"),
            Node(head, _) => write!(out, "{head}({parts})"),
        }
    }
}
