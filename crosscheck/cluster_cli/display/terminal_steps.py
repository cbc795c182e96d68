"""The inside of B4 and B5 in the terminal: the table of sets, and the tree of instances."""

from __future__ import annotations

from cluster_graphs.text import counted

from . import rule_narration
from .instances import Application, Step
from .notation import Notation
from .sheet import Sheet


class StepWriter:
    """Of each B4 it writes the first `most_instances` instances, and those on the way to the solution."""

    def __init__(self, sheet: Sheet, notation: Notation, most_instances: int) -> None:
        self.sheet = sheet
        self.notation = notation
        self.most_instances = most_instances

    def write(self, guides: str, application: Application, way: list[Step]) -> None:
        """`way` holds the steps that lead to the solution."""
        if application.rule == "B4":
            self._write_b4(guides, application, way)
            return
        letters = self.notation.roles(rule_narration.roles(application))
        self.sheet.write(guides, f"{letters}; C = {self.notation.vertices(application.layers.C)}")
        self._write_course(guides, application)
        if application.record.get("case") == "clique" and len(application.steps) == 1:
            self._write_b4(guides, application.steps[0].application, way)
        else:
            self._write_tree(guides, application.steps, set(application.steps), way)

    def _write_course(self, guides: str, application: Application) -> None:
        if course := rule_narration.course(application):
            self.sheet.write(guides, course, "magenta")

    def _write_b4(self, guides: str, b4: Application, way: list[Step]) -> None:
        for name, value in rule_narration.sets(b4.layers, self.notation):
            self.sheet.write(guides, value, label=f"{name:<4} | ")
        self._write_course(guides, b4)
        instances = b4.counted_steps
        shown = set(way)
        for step in instances[: self.most_instances]:
            shown.update(step.lineage())
        self._write_tree(guides, b4.steps, shown, way)
        folded = [step for step in instances if step not in shown]
        if folded:
            note = f"... {counted(len(folded), 'instance')} folded: --instances {len(instances)} shows all"
            self.sheet.write(guides, note, "dim")

    def _write_tree(self, guides: str, steps: list[Step], shown: set[Step], way: list[Step]) -> None:
        """Each new instance hangs from its parent by a twig. Later steps on the same instance are indented below it."""
        last_twig = {step.parent: step for step in steps if step.starts_instance}
        below: dict[Step | None, str] = {}  # the guides to the left of a step's twigs
        for step in steps:
            if step not in shown:
                continue
            first, *details = rule_narration.step_lines(step, self.notation)
            above = below.get(step.parent, guides)
            if step.parent not in below:
                stem = below[step] = guides
            elif not step.starts_instance:
                below[step] = above
                stem = above + "  "
            elif step is last_twig[step.parent]:
                stem, below[step] = above + "└ ", above + "  "
            else:
                stem, below[step] = above + "├ ", above + "│ "
            if step.starts_instance or step.parent not in below:
                first = f"{rule_narration.instance_title(step.instance)}: {first}"
            body = below[step] + ("│ " if step in last_twig else "  ")
            self.sheet.write(stem, first, guides_below=body)
            self._write_details(body, step, details, way)

    def _write_details(self, guides: str, step: Step, details: list[str], way: list[Step]) -> None:
        for line in details:
            if step.marks:
                self.sheet.write(guides, line, "magenta")
            else:
                self.sheet.write(guides + "  ", line)
        if step.kind == "rule" and step.application.rule == "B4":
            self._write_b4(guides, step.application, way)
