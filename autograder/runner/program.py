"""What the judge may ask of a submission, whatever its language."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from autograder.intake.submission import Language, Submission
from autograder.sandbox import Launcher
from autograder.wire.calls import Call
from autograder.wire.layout import ExerciseSpec, Layout
from autograder.wire.protocol import DECIMAL, Observation, Problem, joined

# The time allowed to code that uses a function already seen to hang. Follow-through gives it the full time again.
SECONDS_AFTER_A_HANG = 2.5


def merge(observations: Iterable[Observation]) -> Observation:
    observations = list(observations)
    return Observation(
        text="".join(seen.text for seen in observations),
        panels=[panel for seen in observations for panel in seen.panels],
        problem=next((seen.problem for seen in observations if seen.problem), None),
        overdrawn=[panel for seen in observations for panel in seen.overdrawn],
        ran=joined(seen.ran for seen in observations),
        seconds=sum(seen.seconds for seen in observations),
    )


def has_results(observed: Observation) -> bool:
    return bool(observed.panels or DECIMAL.search(observed.text))


class Session(ABC):
    """One exercise's dealings with a submission. No state passes from one session to another."""

    @abstractmethod
    def call(self, call: Call, expected: Any = None) -> Observation:
        """`expected` is the reference's result. It stays in the judge, and picks rows or columns for MATLAB."""

    @abstractmethod
    def run(self, script: str) -> Observation: ...

    def variables(self, script: str) -> Observation:
        """A run of its own, whose `value` holds the script's variables by name, each encoded."""
        return Observation(problem=Problem("unavailable", detail="its variables cannot be read"))

    @abstractmethod
    def close(self) -> None: ...


@dataclass
class Findings:
    """What running a submission has shown besides its results."""

    notices: set[str] = field(default_factory=set)
    flags: set[str] = field(default_factory=set)  # notices that ask the instructor to look
    missing_packages: set[str] = field(default_factory=set)


class Program(ABC):
    """A submission that can be run. Safe to use from several threads, each with its own session."""

    language: Language

    def __init__(self, submission: Submission, layout: Layout, launcher: Launcher) -> None:
        self.submission, self.layout, self.launcher = submission, layout, launcher
        self.findings = Findings()

    @abstractmethod
    def open(self, exercise: ExerciseSpec) -> Session: ...

    @abstractmethod
    def rests_on(self, name: str, *, script: bool = False) -> set[str]:
        """The assignment's functions that a function or script may use, directly or not."""

    def called_by(self, function: str) -> set[str]:
        """Those of `rests_on` that the function's own code leads to, as against the rest of its file."""
        return self.rests_on(function)

    @abstractmethod
    def library_names(self, function: str) -> set[str]:
        """The names that a function may use, directly or not, and that the student did not define."""

    @abstractmethod
    def files_of(self, exercise: ExerciseSpec) -> list[str]:
        """The paths of the student's files that hold an exercise."""

    def second_opinions(self, exercise: ExerciseSpec) -> Iterable["Program"]:
        """Other ways to get at an exercise's functions, to be tried if they fail."""
        return []

    @abstractmethod
    def with_stand_ins(self, names: Collection[str], reference: Submission) -> "Program":
        """The same work, with these functions taken from the reference."""

    @abstractmethod
    def with_submission(self, submission: Submission) -> "Program":
        """An edited copy of the work, with the same stand-ins."""

    def program_with(self, name: str, script: bool = False) -> "Program":
        """The part of the work that holds a function or script. It differs only where two languages are mixed."""
        return self

    def with_scaled_results(self, names: Collection[str], factor: float) -> "Program | None":
        """The same work, where these functions print nothing and return multiplied numbers. None if that cannot be."""
        return None

    def example(self, name: str, arguments: Sequence[Any]) -> str:
        """Code that repeats a call on the student's computer. The arguments are not encoded."""
        return ""
