//! A rule such as β holds for any bound name, fresh or not. This states it so, as `step_Beta_any`.
//!
//! The rule must have one bound name, which no written premise mentions. What lies in the scope of
//! that name must occur nowhere else, unless a substitution there replaces the name.

use super::rules::Instance;
use super::writer::{Writer, listed, step, variable};
use crate::provers::coq::printer::nominal::library;
use crate::provers::coq::syntax::{Tactic, Term};
use obligato_core::ir::{Ctor, Expr, ExprKind, FnOrigin, JudgmentId, Type, VarId};

/// The variables that an expression uses beneath a binder of `name`, and those that it uses elsewhere.
struct Uses<'a> {
    writer: &'a Writer<'a>,
    name: VarId,
    inside: Vec<VarId>,
    outside: Vec<VarId>,
}

impl Uses<'_> {
    fn add(&mut self, expr: &Expr) {
        let (calculus, name) = (self.writer.calculus, ExprKind::Var(self.name));
        let mut scope = Vec::new();
        match &expr.kind {
            ExprKind::Call(id, args) => {
                let binders = calculus
                    .constructed_by(*id)
                    .into_iter()
                    .flat_map(|it| calculus.alpha_binders(it));
                if let [only] = &binders.collect::<Vec<_>>()[..]
                    && args[only.field].kind == name
                {
                    scope.extend(only.scope.iter().chain([&only.field]));
                } else if let (FnOrigin::Subst(atoms), [term, entries]) =
                    (&calculus[*id].origin, &args[..])
                    && let ExprKind::Make(Ctor::Cons, cell) = &entries.kind
                    && let (ExprKind::Make(Ctor::Tuple, entry), Some(Ctor::Nil)) =
                        (&cell[0].kind, cell[1].constant())
                    && let (true, ExprKind::Var(var)) = (entry[0].kind == name, &term.kind)
                    && !self
                        .writer
                        .printer
                        .names
                        .sorts
                        .contents(&term.ty)
                        .others
                        .contains(&atoms[0])
                {
                    self.inside.push(*var);
                    return self.add(&entry[1]);
                }
            }
            ExprKind::Make(..) => {}
            _ => return self.outside.extend(expr.free_variables()),
        }
        for (at, part) in expr.children().into_iter().enumerate() {
            match part.kind {
                ExprKind::Var(var) if scope.contains(&&at) => self.inside.push(var),
                _ if scope.contains(&&at) => self.outside.push(self.name),
                _ => self.add(part),
            }
        }
    }
}

pub fn of_judgment(writer: &mut Writer, id: JudgmentId) {
    let (calculus, names) = (writer.calculus, &writer.printer.names);
    for (index, rule) in calculus[id].rules().unwrap_or_default().iter().enumerate() {
        let [&Expr { kind: ExprKind::Var(name), ty: Type::Atom(atom), .. }] =
            rule.bound_names()[..]
        else {
            continue;
        };
        let outside = rule.written_premises().iter().flat_map(|it| it.free_variables()).collect();
        let mut uses = Uses { writer, name, inside: Vec::new(), outside };
        rule.conclusion.iter().for_each(|it| uses.add(it));
        let Uses { inside, outside, .. } = uses;
        if !inside.contains(&name) || inside.iter().any(|it| outside.contains(it)) {
            continue;
        }
        let mut instance = Instance::new(writer, &[], rule);
        let variables: Vec<Term> = instance.variables.iter().map(Term::name).collect();
        let (old, new) = (&variables[name.index()], Term::name("z'"));
        let changed = variables.iter().zip(0..).map(|(it, at)| match VarId(at) {
            var if var == name => new.clone(),
            var if inside.contains(&var) => {
                writer.rename(&library("swap", [old, &new]), it.clone())
            }
            _ => it.clone(),
        });
        let mut premises = instance.premises();
        premises.truncate(rule.written_premises().len());
        let proofs: Vec<String> = (0..premises.len()).map(|at| format!("H'{at}")).collect();
        let arguments = changed
            .chain(proofs.iter().map(Term::name))
            .chain(vec![Term::hole(); rule.conventions]);
        let renamed = Term::apply(
            "Carry.restated",
            [Term::apply(names.rule(id, index), arguments), Term::hole()],
        );
        let avoided =
            listed(variables.iter().cloned().chain(writer.literals(writer.coverage.judgment(id))));
        let goals = vec![Tactic::word("freshness"); rule.conventions]
            .into_iter()
            .chain([step("Script.other_name", [variable(old)])]);
        let tactic = Tactic::intros(instance.variables.iter().chain(&proofs))
            .then(step("Script.pick", [new, names.sort(atom), avoided]))
            .then(Tactic::refine(renamed))
            .branching(goals.collect());
        let claim = Term::arrow(premises, Term::apply(names.judgment(id), instance.conclusion()));
        let lemma = writer.beside(names.rule(id, index), "any");
        writer.lemma(&lemma, Vec::new(), instance.for_all(None, claim), tactic);
        writer.hint(format!("Resolve {lemma} : rules"));
    }
}
