(** The weight of B4, in terms of its splits with j = 0.

    With t = 1 / 1.404, a split costs at most λ = t + t^3. So a calm instance with m splits to go, whose third stage
    must delete s edges, weighs at most t^s λ^m. What remains is to bound the splits with j = 0, and [early_splits] says
    what such a bound has to show. *)
From Coq Require Import QArith Lqa.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Weights Paths.
From ClusterDeletion Require Import Layers Start Frames Calm CalmSplit SecondStage OuterLayers FirstStage.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Definition base : Q := 1404 / 1000.
Definition t : Q := / base.
Definition lambda : Q := t + power t 3.

Lemma base_large : (1 <= base)%Q. Proof. by []. Qed.
Lemma lambda_large : (1 <= lambda)%Q. Proof. by []. Qed.
Lemma t_range : (0 <= t <= 1)%Q. Proof. by []. Qed.

Definition calm_weight (s m : nat) : Q := power t s * power lambda m.

Lemma calm_weight_add s m s' m' : (calm_weight (s + s') (m + m') == calm_weight s m * calm_weight s' m')%Q.
Proof. by rewrite /calm_weight !power_add; ring. Qed.

Lemma calm_weight_nonneg s m : (0 <= calm_weight s m)%Q.
Proof. by apply: Qmult_le_0_compat; apply: power_nonneg. Qed.
Arguments calm_weight_nonneg : clear implicits.

Section Needs.
Context {V : finType}.
Implicit Types (G S : edges V) (X : {set V}).

(** The graph that X induces needs at least s deletions. *)
Definition needs G X s :=
  forall S, (forall a b c, a \in X -> b \in X -> c \in X -> ~~ induced_P3 (G :\: S) a b c) -> s <= #|S|.

Lemma needs_one_more G X a b c s : a \in X -> b \in X -> c \in X -> induced_P3 G a b c ->
  needs (G :\: [set edge a b]) X s -> needs (G :\: [set edge b c]) X s -> needs G X s.+1.
Proof.
move=> a_in b_in c_in is_P3 without_ab without_bc S free.
suff deleting e : e \in S -> needs (G :\: [set e]) X s -> s < #|S|.
  have /orP[] : (edge a b \in S) || (edge b c \in S); try by move/deleting; apply.
  by move: is_P3 (free a b c a_in b_in c_in); rewrite /induced_P3 !adjacentD; truth_table.
by move=> e_in rest; rewrite (cardsD1 e) e_in ltnS; apply: rest; rewrite setDDl setD1K.
Qed.

Lemma weight_branching G S1 S2 branches1 branches2 n1 n2 q1 q2 :
  sound (G :\: S1) branches1 -> sound (G :\: S2) branches2 -> n1 <= #|S1| -> n2 <= #|S2| ->
  (weight base branches1 <= q1)%Q -> (weight base branches2 <= q2)%Q ->
  (weight base (after S1 branches1 ++ after S2 branches2) <= power t n1 * q1 + power t n2 * q2)%Q.
Proof.
move=> [inside1 _] [inside2 _] large1 large2 light1 light2; rewrite weight_cat.
by apply: Qplus_le_compat; [apply: (weight_after base_large inside1) | apply: (weight_after base_large inside2)].
Qed.
End Needs.

Section StageWeights.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Hypothesis start : may_start u v w G.
Local Notation A := (A u v w).
Local Notation framed := (framed u v w G).
Local Notation is_exit := (is_exit u v w G).
Local Notation stages := (stages u v w).

Lemma third_stage_cost G' B' s S :
  framed G' B' -> needs G (A :|: B') s -> smallest_solution (induced G' (H v G')) S -> s <= #|S|.
Proof.
move=> frame needed /smallest_solutionE[_ /P3_freeP is_solution _]; have [uv vw _] := path_edges start.
have [u_in v_in w_in] := path_in_A u v w.
have same : {in A :|: B' &, forall x y, adjacent G' x y = adjacent G x y}.
  by apply: sub_in2 (frame_inside frame) => x /setUP[/(A_in_K G)|] x_in; apply/setUP; [left | right].
have A_in_H a : a \in A -> a \in H v G'.
  have from_v x : x \in A -> adjacent G v x -> x \in H v G'.
    by move=> x_in; rewrite -same ?(in_setU _ A) ?v_in ?x_in //; apply/component_closed/component_refl.
  by rewrite in_A => /or3P[] /eqP->; [apply/from_v/adjacent_sym | apply: component_refl | apply: from_v].
have in_H x : x \in A :|: B' -> x \in H v G'.
  case/setUP => [/A_in_H //|]; rewrite -(frame_B frame) => /B_sees_A[a /A_in_H]; apply: component_closed.
apply: needed => a b c a_in b_in c_in; have := is_solution a b c.
rewrite induced_P3E /near !adjacentD !adjacent_induced !in_H // !same //.
by do 3 case: (adjacent G _ _); do 3 case: (edge _ _ \in S); case: (a == c) => //= /(_ isT isT).
Qed.

(** The second stage adds no weight, since 2 t^3 < 1. *)
Lemma later_stages_weight L G' ends B' s branches :
  later_stages v L G' branches -> thin_paths L G' ends -> framed G' B' ->
  (forall x, x \in L -> x \notin K u v w G :|: B') -> needs G (A :|: B') s ->
  (weight base branches <= power t s)%Q.
Proof.
move=> staged + + outside needed; elim: staged ends => {G' branches}; last first.
  by move=> G' S _ smallest _ _ frame; apply/(weight_single base_large)/(third_stage_cost frame needed).
move=> G' p n S1 S2 branches1 branches2 [is_path long [-> ->]] is_piece staged1 IH1 staged2 IH2 ends is_thin frame.
have still_thin := cutting_keeps_thin_paths is_thin is_path is_piece.
have still_framed first : framed (G' :\: alternate p n first) B'.
  apply: (deleting_outside frame) => x y + _ _; apply: contraTN => /(subsetP (cut_in_L is_path long is_piece first)).
  by rewrite inE edge_subset => /and3P[_ /outside].
have [sound1 _] := later_stages_are_sound staged1 (still_thin false).
have [sound2 _] := later_stages_are_sound staged2 (still_thin true).
apply: Qle_trans (weight_branching sound1 sound2 (alternate_large is_path false long)
  (alternate_large is_path true long)
                    (IH1 _ (still_thin false) (still_framed false)) (IH2 _ (still_thin true) (still_framed true))) _.
have : (2 * power t 3 <= 1)%Q by [].
by move: (power t 3) (power_nonneg s (proj1 t_range)); clear => share; nra.
Qed.

Lemma calm_stages_weight G' M B' m s branches :
  stages G' M branches -> calm_within u v w G B' G' M m -> needs G (A :|: B') s ->
  (weight base branches <= calm_weight s m)%Q.
Proof.
move=> staged + needed; elim: staged m => {G' M branches}; last first.
  move=> G' M branches light later m [R [_ [is_calm _ _]]].
  apply: Qle_trans (later_stages_weight later (outer_layers_are_thin_paths is_calm light) (calm_frame is_calm)
                      (outer_is_outside_frame is_calm) needed) _.
  have : (1 <= power lambda m)%Q by apply: (power_increasing (m := 0) lambda_large).
  by rewrite /calm_weight; move: (power_nonneg s (proj1 t_range)); clear; nra.
move=> G' M j x y branches1 branches2 splits staged1 IH1 staged2 IH2 m /calm_split/(_ splits)[].
case: m => // m _ calm1 calm2; have [/and5P[_ _ _ _ three] _] := splits.
have [sound1 _] := stages_are_sound start staged1 (Late calm1).
have [sound2 _] := stages_are_sound start staged2 (Late calm2).
apply: Qle_trans (weight_branching (n1 := 1) (n2 := 3) sound1 sound2 _ _ (IH1 _ calm1) (IH2 _ calm2)) _.
- by rewrite cards1.
- exact: leq_trans three (subset_leq_card (subsetDl _ _)).
by rewrite /calm_weight /= {3}/lambda /=; clear; lra.
Qed.

(** [bounded G' B' q] is a claim that the framed instance G', with no marks, weighs at most q. It is true if it covers
    the calm weight where j >= 1, and is passed on to the children of every split with j = 0. *)
Variable bounded : edges V -> {set V} -> Q -> Prop.

Hypothesis covers_calm : forall G' B' q, framed G' B' -> bounded G' B' q ->
  (forall b c, is_exit G' B' b c -> #|differing G' b c| <= 2) ->
  exists s m, [/\ needs G (A :|: B') s, #|open_exits u v w G B' G'| <= m & (calm_weight s m <= q)%Q].

Hypothesis covers_split : forall G' B' q b c, framed G' B' -> bounded G' B' q ->
  is_exit G' B' b c -> 3 <= #|differing G' b c| ->
  exists q1 q2 n, [/\ bounded (G' :\: [set edge b c]) B' q1, bounded (G' :\: F G' b c) (B' :\ b) q2,
                      n <= #|differing G' b c| & (power t 1 * q1 + power t n * q2 <= q)%Q].

Lemma early_splits q branches : bounded G (B u v w G) q -> B4_at u v w G branches -> (weight base branches <= q)%Q.
Proof.
have once_calm G' B' q' rest : framed G' B' -> bounded G' B' q' -> stages G' set0 rest ->
    none_heavy u v w G' set0 0 -> (weight base rest <= q')%Q.
  move=> frame claim staged light; have [b c exit|s [m [needed few small]]] := covers_calm frame claim.
    by have := light b c; rewrite (heavy_exit frame) exit -leqNgt.
  exact: Qle_trans (calm_stages_weight staged (becomes_calm frame light few) needed) small.
suff all_instances G' M rest : stages G' M rest -> M = set0 ->
    forall B' q', framed G' B' -> bounded G' B' q' -> (weight base rest <= q')%Q.
  by move=> claim /all_instances; apply; last exact: claim; last exact: start_is_framed.
elim=> {G' M rest} [G' M [|j] b c ? ? splits staged1 IH1 staged2 IH2|G' M ? light later] no_marks B' q' frame claim;
  subst M; first 1 last.
- exact: once_calm frame claim (Split _ _ _ _ _ _ _ _ _ _ splits staged1 staged2) (proj2 splits 0 isT).
- exact: once_calm frame claim (FirstStageInstance _ _ _ _ _ _ light later) (light 0).
have [] := splits; rewrite (heavy_exit frame) => /andP[exit three] _; have /and3P[_ c_out bc] := exit.
have [q1 [q2 [n [claim1 claim2 large small]]]] := covers_split frame claim exit three.
have [frame1 frame2] := (cut_is_framed frame b c_out, drop_is_framed frame exit).
have [sound1 _] := stages_are_sound start staged1 (Early frame1 erefl (leqnn _)).
have [sound2 _] := stages_are_sound start staged2 (Early frame2 (setU0 _) (leqnn _)).
apply: Qle_trans small; apply: (weight_branching sound1 sound2); rewrite ?cards1 ?card_F //.
  exact: IH1 frame1 claim1.
exact: IH2 (setU0 _) _ _ frame2 claim2.
Qed.
End StageWeights.
