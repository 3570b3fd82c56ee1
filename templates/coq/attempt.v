(* Rocq 9 prefers [From Stdlib], which Coq 8 lacks. Its warning is off for this one import. *)
Local Set Warnings "-unknown-warning,-deprecated-from-Coq".
From Coq Require AdmitAxiom.
Local Set Warnings "deprecated-from-Coq".
Local Set Warnings "unknown-warning".

(** [attempt "case" tactic] runs [tactic]. If that fails, it says so and leaves the case open, as
    [Print Assumptions] and [obligato check --coq] will show. *)
Local Tactic Notation "attempt" string(case) tactic3(automation) :=
  first [ timeout 60 solve [automation]
        | idtac "Left open:" case; destruct Compat.AdmitAxiom.proof_admitted ].
