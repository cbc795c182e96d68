(** The first stage is at most 20 splits deep, and B4 is safe and can always be completed.

    An instance is either framed with no marks, or calm. The splits with j = 0 come first. Each of them uses up an edge
    that starts in B and does not end in K. There are at most 20 of those, counting both directions inside B, and what
    is left of them bounds the splits with j >= 1. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Layers Start Frames Calm CalmSplit SecondStage OuterLayers.
Set Implicit Arguments.
Unset Strict Implicit.

Section FirstStage.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Hypothesis start : may_start u v w G.
Local Notation framed := (framed u v w G).
Local Notation calm_within := (calm_within u v w G).
Local Notation may_split := (may_split u v w).

Definition spokes G' (B' : {set V}) := [set e : V * V | [&& e.1 \in B', e.2 \notin K u v w G & adjacent G' e.1 e.2]].

Lemma in_spokes G' B' b c : ((b, c) \in spokes G' B') = [&& b \in B', c \notin K u v w G & adjacent G' b c].
Proof. by rewrite inE. Qed.

Lemma exit_is_a_spoke G' B' b c : is_exit u v w G G' B' b c -> (b, c) \in spokes G' B'.
Proof. by rewrite in_spokes /is_exit (in_setU c _ B'); truth_table. Qed.

Lemma few_spokes : #|spokes G (B u v w G)| <= 20.
Proof.
set B := B u v w G; pose from b := [set (b, c) | c in X u v w G b :|: B :\ b].
have /subset_leq_card/leq_trans -> // : spokes G B \subset \bigcup_(b in B) from b.
  apply/subsetP => -[b c]; rewrite in_spokes => /and3P[b_in c_out bc]; apply/bigcupP; exists b; rewrite // imset_f //.
  by rewrite in_setU in_X in_setD1 (in_setU c _ B) eq_sym (adjacent_neq bc) bc; move: c_out; truth_table.
apply: leq_trans (card_bigcup_le (most := 5) _) (leq_mul (B_small start) (leqnn 5)) => b b_in.
apply: leq_trans (leq_imset_card _ _) (leq_trans (card_setU_le _ _) (@leq_add _ _ 2 3 (X_small start b_in) _)).
by have := B_small start; rewrite (cardsD1 b) b_in.
Qed.

(** The first stage can go on for at most [depth] more splits. *)
Inductive within G' M depth : Prop :=
| Early B' : framed G' B' -> M = set0 -> #|spokes G' B'| <= depth -> within G' M depth
| Late B' : calm_within B' G' M depth -> within G' M depth.

Lemma start_within : within G set0 20.
Proof. exact: Early (start_is_framed start) _ few_spokes. Qed.

Lemma within_calm G' M depth : within G' M depth -> none_heavy u v w G' M 0 -> exists B', calm_within B' G' M depth.
Proof.
case=> [B' frame -> few light|B' is_calm _]; exists B' => //; apply: becomes_calm (leq_trans _ few) => //.
by apply/subset_leq_card/subsetP => -[b c] /setIdP[+ _]; rewrite inE; apply: exit_is_a_spoke.
Qed.

Lemma within_split G' M depth j x y : within G' M depth -> may_split G' M j x y ->
  [/\ 0 < depth, within (G' :\: [set edge x y]) M depth.-1
    & within (G' :\: F G' x y) (M :|: new_marks u v w G' j x y) depth.-1].
Proof.
move=> is_within splits; have late B' : calm_within B' G' M depth -> _ := fun is_calm => calm_split is_calm splits.
case: j splits late => [|j] [is_heavy light] late; last first.
  by have [B' /late[? /Late ? /Late ?]] := within_calm is_within (light 0 isT).
case: is_within => [B' frame no_marks few|B' /late[? /Late ? /Late ?] //].
move: is_heavy; rewrite no_marks (heavy_exit frame) => /andP[exit _]; have /and3P[_ y_out _] := exit.
have fewer S (B'' : {set V}) :
  B'' \subset B' -> (x, y) \notin spokes (G' :\: S) B'' -> #|spokes (G' :\: S) B''| < depth.
  move=> /subsetP smaller used; apply/(leq_trans _ few)/proper_card/properP.
  split; last by exists (x, y); first exact: exit_is_a_spoke.
  by apply/subsetP => -[b c]; rewrite !in_spokes => /and3P[/smaller-> -> /adjacent_before].
have cut_fewer : #|spokes (G' :\: [set edge x y]) B'| < depth.
  by apply: fewer; rewrite // in_spokes adjacent_cut !eqxx; truth_table.
have drop_fewer : #|spokes (G' :\: F G' x y) (B' :\ x)| < depth by apply: fewer; rewrite ?subsetDl // in_spokes setD11.
case: (depth) cut_fewer drop_fewer => // rest cut_fewer drop_fewer; split=> //.
  exact: Early (cut_is_framed frame x y_out) _ cut_fewer.
exact: Early (drop_is_framed frame exit) (setU0 _) drop_fewer.
Qed.

Lemma within_at_the_end G' M depth : within G' M depth -> j_is_infinite u v w G' M ->
  exists2 ends, thin_paths (outer_layers u v w G') G' ends & #|ends| <= 12.
Proof.
move=> is_within light; have [B' [R [_ [is_calm _ _]]]] := within_calm is_within (light 0).
by eexists; [apply: outer_layers_are_thin_paths is_calm light | apply: few_ends start is_calm light].
Qed.

Lemma stages_are_sound G' M depth branches :
  stages u v w G' M branches -> within G' M depth -> sound G' branches /\ size branches <= 2 ^ (depth + 12).
Proof.
move=> staged; elim: staged depth =>
  {G' M branches} [G' M j x y ? ? splits _ IH1 _ IH2|G' M ? light later] depth is_within.
  have [deeper /IH1[sound1 few1] /IH2[sound2 few2]] := within_split is_within splits.
  split; first by apply: sound_after sound1 sound2; apply: split_is_sound; case: splits => /and5P[].
  by rewrite -(prednK deeper) size_cat !size_map addSn expnS mul2n -addnn leq_add.
have [ends /(later_stages_are_sound later)[is_sound few] twelve] := within_at_the_end is_within light.
by split=> //; apply/(leq_trans few)/leq_pexp2l/(leq_trans twelve)/leq_addl.
Qed.

Lemma split_or_end G' M depth : within G' M depth -> j_is_infinite u v w G' M \/ exists j x y, may_split G' M j x y.
Proof.
move=> is_within; have is_sealed : sealed u v w G'.
  by case: is_within => [B' /frame_sealed|B' [R [j [/calm_frame/frame_sealed]]]].
pose has_heavy i := [exists x, exists y, heavy u v w G' M i x y].
have witness i x y : heavy u v w G' M i x y -> has_heavy i by move=> ?; apply/existsP; exists x; apply/existsP;
  exists y.
have [i found|none] := pickP (fun i : 'I_#|V| => has_heavy i); [right | left].
  have [j /existsP[x /existsP[y is_heavy]] least] := ex_minnP (ex_intro has_heavy _ found).
  by exists j, x, y; split=> // l + a b; apply: contraTN => /witness/least; rewrite -leqNgt.
move=> i x y; apply/negP => is_heavy; have /andP[/(layer_index_small is_sealed) small _] := is_heavy.
by have := none (Ordinal small); rewrite /= (witness _ _ _ is_heavy).
Qed.

Lemma stages_exist G' M depth : within G' M depth -> exists branches, stages u v w G' M branches.
Proof.
elim/ltn_ind: depth G' M => depth IH G' M is_within; case: (split_or_end is_within) => [light|[j [x [y splits]]]].
  have [ends /(later_stages_exist v)[branches later] _] := within_at_the_end is_within light.
  by exists branches; apply: FirstStageInstance.
have [] := within_split is_within splits; rewrite -ltn_predL => /IH {}IH /IH[branches1 staged1] /IH[branches2 staged2].
by eexists; apply: Split splits staged1 staged2.
Qed.

Theorem B4_is_sound branches : B4_at u v w G branches -> sound G branches /\ size branches <= 2 ^ 32.
Proof. by move/stages_are_sound/(_ start_within). Qed.

Theorem B4_exists : exists branches, B4_at u v w G branches.
Proof. exact: stages_exist start_within. Qed.

Lemma instance_within name G' M : instance u v w G name G' M -> exists depth, within G' M depth.
Proof.
elim=> {name G' M} [|? ? ? ? ? ? _ [depth is_within] splits|? ? ? ? ? ? _ [depth is_within] splits].
  by exists 20; apply: start_within.
all: by exists depth.-1; case: (within_split is_within splits).
Qed.
End FirstStage.

Theorem third_stage_bound : third_stage_is_almost_a_clique.
Proof.
move=> V G u v w name G' M cut is_P3 is_tame C_clique reached light L G'' inside short.
have start : may_start u v w G by split=> //; case: C_clique => //; apply: no_C4_makes_C_a_clique.
have [depth /within_calm/(_ (light 0))[B' [R [_ [is_calm _ _]]]]] := instance_within start reached.
by split; [apply: (C_stays_a_clique start is_calm) | apply: (H_is_almost_C start is_calm)].
Qed.
