//! The general theorems, at the substitutions that the DSL writes: with entries for one sort.

use super::claims::{Writer, equal, member, subject, untyped};
use crate::provers::common::substitution::{Instance, Occurring};
use crate::provers::coq::syntax::{Keyword, Operator, Sentence, Signature, Term};

impl Writer<'_> {
    /// `is_listed` says that `it` has the theorems that speak of all its free variables.
    pub fn corollaries(&mut self, it: &Instance, is_listed: bool) {
        let subst = self.printer.names.function(it.subst);
        let mut all = Vec::new();
        let mut add = |name: String, parameters: &[&str], claim: Term, proof: &str| {
            let signature = Signature::new(name, untyped(parameters), claim);
            all.push((Sentence::Declare(Keyword::Theorem, vec![signature]), proof.to_owned()));
        };
        let by = |theorem: &str| format!("intros. apply {theorem}; Renaming.evident");
        let (untouched, none) = (by(&format!("{subst}_untouched")), || Term::list(Vec::new()));
        if it.keeps_names {
            let result = self.substituted(it, it.sorts.iter().map(|_| none()));
            add(format!("{subst}_nil"), &["e'"], equal(result, subject()), &untouched);
        }
        for (rank, at) in it.written_sorts().enumerate() {
            let sort = &it.sorts[at];
            let which = if rank == 0 {
                String::new()
            } else {
                format!("_{}", self.printer.calculus[sort.atom].name.to_lowercase())
            };
            let name = |suffix: &str| match rank {
                0 => format!("{subst}_{suffix}"),
                _ => self.named(it.subst, &format!("{suffix}{which}")),
            };
            let lists = |list: Term| {
                (0..it.sorts.len())
                    .map(move |other| if other == at { list.clone() } else { none() })
            };
            let with = |list: Term| self.substituted(it, lists(list));
            let [x, v, sigma] = ["x'", "v'", "sigma'"].map(Term::name);
            let (entry, variable) =
                (Term::tuple(vec![x.clone(), v.clone()]), Term::apply(self.variable(sort), [&x]));
            let (one, more) =
                (Term::list(vec![entry.clone()]), entry.infix(Operator::Cons, sigma.clone()));
            if it.keeps_names {
                let itself = Term::list(vec![Term::tuple(vec![x.clone(), variable.clone()])]);
                add(name("same"), &["e'", "x'"], equal(with(itself), subject()), &untouched);
            }
            if sort.term == *it.ty {
                let result = self.call(it.subst, [variable].into_iter().chain(lists(more.clone())));
                add(
                    name("hit"),
                    &["x'", "v'", "sigma'"],
                    equal(result, v.clone()),
                    "simpl. now rewrite Prelude.eqb_refl",
                );
            }
            let Some(free) = self.free(sort) else { continue };
            let given = |premise: Term, claim: Term| Term::arrow(vec![premise], claim);
            let is_absent = member("x'", free.clone()).negated();
            if it.keeps_names {
                let claim =
                    given(equal(free.clone(), none()), equal(with(sigma.clone()), subject()));
                add(name("closed"), &["e'", "sigma'"], claim, &untouched);
                let claim = given(is_absent.clone(), equal(with(one.clone()), subject()));
                add(name("not_free"), &["e'", "x'", "v'"], claim, &untouched);
            }
            if !is_listed {
                continue;
            }
            let claim = given(is_absent, equal(with(more), with(sigma)));
            add(
                self.named(it.subst, &format!("unused{which}")),
                &["e'", "x'", "v'", "sigma'"],
                claim,
                &by(&self.named(it.subst, "agree")),
            );
            for other in &it.sorts {
                let Occurring::Listed(names) = other.occurring else { continue };
                let mut stays = member("y'", self.call(names, [subject()]));
                if other.atom == sort.atom {
                    stays = stays
                        .infix(Operator::And, Term::name("y'").infix(Operator::Unequal, x.clone()));
                }
                if let Some(&inner) = self.theory.free_names.get(&(other.atom, &sort.term)) {
                    let arrives = member("x'", free.clone())
                        .infix(Operator::And, member("y'", self.call(inner, [v.clone()])));
                    stays = stays.infix(Operator::Or, arrives);
                }
                let claim = Term::apply(
                    "Logic.iff",
                    [member("y'", self.call(names, [with(one.clone())])), stays],
                );
                let general = Term::apply(
                    &self.free_name(it.subst, other.atom, ""),
                    [subject()].into_iter().chain(lists(one.clone())),
                );
                add(
                    self.free_name(it.subst, other.atom, &format!("_one{which}")),
                    &["e'", "x'", "v'", "y'"],
                    claim,
                    &format!("Renaming.one_entry ({general})"),
                );
            }
        }
        self.corollaries.extend(all);
    }
}
