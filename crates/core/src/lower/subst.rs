//! Substitution that never captures.
//!
//! It is simultaneous, so that renaming a binder is one more entry and the recursion stays
//! structural: under a binder `x` the list gains `(x, Var(x'))`, where `x'` is `x` itself unless `x`
//! is free in a term that is substituted into its scope. A pattern counts as the list of the names
//! that it binds. It gets its new names last, after the terms inside it have been substituted into.

use super::lists::{member_type, recurse, unpair};
use super::{Key, Lowering, Signature, variable_name};
use crate::ir::{AtomId, Ctor, Expr, FnOrigin, Frame, ListOp, Pattern, Prim, Type, VarId};

/// One kind of variable, and the entries to put for those.
#[derive(Clone)]
struct Entries {
    atom: AtomId,
    variable: Ctor,
    term: Type,
    list: Expr,
}

impl Entries {
    /// `(old, Var(new))`.
    fn renaming(&self, old: Expr, new: Expr) -> Expr {
        let span = old.span;
        old.pair(Expr::make(self.variable, vec![new], &self.term, span))
    }
}

/// What becomes of the names of one atom that a constructor binds.
#[derive(Default)]
struct Renaming {
    /// For each binder: its name or its list of names, and what they become.
    names: Vec<(Expr, Expr)>,
    /// Each field that is a pattern, with a list of its names and their new ones.
    patterns: Vec<(usize, Expr)>,
}

/// `match option { None => absent, Some(found) => present(found) }`.
fn or_else(
    frame: &mut Frame,
    option: Expr,
    absent: Expr,
    present: impl FnOnce(Expr) -> Expr,
) -> Expr {
    let ty = option.ty.arguments().first().map_or(option.ty.clone(), |&it| it.clone());
    let (var, found) = frame.bind("found", &ty);
    option.matching(vec![
        (Pattern::flat(Ctor::Some, &[var]), present(found)),
        (Pattern::flat(Ctor::None, &[]), absent),
    ])
}

impl Lowering {
    /// `value` with the terms in `list` put for their names, which are `atom`s.
    pub fn substitute(&mut self, value: Expr, atom: AtomId, list: Expr) -> Expr {
        if self.renamable(atom).iter().all(|&it| self.calculus.is_alpha(it)) {
            return self.substitute_alpha(value, atom, list);
        }
        let entries = |other: AtomId| {
            let (variable, term) = self.variable_constructor(other)?;
            let empty = Expr::nil(&Type::Atom(other).pair(&term), list.span);
            let list = if other == atom { list.clone() } else { empty };
            Some(Entries { atom: other, variable, term, list })
        };
        let sigma: Vec<Entries> = self.renamable(atom).into_iter().filter_map(entries).collect();
        self.apply(value, &sigma)
    }

    /// `atom`, and the other kinds of name whose binders a substitution for it may have to rename.
    pub fn renamable(&self, atom: AtomId) -> Vec<AtomId> {
        let mut known = self.renamable.borrow_mut();
        known.entry(atom).or_insert_with(|| self.find_renamable(atom)).clone()
    }

    /// Whether a value of `ty` can hold a map whose keys a substitution for `atom` may change.
    pub fn changes_keys(&self, ty: &Type, atom: AtomId) -> bool {
        let atoms = self.renamable(atom);
        // The function exists only if an earlier use passed this test, for `ty` or a type around it.
        self.known(&Key::Subst(atoms.clone(), ty.clone())).is_none()
            && self.calculus.types_within(ty).iter().any(|it| {
                matches!(it, Type::Map(key, _) if atoms.iter().any(|&it| self.has_variables(key, it)))
            })
    }

    fn find_renamable(&self, atom: AtomId) -> Vec<AtomId> {
        let constructors = self.calculus.datas.iter().flat_map(|data| &data.constructors);
        let term = self.variable_constructor(atom);
        let mut atoms: Vec<AtomId> =
            constructors.flat_map(|it| &it.binders).map(|binder| binder.atom).collect();
        atoms.retain(|&other| term.as_ref().is_some_and(|(_, ty)| self.has_variables(ty, other)));
        atoms.push(atom);
        atoms.sort();
        atoms.dedup();
        atoms
    }

    fn apply(&mut self, value: Expr, sigma: &[Entries]) -> Expr {
        let ty = value.ty.clone();
        if !sigma.iter().any(|it| self.has_variables(&ty, it.atom)) {
            return value;
        }
        if let Type::Set(_) | Type::Map(..) = ty {
            let members = self.apply(Self::members(value), sigma);
            let op = if let Type::Set(_) = ty { ListOp::ToSet } else { ListOp::ToMap };
            return self.list(op, vec![members]);
        }
        let atoms: Vec<AtomId> = sigma.iter().map(|it| it.atom).collect();
        let key = Key::Subst(atoms.clone(), ty.clone());
        let function = self.known(&key).unwrap_or_else(|| {
            let subject = variable_name(&self.calculus, &ty);
            let names = ["sigma".to_owned()].into_iter().chain((2..).map(|n| format!("sigma{n}")));
            let names: Vec<String> = names.take(sigma.len()).collect();
            let lists = names.iter().zip(sigma).map(|(name, it)| (&**name, it.list.ty.clone()));
            let signature = Signature {
                name: format!("subst_{}", self.slug(&ty)),
                parameters: [(&*subject, ty.clone())].into_iter().chain(lists).collect(),
                result: ty.clone(),
                origin: FnOrigin::Subst(atoms),
                span: value.span,
            };
            self.define(key, signature, |this, _, frame, [subject]| {
                let mut sigma = sigma.to_vec();
                (1..).zip(&mut sigma).for_each(|(at, it)| it.list = frame.var(VarId(at)));
                let ctors = this.calculus.constructors(&ty).into_iter();
                subject
                    .matching(ctors.map(|ctor| this.subst_arm(frame, ctor, &ty, &sigma)).collect())
            })
        });
        let lists = sigma.iter().map(|it| it.list.clone());
        self.call(function, [value].into_iter().chain(lists).collect())
    }

    fn subst_arm(
        &mut self,
        frame: &mut Frame,
        ctor: Ctor,
        ty: &Type,
        sigma: &[Entries],
    ) -> (Pattern, Expr) {
        let vars = self.declare_fields(frame, ctor, ty);
        let fields: Vec<Expr> = vars.iter().map(|&var| frame.var(var)).collect();
        let pattern = Pattern::flat(ctor, &vars);
        if let Some(entries) = sigma.iter().find(|it| it.variable == ctor) {
            let found = self.list(ListOp::Lookup, vec![entries.list.clone(), fields[0].clone()]);
            let unchanged = Expr::make(ctor, fields, ty, frame.span);
            return (pattern, or_else(frame, found, unchanged, |term| term));
        }
        let mut lets: Vec<(VarId, Expr)> = Vec::new();
        let mut parts = fields.clone();
        let mut sigmas = vec![sigma.to_vec(); fields.len()];
        let mut patterns = Vec::new();
        for (kind, &Entries { atom, .. }) in sigma.iter().enumerate() {
            let renaming = self.rename_binders(frame, ctor, &fields, atom, sigma, &mut lets);
            for (binder, (old, new)) in self.binders(ctor, atom).into_iter().zip(renaming.names) {
                for &index in &binder.scope {
                    let inner = &mut sigmas[index][kind];
                    inner.list = self.enter(inner, old.clone(), new.clone());
                }
                if new.ty == fields[binder.field].ty {
                    parts[binder.field] = new;
                }
            }
            patterns.extend(renaming.patterns.into_iter().map(|it| (atom, it)));
        }
        let mut parts: Vec<Expr> =
            parts.into_iter().zip(&sigmas).map(|(part, it)| self.apply(part, it)).collect();
        for (atom, (index, table)) in patterns {
            parts[index] = self.renamed_pattern(atom, parts[index].clone(), &table);
        }
        let rebuilt = Expr::make(ctor, parts, ty, frame.span);
        (pattern, lets.into_iter().rfold(rebuilt, |body, (var, value)| value.let_in(var, body)))
    }

    /// The new names for the `atom`s that `ctor` binds, in terms of what it adds to `lets`.
    fn rename_binders(
        &mut self,
        frame: &mut Frame,
        ctor: Ctor,
        fields: &[Expr],
        atom: AtomId,
        sigma: &[Entries],
        lets: &mut Vec<(VarId, Expr)>,
    ) -> Renaming {
        let binders = self.binders(ctor, atom);
        if binders.is_empty() {
            return Renaming::default();
        }
        let none = Expr::nil(&Type::Atom(atom), frame.span);
        let mut name = |name: &str, value: Expr| {
            let (var, named) = frame.bind(name, &value.ty);
            lets.push((var, value));
            named
        };
        let (mut arriving, mut taken) = (Vec::new(), Vec::new());
        for index in (0..fields.len()).filter(|at| binders.iter().any(|it| it.scope.contains(at))) {
            taken.push(self.names(fields[index].clone(), atom, true));
            for entries in sigma {
                if self.has_variables(&fields[index].ty, entries.atom)
                    && self.has_variables(&entries.term, atom)
                {
                    let free = self.free_in_field(ctor, fields, index, entries.atom);
                    arriving.push(self.arriving(free, entries, atom));
                }
            }
        }
        let arriving = name("arriving", self.concat(arriving, none.clone()));
        let taken = self.concat(taken, arriving.clone());
        let is_pattern = |field: &Expr| field.ty != Type::Atom(atom) && field.ty != none.ty;
        let names_of = |field: &Expr| match is_pattern(field) {
            true => name("bound", self.bound_names(field.clone(), atom)),
            false => field.clone(),
        };
        let bound: Vec<Expr> = binders.iter().map(|it| &fields[it.field]).map(names_of).collect();
        if let [only] = &bound[..]
            && only.ty == Type::Atom(atom)
        {
            let new = name("renamed", self.rename(only.clone(), arriving, taken));
            return Renaming { names: vec![(only.clone(), new)], patterns: Vec::new() };
        }
        let all = bound.iter().rfold(none.clone(), |rest, field| match field.ty {
            Type::List(_) => self.append(field.clone(), rest),
            _ => field.clone().cons(rest),
        });
        let taken = self.append(all.clone(), taken);
        let table = name("renaming", self.renaming(atom, [all, arriving, taken]));
        let with_new = |old: Expr| (old.clone(), name("renamed", self.renamed(atom, old, &table)));
        let patterns = binders.iter().filter(|it| is_pattern(&fields[it.field]));
        Renaming {
            names: bound.into_iter().map(with_new).collect(),
            patterns: patterns.map(|it| (it.field, table.clone())).collect(),
        }
    }

    /// `name`, or a new one if it would capture.
    fn rename(&mut self, name: Expr, arriving: Expr, taken: Expr) -> Expr {
        let new = Expr::prim(Prim::Rename, vec![name.clone(), taken], &name.ty, name.span);
        self.list(ListOp::Contains, vec![arriving, name.clone()]).choose(new, name)
    }

    /// The `atom`s free in the terms that `entries` has for `names`.
    fn arriving(&mut self, names: Expr, entries: &Entries, atom: AtomId) -> Expr {
        let parameters = vec![("names", names.ty.clone()), ("sigma", entries.list.ty.clone())];
        let result = Type::Atom(atom).list();
        let (key, signature) = self.helper("arriving", &[atom, entries.atom], parameters, result);
        let function = self.define(key, signature, |this, id, frame, [names, sigma]| {
            recurse(frame, names, Expr::nil(&Type::Atom(atom), frame.span), |frame, first, rest| {
                let found = this.list(ListOp::Lookup, vec![sigma.clone(), first]);
                let later = this.call(id, vec![rest, sigma]);
                or_else(frame, found, later.clone(), |term| {
                    let free = this.names(term, atom, true);
                    this.append(free, later)
                })
            })
        });
        self.call(function, vec![names, entries.list.clone()])
    }

    /// Each of several names with its new one; no two different names get the same.
    fn renaming(&mut self, atom: AtomId, args: [Expr; 3]) -> Expr {
        let name = Type::Atom(atom);
        let parameters = ["bound", "arriving", "taken"].map(|it| (it, name.list())).into();
        let (key, signature) = self.helper("choose", &[atom], parameters, name.pair(&name).list());
        let function = self.define(key, signature, |this, id, frame, [bound, arriving, taken]| {
            recurse(frame, bound, Expr::nil(&name.pair(&name), frame.span), |frame, first, rest| {
                let (var, new) = frame.bind("renamed", &name);
                let chosen = this.rename(first.clone(), arriving.clone(), taken.clone());
                let later = this.call(id, vec![rest, arriving, new.clone().cons(taken)]);
                chosen.let_in(var, first.pair(new).cons(later))
            })
        });
        self.call(function, args.into())
    }

    /// A name, or a list of names, as `table` renames it.
    fn renamed(&mut self, atom: AtomId, bound: Expr, table: &Expr) -> Expr {
        let is_list = matches!(bound.ty, Type::List(_));
        let parameters = vec![("bound", bound.ty.clone()), ("renaming", table.ty.clone())];
        let name = if is_list { "rename_all" } else { "rename_one" };
        let (key, signature) = self.helper(name, &[atom], parameters, bound.ty.clone());
        let function = self.define(key, signature, |this, id, frame, [bound, table]| {
            if !is_list {
                let found = this.list(ListOp::Lookup, vec![table, bound.clone()]);
                return or_else(frame, found, bound, |new| new);
            }
            recurse(frame, bound, Expr::nil(&Type::Atom(atom), frame.span), |_, first, rest| {
                this.renamed(atom, first, &table).cons(this.call(id, vec![rest, table]))
            })
        });
        self.call(function, vec![bound, table.clone()])
    }

    /// `pattern` with the `atom`s at its binding positions as `table` renames them.
    fn renamed_pattern(&mut self, atom: AtomId, pattern: Expr, table: &Expr) -> Expr {
        let (name, ty) = (Type::Atom(atom), pattern.ty.clone());
        if ty == name || ty == name.list() {
            return self.renamed(atom, pattern, table);
        }
        if !self.calculus.has_binding_position(&ty, atom) {
            return pattern;
        }
        let parameter = variable_name(&self.calculus, &ty);
        let signature = Signature {
            name: format!("rename_{}s_{}", self.slug(&name), self.slug(&ty)),
            parameters: vec![(&parameter, ty.clone()), ("renaming", table.ty.clone())],
            result: ty.clone(),
            origin: FnOrigin::Helper,
            span: pattern.span,
        };
        let key = Key::Pattern("rename", atom, ty.clone());
        let function = self.define(key, signature, |this, _, frame, [subject, table]| {
            let ctors = this.calculus.constructors(&ty).into_iter();
            let arm = |ctor: Ctor| {
                let vars = this.declare_fields(frame, ctor, &ty);
                let parts =
                    vars.iter().map(|&it| this.renamed_pattern(atom, frame.var(it), &table));
                (Pattern::flat(ctor, &vars), Expr::make(ctor, parts.collect(), &ty, frame.span))
            };
            subject.matching(ctors.map(arm).collect())
        });
        self.call(function, vec![pattern, table.clone()])
    }

    /// `entries` as they stand within the scope of the name or names `old`, now called `new`.
    fn enter(&mut self, entries: &Entries, old: Expr, new: Expr) -> Expr {
        let outer = entries.list.clone();
        if !matches!(old.ty, Type::List(_)) {
            return entries.renaming(old, new).cons(outer);
        }
        let pairs = self.list(ListOp::Zip, vec![old, new]);
        let parameters = vec![("renaming", pairs.ty.clone()), ("sigma", outer.ty.clone())];
        let result = member_type(&outer.ty).list();
        let (key, signature) = self.helper("enter", &[entries.atom], parameters, result);
        let function = self.define(key, signature, |this, id, frame, [pairs, outer]| {
            recurse(frame, pairs, outer.clone(), |frame, first, rest| {
                let later = this.call(id, vec![rest, outer]);
                unpair(frame, first, |old, new| entries.renaming(old, new).cons(later))
            })
        });
        self.call(function, vec![pairs, outer])
    }
}
