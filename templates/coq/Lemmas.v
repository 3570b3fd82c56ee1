(** The lemmas that need a proof, case by case. Each case has a place for yours. *)

From {{ library }} Require Export {% if has_regions %}Automation {% endif %}Definitions Laws.
{%- if has_attempts %}

(** [attempt tactic] runs [tactic]. If that fails, it says so and leaves the case open, as
    [Print Assumptions] and [obligato check --coq] will show. *)
From Coq Require AdmitAxiom.
Tactic Notation "attempt" string(case) tactic3(automation) :=
  first [timeout 60 solve [automation] | idtac "Left open:" case; destruct Coq.Compat.AdmitAxiom.proof_admitted].
{%- endif %}

{{ imports }}
{%- if is_abstract %}

Section Calculus.
Context {the_sorts : Sorts} {the_operations : Operations}.
{%- endif %}
{%- for item in items %}

{{ item }}
{%- endfor %}
{%- if is_abstract %}

End Calculus.
{%- endif %}

{{ last }}
