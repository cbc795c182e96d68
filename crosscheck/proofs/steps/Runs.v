(** How the generated files run the checker on lists of steps, and what a run proves. *)
From Coq Require Import String.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Reports StepChecker.

Definition is_legal (reported : application) :=
  let: Application last graph step given := reported in
  relation_of step (graph_of last graph) (map (graph_of last) given).

Fixpoint first_rejected (steps : seq application) : option (string * application) :=
  if steps is reported :: others then
    if check reported is Rejected fault then Some (fault, reported) else first_rejected others
  else None.

Definition all_legal steps := List.Forall is_legal steps.
Definition first_fault steps := omap fst (first_rejected steps).

Theorem none_rejected steps : first_rejected steps = None -> all_legal steps.
Proof.
elim: steps => [|[last graph step given] others IH]; first by constructor.
cbn [first_rejected]; case checked: check => [//|[]] /IH others_legal.
by constructor; first exact: check_sound checked.
Qed.

(** Proves [all_legal steps], or shows the first step that is rejected, with its fault. [vm_cast_no_check] leaves the
    computation to the kernel, which [abstract] calls at once, so that it is done only once. *)
Ltac run_checker :=
  lazymatch goal with |- all_legal ?steps =>
    refine (none_rejected steps _);
    first [ abstract vm_cast_no_check (erefl (@None (string * application)))
          | let rejected := eval vm_compute in (first_rejected steps) in fail 2 "the checker rejects" rejected ]
  end.
