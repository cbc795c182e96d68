(** The paper's algorithm is right, and its tree has at most 2^36 * 1.404^k nodes.

    Every rule is sound, weighs less than 1 and has at most 2^34 branches, and some rule always applies. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Weights Search Paths Start FirstStage StageWeights B4 B5.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Section Tsur.
Context {V : finType}.
Implicit Types (G : edges V) (branches : seq (edges V)).

Lemma B4_may_start G u v w : no_B2 4 G -> no_C4 G -> induced_P3 G u v w -> may_start u v w G.
Proof. by move=> is_tame no_cycle is_P3; split=> //; apply: no_C4_makes_C_a_clique. Qed.

Theorem tsur_is_sound G branches : tsur G branches -> sound G branches.
Proof.
case=> [/B1_is_sound|/B2_is_sound|u v w u' _ /B5_is_sound_and_light/[apply]-[]|u v w is_tame no_cycle is_P3] //.
by case/(B4_is_sound (B4_may_start is_tame no_cycle is_P3)).
Qed.

Theorem tsur_is_light G branches : tsur G branches -> (weight base branches < 1)%Q.
Proof.
case=> [[p [n [[is_path long ->] _]]]|/B2_weight light|u v w u' _ cycle applied|u v w is_tame no_cycle is_P3 applied].
- have [odd_large even_large] := (alternate_large is_path false long, alternate_large is_path true long).
  exact: Qle_lt_trans (weight_pair base_large odd_large even_large) _.
- exact: Qle_lt_trans light _.
- by have [_ light _] := B5_is_sound_and_light cycle applied; apply: Qle_lt_trans light _.
exact: Qle_lt_trans (B4_weight (B4_may_start is_tame no_cycle is_P3) applied) _.
Qed.

Theorem tsur_is_narrow G branches : tsur G branches -> size branches <= 2 ^ 34.
Proof.
have widen power : power <= 34 -> 2 ^ power <= 2 ^ 34 := @leq_pexp2l 2 power 34 isT.
case=> [[p [n [[_ _ ->] _]]]|[x [y [_ _ ->]]]|u v w u' _ cycle applied|u v w is_tame no_cycle is_P3 applied].
- exact: (widen 1 isT).
- exact: (widen 1 isT).
- by have [_ _ few] := B5_is_sound_and_light cycle applied; exact few.
exact: leq_trans (B4_is_sound (B4_may_start is_tame no_cycle is_P3) applied).2 (widen 32 isT).
Qed.

Theorem tsur_applies G : ~ cluster_graph G -> exists branches, tsur G branches.
Proof.
move=> /has_induced_P3[u [v [w is_P3]]].
have [is_tame|[branches /UseB2]] := B2_or_not 4 G; last by exists branches.
have [[[[a b] c] d] /= cycle|none] := pickP (fun '(a, b, c, d) => induced_C4 G a b c d).
  by have [branches applied] := B5_exists cycle; exists branches; apply: UseB5 cycle applied.
have no_cycle : no_C4 G by move=> a b c d; rewrite (none (a, b, c, d)).
have [branches applied] := B4_exists (B4_may_start is_tame no_cycle is_P3).
by exists branches; apply: UseB4 is_P3 applied.
Qed.
End Tsur.

Theorem tsur_answers_rightly : tsur_is_right.
Proof. by move=> V; apply: (search_is_right base_large tsur_is_sound tsur_is_light tsur_applies). Qed.

Theorem tsur_stays_within_bound : tsur_tree_is_small.
Proof.
have as_integer n : Z.of_nat (2 ^ n) = (2 ^ Z.of_nat n)%Z by lia.
move=> V; apply: (search_is_small base_large tsur_is_light tsur_is_narrow).
- by rewrite expn_gt0.
all: by rewrite as_integer.
Qed.
