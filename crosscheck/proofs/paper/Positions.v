(** The first recurrence, which bounds B4 on every core but one.

    A position lists the vertices that are still in B, each with a bound on its number of exits. A cut lowers that
    number. A drop takes the vertex out of B, and may give one more exit to each neighbour that has an exit. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Weights Paths Layers Start Frames CalmSplit.
From ClusterDeletion Require Import StageWeights Recurrences Sketches Cores.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Definition position := seq (nat * nat).
#[export] Instance position_key : keyed [eqType of position] := id.

Definition cut_position (P : position) b : position := [seq (x.1, x.2 - (x.1 == b)) | x <- P].
Definition drop_position g (P : position) b : position :=
  [seq (x.1, x.2 + ((0 < x.2) && joined g x.1 b)) | x <- P & x.1 != b].

(** The third stage is credited with up to 3 deletions. More would only lengthen the computation. *)
Definition position_options g (P : position) : seq (choice position) :=
  Stop (forced 3 g (iota 0 3 ++ unzip1 P)) (sumn (unzip2 P))
  :: [seq Branch (cut_position P x.1) 3 (drop_position g P x.1) | x <- P & 0 < x.2].

Definition position_of n (exits_of : nat -> nat) : position := [seq (b, exits_of b) | b <- iota 3 (n - 3)].

(** The exits of b conflict with each of its edges to A. *)
Definition room n g b := 3 - foldr maxn 0 [seq size (delta n g a b) | a <- iota 0 3 & joined g a b].

Section Positions.
Context {V : finType}.
Variables (u v w : V) (G : edges V) (name : nat -> V) (n : nat) (g : sketch).
Hypotheses (start : may_start u v w G) (core : shows_core u v w G name n g).
Local Notation framed := (framed u v w G).
Local Notation is_exit := (is_exit u v w G).
Local Notation X := (X u v w G).
Let shown := core_shown core.

Definition ways_out G' B' b := [set c | is_exit G' B' b c].

Lemma ways_out_after_cut G' B' b c x : is_exit G' B' b c ->
  #|ways_out (G' :\: [set edge b c]) B' x| <= #|ways_out G' B' x| - (x == b).
Proof.
move=> exit; have [->|_] := eqVneq x b; rewrite ?subn0 1?[X in X - _](cardsD1 c) ?inE ?exit ?addKn.
all: by apply/subset_leq_card/subsetP => y; rewrite !inE /Frames.is_exit adjacent_cut ?eqxx; truth_table.
Qed.

(** The only new exit can be xb. That edge survives only if x is adjacent to c. *)
Lemma ways_out_after_drop G' B' b c x : framed G' B' -> is_exit G' B' b c ->
  #|ways_out (G' :\: F G' b c) (B' :\ b) x| <= #|ways_out G' B' x| + (is_exit G' B' x c && adjacent G x b).
Proof.
move=> frame /and3P[_ c_out bc]; rewrite (cardsD1 b) addnC leq_add //.
  apply/subset_leq_card/subsetP => y; rewrite in_setD1 ![y \in ways_out _ _ _]inE /Frames.is_exit adjacentD.
  by rewrite !(in_setU y (K u v w G)) !in_setD1; truth_table.
have [|//] := boolP (b \in _); rewrite inE => /and3P[/setD1P[_ x_in] _]; rewrite adjacent_drop // set21 !in_differing.
case/and3P => xb _; rewrite (adjacent_subgraph (frame_subgraph frame) xb) /Frames.is_exit x_in c_out.
rewrite !(nearC _ _ x) (adjacent_near xb) near_neq; first by case: (adjacent G' x c).
by apply: contraNneq c_out => <-; rewrite in_setU x_in orbT.
Qed.

Record covers (P : position) G' (B' : {set V}) : Prop := {
  covers_B : forall x, x \in B' -> exists2 entry, entry \in P & x = name entry.1;
  covers_entry : forall entry, entry \in P ->
    [/\ entry.1 < n, name entry.1 \in B' & #|ways_out G' B' (name entry.1)| <= entry.2]
}.

Lemma covers_exits P G' B' : covers P G' B' -> #|exits u v w G G' B'| <= sumn (unzip2 P).
Proof.
case=> listed bounded; pose from (entry : nat * nat) := [set (name entry.1, c) | c in ways_out G' B' (name entry.1)].
apply: (@leq_trans #|\bigcup_(entry <- P) from entry|).
  apply/subset_leq_card/subsetP => -[b c]; rewrite inE /= => exit; have /andP[/listed[entry entry_in same] _] := exit.
  by rewrite (big_rem entry) //= in_setU /from -same imset_f // inE.
rewrite sumnE big_map !big_seq; elim/big_rec2: _ => [|entry total Y /bounded[_ _ few] small]; first by rewrite cards0.
exact: leq_trans (card_setU_le _ _) (leq_add (leq_trans (leq_imset_card _ _) few) small).
Qed.

Lemma covers_cut P G' B' b c : covers P G' B' -> b < n -> is_exit G' B' (name b) c ->
  covers (cut_position P b) (G' :\: [set edge (name b) c]) B'.
Proof.
case=> listed bounded small exit; split=> [x /listed[entry entry_in ->]|_ /mapP[entry /bounded[? ? few] ->]].
  by eexists; first exact: map_f entry_in.
by split=> //=; apply: leq_trans (ways_out_after_cut _ exit) _; rewrite (shows_eq shown) // leq_sub2r.
Qed.

Lemma covers_drop P G' B' b c : framed G' B' -> covers P G' B' -> b < n -> is_exit G' B' (name b) c ->
  covers (drop_position g P b) (G' :\: F G' (name b) c) (B' :\ name b).
Proof.
move=> frame [listed bounded] small exit; split=> [x /setD1P[other /listed[entry entry_in same]]|_ /mapP[entry + ->]].
  eexists; first apply: (map_f _ (x := entry)); rewrite // mem_filter entry_in andbT.
  by apply: contra_neq other => <-.
rewrite mem_filter => /andP[other /bounded[? x_in few]]; split; rewrite //= 1?in_setD1 ?(shows_eq shown) ?other //.
apply: leq_trans (ways_out_after_drop _ frame exit) (leq_add few _); rewrite (shows_adjacent shown) //.
have [to_c|//] := boolP (is_exit _ _ _ c); rewrite (leq_trans _ few) //.
by apply/card_gt0P; exists c; rewrite inE.
Qed.

Theorem position_bounds_B4 exits_of q branches :
  (forall b, 3 <= b < n -> #|X (name b)| <= exits_of b) -> at_most (position_options g) (position_of n exits_of) q ->
  B4_at u v w G branches -> (weight base branches <= q)%Q.
Proof.
move=> few computed; have large := core_large core.
apply: (@early_splits _ _ _ _ _ start (fun G' B' q => exists2 P, covers P G' B' & at_most (position_options g) P q)).
- move=> G' B' q' _ [P covered bound] _; do 2 eexists; split; last by apply: at_most_stop bound _; left.
    apply: (@forced_is_needed _ name n g G shown 3) => i; rewrite mem_cat in_slots => /orP[in_A|/mapP[entry + ->]].
      by rewrite in_setU (core_A core in_A) (leq_trans in_A).
    by case/(covers_entry covered) => ? x_in _; rewrite in_setU x_in orbT.
  by apply/(leq_trans _ (covers_exits covered))/subset_leq_card/subsetP => e /setIdP[].
- move=> G' B' q' b c frame [P covered bound] exit three.
  have /andP[/(covers_B covered)[entry entry_in same] _] := exit; subst b.
  have [small _ enough] := covers_entry covered entry_in.
  have [|q1 [q2 [bound1 bound2 total]]] :=
    at_most_branch (cut := cut_position P entry.1) (cost := 3) (drop := drop_position g P entry.1) bound.
    right; apply: (listed_option (fun x => Branch (cut_position P x.1) 3 (drop_position g P x.1))).
    by rewrite mem_filter entry_in (leq_trans _ enough) //; apply/card_gt0P; exists c; rewrite inE.
  by exists q1, q2, 3; split=> //; eexists; try eassumption; [apply: covers_cut | apply: covers_drop].
have in_B_slots b : (b \in iota 3 (n - 3)) = (3 <= b < n) by rewrite mem_iota subnKC.
exists (position_of n exits_of) => //; split=> [x /(core_slot core)[b slot ->]|_ /mapP[b + ->]].
  by exists (b, exits_of b); rewrite // (map_f (fun b => (b, exits_of b))) ?in_B_slots.
rewrite in_B_slots => slot; split; [by case/andP: slot | exact: (core_B core) |].
by apply/(leq_trans _ (few b slot))/subset_leq_card/subsetP => c; rewrite in_X inE => /andP[].
Qed.

Lemma room_bounds_exits b : 3 <= b < n -> #|X (name b)| <= room n g b.
Proof.
move=> slot; have /andP[_ small] := slot; have two := X_small start (core_B core slot).
suff : foldr maxn 0 [seq size (delta n g a b) | a <- iota 0 3 & joined g a b] <= 3 - #|X (name b)|.
  by rewrite /room; move: (foldr _ _ _) #|_| two; arithmetic.
rewrite foldrE big_map big_filter_cond; apply/bigmax_leqP_seq => a; rewrite in_slots andbT => in_A.
have a_small := leq_trans in_A (core_large core);
  rewrite -(shows_adjacent shown) // => /(room_for_X start (core_A core in_A)).
by rewrite -(core_vertices core) (shows_delta shown) //; move: (size _) #|_|; arithmetic.
Qed.
End Positions.
