From opaque Require Import Alpha.

Section Calculus.
Context {the_sorts : Sorts} {the_operations : Operations}.

Lemma stays_fresh (x : Name) e next : swap e next -> x # e -> x # next.
Proof. intros D. nominal_induction D x; intros new; try freshness. assert (x # next) by (apply IH1; freshness). freshness. Qed.

Lemma beneath x e next : x # next -> swap (Scope x e) next -> exists later, next = Scope x later /\ swap e later.
Proof. intros new D. nominal_inversion_at D x. eauto. Qed.
End Calculus.

Definition all_of_them := (@stays_fresh, @beneath).
Print Assumptions all_of_them.
