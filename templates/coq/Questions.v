
Require {{ library }}.Lemmas.
Set Printing Width 10000.

Section Audit.
{%- if !parameters.is_empty() %}
Context {{ parameters }}.
{%- endif %}
{%- for number in 0..assumptions %}
Hypothesis assumed'{{ number }} : claim'{{ number }} {{ arguments }}.
{%- endfor %}

(* A theorem may have become general in any of these, at the end of its section. *)
Ltac supply' proof :=
  first [exact proof {%- for given in givens %} | supply' constr:(proof {{ given }}) {%- endfor %}].
{% for group in groups %}
{%- for (number, name) in group %}
Definition proof'{{ number }} : claim'{{ number }} {{ arguments }} :=
  ltac:(first [supply' constr:(@{{ library }}.{{ name }}) | exact (another_statement' _)]).
{%- endfor %}
Definition audit'{{ loop.index0 }} :=
  {% for (number, _) in group %}conj proof'{{ number }} ({% endfor %}Logic.I{% for _ in group %}){% endfor %}.
Redirect "audit{{ loop.index0 }}" Print Assumptions audit'{{ loop.index0 }}.
{%- endfor %}
End Audit.

Redirect "folders" Print LoadPath.
Redirect "libraries" Print Libraries.
