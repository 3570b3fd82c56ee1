//! The report as JUnit XML: a suite for each calculus, a test case for each obligation.

use super::{Checked, Entry};
use crate::error::{Error, Result};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

pub fn report(checked: &[Checked<'_>]) -> Result<String> {
    let mut report = Report::new("obligato");
    for checked in checked {
        let mut suite = TestSuite::new(&checked.calculus.info.name);
        suite.add_test_cases(checked.entries().map(case));
        if !suite.test_cases.is_empty() {
            report.add_test_suite(suite);
        }
    }
    report.to_string().map_err(|cause| Error::internal(cause.to_string()))
}

fn case(entry: Entry<'_>) -> TestCase {
    let verdict = entry.verdict;
    let mut status = TestCaseStatus::success();
    if !entry.is_ok() {
        status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        status.set_type(verdict.status.to_string()).set_message(entry.shortfall());
        status.set_description(entry.explanation().join("\n"));
    }
    let mut case = TestCase::new(entry.id(), status);
    case.set_classname(&entry.calculus.info.name);
    case.extra.insert("file".into(), entry.file().into());
    case.extra.insert("line".into(), entry.line().to_string().into());
    let engine = verdict.engine.map_or(String::new(), |it| format!(" ({it})"));
    let told = [vec![format!("{}{engine}", verdict.status)], entry.coverage(), entry.assumptions()];
    case.set_system_out(told.concat().join("\n"));
    case
}
