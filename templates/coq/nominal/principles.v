  (** ** Judgments *)

  (** Proves a premise of a renamed rule from the [premise] of the rule. *)
  Ltac premise f premise :=
    lazymatch goal with |- ?Q => let P := type of premise in refine ((_ : carries true P Q) premise); carry f end.

  Ltac conclusion f := arguments f.

  (** From closure under renaming, the converse. *)
  Ltac converse forward :=
    intros; lazymatch goal with _ : Bijective ?f |- _ =>
      let g := fresh "g" in let undone := fresh "undone" in let D := fresh "D" in
      split; intros D; [| now apply forward];
      destruct (inverse f) as (g & ? & undone); eapply (forward g) in D;
      lazymatch goal with
      | |- Bijective _ => assumption
      | E : rename f ?x = ?x |- rename g ?x = ?x => rewrite <- E at 1; exact (undone _ _ _ x)
      | |- _ => repeat match type of D with context [rename g (rename f ?a)] => rewrite (undone _ _ _ a) in D end; exact D
      end
    end.

  Lemma bound_here {s B} `{Action B} (x : name s) (bound : B) : (x # bound -> False) -> In x (support s bound).
  Proof. apply free_iff. Qed.

  (** Puts in the place of [f] a renaming [g] that does the same to [kept], and moves [bound] out of [c]. *)
  Ltac avoid f g kept bound c :=
    let E := fresh in
    destruct (freshen f kept bound c) as (g & ? & E & ?);
    by_parts E ltac:(fun part =>
      lazymatch type of part with
      | rename no_renaming _ = _ => rewrite rename_none in part; symmetry in part
      | rename _ ?a = _ => rewrite ?part; repeat match goal with fixed : rename f a = a |- _ => rewrite part in fixed end; clear part
      end).

  Ltac is_bound :=
    apply bound_here; intro; Fresh.take_apart;
    match goal with _ : In ?x ?xs, outside : ?x # ?xs |- _ => now apply (fresh_names x xs) in outside end.

  Ltac avoided g :=
    lazymatch goal with moved : forall s x, In x _ -> _ -> rename g x # _ |- _ =>
      lazymatch goal with
      | |- _ # _ => apply moved; [is_bound | freshness]
      | |- all_fresh ?xs' _ =>
          match goal with apart : all_fresh ?xs _ |- _ =>
            apply (all_avoid g xs xs');
            [equivariant | exact (proj1 (proj1 (all_fresh_spec _ _) apart)) | intros; apply moved; [is_bound | freshness]]
          end
      end
    end.

  (** Notes that the swap of [x] and [z] leaves each part of [kept] as it is. *)
  Ltac swapping x z kept :=
    let E := fresh in
    assert (E : rename (swap x z) kept = kept) by (apply swap_fresh; freshness);
    pose proof (swap_left x z); repeat (apply fixed_parts in E as [? E]).

  (** From a claim about every renaming of a derivation, the claim about itself. *)
  Ltac at_no_renaming :=
    let all := fresh in let D := fresh in
    intros all; intros * D; apply all in D; unfold induced in D; specialize (D no_renaming _);
    repeat lazymatch type of D with rename _ ?x = _ -> _ => specialize (D (rename_none x)) end;
    repeat match type of D with context [rename no_renaming ?a] => rewrite (rename_none a) in D end; exact D.

  Ltac by_case case := eapply case; eassumption.

  Ltac open_claim := cbv beta; unfold induced at 1.

  (** The cases that [step] gives for a derivation, whose bound names are fresh for [c]. *)
  Ltac cases step c := generalize (step _ _ c); clear step.

  (** Proves that an argument of a conclusion is that of the renamed rule. *)
  Ltac same_argument g :=
    lazymatch goal with |- ?a = ?b =>
      first [ match goal with E : rename g a = a |- _ => refine (eq_trans (eq_sym E) _); clear E; equivariant end | argument g ]
    end.

  Lemma seen_same {A B} `{Action A} `{Action B} {a a' : A} {b b' : B} {c ok} : Seen a b c ok -> Seen a' b' c ok -> b = b' -> a = a'.
  Proof. intros [_ _ ->] [_ _ ->]. congruence. Qed.

  Ltac equal_constructor :=
    intros; lazymatch goal with |- ?a = ?a' => let old := seen a in let new := seen a' in apply (seen_same old new) end;
    repeat first [assumption | apply f_equal2].

  (** The right side is the left with another bound name in the place of [x]. *)
  Ltac other_name x :=
    lazymatch goal with
    | |- ?a = ?a => reflexivity
    | |- bind [x] _ = _ => apply bind_swap; freshness
    | |- subst ?a [(x, ?v)] = subst _ [(?z, ?v)] => symmetry; refine (subst_swap a x z v _); freshness
    | |- ?g ?a = ?h ?b =>
        first [ let head := head_of g in is_const head; let old := seen (g a) in let new := seen (h b) in apply (seen_same old new)
              | refine (same_application g h a b _ _) ];
        other_name x
    end.

  (** ** The glue of an induction *)

  (** Drops from a premise what its induction hypothesis does not keep. *)
  Ltac weaken proof :=
    first [ exact proof
          | let P := type of proof in
            lazymatch eval cbv beta in P with
            | _ /\ _ => first [exact (proj2 proof) | exact (proj1 proof) | split; [weaken (proj1 proof) | weaken (proj2 proof)]]
            | _ \/ _ => let part := fresh in destruct proof as [part | part]; [left | right]; weaken part
            | ex _ => let a := fresh in let part := fresh in destruct proof as [a part]; exists a; weaken part
            | Forall _ _ => let part := fresh in refine (Forall_weaken _ _ proof); intros ? part; weaken part
            | Forall2 _ _ _ => let part := fresh in refine (Forall2_weaken _ _ _ proof); intros ? ? part; weaken part
            | forall _, _ => let a := fresh in intro a; weaken (proof a)
            | _ =>
                let all := fresh in
                pose proof proof as all; clear - all; induction all; constructor;
                [match goal with part : _ |- _ => weaken part end | assumption]
            end ].

  (** Goes down to each part of a field, where [finish] takes over. *)
  Ltac parts finish :=
    cbv beta;
    lazymatch goal with
    | |- True => exact I
    | |- Forall _ _ => apply Forall_forall; intros ? ?; parts finish
    | |- if_some _ ?o => destruct o; [unfold if_some at 1; parts finish | exact I]
    | |- both_parts _ _ ?p => destruct p; split; parts finish
    | |- _ => finish
    end.

  Ltac hypothesis number name := lazymatch goal with IH : assumed Inducts number ?P |- _ => pose proof (IH : P) as name end.

  Ltac by_hypothesis := match goal with IH : assumed _ _ _ |- _ => apply IH; Descent.decreases end.

  Ltac each_member := apply Forall_forall.

  Ltac each_part := parts ltac:(idtac; by_hypothesis).

  (** ** Every term is a written constructor *)

  Ltac pick x s c := destruct (@fresh_exists s _ _ c) as [x ?].

  Ltac pick_all xs s count c := destruct (@all_fresh_exists s _ _ c count) as (xs & ? & ?).

  Lemma at_equal {A} {P : A -> Prop} {a b : A} : P a -> a = b -> P b.
  Proof. now intros ? <-. Qed.

  Ltac filled :=
    repeat first [compute_step | progress autorewrite with shapes];
    repeat match goal with |- context [?names] =>
      let xs := lazymatch names with name_at ?xs _ :: _ => xs | slice ?xs _ _ ++ _ => xs | slice ?xs _ _ => xs end in
      replace names with xs by (symmetry; refine (eq_trans _ (slice_all xs _ eq_refl)); adjacent xs 0)
    end.

  Ltac convention := filled; freshness.

  (** Proves that a constructor is the written one at its opened fields, once that is unfolded. *)
  Ltac written :=
    filled;
    repeat first [ rewrite close_open by freshness
                 | lazymatch goal with |- context [close ?ys (close ?xs (open ?ys ?b))] =>
                     rewrite (fun other => close_commute other ys xs (open ys b)) by reflexivity end ];
    first [reflexivity | congruence].

  (** ** The equations of a written function *)

  Ltac closed_terms xs known :=
    match goal with
    | |- context [close xs ?a] =>
        let _ := lazymatch known with context [(a, _)] => fail | _ => constr:(tt) end in closed_terms xs (a, known)
    | _ => known
    end.

  Ltac unrenamed g :=
    lazymatch goal with
    | |- ?a = ?a => reflexivity
    | |- _ = rename _ _ => symmetry; equivariant
    | |- @eq ?A ?a' ?a =>
        first [ lazymatch constr:((a', a)) with
                | (match ?subject' with _ => _ end, match ?subject with _ => _ end) =>
                    let E := fresh in assert (E : subject' = subject) by unrenamed g; try rewrite E; clear E; destruct subject; unrenamed g
                | (?h' ?b', ?h ?b) => refine (same_application h' h b' b _ _); unrenamed g
                end
              | symmetry; argument g ]
    end.

  (** Unfolds the call on the left as far as its arm. *)
  Ltac enter :=
    intros; lazymatch goal with |- ?e = _ => let lemma := lemma_on Unfolds e in let instance := at_fields lemma e in
      refine (eq_trans instance _) end;
    cbv beta iota;
    repeat lazymatch goal with |- match ?subject with _ => _ end = _ =>
      let _ := lemma_on Views subject in let built := eval hnf in subject in change subject with built at 1; cbv beta iota end.

  (** For an arm that needs no name: closing acts on its parts as a permutation does. *)
  Ltac nameless_arm :=
    cbv zeta;
    repeat lazymatch goal with |- context [close ?xs _] =>
      let kept := closed_terms xs tt in let g := fresh "g" in let E := fresh in
      destruct (close_as_bijection xs kept) as (g & ? & E); unfold close at 1 in E;
      by_parts E ltac:(fun part => lazymatch type of part with _ = rename _ ?a =>
        change (close xs a = rename g a) in part; revert part end);
      repeat lazymatch goal with |- _ = _ -> _ => intros E; rewrite ?E; clear E end
    end;
    rewrite ?rename_after by exact _;
    match goal with |- context [rename ?g _] => unrenamed g | _ => reflexivity end.

  (** If the left side picks a name, it may as well pick [x]. *)
  Ltac picks x :=
    lazymatch goal with
    | |- (let y := @new_name ?s ?stem ?taken in @?body y) = _ =>
        let chosen := eval cbv beta in (body x) in
        transitivity chosen;
        [ pose proof Fresh.reopening; change (body (new_name stem taken) = body x); refine (eq_trans (eq_sym (rename_none _)) _);
          choose no_renaming s body body stem taken x ltac:(fun kept => rewrite rename_none; freshness)
        |]
    | |- _ => idtac
    end.

  Ltac opened :=
    cbv zeta;
    repeat first [ rewrite open_close
                 | lazymatch goal with |- context [open ?xs (close ?ys (close ?xs ?b))] => rewrite (fun other => close_commute other ys xs b) by reflexivity end ];
    reflexivity.
