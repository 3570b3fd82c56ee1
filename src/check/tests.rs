//! Engines that disagree, which no input should bring about.

use super::Options;
use super::provers::Readings;
use super::run::{Purpose, Run};
use crate::sources;
use crate::verdict::{Engine, Status};
use obligato_core::ir::{Calculus, LemmaId, Value};

const LEMMA: LemmaId = LemmaId(0);

fn calculus(lemma: &str) -> Calculus {
    let text = format!("obligato::calculus! {{ name test; {lemma} }}");
    sources::embedded("test.rs", &text, &[]).unwrap()
}

fn is_internal<T>(result: crate::error::Result<T>) -> bool {
    result.is_err_and(|error| error.to_string().starts_with("internal error: `test::claim`"))
}

#[test]
fn a_counterexample_that_is_none_is_an_internal_error() {
    let (calculus, options) = (calculus("lemma claim(b: bool) { b }"), Options::default());
    let run = Run::new(&calculus, &options, Purpose::Report, Readings::default());
    assert!(is_internal(run.refuted(LEMMA, Engine::Z3, vec![Value::from(true)])));
    let confirmed = run.refuted(LEMMA, Engine::Z3, vec![Value::from(false)]).unwrap();
    assert_eq!(confirmed.status, Status::Refuted);
}

#[test]
fn z3_against_evaluation_is_an_internal_error() {
    for (statement, holds) in [("b || !b", true), ("b", false)] {
        let calculus = calculus(&format!("lemma claim(b: bool) {{ {statement} }}"));
        let options = Options::default();
        let run = Run::new(&calculus, &options, Purpose::Report, Readings::default());
        assert_eq!(run.cross_check(LEMMA, holds).unwrap(), Engine::Z3);
        assert!(is_internal(run.cross_check(LEMMA, !holds)));
    }
}
