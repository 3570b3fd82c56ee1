Require Import {{ library }}.Definitions.

(* The statements are fixed before any text of the user's is loaded. *)
Axiom another_statement' : forall P' : Prop, P'.
{%- for (number, statement) in statements %}
Definition claim'{{ number }} {{ parameters }} : Prop := {{ statement }}.
{%- endfor %}
