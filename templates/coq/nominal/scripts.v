  (** ** Constructors *)

  (** [a] is what [c] builds from the fields [b]. *)
  Record Seen {A B} `{Action A} `{Action B} (a : A) (b : B) (c : B -> A) (ok : B -> Prop) : Prop :=
    { seen_view : View c ok; seen_ok : ok b; seen_built : a = c b }.

  Section Seen.
    Context {A B} `{Action A} `{Action B} {a : A} {b : B} {c ok} (seen : Seen a b c ok).

    Lemma seen_fresh {s} (x : name s) : x # a <-> x # b.
    Proof. destruct seen as [view consistent ->]. unfold is_fresh. now rewrite (view_support _ _ view). Qed.

    Lemma seen_nodes : nodes a = S (nodes b).
    Proof. destruct seen as [view consistent ->]. now apply (view_nodes _ _ view). Qed.

    Lemma seen_injective {a' b'} : Seen a' b' c ok -> a = a' -> b = b'.
    Proof. destruct seen as [view consistent ->]. intros [_ consistent' ->]. now apply (view_injective _ _ view). Qed.

    Lemma seen_rename {a' b'} f : Seen a' b' c ok -> rename f b = b' -> rename f a = a'.
    Proof. destruct seen as [view consistent ->]. intros [_ _ ->] <-. now apply (view_rename _ _ view). Qed.

    Lemma seen_subst {s V} `{Substitution s V A} `{Substitution s V B} {a' b'} (sigma : list (name s * V)) :
      Seen a' b' c ok -> Subst_view s V c ok -> subst b sigma = b' -> subst a sigma = a'.
    Proof. destruct seen as [view consistent ->]. intros [_ _ ->] commutes <-. now apply (view_subst _ _ _ _ commutes). Qed.
  End Seen.

  (** [lemma] at the arguments of [e], less those that stand for the abstract items. *)
  Ltac at_fields lemma e :=
    lazymatch e with
    | ?g ?a => let front := at_fields lemma g in match goal with _ => constr:(front a) | _ => front end
    | _ => lemma
    end.

  Ltac seen e := let lemma := lemma_on Views e in at_fields lemma e.

  (** Takes apart the fields in the goal as far as its [match]es do. *)
  Ltac open_fields :=
    cbv beta in *;
    repeat match goal with
    | _ : context [match ?b with _ => _ end] |- _ => is_var b; destruct b
    | |- context [match ?b with _ => _ end] => is_var b; destruct b
    | nothing : unit |- _ => destruct nothing
    end;
    repeat match goal with both : _ /\ _ |- _ => destruct both end; subst.

  Ltac drop_inert :=
    repeat match goal with |- context [@subst ?s ?V ?A ?instance ?a ?sigma] =>
      let inert := constr:(_ : @Inert s V A instance) in rewrite (inert a sigma) end.

  Ltac is_built e :=
    lazymatch e with
    | let _ := _ in _ => fail
    | _ => let h := head_of e in is_constructor h
    end.

  (** One step of a function whose first argument starts with a constructor. *)
  Ltac compute_step :=
    match goal with
    | |- context [rename ?f ?e] => is_built e; expose f e
    | |- context [@subst ?s _ _ _ ?e ?sigma] =>
        is_built e; let E := fresh in let lemma := lemma_on (Substitutes_in s) e in
        eassert (E : subst e sigma = _) by simple eapply lemma; rewrite E; clear E
    | |- context [nodes ?e] => is_built e; Descent.expand e
    | |- context [?g ?e] =>
        is_built e; let lemma := lemma_on Unfolds g in let front := at_fields lemma g in
        constr_eq front lemma; rewrite (lemma e); cbv beta iota
    end.

  Ltac consistent :=
    first [ solve [repeat split]
          | repeat (progress rewrite ?rename_pair, ?rename_Scope, ?subst_pair, ?subst_Scope; cbv beta iota); drop_inert; drop_plain;
            repeat match goal with p : (_ * _)%type |- _ => destruct p end; repeat compute_step; repeat apply conj; Fresh.same_count ].

  (** [Lam] is [unfolded] in the lemma on a written constructor. *)
  Ltac view :=
    intros; split;
    [ split; intros; open_fields; first [reflexivity | consistent | congruence]
    | first [solve [repeat split] | repeat apply conj; cbv beta; unfold bind; rewrite ?close_other by reflexivity; cbv iota; unfold close; consistent]
    | first [reflexivity | unfold bind; rewrite ?close_other by reflexivity; reflexivity] ].

  Ltac subst_view :=
    split; intros; open_fields;
    first [ reflexivity | consistent
          | drop_inert; reflexivity
          | repeat (progress rewrite ?subst_pair, ?subst_Scope; cbv beta iota); drop_inert; reflexivity ].

  (** Proves a family of laws for a group of types, by induction on a bound for their [nodes]. *)
  Ltac family at_constructor :=
    let n := fresh "bound" in let small := fresh "small" in let a := fresh "a" in
    intro n; induction n as [| n]; [repeat apply conj; intros a small; inversion small |];
    repeat match goal with both : _ /\ _ |- _ => destruct both end;
    repeat apply conj; intros a small; destruct a;
    lazymatch type of small with nodes ?e < _ =>
      let proof := seen e in
      lazymatch type of proof with Seen _ ?b _ _ =>
        at_constructor constr:(seen_view _ _ _ _ proof) b constr:(seen_ok _ _ _ _ proof) n small end
    end.

  Ltac laws := family ltac:(fun view b ok n small => exact (laws_by view b ok n _ small)).
  Ltac absent s := family ltac:(fun view b ok n small => exact (absent_by view b ok s n _ small)).

  Ltac is_variable s V :=
    lazymatch goal with |- _ (?g ?x) => let h := eval hnf in (var (s := s) (V := V) x) in constr_eq h (g x) end.

  Ltac commutes s V view :=
    lazymatch type of view with View ?c ?ok => constr:(ltac:(subst_view) : Subst_view s V c ok) end.

  Ltac subst_laws s V := family ltac:(fun view b ok n small =>
    tryif is_variable s V then exact (variable_subst_at (s := s) (V := V) b)
    else let commutes := commutes s V view in exact (subst_laws_by view commutes b ok n _ small)).

  Ltac pure s V := family ltac:(fun view b ok n small =>
    tryif is_variable s V then exact (variable_pure_at (s := s) (V := V) b)
    else let commutes := commutes s V view in exact (pure_by view commutes b ok n _ small)).

  Ltac squares s V t W := family ltac:(fun view b ok n small =>
    tryif is_variable s V then exact (first_variable_square (s := s) (V := V) (t := t) (W := W) b)
    else tryif is_variable t W then exact (second_variable_square (s := s) (V := V) (t := t) (W := W) b)
    else let first := commutes s V view in let second := commutes t W view in
      exact (squares_by view first second b ok n _ small)).

  Ltac renamed_constructor :=
    intros; lazymatch goal with |- rename ?f ?a = ?a' =>
      let old := seen a in let new := seen a' in apply (seen_rename old f new); equivariant end.

  Ltac fresh_constructor :=
    intros; lazymatch goal with |- ?x # ?a <-> _ =>
      let proof := seen a in refine (iff_trans (seen_fresh proof x) _); split; freshness end.

  Ltac nodes_constructor :=
    intros; lazymatch goal with |- nodes ?a = _ => first [reflexivity | let proof := seen a in exact (seen_nodes proof)] end.

  Ltac injective_constructor :=
    let E := fresh in
    intros * E; lazymatch type of E with ?a = ?a' =>
      let old := seen a in let new := seen a' in apply (seen_injective old new) in E end;
    repeat lazymatch goal with |- _ /\ _ => apply pair_equal_spec in E as [? E]; split; [assumption |] end; exact E.

  Ltac substituted_constructor :=
    intros; lazymatch goal with |- subst ?a ?sigma = ?a' =>
      let old := seen a in let new := seen a' in
      refine (seen_subst old sigma new _ _); [subst_view |];
      rewrite ?subst_pair; autorewrite with shapes;
      repeat (rewrite subst_bind by (intros ? member; among member)); drop_inert; reflexivity
    end
  with among member :=
    lazymatch type of member with
    | In _ [] => destruct member
    | In _ (_ :: _) => destruct member as [<- | member]; [assumption | among member]
    | In _ (_ ++ _) => apply in_app_or in member as [member | member]; among member
    | In ?y ?ys => match goal with all : Forall _ ys |- _ => exact (proj1 (Forall_forall _ ys) all y member) end
    end.

  (** ** Recursion *)

  Lemma measured (P : list nat -> Prop) : (forall k, (forall j, Descent.smaller j k -> P j) -> P k) -> forall k, P k.
  Proof. apply (well_founded_ind Descent.smaller_wf). Qed.

  (** [claim] is [forall a…, k = measure -> P]. Gives [forall a…, smaller measure bound -> P]. *)
  Ltac below claim bound :=
    lazymatch claim with
    | (fun k => k = ?measure -> ?P) => constr:(Descent.smaller measure bound -> P)
    | (fun k => forall a : ?A, @?rest k a) =>
        let a := fresh a in
        constr:(forall a : A, ltac:(let inner := eval cbv beta in (fun k : list nat => rest k a) in let P := below inner bound in exact P))
    end.

  (** The goal is [forall k, claim /\ …], where each [claim] has the form above, perhaps [assumed]. *)
  Ltac by_measure :=
    let k := fresh "bound" in let IH := fresh "IH" in
    refine (measured _ _); intros k IH;
    let rec split_up IH :=
      lazymatch type of IH with
      | forall j, Descent.smaller j k -> @?first j /\ @?rest j =>
          let one := fresh "IH" in let others := fresh "IH" in
          pose proof (fun j less => proj1 (IH j less)) as one; pose proof (fun j less => proj2 (IH j less)) as others;
          cbv beta in one, others; clear IH; split_up one; split_up others
      | forall j, Descent.smaller j k -> assumed ?about ?head (@?claim j) =>
          let P := below claim k in
          assert (assumed about head P) by
            (unfold assumed in IH |- *; repeat lazymatch goal with |- Descent.smaller _ _ -> _ => fail | _ => intro end;
             let less := fresh in intro less; exact ltac:(apply (IH _ less); reflexivity));
          clear IH
      end in
    split_up IH; repeat apply conj; unfold assumed at 1;
    repeat lazymatch goal with |- k = _ -> _ => fail | _ => intro end; intros ->.

  (** The claim with this number in [all], at [arguments], which has their measure. *)
  Ltac instance all number arguments :=
    lazymatch constr:((all, number)) with
    | (_, S ?rest) => instance (proj2 all) rest arguments
    | _ =>
        let claim := lazymatch type of all with _ /\ _ => constr:(proj1 all) | _ => all end in
        let rec apply_to proof arguments :=
          lazymatch arguments with (?a, ?rest) => apply_to (proof a) rest | tt => exact (proof eq_refl) end in
        apply_to claim arguments
    end.

  Ltac unfold_call e :=
    let lemma := lemma_on Unfolds e in let instance := at_fields lemma e in rewrite instance.

  Ltac function :=
    intros; lazymatch goal with
    | |- rename ?f ?e = ?e' => unfold_call e; try unfold_call e'; equivariant
    | |- ?e' = ?e => lazymatch goal with _ : Bijective ?f |- _ =>
        symmetry; refine (from_plain f e e' _); unfold_call e; try unfold_call e'; equivariant end
    end.

  Ltac predicate :=
    intros; lazymatch goal with _ : Bijective ?f |- ?P' <-> ?P =>
      symmetry; unfold_call P; try unfold_call P'; apply both_ways; carry f end.

  Ltac fresh_function kept := intros; fresh_from kept; freshness.

  (** ** The shapes of patterns, and sizes *)

  Lemma slice_nil {s} (xs : list (name s)) offset : [] = slice xs offset 0.
  Proof. reflexivity. Qed.

  Lemma slice_cons {s} (xs : list (name s)) i offset rest count :
    i = offset -> rest = slice xs (S offset) count -> name_at xs i :: rest = slice xs offset (S count).
  Proof. now intros -> ->. Qed.

  Lemma slice_app {s} (xs : list (name s)) i offset first rest count :
    i = offset -> rest = slice xs (offset + first) count -> slice xs i first ++ rest = slice xs offset (first + count).
  Proof. intros -> ->. unfold slice. now rewrite seq_app, map_app. Qed.

  Lemma slice_last {s} (xs : list (name s)) i offset count : i = offset -> slice xs i count = slice xs offset count.
  Proof. now intros ->. Qed.

  Ltac slices :=
    lazymatch goal with
    | |- [] = _ => apply slice_nil
    | |- _ :: _ = _ => eapply slice_cons; [lia | slices]
    | |- _ ++ _ = _ => eapply slice_app; [lia | slices]
    | |- _ => apply slice_last; lia
    end.

  (** The goal is [names = slice xs offset _], where [names] are slices that follow each other. *)
  Ltac adjacent xs offset :=
    rewrite <- ?app_assoc; cbn [app]; eapply (@eq_trans _ _ (slice xs offset _)); [slices | f_equal; lia].

  Ltac shape_condition := lazymatch goal with |- _ <= _ => lia | _ => Descent.decreases end.

  Ltac renamed_filling :=
    first [ rewrite on_name_at by lia
          | match goal with |- context [rename ?f (?g ?offset)] =>
              let lemma := lemma_on Renames g in let E := fresh in
              eassert (E : rename f (g offset) = _) by (simple eapply lemma; lia); rewrite E; clear E end ].

  Ltac by_shape a :=
    destruct a; repeat match goal with p : (_ * _)%type |- _ => destruct p end;
    repeat first [ compute_step | progress drop_inert | progress autorewrite with shapes | progress cbn [length]
                 | match goal with IH : assumed _ _ _ |- _ => rewrite IH by shape_condition end
                 | lazymatch goal with |- _ <= _ -> _ => intro end
                 | lazymatch goal with _ : _ <= _ |- _ => renamed_filling end
                 | progress drop_plain ];
    lazymatch goal with
    | |- _ = slice ?xs ?offset _ => adjacent xs offset
    | |- _ => first [reflexivity | lia | congruence]
    end.
