(** The checker for the paper's rules.

    It follows the choices in a report, tests each premise, and works out the branches.
    It also compares the j, the marks, the H and the case of B5 that were reported with its own. *)
From Coq Require Import String.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Graphs Lists ListGraphs ListLayers Reports CheckShared.
Set Implicit Arguments.
Unset Strict Implicit.

Fixpoint uses_of_B3 report := if report is WithB3 _ _ first second then 1 + uses_of_B3 first + uses_of_B3 second else 0.
Definition case_of report := (nth "" [:: "clique"; "third"; "second"; "first"] (uses_of_B3 report))%string.

Section Checks.
Context {V : finType} {numbering : numbered V}.
Implicit Types (g : rel V) (G : edges V) (S marks : seq (V * V)) (branches : seq (seq (V * V))).

(** Delete S1 or S2, and go on as the two reports say. *)
Definition both S1 S2 (first second : verdict (seq (seq (V * V)))) :=
  obtain branches1 <- first;
  obtain branches2 <- second;
  Accepted (after_list S1 branches1 ++ after_list S2 branches2).

Lemma both_accept S1 S2 first second branches : both S1 S2 first second = Accepted branches ->
  exists branches1 branches2, [/\ first = Accepted branches1, second = Accepted branches2 &
    map edge_set branches =
      after (edge_set S1) (map edge_set branches1) ++ after (edge_set S2) (map edge_set branches2)].
Proof.
case: first second => // branches1 [//|branches2 [<-]].
by exists branches1, branches2; rewrite map_cat !after_listE.
Qed.

Section Path.
Variables u v w : V.

(** * B4 *)

Fixpoint check_later (L : seq V) g report :=
  let outer := restricted g L in
  match report with
  | Cut path without_odd without_even =>
      let p := map vertex path in
      demand is_induced_path g p && (7 <= size p) otherwise "the second stage cuts what is not a long induced path";
      demand same_vertices (reached outer (along p 0)) p otherwise "the path is not a component of the outer layers";
      both (odd_list p) (even_list p)
        (check_later L (without g (odd_list p)) without_odd)
        (check_later L (without g (even_list p)) without_even)
  | Solve H deleted =>
      demand every (fun x => size (reached outer x) < 7) otherwise "the second stage left a long path";
      demand same_vertices (map vertex H) (reached g v) otherwise "H is not the component of v";
      check_solution g v (read_edges deleted)
  end.

Lemma check_later_sound L (X : {set V}) g G report branches :
  L =i X -> g =2 adjacent G -> check_later L g report = Accepted branches -> later_stages v X G (map edge_set branches).
Proof.
move=> LE; elim: report g G branches => [path odd IH_odd even IH_even|H deleted] g G branches gE; cbn [check_later].
  case: ifP => // /andP[is_path long]; case: ifP => // /same_verticesE is_component.
  case/both_accept => branches1 [branches2 [first second ->]].
  apply: SecondStage (path_gives_B1_as_printed gE is_path long) _ _ _.
  - by apply/setP => x; rewrite -alongE -is_component (reachedE (restrictedE gE LE)).
  - exact: IH_odd (withoutE _ gE) first.
  - exact: IH_even (withoutE _ gE) second.
case: ifP => // /everyP short; case: ifP => // _ /(check_solution_sound gE)[smallest ->].
by apply: ThirdStage smallest => x; rewrite -(size_reached (restrictedE gE LE)).
Qed.

(** A report may name either end of an edge first. *)
Definition outwards (layer : seq V) x y := if x \in layer then (x, y) else (y, x).

Fixpoint check_stages g marks report :=
  let layers := layer_lists u v w g in
  match report with
  | SplitOn marked j x y first second =>
      let (x, y) := outwards (nth [::] layers j) (vertex x) (vertex y) in
      demand none_heavy_before g layers marks j otherwise "j is too large";
      demand (x, y) \in heavy_list g layers marks j otherwise "the split is not on a heavy edge of E_j";
      demand normal (read_edges marked) == normal marks otherwise "the marks are wrong";
      both [:: (x, y)] (conflicts g x y)
        (check_stages (without g [:: (x, y)]) marks first)
        (check_stages (without g (conflicts g x y)) (marks ++ marks_to_add g layers j x y) second)
  | Settle marked later =>
      demand none_heavy_before g layers marks (size vertices) otherwise "j is not infinite";
      demand normal (read_edges marked) == normal marks otherwise "the marks are wrong";
      check_later (outer_list layers) g later
  end.

Lemma check_stages_sound g G marks report branches :
  g =2 adjacent G -> check_stages g marks report = Accepted branches ->
  stages u v w G (edge_set marks) (map edge_set branches).
Proof.
elim: report g G marks branches => [marked j x y first IH1 second IH2|marked later] g G marks branches gE.
all: cbn [check_stages].
  case: outwards => {}x {}y; case: ifP => // none_before; case: ifP => // is_heavy.
  case: ifP => // _ /both_accept[branches1 [branches2 [/IH1 accepted1 /IH2 accepted2 ->]]].
  rewrite edge_set_one (conflictsE gE); apply: Split (may_split_sound gE is_heavy none_before) _ _.
    by rewrite -edge_set_one; apply/accepted1/withoutE.
  by rewrite -(conflictsE gE) -(marks_to_addE u v w gE) -edge_set_cat; apply/accepted2/withoutE.
case: ifP => // none_before; case: ifP => // _ /(check_later_sound (outer_listE u v w gE) gE).
exact/FirstStageInstance/(j_is_infinite_sound gE).
Qed.

Lemma check_B4_sound g G report branches :
  g =2 adjacent G -> check_stages g [::] report = Accepted branches -> B4_at u v w G (map edge_set branches).
Proof. by rewrite /B4_at -edge_set_nil; apply: check_stages_sound. Qed.

(** * B5 *)

Fixpoint check_B5 g report :=
  let C := C_list u v w g in
  match report with
  | WithB2 x y => check_B2 4 g (vertex x) (vertex y)
  | WithB3 x y first second =>
      let (x, y) := (vertex x, vertex y) in
      let (S1, S2) := ([:: (u, x); (w, y)], [:: (x, w); (y, u)]) in
      demand has_no_B2 g 4 otherwise "B2 applies";
      demand [&& x \in C, y \in C, x != y & ~~ g x y] otherwise "B3 is not on a non-adjacent pair of C";
      both S1 S2 (check_B5 (without g S1) first) (check_B5 (without g S2) second)
  | WithB4 report =>
      demand has_no_B2 g 4 otherwise "B2 applies";
      demand is_clique g C otherwise "C is not a clique";
      check_stages g [::] report
  end.

Lemma check_B5_sound g G report branches :
  g =2 adjacent G -> check_B5 g report = Accepted branches -> B5_at u v w G (map edge_set branches).
Proof.
elim: report g G branches => [x y|x y first IH1 second IH2|report] g G branches gE; cbn [check_B5].
- by move/(check_B2_sound gE); apply: InnerB2.
- case: ifP => // /(has_no_B2_sound gE) calm; rewrite !(C_listE u v w gE) gE.
  case: ifP => // /and4P[x_in y_in distinct apart] /both_accept[branches1 [branches2 [accepted1 accepted2 ->]]].
  rewrite !edge_set_two; apply: InnerB3; rewrite // -edge_set_two.
    exact: IH1 (withoutE _ gE) accepted1.
  exact: IH2 (withoutE _ gE) accepted2.
case: ifP => // /(has_no_B2_sound gE) calm; rewrite (is_cliqueE gE (C_listE u v w gE)).
by case: ifP => // is_clique /(check_B4_sound gE); apply: InnerB4.
Qed.
End Path.

(** * The algorithm *)

Definition check_tsur g step :=
  match step with
  | StepB1 path =>
      let p := map vertex path in
      demand is_induced_path g p && (7 <= size p) otherwise "B1 is not on a long induced path";
      demand all (fun i => size (around g (along p i)) == 2) (iota 1 (size p - 2))
        otherwise "an inner vertex of B1's path does not have degree 2";
      Accepted [:: odd_list p; even_list p]
  | StepB2 x y => check_B2 4 g (vertex x) (vertex y)
  | StepB4 u v w report =>
      demand has_no_B2 g 4 otherwise "B2 applies";
      demand has_no_C4 g otherwise "B5 applies";
      demand is_P3 g (vertex u) (vertex v) (vertex w) otherwise "B4 is not on an induced P3";
      check_stages (vertex u) (vertex v) (vertex w) g [::] report
  | StepB5 u v w u' case report =>
      demand has_no_B2 g 4 otherwise "B2 applies";
      demand is_C4 g (vertex u) (vertex v) (vertex w) (vertex u') otherwise "B5 is not on an induced C4";
      demand String.eqb case (case_of report) otherwise "the case of B5 is wrong";
      check_B5 (vertex u) (vertex v) (vertex w) g report
  end.

Lemma check_tsur_sound g G step branches :
  g =2 adjacent G -> check_tsur g step = Accepted branches -> tsur G (map edge_set branches).
Proof.
move=> gE; case: step => [path|x y|u v w report|u v w u' case report]; cbn [check_tsur].
- set p := map vertex path; case: ifP => // /andP[is_path long]; case: ifP => // /allP thin [<-].
  apply: UseB1; exists (along p), (size p); split=> [|i inner]; first exact: path_gives_B1_as_printed is_path long.
  by rewrite -(degreeE gE); apply/eqP/thin; rewrite mem_iota; move: (size p) inner => n; arithmetic.
- by move/(check_B2_sound gE); apply: UseB2.
- case: ifP => // /(has_no_B2_sound gE) calm; case: ifP => // /(has_no_C4_sound gE) no_cycle.
  by rewrite (is_P3E gE); case: ifP => // is_path /(check_B4_sound gE); apply: UseB4.
case: ifP => // /(has_no_B2_sound gE) calm; rewrite (is_C4E gE); case: ifP => // is_cycle.
by case: ifP => // _ /(check_B5_sound gE); apply: UseB5 is_cycle.
Qed.
End Checks.
