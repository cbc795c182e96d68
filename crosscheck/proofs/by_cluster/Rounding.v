(** A quick test, in integers, that a vector is below the bound.

    The weight 1.2852^-n of a branch is rounded up to a multiple of 2^-60. The rounding has to be fine, because the
    search takes any vector whose weight is 10^-9 short of 1. *)
From Coq Require Import QArith Lqa.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Weights.
Close Scope Q_scope.

Definition bound : Q := 12852 / 10000.

Lemma bound_large : (1 <= bound)%Q.
Proof. by []. Qed.

Definition whole : Z := 2 ^ 60.
Definition next_share (share : Z) : Z := share * 10000 / 12852 + 1.

(** No branch of CLUSTER deletes 64 edges. One that did would count as a whole. *)
Definition shares := traject next_share whole 64.
Definition share n := nth whole shares n.

Fixpoint total (vector : seq nat) : Z := if vector is n :: others then share n + total others else 0.
Definition is_below vector := (total vector <? whole)%Z.

Lemma whole_positive : (0 < inject_Z whole)%Q.
Proof. by []. Qed.

Lemma share_is_rounded_up n : (power (/ bound) n * inject_Z whole <= inject_Z (share n))%Q.
Proof.
have positive := whole_positive.
have [listed|beyond] := ltnP n 64; last first.
  rewrite /share nth_default ?size_traject //.
  by have := power_decreasing (ratio_range bound_large) (leq0n n); rewrite [power _ 0]/=; nra.
rewrite /share nth_traject //; elim: n {listed} => [|n IH] //; rewrite iterS [power _ _]/=.
move: (iter _ _ _) IH => previous IH.
have : (previous * 10000 <= next_share previous * 12852)%Z.
  by rewrite /next_share; have := Z.mul_succ_div_gt (previous * 10000) 12852; lia.
rewrite Zle_Qle 2!inject_Z_mult; change (/ bound)%Q with (10000 # 12852)%Q in IH |- *.
by change (inject_Z 10000) with 10000%Q; change (inject_Z 12852) with 12852%Q; nra.
Qed.

Lemma total_nonneg vector : (0 <= total vector)%Z.
Proof.
elim: vector => //= n vector; suff : (0 <= share n)%Z by lia.
have := share_is_rounded_up n; have := power_nonneg n (proj1 (ratio_range bound_large)).
by rewrite Zle_Qle; change (inject_Z 0) with 0%Q; have := whole_positive; nra.
Qed.

Lemma total_cat vector vector' : total (vector ++ vector') = (total vector + total vector')%Z.
Proof. by elim: vector => //= n vector ->; lia. Qed.

(** The real vector has no more entries, and no smaller ones, than the one that is tested. *)
Theorem below_is_light {V : finType} {I : eqType} (branch : I -> edges V) (entry : I -> nat) (real tested : seq I) :
  uniq real -> {subset real <= tested} -> {in real, forall i, entry i <= #|branch i|} ->
  is_below (map entry tested) -> (weight bound (map branch real) < 1)%Q.
Proof.
have positive := whole_positive.
move=> distinct listed small /Z.ltb_lt; rewrite Zlt_Qlt.
suff : (weight bound (map branch real) * inject_Z whole <= inject_Z (total (map entry tested)))%Q by nra.
elim: real tested distinct listed small => [tested _ _ _|i real IH tested /andP[i_new distinct] listed small].
  by rewrite Qmult_0_l -(Zle_Qle 0); apply: total_nonneg.
have i_tested := listed i (mem_head _ _); case/splitPr: i_tested listed => before later listed.
have others : (weight bound (map branch real) * inject_Z whole <= inject_Z (total (map entry (before ++ later))))%Q.
  apply: IH => // j j_in; last by rewrite small // inE j_in orbT.
  have := listed j; rewrite !(mem_cat, inE) j_in orbT => /(_ isT).
  by case: eqP j_in => // ->; rewrite (negbTE i_new).
have := power_decreasing (ratio_range bound_large) (small i (mem_head _ _)); have := share_is_rounded_up (entry i).
move: others; rewrite !map_cat !map_cons !total_cat (weight_cons bound_large) [total (_ :: _)]/= !inject_Z_plus.
by nra.
Qed.
