(** Sketches: small graphs that Coq can compute with.

    A sketch is a list of edges on the slots 0, ..., n - 1. It shows a part of a real graph if [name] gives each slot
    its own vertex, and two slots are joined exactly when their vertices are adjacent. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Paths StageWeights.
Set Implicit Arguments.
Unset Strict Implicit.

Definition sketch := seq (nat * nat).
Implicit Types (g : sketch) (i j k n : nat).

(** Coq evaluates both sides of && and ||, so the tests that are computed most often use "if". *)
Fixpoint has_pair g i j :=
  if g is (a, b) :: others then if (if eqn i a then eqn j b else false) then true else has_pair others i j else false.
Definition joined g i j := if has_pair g i j then true else has_pair g j i.

Lemma joinedE g i j : joined g i j = ((i, j) \in g) || ((j, i) \in g).
Proof.
suff is_listed k l : has_pair g k l = ((k, l) \in g) by rewrite /joined !is_listed.
by elim: g => //= -[a b] g ->.
Qed.

Definition close g i j := if eqn i j then true else joined g i j.
Definition degree n g i := count (joined g i) (iota 0 n).
Definition delta n g i j := [seq k <- iota 0 n | close g i k != close g j k].
Definition is_tame n g := all (fun e => size (delta n g e.1 e.2) <= 3) [seq e <- g | (e.1 < n) && (e.2 < n)].

(** The sketch without the edges between two lists of slots. *)
Definition separate g (one other : seq nat) : sketch :=
  [seq e <- g | ~~ ((e.1 \in one) && (e.2 \in other) || (e.2 \in one) && (e.1 \in other))].

Lemma joined_separate g one other i j :
  joined (separate g one other) i j = joined g i j && ~~ ((i \in one) && (j \in other) || (j \in one) && (i \in other)).
Proof. by rewrite !joinedE !mem_filter /=; truth_table. Qed.

Lemma in_slots i n : (i \in iota 0 n) = (i < n).
Proof. by rewrite mem_iota. Qed.

(** * Listing sketches *)

Fixpoint sublists (T : Type) (items : seq T) : seq (seq T) :=
  if items is first :: others then sublists others ++ map (cons first) (sublists others) else [:: [::]].

Lemma filter_in_sublists (T : eqType) (keep : pred T) items : filter keep items \in sublists items.
Proof. by elim: items => //= x items IH; rewrite mem_cat; case: (keep x); rewrite ?IH // map_f ?orbT. Qed.

(** All sketches on n slots that fit, and that did after each slot was added. *)
Fixpoint grown (fits : nat -> sketch -> bool) n : seq sketch :=
  if n is last.+1
  then filter (fits n) [seq g ++ row | g <- grown fits last, row <- sublists [seq (i, last) | i <- iota 0 last]]
  else [:: [::]].

(** A lower bound on the deletions that the given slots need: an induced P3 loses one of its two edges. *)
Definition is_P3 g (slots : seq nat) '(i, j, k) :=
  [&& all (mem slots) [:: i; j; k], joined g i j, joined g j k & ~~ close g i k].

Fixpoint forced (limit : nat) g (slots : seq nat) : nat :=
  if limit is limit'.+1 then
    let candidates := [seq (e, k) | e <- g ++ [seq (e.2, e.1) | e <- g], k <- slots] in
    let fits '(i, j, k) :=
      if (if joined g j k then ~~ close g i k else false) then is_P3 g slots (i, j, k) else false in
    let: (i, j, k) := nth (0, 0, 0) candidates (find fits candidates) in
    if is_P3 g slots (i, j, k)
    then (minn (forced limit' (separate g [:: i] [:: j]) slots) (forced limit' (separate g [:: j] [:: k]) slots)).+1
    else 0
  else 0.

(** * What a sketch shows *)

Notation named := path_vertices.

Section Shows.
Context {V : finType}.
Variable name : nat -> V.
Implicit Types (G : edges V) (X : {set V}).

Definition one_to_one n := forall i j, i < n -> j < n -> (name i == name j) = (i == j).

Record shows n g G : Prop := {
  shows_eq : one_to_one n;
  shows_adjacent : forall i j, i < n -> j < n -> adjacent G (name i) (name j) = joined g i j
}.

Lemma count_named n X : one_to_one n -> #|X :&: named name n| = count (fun i => name i \in X) (iota 0 n).
Proof.
move=> distinct; rewrite -size_filter -(size_map name) -(card_uniqP _); last first.
  rewrite map_inj_in_uniq ?filter_uniq ?iota_uniq // => i j; rewrite !mem_filter !in_slots.
  by move=> /andP[_ i_small] /andP[_ j_small] /eqP; rewrite distinct // => /eqP.
apply: eq_card => x; apply/setIP/mapP => [[+ /path_verticesP[i small same]]|[i]].
  by rewrite same => x_in; exists i; rewrite // mem_filter in_slots x_in.
by rewrite mem_filter in_slots => /andP[x_in small] ->; rewrite on_path.
Qed.

Section OneSketch.
Variables (n : nat) (g : sketch) (G : edges V).
Hypothesis shown : shows n g G.

Lemma shows_near i j : i < n -> j < n -> near G (name i) (name j) = close g i j.
Proof. by move=> *; rewrite /near (shows_eq shown) // (shows_adjacent shown). Qed.

Lemma shows_differing i j k :
  i < n -> j < n -> k < n -> (name k \in differing G (name i) (name j)) = (k \in delta n g i j).
Proof. by move=> ? ? small; rewrite in_differing !shows_near // mem_filter in_slots small andbT. Qed.

Lemma shows_delta i j : i < n -> j < n -> #|differing G (name i) (name j) :&: named name n| = size (delta n g i j).
Proof.
move=> ? ?; rewrite (count_named _ (shows_eq shown)) size_filter; apply: eq_in_count => k.
by rewrite in_slots in_differing => ?; rewrite !shows_near.
Qed.

Lemma conflicts_inside_and_outside i j : i < n -> j < n ->
  #|differing G (name i) (name j)| = size (delta n g i j) + #|differing G (name i) (name j) :\: named name n|.
Proof. by move=> ? ?; rewrite -shows_delta // cardsID. Qed.

Lemma shows_degree i : i < n -> #|N G (name i) :&: named name n| = degree n g i.
Proof.
move=> ?; rewrite (count_named _ (shows_eq shown)); apply: eq_in_count => k.
by rewrite in_slots in_N => ?; apply: (shows_adjacent shown).
Qed.

Lemma shows_tame : no_B2 4 G -> is_tame n g.
Proof.
move=> few; apply/allP => -[i j]; rewrite mem_filter /= => /andP[/andP[i_small j_small] listed].
have ij : adjacent G (name i) (name j) by rewrite (shows_adjacent shown) // joinedE listed.
by have := few _ _ ij; rewrite card_F // conflicts_inside_and_outside //; arithmetic.
Qed.

Lemma shows_cut i j : i < n -> j < n -> shows n (separate g [:: i] [:: j]) (G :\: [set edge (name i) (name j)]).
Proof.
have [distinct same] := shown; move=> ? ?; split=> // k l ? ?.
by rewrite adjacent_cut joined_separate same // !distinct // !inE; truth_table.
Qed.

Lemma shows_drop i j : i < n -> j < n -> joined g i j ->
  shows n (separate g [:: i; j] (delta n g i j)) (G :\: F G (name i) (name j)).
Proof.
have [distinct same] := shown; move=> ? ? ij; split=> // k l ? ?.
by rewrite adjacent_drop ?same // joined_separate !shows_differing // !in_edge !distinct // !mem_seq2; truth_table.
Qed.
End OneSketch.

Lemma forced_is_needed n g G : shows n g G ->
  forall limit slots X, (forall i, i \in slots -> i < n /\ name i \in X) -> needs G X (forced limit g slots).
Proof.
move=> + limit slots X inside; elim: limit g G => [//|limit IH] g G shown; cbn [forced]; case: (nth _ _ _) => -[i j] k.
case: ifP => [|//] /and4P[/and4P[/inside[? i_in] /inside[? j_in] /inside[? k_in] _] ij jk ik].
apply: (needs_one_more i_in j_in k_in).
- by rewrite induced_P3E !(shows_adjacent shown) // (shows_near shown) // ij jk.
- by move=> S free; apply: leq_trans (geq_minl _ _) (IH _ _ (shows_cut shown _ _) S free).
by move=> S free; apply: leq_trans (geq_minr _ _) (IH _ _ (shows_cut shown _ _) S free).
Qed.

(** The list misses no graph. *)
Lemma some_sketch_shows (fits : nat -> sketch -> bool) n G :
  one_to_one n -> (forall m g, m <= n -> shows m g G -> fits m g) -> exists2 g, g \in grown fits n & shows n g G.
Proof.
move=> distinct must_fit.
pose upwards m g := forall i j, ((i, j) \in g) = [&& i < j, j < m & adjacent G (name i) (name j)].
have upwards_shows m g : m <= n -> upwards m g -> shows m g G.
  move=> small listed; split=> i j i_small j_small; first by apply: distinct; apply: leq_trans small.
  rewrite joinedE !listed i_small j_small (adjacentC G (name j)).
  by case: ltngtP => [_|_|->]; rewrite ?orbF ?adjacent_irr.
suff /(_ n (leqnn n))[g listed /upwards_shows shown] m : m <= n -> exists2 g, g \in grown fits m & upwards m g.
  by exists g; last exact: shown.
elim: m => [_|m IH small]; first by exists [::] => // i j; rewrite andbF.
have [g listed old_edges] := IH (ltnW small).
pose row := [seq e <- [seq (i, m) | i <- iota 0 m] | adjacent G (name e.1) (name e.2)].
have all_edges : upwards m.+1 (g ++ row).
  move=> i j; rewrite mem_cat old_edges mem_filter /=; case: (adjacent _ _ _); rewrite ?andbF //=.
  have -> : ((i, j) \in [seq (k, m) | k <- iota 0 m]) = (i < m) && (j == m).
    by apply/mapP/andP => [[k + [-> ->]]|[? /eqP->]]; [rewrite in_slots | exists i; rewrite ?in_slots].
  by arithmetic.
exists (g ++ row) => //; cbn [grown]; rewrite mem_filter (must_fit _ _ small (upwards_shows _ _ small all_edges)).
by apply: allpairs_f listed _; apply: filter_in_sublists.
Qed.
End Shows.
Arguments forced_is_needed {V name n g G} _ limit slots X _.

(** * Symmetries *)

Definition is_symmetry n g (move : nat -> nat) :=
  let keeps i j := ((move i == move j) == (i == j)) && (joined g (move i) (move j) == joined g i j) in
  all (fun i => (move i < n) && all (keeps i) (iota 0 n)) (iota 0 n).

Lemma shows_relabelled {V : finType} (name other : nat -> V) n g G : shows name n g G -> forall order,
  is_symmetry n g (nth 0 order) -> mkseq other n = mkseq (name \o nth 0 order) n -> shows other n g G.
Proof.
move=> [distinct same] order /allP symmetry /eq_in_map renamed.
split=> i j; rewrite -!in_slots => /[dup] /renamed-> /symmetry/andP[i_small /allP keeps] /[dup] /renamed->.
all: move=> /[dup] /keeps/andP[/eqP kept_apart /eqP kept_joined] /symmetry/andP[j_small _].
  by rewrite distinct.
by rewrite same.
Qed.

(** * Naming the slots after a list of vertices *)

Section Listed.
Context {V : finType}.
Variables (default : V) (vertices : seq V).

Lemma listed_one_to_one : uniq vertices -> one_to_one (nth default vertices) (size vertices).
Proof. by move=> distinct i j ? ?; apply: nth_uniq. Qed.

Lemma listed_named x : (x \in named (nth default vertices) (size vertices)) = (x \in vertices).
Proof. by apply/path_verticesP/(nthP default) => -[i small same]; exists i. Qed.
End Listed.
