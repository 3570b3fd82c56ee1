obligato::calculus! {
    name expressions;

    fn guard(n: Nat) -> Nat { match n { m if => 1, _ => 0 } }
    fn no_else(n: Option<Nat>) -> Nat { if let Some(m) = n { m } }
    fn undefined() -> Nat { - }
    fn huge() -> Nat { 99999999999999999999 }
    fn suffix() -> Nat { 1u32 }
    fn statement() -> Nat { 1; }
    fn escape() -> Term { "\x: num. x" }
}
