"""One failing case, and how to tell cheaply whether an edit mends it."""

import contextlib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import msgspec
import numpy as np
from msgspec.structs import replace

from autograder.checks.curves import Graph, Unplotted, all_series, points_of
from autograder.checks.printed import Unprinted
from autograder.errors import GraderFault
from autograder.harness.attempts import CheckRunner
from autograder.harness.cases import Case
from autograder.harness.definition import Check
from autograder.harness.failure import Failure
from autograder.harness.shapes import Misshapen, conform
from autograder.mistakes.arguments import coarser
from autograder.mistakes.evidence import differences
from autograder.mistakes.search.edits import NO_EDIT, Edit, applied
from autograder.mistakes.search.screen import Probe, Screen, Variables
from autograder.runner.program import Observation, Session
from autograder.runner.recorded import uses_objects
from autograder.wire.calls import Call
from autograder.wire.values import decode

STEPS_TO_JUDGE_A_CALL = 150
STEPS_TO_JUDGE_OUTPUT = 3000
STEPS_IN_A_FRESH_CHILD = 50_000
NOT_FINITE = re.compile(r"\b(?:nan|inf)\b", re.IGNORECASE)
NEAR = 0.1  # in curve heights; it leaves room for another reading of the task than the nearest

Residual = Callable[[Observation], np.ndarray | None]  # how far each entry is from right, if it can be compared


@dataclass(frozen=True, eq=False)
class Test:
    """A check on one case, with how it failed in an ordinary grading."""

    check: Check
    case: Case
    failure: Failure | None
    name: str  # under which a kit has recorded the reference's part in it


@dataclass(frozen=True)
class Asked:
    probe: Probe
    expected: Any
    observed: Observation


@dataclass(frozen=True)
class Gauge:
    """A probe whose result can be measured against the right one."""

    probe: Probe
    residual: Residual
    start: np.ndarray  # the residual without any edit
    observed: Observation


class _NotKnown(BaseException):
    """A check asked for more than was recorded. No `except` of a check's own may swallow this."""


class NeedsHistory(BaseException):
    """A call rests on an object that an earlier one returned, or on the check's own state. It cannot be made alone."""


class _Answering(Session):
    def __init__(self, answer: Callable[[Probe], Observation], with_history: bool) -> None:
        self._answer, self._with_history = answer, with_history
        self.asked: list[Asked] = []

    def call(self, call: Call, expected: Any = None) -> Observation:
        if not self._with_history:
            if call.calls_back or uses_objects(call):
                raise NeedsHistory
            call = replace(call, label="", released=[])
        self.asked.append(Asked(call, expected, self._answer(call)))
        return self.asked[-1].observed

    def variables(self, script: str) -> Observation:
        return self.run(Variables(script))

    def run(self, script: str) -> Observation:
        self.asked.append(Asked(script, None, self._answer(script)))
        return self.asked[-1].observed

    def close(self) -> None:
        """It holds no child."""


class Tester:
    """Runs tests on edited code, in a screen."""

    def __init__(self, screen: Screen, runner_on: Callable[[Session], CheckRunner]) -> None:
        self.screen, self._runner_on = screen, runner_on

    def failure(
        self, test: Test, answer: Callable[[Probe], Observation], with_history: bool = False
    ) -> tuple[Failure | None, list[Asked]]:
        session = _Answering(answer, with_history)
        try:
            return self._failure_in(session, test), session.asked
        finally:
            shown = sum(is_output(asked.probe) for asked in session.asked)
            self.screen.budget.spent += STEPS_TO_JUDGE_A_CALL * len(session.asked) + STEPS_TO_JUDGE_OUTPUT * shown

    def passes(self, test: Test, edit: Edit) -> bool:
        return self.failure(test, lambda probe: self.screen.run([edit], probe)[0], with_history=True)[0] is None

    def unedited(self, test: Test, with_history: bool = False) -> tuple[Failure | None, list[Asked]]:
        problem = test.failure.problem if test.failure else None
        hangs = bool(problem and problem.kind in ("timeout", "memory", "flooded"))

        def answer(probe: Probe) -> Observation:
            traced = hangs or with_history or is_output(probe)
            return self.screen.trace(probe, hangs=hangs).observed if traced else self.screen.run([NO_EDIT], probe)[0]

        return self.failure(test, answer, with_history)

    def coarse_gauge(self, call: Call) -> Gauge | None:
        """A smaller call that goes wrong too. Sound methods differ more on it, so it only says what to try first."""
        positional, keywords = call.decoded()
        if keywords or (arguments := coarser(positional)) is None:
            return None
        session = _Answering(lambda probe: self.screen.trace(probe).observed, with_history=False)
        with contextlib.suppress(GraderFault, NeedsHistory):
            self._runner_on(session).student.sample(call.name, arguments)
        for asked in session.asked:
            residual = partial(_value_residual, expected=asked.expected)
            if (start := residual(asked.observed)) is not None and np.abs(start).max(initial=0) > 1e-6:
                return Gauge(asked.probe, residual, start, asked.observed)
        return None

    def failure_afresh(self, test: Test, edit: Edit) -> Failure | None:
        """The slow way, in a child of its own, for code that a screen cannot run."""
        program = self.screen.program
        self.screen.budget.spent += STEPS_IN_A_FRESH_CHILD
        edited = program.with_submission(applied(program.submission, edit))
        with contextlib.closing(edited.open(self.screen.spec)) as session:
            return self._failure_in(session, test)

    def _failure_in(self, session: Session, test: Test) -> Failure | None:
        try:
            return self._runner_on(session).try_case(test.check.body, test.case, test.name).failure
        except (GraderFault, ArithmeticError, LookupError, TypeError, ValueError) as error:
            # Edited code returns what no author foresaw, and a kit has no answers to the calls that follow from it.
            return Failure(str(error))


@dataclass(frozen=True)
class Progress:
    """How much is still wrong. Less is better."""

    wrong: float  # the share of entries
    error: float


class Target:
    """The call or script at which a test goes wrong."""

    def __init__(self, tester: Tester, test: Test, failure: Failure, asked: list[Asked], tolerance: float) -> None:
        self._tester, self.test, self.failure, self._asked, self.tolerance = tester, test, failure, asked, tolerance
        self.culprit = _culprit(failure, asked, tolerance)
        self.probe, self.observed = self.culprit.probe, self.culprit.observed
        self.residual: Residual | None = None
        self.is_about_values = _deviation(self.culprit) > tolerance and not is_output(self.probe)
        if self.is_about_values:
            self.residual = lambda observed: _value_residual(observed, self.culprit.expected)
        elif isinstance(failure.evidence, Unplotted):
            self.residual = _curve_residual(failure.evidence, self.observed)
            self.tolerance = failure.evidence.missing[0].tolerance
        self.start = self.residual(self.observed) if self.residual else None
        self.before = self._progress(self.start, failure)
        self.is_plotted, self.is_printed = (isinstance(failure.evidence, kind) for kind in (Unplotted, Unprinted))
        if is_output(self.probe) and not (self.is_plotted or self.is_printed or failure.problem):
            sees_plots, sees_text = (
                self._notices(replace(self.observed, panels=[])),
                self._notices(replace(self.observed, text="")),
            )
            self.is_plotted, self.is_printed = sees_plots and not sees_text, sees_text and not sees_plots

    def _notices(self, observed: Observation) -> bool:
        """Whether the test fails otherwise on this."""
        with contextlib.suppress(_NotKnown, NeedsHistory):
            other = self._replay(observed)[0]
            return not other or (other.message, other.diagnosis) != (self.failure.message, self.failure.diagnosis)
        return True

    def _replay(self, observed: Observation) -> tuple[Failure | None, list[Asked]]:
        """The test, with this for the result of the probe and everything else as it was."""

        def answer(probe: Probe) -> Observation:
            known = (asked.observed for asked in self._asked if asked.probe == probe)
            if (found := observed if probe == self.probe else next(known, None)) is None:
                raise _NotKnown
            return found

        return self._tester.failure(self.test, answer)

    @property
    def gauge(self) -> Gauge | None:
        return (
            Gauge(self.probe, self.residual, self.start, self.observed)
            if self.residual and self.start is not None
            else None
        )

    @property
    def is_loose(self) -> bool:
        """Whether the test asks only for printed numbers of about the right size, which many an edit gives."""
        return isinstance(self.failure.evidence, Unprinted) and self.failure.evidence.rtol > 0.01

    def is_changed(self, observed: Observation) -> bool:
        """Whether an edit touched what is wrong."""
        if observed.problem or self.observed.problem:
            return observed.problem != self.observed.problem
        if self.is_plotted:
            return observed.panels != self.observed.panels
        if self.is_printed:
            return observed.text != self.observed.text
        return observed != self.observed

    def judge(self, observed: Observation) -> tuple[bool, Progress | None]:
        """Whether the test may pass now, and if not, how near it is."""
        # An edit that spoils a printed number may only take away what contradicts the others.
        if observed.problem or len(NOT_FINITE.findall(observed.text)) > len(NOT_FINITE.findall(self.observed.text)):
            return False, None
        if observed.suspect and not self.observed.suspect:
            return False, None
        residual = self.residual(observed) if self.residual else None
        if self.is_about_values:
            progress = self._progress(residual, None)
            is_near = progress.error <= max(3 * self.tolerance, 0.03 * min(self.before.error, 1))
            # The test may accept other values than the reference's for some entries.
            if is_near or progress.wrong >= self.before.wrong:
                return is_near, progress
            with contextlib.suppress(_NotKnown, NeedsHistory):
                return self._replay(observed)[0] is None, progress
            return True, progress
        if self._is_far(observed):
            return False, self._progress(residual, self.failure)
        try:
            failure, asked = self._replay(observed)
        except (_NotKnown, NeedsHistory):
            return True, None
        if failure is None or _culprit(failure, asked, self.tolerance).probe != self.probe:
            return True, None
        return False, self._progress(residual, failure)

    def _is_far(self, observed: Observation) -> bool:
        """Whether no new series comes near a missing curve, which saves running the check."""
        evidence, before = self.failure.evidence, all_series(self.observed.panels)
        if not isinstance(evidence, Unplotted) or self.failure.problem:
            return False
        new = [series for series in all_series(observed.panels) if series not in before]
        self._tester.screen.budget.spent += STEPS_TO_JUDGE_A_CALL * len(new)
        # Over another interval it may be the curve of quite another reading.
        spans = {(series.x[0], series.x[-1]) for series in before if series.x}
        is_moved = any(series.x and (series.x[0], series.x[-1]) not in spans for series in new)
        if is_moved and len(evidence.missing) == len(evidence.wanted):
            return False
        return all(graph.distance(series) > NEAR for graph in self._missing for series in new)

    @cached_property
    def _missing(self) -> list[Graph]:
        return [Graph(curve) for curve in self.failure.evidence.missing]

    def _progress(self, residual: np.ndarray | None, failure: Failure | None) -> Progress:
        error = float(np.abs(residual).max(initial=0)) if residual is not None else np.inf
        if self.is_about_values:
            return Progress(2 if residual is None else float(np.mean(np.abs(residual) > self.tolerance)), error)
        assert failure
        if isinstance(failure.evidence, Unplotted | Unprinted) and not failure.problem:
            return Progress(len(failure.evidence.missing) / len(failure.evidence.wanted), error)
        return Progress(2 if failure.problem else 1, error)


def is_output(probe: Probe) -> bool:
    return isinstance(probe, str) or probe.watched


def name_of(probe: Probe) -> str:
    return probe if isinstance(probe, str) else probe.name


def key_of(probe: Probe) -> bytes:
    return msgspec.json.encode([type(probe).__name__, probe if isinstance(probe, Call) else str(probe)], enc_hook=id)


def _culprit(failure: Failure, asked: Sequence[Asked], tolerance: float) -> Asked:
    if isinstance(failure.evidence, Unplotted | Unprinted):
        return next((one for one in asked if one.observed is failure.evidence.run.observed), asked[-1])
    worst = max(asked, key=_deviation)
    return worst if _deviation(worst) > tolerance and not failure.problem else asked[-1]


def _deviation(asked: Asked) -> float:
    """How far a result is from the reference's. It is 0 where the two are not to be compared."""
    if asked.expected is None or differences(asked.expected, asked.expected) is None:
        return 0
    residual = _value_residual(asked.observed, asked.expected)
    return np.inf if residual is None else float(np.abs(residual).max(initial=0))


def _value_residual(observed: Observation, expected: Any) -> np.ndarray | None:
    if observed.problem:
        return None
    try:
        return differences(conform(decode(observed.value), expected, sizes_vary=True, extra_returns=True), expected)
    except Misshapen:
        return None


def _curve_residual(evidence: Unplotted, observed: Observation) -> Residual | None:
    """Follows the series that is nearest to the first missing curve, and is not one of the other wanted curves."""
    graph, drawn = Graph(evidence.missing[0]), all_series(observed.panels)
    taken = [s for curve in evidence.wanted if curve not in evidence.missing for s in Graph(curve).find(drawn)]
    strays = [i for i, series in enumerate(drawn) if len(series.x) > 2 and series not in taken]
    # A series that lies on the curve and does not count, such as an exact solution, is no attempt at it.
    strays = [i for i in strays if graph.distance(drawn[i]) > graph.curve.tolerance]
    if not strays:
        return None
    position = min(strays, key=lambda i: graph.distance(drawn[i]))

    def residual(observed: Observation) -> np.ndarray | None:
        series = all_series(observed.panels)
        if observed.problem or position >= len(series):
            return None
        x, y = points_of(series[position])
        kept = graph.comparable(x)
        return (y[kept] - graph.at(x[kept])) / graph.height if kept.sum() > 2 else None

    return residual
