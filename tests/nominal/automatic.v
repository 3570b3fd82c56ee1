From automatic Require Import Lemmas.

Definition all_of_them := (untouched, same_depth, declared, gone, typing, wrong_refuted).
Print Assumptions all_of_them.
