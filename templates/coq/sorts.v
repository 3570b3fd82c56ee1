(** What the proofs below share, for any number of sorts of variable and any binders. *)
Module Renaming.
Import Binders.

Implicit Types (x y : atom) (names bound all incoming taken : list atom) (table : list (atom * atom)).

(** Two lists have the same members. *)
Definition same names others := incl names others /\ incl others names.

Lemma same_In {names others} : same names others -> forall y, In y names <-> In y others.
Proof. intros [H1 H2] y. split; auto. Qed.

Lemma same_refl names : same names names.
Proof. split; apply incl_refl. Qed.

Lemma same_trans names between others : same names between -> same between others -> same names others.
Proof. intros [] []. split; eapply incl_tran; eassumption. Qed.

Lemma same_app names names' others others' :
  same names names' -> same others others' -> same (names ++ others) (names' ++ others').
Proof. intros [] []. split; now apply incl_app_app. Qed.

(** Every binder gets its new name from a table. *)
Definition renamed table x := match list_lookup x table with Some y => y | None => x end.

Definition rename_one x table := renamed table x.

Definition idle table := forall x, renamed table x = x.

Lemma one_binder x incoming taken :
  (if list_mem x incoming then rename_atom x taken else x) = renamed (choose [x] incoming taken) x.
Proof. unfold renamed. simpl. now rewrite eqb_refl. Qed.

Lemma several_binders bound table : rename_all bound table = map (renamed table) bound.
Proof. induction bound as [| x bound IH]; simpl; [| rewrite IH]; reflexivity. Qed.

Lemma remove_one x names : list_remove x names = unbound names [x].
Proof. reflexivity. Qed.

Lemma remove_renamed x names table : unbound names [renamed table x] = unbound names (map (renamed table) [x]).
Proof. reflexivity. Qed.

Lemma unbound_twice names bound later : unbound (unbound names bound) later = unbound names (later ++ bound).
Proof. induction later as [| x later IH]; simpl; congruence. Qed.

Lemma unbound_app names others bound : unbound (names ++ others) bound = unbound names bound ++ unbound others bound.
Proof. induction bound as [| x bound IH]; simpl; [| rewrite IH; apply filter_app]; reflexivity. Qed.

Lemma idle_map table bound : idle table -> map (renamed table) bound = bound.
Proof. intros H. rewrite <- map_id. apply List.map_ext, H. Qed.

(** A name that is bound keeps its name and captures nothing, or else gets one that is not taken. *)
Lemma chosen all incoming x : forall taken, In x all ->
  renamed (choose all incoming taken) x = x /\ ~ In x incoming \/ ~ In (renamed (choose all incoming taken) x) taken.
Proof.
  unfold renamed. induction all as [| y all IH]; simpl; [easy |]. intros taken member.
  destruct (eqb_spec x y) as [<- | different].
  - rewrite <- list_mem_In. destruct (list_mem x incoming); [right; apply rename_atom_fresh | now left].
  - edestruct IH as [H | H]; [intuition congruence | left; exact H | right; simpl in H; tauto].
Qed.

Lemma nothing_chosen all incoming : forall taken, avoids all incoming -> idle (choose all incoming taken).
Proof.
  unfold idle, renamed. induction all as [| y all IH]; simpl; [easy |]. intros taken H x.
  rewrite (avoids_one y) by (intros ? [<- | []]; apply H; now left).
  destruct (eqb_spec x y); [congruence |]. apply IH. intros ? ?. apply H. now right.
Qed.

Section Sort.
  Context {T : Type}.
  Implicit Types (var : atom -> T) (free : T -> list atom) (sigma tau : list (atom * T)).

  (** The substitution in the scope of the names [bound]. *)
  Definition entered var table bound sigma := map (fun x => (x, var (renamed table x))) bound ++ sigma.

  (** Those of the names that have no entry. *)
  Definition kept sigma names := filter (fun x => if list_lookup x sigma then false else true) names.

  (** Two substitutions have the same entry, or none, for each of the names. *)
  Definition agree sigma tau names := forall x, In x names -> list_lookup x sigma = list_lookup x tau.

  Lemma enter_one var table x sigma : (x, var (renamed table x)) :: sigma = entered var table [x] sigma.
  Proof. reflexivity. Qed.

  Lemma enter_several var table bound sigma :
    enter var (combine bound (map (renamed table) bound)) sigma = entered var table bound sigma.
  Proof. induction bound as [| x bound IH]; simpl; [| rewrite IH]; reflexivity. Qed.

  Lemma entered_twice var table bound later sigma :
    entered var table later (entered var table bound sigma) = entered var table (later ++ bound) sigma.
  Proof. unfold entered. now rewrite map_app, app_assoc. Qed.

  Lemma lookup_entered var table bound x :
    In x bound /\ (forall sigma, list_lookup x (entered var table bound sigma) = Some (var (renamed table x))) \/
    ~ In x bound /\ (forall sigma, list_lookup x (entered var table bound sigma) = list_lookup x sigma).
  Proof.
    induction bound as [| y bound IH]; simpl; [now right |].
    destruct (eqb_spec x y) as [<- |]; [left; now auto |]. destruct IH as [[] | []]; [left | right]; intuition congruence.
  Qed.

  Lemma arriving_In free names sigma y :
    In y (arriving free names sigma) <-> exists x t, In x names /\ list_lookup x sigma = Some t /\ In y (free t).
  Proof.
    induction names as [| z names IH]; simpl; [firstorder |].
    destruct (list_lookup z sigma) eqn:E; rewrite ?in_app_iff, IH; split.
    - intros [H | (x & u & H & rest)]; eauto 6.
    - intros (x & u & [<- | H] & found & rest); [left; congruence | eauto 6].
    - intros (x & u & H & rest); eauto 6.
    - intros (x & u & [<- | H] & found & rest); [congruence | eauto].
  Qed.

  Lemma arriving_app free names others sigma :
    arriving free (names ++ others) sigma = arriving free names sigma ++ arriving free others sigma.
  Proof.
    induction names as [| x names IH]; simpl; [easy |]. rewrite IH. destruct (list_lookup x sigma); auto using app_assoc.
  Qed.

  Lemma kept_In sigma names y : In y (kept sigma names) <-> In y names /\ list_lookup y sigma = None.
  Proof. unfold kept. rewrite filter_In. destruct (list_lookup y sigma); intuition congruence. Qed.

  Lemma kept_app sigma names others : kept sigma (names ++ others) = kept sigma names ++ kept sigma others.
  Proof. apply filter_app. Qed.

  (** ** A term stays as it is *)

  Lemma untouched_entered var table bound names sigma :
    idle table -> untouched var sigma (unbound names bound) -> untouched var (entered var table bound sigma) names.
  Proof.
    intros same H x t member. destruct (lookup_entered var table bound x) as [[_ ->] | [outside ->]].
    - rewrite same. congruence.
    - now apply H, unbound_In.
  Qed.

  Lemma own_sort_stays var free all bound names sigma :
    untouched var sigma (unbound names bound) -> (forall x, free (var x) = [x]) -> incl all bound ->
    avoids all (arriving free (unbound names bound) sigma).
  Proof. intros H free_var within x member. eapply nothing_arrives; eauto. Qed.

  Lemma other_sort_stays var free all names sigma :
    untouched var sigma names -> (forall x, free (var x) = []) -> avoids all (arriving free names sigma).
  Proof. intros H free_var y _ (x & t & member & ->%(H x t member) & inside)%arriving_In. now rewrite free_var in inside. Qed.

  (** ** Only the entries for free variables count *)

  Lemma agree_app sigma tau names others : agree sigma tau (names ++ others) -> agree sigma tau names /\ agree sigma tau others.
  Proof. unfold agree. split; eauto with datatypes. Qed.

  Lemma agree_arriving free sigma tau names : agree sigma tau names -> arriving free names sigma = arriving free names tau.
  Proof.
    induction names as [| x names IH]; simpl; [easy |]. intros [own rest]%(agree_app sigma tau [x]).
    now rewrite (own x (or_introl eq_refl)), IH.
  Qed.

  Lemma agree_entered var table bound names sigma tau :
    agree sigma tau (unbound names bound) -> agree (entered var table bound sigma) (entered var table bound tau) names.
  Proof.
    intros H x member. destruct (lookup_entered var table bound x) as [[_ E] | [outside E]]; rewrite !E; [easy |].
    now apply H, unbound_In.
  Qed.

  (** ** The free variables of the result *)

  Lemma other_sort_entered var free table bound names sigma : (forall x, free (var x) = []) ->
    arriving free names (entered var table bound sigma) = arriving free (unbound names bound) sigma.
  Proof.
    intros free_var. induction names as [| x names IH].
    - replace (unbound [] bound) with (@nil atom); [easy |]. induction bound as [| y bound IH]; simpl; now rewrite <- ?IH.
    - change (x :: names) with ([x] ++ names). rewrite unbound_app, !arriving_app, IH. f_equal. clear IH. simpl.
      induction bound as [| y bound IH]; simpl; [easy |].
      assert (cases : unbound [x] bound = [x] \/ unbound [x] bound = []).
      { clear. induction bound as [| z bound [IH | IH]]; simpl; rewrite ?IH; simpl; auto. destruct (z == x); auto. }
      destruct (eqb_spec x y) as [<- | different].
      + rewrite free_var. destruct cases as [-> | ->]; simpl; now rewrite ?eqb_refl.
      + etransitivity; [exact IH |]. destruct cases as [-> | ->]; simpl; [| easy]. destruct (eqb_spec y x); now subst.
  Qed.

  (** The new names of the binders remove from the result just what the old ones were bound to. *)
  Lemma under_binders var free all incoming taken bound names sigma result others :
    let table := choose all incoming taken in
    let inside := entered var table bound sigma in
    same result (kept inside names ++ arriving free names inside ++ others) ->
    (forall x, free (var x) = [x]) -> incl bound all -> incl (names ++ incoming) taken ->
    incl (arriving free (unbound names bound) sigma ++ others) incoming ->
    same (unbound result (map (renamed table) bound))
         (kept sigma (unbound names bound) ++ arriving free (unbound names bound) sigma ++ others).
  Proof.
    intros table inside IH free_var declared avoided arrives.
    enough (H : forall y, In y (unbound result (map (renamed table) bound)) <->
      In y (kept sigma (unbound names bound) ++ arriving free (unbound names bound) sigma ++ others))
      by (split; intros y; apply H).
    intros y. rewrite unbound_In, (same_In IH), in_map_iff. split.
    - rewrite !in_app_iff, !kept_In, !arriving_In, unbound_In. subst inside.
      intros [[[member absent] | [(x & t & member & found & held) | other]] uncaptured]; [left | right; left | now auto].
      + destruct (lookup_entered var table bound y) as [[_ E] | [outside E]]; rewrite E in absent; easy.
      + destruct (lookup_entered var table bound x) as [[is_bound E] | [outside E]]; rewrite E in found.
        * injection found as <-. rewrite free_var in held. destruct held as [<- | []]. destruct uncaptured. eauto.
        * exists x, t. now rewrite unbound_In.
    - intros H. split.
      + revert H. rewrite !in_app_iff, !kept_In, !arriving_In, unbound_In. subst inside.
        intros [[[member outside] absent] | [(x & t & [member outside]%unbound_In & rest) | other]]; [left | right; left | now auto].
        * destruct (lookup_entered var table bound y) as [[] | [_ ->]]; easy.
        * exists x, t. destruct (lookup_entered var table bound x) as [[] | [_ ->]]; easy.
      + intros (x & <- & is_bound).
        destruct (chosen all incoming x taken (declared x is_bound)) as [[E harmless] | fresh]; fold table in E || fold table in fresh;
          apply in_app_or in H as [[[member outside]%unbound_In _]%kept_In | H%arrives].
        * now rewrite E in outside.
        * now rewrite E in H.
        * auto with datatypes.
        * auto with datatypes.
  Qed.

  Lemma kept_nil names y : In y (kept [] names) <-> In y names.
  Proof. rewrite kept_In. simpl. tauto. Qed.

  Lemma kept_one x t names y : In y (kept [(x, t)] names) <-> In y names /\ y <> x.
  Proof. rewrite kept_In. simpl. destruct (eqb_spec y x); intuition congruence. Qed.

  Lemma arriving_nil free names y : In y (arriving free names []) <-> False.
  Proof. rewrite arriving_In. now split; [intros (? & ? & ? & ? & ?) |]. Qed.

  Lemma arriving_one free x t names y : In y (arriving free names [(x, t)]) <-> In x names /\ In y (free t).
  Proof.
    rewrite arriving_In. simpl. split.
    - intros (z & u & member & found & held). destruct (eqb_spec z x); intuition congruence.
    - exists x, t. now rewrite eqb_refl.
  Qed.
End Sort.

Ltac listed :=
  lazymatch goal with
  | |- In ?x (?x :: _) => now left
  | |- In _ (_ :: _) => right; listed
  | |- In _ (_ ++ _) => apply in_or_app; first [left; listed | right; listed]
  end.

(** Shows [incl], where each part on the left is written on the right. *)
Ltac among :=
  lazymatch goal with
  | |- incl ?names ?names => apply incl_refl
  | |- incl [] _ => apply incl_nil_l
  | |- incl (_ ++ _) _ => apply incl_app; among
  | |- incl (_ :: _) _ => apply incl_cons; [listed | among]
  | |- incl _ (_ ++ _) => first [apply incl_appl; among | apply incl_appr; among]
  | |- incl _ (_ :: _) => apply incl_tl; among
  end.

(** Gives each scope one table, one list of bound names and one [entered]. *)
Ltac one_form :=
  cbv beta iota zeta;
  rewrite ?one_binder, ?several_binders, ?remove_one, ?remove_renamed, ?enter_several, ?enter_one, ?entered_twice,
    ?unbound_twice, <- ?map_app.

Ltac is_part :=
  lazymatch goal with small : size_of ?built <= _ |- size_of ?part < _ => smaller built part small end.

(** Applies an induction hypothesis or an earlier lemma, and shows its premises by [premise]. *)
Ltac by_fact premise :=
  match goal with H : forall _, _ |- _ => simple apply H end;
  lazymatch goal with |- size_of _ < _ => is_part | _ => premise end.

(** Induction on a bound for the size of a value of any of several types. [open e] unfolds each function at [e]. *)
Ltac by_size open finish :=
  let bound := fresh "bound" in let IH := fresh "IH" in
  let whole := fresh "whole" in let small := fresh "small" in
  intro bound; induction bound as [| bound IH];
    [repeat apply conj; try exact I; intros whole small; inversion small |];
  repeat match goal with both : _ /\ _ |- _ => destruct both end;
  repeat apply conj; try exact I; intros whole small; apply le_S_n in small;
  repeat lazymatch goal with |- forall _ : list _, _ => intro end;
  open whole; destruct whole;
  repeat match goal with part : (_ * _)%type |- _ =>
    lazymatch type of small with size_of (part, _) <= _ => destruct part | context [((part, _), _)] => destruct part end
  end;
  one_form; intros; finish open.

Ltac is_untouched :=
  lazymatch goal with
  | |- forall _ : list atom, _ => intro; is_untouched
  | |- forall x t, In x ?names -> list_lookup x ?sigma = _ -> t = ?var x => change (untouched var sigma names); is_untouched
  | |- untouched _ (entered _ _ _ _) _ => apply untouched_entered; [assumption | is_untouched]
  | _ => first [eassumption | match goal with H : forall _, untouched _ ?sigma _ |- untouched _ ?sigma _ => apply H end]
  end.

Ltac unchanged :=
  lazymatch goal with
  | |- ?a = ?a => reflexivity
  | H : idle ?table |- renamed ?table _ = _ => apply H
  | |- map (renamed _) _ = _ => now apply idle_map
  | |- _ = _ _ => refine (@f_equal2 _ _ _ (fun h c => h c) _ _ _ _ _ _); unchanged
  | _ : idle ?table |- _ ?inner ?table = ?part =>
      try (tryif is_var inner then fail else replace inner with part by (symmetry; unchanged)); by_fact ltac:(idtac; is_untouched)
  | _ => by_fact ltac:(idtac; is_untouched)
  end.

Ltac stays _ :=
  repeat match goal with H : untouched _ _ (_ ++ _) |- _ => apply untouched_app in H as [? ?] end;
  lazymatch goal with
  | |- match list_lookup ?x ?sigma with _ => _ end = ?var _ =>
      let H := fresh in let E := fresh in
      assert (H : untouched var sigma [x]) by is_untouched;
      destruct (list_lookup x sigma) eqn:E; [exact (H x _ (or_introl eq_refl) E) | reflexivity]
  | _ =>
      repeat lazymatch goal with |- context [choose ?all ?incoming ?taken] =>
        let H := fresh in
        assert (H : idle (choose all incoming taken)) by
          (apply nothing_chosen; repeat lazymatch goal with |- avoids _ (_ ++ _) => apply avoids_app end;
           lazymatch goal with
           | |- avoids _ [] => intros ? ? []
           | _ => first [ eapply other_sort_stays; [is_untouched | reflexivity]
                        | eapply own_sort_stays; [is_untouched | reflexivity | among] ]
           end);
        revert H; generalize (choose all incoming taken); intros ? H
      end;
      unchanged
  end.

Ltac congruent :=
  lazymatch goal with
  | |- ?a = ?a => reflexivity
  | _ => first [ by_fact ltac:(idtac; first [assumption | apply agree_entered; assumption])
               | lazymatch goal with |- ?f ?a = ?g ?b => refine (@f_equal2 _ _ _ (fun h c => h c) f g a b _ _) end; congruent ]
  end.

Ltac agrees _ :=
  repeat match goal with H : agree _ _ (_ ++ _) |- _ => apply agree_app in H as [? ?] end;
  lazymatch goal with
  | H : agree ?sigma _ [?x] |- match list_lookup ?x ?sigma with _ => _ end = _ => now rewrite (H x (or_introl eq_refl))
  | _ =>
      repeat match goal with H : agree ?sigma ?tau ?names |- context [arriving ?free ?names ?sigma] =>
        rewrite (agree_arriving free sigma tau names H)
      end;
      congruent
  end.

(** Rewrites with what is known of the names in patterns. *)
Ltac through_patterns :=
  repeat match goal with
  | H : context [@eq (list atom) (?names _) _] |- context [?names (_ _ _)] => rewrite H by is_part
  end.

Ltac commutes open :=
  lazymatch goal with |- _ ?built = _ => open built end;
  one_form; through_patterns; cbn [map]; now rewrite ?map_app.

Ltac free_in_part :=
  eapply same_trans; [by_fact fail |];
  repeat match goal with |- context [arriving ?free ?names (entered ?var ?table ?bound ?sigma)] =>
    rewrite (other_sort_entered var free table bound names sigma (fun _ => eq_refl))
  end;
  apply same_refl.

Ltac free_in_parts :=
  lazymatch goal with
  | |- same [] _ => apply same_refl
  | |- same (_ ++ _) _ => eapply same_app; free_in_parts
  | |- same (unbound _ _) _ =>
      eapply under_binders; [eapply same_trans; [free_in_part | apply same_refl] | reflexivity | among | among | among]
  | _ => free_in_part
  end.

Ltac frees open :=
  lazymatch goal with
  | |- same (_ (match list_lookup ?x ?sigma with Some _ => _ | None => ?variable end)) _ =>
      cbn [kept filter arriving]; destruct (list_lookup x sigma); [| open variable; cbv beta iota]
  | |- same (_ ?built) _ =>
      open built; cbv beta iota; through_patterns; one_form;
      eapply same_trans; [free_in_parts |]; rewrite ?kept_app, ?arriving_app; cbn [kept filter arriving]
  end;
  split; among.

(** The premises of a lemma about any substitution, at one that is written out. *)
Ltac evident :=
  unfold agree; intros; cbn [list_lookup] in *;
  repeat match goal with
  | E : ?names = [], H : In _ ?names |- _ => rewrite E in H; destruct H
  | _ : context [?x == ?y] |- _ => destruct (eqb_spec x y)
  | |- context [?x == ?y] => destruct (eqb_spec x y)
  end;
  congruence.

Ltac one_entry general :=
  rewrite (same_In general), !in_app_iff, ?kept_nil, ?kept_one, ?arriving_nil, ?arriving_one; cbn [In]; tauto.

End Renaming.
