//! The bugs of Redex's benchmark, as edits to the models beside this file.

/// One seeded bug. In each model, the lemma `sound` is then false.
pub struct Bug {
    /// The model's name in Redex's benchmark.
    pub model: &'static str,
    pub number: u32,
    pub fault: &'static str,
    correct: &'static str,
    faulty: &'static str,
}

pub const STLC: &str = include_str!("stlc.rs");
pub const LIST_MACHINE: &str = include_str!("list_machine.rs");

impl Bug {
    /// The text of the model with the bug in it.
    pub fn source(&self) -> String {
        let model = if self.model == "stlc" { STLC } else { LIST_MACHINE };
        assert_eq!(model.matches(self.correct).count(), 1, "{}", self.correct);
        model.replace(self.correct, self.faulty)
    }
}

const fn bug(model: &'static str, number: u32, [fault, correct, faulty]: [&'static str; 3]) -> Bug {
    Bug { model, number, fault, correct, faulty }
}

#[rustfmt::skip]
pub const BUGS: [Bug; 12] = [
    bug("stlc", 1, ["an argument needs the type of the result",
        "typed(env, arg) -> s", "typed(env, arg) -> t"]),
    bug("stlc", 2, ["a full `cons` is no value",
        "| App(App(Const(Cons), Value), Value)", ""]),
    bug("stlc", 3, ["an applied function's type is reversed",
        "typed(env, f) -> Arrow(s, t)", "typed(env, f) -> Arrow(t, s)"]),
    bug("stlc", 4, ["`cons` gives a number",
        "Arrow(Int, Arrow(IntList, IntList))", "Arrow(Int, Arrow(IntList, Int))"]),
    bug("stlc", 5, ["`tl` gives the head",
        "-> ctx[rest]", "-> ctx[first]"]),
    bug("stlc", 6, ["`hd` wants half a `cons`",
        "App(Const(Head), App(App(Const(Cons), first), rest))", "App(Const(Head), App(Const(Cons), first))"]),
    bug("stlc", 7, ["arguments are not evaluated",
        " | App(Value, Eval)", ""]),
    bug("stlc", 8, ["every variable is a number",
        "{ Some(t) }", "{ Some(Int) }"]),
    bug("stlc", 9, ["lookup ignores the name",
        "if x == y { Some(t) } else { lookup(outer, x) }", "Some(t)"]),
    bug("list-machine", 1, ["`cons` takes the head's type for the tail's",
        "env.lookup(v) == Some(tail)", "env.lookup(u) == Some(tail)"]),
    bug("list-machine", 2, ["an assignment may pass its variable by",
        "other != v, ", ""]),
    bug("list-machine", 3, ["`cons` leaves the store unchanged",
        "Seq(MakeCons(u, v, w), i)) -> (after, i)", "Seq(MakeCons(u, v, w), i)) -> (r, i)"]),
];
