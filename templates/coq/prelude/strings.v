(** * Strings

    A string is a list of code points, where Coq's own is one of bytes. Write one as ["λx"%text]. *)

Module Text.
  Record t := make { points : list N }.

  Definition of_nats (l : list nat) := make (map N.of_nat l).
  Definition append (a b : t) := make (points a ++ points b).
  Definition size (a : t) := length (points a).

  Lemma size_append a b : size (append a b) = size a + size b.
  Proof. unfold size. simpl. induction (points a); simpl; congruence. Qed.

  Lemma append_assoc a b c : append (append a b) c = append a (append b c).
  Proof. unfold append. simpl. now rewrite app_assoc. Qed.

  Lemma append_empty_l a : append (make []) a = a.
  Proof. now destruct a. Qed.

  Lemma append_empty_r a : append a (make []) = a.
  Proof. destruct a. unfold append. simpl. now rewrite app_nil_r. Qed.

  #[global] Arguments append !a b /.
  #[global] Arguments size !a /.

  Definition to_code (a : t) := list_code Leaf (points a).

  Lemma to_code_injective a : injective_at to_code a.
  Proof.
    destruct a as [l]. intros [m] E. f_equal. revert E.
    apply (list_code_injective Leaf), every_member. now intros n n' [= ->].
  Qed.

  Local Open Scope N_scope.

  (** Reads one more byte of UTF-8 onto the code points so far, last first. *)
  Definition read (so_far : list N) (byte : Byte.byte) :=
    let n := Byte.to_N byte in
    match (128 <=? n) && (n <? 192), so_far with
    | true, last :: rest => 64 * last + n mod 64 :: rest
    | _, _ => n mod (if n <? 192 then 256 else if n <? 224 then 32 else if n <? 240 then 16 else 8) :: so_far
    end.

  Definition write (n : N) :=
    let next unit := 128 + (n / unit) mod 64 in
    if n <? 128 then [n] else
    if n <? 2048 then [192 + n / 64; next 1] else
    if n <? 65536 then [224 + n / 4096; next 64; next 1] else [240 + n / 262144; next 4096; next 64; next 1].

  Definition is_printable n := (32 <=? n) && (n <? 127) || (160 <=? n) && (n <? 55296) || (57344 <=? n) && (n <? 1114112).

  Definition parse (bytes : list Byte.byte) := make (rev (fold_left read bytes [])).

  Definition print (a : t) :=
    if forallb is_printable (points a)
    then Some (map (fun n => byte_of_ascii (ascii_of_N n)) (flat_map write (points a))) else None.
End Text.

Declare Scope text_scope.
Delimit Scope text_scope with text.
String Notation Text.t Text.parse Text.print : text_scope.

#[export] Instance Text_countable : Countable Text.t := {| encode_injective := Text.to_code_injective |}.
