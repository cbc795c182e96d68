(** Bounding a finite recurrence by computation.

    A recurrence gives each state a list of options, and the value of the state is the largest of them. [at_most] says
    that some table of numbers dominates every option, and is small enough at the given state. The tables count in units
    of 2^-24, and every product is rounded upwards. *)
From Coq Require Import QArith Qround Lqa.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Weights StageWeights.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

(** * Rounded products *)

Definition one : positive := 16777216.
Definition in_units (x : Q) : Z := Qceiling (x * (Zpos one # 1)).
Definition t_units := in_units t.
Definition lambda_units := in_units lambda.

(** factor^n * x. *)
Definition times (factor : Z) (n : nat) (x : Z) : Z := iter n (fun y => Z.succ (Z.shiftr (factor * y) 24)) x.

Lemma times_rounds_up (ratio : Q) factor n (y : Q) x :
  (0 <= ratio <= factor # one)%Q -> (0 <= y <= x # one)%Q -> (0 <= power ratio n * y <= times factor n x # one)%Q.
Proof.
move=> ratio_range y_range; elim: n => [|n IH]; first by rewrite /=; lra.
have rounded z : ((factor # one) * (z # one) <= times factor 1 z # one)%Q.
  rewrite /Qle /times /iter Z.shiftr_div_pow2 //; cbn [Qmult Qnum Qden]; rewrite Pos2Z.inj_mul /one.
  by change (2 ^ 24)%Z with 16777216%Z; have := Z.mul_succ_div_gt (factor * z) 16777216; clear; lia.
have := rounded (times factor n x); rewrite -[times _ 1 _]/(times factor n.+1 x) [power _ _]/= -Qmult_assoc.
by move: (power ratio n * y)%Q (factor # one)%Q (times factor n x # one)%Q IH ratio_range; clear => *; split; nra.
Qed.

Arguments times_rounds_up : clear implicits.

Lemma t_is_rounded_up : (0 <= t <= t_units # one)%Q.
Proof. by split; apply/Qle_bool_iff; vm_compute. Qed.

Lemma lambda_is_rounded_up : (0 <= lambda <= lambda_units # one)%Q.
Proof. by split; apply/Qle_bool_iff; vm_compute. Qed.

(** * Tables *)

Inductive choice (state : Type) :=
| Stop (s m : nat)                                  (* t^s λ^m *)
| Branch (cut : state) (cost : nat) (drop : state). (* t value(cut) + t^cost value(drop) *)
Arguments Stop {state}.

(** Equality is slow to compute, so states are first compared by a list of pairs that tells most of them apart. *)
Class keyed (state : Type) := key : state -> seq (nat * nat).

Fixpoint same_key (one other : seq (nat * nat)) :=
  match one, other with
  | (a, b) :: one', (c, d) :: other' => if eqn b d then if eqn a c then same_key one' other' else false else false
  | [::], [::] => true
  | _, _ => false
  end.

Section Recurrence.
Context {state : eqType} {keys : keyed state}.
Variable options : state -> seq (choice state).
Implicit Types (known : seq (state * Z)) (s : state).

Fixpoint lookup known s : option Z :=
  if known is (s', value) :: others
  then if (if same_key (key s') (key s) then s' == s else false) then Some value else lookup others s
  else None.

Definition worth known (o : choice state) : option Z :=
  match o with
  | Stop s m => Some (times t_units s (times lambda_units m (Zpos one)))
  | Branch cut cost drop =>
      if (lookup known cut, lookup known drop) is (Some x, Some y)
      then Some (times t_units 1 x + times t_units cost y)%Z
      else None
  end.

Definition dominates known :=
  all (fun '(s, value) =>
         Z.leb 0 value && all (fun o => if worth known o is Some x then Z.leb x value else false) (options s))
      known.

Definition at_most s (q : Q) :=
  exists known value, [/\ dominates known, lookup known s = Some value & (value # one <= q)%Q].

Lemma dominated known s value : dominates known -> lookup known s = Some value ->
  (0 <= value # one)%Q /\ forall o, List.In o (options s) ->
    exists2 x, worth known o = Some x & (x # one <= value # one)%Q.
Proof.
rewrite /dominates; move: (worth known) => worth_of.
elim: known => // -[s' value'] others IH /= /andP[/andP[nonneg all_options] /IH].
case: (same_key _ _) => //; case: eqP => // <- _ [<-].
split=> [|o /(proj1 (List.forallb_forall _ _) all_options)]; first by rewrite /Qle; cbn [Qnum Qden]; lia.
by case: (worth_of o) => // x small; exists x; rewrite // /Qle /one; cbn [Qnum Qden]; lia.
Qed.

Lemma at_most_nonneg s q : at_most s q -> (0 <= q)%Q.
Proof. by case=> known [value [/dominated valid /valid[nonneg _]]]; apply: Qle_trans. Qed.

Lemma at_most_stop s q cost m : at_most s q -> List.In (Stop cost m) (options s) -> (calm_weight cost m <= q)%Q.
Proof.
case=> known [value [/dominated valid /valid[_ covered] small]] /covered[_ [<-] below].
apply: Qle_trans small; apply: Qle_trans below; rewrite /calm_weight -[power lambda m]Qmult_1_r.
have start : (0 <= 1 <= Zpos one # one)%Q by split; apply/Qle_bool_iff.
have splits := times_rounds_up _ _ m _ _ lambda_is_rounded_up start.
by case: (times_rounds_up _ _ cost _ _ t_is_rounded_up splits).
Qed.

Lemma at_most_branch s q cut cost drop : at_most s q -> List.In (Branch cut cost drop) (options s) ->
  exists q1 q2, [/\ at_most cut q1, at_most drop q2 & (power t 1 * q1 + power t cost * q2 <= q)%Q].
Proof.
case=> known [value [valid /(dominated valid)[_ covered] small]] /covered[total]; rewrite /worth.
case found1: (lookup known cut) => [x|//]; case found2: (lookup known drop) => [y|//] /Some_inj <- below.
exists (x # one)%Q, (y # one)%Q; split; [exists known, x | exists known, y | ]; try by split=> //; apply: Qle_refl.
apply: Qle_trans small; apply: Qle_trans below; rewrite -Qinv_plus_distr.
have [[x_nonneg _] [y_nonneg _]] := (dominated valid found1, dominated valid found2).
have [_ below1] := times_rounds_up _ _ 1 _ _ t_is_rounded_up (conj x_nonneg (Qle_refl _)).
have [_ below2] := times_rounds_up _ _ cost _ _ t_is_rounded_up (conj y_nonneg (Qle_refl _)).
exact: Qplus_le_compat below1 below2.
Qed.

(** * Finding a table. Nothing has to be proved about how. *)

Fixpoint explore (fuel : nat) s known : seq (state * Z) :=
  if lookup known s is Some _ then known else
  if fuel is fuel'.+1 then
    let listed := options s in
    let visit o known := if o is Branch cut _ drop then explore fuel' drop (explore fuel' cut known) else known in
    let known := foldr visit known listed in
    (s, foldr Z.max 0%Z (pmap (worth known) listed)) :: known
  else known.

Definition computes_below (q : Q) s :=
  let known := explore 30 s [::] in
  dominates known && if lookup known s is Some value then Qle_bool (value # one) q else false.

Lemma computed_bound q s : computes_below q s -> at_most s q.
Proof.
rewrite /computes_below; move: (explore _ _ _) => known /andP[valid].
by case found: (lookup known s) => [value|//] /Qle_bool_iff small; exists known, value.
Qed.
End Recurrence.

Lemma listed_option (T : eqType) (U : Type) (f : T -> U) (items : seq T) x : x \in items -> List.In (f x) (map f items).
Proof. by elim: items => //= y items IH; rewrite inE => /orP[/eqP->|/IH]; [left | right]. Qed.
