(** What a program reports about one application of a rule, and what the checker answers.

    A report holds the choices that were made, and some of what followed from them. Vertices are numbers. *)
From Coq Require Import String.
From mathcomp Require Import all_ssreflect.

Notation pairs := (seq (nat * nat)).

(** B4's second stage cuts a long path in both ways, and its third solves H by deleting S. *)
Inductive later_report :=
| Cut (path : seq nat) (without_odd without_even : later_report)
| Solve (H : seq nat) (S : pairs).

(** An instance of B4's first stage splits on an edge xy of E_j, unless j is infinite. *)
Inductive stage_report :=
| SplitOn (marked : pairs) (j x y : nat) (first second : stage_report)
| Settle (marked : pairs) (later : later_report).

(** An instance of B5. Its B3 is on the cycle u, x, w, y. *)
Inductive B5_report :=
| WithB2 (x y : nat)
| WithB3 (x y : nat) (first second : B5_report)
| WithB4 (report : stage_report).

Inductive paper_step :=
| StepB1 (path : seq nat)
| StepB2 (x y : nat)
| StepB4 (u v w : nat) (report : stage_report)
| StepB5 (u v w u' : nat) (case : string) (report : B5_report).

(** The rule vectors that are not steps of the paper's algorithm. *)
Inductive other_step :=
| StepP3 (u v w : nat)
| StepB3 (u v w u' : nat)
| StepB4BesideC4 (u v w : nat) (report : stage_report).

Inductive by_cluster_step :=
| StepMatching (v : nat)
| StepSmall (v : nat)
| StepLateB2 (x y : nat)
| StepDense (v : nat)
| StepCluster (v : nat).

Inductive step := OfTsur of paper_step | OfOther of other_step | OfByCluster of by_cluster_step.

(** The graph is [graph_of last_vertex graph]. *)
Record application := Application { last_vertex : nat; graph : pairs; taken : step; given : seq pairs }.

(** The checker either names the first fault, or gives the branches that it worked out. *)
Inductive verdict (T : Type) := Rejected (fault : string) | Accepted (result : T).
Arguments Rejected {T} fault.
Arguments Accepted {T} result.

Notation "'demand' condition 'otherwise' fault ; rest" := (if condition then rest else Rejected fault)
  (at level 200, condition at level 100, fault at level 0, right associativity).

Notation "'obtain' result '<-' part ; rest" :=
  (match part with Accepted result => rest | Rejected fault => Rejected fault end)
  (at level 200, result name, part at level 100, right associativity).
