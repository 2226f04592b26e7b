"""What a student reads about a check that failed: what was seen, and why."""

import builtins
import contextlib
import re
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from autograder.checks.curves import Unplotted, all_series
from autograder.checks.means import Shortcut
from autograder.checks.numeric import SlowConvergence
from autograder.checks.printed import Unprinted
from autograder.errors import GraderFault
from autograder.grading.examination import Examination
from autograder.grading.places import stopping_place
from autograder.grading.results import CheckResult
from autograder.grading.rubric import Exercise
from autograder.harness.attempts import FINAL_PROBLEMS, Attempt, CheckRunner, Trial
from autograder.harness.cases import Case, shrink
from autograder.harness.failure import Diagnosis, listed, show
from autograder.harness.problems import traceback_text
from autograder.logs import tolerated
from autograder.mistakes.diagnose import Diagnoser, culprit
from autograder.mistakes.drawings import Elsewhere
from autograder.mistakes.evidence import deviates
from autograder.runner.program import Program
from autograder.runner.recorded import NotRecorded

SHRUNK_PER_EXERCISE = 2  # the others show the simplest of their drawn cases


class Feedback(contextlib.ExitStack):
    """For one exercise. It has children of its own, so that nothing here can change a verdict."""

    def __init__(self, examination: Examination, exercise: Exercise) -> None:
        super().__init__()
        self._examination, self._exercise = examination, exercise
        self._shrinks_left = SHRUNK_PER_EXERCISE
        self._simplest: dict[str, Trial] = {}
        self._diagnoses: dict[str, Diagnosis | None] = {}
        self._behind: dict[Program, Diagnoser] = {}

    @cached_property
    def _checker(self) -> CheckRunner:
        return self.enter_context(self._examination.open_checker(self._exercise))

    @cached_property
    def _diagnoser(self) -> Diagnoser:
        attempts = list(self._examination.attempts(self._exercise).values())
        return self._diagnoser_of(self._examination.program_of(self._exercise), self._checker, attempts)

    def _diagnoser_of(self, program: Program, checker: CheckRunner, attempts: list[Attempt]) -> Diagnoser:
        examination, exercise, oracle = self._examination, self._exercise, self._examination.oracle
        others = [a for name, found in examination.attempted.items() if name != exercise.id for a in found.values()]
        elsewhere = [
            Elsewhere(curve, [series for run in attempt.runs for series in all_series(run.panels)])
            for attempt in sorted(others, key=lambda a: a.check.name)
            for curve in attempt.curves
        ]
        mistakes = [mistake for mistake in oracle.mistakes if exercise.id in mistake.exercises]
        tolerances = examination.tolerances
        return Diagnoser(
            program, checker, attempts, elsewhere, oracle.signatures, tolerances, oracle.reference, mistakes
        )

    def describe(self, result: CheckResult, shrinks: bool) -> None:
        """Fill in what the check observed, on the simplest case that is found."""
        attempt, tolerances = self._examination.attempts(self._exercise)[result.id], self._examination.tolerances
        if not attempt.failed:
            return
        if result.id not in self._simplest:
            self._simplest[result.id] = self._shrunk(attempt, attempt.failed) if shrinks else attempt.failed
        trial = self._simplest[result.id]
        failure = trial.failure
        assert failure
        result.message, result.expected, result.actual = failure.message, failure.expected, failure.actual
        result.traceback = traceback_text(failure.problem) if failure.problem else None
        result.placeholder = bool(failure.problem and failure.problem.kind == "unwritten")
        sample = culprit(trial, tolerances)
        if sample is None or sample.call is None or result.status == "not_started":
            return
        result.example = self._examination.program_of(self._exercise).example(sample.name, sample.arguments) or None
        # The example is one call, so what stands beside it must be that call's result.
        is_about_values = not isinstance(failure.evidence, SlowConvergence | Unplotted | Unprinted)
        if is_about_values and sample.has_numbers and deviates(sample, tolerances.get(sample.name, np.inf)):
            result.expected, result.actual = show(sample.expected), show(sample.actual)

    def known_mistake(self, check: str) -> Diagnosis | None:
        """The catalogued mistake that the work behaves as, if any."""
        with tolerated(f"looking up the mistake in {check}"), contextlib.suppress(NotRecorded):
            return self._diagnoser.known(self._examination.attempts(self._exercise)[check])
        return None

    def diagnosis(self, check: str) -> Diagnosis | None:
        if check not in self._diagnoses:
            self._diagnoses[check] = None
            # The grade stands without a diagnosis. A kit lacks some of the answers that one asks for.
            with tolerated(f"diagnosing {check}"), contextlib.suppress(NotRecorded):
                if found := self._diagnose(check):
                    text = re.sub(r"^the ", "The ", found.text)
                    self._diagnoses[check] = replace(found, text=text)
        return self._diagnoses[check]

    def _diagnose(self, check: str) -> Diagnosis | None:
        examination = self._examination
        attempt, verdict = examination.attempts(self._exercise)[check], examination.verdicts(self._exercise)[check]
        problem = attempt.failure.problem if attempt.failure else None
        if not verdict.broken or check not in examination.behind or (problem and problem.kind == "syntax"):
            return self._diagnoser.diagnose(attempt) if attempt.failed else None
        start = f"This fails even with a correct {listed(verdict.broken, 6)} in place."
        found = self._diagnose_behind(*examination.behind[check])
        if found is None:
            return Diagnosis(f"{self._exercise.id}: a second mistake", start, only_narrows=True)
        return replace(found, text=f"{start} {found.text}")

    def _diagnose_behind(self, program: Program, attempt: Attempt) -> Diagnosis | None:
        """That run could read the reference, so none of its own words may reach the report."""
        trial = attempt.failed
        if not trial or not trial.failure or any(sample.misshapen for sample in trial.samples):
            return None
        if problem := trial.failure.problem:
            place = stopping_place(problem, program.submission, program.submission, self._examination.sound_functions())
            name = problem.name if isinstance(getattr(builtins, problem.name, None), type) else "an error"
            text = f"It then stops with {name} at {place}." if problem.kind == "exception" else ""
            return Diagnosis(f"{self._exercise.id}: {name}", text) if place and text else None
        if program not in self._behind:
            checker = self.enter_context(self._examination.open_checker(self._exercise, program))
            attempts = [found for other, found in self._examination.behind.values() if other is program]
            attempts = [found for found in attempts if found.check.name in self._exercise.checks]
            self._behind[program] = self._diagnoser_of(program, checker, attempts)
        return self._behind[program].diagnose(attempt)

    def _shrunk(self, attempt: Attempt, trial: Trial) -> Trial:
        problem = trial.failure.problem if trial.failure else None
        is_final = isinstance(trial.failure, Shortcut) or (problem and problem.kind in FINAL_PROBLEMS)
        if not attempt.check.strategies or not self._shrinks_left or is_final:
            return trial
        self._shrinks_left -= 1
        failing = [trial]
        shrink(attempt.check, trial.case, partial(self._fails_alike, attempt, failing))
        return failing[-1]

    def _fails_alike(self, attempt: Attempt, failing: list[Trial], case: Case) -> bool:
        try:
            trial = self._checker.try_case(attempt.check.body, case)
        except GraderFault:
            return False
        first = failing[0].failure
        alike = bool(trial.failure and first and bool(trial.failure.problem) == bool(first.problem))
        if alike:
            failing.append(trial)
        return alike
