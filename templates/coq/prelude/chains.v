(** * Chains of equalities *)

Definition equivalent {A} (below : A -> A -> bool) (a b : A) := below a b = true /\ below b a = true.

Section Equivalence.
  Context {A} {below : A -> A -> bool}.
  Hypothesis trans : forall a b c, below a b = true -> below b c = true -> below a c = true.

  Lemma equivalent_via b {a c} : equivalent below a b -> equivalent below b c -> equivalent below a c.
  Proof. intros [] []. split; eauto. Qed.

  Context {join : A -> A -> A}.
  Hypothesis lub : forall a b c, below a (join a b) = true /\ below b (join a b) = true /\
    (below a c = true -> below b c = true -> below (join a b) c = true).

  Lemma join_keeps_left a b c : below a b = true -> below (join a c) (join b c) = true.
  Proof. intros. destruct (lub b c a) as (? & ? & _). apply (lub a c (join b c)); eauto. Qed.

  Lemma join_keeps_right a b c : below a b = true -> below (join c a) (join c b) = true.
  Proof. intros. destruct (lub c b a) as (? & ? & _). apply (lub c a (join c b)); eauto. Qed.
End Equivalence.

Ltac equations :=
  repeat match goal with
  | H : equivalent _ _ _ |- _ => destruct H
  | H : _ /\ _ |- _ => destruct H
  | H : _ && _ = true |- _ => apply andb_prop in H
  | H : (_ == _) = true |- _ => apply (proj1 (eqb_eq _ _)) in H
  end.

(** Proves each equation of the goal by one among the hypotheses, read either way. *)
Ltac known :=
  equations;
  repeat lazymatch goal with
  | |- _ /\ _ => split
  | |- _ && _ = true => apply andb_true_intro
  | |- (_ == _) = true => apply (proj2 (eqb_eq _ _))
  end;
  first [assumption | symmetry; assumption].

Tactic Notation "by_law" constr(law) := pose proof law; known.
