//! Which substitutions get the lemma that they leave a term as it is, unless they have something
//! else to put for one of its free variables.

use obligato_core::ir::{AtomId, Calculus, Ctor, FnId, FnOrigin, Type};
use rustc_hash::FxHashMap;

/// Substitution for one kind of variable, in the type of those variables.
pub struct Substitution<'a> {
    /// The constructor that makes a term of a name.
    pub variable: Ctor,
    /// One for each type that the recursion goes through. That of the variables is first.
    pub members: Vec<Member<'a>>,
}

pub struct Member<'a> {
    pub ty: &'a Type,
    pub subst: FnId,
    pub free_names: FnId,
}

/// Leaves out those that could change a name though nothing is put in: with two kinds of variable,
/// or two binders in one constructor.
pub fn with_lemmas(calculus: &Calculus) -> Vec<Substitution<'_>> {
    // With binders up to renaming, a prover has a theory of its own.
    if !calculus.alpha.is_empty() {
        return Vec::new();
    }
    let mut free_names = FxHashMap::default();
    for id in calculus.function_ids() {
        if let FnOrigin::FreeNames(atom) = calculus[id].origin {
            free_names.entry((atom, subject(calculus, id))).or_insert(id);
        }
    }
    let members = calculus.function_groups.iter().flat_map(|it| it.iter().map(move |id| (*id, it)));
    members.filter_map(|(id, group)| substitution(calculus, id, group, &free_names)).collect()
}

fn substitution<'a>(
    calculus: &'a Calculus,
    id: FnId,
    group: &[FnId],
    free_names: &FxHashMap<(AtomId, &'a Type), FnId>,
) -> Option<Substitution<'a>> {
    let FnOrigin::Subst(atoms) = &calculus[id].origin else { return None };
    let (&[atom], &Type::Data(data)) = (&atoms[..], subject(calculus, id)) else { return None };
    let mut constructors = calculus[data].constructors.iter();
    let index =
        constructors.position(|it| it.is_variable && it.fields[0].ty == Type::Atom(atom))?;
    let member = |&subst: &FnId| {
        let ty = subject(calculus, subst);
        let mut declared =
            calculus.constructors(ty).into_iter().flat_map(|it| calculus.constructor(it));
        let member = Member { ty, subst, free_names: *free_names.get(&(atom, ty))? };
        declared.all(|it| it.binders.len() <= 1).then_some(member)
    };
    let members = [&id].into_iter().chain(group.iter().filter(|it| **it != id));
    let members = members.map(member).collect::<Option<_>>()?;
    Some(Substitution { variable: Ctor::Data(data, index as u32), members })
}

fn subject(calculus: &Calculus, id: FnId) -> &Type {
    &calculus[id].variables[0].ty
}
