"""The last step of `make proofs`: is every claim proved, and from nothing but Coq's own rules?

Coq compiles a file that has an `Admitted`, an axiom or a disabled check without complaint, so this asks it afterwards.

- A claim is a proposition of Statement.v that has no parameters. For a claim `x`, Theorems.v must prove `x_holds`.
- Neither those theorems nor anything else in the files may assume more than Coq's primitive integers.

Usage: gate.py FILE.v..., in this folder, once the files are compiled.
"""

from __future__ import annotations

import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

_ROOT = "ClusterDeletion"
_STATEMENT = f"{_ROOT}.Statement"
# Coq prints a name in full only as far as it must. We import nothing but the primitive integers, so that theirs are the
# only assumptions with no dot in their names.
_PREAMBLE = """
From Coq Require Import PrimInt63.
Set Printing Width 1000000.
Remove Search Blacklist "Private_" "_subproof" "_subterm".
"""
_CLAIM = re.compile(r"Statement\.(\S+): Prop")
_NAMED = re.compile(r"(\S+):(?: |$)")
_PRIMITIVE = re.compile(r"(\w+) : .*")
_HEADINGS = ("Axioms:", "Closed under the global context")
_MARK = "-- next answer --"


class Refused(Exception):
    """Coq found fault with a question."""


def main(files: list[str]) -> int:
    modules = [".".join([_ROOT, *Path(file).with_suffix("").parts]) for file in files]
    try:
        faults = _faults(modules)
    except Refused as error:
        faults = [str(error)]
    for fault in faults:
        print(f"FAILED: {fault}", file=sys.stderr)
    if not faults:
        print("Every claim of Statement.v is proved.")
    return 1 if faults else 0


def _faults(modules: list[str]) -> list[str]:
    statement, everything = _ask(modules, [f"Search _ inside {name}." for name in (_STATEMENT, " ".join(modules))])
    claims = sorted(match[1] for line in statement if (match := _CLAIM.fullmatch(line)))
    names = [match[1] for line in everything if (match := _NAMED.match(line))]
    faults = [] if claims else ["Statement.v has no claim"]

    questions = {}
    for claim in claims:
        theorem = f"Theorems.{claim}_holds"
        if theorem in names:
            questions[claim] = f"Definition {claim} : {_STATEMENT}.{claim} := {theorem}. Print Assumptions {claim}."
        else:
            faults.append(f"{claim} has no theorem: Theorems.v must prove {claim}_holds")
    mentions = "".join(f"let _ := @{name} in " for name in names)
    questions["The whole folder"] = f"Definition everything := {mentions} tt. Print Assumptions everything."

    for subject, answer in zip(questions, _ask(modules, list(questions.values())), strict=True):
        primitives = [match[1] for line in answer if (match := _PRIMITIVE.fullmatch(line))]
        others = [line for line in answer if line not in _HEADINGS and not _PRIMITIVE.fullmatch(line)]
        assumed = [f"primitive integers ({', '.join(sorted(primitives))})"] if primitives else []
        print(f"{subject} assumes: {'; '.join(assumed + others) or 'nothing'}", flush=True)
        faults += [f"{subject} rests on: {line}" for line in others]
    return faults


def _ask(modules: list[str], questions: list[str]) -> list[list[str]]:
    """The lines of Coq's answer to each question."""
    script = [f"Require {' '.join(modules)}.", _PREAMBLE]
    for question in questions:
        script += [f'Goal True. idtac "{_MARK}". Abort.', question]
    with TemporaryDirectory() as folder:
        file = Path(folder, "Gate.v")
        file.write_text("\n".join(script) + "\n")
        coq = subprocess.run(["coqc", "-q", "-w", "none", "-R", ".", _ROOT, file], capture_output=True, text=True)
    if coq.returncode:
        raise Refused(f"Coq says: {coq.stderr.strip()}")
    return [answer.strip().splitlines() for answer in coq.stdout.split(_MARK)[1:]]


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
