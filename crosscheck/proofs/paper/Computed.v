(** The five computations on which the bound rests. Each evaluates a recurrence from a finite list of first states. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import StageWeights Recurrences Sketches Cores Positions Views.
Close Scope Q_scope.

(** * The first recurrence *)

(** The core in which u and w each form a triangle with two vertices of B. *)
Definition two_triangles : sketch := [:: (0, 1); (1, 2); (0, 3); (0, 4); (3, 4); (2, 5); (2, 6); (5, 6)].

Definition core_is_below (bound : Q) '(n, g) := computes_below (position_options g) bound (position_of n (room n g)).

(** Some vertex of B sees u and w, and not v. Inside B5 that is u'. *)
Definition closes_a_cycle '(n, g) := has (fun b => type g b == type_code true false true) (iota 3 (n - 3)).

Lemma other_cores : all (core_is_below (9892 / 10000)) [seq core <- cores | core != (7, two_triangles)].
Proof. by vm_cast_no_check (erefl true). Qed.

Lemma cores_with_a_cycle : all (core_is_below (6187 / 10000)) [seq core <- cores | closes_a_cycle core].
Proof. by vm_cast_no_check (erefl true). Qed.

(** Two triangles, where the vertices p and q, one in each, have at most one exit. *)
Definition narrow_exits (p q b : nat) := if b \in [:: p; q] then 1 else 2.

Lemma narrow_triangles :
  all (fun '(p, q) => computes_below (position_options two_triangles) (9537 / 10000) (position_of 7 (narrow_exits p q)))
      [seq (p, q) | p <- [:: 3; 4], q <- [:: 5; 6]].
Proof. by vm_cast_no_check (erefl true). Qed.

(** * The second recurrence *)

(** The view of one triangle's window. The slots 0 and 1 are in B, and the slot i has [outside i] neighbours outside the
    window. Those of a slot with fewer than 3 neighbours inside might lie in the other window. *)
Definition side_view (J : sketch) (outside : seq nat) : view :=
  let n := size outside in
  (J, [:: 0; 1], mkseq (fun i => (if 3 <= degree n J i then nth 0 outside i else 0, nth 0 outside i)) n).

Definition side_fits n (J : sketch) :=
  [&& joined J 0 1, degree n J 0 <= 3, degree n J 1 <= 3 & all (fun i => joined J 0 i || joined J 1 i) (iota 2 (n - 2))].

Fixpoint lists_below (bound length : nat) : seq (seq nat) :=
  if length is rest.+1 then [seq x :: xs | x <- iota 0 bound, xs <- lists_below bound rest] else [:: [::]].

Definition side_views : seq view :=
  let of_size n :=
    [seq side_view J [:: 0, 0 & outside] | J <- filter (side_fits n) (grown is_tame n), outside <- lists_below 3 (n - 2)] in
  [seq Y <- flatten (map of_size (iota 2 4)) | all (fun e => most Y e <= 3) (view_exits Y)].

Lemma separate_triangles : all (computes_below view_options (9961 / 10000)) side_views.
Proof. by vm_cast_no_check (erefl true). Qed.

(** Both triangles in one window, with two adjacent vertices of B_1 that see all of B and nothing else. *)
Definition joint_view : view :=
  ([:: (0, 1); (2, 3); (4, 5)] ++ [seq (b, c) | b <- iota 0 4, c <- [:: 4; 5]], iota 0 4, nseq 6 (0, 0)).

Lemma joint_triangles : computes_below view_options (9613 / 10000) joint_view.
Proof. by vm_cast_no_check (erefl true). Qed.

Definition empty_view : view := ([::], [::], [::]).

Lemma empty_window : computes_below view_options 1 empty_view.
Proof. by vm_cast_no_check (erefl true). Qed.
