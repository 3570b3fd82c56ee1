//! The laws of renaming and of substitution at each declared type, from which the library has the rest.

use super::constructors::sorts_in;
use super::writer::{Writer, step};
use crate::provers::coq::printer::Sort;
use crate::provers::coq::printer::nominal::library;
use crate::provers::coq::syntax::{Binder, Keyword, Operator, Signature, Tactic, Term};
use obligato_core::ir::{DataId, Type};

pub fn of_renaming(writer: &mut Writer) {
    let (calculus, names) = (writer.calculus, &writer.printer.names);
    for group in &calculus.data_groups {
        let contents = names.sorts.contents(&Type::Data(group[0]));
        if contents.is_named {
            family(writer, group, "Laws", &[], "Script.laws");
            for atom in calculus.alpha.iter().filter(|it| !contents.atoms.contains(it)) {
                family(writer, group, "Absent", &[names.sort(*atom)], "Script.absent");
            }
        }
    }
}

pub fn of_substitution(writer: &mut Writer) {
    let (calculus, printer) = (writer.calculus, writer.printer);
    let sorts = &printer.names.sorts;
    let arguments = |sort: Sort| [printer.names.sort(sort.atom), printer.data_type(sort.term)];
    let mut lawful = Vec::new();
    for &sort in &sorts.with_variables {
        let name = format!("{}'variable_laws", printer.names.constructor(sort.variable));
        let tactic = Tactic::word("split").then(Tactic::word("reflexivity"));
        writer.prove(
            Keyword::Instance,
            Signature::new(name, Vec::new(), library("Variable_laws", arguments(sort))),
            tactic,
        );
        lawful.extend(sorts_in(writer, &Type::Data(sort.term)).contains(&sort).then_some(sort));
    }
    for group in &calculus.data_groups {
        let ty = Type::Data(group[0]);
        let (own, contents) = (sorts_in(writer, &ty), sorts.contents(&ty));
        if own.len() < contents.variables.len() {
            let what = format!("the laws of substitution in `{}`", calculus[group[0]].info.name);
            writer.leave_out(&what, "a substitution could merge two keys of a map");
        }
        for sort in own {
            family(writer, group, "Subst_laws", &arguments(sort), "Script.subst_laws");
            if !contents.others.contains(&sort.atom) {
                family(writer, group, "Pure", &arguments(sort), "Script.pure");
            }
        }
    }
    for group in &calculus.data_groups {
        let own = sorts_in(writer, &Type::Data(group[0]));
        for (&first, &second) in
            lawful.iter().flat_map(|first| lawful.iter().map(move |second| (first, second)))
        {
            if own.contains(&first) || own.contains(&second) {
                family(
                    writer,
                    group,
                    "Squares",
                    &[arguments(first), arguments(second)].concat(),
                    "Script.squares",
                );
            }
        }
    }
}

/// An instance of `class` for each type of the group. `tactic` takes the class's other `arguments`.
fn family(
    writer: &mut Writer,
    group: &[DataId],
    class: &str,
    arguments: &[Term],
    tactic: &'static str,
) {
    let (printer, bound) = (writer.printer, Term::name("n'"));
    let holds =
        |id: &DataId| library(class, arguments.iter().chain([&printer.data_type(*id), &bound]));
    let for_all = |claim| Term::forall(vec![Binder::new("n'", Term::name("nat"))], claim);
    let sorts: Vec<String> = arguments.iter().step_by(2).map(|it| format!("'{it}")).collect();
    let name = |id: &DataId| {
        format!("{}'{}{}", printer.names.data(*id), class.to_lowercase(), sorts.concat())
    };
    let mut tactic = step(tactic, arguments);
    if let (Some(all), [first, _, ..]) =
        (Term::chain(Operator::And, group.iter().map(holds).collect()), group)
    {
        let together = format!("{}'together", name(first));
        writer.lemma(&together, Vec::new(), for_all(all), tactic);
        tactic = Tactic::intros(["n'"]).then(step("apply", [Term::apply(&together, [&bound])]));
    }
    for id in group {
        writer.prove(
            Keyword::Instance,
            Signature::new(name(id), Vec::new(), for_all(holds(id))),
            tactic.clone(),
        );
    }
}
