//! Every term is a written constructor whose bound names avoid a given value; and induction in that form.

use super::constructors::Form;
use super::shapes::bound;
use super::writer::{AVOIDED, Claim, Writer, step};
use crate::provers::common::induction::Nesting;
use crate::provers::coq::printer::data::Lifting;
use crate::provers::coq::printer::formula::motive;
use crate::provers::coq::printer::nominal::{library, tuple};
use crate::provers::coq::syntax::{Binder, Intro, Operator, Sentence, Signature, Tactic, Term};
use obligato_core::ir::{Body, Calculus, Ctor, DataId, Nominal, Type, VarId};

const VALUE: &str = "a'";

/// How many hypotheses on fresh names the case of `ctor` has, after its fields.
pub fn convention_count(calculus: &Calculus, ctor: Ctor) -> usize {
    calculus.alpha_binders(ctor).count()
}

fn written_forms<'a>(writer: &Writer<'a>, id: DataId) -> Vec<Form<'a>> {
    let written = |form: Form<'a>| match writer.printer.names.sorts.construct(form.ctor) {
        Some(function) => Form::written(writer, function, form.ctor),
        None => form,
    };
    Form::nameless(writer, id).into_iter().map(written).collect()
}

/// For each binder: its names avoid `c'`, the fields outside its scope, and the earlier names.
fn conventions(writer: &Writer, form: &Form) -> Vec<Term> {
    let (calculus, fields, mut earlier) = (writer.calculus, form.variables(), Vec::new());
    let convention = |binder: &obligato_core::ir::Binder| {
        let is_outside = |at: &usize| {
            !binder.scope.contains(at)
                && !calculus.is_binding_field(form.ctor, *at)
                && writer.is_named(form.fields[*at].1)
        };
        let outside = (0..fields.len()).filter(is_outside).map(|at| fields[at].clone());
        let avoided = tuple(
            [Term::name(AVOIDED)].into_iter().chain(outside).chain(earlier.clone()).collect(),
        );
        let (names, ty) = (fields[binder.field].clone(), form.fields[binder.field].1);
        let names = bound(writer, ty, binder.atom, names);
        earlier.push(names.clone());
        match ty {
            Type::Atom(_) => names.infix(Operator::Fresh, avoided),
            _ => writer.printer.names.nominal("all_fresh", [names, avoided]),
        }
    };
    calculus.alpha_binders(form.ctor).map(convention).collect()
}

pub fn all(writer: &mut Writer) {
    let calculus = writer.calculus;
    let binds = |id: &DataId| {
        calculus.constructors(&Type::Data(*id)).into_iter().any(|it| calculus.binds_alpha(it))
    };
    for group in calculus.as_written().data_groups.iter().filter(|it| it.iter().any(binds)) {
        group.iter().for_each(|id| cases(writer, *id));
        induction(writer, group);
    }
}

fn cases(writer: &mut Writer, id: DataId) {
    let (printer, avoided) = (writer.printer, Term::name(AVOIDED));
    let (name, ty) = (printer.names.data(id), printer.data_type(id));
    let family = writer.beside(name, "cases");
    let (mut constructors, mut patterns, mut tactics) = (Vec::new(), Vec::new(), Vec::new());
    for (form, nameless) in written_forms(writer, id).iter().zip(Form::nameless(writer, id)) {
        let case = format!("{family}'{}", form.name);
        let claim = Term::arrow(
            conventions(writer, form),
            Term::apply(&family, [avoided.clone(), form.term()]),
        );
        let fields: Vec<Term> =
            (0..nameless.fields.len()).map(|at| Term::name(format!("y'{at}"))).collect();
        patterns.push(Intro::names(fields.iter().map(Term::to_string)));
        tactics.push(match writer.calculus.binds_alpha(form.ctor) {
            true => opened(writer, form, Term::apply(&case, [&avoided]), &fields),
            false => Tactic::exact(Term::apply(&case, [&avoided].into_iter().chain(&fields))),
        });
        constructors.push(Signature::new(case, form.binders(writer), claim));
    }
    let signature = Signature::new(
        &family,
        writer.avoided(),
        Term::arrow(vec![ty.clone()], Term::name("Prop")),
    );
    writer.push(Sentence::Inductive(vec![(signature, constructors.into_iter().collect())]));
    let binders = [writer.avoided(), vec![Binder::new(VALUE, ty)]].concat();
    let tactic = Tactic::destruct(Term::name(VALUE), Intro::Cases(patterns)).branching(tactics);
    writer.lemma(
        &writer.beside(name, "fresh_cases"),
        binders,
        Term::apply(&family, [avoided, Term::name(VALUE)]),
        tactic,
    );
}

/// Picks names for the binders of a nameless constructor, and applies `case` to its opened `fields`.
fn opened(writer: &Writer, form: &Form, case: Term, fields: &[Term]) -> Tactic {
    let (calculus, printer) = (writer.calculus, writer.printer);
    let mut avoided =
        vec![Term::name(AVOIDED), Term::apply(printer.names.constructor(form.ctor), fields)];
    let (mut arguments, mut steps) = (fields.to_vec(), Vec::new());
    for ((binder, width), at) in
        calculus.alpha_binders(form.ctor).zip(printer.widths(form.ctor, fields)).zip(0..)
    {
        let (names, sort) = (Term::name(format!("x'{at}")), printer.names.sort(binder.atom));
        steps.push(match form.fields[binder.field].1 {
            Type::Atom(_) => step("Script.pick", [names.clone(), sort, tuple(avoided.clone())]),
            _ => step("Script.pick_all", [names.clone(), sort, width, tuple(avoided.clone())]),
        });
        avoided.push(names.clone());
        arguments.push(names);
    }
    let mut written = Vec::new();
    if let Some(function) =
        calculus.nominal_function(Nominal::Unbind(form.ctor)).map(|id| &calculus[id])
        && let Body::Expr(body) = &function.body
    {
        let mut scope = printer.scope(&function.variables);
        arguments.into_iter().zip(0..).for_each(|(it, at)| scope.set(VarId(at), it));
        let parts = if form.fields.len() == 1 { vec![body] } else { body.children() };
        written.extend(parts.into_iter().map(|it| scope.expr(it)));
    }
    let count = convention_count(calculus, form.ctor);
    let case = case.applied_to(written).applied_to(vec![Term::hole(); count]);
    let same = step("unfold", [Term::name(form.name)]).then(Tactic::word("Script.written"));
    let goals = vec![Tactic::word("Script.convention"); count].into_iter().chain([same]).collect();
    steps.push(
        Tactic::refine(Term::apply("Script.at_equal", [case, Term::hole()])).branching(goals),
    );
    Tactic::Sequence(steps)
}

fn induction(writer: &mut Writer, group: &[DataId]) {
    let (printer, avoided, value) = (writer.printer, Term::name(AVOIDED), Term::name(VALUE));
    let direct = |id| motive(printer.names.data(id));
    let absent = Term::fun(vec![Binder::untyped("_")], Term::name("True"));
    let lifting = Lifting {
        list: "Forall",
        option: "Prelude.if_some",
        pair: "Prelude.both_parts",
        absent,
        direct: &direct,
    };
    let predicate = |id: &DataId| {
        Binder::new(direct(*id), Term::arrow(vec![printer.data_type(*id)], Term::name("Prop")))
    };
    let mut binders: Vec<Binder> =
        writer.avoided().into_iter().chain(group.iter().map(predicate)).collect();
    let (mut claims, mut tactics) = (Vec::new(), Vec::new());
    for (&id, number) in group.iter().zip(0..) {
        let (mut patterns, mut branches) = (Vec::new(), Vec::new());
        for form in written_forms(writer, id) {
            let (name, conventions) = (format!("case'{}", form.name), conventions(writer, &form));
            let nested = form
                .fields
                .iter()
                .map(|(field, ty)| (field, Nesting::of(ty, group)))
                .filter(|(_, it)| it.is_present());
            let parts: Vec<Term> = nested
                .map(|(field, it)| lifting.through(&it).applied_to([Term::name(field)]))
                .collect();
            let given: Vec<String> =
                (0..form.fields.len() + conventions.len()).map(|at| format!("y'{at}")).collect();
            let case = Term::apply(
                &name,
                given.iter().map(Term::name).chain(parts.iter().map(|_| Term::hole())),
            );
            branches.push(Tactic::refine(case).then(Tactic::word("Script.each_part")));
            patterns.push(Intro::names(given));
            let claim =
                Term::arrow([conventions, parts].concat(), Term::apply(&direct(id), [form.term()]));
            binders.push(Binder::new(name, Term::forall(form.binders(writer), claim)));
        }
        let cases =
            Term::apply(&writer.beside(printer.names.data(id), "fresh_cases"), [&avoided, &value]);
        tactics.push(Tactic::destruct(cases, Intro::Cases(patterns)).branching(branches));
        let (measure, statement) =
            (Term::list(vec![library("nodes", [&value])]), Term::apply(&direct(id), [&value]));
        claims.push(Claim {
            topic: "Inducts",
            head: Term::number(number),
            binders: vec![Binder::new(VALUE, printer.data_type(id))],
            measure,
            statement,
        });
    }
    let names: Vec<String> =
        group.iter().map(|id| writer.beside(printer.names.data(*id), "fresh_ind")).collect();
    writer.together_given(&names, &binders, claims, tactics);
    for (id, name) in group.iter().zip(&names) {
        writer.enter_avoiding("Inducts", printer.names.data(*id), name);
    }
}
