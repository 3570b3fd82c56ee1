//! Replacing names in terms, and listing the terms that one with invented names stands for.

use super::Store;
use super::names::Literals;
use super::term::{Kind, Term, Terms};
use crate::eval::outcome::Run;
use smallvec::SmallVec;

/// Pairs of a name and the name to put for it.
pub type Renaming = SmallVec<[(Term, Term); 8]>;

impl Store<'_> {
    /// A ground term or a template with its names replaced.
    pub fn rename(&mut self, term: Term, renaming: &[(Term, Term)]) -> Term {
        let spelt = renaming.iter().any(|(from, _)| from.kind() == Kind::Name);
        self.rename_within(term, renaming, spelt)
    }

    fn rename_within(&mut self, term: Term, renaming: &[(Term, Term)], spelt: bool) -> Term {
        if term.is_name() {
            self.tick(renaming.len());
            return renaming.iter().find(|(from, _)| *from == term).map_or(term, |(_, to)| *to);
        } else if !(if spelt { self.has_name(term) } else { self.has_invented(term) }) {
            return term;
        }
        self.charge(1);
        let (tag, mut children) = (self.view(term).0, self.parts(term));
        children.iter_mut().for_each(|child| *child = self.rename_within(*child, renaming, spelt));
        self.remake(tag, &children)
    }

    /// A ground term or a template with a spelt name for each invented one. The new names are
    /// neither in the term nor among `literals`.
    pub fn spell_out(&mut self, term: Term, literals: &Literals) -> Term {
        let mut taken = Terms::new();
        self.gather_names(term, &mut taken);
        self.gather_literals(literals, &mut taken);
        let invented = self.invented_names(term, &[]);
        let spelt = |name: Term| (name, self.name(self.atom(name), &self.spelling(name, &taken)));
        let renaming: Vec<_> = invented.into_iter().map(spelt).collect();
        self.rename(term, &renaming)
    }

    /// The index from which on no invented name is among `names`.
    pub fn past_invented(&self, names: &[Term]) -> usize {
        let invented = names.iter().filter(|it| it.kind() == Kind::Invented);
        invented.map(|it| it.invented_index() + 1).max().unwrap_or(0)
    }

    /// Adds to `found` the result of each of [`Store::renamings`] on `term`, which contains
    /// `values`.
    pub fn variants(
        &mut self,
        term: Term,
        values: Term,
        rigid: &[Term],
        others: &[Term],
        found: &mut Terms,
    ) -> Run<()> {
        let inner = self.invented_names(term, rigid);
        for renaming in self.renamings(values, &inner, rigid, others)? {
            let variant = self.rename(term, &renaming);
            self.spend(1)?;
            if variant != term {
                found.push(variant);
            }
        }
        Ok(())
    }

    /// Each injective renaming of `names` in which those that occur in `values` become one of
    /// `others` or stay invented, and the rest stay invented. `rigid` names are left alone. There
    /// are none if no name of `values` has the type of one of `others`.
    pub fn renamings(
        &mut self,
        values: Term,
        names: &[Term],
        rigid: &[Term],
        others: &[Term],
    ) -> Run<Vec<Renaming>> {
        let visible = self.invented_names(values, rigid);
        let same_type = |this: &Self, left: Term, right: Term| this.atom(left) == this.atom(right);
        self.tick(visible.len() * others.len());
        if !visible.iter().any(|&name| others.iter().any(|&other| same_type(self, name, other))) {
            return Ok(Vec::new());
        }
        let mut renamings = vec![Renaming::new()];
        for &name in names {
            for renaming in std::mem::take(&mut renamings) {
                self.spend(1 + others.len())?;
                self.tick(2 * (1 + others.len()) * (renaming.len() + visible.len()));
                let bytes = size_of::<Renaming>() + size_of_val(&renaming[..]);
                self.check_memory(2 * renamings.len() * bytes)?;
                let used = |it: Term| renaming.iter().any(|(_, to)| *to == it);
                let taken = |it: Term| used(it) || rigid.contains(&it) || others.contains(&it);
                let new = self.first_invented(self.atom(name), taken)?;
                let fits =
                    |it: &Term| visible.contains(&name) && same_type(self, name, *it) && !used(*it);
                for to in others.iter().copied().filter(fits).chain([new]) {
                    renamings.push(renaming.iter().copied().chain([(name, to)]).collect());
                }
            }
        }
        Ok(renamings)
    }
}
