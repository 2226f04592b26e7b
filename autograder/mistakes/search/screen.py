"""What the search needs of a language: edits to try, and a quick way to run the code with each of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from autograder.intake.submission import Submission
from autograder.mistakes.search.edits import Edit, Line
from autograder.mistakes.signatures import Signature
from autograder.runner.program import Observation, Program
from autograder.wire.calls import Call
from autograder.wire.layout import ExerciseSpec
from autograder.wire.protocol import Problem


class Variables(str):
    """The name of a script that is run for the variables that it leaves."""


Probe = Call | str  # a call, or the name of a script
Suspects = Mapping[Line, float]  # lines that may hold the mistake, each with what it adds to an edit's oddness


@dataclass
class Budget:
    """Work is counted in steps, never in seconds, so that a busy machine finds the same edits.

    A step is about one line of plain Python. Whatever else takes time is charged a fixed number of them.
    """

    spent: int = 0


@dataclass
class Clues:
    """What the failure says of the edits that are worth trying."""

    signatures: Mapping[str, Signature]  # of the assignment's functions
    sound: Collection[str]  # those that passed all their checks
    plotted: bool = False  # it is a plot that is wrong
    printed: bool = False
    problem: Problem | None = None
    interval: tuple[float, float] | None = None  # over which a missing curve is due
    numbers: Sequence[float] = ()  # that the check names, such as a count of points


@dataclass
class Trace:
    """One run of the unedited code."""

    observed: Observation
    steps: int
    lines: set[Line]
    # For a script: what each top-level statement showed, and the lines that it rests on.
    outputs: list[tuple[Observation, set[Line]]] = field(default_factory=list)


@dataclass(frozen=True)
class Unknown:
    """A number in the code, or a factor or term that may be missing there, whose right value can be solved for."""

    line: Line
    start: float  # the value that changes nothing
    edit: Callable[[float], Edit]
    spelt: Callable[[float, float], Iterable[Edit]]  # the slips that would explain a value, to a relative tolerance


class Screen(ABC):
    """Runs edited copies of one exercise, many to a child. What it shows is a hint: only a full grading proves an edit.

    It adds the steps that it spends to `budget`.
    """

    def __init__(self, program: Program, spec: ExerciseSpec, budget: Budget) -> None:
        self.program, self.spec, self.budget = program, spec, budget

    @abstractmethod
    def trace(self, probe: Probe, *, hangs: bool = False) -> Trace:
        """`hangs` says that the code is known to, so that it need not be given long."""

    @abstractmethod
    def run(self, edits: Sequence[Edit], probe: Probe) -> list[Observation]:
        """What the code does with each edit. Equal observations should be one object, which is then judged once."""

    def may_replace(self, functions: Collection[str], reference: Submission) -> None:  # noqa: B027  only an offer
        """These functions are right, so where they are slow the reference's may run in their place."""

    def go_slowly(self) -> bool:
        """Give up short cuts that may have changed what the code does. False if there are none left."""
        return False

    @abstractmethod
    def suspects(self, probe: Probe, lines: Collection[Line], clues: Clues) -> Suspects:
        """Those of the lines that ran which may be to blame. If none are known to have run, all that may have."""

    @abstractmethod
    def edits(self, suspects: Suspects, clues: Clues) -> Iterable[Edit]: ...

    def unknowns(self, suspects: Suspects, clues: Clues) -> Iterable[Unknown]:
        return ()

    def reaches(self, spec: ExerciseSpec, called: Collection[str], lines: Collection[Line], broadly: bool) -> bool:
        """Whether an edit of these lines may change an exercise, whose checks call these functions.

        With `broadly`, an edit anywhere in a file that it uses is taken to.
        """
        return True

    @abstractmethod
    def syntax_edits(self, problem: Problem) -> Iterable[Edit]:
        """Edits after which code with this syntax error can be read, the likeliest first."""

    @abstractmethod
    def close(self) -> None: ...
