//! Induction on the structure of parameters.

use super::builder::Builder;
use super::{Case, Origin, Problem, Role, Sequent, Split, Step, names, nominal};
use crate::ir::{
    Calculus, Ctor, Expr, ExprKind, Formula, FormulaKind, Induction, Prim, Type, VarId, Variable,
};

/// `None` if a parameter has no constructors to split on.
pub(super) fn cases(
    calculus: &Calculus,
    problem: &Problem,
    parameters: &[VarId],
) -> Option<Vec<Case>> {
    let mut choices: Vec<Vec<Ctor>> = vec![Vec::new()];
    for (index, parameter) in parameters.iter().enumerate() {
        let ctors = calculus.constructors(&problem.sequent().variables[parameter.index()].ty);
        if ctors.is_empty() || parameters[..index].contains(parameter) {
            return None;
        }
        let longer = |choice: &Vec<Ctor>| -> Vec<Vec<Ctor>> {
            ctors.iter().map(|ctor| [choice.as_slice(), &[*ctor]].concat()).collect()
        };
        choices = choices.iter().flat_map(longer).collect();
    }
    Some(choices.iter().map(|ctors| case(calculus, problem, parameters, ctors)).collect())
}

fn case(calculus: &Calculus, problem: &Problem, parameters: &[VarId], ctors: &[Ctor]) -> Case {
    let lemma = problem.sequent();
    let mut builder = Builder::new(calculus, problem, parameters);
    let mut values = vec![None; lemma.arity];
    let mut splits = Vec::new();
    for (&parameter, &ctor) in parameters.iter().zip(ctors) {
        let whole = &lemma.variables[parameter.index()];
        let fields = builder.declare_general(&names::fields(calculus, ctor, whole));
        values[parameter.index()] = Some(construct(&builder, ctor, &fields, &whole.ty));
        splits.push(Split { parameter, ctor, fields });
    }
    let instance = builder.declare_rest(values);
    nominal::assume_fields_fresh(&mut builder, &splits, &instance);
    let mut unchanged = vec![None; lemma.arity];
    for (index, split) in splits.iter().enumerate() {
        // The lemmas of a group share only the first component of the lexicographic order.
        let motives: Vec<Motive> = if index == 0 {
            (0..problem.group.len()).filter_map(|it| Motive::first(problem, it)).collect()
        } else {
            let (member, parameter) = (problem.own, split.parameter);
            vec![Motive { member, lemma, parameter, values: unchanged.clone() }]
        };
        assume_parts(&mut builder, index, split, &motives);
        unchanged[split.parameter.index()] = Some(instance[split.parameter.index()].clone());
    }
    let name: Vec<String> = ctors.iter().map(|ctor| calculus.constructor_name(*ctor)).collect();
    builder.finish(name.join("_"), Origin::Constructors(splits), instance, None)
}

fn construct(builder: &Builder, ctor: Ctor, fields: &[VarId], ty: &Type) -> Expr {
    let span = builder.frame.span;
    let number = |value| Expr { kind: ExprKind::Nat(value), ty: Type::Nat, span };
    let fields: Vec<Expr> = fields.iter().map(|field| builder.frame.var(*field)).collect();
    match ctor {
        Ctor::Zero => number(0),
        Ctor::Succ => Expr::prim(Prim::Add, [fields, vec![number(1)]].concat(), ty, span),
        _ => builder.calculus.construct(ctor, fields, ty, span),
    }
}

/// A lemma that may be assumed of smaller values of `parameter`, with others fixed at `values`.
struct Motive<'a> {
    /// The index of `lemma` in the group.
    member: usize,
    lemma: &'a Sequent,
    parameter: VarId,
    values: Vec<Option<Expr>>,
}

impl<'a> Motive<'a> {
    fn first(problem: &Problem<'a>, member: usize) -> Option<Self> {
        let Some(Induction::Structure(parameters)) = problem.group[member].induction else {
            return None;
        };
        let lemma = problem.group[member].sequent;
        let values = vec![None; lemma.arity];
        Some(Motive { member, lemma, parameter: *parameters.first()?, values })
    }

    fn ty(&self) -> &'a Type {
        &self.lemma.variables[self.parameter.index()].ty
    }
}

fn assume_parts(builder: &mut Builder, index: usize, split: &Split, motives: &[Motive]) {
    let calculus = builder.calculus;
    for (field, &var) in split.fields.iter().enumerate() {
        let value = builder.frame.var(var);
        for (path, motive) in parts(calculus, &value.ty, motives, &mut Vec::new()) {
            let mut name = format!("IH_{}", builder.frame.variables[var.index()].name);
            if motives.iter().filter(|it| it.ty() == motive.ty()).count() > 1 {
                name = format!("{name}_{}", motive.lemma.name);
            }
            let formula = along(builder, value.clone(), &path, motive);
            let role = Role::Part { member: motive.member, split: index, field, path };
            builder.assume(name, role, formula);
        }
    }
}

/// The ways from a value of `ty` to the outermost parts that a motive speaks of.
fn parts<'a>(
    calculus: &Calculus,
    ty: &Type,
    motives: &'a [Motive<'a>],
    passed: &mut Vec<Type>,
) -> Vec<(Vec<Step>, &'a Motive<'a>)> {
    let here = motives.iter().filter(|motive| motive.ty() == ty);
    let mut found: Vec<_> = here.map(|motive| (Vec::new(), motive)).collect();
    if !found.is_empty() || passed.contains(ty) {
        return found;
    }
    // A type that holds none of them is not entered: structs may share parts exponentially.
    let within = calculus.types_within(ty);
    if !motives.iter().any(|motive| within.contains(motive.ty())) {
        return found;
    }
    let steps: Vec<(Step, Type)> = match (ty, calculus.constructors(ty).as_slice()) {
        (Type::List(member), _) => vec![(Step::Member, (**member).clone())],
        (_, &([ctor] | [Ctor::None, ctor])) => {
            let fields = calculus.as_written().field_types(ctor, ty).into_iter().enumerate();
            fields.map(|(index, field)| (Step::Field(ctor, index), field)).collect()
        }
        _ => Vec::new(),
    };
    passed.push(ty.clone());
    for (step, inner) in steps {
        let deeper = parts(calculus, &inner, motives, passed).into_iter();
        found.extend(deeper.map(|(path, motive)| ([vec![step], path].concat(), motive)));
    }
    passed.pop();
    found
}

fn along(builder: &mut Builder, value: Expr, path: &[Step], motive: &Motive) -> Formula {
    let calculus = builder.calculus;
    match (path, &value.ty) {
        ([Step::Member, rest @ ..], Type::List(member)) => {
            let var = builder.declare_bound(&names::of_type(calculus, member), member);
            let body = along(builder, builder.frame.var(var), rest, motive);
            Formula { span: body.span, kind: FormulaKind::Each(vec![(var, value)], Box::new(body)) }
        }
        ([Step::Field(ctor, index), rest @ ..], ty) => {
            let whole = Variable { name: names::of_type(calculus, ty), ty: ty.clone() };
            let fields = names::fields(calculus, *ctor, &whole);
            let fields: Vec<VarId> =
                fields.iter().map(|field| builder.declare_bound(&field.name, &field.ty)).collect();
            let built = construct(builder, *ctor, &fields, ty);
            let body = along(builder, builder.frame.var(fields[*index]), rest, motive);
            body.given(vec![value.equals(built)]).for_all(fields)
        }
        _ => {
            let mut values = motive.values.clone();
            values[motive.parameter.index()] = Some(value);
            let (rest, instance) = builder.bind_rest(motive.lemma, values);
            builder.statement(motive.lemma, &instance, None).for_all(rest)
        }
    }
}
