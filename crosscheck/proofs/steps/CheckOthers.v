(** The checker for the rule vectors that are not steps of the paper's algorithm.

    P3 and B3 are rules of the older algorithms. A vector may also apply B4 where the graph has an induced C4, provided
    that C is a clique, as B5 does. No theorem of Statement.v is about [other_rule]. *)
From Coq Require Import String.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Lists ListGraphs ListLayers Reports CheckPaper.
Set Implicit Arguments.
Unset Strict Implicit.

Inductive other_rule {V : finType} (G : edges V) : seq (edges V) -> Prop :=
| UseP3 u v w :
    induced_P3 G u v w ->
    other_rule G [:: [set edge u v]; [set edge v w]]
| UseB3 u v w u' :
    induced_C4 G u v w u' ->
    other_rule G [:: [set edge u v; edge w u']; [set edge v w; edge u' u]]
| UseB4BesideC4 u v w branches :
    no_B2 4 G -> induced_P3 G u v w -> clique G (C u v w G) -> B4_at u v w G branches ->
    other_rule G branches.

Section Checks.
Context {V : finType} {numbering : numbered V}.

Definition check_other (g : rel V) step :=
  match step with
  | StepP3 u v w =>
      let: (u, v, w) := (vertex u, vertex v, vertex w) in
      demand is_P3 g u v w otherwise "P3 is not on an induced P3";
      Accepted [:: [:: (u, v)]; [:: (v, w)]]
  | StepB3 u v w u' =>
      let: (u, v, w, u') := (vertex u, vertex v, vertex w, vertex u') in
      demand is_C4 g u v w u' otherwise "B3 is not on an induced C4";
      Accepted [:: [:: (u, v); (w, u')]; [:: (v, w); (u', u)]]
  | StepB4BesideC4 u v w report =>
      let: (u, v, w) := (vertex u, vertex v, vertex w) in
      demand has_no_B2 g 4 otherwise "B2 applies";
      demand is_P3 g u v w otherwise "B4 is not on an induced P3";
      demand is_clique g (C_list u v w g) otherwise "C is not a clique";
      check_stages u v w g [::] report
  end.

Lemma check_other_sound g (G : edges V) step branches :
  g =2 adjacent G -> check_other g step = Accepted branches -> other_rule G (map edge_set branches).
Proof.
move=> gE; case: step => [u v w|u v w u'|u v w report]; cbn [check_other].
- by rewrite (is_P3E gE); case: ifP => // is_path [<-]; rewrite /= !edge_set_one; apply: UseP3.
- by rewrite (is_C4E gE); case: ifP => // is_cycle [<-]; rewrite /= !edge_set_two; apply: UseB3.
rewrite (is_P3E gE) (is_cliqueE gE (C_listE _ _ _ gE)); case: ifP => // /(has_no_B2_sound gE) calm.
by case: ifP => // is_path; case: ifP => // is_clique /(check_B4_sound gE); apply: UseB4BesideC4.
Qed.
End Checks.
