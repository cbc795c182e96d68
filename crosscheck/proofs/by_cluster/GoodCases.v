(** A vertex that is good in a case is good in every graph that matches it.

    The vertex has no unseen neighbour, so every clique through it lies in the piece. A clique that is dropped in the
    case is dropped in the graph, and the edges that leave the others are counted with the bottom of each range. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Clusterings Cases Losses Rounding.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Fixpoint cliques_among c (among : seq nat) : seq (seq nat) :=
  if among is i :: others then
    let later := cliques_among c others in later ++ [seq i :: K | K <- later & all (sees c i) K]
  else [:: [::]].

(** The cliques through v that none of the listed Y drops. *)
Fixpoint kept_cliques c v (exchanges : seq (seq nat)) :=
  if exchanges is Y :: others then [seq K <- kept_cliques c v others | ~~ pays c Y K]
  else [seq K <- cliques_among c (around c v) | v \in K].

Definition fewest_leaving c (K : seq nat) :=
  let outside := [seq j <- vertices c | j \notin K] in sumn [seq count (sees c i) outside + fewest c i | i <- K].

Definition is_good c v exchanges :=
  [&& v \in vertices c, most c v == 0, size (around c v) <= 8 + 1, all (may_join c v) exchanges
    & is_below (map (fewest_leaving c) (kept_cliques c v exchanges))].

Lemma in_cliques_among c taken among :
  {in filter taken among &, forall i j, sees c i j} -> filter taken among \in cliques_among c among.
Proof.
elim: among => //= i among IH; rewrite mem_cat; case: (taken i) => all_see; last by rewrite IH.
apply/orP; right; apply: (map_f (cons i)); rewrite mem_filter IH ?andbT => [|j k j_in k_in].
  by apply/allP => j j_in; rewrite all_see ?mem_head // inE j_in orbT.
by rewrite all_see // inE ?j_in ?k_in orbT.
Qed.

Section Good.
Context {V : finType}.
Variable G : edges V.

(** CLUSTER applies at v. *)
Definition good v := #|N G v| <= 8 /\ (weight bound [seq leaving G K | K in cliques_to_try G v] < 1)%Q.

Variables (root : V) (c : case) (f : nat -> V).
Hypothesis matched : matches G root c f.

Lemma fewest_leaving_le K : subseq K (vertices c) -> fewest_leaving c K <= #|leaving G (placed f K)|.
Proof.
move=> is_part; rewrite card_leaving (sum_placed matched) // /fewest_leaving sumnE big_map !big_seq.
apply: leq_sum => i i_in_K; have i_in := mem_subseq is_part i_in_K.
have -> : N G (f i) :\: placed f K = closed_N G (f i) :\: placed f K.
  by apply/setP => x; rewrite !in_setD in_N [x \in closed_N _ _]inE /near; case: eqP => // <-; rewrite in_placed.
rewrite (card_by_piece matched) count_filter; apply: leq_add.
  apply/eq_leq/eq_in_count => j j_in /=.
  by rewrite in_setD (mem_placed matched) // inE (match_sees matched) // andbC.
have K_in_piece : placed f K \subset piece c f.
  by apply/subsetP => _ /placedP[j /(mem_subseq is_part) j_in ->]; apply: in_placed.
by rewrite setDDl (setUidPr K_in_piece); case/andP: (match_range matched i_in).
Qed.

Let listed (K : {set V}) := [seq i <- vertices c | f i \in K].

Section Vertex.
Variable v : nat.
Hypotheses (v_in : v \in vertices c) (finished : most c v = 0).

Lemma clique_is_in_piece K : K \in cliques_to_try G (f v) -> placed f (listed K) = K.
Proof.
rewrite inE placed_filter => /and3P[v_in_K /cliqueP is_clique _]; apply/setIidPl/subsetP => x x_in.
exact/(nothing_unseen matched v_in finished)/is_clique.
Qed.

Lemma tried_clique_is_kept exchanges K :
  all (may_join c v) exchanges -> K \in cliques_to_try G (f v) -> listed K \in kept_cliques c v exchanges.
Proof.
move=> + tried; have /setIdP[v_in_K /andP[/cliqueP is_clique not_dropped]] := tried.
elim: exchanges => [_|Y exchanges IH /andP[allowed /IH kept]] /=; rewrite mem_filter; last first.
  rewrite kept andbT; apply: contra not_dropped; rewrite -{2}(clique_is_in_piece tried).
  exact: (paying_exchange_drops matched v_in (filter_subseq _ _)).
rewrite {1}/listed mem_filter v_in_K v_in /=.
have among_neighbours : listed K = [seq i <- around c v | f i \in K].
  rewrite -filter_predI; apply: eq_in_filter => i i_in /=.
  by rewrite andb_idr // (match_sees matched) //; apply: is_clique.
rewrite among_neighbours in_cliques_among // -among_neighbours => i j.
by rewrite !mem_filter => /andP[i_in_K i_in] /andP[j_in_K j_in]; rewrite (match_sees matched) // is_clique.
Qed.
End Vertex.

Theorem is_good_is_sound v exchanges : is_good c v exchanges -> good (f v).
Proof.
case/and5P=> v_in /eqP finished low allowed below; split.
  by have := degree_in_case matched v_in; have := match_range matched v_in; lia.
have in_piece K : K \in enum (cliques_to_try G (f v)) -> placed f (listed K) = K.
  by rewrite mem_enum; apply: clique_is_in_piece.
have -> : [seq leaving G K | K in cliques_to_try G (f v)] =
          map (fun K => leaving G (placed f K)) (map listed (enum (cliques_to_try G (f v)))).
  by rewrite -map_comp; apply/eq_in_map => K /in_piece /= ->.
apply: below_is_light below.
- by rewrite (map_inj_in_uniq (can_in_inj in_piece)) enum_uniq.
- by move=> _ /mapP[K + ->]; rewrite mem_enum; apply: tried_clique_is_kept.
by move=> _ /mapP[K _ ->]; apply/fewest_leaving_le/filter_subseq.
Qed.
End Good.
