(** A graph that matches a case matches one of the outcomes of a split, and one of the outcomes of growth. It also
    matches any case that differs only by a renumbering and wider ranges. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Cases Narrowing.
Set Implicit Arguments.
Unset Strict Implicit.

(** Vertex x has at most t unseen neighbours, or more. *)
Definition split_outcomes c x t :=
  [:: Case (piece_size c) (sees c) (fewest c) [eta most c with x |-> t];
      Case (piece_size c) (sees c) [eta fewest c with x |-> t.+1] (most c)].

(** A start may limit the degrees of the whole component. *)
Definition within (top_degree : option nat) degree := if top_degree is Some top then degree <= top else true.

(** An unseen neighbour of x joins the piece, and [seen] lists its neighbours there. *)
Definition grown top_degree c x (seen : seq nat) :=
  let new := piece_size c in
  let is_seen := table false new (fun i => i \in seen) in
  let most_of_new := if top_degree is Some top then top - size seen else most c x + 5 in
  Case new.+1
    (fun i => if i == new then fun j => (j == new) || is_seen j
              else let from_i := sees c i in fun j => if j == new then is_seen i else from_i j)
    (fun i => if i == new then 0 else fewest c i - is_seen i)
    (fun i => if i == new then most_of_new else most c i - is_seen i).

Definition sets_to_see top_degree c x :=
  let unfinished := [seq i <- vertices c | 0 < most c i] in
  [seq seen <- unzip1 (divisions unfinished) | (x \in seen) && within top_degree (size seen)].

Definition grow_outcomes top_degree c x := map (grown top_degree c x) (sets_to_see top_degree c x).

(** Vertex i of d is vertex [nth 0 renumbering i] of c, and its range in d is no narrower. *)
Definition fits c d (renumbering : seq nat) :=
  let same_vertex i :=
    let old := nth 0 renumbering i in
    [&& fewest d i <= fewest c old, most c old <= most d i
      & map (sees d i) (vertices d) == map (sees c old) renumbering] in
  if piece_size d == piece_size c then perm_eq renumbering (vertices c) && all same_vertex (vertices d) else false.

Section Outcomes.
Context {V : finType}.
Variables (G : edges V) (root : V) (c : case) (f : nat -> V).
Hypothesis matched : matches G root c f.

Theorem matches_split x t : exists2 d, List.In d (split_outcomes c x t) & matches G root d f.
Proof.
have [few|many] := leqP (unseen G c f x) t; eexists; [by left | | by right; left |].
all: by apply: matches_with_ranges => // i /(match_range matched) /=; case: eqP => [->|]; lia.
Qed.

Theorem matches_renumbered d renumbering : fits c d renumbering -> matches G root d (f \o nth 0 renumbering).
Proof.
rewrite /fits; case: eqP => // same_size /andP[permutes /allP same_vertex].
have all_old : map (nth 0 renumbering) (vertices d) = renumbering.
  by rewrite /vertices same_size -(size_iota 0 (piece_size c)) -(perm_size permutes); apply: mkseq_nth.
have old_in i : i \in vertices d -> nth 0 renumbering i \in vertices c.
  by move=> /(map_f (nth 0 renumbering)); rewrite all_old (perm_mem permutes).
have same_piece : piece d (f \o nth 0 renumbering) = piece c f.
  by apply/setP => x; rewrite !inE map_comp all_old; apply/perm_mem/perm_map.
split=> [i /old_in|i j i_in j_in|i j i_in j_in|i i_in] /=.
- exact: (match_inside matched).
- move=> /(match_distinct matched (old_in _ i_in) (old_in _ j_in)); move: i_in j_in.
  rewrite !mem_iota same_size -(size_iota 0 (piece_size c)) -(perm_size permutes).
  by apply/uniqP; rewrite (perm_uniq permutes) iota_uniq.
- have /and3P[_ _ /eqP] := same_vertex i i_in; rewrite -{2}all_old -map_comp => /eq_in_map-> //=.
  by rewrite (match_sees matched) ?old_in.
have /and3P[lower upper _] := same_vertex i i_in.
by have := match_range matched (old_in _ i_in); rewrite /unseen same_piece /=; lia.
Qed.

Variable top_degree : option nat.
Hypothesis few_conflicts : no_B2 6 G.
Hypothesis degrees_within : {in component G root, forall x, within top_degree #|N G x|}.

Section NewVertex.
Variables (x : nat) (z : V).
Hypotheses (x_in : x \in vertices c) (xz : near G (f x) z) (z_unseen : z \notin piece c f).

Let new := piece_size c.
Let seen := [seq i <- vertices c | near G (f i) z].
Let f' i := if i == new then z else f i.
Let still_unseen y := #|closed_N G y :\: (z |: piece c f)|.

Let in_seen i : i \in vertices c -> (i \in seen) = near G (f i) z.
Proof. by move=> i_in; rewrite mem_filter i_in andbT. Qed.

Let z_inside : z \in component G root.
Proof. by case/orP: xz => [/eqP<-|]; last apply: component_closed; apply: (match_inside matched). Qed.

Lemma unseen_before i : i \in vertices c -> unseen G c f i = (i \in seen) + still_unseen (f i).
Proof. by move=> i_in; rewrite /unseen (cardsD1 z) in_setD z_unseen inE in_seen // setDDl setUC. Qed.

Lemma degree_of_new : #|N G z| = size seen + still_unseen z.
Proof.
have := card_closed_N G z; rewrite (card_by_piece matched) (cardsD1 z) in_setD z_unseen inE near_refl setDDl setUC.
rewrite (@eq_count _ _ (fun i => near G (f i) z)) => [|i]; last by rewrite inE nearC.
by rewrite size_filter /still_unseen /=; lia.
Qed.

Lemma seen_is_listed : seen \in sets_to_see top_degree c x.
Proof.
rewrite mem_filter in_seen // xz /=; apply/andP; split.
  by have := degrees_within z_inside; rewrite degree_of_new; case: top_degree => //= top; lia.
have -> : seen = [seq i <- [seq i <- vertices c | 0 < most c i] | near G (f i) z].
  rewrite -filter_predI; apply: eq_in_filter => i i_in /=.
  by have := match_range matched i_in; rewrite unseen_before // in_seen //; lia.
exact: (map_f fst (in_divisions _ _)).
Qed.

Lemma range_of_new : still_unseen z <= if top_degree is Some top then top - size seen else most c x + 5.
Proof.
have := degrees_within z_inside; rewrite degree_of_new; case: top_degree => /= [top|_]; first lia.
have := outside_differ G z (f x) (z |: piece c f); rewrite differingC.
have := subset_leq_card (subsetDl (differing G (f x) z) (z |: piece c f)).
have := few_differing few_conflicts xz.
by have := match_range matched x_in; rewrite unseen_before // /still_unseen; lia.
Qed.

Lemma matches_grown : matches G root (grown top_degree c x seen) f'.
Proof.
set d := grown _ _ _ _.
have vertices_d : vertices d = rcons (vertices c) new by rewrite -cats1 -(iotaD 0 _ 1) addn1.
have not_new i : i \in vertices c -> (i == new) = false by rewrite mem_iota; lia.
have new_or_old i : i \in vertices d -> i = new \/ i \in vertices c by rewrite vertices_d mem_rcons => /predU1P.
have not_z i : i \in vertices c -> f i <> z by move=> i_in same; move: z_unseen; rewrite -same in_placed.
have piece_d : piece d f' = z |: piece c f.
  apply/setP => y; rewrite /piece vertices_d !inE map_rcons mem_rcons inE {1}/f' eqxx; congr (_ || (y \in _)).
  by apply/eq_in_map => i i_in; rewrite /f' not_new.
split.
- by move=> i /new_or_old[->|i_in]; rewrite /f' ?eqxx ?not_new ?(match_inside matched).
- move=> i j /new_or_old[->|i_in] /new_or_old[->|j_in] //; rewrite /f' ?eqxx ?not_new //.
  + by move=> /esym/(not_z _ j_in).
  + by move=> /(not_z _ i_in).
  + exact: (match_distinct matched).
- move=> i j /new_or_old[->|i_in] /new_or_old[->|j_in];
    rewrite /f' /= ?eqxx ?(not_new _ i_in) ?(not_new _ j_in) //= ?eqxx.
  + by rewrite near_refl.
  + by rewrite tableE // in_seen // nearC.
  + by rewrite tableE // in_seen.
  + exact: (match_sees matched).
move=> i /new_or_old[->|i_in]; rewrite /unseen piece_d /f' /= ?eqxx ?not_new //; first exact: range_of_new.
by have := match_range matched i_in; rewrite tableE // unseen_before // -/(still_unseen _); case: (i \in seen); lia.
Qed.
End NewVertex.

Theorem matches_growth x : x \in vertices c -> 0 < fewest c x ->
  exists2 d, List.In d (grow_outcomes top_degree c x) & exists f', matches G root d f'.
Proof.
move=> x_in some_unseen.
have /card_gt0P[z /setDP[]] : 0 < unseen G c f x by have := match_range matched x_in; lia.
rewrite inE => xz z_unseen; eexists; last by eexists; apply: (matches_grown x_in xz z_unseen).
exact/List.in_map/listed_is_In/seen_is_listed.
Qed.
End Outcomes.
