(** The theory of this calculus's binders up to renaming. A lemma with a prime in its name is a step
    towards the others. *)

From {{ library }} Require Export Definitions.

Local Set Warnings "-register-all,-unused-pattern-matching-variable".

{% include "coq/attempt.v" %}
{%- if is_abstract %}

Section Calculus.
Context {the_sorts : Sorts} {the_operations : Operations}.
{%- endif %}
{{- text }}
{%- if is_abstract %}

End Calculus.
{% for hint in hints %}
#[export] Hint {{ hint }}.
{%- endfor %}
{%- endif %}
