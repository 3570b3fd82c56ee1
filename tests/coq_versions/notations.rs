//! What Coq prints with a notation, it parses back to the same term.
//!
//! The notations are declared over one type, so that each can stand in every slot of every other.

use crate::common::{Project, repository};
use crate::version::Version;
use std::fmt::Write;
use std::fs;

const HEADER: &str = r#"Local Set Warnings "-deprecated-from-Coq".
From Coq Require Import Bool NArith List. Import ListNotations.
Set Printing Width 100000. Set Printing Depth 1000.
Definition T' := list nat. Parameters (a' b' : T') (g' : T' -> T').
"#;

/// The notations of a `Definitions.v`.
struct Notations {
    /// With a parameter for each thing that they stand for.
    declarations: String,
    /// Those things, with their arities.
    heads: Vec<(String, usize)>,
}

impl Notations {
    fn of(definitions: &str) -> Notations {
        let (mut declarations, mut heads) = (HEADER.to_owned(), Vec::new());
        for line in definitions.lines().skip_while(|it| *it != "(** * Notations *)") {
            if line.starts_with("Notation \"") {
                let meaning = line.split("\" := ").nth(1).unwrap().trim_start_matches('(');
                let words = meaning.split([')', '(']).next().unwrap().split_whitespace();
                let words: Vec<&str> = words.collect();
                let (name, arity) = (words[0].to_owned(), words.len() - 1);
                if !heads.contains(&(name.clone(), arity)) {
                    let ty = "T' -> ".repeat(arity);
                    writeln!(declarations, "Parameter {name} : {ty}T'.").unwrap();
                    heads.push((name, arity));
                }
            } else if !line.starts_with("Local Set Warnings") {
                continue;
            }
            writeln!(declarations, "{line}").unwrap();
        }
        Notations { declarations, heads }
    }

    /// Each notation around each other and around Coq's own, and inside Coq's own.
    fn terms(&self) -> Vec<String> {
        let apply = |(name, arity): &(String, usize), argument: &str| {
            format!("{name}{}", format!(" ({argument})").repeat(*arity))
        };
        let simple: Vec<String> = self.heads.iter().map(|it| apply(it, "a'")).collect();
        let of_coq =
            ["b'", "g' b'", "[]", "[0; 1]", "0 :: b'", "a' ++ b'", "if true then a' else b'"];
        let arguments = || simple.iter().map(String::as_str).chain(of_coq);
        let mut terms = Vec::new();
        for (head, it) in self.heads.iter().zip(&simple) {
            terms.extend(arguments().map(|argument| apply(head, argument)));
            terms.push(format!("({it}, [{it}; {it}], g' ({it}), ({it}) :: [], ({it}) ++ ({it}))"));
            terms.push(format!("({it}) = ({it}) -> ({it}) = ({it}) /\\ ({it}) <> b'"));
        }
        terms
    }

    /// Gives what Coq printed.
    fn round_trip(&self, version: &Version) -> String {
        let terms = self.terms();
        let print = |term: &String| format!("let t := constr:({term}) in idtac t.\n");
        let printed = self.run(version, terms.iter().map(print));
        assert_eq!(printed.lines().count(), terms.len());
        let words = || printed.split([' ', '\n', '(', ')']);
        let bare = self.heads.iter().find(|(name, _)| words().any(|word| word == name));
        assert_eq!(bare, None, "printed with no notation");
        self.assert_same(version, printed.lines().zip(terms.iter().map(String::as_str)));
        printed
    }

    fn assert_same<'a>(&self, version: &Version, pairs: impl Iterator<Item = (&'a str, &'a str)>) {
        self.run(version, pairs.map(|(text, term)| format!("constr_eq ({text}) ({term}).\n")));
    }

    fn run(&self, version: &Version, tactics: impl Iterator<Item = String>) -> String {
        let tactics: String = tactics.collect();
        version.compile(&format!("{}Goal True.\n{tactics}Abort.\n", self.declarations))
    }
}

pub fn bundled_ones_parse_back(version: &Version) {
    let mut count = 0;
    for folder in fs::read_dir(repository("proofs/coq")).unwrap() {
        let definitions = fs::read_to_string(folder.unwrap().path().join("Definitions.v")).unwrap();
        let notations = Notations::of(&definitions);
        notations.round_trip(version);
        count += notations.heads.len();
    }
    assert!(count >= 197, "only {count} notations");
}

pub fn conflicting_ones_parse_back(version: &Version) {
    let items = r#"
        enum T {
            #[show("∅")] Empty,
            #[show("{0}; {1}", right = 10)] Seq(T, T),
            #[show("{0} → {1}", right = 20)] Arrow(T, T),
            #[show("{0} →[{1}] {2}", right = 20)] Marked(T, T, T),
            #[show("if {0} then {1}", right = 5)] When(T, T),
            #[show("if {0} then {1} else {2}", right = 5)] If(T, T, T),
            #[show("new {0}", right = 30)] New(T),
            #[show("new {0}({1})")] Make(T, T),
            #[show("{0}.{1}({2})", left = 90)] Call(T, T, T),
            #[show("{0}.{1}", left = 90)] Field(T, T),
            #[show("⟨{0}⟩")] Box(T),
            #[show("⟨{0}, {1}⟩")] Pair(T, T),
            #[show("{0}⟨{1}⟩", left = 80)] Instance(T, T),
            #[show("case {0} of {1} → {2}", right = 5)] Case(T, T, T),
            #[show("{0}[{1} / {2}]", left = 90)] Subst(T, T, T),
            #[show("{0} ⊕ {1} :: {2}", prec = 15)] Push(T, T, T),
            #[show("{0}, {1}")] Both(T, T),
            #[show("{0}, {1} = {2}")] Bind(T, T, T),
            #[show("{0} ⇒[{1}] {2}", right = 20)] Does(T, T, T),
            #[show("{0}*", left = 95)] Star(T),
        }
        #[show("{a} ⊢ {b}")] judgment fine(a: T, b: T) { rule Any { fine(a, b) } }
        #[show("{a} ⊢ {b} : {c}")] judgment typed(a: T, b: T, c: T) { rule Any { typed(a, b, c) } }
        #[show("{a} ⊢ ∅ ⊣ {b}")] judgment idle(a: T, b: T) { rule Any { idle(a, b) } }
        #[show("{a}; {b} ⊢ {c}")] judgment under(a: T, b: T, c: T) { rule Any { under(a, b, c) } }
        #[show("{a} → {b} ⊣")] judgment ends(a: T, b: T) { rule Any { ends(a, b) } }
        #[show("{a} ⇒ {b}")] judgment steps(a: T, b: T) { rule Any { steps(a, b) } }
        #[show("⊨ {a}")] judgment valid(a: T) { rule Any { valid(a) } }"#;
    let project = Project::with("shown", items);
    project.run(&["gen"]).exits(0);
    let notations = Notations::of(&project.read("proofs/coq/shown/Definitions.v"));
    assert_eq!(notations.heads.len(), 27);
    version.make(&project.path("proofs/coq/shown"));
    let printed = notations.round_trip(version);
    for plain in ["b'\\;b'", "b'⊢₂b':b'", "⟨b',b'⟩", "b'\\;₁b'⊢b'"] {
        assert!(
            printed.lines().any(|line| line.replace([' ', '(', ')'], "") == plain),
            "`{plain}` is not printed"
        );
    }
    // Goals show these with a subscript, but proofs may be written without.
    let written =
        [("a' → b'", "Arrow a' b'"), ("a' ⇒ b'", "steps a' b'"), ("a' ⊢ b'", "fine a' b'")];
    notations.assert_same(version, written.into_iter());
}
