(** Powers and weights, in exact rationals. A branch that deletes c edges weighs (1 / base)^c. *)
From Coq Require Import QArith Qpower Lqa.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Q_scope.

Fixpoint power (x : Q) (n : nat) : Q := if n is n'.+1 then x * power x n' else 1.

Lemma power_nonneg x n : 0 <= x -> 0 <= power x n.
Proof. by move=> nonneg; elim: n => [|n IH] /=; nra. Qed.

Arguments power_nonneg {x} n _.

Lemma power_add x m n : power x (m + n) == power x m * power x n.
Proof. by elim: m => [|m IH]; rewrite ?add0n ?addSn /= ?IH; ring. Qed.

Lemma power_decreasing x m n : 0 <= x <= 1 -> (m <= n)%N -> power x n <= power x m.
Proof.
move=> [nonneg small] /subnK <-; elim: (n - m)%N => [|d IH]; rewrite ?add0n ?addSn /=; first lra.
by have := power_nonneg (d + m) nonneg; nra.
Qed.

Lemma power_increasing x m n : 1 <= x -> (m <= n)%N -> power x m <= power x n.
Proof.
move=> large /subnK <-; elim: (n - m)%N => [|d IH]; rewrite ?add0n ?addSn /=; first lra.
have: 0 <= power x (d + m) by apply: power_nonneg; lra.
by nra.
Qed.

Lemma power_as_Qpower x n : ~ x == 0 -> x ^ Z.of_nat n == power x n.
Proof. by move=> nonzero; elim: n => [//|n IH]; rewrite Nat2Z.inj_succ -Z.add_1_l Qpower_plus // IH. Qed.

Lemma Qmult_le_both a b a' b' : 0 <= a -> 0 <= b -> a <= a' -> b <= b' -> a * b <= a' * b'.
Proof. by nra. Qed.

Section Weights.
Context {V : finType}.
Variable base : Q.
Hypothesis base_large : 1 <= base.
Implicit Types (G S : edges V) (branches : seq (edges V)).

Lemma ratio_range : 0 <= / base <= 1.
Proof.
have: base * / base == 1 by apply: Qmult_inv_r; lra.
by split; nra.
Qed.

Lemma share_as_power S : base ^ (- cost S) == power (/ base) #|S|.
Proof.
rewrite Qpower_opp -Qinv_power power_as_Qpower // => zero.
have: base * / base == 1 by apply: Qmult_inv_r; lra.
by rewrite zero; lra.
Qed.

Lemma weight_cons S branches : weight base (S :: branches) == power (/ base) #|S| + weight base branches.
Proof. by rewrite /= share_as_power. Qed.

Lemma weight_nonneg branches : 0 <= weight base branches.
Proof.
elim: branches => [//|S branches IH]; rewrite weight_cons.
by have := power_nonneg #|S| (proj1 ratio_range); lra.
Qed.

#[local] Arguments weight_nonneg : clear implicits.

Lemma weight_cat branches branches' :
  weight base (branches ++ branches') == weight base branches + weight base branches'.
Proof. by elim: branches => [|S branches IH] /=; lra. Qed.

Lemma weight_single S least : (least <= #|S|)%N -> weight base [:: S] <= power (/ base) least.
Proof. by move=> /(power_decreasing ratio_range); rewrite weight_cons /=; lra. Qed.

Lemma weight_pair S1 S2 least1 least2 :
  (least1 <= #|S1|)%N -> (least2 <= #|S2|)%N ->
    weight base [:: S1; S2] <= power (/ base) least1 + power (/ base) least2.
Proof. by move=> /weight_single + /weight_single; rewrite /=; lra. Qed.

Lemma weight_after G S least branches bound :
  {in branches, forall S', S' \subset G :\: S} -> (least <= #|S|)%N -> weight base branches <= bound ->
  weight base (after S branches) <= power (/ base) least * bound.
Proof.
move=> inside /(power_decreasing ratio_range) costly light.
suff -> : weight base (after S branches) == power (/ base) #|S| * weight base branches.
  by apply: Qmult_le_both => //; [apply/power_nonneg/(proj1 ratio_range) | apply: weight_nonneg].
elim: branches inside {light} => [_|S' branches IH inside]; first by rewrite /=; ring.
have /subsetDP[_ apart] := inside S' (mem_head _ _).
rewrite [after _ _]/= !weight_cons IH; last by move=> S'' listed; rewrite inside // inE listed orbT.
by rewrite cardsU setIC disjoint_setI0 // cards0 subn0 power_add; ring.
Qed.

(** An empty branch would weigh 1 by itself. *)
Lemma light_branches_delete branches S : weight base branches < 1 -> S \in branches -> (0 < #|S|)%N.
Proof.
move=> + listed; case/splitPr: listed => before later; rewrite weight_cat weight_cons.
by case: #|S| => //=; have := weight_nonneg before; have := weight_nonneg later; lra.
Qed.
End Weights.
Arguments weight_nonneg {V base} _ branches.
