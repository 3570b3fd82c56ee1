//! The general theory of named substitution: its statements. `templates/coq/sorts.v` proves them.
//!
//! Each group of mutually recursive substitutions gets one induction on size for each kind of claim,
//! and then a theorem for each of its types. One step of each function is a lemma to rewrite with,
//! so the proofs do not depend on how the recursion is printed.

use super::claims::{Induction, Writer};
use crate::provers::common::substitution::{Helper, Instance, Theory};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::syntax::{Keyword, Operator, Sentence, Signature, Term};
use askama::Template;
use obligato_core::ir::{FnId, Type};

#[derive(Template)]
#[template(path = "coq/theory.v", escape = "none")]
struct File<'a> {
    library: &'a str,
    is_abstract: bool,
    steps: Vec<(Sentence, String)>,
    /// Each helper of `Definitions.v`, and the function of the template that has the same body.
    helpers: Vec<(&'a str, Term)>,
    inductions: Vec<Induction>,
    corollaries: Vec<(Sentence, String)>,
}

pub fn file<'a>(printer: &'a Printer<'a>, theory: &'a Theory<'a>) -> String {
    let (unfolded, inductions, corollaries) = Default::default();
    let mut writer = Writer { printer, theory, unfolded, inductions, corollaries };
    let (idle, equations) = writer.patterns();
    for group in &theory.groups {
        writer.group(group, &idle, &equations);
        for it in group.iter().filter(|it| matches!(it.ty, Type::Data(_))) {
            writer.corollaries(it, group.iter().all(Instance::is_listed));
        }
    }
    let names = &printer.names;
    let step = |&id: &FnId| {
        let it = printer.function(id, None);
        let claim = it.applied(Term::name(it.name)).infix(Operator::Equal, it.body);
        let signature = Signature::new(format!("{}'step", it.name), it.binders, claim);
        (Sentence::Declare(Keyword::Lemma, vec![signature]), it.parameters[0].clone())
    };
    let same = |(&id, helper): (&FnId, &Helper)| {
        let (head, argument) = match *helper {
            Helper::Arriving(free) => ("Binders.arriving", Some(names.function(free))),
            Helper::Enter(variable) => ("Binders.enter", Some(names.constructor(variable))),
            Helper::Unbound => ("Binders.unbound", None),
            Helper::Choose => ("Binders.choose", None),
            Helper::RenameOne => ("Renaming.rename_one", None),
            Helper::RenameAll => ("Binders.rename_all", None),
            Helper::Bound(_) | Helper::RenamePattern(_) => return None,
        };
        Some((names.function(id), Term::apply(head, argument.map(Term::name))))
    };
    File {
        library: &names.library,
        is_abstract: printer.is_abstract(),
        steps: writer.unfolded.iter().map(step).collect(),
        helpers: theory.helpers.iter().filter_map(same).collect(),
        inductions: writer.inductions,
        corollaries: writer.corollaries,
    }
    .to_string()
}
