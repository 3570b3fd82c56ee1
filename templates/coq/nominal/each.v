Lemma Forall{{ width }}'carries
{%- for at in 0..width %} {A'{{ at }}} `{Nominal.Action A'{{ at }}}{% endfor %} (f' : Nominal.renaming) d'
    (P' Q' : {% for at in 0..width %}A'{{ at }} -> {% endfor %}Prop){% for at in 0..width %} l'{{ at }} m'{{ at }}{% endfor %} :
  {% for at in 0..width %}Nominal.rename f' l'{{ at }} = m'{{ at }} -> {% endfor %}
  (forall{% for at in 0..width %} x'{{ at }}{% endfor %},
     Carry.carries d' (P'{% for at in 0..width %} x'{{ at }}{% endfor %}) (Q'{% for at in 0..width %} (Nominal.rename f' x'{{ at }}){% endfor %})) ->
  Carry.carries d' (Forall{{ width }} P'{% for at in 0..width %} l'{{ at }}{% endfor %}) (Forall{{ width }} Q'{% for at in 0..width %} m'{{ at }}{% endfor %}).
Proof.
  intros{% for _ in 0..width %} <-{% endfor %} each'. destruct d'; simpl in *; [induction 1; constructor; auto |].
  revert{% for at in 1..width %} l'{{ at }}{% endfor %}. induction l'0; intros{% for _ in 1..width %} []{% endfor %} all'; inversion all'; constructor; auto.
Qed.
