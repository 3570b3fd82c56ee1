(** * Freshness *)

Lemma fresh_name {s} (x y : name s) : x # y <-> x <> y.
Proof. unfold is_fresh. rewrite support_same. simpl. intuition congruence. Qed.

Lemma support_names {s} (xs : list (name s)) : support s xs = xs.
Proof. induction xs as [| x xs IH]; [easy |]. change (support s x ++ support s xs = x :: xs). now rewrite support_same, IH. Qed.

Lemma fresh_names {s} (x : name s) (xs : list (name s)) : x # xs <-> ~ In x xs.
Proof. unfold is_fresh. now rewrite support_names. Qed.

Section Freshness.
  Context {s : nat} {A B} `{Action A} `{Action B}.
  Implicit Types (x : name s) (a : A) (b : B) (l : list A).

  Lemma fresh_dec x a : {x # a} + {In x (support s a)}.
  Proof. destruct (in_dec eq_dec x (support s a)); auto. Qed.

  Lemma free_iff x a : In x (support s a) <-> ~ x # a.
  Proof. destruct (fresh_dec x a); unfold is_fresh in *; tauto. Qed.

  (** [is_free(x, a)] is [list_mem x (support s a)]. *)
  Lemma fresh_mem x a : list_mem x (support s a) = false <-> x # a.
  Proof. now rewrite <- not_true_iff_false, list_mem_In. Qed.

  Lemma fresh_exists a : exists x, x # a.
  Proof. exists (new_name (Named s (Atom "x" 0)) (support s a)). apply new_name_new. Qed.

  Lemma fresh_lacking {lacks : Lacks s A} x a : x # a.
  Proof. exact (absent a (le_n _) x). Qed.

  Lemma fresh_pair x a b : x # (a, b) <-> x # a /\ x # b.
  Proof. unfold is_fresh. rewrite support_pair. tauto. Qed.

  Lemma fresh_nil x : x # @nil A <-> True.
  Proof. split; [easy | intros _ []]. Qed.

  Lemma fresh_cons x a l : x # a :: l <-> x # a /\ x # l.
  Proof. unfold is_fresh. change (support s (a :: l)) with (support s a ++ support s l). rewrite in_app_iff. tauto. Qed.

  Lemma fresh_app x l l' : x # l ++ l' <-> x # l /\ x # l'.
  Proof. induction l as [| a l IH]; simpl; rewrite ?fresh_nil, ?fresh_cons; tauto. Qed.

  Lemma fresh_None x : x # @None A <-> True.
  Proof. split; [easy | intros _ []]. Qed.

  Lemma fresh_Some x a : x # Some a <-> x # a.
  Proof. reflexivity. Qed.

  Lemma fresh_list x l : x # l <-> forall a, In a l -> x # a.
  Proof. unfold is_fresh. rewrite support_list. split; [eauto | now intros new (a & ?%new & ?)]. Qed.

  Lemma fresh_support x a : x # support s a <-> x # a.
  Proof. apply fresh_names. Qed.
End Freshness.

(** * Swapping *)

Lemma swap_left {s} (x y : name s) : rename (swap x y) x = y.
Proof. change (swap x y s x = y). unfold swap. rewrite override_same. unfold exchange. compare_names. Qed.

Lemma swap_right {s} (x y : name s) : rename (swap x y) y = x.
Proof. change (swap x y s y = x). unfold swap. rewrite override_same. unfold exchange. compare_names. Qed.

Lemma swap_after f `{Injective f} {s} (x y : name s) t z : f t (swap x y t z) = swap (f s x) (f s y) t (f t z).
Proof.
  unfold swap. compare_sorts s t; [| easy]. unfold exchange. rewrite !(injective_eqb f). now destruct (z == x), (z == y).
Qed.

Section Swapping.
  Context {s : nat} {A} `{Action A} {lawful : Lawful A}.
  Implicit Types (x y : name s) (a : A).

  Lemma swap_fresh x y a : x # a -> y # a -> rename (swap x y) a = a.
  Proof.
    intros X Y. apply rename_fixed. intros t z member. unfold swap. compare_sorts s t; [| easy].
    unfold exchange. compare_names; subst; contradiction.
  Qed.

  Lemma swap_same x a : rename (swap x x) a = a.
  Proof. apply rename_fixed. intros t z _. unfold swap. compare_sorts s t; [| easy]. unfold exchange. compare_names. Qed.

  Lemma swap_sym x y a : rename (swap x y) a = rename (swap y x) a.
  Proof. apply rename_ext. intros t z _. unfold swap. compare_sorts s t; [| easy]. unfold exchange. compare_names. Qed.

  Lemma swap_involutive x y a : rename (swap x y) (rename (swap x y) a) = a.
  Proof. apply rename_undone. intros. apply swap_twice. Qed.

  Lemma rename_swap f `{Injective f} x y a :
    rename f (rename (swap x y) a) = rename (swap (rename f x) (rename f y)) (rename f a).
  Proof. apply rename_square; try exact _. intros. now apply swap_after. Qed.

  Lemma fresh_swap {t} (z : name t) x y a : z # rename (swap x y) a <-> rename (swap x y) z # a.
  Proof. now rewrite <- (fresh_rename (swap x y)), swap_involutive. Qed.

  (** A name is fresh for a value that does not change when it is swapped with a new one. *)
  Lemma fresh_by_swapping {C} `{Action C} (c : C) x a : (forall y, y # c -> rename (swap x y) a = a) -> x # a.
  Proof.
    intros fixed. destruct (@fresh_exists s _ _ (c, a)) as [y [Yc Ya]%fresh_pair].
    now rewrite <- (fixed y Yc), fresh_swap, swap_left.
  Qed.
End Swapping.

(** A function that commutes with renaming makes up no name. *)
Lemma fresh_result {s A B} `{Action A} `{Action B} {lawful : Lawful A} {lawful' : Lawful B} (x : name s) (a : A) (b : B) :
  (forall f, Bijective f -> rename f a = a -> rename f b = b) -> x # a -> x # b.
Proof. intros fixed X. apply (fresh_by_swapping a). intros y Y. apply fixed; [exact _ | now apply swap_fresh]. Qed.

(** Changes [f] on the [bound] names that are not [kept], so that they avoid [c]. *)
Lemma freshen {K B C} `{Action K} `{Action B} `{Action C} {lawful : Lawful K} f `{F : Injective f} (kept : K) (bound : B) (c : C) :
  exists g, Bijective g /\ rename f kept = rename g kept /\
    forall s (x : name s), In x (support s bound) -> x # kept -> rename g x # c.
Proof.
  pose (used s := map (f s) (support s kept) ++ support s c).
  pose (far s (x : name s) := Named s (Atom (atom_stem (spelling x)) (S (list_max (map primes (used s))) + primes x))).
  assert (unused : forall s x, ~ In (far s x) (used s)).
  { intros s x member%(in_map primes). pose proof (proj1 (list_max_le (map primes (used s)) _) (le_n _)) as bounded.
    rewrite Forall_forall in bounded. apply bounded in member. unfold primes at 1 in member. simpl in member. lia. }
  destruct (as_bijection (fun s x => if fresh_dec x kept then far s x else f s x) (fun s => support s kept ++ support s bound))
    as (g & G & same).
  { intros s x y _ _. destruct (fresh_dec x kept), (fresh_dec y kept); intros E.
    - destruct x as [[]], y as [[]]. injection E as -> E. unfold primes at 2 4 in E. simpl in E. do 2 f_equal. lia.
    - destruct (unused s x). rewrite E. now apply in_or_app, or_introl, in_map.
    - destruct (unused s y). rewrite <- E. now apply in_or_app, or_introl, in_map.
    - now apply F. }
  exists g. repeat split; [assumption | apply rename_ext |]; intros s x member; [| intros new; change (g s x # c)];
    rewrite same by auto with datatypes; destruct (fresh_dec x kept); try easy.
  intros free. apply (unused s x), in_or_app. now right.
Qed.

(** * Binding *)

Definition close {s A} `{Action A} (xs : list (name s)) (a : A) := rename (closing xs) a.
Definition open {s A} `{Action A} (xs : list (name s)) (a : A) := rename (opening xs) a.

(** [a] with the names [xs] bound. Two such values are equal when they differ only in those names. *)
Definition bind {s A} `{Action A} (xs : list (name s)) (a : A) := Scope s (length xs) (close xs a).
Arguments close : simpl never.
Arguments open : simpl never.
Arguments bind : simpl never.

(** [count] different names that are not [taken]. *)
Fixpoint new_names {s} (x : name s) (count : nat) (taken : list (name s)) :=
  match count with 0 => [] | S count => let y := new_name x taken in y :: new_names x count (y :: taken) end.

(** The names [xs] are all different, and fresh for [a]. *)
Fixpoint all_fresh {s A} `{Action A} (xs : list (name s)) (a : A) :=
  match xs with [] => True | x :: xs => x # a /\ x # xs /\ all_fresh xs a end.

Lemma all_fresh_spec {s A} `{Action A} (xs : list (name s)) (a : A) : all_fresh xs a <-> NoDup xs /\ forall x, In x xs -> x # a.
Proof.
  induction xs as [| x xs IH]; simpl; [repeat constructor; easy |].
  rewrite NoDup_cons_iff, fresh_names, IH. intuition (subst; auto).
Qed.

Lemma new_names_spec {s} (x : name s) count : forall taken,
  length (new_names x count taken) = count /\ all_fresh (new_names x count taken) taken.
Proof.
  induction count as [| count IH]; intros taken; simpl; [easy |].
  destruct (IH (new_name x taken :: taken)) as [-> [different new]%all_fresh_spec].
  rewrite all_fresh_spec, !fresh_names. setoid_rewrite fresh_names in new. repeat split; auto using new_name_new.
  - intros member%new. apply member. now left.
  - intros y member%new. rewrite fresh_names. simpl in member. tauto.
Qed.

Lemma all_fresh_exists {s A} `{Action A} (a : A) count : exists xs : list (name s), length xs = count /\ all_fresh xs a.
Proof.
  exists (new_names (Named s (Atom "x" 0)) count (support s a)). split; [apply new_names_spec |].
  rewrite all_fresh_spec. setoid_rewrite <- fresh_support. apply all_fresh_spec, new_names_spec.
Qed.

Lemma closing_lifting {s} (xs : list (name s)) t x y : closing xs t x = lifting s (length xs) t y <-> x = y /\ y # xs.
Proof.
  unfold closing, lifting. compare_sorts s t; [rewrite fresh_names; apply Index.close_lift |].
  split; [split | tauto]; [assumption |]. apply fresh_list. intros z _. unfold is_fresh. now rewrite support_other.
Qed.

Lemma length_rename {A} `{Action A} f (l : list A) : length (rename f l) = length l.
Proof. induction l as [| a l IH]; [reflexivity | exact (f_equal S IH)]. Qed.

Section Binding.
  Context {s : nat} {A} `{Action A} {lawful : Lawful A}.
  Implicit Types (x y : name s) (xs : list (name s)) (a b : A).

  Lemma open_close xs a : open xs (close xs a) = a.
  Proof. apply rename_undone. intros. apply opening_closing. Qed.

  Lemma opening_undone xs b : all_fresh xs (Scope s (length xs) b) ->
    forall t z, In z (support t b) -> closing xs t (opening xs t z) = z.
  Proof.
    intros [different new]%all_fresh_spec t z member. unfold closing, opening. compare_sorts s t; [| easy].
    apply Index.close_open; [assumption |]. intros y bound ->. apply (new y bound), support_Scope.
    unfold lifting. now rewrite override_same.
  Qed.

  Lemma close_open xs b : all_fresh xs (Scope s (length xs) b) -> close xs (open xs b) = b.
  Proof. intros new. now apply rename_undone, opening_undone. Qed.

  Lemma rename_bind f `{F : Injective f} xs a : rename f (bind xs a) = bind (rename f xs) (rename f a).
  Proof.
    unfold bind, close. rewrite rename_Scope, length_rename. f_equal. apply rename_square; try exact _.
    intros t x _. unfold under, closing. compare_sorts s t; [| easy]. apply Index.beneath_close, (injective_eqb f).
  Qed.

  Lemma fresh_bind {t} (z : name t) xs a : z # bind xs a <-> (z # xs -> z # a).
  Proof.
    unfold is_fresh at 1, bind, close. rewrite support_Scope, support_rename by exact _. split.
    - intros new outside member. apply new. exists z. split; [symmetry; now apply closing_lifting | assumption].
    - intros new (y & [-> outside]%eq_sym%closing_lifting & member). now apply new.
  Qed.

  Lemma nodes_bind xs a : nodes (bind xs a) = nodes a.
  Proof. exact (nodes_rename (closing xs) a). Qed.

  Lemma bind_same xs a b : bind xs a = bind xs b -> a = b.
  Proof. intros [= E]. now apply rename_injective in E; [| exact _]. Qed.

  (** A bound name can be changed to any other that is not free. *)
  Lemma bind_swap x y a : (y # x -> y # a) -> bind [x] a = bind [y] (rename (swap x y) a).
  Proof.
    intros new. rewrite <- (swap_fresh x y (bind [x] a)), rename_bind, rename_cons, swap_left; try exact _; [reflexivity | |];
      rewrite fresh_bind, fresh_cons; [rewrite fresh_name |]; tauto.
  Qed.

  Lemma bind_equal x y a b : bind [x] a = bind [y] b <-> b = rename (swap x y) a /\ (y # x -> y # a).
  Proof.
    split; [intros E | intros [-> new]; now apply bind_swap].
    assert (new : y # x -> y # a).
    { assert (Y : y # bind [x] a) by (rewrite E, fresh_bind, fresh_cons, fresh_name; tauto).
      rewrite fresh_bind, fresh_cons, fresh_nil in Y. tauto. }
    split; [| assumption]. apply (bind_same [y]). now rewrite <- E, <- bind_swap.
  Qed.

  Lemma nodes_open xs b : all_fresh xs (Scope s (length xs) b) -> nodes (open xs b) = nodes b.
  Proof. intros new. rewrite <- (close_open xs b new) at 2. symmetry. apply (nodes_bind xs). Qed.

  Lemma rename_open f `{F : Injective f} xs b : all_fresh xs (Scope s (length xs) b) ->
    rename f (open xs b) = open (rename f xs) (rename (under s (length xs) f) b).
  Proof.
    intros new. rewrite <- (close_open xs b new) at 2. pose proof (rename_bind f xs (open xs b)) as E.
    unfold bind in E. rewrite rename_Scope in E. injection E as _ ->. now rewrite open_close.
  Qed.

  Lemma fresh_open {t} (z : name t) xs b : all_fresh xs (Scope s (length xs) b) -> z # xs -> z # Scope s (length xs) b -> z # open xs b.
  Proof. intros new outside free. rewrite <- (close_open xs b new) in free. now apply (fresh_bind z xs). Qed.

  (** Closing is a permutation of the names that a value has. *)
  Lemma close_as_bijection xs a : exists g, Bijective g /\ close xs a = rename g a.
  Proof. destruct (rename_as_bijection (closing xs) a) as (g & G & E & _); [intros t x y _ _; apply closing_injective | eauto]. Qed.
End Binding.

(** Binders of one sort do not see the names of another. *)
Section Sorts.
  Context {s t : nat} {A} `{Action A} {lawful : Lawful A} (other : Nat.eqb s t = false).

  Lemma close_other (xs : list (name t)) n (a : A) : close xs (Scope s n a) = Scope s n (close xs a).
  Proof.
    apply Nat.eqb_neq in other. apply (f_equal (Scope s n)), rename_ext. intros u x _. outer_or_bound s n u x;
      unfold closing, lifting in *; compare_sorts t u; try easy; rewrite override_other in * by assumption; [easy | now destruct (bound x)].
  Qed.

  Lemma close_commute (xs : list (name s)) (ys : list (name t)) (a : A) : close xs (close ys a) = close ys (close xs a).
  Proof.
    apply Nat.eqb_neq in other. apply rename_square; try exact _. intros u x _. unfold closing.
    compare_sorts s u; [now rewrite override_other by auto | reflexivity].
  Qed.

  Lemma support_other_Scope (x : name t) n (a : A) : In x (support t (Scope s n a)) <-> In x (support t a).
  Proof. apply Nat.eqb_neq in other. rewrite support_Scope. unfold lifting. now rewrite override_other. Qed.

  Lemma support_other_open (x : name t) (ys : list (name s)) (a : A) :
    all_fresh ys (Scope s (length ys) a) -> In x (support t (open ys a)) -> In x (support t a).
  Proof.
    intros new. rewrite !free_iff. intros free gone. apply free, fresh_open; [assumption | |].
    - apply Nat.eqb_neq in other. apply fresh_list. intros y _. unfold is_fresh. now rewrite support_other.
    - unfold is_fresh. now rewrite support_other_Scope.
  Qed.
End Sorts.

(** The [count] names of [xs] from position [offset] on. *)
Definition name_at {s} (xs : list (name s)) (i : nat) := open xs (Named s (Atom "" i)).
Definition slice {s} (xs : list (name s)) (offset count : nat) := map (name_at xs) (seq offset count).

Lemma name_at_first {s} (x : name s) xs : name_at (x :: xs) 0 = x.
Proof. change (opening (x :: xs) s Index.zero = x). unfold opening. now rewrite override_same. Qed.

Lemma name_at_later {s} (x : name s) xs i : name_at (x :: xs) (S i) = name_at xs i.
Proof. change (opening (x :: xs) s (Named s (Atom "" (S i))) = opening xs s (Named s (Atom "" i))). unfold opening. now rewrite !override_same. Qed.

Lemma slice_all {s} (xs : list (name s)) count : length xs = count -> slice xs 0 count = xs.
Proof.
  intros <-. unfold slice. induction xs as [| x xs IH]; [reflexivity |]. simpl. rewrite <- seq_shift, map_map, name_at_first. f_equal.
  rewrite <- IH at 2. apply map_ext_in. intros i _. apply name_at_later.
Qed.
