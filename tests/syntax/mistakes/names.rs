obligato::calculus! { atom Lock; }
obligato::calculus! { name one; name two; }
