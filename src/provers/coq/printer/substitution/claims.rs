//! The main theorems of each substitution, and the inductions that prove them.

use crate::provers::common::substitution::{Instance, Occurring, Sort, Theory};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::syntax::{Binder, Keyword, Operator, Sentence, Signature, Term};
use obligato_core::ir::{AtomId, FnId, Type};
use std::collections::BTreeSet;

/// One induction on size, and a theorem for each of its claims.
pub struct Induction {
    pub name: String,
    pub statement: Sentence,
    /// Earlier theorems that it uses.
    pub facts: BTreeSet<String>,
    /// The lemmas that unfold its functions.
    pub steps: Vec<String>,
    /// The tactic for one constructor.
    pub finish: &'static str,
    pub theorems: Vec<(Sentence, Term)>,
}

/// `forall (e' : ty) parameters, statement`.
pub struct Claim<'a> {
    pub name: String,
    pub ty: &'a Type,
    pub parameters: Vec<String>,
    pub statement: Term,
    /// The statement as people read it, if that is not the same text.
    pub unfolded: Option<Term>,
    pub functions: Vec<FnId>,
}

pub struct Writer<'a> {
    pub printer: &'a Printer<'a>,
    pub theory: &'a Theory<'a>,
    pub unfolded: BTreeSet<FnId>,
    pub inductions: Vec<Induction>,
    pub corollaries: Vec<(Sentence, String)>,
}

pub fn subject() -> Term {
    Term::name("e'")
}

/// `sigma'`, `sigma2'` and so on: one list of entries for each sort.
pub fn lists(stem: &str, instance: &Instance) -> Vec<String> {
    let name = |at: usize| if at == 1 { format!("{stem}'") } else { format!("{stem}{at}'") };
    (1..=instance.sorts.len()).map(name).collect()
}

pub fn untyped(names: &[impl AsRef<str>]) -> Vec<Binder> {
    names.iter().map(|it| Binder::untyped(it.as_ref())).collect()
}

pub fn equal(left: Term, right: Term) -> Term {
    left.infix(Operator::Equal, right)
}

pub fn member(name: &str, list: Term) -> Term {
    Term::apply("In", [Term::name(name), list])
}

impl<'a> Writer<'a> {
    pub fn call(&self, id: FnId, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::apply(self.printer.names.function(id), arguments)
    }

    pub fn substituted(&self, it: &Instance, lists: impl IntoIterator<Item = Term>) -> Term {
        self.call(it.subst, [subject()].into_iter().chain(lists))
    }

    pub fn free(&self, sort: &Sort) -> Option<Term> {
        let Occurring::Listed(free) = sort.occurring else { return None };
        Some(self.call(free, [subject()]))
    }

    pub fn variable(&self, sort: &Sort) -> &'a str {
        self.printer.names.constructor(sort.variable)
    }

    /// The name of a theorem about `id`, whose suffix is not kept free beside the function.
    pub fn named(&self, id: FnId, suffix: &str) -> String {
        self.printer.names.globals.unused(&format!("{}_{suffix}", self.printer.names.function(id)))
    }

    pub fn free_name(&self, id: FnId, atom: AtomId, suffix: &str) -> String {
        self.named(
            id,
            &format!("free_{}s{suffix}", self.printer.calculus[atom].name.to_lowercase()),
        )
    }

    /// Returns the names of the claims.
    pub fn induction(
        &mut self,
        name: String,
        finish: &'static str,
        claims: Vec<Claim>,
        facts: BTreeSet<String>,
    ) -> BTreeSet<String> {
        let names = &self.printer.names;
        let typed = |it: &Claim| vec![Binder::new("e'", names.ty(it.ty))];
        let bounded = |rest: Term, it: &Claim| {
            let is_small =
                Term::apply("size_of", [subject()]).infix(Operator::Less, Term::name("bound'"));
            let claim = Term::forall(untyped(&it.parameters), it.statement.clone());
            Term::forall(typed(it), Term::arrow(vec![is_small], claim)).infix(Operator::And, rest)
        };
        let all =
            Term::forall(untyped(&["bound'"]), claims.iter().rfold(Term::name("True"), bounded));
        let statement =
            Sentence::Declare(Keyword::Lemma, vec![Signature::new(&name, Vec::new(), all)]);
        let (mut theorems, mut rest) = (Vec::new(), Term::apply(&name, [Term::hole()]));
        for it in &claims {
            let binders = [typed(it), untyped(&it.parameters)].concat();
            let claim = it.unfolded.as_ref().unwrap_or(&it.statement).clone();
            let arguments = [rest.clone(), subject(), Term::apply("le_n", [Term::hole()])];
            let proof = Term::apply(
                "proj1",
                arguments.into_iter().chain(it.parameters.iter().map(Term::name)),
            );
            theorems.push((
                Sentence::Declare(Keyword::Theorem, vec![Signature::new(&it.name, binders, claim)]),
                proof,
            ));
            rest = Term::apply("proj2", [rest]);
        }
        let functions: BTreeSet<FnId> = claims.iter().flat_map(|it| it.functions.clone()).collect();
        let steps = functions.iter().map(|&id| format!("{}'step", names.function(id))).collect();
        self.unfolded.extend(functions);
        if !claims.is_empty() {
            self.inductions.push(Induction { name, statement, facts, steps, finish, theorems });
        }
        claims.into_iter().map(|it| it.name).collect()
    }

    pub fn group(
        &mut self,
        group: &'a [Instance<'a>],
        idle: &BTreeSet<String>,
        equations: &BTreeSet<String>,
    ) {
        let (first, names) = (&group[0], &self.printer.names);
        let (name, calls) = (names.function(first.subst), || group.iter().flat_map(|it| &it.calls));
        if first.keeps_names {
            let claims = group.iter().map(|it| self.untouched(it)).collect();
            let facts = calls().map(|&id| format!("{}_untouched", names.function(id)));
            self.induction(
                format!("{name}_by_size"),
                "stays",
                claims,
                facts.chain(idle.clone()).collect(),
            );
        }
        if group.iter().all(Instance::is_listed) {
            let claims = group.iter().map(|it| self.agree(it)).collect();
            let facts = calls().map(|&id| self.named(id, "agree")).collect();
            self.induction(format!("{name}'agree"), "agrees", claims, facts);
            for (at, Sort { atom, .. }) in first.sorts.iter().enumerate() {
                let claims = group.iter().filter_map(|it| self.free_names(it, at)).collect();
                let is_listed = |id: &&FnId| {
                    self.theory
                        .free_names
                        .contains_key(&(*atom, &self.printer.calculus[**id].variables[0].ty))
                };
                let facts = calls().filter(is_listed).map(|&id| self.free_name(id, *atom, ""));
                let facts = facts.chain(equations.clone()).collect();
                self.induction(format!("{name}'free{at}"), "frees", claims, facts);
            }
        }
    }

    fn claim(
        &self,
        it: &Instance<'a>,
        name: String,
        parameters: Vec<String>,
        statement: Term,
    ) -> Claim<'a> {
        let free = it.sorts.iter().filter_map(|sort| match sort.occurring {
            Occurring::Listed(free) => Some(free),
            _ => None,
        });
        Claim {
            name,
            ty: it.ty,
            parameters,
            statement,
            unfolded: None,
            functions: free.chain([it.subst]).collect(),
        }
    }

    fn untouched(&self, it: &Instance<'a>) -> Claim<'a> {
        let sigma = lists("sigma", it);
        let same = equal(self.substituted(it, sigma.iter().map(Term::name)), subject());
        let (mut short, mut long) = (Vec::new(), Vec::new());
        for (sort, list) in
            it.sorts.iter().zip(&sigma).filter(|(it, _)| it.occurring != Occurring::Never)
        {
            let (variable, [x, t, list]) =
                (self.variable(sort), ["x'", "t'", list].map(Term::name));
            let every = untyped(&["names'"][..usize::from(self.free(sort).is_none())]);
            let free = self.free(sort).unwrap_or_else(|| Term::name("names'"));
            let arguments = [Term::name(variable), list.clone(), free.clone()];
            short.push(Term::forall(every.clone(), Term::apply("Binders.untouched", arguments)));
            let found = equal(Term::apply("list_lookup", [&x, &list]), Term::apply("Some", [&t]));
            let claim =
                Term::arrow(vec![member("x'", free), found], equal(t, Term::apply(variable, [x])));
            long.push(Term::forall([every, untyped(&["x'", "t'"])].concat(), claim));
        }
        let name = format!("{}_untouched", self.printer.names.function(it.subst));
        let unfolded = Some(Term::arrow(long, same.clone()));
        Claim { unfolded, ..self.claim(it, name, sigma, Term::arrow(short, same)) }
    }

    fn agree(&self, it: &Instance<'a>) -> Claim<'a> {
        let both = [lists("sigma", it), lists("tau", it)];
        let premise = |(at, sort): (usize, &Sort)| {
            let arguments = [Term::name(&both[0][at]), Term::name(&both[1][at]), self.free(sort)?];
            Some(Term::apply("Renaming.agree", arguments))
        };
        let [left, right] =
            both.each_ref().map(|lists| self.substituted(it, lists.iter().map(Term::name)));
        let statement = Term::arrow(
            it.sorts.iter().enumerate().filter_map(premise).collect(),
            equal(left, right),
        );
        self.claim(it, self.named(it.subst, "agree"), both.concat(), statement)
    }

    /// The free variables of the sort `at` in the result: those that have no entry, and those of
    /// the entries that are used.
    fn free_names(&self, it: &Instance<'a>, at: usize) -> Option<Claim<'a>> {
        let (sigma, sort) = (lists("sigma", it), &it.sorts[at]);
        let Occurring::Listed(free) = sort.occurring else { return None };
        let arriving = |from: usize| {
            let inner = self.theory.free_names.get(&(sort.atom, &it.sorts[from].term))?;
            let arguments =
                [self.call(*inner, []), self.free(&it.sorts[from])?, Term::name(&sigma[from])];
            Some(Term::apply("Binders.arriving", arguments))
        };
        let kept = Term::apply("Renaming.kept", [Term::name(&sigma[at]), self.free(sort)?]);
        let sources = [at].into_iter().chain((0..sigma.len()).filter(|from| *from != at));
        let parts: Vec<Term> = [kept].into_iter().chain(sources.filter_map(arriving)).collect();
        let all = parts
            .into_iter()
            .rfold(Term::list(Vec::new()), |rest, it| it.infix(Operator::Append, rest));
        let result = self.call(free, [self.substituted(it, sigma.iter().map(Term::name))]);
        let statement = Term::apply("Renaming.same", [result, all]);
        Some(self.claim(it, self.free_name(it.subst, sort.atom, ""), sigma, statement))
    }
}
