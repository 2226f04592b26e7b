"""Mends a submission one small edit at a time, and proves each edit by an ordinary grading."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from autograder.analysis.names import OUTPUT_CALLS
from autograder.checks.curves import Unplotted
from autograder.checks.means import Shortcut
from autograder.checks.printed import Unprinted
from autograder.grading.examination import Examination
from autograder.grading.rubric import Exercise
from autograder.harness.attempts import Attempt, Trial
from autograder.harness.subjects import ACCIDENTS
from autograder.logs import log
from autograder.mistakes.diagnose import culprit
from autograder.mistakes.drawings import unnumbered
from autograder.mistakes.languages import screen_for
from autograder.mistakes.search.edits import Edit, applied, code_at, likeness
from autograder.mistakes.search.finder import Finder, Mend, Step
from autograder.mistakes.search.screen import Budget, Screen
from autograder.mistakes.search.target import Test
from autograder.runner.program import Program

STEPS_FOR_A_SUBMISSION = 7_500_000
STEPS_FOR_A_MISTAKE = 3_000_000
COSTLY = 0.12  # the share of the automatic points from which a mistake gets twice the steps
MAX_PROOFS = 8
ABSENT = ("missing", "unwritten")
MAX_TESTS = 8  # failing ones, and half as many passing ones


@dataclass
class Slip:
    """One mistake that an edit mends."""

    steps: list[Step]  # more than one where it was made in twin places
    checks: set[str]  # of any exercise, that pass once it is mended
    found_in: Exercise
    examination: Examination  # of the work just before it was mended
    subject: str  # the function or script that it made fail


@dataclass(frozen=True)
class _Subject:
    """What a failure is about."""

    name: str
    is_script: bool
    output: str = ""  # the kind of plot or print, where that is what is wrong


Failures = dict[_Subject, list[tuple[Program, Attempt]]]


@dataclass
class Mending:
    original: Examination
    jobs: int = 1
    slips: list[Slip] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.latest = self.original  # of the work with every slip mended
        self._budget, self._proofs = Budget(), 0
        exercises = self.original.assignment.rubric.exercises
        self._automatic_points = sum(weight.points for exercise in exercises for weight in exercise.weights.values())

    def mend(self, exercises: Collection[Exercise]) -> None:
        """In the rubric's order, so that a function is mended before what uses it is looked at."""
        for exercise in self.original.assignment.rubric.exercises:
            if exercise in exercises or exercise.id in self.original.attempted:
                self._mend_exercise(exercise)

    def is_in_doubt(self, exercise: Exercise, subjects: Collection[str]) -> bool:
        """Whether one of these functions or scripts has had an edit that may not be what the student meant."""
        slips = (slip for slip in self.slips if slip.found_in is exercise and slip.subject in subjects)
        return any(not step.is_sure for slip in slips for step in slip.steps)

    def _mend_exercise(self, exercise: Exercise) -> None:
        given_up: set[_Subject] = set()
        while self._proofs < MAX_PROOFS and (left := STEPS_FOR_A_SUBMISSION - self._budget.spent) > 0:
            failures = self._own_failures(exercise)
            # Where a function stays wrong, so does whatever shows its results.
            wrong = {subject.name for subject in given_up if not subject.output}
            subjects = [subject for subject in failures if subject not in given_up and subject.name not in wrong]
            if not subjects:
                return
            subject = min(subjects, key=lambda subject: (bool(subject.output), subject.is_script))
            at_stake = sum(exercise.weights[attempt.check.name].points for _, attempt in failures[subject])
            is_costly = at_stake >= COSTLY * self._automatic_points
            steps = min(left, (STEPS_FOR_A_MISTAKE << is_costly) >> len(given_up))
            if not self._mend_subject(exercise, subject, failures, steps):
                given_up.add(subject)

    def _own_failures(self, exercise: Exercise) -> Failures:
        """Each as it is with the reference's functions in place of any that are still broken."""
        examination, found = self.latest, Failures()
        for name, verdict in examination.verdicts(exercise).items():
            own = examination.program_of(exercise), examination.attempts(exercise)[name]
            program, attempt = examination.behind[name] if verdict.broken and name in examination.behind else own
            is_wrong = verdict.status == "failed" and attempt.failed and not isinstance(attempt.failure, Shortcut)
            if is_wrong and attempt.failed and (subject := self._subject_of(exercise, attempt, attempt.failed)):
                found.setdefault(subject, []).append((program, attempt))
        return found

    def _subject_of(self, exercise: Exercise, attempt: Attempt, trial: Trial) -> _Subject | None:
        evidence = trial.failure.evidence if trial.failure else None
        if isinstance(evidence, Unplotted | Unprinted):
            origin = evidence.run.origin
            label = unnumbered(evidence.missing[0]) if isinstance(evidence, Unplotted) else "print"
            return _Subject(origin.name, origin.arguments is None, label or "plot")
        if sample := culprit(trial, self.latest.tolerances):
            return _Subject(sample.name, False, "any" if sample.watched and attempt.runs else "")
        script = min(attempt.scripts, default=exercise.script)
        return _Subject(script, True, "any") if script else None

    def _mend_subject(self, exercise: Exercise, subject: _Subject, by_subject: Failures, steps: int) -> bool:
        examination, spec, failures = self.latest, self.latest.specs[exercise.id], by_subject[subject]
        others = [other for other in by_subject if other != subject and other.name == subject.name and other.output]
        program = failures[0][0].with_submission(examination.program.submission)
        program = program.program_with(subject.name, subject.is_script)
        if screen_for(program, spec, self._budget) is None:
            return False

        reference, sound = examination.assignment.reference(program.language), examination.sound_functions()
        used = program.rests_on(subject.name, script=subject.is_script) - {subject.name}
        replaceable = [name for name in sound & used if OUTPUT_CALLS.isdisjoint(program.library_names(name))]
        may_see_reference = reference.sources and examination.assignment.rubric.follow_through

        def screen_of(program: Program) -> Screen:
            screen = screen_for(program, spec, self._budget)
            assert screen
            if may_see_reference and replaceable:
                screen.may_replace(replaceable, reference)
            return screen

        functions = examination.assignment.rubric.functions
        finder = Finder(
            screen_of,
            partial(examination.checker_on, exercise),
            self._budget,
            examination.oracle.signatures,
            {name: f.tolerance if f.unique and not f.random else np.inf for name, f in functions.items()},
            sound,
            _failing_tests([attempt for _, attempt in failures]),
            _passing_tests(examination.attempts(exercise).values(), subject),
            [step.edit.pattern for slip in self.slips for step in slip.steps],
            _failing_tests([attempt for other in others for _, attempt in by_subject[other]]),
        )
        # What is left after a doubtful edit may be that edit's doing, so only a complete mend is believed.
        mends = finder.mends(program, steps, depth=int(self.is_in_doubt(exercise, {subject.name})))
        log.debug("%s: %d mends to prove, after %d steps in all", subject.name, len(mends), self._budget.spent)
        best: tuple[Mend, Examination, set[str]] | None = None
        for mend in mends[:3]:
            # A second place is worth a proof only if it may explain more, as a helper that others use would.
            if best and (not self._may_mend_more(mend, best[1], screen_of(program)) or len(mend) > 1):
                break
            if (proved := self._prove(exercise, mend, screen_of(program))) and (
                not best or len(proved[1]) > len(best[2])
            ):
                best = mend, *proved
        if best:
            self._keep(exercise, subject, *best)
        return best is not None

    def _may_mend_more(self, mend: Mend, after: Examination, screen: Screen) -> bool:
        """Whether something that the other mend leaves wrong runs through this one's lines."""
        for name, attempts in after.attempted.items():
            for attempt in attempts.values():
                is_absent = attempt.failure and attempt.failure.problem and attempt.failure.problem.kind in ABSENT
                spec = after.specs[name] if attempt.scripts else replace(after.specs[name], script=None)
                if (
                    attempt.failure
                    and not is_absent
                    and screen.reaches(replace(spec, functions=()), attempt.functions, mend[0].edit.lines, False)
                ):
                    return True
        return False

    def _prove(self, exercise: Exercise, mend: Mend, screen: Screen) -> tuple[Examination, set[str]] | None:
        """The examination of the edited work and the checks that it mends, unless it mends none or harms one."""
        self._proofs += 1
        before, submission = self.latest, self.latest.program.submission
        for step in mend:
            submission = applied(submission, step.edit)
        exercises = before.assignment.rubric.exercises
        # An earlier exercise that was not asked for may be the one to charge.
        considered = [
            e for e in exercises if e.id in before.attempted or exercises.index(e) < exercises.index(exercise)
        ]
        lines = [change_line for step in mend for change_line in step.edit.lines]
        is_moved = any("\n" in change.text for step in mend for change in step.edit.changes) or len(mend) > 1

        def is_reached(other: Exercise) -> bool:
            attempts = before.attempted.get(other.id, {}).values()
            problems = {a.failure.problem.kind for a in attempts if a.failure and a.failure.problem}
            # A hang would be waited for again.
            broadly = is_moved or (not all(attempt.passed for attempt in attempts) and problems.isdisjoint(ACCIDENTS))
            return screen.reaches(
                before.specs[other.id], {name for a in attempts for name in a.functions}, lines, broadly
            )

        reached = [other for other in considered if other is exercise or is_reached(other)]
        after = before.edited(submission, kept=[other for other in exercises if other not in reached])
        for batch in ([exercise], reached):
            before.attempt_all(batch, self.jobs)
            after.attempt_all(batch, self.jobs)
            pairs = [(a, after.attempts(e)[name]) for e in batch for name, a in before.attempts(e).items()]
            if harmed := [old.check.name for old, new in pairs if old.passed and not new.passed]:
                log.debug("an edit at %s harms %s", lines, harmed)
                return None
            mended = {
                old.check.name
                for old, new in pairs
                if new.passed and old.failure and not isinstance(old.failure, Shortcut)
            }
            if batch == [exercise]:
                # Where a broken function is still in the way, it is the verdict that changes.
                was, now = before.verdicts(exercise), after.verdicts(exercise) if before.behind else {}
                behind = {n for n, verdict in now.items() if verdict.status == "passed" and was[n].status == "failed"}
                if not any(was[name].status == "failed" for name in mended | behind):
                    log.debug("an edit at %s mends no check", lines)
                    return None
        return after, mended | behind

    def _keep(self, exercise: Exercise, subject: _Subject, mend: Mend, after: Examination, checks: set[str]) -> None:
        follows_through = after.assignment.rubric.follow_through
        for position, step in enumerate(mend):
            own = checks if position == 0 else checks & exercise.checks.keys()
            earlier = (slip for slip in self.slips if follows_through or slip.found_in is exercise)
            if twin := next((slip for slip in earlier if _are_twins(slip, step, exercise)), None):
                twin.steps.append(step)
                twin.checks |= checks
            else:
                self.slips.append(Slip([step], set(own), exercise, self.latest, subject.name))
        self.latest = after


def _are_twins(slip: Slip, step: Step, exercise: Exercise) -> bool:
    """The same slip made again. Two edits of one line are one slip too."""

    def is_twin(other: Step) -> bool:
        one, two = other.edit, step.edit
        if set(one.lines) & set(two.lines):
            return True
        if (one.kind, one.pattern) != (two.kind, two.pattern) or not one.pattern:
            return False
        here, there = one.lines[0], two.lines[0]
        if slip.found_in is exercise and here[:2] == there[:2] and abs(here.number - there.number) <= 2:
            return True
        alike = likeness(code_at(other.submission, one.lines[0]), code_at(step.submission, two.lines[0]))
        return _is_copy(one, two) or alike >= (0.6 if slip.found_in is exercise else 0.85)

    return any(map(is_twin, slip.steps))


def _is_copy(one: Edit, other: Edit) -> bool:
    return bool(one.fragment) and one.fragment == other.fragment


def _test(attempt: Attempt, trial: Trial) -> Test:
    number = next(number for number, other in enumerate(attempt.trials) if other is trial)
    return Test(attempt.check, trial.case, trial.failure, f"{attempt.check.name} {number}")


def _failing_tests(attempts: Sequence[Attempt]) -> list[Test]:
    """The smallest cases of each check, in turn."""
    ranked = [
        (rank, _size(trial), position, _test(attempt, trial))
        for position, attempt in enumerate(attempts)
        for rank, trial in enumerate(sorted((trial for trial in attempt.trials if trial.failure), key=_size))
    ]
    chosen = sorted(ranked, key=lambda entry: entry[:3])[:MAX_TESTS]
    return [entry[-1] for entry in sorted(chosen, key=lambda entry: entry[1:3])]


def _passing_tests(attempts: Collection[Attempt], subject: _Subject) -> list[Test]:
    def about_it(attempt: Attempt) -> Iterator[Trial]:
        watched = {(run.origin.name, run.origin.arguments is None) for run in attempt.runs}
        for trial in attempt.trials[::-1]:
            called = {sample.name for sample in trial.samples}
            is_about_it = (
                watched == {(subject.name, subject.is_script)}
                if subject.output
                else called == {subject.name} and not watched
            )
            if is_about_it and not trial.failure:
                yield trial

    tests = [_test(attempt, trial) for attempt in attempts for trial in list(about_it(attempt))[:1]]
    return tests[: MAX_TESTS // 2]


def _size(trial: Trial) -> float:
    """A guess at how long a case takes, from its arrays and its counts."""

    def size(value: Any) -> float:
        return abs(value) if type(value) is int else value.size if isinstance(value, np.ndarray) else 1

    return sum(1 + (sum(map(size, sample.arguments)) if sample.arguments else 50) for sample in trial.samples)
