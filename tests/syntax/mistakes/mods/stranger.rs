obligato::calculus! { part of another; }
