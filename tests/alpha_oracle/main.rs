//! `#[alpha]` against a model that shares no code with it. Each test computes answers in the model,
//! on seeded random terms with much shadowing, and has `check` confirm them as examples.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

#[path = "../common/mod.rs"]
mod common;
mod definitions;
mod draw;
mod model;
mod operations;
mod reduction;

use common::Project;

/// Two sorts of name, and every kind of binder.
const SYNTAX: &str = "
    #[alpha] atom X;
    #[alpha] atom A;
    enum Ty { #[variable] TVar(A), Arrow(Ty, Ty), #[binds(0 in 1)] All(A, Ty) }
    enum Pat { Bind(X), Wild, Both(Pat, Pat), Typed(Pat, Ty) }
    enum Tm {
        #[variable] Var(X),
        App(Tm, Tm),
        #[binds(0 in 2)] Lam(X, Ty, Tm),
        #[binds(0 in 1)] TLam(A, Tm),
        TApp(Tm, Ty),
        #[binds(0 in 2)] #[binds(1 in 2)] Fix(X, X, Tm),
        #[binds(0 in 2)] Match(Pat, Tm, Tm),
        #[binds(0 in 1)] Let(List<(X, Tm)>, Tm),
        #[binds(0 in 0, 1)] Rec(List<(X, Tm)>, Tm),
    }";

/// Closed formulas, each with whether the model says that it holds.
#[derive(Default)]
struct Claims(Vec<(String, bool)>);

impl Claims {
    fn add(&mut self, formula: String, holds: bool) {
        self.0.push((formula, holds));
    }

    /// That `computed`, an expression, is `expected` under other bound names.
    fn equal(&mut self, computed: String, expected: &model::Tree) {
        self.add(format!("{computed} == {}", expected.renamed_apart("e")), true);
    }

    /// That the outputs of `judgment`, which is given its inputs, are exactly `outputs`.
    fn outputs(&mut self, judgment: &str, ty: &str, outputs: &[model::Tree]) {
        let list = model::list(outputs.iter().map(|it| it.renamed_apart("e")));
        let each = outputs.iter().map(|it| format!("{judgment} -> {}", it.renamed_apart("e")));
        if !outputs.is_empty() {
            self.add(Vec::from_iter(each).join(", "), true);
        }
        self.add(format!("exists(|r: {ty}| {judgment} -> r && !{list}.contains(r))"), false);
    }

    /// Asserts that `check` decides each claim as the model does.
    fn confirm(&self, items: &str) {
        let example = |(at, (formula, holds)): (usize, &(String, bool))| {
            format!("{} example c{at} {{ {formula} }}\n", if *holds { "" } else { "#[refuted]" })
        };
        let examples: String = self.0.iter().enumerate().map(example).collect();
        let run = Project::with("oracle", &format!("{SYNTAX}\n{items}\n{examples}")).check();
        assert!(run.code < 2, "{}{}", run.stdout, run.stderr);
        let report = run.json();
        let status = |at: usize| {
            let mut all = report["obligations"].as_array().unwrap().iter();
            all.find(|it| it["id"] == format!("oracle::c{at}")).unwrap()["status"].clone()
        };
        let faults = self.0.iter().enumerate().filter_map(|(at, (formula, holds))| {
            let (found, wanted) = (status(at), if *holds { "proved" } else { "refuted" });
            (found != wanted).then(|| format!("{found}, not {wanted}: {formula}"))
        });
        let mut faults = Vec::from_iter(faults);
        faults.sort_by_key(String::len);
        let shortest = faults[..faults.len().min(8)].join("\n");
        assert!(faults.is_empty(), "{} of {} claims:\n{shortest}", faults.len(), self.0.len());
    }
}
