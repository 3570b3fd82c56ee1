obligato::calculus! { name root; }
