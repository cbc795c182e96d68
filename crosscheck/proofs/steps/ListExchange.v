(** The exchange of rule CLUSTER as a program, which finds exactly the cliques that are left to try. *)
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Graphs Lists ListGraphs.
Set Implicit Arguments.
Unset Strict Implicit.

Definition maximum (values : seq nat) := foldr maxn 0 values.

Lemma maximum_leP (T : eqType) (value : T -> nat) s bound :
  reflect {in s, forall x, value x <= bound} (maximum (map value s) <= bound).
Proof.
apply: (iffP idP) => [small|/allP]; first (apply/allP; move: small).
all: by elim: s => //= x s IH; rewrite geq_max => /andP[-> /IH].
Qed.

Lemma le_maximum (T : eqType) (value : T -> nat) s x : x \in s -> value x <= maximum (map value s).
Proof. exact/maximum_leP. Qed.

Section Programs.
Context {V : finType} {numbering : numbered V}.
Variable g : rel V.
Implicit Types (K Y P s : seq V).

Definition around_all s := select (fun y => all (g^~ y) s).
Definition largest_clique s := maximum (map size (cliques_in g s)).

(** The largest sum of [value] over a partition of the clique Y. The first vertex is in some group: try each. *)
Fixpoint best_partition (value : seq V -> nat) fuel Y :=
  match fuel, Y with
  | fuel'.+1, y :: others =>
      maximum [seq value (y :: P) + best_partition value fuel' [seq x <- others | x \notin P]
              | P <- cliques_in g others]
  | _, _ => 0
  end.

Definition group_loss K Y P := 'C(size P, 2) + size P * largest_clique [seq x <- around_all P | x \notin K ++ Y].

Definition pays K Y :=
  let T := select (fun x => (x \in Y) || (x \in K) && all (g^~ x) Y) in
  if size K <= size T then
    let kept_before := 'C(size K, 2) + best_partition (group_loss K Y) (size Y) Y in
    let kept_after := 'C(size T, 2) + 'C(size [seq x <- K | x \notin T], 2) in
    (size K < size T) && (kept_before <= kept_after) || (size K == size T) && (kept_before < kept_after)
  else false.

Definition is_dropped v K :=
  has (fun Y => if 1 <= size Y <= 4 then pays K Y else false) (cliques_in g [seq y <- around g v | y \notin K]).

Definition left_to_try v :=
  [seq K <- undup (cliques_in g (select (fun x => (v == x) || g v x))) | if v \in K then ~~ is_dropped v K else false].

Definition leaving_list K := flatten [seq star x [seq y <- around g x | y \notin K] | x <- K].
End Programs.

Section Lemmas.
Context {V : finType} {numbering : numbered V}.
Variables (g : rel V) (G : edges V).
Hypothesis gE : g =2 adjacent G.
Implicit Types (K Y P s : seq V) (X : {set V}).

Lemma card_set_of s : uniq s -> #|set_of s| = size s.
Proof. by move=> /card_uniqP <-; rewrite cardsE. Qed.

Lemma listed_uniq s P : uniq s -> P \in cliques_in g s -> uniq P.
Proof. by move=> distinct /(listed_clique gE)[/subseq_uniq ->]. Qed.

Lemma sees_allE s y : all (g^~ y) s = (y \in common_neighbours G (set_of s)).
Proof. by apply/allP/bigcapP => sees x; move: (sees x); rewrite in_N gE in_set_of. Qed.

Lemma largest_cliqueE s X : uniq s -> s =i X -> largest_clique g s = clique_number G X.
Proof.
move=> distinct same; apply/eqP; rewrite eqn_leq; apply/andP; split.
  apply/maximum_leP => Q listed; rewrite -card_set_of ?(listed_uniq distinct) //.
  by apply: leq_bigmax_cond; apply/(cliques_inP gE _ distinct same); exists Q.
apply/bigmax_leqP => _ /(cliques_inP gE _ distinct same)[Q listed ->].
by rewrite card_set_of ?(listed_uniq distinct) ?le_maximum.
Qed.

Section Partitions.
Variable value : {set V} -> nat.
Let best X := \max_(groups | partition groups X) \sum_(P in groups) value P.

Lemma best_attained X : exists2 groups, partition groups X & best X = \sum_(P in groups) value P.
Proof.
pose total (groups : {set {set V}}) := \sum_(P in groups) value P.
have [|groups is_partition] := @eq_bigmax_cond _ [pred groups | partition groups X] total.
  by apply/card_gt0P; exists (preim_partition id X); apply: preim_partitionP.
by exists groups.
Qed.

Lemma best_of_nothing : best set0 = 0.
Proof. by have [groups + ->] := best_attained set0; rewrite partition_set0 => /eqP->; rewrite big_set0. Qed.

Lemma group_and_best X (group : {set V}) y :
  y \in group -> group \subset X -> value group + best (X :\: group) <= best X.
Proof.
move=> y_in inside; have [groups is_partition ->] := best_attained (X :\: group).
have new : group \notin groups.
  apply: contraL y_in => /(partitionS is_partition)/subsetP within; apply/negP => y_in.
  by have /setDP[_ /negP] := within y y_in.
rewrite -big_setU1 //; apply: leq_bigmax_cond; rewrite -(setID X group) (setIidPr inside).
apply: partitionU1 => //; first by apply/set0Pn; exists y.
by rewrite disjoint_sym; have /subsetDP[] := subxx (X :\: group).
Qed.

Lemma best_has_a_group X y : y \in X ->
  exists group : {set V}, [/\ y \in group, group \subset X & best X <= value group + best (X :\: group)].
Proof.
have [groups is_partition ->] := best_attained X; rewrite -{1}(cover_partition is_partition).
case/bigcupP => group listed y_in; exists group; split=> //; first exact: partitionS listed.
by rewrite (big_setD1 group) //= leq_add2l; apply/leq_bigmax_cond/partitionD1.
Qed.

Lemma best_partitionE (listed_value : seq V -> nat) fuel Y :
  (forall P, uniq P -> listed_value P = value (set_of P)) -> size Y <= fuel -> uniq Y -> clique G (set_of Y) ->
  best_partition g listed_value fuel Y = best (set_of Y).
Proof.
move=> valueE.
have nothing : best (set_of [::]) = 0 by rewrite -best_of_nothing; congr best; apply/setP => x; rewrite !inE.
elim: fuel Y => [|fuel IH] [|y others] //; rewrite cons_uniq ltnS => small /andP[new distinct] /cliqueP all_near.
set Y := set_of _ in all_near *; cbn [best_partition].
have within X : X \subset Y -> clique G X.
  by move=> /subsetP inside; apply/cliqueP => a b /inside + /inside; apply: all_near.
have one_choice P : P \in cliques_in g others ->
    listed_value (y :: P) + best_partition g listed_value fuel [seq x <- others | x \notin P] =
    value (set_of (y :: P)) + best (Y :\: set_of (y :: P)).
  case/(listed_clique gE) => inside _.
  have restE : set_of [seq x <- others | x \notin P] = Y :\: set_of (y :: P).
    by apply/setP => x; rewrite !inE mem_filter; case: eqP => // ->; rewrite (negbTE new) andbF.
  rewrite valueE ?IH ?restE ?filter_uniq ?within ?subsetDl ?size_filter ?(leq_trans (count_size _ _)) //.
  by rewrite /= (subseq_uniq inside) // (contra (@mem_subseq _ _ _ inside y)).
apply/eqP; rewrite eqn_leq; apply/andP; split.
  apply/maximum_leP => P listed; rewrite one_choice // (@group_and_best _ _ y) ?inE ?eqxx //.
  have [/mem_subseq inside _] := listed_clique gE listed.
  by apply/subsetP => x; rewrite !inE => /orP[->|/inside->]; rewrite ?orbT.
have [|group [y_in inside large]] := @best_has_a_group Y y; first by rewrite !inE eqxx.
have listed := clique_is_listed gE distinct (within _ inside).
apply: leq_trans large (leq_trans _ (le_maximum _ listed)); rewrite one_choice // (_ : set_of (y :: _) = group) //.
apply/setP => x; have /implyP := subsetP inside x; rewrite !inE mem_filter.
by case: eqP => [->|_]; rewrite ?y_in //; truth_table.
Qed.
End Partitions.

Lemma lossE K Y : uniq Y -> clique G (set_of Y) ->
  best_partition g (group_loss g K Y) (size Y) Y = loss G (set_of K) (set_of Y).
Proof.
apply: best_partitionE => // P distinct; rewrite card_set_of //; congr (_ + _ * _).
apply: largest_cliqueE => [|x]; first exact/filter_uniq/select_uniq.
by rewrite mem_filter in_select sees_allE mem_cat in_setD in_setU !in_set_of.
Qed.

Lemma paysE K Y : uniq K -> uniq Y -> clique G (set_of Y) -> pays g K Y = exchange_pays G (set_of K) (set_of Y).
Proof.
move=> K_uniq Y_uniq is_clique; rewrite /pays /exchange_pays lossE // card_set_of //.
set T_list := select _; set T := set_of Y :|: _.
have TE : T_list =i T by move=> x; rewrite in_select sees_allE in_setU in_setI !in_set_of.
rewrite (size_is_card (select_uniq _) TE) (@size_is_card _ (filter _ K) (set_of K :\: T)) ?filter_uniq // => [|x].
  by case: (ltngtP (size K) #|T|).
by rewrite mem_filter TE in_setD in_set_of.
Qed.

Lemma is_droppedE v K : uniq K -> is_dropped g v K = dropped G v (set_of K).
Proof.
move=> K_uniq; rewrite /is_dropped; set outside := filter _ _.
have distinct : uniq outside by apply/filter_uniq/select_uniq.
have outsideE : outside =i N G v :\: set_of K by move=> y; rewrite mem_filter (aroundE gE) in_setD in_set_of.
have same_test Y : Y \in cliques_in g outside ->
    (if 1 <= size Y <= 4 then pays g K Y else false) = (1 <= #|set_of Y| <= 4) && exchange_pays G (set_of K) (set_of Y).
  move=> listed; have Y_uniq := listed_uniq distinct listed; have [_ is_clique] := listed_clique gE listed.
  by rewrite card_set_of ?paysE.
rewrite (eq_in_has same_test); apply/hasP/existsP => [[Y listed does_pay]|[X]].
  by exists (set_of Y); rewrite andbA does_pay andbT; apply/(cliques_inP gE _ distinct outsideE); exists Y.
by rewrite andbA => /andP[/(cliques_inP gE _ distinct outsideE)[Y listed ->]]; exists Y.
Qed.

Lemma left_to_tryE v : perm_eq (map set_of (left_to_try g v)) (enum (cliques_to_try G v)).
Proof.
rewrite /left_to_try; set closed := select _; have distinct : uniq closed := select_uniq _.
have closedE : closed =i [set x | near G v x] by move=> x; rewrite in_select inE gE.
apply: uniq_perm (enum_uniq _) _ => [|X].
  rewrite map_inj_in_uniq ?filter_uniq ?undup_uniq // => K K'; rewrite !mem_filter !mem_undup.
  move=> /andP[_ /(listed_clique gE)[/(subseq_uniqP distinct) K_is _]].
  move=> /andP[_ /(listed_clique gE)[/(subseq_uniqP distinct) K'_is _]] /setP same.
  by rewrite K_is K'_is; apply: eq_filter => x; have := same x; rewrite !inE.
rewrite mem_enum inE; apply/mapP/and3P => [[K]|[v_in is_clique kept]].
  rewrite mem_filter mem_undup => /andP[+ listed] ->; have [_ is_clique] := listed_clique gE listed.
  by rewrite is_droppedE ?(listed_uniq distinct) // in_set_of; case: ifP.
have /(cliques_inP gE _ distinct closedE)[K listed X_is] : (X \subset [set x | near G v x]) && clique G X.
  by rewrite is_clique andbT; apply/subsetP => x x_in; rewrite inE (cliqueP _ _ is_clique).
by exists K; rewrite // mem_filter mem_undup is_droppedE ?(listed_uniq distinct) // -in_set_of -X_is v_in kept.
Qed.

Lemma leaving_listE K : edge_set (leaving_list g K) = leaving G (set_of K).
Proof.
rewrite (@edge_set_flatten _ _ _ (set_of K)) => [|x]; last by rewrite inE.
by apply: eq_bigr => x _; apply: edge_set_star => y; rewrite mem_filter (aroundE gE) in_setD in_set_of.
Qed.
End Lemmas.
