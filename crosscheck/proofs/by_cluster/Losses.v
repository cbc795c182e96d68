(** An exchange that pays in a case pays in every graph that matches it.

    The gain is known exactly, since K and Y lie in the piece. The loss is taken at its worst: a clique of common
    neighbours has a part in the piece, and no more unseen members than any vertex that sees them all has room for. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Exchange Cases.
Set Implicit Arguments.
Unset Strict Implicit.

(** A bound on the size of a clique that has its seen members in [among], and at most [room] unseen ones. Leaving out
    the first vertex is tried only if that could give more. *)
Fixpoint largest_clique c fuel (among : seq nat) room :=
  if (fuel, among) is (fuel'.+1, i :: others) then
    let with_i := 1 + largest_clique c fuel' (filter (sees c i) others) (minn room (most c i)) in
    if size others + room <= with_i then with_i else maxn with_i (largest_clique c fuel' others room)
  else size among + room.

(** What a group loses by leaving a cluster whose other seen members are in [free]. *)
Definition group_loss c (free group : seq nat) :=
  let common := [seq i <- free | all (sees c i) group] in
  let room := foldr minn (most c (head 0 group)) (map (most c) group) in
  'C(size group, 2) + size group * largest_clique c (size common) common room.

(** The largest total over the partitions of Y, when the fuel is at least its size. *)
Fixpoint worst_partition (loss_of : seq nat -> nat) fuel (Y : seq nat) :=
  if (fuel, Y) is (fuel'.+1, y :: others) then
    foldr maxn 0 [seq loss_of (y :: division.1) + worst_partition loss_of fuel' division.2
                 | division <- divisions others]
  else 0.

Definition worst_loss c (K Y : seq nat) :=
  worst_partition (group_loss c [seq i <- vertices c | i \notin K ++ Y]) (size Y) Y.

(** Y is a clique of 1 to 4 neighbours of v, listed in order. *)
Definition may_join c v (Y : seq nat) :=
  [&& subseq Y (vertices c), 1 <= size Y <= 4, v \notin Y & all (fun y => all (sees c y) (v :: Y)) Y].

(** Only exchanges with |T| > |K| are used. The cheapest tests come first. *)
Definition pays c (Y K : seq nat) :=
  if has (mem K) Y then false else
  let staying := count (fun i => all (sees c i) Y) K in
  if size K < size Y + staying then
    'C(size K, 2) + worst_loss c K Y <= 'C(size Y + staying, 2) + 'C(size K - staying, 2)
  else false.

Section Losses.
Context {V : finType}.
Variables (G : edges V) (root : V) (c : case) (f : nat -> V).
Hypothesis matched : matches G root c f.
Implicit Types (P Q : {set V}).

Lemma unseen_part_le Q i : i \in vertices c -> {in Q, forall x, near G (f i) x} -> #|Q :\: piece c f| <= most c i.
Proof.
move=> /(match_range matched)/andP[_ few] sees_all; apply: leq_trans few.
by apply/subset_leq_card/setSD/subsetP => x /sees_all; rewrite inE.
Qed.

Lemma count_filter_implied (counted kept : pred nat) s :
  {in s, forall i, counted i -> kept i} -> count counted (filter kept s) = count counted s.
Proof. by move=> implied; rewrite count_filter; apply: eq_in_count => i /implied /andb_idr. Qed.

Lemma largest_clique_ge Q fuel among room :
  clique G Q -> {subset among <= vertices c} -> #|Q :\: piece c f| <= room ->
  count (fun i => f i \in Q) among + #|Q :\: piece c f| <= largest_clique c fuel among room.
Proof.
move=> /cliqueP is_clique; set in_Q := fun i => f i \in Q.
elim: fuel among room => [|fuel IH] among room inside few; first by rewrite leq_add ?count_size.
case: among inside => [//|i others] /allP/andP[i_in /allP inside] /=.
rewrite {1}/in_Q; have [i_in_Q|_] := boolP (f i \in Q); last first.
  by have := IH others room inside few; have := count_size in_Q others; case: ifP => /=; lia.
suff : count in_Q others + #|Q :\: piece c f|
       <= largest_clique c fuel (filter (sees c i) others) (minn room (most c i)).
  by case: ifP => /=; lia.
rewrite -(@count_filter_implied _ (sees c i)) => [|j /inside j_in j_in_Q]; last first.
  by rewrite (match_sees matched) // is_clique.
apply: IH => [j|]; first by rewrite mem_filter => /andP[_ /inside].
by rewrite leq_min few unseen_part_le // => x; apply: is_clique.
Qed.

Lemma group_loss_ge (taken : {set V}) (is_free : pred nat) y others :
  let group := y :: others in
  let P := placed f group in
  subseq group (vertices c) -> {in vertices c, forall i, f i \notin taken -> is_free i} ->
  'C(#|P|, 2) + #|P| * clique_number G (common_neighbours G P :\: taken)
  <= group_loss c (filter is_free (vertices c)) group.
Proof.
cbv zeta; set group := y :: others => is_part free.
rewrite (card_placed matched) // leq_add2l leq_mul //.
apply/bigmax_leqP => Q /andP[/subsetP Q_common is_clique].
have group_sees j x : j \in group -> x \in Q -> near G (f j) x.
  by move=> j_in /Q_common/setDP[/common_neighboursP sees_all _]; apply/adjacent_near/sees_all/in_placed.
have group_in := mem_subseq is_part.
apply: leq_trans (largest_clique_ge _ is_clique _ _).
- rewrite (card_by_piece matched) !count_filter_implied // => i.
    by move=> i_in /Q_common/setDP[_]; apply: free.
  rewrite mem_filter => /andP[_ i_in] in_Q; apply/allP => j j_in.
  by rewrite (match_sees matched) ?(group_in j) // nearC group_sees.
- by move=> i; rewrite !mem_filter => /and3P[].
rewrite foldr_minn_ge -map_cons all_map; apply/allP => j listed.
have j_in : j \in group by case/predU1P: listed => [->|//]; apply: mem_head.
by apply: unseen_part_le (group_in _ j_in) _ => x; apply: group_sees.
Qed.

(** The group of the first vertex is one of those tried, and the other groups partition the rest. *)
Lemma worst_partition_ge (real_loss : {set V} -> nat) loss_of :
  (forall y others, subseq (y :: others) (vertices c) -> real_loss (placed f (y :: others)) <= loss_of (y :: others)) ->
  forall fuel Y groups, size Y <= fuel -> subseq Y (vertices c) -> partition groups (placed f Y) ->
  \sum_(P in groups) real_loss P <= worst_partition loss_of fuel Y.
Proof.
move=> each_group.
have nothing_placed groups : partition groups (placed f [::]) -> \sum_(P in groups) real_loss P = 0.
  have -> : placed f [::] = set0 by apply/setP => x; rewrite !inE.
  by rewrite partition_set0 => /eqP->; rewrite big_set0.
elim=> [|fuel IH] [|y others] groups // enough is_part is_partition; try by rewrite nothing_placed.
have covered : f y \in cover groups by rewrite (cover_partition is_partition) in_placed ?mem_head.
have := pblock_mem covered; move: covered; rewrite -mem_pblock; move: (pblock _ _) => P y_in P_in.
pose in_P i := f i \in P.
have filtered_is_part test : subseq (filter test (y :: others)) (vertices c).
  exact: subseq_trans (filter_subseq _ _) is_part.
have first_group : real_loss P <= loss_of (y :: filter in_P others).
  have := placed_filter f (y :: others) P; have := filtered_is_part in_P.
  by rewrite (setIidPl (partitionS is_partition P_in)) /= {1}/in_P y_in => /each_group + same; rewrite same.
have other_groups : \sum_(Q in groups :\ P) real_loss Q <= worst_partition loss_of fuel (filter (predC in_P) others).
  apply: IH; first by rewrite size_filter (leq_trans (count_size _ _)).
    by have := filtered_is_part (predC in_P); rewrite /= {1}/in_P y_in.
  have := partitionD1 is_partition P_in; rewrite [placed _ _ :\: P]setDE setIC -placed_filter /= inE y_in /=.
  by rewrite (@eq_filter _ _ (predC in_P)) // => i; rewrite inE.
rewrite (big_setD1 P) //; apply: leq_trans (leq_add first_group other_groups) _.
exact/le_foldr_maxn/(map_f _ (in_divisions in_P others)).
Qed.

Section Exchange.
Variables K Y : seq nat.
Hypotheses (K_part : subseq K (vertices c)) (Y_part : subseq Y (vertices c)).

Lemma worst_loss_ge : loss G (placed f K) (placed f Y) <= worst_loss c K Y.
Proof.
apply/bigmax_leqP => groups; apply: worst_partition_ge => // y others is_part.
by apply: group_loss_ge => // i i_in; rewrite in_setU !(mem_placed matched) // mem_cat.
Qed.

Lemma pays_is_sound : pays c Y K -> [disjoint placed f Y & placed f K] /\ exchange_pays G (placed f K) (placed f Y).
Proof.
rewrite /pays; have [//|/hasPn apart] := boolP (has (mem K) Y).
set staying := count _ K; case: ifP => // larger affordable.
have disjoint : [disjoint placed f Y & placed f K].
  rewrite disjoint_subset; apply/subsetP => _ /placedP[y y_in ->].
  by rewrite inE /= (mem_placed matched) ?(mem_subseq Y_part) //; apply: apart.
split=> //; rewrite /exchange_pays; set Staying := _ :&: common_neighbours G _.
have card_staying : #|Staying| = staying.
  rewrite /Staying setIC (card_meet matched) //; apply: eq_in_count => i i_in_K.
  have same y : y \in Y -> adjacent G (f y) (f i) = sees c i y.
    move=> y_in; rewrite (match_sees matched) ?(mem_subseq K_part i_in_K) ?(mem_subseq Y_part) // nearC near_neq //.
    by apply: contraTneq (in_placed f i_in_K) => <-; rewrite (disjointFr disjoint) ?in_placed.
  apply/common_neighboursP/allP => [sees_all y y_in|sees_all _ /placedP[y y_in ->]].
    by rewrite -same // sees_all ?in_placed.
  by rewrite same // sees_all.
have card_T : #|placed f Y :|: Staying| = size Y + staying.
  by rewrite cardsU setIA (disjoint_setI0 disjoint) set0I cards0 subn0 card_staying (card_placed matched).
have card_rest : #|placed f K :\: (placed f Y :|: Staying)| = size K - staying.
  by rewrite cardsD setIUr setIC (disjoint_setI0 disjoint) set0U setIA setIid card_staying (card_placed matched).
by rewrite card_T card_rest (card_placed matched) //; have := worst_loss_ge; lia.
Qed.
End Exchange.

Theorem paying_exchange_drops v K Y :
  v \in vertices c -> subseq K (vertices c) -> may_join c v Y -> pays c Y K -> dropped G (f v) (placed f K).
Proof.
move=> v_in K_part /and4P[Y_part Y_size v_out /allP Y_sees] /(pays_is_sound K_part Y_part)[disjoint paying].
have Y_in := mem_subseq Y_part.
apply/existsP; exists (placed f Y); rewrite (card_placed matched) // Y_size paying subsetD disjoint !andbT.
apply/andP; split.
  apply/subsetP => _ /placedP[y y_in ->]; have /andP[sees_v _] := Y_sees y y_in.
  rewrite in_N adjacentC -near_neq -?(match_sees matched) ?(Y_in y) //.
  by apply: contraNneq v_out => /(match_distinct matched (Y_in _ y_in) v_in) <-.
apply/cliqueP => _ _ /placedP[i i_in ->] /placedP[j j_in ->]; rewrite -(match_sees matched) ?Y_in //.
by have /andP[_ /allP] := Y_sees i i_in; apply.
Qed.
End Losses.
