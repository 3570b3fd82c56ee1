//! `obligato gen` beside Ott, on one calculus written for both, at growing numbers of rules.
#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run should stop")]

mod common;

use common::{heading, measure, median, megabytes, obligato, peer, row, seconds};
use std::fs;
use std::process::Command;

/// Each binary operator has a typing rule and three reduction rules; numbers have one rule.
const OPERATORS: [usize; 3] = [25, 250, 2500];
/// Past this, Ott takes minutes.
const MOST_FOR_OTT: usize = 250;
const RUNS: usize = 3;

fn main() {
    let ott = peer("ott", "ott-tools");
    heading(&["Rules", "`gen`", "CPU", "Memory", "Ott", "CPU", "Memory", "Ott / `gen`"]);
    for operators in OPERATORS {
        let in_fresh_folder = |name: &str, text: String| {
            let folder = tempfile::tempdir().unwrap();
            fs::write(folder.path().join(name), text).unwrap();
            folder
        };
        let last_rule = format!("Fold{}", operators - 1);
        let ours = median(RUNS, || {
            let folder = in_fresh_folder("wide.rs", calculus(operators));
            let run = measure(&mut obligato(folder.path(), &["gen", "wide.rs"]), &[0]);
            let files = fs::read_dir(folder.path().join("proofs/coq/wide")).unwrap();
            let mut texts = files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap());
            assert!(texts.any(|text| text.contains(&last_rule)));
            run
        });
        let theirs = ott.as_ref().filter(|_| operators <= MOST_FOR_OTT).map(|ott| {
            median(RUNS, || {
                let folder = in_fresh_folder("wide.ott", ott_source(operators));
                let args = ["-i", "wide.ott", "-o", "wide.v"];
                let run = measure(Command::new(ott).args(args).current_dir(&folder), &[0]);
                assert!(run.stdout.contains(&format!("{} good    0 bad", 4 * operators + 1)));
                run
            })
        });
        let mut cells = vec![(4 * operators + 1).to_string()];
        for run in [Some(&ours), theirs.as_ref()].into_iter().flatten() {
            cells.extend([seconds(run.wall), seconds(run.cpu), megabytes(run.peak)]);
        }
        cells.extend(theirs.map(|theirs| format!("{:.1}", theirs.wall / ours.wall)));
        row(&cells);
    }
}

fn each(operators: usize, template: &str) -> String {
    (0..operators).map(|index| template.replace('#', &index.to_string())).collect()
}

fn calculus(operators: usize) -> String {
    let constructors = each(operators, "Op#(Term, Term),\n");
    let typing =
        each(operators, "rule Op# { typed(a) -> t, typed(b) -> t, --- typed(Op#(a, b)) -> t }\n");
    let reduction = each(
        operators,
        "rule Left# { step(a) -> c, --- step(Op#(a, b)) -> Op#(c, b) }
         rule Right# { step(b) -> c, --- step(Op#(Lit(n), b)) -> Op#(Lit(n), c) }
         rule Fold# { step(Op#(Lit(m), Lit(n))) -> Lit(m) }\n",
    );
    format!(
        "obligato::calculus! {{
            name wide;
            enum Type {{ Num, Arrow(Type, Type) }}
            enum Term {{ Lit(Nat), {constructors} }}
            judgment typed(e: Term) -> (t: Type) {{
                rule Lit {{ typed(Lit(n)) -> Num }}
                {typing}
            }}
            judgment step(e: Term) -> (next: Term) {{ {reduction} }}
        }}"
    )
}

fn ott_source(operators: usize) -> String {
    let constructors = each(operators, "  | op#x ( e1 , e2 ) :: :: Op#\n");
    let typing = each(operators, "e1 : t\ne2 : t\n---- :: Op#\nop#x(e1, e2) : t\n\n");
    let reduction = each(
        operators,
        "e1 --> e3\n---- :: Left#\nop#x(e1, e2) --> op#x(e3, e2)\n\n\
         e2 --> e3\n---- :: Right#\nop#x(n, e2) --> op#x(n, e3)\n\n\
         ---- :: Fold#\nop#x(m, n) --> m\n\n",
    );
    format!(
        "metavar n, m ::= {{{{ coq nat }}}}\n\
         grammar\n\
         t :: 't_' ::=\n  | num :: :: Num\n  | t1 -> t2 :: :: Arrow\n\
         e :: 'e_' ::=\n  | n :: :: Lit\n{constructors}\n\
         defns\nJ :: '' ::=\n\n\
         defn\ne : t :: :: typed :: 'typed_' by\n\n---- :: Lit\nn : num\n\n{typing}\
         defn\ne1 --> e2 :: :: step :: 'step_' by\n\n{reduction}"
    )
}
