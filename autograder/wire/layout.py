"""The functions and scripts that an assignment asks for."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any


@dataclass(frozen=True)
class FunctionSpec:
    """A function that the assignment asks for."""

    name: str
    file: str
    arity: int
    index_positions: tuple[int, ...] = ()
    parameters: tuple[str, ...] = ()
    defaults: dict[str, Any] = field(default_factory=dict, hash=False)
    is_variable: bool = False  # a value that the code assigns, not a function


@dataclass(frozen=True)
class ExerciseSpec:
    """One exercise, as far as running it goes."""

    functions: tuple[FunctionSpec, ...] = ()
    script: str | None = None
    owned_files: tuple[str, ...] = ()  # a fault at the top level of these is charged here, and only here
    call_seconds: float = 60
    script_seconds: float = 60


@dataclass(frozen=True)
class Layout:
    """What an assignment expects to find in a submission."""

    exercises: tuple[ExerciseSpec, ...]
    memory_mb: int
    supplied: tuple[str, ...] = ()  # the instructor's modules, which replace the student's copies

    @cached_property
    def functions(self) -> dict[str, FunctionSpec]:
        return {function.name: function for exercise in self.exercises for function in exercise.functions}

    @property
    def scripts(self) -> list[str]:
        return [exercise.script for exercise in self.exercises if exercise.script]
