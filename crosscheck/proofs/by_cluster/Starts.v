(** The ten starts cover every component that reaches CLUSTER. So Lemma 5 holds if each start has an accepted tree. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Cases Narrowing Outcomes GoodCases TreeChecker.
Set Implicit Arguments.
Unset Strict Implicit.

(** The piece is a clique, with a vertex for each range. *)
Definition clique_case (ranges : seq (nat * nat)) :=
  Case (size ranges) (fun _ _ => true) (fun i => (nth (0, 0) ranges i).1) (fun i => (nth (0, 0) ranges i).2).

(** A triangle, where no degree is above 4. *)
Definition triangle_start := {| first_case := clique_case [:: (0, 2); (0, 2); (0, 2)]; top_degree := Some 4 |}.

(** A vertex of degree d, where no degree is above d. *)
Definition vertex_start d := {| first_case := clique_case [:: (d, d)]; top_degree := Some d |}.

(** An edge from a vertex of degree d to one of degree 9 to d + 5. *)
Definition edge_start d := {| first_case := clique_case [:: (d - 1, d - 1); (8, d + 4)]; top_degree := None |}.

Definition starts := triangle_start :: map vertex_start [:: 5; 6; 7; 8] ++ map edge_start [:: 4; 5; 6; 7; 8].
Definition start_number i := nth triangle_start starts i.

Section Starts.
Context {V : finType}.
Variables (G : edges V) (root : V).
Hypothesis few_conflicts : no_B2 6 G.
Notation X := (component G root).
Notation degree x := #|N G x|.

Definition begins_at s :=
  {in X, forall x, within (top_degree s) (degree x)} /\ exists f, matches G root (first_case s) f.

(** In a clique of n vertices, each has all but n - 1 of its neighbours unseen. *)
Lemma matches_clique members ranges :
  size ranges = size members -> all (mem X) members -> pairwise (adjacent G) members ->
  (forall i, i < size members ->
     (nth (0, 0) ranges i).1 <= degree (nth root members i) + 1 - size members <= (nth (0, 0) ranges i).2) ->
  matches G root (clique_case ranges) (nth root members).
Proof.
move=> same_size /allP inside all_adjacent in_range.
have distinct : uniq members by apply: pairwise_uniq all_adjacent; apply: adjacent_irr.
have all_near : {in members &, forall x y, near G x y}.
  apply/allrelP; rewrite -(pairwise_all2rel (near_refl G) (nearC G)).
  by apply: sub_pairwise all_adjacent; apply: adjacent_near.
have index i : (i \in vertices (clique_case ranges)) = (i < size members) by rewrite mem_iota -same_size.
split=> [i|i j|i j|i]; rewrite !index.
- by move=> i_in; apply/inside/mem_nth.
- exact: (uniqP root distinct).
- by move=> i_in j_in; rewrite all_near ?mem_nth.
move=> i_in; have all_seen : [set x in members] \subset closed_N G (nth root members i).
  by apply/subsetP => x; rewrite !inE; apply/all_near/mem_nth.
rewrite /unseen /piece /vertices /= same_size /placed -/(mkseq _ _) mkseq_nth cardsD (setIidPr all_seen).
by rewrite card_closed_N [#|[set _ in members]|]cardsE (card_uniqP distinct); apply: in_range.
Qed.

Lemma begins_at_triangle x y z :
  x \in X -> adjacent G x y -> adjacent G y z -> adjacent G z x -> {in X, forall w, degree w <= 4} ->
  begins_at triangle_start.
Proof.
move=> x_in xy yz /adjacent_sym xz low; split=> //; exists (nth root [:: x; y; z]).
have y_in := component_closed x_in xy; have z_in := component_closed x_in xz.
apply: matches_clique; rewrite //= ?x_in ?y_in ?z_in ?xy ?xz ?yz //.
by move: (low x x_in) (low y y_in) (low z z_in) => ? ? ? [|[|[|]]] //=; lia.
Qed.

Lemma begins_at_vertex x : x \in X -> {in X, forall y, degree y <= degree x} -> begins_at (vertex_start (degree x)).
Proof.
move=> x_in largest; split=> //; exists (nth root [:: x]).
by apply: matches_clique; rewrite //= ?x_in // => -[] //=; lia.
Qed.

Lemma degrees_are_close x y : adjacent G x y -> degree y <= degree x + 5.
Proof.
move=> /adjacent_sym/adjacent_near/(few_differing few_conflicts).
by have := outside_differ G y x set0; rewrite !setD0 !card_closed_N; lia.
Qed.

Lemma begins_at_edge x y : x \in X -> adjacent G x y -> 9 <= degree y -> begins_at (edge_start (degree x)).
Proof.
move=> x_in xy high; split=> //; exists (nth root [:: x; y]); have close := degrees_are_close xy.
by apply: matches_clique; rewrite //= ?x_in ?(component_closed x_in xy) ?xy // => -[|[|]] //=; lia.
Qed.

Lemma some_edge_crosses (low : pred V) x y : x \in X -> y \in X -> low x -> ~~ low y ->
  exists a b, [/\ a \in X, adjacent G a b, low a & ~~ low b].
Proof.
move=> /same_component <- + x_low; move: y; apply: component_ind => [|a b a_in IH ab b_high]; first by rewrite x_low.
by have [a_low|/IH //] := boolP (low a); exists a, b.
Qed.

Definition has_triangle := [exists x in X, exists y, exists z, [&& adjacent G x y, adjacent G y z & adjacent G z x]].

Theorem starts_cover v : has_triangle -> v \in X -> degree v <= 8 -> exists2 i, i < 10 & begins_at (start_number i).
Proof.
move=> triangle v_in v_low; have [top top_in largest] := arg_maxnP (fun x => degree x) v_in.
have [top_4|top_5] := leqP (degree top) 4.
  have /exists_inP[x x_in /existsP[y /existsP[z /and3P[xy yz zx]]]] := triangle.
  by exists 0 => //; apply: (begins_at_triangle x_in xy yz zx) => w /largest/leq_trans; apply.
have [top_8|top_9] := boolP (degree top <= 8).
  exists (degree top - 4); first lia.
  by move: top_5 top_8 (begins_at_vertex top_in largest); move: (degree top); do 9 case=> //.
have [x [y [x_in xy x_low]]] := some_edge_crosses (low := fun x => degree x <= 8) v_in top_in v_low top_9.
rewrite -ltnNge => y_high; have x_4 : 4 <= degree x by have := degrees_are_close xy; lia.
exists (degree x + 1); first lia.
by move: x_4 x_low (begins_at_edge x_in xy y_high); move: (degree x); do 9 case=> //.
Qed.
End Starts.
