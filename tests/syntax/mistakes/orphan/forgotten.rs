obligato::calculus! { part of root; lemma would_go_unchecked { false } }
