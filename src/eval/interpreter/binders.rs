//! Opening and closing the binders of `#[alpha]` names, by the functions that lowering has made.

use super::Interpreter;
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::Binding;
use crate::eval::store::{Kind, Metered, Term, Terms, field_types};
use obligato_core::ir::{AtomId, Ctor, FnId, Type};

/// The names that the free indices of a term have been given, and all the names that are taken.
#[derive(Default)]
struct Naming {
    given: Vec<(AtomId, u64, Term)>,
    taken: Terms,
    /// An entry for each name that is bound around the current part.
    bound: Vec<AtomId>,
}

impl<'p> Interpreter<'p> {
    fn call(&mut self, function: FnId, args: &[Term]) -> Run<Term> {
        let base = self.stack.len();
        self.stack.extend(args.iter().map(|&it| self.store.walk(it)));
        self.apply(function, base)
    }

    /// The term with these written fields.
    pub fn construct(&mut self, binding: &Binding, fields: &[Term]) -> Run<Term> {
        self.call(binding.construct, fields)
    }

    /// How many names each binder of `term` has, if enough of it is known.
    pub fn widths(&mut self, binding: &Binding, term: Term) -> Run<Option<Vec<usize>>> {
        let Some(function) = binding.widths else {
            return Ok(Some(vec![1; binding.binders.len()]));
        };
        let mut fields = self.store.parts(term);
        for (field, at) in fields.iter_mut().zip(&binding.kept) {
            if binding.binders.iter().any(|it| it.field == *at) {
                *field = self.store.ground(*field)?;
                if field.is_unknown() {
                    return Ok(None);
                }
            }
        }
        let widths = self.call(function, &fields)?;
        let widths: Vec<usize> =
            self.store.members(widths).iter().map(|&it| self.store.number(it) as usize).collect();
        self.store.spend(widths.iter().fold(0, |sum, it| it.saturating_add(sum)))?;
        Ok(Some(widths))
    }

    /// The written fields of `term`, with these names for each of its binders.
    pub fn unbind(&mut self, binding: &Binding, term: Term, names: &[Terms]) -> Run<Terms> {
        let mut args = self.store.parts(term);
        for (binder, names) in binding.binders.iter().zip(names) {
            args.push(if binder.is_single { names[0] } else { self.store.list(names, Term::NIL) });
        }
        let fields = self.call(binding.unbind, &args)?;
        Ok(if binding.types.len() == 1 {
            Terms::from_slice(&[fields])
        } else {
            self.store.parts(fields)
        })
    }

    /// The written fields of a ground term, with the invented names from the index `next` on.
    pub(super) fn unbind_from(
        &mut self,
        binding: &Binding,
        term: Term,
        next: &mut usize,
    ) -> Run<Terms> {
        let mut names = Vec::new();
        for (binder, width) in
            binding.binders.iter().zip(self.widths(binding, term)?.unwrap_or_default())
        {
            let own = (*next..*next + width).map(|index| Term::invented(binder.atom, index));
            names.push(own.collect::<Option<Terms>>().ok_or(Limit::Size)?);
            *next += width;
        }
        self.unbind(binding, term, &names)
    }

    /// The ground `terms` with a standard name for each index that no binder binds.
    ///
    /// Such an index is a name like any other, but the solver knows only the spelt names of a term.
    /// The result is a renaming, so whatever holds of one holds of the other. `taken` are avoided.
    pub fn name_free_indices(
        &mut self,
        terms: &mut [Term],
        types: &[&Type],
        taken: Terms,
    ) -> Run<()> {
        let mut naming = Naming { taken, ..Naming::default() };
        terms.iter().for_each(|&it| self.store.gather_names(it, &mut naming.taken));
        for (term, ty) in terms.iter_mut().zip(types) {
            *term = self.named(*term, ty, &mut naming)?;
        }
        Ok(())
    }

    fn named(&mut self, term: Term, ty: &Type, naming: &mut Naming) -> Run<Term> {
        match (term.kind(), ty) {
            (Kind::Nat, &Type::Atom(atom)) => return Ok(self.name_of_index(term, atom, naming)),
            (Kind::Node, _) if *ty != Type::Nat => self.store.spend(1)?,
            _ => return Ok(term),
        }
        let (tag, mut children) = (self.store.view(term).0, self.store.parts(term));
        let program = self.program;
        let binding =
            if let Type::Data(data) = ty { program.binding(Ctor::Data(*data, tag)) } else { None };
        let widths =
            binding.map(|it| self.widths(it, term)).transpose()?.flatten().unwrap_or_default();
        let (outer, types) =
            (naming.bound.len(), field_types(program.calculus, ty, tag, children.len()));
        for (at, (child, ty)) in children.iter_mut().zip(types).enumerate() {
            for (binding, (binder, &width)) in binding
                .into_iter()
                .flat_map(|it| it.binders.iter().zip(&widths).map(move |pair| (it, pair)))
            {
                if binder.scope.contains(&binding.kept[at]) {
                    naming.bound.extend(std::iter::repeat_n(binder.atom, width));
                }
            }
            *child = self.nested(|this| this.named(*child, ty, naming))?;
            naming.bound.truncate(outer);
        }
        Ok(if children[..] == *self.store.children(term) {
            term
        } else {
            self.store.remake(tag, &children)
        })
    }

    fn name_of_index(&mut self, index: Term, atom: AtomId, naming: &mut Naming) -> Term {
        let depth = naming.bound.iter().filter(|it| **it == atom).count() as u64;
        let Some(outside) = self.store.number(index).checked_sub(depth) else { return index };
        if let Some(&(.., name)) = naming.given.iter().find(|it| (it.0, it.1) == (atom, outside)) {
            return name;
        }
        let mut names = (0..=naming.taken.len()).map(|at| self.store.standard_name(atom, at));
        let name = names.find(|it| !naming.taken.contains(it)).unwrap_or(index);
        naming.taken.push(name);
        naming.given.push((atom, outside, name));
        name
    }
}
