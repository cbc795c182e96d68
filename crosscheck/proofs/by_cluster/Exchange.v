(** Lemma 1: CLUSTER is safe.

    Take an optimum in which the cluster K of v is as large as possible. If some Y dropped K, then the exchange would
    give a clustering that keeps more edges, or as many with a larger cluster for v. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Clusterings.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma square_as_binomial n : n * n = 'C(n, 2) * 2 + n.
Proof. by elim: n => // n IH; rewrite binS bin1; lia. Qed.

Section Exchange.
Context {V : finType}.
Variable G : edges V.
Implicit Types (S : edges V) (P Q X : {set V}) (v x y z : V).

Lemma common_neighboursP X x : reflect {in X, forall y, adjacent G y x} (x \in common_neighbours G X).
Proof. by apply: (iffP bigcapP) => sees y /sees; rewrite in_N. Qed.

Definition cluster_of (together : rel V) x := [set y | together x y].

Section OneExchange.
Variables (together : rel V) (v : V) (Y : {set V}).
Hypothesis valid : clustering G together.
Let K := cluster_of together v.
Hypothesis Y_outside : Y \subset N G v :\: K.
Hypothesis Y_clique : clique G Y.
Let T := Y :|: (K :&: common_neighbours G Y).

Let refl := together_refl valid.
Let sym := together_sym valid.

Lemma same_cluster x y : together x y -> together x =1 together y.
Proof. exact: (sym_left_transitive sym (together_trans valid)). Qed.

Lemma cluster_is_clique x : clique G (cluster_of together x).
Proof. by apply/cliqueP => y z; rewrite !inE => /same_cluster-> /(together_near valid). Qed.

Let Y_not_K y : y \in Y -> y \notin K.
Proof. by move=> /(subsetP Y_outside)/setDP[]. Qed.

(** The clustering after the exchange: T is a cluster, and the others lose their members in T. *)
Definition exchanged x y := if (x \in T) || (y \in T) then (x \in T) && (y \in T) else together x y.

Lemma exchanged_is_clustering : clustering G exchanged.
Proof.
have T_clique : {in T &, forall x y, near G x y}.
  move=> x y /setUP[x_in|/setIP[x_in /common_neighboursP x_sees]] /setUP[y_in|/setIP[y_in /common_neighboursP y_sees]].
  - exact: (cliqueP _ _ Y_clique).
  - exact/adjacent_near/y_sees.
  - exact/adjacent_near/adjacent_sym/x_sees.
  - exact: (cliqueP _ _ (cluster_is_clique v)).
rewrite /exchanged; split=> [x|x y|y x z|x y].
- by case: (x \in T) => /=.
- by rewrite orbC andbC sym.
- by case: (x \in T); case: (y \in T); case: (z \in T) => //=; apply: (together_trans valid).
by case: ifP => _; [case/andP; apply: T_clique | apply: (together_near valid)].
Qed.

Lemma cluster_after_exchange : cluster_of exchanged v = T.
Proof.
have v_stays : v \in T.
  rewrite !inE refl orbC; apply/orP; left; apply/common_neighboursP => y /(subsetP Y_outside)/setDP[].
  by rewrite in_N adjacentC.
by apply/setP => y; rewrite inE /exchanged v_stays.
Qed.

(** The old clusters divide Y into groups. The rest of a group's cluster is a clique of its common neighbours. *)
Lemma rest_of_cluster x : x \in Y ->
  #|cluster_of together x :\: Y| <= clique_number G (common_neighbours G [set y in Y | together x y] :\: (K :|: Y)).
Proof.
move=> x_in; apply: (leq_bigmax_cond (F := fun Q => #|Q|)); apply/andP; split; last first.
  by apply/cliqueP => y z /setDP[+ _] /setDP[+ _]; apply: (cliqueP _ _ (cluster_is_clique x)).
apply/subsetP => z /setDP[]; rewrite inE => xz z_out; rewrite in_setD in_setU (negbTE z_out) orbF; apply/andP; split.
  by have := Y_not_K x_in; rewrite !inE !(sym v) (same_cluster xz).
apply/common_neighboursP => y /setIdP[y_in xy]; rewrite -near_neq; last by apply: contraNneq z_out => <-.
by apply: (together_near valid); rewrite -(same_cluster xy).
Qed.

(** The left side counts the ordered pairs that shared a cluster and have a vertex in Y. *)
Lemma lost_pairs :
  \sum_(x in Y) #|cluster_of together x| + \sum_(x in Y) #|cluster_of together x :\: Y| <= loss G K Y * 2 + #|Y|.
Proof.
have is_partition : partition (equivalence_partition together Y) Y.
  by apply: equivalence_partitionP => x y z _ _ _; split=> // /same_cluster.
pose q P := clique_number G (common_neighbours G P :\: (K :|: Y)).
have worst : \sum_(P in equivalence_partition together Y) ('C(#|P|, 2) + #|P| * q P) <= loss G K Y.
  exact: (leq_bigmax_cond (F := fun groups : {set {set V}} => \sum_(P in groups) _) _ is_partition).
apply: leq_trans (leq_add (leq_mul worst (leqnn 2)) (leqnn _)).
rewrite (card_partition is_partition) big_distrl -!big_split (set_partition_big _ is_partition) /=.
apply: leq_sum => P /imsetP[first _ P_def].
apply: (@leq_trans (\sum_(x in P) (#|P| + q P * 2))); last first.
  by rewrite sum_nat_const; have := square_as_binomial #|P|; lia.
apply: leq_sum => x; rewrite {1}P_def => /setIdP[x_in /same_cluster same].
have group_of_x : [set y in Y | together x y] = P by apply/setP => y; rewrite P_def !inE same.
have := rest_of_cluster x_in; rewrite group_of_x -/(q P) -(cardsID Y (cluster_of together x)).
have -> : cluster_of together x :&: Y = P by rewrite -group_of_x setIdE setIC.
by lia.
Qed.

(** Pair by pair: those within T and within K - T are there afterwards, and those within K or at Y may be lost. *)
Lemma pairs_in_exchange :
  pairs together + #|T| * #|T| + #|K :\: T| * #|K :\: T|
  <= pairs exchanged + #|K| * #|K|
     + \sum_(x in Y) #|cluster_of together x| + \sum_(x in Y) #|cluster_of together x :\: Y|.
Proof.
rewrite -!pairs_within -!pairs_from [X in _ <= _ + X]pairs_flipped /pairs.
rewrite -!big_split; apply: leq_sum => x _; rewrite -!big_split; apply: leq_sum => y _ /=.
have /implyP := @Y_not_K x; have /implyP := @Y_not_K y.
have : together x y ==> ((x \in K) == (y \in K)) by apply/implyP => xy; rewrite !inE !(sym v) (same_cluster xy).
rewrite /exchanged /T !in_setD !in_setU !in_setI [y \in cluster_of _ x]inE [x \in cluster_of _ y]inE (sym y).
move: (together x y) (x \in K) (y \in K) (x \in Y) (y \in Y).
by move: (x \in common_neighbours G Y) (y \in common_neighbours G Y); do 7 case.
Qed.

Lemma exchange_improves : exchange_pays G K Y ->
  pairs together < pairs exchanged \/ pairs together <= pairs exchanged /\ #|K| < #|cluster_of exchanged v|.
Proof.
have same_vertices : #|T| + #|K :\: T| = #|K| + #|Y|.
  have apart : K :&: Y = set0 by apply/setP => y; have /implyP := @Y_not_K y; rewrite in_setI in_set0; lia.
  rewrite -[RHS]cardsUI apart cards0 addn0 -(cardsID T (K :|: Y)); congr (_ + _); apply: eq_card => x.
    by rewrite /T !(in_setI, in_setU); lia.
  by rewrite /T !(in_setD, in_setI, in_setU); lia.
have := pairs_in_exchange; have := lost_pairs.
by rewrite cluster_after_exchange /exchange_pays -/T !square_as_binomial; lia.
Qed.
End OneExchange.

Lemma some_optimum_is_tried v :
  exists S, [/\ P3_free (G :\: S), #|S| <= opt G & cluster_of (near (G :\: S)) v \in cliques_to_try G v].
Proof.
pose is_optimum S := P3_free (G :\: S) && (#|S| <= opt G).
have [some some_optimum] : exists S, is_optimum S.
  by have [S [_ solves size]] := opt_attained G; exists S; rewrite /is_optimum solves size /=.
have [S /andP[solves small] largest] := arg_maxnP (fun S => #|cluster_of (near (G :\: S)) v|) some_optimum.
have valid := solution_is_clustering solves.
exists S; split=> //; rewrite inE (cluster_is_clique valid) inE near_refl /=.
apply/existsP => -[Y /and4P[Y_outside Y_clique _ /(exchange_improves valid Y_outside Y_clique) improves]].
have valid' := exchanged_is_clustering v valid Y_clique.
set together' := exchanged _ v Y in valid' improves; set S' := separated G together'.
have not_smaller : opt G <= #|S'| by apply/opt_le/separated_solves.
have sizes : #|S'| * 2 + pairs together' <= opt G * 2 + pairs (near (G :\: S)).
  rewrite (card_separated valid') -(card_separated valid) leq_add2r leq_mul2r.
  exact/(leq_trans _ small)/subset_leq_card/separated_by_solution.
have /largest : is_optimum S' by rewrite /is_optimum (separated_solves valid') andTb; lia.
have -> : cluster_of (near (G :\: S')) v = cluster_of together' v.
  by apply/setP => y; rewrite !inE near_after_separating.
by move: improves => /=; lia.
Qed.

Theorem cluster_is_sound v branches :
  perm_eq branches [seq leaving G K | K in cliques_to_try G v] -> sound G branches.
Proof.
move=> /perm_mem same_branches; split=> [S|]; first by rewrite same_branches => /imageP[K _ ->]; apply: leaving_subset.
have [S [solves small tried]] := some_optimum_is_tried v.
exists (leaving G (cluster_of (near (G :\: S)) v)); first by rewrite same_branches image_f.
apply: (part_of_optimum solves small); apply/bigcupsP => x; rewrite inE => vx.
apply/subsetP => _ /imsetP[y /setDP[xy y_out] ->]; apply: contraNT y_out => kept.
rewrite inE (same_cluster (solution_is_clustering solves) vx) adjacent_near //.
by rewrite adjacentD -in_N xy.
Qed.
End Exchange.
