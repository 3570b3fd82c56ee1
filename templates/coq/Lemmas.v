(** The lemmas that need a proof, case by case. Each case has a place for yours. *)

From {{ library }} Require Export {{ modules }}.
{%- if has_attempts %}

{% include "coq/attempt.v" %}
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
