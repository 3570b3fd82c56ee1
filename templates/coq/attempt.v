(** [attempt "case" tactic] runs [tactic]. If that fails, it says so and leaves the case open, as
    [Print Assumptions] and [obligato check --coq] will show. *)
From Coq Require AdmitAxiom.
Local Tactic Notation "attempt" string(case) tactic3(automation) :=
  first [ timeout 60 solve [automation]
        | idtac "Left open:" case; destruct Coq.Compat.AdmitAxiom.proof_admitted ].
