(** * Renaming commutes with the built-in operations *)

Module Commute.
  Section Lists.
    Context {A : Type} `{Action A} (f : renaming).
    Implicit Types (a : A) (l : list A) (p : A -> bool).

    Lemma on_app l l' : rename f (l ++ l') = rename f l ++ rename f l'. Proof. apply map_app. Qed.
    Lemma on_rev l : rename f (rev l) = rev (rename f l). Proof. apply map_rev. Qed.
    Lemma on_firstn n l : rename f (firstn n l) = firstn n (rename f l). Proof. symmetry. apply firstn_map. Qed.
    Lemma on_skipn n l : rename f (skipn n l) = skipn n (rename f l). Proof. symmetry. apply skipn_map. Qed.

    Lemma on_nth_error l n : rename f (nth_error l n) = nth_error (rename f l) n.
    Proof. revert l. induction n as [| n IH]; intros [| a l]; try reflexivity. apply IH. Qed.

    Lemma on_filter p p' l l' :
      rename f l = l' -> (forall a, In a l -> rename f (p a) = p' (rename f a)) -> rename f (filter p l) = filter p' l'.
    Proof.
      intros <- each. induction l as [| a l IH]; [easy |]. rewrite rename_cons. simpl.
      rewrite <- each, <- IH by auto with datatypes. now destruct (p a).
    Qed.

    (** [l'] has the members of [l], renamed, in some order. *)
    Definition reordered l l' := same_members (rename f l) l'.

    Lemma reordered_In l l' : reordered l l' -> forall a', In a' l' <-> exists a, rename f a = a' /\ In a l.
    Proof. intros same a'. rewrite <- (same a'). apply in_map_iff. Qed.

    Lemma in_order l l' : rename f l = l' -> reordered l l'.
    Proof. now intros <-. Qed.

    Lemma reordered_app l l' m m' : reordered l l' -> reordered m m' -> reordered (l ++ m) (l' ++ m').
    Proof. intros L M a. now rewrite on_app, !in_app_iff, (L a), (M a). Qed.

    Lemma reordered_cons a a' l l' : rename f a = a' -> reordered l l' -> reordered (a :: l) (a' :: l').
    Proof. intros <- L b. rewrite rename_cons. simpl. now rewrite (L b). Qed.

    Lemma reordered_filter p p' l l' : reordered l l' ->
      (forall a, In a l -> rename f (p a) = p' (rename f a)) -> reordered (filter p l) (filter p' l').
    Proof. intros L each a. now rewrite (on_filter p p' l _ eq_refl each), !filter_In, (L a). Qed.

    Lemma on_existsb p p' l l' : reordered l l' ->
      (forall a, In a l -> rename f (p a) = p' (rename f a)) -> rename f (existsb p l) = existsb p' l'.
    Proof.
      intros L each. apply eq_true_iff_eq. change (rename f ?b = true) with (b = true). rewrite !existsb_exists. split.
      - intros (a & member & holds). exists (rename f a). rewrite <- each, (reordered_In _ _ L) by assumption. eauto.
      - intros (a' & (a & <- & member)%(reordered_In _ _ L) & holds). rewrite <- each in holds by assumption. eauto.
    Qed.

    Lemma on_forallb p p' l l' : reordered l l' ->
      (forall a, In a l -> rename f (p a) = p' (rename f a)) -> rename f (forallb p l) = forallb p' l'.
    Proof.
      intros L each. apply eq_true_iff_eq. change (rename f ?b = true) with (b = true). rewrite !forallb_forall. split.
      - intros all a' (a & <- & member)%(reordered_In _ _ L). rewrite <- each by assumption. now apply all.
      - intros all a member. change (rename f (p a) = true). rewrite each by assumption. apply all, (reordered_In _ _ L). eauto.
    Qed.
  End Lists.

  Section TwoTypes.
    Context {A B : Type} `{Action A} `{Action B} (f : renaming).
    Implicit Types l : list A.

    Lemma on_fst (p : A * B) : rename f (fst p) = fst (rename f p). Proof. now destruct p. Qed.
    Lemma on_snd (p : A * B) : rename f (snd p) = snd (rename f p). Proof. now destruct p. Qed.

    Lemma on_combine l : forall m : list B, rename f (combine l m) = combine (rename f l) (rename f m).
    Proof. induction l as [| a l IH]; intros [| b m]; try reflexivity. exact (f_equal (cons _) (IH m)). Qed.

    Lemma on_map (h h' : A -> B) l l' :
      rename f l = l' -> (forall a, In a l -> rename f (h a) = h' (rename f a)) -> rename f (map h l) = map h' l'.
    Proof. intros <- each. change (map (rename f) (map h l) = map h' (map (rename f) l)). rewrite !map_map. now apply map_ext_in. Qed.

    Lemma on_flat_map (h h' : A -> list B) l l' :
      rename f l = l' -> (forall a, In a l -> rename f (h a) = h' (rename f a)) -> rename f (flat_map h l) = flat_map h' l'.
    Proof.
      intros <- each. induction l as [| a l IH]; [easy |]. rewrite rename_cons. simpl.
      now rewrite on_app, each, IH by auto with datatypes.
    Qed.

    Lemma on_fold_left (h h' : B -> A -> B) l l' b b' : rename f l = l' -> rename f b = b' ->
      (forall b a, In a l -> rename f (h b a) = h' (rename f b) (rename f a)) -> rename f (fold_left h l b) = fold_left h' l' b'.
    Proof. intros <-. revert b b'. induction l as [| a l IH]; intros b b' <- each; [easy |]. apply IH; auto with datatypes. Qed.

    Lemma reordered_map (h h' : A -> B) l l' : reordered f l l' ->
      (forall a, In a l -> rename f (h a) = h' (rename f a)) -> reordered f (map h l) (map h' l').
    Proof. intros L each. unfold reordered. rewrite (on_map h h' l _ eq_refl each). now apply same_members_map. Qed.
  End TwoTypes.

  Lemma keys_once {K V} `{Countable K} (m : fmap K V) : NoDup (map fst (map_entries m)).
  Proof.
    generalize (map_sorted m). induction (map_entries m) as [| [k v] l IH]; [constructor |].
    intros [below sorted]%andb_prop. constructor; [now apply lookup_None, lookup_below | auto].
  Qed.

  Lemma entries_once {K V} `{Countable K} (m : fmap K V) : NoDup (map_entries m).
  Proof. exact (NoDup_map_inv _ _ (keys_once m)). Qed.

  Lemma set_add_of {A} `{Countable A} (a : A) c : set_add a c = set_of (a :: set_elements c).
  Proof. exact (f_equal (set_add a) (eq_sym (build_members _ _ set_collection c))). Qed.

  Section Members.
    Context {A : Type} `{Action A} {lawful : Lawful A} (f : renaming) {F : Injective f}.
    Implicit Types (a : A) (l : list A).

    Lemma reordered_support s a a' : rename f a = a' -> reordered f (support s a) (support s a').
    Proof.
      intros <- y. rewrite support_rename by assumption. etransitivity; [apply in_map_iff |].
      split; intros (x & E & ?); exists x; now split.
    Qed.

    Lemma on_In a a' l l' : rename f a = a' -> reordered f l l' -> In a l <-> In a' l'.
    Proof. intros <- L. now rewrite <- (L _), rename_In. Qed.

    Lemma once_renamed l : NoDup (rename f l) <-> NoDup l.
    Proof. induction l as [| a l IH]; [easy |]. now rewrite rename_cons, !NoDup_cons_iff, IH, (rename_In f). Qed.

    Lemma on_count l l' : NoDup l -> NoDup l' -> reordered f l l' -> rename f (length l) = length l'.
    Proof.
      intros L%once_renamed L' same. change (length l = length l'). rewrite <- (length_rename f).
      apply Nat.le_antisymm; apply NoDup_incl_length; try assumption; intros a; apply same.
    Qed.

    Context `{Countable A}.

    Lemma on_eqb a b : rename f (a == b) = (rename f a == rename f b).
    Proof. symmetry. now apply rename_eqb. Qed.

    Lemma on_list_mem a a' l l' : rename f a = a' -> reordered f l l' -> rename f (list_mem a l) = list_mem a' l'.
    Proof. intros E L. apply eq_true_iff_eq. change (rename f ?b = true) with (b = true). rewrite !list_mem_In. now apply on_In. Qed.

    Lemma reordered_elements (c c' : fset A) : rename f c = c' -> reordered f (set_elements c) (set_elements c').
    Proof. intros <- a. symmetry. apply set_of_members. Qed.

    Lemma on_set_of l l' : reordered f l l' -> rename f (set_of l) = set_of l'.
    Proof.
      intros L. apply (members_ext _ _ set_collection). intros a.
      rewrite <- (reordered_elements _ _ eq_refl a), (set_of_members l' a), <- (L a). apply same_members_map, set_of_members.
    Qed.

    Lemma on_set_add a c : rename f (set_add a c) = set_add (rename f a) (rename f c).
    Proof. rewrite !set_add_of. now apply on_set_of, reordered_cons, reordered_elements. Qed.
  End Members.

  Section Maps.
    Context {K V : Type} `{Countable K} `{Action K} `{Action V} {keys : Lawful K} (f : renaming) {F : Bijective f}.
    Implicit Types (k : K) (m : fmap K V) (l : list (K * V)).

    Lemma reordered_entries m m' : rename f m = m' -> reordered f (map_entries m) (map_entries m').
    Proof. intros <- a. symmetry. now apply (map_keeps_renamed f _). Qed.

    Lemma on_map_get k m : rename f (map_get k m) = map_get (rename f k) (rename f m).
    Proof. unfold map_get at 1. rewrite (rename_lookup f). symmetry. apply map_get_of. Qed.

    Lemma on_map_of l l' : rename f l = l' -> rename f (map_of l) = map_of l'.
    Proof.
      intros <-. apply map_ext. intros k'. destruct (rename_onto f k') as [k ->].
      now rewrite <- on_map_get, !map_get_of, (rename_lookup f).
    Qed.

    Lemma on_map_put k v m : rename f (map_put k v m) = map_put (rename f k) (rename f v) (rename f m).
    Proof. rewrite <- (build_members _ _ map_collection m) at 1. exact (on_map_of ((k, v) :: _) _ eq_refl). Qed.

    Lemma on_map_of_entries l l' : functional l -> functional l' -> reordered f l l' -> rename f (map_of l) = map_of l'.
    Proof.
      intros L L' same. apply (members_ext _ _ map_collection). intros a.
      rewrite <- (reordered_entries _ _ eq_refl a), (map_of_members l' L' a), <- (same a). now apply same_members_map, map_of_members.
    Qed.
  End Maps.

  Lemma filter_functional {K V} (p : K * V -> bool) l : functional l -> functional (filter p l).
  Proof. intros one k v w []%filter_In []%filter_In. eauto. Qed.

  Section Names.
    Context {s : nat} {A : Type} `{Action A} {lawful : Lawful A} (f : renaming) {F : Injective f}.

    Lemma on_fresh (x x' : name s) (a a' : A) : rename f x = x' -> rename f a = a' -> x # a <-> x' # a'.
    Proof. intros <- <-. symmetry. now apply fresh_rename. Qed.

    Lemma on_all_fresh (xs xs' : list (name s)) (a a' : A) : rename f xs = xs' -> rename f a = a' -> all_fresh xs a <-> all_fresh xs' a'.
    Proof.
      intros <- <-. induction xs as [| x xs IH]; [easy |]. rewrite rename_cons. simpl. now rewrite IH, !(fresh_rename f).
    Qed.

    Lemma all_avoid (xs xs' : list (name s)) (a : A) :
      rename f xs = xs' -> NoDup xs -> (forall x, In x xs -> rename f x # a) -> all_fresh xs' a.
    Proof. intros <- different new. apply all_fresh_spec. split; [now apply once_renamed | intros y (x & <- & ?)%in_map_iff; auto]. Qed.
  End Names.

  Section Scopes.
    Context {s : nat} {A : Type} `{Action A} {lawful : Lawful A} (f : renaming) {F : Injective f}.
    Context (xs xs' : list (name s)) (a a' : A) (names : rename f xs = xs').

    Lemma on_bind : rename f a = a' -> rename f (bind xs a) = bind xs' a'.
    Proof. intros <-. rewrite <- names. now apply rename_bind. Qed.

    Lemma on_open n : n = length xs -> all_fresh xs (Scope s n a) -> rename (under s n f) a = a' -> rename f (open xs a) = open xs' a'.
    Proof. intros -> new <-. rewrite <- names. now apply rename_open. Qed.
  End Scopes.

  Lemma under_fixed s n f {t} (x : name t) : lifting s n t x = x -> rename f x = x -> rename (under s n f) x = x.
  Proof. intros L E. change (under s n f t x = x). rewrite <- L at 1. rewrite under_lifting. change (f t x) with (rename f x). now rewrite E. Qed.

  Definition agree {K} `{Action K} (f g : renaming) (kept : K) := forall s x, In x (support s kept) -> f s x = g s x.

  Lemma swap_agrees {s K} `{Action K} {lawful : Lawful K} f `{Injective f} (kept : K) (y z : name s) :
    y # rename f kept -> z # rename f kept -> agree f (after (swap y z) f) kept.
  Proof.
    intros Y Z t w member. assert (free : In (f t w) (support t (rename f kept))) by (apply (support_rename f); eauto).
    unfold after, swap. compare_sorts s t; [| easy]. unfold exchange. compare_names; subst; contradiction.
  Qed.

  (** A result in which the chosen name is not free does not depend on the choice. *)
  Lemma on_choice {s K A} `{Action K} `{Action A} {lawful_K : Lawful K} {lawful : Lawful A} f `{F : Bijective f}
      (kept : K) (body body' : name s -> A) x x' :
    x # kept -> x' # rename f kept -> x # body x ->
    (forall g, Bijective g -> agree f g kept -> rename g (body x) = body' (rename g x)) ->
    rename f (body x) = body' x'.
  Proof.
    intros X X' gone each. apply (proj2 (fresh_rename f _ _)) in X. apply (proj2 (fresh_rename f _ _)) in gone.
    pose proof (swap_agrees (s := s) f kept) as fixed.
    assert (moved : forall y, y # rename f kept -> rename (swap (rename f x) y) (rename f (body x)) = body' y).
    { intros y Y. rewrite rename_after, each; try exact _; [f_equal; apply swap_left | auto]. }
    rewrite <- (moved x' X'). destruct (eqb_spec x' (rename f x)) as [-> | other%fresh_name]; [now rewrite swap_same |].
    symmetry. apply swap_fresh; [assumption |]. apply (fresh_by_swapping (rename f kept, rename f x)). intros y [Y Z]%fresh_pair.
    rewrite rename_after, !each by (exact _ || auto || easy). f_equal. exact (swap_fresh x' y (rename f x) other Z).
  Qed.

  Lemma moving {s K} `{Action K} {lawful : Lawful K} f `{F : Bijective f} (kept : K) (xs : list (name s)) : forall xs',
    all_fresh xs kept -> all_fresh xs' (rename f kept) -> length xs = length xs' ->
    exists g, Bijective g /\ agree f g kept /\ rename g xs = xs'.
  Proof.
    induction xs as [| x xs IH]; intros [| x' xs'] old new same; try discriminate; [now exists f |].
    destruct old as (X & Xs & old), new as (X' & Xs' & new), (IH xs' old new (eq_add_S _ _ same)) as (g & G & agrees & <-).
    rewrite (rename_ext f g kept agrees) in X'. apply (proj2 (fresh_rename g _ _)) in X. apply (proj2 (fresh_rename g _ _)) in Xs.
    exists (after (swap (rename g x) x') g). repeat split; [exact _ | |].
    - intros t w member. rewrite agrees by assumption. now apply (swap_agrees g kept).
    - rewrite <- rename_after, !rename_cons, swap_left by exact _. f_equal. now apply swap_fresh.
  Qed.

  (** The same for a list of names. *)
  Lemma on_choices {s K A} `{Action K} `{Action A} {lawful_K : Lawful K} {lawful : Lawful A} f `{F : Bijective f}
      (kept : K) (body body' : list (name s) -> A) xs xs' :
    all_fresh xs kept -> all_fresh xs' (rename f kept) -> length xs = length xs' -> (forall x, In x xs -> x # body xs) ->
    (forall g, Bijective g -> agree f g kept -> rename g (body xs) = body' (rename g xs)) ->
    rename f (body xs) = body' xs'.
  Proof.
    intros old new same gone each. destruct (moving f kept xs xs' old new same) as (g & G & agrees & <-).
    rewrite <- each by assumption. apply rename_ext. intros t y member. apply agrees, free_iff. intros Y. revert member. change (y # body xs).
    destruct (fresh_dec y xs) as [outside | (x & bound & member)%support_list].
    - apply (fresh_by_swapping (kept, xs)). intros z [Z Zs]%fresh_pair. apply (rename_injective f).
      rewrite (rename_swap f), rename_after, !each; try exact _; try easy.
      + f_equal. rewrite <- rename_after by exact _. apply swap_fresh; now apply fresh_rename; [exact _ |].
      + apply swap_agrees; try apply fresh_rename; (exact _ || assumption).
    - destruct (Nat.eq_dec s t) as [<- | other]; [| now rewrite support_other in member].
      rewrite support_same in member. destruct member as [<- | []]. auto.
  Qed.

  Lemma on_name_at {s} f (xs : list (name s)) : forall i, i < length xs -> rename f (name_at xs i) = name_at (rename f xs) i.
  Proof. induction xs as [| x xs IH]; intros [| i] inside; simpl in inside; try lia; rewrite rename_cons, ?name_at_first, ?name_at_later; auto with arith. Qed.

  Lemma agree_on {K A} `{Action K} `{Action A} {lawful : Lawful A} {f g} {kept : K} (a : A) :
    agree f g kept -> (forall s (x : name s), x # kept -> x # a) -> rename g a = rename f a.
  Proof. intros same within. symmetry. apply rename_ext. intros s x. rewrite free_iff. intros free. apply same, free_iff. auto. Qed.
End Commute.

(** * Renaming carries a formula to the same formula about the renamed values *)

Module Carry.
  Definition carries (forward : bool) (P Q : Prop) := if forward then P -> Q else Q -> P.

  (** Marks the conclusion of an induction. *)
  Definition induced (P : Prop) := P.

  Section Connectives.
    Context (d : bool) (P Q P' Q' : Prop).

    Lemma by_iff : (P <-> P') -> carries d P P'. Proof. destruct d; simpl; tauto. Qed.
    Lemma on_not : carries (negb d) P P' -> carries d (~ P) (~ P'). Proof. destruct d; simpl; tauto. Qed.
    Lemma on_and : carries d P P' -> carries d Q Q' -> carries d (P /\ Q) (P' /\ Q'). Proof. destruct d; simpl; tauto. Qed.
    Lemma on_or : carries d P P' -> carries d Q Q' -> carries d (P \/ Q) (P' \/ Q'). Proof. destruct d; simpl; tauto. Qed.

    Lemma on_implies : carries (negb d) P P' -> carries d Q Q' -> carries d (P -> Q) (P' -> Q').
    Proof. destruct d; simpl; tauto. Qed.
  End Connectives.

  Lemma from_first (P Q R : Prop) : carries true P R -> carries true (P /\ Q) R. Proof. simpl. tauto. Qed.
  Lemma from_second (P Q R : Prop) : carries true Q R -> carries true (P /\ Q) R. Proof. simpl. tauto. Qed.

  Lemma both_ways (P Q : Prop) : carries true P Q -> carries false P Q -> P <-> Q.
  Proof. now split. Qed.

  Section Quantifiers.
    Context {A} `{Action A} (f : renaming) (d : bool) (P P' : A -> Prop).

    Lemma on_Forall l l' : Commute.reordered f l l' ->
      (forall a, In a l -> carries d (P a) (P' (rename f a))) -> carries d (Forall P l) (Forall P' l').
    Proof.
      intros L each. pose proof (Commute.reordered_In f l l' L) as members. destruct d; simpl in *; rewrite !Forall_forall; intros all a.
      - intros (b & <- & ?)%members. auto.
      - intros member. apply each, all, members; eauto.
    Qed.

    Context {lawful : Lawful A} {F : Bijective f} (each : forall a, carries d (P a) (P' (rename f a))).

    Lemma on_forall : carries d (forall a, P a) (forall a, P' a).
    Proof. destruct d; simpl in *; intros all a; [destruct (rename_onto f a) as [b ->] |]; auto. Qed.

    Lemma on_exists : carries d (exists a, P a) (exists a, P' a).
    Proof. destruct d; simpl in *; intros [a holds]; [| destruct (rename_onto f a) as [b ->]]; eauto. Qed.
  End Quantifiers.

  Lemma on_Forall2 {A B} `{Action A} `{Action B} f d (P P' : A -> B -> Prop) l l' m m' : rename f l = l' -> rename f m = m' ->
    (forall a b, In a l -> In b m -> carries d (P a b) (P' (rename f a) (rename f b))) -> carries d (Forall2 P l m) (Forall2 P' l' m').
  Proof.
    intros <- <-. revert m. induction l as [| a l IH]; intros [| b m] each; rewrite ?rename_cons, ?rename_nil;
      destruct d; intros all; inversion all; constructor; try (apply IH; [intros; apply each; now right | assumption]);
      now apply (each a b); try left.
  Qed.

  Lemma on_equal {A} `{Action A} {lawful : Lawful A} f `{Injective f} (a b a' b' : A) :
    rename f a = a' -> rename f b = b' -> a = b <-> a' = b'.
  Proof. intros <- <-. split; [congruence | apply (rename_injective f)]. Qed.

  Lemma restated {P Q : Prop} : Q -> P = Q -> P.
  Proof. now intros ? ->. Qed.

  Lemma through d (P Q R : Prop) : (Q <-> P) -> Q = R -> carries d P R.
  Proof. intros E <-. now apply by_iff. Qed.

  Lemma inverse f `{F : Bijective f} : exists g, Bijective g /\ forall A (action : Action A) (lawful : Lawful A) (a : A), rename g (rename f a) = a.
  Proof. destruct F as [g undone]. exists g. split; [exists f; split; apply undone | intros; apply rename_undone; intros; apply undone]. Qed.
End Carry.
