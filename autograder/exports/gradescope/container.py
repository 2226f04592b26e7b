"""What `setup.sh` and `run_autograder` start: `container.py rehearse|grade ROOT ASSIGNMENT MEGABYTES`."""

import json
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from msgspec.structs import replace

from autograder.errors import GraderFault, UsageError
from autograder.exports.gradescope.results import results_of
from autograder.files import write_atomically
from autograder.grading.assignment import Assignment
from autograder.grading.grader import SEARCH_FAILED, Grader
from autograder.grading.marking import blank_result
from autograder.grading.results import Report, total
from autograder.grading.totals import report_of
from autograder.intake.reading import read_submission
from autograder.intake.submission import Notice, Submission
from autograder.reports.terminal import print_report
from autograder.sandbox import Launcher, gaps
from autograder.sandbox.limits import LIBRARIES_MB

GRADER_MB = 384  # the judge, the warm process and the reference's children
LEAST_MEMORY_MB = 128
NOT_REACHED = "The run ended before this check was done, at Gradescope's limit on time or memory or by a fault."


def main(action: str, root: Path, name: str, megabytes: int) -> None:
    assignment = Assignment(name, root / "source" / "course")
    rubric, room = assignment.rubric, max(megabytes - GRADER_MB - LIBRARIES_MB, LEAST_MEMORY_MB)
    assignment.rubric = replace(rubric, limits=replace(rubric.limits, memory_mb=min(rubric.limits.memory_mb, room)))
    private = [root / "source", root / "results", root / "submission"]
    with Launcher([path for path in private if path.exists()]) as launcher, Grader(assignment, launcher) as grader:
        _require_privacy(launcher)
        if action == "rehearse":
            _rehearse(grader)
        else:
            _grade(grader, root)


def _require_privacy(launcher: Launcher) -> None:
    for gap in launcher.unenforced():
        if gap in (gaps.READ, gaps.READ_AS_ROOT, gaps.WRITE):
            raise GraderFault(f"Student code cannot be kept from the reference here, so none is run. {gap}")
        print(gap)


def _rehearse(grader: Grader) -> None:
    """A missing package or too little memory should fail the build, and not the class."""
    for language in ("python", "matlab"):
        reference = grader.assignment.reference(language)
        checks = grader.grade(reference, "reference").checks if reference.sources else []
        for check in checks:
            if check.status != "passed" and (language == "python" or check.status != "not_started"):
                raise GraderFault(f"The {language} reference does not pass {check.id} here: {check.message}")
    print("The reference gets full marks.")


def _grade(grader: Grader, root: Path) -> None:
    started = time.monotonic()

    def publish(report: Report) -> None:
        results = results_of(report) | {"execution_time": round(time.monotonic() - started)}
        write_atomically(root / "results" / "results.json", json.dumps(results, indent=1))

    publish(report := grader.ungraded("submission", NOT_REACHED))
    rubric = grader.assignment.rubric
    submission = read_submission(root / "submission", rubric.files, rubric.limits.sizes)
    for report in _ever_fuller_reports(grader, submission):
        publish(report)
    print_report(report)  # only the instructor sees this, so it has the hidden checks' inputs


def _ever_fuller_reports(grader: Grader, submission: Submission) -> Iterator[Report]:
    """All the scores come before any explanation, since the run may be stopped at any moment."""
    assignment, examination = grader.assignment, grader.examine(submission)
    results = grader.ungraded("submission", NOT_REACHED).exercises
    for exercise, result in zip(assignment.rubric.exercises, results, strict=True):
        verdicts, attempts = examination.verdicts(exercise), examination.attempts(exercise)
        result.checks = [blank_result(exercise, check.id, check.title, verdicts[check.id]) for check in result.checks]
        for check in result.checks:
            if check.status in ("failed", "not_started") and (failure := attempts[check.id].failure):
                check.message = failure.message
        result.auto_score = total(check.score for check in result.checks)
        report = report_of(assignment, "submission", results)
        if any(check.status == "failed" for check in report.checks):
            report.notices = [Notice(SEARCH_FAILED, attention=True)]
        yield report
    yield grader.report_on(examination, "submission", (), 1)


if __name__ == "__main__":
    try:
        main(sys.argv[1], Path(sys.argv[2]), sys.argv[3], int(sys.argv[4]))
    except (UsageError, GraderFault) as error:
        sys.exit(f"error: {error}")
