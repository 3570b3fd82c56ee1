(** * Sets and maps

    Renaming changes the order of the members, so the laws of lists carry over only up to that. *)

Definition same_members {A} (l m : list A) := forall a, In a l <-> In a m.

Lemma same_members_map {A B} (h : A -> B) l m : same_members l m -> same_members (map h l) (map h m).
Proof. intros same b. rewrite !in_map_iff. now setoid_rewrite (same _). Qed.

Lemma support_members {A} `{Action A} (l m : list A) s : same_members l m -> same_members (support s l) (support s m).
Proof. intros same x. rewrite !support_list. split; intros (a & member%same & free); eauto. Qed.

Record Collection {C A} (members : C -> list A) (build : list A -> C) : Prop := {
  members_ext : forall c d, same_members (members c) (members d) -> c = d;
  build_members : forall c, build (members c) = c;
}.

(** Building a collection again after [h] loses no member. *)
Definition keeps {C A} (members : C -> list A) (build : list A -> C) (h : A -> A) :=
  forall c l, same_members (members c) l -> same_members (members (build (map h (members c)))) (map h l).

Lemma same_members_refl {A} (l : list A) : same_members l l.
Proof. easy. Qed.

Lemma same_collection {C A} {members : C -> list A} {build} (collection : Collection members build) c d l m :
  same_members (members c) l -> same_members (members d) m -> l = m -> c = d.
Proof. intros L M <-. apply (members_ext _ _ collection). intros a. now rewrite (L a), (M a). Qed.

Lemma collection_laws {C A} `{Action A} {lawful : Lawful A} {members : C -> list A} {build} :
  Collection members build -> (forall f, Injective f -> keeps members build (rename f)) ->
  forall n, @Laws C (collection_action members build) n.
Proof.
  intros collection kept n c _. split; try reflexivity.
  - intros f g same. apply (f_equal build), rename_ext, same.
  - rewrite <- (build_members _ _ collection c) at 2. apply (f_equal build), rename_none.
  - intros f g F G. refine (same_collection collection _ _ _ _ _ _ (rename_after f g (members c)));
      repeat (apply kept; [exact _ |]); apply same_members_refl.
  - intros f s y F. etransitivity; [| exact (support_rename f s y (members c))]. now apply support_members, kept.
Qed.

Section Sets.
  Context {A} `{Countable A}.

  Lemma set_of_members (l : list A) : same_members (set_elements (set_of l)) l.
  Proof. intros a. now rewrite set_elements_In, set_mem_of, list_mem_In. Qed.

  Lemma set_collection : Collection (@set_elements A _) set_of.
  Proof.
    assert (ext : forall c d : fset A, same_members (set_elements c) (set_elements d) -> c = d).
    { intros c d same. apply set_ext. intros a. apply eq_true_iff_eq. rewrite <- !set_elements_In. apply same. }
    split; [exact ext | intros c; apply ext, set_of_members].
  Qed.

  Lemma set_keeps (h : A -> A) : keeps set_elements set_of h.
  Proof. intros c l same a. rewrite (set_of_members _ a). now apply same_members_map. Qed.

  #[export] Instance set_laws `{Action A} {lawful : Lawful A} n : Laws (fset A) n.
  Proof. apply (collection_laws set_collection). intros. apply set_keeps. Qed.

  #[export] Instance set_absent `{Action A} s {lacks : Lacks s A} n : Absent s (fset A) n.
  Proof. intros c _. exact (absent (set_elements c) (le_n _)). Qed.
End Sets.

Section Maps.
  Context {K V : Type} `{Countable K}.

  (** No key has two values. *)
  Definition functional (l : list (K * V)) := forall k v w, In (k, v) l -> In (k, w) l -> v = w.

  Lemma entries_functional (m : fmap K V) : functional (map_entries m).
  Proof. intros k v w ?%map_entries_In ?%map_entries_In. congruence. Qed.

  Lemma lookup_In k v (l : list (K * V)) : list_lookup k l = Some v -> In (k, v) l.
  Proof. induction l as [| [j w] l IH]; simpl; [easy |]. destruct (eqb_spec k j); [left; congruence | auto]. Qed.

  Lemma lookup_None k (l : list (K * V)) : list_lookup k l = None <-> ~ In k (map fst l).
  Proof. rewrite <- list_mem_In, list_mem_keys. now destruct (list_lookup k l). Qed.

  Lemma map_of_members l : functional l -> same_members (map_entries (map_of l)) l.
  Proof.
    intros one [k v]. rewrite map_entries_In, map_get_of. split; [apply lookup_In | intros member].
    destruct (list_lookup k l) as [w |] eqn:E; [f_equal; eauto using lookup_In |].
    now destruct (proj1 (lookup_None _ _) E (in_map fst _ _ member)).
  Qed.

  Lemma map_collection : Collection (@map_entries K V _) map_of.
  Proof.
    split; [| intros m; apply map_ext; intros k; apply map_get_of].
    intros c d same. apply map_ext. intros k. pose proof (fun v => same (k, v)) as E. setoid_rewrite map_entries_In in E.
    destruct (map_get k c) as [v |]; [symmetry; now apply E |]. destruct (map_get k d) as [v |]; [now apply E | easy].
  Qed.
End Maps.

Lemma map_functional {K V W} (h : K * V -> K * W) l :
  (forall a b, fst (h a) = fst (h b) -> fst a = fst b) -> functional l -> functional (map h l).
Proof.
  intros keys one k v w ([j a] & E & A)%in_map_iff ([i b] & F & B)%in_map_iff.
  assert (j = i) as <- by (apply (keys (j, a) (i, b)); now rewrite E, F). rewrite (one j a b A B) in E. congruence.
Qed.

Lemma map_keeps {K V} `{Countable K} (h : K * V -> K * V) :
  (forall a b, fst (h a) = fst (h b) -> fst a = fst b) -> keeps map_entries map_of h.
Proof.
  intros keys c l same a. rewrite (map_of_members _ (map_functional h _ keys (entries_functional c)) a).
  now apply same_members_map.
Qed.

Section MapLaws.
  Context {K V} `{Countable K} `{Action K} `{Action V}.

  Lemma map_keeps_renamed {keys : Lawful K} f : Injective f -> keeps (@map_entries K V _) map_of (rename f).
  Proof. intros F. apply map_keeps. intros [] []. apply (rename_injective f). Qed.

  #[export] Instance map_laws {keys : Lawful K} {values : Lawful V} n : Laws (fmap K V) n.
  Proof. apply (collection_laws map_collection map_keeps_renamed). Qed.

  #[export] Instance map_absent s {keys : Lacks s K} {values : Lacks s V} n : Absent s (fmap K V) n.
  Proof. intros c _. exact (absent (map_entries c) (le_n _)). Qed.
End MapLaws.
