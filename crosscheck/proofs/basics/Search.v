(** From one application of a rule to the whole search.

    Let every application be sound, weigh less than 1 and have at most [widest] branches, and let some rule apply to
    every graph that is not a cluster graph. Then the search is right, and its tree is small. *)
From Coq Require Import QArith Qpower Lqa.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Weights.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Notation rational n := (inject_Z (Z.of_nat n)).

Lemma rational_add m n : (rational (m + n)%N == rational m + rational n)%Q.
Proof. by rewrite -inject_Z_plus -Nat2Z.inj_add. Qed.

Lemma rational_le m n : m <= n -> (rational m <= rational n)%Q.
Proof. by rewrite -Zle_Qle; lia. Qed.

Section Search.
Context {V : finType}.
Variables (rule : edges V -> seq (edges V) -> Prop) (base : Q) (widest : nat).
Hypothesis base_large : (1 <= base)%Q.
Hypothesis rule_sound : forall G branches, rule G branches -> sound G branches.
Hypothesis rule_light : forall G branches, rule G branches -> (weight base branches < 1)%Q.
Implicit Types (G S : edges V) (children : seq (@child V)).

Lemma in_deleted children S : S \in map deleted children <-> exists2 c, List.In c children & S = deleted c.
Proof.
elim: children => [|c children IH] /=; first by split=> // -[].
rewrite inE; split=> [/orP[/eqP->|/IH[c' listed ->]]|[c' [->|listed] same]]; [exists c | exists c' | |]; auto.
  by rewrite same eqxx.
by apply/orP; right; apply/IH; exists c'.
Qed.

(** * The answer *)

Lemma answer_is_right G k a n : search rule G k a n -> (a = true <-> solvable G k).
Proof.
elim=> {G k a n} [G k negative|G k nonneg /cluster_graphP solved|G k children _ _ applies _ IH].
- by rewrite solvableE; lia.
- by have := @opt_le _ G set0; rewrite solvableE setD0 cards0 => /(_ solved); lia.
rewrite (sound_is_safe (rule_sound applies) k) -[has _ _]/(List.existsb answer children) List.existsb_exists.
split=> [[c [listed /(IH c listed) yes]]|[S [/in_deleted[c listed ->] /(IH c listed) yes]]]; last by exists c.
by exists (deleted c); split=> //; apply/in_deleted; exists c.
Qed.

(** Each branch deletes an edge, so the search ends. *)
Lemma search_ends :
  (forall G, ~ cluster_graph G -> exists branches, rule G branches) -> forall G k, exists a n, search rule G k a n.
Proof.
move=> some_rule G; have [most] := ubnP #|G|; elim: most G => // most IH G few_edges k.
have [negative|nonneg] := Z.lt_ge_cases k 0; first by exists false, 1; apply: Overspent.
have [solved|unsolved] := cluster_graphP G; first by exists true, 1; apply: Solved.
have [branches applies] := some_rule G unsolved.
have smaller S : S \in branches -> #|G :\: S| < most.
  move=> listed; have /card_gt0P[e e_in] := light_branches_delete base_large (rule_light applies) listed.
  by have := card_setD_lt (subsetP (proj1 (rule_sound applies) S listed) e e_in) e_in; lia.
suff [children same searched] : exists2 children, branches = map deleted children &
    forall c, List.In c children -> search rule (G :\: deleted c) (k - cost (deleted c))%Z (answer c) (nodes c).
  by do 2 eexists; apply: Branched searched; rewrite -?same.
elim: branches smaller {applies} => [_|S branches IH_list smaller]; first by exists [::].
have [|children -> searched] := IH_list; first by move=> S' listed; rewrite smaller // inE listed orbT.
have [a [n first_search]] := IH _ (smaller S (mem_head _ _)) (k - cost S)%Z.
by exists ({| deleted := S; answer := a; nodes := n |} :: children) => // c [<-|/searched].
Qed.

Theorem search_is_right : (forall G, ~ cluster_graph G -> exists branches, rule G branches) -> is_right rule.
Proof.
move=> some_rule; split=> //; [|exact: search_ends|exact: answer_is_right].
by move=> G branches /rule_sound/sound_is_safe.
Qed.

(** * The size of the tree

    Below a node with budget k >= 0 there are at most c * base^k - widest others. The node itself and its up to [widest]
    children are paid for in one of three ways. If no child is within budget, c is large enough. If one is, its budget
    is at most k - 1. If two or more are, each of them saves [widest]. *)

Hypothesis rule_narrow : forall G branches, rule G branches -> size branches <= widest.
Hypothesis widest_positive : 0 < widest.
Variable c : Q.
Local Open Scope Q_scope.
Hypothesis c_pays_for_leaves : 2 * rational widest <= c.
Hypothesis c_pays_for_chains : rational widest <= c * (1 - / base).

Let total children := rational (sumn (map nodes children)).

Lemma three_ways (room : Q) children :
  0 <= room ->
  (forall ch, List.In ch children -> (0 < #|deleted ch|)%N /\
     (nodes ch = 1%N \/ rational (nodes ch) <= 1 + room * power (/ base) #|deleted ch| - rational widest)) ->
  let below := total children - rational (size children) in
  let shared := room * weight base (map deleted children) in
  [\/ below <= 0,
      below <= room * / base - rational widest /\ below <= shared - rational widest
    | below <= shared - 2 * rational widest].
Proof.
move=> room_nonneg; elim: children => [_|ch children IH bounded]; first exact: Or31.
have [deletes small] := bounded ch (or_introl erefl).
have {IH} := IH (fun ch' listed => bounded ch' (or_intror listed)); cbv zeta.
have total_cons : total (ch :: children) == rational (nodes ch) + total children by apply: rational_add.
have size_cons : rational (size (ch :: children)) == 1 + rational (size children) by apply: (rational_add 1).
have := weight_cons base_large (deleted ch) (map deleted children); rewrite -map_cons.
have := power_nonneg #|deleted ch| (proj1 (ratio_range base_large)).
have := power_decreasing (ratio_range base_large) deletes; rewrite [power _ 1]/=.
have := weight_nonneg base_large (map deleted children).
have : 0 <= rational widest by apply: (@rational_le 0).
move: small; set share := power _ _ => -[leaf|inner] ? ? ? ? ?.
  have one : rational (nodes ch) == 1 by rewrite leaf.
  by case=> ?; [apply: Or31 | apply: Or32 | apply: Or33]; nra.
by case=> ?; [apply: Or32 | apply: Or33 | apply: Or33]; nra.
Qed.

Lemma nodes_below G k a n :
  search rule G k a n -> (k < 0)%Z /\ n = 1%N \/ rational n <= 1 + c * base ^ k - rational widest.
Proof.
have widest_nonneg : 0 <= rational widest by apply: (@rational_le 0).
have grows k' : (0 <= k')%Z -> 1 <= base ^ k' by apply: Qpower_1_le.
elim=> {G k a n} [G k negative|G k /grows large _|G k children /grows large _ applies _ IH]; [by left|right..].
  by change (rational 1) with 1; nra.
have := rational_le (rule_narrow applies); rewrite size_map rational_add -/(total children) => narrow.
have light := rule_light applies.
have room_large : c <= c * base ^ k by nra.
have chain : rational widest <= c * base ^ k * (1 - / base) by have := ratio_range base_large; nra.
have shared : c * base ^ k * weight base (map deleted children) <= c * base ^ k.
  have : 0 <= c * base ^ k by lra.
  by move: (c * base ^ k) (weight _ _) light => room total_weight; clear; nra.
change (rational 1) with 1; case: (@three_ways (c * base ^ k) children); try by lra.
move=> ch listed; split; first by apply: (light_branches_delete base_large light); apply/in_deleted; exists ch.
case: (IH ch listed) => [[_ ->]|]; first by left.
rewrite -Z.add_opp_r Qpower_plus; last lra.
by rewrite (share_as_power base_large); right; lra.
Qed.

Theorem search_is_small : tree_is_within c base rule.
Proof.
move=> G k a n nonneg /nodes_below[[]|]; first lia.
by have := rational_le widest_positive; change (rational 1) with 1; lra.
Qed.
End Search.
