obligato::calculus! {
    name string;
    enum Type {
        #[show("num)]
        Num,
        #[show("list")]
        List,
    }
}
