"""Turns verdicts and mended slips into results with scores, and into the list of mistakes."""

import contextlib
from collections.abc import Sequence

from autograder.checks.means import Shortcut
from autograder.grading.charging import Charge, charges, limit_of, take
from autograder.grading.examination import Examination, Verdict
from autograder.grading.exhibits import exhibits
from autograder.grading.feedback import Feedback
from autograder.grading.mending import Mending, Slip
from autograder.grading.places import edit_text, stopping_place
from autograder.grading.results import CheckResult, ExerciseResult, ManualItem, Mistake, Place, total
from autograder.grading.rubric import Exercise
from autograder.grading.telling import Telling, tell
from autograder.grading.totals import other_mistakes
from autograder.harness.failure import listed


def blank_result(exercise: Exercise, name: str, title: str, verdict: Verdict) -> CheckResult:
    weight = exercise.weights[name]
    return CheckResult(
        id=name,
        title=title,
        status=verdict.status,
        score=weight.points if verdict.status == "passed" else 0,
        max_score=0 if exercise.extra_credit else weight.points,
        hidden=weight.hidden,
        message=verdict.fault or "",
        rests_on=verdict.broken if verdict.status in ("passed", "waiting") else [],
    )


def exercise_result(exercise: Exercise, checks: list[CheckResult]) -> ExerciseResult:
    return ExerciseResult(
        id=exercise.id,
        title=exercise.title,
        auto_score=total(check.score for check in checks),
        auto_max=total(check.max_score for check in checks),
        extra_max=total(weight.points for weight in exercise.weights.values()) if exercise.extra_credit else 0,
        checks=checks,
        manual=[ManualItem(id=item.id, question=item.question, max_score=item.points) for item in exercise.manual],
    )


class Marking(contextlib.ExitStack):
    """It may be asked before the search for mistakes and again after it, and works nothing out twice."""

    def __init__(self, mending: Mending) -> None:
        super().__init__()
        self._mending, self._original = mending, mending.original
        self._rubric = mending.original.assignment.rubric
        self._feedback: dict[tuple[int, str], Feedback] = {}

    def results(self, exercises: Sequence[Exercise]) -> tuple[list[ExerciseResult], list[Mistake]]:
        charged, wanted = list(charges(self._mending)), {exercise.id for exercise in exercises}
        # A mistake is told even if the exercise that pays for it was not asked for.
        charged = [charge for charge in charged if wanted & {charge.exercise.id, *charge.affects}]
        payers = [charge.exercise for charge in charged]
        results, mistakes = [], list[Mistake]()
        for exercise in (
            exercise for exercise in self._rubric.exercises if exercise.id in wanted or exercise in payers
        ):
            checks = {name: self._check(exercise, name, charged) for name in exercise.checks}
            mistakes += [self._charge(charge, checks) for charge in charged if charge.exercise is exercise]
            self._limit_known_mistakes(exercise, checks, mistakes)
            results += [self._exercise(exercise, list(checks.values()))] * (exercise.id in wanted)
            self.close()  # its children
        for mistake in (others := other_mistakes(self._original.assignment, results, mistakes)):
            mistake.places = self._stopping_places(mistake)
        return results, mistakes + others

    def _feedback_on(self, examination: Examination, exercise: Exercise) -> Feedback:
        key = id(examination.attempts(exercise)), exercise.id
        if key not in self._feedback:
            self._feedback[key] = Feedback(examination, exercise)
        return self.enter_context(self._feedback[key])

    def _exercise(self, exercise: Exercise, checks: list[CheckResult]) -> ExerciseResult:
        result, examination = exercise_result(exercise, checks), self._original
        result.files = examination.program_of(exercise).files_of(examination.specs[exercise.id])
        public = [
            attempt for name, attempt in examination.attempts(exercise).items() if not exercise.weights[name].hidden
        ]
        result.output, result.plots, result.expected_plots = exhibits(public)
        return result

    def _check(self, exercise: Exercise, name: str, charged: Sequence[Charge]) -> CheckResult:
        attempt, feedback = self._original.attempts(exercise)[name], self._feedback_on(self._original, exercise)
        if any(charge.exercise is exercise and name in charge.checks for charge in charged):
            result = blank_result(exercise, name, attempt.check.title, Verdict("failed"))
            result.score = exercise.weights[name].points  # until the charges are taken
            feedback.describe(result, shrinks=True)
            return result
        examination, verdict = self._verdict(exercise, name)
        result = blank_result(exercise, name, attempt.check.title, verdict)
        causes = [charge for charge in charged if name in charge.slip.checks]
        if verdict.status == "passed" and causes and not attempt.passed:
            told = [(self._told(charge.slip).places, charge.slip.subject) for charge in causes]
            places = listed(list(dict.fromkeys(f"at {found[0]}" if found else f"in {name}" for found, name in told)))
            payers = listed(list(dict.fromkeys(charge.exercise.id for charge in causes)))
            result.note = (
                f"What fails only through the mistake {places} keeps its points. That is charged once, in {payers}."
            )
            result.rests_on = [*dict.fromkeys([*(charge.slip.subject for charge in causes), *verdict.broken])]
        elif verdict.status == "passed":
            result.note = _credit_note(verdict) if verdict.broken else attempt.trials[-1].note
        elif verdict.status == "waiting":
            result.message = f"This is waiting for {listed(verdict.broken, 6)}, which must work first."
        elif verdict.status != "ungraded":
            is_behind = _message(examination, exercise, name) != _message(self._original, exercise, name)
            feedback.describe(result, shrinks=not verdict.broken and not is_behind)
            if is_behind and self._mending.is_in_doubt(exercise, attempt.functions | attempt.scripts):
                result.diagnosis = "This still fails after the small changes that mend other checks."
            elif diagnosis := self._feedback_on(examination, exercise).diagnosis(name):
                start = "This fails even once the other mistakes are mended. " * is_behind
                result.cause, result.diagnosis = diagnosis.cause, start + diagnosis.text
                result.explained = diagnosis.is_known or isinstance(attempt.failure, Shortcut)
        return result

    def _verdict(self, exercise: Exercise, name: str) -> tuple[Examination, Verdict]:
        """That on the mended work, unless the work as it was handed in does better."""
        original, latest = self._original, self._mending.latest
        if original.attempts(exercise)[name].passed:
            return original, Verdict("passed")
        if self._rubric.follow_through and not isinstance(original.attempts(exercise)[name].failure, Shortcut):
            verdict = latest.verdicts(exercise)[name]
            if verdict.status == "passed" or (
                verdict.status != "ungraded" and original.verdicts(exercise)[name].status != "passed"
            ):
                return latest, verdict
        return original, original.verdicts(exercise)[name]

    def _charge(self, charge: Charge, results: dict[str, CheckResult]) -> Mistake:
        slip, exercise = charge.slip, charge.exercise
        checks = sorted((results[name] for name in charge.checks), key=lambda check: check.hidden)
        feedback = self._feedback_on(slip.examination, exercise)
        # With a second slip in the same checks, the work behaves as no single known mistake does.
        known = next(filter(None, (feedback.known_mistake(check.id) for check in checks[:3])), None)
        shares = (known.cost if known else None, exercise.slip_cost, self._rubric.slip_cost)
        cost = take(checks, limit_of(exercise, next((share for share in shares if share is not None), None)))
        text, kind, places = self._told(slip, self._stopping_place(slip.examination, exercise, checks[0].id))
        text += f" It has the effect of a known mistake: {known.text}" if known and not checks[0].hidden else ""
        cause = known.cause if known else f"{slip.subject}: {kind}"
        for check in checks:
            check.diagnosis = f"{check.diagnosis} {text}" if check.diagnosis else text
            check.cause, check.explained = check.cause or cause, True
        return Mistake(
            exercise=exercise.id,
            affects=charge.affects,
            cost=cost,
            kind=cause,
            text=text,
            edit=edit_text(slip.steps),
            edit_is_shown=self._rubric.show_edits,
            places=places,
            checks=[check.id for check in checks],
        )

    def _told(self, slip: Slip, stop: Place | None = None) -> Telling:
        return tell(slip, self._original.program.submission, stop)

    def _limit_known_mistakes(self, exercise: Exercise, checks: dict[str, CheckResult], located: list[Mistake]) -> None:
        """A catalogued mistake that states its cost takes no more, whether or not an edit mends it."""
        done, groups = (
            {name for mistake in located for name in mistake.checks},
            dict[tuple[str, float], list[CheckResult]](),
        )
        for name, check in checks.items():
            if check.status == "failed" and check.explained and name not in done:
                known = self._feedback_on(self._verdict(exercise, name)[0], exercise).diagnosis(name)
                if known and known.cost is not None:
                    check.score = exercise.weights[name].points
                    groups.setdefault((known.cause, known.cost), []).append(check)
        for (_, share), group in groups.items():
            take(group, limit_of(exercise, share))

    def _stopping_places(self, mistake: Mistake) -> list[Place]:
        """Without an edit, only a crash, a hang or a syntax error shows a line."""
        exercise = next(exercise for exercise in self._rubric.exercises if exercise.id == mistake.exercise)
        name = mistake.checks[0]
        examination, verdict = self._verdict(exercise, name)
        return list(filter(None, [self._stopping_place(examination, exercise, name, bool(verdict.broken))]))

    def _stopping_place(
        self, examination: Examination, exercise: Exercise, name: str, is_behind: bool = False
    ) -> Place | None:
        attempt = examination.behind[name][1] if is_behind and name in examination.behind else None
        failure = (attempt or examination.attempts(exercise)[name]).failure
        if not failure or not failure.problem:
            return None
        edited, original = examination.program.submission, self._original.program.submission
        return stopping_place(failure.problem, edited, original, examination.sound_functions())


def _message(examination: Examination, exercise: Exercise, name: str) -> tuple[str, str | None] | None:
    failure = examination.attempts(exercise)[name].failure
    return (failure.message, failure.actual) if failure else None


def _credit_note(verdict: Verdict) -> str:
    functions = listed(verdict.broken, 6)
    if verdict.carried:
        return f"The mistake in your {functions} is repeated here. It is charged there, and not again."
    return f"What fails only because of your {functions} passes with a correct version, so it keeps its points."
