Require Import {{ library }}.Definitions.
(* Loaded now, while the lemmas are still being compiled. *)
{%- for module in generated %}
Require {{ library }}.{{ module }}.
{%- endfor %}

(* The statements are fixed before any text of the user's is loaded. *)
Axiom another_statement' : forall P' : Prop, P'.
{%- for (number, statement) in statements %}
Definition claim'{{ number }} {{ parameters }} : Prop := {{ statement }}.
{%- endfor %}
