"""Tries a rubric on work that gives the exact solution in place of the computed one.

The engine knows no exact solutions. The reference on a far finer mesh stands in for them.
"""

import ast
import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from autograder.analysis.module import Module
from autograder.analysis.outline import Outline
from autograder.authoring.finding import Finding
from autograder.grading.grader import Grader
from autograder.grading.rubric import Exercise, Function
from autograder.harness.attempts import Attempt
from autograder.harness.samples import Sample
from autograder.intake.submission import Cell, Submission
from autograder.mistakes.evidence import deviates, is_mesh
from autograder.reports.wording import counted
from autograder.runner.program import Observation
from autograder.wire.calls import Keyword

FACTOR = 16  # by which meshes are refined
STEP_NAMES = ("h", "dt", "dx", "step")
DECORATOR = Path(__file__).parent / "files" / "refined.py.txt"
# The data are in hexadecimal, as numbers that stood in the code would be found out as typed in.
REPLAY = """
import json
import matplotlib.pyplot as plt

recorded = json.loads(bytes.fromhex({data!r}))
print(recorded["text"])
for panel in recorded["panels"]:
    plt.figure()
    for series in panel["series"]:
        style = "o" * series["markers"] + "-" * series["line"]
        heights = [float("nan") if y is None else y for y in series["y"]]
        plt.plot(series["x"], heights, style, color=series["color"], label=series["label"])
    plt.gca().set(xscale="log" if panel["xlog"] else "linear", yscale="log" if panel["ylog"] else "linear")
plt.show()
"""


@dataclass(frozen=True)
class Refinement:
    """The reference, with one function changed to refine one of its arguments."""

    function: str
    parameter: str
    work: Submission


class Shortcuts:
    """`attempts` are the reference's own, by exercise and check."""

    def __init__(self, grader: Grader, attempts: Mapping[str, Mapping[str, Attempt]]) -> None:
        self._grader, self._attempts = grader, attempts
        self._rubric, self._reference = grader.assignment.rubric, grader.assignment.reference()
        self._modules = Outline(self._reference.sources).modules
        self._refinements = [r for function in self._rubric.functions.values() for r in self._refinements_of(function)]

    def finding(self, *, strict: bool) -> Finding:
        """A rubric may leave the method open on purpose. So unless `strict`, what is found is only a warning."""
        outcomes = [outcome for e in self._rubric.exercises for outcome in (*self._functions(e), *self._script(e))]
        claim = f"the exact solution does not pass for a computed one ({counted(len(outcomes), 'shortcut')} tried)"
        return Finding(claim, list(filter(None, outcomes)), only_warns=not strict)

    def _refinements_of(self, function: Function) -> Iterator[Refinement]:
        module = self._modules[function.file]
        if not _definitions(ast.parse(module.source.cells[0].text), function.name):
            return  # a variable, a class or a lambda
        parameters = self._grader.oracle.signatures[function.name].parameters
        attempts = [attempt for found in self._attempts.values() for attempt in found.values()]
        calls = [_by_name(parameters, s.arguments) for s in _samples(attempts) if s.name == function.name]
        for position, name in enumerate(parameters):
            values = [named[name] for named in calls if name in named]
            if values and name not in function.index_arguments and all(_sets_a_mesh(name, v) for v in values):
                text = _decorated(module, function.name, f"_refined({position}, {name!r}, {FACTOR})")
                yield Refinement(function.name, name, _with_text(self._reference, module.name, text))

    def _functions(self, exercise: Exercise) -> Iterator[str | None]:
        """For each shortcut that was tried, the hole that it shows or None."""
        for refinement in self._refinements:
            name = refinement.function
            checks = [attempt for attempt in self._scored(exercise) if name in attempt.functions]
            if checks and any(function.name == name for function in exercise.functions):
                passed = self._all_passed(exercise, refinement.work, checks)
                # The same results are no shortcut: the method may be exact, or the argument no mesh.
                differs = any(s.name == name and s.has_numbers and deviates(s, 1e-6) for s in _samples(passed))
                yield (
                    f"{exercise.id}: {name} keeps its points if it makes `{refinement.parameter}` {FACTOR} times as "
                    "fine, so any accurate solver would. Compare with the reference on a coarse mesh, or use "
                    "assert_discretised."
                    if differs
                    else None
                )

    def _script(self, exercise: Exercise) -> Iterator[str | None]:
        """The script is replaced by a replay of what it shows on finer meshes, which calls no function."""
        script, checks = exercise.script, [attempt for attempt in self._scored(exercise) if attempt.scripts]
        if not script or not checks or script in self._rubric.functions:
            return
        used = self._grader.examine(self._reference).program.rests_on(script, script=True)
        if not (refinements := [r for r in self._refinements if r.function in used]):
            return
        runs = (self._run(exercise, script, r.work) for r in refinements)
        own = self._run(exercise, script, self._reference)
        changed = (run for run in runs if not run.problem and (run.text, run.panels) != (own.text, own.panels))
        replays = (_replay(self._modules[script], run) for run in changed)
        passes = []
        for text in replays:
            passes.append(bool(self._all_passed(exercise, _with_text(self._reference, script, text), checks)))
            if not passes[-1]:
                break
        if passes:
            yield (
                f"{exercise.id}: {script} keeps its points if it shows exact values and calls none of the "
                "assignment's functions. Ask for more digits, or use assert_uses."
                if all(passes)
                else None
            )

    def _scored(self, exercise: Exercise) -> list[Attempt]:
        return [attempt for name, attempt in self._attempts[exercise.id].items() if exercise.weights[name].points]

    def _run(self, exercise: Exercise, script: str, work: Submission) -> Observation:
        examination = self._grader.examine(work)
        with contextlib.closing(examination.program.open(examination.specs[exercise.id])) as session:
            return session.run(script)

    def _all_passed(self, exercise: Exercise, work: Submission, checks: Sequence[Attempt]) -> list[Attempt]:
        """The work's attempts at these checks, or none if one of them fails."""
        attempts = []
        with self._grader.examine(work).open_checker(exercise) as checker:
            for own in checks:
                attempts.append(checker.attempt(own.check, self._grader.oracle.cases, thorough=False))
                if not attempts[-1].passed:
                    return []
        return attempts


def _samples(attempts: Sequence[Attempt]) -> list[Sample]:
    return [sample for attempt in attempts for trial in attempt.trials for sample in trial.samples]


def _by_name(parameters: Sequence[str], arguments: Sequence[Any]) -> dict[str, Any]:
    pairs = zip(parameters, arguments, strict=False)
    return dict((value.name, value.value) if isinstance(value, Keyword) else (name, value) for name, value in pairs)


def _sets_a_mesh(parameter: str, value: Any) -> bool:
    """Whether it may be a count of intervals or points, a spacing, or the nodes themselves."""
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "if" and is_mesh(value)
    return type(value) in ((int, float) if parameter in STEP_NAMES else (int,)) and value > 0


def _with_text(work: Submission, name: str, text: str) -> Submission:
    replace = msgspec.structs.replace
    return replace(work, sources=tuple(replace(s, cells=(Cell(text),)) if s.name == name else s for s in work.sources))


def _definitions(tree: ast.Module, function: str) -> list[ast.FunctionDef]:
    return [node for node in tree.body if isinstance(node, ast.FunctionDef) and node.name == function]


def _decorated(module: Module, function: str, decorator: str) -> str:
    tree = ast.parse(module.source.cells[0].text)
    definition = _definitions(tree, function)[-1]
    place = tree.body.index(definition)
    definition.decorator_list.insert(0, ast.parse(decorator, mode="eval").body)
    tree.body[place:place] = ast.parse(DECORATOR.read_text("utf-8")).body
    return ast.unparse(tree)


def _replay(module: Module, run: Observation) -> str:
    """The file may define graded functions too, so its definitions stay."""
    definitions = ast.Import | ast.ImportFrom | ast.FunctionDef | ast.ClassDef
    kept = [node for node in ast.parse(module.source.cells[0].text).body if isinstance(node, definitions)]
    code = [ast.unparse(node) for node in kept if getattr(node, "name", "") != module.name]
    data = msgspec.json.encode({"text": run.text, "panels": run.panels}).hex()
    return "\n".join([*code, REPLAY.format(data=data)])
