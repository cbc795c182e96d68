(** The second recurrence, evaluated on every first view of the core with two triangles. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import StageWeights Recurrences Sketches Views.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

(** The view of one triangle's window. The slots 0 and 1 are in B, and the slot i has [outside i] neighbours outside the
    window. Those of a slot with fewer than 3 neighbours inside might lie in the other window. *)
Definition side_view (J : sketch) (outside : seq nat) : view :=
  let n := size outside in
  (J, [:: 0; 1], mkseq (fun i => (if 3 <= degree n J i then nth 0 outside i else 0, nth 0 outside i)) n).

Definition side_fits n (J : sketch) :=
  [&& joined J 0 1, degree n J 0 <= 3,
    degree n J 1 <= 3 & all (fun i => joined J 0 i || joined J 1 i) (iota 2 (n - 2))].

Fixpoint lists_below (bound length : nat) : seq (seq nat) :=
  if length is rest.+1 then [seq x :: xs | x <- iota 0 bound, xs <- lists_below bound rest] else [:: [::]].

Definition side_views : seq view :=
  let of_size n :=
    [seq side_view J [:: 0, 0 & outside] |
      J <- filter (side_fits n) (grown is_tame n), outside <- lists_below 3 (n - 2)] in
  [seq Y <- flatten (map of_size (iota 2 4)) | all (fun e => most Y e <= 3) (view_exits Y)].

Lemma separate_triangles : all (computes_below view_options (9961 / 10000)) side_views.
Proof. by vm_cast_no_check (erefl true). Qed.

Lemma in_lists_below bound xs : all (fun x => x < bound) xs -> xs \in lists_below bound (size xs).
Proof. by elim: xs => //= x xs IH /andP[small /IH listed]; apply: allpairs_f; rewrite ?in_slots. Qed.

Lemma side_view_is_below J outside :
  let n := (size outside).+2 in
  let Y := side_view J [:: 0, 0 & outside] in
  size outside <= 3 -> J \in grown is_tame n -> side_fits n J -> all (fun x => x < 3) outside ->
  all (fun e => most Y e <= 3) (view_exits Y) -> at_most view_options Y (9961 / 10000).
Proof.
move=> n Y few listed fits /in_lists_below small light; apply/computed_bound/(allP separate_triangles).
rewrite /side_views mem_filter light andTb; apply/flatten_mapP; exists n; first by rewrite mem_iota.
apply: (allpairs_f (fun J outside => side_view J [:: 0, 0 & outside])); first by rewrite mem_filter fits.
by rewrite subn2.
Qed.

(** Both triangles in one window, with two adjacent vertices of B_1 that see all of B and nothing else. *)
Definition joint_view : view :=
  ([:: (0, 1); (2, 3); (4, 5)] ++ [seq (b, c) | b <- iota 0 4, c <- [:: 4; 5]], iota 0 4, nseq 6 (0, 0)).

Lemma joint_triangles : computes_below view_options (9613 / 10000) joint_view.
Proof. by vm_cast_no_check (erefl true). Qed.

Definition empty_view : view := ([::], [::], [::]).

Lemma empty_window : computes_below view_options 1 empty_view.
Proof. by vm_cast_no_check (erefl true). Qed.
