//! The clause that stands in for each case of a lemma until someone proves it.

use super::encode::{Encoder, Statement};
use super::lf::{Declaration, Name, Style, Term, names};
use obligato_core::induction::{Case, Origin, Split};

/// The family that is taken on trust in the open cases of `statement`.
pub fn open_family(statement: &Statement) -> String {
    format!("{}-open", statement.name)
}

/// The rule or the constructors that make the case.
pub fn constants(encoder: &mut Encoder, statement: &Statement, case: &Case) -> Vec<Name> {
    match &case.origin {
        Origin::Whole | Origin::Measure => Vec::new(),
        Origin::Rule(judgment, index) => vec![encoder.rules[judgment.index()][*index].name.clone()],
        Origin::Constructors(splits) => {
            let ty = |split: &Split| &statement.scope.slots[split.parameter.index()].ty;
            splits.iter().map(|it| encoder.constant(it.ctor, ty(it))).collect()
        }
    }
}

/// A `%trustme`, and a clause that needs it, with the case's pattern and every type spelled out.
/// `None` if the rule cannot give the lemma's premise, for then no clause would be well typed.
pub fn open_clause(
    encoder: &mut Encoder,
    statement: &Statement,
    case: &Case,
) -> Option<[Declaration; 2]> {
    let mut scope = statement.scope.without_goals();
    let mut last_rule = None;
    match (&case.origin, statement.subject) {
        (Origin::Constructors(splits), _) => {
            for split in splits {
                // The case has the fields as written, and the constant of a binder is nameless.
                let calculus = encoder.calculus;
                let kept = (split.fields.iter().enumerate())
                    .filter(|(at, _)| !calculus.drops_field(split.ctor, *at))
                    .map(|(_, var)| &case.variables[var.index()].name);
                let types =
                    calculus.field_types(split.ctor, &scope.slots[split.parameter.index()].ty);
                let fields = kept.zip(&types).map(|(it, ty)| scope.fresh(it, ty, true)).collect();
                let slot = &mut scope.slots[split.parameter.index()];
                slot.value = Some(encoder.make(split.ctor, &slot.ty, fields));
            }
        }
        (Origin::Rule(judgment, index), Some(subject)) => {
            let rule = &encoder.rules[judgment.index()][*index];
            let (inner, head) = rule.parts.as_deref()?;
            let offset = scope.absorb(inner);
            if !scope.unify(&statement.inputs[subject], &head.shifted(offset)) {
                return None;
            }
            let premises = inner.goals.iter().map(|it| it.term.shifted(offset));
            last_rule = Some((subject, rule.name.clone(), premises.collect::<Vec<_>>()));
        }
        _ => {}
    }
    // Each argument as the head spells it, and as the goal does.
    let explicit = statement.explicit.iter().map(|it| (Term::Var(*it), Term::Var(*it)));
    let mut arguments: Vec<(Term, Term)> = explicit.collect();
    let mut assume = |name: &str, index: usize, ty: &Term| {
        let evidence = scope.evidence(&format!("{name}{}", index + 1));
        (evidence.typed(ty), evidence)
    };
    for (index, input) in statement.inputs.iter().enumerate() {
        arguments.push(match &last_rule {
            Some((subject, rule, premises)) if *subject == index => {
                let (typed, plain) =
                    premises.iter().enumerate().map(|(at, it)| assume("D", at, it)).unzip();
                (Term::app(rule.clone(), typed), Term::app(rule.clone(), plain))
            }
            _ => assume("H", index, input),
        });
    }
    arguments.extend(statement.outputs.iter().enumerate().map(|(at, it)| assume("Goal", at, it)));
    if let Some((subject, ..)) = last_rule {
        // A variable of the rule's conclusion alone must be the same in the head and in the goal.
        let (named, ty) =
            (scope.variables(arguments.iter().map(|it| &it.0)), &statement.inputs[subject]);
        if scope.variables([ty]).iter().any(|it| !named.contains(it)) {
            let (typed, plain) = &mut arguments[statement.explicit.len() + subject];
            (*typed, *plain) = (typed.typed(ty), plain.typed(ty));
        }
    }
    let (name, open) = (&statement.name, open_family(statement));
    let (typed, plain) = arguments.into_iter().unzip();
    scope.require(open.as_str(), plain);
    let (label, style) =
        (format!("{name}/{}", names::word(&case.name)), Style::Case(statement.explicit.len()));
    let clause = scope.closer().clause(&label, &Term::app(name.clone(), typed), style);
    Some([Declaration::trust(&open, statement.arity()), clause.into()])
}
