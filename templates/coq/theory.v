(** What holds of substitution for each sort of variable: when it leaves a term as it is, that only
    the entries for free variables count, and which variables are free in the result. *)

From {{ library }} Require Import Prelude.

{% include "coq/binders.v" %}

{% include "coq/sorts.v" %}

From {{ library }} Require Export Definitions.

{% include "coq/attempt.v" %}
{%- if is_abstract %}

Section Calculus.
Context {the_sorts : Sorts} {the_operations : Operations}.
{%- endif %}
{%- for (step, subject) in steps %}

Local {{ step }}
Proof. destruct {{ subject }}; reflexivity. Qed.
{%- endfor %}

Local Ltac helpers' :=
{%- for (helper, same) in helpers %}
  try change {{ helper }} with ({{ same }});
{%- endfor %}
  unfold Renaming.rename_one.
{%- for induction in inductions %}

{{ induction.statement }}
Proof.
{%- for fact in induction.facts %}
  pose proof {{ fact }}.
{%- endfor %}
  attempt "{{ induction.name }}" (Renaming.by_size ltac:(fun e' =>
{%- for step in induction.steps %}
    try rewrite !({{ step }} e');
{%- endfor %}
    helpers') Renaming.{{ induction.finish }}).
Qed.
{%- for (theorem, proof) in induction.theorems %}

{{ theorem }}
Proof. exact ({{ proof }}). Qed.
{%- endfor %}
{%- endfor %}
{%- for (corollary, proof) in corollaries %}

{{ corollary }}
Proof. {{ proof }}. Qed.
{%- endfor %}
{%- if is_abstract %}

End Calculus.
{%- endif %}
