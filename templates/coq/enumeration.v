Definition {{ name }}_position (a' : {{ name }}) :=
  match a' with
  {{ positions }}
  end%N.

Lemma {{ name }}_numbered a' :
  nth_error [{{ values }}] (position_index ({{ name }}_position a')) = Some a'.
Proof. now destruct a'. Qed.

#[export] Instance {{ name }}_countable : Countable {{ name }} := enumeration_countable _ _ {{ name }}_numbered.
#[export] Instance {{ name }}_finite : Finite {{ name }} := enumeration_finite _ _ {{ name }}_numbered.
