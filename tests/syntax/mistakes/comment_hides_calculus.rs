obligato::calculus! { name first; }
/* to do
obligato::calculus! { name second; lemma would_go_unchecked { false } }
