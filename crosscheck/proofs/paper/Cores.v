(** The core is the graph that A and B induce. This file lists all 419 of them.

    The slots 0, 1 and 2 hold u, v and w. The vertices of B follow in the order of their types, where the type of a
    vertex says which of u, v and w it sees. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Paths Layers Start Sketches.
Set Implicit Arguments.
Unset Strict Implicit.

Definition type_code (sees_u sees_v sees_w : bool) := sees_u + 2 * sees_v + 4 * sees_w.
Definition type (g : sketch) b := type_code (joined g 0 b) (joined g 1 b) (joined g 2 b).

Definition slot_fits (g : sketch) j :=
  if j < 3 then all (fun i => joined g i j == (j == i.+1)) (iota 0 j)
  else (0 < type g j < 7) && ((j == 3) || (type g j.-1 <= type g j)).

Definition core_fits n g := if all (slot_fits g) (iota 0 n) then is_tame n g else false.

(** Each with its number of slots. *)
Definition cores : seq (nat * sketch) := [seq (n, g) | n <- iota 3 5, g <- grown core_fits n].

Example number_of_cores : size cores = 419.
Proof. by vm_compute. Qed.

(** The core in which u and w each form a triangle with two vertices of B. *)
Definition two_triangles : sketch := [:: (0, 1); (1, 2); (0, 3); (0, 4); (3, 4); (2, 5); (2, 6); (5, 6)].

Section Cores.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Local Notation A := (A u v w).
Local Notation B := (B u v w G).

Record shows_core (name : nat -> V) n g : Prop := {
  core_shown : shows name n g G;
  core_large : 3 <= n;
  core_path : [/\ name 0 = u, name 1 = v & name 2 = w];
  core_B : forall b, 3 <= b < n -> name b \in B;
  core_vertices : named name n = A :|: B
}.

Section OneCore.
Variables (name : nat -> V) (n : nat) (g : sketch).
Hypothesis core : shows_core name n g.

Lemma core_A a : a < 3 -> name a \in A.
Proof.
have [is_u is_v is_w] := core_path core; have [u_in v_in w_in] := path_in_A u v w.
by case: a => [|[|[|//]]] _; rewrite ?is_u ?is_v ?is_w.
Qed.

Lemma core_slot x : x \in B -> exists2 b, 3 <= b < n & x = name b.
Proof.
move=> x_in; have /path_verticesP[b small same] : x \in named name n by rewrite (core_vertices core) in_setU x_in orbT.
by exists b; rewrite // small andbT leqNgt; apply: contra (B_not_in_K x_in) => /core_A; rewrite same; apply: A_in_K.
Qed.
End OneCore.

Lemma core_is_listed : may_start u v w G -> exists name n g, (n, g) \in cores /\ shows_core name n g.
Proof.
move=> start; have [uv vw uw] := path_edges start.
pose type_of b := type_code (adjacent G u b) (adjacent G v b) (adjacent G w b).
pose others := sort (relpre type_of leq) (enum B); pose vertices := [:: u; v; w] ++ others.
pose name := nth v vertices; pose n := size vertices.
have in_others x : (x \in others) = (x \in B) by rewrite mem_sort mem_enum.
have in_path x : (x \in [:: u; v; w]) = (x \in A) by rewrite in_A !inE.
have distinct : uniq vertices.
  rewrite cat_uniq (path_distinct start) sort_uniq enum_uniq andbT.
  by apply/hasPn => x; rewrite in_others in_B -in_path => /andP[].
have name_B b : 3 <= b < n -> name b \in B by case: b => [|[|[|b]]] // small; rewrite -in_others; apply: mem_nth.
have [m g few shown|g listed shown] := @some_sketch_shows _ name core_fits n G (listed_one_to_one v distinct).
  rewrite /core_fits (shows_tame shown (start_tame start)) ifT //; apply/allP => j;
    rewrite in_slots /slot_fits => small.
  case: ltnP => [on_path|in_B].
    apply/allP => i; rewrite in_slots => earlier; rewrite -(shows_adjacent shown) ?(ltn_trans earlier) //.
    case: j i on_path earlier {small} => [|[|[|//]]] [|[|//]] //= _ _; rewrite /name /= ?uv ?vw //.
    by move: uw; rewrite /near; truth_table.
  have real_type b : b <= j -> type g b = type_of (name b).
    by move=> ?; rewrite /type -!(shows_adjacent shown) //; arithmetic.
  rewrite !real_type ?leq_pred //; apply/andP; split.
    have /name_B : 3 <= j < n by rewrite in_B (leq_trans small few).
    by rewrite Layers.in_B in_C /type_of => /andP[_]; do 3 case: (adjacent G _ (name j)).
  have : j < n by apply: leq_trans few.
  case: j in_B {small real_type} => [|[|[|[|j]]]] // _ j_small.
  have in_order : sorted (relpre type_of leq) others by apply: sort_sorted => x y; apply: leq_total.
  exact: (sortedP v in_order j).
exists name, n, g; split; last by split=> //; apply/setP => x;
  rewrite listed_named mem_cat in_path in_others (in_setU x A).
apply/allpairsPdep; exists n, g; split=> //; rewrite mem_iota /n size_cat size_sort -cardE.
by rewrite leq_addr ltn_add2l ltnS (B_small start).
Qed.
End Cores.
