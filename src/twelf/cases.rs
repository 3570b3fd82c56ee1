//! The clause that stands in for each case of a lemma until someone proves it.

use super::encode::{Encoder, Scope, Statement, Term, trust};
use obligato_core::induction::{Case, Origin};

/// The family that is taken on trust in the open cases of `statement`.
pub fn open_family(statement: &Statement) -> String {
    format!("{}-open", statement.name)
}

/// A clause with the case's pattern and every type spelled out, whose one goal is taken on trust.
/// `None` if the rule cannot give the lemma's premise, for then no clause would be well typed.
pub fn open_clause(encoder: &mut Encoder, statement: &Statement, case: &Case) -> Option<String> {
    let mut scope = statement.scope.clone();
    let mut last_rule = None;
    match (&case.origin, statement.subject) {
        (Origin::Constructors(splits), _) => {
            for split in splits {
                let variables = split.fields.iter().map(|var| &case.variables[var.index()]);
                let fields = variables.map(|it| scope.fresh(&it.name, &it.ty, true)).collect();
                let slot = &mut scope.slots[split.parameter.index()];
                slot.value = Some(encoder.make(split.ctor, &slot.ty, fields));
            }
        }
        (Origin::Rule(judgment, index), Some(subject)) => {
            let rule = &encoder.rules[judgment.index()][*index];
            let offset = scope.absorb(&rule.scope);
            if !scope.unify(&statement.inputs[subject], &rule.head.shifted(offset)) {
                return None;
            }
            let premises = rule.scope.goals.iter().map(|it| it.term.shifted(offset));
            last_rule = Some((subject, rule.name.clone(), premises.collect::<Vec<_>>()));
        }
        _ => {}
    }
    // Each argument as the head spells it, and as the goal does.
    let mut arguments: Vec<(Vec<Term>, Term)> = Vec::new();
    let assume = |scope: &mut Scope, name: String, ty: &Term| {
        let evidence = scope.evidence(&name);
        (evidence.typed(ty), evidence)
    };
    for (index, input) in statement.inputs.iter().enumerate() {
        arguments.push(match &last_rule {
            Some((subject, rule, premises)) if *subject == index => {
                let premise = |(at, it)| assume(&mut scope, format!("D{}", at + 1), it);
                let (typed, plain): (Vec<_>, _) = premises.iter().enumerate().map(premise).unzip();
                (typed, Term::app(rule.clone(), plain))
            }
            _ => {
                let (typed, plain) = assume(&mut scope, format!("H{}", index + 1), input);
                (vec![typed], plain)
            }
        });
    }
    for (index, output) in statement.outputs.iter().enumerate() {
        let (typed, plain) = assume(&mut scope, format!("Goal{}", index + 1), output);
        arguments.push((vec![typed], plain));
    }
    let mut printer = scope.printer();
    let explicit = statement.explicit.iter().map(|it| printer.argument(&Term::Var(*it)));
    let explicit: String = explicit.map(|it| format!(" {it}")).collect();
    let (name, open) = (&statement.name, open_family(statement));
    let (mut head, mut goal) = (format!("{name}{explicit}"), format!("{open}{explicit}"));
    for (typed, plain) in &arguments {
        let typed: Vec<String> = typed.iter().map(|it| printer.term(it)).collect();
        head += &match plain {
            Term::Var(_) => format!("\n    {}", typed.concat()),
            Term::App(rule, _) if typed.is_empty() => format!("\n    {rule}"),
            Term::App(rule, _) => format!("\n    ({rule}\n      {})", typed.join("\n      ")),
        };
        goal += &format!(" {}", printer.argument(plain));
    }
    let (trusted, label) = (trust(&open, statement.arity()), super::names::word(&case.name));
    Some(format!("{trusted}{name}/{label} : {head}\n  <- {goal}.\n"))
}
