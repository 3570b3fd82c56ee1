//! Functions as moded relations whose totality Twelf checks.
//!
//! Twelf covers cases only on the inputs of a clause's head, so a choice that depends on a computed
//! value goes to a helper family. A helper that recurs also takes the caller's shrinking
//! parameters, and evidence of their shape, for the termination checker to compare.

use super::equality::label;
use super::matching::{Row, Step};
use super::{Encoder, Name, Scope, Term, Total, mode, totality, trust, unproved};
use crate::provers::twelf::names;
use obligato_core::ir::{Body, Expr, ExprKind, FnId, Type, VarId, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

/// The function, rule or lemma that an expression stands in.
pub struct Site<'s> {
    /// Helpers are named after it.
    pub owner: Name,
    pub variables: &'s [Variable],
    /// Whether a variable may be replaced by a pattern, as in a function's clause.
    pub can_split: bool,
    /// The functions being defined together.
    group: &'s [FnId],
    /// The parameters that shrink.
    measure: Vec<(Term, Type)>,
    /// The families of the recursion so far.
    drafts: Vec<Draft>,
    /// The arguments that shrink, for each family of the recursion.
    measures: FxHashMap<Name, Vec<usize>>,
}

impl<'s> Site<'s> {
    pub fn new(owner: Name, variables: &'s [Variable]) -> Self {
        let (measure, drafts, measures) = Default::default();
        Site { owner, variables, can_split: false, group: &[], measure, drafts, measures }
    }

    /// What `var` stands for. One that a rule or a quantifier leaves open is a new variable.
    pub fn value(&self, scope: &mut Scope, var: VarId) -> Term {
        scope.values.get(&var).cloned().unwrap_or_else(|| self.declare(scope, var))
    }

    pub fn declare(&self, scope: &mut Scope, var: VarId) -> Term {
        let variable = &self.variables[var.index()];
        let term = scope.fresh(&variable.name, &variable.ty, self.can_split);
        scope.values.insert(var, term.clone());
        term
    }
}

/// A family whose clauses are being collected.
struct Draft {
    name: Name,
    /// Its kind and mode.
    heading: String,
    inputs: Vec<Term>,
    result: Type,
    clauses: String,
    /// The families to which a clause passes the measure unchanged.
    ties: Vec<Name>,
}

impl Encoder<'_> {
    pub(super) fn define_functions(&mut self, group: &[FnId]) {
        let calculus = self.calculus;
        let name = |id: &FnId| self.function_names[id.index()].clone();
        let mut measures =
            group.iter().map(|id| (name(id), calculus[*id].decreasing.clone())).collect();
        let mut drafts = Vec::new();
        for &id in group {
            let (function, name) = (&calculus[id], self.function_names[id.index()].clone());
            let base = Site::new(name.clone(), &function.variables);
            let mut site = Site { can_split: true, group, drafts, measures, ..base };
            let mut scope = Scope::default();
            let parameters = (0..function.arity as u32).map(VarId);
            let inputs: Vec<Term> = parameters.map(|var| site.declare(&mut scope, var)).collect();
            let shrinking = |at: &usize| (inputs[*at].clone(), function.variables[*at].ty.clone());
            site.measure = function.decreasing.iter().map(shrinking).collect();
            let types = function.parameters().iter().map(|it| &it.ty).chain([&function.result]);
            let heading = names::comment(&function.info.doc)
                + &self.kind(&name, types)
                + &mode(&name, function.arity, 1);
            let mut draft = Draft::new(name, heading, inputs, &function.result);
            match &function.body {
                Body::Expr(body) => self.finish(&mut site, &mut draft, scope, body, ""),
                Body::Table(entries) => draft.clauses = self.table(id, entries),
                Body::Abstract => {
                    let (name, arity) = (&draft.name, function.arity + 1);
                    self.functions += &format!(
                        "%% Abstract: that it is total is an assumption.\n{}{}{}\n",
                        draft.heading,
                        unproved(name, arity),
                        trust(name, arity)
                    );
                    return;
                }
            }
            site.drafts.push(draft);
            (drafts, measures) = (site.drafts, site.measures);
        }
        self.write_families(&drafts, &measures);
    }

    fn table(&mut self, id: FnId, entries: &[u16]) -> String {
        let (function, name) = (&self.calculus[id], self.function_names[id.index()].clone());
        let columns: Vec<_> = function.parameters().iter().map(|it| self.formers(&it.ty)).collect();
        let results = self.formers(&function.result);
        let mut text = String::new();
        for (mut index, entry) in entries.iter().enumerate() {
            let (mut labels, mut arguments) =
                (Vec::new(), vec![&*results[usize::from(*entry)].name]);
            for formers in columns.iter().rev() {
                let former = &formers[index % formers.len()];
                labels.insert(0, label(former));
                arguments.insert(0, &former.name);
                index /= formers.len();
            }
            text += &format!("{name}/{} : {name} {}.\n", labels.join("-"), arguments.join(" "));
        }
        text
    }

    /// Adds the clauses in which `draft` gives `body`. `path` names the cases taken so far.
    fn finish(
        &mut self,
        site: &mut Site,
        draft: &mut Draft,
        mut scope: Scope,
        body: &Expr,
        path: &str,
    ) {
        match &body.kind {
            ExprKind::Let(var, value, rest) => {
                self.bind(site, &mut scope, *var, value);
                self.finish(site, draft, scope, rest, path);
            }
            ExprKind::If(_) | ExprKind::Match(..) => {
                let rows = self.rows(site, &mut scope, body);
                self.cases(site, draft, scope, rows, path);
            }
            _ => {
                let result = self.expr(site, &mut scope, body);
                draft.add(site, &scope, result, path);
            }
        }
    }

    fn cases(
        &mut self,
        site: &mut Site,
        draft: &mut Draft,
        mut scope: Scope,
        rows: Vec<Row>,
        path: &str,
    ) {
        let (variable, rows) = match self.step(site, &mut scope, rows) {
            Step::Take(body) => return self.finish(site, draft, scope, body, path),
            Step::Split(variable, rows) if scope.slots[variable].is_input => (variable, rows),
            Step::Split(_, rows) => {
                let result = self.choose(site, &mut scope, rows, &draft.result);
                return draft.add(site, &scope, result, path);
            }
        };
        let formers = self.formers(&scope.slots[variable].ty.clone());
        let (mut wanting, mut others) = (vec![Vec::new(); formers.len()], Vec::new());
        for (index, row) in rows.iter().enumerate() {
            row.wants(&scope, variable).map_or(&mut others, |it| &mut wanting[it]).push(index);
        }
        let pick = |indices: &[usize]| indices.iter().map(|it| rows[*it].clone()).collect();
        // Cases that no arm names share one helper, or nested matches would multiply.
        let unnamed = wanting.iter().filter(|it| it.is_empty()).count();
        let shared = (unnamed > 1 && !rows[others[0]].is_plain())
            .then(|| self.helper(site, &scope, pick(&others), &draft.result));
        for (index, mut chosen) in wanting.into_iter().enumerate() {
            let (mut scope, path) = (scope.clone(), format!("{path}-{}", label(&formers[index])));
            self.split(&mut scope, variable, index);
            if let Some((helper, inputs)) = &shared
                && chosen.is_empty()
            {
                let result = scope.compute(helper, inputs.clone(), "Result", &draft.result);
                draft.add(site, &scope, result, &path);
            } else {
                chosen.extend(&others);
                chosen.sort_unstable();
                self.cases(site, draft, scope, pick(&chosen), &path);
            }
        }
    }

    /// A new family that gives the value of the first of `rows` that matches, and its inputs.
    pub(super) fn helper(
        &mut self,
        site: &mut Site,
        outer: &Scope,
        rows: Vec<Row>,
        result: &Type,
    ) -> (Name, Vec<Term>) {
        let calls_back =
            |kind: &ExprKind| matches!(kind, ExprKind::Call(id, _) if site.group.contains(id));
        let recurs = rows.iter().any(|row| row.any_expr(calls_back));
        let measure = if recurs { site.measure.clone() } else { Vec::new() };
        let (tested, used): (Vec<_>, Vec<_>) = rows.iter().map(|row| row.terms(outer)).unzip();
        let reached = tested.iter().chain(&used).flatten();
        let parameters = outer.variables(reached.chain(measure.iter().map(|(term, _)| term)));
        let mut scope = Scope { goals: Vec::new(), ..outer.clone() };
        parameters.iter().for_each(|it| scope.slots[*it].is_input = true);
        let mut inputs: Vec<Term> = parameters.iter().copied().map(Term::Var).collect();
        let (mut printer, mut kind, mut positions) = (outer.printer(), String::new(), Vec::new());
        let is_dependent =
            measure.iter().any(|(term, _)| matches!(outer.head(term), Term::App(..)));
        for (input, index) in inputs.iter().zip(&parameters) {
            let family = self.family(&outer.slots[*index].ty);
            kind += &match is_dependent {
                true => format!("{{{}:{family}}} ", printer.term(input)),
                false => format!("{family} -> "),
            };
        }
        for (term, ty) in &measure {
            let found = inputs.iter().take(parameters.len()).position(|it| it == outer.head(term));
            positions.push(found.unwrap_or(inputs.len()));
            if found.is_none() {
                let (whole, is) = (printer.names.claim_numbered("Whole"), self.identity(ty));
                let (family, shape) = (self.family(ty), printer.argument(term));
                kind += &format!("\n  {{{whole}:{family}}} {is} {whole} {shape} -> ");
                inputs.extend([term.clone(), Term::app(format!("{is}/refl"), Vec::new())]);
            }
        }
        let name = self.helper_name(&site.owner);
        let heading =
            format!("{name} : {kind}{} -> type.\n", self.family(result)).replace(" \n", "\n");
        let heading = heading + &mode(&name, inputs.len(), 1);
        let mut draft = Draft::new(name.clone(), heading, inputs.clone(), result);
        if recurs {
            site.measures.insert(name.clone(), positions);
        }
        let could_split = std::mem::replace(&mut site.can_split, true);
        self.cases(site, &mut draft, scope, rows, "");
        site.can_split = could_split;
        if recurs {
            site.drafts.push(draft);
        } else {
            self.write_families(&[draft], &FxHashMap::default());
        }
        (name, inputs)
    }

    fn write_families(&mut self, drafts: &[Draft], measures: &FxHashMap<Name, Vec<usize>>) {
        let by_name: FxHashMap<&Name, &Draft> = drafts.iter().map(|it| (&it.name, it)).collect();
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        drafts.iter().for_each(|draft| draft.after_ties(&by_name, &mut seen, &mut order));
        let total = |draft: &&Draft| Total {
            name: draft.name.clone(),
            arity: draft.inputs.len() + 1,
            measure: measures.get(&draft.name).cloned().unwrap_or_default(),
        };
        self.functions.extend(drafts.iter().rev().map(|it| it.heading.as_str()));
        self.functions.extend(drafts.iter().rev().map(|it| it.clauses.as_str()));
        self.functions += &totality(&order.iter().map(total).collect::<Vec<_>>());
        self.functions += "\n";
    }
}

impl Draft {
    fn new(name: Name, heading: String, inputs: Vec<Term>, result: &Type) -> Self {
        Draft {
            name,
            heading,
            inputs,
            result: result.clone(),
            clauses: String::new(),
            ties: Vec::new(),
        }
    }

    fn add(&mut self, site: &Site, scope: &Scope, result: Term, path: &str) {
        for goal in &scope.goals {
            if let Term::App(callee, arguments) = &goal.term
                && let Some(positions) = site.measures.get(callee)
                && positions
                    .iter()
                    .zip(&site.measure)
                    .all(|(at, it)| scope.same(&arguments[*at], &it.0))
            {
                self.ties.push(callee.clone());
            }
        }
        let name = format!("{}/{}", self.name, path.strip_prefix('-').unwrap_or("is"));
        let head = Term::app(self.name.clone(), [self.inputs.as_slice(), &[result]].concat());
        self.clauses += &scope.clause(&name, &head);
    }

    fn after_ties<'d>(
        &'d self,
        by_name: &FxHashMap<&Name, &'d Draft>,
        seen: &mut FxHashSet<&'d Name>,
        order: &mut Vec<&'d Draft>,
    ) {
        if seen.insert(&self.name) {
            let tied = self.ties.iter().filter_map(|name| by_name.get(name));
            tied.for_each(|draft| draft.after_ties(by_name, seen, order));
            order.push(self);
        }
    }
}
