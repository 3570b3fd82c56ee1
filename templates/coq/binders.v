Module Binders.

Section Untouched.
  Context {T : Type} (var : atom -> T).
  Implicit Types (x y : atom) (names bound : list atom) (sigma : list (atom * T)).

  (** For each of the names, the substitution has no entry, or has that very variable. *)
  Definition untouched sigma names :=
    forall x t, In x names -> list_lookup x sigma = Some t -> t = var x.

  Lemma untouched_app sigma l m : untouched sigma (l ++ m) -> untouched sigma l /\ untouched sigma m.
  Proof. unfold untouched. split; eauto with datatypes. Qed.

  Context (free : T -> list atom) (free_var : forall x, free (var x) = [x]).

  (** These have the same bodies as the helpers of substitution in [Definitions.v]. *)

  Fixpoint arriving names sigma :=
    match names with
    | [] => []
    | x :: names =>
        match list_lookup x sigma with
        | Some t => free t ++ arriving names sigma
        | None => arriving names sigma
        end
    end.

  Fixpoint unbound names bound :=
    match bound with [] => names | x :: bound => list_remove x (unbound names bound) end.

  Fixpoint choose bound (incoming taken : list atom) :=
    match bound with
    | [] => []
    | x :: bound =>
        let y := if list_mem x incoming then rename_atom x taken else x in
        (x, y) :: choose bound incoming (y :: taken)
    end.

  Fixpoint rename_all bound (table : list (atom * atom)) :=
    match bound with
    | [] => []
    | x :: bound => match list_lookup x table with Some y => y | None => x end :: rename_all bound table
    end.

  Fixpoint enter (table : list (atom * atom)) sigma :=
    match table with [] => sigma | entry :: table => let (x, y) := entry in (x, var y) :: enter table sigma end.

  Definition avoids bound names := forall x, In x bound -> ~ In x names.

  Lemma avoids_app bound l m : avoids bound l -> avoids bound m -> avoids bound (l ++ m).
  Proof. intros H1 H2 x member [|]%in_app_or; [eapply H1 | eapply H2]; eassumption. Qed.

  Lemma avoids_one x names : avoids [x] names -> list_mem x names = false.
  Proof. intros H. apply not_true_is_false. rewrite list_mem_In. apply H. now left. Qed.

  Lemma unbound_In x names bound : In x (unbound names bound) <-> In x names /\ ~ In x bound.
  Proof.
    induction bound as [| y bound IH]; simpl; [tauto |].
    unfold list_remove. rewrite filter_In, negb_true_iff, eqb_neq, IH. tauto.
  Qed.

  Lemma nothing_arrives bound names sigma :
    untouched sigma (unbound names bound) -> avoids bound (arriving (unbound names bound) sigma).
  Proof.
    intros H x member arrives. enough (In x (unbound names bound)) as []%unbound_In by contradiction.
    induction (unbound names bound) as [| y l IH]; [assumption |]. simpl in arrives.
    apply (untouched_app sigma [y]) in H as [own rest].
    destruct (list_lookup y sigma) eqn:E; [| right; auto].
    rewrite (own y _ (or_introl eq_refl) E), free_var in arrives. destruct arrives; [now left | right; auto].
  Qed.

  Lemma nothing_renamed bound names taken : avoids bound names -> rename_all bound (choose bound names taken) = bound.
  Proof.
    intros H.
    assert (same : forall x y, list_lookup x (choose bound names taken) = Some y -> y = x).
    { revert taken. induction bound as [| z bound IH]; [discriminate |]. intros taken x y. simpl.
      rewrite (avoids_one z) by (intros ? [<- | []]; apply H; now left).
      destruct (eqb_spec x z); [congruence |]. apply IH. intros ? ?. apply H. now right. }
    revert same. generalize (choose bound names taken). clear. intros table same.
    induction bound as [| x bound IH]; simpl; f_equal; auto. destruct (list_lookup x table) eqn:E; auto.
  Qed.

  Lemma untouched_under bound names sigma :
    untouched sigma (unbound names bound) -> untouched (enter (combine bound bound) sigma) names.
  Proof.
    intros H x t member. specialize (H x t). rewrite unbound_In in H.
    induction bound as [| y bound IH]; simpl in *; [tauto |].
    destruct (eqb_spec x y); [congruence |]. apply IH. intuition congruence.
  Qed.
End Untouched.

(** The index of [part] among the fields of [whole] is at most its place among the arguments. *)
Ltac smaller whole part small :=
  let rec count t := lazymatch t with ?f _ => let n := count f in constr:(S n) | _ => constr:(0) end in
  let rec place t := lazymatch t with ?f part => count f | ?f _ => place f end in
  let rec from index :=
    first [ exact (field_smaller index whole part eq_refl small)
          | lazymatch index with S ?lower => from lower end ] in
  first [ let index := place whole in from index
        | lazymatch whole with (?front, _) => smaller front part (at_most (field_smaller 0 whole front eq_refl small)) end ].

(** Shows that no binder is renamed. *)
Ltac keep_binders var free :=
  let safe bound :=
    repeat apply avoids_app;
    lazymatch goal with
    | |- avoids _ (_ (list_remove _ ?names) ?sigma) => apply (nothing_arrives var free (fun _ => eq_refl) bound names sigma)
    | |- avoids _ (_ (_ ?names _) ?sigma) => apply (nothing_arrives var free (fun _ => eq_refl) bound names sigma)
    | |- _ => intros ? ? []
    end; assumption in
  repeat match goal with
  | |- context [list_mem ?x ?names] => rewrite (avoids_one x names) by safe [x]
  | |- context [?renaming ?bound (?choice ?bound ?names ?taken)] =>
      replace (renaming bound (choice bound names taken)) with bound
        by (symmetry; apply (nothing_renamed bound names taken); safe bound)
  end.

Ltac untouched_part var :=
  first [ lazymatch goal with H : ?P |- ?P => exact H end
        | assumption
        | lazymatch goal with
          | |- untouched _ ((?x, _) :: ?sigma) ?names => apply (untouched_under var [x] names sigma)
          | |- untouched _ (_ (combine ?bound _) ?sigma) ?names => apply (untouched_under var bound names sigma)
          end; assumption ].

Ltac same_parts :=
  lazymatch goal with
  | |- ?a = ?a => reflexivity
  | |- ?f ?a = ?g ?b => refine (@f_equal2 _ _ _ (fun h c => h c) f g a b _ _); same_parts
  | _ => idtac
  end.

(** By induction on a bound for the size of a value of any of the types. *)
Ltac by_size var free unfolding :=
  let bound := fresh "bound" in let IH := fresh "IH" in
  let whole := fresh "whole" in let small := fresh "small" in
  let sigma := fresh "sigma" in let H := fresh "H" in
  intro bound; induction bound as [| bound IH];
    [repeat apply conj; try exact I; intros whole small; inversion small |];
  repeat apply conj; try exact I; intros whole small sigma H; apply le_S_n in small;
  repeat match goal with both : _ /\ _ |- _ => destruct both end;
  destruct whole; repeat match goal with part : (_ * _)%type |- _ => lazymatch type of small with size_of (part, _) <= _ => destruct part | context [((part, _), _)] => destruct part end end;
  unfolding; cbv zeta;
  repeat match goal with H : untouched _ _ (_ ++ _) |- _ => apply untouched_app in H as [? ?] end;
  lazymatch goal with
  | H : untouched _ _ [?x] |- _ = var ?x =>
      let E := fresh in destruct (list_lookup x sigma) eqn:E; [exact (H x _ (or_introl eq_refl) E) | reflexivity]
  | _ =>
      keep_binders var free; same_parts;
      match goal with
      | IH : forall _, size_of _ < bound -> _ |- _ = ?part =>
          refine (IH part _ _ _); [lazymatch type of small with size_of ?built <= _ => smaller built part small end | untouched_part var]
      end
  end.

End Binders.
