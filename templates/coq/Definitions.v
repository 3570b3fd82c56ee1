{{ doc }}

From {{ library }} Require Export Prelude{% if is_nominal %} Nominal{% endif %}.

Local Set Warnings "-non-recursive,-non-full-mutual,-unused-pattern-matching-variable,-abstract-large-number".
(* Rocq 9 asks for [Abbreviation] and [Scheme All], which Coq 8 lacks. *)
Local Set Warnings "-notation-for-abbreviation,-register-all".
{%- for item in atoms %}

{{ item }}
{%- endfor %}
{%- for item in eaches %}

{{ item }}
{%- endfor %}
{%- if operations.is_some() %}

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
{{- types }}
{%- if let Some(class) = operations %}

{{ class }}

Context {the_operations : Operations}.
{%- endif %}
{{- definitions }}
{%- if operations.is_some() %}

End Calculus.
{%- endif %}
{{- afterwards }}
{%- if !measured.is_empty() %}

Ltac Measure.some_call use' ::=
  match goal with
{%- for it in measured %}
{%- let pattern = it.arguments("?") %}
  | |- context [{{ it.name }}{{ pattern }}] => use' ({{ it.name }}_equation{{ it.arguments("") }})
  | _ : context [{{ it.name }}{{ pattern }}] |- _ => use' ({{ it.name }}_equation{{ it.arguments("") }})
{%- endfor %}
  end.
{%- endif %}
{%- if !equations.is_empty() %}

Ltac unfold_step ::=
  match goal with
{%- for it in equations %}
  | |- context [{{ it.name }}{{ it.arguments("?") }}] =>
      {% for at in it.decreasing %}is_built x'{{ at }}; {% endfor -%}
      rewrite ({{ it.name }}_equation{{ it.arguments("") }})
{%- endfor %}
{%- if is_nominal %}
  | _ => Simplify.as_tests
{%- endif %}
  end.
{%- endif %}
