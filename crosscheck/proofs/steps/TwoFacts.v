(** The two facts about particular graphs: B1 as printed is unsafe, and the counterexample reaches p = 8.

    Both are computed, with the programs of the step checker. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Lists ListGraphs ListLayers LowerBound.
Set Implicit Arguments.
Unset Strict Implicit.

Section AnyGraph.
Context {V : finType} {numbering : numbered V}.
Implicit Types (g : rel V) (G : edges V) (S best : seq (V * V)).

(** Every solution that includes S has more than k edges. *)
Definition misses g k S := needs (without g S) (size vertices) (k.+1 - edge_count S) vertices.

Lemma unsafe_if_all_miss g G best branches :
  g =2 adjacent G -> is_P3_free (without g best) -> all (misses g (edge_count best)) branches ->
  ~ safe G (map edge_set branches).
Proof.
move=> gE /(is_P3_free_sound (withoutE best gE))/opt_le solved /allP all_miss is_safe.
have /is_safe[_ [/mapP[S listed ->] /solvableE]] : solvable G (cost (edge_set best)).
  by apply/solvableE; rewrite /cost; lia.
have distinct : uniq vertices by rewrite verticesE enum_uniq.
have := needs_le_opt (withoutE S gE) distinct (all_miss S listed).
by rewrite !edge_countE /cost; lia.
Qed.

Variables u v w : V.

(** Can the first stage split on these edges of E_0 in turn, always deleting e, and is j then infinite? *)
Fixpoint descends g (chosen : seq (V * V)) :=
  let layers := layer_lists u v w g in
  if chosen is e :: later then (e \in heavy_list g layers [::] 0) && descends (without g [:: e]) later
  else none_heavy_before g layers [::] (size vertices).

Lemma descends_sound start g G name chosen :
  g =2 adjacent G -> instance u v w start name G set0 -> descends g chosen ->
  exists G' M, instance u v w start (name ++ nseq (size chosen) 1) G' M /\ j_is_infinite u v w G' M.
Proof.
rewrite -edge_set_nil; elim: chosen g G name => [|[x y] later IH] g G name gE is_instance; cbn [descends].
  by move/(j_is_infinite_sound gE); exists G, (edge_set [::]); rewrite cats0.
case/andP => is_heavy rest; rewrite [nseq _ _]/= -cat1s catA; apply: IH (withoutE _ gE) _ rest.
by rewrite edge_set_one; apply: Child1 is_instance (may_split_sound gE is_heavy _).
Qed.
End AnyGraph.

(** Three deletions suffice. Either branch on the path 0, ..., 6 makes three, and leaves a P3 at the vertex 2. *)
Theorem B1_as_printed_misses_the_optimum : B1_as_printed_is_unsafe.
Proof.
rewrite /B1_as_printed_is_unsafe graph_ofE; set graph := read_edges _.
have gE : table_of graph =2 adjacent (edge_set graph) by apply: table_ofE.
pose path := map (ordinal_of 7) (iota 0 7).
exists (along path), (map edge_set [:: odd_list path; even_list path]); split.
  by apply: (path_gives_B1_as_printed gE (s := path)); vm_compute.
by apply: (unsafe_if_all_miss (best := read_edges [:: (1, 2); (2, 3); (4, 5)]) gE); vm_compute.
Qed.

(** The eight edges between the b's and the c's go one after another. *)
Theorem counterexample_splits_8_times : counterexample_reaches_8.
Proof.
rewrite /counterexample_reaches_8 /counterexample graph_ofE -!ordinal_ofE; set graph := read_edges _.
have gE : table_of graph =2 adjacent (edge_set graph) by apply: table_ofE.
split.
- by apply: (has_no_B2_sound gE); vm_compute.
- by apply: (has_no_C4_sound gE); vm_compute.
- by rewrite -(is_P3E gE); vm_compute.
pose order := [:: (3, 7); (4, 7); (3, 8); (4, 8); (5, 9); (6, 9); (5, 10); (6, 10)].
by apply: (descends_sound (chosen := read_edges order) gE (Start _ _ _ _)); vm_compute.
Qed.
