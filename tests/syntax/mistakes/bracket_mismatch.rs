obligato::calculus! {
    name bracket;
    lemma l { f(g(0) == 0 }
}
