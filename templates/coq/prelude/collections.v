(** Finite maps and sets. Each is a sorted list with a proof that it is sorted, and any two such
    proofs are the same, so [=] is extensional: see [map_ext] and [set_ext]. *)

Section Sorted.
  Context {K V : Type} `{Countable K}.
  Implicit Types (k : K) (v : V) (l : list (K * V)).

  Definition key_below k (entry : K * V) :=
    match code_compare (encode k) (encode (fst entry)) with Lt => true | _ => false end.

  Fixpoint keys_sorted l :=
    match l with [] => true | (k, _) :: l => forallb (key_below k) l && keys_sorted l end.

  Fixpoint sorted_insert k v l :=
    match l with
    | [] => [(k, v)]
    | (k', v') :: rest =>
        match code_compare (encode k) (encode k') with
        | Lt => (k, v) :: l
        | Eq => (k, v) :: rest
        | Gt => (k', v') :: sorted_insert k v rest
        end
    end.

  Lemma below_trans k k' l : code_compare (encode k) (encode k') = Lt ->
    forallb (key_below k') l = true -> forallb (key_below k) l = true.
  Proof.
    rewrite !forallb_forall. unfold key_below. intros less all entry member%all.
    destruct (code_compare (encode k') _) eqn:E; try discriminate.
    now rewrite (code_compare_trans _ _ _ less E).
  Qed.

  Lemma below_insert k' k v l : key_below k' (k, v) = true ->
    forallb (key_below k') l = true -> forallb (key_below k') (sorted_insert k v l) = true.
  Proof.
    intros below. induction l as [| [k1 v1] l IH]; simpl; [now rewrite below |].
    intros [head tail]%andb_prop. destruct (code_compare _ _); simpl; now rewrite ?below, ?head, ?tail, ?IH.
  Qed.

  Lemma insert_sorted k v l : keys_sorted l = true -> keys_sorted (sorted_insert k v l) = true.
  Proof.
    induction l as [| [k' v'] l IH]; simpl; [easy |]. intros [below sorted]%andb_prop.
    destruct (code_compare _ _) eqn:E; simpl.
    - apply code_compare_eq, encode_injective in E as ->. now rewrite below.
    - unfold key_below at 1. simpl. now rewrite E, (below_trans k k'), below.
    - rewrite below_insert, IH; auto. unfold key_below. simpl. now rewrite code_compare_flip, E.
  Qed.

  Lemma lookup_insert k' k v l :
    list_lookup k' (sorted_insert k v l) = if k' == k then Some v else list_lookup k' l.
  Proof.
    induction l as [| [k1 v1] l IH]; simpl; [easy |]. destruct (code_compare _ _) eqn:E; simpl; auto.
    - apply code_compare_eq, encode_injective in E as ->. now destruct (k' == k1).
    - rewrite IH. destruct (eqb_spec k' k1), (eqb_spec k' k); subst; auto.
      now rewrite code_compare_refl in E.
  Qed.

  Lemma lookup_below k l : forallb (key_below k) l = true -> list_lookup k l = None.
  Proof.
    induction l as [| [k' v] l IH]; simpl; [easy |]. unfold key_below at 1, eqb. simpl.
    now destruct (code_compare _ _).
  Qed.

  Lemma sorted_ext l : forall l', keys_sorted l = true -> keys_sorted l' = true ->
    (forall k, list_lookup k l = list_lookup k l') -> l = l'.
  Proof.
    induction l as [| [k v] l IH]; intros [| [k' v'] l']; simpl; auto.
    1, 2: intros _ _ same; first [specialize (same k) | specialize (same k')]; now rewrite eqb_refl in same.
    intros [below sorted]%andb_prop [below' sorted']%andb_prop same.
    pose proof (same k) as at_k. pose proof (same k') as at_k'. rewrite eqb_refl in at_k, at_k'.
    destruct (eqb_spec k k') as [<- | different].
    - injection at_k as <-. f_equal. apply IH; auto. intros key. specialize (same key).
      destruct (eqb_spec key k) as [E | _]; [now rewrite E, !lookup_below | easy].
    - destruct (eqb_spec k' k); [congruence |].
      destruct (code_compare (encode k) (encode k')) eqn:E.
      + now apply code_compare_eq, encode_injective in E.
      + rewrite lookup_below in at_k; [easy | now apply (below_trans k k')].
      + rewrite lookup_below in at_k'; [easy |]. apply (below_trans k' k); auto.
        now rewrite code_compare_flip, E.
  Qed.

  Lemma lookup_sorted k v l : keys_sorted l = true -> In (k, v) l <-> list_lookup k l = Some v.
  Proof.
    induction l as [| [k' v'] l IH]; simpl; [easy |]. intros [below sorted]%andb_prop.
    rewrite IH by easy. destruct (eqb_spec k k') as [-> |]; [rewrite lookup_below by easy |];
      intuition congruence.
  Qed.
End Sorted.

(** * Maps *)

Record fmap (K V : Type) `{Countable K} :=
  FinMap { map_entries : list (K * V); map_sorted : keys_sorted map_entries = true }.
Arguments FinMap {K V _}.
Arguments map_entries {K V _}.
Arguments map_sorted {K V _}.

Section Maps.
  Context {K V : Type} `{Countable K}.
  Implicit Types (k : K) (v : V) (m : fmap K V).

  Definition map_empty : fmap K V := FinMap [] eq_refl.
  Definition map_get k m := list_lookup k (map_entries m).
  Definition map_put k v m := FinMap _ (insert_sorted k v _ (map_sorted m)).
  Definition map_of (l : list (K * V)) := fold_right (fun entry => map_put (fst entry) (snd entry)) map_empty l.
  Definition map_remove k m := map_of (filter (fun entry => negb (fst entry == k)) (map_entries m)).

  Lemma map_entries_injective m m' : map_entries m = map_entries m' -> m = m'.
  Proof. destruct m, m'. simpl. intros <-. f_equal. apply UIP_dec, bool_dec. Qed.

  Lemma map_ext m m' : (forall k, map_get k m = map_get k m') -> m = m'.
  Proof. intros same. apply map_entries_injective, sorted_ext; auto using map_sorted. Qed.

  Lemma map_get_empty k : map_get k map_empty = None.
  Proof. reflexivity. Qed.

  Lemma map_get_put k' k v m : map_get k' (map_put k v m) = if k' == k then Some v else map_get k' m.
  Proof. apply lookup_insert. Qed.

  Lemma map_get_of k l : map_get k (map_of l) = list_lookup k l.
  Proof. induction l as [| [k' v] l IH]; simpl; [easy |]. now rewrite map_get_put, IH. Qed.

  Lemma map_get_remove k' k m : map_get k' (map_remove k m) = if k' == k then None else map_get k' m.
  Proof.
    unfold map_remove. rewrite map_get_of. unfold map_get.
    induction (map_entries m) as [| [k1 v] l IH]; simpl; [now destruct (k' == k) |].
    destruct (eqb_spec k1 k); simpl; rewrite IH; destruct (eqb_spec k' k), (eqb_spec k' k1); congruence.
  Qed.

  Lemma map_entries_In k v m : In (k, v) (map_entries m) <-> map_get k m = Some v.
  Proof. apply lookup_sorted, map_sorted. Qed.

  #[export] Instance map_countable `{Countable V} : Countable (fmap K V) :=
    countable_by map_entries map_entries_injective.
End Maps.

(** * Sets *)

Record fset (A : Type) `{Countable A} := FinSet { set_table : fmap A unit }.
Arguments FinSet {A _}.
Arguments set_table {A _}.

Section Sets.
  Context {A : Type} `{Countable A}.
  Implicit Types (a b : A) (s t : fset A).

  Definition set_elements s := map fst (map_entries (set_table s)).
  Definition set_mem a s := list_mem a (set_elements s).
  Definition set_empty := FinSet (A := A) map_empty.
  Definition set_add a s := FinSet (map_put a tt (set_table s)).
  Definition set_of (l : list A) := fold_right set_add set_empty l.
  Definition set_remove a s := set_of (list_remove a (set_elements s)).
  Definition set_union s t := set_of (set_elements s ++ set_elements t).
  Definition set_inter s t := set_of (filter (fun a => set_mem a t) (set_elements s)).
  Definition set_diff s t := set_of (filter (fun a => negb (set_mem a t)) (set_elements s)).
  Definition set_subset s t := forallb (fun a => set_mem a t) (set_elements s).

  Lemma list_mem_keys {V} a (l : list (A * V)) :
    list_mem a (map fst l) = if list_lookup a l then true else false.
  Proof. induction l as [| [b v] l IH]; simpl; [easy |]. now destruct (a == b). Qed.

  Lemma set_mem_table a s : set_mem a s = if map_get a (set_table s) then true else false.
  Proof. apply list_mem_keys. Qed.

  Lemma set_ext s t : (forall a, set_mem a s = set_mem a t) -> s = t.
  Proof.
    intros same. destruct s as [s], t as [t]. f_equal. apply map_ext. intros a.
    specialize (same a). rewrite !set_mem_table in same. simpl in same.
    now destruct (map_get a s) as [[] |], (map_get a t) as [[] |].
  Qed.

  Lemma set_elements_In a s : In a (set_elements s) <-> set_mem a s = true.
  Proof. symmetry. apply list_mem_In. Qed.

  Lemma list_mem_elements a s : list_mem a (set_elements s) = set_mem a s.
  Proof. reflexivity. Qed.

  Lemma set_mem_empty a : set_mem a set_empty = false.
  Proof. reflexivity. Qed.

  Lemma set_mem_add b a s : set_mem b (set_add a s) = (b == a) || set_mem b s.
  Proof. rewrite !set_mem_table. simpl. rewrite map_get_put. now destruct (b == a). Qed.

  Lemma set_mem_of a l : set_mem a (set_of l) = list_mem a l.
  Proof. induction l as [| b l IH]; simpl; [easy |]. now rewrite set_mem_add, IH. Qed.

  Lemma set_mem_remove b a s : set_mem b (set_remove a s) = set_mem b s && negb (a == b).
  Proof. unfold set_remove. rewrite set_mem_of. apply list_mem_remove. Qed.

  Lemma set_mem_union a s t : set_mem a (set_union s t) = set_mem a s || set_mem a t.
  Proof. unfold set_union. rewrite set_mem_of. apply list_mem_app. Qed.

  Lemma set_mem_inter a s t : set_mem a (set_inter s t) = set_mem a s && set_mem a t.
  Proof. unfold set_inter. now rewrite set_mem_of, list_mem_filter. Qed.

  Lemma set_mem_diff a s t : set_mem a (set_diff s t) = set_mem a s && negb (set_mem a t).
  Proof. unfold set_diff. now rewrite set_mem_of, list_mem_filter. Qed.

  Lemma set_forall_spec f s : forallb f (set_elements s) = true <-> forall a, set_mem a s = true -> f a = true.
  Proof. rewrite forallb_forall. split; intros all a member; now apply all, set_elements_In. Qed.

  Lemma set_subset_spec s t : set_subset s t = true <-> forall a, set_mem a s = true -> set_mem a t = true.
  Proof. apply set_forall_spec. Qed.

  Lemma set_elements_injective s t : set_elements s = set_elements t -> s = t.
  Proof. intros E. apply set_ext. intros a. unfold set_mem. now rewrite E. Qed.

  #[export] Instance set_countable : Countable (fset A) := countable_by set_elements set_elements_injective.
End Sets.

Definition map_keys {K V} `{Countable K} (m : fmap K V) := set_of (map fst (map_entries m)).

Lemma set_mem_keys {K V} `{Countable K} k (m : fmap K V) :
  set_mem k (map_keys m) = if map_get k m then true else false.
Proof. unfold map_keys. rewrite set_mem_of. apply list_mem_keys. Qed.

Arguments map_empty : simpl never.
Arguments map_entries {K V _} _ : simpl never.
Arguments map_get : simpl never.
Arguments map_put : simpl never.
Arguments map_of : simpl never.
Arguments map_remove : simpl never.
Arguments map_keys : simpl never.
Arguments set_elements : simpl never.
Arguments set_mem : simpl never.
Arguments set_empty : simpl never.
Arguments set_add : simpl never.
Arguments set_of : simpl never.
Arguments set_remove : simpl never.
Arguments set_union : simpl never.
Arguments set_inter : simpl never.
Arguments set_diff : simpl never.
Arguments set_subset : simpl never.

(** [autorewrite with collections] works out membership and lookup. *)
#[export] Hint Rewrite @set_mem_empty @set_mem_add @set_mem_of @set_mem_remove @set_mem_union
  @set_mem_inter @set_mem_diff @set_mem_keys @map_get_empty @map_get_put @map_get_of @map_get_remove
  @list_mem_app @list_mem_filter @list_mem_remove @list_mem_elements : collections.
