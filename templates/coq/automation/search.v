(** * Hypotheses *)

Lemma by_rule {P Q G : Prop} : (P -> Q) -> (Q -> G) -> P -> G.
Proof. auto. Qed.

Lemma both {A B G : Prop} : (A -> B -> G) -> A /\ B -> G.
Proof. tauto. Qed.

Lemma unwrap {P} : Quantified P -> P.
Proof. now intros []. Qed.

Lemma not_both a b : a && b = false -> a = true -> b = false.
Proof. now destruct a. Qed.

Lemma either a b : a || b = true -> a = false -> b = true.
Proof. now destruct a. Qed.

Lemma agree (a b : bool) : a = b -> (a = true -> b = true) /\ (a = false -> b = false).
Proof. now intros ->. Qed.

Lemma differ (a b : bool) : a <> b -> a = negb b.
Proof. now destruct a, b. Qed.

Lemma unless_refuted {A} `{Countable A} (a b : A) : ~ a <> b -> a = b.
Proof. now destruct (eq_dec a b). Qed.

Lemma by_cases P answer {G : Prop} : Decides P answer -> (P -> G) -> (~ P -> G) -> G.
Proof. intros []. destruct answer; intuition congruence. Qed.

Ltac split_on P := eapply (by_cases P); [decision | |].

(** Whether [by_sets] knows all that there is to know of [t]. *)
Ltac is_about_sets t :=
  lazymatch t with
  | negb ?a => is_about_sets a
  | ?a && ?b => is_about_sets a; is_about_sets b
  | ?a || ?b => is_about_sets a; is_about_sets b
  | set_mem _ _ => idtac
  | set_subset _ _ => idtac
  | @eqb (fset _) _ _ _ => idtac
  | true => idtac
  | false => idtac
  end.

Ltac with_fact fact := refine (by_rule fact _).
Ltac also fact := let H := fresh in intro H; generalize (fact H).

(** Substitutes, and puts what that changes back in front of the goal. *)
Ltac eliminate x :=
  let E := fresh in
  intro E;
  repeat match goal with
  | H : context [x] |- _ => (tryif constr_eq H E then fail else idtac); let P := type of H in lazymatch type of P with Prop => revert H end
  end;
  subst x.

Ltac absorb_truth t truth :=
  lazymatch goal with
  | _ : t = truth |- _ => intros _
  | H : t = _ |- _ => intro; try congruence
  | _ =>
      lazymatch constr:((t, truth)) with
      | (negb ?a, true) => with_fact (proj1 (negb_true_iff a))
      | (negb ?a, false) => with_fact (proj1 (negb_false_iff a))
      | (?a && ?b, true) => with_fact (andb_prop a b)
      | (?a || ?b, false) => with_fact (orb_false_elim a b)
      | (?a && ?b, false) => tryif is_about_sets t then intro else also (not_both a b)
      | (?a || ?b, true) => tryif is_about_sets t then intro else also (either a b)
      | (@eqb (fset _) _ _ _, _) => intro
      | (?a == ?b, true) => with_fact (proj1 (eqb_eq a b))
      | (?a == ?b, false) => with_fact (proj1 (eqb_neq a b))
      | (?m <? ?n, true) => with_fact (proj1 (Nat.ltb_lt m n))
      | (?m <? ?n, false) => with_fact (proj1 (Nat.ltb_ge m n))
      | (?m <=? ?n, true) => with_fact (proj1 (Nat.leb_le m n))
      | (?m <=? ?n, false) => with_fact (proj1 (Nat.leb_gt m n))
{%- if features.measures %}
      | (Measure.less ?j ?k, true) => with_fact (Measure.passed j k eq_refl)
      | (Measure.less ?j ?k, false) => with_fact (Measure.failed j k eq_refl)
{%- endif %}
{%- if features.integers %}
      | (Z.ltb _ _, _) => let fact := Int.meaning (t = truth) in with_fact fact
      | (Z.leb _ _, _) => let fact := Int.meaning (t = truth) in with_fact fact
{%- endif %}
      | (forallb ?f (set_elements ?s), true) => also (proj1 (set_forall_spec f s))
      | (forallb ?f (set_elements ?s), false) => with_fact (all_false f s)
      | (existsb ?f (set_elements ?s), true) => with_fact (any_true f s)
      | (existsb ?f (set_elements ?s), false) => also (any_false f s)
      | _ => tryif is_var t then eliminate t else intro
      end
  end.

Ltac absorb_literal P :=
  lazymatch P with
  | ?a = ?a => intros _
  | ?a <> ?a => intros absurd; destruct (absurd eq_refl)
  | true = false => discriminate
  | false = true => discriminate
  | ?t = true => absorb_truth t true
  | ?t = false => absorb_truth t false
  | true = _ => with_fact (@eq_sym bool true _)
  | false = _ => with_fact (@eq_sym bool false _)
  | @eq bool ?a ?b => tryif is_about_sets (a && b) then intro else also (agree a b)
  | ~ @eq bool ?a ?b => with_fact (differ a b)
  | ?a = ?b =>
      first [ is_var a; eliminate a | is_var b; eliminate b
            | is_built a; is_built b; let E := fresh in intro E; first [discriminate E | injection E; clear E]
            | intro ]
  | In ?a ?l => with_fact (proj2 (list_mem_In a l))
  | Forall _ (_ :: _) => with_fact (proj1 (Forall_cons_iff _ _ _))
  | _ => lazymatch goal with _ : P |- _ => intros _ | _ => intro end
  end.

(** Simplifies the first premise alone, and fails if nothing changes. *)
Ltac simplify_premise P G :=
  let rest := fresh "rest" in
  pose (rest := G); change (P -> rest);
  progress (autounfold with definitions; cbn - [rest]; repeat work_out_member; try unfold_step);
  subst rest.

(** Takes the first premise of the goal apart, or moves it among the hypotheses. *)
Ltac absorb P G :=
  let literal := first [simplify_premise P G; pose proof (seen P) | absorb_literal P] in
  lazymatch P with
  | Quantified _ => intro | Clause _ _ => intro | Seen _ => intro | Used _ => intro | Suggested _ => intro
  | True => intros _
  | False => intros []
  | _ /\ _ => refine (both _)
  | _ \/ _ => intro
  | exists _, _ => let H := fresh in intros [? H]; revert H
  | _ <> _ => literal
  | ~ In ?a ?l => with_fact (fun (outside : P) => not_true_is_false _ (fun E => outside (proj1 (list_mem_In a l) E)))
  | ~ ?A => with_fact (clause A False); intro
  | forall _ : ?A, _ =>
      lazymatch type of A with
      | Prop => lazymatch P with _ -> ?B => with_fact (clause A B) end
      | _ => with_fact (quantified P)
      end; intro
  | _ => literal
  end.

(** Leaves goals that are [False], or that no computation decides. *)
Ltac normalise :=
  repeat (cbv beta; lazymatch goal with
  | |- forall _ : ?A, _ =>
      lazymatch type of A with
      | Prop => lazymatch goal with |- _ -> ?G => absorb A G end
      | _ => intro
      end
  | |- True => exact I
  | |- ~ ?P => change (P -> False)
  | |- _ /\ _ => split
  | |- _ && _ = true => apply andb_true_intro
  | |- ?a = ?a => reflexivity
  | |- ?t = true =>
      tryif progress cbn then pose proof (seen (t = false)) else (apply not_false_is_true; change (t = false -> False))
  | |- ?t = false => apply not_true_is_false; change (t = true -> False)
  | |- ?a = ?b => refine (unless_refuted a b _)
  | |- ?m < ?n => apply Nat.nle_gt
  | |- ?m <= ?n => apply Nat.nlt_ge
{%- if features.integers %}
  | |- Z.lt _ _ => apply Z.nle_gt
  | |- Z.le _ _ => apply Z.nlt_ge
{%- endif %}
  | |- In ?a ?l => apply list_mem_In
  | |- ?A \/ ?B => first [split_on A; [apply or_introl | let H := fresh in intro H; right; revert H]
                         | split_on B; [apply or_intror | let H := fresh in intro H; left; revert H]]
{%- if features.predicates %}
  | |- _ => progress (autounfold with definitions; cbn)
{%- endif %}
  end).

(** * The search *)

Ltac is_wrapped P :=
  lazymatch P with Quantified _ => idtac | Clause _ _ => idtac | Seen _ => idtac | Used _ => idtac end.

Ltac innermost subject :=
  lazymatch subject with context [match ?inner with _ => _ end] => innermost inner | _ => subject end.

(** Splits on the subject of a [match] that passes [test]. *)
Ltac split_match test :=
  let split_in P := idtac; match P with context [match ?outer with _ => _ end] => let subject := innermost outer in test subject end in
  match goal with
  | H : ?P |- _ => (tryif is_wrapped P then fail else idtac); split_in P
  | |- ?P => split_in P
  end.

Ltac split_condition :=
  split_match ltac:(fun subject =>
    (tryif is_var subject then fail else idtac);
    repeat match goal with
    | H : ?P |- _ =>
        lazymatch P with context [subject] => idtac end; (tryif is_wrapped P then fail else idtac);
        lazymatch P with context [match _ with _ => _ end] => revert H end
    end;
    let E := fresh in destruct subject eqn:E; revert E).

Ltac split_variable :=
  split_match ltac:(fun subject =>
    is_var subject;
    repeat match goal with H : context [subject] |- _ => revert H end;
    destruct subject).

Ltac is_refuted P :=
  lazymatch P with
  | False => idtac
  | negb ?t = true => is_refuted (t = false)
  | negb ?t = false => is_refuted (t = true)
  | ?t = true => lazymatch goal with _ : t = false |- _ => idtac end
  | ?t = false => lazymatch goal with _ : t = true |- _ => idtac end
  | ?a = ?b => lazymatch goal with _ : a <> b |- _ => idtac | _ : b <> a |- _ => idtac end
  end.

(** Whether a hypothesis says so, or did before it was simplified. *)
Ltac was_refuted P :=
  first [ is_refuted P
        | lazymatch P with ?t = true => lazymatch goal with _ : Seen (t = false) |- _ => idtac end end
        | lazymatch P with ?a = ?b => lazymatch goal with _ : Seen (a <> b) |- _ => idtac end end
        | lazymatch goal with |- P => idtac end ].

Ltac ends_in test P :=
  lazymatch P with _ -> ?Q => ends_in test Q | ?A /\ ?B => first [ends_in test A | ends_in test B] | _ => test P end.

Ltac is_known P :=
  lazymatch P with
  | ?A /\ ?B => is_known A; is_known B
  | _ => lazymatch goal with _ : P |- _ => idtac | _ : Quantified P |- _ => idtac | _ : Seen P |- _ => idtac end
  end.

Ltac is_quantified P :=
  lazymatch P with forall _ : ?A, _ => lazymatch type of A with Prop => fail | _ => idtac end end.

Ltac has_quantified_premise P := lazymatch P with ?A -> ?B => first [is_quantified A | has_quantified_premise B] end.

Ltac by_arithmetic :=
  lazymatch goal with
{%- if features.integers %}
  | _ : Z.lt _ _ |- _ => lia | _ : Z.le _ _ |- _ => lia | _ : @eq Z _ _ |- _ => lia | _ : ~ @eq Z _ _ |- _ => lia
{%- endif %}
  | _ : _ < _ |- _ => lia | _ : _ <= _ |- _ => lia | _ : @eq nat _ _ |- _ => lia | _ : ~ @eq nat _ _ |- _ => lia
  end.

Ltac close := first [assumption | congruence | by_arithmetic | by_finite_values | by_sets].

(** Proves the premise of a clause by [prove], and goes on with its conclusion. *)
Ltac fire H P prove :=
  let use := fresh in let premise := fresh in
  destruct H as [use]; assert (premise : P); [clear use; solve [prove] | generalize (use premise); clear use premise].

Ltac propagate :=
  match goal with
  | H : Clause ?P ?Q |- _ =>
      first [ is_refuted P; clear H
            | ends_in is_known Q; lazymatch Q with context [_ /\ _] => fail | _ => clear H end
            | is_known P; fire H P ltac:(first [assumption | apply unwrap; assumption | normalise; close]) ]
  end.

(** Fires a clause whose premise a decision procedure proves. *)
Ltac try_premise :=
  match goal with
  | H : Clause ?P _ |- _ =>
      lazymatch P with
{%- if features.measures %}
      | (_ <? _) || _ = true => fire H P Measure.obligation
{%- endif %}
      | ?t = ?truth =>
          tryif is_about_sets (t && truth) then fire H P ltac:(normalise; by_sets) else
          tryif is_finite_fact t truth then fire H P ltac:(normalise; first [congruence | by_finite_values]) else
          fire H P ltac:(normalise; first [congruence | by_arithmetic])
      | _ => (tryif is_quantified P then fail else idtac); fire H P ltac:(normalise; close)
      end
  end.

Ltac split_clause H P :=
  let use := fresh in let premise := fresh in
  destruct H as [use]; split_on P; [intro premise; generalize (use premise); revert premise |]; clear use.

(** Splits on a membership that stands in the way of a clause. *)
Ltac split_membership :=
  match goal with
  | H : Clause (?t = ?truth) _ |- _ =>
      is_about_sets t; let atom := first_atom t in lazymatch atom with set_mem _ _ => split_clause H (t = truth) end
  end.

Ltac take_apart_derivation :=
  match goal with
  | H : ?P |- _ =>
      (tryif is_wrapped P then fail else idtac);
      lazymatch P with _ = _ => fail | _ <= _ => fail | _ \/ _ => fail | Suggested _ => fail | _ => idtac end;
{%- if features.integers %}
      lazymatch P with Z.lt _ _ => fail | Z.le _ _ => fail | _ => idtac end;
{%- endif %}
      lazymatch type of P with Prop => idtac end;
      lazymatch goal with _ : Used P |- _ => fail | _ => idtac end;
      let rec is_informative t := lazymatch t with ?f ?a => first [is_built a | is_informative f] end in
      is_informative P;
      pose proof (used P); inversion H; subst;
      repeat match goal with G : ?Q |- _ => lazymatch type of Q with Prop => revert G end end
  end.

Ltac witness :=
  lazymatch goal with |- exists _ : ?A, _ =>
    multimatch goal with
    | _ : @Suggested A ?a |- _ => exists a
    | a : A |- _ => exists a
    end
  end.

{% if features.measures -%}
(** Puts in front of the goal the equation for each call that has not had its own yet. *)
Ltac unfold_calls :=
  Measure.some_call ltac:(fun equation =>
    lazymatch type of equation with ?call = _ =>
      lazymatch goal with _ : Used (call = call) |- _ => fail | _ => pose proof (used (call = call)) end
    end;
    try unfold_calls; generalize equation).

{% endif -%}
(** [rounds] bounds the rounds of instances on a branch, and [choices] the guesses. *)
Ltac search rounds choices :=
  normalise;
  let again := search rounds choices in
  let guess tactic := lazymatch choices with S ?fewer => tactic; solve [search rounds fewer] end in
  let backward := idtac;
    match goal with
    | H : Clause ?P ?Q |- _ =>
        has_quantified_premise (P -> Q); ends_in was_refuted Q;
        lazymatch choices with S ?fewer =>
          let use := fresh in destruct H as [use];
          let rec premises proof :=
            lazymatch type of proof with
            | ?A -> _ =>
                let premise := fresh in
                assert (premise : A); [clear use; solve [search rounds fewer] | premises constr:(proof premise)]
            | _ => generalize proof; clear use; solve [search 0 0]
            end in
          premises use
        end
    end in
  tryif first [assumption | congruence] then idtac else
  tryif split_condition then again else
  tryif (propagate; normalise; repeat (propagate; normalise)) then again else
  tryif backward then idtac else
  let stuck :=
    tryif close then idtac else
    tryif try_premise then again else
    tryif split_membership then again else
{%- if features.measures %}
    tryif (lazymatch rounds with S _ => once unfold_calls end) then (lazymatch rounds with S ?fewer => search fewer choices end) else
{%- endif %}
    tryif (lazymatch rounds with S _ => split_variable end) then (lazymatch rounds with S ?fewer => search fewer choices end) else
    first
      [ lazymatch goal with H : _ \/ _ |- _ => destruct H as [H | H]; revert H; again end
      | solve [eauto 4 with rules]
      | lazymatch goal with
        | |- exists _, _ => guess ltac:(idtac; witness)
        | |- _ \/ _ => first [guess ltac:(left) | guess ltac:(right)]
        | |- False => fail
        | _ => guess ltac:(constructor)
        end
      | guess ltac:(idtac; take_apart_derivation)
      | lazymatch choices with S ?fewer =>
          match goal with
          | H : Clause ?P _ |- _ => is_quantified P; fire H P ltac:(search rounds fewer); solve [search rounds fewer]
          end
        end
      | guess ltac:(once (match goal with H : Clause ?P _ |- _ => split_clause H P end)) ] in
  lazymatch rounds with
  | S ?fewer => tryif by_finite_values then idtac else tryif instantiate_all then search fewer choices else stuck
  | 0 => stuck
  end.

Ltac start choices :=
{%- if features.predicates %}
  (* A predicate unfolds only at a constructor. *)
  let unfolded := idtac; solve [cbn in *; intuition (eauto 3; first [discriminate | lia])] in
  try (intros; first [unfolded | match goal with x : _ |- _ => destruct x; unfolded end]);
{%- endif %}
  repeat match goal with H : ?P |- _ => lazymatch type of P with Prop => revert H end end;
  autounfold with definitions; search 8 choices.

(** * Closed statements *)

Ltac same_arguments :=
  lazymatch goal with
  | |- ?a = ?a => reflexivity
  | |- ?f ?a = ?g ?b => refine (@f_equal2 _ _ _ (fun h c => h c) f g a b _ _); [same_arguments | exhaust]
  end.

Ltac apply_rule proof :=
  lazymatch type of proof with
  | ?P -> _ => let premise := fresh in assert (premise : P); [clear | apply_rule constr:(proof premise)]
  | ?C => cbv beta; refine (eq_ind C (fun P => P) proof _ _); same_arguments
  end.
