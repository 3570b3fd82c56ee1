//! The library.

use crate::common::{Project, repository};
use obligato::{Calculus, Status};

obligato::calculus! {
    name lawless;

    algebra Loop {
        elements Up, Down;
        order Up < Down < Up;
    }
}

#[test]
#[should_panic = "`lawless::Loop::order_antisym` is refuted"]
fn a_broken_law_fails_the_test_that_asserts_it() {
    lawless::assert_laws();
}

#[test]
fn a_file_is_loaded_and_checked() {
    let calculi = Calculus::load(repository("examples/published.rs")).unwrap();
    assert_eq!(Vec::from_iter(calculi.iter().map(Calculus::name)), ["published"]);
    let report = calculi[0].check().unwrap();
    assert!(report.is_ok());
    let refuted = report.obligations().iter().find(|it| it.status == Status::Refuted).unwrap();
    assert_eq!(refuted.id, "published::MoverLogic::star_unit");
    assert_eq!(refuted.counterexample, [("a".to_owned(), "Y".to_owned())]);
    assert!(report.to_string().ends_with("2 refuted. All as wanted.\n"));
}

#[test]
fn a_mistake_is_an_error_with_its_place() {
    let project = Project::with("typo", "lemma l(n: Natt) { true }");
    let error = Calculus::load(project.path("typo.rs")).unwrap_err().to_string();
    assert!(error.contains("typo.rs:3:12"), "{error}");
}
