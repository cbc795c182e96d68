(** The second recurrence, which also knows the edges inside B_1.

    A window is a set of vertices of B together with their neighbours in B_1, such that each of the former has just one
    neighbour outside the window, which is in A. A view of a window gives its edges, says which of its vertices are
    still in B, and gives each other vertex a range for its number of neighbours outside. If two windows share B between
    them, B4 weighs at most the product of the values of their views. *)
From Coq Require Import QArith Lqa.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Weights Paths Layers Start Frames CalmSplit.
From ClusterDeletion Require Import StageWeights Recurrences Sketches.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

(** The edges, the slots that are alive, and the range of each slot. *)
Definition view := (sketch * seq nat * seq (nat * nat))%type.
Implicit Types Y : view.
Definition lines Y := Y.1.1.
Definition alive Y := Y.1.2.
Definition slots Y := size Y.2.
Definition range Y i := nth (0, 0) Y.2 i.
#[export] Instance view_key : keyed [eqType of view] := lines.

Definition view_exits Y :=
  [seq e <- [seq (i, j) | i <- iota 0 (slots Y), j <- iota 0 (slots Y)]
       | [&& e.1 \in alive Y, e.2 \notin alive Y & joined (lines Y) e.1 e.2]].

(** Bounds on |F_e| for an exit e: one conflict in A, some in the window, and some outside. *)
Definition view_delta Y (e : nat * nat) := delta (slots Y) (lines Y) e.1 e.2.
Definition least Y e := 1 + size (view_delta Y e) + (range Y e.2).1.
Definition most Y e := 1 + size (view_delta Y e) + (range Y e.2).2.

Definition cut_view Y (e : nat * nat) : view := (separate (lines Y) [:: e.1] [:: e.2], alive Y, Y.2).
Definition drop_view Y (e : nat * nat) : view :=
  (separate (lines Y) [:: e.1; e.2] (view_delta Y e),
   [seq i <- alive Y | i != e.1],
   mkseq (fun i => if i \in [:: e.1; e.2] then (0, 0) else range Y i) (slots Y)).

Definition view_options Y : seq (choice view) :=
  let exits := view_exits Y in
  (if all (fun e => least Y e <= 2) exits
   then [:: Stop (has (mem (alive Y)) (iota 0 (slots Y))) (count (fun e => 2 <= most Y e) exits)]
   else [::])
  ++ [seq Branch (cut_view Y e) (maxn 3 (least Y e)) (drop_view Y e) | e <- exits & 3 <= most Y e].

Lemma in_view_exits Y i j : ((i, j) \in view_exits Y) =
  [&& i < slots Y, j < slots Y, i \in alive Y, j \notin alive Y & joined (lines Y) i j].
Proof.
rewrite mem_filter andbC [RHS]andbA; congr (_ && _); rewrite -!in_slots.
by apply/allpairsP/andP => [[[? ?] [? ? [-> ->]]]|[? ?]]; last exists (i, j).
Qed.

Section Views.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Hypothesis start : may_start u v w G.
Local Notation A := (A u v w).
Local Notation B := (B u v w G).
Local Notation K := (K u v w G).
Local Notation framed := (framed u v w G).
Local Notation is_exit := (is_exit u v w G).

Record window (S : {set V}) : Prop := {
  window_outside_K : forall x, x \in S -> x \notin K;
  window_anchor : forall b, b \in S -> b \in B -> exists2 a, a \in A & forall x, x \notin S -> adjacent G b x = (x == a)
}.

Lemma window_union S1 S2 : window S1 -> window S2 -> window (S1 :|: S2).
Proof.
move=> [outside1 anchor1] [outside2 anchor2]; split=> [x /setUP[/outside1|/outside2] //|b].
by case/setUP => [/anchor1|/anchor2] /[apply] -[a a_in only]; exists a => // x; rewrite in_setU => /norP[? ?];
  apply: only.
Qed.

Section OneWindow.
Variables (name : nat -> V) (S other : {set V}).
Hypothesis is_window : window S.

(** The bottom of a range counts only neighbours outside both windows, since a split in the other may take the rest. *)
Definition in_range G' x (bounds : nat * nat) := bounds.1 <= #|N G' x :\: (S :|: other)| /\ #|N G' x :\: S| <= bounds.2.

Record describes Y G' (B' : {set V}) : Prop := {
  view_named : named name (slots Y) = S;
  view_shown : shows name (slots Y) (lines Y) G';
  view_alive : forall i, i < slots Y -> (i \in alive Y) = (name i \in B');
  view_range : forall i, i < slots Y -> i \notin alive Y -> in_range G' (name i) (range Y i)
}.

Lemma range_survives G' deleted x bounds :
  (forall y, y \notin S :|: other -> adjacent (G' :\: deleted) x y = adjacent G' x y) ->
  in_range G' x bounds -> in_range (G' :\: deleted) x bounds.
Proof.
move=> same [low high]; split; [apply: leq_trans low _ | apply: leq_trans high].
all: apply/subset_leq_card/subsetP => y /setDP[]; rewrite in_setD !in_N => xy y_out; rewrite y_out.
  by rewrite same.
exact: adjacent_before xy.
Qed.

Section Instance.
Variables (G' : edges V) (B' : {set V}).
Hypothesis frame : framed G' B'.

(** The one neighbour of b outside the window is not adjacent to c. *)
Lemma exit_anchor b c : is_exit G' B' b c -> b \in S ->
  exists a, [/\ a \notin S, near G' a c = false & forall x, x \notin S -> adjacent G' b x = (x == a)].
Proof.
case/and3P => b_in c_out _ b_shown.
have [a /(A_in_K G) a_in only] := window_anchor is_window b_shown (subsetP (frame_subset frame) b b_in).
exists a; split=> [||x x_out]; [exact: contraL (window_outside_K is_window (x := a)) _|exact: K_misses_beyond c_out|].
have [same|other_x] := eqVneq x a.
  by rewrite (frame_inside frame) ?only ?same ?eqxx -1?same // in_setU ?b_in ?orbT // same a_in.
by apply: contraNF other_x => /(adjacent_subgraph (frame_subgraph frame)); rewrite only.
Qed.

Lemma exit_stays_inside b c : is_exit G' B' b c -> b \in S -> c \in S.
Proof.
move=> exit /(exit_anchor exit)[a [_ apart only]]; have /and3P[_ _ bc] := exit.
by apply: contraFT apart => /only; rewrite bc => /esym/eqP->; apply: near_refl.
Qed.

Lemma exit_conflicts n J i j :
  named name n = S -> shows name n J G' -> i < n -> j < n -> is_exit G' B' (name i) (name j) ->
  #|differing G' (name i) (name j)| = 1 + size (delta n J i j) + #|N G' (name j) :\: S|.
Proof.
move=> is_S shown i_small j_small exit; have in_S k : k < n -> name k \in S by rewrite -is_S; apply: on_path.
have [a [a_out apart only]] := exit_anchor exit (in_S _ i_small).
have ja : adjacent G' (name j) a = false by apply: contraFF apart => /adjacent_sym/adjacent_near.
rewrite (conflicts_inside_and_outside shown) // is_S -addnA addnCA; congr (_ + _).
suff -> : differing G' (name i) (name j) :\: S = a |: (N G' (name j) :\: S) by rewrite cardsU1 in_setD in_N ja andbF.
apply/setP => x; rewrite in_setU1 !in_setD in_N in_differing; have [x_in|x_out] /= := boolP (x \in S).
  by rewrite orbF; apply/esym/(contraTF _ x_in) => /eqP->.
rewrite !near_neq ?only //; try by apply: contraNneq x_out => <-; apply: in_S.
by case: (x =P a) => [->|_]; rewrite ?ja //; case: (adjacent _ _ _).
Qed.

Variable Y : view.
Hypothesis described : describes Y G' B'.
Let shown := view_shown described.

Lemma slot_in_window i : i < slots Y -> name i \in S.
Proof. by rewrite -(view_named described); apply: on_path. Qed.

Lemma view_exitE i j : i < slots Y -> j < slots Y -> ((i, j) \in view_exits Y) = is_exit G' B' (name i) (name j).
Proof.
move=> i_small j_small; rewrite in_view_exits i_small j_small !(view_alive described) // -(shows_adjacent shown) //.
by rewrite /Frames.is_exit (in_setU _ K) (negbTE (window_outside_K is_window (slot_in_window j_small))).
Qed.

Lemma exit_is_in_view b c :
  is_exit G' B' b c -> b \in S -> exists2 e, e \in view_exits Y & (b, c) = (name e.1, name e.2).
Proof.
move=> exit /[dup] /(exit_stays_inside exit); rewrite -(view_named described).
by case/path_verticesP => j ? ? /path_verticesP[i ? ?]; subst b c; exists (i, j); rewrite // view_exitE.
Qed.

Lemma conflicts_in_range e : e \in view_exits Y ->
  is_exit G' B' (name e.1) (name e.2) /\ least Y e <= #|differing G' (name e.1) (name e.2)| <= most Y e.
Proof.
case: e => i j /[dup]; rewrite {1}in_view_exits => /and5P[i_small j_small _ outer _]; rewrite view_exitE // => exit.
have [low high] := view_range described j_small outer; split=> //.
rewrite (exit_conflicts (view_named described) shown) // !leq_add2l high (leq_trans low) //.
exact/subset_leq_card/setDS/subsetUl.
Qed.

Lemma view_covers_calm q : at_most view_options Y q -> (forall b c, is_exit G' B' b c -> #|differing G' b c| <= 2) ->
  exists2 m, #|[set e in open_exits u v w G B' G' | e.1 \in S]| <= m & (calm_weight (S :&: B' != set0) m <= q)%Q.
Proof.
move=> bound light; exists (count (fun e => 2 <= most Y e) (view_exits Y)).
  rewrite -size_filter -(size_map (fun e => (name e.1, name e.2))); apply: leq_trans (card_size _).
  apply/subset_leq_card/subsetP => -[b c] /setIdP[/setIdP[]];
    rewrite inE /= => exit + /(exit_is_in_view exit)[e listed same].
  rewrite same; case: same => -> -> two; apply: (map_f (fun e => (name e.1, name e.2)));
    rewrite mem_filter listed andbT.
  by have [_ /andP[_]] := conflicts_in_range listed; apply: leq_trans.
have -> : (S :&: B' != set0) = has (mem (alive Y)) (iota 0 (slots Y)).
  rewrite -card_gt0 setIC -(view_named described) (count_named _ (shows_eq shown)) -has_count.
  by apply: eq_in_has => i; rewrite in_slots => small; rewrite -(view_alive described).
apply: at_most_stop bound _; rewrite /view_options ifT; first by left.
by apply/allP => e /conflicts_in_range[/light two /andP[low _]]; apply: leq_trans two.
Qed.

Lemma describes_cut e : e \in view_exits Y -> describes (cut_view Y e) (G' :\: [set edge (name e.1) (name e.2)]) B'.
Proof.
case: e => i j; rewrite in_view_exits => /and3P[i_small j_small _]; have [is_S _ is_alive ranges] := described.
split=> // [|k k_small outer]; first exact: shows_cut.
apply: range_survives (ranges k k_small outer) => y y_out; rewrite adjacent_cut.
have elsewhere l : l < slots Y -> (y == name l) = false.
  by move=> small; apply: contraNF y_out => /eqP->; rewrite in_setU slot_in_window.
by rewrite !elsewhere // !andbF andbT.
Qed.

Lemma describes_drop e : e \in view_exits Y ->
  describes (drop_view Y e) (G' :\: F G' (name e.1) (name e.2)) (B' :\ name e.1).
Proof.
case: e => i j /[dup] /conflicts_in_range[/= exit _]; rewrite in_view_exits => /and5P[i_small j_small _ _ ij].
have /and3P[_ _ bc] := exit; have [is_S _ is_alive ranges] := described.
have same_slots : slots (drop_view Y (i, j)) = slots Y by apply: size_mkseq.
split; rewrite same_slots; [exact: is_S | exact: shows_drop | move=> k k_small..].
  by rewrite mem_filter in_setD1 (shows_eq shown) // is_alive.
have is_end : (name k \in edge (name i) (name j)) = (k \in [:: i; j]) by rewrite in_edge !(shows_eq shown) // mem_seq2.
have no_end y : y \notin S -> (y \in edge (name i) (name j)) = false.
  by apply: contraNF; rewrite in_edge => /orP[] /eqP->; apply: slot_in_window.
rewrite mem_filter {1}/range nth_mkseq //; case: ifP is_end => [_ is_end _|+ is_end]; last first.
  rewrite mem_seq2 => /norP[/= -> _] outer; apply: range_survives (ranges k k_small outer) => y /setUP y_out.
  by rewrite adjacent_drop // is_end no_end ?andbT //; apply/negP => ?; apply: y_out; left.
(* An end of the dropped edge keeps only common neighbours of both ends, and those are in the window. *)
split=> //; rewrite eq_card0 // => y; rewrite in_setD in_N; have [//|y_out] := boolP (y \in S).
have [a [_ apart only]] := exit_anchor exit (slot_in_window i_small).
have := no_end y y_out; rewrite adjacent_drop // is_end in_differing in_edge !(eq_sym y) => /norP[not_b not_c].
have : (y == a) ==> ~~ near G' (name j) y by apply/implyP => /eqP->; rewrite nearC apart.
by rewrite !near_neq //; move: is_end; rewrite in_edge => /orP[] /eqP->; rewrite only //; truth_table.
Qed.

Lemma view_covers_split q b c : at_most view_options Y q -> is_exit G' B' b c -> b \in S -> 3 <= #|differing G' b c| ->
  exists Y1 Y2 q1 q2 n,
    [/\ describes Y1 (G' :\: [set edge b c]) B' /\ at_most view_options Y1 q1,
        describes Y2 (G' :\: F G' b c) (B' :\ b) /\ at_most view_options Y2 q2,
        n <= #|differing G' b c| & (power t 1 * q1 + power t n * q2 <= q)%Q].
Proof.
move=> bound exit /(exit_is_in_view exit)[e listed [-> ->]] three;
  have [_ /andP[low high]] := conflicts_in_range listed.
have [|q1 [q2 [bound1 bound2 total]]] :=
  at_most_branch (cut := cut_view Y e) (cost := maxn 3 (least Y e)) (drop := drop_view Y e) bound.
  apply/List.in_or_app; right;
    apply: (listed_option (fun e => Branch (cut_view Y e) (maxn 3 (least Y e)) (drop_view Y e))).
  by rewrite mem_filter listed (leq_trans three).
exists (cut_view Y e), (drop_view Y e), q1, q2, (maxn 3 (least Y e)).
by split; rewrite ?geq_max ?three //; split=> //; [apply: describes_cut | apply: describes_drop].
Qed.

(** A split in the other window changes nothing here. *)
Lemma describes_elsewhere b c : [disjoint S & other] -> adjacent G' b c -> b \in other -> c \in other ->
  describes Y (G' :\: [set edge b c]) B' /\ describes Y (G' :\: F G' b c) (B' :\ b).
Proof.
move=> apart bc b_in c_in; have [is_S [distinct same] is_alive ranges] := described.
have slot_out i : i < slots Y -> name i \notin other by move/slot_in_window/(disjointFr apart)->.
have not_end x : x \notin other -> (x == b) = false /\ (x == c) = false.
  by move=> x_out; split; apply: contraNF x_out => /eqP->.
suff untouched deleted (B'' : {set V}) :
    (forall x y, x \notin other -> y \notin other -> adjacent (G' :\: deleted) x y = adjacent G' x y) ->
    (forall x, x \notin other -> (x \in B'') = (x \in B')) -> describes Y (G' :\: deleted) B''.
  split; apply: untouched => [x y /not_end[xb xc] /not_end[yb yc]|x /not_end[xb _]] //.
  - by rewrite adjacent_cut xb xc andbT.
  - by rewrite adjacent_drop // !in_edge xb xc yb yc andbT.
  - by rewrite in_setD1 xb.
move=> same_edges same_B; split=> // [|i small|i small outer].
- by split=> // i j ? ?; rewrite same_edges ?slot_out ?same.
- by rewrite same_B ?slot_out ?is_alive.
by apply: range_survives (ranges i small outer) => y; rewrite in_setU => /norP[_]; apply/same_edges/slot_out.
Qed.
End Instance.
End OneWindow.

(** * Two windows *)

Variables (name1 name2 : nat -> V) (S1 S2 : {set V}).
Hypotheses (window1 : window S1) (window2 : window S2) (apart : [disjoint S1 & S2]) (share_B : B \subset S1 :|: S2).
Hypothesis third_stage_needs :
  forall B' : {set V}, B' \subset B -> needs G (A :|: B') ((S1 :&: B' != set0) + (S2 :&: B' != set0)).

Definition both_bounded G' B' (q : Q) := exists Y1 Y2 q1 q2,
  [/\ describes name1 S1 S2 Y1 G' B' /\ at_most view_options Y1 q1,
      describes name2 S2 S1 Y2 G' B' /\ at_most view_options Y2 q2 & (q1 * q2 <= q)%Q].

Lemma exit_in_a_window G' B' b c : framed G' B' -> is_exit G' B' b c -> b \in S1 \/ b \in S2.
Proof. by move=> frame /andP[/(subsetP (frame_subset frame))/(subsetP share_B)/setUP]. Qed.

Theorem views_bound_B4 q branches : both_bounded G B q -> B4_at u v w G branches -> (weight base branches <= q)%Q.
Proof.
apply: (@early_splits _ _ _ _ _ start both_bounded) => {q} [G' B' q frame|G' B' q b c frame].
all: case=> Y1 [Y2 [q1 [q2 [[described1 bound1] [described2 bound2] product]]]].
  move=> light; have [m1 few1 small1] := view_covers_calm window1 frame described1 bound1 light.
  have [m2 few2 small2] := view_covers_calm window2 frame described2 bound2 light.
  eexists; exists (m1 + m2); split; first exact: (third_stage_needs (frame_subset frame)).
    apply: leq_trans (leq_trans (card_setU_le _ _) (leq_add few1 few2)).
    apply/subset_leq_card/subsetP => e is_open; have /setIdP[+ _] := is_open; rewrite inE => exit.
    by apply/setUP; case: (exit_in_a_window frame exit); [left | right]; apply/setIdP.
  by rewrite calm_weight_add; apply: Qle_trans product; apply: Qmult_le_both => //; apply: calm_weight_nonneg.
move=> exit three; have /and3P[_ _ bc] := exit.
have [nonneg1 nonneg2] := (@at_most_nonneg _ _ _ _ _ bound1, @at_most_nonneg _ _ _ _ _ bound2).
case: (exit_in_a_window frame exit) => b_in.
  have [Y [Y' [x [y [n [cut drop large total]]]]]] := view_covers_split window1 frame described1 bound1 exit b_in three.
  have [|cut2 drop2] := describes_elsewhere described2 _ bc b_in (exit_stays_inside window1 frame exit b_in).
    by rewrite disjoint_sym.
  exists (x * q2)%Q, (y * q2)%Q, n; split=> //; [exists Y, Y2, x, q2 | exists Y', Y2, y, q2 | ]; try by split=> //;
    apply: Qle_refl.
  by move: (power t 1) (power t n) total product nonneg2; clear => *; nra.
have [Y [Y' [x [y [n [cut drop large total]]]]]] := view_covers_split window2 frame described2 bound2 exit b_in three.
have [cut1 drop1] := describes_elsewhere described1 apart bc b_in (exit_stays_inside window2 frame exit b_in).
exists (q1 * x)%Q, (q1 * y)%Q, n; split=> //; [exists Y1, Y, q1, x | exists Y1, Y', q1, y | ]; try by split=> //;
  apply: Qle_refl.
by move: (power t 1) (power t n) total product nonneg1; clear => *; nra.
Qed.
End Views.
