obligato::calculus! {
    name root;
    mod absent;
    mod stranger;
    mod twice;
    mod twice;
    mod broken;
}
