From patterns Require Import Alpha.

Lemma beneath p a b x (v : Term) : Forall (fun y => y # [(x, v)]) (bound_names_pattern p) ->
  subst (Let p a b) [(x, v)] = Let p (subst a [(x, v)]) (subst b [(x, v)]).
Proof. apply Let_subst_Name. Qed.

Lemma unchanged (e : Term) (x : Name) : lets e = lets e + 0.
Proof. nominal_induction e x; lia. Qed.

Lemma counted p a b : lets (Let p a b) > lets b.
Proof. nominal_simpl. lia. Qed.

Lemma recursive x e (v : Term) : subst (Rec [(x, Var x)] e) [(x, v)] = Rec [(x, Var x)] e.
Proof. apply subst_fresh, Rec_fresh. simpl. freshness. Qed.

Definition all_of_them := (beneath, unchanged, counted, recursive, @typed_fresh_ind, @typed_inversion).
Print Assumptions all_of_them.
