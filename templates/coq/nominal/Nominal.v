(** Binders up to renaming: names, freshness, substitution, and tactics. The theory here holds of any
    type that obeys a few laws, which [Alpha.v] proves of the types of the calculus. *)

(* Rocq 9 prefers [From Stdlib], [Abbreviation] and [Create Rewrite HintDb], which Coq 8 lacks. *)
Local Set Warnings "-deprecated-from-Coq,-notation-for-abbreviation,-implicit-create-rewrite-hint-db".

From {{ library }} Require Export Prelude.
From Coq Require Import Setoid.

{% include "coq/nominal/names.v" %}

{% include "coq/nominal/actions.v" %}

{% include "coq/nominal/collections.v" %}

{% include "coq/nominal/binding.v" %}

{% include "coq/nominal/substitution.v" %}

{% include "coq/nominal/composition.v" %}

{% include "coq/nominal/operations.v" %}

{% include "coq/nominal/freshness.v" %}

{% include "coq/nominal/equivariance.v" %}

(** * The proofs in [Alpha.v]

    That file prints, from the structure of the calculus, which of these steps to take. *)

Module Script.
  Import Commute Carry Equivariance.

{% include "coq/nominal/scripts.v" %}

{% include "coq/nominal/principles.v" %}
End Script.

{% include "coq/nominal/tactics.v" %}
{%- if features.updates %}

Lemma rename_list_update {A} `{Action A} f (a : A) l : forall i, rename f (list_update i a l) = list_update i (rename f a) (rename f l).
Proof. induction l as [| b l IH]; intros [| i]; try reflexivity. exact (f_equal (cons _) (IH i)). Qed.
#[export] Hint Extern 0 (Entry Renames (@list_update)) => exact (entry _ _ (@rename_list_update)) : typeclass_instances.
{%- endif %}
{%- if features.measures %}

Ltac Descent.by_own_measure ::= Measure.decreases.
{%- endif %}
{%- if features.predicates %}

Lemma carries_each d (P Q P' Q' : Prop) : (P <-> Q) -> (P' <-> Q') -> Carry.carries d Q Q' -> Carry.carries d P P'.
Proof. destruct d; simpl; tauto. Qed.

Ltac Equivariance.carry_more f ::=
  lazymatch goal with
  | |- Carry.carries _ (Each.all _ _) _ => eapply carries_each; [apply Each.all_Forall .. |]
  | |- Carry.carries _ (Each.all2 _ _ _) _ => eapply carries_each; [apply Each.all2_Forall2 .. |]
  end;
  Equivariance.carry f.
{%- endif %}
