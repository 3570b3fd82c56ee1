{{ doc }}
From {{ library }} Require Export Prelude.

Local Set Warnings "-non-recursive,-non-full-mutual,-unused-pattern-matching-variable,-abstract-large-number".
(* Rocq 9 prefers [Abbreviation], which Coq 8 lacks. *)
Local Set Warnings "-notation-for-abbreviation".
{%- for item in general %}

{{ item }}
{%- endfor %}
{%- if is_abstract %}

(** The abstract types: any that are countable and have a value. *)
Class Sorts := {
{%- for name in sorts %}
  {{ name }} : Type;
  {{ name }}_countable : Countable {{ name }};
  {{ name }}_inhabitant : {{ name }};
{%- endfor %}
}.
{%- for name in sorts %}
#[export] Existing Instance {{ name }}_countable.
{%- endfor %}

Section Calculus.
Context {the_sorts : Sorts}.
{%- endif %}
{%- for item in types %}

{{ item }}
{%- endfor %}
{%- if is_abstract %}

(** The abstract functions and judgments. *)
Class Operations := {
{%- for operation in operations %}
  {{ operation }};
{%- endfor %}
}.

Context {the_operations : Operations}.
{%- endif %}
{%- for item in definitions %}

{{ item }}
{%- endfor %}
{%- if is_abstract %}

End Calculus.
{%- endif %}
{%- for item in afterwards %}

{{ item }}
{%- endfor %}
