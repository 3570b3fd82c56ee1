//! Functions as `Definition`s and `Fixpoint`s.

use super::Printer;
use super::recursion::{Call, Calls, Plan, inner, with};
use super::scope::Scope;
use super::term::{Descent, Term, WIDTH, comment, hang, indent, level, words};
use obligato_core::ir::{Body, Ctor, FnId, FnOrigin, Function, Type, VarId};
use std::collections::BTreeSet;

/// A function's parameters, bound, and its body.
struct Printed<'a> {
    id: FnId,
    function: &'a Function,
    name: &'a str,
    parameters: Vec<String>,
    binders: String,
    result: Term,
    body: Term,
    calls: Vec<Call>,
}

impl Printed<'_> {
    fn heading(&self, name: &str, before: &str, decreasing: Option<&str>) -> String {
        let decreasing = decreasing.map(|it| format!("{{struct {it}}}")).unwrap_or_default();
        words([name, before, &self.binders, &decreasing, &format!(": {} :=", self.result)])
    }

    fn decreasing(&self, level: usize) -> &str {
        self.function.decreasing.get(level).map_or("", |index| &self.parameters[*index])
    }

    fn applied(&self, head: &str) -> String {
        words([head, &self.parameters.join(" ")])
    }

    fn definition(&self, body: &str) -> String {
        let heading = format!("Definition {}", self.heading(self.name, "", None));
        let text = format!("{}{}.", comment(&self.function.info.doc), hang(&heading, body));
        if !matches!(self.function.body, Body::Table(_)) {
            return text;
        }
        // Otherwise `simpl` would put a whole row in the place of a call.
        format!(
            "{text}
#[global] Arguments {} {}/.",
            self.name,
            "!_ ".repeat(self.parameters.len())
        )
    }
}

impl Printer<'_> {
    /// The definitions of one recursive group; none if it is abstract or printed in place.
    pub fn functions(&self, group: &[FnId]) -> Vec<String> {
        let is_defined = |id: &FnId| match self.calculus[*id].origin {
            FnOrigin::Loop(_) | FnOrigin::List(_) | FnOrigin::Field(..) => false,
            _ => !matches!(self.calculus[*id].body, Body::Abstract),
        };
        let group: Vec<FnId> = group.iter().copied().filter(is_defined).collect();
        let print = |plan: &Plan| -> Vec<Printed> {
            group.iter().map(|id| self.function(*id, &group, plan)).collect()
        };
        let surveyed = print(&Plan::Survey);
        let calls: Vec<Call> = surveyed.iter().flat_map(|it| it.calls.clone()).collect();
        if calls.is_empty() {
            return surveyed.iter().map(|it| it.definition(&it.body.text)).collect();
        }
        let plan = Plan::new(&self.calculus, &group, &calls);
        match &plan {
            Plan::Structural { roots, open } => self.structural(&print(&plan), roots, open),
            _ => self.fuelled(&print(&plan)),
        }
    }

    /// Whether there is a lemma `f_equation` to take a step of the function with.
    pub fn has_equation(&self, id: FnId) -> bool {
        let plan =
            || Plan::new(&self.calculus, &[id], &self.function(id, &[id], &Plan::Survey).calls);
        self.calculus[id].decreasing.len() > 1 && matches!(plan(), Plan::Structural { .. })
    }

    fn function<'s>(&'s self, id: FnId, group: &[FnId], plan: &Plan) -> Printed<'s> {
        let (calculus, names, function) = (&*self.calculus, &self.names, &self.calculus[id]);
        let mut scope = Scope::new(calculus, names, &function.variables);
        scope.calls = Some(Calls { calculus, names, group, plan, caller: id, seen: Vec::new() });
        let parameters = scope.bind_first(function.arity);
        for (parameter, name) in parameters.iter().enumerate() {
            let descent = Some(Descent { parameter, is_proper: false, enters_data: false });
            scope.set(VarId(parameter as u32), Term { descent, ..Term::atom(name) });
        }
        let body = match &function.body {
            Body::Expr(body) => scope.expr(body),
            Body::Table(entries) => self.table(function, &parameters, entries),
            Body::Abstract => Term::atom("_"),
        };
        let (name, binders) = (names.function(id), scope.first_binders(function.arity));
        let calls = scope.calls.map(|it| it.seen).unwrap_or_default();
        Printed {
            id,
            function,
            name,
            parameters,
            binders,
            result: names.ty(&function.result),
            body,
            calls,
        }
    }

    /// A row to a line. A table of truth lists only where it holds.
    fn table(&self, function: &Function, parameters: &[String], entries: &[u16]) -> Term {
        let names_of = |ty: &Type| -> Vec<&str> {
            self.calculus
                .constructors(ty)
                .into_iter()
                .map(|it| self.names.constructor(it))
                .collect()
        };
        let (results, mut keys, mut row) = (names_of(&function.result), vec![String::new()], 1);
        for (index, parameter) in function.parameters().iter().enumerate() {
            let (values, gap) = (names_of(&parameter.ty), if index == 0 { "" } else { ", " });
            keys = keys
                .iter()
                .flat_map(|key| values.iter().map(move |it| format!("{key}{gap}{it}")))
                .collect();
            row = values.len();
        }
        let is_sparse = function.result == Type::Bool && entries.contains(&0);
        let cells: Vec<(&String, &u16)> = keys.iter().zip(entries).collect();
        let mut lines = Vec::new();
        for cells in cells.chunks(row) {
            let kept = cells.iter().filter(|(_, entry)| !is_sparse || **entry == 1);
            let mut line = String::new();
            for (key, entry) in kept {
                if line.len() > WIDTH {
                    lines.push(std::mem::take(&mut line));
                }
                line = words([line, format!("| {key} => {}", results[usize::from(**entry)])]);
            }
            lines.extend((!line.is_empty()).then_some(line));
        }
        if is_sparse {
            lines.push(format!("| {} => false", vec!["_"; parameters.len()].join(", ")));
        }
        let text = format!("match {} with\n{}\nend", parameters.join(", "), lines.join("\n"));
        Term::new(text, level::APPLICATION)
    }

    fn structural(
        &self,
        group: &[Printed],
        roots: &[FnId],
        open: &[(FnId, BTreeSet<FnId>)],
    ) -> Vec<String> {
        let of = |id: FnId| group.iter().filter(move |it| it.id == id);
        let mut items = Vec::new();
        for (id, needs) in open {
            items.extend(of(*id).map(|it| self.opened(it, needs, roots.contains(id))));
        }
        let closed = |it: &Printed| {
            let needs = open.iter().find(|(id, _)| *id == it.id).map(|(_, needs)| needs);
            needs.map(|needs| it.applied(&with(&self.names, it.id, needs)))
        };
        let root = |it: &Printed| {
            let body = closed(it).unwrap_or_else(|| self.lexicographic(it));
            (it.id, hang(&it.heading(it.name, "", Some(it.decreasing(0))), &body))
        };
        items.push(self.fixpoint(roots.iter().flat_map(|id| of(*id)).map(root)));
        for it in group.iter().filter(|it| !roots.contains(&it.id)) {
            items.extend(closed(it).map(|body| it.definition(&body)));
        }
        items.extend(
            group.iter().filter(|it| it.function.decreasing.len() > 1).map(|it| self.equation(it)),
        );
        items
    }

    fn fixpoint(&self, members: impl Iterator<Item = (FnId, String)>) -> String {
        let member = |(index, (id, text)): (usize, (FnId, String))| {
            let keyword = if index == 0 { "Fixpoint" } else { "with" };
            format!("{}{keyword} {text}", comment(&self.calculus[id].info.doc))
        };
        members.enumerate().map(member).collect::<Vec<_>>().join("\n\n") + "."
    }

    /// `f_with`: the function, given the roots that it calls.
    fn opened(&self, it: &Printed, needs: &BTreeSet<FnId>, is_root: bool) -> String {
        let given = words(needs.iter().map(|root| {
            let function = &self.calculus[*root];
            let ty = self.names.arrow(function.parameters(), &self.names.ty(&function.result).text);
            format!("({} : {ty})", self.names.function(*root))
        }));
        let name = format!("Definition {}_with", it.name);
        if is_root || it.calls.iter().all(|call| call.callee != it.id) {
            let unfolding = format!(
                "#[global] Arguments {}_with {}/.",
                it.name,
                "_ ".repeat(needs.len() + it.parameters.len())
            );
            return format!(
                "{}.\n{unfolding}",
                hang(&it.heading(&name, &given, None), &it.body.text)
            );
        }
        let inner = hang(
            &format!("fix {}", it.heading(it.name, "", Some(it.decreasing(0)))),
            &it.body.text,
        );
        hang(&words([&name, &given, ":="]), &inner) + "."
    }

    /// The body, inside one `fix` for each decreasing parameter after the first.
    fn lexicographic(&self, it: &Printed) -> String {
        let decreasing = &it.function.decreasing;
        (1..decreasing.len()).rfold(it.body.text.clone(), |body, level| {
            let kept = (0..it.parameters.len()).filter(|at| !decreasing[..level].contains(at));
            let binders = self.names.binders(
                kept.clone().map(|at| (it.parameters[at].clone(), &it.function.variables[at].ty)),
            );
            let (name, on) = (inner(it.name, level), it.decreasing(level));
            let heading = format!("(fix {name} {binders} {{struct {on}}} : {} :=", it.result);
            format!("{})\n{}", hang(&heading, &body), words(kept.map(|at| &it.parameters[at])))
        })
    }

    /// `simpl` would bare the inner `fix`, so one step of the function is a lemma to rewrite with.
    fn equation(&self, it: &Printed) -> String {
        let (name, plain) = (it.name, self.function(it.id, &[], &Plan::Survey));
        let claim = Term::new(it.applied(name), level::APPLICATION).relation("=", &plain.body);
        let split: Vec<&str> =
            (0..it.function.decreasing.len()).map(|level| it.decreasing(level)).collect();
        format!(
            "Lemma {name}_equation {} :\n  {}.\nProof. destruct {}; reflexivity. Qed.\n#[global] Arguments {name} : simpl never.",
            it.binders,
            indent(&claim.text),
            split.join(", "),
        )
    }

    /// Fuel never runs out: a chain of calls is no longer than the size of what decreases, times
    /// the number of functions.
    fn fuelled(&self, group: &[Printed]) -> Vec<String> {
        let fuel = |it: &Printed, level: usize| {
            format!("({} * S (size_of {}))", group.len(), it.decreasing(level))
        };
        let member = |it: &Printed| {
            let (name, spare) = (format!("{}_fuel", it.name), self.inhabitant(&it.function.result));
            let layer = |body: String, level: usize| {
                let tank = inner("fuel", level + 1);
                let body = format!(
                    "match {tank} with\n| 0 => {spare}\n| S {tank} =>\n  {}\nend",
                    indent(&body)
                );
                let heading =
                    it.heading(&inner(&name, level), &format!("({tank} : nat)"), Some(&tank));
                match level {
                    0 => hang(&heading, &body),
                    _ => {
                        it.applied(&format!("(fix {})\n{}", hang(&heading, &body), fuel(it, level)))
                    }
                }
            };
            (it.id, (0..it.function.decreasing.len()).rfold(it.body.text.clone(), layer))
        };
        let entry =
            |it: &Printed| it.definition(&it.applied(&format!("{}_fuel {}", it.name, fuel(it, 0))));
        [self.fixpoint(group.iter().map(member))]
            .into_iter()
            .chain(group.iter().map(entry))
            .collect()
    }

    fn inhabitant(&self, ty: &Type) -> Term {
        self.value_avoiding(ty, &mut Vec::new()).unwrap_or(Term::atom("_"))
    }

    fn value_avoiding(&self, ty: &Type, path: &mut Vec<Type>) -> Option<Term> {
        match ty {
            Type::Atom(_) => return Some(Term::new("Atom \"\" 0", level::APPLICATION)),
            Type::Abstract(_) => {
                return Some(Term::atom(format!("{}_inhabitant", self.names.ty(ty))));
            }
            Type::Set(_) => return Some(Term::atom("set_empty")),
            Type::Map(..) => return Some(Term::atom("map_empty")),
            _ if path.contains(ty) => return None,
            _ => path.push(ty.clone()),
        }
        let value = self.calculus.constructors(ty).into_iter().find_map(|ctor: Ctor| {
            let types = self.calculus.field_types(ctor, ty);
            let fields: Option<Vec<Term>> =
                types.iter().map(|it| self.value_avoiding(it, path)).collect();
            Some(self.names.construct(ctor, &fields?))
        });
        path.pop();
        value
    }
}
