(** What every calculus is built on: names, finite sets and maps, decidable equality, and tactics.
    It is the same in every folder, and uses the standard library alone. *)

{% include "coq/prelude/codes.v" %}

{% include "coq/prelude/collections.v" %}

{% include "coq/prelude/decide.v" %}

{% include "coq/prelude/chains.v" %}

{% include "coq/prelude/automation.v" %}
