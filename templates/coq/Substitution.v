(** Substitution leaves a term as it is, bound names included, unless it has something else to put
    for a free variable. *)

From {{ library }} Require Import Prelude.

{% include "coq/binders.v" %}

From {{ library }} Require Export Definitions.

{% include "coq/attempt.v" %}
{%- if is_abstract %}

Section Calculus.
Context {the_sorts : Sorts} {the_operations : Operations}.
{%- endif %}
{%- for kind in kinds %}

{{ kind.by_size }}
Proof.
  attempt "{{ kind.subst }}_untouched" (Binders.by_size {{ kind.variable }} {{ kind.free }} ltac:(cbn [{{ kind.functions.join(" ") }}] in * )).
Qed.

Theorem {{ kind.subst }}_untouched e' sigma' :
  (forall x' t', In x' ({{ kind.free }} e') -> list_lookup x' sigma' = Some t' -> t' = {{ kind.variable }} x') ->
  {{ kind.subst }} e' sigma' = e'.
Proof. exact (proj1 ({{ kind.subst }}_by_size _) e' (le_n _) sigma'). Qed.

Corollary {{ kind.subst }}_nil e' : {{ kind.subst }} e' [] = e'.
Proof. apply {{ kind.subst }}_untouched. discriminate. Qed.

Corollary {{ kind.subst }}_closed e' sigma' : {{ kind.free }} e' = [] -> {{ kind.subst }} e' sigma' = e'.
Proof. intros E'. apply {{ kind.subst }}_untouched. rewrite E'. contradiction. Qed.

Corollary {{ kind.subst }}_not_free e' x' v' : ~ In x' ({{ kind.free }} e') -> {{ kind.subst }} e' [(x', v')] = e'.
Proof. intros H'. apply {{ kind.subst }}_untouched. intros y' t'. simpl. destruct (eqb_spec y' x'); congruence. Qed.

Corollary {{ kind.subst }}_same e' x' : {{ kind.subst }} e' [(x', {{ kind.variable }} x')] = e'.
Proof. apply {{ kind.subst }}_untouched. intros y' t'. simpl. destruct (eqb_spec y' x'); congruence. Qed.

Corollary {{ kind.subst }}_hit x' v' sigma' : {{ kind.subst }} ({{ kind.variable }} x') ((x', v') :: sigma') = v'.
Proof. simpl. now rewrite eqb_refl. Qed.
{%- endfor %}
{%- if is_abstract %}

End Calculus.
{%- endif %}
