(** by-cluster is right, and its tree has at most 1280 * 1.2852^k nodes.

    Each application of a rule is sound, is below the bound, and has at most 256 branches. Some rule applies, by Lemma
    5. Search.v does the rest. *)
From Coq Require Import QArith Lqa.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Weights Search Exchange Rounding GoodCases Starts Trees.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Section ByCluster.
Context {V : finType}.
Implicit Types (G S : edges V) (v : V) (branches : seq (edges V)).

(** * MATCHING, SMALL and DENSE *)

Lemma solves_is_sound G v branches : solves G (component G v) branches -> sound G branches.
Proof. by case=> _ [S [/solving_a_component_is_sound + ->]]. Qed.

(** The component is not a clique, so its solution deletes an edge. *)
Lemma solves_is_light G v branches : solves G (component G v) branches -> (weight bound branches < 1)%Q.
Proof.
case=> not_clique [S [[[_ solved] _] ->]]; set X := component G v in not_clique solved.
suff deletes : 1 <= #|S| by apply: Qle_lt_trans (weight_single bound_large deletes) _.
rewrite card_gt0; apply: contraNneq not_clique => nothing; rewrite nothing setD0 in solved.
have still_connected : {subset X <= component (induced G X) v}.
  apply: component_ind => [|x y x_in reached xy]; first exact: component_refl.
  by apply: component_closed reached _; rewrite adjacent_induced xy x_in (component_closed x_in xy).
apply/cliqueP => x y /still_connected x_in /still_connected y_in.
by have := cliqueP _ _ (solved v) x y x_in y_in; rewrite /near adjacent_induced; lia.
Qed.

(** * Every rule *)

Theorem by_cluster_is_sound G branches : by_cluster G branches -> sound G branches.
Proof.
case=> [v _|v _| |v _ _|v _ _ /cluster_is_sound //]; try exact: solves_is_sound.
exact: B2_is_sound.
Qed.

(** B2's vector is (1, 6) or better. It is what sets the bound. *)
Lemma late_B2_is_light G branches : B2 6 G branches -> (weight bound branches < 1)%Q.
Proof.
case=> x [y [_ six ->]]; have one : 1 <= #|[set edge x y]| by rewrite cards1.
exact: Qle_lt_trans (weight_pair bound_large one six) _.
Qed.

Theorem by_cluster_is_light G branches : by_cluster G branches -> (weight bound branches < 1)%Q.
Proof.
case=> [v _|v _| |v _ _|//]; try exact: solves_is_light.
exact: late_B2_is_light.
Qed.

(** A clique through v is v and a set of its neighbours. *)
Lemma few_cliques_to_try G v : #|cliques_to_try G v| <= 2 ^ #|N G v|.
Proof.
rewrite -card_powerset; apply: leq_trans (leq_imset_card (fun others => v |: others) _).
apply/subset_leq_card/subsetP => K /setIdP[v_in /andP[/cliqueP is_clique _]].
apply/imsetP; exists (K :\ v); last by rewrite setD1K.
by rewrite inE; apply/subsetP => x /setD1P[distinct x_in]; rewrite in_N -near_neq 1?eq_sym ?is_clique.
Qed.

Theorem by_cluster_is_narrow G branches : by_cluster G branches -> size branches <= 256.
Proof.
have one_branch X : solves G X branches -> size branches <= 256 by case=> _ [S [_ ->]].
case=> [v _|v _|[x [y [_ _ -> //]]]|v _ _|v _ low /perm_size-> _]; try exact: one_branch.
by rewrite size_image (leq_trans (few_cliques_to_try G v)) // (@leq_pexp2l 2 _ 8).
Qed.

Theorem by_cluster_applies G : ~ cluster_graph G -> exists branches, by_cluster G branches.
Proof.
move=> unsolved; have [few_conflicts|[branches /UseLateB2]] := B2_or_not 6 G; last by exists branches.
have [/forallP/unsolved[]|/forallPn[v not_clique]] := boolP [forall v, clique G (component G v)].
have [S smallest] := some_smallest_solution (induced G (component G v)).
have solving : solves G (component G v) [:: S] by split=> //; exists S.
have [small|large] := leqP #|component G v| 10; first by exists [:: S]; apply: UseSmall solving.
have [triangle|/exists_inPn triangle_free] := boolP (has_triangle G v); last first.
  exists [:: S]; apply: UseMatching solving => x y z /triangle_free/existsPn/(_ y)/existsPn/(_ z).
  by lia.
have [/forall_inP dense|/forall_inPn[x x_in]] := boolP [forall x in component G v, 9 <= #|N G x|].
  by exists [:: S]; apply: UseDense solving.
rewrite -leqNgt => low; have [w _ [w_low light]] := some_vertex_is_good few_conflicts triangle large x_in low.
by eexists; apply: UseCluster w_low (perm_refl _) light.
Qed.
End ByCluster.

Theorem by_cluster_answers_rightly : by_cluster_is_right.
Proof.
by move=> V; apply: (search_is_right bound_large by_cluster_is_sound by_cluster_is_light by_cluster_applies).
Qed.

Theorem by_cluster_stays_within_bound : by_cluster_tree_is_small.
Proof. by move=> V; apply: (search_is_small bound_large by_cluster_is_light by_cluster_is_narrow). Qed.
