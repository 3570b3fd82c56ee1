// obligato::calculus! { name commented; }
const TEXT: &str = "obligato::calculus! { name quoted; }";
