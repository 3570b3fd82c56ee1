(** What every calculus is built on: names, finite sets and maps, decidable equality, and tactics.
    {% if features.any() %}It{% else %}It is the same in every folder, and{% endif %} uses the standard library alone. *)

(* Rocq 9 prefers [From Stdlib], [Abbreviation] and [Create Rewrite HintDb], which Coq 8 lacks. *)
Local Set Warnings "-deprecated-from-Coq,-notation-for-abbreviation,-implicit-create-rewrite-hint-db".

{% if features.integers -%}
From Coq Require Export ZArith.
{% endif -%}
{% include "coq/prelude/codes.v" %}
{%- if features.integers %}

{% include "coq/prelude/integers.v" %}
{%- endif %}
{%- if features.strings %}

{% include "coq/prelude/strings.v" %}
{%- endif %}
{%- if features.updates %}

{% include "coq/prelude/updates.v" %}
{%- endif %}
{%- if features.division %}

(** [simpl] leaves division to [lia]. *)
From Coq Require Export ZifyNat.
From Coq Require PreOmega.
Ltac Zify.zify_post_hook ::= PreOmega.Z.to_euclidean_division_equations.
#[global] Arguments Nat.div : simpl never.
#[global] Arguments Nat.modulo : simpl never.
{%- endif %}

{% include "coq/prelude/collections.v" %}

{% include "coq/prelude/decide.v" %}

{% include "coq/prelude/chains.v" %}

{% include "coq/prelude/wide.v" %}
{%- if features.measures %}

{% include "coq/prelude/measures.v" %}
{%- endif %}
{%- if features.predicates %}

{% include "coq/prelude/members.v" %}
{%- endif %}

(** [Definitions.v] fills these: with its rules, and with the functions that are not recursive. *)
Create HintDb rules.
Create HintDb definitions.

(** Rewrites with the equation of a function that recurs on several arguments. *)
Ltac unfold_step := fail.

Ltac is_built t := lazymatch t with ?f _ => is_built f | _ => is_constructor t end.
