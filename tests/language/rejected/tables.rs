obligato::calculus! {
    name tables;

    #[refuted(seq_asoc)]
    algebra Cost {
        elements Cheap, Dear;
        order Cheap < Daer;
        seq {
                   Cheap Dear;
            Cheap: Cheap;
        }
        star { Cheap: Cheap, Cheap: Dear }
    }
    algebra Pair = (Cost, Nat);
    algebra Sizes: List<Nat> { order shorter; }
    fn shorter(a: List<Nat>) -> bool { a.is_empty() }
}
