From Coq Require Import Ascii String.
From Coq Require Export Bool NArith PeanoNat Lia List.
From Coq Require Import Eqdep_dec Wf_nat.
Export ListNotations.
Export (notations) String.StringSyntax.

(** * Codes

    Each type of a calculus is injected into one type of trees. That gives it decidable equality, an
    order to keep its sets in, and a size to do induction on. *)

Inductive code := Leaf (n : N) | Fork (l r : code).

Fixpoint code_compare (c d : code) : comparison :=
  match c, d with
  | Leaf m, Leaf n => N.compare m n
  | Leaf _, Fork _ _ => Lt
  | Fork _ _, Leaf _ => Gt
  | Fork l r, Fork l' r' => match code_compare l l' with Eq => code_compare r r' | o => o end
  end.

Lemma code_compare_refl c : code_compare c c = Eq.
Proof. induction c as [n | l IHl r IHr]; simpl; [apply N.compare_refl | now rewrite IHl]. Qed.

Lemma code_compare_eq c : forall d, code_compare c d = Eq -> c = d.
Proof.
  induction c as [n | l IHl r IHr]; intros [n' | l' r']; simpl; try discriminate.
  - now intros ->%N.compare_eq.
  - destruct (code_compare l l') eqn:E; try discriminate. intros ->%IHr. now apply IHl in E as ->.
Qed.

Lemma code_compare_flip c : forall d, code_compare d c = CompOpp (code_compare c d).
Proof.
  induction c as [n | l IHl r IHr]; intros [n' | l' r']; simpl; auto using N.compare_antisym.
  rewrite IHl, IHr. now destruct (code_compare l l').
Qed.

Lemma code_compare_trans c : forall d e,
  code_compare c d = Lt -> code_compare d e = Lt -> code_compare c e = Lt.
Proof.
  induction c as [n | l IHl r IHr]; intros [n1 | l1 r1] [n2 | l2 r2]; simpl; try easy.
  - apply N.lt_trans.
  - destruct (code_compare l l1) eqn:E1, (code_compare l1 l2) eqn:E2; try discriminate.
    + apply code_compare_eq in E1 as ->. rewrite E2. apply IHr.
    + apply code_compare_eq in E1 as ->. now rewrite E2.
    + apply code_compare_eq in E2 as ->. now rewrite E1.
    + now rewrite (IHl _ _ E1 E2).
Qed.

(** The code of the constructor with number [tag]. *)
Definition tagged (tag : N) (fields : list code) := Fork (Leaf tag) (fold_right Fork (Leaf 0) fields).

Definition code_tag (c : code) := match c with Fork (Leaf tag) _ => tag | _ => 0%N end.

Fixpoint code_field (i : nat) (c : code) : option code :=
  match c, i with
  | Fork _ (Fork field _), 0 => Some field
  | Fork _ rest, S i => code_field i rest
  | _, _ => None
  end.

Fixpoint code_size (c : code) : nat :=
  match c with Leaf _ => 0 | Fork l r => S (code_size l + code_size r) end.

Lemma code_field_smaller i : forall c d, code_field i c = Some d -> code_size d < code_size c.
Proof.
  induction i as [| i IH]; intros [n | l r] d E; try discriminate E; simpl;
    apply Nat.lt_succ_r; rewrite Nat.add_comm; (eapply Nat.le_trans; [| apply Nat.le_add_r]).
  - destruct r; inversion E. apply Nat.le_le_succ_r, Nat.le_add_r.
  - apply Nat.lt_le_incl, IH. now destruct r.
Qed.

Lemma tagged_injective tag fields fields' : tagged tag fields = tagged tag fields' -> fields = fields'.
Proof.
  intros [= E]. revert fields' E.
  induction fields as [| c fields IH]; intros [| c' fields'] [=]; f_equal; auto.
Qed.

Definition injective_at {A} (f : A -> code) (a : A) := forall b, f a = f b -> a = b.

Class Countable (A : Type) := { encode : A -> code; encode_injective : forall a, injective_at encode a }.
#[export] Hint Mode Countable ! : typeclass_instances.

Section Codes.
  Context {A B : Type} (f : A -> code) (g : B -> code).

  Fixpoint list_code (l : list A) : code :=
    match l with [] => tagged 0 [] | a :: l => tagged 1 [f a; list_code l] end.

  Definition option_code (o : option A) : code :=
    match o with None => tagged 0 [] | Some a => tagged 1 [f a] end.

  Definition pair_code (p : A * B) : code := let (a, b) := p in tagged 0 [f a; g b].

  Lemma list_code_injective l : Forall (injective_at f) l -> injective_at list_code l.
  Proof. induction 1; intros [| b l'] [=]; f_equal; auto. Qed.
End Codes.

(** These stay transparent, so that Coq sees through them when it checks a recursion. *)

Definition nothing_about {A} (a : A) : True := I.

Definition every_member {A} {P : A -> Prop} (all : forall a, P a) : forall l, Forall P l :=
  fix each l := match l with [] => Forall_nil P | a :: l => Forall_cons a (all a) (each l) end.

Definition if_some {A} (P : A -> Prop) (o : option A) := match o with Some a => P a | None => True end.

Definition every_option {A} {P : A -> Prop} (all : forall a, P a) (o : option A) : if_some P o :=
  match o with Some a => all a | None => I end.

Definition both_parts {A B} (P : A -> Prop) (Q : B -> Prop) (p : A * B) := let (a, b) := p in P a /\ Q b.

Definition every_pair {A B} {P : A -> Prop} {Q : B -> Prop}
    (first : forall a, P a) (second : forall b, Q b) (p : A * B) : both_parts P Q p :=
  let (a, b) return both_parts P Q p := p in conj (first a) (second b).

Definition Forall_weaken {A} {P Q : A -> Prop} (weaken : forall a, P a -> Q a) :=
  fix each l (all : Forall P l) : Forall Q l :=
    match all with
    | Forall_nil _ => Forall_nil Q
    | Forall_cons a head tail => Forall_cons a (weaken a head) (each _ tail)
    end.

Definition Forall2_weaken {A B} {P Q : A -> B -> Prop} (weaken : forall a b, P a b -> Q a b) :=
  fix each l m (all : Forall2 P l m) : Forall2 Q l m :=
    match all with
    | Forall2_nil _ => Forall2_nil Q
    | Forall2_cons a b head tail => Forall2_cons a b (weaken a b head) (each _ _ tail)
    end.

Lemma option_code_injective {A} (f : A -> code) o :
  if_some (injective_at f) o -> injective_at (option_code f) o.
Proof. destruct o; intros H [b |] [=]; f_equal; auto. Qed.

Lemma pair_code_injective {A B} (f : A -> code) (g : B -> code) p :
  both_parts (injective_at f) (injective_at g) p -> injective_at (pair_code f g) p.
Proof. destruct p; intros [] [] [=]; f_equal; auto. Qed.

Lemma same_head (c d : code) cs ds : c :: cs = d :: ds -> c = d /\ cs = ds.
Proof. now intros [= -> ->]. Qed.

Ltac injective_part :=
  lazymatch goal with
  | |- injective_at encode _ => apply encode_injective
  | |- injective_at (list_code _) _ => apply list_code_injective, every_member; intro; injective_part
  | |- injective_at (option_code _) _ => apply option_code_injective, every_option; intro; injective_part
  | |- injective_at (pair_code _ _) _ => apply pair_code_injective, every_pair; intro; injective_part
  | |- injective_at _ ?a => match goal with IH : forall _, injective_at _ _ |- _ => exact (IH a) end
  end.

Ltac injective_fields E :=
  lazymatch type of E with
  | ?f ?a :: _ = _ ?b :: _ =>
      let head := fresh "same_field" in
      apply same_head in E as [head E];
      let part := fresh "part" in
      assert (part : injective_at f a) by injective_part;
      destruct (part b head); clear part; injective_fields E
  | _ => reflexivity
  end.

Lemma same_tag c d (P : Prop) : (if N.eqb (code_tag c) (code_tag d) then c = d -> P else True) -> c = d -> P.
Proof. intros H <-. rewrite N.eqb_refl in H. auto. Qed.

(** Proves that the code of a data type is injective at [a], given that it is at the parts of [a]. *)
Ltac injective_code a :=
  let b := fresh "other" in let E := fresh "same_code" in let fields := fresh "same_fields" in
  destruct a; intros b; refine (same_tag _ _ _ _); destruct b; try exact I;
  lazymatch goal with |- if _ then ?P else _ => change P end; intros E;
  pose proof (tagged_injective _ _ _ E) as fields; clear E; injective_fields fields.

#[export] Instance list_countable {A} `{Countable A} : Countable (list A) :=
  {| encode := list_code encode;
     encode_injective l := list_code_injective _ l (every_member encode_injective l) |}.

#[export] Instance option_countable {A} `{Countable A} : Countable (option A) :=
  {| encode := option_code encode;
     encode_injective o := option_code_injective _ o (every_option encode_injective o) |}.

#[export] Instance pair_countable {A B} `{Countable A} `{Countable B} : Countable (A * B) :=
  {| encode := pair_code encode encode;
     encode_injective p := pair_code_injective _ _ p (every_pair encode_injective encode_injective p) |}.

Fixpoint nat_code (n : nat) := match n with 0 => tagged 0 [] | S n => tagged 1 [nat_code n] end.

Lemma nat_code_injective n : injective_at nat_code n.
Proof. induction n; intros [] [=]; f_equal; auto. Qed.

#[export] Instance nat_countable : Countable nat := {| encode_injective := nat_code_injective |}.

Lemma retraction_injective {A B} `{Countable B} (f : A -> B) :
  (forall a a', f a = f a' -> a = a') -> forall a, injective_at (fun a => encode (f a)) a.
Proof. intros injective a a' E. now apply injective, encode_injective. Qed.

Definition countable_by {A B} `{Countable B} (f : A -> B) injective : Countable A :=
  {| encode_injective := retraction_injective f injective |}.

(** A type whose values can be listed. *)
Class Finite (A : Type) := { every_value : list A; every_value_listed : forall a, In a every_value }.
#[export] Hint Mode Finite ! : typeclass_instances.

Notation position_index := N.to_nat (only parsing).

(** Constants with their positions in a list. *)
Section Enumeration.
  Context {A} (values : list A) (place : A -> N).
  Hypothesis numbered : forall a, nth_error values (N.to_nat (place a)) = Some a.

  Lemma position_injective a : injective_at (fun a => Leaf (place a)) a.
  Proof. intros b [= E]. generalize (numbered a). rewrite E, numbered. now intros [= ->]. Qed.

  Definition enumeration_countable : Countable A := {| encode_injective := position_injective |}.

  Definition enumeration_finite : Finite A :=
    {| every_value_listed a := nth_error_In _ _ (numbered a) |}.
End Enumeration.

Lemma bool_numbered (b : bool) : nth_error [false; true] (N.to_nat (if b then 1 else 0)) = Some b.
Proof. now destruct b. Qed.

#[export] Instance bool_countable : Countable bool := enumeration_countable _ _ bool_numbered.
#[export] Instance bool_finite : Finite bool := enumeration_finite _ _ bool_numbered.

(** * Decidable equality *)

Section Equality.
  Context {A} `{Countable A}.

  Definition eqb (a b : A) := match code_compare (encode a) (encode b) with Eq => true | _ => false end.

  Lemma eqb_eq a b : eqb a b = true <-> a = b.
  Proof.
    unfold eqb. split; [| intros ->; now rewrite code_compare_refl].
    destruct (code_compare _ _) eqn:E; try discriminate. intros _. now apply encode_injective, code_compare_eq.
  Qed.

  Lemma eqb_spec a b : reflect (a = b) (eqb a b).
  Proof. apply iff_reflect. symmetry. apply eqb_eq. Qed.

  Lemma eqb_neq a b : eqb a b = false <-> a <> b.
  Proof. now destruct (eqb_spec a b). Qed.

  Lemma eqb_refl a : eqb a a = true.
  Proof. now apply eqb_eq. Qed.

  Lemma eqb_sym a b : eqb a b = eqb b a.
  Proof. destruct (eqb_spec a b), (eqb_spec b a); congruence. Qed.

  Lemma eq_dec (a b : A) : {a = b} + {a <> b}.
  Proof. destruct (eqb_spec a b); auto. Qed.
End Equality.

Arguments eqb : simpl never.
Infix "==" := eqb (at level 70, no associativity).

(** * Induction on size *)

Definition size_of {A} `{Countable A} (a : A) := code_size (encode a).
Arguments size_of : simpl never.

Lemma size_induction {A} `{Countable A} (P : A -> Prop) :
  (forall a, (forall b, size_of b < size_of a -> P b) -> P a) -> forall a, P a.
Proof. apply (induction_ltof1 _ size_of). Qed.

(** [part] is the field of [whole] with index [i]. *)
Lemma field_smaller {A B} `{Countable A} `{Countable B} i (whole : A) (part : B) {n} :
  code_field i (encode whole) = Some (encode part) -> size_of whole <= n -> size_of part < n.
Proof. intros E. apply Nat.lt_le_trans, (code_field_smaller i), E. Qed.

Lemma same_size {A} `{Countable A} {a b : A} {n} : a = b -> size_of a < n -> size_of b < n.
Proof. now intros ->. Qed.

Lemma at_most {m n} : m < n -> m <= n.
Proof. apply Nat.lt_le_incl. Qed.

Lemma members_smaller {A} `{Countable A} {P : A -> Prop} {n} (l : list A) :
  size_of l <= n -> (forall a, size_of a < n -> P a) -> Forall P l.
Proof.
  intros small all. induction l as [| a l IH]; constructor.
  - now apply all, (field_smaller 0 (a :: l)).
  - now apply IH, Nat.lt_le_incl, (field_smaller 1 (a :: l)).
Qed.

(** * Names *)

(** [Atom "y" 2] is the name y with two primes. *)
Record atom := Atom { atom_stem : string; atom_primes : nat }.

Fixpoint string_code (s : string) :=
  match s with EmptyString => Leaf 0 | String c s => Fork (Leaf (N_of_ascii c)) (string_code s) end.

Lemma atom_code_injective a :
  injective_at (fun a => Fork (string_code (atom_stem a)) (nat_code (atom_primes a))) a.
Proof.
  destruct a as [s m]. intros [t n] [= E primes]. f_equal; [| now apply nat_code_injective]. revert t E.
  induction s as [| c s IH]; intros [| d t] [=]; f_equal; auto.
  rewrite <- (ascii_N_embedding c), <- (ascii_N_embedding d). now f_equal.
Qed.

#[export] Instance atom_countable : Countable atom := {| encode_injective := atom_code_injective |}.

(** The stem of [x], with one more prime than any name in [taken] has. *)
Definition rename_atom (x : atom) (taken : list atom) :=
  Atom (atom_stem x) (S (list_max (map atom_primes taken))).
Arguments rename_atom : simpl never.

Lemma rename_atom_fresh x taken : ~ In (rename_atom x taken) taken.
Proof.
  intros member%(in_map atom_primes).
  pose proof (proj1 (list_max_le (map atom_primes taken) _) (le_n _)) as bounded.
  rewrite Forall_forall in bounded. exact (Nat.nle_succ_diag_l _ (bounded _ member)).
Qed.

(** * Lists *)

Section Lists.
  Context {A B : Type} `{Countable A}.

  Fixpoint list_mem (a : A) (l : list A) : bool :=
    match l with [] => false | b :: l => (a == b) || list_mem a l end.

  Definition list_remove (a : A) (l : list A) := filter (fun b => negb (a == b)) l.

  Fixpoint list_lookup (a : A) (l : list (A * B)) : option B :=
    match l with [] => None | (key, b) :: l => if a == key then Some b else list_lookup a l end.

  Lemma list_mem_In a l : list_mem a l = true <-> In a l.
  Proof.
    induction l as [| b l IH]; simpl; [easy |]. rewrite orb_true_iff, eqb_eq, IH. intuition congruence.
  Qed.

  Lemma list_mem_app a l m : list_mem a (l ++ m) = list_mem a l || list_mem a m.
  Proof. induction l as [| b l IH]; simpl; [easy |]. now rewrite IH, orb_assoc. Qed.

  Lemma list_mem_filter a f l : list_mem a (filter f l) = list_mem a l && f a.
  Proof. apply eq_true_iff_eq. now rewrite andb_true_iff, !list_mem_In, filter_In. Qed.

  Lemma list_mem_remove a b l : list_mem a (list_remove b l) = list_mem a l && negb (b == a).
  Proof. apply list_mem_filter. Qed.
End Lists.
