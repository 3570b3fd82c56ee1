obligato::calculus! { name same; }
