"""Narrows the code to its suspect lines, screens edits of them, and chooses among those that work."""

import contextlib
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from autograder.checks.curves import Graph, Unplotted, all_series
from autograder.checks.printed import Unprinted
from autograder.harness.attempts import CheckRunner
from autograder.harness.failure import Failure
from autograder.intake.submission import Submission
from autograder.logs import log
from autograder.mistakes.search.edits import Edit, Kind, Line, applied, scale_of, twin_edits, without
from autograder.mistakes.search.screen import Budget, Clues, Probe, Screen, Suspects
from autograder.mistakes.search.solving import Solution, solutions
from autograder.mistakes.search.target import (
    Asked,
    Gauge,
    NeedsHistory,
    Progress,
    Target,
    Test,
    Tester,
    is_output,
    key_of,
    name_of,
)
from autograder.mistakes.signatures import Signature
from autograder.runner.program import Observation, Program, Session
from autograder.wire.calls import Call
from autograder.wire.protocol import Problem

MAX_DEPTH = 2  # further mistakes to look for behind an edit that helps, but makes no test pass
LIKELY = 1.3  # the oddness up to which edits are tried before any equation is solved
COMMON = 2.6  # and that up to which an edit is believed although it leaves some tests failing
FEWER = 0.8  # the share of what was wrong that may stay so after one of two mistakes is mended
MAX_REFUND = 1_500_000  # of the steps for the first, unedited runs
QUICK_STEPS = 500
MIN_STEPS = 400_000  # that are worth starting a search with
RIVALRY = 1.2  # how much odder than the best an edit may be, and still be a fair explanation
STEPS_FOR_RIVALS = 250_000
STEPS_TO_SOLVE = 800_000
STEPS_IN_A_BATCH = 40_000
STEPS_TO_PROPOSE = 30
IDLE_AFTER = 8  # edits of one line that changed nothing, after which the rest of its edits wait
# These change which statements run, so they may matter on a line whose value does not.
OF_FLOW = {
    Kind.MISPLACED,
    Kind.RETURN,
    Kind.BRANCH,
    Kind.COMPARISON,
    Kind.STALE,
    Kind.LOOP,
    Kind.DEFAULT,
    Kind.OMISSION,
}
# These change no formula. Where one of them mends a line, any other edit of that line works only by a side effect.
OF_STORAGE = {Kind.COPY, Kind.INTEGERS, Kind.STALE}
MAX_ALIKE = 6  # if more edits than this pass the same share of the tests, those tests are too easy
MAX_SYNTAX_EDITS = 8  # for a check with drawn cases; any other may run a slow script, and gets half


@dataclass(frozen=True)
class Step:
    """An edit of `submission`, and edits of other lines that would do as well."""

    submission: Submission
    edit: Edit
    rivals: tuple[Edit, ...] = ()
    kinds: tuple[Kind, ...] = ()  # that the slip may be of, the likeliest first. Empty where the tests cannot tell
    is_sure: bool = True  # it mends all that failed, and to the last digit


Mend = tuple[Step, ...]  # each step edits what the one before it left


@dataclass
class Finder:
    """Finds mends for one function or script."""

    screen_of: Callable[[Program], Screen]
    runner_on: Callable[[Session], CheckRunner]
    budget: Budget
    signatures: Mapping[str, Signature]
    tolerances: Mapping[str, float]
    sound: Collection[str]
    failing: Sequence[Test]  # the simplest first
    passing: Sequence[Test]
    earlier: Collection[str] = ()  # the patterns of the student's slips so far, which may well be repeated
    beside: Sequence[Test] = ()  # that fail on other output of the same script, perhaps through the same mistake

    def mends(self, program: Program, steps: int, depth: int = 0) -> list[Mend]:
        """The best first. None is proved yet."""
        with contextlib.closing(self.screen_of(program)) as screen:
            search = _Search(self, Tester(screen, self.runner_on), self.budget.spent + steps)
            search.run()
        mends, complete = search.best()
        limit = search.limit
        for left, edit in _with_countdown(search.stepping_stones() if not complete and depth < MAX_DEPTH else []):
            share = (limit - self.budget.spent) // (1 + (left > 1))
            if share < max(MIN_STEPS, search.steps_to_aim):
                break
            edited = program.with_submission(applied(program.submission, edit))
            unknown = [replace(test, failure=None) for test in self.failing]
            further = replace(self, failing=unknown, earlier=[*self.earlier, edit.pattern])
            if rest := further.mends(edited, share, depth + 1):
                return [self._shortest(program, search.step(edit), mend) for mend in rest] + mends
        if depth:
            return mends if complete else []
        # Code that could not run at all may pass some checks once it does, whatever else is wrong with it.
        return mends or [(search.step(edit),) for edit in search.stepping_stones()[:1] if search.gets_it_running(edit)]

    def _shortest(self, program: Program, first: Step, rest: Mend) -> Mend:
        """An edit may bring a result nearer to the reference's, and yet mend nothing that a test asks for."""
        if len(rest) == 1 and (alone := without(rest[0].edit, first.edit)) and first.edit.kind is not Kind.SYNTAX:
            with contextlib.closing(self.screen_of(program)) as screen:
                if all(Tester(screen, self.runner_on).passes(test, alone) for test in self.failing):
                    rivals = filter(None, (without(rival, first.edit) for rival in rest[0].rivals))
                    return (replace(rest[0], submission=first.submission, edit=alone, rivals=tuple(rivals)),)
        return first, *rest


def _with_countdown(edits: list[Edit]) -> Iterable[tuple[int, Edit]]:
    return zip(range(len(edits), 0, -1), edits, strict=True)


@dataclass
class _Search:
    """One pass over the edits of one version of the code."""

    finder: Finder
    tester: Tester
    limit: int  # of the budget
    found: dict[Edit, float] = field(default_factory=dict)  # edits that harm no test, and the share that each mends
    helpful: dict[Edit, Progress] = field(default_factory=dict)  # those that come nearer

    def __post_init__(self) -> None:
        self.screen, self.budget = self.tester.screen, self.finder.budget
        self._first_limit = self.budget.spent + 0.65 * (self.limit - self.budget.spent)  # the rest is for what follows
        self._tried: set[tuple[object, ...]] = set()
        self._judged: dict[int, tuple[Observation, bool, Progress | None]] = {}
        self._idle: dict[Line, int] = {}  # how many edits have changed nothing, or -1 once one has
        self._targets: list[Target] = []
        self._batch_size, self._is_too_slow, self.steps_to_aim = 4, False, 0
        self._coarse: Gauge | None = None
        self._inexact: set[Edit] = set()  # found, but the result is not quite the reference's
        self._promise: dict[Line, float] = {}  # by how much sooner a line's edits are tried

    def run(self) -> None:
        test = self.finder.failing[0]
        problem = test.failure.problem if test.failure else None
        if not (problem and problem.kind == "syntax"):
            started, self._targets = self.budget.spent, self._aim()
            # A slow script is slow only once, since its calls are then remembered.
            self.steps_to_aim = self.budget.spent - started
            self.limit += min(self.steps_to_aim, MAX_REFUND)
            self._first_limit += min(self.steps_to_aim, MAX_REFUND)
            problem = self._targets[0].failure.problem if self._targets else None
        if problem and problem.kind == "syntax":
            self._mend_syntax(self._targets[0].test if self._targets else test, problem)
        elif self._targets:
            self._search(self._targets[0])
        elif not self._is_too_slow:
            self._search_by_tests(test)

    def best(self) -> tuple[list[Mend], bool]:
        """Up to two mends, far apart if possible, and whether they leave nothing to mend."""
        stored = {(edit.lines[0], share) for edit, share in self.found.items() if edit.kind in OF_STORAGE}
        self.found = {e: s for e, s in self.found.items() if e.kind in OF_STORAGE or (e.lines[0], s) not in stored}
        ranked = sorted(self.found, key=lambda edit: (-self.found[edit], edit.oddness + (edit in self._inexact)))
        is_complete = bool(ranked) and self._is_complete(ranked[0])
        # Among thousands of edits, an odd one may pass a few tests by luck.
        shares = Counter(self.found.values())
        if not is_complete:
            ranked = [
                e for e in ranked if e.oddness <= COMMON and self.found[e] >= 0.3 and shares[self.found[e]] <= MAX_ALIKE
            ]
        alike = [rival for rival in self.step(ranked[0]).rivals if rival in ranked] if ranked else []
        alike.sort(key=lambda edit: not _are_apart(edit, ranked[0]))
        return [(self.step(edit),) for edit in ranked[:1] + alike[:1]], is_complete

    def step(self, edit: Edit) -> Step:
        rivals: dict[Line, Edit] = {}
        for other in sorted(self.found, key=lambda other: other.oddness + (other in self._inexact)):
            is_as_good = self.found[other] == self.found.get(edit) and other.oddness <= edit.oddness + RIVALRY
            if is_as_good and not set(other.lines) & set(edit.lines):
                rivals.setdefault(other.lines[0], other)
        is_loose = any(target.is_loose for target in self._targets[:1])
        is_sure = self.found.get(edit, 1) == 1 and edit not in self._inexact and not is_loose
        return Step(self.screen.program.submission, edit, tuple(rivals.values()), self._kinds(edit), is_sure)

    def _kinds(self, edit: Edit) -> tuple[Kind, ...]:
        """Several edits of one line may work, some only by a side effect: `-a` makes a copy too."""
        is_one_call = len(self.finder.failing) == 1 and any(target.is_about_values for target in self._targets)
        if is_one_call and edit.oddness > LIKELY:
            return ()
        near = sorted((other for other in self.found if other.lines == edit.lines), key=lambda other: other.oddness)
        kinds = [o.kind for o in near if self.found[o] == self.found.get(edit) and o.oddness <= edit.oddness + 0.7]
        return tuple(dict.fromkeys([edit.kind, *kinds]))[:2]

    def stepping_stones(self) -> list[Edit]:
        """Edits that may have mended one of two mistakes: those that make most right, and the nearest."""
        partial = sorted(self.found, key=lambda edit: edit.oddness - 3 * self.found[edit])[:1]
        before = self._targets[0].before if self._targets else Progress(2, np.inf)
        fewer = [edit for edit, after in self.helpful.items() if after.wrong <= FEWER * before.wrong]
        fewer.sort(key=lambda edit: edit.oddness + 3 * self.helpful[edit].wrong + min(self.helpful[edit].error, 1) / 2)
        nearer = [
            edit for edit, after in self.helpful.items() if after.error < before.error / 2 and edit.oddness <= 2.1
        ]
        nearer.sort(key=lambda edit: edit.oddness + np.log10(self.helpful[edit].error + 1e-9))
        # Any edit may bring a single number nearer by chance.
        is_telling = any(target.start is not None and len(target.start) > 2 for target in self._targets[:1])
        return list(dict.fromkeys([*partial, *fewer[:2], *nearer[:is_telling]]))[:3]

    def gets_it_running(self, edit: Edit) -> bool:
        was_stopped = not self._targets or self._targets[0].failure.problem is not None
        return was_stopped and edit.oddness <= 1.1

    def _is_complete(self, edit: Edit) -> bool:
        """A plot or a print is mended whatever else is wrong in its script. A function is right or it is not."""
        return self.found[edit] == 1 or any(is_output(target.probe) for target in self._targets[:1])

    def _is_enough(self, edit: Edit) -> bool:
        """Whether to stop looking. One printed number may come right by luck, so an edit that mends more is sought."""
        return self.found[edit] == 1 or (self._is_complete(edit) and not self._targets[0].is_printed)

    def _aim(self) -> list[Target]:
        """Where the failing tests go wrong, the most telling first. Nothing if the screen does not run them rightly."""
        targets: list[Target] = []
        for test in self.finder.failing:
            try:
                failure, asked = self.tester.unedited(test)
            except NeedsHistory:
                continue
            if test.failure and not targets and not _fails_alike(test.failure, failure):
                log.debug("the screen does not repeat the failure of %s: %s", test.check.name, failure)
                self._is_too_slow = bool(failure and failure.problem and failure.problem.kind == "timeout")
                return self._aim() if not self._is_too_slow and self.screen.go_slowly() else []
            if failure and asked:
                tolerance = self.finder.tolerances.get(name_of(asked[-1].probe), 1e-7)
                targets.append(Target(self.tester, test, failure, asked, tolerance))
                if is_output(targets[0].probe) or failure.problem or self.budget.spent > self._first_limit:
                    break
        return sorted(targets, key=self._weakness)

    def _weakness(self, target: Target) -> float:
        """A quick call is best, unless its result is so plain that many wrong edits give it."""
        distinct = 0 if target.start is None else len(np.unique(np.abs(target.start).round(9)))
        is_round = target.start is not None and np.allclose(target.start, target.start.round(3), rtol=0, atol=1e-7)
        plainness = (1 if distinct > 2 else 3) * (3 if is_round else 1) if target.is_about_values else 20
        return (self._trace_steps(target) + 400) * plainness

    def _trace_steps(self, target: Target) -> int:
        return self.screen.trace(target.probe).steps

    def _search(self, target: Target) -> None:
        clues = self._clues(target.failure)
        clues.plotted, clues.printed = target.is_plotted, target.is_printed
        suspects = self._suspects(target, clues)
        edits = self._ranked(self.screen.edits(suspects, clues), suspects, twins=True)
        log.debug("%s: %d edits of %d lines", name_of(target.probe), len(edits), len(suspects))
        if isinstance(target.probe, Call) and target.is_about_values and self._trace_steps(target) > QUICK_STEPS:
            coarse = self.tester.coarse_gauge(target.probe)
            is_quicker = coarse and 2.5 * self.screen.trace(coarse.probe).steps < self._trace_steps(target)
            self._coarse = coarse if is_quicker else None
        waiting = self._screen(target, [edit for edit in edits if edit.oddness <= LIKELY])
        if (gauge := self._coarse or target.gauge) and not self.found:
            edits = self._with_solutions(gauge, edits, suspects, clues)
        waiting += self._screen(target, edits)
        if best := min(self.found, key=lambda edit: (-self.found[edit], edit.oddness), default=None):
            # A factor or a sign does as well further up or down the flow of data, however odd it is there.
            self._first_limit = self.budget.spent + STEPS_FOR_RIVALS
            alike = _line_by_line([edit for edit in edits if _may_do_as_well(edit, best)], best.lines[0])
            self._screen(target, [replace(edit, oddness=min(edit.oddness, best.oddness + RIVALRY)) for edit in alike])
        elif not self.stepping_stones():
            self._first_limit, self._idle, self._coarse = self.limit, dict.fromkeys(suspects, -1), None
            self._tried -= {edit.changes for edit in waiting}
            self._screen(target, sorted(waiting, key=self._priority))

    def _with_solutions(self, gauge: Gauge, edits: list[Edit], suspects: Suspects, clues: Clues) -> list[Edit]:
        """A line on which some factor or term would put the result right is a likely place for any kind of slip."""
        unknowns = [unknown for unknown in self.screen.unknowns(suspects, clues) if not self._is_idle(unknown.line)]
        unknowns.sort(key=lambda unknown: suspects.get(unknown.line, 0))
        limit = min((self.budget.spent + self._first_limit) / 2, self.budget.spent + STEPS_TO_SOLVE)
        found: list[Solution] = []
        while unknowns and self.budget.spent < limit:
            found += solutions(self.screen, gauge, unknowns[: self._batch_size])
            unknowns = unknowns[self._batch_size :]
        edits = edits + self._ranked((edit for solution in found for edit in solution.edits), suspects)
        # One wrong number can be put right from anywhere.
        telling = sorted(found, key=lambda solution: -solution.error) if len(gauge.start) > 2 else []
        least = 2 * telling[-1].error + 1e-6 if telling else 0
        self._promise = {one.line: (1.6 if one.error <= least else 0.8) - 2 * one.error for one in telling}
        return sorted(edits, key=self._priority)

    def _priority(self, edit: Edit) -> float:
        """A usual slip on any line still comes before a far-fetched one on a promising line."""
        return edit.oddness * (1 - max(self._promise.get(line, 0) for line in edit.lines) / 4)

    def _clues(self, failure: Failure) -> Clues:
        clues = Clues(self.finder.signatures, self.finder.sound, problem=failure.problem)
        if isinstance(evidence := failure.evidence, Unplotted):
            x = np.ravel(evidence.missing[0].x)
            clues.plotted, clues.interval = True, (float(x.min()), float(x.max()))
            clues.numbers = [len(x), len(x) - 1] if evidence.missing[0].nodal else [101]
        clues.printed = isinstance(evidence, Unprinted)
        named = [float(number) for number in re.findall(r"(?<![\w.])\d+(?:\.\d+)?", failure.message)]
        clues.numbers = list(dict.fromkeys([*clues.numbers, *(named[:6] if evidence else [])]))
        return clues

    def _suspects(self, target: Target, clues: Clues) -> Suspects:
        """A line is less suspect if right results come through it too, or if other wrong ones do not."""
        trace = self.screen.trace(target.probe)
        suspects = dict(self.screen.suspects(target.probe, trace.lines, clues))
        if target.is_about_values and not target.observed.problem:
            wrong = [self.screen.trace(other.probe).lines for other in self._targets[1:5] if other.is_about_values]
            asked = (asked for test in self.finder.passing[:3] for asked in self._calls_of(test)[:3])
            right = [self.screen.trace(one.probe).lines for one in asked if name_of(one.probe) == name_of(target.probe)]
            for line in suspects:
                suspects[line] += 0.8 * sum(line in lines for lines in right) / max(len(right), 1)
                suspects[line] += 0.8 * sum(line not in lines for lines in wrong) / max(len(wrong), 1)
        if feeding := _feeding(trace.outputs, target.failure):
            suspects = {line: oddness + 1.5 * (line not in feeding) for line, oddness in suspects.items()}
        least = min(suspects.values(), default=0)
        return {line: oddness - least for line, oddness in suspects.items()}

    def _calls_of(self, test: Test) -> list[Asked]:
        with contextlib.suppress(NeedsHistory):
            return self.tester.unedited(test)[1]
        return []

    def _ranked(self, proposed: Iterable[Edit], suspects: Suspects, twins: bool = False) -> list[Edit]:
        edits = list(proposed)
        edits += twin_edits(edits, self.screen.program.submission) if twins else []
        self.budget.spent += STEPS_TO_PROPOSE * len(edits)

        def weighed(edit: Edit) -> Edit:
            extra = min(suspects.get(line, 0) for line in edit.lines)
            extra -= 1.0 if edit.pattern and edit.pattern in self.finder.earlier else 0
            return replace(edit, oddness=edit.oddness + extra) if extra else edit

        return sorted(map(weighed, edits), key=lambda edit: edit.oddness)

    def _bound(self) -> float:
        """The oddness beyond which an edit would be neither the best nor its rival."""
        return min((edit.oddness + RIVALRY for edit in self.found if self._is_enough(edit)), default=np.inf)

    def _is_idle(self, line: Line) -> bool:
        return self._idle.get(line, 0) >= IDLE_AFTER

    def _screen(self, target: Target, edits: list[Edit]) -> list[Edit]:
        """Returns the edits that were put off."""
        waiting, pending = [], edits[::-1]
        while pending and self.budget.spent < self._first_limit:
            batch, bound = list[Edit](), self._bound()
            while pending and len(batch) < self._batch_size:
                edit = pending.pop()
                if edit.kind not in OF_FLOW and all(map(self._is_idle, edit.lines)):
                    waiting.append(edit)
                elif edit.oddness <= bound and edit.changes not in self._tried:
                    self._tried.add(edit.changes)
                    batch.append(edit)
            before = self.budget.spent
            count = len(batch)
            if self._coarse:
                batch = self._coarsely_promising(self._coarse, batch, waiting)
            results = self.screen.run(batch, target.probe)
            each = max(self.budget.spent - before, 1) / max(count, 1)
            self._batch_size = int(min(max(STEPS_IN_A_BATCH / each, 2), 2 * self._batch_size, 64))
            for edit, observed in zip(batch, results, strict=True):
                self._consider(target, edit, observed)
        return waiting + pending

    def _coarsely_promising(self, gauge: Gauge, edits: list[Edit], waiting: list[Edit]) -> list[Edit]:
        """Edits that change the result without bringing it much nearer are added to `waiting`."""
        promising, before = list[Edit](), np.abs(gauge.start)
        for edit, observed in zip(edits, self.screen.run(edits, gauge.probe), strict=True):
            if (residual := gauge.residual(observed)) is not None:
                after = np.abs(residual)
                is_fewer = after.shape == before.shape and np.sum(after > 1e-9) < FEWER * np.sum(before > 1e-9)
                (promising if is_fewer or np.linalg.norm(after) < 0.4 * np.linalg.norm(before) else waiting).append(
                    edit
                )
        return promising

    def _consider(self, target: Target, edit: Edit, observed: Observation) -> None:
        if not target.is_changed(observed):
            if edit.kind not in OF_FLOW and len(edit.lines) == 1 and (count := self._idle.get(edit.lines[0], 0)) >= 0:
                self._idle[edit.lines[0]] = count + 1
            return
        if not observed.problem or target.observed.problem:
            self._idle[edit.lines[0]] = -1
        if id(observed) not in self._judged:
            self._judged[id(observed)] = observed, *target.judge(observed)  # kept, so that its id stays its own
        _, may_pass, progress = self._judged[id(observed)]
        if may_pass and (share := self._share_mended(target, edit)):
            if target.is_loose and share < 1 and edit.oddness > 2:
                return
            is_first, self.found[edit] = self._bound() == np.inf, share
            self._inexact |= {edit} if progress and progress.error > 1e-9 else set()
            if is_first and self._is_enough(edit):
                self._first_limit = min(self.limit, self.budget.spent + STEPS_FOR_RIVALS)
        elif may_pass and share is not None:
            self.helpful[edit] = Progress(0, 0)
        elif progress and not may_pass:
            self.helpful[edit] = progress
        elif edit.oddness <= 1.1 and _stops_later(observed.problem, target.observed.problem):
            self.helpful[edit] = Progress(1.5, np.inf)

    def _share_mended(self, target: Target, edit: Edit) -> float | None:
        """Of the failing tests. None if the edit makes a passing one fail."""
        if is_output(target.probe):
            # The other tests may need a whole script, which is left to the proof.
            ready: dict[bytes, Observation] = {}

            def answer(probe: Probe) -> Observation:
                key = key_of(probe)
                if key not in ready:
                    ready[key] = self.screen.run([edit], probe)[0]
                return ready[key]

            if self.tester.failure(target.test, answer, True)[0]:
                return 0
            if any(self.tester.failure(test, answer, True)[0] for test in self.finder.passing):
                return None
            due = [*self.finder.failing, *(self.finder.beside if target.is_printed else ())]
            return float(np.mean([self.tester.failure(test, answer, True)[0] is None for test in due]))
        if not self.tester.passes(target.test, edit):
            return 0
        if not all(self.tester.passes(test, edit) for test in self.finder.passing):
            return None
        tests = [target.test for target in self._targets] if len(self._targets) > 1 else self.finder.failing
        return float(np.mean([test is target.test or self.tester.passes(test, edit) for test in tests]))

    def _mend_syntax(self, test: Test, problem: Problem) -> None:
        for edit in list(self.screen.syntax_edits(problem))[: MAX_SYNTAX_EDITS // (1 if test.check.strategies else 2)]:
            failure = self.tester.failure_afresh(test, edit)
            if failure is None:
                self.found[edit] = 1 if self.tester.failure_afresh(self.finder.failing[-1], edit) is None else 0.5
                return
            self.helpful[edit] = Progress(1.5 if failure.problem else 1 - failure.closeness / 2, np.inf)

    def _search_by_tests(self, test: Test) -> None:
        """Where no one call shows the mistake, the whole test is run for each edit. So fewer edits are tried."""
        failure, asked = self.tester.unedited(test, with_history=True)
        is_screened = not test.failure or _fails_alike(test.failure, failure)
        if not asked or not (failure := test.failure or failure):
            return
        steps = sum(self.screen.trace(one.probe).steps for one in asked)

        def passes(test: Test, edit: Edit) -> bool:
            if is_screened:
                return self.tester.passes(test, edit)
            self.budget.spent += steps
            return self.tester.failure_afresh(test, edit) is None

        lines = {line for one in asked for line in self.screen.trace(one.probe).lines} if is_screened else set()
        clues = self._clues(failure)
        suspects = self.screen.suspects(asked[-1].probe, lines, clues)
        for edit in self._ranked(self.screen.edits(suspects, clues), suspects, twins=True):
            if self.budget.spent > self.limit or edit.oddness > self._bound():
                break
            if passes(test, edit) and all(passes(other, edit) for other in self.finder.passing):
                self.found[edit] = float(np.mean([passes(other, edit) for other in self.finder.failing]))
                self.limit = (
                    min(self.limit, self.budget.spent + STEPS_FOR_RIVALS) if self.found[edit] == 1 else self.limit
                )


def _may_do_as_well(edit: Edit, best: Edit) -> bool:
    is_alike = (edit.pattern == best.pattern != "" and edit.kind == best.kind) or scale_of(edit) == scale_of(best) != ""
    return is_alike and edit.lines != best.lines


def _line_by_line(edits: list[Edit], near: Line) -> list[Edit]:
    """The two widest edits of each line, and then the next two. The lines just after this one come first."""
    ranked, counts = list[tuple[float, int, Edit]](), Counter[Line]()
    for edit in sorted(edits, key=lambda edit: edit.changes[0].start - edit.changes[0].end):
        line = edit.lines[0]
        after = line.number - near.number if line[:2] == near[:2] else 40
        ranked.append((counts[line] // 2 + (after if after > 0 else -2 * after) / 6, len(ranked), edit))
        counts[line] += 1
    return [edit for *_, edit in sorted(ranked)]


def _fails_alike(real: Failure, screened: Failure | None) -> bool:
    if screened is None or bool(real.problem) != bool(screened.problem):
        return False
    if real.problem and screened.problem:
        return real.problem.kind != "exception" or real.problem.name == screened.problem.name
    if isinstance(real.evidence, Unplotted) and isinstance(screened.evidence, Unplotted):
        return bool(screened.evidence.run.panels) or not real.evidence.run.panels
    return type(real.evidence) is type(screened.evidence)


def _stops_later(after: Problem | None, before: Problem | None) -> bool:
    if not (after and before and after.frames and before.frames) or after.kind != "exception":
        return False
    return [frame.line for frame in after.frames] > [frame.line for frame in before.frames]


def _are_apart(one: Edit, other: Edit) -> bool:
    first, second = one.lines[0], other.lines[0]
    return first[:2] != second[:2] or abs(first.number - second.number) > 5


def _feeding(outputs: Sequence[tuple[Observation, set[Line]]], failure: Failure) -> set[Line]:
    """The lines behind the statements whose output is most likely the wrong one."""
    evidence = failure.evidence
    if failure.problem:
        chosen = [lines for observed, lines in outputs if observed.problem]
    elif isinstance(evidence, Unplotted):
        graph, rest = Graph(evidence.missing[0]), [Graph(c) for c in evidence.wanted if c not in evidence.missing]
        gaps = [
            (graph.distance(series), position)
            for position, (observed, _) in enumerate(outputs)
            for series in all_series(observed.panels)
            if not any(other.find([series]) for other in rest)
        ]
        chosen = [outputs[position][1] for _, position in sorted(gaps)[:3]]
    else:
        chosen = [lines for observed, lines in outputs if observed.text and isinstance(evidence, Unprinted)]
    return set().union(*chosen)
