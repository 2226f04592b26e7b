"""The vocabulary for writing checks. What this module exports is public; its submodules are private.

docs/authors.md explains each name.
"""

import importlib
from typing import TYPE_CHECKING, Any

from autograder.checks.bases import assert_basis_sum, assert_nodal_basis
from autograder.checks.convergence import Errors, assert_errors_plotted, assert_errors_printed
from autograder.checks.curves import Curve, assert_plotted
from autograder.checks.laws import assert_inputs_unchanged, assert_refuses
from autograder.checks.manufactured import manufactured_load
from autograder.checks.means import (
    LINEAR_SOLVERS,
    ODE_SOLVERS,
    assert_avoids,
    assert_discretised,
    assert_no_round_off,
    assert_uses,
)
from autograder.checks.numeric import any_of, assert_close, assert_order
from autograder.checks.printed import assert_printed
from autograder.harness.definition import carried_from, check, given
from autograder.harness.solution import Run, Solution
from autograder.wire.curve import Field
from autograder.wire.formula import Formula, X
from autograder.wire.functions import counted

if TYPE_CHECKING:
    from autograder.checks.strategies import formulas, intervals, meshes, points_in, polynomials, reals

__all__ = [
    "LINEAR_SOLVERS",
    "ODE_SOLVERS",
    "Curve",
    "Errors",
    "Field",
    "Formula",
    "Run",
    "Solution",
    "X",
    "any_of",
    "assert_avoids",
    "assert_basis_sum",
    "assert_close",
    "assert_discretised",
    "assert_errors_plotted",
    "assert_errors_printed",
    "assert_inputs_unchanged",
    "assert_no_round_off",
    "assert_nodal_basis",
    "assert_order",
    "assert_plotted",
    "assert_printed",
    "assert_refuses",
    "assert_uses",
    "carried_from",
    "check",
    "counted",
    "formulas",
    "given",
    "intervals",
    "manufactured_load",
    "meshes",
    "points_in",
    "polynomials",
    "reals",
]


def __getattr__(name: str) -> Any:
    """The strategies are imported on first use, so that a students' kit can do without Hypothesis."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module("autograder.checks.strategies"), name)
