(** [obligato] follows the proofs that an SMT solver finds. It simplifies, splits on conditions, and
    instantiates quantified hypotheses where their terms occur. It ends each branch by congruence,
    arithmetic, a decision about sets, or trying every value of a finite type. *)

From {{ library }} Require Export Prelude.
From Ltac2 Require Ltac2.

Module Prover.

(** Hypotheses are wrapped, so that each is seen only by the tactic that it is for. *)
Variant Quantified (P : Prop) : Prop := quantified (proof : P).
Variant Clause (P Q : Prop) : Prop := clause (proof : P -> Q).
(** The terms in [P] give instances, though [P] is no longer there in that form. *)
Variant Seen (P : Prop) : Prop := seen.
(** This instance has been added, or this derivation taken apart. *)
Variant Used (P : Prop) : Prop := used.
Variant Suggested {A} (a : A) : Prop := suggested.

{% include "coq/automation/instances.v" %}

{% include "coq/automation/theories.v" %}

{% include "coq/automation/search.v" %}

End Prover.

(** Offers a value as a witness, and as an instance of what is quantified. *)
Ltac suggest value := pose proof (Prover.suggested value).

Ltac obligato := Prover.start 3.

(** Refutes a derivation among few values by trying each rule. *)
Ltac by_inversion := Prover.start 8.

(** Applies a rule at given values, whose conclusion need only compute to the goal. *)
Tactic Notation "by_rule" constr(rule) := Prover.apply_rule rule.

Module Negation.
  Lemma vacuously (P Q : Prop) : ~ P -> P -> Q.
  Proof. tauto. Qed.

  Lemma doubly (P : Prop) : P -> ~ ~ P.
  Proof. tauto. Qed.

  Lemma not_implied (P Q : Prop) : P -> ~ Q -> ~ (P -> Q).
  Proof. tauto. Qed.

  Lemma not_first (P Q : Prop) : ~ P -> ~ (P /\ Q).
  Proof. tauto. Qed.

  Lemma not_second (P Q : Prop) : ~ Q -> ~ (P /\ Q).
  Proof. tauto. Qed.

  Lemma neither (P Q : Prop) : ~ P -> ~ Q -> ~ (P \/ Q).
  Proof. tauto. Qed.
End Negation.
