(** The laws and lemmas that a computation decides. One that is false is proved to be so. *)

From {{ library }} Require Export Definitions.
{%- for theorem in theorems %}

{{ theorem }}
{%- endfor %}
