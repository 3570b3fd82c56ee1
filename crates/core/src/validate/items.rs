//! Functions, judgments, lemmas, and the functions that algebras and grammars point to.

use super::terms::Terms;
use super::types::{self, Checked, require, within};
use crate::ir::{
    Algebra, Body, Calculus, FnId, FnOrigin, FormulaKind, Function, Induction, Judgment, Lemma,
    LemmaKind, Rule, Type,
};

pub fn all(calculus: &Calculus) -> Checked {
    calculus.functions.iter().try_for_each(|it| within(&it.info, function(calculus, it)))?;
    calculus.judgments.iter().try_for_each(|it| within(&it.info, judgment(calculus, it)))?;
    calculus.lemmas.iter().try_for_each(|it| within(&it.info, lemma(calculus, it)))?;
    calculus.algebras.iter().try_for_each(|it| within(&it.info, algebra(calculus, it)))?;
    for it in &calculus.subsets {
        within(&it.info, has_signature(calculus, it.test, &[&it.base], &Type::Bool))?;
    }
    calculus.contexts.iter().try_for_each(|it| {
        let data = Type::Data(it.data);
        within(&it.info, has_signature(calculus, it.test, &[&data], &Type::Bool))?;
        within(&it.info, has_signature(calculus, it.plug, &[&data, &it.hole], &it.root))
    })
}

fn has_signature(calculus: &Calculus, id: FnId, parameters: &[&Type], result: &Type) -> Checked {
    let function = calculus.functions.get(id.index()).ok_or("no such function")?;
    let fits = function.parameters().iter().map(|it| &it.ty).eq(parameters.iter().copied());
    require(fits && function.result == *result, "an operation of the wrong type")
}

fn function(calculus: &Calculus, it: &Function) -> Checked {
    let mut terms = Terms::new(calculus, &it.variables, it.arity)?;
    types::ty(calculus, &it.result)?;
    require(it.decreasing.iter().all(|at| *at < it.arity), "no such decreasing parameter")?;
    it.measure.iter().try_for_each(|number| terms.check(number, &Type::Nat))?;
    require(it.decreases.is_none_or(|id| id.index() < calculus.lemmas.len()), "no such lemma")?;
    if let FnOrigin::Loop(closure) = &it.origin {
        terms.binding(&[closure.member], |terms| terms.expr(&closure.body))?;
    }
    match &it.body {
        Body::Expr(body) => terms.check(body, &it.result),
        Body::Table(entries) => {
            let count = |ty: &Type| calculus.constructors(ty).len();
            let cells: usize = it.parameters().iter().map(|it| count(&it.ty)).product();
            require(entries.len() == cells, "a table of the wrong size")?;
            let results = count(&it.result);
            require(entries.iter().all(|it| usize::from(*it) < results), "an entry out of range")
        }
        Body::Abstract => {
            require(matches!(it.origin, FnOrigin::Written), "a generated function with no body")
        }
    }
}

fn judgment(calculus: &Calculus, it: &Judgment) -> Checked {
    Terms::new(calculus, &it.parameters, it.inputs)?;
    if let Some(definition) = it.definition() {
        let arity = it.parameters.len();
        let own = definition.variables.iter().take(arity).map(|it| &it.ty);
        require(own.eq(it.parameters.iter().map(|it| &it.ty)), "a formula of other parameters")?;
        require(definition.decreasing.is_none_or(|at| at < arity), "no such decreasing parameter")?;
        Terms::new(calculus, &definition.variables, arity)?.formula(&definition.formula)?;
    }
    it.rules()
        .unwrap_or_default()
        .iter()
        .try_for_each(|one| within(&one.info, rule(calculus, it, one)))
}

fn rule(calculus: &Calculus, judgment: &Judgment, it: &Rule) -> Checked {
    let mut terms = Terms::new(calculus, &it.variables, it.arity)?;
    require(it.guards + it.conventions <= it.premises.len(), "more guards than premises")?;
    it.premises.iter().try_for_each(|premise| terms.formula(premise))?;
    terms.arguments(&it.conclusion, judgment.parameters.iter().map(|it| &it.ty))
}

fn lemma(calculus: &Calculus, it: &Lemma) -> Checked {
    let mut terms = Terms::new(calculus, &it.variables, it.arity)?;
    require(it.guards <= it.premises.len(), "more guards than premises")?;
    let is_closed = it.arity == 0 && it.premises.is_empty();
    require(it.kind != LemmaKind::Example || is_closed, "an example with parameters or premises")?;
    it.formulas().chain(&it.samples).try_for_each(|formula| terms.formula(formula))?;
    it.hints.iter().try_for_each(|hint| terms.expr(&hint.value))?;
    for using in &it.using {
        let other = calculus.lemmas.get(using.lemma.index()).ok_or("no such lemma")?;
        if let Some(arguments) = &using.arguments {
            let parameters = other.variables.get(..other.arity).ok_or("a bad arity")?;
            terms.arguments(arguments, parameters.iter().map(|it| &it.ty))?;
        }
    }
    let can_split = match &it.induction {
        None => true,
        Some(Induction::Measure(numbers)) => {
            numbers.iter().try_for_each(|it| terms.check(it, &Type::Nat))?;
            !numbers.is_empty()
        }
        Some(Induction::Structure(vars)) => vars.iter().all(|var| {
            var.index() < it.arity
                && !calculus.constructors(&it.variables[var.index()].ty).is_empty()
        }),
        Some(Induction::Derivation(at)) => {
            it.premises.get(*at).is_some_and(|it| matches!(it.kind, FormulaKind::Judge(..)))
        }
    };
    require(can_split, "an induction on no parameter or derivation")
}

fn algebra(calculus: &Calculus, it: &Algebra) -> Checked {
    let (ty, truth) = (&it.carrier, &Type::Bool);
    let operations = [
        (Some(it.order), 2, truth),
        (Some(it.join), 2, ty),
        (it.seq, 2, ty),
        (it.star, 1, ty),
        (it.defined, 1, truth),
    ];
    for (id, arity, result) in operations {
        id.map_or(Ok(()), |id| has_signature(calculus, id, &vec![ty; arity], result))?;
    }
    if let Some(unit) = &it.unit {
        Terms::new(calculus, &[], 0)?.check(unit, ty)?;
    }
    let is_law = |lemma: &Lemma| matches!(lemma.kind, LemmaKind::Law(..));
    let are_laws = it.laws.iter().all(|law| calculus.lemmas.get(law.index()).is_some_and(is_law));
    require(are_laws, "a law that is no law")
}
