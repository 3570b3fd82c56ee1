(** * [Forall] and [Forall2] by recursion

    A predicate that recurs on the members of a list uses these, since Coq sees through them. *)

Module Each.
  Section Lists.
    Context {A B : Type} (P : A -> Prop) (R : A -> B -> Prop).

    Fixpoint all l := match l with [] => True | a :: l => P a /\ all l end.

    Fixpoint all2 l m :=
      match l, m with [], [] => True | a :: l, b :: m => R a b /\ all2 l m | _, _ => False end.

    Lemma all_Forall l : all l <-> Forall P l.
    Proof. induction l as [| a l IH]; simpl; [easy | now rewrite Forall_cons_iff, IH]. Qed.

    Lemma all2_Forall2 l m : all2 l m <-> Forall2 R l m.
    Proof.
      split; [| now induction 1].
      revert m. induction l; intros [] holds; try easy. constructor; firstorder.
    Qed.
  End Lists.
End Each.
