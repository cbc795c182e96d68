(** Lemma 5: a component with a triangle, more than 10 vertices, every |F_e| <= 5 and a vertex of degree at most 8 has
    a good vertex.

    `make proofs` generates Tree0.v to Tree9.v. Each holds the tree of one start, and runs the checker on it. *)
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement GoodCases TreeChecker Starts.
From ClusterDeletion Require Tree0 Tree1 Tree2 Tree3 Tree4 Tree5 Tree6 Tree7 Tree8 Tree9.

Lemma each_start_has_a_tree i : i < 10 -> exists cases, accepts (start_number i) cases.
Proof.
case: i => [_|]; first exact: (ex_intro _ Tree0.cases Tree0.accepted).
case=> [_|]; first exact: (ex_intro _ Tree1.cases Tree1.accepted).
case=> [_|]; first exact: (ex_intro _ Tree2.cases Tree2.accepted).
case=> [_|]; first exact: (ex_intro _ Tree3.cases Tree3.accepted).
case=> [_|]; first exact: (ex_intro _ Tree4.cases Tree4.accepted).
case=> [_|]; first exact: (ex_intro _ Tree5.cases Tree5.accepted).
case=> [_|]; first exact: (ex_intro _ Tree6.cases Tree6.accepted).
case=> [_|]; first exact: (ex_intro _ Tree7.cases Tree7.accepted).
case=> [_|]; first exact: (ex_intro _ Tree8.cases Tree8.accepted).
case=> [_|]; first exact: (ex_intro _ Tree9.cases Tree9.accepted).
by [].
Qed.

Theorem some_vertex_is_good {V : finType} {G : edges V} {root v : V} :
  no_B2 6 G -> has_triangle G root -> 10 < #|component G root| -> v \in component G root -> #|N G v| <= 8 ->
  exists2 w, w \in component G root & good G w.
Proof.
move=> few_conflicts triangle large v_in low.
have [i /each_start_has_a_tree[cases accepted] [degrees [f matched]]] := starts_cover few_conflicts triangle v_in low.
by have [|//] := checker_is_sound few_conflicts degrees accepted matched; rewrite leqNgt large.
Qed.
