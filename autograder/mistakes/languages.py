"""Chooses the screen for the language in which a function or script is written."""

from autograder.mistakes.search.screen import Budget, Screen
from autograder.runner.program import Program
from autograder.runner.python_program import PythonProgram
from autograder.wire.layout import ExerciseSpec


def screen_for(program: Program, spec: ExerciseSpec, budget: Budget) -> Screen | None:
    """The screens are imported late, since correct work needs none."""
    if isinstance(program, PythonProgram):
        from autograder.mistakes.python.screen import PythonScreen

        return PythonScreen(program, spec, budget)
    from autograder.matlab.program import OctaveProgram
    from autograder.mistakes.matlab.screen import MatlabScreen

    return MatlabScreen(program, spec, budget) if isinstance(program, OctaveProgram) else None
