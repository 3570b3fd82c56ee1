(** * Replacing a member of a list *)

Fixpoint list_update {A} (i : nat) (a : A) (l : list A) {struct l} : list A :=
  match l, i with [], _ => [] | _ :: l, 0 => a :: l | b :: l, S i => b :: list_update i a l end.

Lemma list_update_length {A} (a : A) l : forall i, length (list_update i a l) = length l.
Proof. induction l; intros []; simpl; auto. Qed.

Lemma list_update_same {A} (a : A) l : forall i, i < length l -> nth_error (list_update i a l) i = Some a.
Proof. induction l; intros [] inside; simpl in *; try easy. now apply IHl, Nat.succ_lt_mono. Qed.

Lemma list_update_other {A} (a : A) l : forall i j, i <> j -> nth_error (list_update i a l) j = nth_error l j.
Proof. induction l; intros [] [] different; simpl; auto; easy. Qed.
