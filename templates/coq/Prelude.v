(** What every calculus is built on: names, finite sets and maps, decidable equality, and tactics.
    It is the same in every folder, and uses the standard library alone. *)

(* Rocq 9 prefers [From Stdlib], [Abbreviation] and [Create Rewrite HintDb], which Coq 8 lacks. *)
Local Set Warnings "-deprecated-from-Coq,-notation-for-abbreviation,-implicit-create-rewrite-hint-db".

{% include "coq/prelude/codes.v" %}

{% include "coq/prelude/collections.v" %}

{% include "coq/prelude/decide.v" %}

{% include "coq/prelude/chains.v" %}

{% include "coq/prelude/wide.v" %}

(** [Definitions.v] fills these: with its rules, and with the functions that are not recursive. *)
Create HintDb rules.
Create HintDb definitions.

(** Rewrites with the equation of a function that recurs on several arguments. *)
Ltac unfold_step := fail.

Ltac is_built t := lazymatch t with ?f _ => is_built f | _ => is_constructor t end.
