obligato::calculus! { part of root; }
