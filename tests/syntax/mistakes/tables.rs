obligato::calculus! {
    name tables;

    algebra Cost {
        elements A, C;
        unit A;
        unit C;
        seq {
               A  C;
            A: A  C
            C: C, C;
        }
        stra { A: A, C: C }
    }
}
