Require Import {{ library }}.Definitions.

(* The statements are fixed before any text of the user's is loaded. *)
Axiom another_statement' : forall P' : Prop, P'.
{%- for target in assumptions.iter().chain(targets.iter()) %}
Definition claim'{{ target.number }} {{ parameters }} : Prop := {{ target.statement }}.
{%- endfor %}

Require {{ library }}.Lemmas.

Section Audit.
{%- if !parameters.is_empty() %}
Context {{ parameters }}.
{%- endif %}
{%- for assumption in assumptions %}
Hypothesis assumed'{{ assumption.number }} : claim'{{ assumption.number }} {{ arguments }}.
{%- endfor %}

Ltac supply' proof :=
  first [exact proof {%- for given in givens %} | supply' constr:(proof {{ given }}) {%- endfor %}].
{% for target in targets %}
Lemma audit'{{ target.number }} : claim'{{ target.number }} {{ arguments }}.
Proof. first [supply' constr:(@{{ library }}.{{ target.name }}) | exact (another_statement' _)]. Qed.
Redirect "audit{{ target.number }}" Print Assumptions audit'{{ target.number }}.
{%- endfor %}
End Audit.
