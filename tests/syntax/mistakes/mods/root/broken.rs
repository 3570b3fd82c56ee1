obligato::calculus! { part of root; atom; }
