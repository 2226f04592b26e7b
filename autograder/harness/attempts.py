"""Runs a check on its cases."""

import contextlib
import copy
import inspect
import sys
import threading
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from autograder.errors import GraderFault
from autograder.harness.cases import Case
from autograder.harness.definition import Check
from autograder.harness.failure import Diagnosis, Failure, show
from autograder.harness.problems import what_happened
from autograder.harness.samples import Sample, not_usable
from autograder.harness.solution import Solution
from autograder.harness.subjects import ACCIDENTS, NeedsRehearsal, Recording, Rehearsal, Subject
from autograder.wire.curve import Curve, Field
from autograder.wire.functions import may_change_its_module
from autograder.wire.values import decode, raised_types

FINAL_PROBLEMS = (*ACCIDENTS, "missing", "unwritten", "unavailable", "syntax", "exited", "crashed")
# Students are graded in several threads. A check that counts calls in a global must not see another student's.
_MODULE_STATE = threading.RLock()


@dataclass
class Trial:
    """One case."""

    case: Case
    samples: list[Sample] = field(default_factory=list)
    failure: Failure | None = None
    note: str | None = None


@dataclass
class Attempt:
    """One check. It has passed if it has neither a failure nor a fault."""

    check: Check
    trials: list[Trial] = field(default_factory=list)
    fault: str | None = None
    runs: list[Recording] = field(default_factory=list)  # the scripts and watched calls that it looked at
    curves: list[Curve] = field(default_factory=list)  # what it asked to see plotted
    fields: list[Field] = field(default_factory=list)

    @property
    def failed(self) -> Trial | None:
        return next((trial for trial in self.trials if trial.failure), None)

    @property
    def failure(self) -> Failure | None:
        return self.failed.failure if self.failed else None

    @property
    def scripts(self) -> set[str]:
        return {run.origin.name for run in self.runs if run.origin.arguments is None}

    @property
    def passed(self) -> bool:
        return not self.failed and not self.fault

    @property
    def functions(self) -> set[str]:
        """The student's functions that it called."""
        return {sample.name for trial in self.trials for sample in trial.samples}


@dataclass(frozen=True)
class CheckRunner:
    """Runs checks on one student's work."""

    student: Subject
    reference: Subject
    readings: Mapping[str, bool]

    def attempt(self, check: Check, cases: Callable[[Check], list[Case]], *, thorough: bool = True) -> Attempt:
        """If `thorough`, go on after a failure: diagnosis needs to see where the function is right, too."""
        attempt = Attempt(check)
        self.student.shown, self.student.wanted = attempt.runs, {}
        try:
            for number, case in enumerate(cases(check)):
                attempt.trials.append(trial := self.try_case(check.body, case, f"{check.name} {number}"))
                problem = trial.failure.problem if trial.failure else None
                if trial.failure and (not thorough or (problem and problem.kind in FINAL_PROBLEMS)):
                    break
        except GraderFault as fault:
            attempt.fault = str(fault)
        except Exception as error:
            line = traceback.extract_tb(error.__traceback__)[-1]
            attempt.fault = (
                f"the check itself raised {type(error).__name__}: {error} (in {line.name}, line {line.lineno})"
            )
        attempt.curves = [wanted for wanted in self.student.wanted.values() if isinstance(wanted, Curve)]
        attempt.fields = [wanted for wanted in self.student.wanted.values() if isinstance(wanted, Field)]
        return attempt

    def try_case(self, body: Callable[..., Any], case: Case, name: str = "") -> Trial:
        """`name` is the one under which a kit has recorded the reference's part in it."""
        runs = len(self.student.shown)
        with _MODULE_STATE if may_change_its_module(body) else contextlib.nullcontext():
            try:
                return self._try(body, case, name, None)
            except NeedsRehearsal:
                del self.student.shown[runs:]
            return self._try(body, case, name, self._rehearsal(body, case, name))

    def _try(self, body: Callable[..., Any], case: Case, name: str, rehearsal: Rehearsal | None) -> Trial:
        trial = Trial(case)
        self.student.begin_case(name, trial.samples, rehearsal)
        try:
            self._run(body, trial, self.student)
        except GraderFault:
            raise
        except Exception as error:
            # A result that was not forced into the reference's form may be what the check stumbled on.
            free = self.student.unshaped
            if free is None or not (rehearsal or self._rehearsal(body, case, name)).passed:
                raise
            trial.failure = not_usable(free, error)
        return trial

    def _rehearsal(self, body: Callable[..., Any], case: Case, name: str) -> Rehearsal:
        if rehearsal := case.rehearsals.get((body, name)):
            return rehearsal
        rehearsal, trial = Rehearsal(), Trial(case)
        student, reference = self.student, self.reference
        understudy = Subject(reference.session, student.spec, reference, None, student.returns, student.layout)
        understudy.begin_case(name, trial.samples, rehearsal, fills_it=True)
        with contextlib.suppress(Exception):  # the student's own run meets the same fault, and reports it
            self._run(body, trial, understudy)
            rehearsal.passed = trial.failure is None
        if rehearsal.passed:
            case.rehearsals[body, name] = rehearsal
        return rehearsal

    def _run(self, body: Callable[..., Any], trial: Trial, student: Subject) -> None:
        offered = {"student": Solution(student), "reference": Solution(self.reference), "readings": self.readings}
        offered |= copy.deepcopy(trial.case.values)
        runs = len(student.shown)
        try:
            with np.errstate(all="ignore"):
                note = body(**{name: offered[name] for name in _parameters(body)})
            trial.note = note if isinstance(note, str) and note else None
            if len(student.shown) == runs:
                trial.failure = _swallowed(trial.samples)
        except Failure as failure:
            trial.failure = failure.with_traceback(None)
        except AssertionError as error:
            trial.failure = Failure(str(error).strip() or "This does not hold for your code.")
        except BaseException as error:
            trial.failure = _from_pytest(error, trial.samples)
        if trial.failure:
            for sample in trial.samples:
                if sample.is_replayable and sample.call and self.reference.varies(sample.call):
                    sample.is_comparable = False  # it is random, although the rubric does not say so


@lru_cache(maxsize=1024)
def _parameters(body: Callable[..., Any]) -> list[str]:
    return list(inspect.signature(body).parameters)


def _from_pytest(error: BaseException, samples: list[Sample]) -> Failure:
    """`pytest.raises` and `pytest.fail` raise no AssertionError. Any other exception is raised again."""
    pytest = sys.modules.get("pytest")
    if pytest and isinstance(error, pytest.skip.Exception):
        raise GraderFault(f"the check was skipped: {error}") from None
    if not pytest or not isinstance(error, pytest.fail.Exception):
        raise error
    if samples and (last := samples[-1]).due_error and not last.error:
        message = f"{last.title} returned a result for an input on which it should raise {last.due_error.name}."
        diagnosis = Diagnosis(
            f"{last.name}: does not raise {last.due_error.name}",
            f"{last.name} does not notice that this input is not allowed, or does not say so with `raise`.",
        )
        actual = show(decode(last.observed.value))
        return Failure(message, expected=last.due_error.name, actual=actual, diagnosis=diagnosis)
    return Failure(str(error))


def _swallowed(samples: list[Sample]) -> Failure | None:
    """`pytest.raises(Exception)` also catches the failure of a function that is missing, or that hangs."""
    problems = [sample.observed.problem for sample in samples if raised_types(sample.observed.value) is None]
    if samples and len(problems) == len(samples) and all(problems) and problems[0]:
        return Failure(what_happened(samples[0].title, problems[0]), problem=problems[0])
    return None
