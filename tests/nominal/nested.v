From nested Require Import Alpha.

Lemma identities (x y : Name) : Lam x None (Var x) = Lam y None (Var y).
Proof. apply Lam_equal; [reflexivity |]. rewrite (bind_swap x y) by freshness. now nominal_simpl. Qed.

Lemma constants_differ (x y z : Name) : x # (y, z) -> Lam x None (Var y) = Lam x None (Var z) -> y = z.
Proof. intros _ E. nominal_injection E. reflexivity. Qed.

Lemma both_sorts (e v : Term) (x : Name) (r : Region) (t : Type_) :
  subst (subst e [(x, v)]) [(r, t)] = subst (subst e [(r, t)]) [(x, subst v [(r, t)])].
Proof. apply subst_commute_sorts; [discriminate | freshness]. Qed.

Lemma in_a_state (s : State) (x y : Name) (u v : Term) : x <> y -> x # v ->
  subst (subst s [(x, u)]) [(y, v)] = subst (subst s [(y, v)]) [(x, subst u [(y, v)])].
Proof. apply subst_commute. Qed.

Lemma beneath x y v a : y # (x, v) -> subst (Split y y a (Var x)) [(x, v)] = Split y y (subst a [(x, v)]) v.
Proof. intros. now nominal_simpl. Qed.

Lemma computed x y t e : x # (y, t) -> uses y (Lam x t e) + depth (Lam x t e) = uses y e + 1 + depth e.
Proof. intros. nominal_simpl. lia. Qed.

Lemma inverted env x s body t : x # (env, t) -> typed env (Lam x (Some s) body) t -> exists u, typed (map_put x s env) body u.
Proof. intros new D. nominal_inversion_at D x. eauto. Qed.

Lemma applied heap x t body v : step (Make_State heap (Call (Lam x t body) [v]) 0) (Make_State heap (subst body [(x, v)]) 1).
Proof. apply (step_Beta_any heap). Qed.

Lemma far (c : Term) : exists x : Name, x # eta c.
Proof. pick_fresh x Name c. exists x. freshness. Qed.

Definition all_of_them :=
  (identities, both_sorts, in_a_state, beneath, computed, inverted, applied, far, @typed_fresh_ind, @Term_fresh_ind, step_rename).
Print Assumptions all_of_them.
