(** The first recurrence, evaluated on every core. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import StageWeights Recurrences Sketches Cores Positions.
Close Scope Q_scope.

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
