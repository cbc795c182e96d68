(** * What is proved

    This file defines graphs, the rules and the search, and states the theorems. It proves nothing. Theorems.v proves
    each statement below, and Coq checks that, so no other file has to be read or trusted.

    The paper is D. Tsur, "Cluster deletion revisited" (arXiv:1907.08399). The three places where we depart from its
    text are marked DEPARTURE. Time is not modelled: that one node takes polynomial time, and so the paper's Lemma 1,
    remain written arguments.

    How to read the notation:

      f x y                      f(x, y)                 [set x; y]              {x, y}
      X :|: Y, X :&: Y, X :\: Y  union, meet, difference [set x | P]             {x : P}
      #|X|, x \in X, set0        size, member, empty     [set f x | x : V & P]   {f(x) : P}
      && and /\                  and                     [&& P, Q & R]           P and Q and R; so is [/\ P, Q & R]
      || and \/                  or                      [:: a; b], s ++ s'      a list, and two lists joined
      ~~ and ~                   not                     [seq f x | x <- s]      the list of the f(x), for x in s
      ==, !=, ->                 equal, unequal, implies (...)%Z, (...)%Q        arithmetic in integers, in rationals

    "Inductive" defines a relation by cases. In each case the last line holds if the lines above it do, and the relation
    holds in no other way. A rule is such a relation between a graph and a list of branches: where the algorithm has a
    choice, the relation holds for every outcome. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect.
Close Scope Q_scope.

(** * Graphs and solutions *)

(** The vertices are any finite set V. An edge is a set {x, y}, and a graph is its set of edges. So G :\: S is the
    paper's G - S. *)
Notation edges V := {set {set V}}.

Section Definitions.
Context {V : finType}.
Implicit Types (G S M : edges V) (X : {set V}) (u v w x y z : V) (branches : seq (edges V)).

Definition edge x y : {set V} := [set x; y].
Definition adjacent G x y := (x != y) && (edge x y \in G).
Definition N G x := [set y | adjacent G x y].
Definition neighbours G X := \bigcup_(x in X) N G x.
Definition induced G X := [set e in G | e \subset X].
Definition component G x := [set y | connect (adjacent G) x y].
Definition clique G X := [forall x in X, forall y in X, (x == y) || adjacent G x y].

Definition induced_P3 G u v w := [&& adjacent G u v, adjacent G v w, u != w & ~~ adjacent G u w].
Definition induced_C4 G u v w u' := induced_P3 G u v w && induced_P3 G v w u' && adjacent G u' u.

(** The vertices p 0, ..., p (n - 1) are distinct, and only consecutive ones are adjacent. *)
Definition induced_path G (p : nat -> V) n :=
  forall i j, i < n -> j < n -> (p i = p j -> i = j) /\ adjacent G (p i) (p j) = (j == i + 1) || (i == j + 1).

Definition cluster_graph G := forall x, clique G (component G x).
Definition solution G S := S \subset G /\ cluster_graph (G :\: S).
Definition smallest_solution G S := solution G S /\ forall S', solution G S' -> #|S| <= #|S'|.

Definition cost S : Z := Z.of_nat #|S|.
Definition solvable G (k : Z) := exists S, solution G S /\ (cost S <= k)%Z.

(** * The search *)

Record child := { deleted : edges V; answer : bool; nodes : nat }.

(** [search rule G k a n]: for some way to make the choices, the search from (G, k) answers a, and its tree has n nodes.
    That counts every leaf, and the whole tree: a program that stops at the first yes visits only a part. *)
Inductive search (rule : edges V -> seq (edges V) -> Prop) : edges V -> Z -> bool -> nat -> Prop :=
| Overspent G k :
    (k < 0)%Z ->
    search rule G k false 1
| Solved G k :
    (0 <= k)%Z -> cluster_graph G ->
    search rule G k true 1
| Branched G k (children : seq child) :
    (0 <= k)%Z -> ~ cluster_graph G ->
    rule G [seq deleted c | c <- children] ->
    (forall c, List.In c children -> search rule (G :\: deleted c) (k - cost (deleted c))%Z (answer c) (nodes c)) ->
    search rule G k (has answer children) (1 + sumn [seq nodes c | c <- children]).

Definition safe G branches :=
  forall k, solvable G k <-> exists S, S \in branches /\ solvable (G :\: S) (k - cost S)%Z.

(** Delete S, and then branch. *)
Definition after S branches := [seq S :|: S' | S' <- branches].

(** * The paper's rules *)

(** ** B1 *)

(** The edges e_1, e_3, ... of a path, and its edges e_2, e_4, ... The edge e_(i+1) starts at p i. *)
Definition odd_edges (p : nat -> V) n := [set edge (p i) (p (i + 1)) | i : 'I_(n - 1) & ~~ odd i].
Definition even_edges (p : nat -> V) n := [set edge (p i) (p (i + 1)) | i : 'I_(n - 1) & odd i].

Definition B1_as_printed G p n branches :=
  [/\ induced_path G p n, 7 <= n & branches = [:: odd_edges p n; even_edges p n]].

(** DEPARTURE: the inner vertices must have degree 2. *)
Definition B1 G branches :=
  exists p n, B1_as_printed G p n branches /\ forall i, 0 < i < n - 1 -> #|N G (p i)| = 2.

(** ** B2, for an edge with at least [least] conflicts. The paper has 4. *)

(** F_e, for e = xy. *)
Definition F G x y :=
  [set edge x z | z : V & induced_P3 G y x z] :|: [set edge y z | z : V & induced_P3 G x y z].

Definition B2 least G branches :=
  exists x y, [/\ adjacent G x y, least <= #|F G x y| & branches = [:: [set edge x y]; F G x y]].

Definition no_B2 least G := forall x y, adjacent G x y -> #|F G x y| < least.

(** ** B4, on the path u, v, w *)

Section Path.
Variables u v w : V.

Definition A := [set u; v; w].
Definition C G := N G u :&: N G v :&: N G w.
Definition B G := neighbours G A :\: (A :|: C G).
Definition D G := neighbours G (C G) :\: (A :|: B G :|: C G).

(** The vertices at a distance of less than i from B; the layer B_i; and the union of B_2, B_3, ... *)
Fixpoint nearer G i := if i is i'.+1 then B G :|: nearer G i' :|: neighbours G (nearer G i') else set0.
Definition layer G i := nearer G (i + 1) :\: nearer G i :\: (A :|: C G :|: D G).
Definition outer_layers G := \bigcup_(i < #|V| | 2 <= i) layer G i.

(** The edge xy is in E_i and has |F_e| >= 3, when M is the set of marked edges.
    DEPARTURE: marked edges do not count towards the 3. *)
Definition heavy G M i x y :=
  [&& x \in layer G i, y \in layer G (i + 1), adjacent G x y, edge x y \notin M & 3 <= #|F G x y :\: M|].
Definition none_heavy G M i := forall x y, ~~ heavy G M i x y.

Definition may_split G M j x y := heavy G M j x y /\ forall i, i < j -> none_heavy G M i.
Definition j_is_infinite G M := forall i, none_heavy G M i.

Definition new_marks G (j : nat) x y : edges V :=
  if j == 1 then \bigcup_(z in layer G 1 :&: N G x :&: N G y) [set edge z x; edge z y] else set0.

Definition all_short G (L : {set V}) := forall x, #|component (induced G L) x| < 7.
Definition H G := component G v.

(** The second stage applies B1 to each component of G[L] that has 7 or more vertices, where L is the union of B_2,
    B_3, ... When none is left, the third stage solves H. *)
Inductive later_stages (L : {set V}) : edges V -> seq (edges V) -> Prop :=
| SecondStage G p n S1 S2 branches1 branches2 :
    B1_as_printed G p n [:: S1; S2] ->
    component (induced G L) (p 0) = [set p i | i : 'I_n] ->
    later_stages L (G :\: S1) branches1 ->
    later_stages L (G :\: S2) branches2 ->
    later_stages L G (after S1 branches1 ++ after S2 branches2)
| ThirdStage G S :
    all_short G L ->
    smallest_solution (induced G (H G)) S ->
    later_stages L G [:: S].

(** The first stage branches on {e} and F_e until j is infinite. *)
Inductive stages : edges V -> edges V -> seq (edges V) -> Prop :=
| Split G M j x y branches1 branches2 :
    may_split G M j x y ->
    stages (G :\: [set edge x y]) M branches1 ->
    stages (G :\: F G x y) (M :|: new_marks G j x y) branches2 ->
    stages G M (after [set edge x y] branches1 ++ after (F G x y) branches2)
| FirstStageInstance G M branches :
    j_is_infinite G M ->
    later_stages (outer_layers G) G branches ->
    stages G M branches.

Definition B4_at G branches := stages G set0 branches.

(** [instance G name G' M]: the first stage can lead from G to G' = G_name, with the marks M. *)
Inductive instance G : seq nat -> edges V -> edges V -> Prop :=
| Start :
    instance G [::] G set0
| Child1 name G' M j x y :
    instance G name G' M -> may_split G' M j x y ->
    instance G (name ++ [:: 1]) (G' :\: [set edge x y]) M
| Child2 name G' M j x y :
    instance G name G' M -> may_split G' M j x y ->
    instance G (name ++ [:: 2]) (G' :\: F G' x y) (M :|: new_marks G' j x y).

(** ** B5, on a cycle that starts with u, v, w *)

Inductive B5_at : edges V -> seq (edges V) -> Prop :=
| InnerB2 G branches :
    B2 4 G branches ->
    B5_at G branches
| InnerB4 G branches :
    no_B2 4 G -> clique G (C G) -> B4_at G branches ->
    B5_at G branches
| InnerB3 G x y branches1 branches2 :
    no_B2 4 G -> x \in C G -> y \in C G -> x != y -> ~~ adjacent G x y ->
    B5_at (G :\: [set edge u x; edge w y]) branches1 ->
    B5_at (G :\: [set edge x w; edge y u]) branches2 ->
    B5_at G (after [set edge u x; edge w y] branches1 ++ after [set edge x w; edge y u] branches2).
End Path.

Definition no_C4 G := forall u v w u', ~~ induced_C4 G u v w u'.

(** ** The algorithm of Section 4

    The paper applies B1 whenever it can. This relation also allows B1 to be passed over, so the theorems cover more. *)
Inductive tsur G branches : Prop :=
| UseB1 : B1 G branches -> tsur G branches
| UseB2 : B2 4 G branches -> tsur G branches
| UseB5 u v w u' : no_B2 4 G -> induced_C4 G u v w u' -> B5_at u v w G branches -> tsur G branches
| UseB4 u v w : no_B2 4 G -> no_C4 G -> induced_P3 G u v w -> B4_at u v w G branches -> tsur G branches.

(** * The rules of by-cluster, which are defined in docs/by-cluster.md *)

(** The component X is not a clique, and the one branch solves it. *)
Definition solves G X branches :=
  ~~ clique G X /\ exists S, smallest_solution (induced G X) S /\ branches = [:: S].

Definition no_triangle G X := forall x y z, x \in X -> adjacent G x y -> adjacent G y z -> ~~ adjacent G z x.

(** The exchange in which Y joins the clique K. 'C(n, 2) is n (n - 1) / 2. *)
Definition common_neighbours G X := \bigcap_(x in X) N G x.
Definition clique_number G X := \max_(Q : {set V} | (Q \subset X) && clique G Q) #|Q|.
Definition loss G (K Y : {set V}) :=
  \max_(groups | partition groups Y) \sum_(P in groups)
    ('C(#|P|, 2) + #|P| * clique_number G (common_neighbours G P :\: (K :|: Y))).

Definition exchange_pays G (K Y : {set V}) :=
  let T := Y :|: (K :&: common_neighbours G Y) in
  let kept_before := 'C(#|K|, 2) + loss G K Y in
  let kept_after := 'C(#|T|, 2) + 'C(#|K :\: T|, 2) in
  ((#|K| < #|T|) && (kept_before <= kept_after)) || ((#|K| == #|T|) && (kept_before < kept_after)).

Definition dropped G v (K : {set V}) :=
  [exists Y : {set V}, [&& Y \subset N G v :\: K, clique G Y, 1 <= #|Y| <= 4 & exchange_pays G K Y]].

Definition cliques_to_try G v := [set K : {set V} | [&& v \in K, clique G K & ~~ dropped G v K]].
Definition leaving G (K : {set V}) : edges V := \bigcup_(x in K) [set edge x y | y in N G x :\: K].

(** The sum of base^-|S| over the branches S. *)
Fixpoint weight (base : Q) branches : Q :=
  if branches is first :: others then (base ^ (- cost first) + weight base others)%Q else 0%Q.

(** The rules may come in any order, and so may the branches of CLUSTER. *)
Inductive by_cluster G branches : Prop :=
| UseMatching v :
    no_triangle G (component G v) -> solves G (component G v) branches ->
    by_cluster G branches
| UseSmall v :
    #|component G v| <= 10 -> solves G (component G v) branches ->
    by_cluster G branches
| UseLateB2 :
    B2 6 G branches ->
    by_cluster G branches
| UseDense v :
    no_B2 6 G -> (forall x, x \in component G v -> 9 <= #|N G x|) -> solves G (component G v) branches ->
    by_cluster G branches
| UseCluster v :
    no_B2 6 G -> #|N G v| <= 8 ->
    perm_eq branches [seq leaving G K | K in cliques_to_try G v] ->
    (weight (12852 / 10000) branches < 1)%Q ->
    by_cluster G branches.

(** * What is claimed of an algorithm *)

(** Every rule is safe. Some rule applies to every graph that is not a cluster graph. The search can always be
    completed, and it says yes exactly when k deletions suffice. *)
Definition is_right (rule : edges V -> seq (edges V) -> Prop) :=
  [/\ forall G branches, rule G branches -> safe G branches,
      forall G, ~ cluster_graph G -> exists branches, rule G branches,
      forall G k, exists a n, search rule G k a n
    & forall G k a n, search rule G k a n -> (a = true <-> solvable G k)].

Definition tree_is_within (c base : Q) (rule : edges V -> seq (edges V) -> Prop) :=
  forall G k a n, (0 <= k)%Z -> search rule G k a n -> (inject_Z (Z.of_nat n) <= c * base ^ k)%Q.
End Definitions.

(** * The theorems *)

Definition tsur_is_right := forall V, is_right (@tsur V).
Definition tsur_tree_is_small := forall V, tree_is_within (2 ^ 36) (1404 / 1000) (@tsur V).

Definition by_cluster_is_right := forall V, is_right (@by_cluster V).
Definition by_cluster_tree_is_small := forall V, tree_is_within 1280 (12852 / 10000) (@by_cluster V).

(** In every third stage, H is the clique C and at most 89 other vertices. The first line covers both ways in which B4
    starts. G' is any first-stage instance, and [cut] is what the second stage deletes from it. *)
Definition third_stage_is_almost_a_clique :=
  forall (V : finType) (G : edges V) u v w name G' M (cut : edges V),
    induced_P3 G u v w -> no_B2 4 G -> no_C4 G \/ clique G (C u v w G) ->
    instance u v w G name G' M -> j_is_infinite u v w G' M ->
    let L := outer_layers u v w G' in
    let G'' := G' :\: cut in
    cut \subset induced G' L -> all_short G'' L ->
    clique G'' (C u v w G'') /\ #|H v G'' :\: C u v w G''| <= 89.

(** ** Two facts about particular graphs *)

(** The graph on the vertices 0, ..., last that has the listed edges. [inord i] is the vertex i. *)
Definition graph_of last (pairs : seq (nat * nat)) : edges 'I_last.+1 :=
  [set e in [seq edge (inord pair.1) (inord pair.2) | pair <- pairs]].

Definition B1_as_printed_is_unsafe :=
  let G := graph_of 7 [:: (0, 1); (1, 2); (2, 3); (3, 4); (4, 5); (5, 6); (2, 7)] in
  exists p branches, B1_as_printed G p 7 branches /\ ~ safe G branches.

(** The paper's counterexample. The vertices 0 to 2 are u, v, w; 3 to 6 are b_1 to b_4; 7 to 10 are c_1 to c_4; and 11
    to 16 are d_1 to d_6.
    DEPARTURE: the last two edges, d_1 d_2 and d_4 d_5, are ours. Without them B2 applies, and so B4 is not reached. *)
Definition counterexample :=
  graph_of 16 [:: (0, 1); (1, 2); (0, 3); (0, 4); (2, 5); (2, 6); (3, 4); (5, 6);
                  (3, 7); (3, 8); (4, 7); (4, 8); (5, 9); (5, 10); (6, 9); (6, 10); (7, 8); (9, 10);
                  (7, 11); (7, 12); (8, 13); (9, 14); (9, 15); (10, 16); (11, 12); (14, 15)].

Definition counterexample_reaches_8 :=
  let: (u, v, w) := (inord 0, inord 1, inord 2) in
  [/\ no_B2 4 counterexample, no_C4 counterexample, induced_P3 counterexample u v w
    & exists G' M, instance u v w counterexample [:: 1; 1; 1; 1; 1; 1; 1; 1] G' M /\ j_is_infinite u v w G' M].
