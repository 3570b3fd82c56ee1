(** * Integers *)

Module Int.
  Definition negative (n : nat) : Z := - Z.of_nat (S n).

  Definition to_code (z : Z) :=
    match z with Z0 => Leaf 0 | Zpos p => Fork (Leaf 0) (Leaf (Npos p)) | Zneg p => Fork (Leaf 1) (Leaf (Npos p)) end.

  Lemma to_code_injective z : injective_at to_code z.
  Proof. destruct z; intros [] E; simpl in E; congruence. Qed.

  (** The lemma that turns the test [P] into a proposition. *)
  Ltac meaning P :=
    lazymatch P with
    | Z.ltb ?a ?b = true => constr:(proj1 (Z.ltb_lt a b))
    | Z.ltb ?a ?b = false => constr:(proj1 (Z.ltb_ge a b))
    | Z.leb ?a ?b = true => constr:(proj1 (Z.leb_le a b))
    | Z.leb ?a ?b = false => constr:(proj1 (Z.leb_gt a b))
    end.
End Int.

#[export] Instance Z_countable : Countable Z := {| encode_injective := Int.to_code_injective |}.

(** [simpl] leaves arithmetic to [lia], which is taught division. *)
{%- for operation in ["add", "sub", "mul", "quot", "rem", "opp", "abs", "min", "max", "ltb", "leb", "of_nat", "to_nat"] %}
#[global] Arguments Z.{{ operation }} : simpl never.
{%- endfor %}
Ltac Zify.zify_post_hook ::= Z.to_euclidean_division_equations.
