(** Cases, and what it means for a graph to match one.

    A case is a small graph, the piece, with a range of numbers for each vertex. The vertices of a piece are 0, 1, ...,
    and a set of them is a list. A placing f sends them into the graph. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs.
Set Implicit Arguments.
Unset Strict Implicit.

(** [sees c i j] says that j is in N[i], so each vertex sees itself. Vertex i has from [fewest c i] to [most c i] unseen
    neighbours. *)
Record case := Case { piece_size : nat; sees : nat -> nat -> bool; fewest : nat -> nat; most : nat -> nat }.

Definition vertices c := iota 0 (piece_size c).
Definition around c i := filter (sees c i) (vertices c).

(** * Lists and tables *)

(** The function [value] on 0, ..., n - 1, computed once and then looked up. *)
Definition table T (default : T) n (value : nat -> T) := nth default (mkseq value n).
Definition square_table T (default : T) n (value : nat -> nat -> T) :=
  table (fun=> default) n (fun i => table default n (value i)).

Lemma tableE T (default : T) n value i : i \in iota 0 n -> table default n value i = value i.
Proof. by rewrite mem_iota => /= small; rewrite /table nth_mkseq. Qed.

Lemma square_tableE T (default : T) n value i j :
  i \in iota 0 n -> j \in iota 0 n -> square_table default n value i j = value i j.
Proof. by move=> i_in j_in; rewrite /square_table !tableE. Qed.

Definition tabulated c :=
  let n := piece_size c in Case n (square_table false n (sees c)) (table 0 n (fewest c)) (table 0 n (most c)).

(** Every way to take some members of a list and leave the others. *)
Fixpoint divisions (s : seq nat) : seq (seq nat * seq nat) :=
  if s is i :: others then
    let later := divisions others in
    [seq (division.1, i :: division.2) | division <- later] ++ [seq (i :: division.1, division.2) | division <- later]
  else [:: ([::], [::])].

Lemma in_divisions taken s : (filter taken s, filter (predC taken) s) \in divisions s.
Proof.
elim: s => //= i s IH; rewrite mem_cat; apply/orP.
by case: (taken i); [right | left]; apply/mapP; exists (filter taken s, filter (predC taken) s).
Qed.

Lemma listed_is_In (T : eqType) (x : T) s : x \in s -> List.In x s.
Proof. by elim: s => //= y s IH /predU1P[->|/IH]; [left | right]. Qed.

Lemma le_foldr_maxn s n : n \in s -> n <= foldr maxn 0 s.
Proof. by move=> listed; rewrite foldrE (big_rem n) ?leq_maxl. Qed.

Lemma foldr_minn_ge first s n : (n <= foldr minn first s) = all (leq n) (first :: s).
Proof. by elim: s => /= [|m s IH]; rewrite ?andbT // leq_min IH andbCA. Qed.

(** * Matching *)

Section Matching.
Context {V : finType}.
Variables (G : edges V) (root : V).
Implicit Types (f : nat -> V) (X : {set V}).

(** N[x] *)
Definition closed_N x := [set y | near G x y].

Lemma card_closed_N x : #|closed_N x| = #|N G x| + 1.
Proof.
have -> : closed_N x = x |: N G x by apply/setP => y; rewrite !inE eq_sym.
by rewrite cardsU1 in_N adjacent_irr addnC.
Qed.

Definition placed f s := [set x in map f s].
Definition piece c f := placed f (vertices c).
Definition unseen c f i := #|closed_N (f i) :\: piece c f|.

(** The component of [root] matches c, with the piece at f. *)
Record matches c f : Prop := {
  match_inside : {in vertices c, forall i, f i \in component G root};
  match_distinct : {in vertices c &, injective f};
  match_sees : {in vertices c &, forall i j, sees c i j = near G (f i) (f j)};
  match_range : {in vertices c, forall i, fewest c i <= unseen c f i <= most c i}
}.

Lemma placedP f s x : reflect (exists2 i, i \in s & x = f i) (x \in placed f s).
Proof. by rewrite inE; apply: mapP. Qed.

Lemma in_placed f s i : i \in s -> f i \in placed f s.
Proof. by rewrite inE; apply: map_f. Qed.

Lemma placed_filter f s X : placed f [seq i <- s | f i \in X] = X :&: placed f s.
Proof. by apply/setP => x; rewrite !inE -(filter_map f (mem X)) mem_filter. Qed.

Section Matched.
Variables (c : case) (f : nat -> V).
Hypothesis matched : matches c f.

Lemma matches_with_ranges fewest' most' :
  {in vertices c, forall i, fewest' i <= unseen c f i <= most' i} ->
  matches (Case (piece_size c) (sees c) fewest' most') f.
Proof. by case: matched. Qed.

Lemma matches_tabulated : matches (tabulated c) f.
Proof.
case: matched => inside distinct same_sees in_range; split=> //= [i j i_in j_in|i i_in].
  by rewrite square_tableE // same_sees.
by rewrite !tableE //; apply: in_range.
Qed.

Section Part.
Variable s : seq nat.
Hypothesis is_part : subseq s (vertices c).

Lemma mem_placed i : i \in vertices c -> (f i \in placed f s) = (i \in s).
Proof.
move=> i_in; apply/placedP/idP => [[j j_in same]|]; last by exists i.
by rewrite (match_distinct matched i_in (mem_subseq is_part j_in) same).
Qed.

Lemma sum_placed (term : V -> nat) : \sum_(x in placed f s) term x = \sum_(i <- s) term (f i).
Proof.
have distinct : uniq (map f s).
  rewrite map_inj_in_uniq ?(subseq_uniq is_part) ?iota_uniq //.
  exact: sub_in2 (mem_subseq is_part) _ (match_distinct matched).
by rewrite -(big_map f xpredT) big_uniq //; apply: eq_bigl => x; rewrite inE.
Qed.

Lemma card_placed : #|placed f s| = size s.
Proof. by rewrite -sum1_card sum_placed sum1_size. Qed.
End Part.

Lemma card_meet s X : subseq s (vertices c) -> #|X :&: placed f s| = count (fun i => f i \in X) s.
Proof.
by move=> is_part; rewrite -placed_filter card_placed ?size_filter // (subseq_trans (filter_subseq _ _)).
Qed.

(** A set is counted as its part in the piece, and its unseen part. *)
Lemma card_by_piece X : #|X| = count (fun i => f i \in X) (vertices c) + #|X :\: piece c f|.
Proof. by rewrite -card_meet // cardsID. Qed.

Lemma degree_in_case i : i \in vertices c -> #|N G (f i)| + 1 = size (around c i) + unseen c f i.
Proof.
move=> i_in; rewrite -card_closed_N card_by_piece size_filter; congr (_ + _).
by apply: eq_in_count => j j_in; rewrite inE (match_sees matched).
Qed.

Lemma nothing_unseen i x : i \in vertices c -> most c i = 0 -> near G (f i) x -> x \in piece c f.
Proof.
move=> /(match_range matched)/andP[_ few] none is_near; move: few; rewrite none leqn0 cards_eq0 setD_eq0.
by move/subsetP; apply; rewrite inE.
Qed.
End Matched.
End Matching.
