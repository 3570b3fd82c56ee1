//! The variable convention: where a rule or a function opens a binder, any fresh name will do.
//!
//! The core says only that a rule's bound name is some fresh name, and has a function pick one. That
//! the choice makes no difference is what the front end checks of each (`lower::nameless`).
//! These laws are for constructors that bind one name.

use super::law::{Draft, Library, formula};
use super::names::{absent, is_equivariant};
use obligato_core::ir::{
    Arm, AtomId, Binder, Body, Calculus, Ctor, Dependencies, Expr, ExprKind, FnId, FnOrigin,
    Formula, FormulaKind, JudgmentId, Nominal, Pattern, Prim, Rule, Type, VarId,
};

/// Each instance opens a term, in which the solver may suppose another binder.
const WEIGHT: Option<u32> = Some(2);

/// The binder of `ctor`, if it has just one, and that is of one name.
fn only_binder(calculus: &Calculus, ctor: Ctor) -> Option<&Binder> {
    let mut binders = calculus.alpha_binders(ctor);
    let binder = binders.next().filter(|_| binders.next().is_none())?;
    let field = &calculus.as_written().constructor(ctor)?.fields[binder.field];
    (field.ty == Type::Atom(binder.atom)).then_some(binder)
}

/// The constructor, its binder and its written fields, if `expr` builds such a constructor.
fn binding<'e, 'c>(
    calculus: &'c Calculus,
    expr: &'e Expr,
) -> Option<(Ctor, &'c Binder, &'e [Expr])> {
    let ExprKind::Call(id, fields) = &expr.kind else { return None };
    let ctor = calculus.constructed_by(*id)?;
    Some((ctor, only_binder(calculus, ctor)?, fields))
}

/// The laws of the rules of a judgment.
pub fn add_for_judgment(library: &mut Library, id: JudgmentId) {
    let judgment = &library.calculus[id];
    for rule in judgment.rules().unwrap_or_default() {
        let [name] = rule.bound_names()[..] else { continue };
        let title = |topic| format!("{}: rule {} {topic}", judgment.info.name, rule.info.name);
        library.add_named(title("has a fresh name to use"), |law| reopening(law, id, rule, name));
        library.add_named(title("is inverted at any fresh name"), |law| {
            inversion(law, id, rule, name)
        });
    }
}

/// The judgment at `inputs`, and at new variables for its outputs. Then all those arguments.
fn asked(law: &mut Draft, id: JudgmentId, inputs: &[Expr]) -> (Formula, Vec<Expr>) {
    let outputs = law.library.calculus[id].parameters[inputs.len()..].iter();
    let arguments: Vec<Expr> =
        inputs.iter().cloned().chain(outputs.map(|it| law.any(&it.name, &it.ty))).collect();
    (formula(FormulaKind::Judge(id, arguments.clone())), arguments)
}

/// The first part of `expr` that binds `name`.
fn binder_of<'e>(calculus: &Calculus, expr: &'e mut Expr, name: &Expr) -> Option<&'e mut Expr> {
    if binding(calculus, expr).is_some_and(|(_, binder, fields)| fields[binder.field] == *name) {
        return Some(expr);
    }
    expr.children_mut().into_iter().find_map(|it| binder_of(calculus, it, name))
}

/// A nameless term among the inputs can be written with a name that meets the rule's convention.
/// That is so of any term and any list of names, whatever the rule.
fn reopening(law: &mut Draft, id: JudgmentId, rule: &Rule, name: &Expr) -> Option<Formula> {
    let calculus = law.library.calculus;
    law.frame.variables.clone_from(&rule.variables);
    let mut inputs = rule.conclusion[..calculus[id].inputs].to_vec();
    let at = inputs.iter_mut().position(|it| binder_of(calculus, it, name).is_some())?;
    let place = binder_of(calculus, &mut inputs[at], name)?;
    let (ctor, binder, fields) = binding(calculus, place)?;
    let (mut written, mut nameless, mut chosen) = (fields.to_vec(), Vec::new(), Vec::new());
    for (index, field) in written.iter_mut().enumerate() {
        if index != binder.field && !binder.scope.contains(&index) {
            nameless.push(field.clone());
            continue;
        }
        nameless.extend((index != binder.field).then(|| law.any("closed", &field.ty)));
        let (var, new) =
            law.bound(if index == binder.field { "name" } else { "opened" }, &field.ty);
        chosen.push(var);
        *field = new;
    }
    *place = Expr::make(ctor, nameless, &place.ty, place.span);
    let mut parts = vec![
        calculus.construct(ctor, written.clone(), &place.ty, place.span).equals(place.clone()),
    ];
    let known: Vec<VarId> = inputs.iter().flat_map(Expr::free_variables).collect();
    for convention in &rule.premises[rule.written_premises().len()..] {
        if let FormulaKind::Fresh { taken, .. } = &convention.kind
            && taken.free_variables().iter().all(|it| known.contains(it))
        {
            parts.push(absent(&written[binder.field], taken));
        }
    }
    let conclusion = formula(FormulaKind::And(parts)).for_some(chosen);
    // Where the outputs are still to be found, the solver has only the inputs to go by.
    let within = inputs[at].free_variables();
    if conclusion.free_variables().iter().all(|it| within.contains(it)) {
        law.on(&[&inputs[at]]);
    } else {
        let (judged, _) = asked(law, id, &inputs);
        law.triggers.push(vec![judged]);
    }
    law.weight = WEIGHT;
    Some(conclusion)
}

/// If a name is not free in the arguments of a judgment, then a derivation that ends in `rule` may
/// be taken to have opened its binder with that name: swap the two names throughout the derivation.
fn inversion(law: &mut Draft, id: JudgmentId, rule: &Rule, name: &Expr) -> Option<Formula> {
    let (calculus, &Type::Atom(atom)) = (law.library.calculus, &name.ty) else { return None };
    law.frame.variables.clone_from(&rule.variables);
    let inputs = &rule.conclusion[..calculus[id].inputs];
    inputs.to_vec().iter_mut().find_map(|it| binder_of(calculus, it, name))?;
    let ((judged, arguments), mut used) = (asked(law, id, inputs), Dependencies::default());
    used.add(calculus, &[], [&judged]);
    if !is_equivariant(calculus, &used, atom) {
        return None;
    }
    law.premises.push(judged.clone());
    arguments.iter().try_for_each(|it| require_fresh(law, name, atom, it))?;
    law.triggers.push(vec![judged]);
    law.weight = WEIGHT;
    let rules = calculus[id].rules()?.iter().filter(|it| may_conclude(calculus, it, inputs));
    let way = |other: &Rule| {
        let offset = law.frame.variables.len() as u32;
        law.frame.variables.extend(other.variables.iter().cloned());
        let moved = |formula: &Formula| {
            let mut formula = formula.clone();
            formula.renumber(&mut |var| VarId(var.0 + offset));
            formula
        };
        // Only the rule's own side of each equation is renumbered.
        let equation = |(own, given): (&Expr, &Expr)| {
            given.clone().equals(moved(&own.clone().holds()).expressions()[0].clone())
        };
        let mut parts: Vec<Formula> =
            other.conclusion.iter().zip(&arguments).map(equation).collect();
        parts.extend(std::ptr::eq(other, rule).then(|| equation((name, name))));
        parts.extend(other.premises.iter().map(moved));
        formula(FormulaKind::And(parts))
            .for_some((offset..offset + other.arity as u32).map(VarId).collect())
    };
    Some(formula(FormulaKind::Or(rules.map(way).collect())))
}

/// `false` only if `rule` has another constructor than `inputs` in some place.
fn may_conclude(calculus: &Calculus, rule: &Rule, inputs: &[Expr]) -> bool {
    fn may_equal(calculus: &Calculus, left: &Expr, right: &Expr) -> bool {
        let head = |expr: &Expr| match expr.kind {
            ExprKind::Make(ctor, _) => Some(ctor),
            ExprKind::Call(id, _) => calculus.constructed_by(id),
            _ => None,
        };
        match (&left.kind, &right.kind) {
            _ if head(left).zip(head(right)).is_some_and(|(this, that)| this != that) => false,
            (ExprKind::Make(_, these), ExprKind::Make(_, those)) => {
                these.iter().zip(those).all(|(left, right)| may_equal(calculus, left, right))
            }
            _ => true,
        }
    }
    rule.conclusion.iter().zip(inputs).all(|(left, right)| may_equal(calculus, left, right))
}

/// Adds premises by which `name` is not free in `value`.
fn require_fresh(law: &mut Draft, name: &Expr, atom: AtomId, value: &Expr) -> Option<()> {
    let calculus = law.library.calculus;
    match (&value.kind, binding(calculus, value)) {
        (_, Some((_, binder, fields))) if fields[binder.field] == *name => {
            let mut outside =
                (0..fields.len()).filter(|at| *at != binder.field && !binder.scope.contains(at));
            outside.try_for_each(|at| require_fresh(law, name, atom, &fields[at]))
        }
        (ExprKind::Make(ctor, fields), _) if !calculus.binds_alpha(*ctor) => {
            fields.iter().try_for_each(|it| require_fresh(law, name, atom, it))
        }
        _ => {
            let free = law.support(value, atom)?;
            law.premises.extend(free.constant().is_none().then(|| absent(name, &free)));
            Some(())
        }
    }
}

/// The laws of a function that starts with a `match` on a parameter.
pub fn add_for_function(library: &mut Library, id: FnId) {
    let function = &library.calculus[id];
    let (Body::Expr(body), FnOrigin::Written) = (&function.body, &function.origin) else { return };
    let ExprKind::Match(subject, arms) = &body.kind else { return };
    let ExprKind::Var(parameter) = subject.kind else { return };
    for (at, arm) in arms.iter().enumerate() {
        let Pattern::Ctor(ctor, _) = arm.pattern else { return };
        let is_first = || {
            arms[..at]
                .iter()
                .all(|it| !matches!(it.pattern, Pattern::Ctor(other, _) if other == ctor))
        };
        if library.calculus.binds_alpha(ctor) && is_first() {
            let topic =
                format!("at any fresh name for {}", library.calculus.constructor_name(ctor));
            library.add(id, &topic, |law| arm_at_any_name(law, id, parameter, arm));
        }
    }
}

/// An arm that picks a fresh name gives the same for the name that its subject is written with, if
/// that is as fresh.
fn arm_at_any_name(law: &mut Draft, id: FnId, parameter: VarId, arm: &Arm) -> Option<Formula> {
    let (calculus, function) = (law.library.calculus, &law.library.calculus[id]);
    let (Pattern::Ctor(ctor, patterns), ExprKind::Let(var, picked, rest)) =
        (&arm.pattern, &arm.body.kind)
    else {
        return None;
    };
    let (ExprKind::Prim(Prim::Rename, avoided), binder) =
        (&picked.kind, only_binder(calculus, *ctor)?)
    else {
        return None;
    };
    if picked.ty != Type::Atom(binder.atom) {
        return None;
    }
    law.frame.variables.clone_from(&function.variables);
    let ty = &function.variables[parameter.index()].ty;
    let field = |(pattern, ty): (&Pattern, Type)| match pattern {
        Pattern::Bind(var) => Some(law.frame.var(*var)),
        Pattern::Any => Some(law.any("closed", &ty)),
        _ => None,
    };
    let fields =
        patterns.iter().zip(calculus.field_types(*ctor, ty)).map(field).collect::<Option<_>>()?;
    let nameless = Expr::make(*ctor, fields, ty, picked.span);
    let (_, mut fields) = law.any_call(calculus.nominal_function(Nominal::Construct(*ctor))?);
    let is_usable = |origin: &FnOrigin| matches!(origin, FnOrigin::Nominal(Nominal::Construct(it)) if it == ctor);
    fields[binder.field] = law.frame.var(*var);
    let written = law.apply(is_usable, &Vec::from_iter(&fields))?;
    let call = |subject: &Expr| {
        let mut arguments: Vec<Expr> =
            (0..function.arity as u32).map(|at| law.frame.var(VarId(at))).collect();
        arguments[parameter.index()] = subject.clone();
        law.call(id, arguments)
    };
    let (whole, on_nameless) = (call(&written), call(&nameless));
    let mut conclusion = whole
        .clone()
        .equals((**rest).clone())
        .given(vec![absent(&fields[binder.field], &avoided[1])]);
    conclusion.substitute(&|it| (it == parameter).then(|| written.clone()));
    law.on(&[&whole, &on_nameless]);
    law.premises.push(written.equals(nameless));
    Some(conclusion)
}
