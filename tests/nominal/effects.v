From effects Require Import Alpha.

Lemma plugged x k b e : plug_k (K_Let x k b) e = Let x (plug_k k e) b.
Proof. now nominal_simpl. Qed.

Lemma desugared x a b : x # (a, Named 0 (Atom "x" 0)) -> desugar (Let x a b) = Ap (Fn x (desugar b)) (desugar a).
Proof. intros. now nominal_simpl. Qed.

Definition all_of_them := (plugged, desugared, step_rename, @step_fresh_ind, step_inversion_at_Var).
Print Assumptions all_of_them.
