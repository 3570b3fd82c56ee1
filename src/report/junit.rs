//! The report as JUnit XML: a suite for each calculus, with a test case for each obligation and
//! for each error in a scaffold.

use super::rejection::Rejected;
use super::{Checked, Entry};
use crate::error::{Error, Result};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use std::time::Duration;

pub fn report(checked: &[Checked<'_>]) -> Result<String> {
    let mut report = Report::new("obligato");
    for checked in checked {
        let name = &checked.calculus.info.name;
        let mut suite = TestSuite::new(name);
        suite.add_test_cases(checked.entries().map(obligation));
        suite.add_test_cases(checked.rejections().map(rejection));
        suite.test_cases.iter_mut().for_each(|case| _ = case.set_classname(name));
        // Some readers take a missing time for "not a number".
        suite.set_time(suite.test_cases.iter().filter_map(|it| it.time).sum());
        if !suite.test_cases.is_empty() {
            report.add_test_suite(suite);
        }
    }
    report.set_time(report.test_suites.iter().filter_map(|it| it.time).sum());
    report.to_string().map_err(|cause| Error::internal(cause.to_string()))
}

fn obligation(entry: Entry<'_>) -> TestCase {
    let verdict = entry.verdict;
    let mut status = TestCaseStatus::success();
    if !entry.is_ok() {
        status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        status.set_type(verdict.status.to_string()).set_message(entry.shortfall());
        status.set_description(entry.explanation().join("\n"));
    }
    let mut case = placed(TestCase::new(entry.id(), status), entry.file(), entry.line());
    case.set_time(entry.ledger.times.get(&entry.id).copied().unwrap_or_default());
    if !entry.ledger.provers.is_empty() {
        let provers: Vec<&str> = verdict.checked_by().map(|it| it.id).collect();
        case.add_property(("checked_by", provers.join(",").as_str()));
    }
    let heading = match &entry.provenance()[..] {
        [] => verdict.status.to_string(),
        remarks => format!("{} ({})", verdict.status, remarks.join(", ")),
    };
    let note = Vec::from_iter(verdict.renaming_note());
    let told = [vec![heading], note, entry.coverage(), entry.assumptions(), entry.objections()];
    case.set_system_out(told.concat().join("\n"));
    case
}

fn rejection(error: Rejected<'_>) -> TestCase {
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Failure);
    status.set_type("rejected").set_message(error.title()).set_description(error.message());
    let mut case = placed(TestCase::new(error.place(), status), error.file(), error.rejection.line);
    case.set_time(Duration::ZERO);
    case
}

fn placed(mut case: TestCase, file: String, line: usize) -> TestCase {
    case.extra.insert("file".into(), file.into());
    case.extra.insert("line".into(), line.to_string().into());
    case
}
