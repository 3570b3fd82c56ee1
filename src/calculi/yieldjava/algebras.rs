obligato::calculus! {
    //! The finite effects (§4.1 to §4.3).
    part of yieldjava;

    /// How code commutes with other threads. It is functional (`F`), a yield (`Y`), a both-mover
    /// (`M`), a right mover (`R`), a left mover (`L`) or no mover (`N`). A composition is undefined
    /// where the code between two yields would not be one transaction.
    algebra Mover {
        elements F, Y, M, R, L, N;
        order F < M < R < N, Y < M < L < N;
        unit F;
        seq {
               F  Y  M  R  L  N;
            F: F  Y  M  R  L  N;
            Y: Y  Y  Y  Y  L  L;
            M: M  Y  M  R  L  N;
            R: R  R  R  R  N  N;
            L: L  Y  L  -  L  -;
            N: N  R  N  -  N  -;
        }
        star { F: F, Y: M, M: M, R: R, L: L, N: - }
    }

    /// The paper's atomicity effects: code never yields (`A`, atomic) or may yield (`C`, compound).
    algebra Yielding {
        elements A, C;
        order A < C;
        unit A;
        seq {
               A  C;
            A: A  C;
            C: C  C;
        }
        star { A: A, C: C }
    }

    /// Both at once. Atomic code holds no yield, and code that yields is not functional.
    algebra Combined = (Yielding, Mover) without (A, Y), (C, F);

    /// The step of Lemma 10: a loop runs no times, or once and then as a loop again.
    lemma star_unfold(k: Combined) {
        star(k) == join((A, F), seq(k, star(k)))
    }
}
