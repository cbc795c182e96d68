(** B5 is safe, can always be completed, and weighs at most 4 t^4 (t + t^4) < 0.9982.

    Each round of B3 keeps the cycle, and gives uv one more conflict. It has two at the start, so B2 applies after two
    rounds at the latest. *)
From Coq Require Import QArith Lqa.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Weights Layers Start FirstStage StageWeights B4.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Definition beta : Q := power t 1 + power t 4.

Lemma B2_weight {V : finType} (G : edges V) branches : B2 4 G branches -> (weight base branches <= beta)%Q.
Proof. by case=> x [y [_ many ->]]; apply: (weight_pair base_large); rewrite ?cards1. Qed.

(** The bound when B3 can be applied so many more times. *)
Definition B5_bound (rounds : nat) : Q := power (2 * power t 2) rounds * beta.

Lemma beta_below_B5_bound rounds : (beta <= B5_bound rounds)%Q.
Proof.
rewrite -[X in (X <= _)%Q]Qmult_1_l; apply: Qmult_le_compat_r; last by [].
exact: (power_increasing (m := 0)).
Qed.
Arguments beta_below_B5_bound : clear implicits.

Section B5.
Context {V : finType}.
Variables u v w u' : V.
Implicit Types (G : edges V) (x y : V).
Local Notation C := (C u v w).
Local Notation B3_branch x y := [set edge u x; edge w y].

Lemma other_branch x y : [set edge x w; edge y u] = B3_branch y x.
Proof. by rewrite setUC (edgeC x) (edgeC y). Qed.

Lemma cycle_starts_with_a_path G : induced_C4 G u v w u' -> induced_P3 G u v w.
Proof. by case/andP => /andP[]. Qed.

Lemma B3_is_sound G x y : induced_P3 G u v w -> x \in C G -> y \in C G -> ~~ near G x y ->
  sound G [:: B3_branch x y; B3_branch y x].
Proof.
rewrite induced_P3E !in_C => /and3P[_ _ uw] /and3P[ux _ wx] /and3P[uy _ wy] xy.
apply: sound_pair; rewrite ?subUset ?sub1set ?adjacent_edge //.
have [best [_ is_solution /eq_leq small]] := opt_attained G.
suff /orP[] : (B3_branch x y \subset best) || (B3_branch y x \subset best).
- by left; apply: part_of_optimum is_solution small _.
- by right; apply: part_of_optimum is_solution small _.
have broken a b c := P3_is_broken (x := a) (y := b) (z := c) is_solution.
move: (broken u x w) (broken u y w) (broken x u y) (broken x w y); rewrite !induced_P3E !subUset !sub1set.
rewrite !(adjacentC G x) !(adjacentC G y) !(edgeC x) !(edgeC y) ux uy wx wy uw xy.
by move=> /(_ isT) + /(_ isT) + /(_ isT) + /(_ isT); truth_table.
Qed.

Lemma B3_branch_size G x y : induced_P3 G u v w -> y \in C G -> 2 <= #|B3_branch x y|.
Proof.
case/and4P => _ _ /negbTE uw _; rewrite in_C cards2 edge_eq uw => /andP[/adjacent_neq/negbTE-> _].
by [].
Qed.

Lemma B3_keeps_the_cycle G x y : induced_C4 G u v w u' -> x \in C G -> y \in C G ->
  let G' := G :\: B3_branch x y in
  induced_C4 G' u v w u' /\ #|differing G u v| < #|differing G' u v|.
Proof.
move=> cycle x_in y_in G'; have /and4P[/adjacent_neq uv /adjacent_neq vw uw _] := cycle_starts_with_a_path cycle.
have u'_out : u' \notin C G by move: cycle; rewrite in_C /induced_C4 /induced_P3; truth_table.
have [u_out v_out w_out] : [/\ u \notin C G, v \notin C G & w \notin C G].
  by have [] := path_in_A u v w; split; apply: contraL (@C_not_in_A _ u v w G _) _.
have not_end a : a \notin C G -> (a == x) = false /\ (a == y) = false.
  by move=> a_out; split; apply: contraNF a_out => /eqP->.
have after_B3 a b : a \notin C G ->
  adjacent G' a b = adjacent G a b && ~~ ((a == u) && (b == x) || (a == w) && (b == y)).
  by move=> /not_end[ax ay]; rewrite adjacentD in_set2 !edge_eq ax ay !orbF.
split.
  have kept a b : a \notin C G -> b \notin C G -> adjacent G' a b = adjacent G a b.
    by move=> /after_B3-> /not_end[-> ->]; rewrite !andbF andbT.
  by rewrite /induced_C4 /induced_P3 !kept.
have now_differing z : (z \in differing G' u v) = (z == x) || (z \in differing G u v).
  rewrite !in_differing /near !after_B3 // eqxx (eq_sym v u) (negbTE uv) (negbTE vw) (negbTE uw) /= orbF andbT.
  case: (z =P x) => [->|_]; last by rewrite andbT.
  by move: (x_in); rewrite in_C (not_end u u_out).1 andbF => /and3P[_ -> _]; rewrite orbT.
apply/proper_card/properP; split; first by apply/subsetP => z z_in; rewrite now_differing z_in orbT.
exists x; first by rewrite now_differing eqxx.
by move: x_in; rewrite in_C in_differing => /and3P[/adjacent_near-> /adjacent_near-> _].
Qed.

Lemma two_conflicts_at_first G : induced_C4 G u v w u' -> 2 <= #|differing G u v|.
Proof.
rewrite /induced_C4 !induced_P3E => /andP[/andP[/and3P[_ vw /negbTE uw] /and3P[_ wu' /negbTE vu']] /adjacent_sym uu'].
apply: (@listed_le_card _ [:: w; u']); first by rewrite /= inE (adjacent_neq wu').
by rewrite /= !in_differing uw vu' !adjacent_near.
Qed.

Lemma few_conflicts G : induced_C4 G u v w u' -> no_B2 4 G -> #|differing G u v| < 4.
Proof. by move=> /cycle_starts_with_a_path/andP[uv _] /(_ u v uv); rewrite card_F. Qed.

Lemma B5_rounds G branches rounds :
  B5_at u v w G branches -> induced_C4 G u v w u' -> 4 <= #|differing G u v| + rounds ->
  [/\ sound G branches, (weight base branches <= B5_bound rounds)%Q & size branches <= 2 ^ (32 + rounds)].
Proof.
move=> applied; elim: applied rounds => {G branches}.
- move=> G branches applied rounds _ _; split; first exact: B2_is_sound applied.
    exact: Qle_trans (B2_weight applied) (beta_below_B5_bound rounds).
  by case: applied => x [y [_ _ ->]]; apply: (@leq_pexp2l 2 1).
- move=> G branches is_tame is_clique applied rounds cycle _.
  have start := Build_may_start (cycle_starts_with_a_path cycle) is_tame is_clique.
  have [is_sound few] := B4_is_sound start applied; split; first exact: is_sound.
    clear few; apply: Qle_trans (beta_below_B5_bound rounds).
    by apply: Qle_trans (B4_weight_on_a_cycle start applied cycle) _; apply/Qle_bool_iff; vm_compute.
  exact: leq_trans few (@leq_pexp2l 2 _ _ isT (leq_addr _ _)).
move=> G x y branches1 branches2 is_tame x_in y_in distinct apart _ IH1 _; rewrite other_branch => IH2.
case=> [|rounds] cycle enough; first by move: enough; rewrite addn0 leqNgt few_conflicts.
have is_P3 := cycle_starts_with_a_path cycle; rewrite addnS -addSn in enough.
have [[cycle1 more1] [cycle2 more2]] := (B3_keeps_the_cycle cycle x_in y_in, B3_keeps_the_cycle cycle y_in x_in).
have [sound1 light1 few1] := IH1 rounds cycle1 (leq_trans enough (leq_add more1 (leqnn _))).
have [sound2 light2 few2] := IH2 rounds cycle2 (leq_trans enough (leq_add more2 (leqnn _))).
split.
- by apply: sound_after sound1 sound2; apply: B3_is_sound; rewrite // near_neq.
- have [large1 large2] := (B3_branch_size x is_P3 y_in, B3_branch_size y is_P3 x_in).
  apply: Qle_trans (weight_branching sound1 sound2 large1 large2 light1 light2) _.
  by rewrite /B5_bound; move: (power t 2) beta; clear => share total /=; lra.
by rewrite size_cat !size_map addnS expnS mul2n -addnn; apply: leq_add few1 few2.
Qed.

Theorem B5_is_sound_and_light G branches : induced_C4 G u v w u' -> B5_at u v w G branches ->
  [/\ sound G branches, (weight base branches <= 9982 / 10000)%Q & size branches <= 2 ^ 34].
Proof.
move=> cycle /B5_rounds/(_ cycle (leq_add (two_conflicts_at_first cycle) (leqnn 2)))[is_sound light few].
split; [exact is_sound | clear few | exact few].
by apply: Qle_trans light _; apply/Qle_bool_iff; vm_compute.
Qed.

Theorem B5_exists G : induced_C4 G u v w u' -> exists branches, B5_at u v w G branches.
Proof.
have [room] := ubnP (4 - #|differing G u v|); elim: room G => // room IH G little_room cycle.
have [is_tame|[branches /(InnerB2 u v w)]] := B2_or_not 4 G; last by exists branches.
have [is_clique|/forall_inPn[x x_in /forall_inPn[y y_in /norP[distinct apart]]]] := boolP (clique G (C G)).
  have [branches applied] := B4_exists (Build_may_start (cycle_starts_with_a_path cycle) is_tame is_clique).
  by exists branches; apply: InnerB4.
have child a b : a \in C G -> b \in C G -> exists branches, B5_at u v w (G :\: B3_branch a b) branches.
  move=> a_in /(B3_keeps_the_cycle cycle a_in)[kept more]; apply: IH kept.
  by move: (few_conflicts cycle is_tame) more little_room; clear; lia.
have [[branches1 applied1] [branches2]] := (child x y x_in y_in, child y x y_in x_in);
  rewrite -other_branch => applied2.
by eexists; apply: InnerB3 applied1 applied2.
Qed.
End B5.
