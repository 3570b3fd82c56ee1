//! Every word of the templates is tried as a name, so that a new clash cannot go unnoticed.

use crate::common::{Project, repository};
use crate::version::Version;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// Words of Coq's grammar that the templates may lack.
const GRAMMAR: &str = "of is after before bottom top dependent eqn eval fresh into type value \
    Abbreviation Arguments Eval Inline Scope Calculus Induction";

/// The DSL has its own use for these.
const OF_THE_DSL: &str = "crate self super true false bool fresh free subst exists forall set map join seq unit \
    Some None Set Map List Nat Option Self";

/// It needs every template, and each kind of generated proof.
const CALCULUS: &str = "
    atom Name0;
    enum Colour0 { Red0, Green0 }
    enum Unit0 { Only0 }
    struct Flags0 { on: bool, only: Unit0, colour: Option<Colour0> }
    enum Term0 {
        #[variable] Var0(Name0),
        #[binds(0 in 1)] Lam0(Name0, Term0),
        Many0(List<(Term0, Option<Term0>)>),
    }
    fn put0(e: Term0, x: Name0) -> Term0 { subst(e, x, e) }
    fn both0(s: Set<Nat>, m: Map<Nat, Nat>) -> bool { s.contains(0) && m.get(0) == None }
    judgment nice0(e: Term0) {
        rule Var { nice0(Var0(x)) }
        rule Many(l: List<Term0>) { for a in l, b in l, c in l { nice0(a) }, ------- nice0(Many0([])) }
    }
    lemma finite0(f: Flags0) { f.on || !f.on }
    example derived0 { nice0(Var0(Name0(\"x\"))) }
    #[open] #[induction(nice0)] lemma on_rules0(e: Term0) { nice0(e), ------- put0(e, Name0(\"x\")) == e }
    #[open] #[induction(e)] lemma on_terms0(e: Term0) { nice0(e) }";

fn text_under(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| text_under(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

/// Those that begin with a capital, and the others.
fn words() -> (BTreeSet<String>, BTreeSet<String>) {
    let text = text_under(&repository("templates/coq")) + GRAMMAR;
    let words = text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
    let is_name = |word: &&str| {
        word.starts_with(char::is_alphabetic) && !OF_THE_DSL.split(' ').any(|it| it == *word)
    };
    words.filter(is_name).map(str::to_owned).partition(|it| it.starts_with(char::is_uppercase))
}

/// Gives `Definitions.v`.
fn compiled(version: &Version, items: &str) -> String {
    let project = Project::with("words", &format!("{CALCULUS}\n{items}"));
    project.run(&["gen"]).exits(0);
    version.make(&project.path("proofs/coq/words"));
    project.read("proofs/coq/words/Definitions.v")
}

pub fn any_may_name_a_definition(version: &Version) {
    let (capitals, others) = words();
    let function = |name: &String| format!("fn r#{name}() -> Nat {{ 0 }}\n");
    let constructors: Vec<String> = capitals.into_iter().collect();
    let items: String = others.iter().map(function).collect();
    let text = compiled(version, &format!("{items} enum Words0 {{ {} }}", constructors.join(", ")));
    // Only what would break is renamed.
    for name in ["eqb_spec_", "eqb_refl_", "of_", "is_", "eqb_sym", "set_ext", "exhaust"] {
        assert!(text.contains(&format!("Definition {name} : nat")), "no {name}");
    }
}

pub fn any_may_name_a_variable(version: &Version) {
    let (_, others) = words();
    let others: Vec<String> = others.iter().map(|it| format!("r#{it}")).collect();
    let mut items = String::new();
    for (number, names) in others.chunks(40).enumerate() {
        let (typed, listed) = (names.join(": Nat, ") + ": Nat", names.join(", "));
        let arm = |name: &String| format!("match o0 {{ Some({name}) => {name}, None => 0 }}");
        let arms: Vec<String> = names.iter().map(arm).collect();
        items += &format!(
            "fn arms{number}(o0: Option<Nat>) -> List<Nat> {{ [{}] }}
             #[open] #[brief] #[induction(b0)]
             lemma all{number}(b0: Option<Nat>, {typed}) {{ arms{number}(b0) == [{listed}] }}\n",
            arms.join(", ")
        );
    }
    let text = compiled(version, &items);
    for name in ["of_", "is_", "eqb_spec"] {
        assert!(text.contains(&format!("Some {name} =>")), "no {name}");
    }
}
